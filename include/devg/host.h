/* SPDX-License-Identifier: MIT */
/*
 * What devgkit asks of the platform. Modules and front ends that use these calls instead of the C
 * library run unchanged on Linux and in firmware.
 */
#ifndef DEVG_HOST_H
#define DEVG_HOST_H

#include <devg/error.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct devg_lock devg_lock;
typedef struct devg_event devg_event;
typedef struct devg_library devg_library;

typedef enum devg_log_level {
	DEVG_LOG_ERROR,
	DEVG_LOG_WARNING,
	DEVG_LOG_INFO, /* what drivers print */
	DEVG_LOG_TRACE
} devg_log_level;

/* Zeroed memory, aligned for any type. On failure: NULL, and an error message is set. */
void *devg_host_alloc(size_t bytes);
void devg_host_free(void *memory); /* NULL is allowed, here and in every destroy call */

/* A lock that is not recursive. Creation fails as devg_host_alloc() does. */
devg_lock *devg_host_lock_create(void);
void devg_host_lock_destroy(devg_lock *lock);
void devg_host_lock(devg_lock *lock);
void devg_host_unlock(devg_lock *lock);

/* A flag that stays set until one wait takes it. Signalling is safe in an interrupt handler. */
devg_event *devg_host_event_create(void);
void devg_host_event_destroy(devg_event *event);
void devg_host_event_signal(devg_event *event);
bool devg_host_event_wait(devg_event *event, uint32_t timeout_us); /* false on timeout */

/* One pointer for each thread, at first NULL. The UDI adapter keeps its environment there. */
void **devg_host_thread_slot(void);

uint64_t devg_host_time_ns(void); /* monotonic */
void devg_host_sleep_ns(uint64_t duration_ns);

/* Writes cached data out to memory, where a display controller can see it. Takes no lock. */
void devg_host_cache_clean(const void *memory, size_t bytes);

/* An environment variable. NULL if unset or empty, in a privileged program, and in firmware. */
const char *devg_host_getenv(const char *name);

/* Shared objects. Firmware has none, and opening gives DEVG_ERR_UNSUPPORTED there. */
devg_status devg_host_library_open(const char *path, devg_library **library);
void *devg_host_library_symbol(devg_library *library, const char *name); /* NULL if absent */
void devg_host_library_close(devg_library *library);

/*
 * snprintf() without a C library, with the conversions of devg_error_set(). The text is always
 * terminated, and the result is the length stored.
 */
size_t devg_text_format(char *text, size_t capacity, const char *format, ...) DEVG_PRINTF(3, 4);
size_t devg_text_vformat(char *text, size_t capacity, const char *format, va_list arguments)
	DEVG_PRINTF(3, 0);

#ifdef __cplusplus
}
#endif

#endif
