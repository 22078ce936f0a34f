/* SPDX-License-Identifier: MIT */
/*
 * Chooses a driver's files. QNX compiles every C file in the driver's folder, and takes the rest
 * from libraries and headers elsewhere in the board support package. Here those others join the
 * build only once the compiler or the linker asks for them.
 */
#include "tools/port/port.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#define MOST_ENTRIES 200000

static const char *const entry_points[] = { "devg_get_modefuncs",    "devg_get_memfuncs",
					    "devg_get_miscfuncs",    "devg_get_corefuncs",
					    "devg_get_contextfuncs", "devg_get_vcapfuncs",
					    "devg_get_extfuncs" };

static int is_visible(const struct dirent *entry)
{
	return entry->d_name[0] != '.';
}

static struct port_file *new_file(const char *path)
{
	struct port_file *const file = port_alloc(sizeof(*file));

	file->path = path;
	return file;
}

/* Leaves out links to folders, which can loop, and what this command has written. */
static void list_folder(const struct port *port, const char *folder, struct port_list *files,
			struct port_list *folders)
{
	struct dirent **entries = NULL;
	const int count = scandir(folder, &entries, is_visible, alphasort);

	if (count < 0)
		cli_warn("%s: %s", folder, strerror(errno));
	for (int i = 0; i < count; i++) {
		const char *const path = port_format("%s/%s", folder, entries[i]->d_name);
		struct stat status;

		free(entries[i]);
		if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode) &&
		    strcmp(path, port->out) != 0 && !port_is_output_folder(path))
			port_append(folders, path);
		else if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
			port_append(files, new_file(path));
	}
	free(entries);
}

bool port_walk(const struct port *port, const char *top, struct port_list *files)
{
	struct port_list folders = { 0 };
	const char *folder;

	port_append(&folders, top);
	PORT_EACH (folder, folders) {
		list_folder(port, folder, files, &folders);
		if (files->count + folders.count > MOST_ENTRIES) {
			cli_warn("%s holds more than %d files and folders", top, MOST_ENTRIES);
			return false;
		}
	}
	return true;
}

static bool is_excluded(const struct port *port, const struct port_file *file)
{
	const char *pattern;

	PORT_EACH (pattern, port->excludes)
		if (fnmatch(pattern, port_name_of(file->path), 0) == 0 ||
		    strcmp(pattern, port_name_of(file->path)) == 0 ||
		    fnmatch(pattern, port_shown_path(port, file->path), FNM_LEADING_DIR) == 0)
			return true;
	return false;
}

static bool is_candidate(const struct port *port, const struct port_file *file)
{
	return port_ends_with(file->path, ".c") && !file->is_unfit && !is_excluded(port, file);
}

static bool is_in_folder(const struct port *port, const struct port_file *file)
{
	return strcmp(port_folder_of(file->path), port->folder) == 0;
}

static bool find_driver_folder(struct port *port)
{
	struct port_list folders = { 0 };
	struct port_file *file;
	const char *folder;

	PORT_EACH (file, port->tree)
		if (is_candidate(port, file) && port_defines(file, entry_points[0]))
			port_add_text(&folders, port_folder_of(file->path));
	if (folders.count == 1 || (folders.count && port_has_text(&folders, port->root))) {
		port->folder = folders.items[0];
		return true;
	}
	if (!folders.count)
		cli_warn("%s holds no devg driver: no C file%s defines %s", port->root,
			 port_path_within(port->root, port->out) ? " outside OUTDIR" : "",
			 entry_points[0]);
	else
		cli_warn("%s holds %zu drivers; name the folder of one, or --exclude the others:",
			 port->root, folders.count);
	PORT_EACH (folder, folders)
		cli_warn("  %s", folder);
	return false;
}

static bool defines_entry_point(struct port_file *file)
{
	for (size_t i = 0; i < DVG_COUNT(entry_points); i++)
		if (port_defines(file, entry_points[i]))
			return true;
	return false;
}

