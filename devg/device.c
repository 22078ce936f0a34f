/* SPDX-License-Identifier: MIT */
/* Opening and closing a device. */
#include "devg/display.h"
#include "devg/tables.h"

#include <string.h>

/* Drivers clear a whole context at `shmem` without asking for room, so there is plenty. */
#define DEFAULT_SHMEM_BYTES (__STDC_HOSTED__ ? 65536 : 4096)
#define LARGEST_SHMEM_BYTES (64 << 20)
#define PULSE_PRIORITY 21 /* nominal: no host schedules by it */
#define UDI_PREFIX "udi:"

const char *devg_version(void)
{
	return PACKAGE_VERSION;
}

static void log_to_host(void *user, devg_log_level level, const char *line)
{
	const struct dvg_context *const context = user;

	if (level != DEVG_LOG_INFO || context->tracing)
		dvg_host_log(level, line);
}

static devg_status open_bus(devg_device *device, const struct devg_open_params *params)
{
	struct dvg_context *const context = &device->context;
	const struct dvg_context *const running = dvg_host_thread()->context;
	const char *const name = params->parent ? params->parent->name :
				 params->device ? params->device :
						  "soft";

	devg_text_format(device->name, sizeof(device->name), "%s", name);
	if (params->parent) {
		context->bus = params->parent->context.bus;
	} else if (strcmp(name, "inherit") == 0) {
		if (!running)
			return devg_error_set(DEVG_ERR_INVALID,
					      "the device 'inherit' exists only inside a driver");
		context->bus = running->bus;
	} else {
		const devg_status status = dvg_host_bus_open(name, params->flags, &context->bus);

		if (status)
			return status;
		device->owns_bus = true;
		context->bus->trace = context->tracing ? context->log : NULL;
		context->bus->trace_user = context->log_user;
	}
	return DEVG_OK;
}

/* A module named udi:PATH is the module udi, with the path as its last option. */
static devg_status copy_options(devg_device *device, const char *options, const char *udi_path)
{
	if (options && !*options)
		options = NULL;
	if (!options && !udi_path)
		return DEVG_OK;
	const size_t bytes = (options ? strlen(options) : 0) + sizeof(",driver=") +
			     (udi_path ? strlen(udi_path) : 0);

	device->options = devg_host_alloc(2 * bytes);
	if (!device->options)
		return DEVG_ERR_NO_MEMORY;
	device->options_for_driver = device->options + bytes;
	if (udi_path)
		devg_text_format(device->options, bytes, "%s%sdriver=%s", options ? options : "",
				 options ? "," : "", udi_path);
	else
		devg_text_format(device->options, bytes, "%s", options);
	return DEVG_OK;
}

static devg_status copy_monitor(struct dvg_context *context, const struct devg_open_params *params)
{
	if (!params->monitor_edid)
		return DEVG_OK;
	if (params->monitor_edid_bytes > DEVG_MAX_EDID_BYTES)
		return devg_error_set(DEVG_ERR_INVALID, "an EDID has at most %d bytes, not %zu",
				      DEVG_MAX_EDID_BYTES, params->monitor_edid_bytes);
	context->monitor_edid = devg_host_alloc(params->monitor_edid_bytes);
	if (!context->monitor_edid)
		return DEVG_ERR_NO_MEMORY;
	memcpy(context->monitor_edid, params->monitor_edid, params->monitor_edid_bytes);
	context->monitor_edid_bytes = params->monitor_edid_bytes;
	return DEVG_OK;
}

static devg_status load_module(devg_device *device, const struct devg_open_params *params)
{
	const char *const wanted = params->module;
	/* It names a file, so firmware need not carry the code. */
	const bool is_udi =
		__STDC_HOSTED__ && wanted && strncmp(wanted, UDI_PREFIX, strlen(UDI_PREFIX)) == 0;
	const devg_status status = copy_options(device, params->module_options,
						is_udi ? wanted + strlen(UDI_PREFIX) : NULL);

	return status ? status :
			dvg_module_load(&device->module, is_udi ? "udi" : wanted,
					params->linked_modules, &device->context.bus->identity);
}

