/* SPDX-License-Identifier: MIT */
/* Runs make and nm in OUTDIR, and reads what they print. */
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

#define LARGEST_LOG_BYTES (16u << 20)
#define SILENCE_LIMIT_S 300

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

bool port_run_make(struct port *port, struct port_round *round)
{
	const char *const jobs = port_format("-j%ld", DVG_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1));
	/* Everything is compiled afresh, since the warnings are part of the report. */
	const char *const arguments[] = { "make", "-f", "Makefile", "-Bk", "-O", jobs, NULL };
	regex_t patterns[PATTERNS];

	*round = (struct port_round){ 0 };
	round->log = run(port, arguments, &round->succeeded);
	if (!round->log)
		return false;
	port->has_log =
		!file_write(port_format("%s/build.log", port->out), round->log, strlen(round->log));
	if (!port->has_log)
		cli_warn("%s", devg_error_message());
	for (size_t i = 0; i < PATTERNS; i++)
		if (regcomp(&patterns[i], pattern_texts[i], REG_EXTENDED))
			port_out_of_memory();
	for (char *rest = port_format("%s", round->log), *line; (line = strsep(&rest, "\n"));)
		take_line(port, patterns, line, round);
	for (size_t i = 0; i < PATTERNS; i++)
		regfree(&patterns[i]);
	return true;
}

bool port_list_imports(const struct port *port, struct port_list *names)
{
	const char *const arguments[] = { "nm", "-DPu", port_format("%s.so", port->udi_name),
					  NULL };
	bool succeeded;
	char *rest = run(port, arguments, &succeeded);

	for (char *line; succeeded && (line = strsep(&rest, "\n"));)
		if (strstr(line, " U"))
			port_append(names, port_format("%.*s", (int)strcspn(line, " @"), line));
	return succeeded;
}
