/* SPDX-License-Identifier: MIT */
/*
 * The variables of the Makefile. Only plain names enter it: a path with anything that make, the
 * shell or the linker would interpret is reached through a link in OUTDIR/links.
 */
#include "tools/port/port.h"

#include <ctype.h>
#include <stdlib.h>

bool port_is_plain(const char *path)
{
	for (; *path; path++)
		if (!isalnum((unsigned char)*path) && !strchr("/._-+", *path))
			return false;
	return true;
}

const char *port_plain_path(struct port *port, const char *path)
{
	if (port_is_plain(path))
		return path;
	port_add_text(&port->links, path);
	char *const name = port_format("%.64s", port_name_of(path));

	for (char *at = name; *at; at++)
		if (!port_is_plain((char[]){ *at, '\0' }))
			*at = '_';
	return port_format("links/%zu-%s%s", port_text_number(&port->links, path), name,
			   port_ends_with(path, ".c") && !port_ends_with(name, ".c") ? ".c" : "");
}

static const char *make_path(struct port *port, const char *path)
{
	const char *const within = port_path_within(port->root, path);

	if (strcmp(path, port->root) == 0)
		return "$(SRCDIR)";
	if (within && port_is_plain(within))
		return port_format("$(SRCDIR)/%s", within);
	if (!port_is_plain(path) && port_is_plain(port_name_of(path)) && port_ends_with(path, ".c"))
		return port_format("%s/%s", port_plain_path(port, port_folder_of(path)),
				   port_name_of(path));
	return port_plain_path(port, path);
}

const char *port_object_of(struct port *port, const struct port_file *source)
{
	const char *const path = make_path(port, source->path);
	const char *const within = port_path_within("$(SRCDIR)", path);
	static const char *const slashes[][2] = { { "/", "+" } };

	return port_format("obj/%s.o", port_expand(within ? within : path, slashes, 1));
}

/* One word for the shell, as the value of a variable of make. */
static void put_define(FILE *stream, const char *variable, const char *define)
{
	fprintf(stream, "%s += '-D", variable);
	for (; *define; define++) {
		if (*define == '#' || *define == '\'' || *define == '$')
			fputs(*define == '#' ? "''\\#''" : *define == '$' ? "$$" : "'\\''", stream);
		else
			fputc(*define, stream);
	}
	fputs("'\n", stream);
}

static void put_sources(struct port *port, FILE *stream)
{
	const struct port_file *file;

	fprintf(stream, "SRCDIR = %s\n\nSOURCES =\n", port_plain_path(port, port->root));
	PORT_EACH (file, port->sources)
		fprintf(stream, "SOURCES += %s\n", make_path(port, file->path));
	if (port->missing.count)
		fputs("SOURCES += missing.c\n", stream);
	if (port->options_file)
		fputs("SOURCES += default-options.c\n", stream);
}

static void put_folders(struct port *port, FILE *stream, const char *flag,
			const struct port_list *folders)
{
	const char *folder;

	PORT_EACH (folder, *folders)
		fprintf(stream, "INCLUDES += %s%s\n", flag, make_path(port, folder));
}

static void put_includes(struct port *port, FILE *stream)
{
	struct port_list linked_from = { 0 };
	const struct port_file *file;

	/* Through a link to the file itself, the compiler would not look beside it. */
	PORT_EACH (file, port->sources)
		if (!port_is_plain(port_name_of(file->path)))
			port_add_text(&linked_from, port_folder_of(file->path));
	fprintf(stream, "\nINCLUDES = -I%s\n", make_path(port, port->folder));
	put_folders(port, stream, "-iquote ", &linked_from);
	put_folders(port, stream, "-I", &port->include_folders);
	put_folders(port, stream, "-I", &port->own_folders);
	put_folders(port, stream, "-idirafter ", &port->found_folders);
	if (port->has_own_headers)
		fputs("INCLUDES += -idirafter include\n", stream);
}

static void put_defines(struct port *port, FILE *stream)
{
	const struct port_file *file;
	const char *text;

	fputs("DEFINES =\n", stream);
	if (port->options_file)
		put_define(stream, "DEFINES", "devg_get_modefuncs=" PORT_RENAMED_ENTRY);
	PORT_EACH (text, port->own_defines)
		put_define(stream, "DEFINES", text);
	PORT_EACH (text, port->defines)
		put_define(stream, "DEFINES", text);
	/* Not a variable of the target: in such a line, make would act on a semicolon. */
	PORT_EACH (file, port->sources)
		PORT_EACH (text, file->defines)
			put_define(stream,
				   port_format("DEFINES_$(call object_of,%s)",
					       make_path(port, file->path)),
				   text);
}

static void put_kit(struct port *port, FILE *stream)
{
	const char *const lib = port_plain_path(port, port->kit.lib);

	fprintf(stream, "\nDEVG_INCLUDE = %s\n", port_plain_path(port, port->kit.include));
	fprintf(stream, "DEVG_QNX_INCLUDE = %s\n", port_plain_path(port, port->kit.qnx_include));
	fprintf(stream, "DEVG_LIB = %s\nDEVG_RUN_PATH = %s$(DEVG_LIB)\n", lib,
		*lib == '/' ? "" : "'$$ORIGIN'/");
}

const char *port_make_variables(struct port *port)
{
	char *variables = NULL;
	size_t bytes;
	FILE *const stream = open_memstream(&variables, &bytes);

	if (!stream)
		port_out_of_memory();
	put_sources(port, stream);
	put_includes(port, stream);
	put_defines(port, stream);
	put_kit(port, stream);
	if (fclose(stream))
		port_out_of_memory();
	const char *const text = port_format("%s", variables);

	free(variables);
	return text;
}