static devg_status prepare_adapter(devg_device *device, bool has_hardware)
{
	const struct dvg_identity *const identity = &device->context.bus->identity;
	const int *const wanted = device->module.entries.shmem_size;
	disp_adapter_t *const adapter = &device->adapter;

	if (wanted && (*wanted < 0 || *wanted > LARGEST_SHMEM_BYTES))
		return dvg_driver_broke(device, "devg_shmem_size is %d; the limit is %d", *wanted,
					LARGEST_SHMEM_BYTES);
	adapter->size = sizeof(*adapter);
	adapter->callback = dvg_driver_callback;
	adapter->callback_handle = device;
	adapter->pulseprio = PULSE_PRIORITY;
	adapter->irq = -1;
	if (has_hardware) {
		adapter->bus.pci.pci_vendor_id = identity->pci_vendor;
		adapter->bus.pci.pci_device_id = identity->pci_device;
	}
	adapter->modefuncs = &device->mode;
	adapter->memfuncs = &device->mem;
	adapter->shmem =
		devg_host_alloc((size_t)DVG_MAX(wanted ? *wanted : 0, DEFAULT_SHMEM_BYTES));
	return adapter->shmem ? DEVG_OK : DEVG_ERR_NO_MEMORY;
}

/* An adapter can link in a module with no modes at all, to reach the hardware by its own means. */
static bool only_holds_hardware(const devg_device *device)
{
	return !device->module.library && device->mode.init && !device->mode.get_modelist &&
	       !device->mode.set_mode;
}

/* Has the module fill in a table, if it exports that getter. */
#define TABLE_FAILS(device, getter, table)                                                \
	((device)->module.entries.getter &&                                               \
	 dvg_call_end((device)->module.entries.getter(DVG_BEGIN(device, "devg_" #getter), \
						      &(table), sizeof(table)),           \
		      device) < 0)

static devg_status get_tables(devg_device *device)
{
	const disp_modefuncs_t *const mode = &device->mode;

	if (TABLE_FAILS(device, get_modefuncs, device->mode))
		return dvg_driver_failed(device, "devg_get_modefuncs");
	if (TABLE_FAILS(device, get_memfuncs, device->mem))
		return dvg_driver_failed(device, "devg_get_memfuncs");
	if (TABLE_FAILS(device, get_miscfuncs, device->misc))
		return dvg_driver_failed(device, "devg_get_miscfuncs");
	if (only_holds_hardware(device))
		return DEVG_OK;
	const char *const missing = !mode->init		? "init" :
				    !mode->get_modelist ? "get_modelist" :
				    !mode->get_modeinfo ? "get_modeinfo" :
				    !mode->set_mode	? "set_mode" :
							  NULL;

	return missing ? dvg_driver_broke(device, "its table has no %s entry", missing) : DEVG_OK;
}

static devg_status create_displays(devg_device *device, uint32_t count)
{
	size_t modes = 0;

	while (device->display_count < count) {
		devg_display **const display = &device->displays[device->display_count];
		const devg_status status =
			dvg_display_create(device, device->display_count, display);

		if (status)
			return status;
		modes += (*display)->chip_mode_count;
		device->display_count++;
	}
	return modes ? DEVG_OK :
		       dvg_driver_broke(device, "its mode list has no mode in a known format");
}

static devg_status start_driver(devg_device *device)
{
	const devg_status status = get_tables(device);

	if (status)
		return status;
	char *const options = dvg_driver_options(device);
	const int displays = DVG_CALL(device, mode.init, options);

	if (displays < 0)
		return dvg_driver_failed(device, "init");
	device->mode_started = true;
	if (displays > DEVG_MAX_DISPLAYS)
		return dvg_driver_broke(device, "init reports %d displays; the limit is %d",
					displays, DEVG_MAX_DISPLAYS);
	if (TABLE_FAILS(device, get_extfuncs, device->context.ext))
		return dvg_driver_failed(device, "devg_get_extfuncs");
	if (device->mode.module_info)
		DVG_DO(device, mode.module_info, &device->module_info);
	if (only_holds_hardware(device))
		return DEVG_OK;
	/* Some drivers give 0 for success, and have one display. */
	return create_displays(device, displays ? (uint32_t)displays : 1);
}

/* Matching passes over a file that does not load. Its author would test the wrong driver. */
static void warn_of_broken_namesake(devg_device *device)
{
	struct dvg_module first = { 0 };

	if (dvg_module_load(&first, device->module.name, NULL, &device->context.bus->identity))
		disp_log(&device->adapter, DEVG_LOG_WARNING,
			 "%s; a later folder's module of that name is used", devg_error_message());
	dvg_module_unload(&first);
}

static devg_status open_device(devg_device *device, const struct devg_open_params *params)
{
	struct dvg_context *const context = &device->context;

	context->tracing = params->flags & DEVG_OPEN_TRACE;
	context->log = params->log ? params->log : log_to_host;
	context->log_user = params->log ? params->log_user : context;
	context->module_data = params->module_data;
	device->lock = devg_host_lock_create();
	devg_status status = device->lock ? copy_monitor(context, params) : DEVG_ERR_NO_MEMORY;

	if (!status)
		status = open_bus(device, params);
	if (!status)
		status = load_module(device, params);
	if (!status)
		status = prepare_adapter(device, !params->parent);
	if (status)
		return status;
	if (__STDC_HOSTED__ && !params->module && device->module.library)
		warn_of_broken_namesake(device);
	dvg_context_register(context);
	struct dvg_context *const outer = dvg_driver_enter(device);

	status = start_driver(device);
	dvg_driver_leave(device, outer);
	return status ? status : dvg_driver_check(device);
}

devg_status devg_device_open(const struct devg_open_params *params, devg_device **device)
{
	struct devg_open_params ours = { 0 };

	if (!device)
		return dvg_null("the place for the device");
	*device = NULL;
	devg_status status =
		params ? dvg_sized_import(&ours, sizeof(ours), params, "devg_open_params") :
			 DEVG_OK;

	if (status)
		return status;
	if (ours.flags & ~(DEVG_OPEN_FORCE | DEVG_OPEN_TRACE))
		return devg_error_set(DEVG_ERR_INVALID, "unknown open flags 0x%lx",
				      (unsigned long)ours.flags);
	if (!DVG_TRACES && (ours.flags & DEVG_OPEN_TRACE))
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "this build cannot trace");
	devg_device *const opened = devg_host_alloc(sizeof(*opened));

	if (!opened)
		return DEVG_ERR_NO_MEMORY;
	status = open_device(opened, &ours);
	if (status) {
		devg_device_close(opened);
		return status;
	}
	opened->parent = ours.parent;
	*device = opened;
	return DEVG_OK;
}

