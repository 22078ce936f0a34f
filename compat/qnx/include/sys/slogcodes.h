/* SPDX-License-Identifier: MIT */
/* Who is logging. The log ignores it. */
#ifndef _DEVG_QNX_SYS_SLOGCODES_H
#define _DEVG_QNX_SYS_SLOGCODES_H

#include <sys/slog.h>

#define _SLOGC_GRAPHICS 8
#define _SLOGC_TEST 10000
#define _SLOGC_SIM_MMC 0x70800013

#endif
