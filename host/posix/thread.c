/* SPDX-License-Identifier: MIT */
#include "host/posix/thread.h"

#include "base/util.h"

#include <signal.h>
#include <string.h>

devg_status dvg_thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
	/* A fault kills the process if it is blocked, and drivers reach registers by faulting. */
	static const int faults[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP };
	sigset_t blocked, earlier;

	sigfillset(&blocked);
	for (size_t i = 0; i < DVG_COUNT(faults); i++)
		sigdelset(&blocked, faults[i]);
	pthread_sigmask(SIG_SETMASK, &blocked, &earlier);
	const int error = pthread_create(thread, NULL, run, argument);

	pthread_sigmask(SIG_SETMASK, &earlier, NULL);
	if (error)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "cannot start a thread: %s",
				      strerror(error));
	return DEVG_OK;
}
