/* SPDX-License-Identifier: MIT */
/*
 * What QNX's makefiles say of a build. They cannot be run without QNX's own, so only assignments
 * outside any condition are read, and words that need more of make than that are left alone.
 */
#include "tools/port/port.h"

#include "tools/common/files.h"

#include <stdlib.h>
#include <unistd.h>

#define LARGEST_MAKEFILE_BYTES (1u << 20)

struct reading {
	struct port *port;
	struct port_file *library_source; /* NULL when the makefile is the driver's */
	const char *path;
	uint32_t line;
};

bool port_is_for_x86(const struct port *port)
{
	return access(port_format("%s/nto/x86", port->folder), F_OK) == 0 &&
	       access(port_format("%s/nto/arm", port->folder), F_OK) != 0;
}

static bool is_literal(const char *word)
{
	return !strpbrk(word, "$\\\"'`");
}

static void take_flag(const struct reading *reading, const char *word)
{
	if (!is_literal(word) || strncmp(word, "-D", 2) != 0 || !port_is_define(word + 2))
		return;
	port_add_text(reading->library_source ? &reading->library_source->defines :
						&reading->port->own_defines,
		      port_format("%s", word + 2));
	port_note(reading->port, PORT_CHOICE, reading->path, reading->line, "compiled with %s",
		  word);
}

static void take_exclusion(const struct reading *reading, const char *word)
{
	if (!reading->library_source && is_literal(word) && port_ends_with(word, ".o"))
		port_append(&reading->port->excludes,
			    port_format("%.*sc", (int)strlen(word) - 1, word));
}

static void take_include_folder(const struct reading *reading, const char *word)
{
	struct port *const port = reading->port;
	const char *const values[][2] = {
		{ "$(PROJECT_ROOT)", port_folder_of(port->folder) },
		{ "$(SECTION_ROOT)", port->folder },
		{ "$(SECTION)", port_name_of(port->folder) },
		{ "$(CPU)", port_is_for_x86(port) ? "x86" : "arm" },
	};
	const char *const folder = port_expand(word, values, DVG_COUNT(values));
	const char *const real = *word == '$' && *folder == '/' ? port_real_path(folder) : NULL;

	if (!reading->library_source && real && port_add_text(&port->own_folders, real))
		port_note(port, PORT_CHOICE, reading->path, reading->line,
			  "headers are sought in %s", port_shown_path(port, real));
}

static void take_line(const struct reading *reading, char *text)
{
	static const struct {
		const char *name;
		void (*take)(const struct reading *reading, const char *word);
	} variables[] = {
		{ "CCFLAGS", take_flag },
		{ "EXCLUDE_OBJS", take_exclusion },
		{ "EXTRA_INCVPATH", take_include_folder },
	};
	char *words = strchr(text, '=');

	if (!words++)
		return;
	text[strcspn(text, " \t+:?=")] = '\0';
	for (size_t i = 0; i < DVG_COUNT(variables); i++)
		if (strcmp(text, variables[i].name) == 0)
			for (char *word; (word = strsep(&words, " \t\r"));)
				variables[i].take(reading, word);
}

static void join_continued_lines(char *text)
{
	for (char *at = text; (at = strchr(at, '\\')); at++) {
		const size_t bytes = 1 + (at[1] == '\r');

		/* A carriage return stays behind, so that lines can still be counted. */
		if (at[bytes] == '\n')
			memcpy(at, bytes == 1 ? " \r" : "  \r", bytes + 1);
	}
}

static uint32_t count_lines(const char *joined)
{
	uint32_t count = 1;

	for (const char *at = joined; (at = strchr(at, '\r')) && at[1]; at++)
		count++;
	return count;
}

void port_read_makefile(struct port *port, const char *path, struct port_file *library_source)
{
	struct reading reading = { port, library_source, path, 1 };
	uint8_t *data;
	size_t bytes;
	int conditions = 0;

	if (file_read(path, LARGEST_MAKEFILE_BYTES, &data, &bytes))
		return;
	join_continued_lines((char *)data);
	for (char *rest = (char *)data, *line; (line = strsep(&rest, "\n"));) {
		const uint32_t lines = count_lines(line);

		line += strspn(line, " \t");
		line[strcspn(line, "#")] = '\0';
		conditions += (strncmp(line, "if", 2) == 0) - (strncmp(line, "endif", 5) == 0);
		if (!conditions)
			take_line(&reading, line);
		reading.line += lines;
	}
	free(data);
}
