/* SPDX-License-Identifier: MIT */
#include "host/posix/interrupts.h"

#include "base/util.h"
#include "host/posix/thread.h"

#define MAX_HANDLERS 16

struct handler {
	void (*run)(void *); /* NULL in a free slot */
	void *area;
	int irq;
};

struct dvg_interrupts {
	struct dvg_interrupt_source source;
	pthread_t thread;
	devg_event *stop;
	pthread_mutex_t mutex; /* recursive, as it is held while handlers run */
	struct handler handlers[MAX_HANDLERS];
};

static void dispatch(struct dvg_interrupts *interrupts)
{
	const struct dvg_interrupt_source *const source = &interrupts->source;

	source->tick(source->bus);
	pthread_mutex_lock(&interrupts->mutex);
	for (size_t i = 0; i < MAX_HANDLERS; i++) {
		const struct handler *const handler = &interrupts->handlers[i];

		if (handler->run && source->is_raised(source->bus, handler->irq))
			handler->run(handler->area);
	}
	pthread_mutex_unlock(&interrupts->mutex);
}

static void *watch(void *argument)
{
	struct dvg_interrupts *const interrupts = argument;
	const uint64_t period_ns = interrupts->source.period_ns;

	for (;;) {
		/* Periods that were missed are dropped, as a level on a wire would drop them. */
		const uint64_t wait_ns = period_ns - devg_host_time_ns() % period_ns;

		if (devg_host_event_wait(interrupts->stop, (uint32_t)DVG_DIV_UP(wait_ns, 1000)))
			return NULL;
		dispatch(interrupts);
	}
}

static void destroy(struct dvg_interrupts *interrupts)
{
	pthread_mutex_destroy(&interrupts->mutex);
	devg_host_event_destroy(interrupts->stop);
	devg_host_free(interrupts);
}

devg_status dvg_interrupts_start(const struct dvg_interrupt_source *source,
				 struct dvg_interrupts **interrupts)
{
	struct dvg_interrupts *const started = devg_host_alloc(sizeof(*started));
	pthread_mutexattr_t attributes;

	if (!started)
		return DEVG_ERR_NO_MEMORY;
	started->source = *source;
	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
	pthread_mutex_init(&started->mutex, &attributes);
	pthread_mutexattr_destroy(&attributes);
	started->stop = devg_host_event_create();
	const devg_status status = started->stop ?
					   dvg_thread_start(&started->thread, watch, started) :
					   DEVG_ERR_NO_MEMORY;

	if (status)
		destroy(started);
	else
		*interrupts = started;
	return status;
}

void dvg_interrupts_stop(struct dvg_interrupts *interrupts)
{
	if (!interrupts)
		return;
	devg_host_event_signal(interrupts->stop);
	pthread_join(interrupts->thread, NULL);
	destroy(interrupts);
}

static devg_status add_handler(struct dvg_interrupts *interrupts, struct handler handler)
{
	struct handler *slot = NULL;

	for (size_t i = 0; i < MAX_HANDLERS; i++) {
		if (!interrupts->handlers[i].run)
			slot = &interrupts->handlers[i];
		else if (interrupts->handlers[i].irq == handler.irq)
			return devg_error_set(DEVG_ERR_BUSY, "interrupt %d has a handler already",
					      handler.irq);
	}
	if (!slot)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "a device takes at most %d interrupts",
				      MAX_HANDLERS);
	*slot = handler;
	return DEVG_OK;
}

devg_status dvg_interrupts_attach(struct dvg_interrupts *interrupts, int irq,
				  void (*handler)(void *), void *area)
{
	pthread_mutex_lock(&interrupts->mutex);
	const devg_status status = add_handler(interrupts, (struct handler){ handler, area, irq });

	pthread_mutex_unlock(&interrupts->mutex);
	return status;
}

void dvg_interrupts_detach(struct dvg_interrupts *interrupts, int irq)
{
	pthread_mutex_lock(&interrupts->mutex);
	for (size_t i = 0; i < MAX_HANDLERS; i++)
		if (interrupts->handlers[i].irq == irq)
			interrupts->handlers[i].run = NULL;
	pthread_mutex_unlock(&interrupts->mutex);
}
