/* SPDX-License-Identifier: MIT */
/* Runs make and nm in OUTDIR. */
#include "tools/port/port.h"

#include "tools/common/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define LARGEST_LOG_BYTES (16u << 20)
#define SILENCE_LIMIT_S 300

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

bool port_run_make(struct port *port, struct port_round *round)
{
	const char *const jobs = port_format("-j%ld", DVG_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1));
	/* Everything is compiled afresh, since the warnings are part of the report. */
	const char *const arguments[] = { "make", "-f", "Makefile", "-Bk", "-O", jobs, NULL };

	*round = (struct port_round){ 0 };
	round->log = run(port, arguments, &round->succeeded);
	if (!round->log)
		return false;
	port->has_log =
		!file_write(port_format("%s/build.log", port->out), round->log, strlen(round->log));
	if (!port->has_log)
		cli_warn("%s", devg_error_message());
	port_parse_log(port, round);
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
