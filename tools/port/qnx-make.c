/* SPDX-License-Identifier: MIT */
/*
 * What QNX's makefiles say of a build. They cannot be run without QNX's own, so only assignments
 * outside any condition are obeyed. A macro or an exclusion that needs more of make is reported.
 */
#include "tools/port/port.h"

#include "tools/common/files.h"

#include <stdlib.h>

#define LARGEST_MAKEFILE_BYTES (1u << 20)
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define BLANKS " \t\r"

struct reading {
	struct port *port;
	struct port_file *library_source; /* NULL when the makefile is the driver's */
	const char *path;
	uint32_t line;
	unsigned conditions; /* and define blocks, that the line is inside */
	bool always;	     /* the assignment holds for every CPU and variant */
	const char *before;  /* the word before this one */
};

static bool is_built_for(const struct port *port, const char *cpu)
{
	return port_exists(port->folder, port_format("nto/%s", cpu)) ||
	       port_exists(port->folder, port_format("%s/Makefile", cpu));
}

bool port_is_for_x86(const struct port *port)
{
	return is_built_for(port, "x86") && !is_built_for(port, "arm");
}

/* Reports a word that cannot be obeyed, with the option that would do its work. */
static bool is_certain(const struct reading *reading, const char *word, const char *option)
{
	if (reading->always && !strpbrk(word, "$`"))
		return true;
	port_note(reading->port, PORT_CHOICE, reading->path, reading->line,
		  "ignored: %s depends on the CPU, the variant or a variable; use %s if it applies",
		  word, option);
	return false;
}

/* NULL unless the word is an existing folder, given from one of the roots of QNX's makefiles. */
static const char *folder_in(const struct reading *reading, const char *word)
{
	const struct port *const port = reading->port;
	const char *const own = port_folder_of(reading->path);
	const char *const project = port_exists(own, "common.mk") ? own : port_folder_of(own);
	const char *const values[][2] = {
		{ "${", "$(" },
		{ "}", ")" },
		{ "$(PRODUCT_ROOT)", port_folder_of(project) },
		{ "$(PROJECT_ROOT)", project },
		{ "$(SECTION_ROOT)", port->folder },
		{ "$(SECTION)", port_name_of(port->folder) },
		{ "$(CPU)", port_is_for_x86(port) ? "x86" : "arm" },
	};
	const char *const folder = port_expand(word, values, DVG_COUNT(values));

	if (reading->library_source || !reading->always || *word != '$' || *folder != '/')
		return NULL;
	return port_real_path(port_format("%s/.", folder));
}

static void take_include_folder(const struct reading *reading, const char *word)
{
	const char *const folder = folder_in(reading, word);

	if (folder && port_add_text(&reading->port->own_folders, folder))
		port_note(reading->port, PORT_CHOICE, reading->path, reading->line,
			  "headers are sought in %s", port_shown_path(reading->port, folder));
}

static void take_source_folder(const struct reading *reading, const char *word)
{
	const char *const folder = folder_in(reading, word);

	if (!folder || !port_add_text(&reading->port->source_folders, folder))
		return;
	port_add_text(&reading->port->own_folders, folder);
	port_note(reading->port, PORT_CHOICE, reading->path, reading->line,
		  "sources and headers are sought in %s", port_shown_path(reading->port, folder));
}

/* The value of -DX or -D X, if that is what this word holds or ends. */
static const char *value_of(const struct reading *reading, const char *word, const char *flag)
{
	if (strcmp(reading->before, flag) == 0)
		return word;
	return strncmp(word, flag, 2) == 0 && word[2] ? word + 2 : NULL;
}

static void take_flag(const struct reading *reading, const char *word)
{
	const char *const folder = value_of(reading, word, "-I");
	const char *const define = value_of(reading, word, "-D");

	if (folder)
		take_include_folder(reading, folder);
	if (!define || !is_certain(reading, port_format("-D%s", define), "-D") ||
	    !port_is_define(define))
		return;
	port_add_text(reading->library_source ? &reading->library_source->defines :
						&reading->port->own_defines,
		      define);
	port_note(reading->port, PORT_CHOICE, reading->path, reading->line, "compiled with -D%s",
		  define);
}

