/* SPDX-License-Identifier: MIT */
/* Drivers in files. This is the one part of the adapter that needs an operating system. */
#include "udi-adapter/env/env.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#define LARGEST_PROPERTIES (1 << 20)

static const char section_name[] = ".udiprops";

devg_status dvg_udi_start_file(devg_udi *env, struct devg_open_params *open,
			       const struct devg_udi_driver *driver)
{
	return dvg_udi_start_native(env, open, driver);
}

static devg_status open_library(const char *path, devg_library **library)
{
	Dl_info self;
	/*
	 * A portable driver names no library and expects UDI's calls to be there. They are not, if
	 * this library came in with devg-udi.so, until it is made global.
	 */
	void *const global = dladdr(section_name, &self) ?
				     dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL) :
				     NULL;
	const devg_status status = devg_host_library_open(path, library);

	if (global)
		dlclose(global);
	return status;
}

devg_status dvg_udi_load_file(struct dvg_udi_instance *instance, const char *path)
{
	const char *const slash = strrchr(path, '/');
	const devg_status status = open_library(path, &instance->library);

	if (status)
		return status;
	devg_text_format(instance->name, sizeof(instance->name), "%s", slash ? slash + 1 : path);
	instance->init = devg_host_library_symbol(instance->library, "udi_init_info");
	if (!instance->init)
		return devg_error_set(DEVG_ERR_DRIVER,
				      "%s is no UDI driver: it does not export udi_init_info",
				      path);
	const udi_ubit32_t *const variant =
		devg_host_library_symbol(instance->library, UDI_GFX_VARIANT_SYMBOL);

	instance->v1 |= variant && *variant == UDI_GFX_VARIANT_V1;
	return DEVG_OK;
}

static bool read_at(int file, void *data, size_t bytes, uint64_t offset)
{
	return pread(file, data, bytes, (off_t)offset) == (ssize_t)bytes;
}

/* The file has been loaded, so it is ELF of this machine's class. */
static bool find_section(int file, ElfW(Shdr) * section)
{
	ElfW(Ehdr) header;
	ElfW(Shdr) names;
	char name[sizeof(section_name)];

	if (!read_at(file, &header, sizeof(header), 0) ||
	    !read_at(file, &names, sizeof(names),
		     header.e_shoff + header.e_shstrndx * sizeof(names)))
		return false;
	for (size_t i = 0; i < header.e_shnum; i++)
		if (read_at(file, section, sizeof(*section),
			    header.e_shoff + i * sizeof(*section)) &&
		    read_at(file, name, sizeof(name), names.sh_offset + section->sh_name) &&
		    memcmp(name, section_name, sizeof(name)) == 0)
			return true;
	return false;
}

/* A section ends each declaration with a NUL, where a text file has a newline. */
static devg_status read_text(int file, const char *path, uint64_t offset, uint64_t bytes,
			     char **text)
{
	if (bytes > LARGEST_PROPERTIES)
		return devg_error_set(DEVG_ERR_BAD_DATA, "%s: the properties are larger than 1 MiB",
				      path);
	char *const data = devg_host_alloc((size_t)bytes + 1);

	if (!data)
		return DEVG_ERR_NO_MEMORY;
	if (!read_at(file, data, (size_t)bytes, offset)) {
		devg_host_free(data);
		return devg_error_set(DEVG_ERR_BAD_DATA, "%s: the properties cannot be read", path);
	}
	for (size_t i = 0; i < bytes; i++)
		if (!data[i])
			data[i] = '\n';
	*text = data;
	return DEVG_OK;
}

/* Such a file would look like one letter on each line. */
static bool is_utf16(int file)
{
	uint8_t start[2];

	return read_at(file, start, sizeof(start), 0) &&
	       (start[0] >= 0xfe || !start[0] != !start[1]);
}

static devg_status read_beside(const char *module, char **text)
{
	const char *const slash = strrchr(module, '/');
	char path[PATH_MAX];
	struct stat info;

	devg_text_format(path, sizeof(path), "%.*sudiprops.txt",
			 slash ? (int)(slash + 1 - module) : 0, module);
	const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

	if (file < 0)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "%s has no %s section, and %s: %s",
				      module, section_name, path, strerror(errno));
	devg_status status;

	if (fstat(file, &info) != 0 || !S_ISREG(info.st_mode))
		status = devg_error_set(DEVG_ERR_INVALID, "%s: not a file", path);
	else if (is_utf16(file))
		status = devg_error_set(DEVG_ERR_BAD_DATA, "%s is in UTF-16: save it as UTF-8",
					path);
	else
		status = read_text(file, path, 0, (uint64_t)info.st_size, text);
	close(file);
	return status;
}

devg_status dvg_udi_read_properties(const char *path, char **text)
{
	const int file = open(path, O_RDONLY | O_CLOEXEC);
	ElfW(Shdr) section;

	*text = NULL;
	if (file < 0)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "%s: %s", path, strerror(errno));
	const devg_status status =
		find_section(file, &section) ?
			read_text(file, path, section.sh_offset, section.sh_size, text) :
			read_beside(path, text);

	close(file);
	return status;
}
