/* SPDX-License-Identifier: MIT */
/* Letting a tool watch modules. */
#include "devg/device.h"
#include "devg/helpers/helpers.h"

#include <devg/inspect.h>

void devg_observe_calls(devg_observer_fn *observer, void *user)
{
	struct dvg_thread *const thread = dvg_host_thread();

	thread->observer = observer;
	thread->observer_user = user;
}

void dvg_call_observe(devg_device *device, const char *entry, const intptr_t *arguments,
		      size_t count, intptr_t result)
{
	const struct dvg_thread *const thread = dvg_host_thread();

	if (!thread->observer)
		return;
	const struct devg_call call = { .size = sizeof(call),
					.argument_count = (uint32_t)count,
					.module_name = device->module.name,
					.module = &device->module.entries,
					.adapter = &device->adapter,
					.entry = entry,
					.arguments = arguments,
					.result = result };

	thread->observer(thread->observer_user, &call);
}

devg_status devg_get_holdings(disp_adapter_t *adapter, struct devg_holdings *holdings)
{
	struct devg_holdings ours = { 0 };

	if (!adapter || !adapter->callback_handle)
		return dvg_null("the adapter");
	const struct dvg_context *const context = dvg_context_of(adapter);

	dvg_host_registry_lock();
	dvg_mappings_count(context, &ours.mappings, &ours.allocations);
	ours.pools = dvg_pools_count(context);
	ours.interrupts = dvg_irqs_count(context);
	dvg_host_registry_unlock();
	return dvg_sized_export(holdings, &ours, sizeof(ours), "devg_holdings");
}
