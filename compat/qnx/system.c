/* SPDX-License-Identifier: MIT */
/* Messages, time, threads and strings. */
#include "compat/qnx/qnx.h"

#include <strings.h>
#include <sys/slog.h>

#define LINE_BYTES 512

int vslogf(int code, int severity, const char *format, va_list arguments) DEVG_PRINTF(3, 0);
int slogf(int code, int severity, const char *format, ...) DEVG_PRINTF(3, 4);

int vslogf(int code, int severity, const char *format, va_list arguments)
{
	const int error = errno;
	char line[LINE_BYTES];
	const int length = vsnprintf(line, sizeof(line), format, arguments);
	/* Drivers pass 0 for want of a better idea, and hardly ever mean a shutdown. */
	const bool is_warning = severity > _SLOG_SHUTDOWN && severity <= _SLOG_WARNING;

	(void)code;
	if (length >= 0)
		disp_log(NULL, is_warning ? DEVG_LOG_WARNING : DEVG_LOG_INFO, "%s", line);
	errno = error;
	return length;
}

int slogf(int code, int severity, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const int length = vslogf(code, severity, format, arguments);

	va_end(arguments);
	return length;
}

/* These four reach standard output without naming it, so <devg-qnx.h> cannot redirect them. */
int __wrap_vprintf(const char *format, va_list arguments)
{
	return vfprintf(stderr, format, arguments);
}

int __wrap_printf(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const int length = __wrap_vprintf(format, arguments);

	va_end(arguments);
	return length;
}

int __wrap_puts(const char *text)
{
	return fprintf(stderr, "%s\n", text);
}

int __wrap_putchar(int character)
{
	return fputc(character, stderr);
}

long devg_qnx_missing(const char *name)
{
	disp_log(NULL, DEVG_LOG_WARNING, "the module called %s, which is not provided", name);
	return dvg_qnx_fail(ENOSYS);
}

unsigned delay(unsigned msecs)
{
	disp_delay(msecs);
	return 0;
}

int nanospin_ns(unsigned long nsecs)
{
	const uint64_t end_ns = devg_host_time_ns() + nsecs;

	while (devg_host_time_ns() < end_ns)
		continue;
	return EOK;
}

int nanospin(const struct timespec *duration)
{
	return nanospin_ns((unsigned long)timespec2nsec(duration));
}

/* Spinning goes by the clock. */
int nanospin_calibrate(int disable_interrupts)
{
	(void)disable_interrupts;
	return EOK;
}

uint64_t timespec2nsec(const struct timespec *time)
{
	return (uint64_t)time->tv_sec * DVG_NS_PER_SECOND + (uint64_t)time->tv_nsec;
}

void nsec2timespec(struct timespec *time, uint64_t nsecs)
{
	time->tv_sec = (time_t)(nsecs / DVG_NS_PER_SECOND);
	time->tv_nsec = (long)(nsecs % DVG_NS_PER_SECOND);
}

uint64_t ClockCycles(void)
{
	return devg_host_time_ns();
}

/* Registers are reached through the device, which takes no privilege of the thread's. */
int ThreadCtl(int command, void *data)
{
	(void)data;
	if (command == _NTO_TCTL_IO)
		return 0;
	disp_log(NULL, DEVG_LOG_WARNING, "ThreadCtl command %d is not provided", command);
	return dvg_qnx_fail(EINVAL);
}

/* Drivers ask for real-time priorities, which an ordinary user cannot have. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
			  void *argument)
{
	pthread_attr_t ordinary;
	pthread_t unwanted;
	int state = PTHREAD_CREATE_JOINABLE;

	if (attributes)
		pthread_attr_getdetachstate(attributes, &state);
	pthread_attr_init(&ordinary);
	pthread_attr_setdetachstate(&ordinary, thread ? state : PTHREAD_CREATE_DETACHED);
	const int error = pthread_create(thread ? thread : &unwanted, &ordinary, run, argument);

	pthread_attr_destroy(&ordinary);
	return error;
}

int stricmp(const char *a, const char *b)
{
	return strcasecmp(a, b);
}

int strnicmp(const char *a, const char *b, size_t length)
{
	return strncasecmp(a, b, length);
}
