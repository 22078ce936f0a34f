/* SPDX-License-Identifier: MIT */
/* Runs the Makefile, and learns from the compiler and the linker what the driver still lacks. */
#include "tools/port/port.h"

#include "tools/common/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <regex.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_ROUNDS 32
#define LARGEST_LOG_BYTES (16u << 20)
#define SILENCE_LIMIT_S 300
#define SHOWN_LOG_LINES 10

/* What one run of make came to. */
struct round {
	bool succeeded;
	char *log;
	struct port_list diagnostics;	   /* of struct port_finding */
	struct port_list headers;	   /* not found: findings whose text is the name */
	struct port_list undefined, twice; /* names */
};

/* ---- Running programs ---- */

/* Gives an errno value. Messages are parsed, so they must be plain English ones. */
static int spawn(const char *folder, const char *const arguments[], int output, pid_t *child)
{
	posix_spawn_file_actions_t actions;

	setenv("LC_ALL", "C", 1);
	setenv("GCC_COLORS", "", 1);
	unsetenv("MAKEFLAGS");
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addchdir_np(&actions, folder);
	posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
	const int error = posix_spawnp(child, arguments[0], &actions, NULL,
				       (char *const *)arguments, environ);

	posix_spawn_file_actions_destroy(&actions);
	return error;
}

/* False if the program fell silent without ending. What passes the limit is dropped. */
static bool collect(int input, FILE *log)
{
	char block[4096];

	for (;;) {
		const int ready =
			poll(&(struct pollfd){ input, POLLIN, 0 }, 1, SILENCE_LIMIT_S * 1000);
		const ssize_t count = ready > 0 ? read(input, block, sizeof(block)) : -1;

		if (!ready || !count || (count < 0 && errno != EINTR))
			return ready;
		if (count > 0 && ftell(log) < (long)LARGEST_LOG_BYTES)
			fwrite(block, 1, (size_t)count, log);
	}
}

/* Runs a program in OUTDIR, and gives all that it printed; NULL if it could not be run. */
static char *run(const struct port *port, const char *const arguments[], bool *succeeded)
{
	char *printed = NULL;
	size_t bytes;
	int ends[2], status = -1;
	pid_t child;
	FILE *const log = open_memstream(&printed, &bytes);

	if (!log || pipe2(ends, O_CLOEXEC))
		exit((int)cli_fail("cannot run %s: %s", arguments[0], strerror(errno)));
	const int error = spawn(port->out, arguments, ends[1], &child);

	close(ends[1]);
	if (error) {
		cli_warn("cannot run %s: %s", arguments[0], strerror(error));
	} else if (!collect(ends[0], log)) {
		fprintf(log, "%s was stopped after %d silent seconds\n", arguments[0],
			SILENCE_LIMIT_S);
		kill(child, SIGTERM);
	}
	close(ends[0]);
	while (!error && waitpid(child, &status, 0) < 0 && errno == EINTR)
		continue;
	fclose(log);
	char *const text = error ? NULL : port_format("%s", printed);

	free(printed);
	*succeeded = status == 0;
	return text;
}

/* ---- Reading the log ---- */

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

static void take_line(const struct port *port, const regex_t *patterns, const char *line,
		      struct round *round)
{
	const char *groups[MOST_GROUPS];

	if (match(&patterns[UNDEFINED], line, groups)) {
		port_add_text(&round->undefined, groups[2]);
	} else if (match(&patterns[TWICE], line, groups)) {
		port_add_text(&round->twice, groups[2]);
	} else if (match(&patterns[DIAGNOSTIC], line, groups)) {
		struct port_finding *const finding = port_alloc(sizeof(*finding));
		const char *const real = port_real_path(
			*groups[1] == '/' ? groups[1] : port_format("%s/%s", port->out, groups[1]));

		*finding = (struct port_finding){ .section = strcmp(groups[4], "warning") == 0 ?
								     PORT_HAZARD :
								     PORT_ERROR,
						  .path = real ? real : groups[1],
						  .line = (uint32_t)strtoul(groups[2], NULL, 10),
						  .text = groups[5] };
		const bool is_header = match(&patterns[NO_HEADER], finding->text, groups);

		if (is_header)
			finding->text = groups[1];
		port_append(is_header ? &round->headers : &round->diagnostics, finding);
	}
}

