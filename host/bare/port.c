/* SPDX-License-Identifier: MIT */
/* Tasks, locks, events and time from the port's table, and what stands in for entries it lacks. */
#include "base/util.h"
#include "host/bare/bare.h"

#define MIN_ARENA_BYTES 4096
#define EVENT_POLL_NS 100000

_Static_assert(sizeof(struct dvg_thread) <= sizeof(struct devg_bare_task), "a task's state fits");

struct devg_bare_port dvg_bare_port;

static const struct devg_bare_port *const port = &dvg_bare_port;
static uintptr_t registry_entered;

static const char *find_fault(const struct devg_bare_port *given)
{
	const bool tasks = given->task, events = given->event_create, irqs = given->irq_attach;

	if (!given->arena || given->arena_bytes < MIN_ARENA_BYTES || !given->time_ns)
		return "an arena of at least 4096 bytes, and time_ns";
	if (tasks != !!given->lock_create || tasks != !!given->lock_destroy ||
	    tasks != !!given->lock || tasks != !!given->unlock)
		return "task and the four lock entries, or none";
	if (events != !!given->event_destroy || events != !!given->event_signal ||
	    events != !!given->event_wait)
		return "all four event entries, or none";
	if (irqs != !!given->irq_detach)
		return "both irq entries, or neither";
	if (!given->critical_enter != !given->critical_leave ||
	    ((tasks || irqs) && !given->critical_enter))
		return "both critical entries";
	return NULL;
}

static void *created(void *object, const char *kind)
{
	if (!object)
		devg_error_set(DEVG_ERR_NO_MEMORY, "the port cannot create another %s", kind);
	return object;
}

devg_status devg_bare_start(const struct devg_bare_port *table)
{
	struct devg_bare_port given;
	const devg_status status = dvg_sized_import(&given, sizeof(given), table, "devg_bare_port");

	if (status)
		return status;
	const char *const fault = find_fault(&given);

	if (fault)
		return devg_error_set(DEVG_ERR_INVALID, "the port needs %s", fault);
	if (dvg_bare_arena_is_in_use())
		return devg_error_set(DEVG_ERR_BUSY, "the earlier port is still in use");
	void *const lock = given.lock_create ? created(given.lock_create(), "lock") : NULL;

	if (given.lock_create && !lock)
		return DEVG_ERR_NO_MEMORY;
	devg_host_lock_destroy(dvg_bare_arena_stop());
	dvg_bare_port = given;
	dvg_bare_arena_start(lock);
	return DEVG_OK;
}

struct dvg_thread *dvg_host_thread(void)
{
	static struct dvg_thread only;
	struct devg_bare_task *const task = port->task ? port->task() : NULL;

	return task ? (struct dvg_thread *)task : &only;
}

/* A critical section, because a handler's register accesses look in the registry. */
void dvg_host_registry_lock(void)
{
	if (port->critical_enter)
		registry_entered = port->critical_enter();
}

void dvg_host_registry_unlock(void)
{
	if (port->critical_leave)
		port->critical_leave(registry_entered);
}

/* With one task a lock is never contended, and any address will do for it. */
devg_lock *devg_host_lock_create(void)
{
	return port->lock_create ? created(port->lock_create(), "lock") : (void *)&dvg_bare_port;
}

void devg_host_lock_destroy(devg_lock *lock)
{
	if (lock && port->lock_destroy)
		port->lock_destroy(lock);
}

void devg_host_lock(devg_lock *lock)
{
	if (port->lock)
		port->lock(lock);
}

void devg_host_unlock(devg_lock *lock)
{
	if (port->unlock)
		port->unlock(lock);
}

/* Of a port without events. */
struct devg_event {
	bool set;
};

devg_event *devg_host_event_create(void)
{
	return port->event_create ? created(port->event_create(), "event") :
				    devg_host_alloc(sizeof(devg_event));
}

void devg_host_event_destroy(devg_event *event)
{
	if (event)
		(port->event_destroy ? port->event_destroy : devg_host_free)(event);
}

/* Not an atomic exchange, which the smallest cores lack. */
static bool exchange(devg_event *event, bool set)
{
	dvg_host_registry_lock();
	const bool was_set = event->set;

	event->set = set;
	dvg_host_registry_unlock();
	return was_set;
}

void devg_host_event_signal(devg_event *event)
{
	if (port->event_signal)
		port->event_signal(event);
	else
		exchange(event, true);
}

bool devg_host_event_wait(devg_event *event, uint32_t timeout_us)
{
	if (port->event_wait)
		return port->event_wait(event, timeout_us);
	const uint64_t end_ns = port->time_ns() + timeout_us * UINT64_C(1000);

	while (!exchange(event, false)) {
		if (port->time_ns() >= end_ns)
			return false;
		devg_host_sleep_ns(EVENT_POLL_NS);
	}
	return true;
}

uint64_t devg_host_time_ns(void)
{
	return port->time_ns();
}

void devg_host_sleep_ns(uint64_t duration_ns)
{
	const uint64_t end_ns = port->time_ns() + duration_ns;

	if (port->sleep_ns && duration_ns)
		port->sleep_ns(duration_ns);
	/* A sleep that is counted in ticks can end early. */
	while (port->time_ns() < end_ns)
		continue;
}

void devg_host_cache_clean(const void *memory, size_t bytes)
{
	if (port->cache_clean)
		port->cache_clean(memory, bytes);
}

void dvg_host_log(devg_log_level level, const char *line)
{
	if (port->log)
		port->log(level, line);
}
