/* SPDX-License-Identifier: MIT */
/*
 * The parsers of `devgctl port`. Each input is read as C, as a QNX makefile and as a build log.
 * The parts of the command that write files and run programs are not linked.
 */
#include "tools/port/port.h"

#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_"
#define DIGITS "0123456789"
#define ROOT "/bsp/devg/lcd"

/* In place of the file system: every path is there, so any text can reach the Makefile. */
const char *port_real_path(const char *path)
{
	return path;
}

bool port_exists(const char *folder, const char *name)
{
	(void)folder;
	return strcmp(name, "common.mk") == 0;
}

static bool is_identifier(const char *text)
{
	return strspn(text, LETTERS) && !text[strspn(text, LETTERS DIGITS)];
}

static struct port_list lines_of(const char *text)
{
	struct port_list lines = { 0 };

	for (char *rest = port_format("%s", text), *line; (line = strsep(&rest, "\n"));)
		port_append(&lines, line);
	return lines;
}

/* ---- C ---- */

static void require_names_in_place(const struct port_file *file, const char *at, const char *end)
{
	const struct port_token *token;
	uint32_t line = 1;

	PORT_EACH (token, file->tokens) {
		for (; line < token->line; line++, at++) {
			at = memchr(at, '\n', (size_t)(end - at));
			REQUIRE(at);
		}
		REQUIRE(token->line == line);
		if (token->kind != PORT_NAME)
			continue;
		const char *const name =
			memmem(at, (size_t)(end - at), token->text, strlen(token->text));

		REQUIRE(is_identifier(token->text) && name);
		REQUIRE(!memchr(at, '\n', (size_t)(name - at)));
		at = name + strlen(token->text);
	}
}

static bool read_as_c(const char *text, size_t bytes)
{
	static const char inert[] = "static int a; /* b; */\n#if 0\nint c() {\n#endif\n";
	char *const longer = port_alloc(strlen(inert) + bytes + 1);
	struct port_file file = { 0 }, second = { 0 };
	const char *name;

	port_scan_text(&file, text, bytes);
	require_names_in_place(&file, text, text + bytes);

	/* Code that gives other files nothing changes nothing. */
	memcpy(stpcpy(longer, inert), text, bytes);
	port_scan_text(&second, longer, strlen(inert) + bytes);
	REQUIRE(second.definitions.count == file.definitions.count);
	PORT_EACH (name, file.definitions)
		REQUIRE(is_identifier(name) && port_defines(&second, name));
	return file.definitions.count;
}

/* ---- Makefiles ---- */

/* What make hands to the shell for a variable's value, which must hold no comment or reference. */
static const char *through_make(const char *value)
{
	char *const result = port_alloc(strlen(value) + 1), *end = result;

	for (const char *at = value; *at; at++) {
		REQUIRE(*at != '#');
		if (*at == '$') {
			at++;
			REQUIRE(*at == '$');
		} else if (*at == '\\' && at[1] == '#') {
			REQUIRE(at == value || at[-1] != '\\');
			at++;
		}
		*end++ = *at;
	}
	REQUIRE(!port_ends_with(value, "\\"));
	return result;
}

/* The one word that the shell makes of it. Only an escaped quote may lie outside quotes. */
static const char *through_shell(const char *text)
{
	char *const word = port_alloc(strlen(text) + 1), *end = word;
	bool is_quoted = false;

	for (const char *at = text; *at; at++) {
		if (*at == '\'') {
			is_quoted = !is_quoted;
			continue;
		}
		REQUIRE(is_quoted || strncmp(at, "\\'", 2) == 0);
		at += !is_quoted;
		*end++ = *at;
	}
	REQUIRE(!is_quoted);
	return word;
}

static void require_plain(const char *line)
{
	static const char *const own_syntax[][2] = { { "$(SRCDIR)", "" },
						     { "$(DEVG_LIB)", "" },
						     { "-iquote ", "" } };
	const char *value = line + strspn(line, LETTERS);

	value += strspn(value, " +");
	REQUIRE(!*line || *value++ == '=');
	value = port_expand(value + (*value == ' '), own_syntax, DVG_COUNT(own_syntax));
	REQUIRE(!value[strspn(value, LETTERS DIGITS "/._+-")]);
}

static void require_inert_variables(struct port *port, const struct port_file *library)
{
	const struct port_list *const lists[] = { &port->own_defines, &port->defines,
						  &library->defines };
	const struct port_list lines = lines_of(port_make_variables(port));
	struct port_list wanted = { 0 };
	const char *text;
	size_t seen = 0;

	for (size_t i = 0; i < DVG_COUNT(lists); i++)
		PORT_EACH (text, *lists[i])
			port_append(&wanted, port_format("-D%s", text));
	PORT_EACH (text, lines) {
		const char *const sign = strstr(text, " += ");

		if (!sign || strncmp(text, "DEFINES", strlen("DEFINES")) != 0) {
			require_plain(text);
			continue;
		}
		REQUIRE(seen < wanted.count);
		REQUIRE(strcmp(through_shell(through_make(sign + strlen(" += "))),
			       wanted.items[seen++]) == 0);
	}
	REQUIRE(seen == wanted.count);
}

