/* SPDX-License-Identifier: MIT */
/* Reads what the compiler and the linker printed. */
#include "tools/port/port.h"

#include <regex.h>
#include <stdlib.h>

enum pattern {
	DIAGNOSTIC,
	NO_HEADER,
	UNDEFINED,
	TWICE,
	PATTERNS
};

/* As GCC, clang, the assembler and the usual linkers word it. */
static const char *const pattern_texts[PATTERNS] = {
	[DIAGNOSTIC] = "^([^:]+):([0-9]+):([0-9]+:)? (fatal error|[Ee]rror|warning): (.*)$",
	[NO_HEADER] = "^'?([^']+)(: No such file or directory|' file not found)",
	[UNDEFINED] = "undefined (reference to .|symbol: )([A-Za-z_][A-Za-z0-9_]*)",
	[TWICE] = "(multiple definition of .|duplicate symbol: )([A-Za-z_][A-Za-z0-9_]*)",
};

#define MOST_GROUPS 6

static bool match(const regex_t *pattern, const char *line, const char *groups[MOST_GROUPS])
{
	regmatch_t places[MOST_GROUPS];

	if (regexec(pattern, line, MOST_GROUPS, places, 0))
		return false;
	for (size_t i = 0; i < MOST_GROUPS; i++)
		groups[i] = port_format("%.*s", (int)(places[i].rm_eo - places[i].rm_so),
					line + DVG_MAX(places[i].rm_so, 0));
	return true;
}

/* The file that the compiler means. A link in SRCDIR keeps its own name, wherever it leads. */
static const char *named_file(const struct port *port, const char *name)
{
	const char *const path = *name == '/' ? name : port_format("%s/%s", port->out, name);
	const char *const folder = port_real_path(port_folder_of(path));
	const char *const real = port_real_path(path);

	if (!real || !folder)
		return name;
	const char *const link = port_format("%s/%s", folder, port_name_of(path));

	return !port_path_within(port->root, real) && port_path_within(port->root, link) ? link :
											   real;
}

/* `groups` are those of DIAGNOSTIC. */
static void take_diagnostic(const struct port *port, const regex_t *patterns,
			    const char *groups[MOST_GROUPS], struct port_round *round)
{
	struct port_finding *const finding = port_alloc(sizeof(*finding));

	finding->section = strcmp(groups[4], "warning") == 0 ? PORT_HAZARD : PORT_ERROR;
	finding->path = named_file(port, groups[1]);
	finding->line = (uint32_t)strtoul(groups[2], NULL, 10);
	finding->text = groups[5];
	const bool is_header = match(&patterns[NO_HEADER], finding->text, groups);

	if (is_header)
		finding->text = groups[1];
	port_append(is_header ? &round->headers : &round->diagnostics, finding);
}

static void take_line(const struct port *port, const regex_t *patterns, const char *line,
		      struct port_round *round)
{
	const char *groups[MOST_GROUPS];

	if (match(&patterns[UNDEFINED], line, groups))
		port_add_text(&round->undefined, groups[2]);
	else if (match(&patterns[TWICE], line, groups))
		port_add_text(&round->twice, groups[2]);
	else if (match(&patterns[DIAGNOSTIC], line, groups))
		take_diagnostic(port, patterns, groups, round);
}

void port_parse_log(const struct port *port, struct port_round *round)
{
	static regex_t patterns[PATTERNS];
	static size_t compiled;

	for (; compiled < PATTERNS; compiled++)
		if (regcomp(&patterns[compiled], pattern_texts[compiled], REG_EXTENDED))
			port_out_of_memory();
	for (char *rest = port_format("%s", round->log), *line; (line = strsep(&rest, "\n"));)
		take_line(port, patterns, line, round);
}
