/* SPDX-License-Identifier: MIT */
/* The registry that gives QNX's handle-free helper calls their device, and the drivers' log. */
#include "devg/context.h"

static struct dvg_context *registry;

void dvg_context_register(struct dvg_context *context)
{
	dvg_host_registry_lock();
	context->next = registry;
	registry = context;
	dvg_host_registry_unlock();
}

void dvg_context_unregister(struct dvg_context *context)
{
	dvg_host_registry_lock();
	for (struct dvg_context **link = &registry; *link; link = &(*link)->next) {
		if (*link == context) {
			*link = context->next;
			break;
		}
	}
	dvg_host_registry_unlock();
}

struct dvg_context *dvg_context_first(void)
{
	return registry;
}

struct dvg_context *dvg_context_of(const disp_adapter_t *adapter)
{
	struct dvg_context *context = dvg_host_thread()->context;

	if (adapter && adapter->callback_handle)
		return adapter->callback_handle;
	if (!context) {
		dvg_host_registry_lock();
		context = registry;
		dvg_host_registry_unlock();
	}
	return context;
}

void dvg_context_log(struct dvg_context *context, devg_log_level level, const char *format,
		     va_list arguments)
{
	char line[DVG_MESSAGE_BYTES];

	if (level == DEVG_LOG_TRACE && !(context && context->tracing))
		return;
	size_t length = devg_text_vformat(line, sizeof(line), format, arguments);

	for (size_t i = 0; i < length; i++) {
		if (line[i] == '\n' || line[i] == '\r' || line[i] == '\t')
			line[i] = ' ';
		else if (line[i] < ' ' || line[i] > '~')
			line[i] = '?';
	}
	while (length && line[length - 1] == ' ')
		line[--length] = '\0';
	if (level != DEVG_LOG_TRACE && length) {
		struct dvg_thread *const thread = dvg_host_thread();

		devg_text_format(thread->logged, sizeof(thread->logged), "%s", line);
		thread->error_is_latest = false;
	}
	if (context)
		context->log(context->log_user, level, line);
	else
		dvg_host_log(level, line);
}

void disp_log(disp_adapter_t *adapter, devg_log_level level, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	dvg_context_log(dvg_context_of(adapter), level, format, arguments);
	va_end(arguments);
}

bool disp_tracing(disp_adapter_t *adapter)
{
	const struct dvg_context *const context = dvg_context_of(adapter);

	return context && context->tracing;
}

void *disp_module_data(disp_adapter_t *adapter)
{
	const struct dvg_context *const context = dvg_context_of(adapter);

	return context ? context->module_data : NULL;
}

const uint8_t *disp_monitor_edid(disp_adapter_t *adapter, size_t *bytes)
{
	const struct dvg_context *const context = dvg_context_of(adapter);

	*bytes = context ? context->monitor_edid_bytes : 0;
	return context ? context->monitor_edid : NULL;
}

void *disp_enter(disp_adapter_t *adapter)
{
	struct dvg_thread *const thread = dvg_host_thread();
	struct dvg_context *const outer = thread->context;

	thread->context = dvg_context_of(adapter);
	return outer;
}

void disp_leave(void *outer)
{
	dvg_host_thread()->context = outer;
}

void **devg_host_thread_slot(void)
{
	return &dvg_host_thread()->slot;
}
