/* SPDX-License-Identifier: MIT */
/* Memory, locks, events, time and threads on a POSIX system. */
#include "host/host.h"
#include "host/posix/thread.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define NS_PER_SECOND UINT64_C(1000000000)
/* Shorter sleeps spin, because the scheduler would stretch an I2C bit tenfold. */
#define SHORTEST_SLEEP_NS 20000

struct devg_lock {
	pthread_mutex_t mutex;
};

struct devg_event {
	pthread_mutex_t mutex;
	pthread_cond_t changed;
	bool set;
};

struct dvg_task {
	pthread_t thread;
	void (*run)(void *);
	void *argument;
};

static pthread_mutex_t registry_mutex = PTHREAD_MUTEX_INITIALIZER;

struct dvg_thread *dvg_host_thread(void)
{
	static _Thread_local struct dvg_thread thread;

	return &thread;
}

void *devg_host_alloc(size_t bytes)
{
	void *const memory = calloc(1, bytes ? bytes : 1);

	if (!memory)
		devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory for %zu bytes", bytes);
	return memory;
}

void devg_host_free(void *memory)
{
	free(memory);
}

devg_lock *devg_host_lock_create(void)
{
	devg_lock *const lock = devg_host_alloc(sizeof(*lock));

	if (lock)
		pthread_mutex_init(&lock->mutex, NULL);
	return lock;
}

void devg_host_lock_destroy(devg_lock *lock)
{
	if (lock)
		pthread_mutex_destroy(&lock->mutex);
	devg_host_free(lock);
}

void devg_host_lock(devg_lock *lock)
{
	pthread_mutex_lock(&lock->mutex);
}

void devg_host_unlock(devg_lock *lock)
{
	pthread_mutex_unlock(&lock->mutex);
}

void dvg_host_registry_lock(void)
{
	pthread_mutex_lock(&registry_mutex);
}

void dvg_host_registry_unlock(void)
{
	pthread_mutex_unlock(&registry_mutex);
}

uint64_t devg_host_time_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * NS_PER_SECOND + (uint64_t)now.tv_nsec;
}

static struct timespec to_timespec(uint64_t time_ns)
{
	return (struct timespec){ .tv_sec = (time_t)(time_ns / NS_PER_SECOND),
				  .tv_nsec = (long)(time_ns % NS_PER_SECOND) };
}

void devg_host_sleep_ns(uint64_t duration_ns)
{
	if (!duration_ns)
		return;
	const uint64_t end_ns = devg_host_time_ns() + duration_ns;
	const struct timespec end = to_timespec(end_ns);

	while (devg_host_time_ns() < end_ns)
		if (duration_ns >= SHORTEST_SLEEP_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
}

devg_event *devg_host_event_create(void)
{
	devg_event *const event = devg_host_alloc(sizeof(*event));
	pthread_condattr_t attributes;

	if (!event)
		return NULL;
	pthread_mutex_init(&event->mutex, NULL);
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&event->changed, &attributes);
	pthread_condattr_destroy(&attributes);
	return event;
}

void devg_host_event_destroy(devg_event *event)
{
	if (!event)
		return;
	pthread_cond_destroy(&event->changed);
	pthread_mutex_destroy(&event->mutex);
	devg_host_free(event);
}

void devg_host_event_signal(devg_event *event)
{
	pthread_mutex_lock(&event->mutex);
	event->set = true;
	pthread_cond_signal(&event->changed);
	pthread_mutex_unlock(&event->mutex);
}

bool devg_host_event_wait(devg_event *event, uint32_t timeout_us)
{
	const struct timespec end = to_timespec(devg_host_time_ns() + timeout_us * UINT64_C(1000));

	pthread_mutex_lock(&event->mutex);
	while (!event->set &&
	       pthread_cond_timedwait(&event->changed, &event->mutex, &end) != ETIMEDOUT)
		continue;
	const bool was_set = event->set;

	event->set = false;
	pthread_mutex_unlock(&event->mutex);
	return was_set;
}

void devg_host_cache_clean(const void *memory, size_t bytes)
{
	/* The kernel maps video memory coherently; only write-combining buffers need draining. */
	(void)memory;
	(void)bytes;
#ifndef __SANITIZE_THREAD__
	atomic_thread_fence(memory_order_seq_cst);
#endif
}

const char *devg_host_getenv(const char *name)
{
	const char *const value = secure_getenv(name);

	return value && *value ? value : NULL;
}

void dvg_host_log(devg_log_level level, const char *line)
{
	static const char *const names[] = { "error", "warning", "info", "trace" };

	fprintf(stderr, "devg: %s: %s\n", names[level], line);
}

static void *run_task(void *argument)
{
	const struct dvg_task *const task = argument;

	task->run(task->argument);
	return NULL;
}

devg_status dvg_host_task_start(void (*run)(void *), void *argument, struct dvg_task **task)
{
	struct dvg_task *const started = devg_host_alloc(sizeof(*started));

	if (!started)
		return DEVG_ERR_NO_MEMORY;
	started->run = run;
	started->argument = argument;
	const devg_status status = dvg_thread_start(&started->thread, run_task, started);

	if (status)
		devg_host_free(started);
	else
		*task = started;
	return status;
}

void dvg_host_task_join(struct dvg_task *task)
{
	pthread_join(task->thread, NULL);
	devg_host_free(task);
}
