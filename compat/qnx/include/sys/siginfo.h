/* SPDX-License-Identifier: MIT */
/* Events: a pulse, the end of InterruptWait(), or the end of a wait that has timed out. */
#ifndef _DEVG_QNX_SYS_SIGINFO_H
#define _DEVG_QNX_SYS_SIGINFO_H

#include <signal.h>
#include <stdint.h>
#include <sys/platform.h>

#define SIGEV_PULSE 0x50
#define SIGEV_INTR 0x51
#define SIGEV_UNBLOCK 0x52
#define SIGEV_PULSE_PRIO_INHERIT (-1)

/* A pulse has no use for a signal number or for the union that ends the C library's structure. */
#define sigev_coid sigev_signo
#ifdef __GLIBC__
#define sigev_code _sigev_un._pad[0]
#define sigev_priority _sigev_un._pad[1]
#else
#define sigev_code __sev_fields.__pad[0]
#define sigev_priority __sev_fields.__pad[1]
#endif

#define SIGEV_PULSE_INIT(event, coid, priority, code, value)                 \
	((event)->sigev_notify = SIGEV_PULSE, (event)->sigev_coid = (coid),  \
	 (event)->sigev_priority = (priority), (event)->sigev_code = (code), \
	 (event)->sigev_value.sival_ptr = (void *)(intptr_t)(value))
#define SIGEV_INTR_INIT(event) ((event)->sigev_notify = SIGEV_INTR)
#define SIGEV_UNBLOCK_INIT(event) ((event)->sigev_notify = SIGEV_UNBLOCK)
#define SIGEV_NONE_INIT(event) ((event)->sigev_notify = SIGEV_NONE)

#endif
