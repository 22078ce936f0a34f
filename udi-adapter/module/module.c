/* SPDX-License-Identifier: MIT */
/* Starting and stopping the udi module, and the devices that are made with it. */
#include "udi-adapter/env/env.h"
#include "udi-adapter/env/options.h"
#include "udi-adapter/module/module.h"

#include <graphics/crtc.h>
#include <udi_gfx_devg.h>

void dvg_udi_tolerate(devg_status status)
{
	if (status)
		disp_log(NULL, DEVG_LOG_WARNING, "%s", devg_error_message());
}

static void fini(disp_adapter_t *adapter)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);

	if (module->driver)
		module->driver->stop(module);
	for (size_t i = 0; i < DEVG_MAX_DISPLAYS; i++) {
		devg_host_free(module->displays[i].modes);
		devg_host_free(module->displays[i].state);
	}
	if (module->opened_udi || (module->udi && module->udi->is_wrapped))
		devg_udi_close(module->udi);
	devg_host_free(module->state);
	devg_host_free(module);
	adapter->vsync_counter = NULL;
	adapter->ms_ctx = NULL;
}

static devg_status find_provider(disp_adapter_t *adapter, const struct dvg_udi_options *options)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);

	module->opened_udi = options->driver;
	if (options->driver)
		return dvg_udi_open_on(adapter, options, &module->udi);
	module->udi = disp_module_data(adapter);
	devg_host_free(options->others);
	if (module->udi)
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_INVALID, "no UDI driver is named: use the module udi:PATH");
}

/* Custom properties mean something else to other drivers, so only one in range is read. */
static bool has_extensions(devg_udi *udi)
{
	uint32_t magic = 0;
	size_t segments;

	dvg_udi_tolerate(devg_udi_range(udi, DEVG_UDI_CONNECTOR, 0, UDI_GFX_DEVG_PROP_MAGIC, NULL,
					0, &segments));
	if (segments)
		dvg_udi_tolerate(
			devg_udi_get(udi, DEVG_UDI_CONNECTOR, 0, UDI_GFX_DEVG_PROP_MAGIC, &magic));
	return magic == UDI_GFX_DEVG_MAGIC;
}

static devg_status start(disp_adapter_t *adapter, const char *optstring)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);
	struct dvg_udi_options options;
	uint32_t connectors = 0;
	devg_status status = dvg_udi_options_parse(optstring, &options);

	if (!status)
		status = find_provider(adapter, &options);
	if (!status)
		status = devg_udi_bind(module->udi, &connectors, &module->engine_count);
	if (!status && (!connectors || !module->engine_count))
		status = devg_error_set(DEVG_ERR_DRIVER, "the UDI provider has no %s",
					connectors ? "engine" : "connector");
	if (status)
		return status;
	module->display_count = DVG_MIN(connectors, DEVG_MAX_DISPLAYS);
	module->driver =
		!options.plain && has_extensions(module->udi) ? &dvg_udi_extended : &dvg_udi_plain;
	adapter->vsync_counter = module->retrace_counts;
	return module->driver->start(adapter);
}

static int init(disp_adapter_t *adapter, char *optstring)
{
	char cause[2 * DVG_UDI_TEXT_BYTES];

	adapter->ms_ctx = devg_host_alloc(sizeof(struct dvg_udi_module));
	if (!adapter->ms_ctx)
		return -1;
	const devg_status status = start(adapter, optstring);

	if (!status)
		return (int)dvg_udi_module_of(adapter)->display_count;
	devg_text_format(cause, sizeof(cause), "%s", devg_error_message());
	fini(adapter);
	return dvg_udi_result(devg_error_set(status, "%s", cause));
}

static void module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	disp_describe_module(info, dvg_udi_module_of(adapter)->driver->description, 0);
}

/* The other entries depend on the provider, so init adds them through adapter->modefuncs. */
static int get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, module_info, tabsize);
	dvg_udi_add_mode_entries(funcs, tabsize);
	return 0;
}

static int get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);
	devg_extfuncs_t ours = { 0 };

	module->driver->get_extfuncs(module, &ours);
	memcpy(funcs, &ours, DVG_MIN((size_t)tabsize, sizeof(ours)));
	return 0;
}

const struct devg_module *devg_udi_module(void)
{
	static const struct devg_module module = { .size = sizeof(module),
						   .name = "udi",
						   .get_modefuncs = get_modefuncs,
						   .get_extfuncs = get_extfuncs };

	return &module;
}

devg_status devg_udi_wrap(devg_udi *udi, const char *options, devg_device **device)
{
	const struct devg_module *const modules[] = { devg_udi_module(), NULL };

	if (device)
		*device = NULL;
	if (!udi)
		return devg_error_set(DEVG_ERR_INVALID, "the UDI environment is NULL");
	const struct devg_open_params params = {
		.size = sizeof(params),
		.flags = udi->tracing ? DEVG_OPEN_TRACE : 0,
		.module = devg_udi_module()->name,
		.module_options = options,
		.linked_modules = modules,
		.log = udi->log,
		.log_user = udi->log_user,
		.parent = udi->owned,
		.module_data = udi,
	};
	const devg_status status = devg_device_open(&params, device);

	if (status)
		return dvg_udi_abandon(udi, status);
	/* From here on the module closes the environment, and the device its parent. */
	udi->is_wrapped = true;
	udi->owned = NULL;
	return DEVG_OK;
}

devg_status devg_udi_device_open(const struct devg_open_params *params, devg_device **device)
{
	const struct devg_udi_params udi_params = { .size = sizeof(udi_params), .open = params };
	devg_udi *udi;

	if (!device)
		return devg_error_set(DEVG_ERR_INVALID, "the place for the device is NULL");
	*device = NULL;
	const devg_status status = dvg_udi_open(&udi_params, dvg_udi_start_file, &udi);

	return status ? status : devg_udi_wrap(udi, udi->plain ? "extensions=off" : NULL, device);
}
