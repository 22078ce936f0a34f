/* SPDX-License-Identifier: MIT */
/* Calls into a driver and its calls back: the device lock, the trace, and failures. */
#include "devg/display.h"

#include <string.h>

#define LARGEST_DECIMAL 99999 /* larger values in a trace are flags or addresses */

static bool holds_lock(devg_device *device)
{
	return atomic_load_explicit(&device->holder, memory_order_relaxed) == dvg_host_thread();
}

static void take_lock(devg_device *device)
{
	devg_host_lock(device->lock);
	atomic_store_explicit(&device->holder, dvg_host_thread(), memory_order_relaxed);
}

static void drop_lock(devg_device *device)
{
	atomic_store_explicit(&device->holder, NULL, memory_order_relaxed);
	devg_host_unlock(device->lock);
}

struct dvg_context *dvg_driver_enter(devg_device *device)
{
	struct dvg_thread *const thread = dvg_host_thread();
	struct dvg_context *const outer = thread->context;

	take_lock(device);
	thread->context = &device->context;
	return outer;
}

void dvg_driver_leave(devg_device *device, struct dvg_context *outer)
{
	dvg_host_thread()->context = outer;
	drop_lock(device);
}

disp_adapter_t *dvg_call_begin_untraced(devg_device *device)
{
	struct dvg_thread *const thread = dvg_host_thread();

	thread->logged[0] = '\0';
	thread->error_is_latest = false;
	return &device->adapter;
}

static void trace_call(devg_device *device, const char *entry, const char *arguments)
{
	static const char prefix[] = "context.";

	if (!DVG_TRACES || !device->context.tracing)
		return;
	if (strncmp(entry, prefix, sizeof(prefix) - 1) == 0)
		entry += sizeof(prefix) - 1;
	disp_log(&device->adapter, DEVG_LOG_TRACE, "%s: %s(%s)", device->module.name, entry,
		 arguments);
}

disp_adapter_t *dvg_call_begin(devg_device *device, const char *entry)
{
	trace_call(device, entry, "");
	return dvg_call_begin_untraced(device);
}

static bool is_small(intptr_t value)
{
	return value >= -LARGEST_DECIMAL && value <= LARGEST_DECIMAL;
}

disp_adapter_t *dvg_call_begin_with(devg_device *device, const char *entry,
				    const intptr_t *arguments)
{
	char list[160];
	size_t count = 0, length = 0;

	list[0] = '\0';
	for (; arguments[count] != DVG_END; count++)
		if (device->context.tracing)
			length += devg_text_format(list + length, sizeof(list) - length,
						   is_small(arguments[count]) ? "%s%ld" : "%s0x%lx",
						   count ? ", " : "", (long)arguments[count]);
	dvg_call_begin_untraced(device);
	if (__STDC_HOSTED__)
		dvg_call_observe(device, entry, arguments, count, 0);
	trace_call(device, entry, list);
	return &device->adapter;
}

intptr_t dvg_call_end(intptr_t result, devg_device *device)
{
	if (!holds_lock(device)) {
		take_lock(device);
		disp_log(&device->adapter, DEVG_LOG_WARNING,
			 "module %s returned with the device unlocked", device->module.name);
	}
	dvg_driver_check(device); /* completes the writes that the bus has posted */
	if (DVG_TRACES && result)
		disp_log(&device->adapter, DEVG_LOG_TRACE,
			 is_small(result) ? "%s: = %ld" : "%s: = 0x%lx", device->module.name,
			 (long)result);
	if (__STDC_HOSTED__)
		dvg_call_observe(device, NULL, NULL, 0, result);
	return result;
}

static void *serve_callback(devg_device *device, unsigned command, void *data)
{
	const int *const display = data;

	switch (command) {
	case DISP_CALLBACK_WAIT_IDLE:
		if (device->misc_started && device->misc.wait_idle)
			(void)DVG_CALL(device, misc.wait_idle);
		return NULL;
	case DISP_CALLBACK_ALLOC_SURFACE:
		return data ? dvg_vmem_alloc_for_driver(device, data) : NULL;
	case DISP_CALLBACK_FREE_SURFACE:
		dvg_vmem_free_for_driver(device, data);
		return NULL;
	case DISP_CALLBACK_WAIT_VSYNC:
		if (display && (uint32_t)*display < device->display_count)
			dvg_retrace_wait(device->displays[*display]);
		return NULL;
	default:
		return NULL;
	}
}

/* Unlocking twice, or locking what is held, is forgiven: either would otherwise hang the device. */
void *dvg_driver_callback(void *handle, unsigned command, void *data)
{
	devg_device *const device = handle;
	const bool locked = holds_lock(device);

	if (DVG_TRACES)
		disp_log(&device->adapter, DEVG_LOG_TRACE, "%s: callback %u", device->module.name,
			 command);
	if (command == DISP_CALLBACK_LOCK || command == DISP_CALLBACK_UNLOCK) {
		if (command == DISP_CALLBACK_LOCK && !locked)
			take_lock(device);
		if (command == DISP_CALLBACK_UNLOCK && locked)
			drop_lock(device);
		return NULL;
	}
	if (locked)
		return serve_callback(device, command, data);
	struct dvg_context *const outer = dvg_driver_enter(device);
	void *const result = serve_callback(device, command, data);

	dvg_driver_leave(device, outer);
	return result;
}

char *dvg_driver_options(devg_device *device)
{
	if (!device->options)
		return NULL;
	return memcpy(device->options_for_driver, device->options, strlen(device->options) + 1);
}

devg_status dvg_driver_check(devg_device *device)
{
	return dvg_bus_check(device->context.bus);
}

const char *dvg_driver_cause(void)
{
	const struct dvg_thread *const thread = dvg_host_thread();

	return thread->error_is_latest ? thread->error : thread->logged;
}

devg_status dvg_driver_failed(devg_device *device, const char *entry)
{
	const char *const cause = dvg_driver_cause();
	const devg_status status = dvg_driver_check(device);

	if (status)
		return status;
	return devg_error_set(DEVG_ERR_DRIVER, "module %s: %s failed%s%s", device->module.name,
			      entry, *cause ? ": " : "", cause);
}

devg_status dvg_driver_broke(devg_device *device, const char *format, ...)
{
	char fault[DVG_MESSAGE_BYTES / 2];
	va_list arguments;

	va_start(arguments, format);
	devg_text_vformat(fault, sizeof(fault), format, arguments);
	va_end(arguments);
	const devg_status status = dvg_driver_check(device);

	return status ?
		       status :
		       devg_error_set(DEVG_ERR_DRIVER, "module %s: %s", device->module.name, fault);
}

void dvg_name_null(const char *argument)
{
	devg_error_set(DEVG_ERR_INVALID, "%s is NULL", argument);
}