static bool run_make(struct port *port, struct round *round)
{
	const char *const jobs = port_format("-j%ld", DVG_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1));
	/* Everything is compiled afresh, since the warnings are part of the report. */
	const char *const arguments[] = { "make", "-f", "Makefile", "-Bk", "-O", jobs, NULL };
	regex_t patterns[PATTERNS];

	*round = (struct round){ 0 };
	if (!port_write_output(port) || !(round->log = run(port, arguments, &round->succeeded)))
		return false;
	if (file_write(port_format("%s/build.log", port->out), round->log, strlen(round->log)))
		cli_warn("%s", devg_error_message());
	for (size_t i = 0; i < PATTERNS; i++)
		if (regcomp(&patterns[i], pattern_texts[i], REG_EXTENDED))
			exit((int)cli_fail("out of memory"));
	for (char *rest = port_format("%s", round->log), *line; (line = strsep(&rest, "\n"));)
		take_line(port, patterns, line, round);
	for (size_t i = 0; i < PATTERNS; i++)
		regfree(&patterns[i]);
	return true;
}

/* ---- Supplying what is missing ---- */

/* Packages have a header for each system on a chip, which drivers often include without need. */
static bool is_chip_header(const char *name)
{
	static const char *const families[] = { "arm/", "mips/", "ppc/", "sh/", "x86/" };

	for (size_t i = 0; i < DVG_COUNT(families); i++)
		if (strncmp(name, families[i], strlen(families[i])) == 0)
			return true;
	return false;
}

static bool supply_header(struct port *port, const struct port_finding *wanted)
{
	const char *const name = wanted->text;

	if (*name == '/' || strstr(name, "..") || !port_add_text(&port->sought_headers, name))
		return false;
	const struct port_file *file = port_find_header(port, name);

	/* This one is QNX's own, and back ends want only the types that it takes from the other. */
	if (!file && strcmp(name, "EGL/egl.h") == 0)
		file = port_find_header(port, "EGL/eglplatform.h");
	if (file && port_ends_with(file->path, name))
		port_add_text(&port->found_folders,
			      port_format("%.*s", (int)(strlen(file->path) - strlen(name) - 1),
					  file->path));
	else if ((!file && !is_chip_header(name) && !port->allow_missing) ||
		 !port_write_header(port, name, file ? file->path : NULL))
		return false;
	if (file)
		port_note(port, PORT_CHOICE, wanted->path, wanted->line, "%s is taken from %s",
			  name, port_shown_path(port, file->path));
	else
		port_note(port, PORT_CHOICE, wanted->path, wanted->line,
			  "%s is not provided; include/%s in the output folder stands in for it",
			  name, name);
	return true;
}

static bool is_called(struct port *port, const char *name)
{
	const struct port_list files = port_files_in_use(port);
	struct port_file *file;

	PORT_EACH (file, files)
		for (size_t i = 0; i < file->tokens.count; i++)
			if (port_token_is(&file->tokens, i, name) &&
			    port_token_is(&file->tokens, i + 1, "("))
				return true;
	return false;
}

static bool is_from_library(const struct port *port, const struct port_file *file)
{
	return file->wanted_for && !port_path_within(port->folder, file->path);
}

/* The driver is not to blame for a library that does not compile, so it is built without. */
static bool supply_definitions(struct port *port, const struct port_list *names)
{
	const size_t before = port->sources.count, findings_before = port->findings.count;
	bool stood_in = false;
	const char *name;

	PORT_EACH (name, *names) {
		struct port_file *const file =
			port_is_defined(port, name) ? NULL : port_find_definition(port, name);

		if (!file)
			continue;
		file->wanted_for = name;
		port_append(&port->sources, file);
		if (is_from_library(port, file))
			port_read_makefile(port,
					   port_format("%s/common.mk", port_folder_of(file->path)),
					   file);
	}
	if (port->sources.count > before) {
		port->folders_before_trial = port->found_folders.count;
		port->headers_before_trial = port->sought_headers.count;
		port->findings_before_trial = findings_before;
		return true;
	}
	PORT_EACH (name, *names)
		if ((port->allow_missing || port_has_text(&port->unfit_names, name)) &&
		    is_called(port, name))
			stood_in |= port_add_text(&port->missing, name);
	return stood_in;
}

/* Takes back library files that were tried and do not compile, and their headers. */
static bool drop_unfit_sources(struct port *port, const struct round *round)
{
	struct port_list kept = { 0 }, unfit = { 0 };
	struct port_file *file;

	PORT_EACH (file, port->sources) {
		file->is_unfit =
			is_from_library(port, file) &&
			strstr(round->log, port_format("%s.o] Error", port_name_of(file->path)));
		port_append(file->is_unfit ? &unfit : &kept, file);
	}
	if (!unfit.count)
		return false;
	port->sources = kept;
	port->found_folders.count = port->folders_before_trial;
	port->sought_headers.count = port->headers_before_trial;
	port->findings.count = port->findings_before_trial;
	PORT_EACH (file, unfit) {
		port_add_text(&port->unfit_names, file->wanted_for);
		port_note(port, PORT_CHOICE, file->path, 0,
			  "left out: it defines %s, but does not compile here; --source shows why",
			  file->wanted_for);
	}
	port->findings_before_trial = port->findings.count;
	return true;
}

