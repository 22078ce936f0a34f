/* SPDX-License-Identifier: MIT */
/* The device beneath a native provider. */
#include "udi-adapter/env/bridge.h"

/* ---- A module that drives nothing, and only holds the device open ---- */

static int hold_init(disp_adapter_t *adapter, char *optstring)
{
	devg_udi *const env = disp_module_data(adapter);

	(void)optstring;
	env->adapter = adapter;
	return 1;
}

/* A device has to have a mode. Nothing sets this one. */
static int hold_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			     int size)
{
	(void)adapter, (void)dispno, (void)index, (void)size;
	list[0] = 0;
	list[1] = DISP_MODE_LISTEND;
	return 0;
}

static int hold_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     disp_mode_info_t *info)
{
	(void)adapter, (void)dispno, (void)mode;
	info->flags = DISP_MODE_GENERIC;
	info->pixel_format = DISP_SURFACE_FORMAT_ARGB8888;
	return 0;
}

static int hold_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			 disp_crtc_settings_t *settings, disp_surface_t *surf, unsigned flags)
{
	(void)adapter, (void)dispno, (void)mode, (void)settings, (void)surf, (void)flags;
	return -1;
}

static int hold_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, hold_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, hold_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, hold_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, hold_set_mode, tabsize);
	return 0;
}

static devg_status hold_device(devg_udi *env, struct devg_open_params *open)
{
	static const struct devg_module holder = { .size = sizeof(holder),
						   .name = "udi-bridge",
						   .get_modefuncs = hold_get_modefuncs };
	static const struct devg_module *const modules[] = { &holder, NULL };

	open->module = holder.name;
	open->linked_modules = modules;
	open->module_data = env;
	const devg_status status = devg_device_open(open, &env->owned);

	if (status)
		env->adapter = NULL;
	return status;
}

/* ---- Starting the provider, and lending it the device ---- */

devg_status dvg_udi_start_native(devg_udi *env, struct devg_open_params *open,
				 const struct devg_udi_driver *driver)
{
	const devg_status status = open ? hold_device(env, open) : DEVG_OK;

	return status ? status : dvg_udi_start_provider(env, driver, &dvg_udi_bridge_bus);
}

static void forward_log(void *env, devg_log_level level, const char *line)
{
	dvg_udi_log(env, level, "%s", line);
}

devg_status devg_udi_inherit(const struct devg_module *module, devg_device **device)
{
	devg_udi *const env = dvg_udi_current();
	const struct devg_module *const modules[] = { module, NULL };

	*device = NULL;
	if (!env || !env->adapter || env->served || !module)
		return devg_error_set(DEVG_ERR_INVALID,
				      "only a running native provider can inherit a device");
	struct devg_open_params open = {
		.size = sizeof(open),
		.flags = env->tracing ? DEVG_OPEN_TRACE : 0,
		.device = "inherit",
		.module = module->name,
		.module_options = env->module_options,
		.linked_modules = modules,
		.log = forward_log,
		.log_user = env,
	};

	env->options_taken = true;
	open.monitor_edid = disp_monitor_edid(env->adapter, &open.monitor_edid_bytes);
	return devg_device_open(&open, device);
}