static void take_exclusion(const struct reading *reading, const char *word)
{
	if (!reading->library_source && port_ends_with(word, ".o") &&
	    is_certain(reading, word, "--exclude"))
		port_append(&reading->port->excludes,
			    port_format("%.*sc", (int)strlen(word) - 1, word));
}

/* Cuts off a word as the shell would, without its quotes and backslashes. NULL at the end. */
static const char *next_word(char **text)
{
	char *const word = *text + strspn(*text, BLANKS);
	char *at = word, *end = word;

	if (!*at)
		return NULL;
	for (char quote = '\0'; *at && (quote || !strchr(BLANKS, *at)); at++) {
		if (quote && *at == quote)
			quote = '\0';
		else if (!quote && strchr("\"'", *at))
			quote = *at;
		else if (*at == '\\' && at[1] &&
			 (!quote || (quote == '"' && strchr("\"\\", at[1]))))
			*end++ = *++at;
		else
			*end++ = *at;
	}
	*text = at + (*at != '\0');
	return port_format("%.*s", (int)(end - word), word);
}

static void take_assignment(struct reading *reading, char *line)
{
	static const struct {
		const char *name;
		void (*take)(const struct reading *reading, const char *word);
	} variables[] = {
		{ "CCFLAGS", take_flag },
		{ "EXCLUDE_OBJS", take_exclusion },
		{ "EXTRA_INCVPATH", take_include_folder },
		{ "EXTRA_SRCVPATH", take_source_folder },
	};
	char *words = strchr(line, '=');

	if (!words)
		return;
	words++;
	line[strcspn(line, BLANKS "+:?=")] = '\0';
	for (size_t i = 0; i < DVG_COUNT(variables); i++) {
		const size_t length = strlen(variables[i].name);

		/* Names such as CCFLAGS_arm are for one CPU, variant or file. */
		if (strncmp(line, variables[i].name, length) != 0 ||
		    (line[length] && line[length] != '_'))
			continue;
		reading->always = !reading->conditions && !line[length];
		reading->before = "";
		for (const char *word; (word = next_word(&words)); reading->before = word)
			variables[i].take(reading, word);
	}
}

static bool starts_with_word(const char *line, const char *word)
{
	return strcspn(line, BLANKS "(") == strlen(word) && strncmp(line, word, strlen(word)) == 0;
}

static void take_line(struct reading *reading, char *line)
{
	static const char *const openers[] = { "ifdef", "ifndef", "ifeq", "ifneq", "define" };

	line += strspn(line, BLANKS);
	line[strcspn(line, "#")] = '\0';
	for (size_t i = 0; i < DVG_COUNT(openers); i++)
		reading->conditions += starts_with_word(line, openers[i]);
	reading->conditions -= reading->conditions &&
			       (starts_with_word(line, "endif") || starts_with_word(line, "endef"));
	take_assignment(reading, line);
}

/* Cuts off a line, joined with those that continue it, and counts them. */
static char *next_line(char **text, uint32_t *count)
{
	char *const line = *text;

	for (char *part; (part = strsep(text, "\n"));) {
		size_t bytes = strlen(part);

		++*count;
		bytes -= bytes && part[bytes - 1] == '\r';
		if (!*text || !bytes || part[bytes - 1] != '\\')
			break;
		memset(part + bytes - 1, ' ', (size_t)(*text - part) - bytes + 1);
	}
	return line;
}

void port_parse_makefile(struct port *port, const char *path, char *text,
			 struct port_file *library_source)
{
	struct reading reading = { .port = port, .library_source = library_source, .path = path };

	if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		text += strlen(BYTE_ORDER_MARK);
	for (uint32_t lines_read = 0; text;) {
		reading.line = lines_read + 1;
		take_line(&reading, next_line(&text, &lines_read));
	}
}

void port_read_makefile(struct port *port, const char *path, struct port_file *library_source)
{
	uint8_t *data;
	size_t bytes;
	const devg_status status = file_read(path, LARGEST_MAKEFILE_BYTES, &data, &bytes);

	if (status == DEVG_OK)
		port_parse_makefile(port, path, (char *)data, library_source);
	else if (status != DEVG_ERR_NOT_FOUND)
		cli_warn("%s", devg_error_message());
	free(data);
}