static bool improve(struct port *port, const struct round *round)
{
	const struct port_finding *header;
	bool supplied = false;

	PORT_EACH (header, round->headers)
		supplied |= supply_header(port, header);
	return supplied || drop_unfit_sources(port, round) ||
	       supply_definitions(port, &round->undefined);
}

/* ---- What the last round leaves to say ---- */

static void note_uses(struct port *port, enum port_section section, const char *name,
		      const char *problem)
{
	const struct port_list files = port_files_in_use(port);
	const size_t before = port->findings.count;
	const struct port_token *token;
	struct port_file *file;

	PORT_EACH (file, files)
		PORT_EACH (token, file->tokens)
			if (token->kind == PORT_NAME && strcmp(token->text, name) == 0)
				port_note(port, section, file->path, token->line, "%s %s", name,
					  problem);
	if (port->findings.count == before)
		port_note(port, section, NULL, 0, "%s %s", name, problem);
}

static void note_log_end(struct port *port, const char *log)
{
	char *rest = port_format("%s", log);
	struct port_list lines = { 0 };

	for (char *line; (line = strsep(&rest, "\n"));)
		if (*line && !strstr(line, " -fPIC ") && !strstr(line, "-Wl,") && *line != '\t' &&
		    !port_ends_with(line, "\\"))
			port_append(&lines, line);
	for (size_t i = lines.count - DVG_MIN(lines.count, SHOWN_LOG_LINES); i < lines.count; i++)
		port_note(port, PORT_ERROR, NULL, 0, "%s", (const char *)lines.items[i])->rank = i;
}

/* Tells whether there was an error. Warnings about other people's files are only counted. */
static bool note_diagnostics(struct port *port, const struct round *round)
{
	const struct port_finding *finding;
	size_t elsewhere = 0;
	bool has_error = false;

	PORT_EACH (finding, round->diagnostics) {
		has_error |= finding->section == PORT_ERROR;
		if (finding->section == PORT_ERROR || port_path_within(port->root, finding->path))
			port_append(&port->findings, finding);
		else
			elsewhere++;
	}
	if (elsewhere)
		port_note(port, PORT_HAZARD, NULL, 0,
			  "build.log has %zu warning%s about files in other folders", elsewhere,
			  elsewhere == 1 ? "" : "s");
	return has_error;
}

static void note_outcome(struct port *port, const struct round *round)
{
	const struct port_finding *finding;
	struct port_file *file;
	const char *name;
	const bool has_error = note_diagnostics(port, round) || round->headers.count ||
			       round->undefined.count || round->twice.count;

	PORT_EACH (file, port->sources)
		if (file->wanted_for)
			port_note(port, PORT_CHOICE, file->path, 0, "built too, for %s",
				  file->wanted_for);
	PORT_EACH (finding, round->headers)
		port_note(port, PORT_ERROR, finding->path, finding->line,
			  "the header %s is not provided; name its folder with -I, "
			  "or do without it with --allow-missing",
			  finding->text);
	PORT_EACH (name, round->undefined)
		note_uses(port, PORT_ERROR, name,
			  is_called(port, name) ? "is not provided; add its file with --source, or "
						  "let calls to it fail with --allow-missing" :
						  "is not provided; add its file with --source");
	PORT_EACH (name, port->missing)
		note_uses(port, PORT_HAZARD, name,
			  "is not provided: a call is logged and gives -1");
	PORT_EACH (name, round->twice)
		PORT_EACH (file, port->sources)
			if (port_defines(file, name))
				port_note(
					port, PORT_ERROR, file->path, 0,
					"%s is defined in another file too; leave one out with --exclude",
					name);
	if (!round->succeeded && (!has_error || round->twice.count))
		note_log_end(port, round->log);
}

static void survey_udi_module(struct port *port)
{
	const char *const arguments[] = { "nm", "-DPu", port_format("%s.so", port->udi_name),
					  NULL };
	struct port_list names = { 0 };
	bool succeeded;
	char *rest = run(port, arguments, &succeeded);

	for (char *line; succeeded && (line = strsep(&rest, "\n"));)
		if (strstr(line, " U"))
			port_append(&names, port_format("%.*s", (int)strcspn(line, " @"), line));
	if (succeeded)
		port_survey_imports(port, &names);
	else
		cli_warn("nm failed, so the needs of the UDI module are not listed");
}

bool port_build(struct port *port)
{
	struct round round;
	int rounds = 0;

	do {
		if (!port_check_includes(port) || !run_make(port, &round))
			return false;
	} while (!round.succeeded && ++rounds < MOST_ROUNDS && improve(port, &round));
	note_outcome(port, &round);
	if (round.succeeded)
		survey_udi_module(port);
	return round.succeeded;
}
