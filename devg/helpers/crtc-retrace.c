/* SPDX-License-Identifier: MIT */
/* Waiting for a retrace on a chip that latches it as an interrupt. */
#include <graphics/crtc.h>
#include <graphics/ext.h>

#define TIMEOUT_US 250000 /* several frames at any rate in use */
#define POLL_NS 250000

struct disp_retrace {
	disp_adapter_t *adapter;
	const disp_retrace_ops_t *ops;
	devg_event *event;
	int irq; /* -1 when polling */
	unsigned counter;
	unsigned waiters; /* under the device lock */
};

static unsigned read_counter(const disp_retrace_t *retrace)
{
	return __atomic_load_n(&retrace->counter, __ATOMIC_RELAXED);
}

/* Runs in the handler or else under the device lock, so the counter has one writer at a time. */
static void serve(void *area)
{
	disp_retrace_t *const retrace = area;

	if (!retrace->ops->acknowledge(retrace->adapter))
		return;
	__atomic_store_n(&retrace->counter, read_counter(retrace) + 1, __ATOMIC_RELAXED);
	devg_host_event_signal(retrace->event);
}

disp_retrace_t *disp_retrace_create(disp_adapter_t *adapter, int irq, const disp_retrace_ops_t *ops)
{
	disp_retrace_t *const retrace = devg_host_alloc(sizeof(*retrace));

	if (!retrace)
		return NULL;
	*retrace = (disp_retrace_t){ adapter, ops, devg_host_event_create(), -1, 0, 0 };
	if (!retrace->event) {
		devg_host_free(retrace);
		return NULL;
	}
	ops->enable(adapter, false);
	if (irq >= 0 && disp_irq_attach(adapter, irq, serve, retrace) == DEVG_OK)
		retrace->irq = irq;
	adapter->vsync_counter = &retrace->counter;
	return retrace;
}

void disp_retrace_destroy(disp_retrace_t *retrace)
{
	if (!retrace)
		return;
	if (retrace->irq >= 0)
		disp_irq_detach(retrace->adapter, retrace->irq);
	retrace->adapter->vsync_counter = NULL;
	devg_host_event_destroy(retrace->event);
	devg_host_free(retrace);
}

static void sleep_unlocked(disp_retrace_t *retrace)
{
	disp_adapter_t *const adapter = retrace->adapter;

	adapter->callback(adapter->callback_handle, DISP_CALLBACK_UNLOCK, NULL);
	if (retrace->irq >= 0)
		devg_host_event_wait(retrace->event, TIMEOUT_US);
	else
		devg_host_sleep_ns(POLL_NS);
	adapter->callback(adapter->callback_handle, DISP_CALLBACK_LOCK, NULL);
	if (retrace->irq < 0)
		serve(retrace);
}

int disp_retrace_wait(disp_retrace_t *retrace)
{
	const uint64_t deadline_ns = devg_host_time_ns() + TIMEOUT_US * UINT64_C(1000);

	/* A retrace that was latched before this call must not end it. */
	if (!retrace->waiters++) {
		retrace->ops->acknowledge(retrace->adapter);
		retrace->ops->enable(retrace->adapter, true);
	} else if (retrace->irq < 0) {
		serve(retrace);
	}
	const unsigned before = read_counter(retrace);

	do
		sleep_unlocked(retrace);
	while (read_counter(retrace) == before && devg_host_time_ns() < deadline_ns);
	if (--retrace->waiters) /* a signal wakes one waiter, who wakes the next */
		devg_host_event_signal(retrace->event);
	else
		retrace->ops->enable(retrace->adapter, false);
	return 0;
}
