/* SPDX-License-Identifier: MIT */
/* Interrupt handlers, which run with their own device as the current one. */
#include "devg/helpers/helpers.h"

#define TIMER_PERIOD_US 16667

struct dvg_irq {
	struct dvg_irq *next;
	struct dvg_context *context;
	int number;
	void (*handler)(void *);
	void *area;
	struct dvg_task *timer; /* these two for DISP_IRQ_TIMER() only */
	devg_event *stop;
};

static void dispatch(void *argument)
{
	const struct dvg_irq *const irq = argument;
	struct dvg_thread *const thread = dvg_host_thread();
	struct dvg_context *const interrupted = thread->context;

	thread->context = irq->context;
	irq->handler(irq->area);
	thread->context = interrupted;
}

static bool is_timer(int number)
{
	return __STDC_HOSTED__ && number <= DISP_IRQ_TIMER(0);
}

static void run_timer(void *argument)
{
	const struct dvg_irq *const irq = argument;

	while (!devg_host_event_wait(irq->stop, TIMER_PERIOD_US))
		dispatch(argument);
}

static devg_status start_timer(struct dvg_irq *irq)
{
	irq->stop = devg_host_event_create();
	const devg_status status =
		irq->stop ? dvg_host_task_start(run_timer, irq, &irq->timer) : DEVG_ERR_NO_MEMORY;

	if (status)
		devg_host_event_destroy(irq->stop);
	return status;
}

static void stop_timer(struct dvg_irq *irq)
{
	devg_host_event_signal(irq->stop);
	dvg_host_task_join(irq->timer);
	devg_host_event_destroy(irq->stop);
}

devg_status disp_irq_attach(disp_adapter_t *adapter, int irq, void (*handler)(void *), void *area)
{
	struct dvg_context *const context = dvg_context_of(adapter);

	if (!context || (!is_timer(irq) && (!context->bus->ops->irq_attach || irq < 0)))
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "this device has no interrupt %d", irq);
	struct dvg_irq *const attached = devg_host_alloc(sizeof(*attached));

	if (!attached)
		return DEVG_ERR_NO_MEMORY;
	attached->context = context;
	attached->number = irq;
	attached->handler = handler;
	attached->area = area;
	const devg_status status =
		is_timer(irq) ?
			start_timer(attached) :
			context->bus->ops->irq_attach(context->bus, irq, dispatch, attached);

	if (status) {
		devg_host_free(attached);
		return status;
	}
	dvg_host_registry_lock();
	attached->next = context->irqs;
	context->irqs = attached;
	dvg_host_registry_unlock();
	return DEVG_OK;
}

static void detach(struct dvg_context *context, int number)
{
	dvg_host_registry_lock();
	struct dvg_irq **link = &context->irqs;

	while (*link && (*link)->number != number)
		link = &(*link)->next;
	struct dvg_irq *const irq = *link;

	if (irq)
		*link = irq->next;
	dvg_host_registry_unlock();
	if (irq && is_timer(number))
		stop_timer(irq);
	else if (irq && context->bus->ops->irq_detach)
		context->bus->ops->irq_detach(context->bus, number);
	devg_host_free(irq);
}

void disp_irq_detach(disp_adapter_t *adapter, int irq)
{
	struct dvg_context *const context = dvg_context_of(adapter);

	if (context)
		detach(context, irq);
}

uint32_t dvg_irqs_count(const struct dvg_context *context)
{
	uint32_t count = 0;

	for (const struct dvg_irq *irq = context->irqs; irq; irq = irq->next)
		count++;
	return count;
}

void dvg_irqs_release(struct dvg_context *context)
{
	while (context->irqs)
		detach(context, context->irqs->number);
}