static void consider(struct port *port, struct port_file *file)
{
	const char *const extension = strrchr(port_name_of(file->path), '.');
	static const char *const foreign[] = { ".s", ".S", ".cc", ".cpp", ".cxx", ".C" };

	for (size_t i = 0; extension && i < DVG_COUNT(foreign); i++)
		if (strcmp(extension, foreign[i]) == 0)
			port_note(port, PORT_CHOICE, file->path, 0, "left out: only C is built");
	if (!port_ends_with(file->path, ".c") || port_has_item(&port->sources, file))
		return;
	if (is_excluded(port, file))
		port_note(port, PORT_CHOICE, file->path, 0, "left out: it is excluded");
	else if (port_defines(file, "main") && !defines_entry_point(file))
		file->is_program = true;
	else
		port_append(&port->sources, file);
}

static struct port_file *definition_in(struct port *port, const struct port_list *files,
				       const char *folder, const char *name)
{
	struct port_file *file;

	PORT_EACH (file, *files)
		if (port_path_within(folder, file->path) && is_candidate(port, file) &&
		    !port_has_item(&port->sources, file) && port_defines(file, name))
			return file;
	return NULL;
}

static struct port_file *file_at(struct port *port, const char *path)
{
	struct port_file *file;

	PORT_EACH (file, port->tree)
		if (strcmp(file->path, path) == 0)
			return file;
	return new_file(path);
}

/* The driver's folder may hold a link to the file, which would be built as well. */
static struct port_file *source_at(struct port *port, const char *path)
{
	struct port_file *file;

	PORT_EACH (file, port->tree) {
		const char *const real = is_candidate(port, file) && is_in_folder(port, file) ?
						 port_real_path(file->path) :
						 NULL;

		if (real && strcmp(real, path) == 0)
			return file;
	}
	return file_at(port, path);
}

static void read_makefiles(struct port *port)
{
	const char *const parent = port_folder_of(port->folder);
	const struct port_file *file;

	PORT_EACH (file, port->tree)
		if (is_in_folder(port, file) &&
		    (port_ends_with(file->path, ".mk") || port_ends_with(file->path, "/Makefile")))
			port_read_makefile(port, file->path, NULL);
	/* The drivers of a package share this one, as do the folders of one project. */
	if (port_ends_with(parent, "/devg") || !port_exists(port->folder, "common.mk"))
		port_read_makefile(port, port_format("%s/common.mk", parent), NULL);
}

/* Makes the files of EXTRA_SRCVPATH part of the tree. Like QNX, it leaves out their subfolders. */
static void add_source_folders(struct port *port)
{
	struct port_list ignored = { 0 };
	const char *folder;

	PORT_EACH (folder, port->source_folders)
		if (strcmp(folder, port->root) != 0 && !port_path_within(port->root, folder))
			list_folder(port, folder, &port->tree, &ignored);
}

/* The linker misses none of these, since the loader is the one that asks for them. */
static void add_entry_points(struct port *port)
{
	for (size_t i = 0; i < DVG_COUNT(entry_points); i++) {
		if (port_any_defines(&port->sources, entry_points[i]))
			continue;
		struct port_file *const file =
			definition_in(port, &port->tree, "/", entry_points[i]);

		if (file) {
			file->wanted_for = entry_points[i];
			port_append(&port->sources, file);
		}
	}
}

bool port_choose_sources(struct port *port, const struct port_list *extra_paths)
{
	struct port_file *file;
	const char *path;

	if (!port_walk(port, port->root, &port->tree) || !find_driver_folder(port))
		return false;
	read_makefiles(port);
	add_source_folders(port);
	PORT_EACH (path, *extra_paths)
		port_append(&port->sources, source_at(port, path));
	PORT_EACH (file, port->tree)
		if (is_in_folder(port, file))
			consider(port, file);
	add_entry_points(port);
	return true;
}