static void stop_driver(devg_device *device)
{
	/* Firmware has no thread to stop, and need not link the code for one. */
	for (uint32_t i = 0; __STDC_HOSTED__ && i < device->display_count; i++)
		devg_display_on_retrace(device->displays[i], NULL, NULL);
	struct dvg_context *const outer = dvg_driver_enter(device);

	for (uint32_t i = 0; i < device->display_count; i++) {
		dvg_display_blank(device->displays[i]);
		dvg_surfaces_free(device->displays[i]);
	}
	dvg_tables_stop(device);
	if (device->mode_started && device->mode.fini)
		DVG_DO(device, mode.fini);
	dvg_helpers_release(&device->context);
	dvg_driver_leave(device, outer);
	for (uint32_t i = 0; i < device->display_count; i++)
		dvg_display_destroy(device->displays[i]);
}

void devg_device_close(devg_device *device)
{
	char message[DVG_MESSAGE_BYTES];

	memcpy(message, devg_error_message(), sizeof(message));
	while (device) {
		devg_device *const parent = device->parent;
		struct dvg_bus *const bus = device->context.bus;

		if (device->adapter.shmem)
			stop_driver(device);
		dvg_context_unregister(&device->context);
		if (device->owns_bus)
			bus->ops->close(bus);
		dvg_module_unload(&device->module);
		devg_host_lock_destroy(device->lock);
		devg_host_free(device->adapter.shmem);
		devg_host_free(device->context.monitor_edid);
		devg_host_free(device->options);
		devg_host_free(device);
		device = parent;
	}
	memcpy(dvg_host_thread()->error, message, sizeof(message));
}

devg_status devg_device_get_info(devg_device *device, struct devg_device_info *info)
{
	if (!device)
		return dvg_null("the device");
	struct dvg_context *const outer = dvg_driver_enter(device);
	const char *const description = device->module_info.description;
	const struct devg_device_info ours = {
		.display_count = device->display_count,
		.device = device->name,
		.module = device->module.name,
		.module_description = description ? description : "",
		.module_revision = device->module_info.driver_rev,
		.pci_vendor = device->context.bus->identity.pci_vendor,
		.pci_device = device->context.bus->identity.pci_device,
		.video_memory_bytes = dvg_vmem_capacity(device),
	};

	dvg_driver_leave(device, outer);
	return dvg_sized_export(info, &ours, sizeof(ours), "devg_device_info");
}

devg_status devg_device_get_display(devg_device *device, uint32_t index, devg_display **display)
{
	if (!device || !display)
		return dvg_null(device ? "the place for the display" : "the device");
	*display = NULL;
	if (index >= device->display_count)
		return devg_error_set(DEVG_ERR_NOT_FOUND,
				      "%s has no display %lu: they are numbered from 0 to %lu",
				      device->name, (unsigned long)index,
				      (unsigned long)device->display_count - 1);
	*display = device->displays[index];
	return DEVG_OK;
}
