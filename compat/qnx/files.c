/* SPDX-License-Identifier: MIT */
/* The part of QNX's path space that drivers use: I2C buses, their options file and libraries. */
#include "compat/qnx/qnx.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>

static const char bus_prefix[] = "/dev/i2c";

static const char *after(const char *path, const char *prefix)
{
	return strncmp(path, prefix, strlen(prefix)) == 0 ? path + strlen(prefix) : NULL;
}

/* A QNX device has nothing to do with a Linux one of the same name, so none is ever opened. */
static bool is_refused(const char *path)
{
	static const char *const harmless[] = { "null",	 "zero",   "random", "urandom",
						"stdin", "stdout", "stderr" };
	const char *const name = after(path, "/dev/");

	if (!name || after(name, "fd/") || after(name, "shm/"))
		return false;
	for (size_t i = 0; i < DVG_COUNT(harmless); i++)
		if (strcmp(name, harmless[i]) == 0)
			return false;
	disp_log(NULL, DEVG_LOG_WARNING, "%s is not provided; of QNX's devices only /dev/i2cN is",
		 path);
	errno = ENOENT;
	return true;
}

/* NULL unless the calling module's own folder holds a file of that name. */
static const char *beside_module(const char *name, const void *caller, char path[PATH_MAX])
{
	Dl_info module;
	const char *const slash = dladdr(caller, &module) ? strrchr(module.dli_fname, '/') : NULL;

	if (!slash)
		return NULL;
	snprintf(path, PATH_MAX, "%.*s/%s", (int)(slash - module.dli_fname), module.dli_fname,
		 name);
	return access(path, F_OK) == 0 ? path : NULL;
}

/* QNX's folders of settings are, here, the one that holds the calling module. */
static const char *relocate(const char *path, const void *caller, char moved[PATH_MAX])
{
	static const char *const folders[] = { "/etc/system/config/", "/usr/photon/config/" };

	for (size_t i = 0; i < DVG_COUNT(folders); i++) {
		const char *const name = after(path, folders[i]);

		if (name && access(path, F_OK) != 0 && beside_module(name, caller, moved))
			return moved;
	}
	return path;
}

char *devg_qnx_if_present(char *path)
{
	char moved[PATH_MAX];

	return access(relocate(path, __builtin_return_address(0), moved), F_OK) == 0 ? path : NULL;
}

/* Lets "key=value,..." be given in place of a file that holds it. Gives a descriptor or -1. */
static int open_options_text(const char *text)
{
	if (errno != ENOENT && errno != ENAMETOOLONG)
		return -1;
	if (!strchr(text, '=')) {
		errno = ENOENT;
		return -1;
	}
	const int fd = memfd_create("options", MFD_CLOEXEC);

	if (fd < 0 || (dprintf(fd, "%s\n", text) > 0 && lseek(fd, 0, SEEK_SET) == 0))
		return fd;
	close(fd);
	return dvg_qnx_fail(EIO);
}

static int open_path(const char *path, int flags, va_list arguments, const void *caller)
{
	const mode_t mode = flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
	char moved[PATH_MAX];

	if (!path)
		return dvg_qnx_fail(EFAULT);
	const char *const bus = after(path, bus_prefix);

	if (bus && *bus && strlen(bus) <= 3 && !bus[strspn(bus, "0123456789")])
		return dvg_qnx_i2c_open((unsigned)strtoul(bus, NULL, 10));
	if (is_refused(path))
		return -1;
	const int fd = open(relocate(path, caller, moved), flags, mode);

	return fd < 0 && (flags & O_ACCMODE) == O_RDONLY ? open_options_text(path) : fd;
}

int __wrap_open(const char *path, int flags, ...)
{
	va_list arguments;

	va_start(arguments, flags);
	const int fd = open_path(path, flags, arguments, __builtin_return_address(0));

	va_end(arguments);
	return fd;
}

int __wrap_open64(const char *path, int flags, ...) __attribute__((alias("__wrap_open")));

FILE *__wrap_fopen(const char *path, const char *mode)
{
	char moved[PATH_MAX];

	if (!path) {
		errno = EFAULT;
		return NULL;
	}
	if (is_refused(path))
		return NULL;
	FILE *const file = fopen(relocate(path, __builtin_return_address(0), moved), mode);
	const int fd = file || *mode != 'r' ? -1 : open_options_text(path);

	return fd < 0 ? file : fdopen(fd, "r");
}

FILE *__wrap_fopen64(const char *path, const char *mode) __attribute__((alias("__wrap_fopen")));

/* The standard streams are the application's, and drivers close them by mistake. */
int __wrap_close(int fd)
{
	static atomic_flag warned = ATOMIC_FLAG_INIT;

	if (fd >= STDIN_FILENO && fd <= STDERR_FILENO) {
		disp_log(NULL,
			 atomic_flag_test_and_set(&warned) ? DEVG_LOG_TRACE : DEVG_LOG_WARNING,
			 "ignored the module's close(%d)", fd);
		return 0;
	}
	dvg_qnx_i2c_forget(fd);
	return close(fd);
}

/* QNX takes a mode of 0, and has drivers and their libraries on one search path. */
void *__wrap_dlopen(const char *path, int mode)
{
	char own[PATH_MAX];

	if (path && !strchr(path, '/') && beside_module(path, __builtin_return_address(0), own))
		path = own;
	if (!(mode & (RTLD_LAZY | RTLD_NOW)))
		mode |= RTLD_LAZY;
	void *const library = dlopen(path, mode);

	if (library)
		return library;
	disp_log(NULL, DEVG_LOG_WARNING,
		 "the module needs a library, built for this host and put beside it: %s",
		 dlerror());
	/* Once more, so that the driver too finds the message in dlerror(). */
	return dlopen(path, mode);
}
