/* SPDX-License-Identifier: MIT */
#ifndef HOST_POSIX_THREAD_H
#define HOST_POSIX_THREAD_H

#include "host/host.h"

#include <pthread.h>

/* Starts a thread to which none of the application's signals is delivered. */
devg_status dvg_thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
