/* SPDX-License-Identifier: MIT */
/* The system log, which is the device's log here. */
#ifndef _DEVG_QNX_SYS_SLOG_H
#define _DEVG_QNX_SYS_SLOG_H

#include <stdarg.h>
#include <sys/platform.h>

__BEGIN_DECLS

#define _SLOG_SHUTDOWN 0
#define _SLOG_CRITICAL 1
#define _SLOG_ERROR 2
#define _SLOG_WARNING 3
#define _SLOG_NOTICE 4
#define _SLOG_INFO 5
#define _SLOG_DEBUG1 6
#define _SLOG_DEBUG2 7

#define _SLOG_SETCODE(major, minor) ((major) | (minor) << 20)

int slogf(int code, int severity, const char *format, ...);
int vslogf(int code, int severity, const char *format, va_list arguments);

__END_DECLS

#endif
