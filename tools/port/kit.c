/* SPDX-License-Identifier: MIT */
/* Finds devgkit's headers and libraries, going by where the running libdevg lies. */
#include "tools/port/port.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

/* In a build tree, the Makefile beside .libs knows where the source is. */
static const char *find_source_tree(const char *lib)
{
	static const char key[] = "abs_top_srcdir = ";
	FILE *const makefile = fopen(port_format("%s/Makefile", port_folder_of(lib)), "re");
	const char *folder = NULL;
	char *line = NULL;
	size_t capacity = 0;

	while (makefile && !folder && getline(&line, &capacity, makefile) > 0)
		if (strncmp(line, key, strlen(key)) == 0)
			folder = port_format("%.*s", (int)strcspn(line + strlen(key), "\n"),
					     line + strlen(key));
	free(line);
	if (makefile)
		fclose(makefile);
	return folder;
}

/* An installation may have moved, so the configured folders count only relative to each other. */
static const char *find_installed_headers(const char *lib)
{
	const char *common = DEVG_LIB_DIR;

	while (!port_path_within(common, DEVG_INCLUDE_DIR) && strcmp(common, "/") != 0) {
		common = port_folder_of(common);
		lib = port_folder_of(lib);
	}
	const char *const below = port_path_within(common, DEVG_INCLUDE_DIR);
	const char *const moved = below ? port_real_path(port_format("%s/%s", lib, below)) : NULL;

	return moved ? moved : DEVG_INCLUDE_DIR;
}

bool port_find_kit(struct port_kit *kit)
{
	Dl_info library;
	/* Any address in the library will do. */
	const char *const path = dladdr(devg_format_name(DEVG_FORMAT_RGB565), &library) ?
					 port_real_path(library.dli_fname) :
					 NULL;

	kit->lib = path ? port_folder_of(path) : DEVG_LIB_DIR;
	const char *const source =
		port_ends_with(kit->lib, "/.libs") ? find_source_tree(kit->lib) : NULL;

	kit->include = source ? port_real_path(port_format("%s/include", source)) : NULL;
	if (kit->include) {
		kit->qnx_include =
			port_format("%s/compat/qnx/include", port_folder_of(kit->include));
	} else {
		kit->include = find_installed_headers(kit->lib);
		kit->qnx_include = port_format("%s/qnx", kit->include);
	}
	const char *const needed[] = { port_format("%s/devg-qnx.h", kit->qnx_include),
				       port_format("%s/libdevg-qnx.so", kit->lib),
				       port_format("%s/libdevg-udi.so", kit->lib) };

	for (size_t i = 0; i < DVG_COUNT(needed); i++) {
		if (access(needed[i], R_OK)) {
			cli_warn("%s is missing: devgkit's development files are not installed",
				 needed[i]);
			return false;
		}
	}
	return true;
}

bool port_kit_has_header(const struct port_kit *kit, const char *name)
{
	return port_exists(kit->qnx_include, name) || port_exists(kit->include, name) ||
	       port_exists(kit->include, port_format("graphics/%s", name));
}
