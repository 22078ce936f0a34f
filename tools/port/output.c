/* SPDX-License-Identifier: MIT */
/* Writes the files of OUTDIR, but never over one that the user has taken over. */
#include "tools/port/port.h"

#include "tools/common/files.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define LARGEST_FILE_BYTES (1u << 20)

static const char *const output_names[PORT_OUTPUTS] = {
	[PORT_MAKEFILE] = "Makefile",		[PORT_UDI_MODULE] = "udi-module.c",
	[PORT_UDI_PROPERTIES] = "udiprops.txt", [PORT_EXPORTS] = "exports.map",
	[PORT_MISSING] = "missing.c",		[PORT_DEFAULT_OPTIONS] = "default-options.c",
};

/* A last line that tells, by a hash of the rest, whether the file is still as written. */
static const char *seal_of(const char *name, const char *text, size_t bytes)
{
	const bool is_c = port_ends_with(name, ".c") || port_ends_with(name, ".map") ||
			  strncmp(name, "include/", strlen("include/")) == 0;

	return port_format("%s devgctl port replaces this file only while it is unedited: %08x%s\n",
			   is_c ? "/*" : "#", port_hash(text, bytes), is_c ? " */" : "");
}

/* Whether a file of OUTDIR is absent, or as this command wrote it. */
static bool is_ours(const struct port *port, const char *name)
{
	const size_t seal_bytes = strlen(seal_of(name, "", 0));
	uint8_t *data;
	size_t bytes;
	const devg_status status =
		file_read(port_format("%s/%s", port->out, name), LARGEST_FILE_BYTES, &data, &bytes);
	const char *const text = (const char *)data;
	const bool is_unedited =
		status == DEVG_ERR_NOT_FOUND ||
		(status == DEVG_OK && bytes >= seal_bytes &&
		 strcmp(text + bytes - seal_bytes, seal_of(name, text, bytes - seal_bytes)) == 0);

	free(data);
	return is_unedited;
}

static bool may_write(const struct port *port, const char *name)
{
	return port->force || is_ours(port, name);
}

bool port_check_output(const struct port *port)
{
	for (size_t i = 0; i < PORT_OUTPUTS; i++) {
		if (!may_write(port, output_names[i])) {
			cli_warn("%s/%s is your own or was edited; run make there, or replace it "
				 "with --force",
				 port->out, output_names[i]);
			return false;
		}
	}
	return true;
}

bool port_is_output_folder(const char *path)
{
	return port_exists(path, output_names[PORT_UDI_MODULE]) &&
	       port_exists(path, output_names[PORT_EXPORTS]);
}

bool port_make_folders(const char *path)
{
	char *const partial = port_format("%s/", path);

	for (char *slash = partial; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		if (mkdir(partial, 0777) && errno != EEXIST) {
			cli_warn("%s: %s", partial, strerror(errno));
			return false;
		}
	}
	return true;
}

static bool write_sealed(const struct port *port, const char *name, const char *text)
{
	const char *const path = port_format("%s/%s", port->out, name);
	const char *const whole = port_format("%s%s", text, seal_of(name, text, strlen(text)));

	if (!may_write(port, name))
		return true;
	if (!port_make_folders(port_folder_of(path)))
		return false;
	if (file_write(path, whole, strlen(whole)) == DEVG_OK)
		return true;
	cli_fail_library();
	return false;
}

static bool make_links(struct port *port)
{
	const char *target;

	if (port->links.count && !port_make_folders(port_format("%s/links", port->out)))
		return false;
	PORT_EACH (target, port->links) {
		const char *const link =
			port_format("%s/%s", port->out, port_plain_path(port, target));
		struct stat old;

		if (lstat(link, &old) == 0 && S_ISLNK(old.st_mode))
			unlink(link);
		if (symlink(target, link)) {
			cli_warn("%s: %s", link, strerror(errno));
			return false;
		}
	}
	return true;
}

void port_choose_options_file(struct port *port)
{
	const char *const names[] = { port_format("%s.conf", port_name_of(port->folder)),
				      port_format("%s.conf", port->name) };
	const struct port_file *file;

	PORT_EACH (file, port->tree) {
		const char *const name = port_name_of(file->path);

		if (port_path_within(port->folder, file->path) && port_is_plain(name) &&
		    (strcmp(name, names[0]) == 0 || strcmp(name, names[1]) == 0)) {
			port->options_file = name;
			port_note(
				port, PORT_CHOICE, file->path, 0,
				"its copy in the output folder is the default for --module-options");
			return;
		}
	}
}

static bool holds(const char *path, const uint8_t *data, size_t bytes)
{
	uint8_t *own;
	size_t own_bytes;
	const bool same = !file_read(path, LARGEST_FILE_BYTES, &own, &own_bytes) &&
			  own_bytes == bytes && memcmp(own, data, bytes) == 0;

	free(own);
	return same;
}

/* A copy has no seal to tell whether it was edited, so it is never replaced. */
static devg_status copy_options_file(struct port *port, const char *path)
{
	const char *const copy = port_format("%s/%s", port->out, port_name_of(path));
	uint8_t *data;
	size_t bytes;
	devg_status status = file_read(path, LARGEST_FILE_BYTES, &data, &bytes);

	if (!status && access(copy, F_OK) != 0)
		status = file_write(copy, data, bytes);
	else if (!status && !holds(copy, data, bytes))
		port_note(port, PORT_CHOICE, path, 0,
			  "not copied: the output folder keeps another file of this name");
	free(data);
	return status;
}

/* Beside the module is where a driver finds what it looks for in /etc/system/config. */
static bool copy_options_files(struct port *port)
{
	const struct port_file *file;

	PORT_EACH (file, port->tree) {
		if (port_ends_with(file->path, ".conf") &&
		    port_path_within(port->folder, file->path) &&
		    copy_options_file(port, file->path)) {
			cli_fail_library();
			return false;
		}
	}
	return true;
}

bool port_write_output(struct port *port)
{
	for (enum port_output output = 0; output < PORT_OUTPUTS; output++) {
		const char *const text = port_output_text(port, output);

		if (text && !write_sealed(port, output_names[output], text))
			return false;
	}
	return make_links(port) && copy_options_files(port);
}

bool port_write_header(struct port *port, const char *name, const char *forward_to)
{
	port->has_own_headers = true;
	return write_sealed(port, port_format("include/%s", name),
			    port_header_text(port, name, forward_to));
}

void port_remove_old_headers(const struct port *port)
{
	const char *const folder = port_format("%s/include", port->out);
	struct port_list files = { 0 };
	const struct port_file *file;

	if (access(folder, F_OK) == 0)
		port_walk(port, folder, &files);
	PORT_EACH (file, files)
		if (is_ours(port, port_path_within(port->out, file->path)))
			unlink(file->path);
}
