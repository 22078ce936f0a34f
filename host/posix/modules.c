/* SPDX-License-Identifier: MIT */
/* Finding module files and loading shared objects. */
#include "host/host.h"
#include "host/posix/files.h"
#include "host/posix/range.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char module_prefix[] = "devg-";
static const char module_suffix[] = ".so";

static bool is_for_this_processor(const ElfW(Ehdr) * header)
{
	Dl_info self;

	if (!dladdr(module_prefix, &self))
		return true;
	const ElfW(Ehdr) *const own = self.dli_fbase;

	return memcmp(header->e_ident, own->e_ident, EI_VERSION) == 0 &&
	       header->e_machine == own->e_machine;
}

/* Two faults that dlopen() handles badly: it calls one a missing file, and dies of the other. */
static const char *find_fault(int fd, uint64_t file_bytes)
{
	ElfW(Ehdr) header;
	ElfW(Phdr) segment;

	if (read(fd, &header, sizeof(header)) != sizeof(header) ||
	    memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
		return NULL;
	if (!is_for_this_processor(&header))
		return "it is built for another processor; build it from source, as 'devgctl port' does";
	for (size_t i = 0; i < header.e_phnum; i++)
		if (pread(fd, &segment, sizeof(segment),
			  (off_t)(header.e_phoff + i * sizeof(segment))) != sizeof(segment) ||
		    (segment.p_type == PT_LOAD &&
		     !dvg_range_holds(0, file_bytes, segment.p_offset, segment.p_filesz)))
			return "the file is cut short";
	return NULL;
}

static devg_status check_file(const char *path)
{
	struct stat file;

	if (stat(path, &file))
		return devg_error_set(errno == EACCES ? DEVG_ERR_PERMISSION : DEVG_ERR_NOT_FOUND,
				      "%s: %s", path, strerror(errno));
	if (!S_ISREG(file.st_mode))
		return devg_error_set(DEVG_ERR_INVALID, "%s: not a file", path);
	const int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return devg_error_set(dvg_status_of_errno(errno), "%s: %s", path, strerror(errno));
	const char *const fault = find_fault(fd, (uint64_t)file.st_size);

	close(fd);
	return fault ? devg_error_set(DEVG_ERR_DRIVER, "%s: %s", path, fault) : DEVG_OK;
}

devg_status devg_host_library_open(const char *path, devg_library **library)
{
	const devg_status status = check_file(path);
	char local[PATH_MAX];

	*library = NULL;
	if (status)
		return status;
	/* dlopen() would look for a bare file name among the system's libraries. */
	devg_text_format(local, sizeof(local), "%s%s", strchr(path, '/') ? "" : "./", path);
	*library = dlopen(local, RTLD_NOW | RTLD_LOCAL);
	return *library ? DEVG_OK : devg_error_set(DEVG_ERR_DRIVER, "%s", dlerror());
}

void *devg_host_library_symbol(devg_library *library, const char *name)
{
	return dlsym(library, name);
}

void devg_host_library_close(devg_library *library)
{
	if (library)
		dlclose(library);
}

static int is_module(const struct dirent *entry)
{
	const size_t length = strlen(entry->d_name);

	return length > strlen(module_prefix) + strlen(module_suffix) &&
	       strncmp(entry->d_name, module_prefix, strlen(module_prefix)) == 0 &&
	       strcmp(entry->d_name + length - strlen(module_suffix), module_suffix) == 0;
}

static bool each_in_folder(const char *folder, dvg_module_file_fn *visit, void *user)
{
	struct dirent **entries = NULL;
	const int count = scandir(folder, &entries, is_module, alphasort);
	bool done = false;

	for (int i = 0; i < count; i++) {
		char *const file = entries[i]->d_name;
		char path[PATH_MAX];

		devg_text_format(path, sizeof(path), "%s/%s", folder, file);
		file[strlen(file) - strlen(module_suffix)] = '\0';
		done = done || visit(user, file + strlen(module_prefix), path);
		free(entries[i]);
	}
	free(entries);
	return done;
}

/*
 * Modules lie in devgkit/ beside the library, so an installation can be moved. In a build tree
 * libtool keeps both in .libs. A program that holds the library itself uses the configured folder.
 */
static void find_own_folder(char *folder, size_t capacity)
{
	Dl_info library;
	const char *const name =
		dladdr(module_prefix, &library) ? strrchr(library.dli_fname, '/') : NULL;

	if (!name || strncmp(name, "/libdevg.", strlen("/libdevg.")) != 0) {
		devg_text_format(folder, capacity, "%s", DEVG_MODULE_DIR);
		return;
	}
	devg_text_format(folder, capacity, "%.*s%s", (int)(name - library.dli_fname),
			 library.dli_fname,
			 strstr(library.dli_fname, ".libs/libdevg.") ? "" : "/devgkit");
}

bool dvg_host_each_module(dvg_module_file_fn *visit, void *user)
{
	char folder[PATH_MAX];

	for (const char *rest = secure_getenv("DEVG_MODULE_PATH"); rest && *rest;) {
		const size_t length = strcspn(rest, ":");

		devg_text_format(folder, sizeof(folder), "%.*s", (int)length, rest);
		if (length && each_in_folder(folder, visit, user))
			return true;
		rest += length + (rest[length] == ':');
	}
	find_own_folder(folder, sizeof(folder));
	return each_in_folder(folder, visit, user);
}
