/* SPDX-License-Identifier: MIT */
/*
 * devgkit in firmware. The table below is all that it needs from an RTOS or from the bare machine;
 * docs/rtos.md is the guide. These calls exist only in the libraries of a freestanding build.
 */
#ifndef DEVG_BARE_H
#define DEVG_BARE_H

#include <devg/host.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the library keeps for a task, such as its error message. Start it as all zeros. */
struct devg_bare_task {
	uint64_t opaque[80];
};

/*
 * Only `size`, the arena and `time_ns` are required. The entries of one group come together or not
 * at all. Those marked ISR are called in interrupt handlers too, and may not block.
 */
struct devg_bare_port {
	uint32_t size;

	/* All of the library's memory, frames included, so the display must be able to read it. */
	void *arena;
	size_t arena_bytes;

	uint64_t (*time_ns)(void); /* monotonic */
	/* May end early, and the library then spins for the rest. I2C asks for 5 microseconds. */
	void (*sleep_ns)(uint64_t duration_ns);

	/* Tasks: without this group, only one task may call the library. */
	struct devg_bare_task *(*task)(void); /* ISR: the interrupted task's then, or NULL */
	void *(*lock_create)(void);	      /* a mutex, which need not be recursive; or NULL */
	void (*lock_destroy)(void *lock);
	void (*lock)(void *lock);
	void (*unlock)(void *lock);

	/* Events: without this group, a wait polls a flag between sleeps. */
	void *(*event_create)(void); /* a binary semaphore that starts empty; or NULL */
	void (*event_destroy)(void *event);
	void (*event_signal)(void *event);		      /* ISR */
	bool (*event_wait)(void *event, uint32_t timeout_us); /* false on timeout */

	/* A short section against every handler, task and core. Tasks and interrupts need it. */
	uintptr_t (*critical_enter)(void);	   /* ISR */
	void (*critical_leave)(uintptr_t entered); /* ISR */

	/*
	 * Interrupts, numbered as in each module's manual: without this group, modules poll.
	 * Attaching gives false if it cannot. After detaching, the handler has ended for good.
	 */
	bool (*irq_attach)(int irq, void (*handler)(void *area), void *area);
	void (*irq_detach)(int irq);

	/* Writes data out of the caches and write buffers. Not needed if the display sees those. */
	void (*cache_clean)(const void *memory, size_t bytes);

	/* Each is needed only where the CPU's addresses are not the bus's. */
	void *(*map_registers)(uint64_t address, size_t bytes); /* for good; NULL if it cannot */
	uint64_t (*bus_address)(const void *arena_memory);

	void (*log)(devg_log_level level, const char *line); /* ISR, if a device is being traced */
};

/*
 * Comes before any other call; the table is copied. Then devg_device_open() takes a platform's name
 * as `device`, and finds its module among `linked_modules`. On failure nothing has changed. A
 * second call, allowed once everything has been closed, replaces the port.
 */
devg_status devg_bare_start(const struct devg_bare_port *port);

struct devg_bare_usage {
	uint32_t size;
	uint32_t allocations; /* ever made */
	size_t used_bytes, peak_bytes;
};

/* For sizing the arena. */
devg_status devg_bare_get_usage(struct devg_bare_usage *usage);

#ifdef __cplusplus
}
#endif

#endif
