/* SPDX-License-Identifier: MIT */
#include "tools/common/driver-log.h"

#include "base/util.h"
#include "tools/common/cli.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define KEPT_LINES 6
#define LINE_BYTES 200

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char lines[KEPT_LINES][LINE_BYTES];
static size_t count; /* of all that were ever kept */

void driver_log_keep(const char *line)
{
	bool is_new = *line;

	pthread_mutex_lock(&lock);
	for (size_t i = 0; i < KEPT_LINES; i++)
		is_new &= strncmp(lines[i], line, LINE_BYTES - 1) != 0;
	if (is_new)
		snprintf(lines[count++ % KEPT_LINES], LINE_BYTES, "%s", line);
	pthread_mutex_unlock(&lock);
}

void driver_log_replay(void)
{
	pthread_mutex_lock(&lock);
	if (count > 1)
		cli_warn("the driver's last messages were these; --trace shows more:");
	for (size_t i = count - DVG_MIN(count, KEPT_LINES); count > 1 && i < count; i++)
		cli_warn("  %s", lines[i % KEPT_LINES]);
	pthread_mutex_unlock(&lock);
}

static void explain_crash(int number)
{
	const char *const text =
		number == SIGFPE ?
			"devgctl: division by zero, perhaps by a register that reads 0; --trace shows the "
			"last one read\n" :
			"devgctl: crashed; if it is the module's doing, 'devgctl check' says where\n";

	(void)!write(STDERR_FILENO, text, strlen(text));
	signal(number, SIG_DFL);
	raise(number);
}

void driver_log_explain_crashes(void)
{
	static const int numbers[] = { SIGFPE, SIGSEGV, SIGBUS, SIGILL };
	struct sigaction earlier;

	for (size_t i = 0; i < DVG_COUNT(numbers); i++)
		if (sigaction(numbers[i], NULL, &earlier) == 0 && earlier.sa_handler == SIG_DFL)
			signal(numbers[i], explain_crash);
}
