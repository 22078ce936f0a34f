/* SPDX-License-Identifier: MIT */
/* Interrupt handlers, which run with their own device as the current one. */
#include "devg/helpers/helpers.h"

struct dvg_irq {
	struct dvg_irq *next;
	struct dvg_context *context;
	int number;
	void (*handler)(void *);
	void *area;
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

devg_status disp_irq_attach(disp_adapter_t *adapter, int irq, void (*handler)(void *), void *area)
{
	struct dvg_context *const context = dvg_context_of(adapter);

	if (!context || !context->bus->ops->irq_attach || irq < 0)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "this device has no interrupt %d", irq);
	struct dvg_irq *const attached = devg_host_alloc(sizeof(*attached));

	if (!attached)
		return DEVG_ERR_NO_MEMORY;
	*attached = (struct dvg_irq){ NULL, context, irq, handler, area };
	const devg_status status =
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
	if (irq && context->bus->ops->irq_detach)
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