static bool read_as_makefile(struct port *port, const char *text)
{
	const struct port_list lines = lines_of(text);
	struct port_file library = { .path = "/bsp/devg/lib/a.c" };
	const struct port_file named = { .path = port_format(ROOT "/%s.c", text) };
	const char *const define = port_format("A=%.*s", (int)strcspn(text, "\n"), text);
	const struct port_finding *finding;

	port_parse_makefile(port, ROOT "/common.mk", port_format("%s", text), NULL);
	port_parse_makefile(port, "/bsp/devg/lib/common.mk", port_format("%s", text), &library);
	REQUIRE(library.defines.count == port->own_defines.count);
	PORT_EACH (finding, port->findings) {
		REQUIRE(finding->line && finding->line <= lines.count);
		const char *const line = lines.items[finding->line - 1];

		REQUIRE(strstr(line, "CCFLAGS") || strstr(line, "EX") || strchr(line, '\\'));
	}
	/* The same text as the name of a file, and as the value of -D. */
	port_append(&port->sources, &library);
	port_append(&port->sources, &named);
	if (port_is_define(define))
		port_append(&port->defines, define);
	require_inert_variables(port, &library);
	return port->findings.count;
}

/* ---- The log and the report ---- */

static bool read_as_log(struct port *port, char *text)
{
	struct port_round round = { .log = text };
	const struct port_finding *finding;
	const char *name;

	port_parse_log(port, &round);
	/* These names are written into missing.c. */
	PORT_EACH (name, round.undefined)
		REQUIRE(is_identifier(name) && strstr(text, name));
	PORT_EACH (name, round.twice)
		REQUIRE(is_identifier(name) && strstr(text, name));
	PORT_EACH (finding, round.headers)
		REQUIRE(*finding->text && !strchr(finding->text, '\n') &&
			strstr(text, finding->text));
	PORT_EACH (finding, round.diagnostics) {
		REQUIRE(strstr(text,
			       port_format("%s: %s",
					   finding->section == PORT_ERROR ? "rror" : "warning",
					   finding->text)));
		port_append(&port->findings, finding);
	}
	return round.undefined.count || round.twice.count || round.headers.count ||
	       round.diagnostics.count;
}

static void print_reports(struct port *port)
{
	const char *line;
	size_t objects = 0;

	fuzz_capture_begin();
	port_print_report(port, false);
	free(fuzz_capture_end());

	fuzz_capture_begin();
	port_print_report(port, true);
	char *const printed = fuzz_capture_end();
	const struct port_list lines = lines_of(printed);

	free(printed);
	PORT_EACH (line, lines) {
		if (*line == '{')
			fuzz_require_json(port_format("%s\n", line));
		objects += *line == '{';
	}
	REQUIRE(objects <= port->findings.count && !objects == !port->findings.count);
}

static bool run(const uint8_t *data, size_t bytes)
{
	struct port port = {
		.root = ROOT, .folder = ROOT, .out = "/out", .kit = { "/kit", "/kit/qnx", "/lib" }
	};
	char *const text = fuzz_copy_text(data, bytes);
	bool taken = read_as_c((const char *)data, bytes);

	taken |= read_as_makefile(&port, text);
	taken |= read_as_log(&port, text);
	print_reports(&port);
	port_free_all();
	free(text);
	return taken;
}

static void make_seeds(fuzz_seed_fn *add)
{
	static const char *const texts[] = {
		"#include <a.h>\r\n#if 0\nit's\n#else\nint f(int (*g)(void)) // \\\n\n{\n}\n#endif\n",
		"extern \"C\" {\nstatic char *s = \"\\\"\"; /* } */ struct t u[2], v = '\\'';\n",
		"\357\273\277CCFLAGS += -D A=1 -DB=\\\"b\\\" \\\r\n \"-DC='c;'\" -I$(PROJECT_ROOT)/d # e\n",
		"ifdef A\nCCFLAGS_arm = -DB=`c`$(d)\nendif\nEXCLUDE_OBJS = a.o\n",
		"EXTRA_INCVPATH = ${PRODUCT_ROOT}/$(CPU) \\\n\nEXTRA_SRCVPATH := $(SECTION_ROOT)/a:b\n",
		"a.c:1:2: warning: b\n/c.h:3: Error: d\n",
		"a.c:1:2: fatal error: b.h: No such file or directory\nc:1: error: 'd' file not found",
		"a.c:(.text+0x1): undefined reference to `b'\nld: error: duplicate symbol: c\n",
		NULL,
	};

	fuzz_add_texts(add, texts);
}

const struct fuzz_target fuzz_port = { "port", run, make_seeds };