/* A package keeps its drivers in src/hardware/devg, and their libraries in devg/lib. */
static const struct port_list *package_files(struct port *port)
{
	const char *const parent = port_folder_of(port->folder);
	const char *const inner = strstr(port->folder, "/src/hardware/devg/");

	if (!port->has_package && inner && inner != port->folder)
		port_walk(port, port_format("%.*s", (int)(inner - port->folder), port->folder),
			  &port->package);
	else if (!port->has_package && port_ends_with(parent, "/devg"))
		port_walk(port, parent, &port->package);
	port->has_package = true;
	return &port->package;
}

struct port_file *port_find_definition(struct port *port, const char *name)
{
	const char *const libraries = port_format("%s/lib", port_folder_of(port->folder));
	struct port_file *const file = definition_in(port, &port->tree, "/", name);

	if (file || port_path_within(port->root, libraries))
		return file;
	return definition_in(port, package_files(port), libraries, name);
}

static size_t shared_length(const char *a, const char *b)
{
	size_t length = 0;

	while (a[length] && a[length] == b[length])
		length++;
	return length;
}

static bool ends_in(const struct port_file *file, const char *end,
		    int (*compare)(const char *, const char *))
{
	return strlen(file->path) >= strlen(end) &&
	       compare(file->path + strlen(file->path) - strlen(end), end) == 0;
}

/* The one nearest to the driver's folder. One that is excluded is the last resort. */
static struct port_file *header_in(const struct port *port, const struct port_list *files,
				   const char *end, int (*compare)(const char *, const char *))
{
	struct port_file *file, *best = NULL;
	size_t best_rank = 0;

	PORT_EACH (file, *files) {
		if (!ends_in(file, end, compare))
			continue;
		const size_t rank =
			is_excluded(port, file) ? 0 : shared_length(file->path, port->folder);

		if (!best || rank > best_rank) {
			best = file;
			best_rank = rank;
		}
	}
	return best;
}

const struct port_file *port_other_header(const struct port *port, const char *name,
					  const struct port_file *taken)
{
	const char *const end = port_format("/%s", name);
	const struct port_file *file;

	PORT_EACH (file, port->tree)
		if (file != taken && ends_in(file, end, strcmp) && !is_excluded(port, file))
			return file;
	return NULL;
}

/* Trees that were written on Windows get the case of names wrong. */
const struct port_file *port_find_header(struct port *port, const char *name)
{
	const char *const end = port_format("/%s", name);
	const struct port_file *file = header_in(port, &port->tree, end, strcmp);

	if (!file)
		file = header_in(port, &port->tree, end, strcasecmp);
	if (!file)
		file = header_in(port, package_files(port), end, strcmp);
	return file ? file : header_in(port, package_files(port), end, strcasecmp);
}

/* NULL for a header from outside the tree. */
static struct port_file *included_file(struct port *port, const struct port_file *from,
				       const char *name)
{
	const char *const beside =
		port_real_path(port_format("%s/%s", port_folder_of(from->path), name));

	if (beside && port_path_within(port->root, beside))
		return file_at(port, beside);
	if (port_kit_has_header(&port->kit, name))
		return NULL;
	return header_in(port, &port->tree, port_format("/%s", name), strcasecmp);
}

struct port_list port_files_in_use(struct port *port)
{
	struct port_list files = { 0 }, paths = { 0 };
	const struct port_token *token;
	struct port_file *file;

	PORT_EACH (file, port->sources)
		if (port_add_text(&paths, file->path))
			port_append(&files, file);
	PORT_EACH (file, files) {
		PORT_EACH (token, *port_tokens(file)) {
			struct port_file *const header =
				token->kind == PORT_HEADER ?
					included_file(port, file, token->text) :
					NULL;

			if (header && port_add_text(&paths, header->path))
				port_append(&files, header);
		}
	}
	return files;
}
