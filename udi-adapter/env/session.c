/* SPDX-License-Identifier: MIT */
/* Opening and closing an environment, and the devg device beneath it. */
#include "udi-adapter/env/bridge.h"
#include "udi-adapter/env/options.h"

#define DEFAULT_TIMEOUT_MS 10000

static const char file_prefix[] = "udi:";

static void destroy(devg_udi *env)
{
	dvg_udi_delete_all(env);
	dvg_udi_instance_unload(&env->client);
	dvg_udi_instance_unload(&env->provider);
	devg_device_close(env->owned);
	devg_host_free(env->module_options);
	devg_host_event_destroy(env->wake);
	devg_host_lock_destroy(env->lock);
	devg_host_free(env);
}

/* Takes over options->others. */
static devg_udi *create(const struct dvg_udi_options *options)
{
	devg_udi *const env = devg_host_alloc(sizeof(*env));

	if (!env) {
		devg_host_free(options->others);
		return NULL;
	}
	UDI_QUEUE_INIT(&env->queue);
	UDI_QUEUE_INIT(&env->timers);
	UDI_QUEUE_INIT(&env->jobs);
	env->flags = options->flags;
	env->plain = options->plain;
	env->module_options = options->others;
	env->timeout_ms = DEFAULT_TIMEOUT_MS;
	env->lock = devg_host_lock_create();
	env->wake = devg_host_event_create();
	if (env->lock && env->wake)
		return env;
	destroy(env);
	return NULL;
}

void devg_udi_close(devg_udi *udi)
{
	struct dvg_udi_visit visit;

	if (!udi)
		return;
	if (udi->bound && !udi->provider.death && devg_udi_unbind(udi))
		dvg_udi_log(udi, DEVG_LOG_WARNING, "%s", devg_error_message());
	if (dvg_udi_enter(udi, &visit))
		return;
	dvg_udi_stop(&udi->client);
	dvg_udi_end_close(udi, udi->requester);
	dvg_udi_settle(udi);
	dvg_udi_stop(&udi->provider);
	dvg_udi_bridge_close(udi);
	dvg_udi_leave(udi, &visit);
	destroy(udi);
}

devg_status dvg_udi_abandon(devg_udi *env, devg_status status)
{
	char cause[2 * DVG_UDI_TEXT_BYTES];

	devg_text_format(cause, sizeof(cause), "%s", devg_error_message());
	devg_udi_close(env);
	return devg_error_set(status, "%s", cause);
}

static devg_status start(devg_udi *env, const struct devg_udi_driver *provider, devg_udi **udi)
{
	struct dvg_udi_visit visit;
	devg_status status = dvg_udi_enter(env, &visit);

	if (!status) {
		status = dvg_udi_start_provider(env, provider);
		dvg_udi_leave(env, &visit);
	}
	if (status)
		return dvg_udi_abandon(env, status);
	*udi = env;
	return DEVG_OK;
}

devg_status dvg_udi_open_on(disp_adapter_t *adapter, const struct dvg_udi_options *options,
			    devg_udi **udi)
{
	const struct devg_udi_driver provider = { .size = sizeof(provider),
						  .path = options->driver };
	devg_udi *const env = create(options);

	if (!env)
		return DEVG_ERR_NO_MEMORY;
	env->adapter = adapter;
	env->tracing = disp_tracing(adapter);
	return start(env, &provider, udi);
}

/* ---- A module that drives nothing, and only holds a device open for a native provider ---- */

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

/* Opens what the provider runs on, and fills in `driver` unless the caller names a provider. */
static devg_status open_device(devg_udi *env, const struct devg_udi_params *params,
			       struct devg_open_params *open, struct devg_udi_driver *driver)
{
	if (open->module && strncmp(open->module, file_prefix, strlen(file_prefix)) == 0)
		driver->path = open->module + strlen(file_prefix);
	if (params->device && (params->provider || driver->path))
		return devg_error_set(DEVG_ERR_INVALID,
				      "a native UDI provider cannot share a device that is open");
	open->module_options = env->module_options;
	if (params->provider || driver->path)
		return hold_device(env, open);
	const devg_status status = params->device ? DEVG_OK : devg_device_open(open, &env->owned);

	env->served = params->device ? params->device : env->owned;
	*driver = *devg_udi_provider();
	driver->data = env->served;
	return status;
}

devg_status devg_udi_open(const struct devg_udi_params *theirs, devg_udi **udi)
{
	struct devg_udi_params params = { 0 };
	struct devg_open_params open = { 0 };
	struct dvg_udi_options options;
	devg_status status = DEVG_OK;

	*udi = NULL;
	if (theirs)
		status = dvg_sized_import(&params, sizeof(params), theirs, "devg_udi_params");
	if (!status && params.open)
		status = dvg_sized_import(&open, sizeof(open), params.open, "devg_open_params");
	if (!status)
		status = dvg_udi_options_parse(open.module_options, &options);
	if (status)
		return status;
	struct devg_udi_driver driver = { .size = sizeof(driver), .path = options.driver };
	devg_udi *const env = create(&options);

	if (!env)
		return DEVG_ERR_NO_MEMORY;
	open.size = sizeof(open);
	env->flags |= params.flags;
	env->timeout_ms = params.timeout_ms ? params.timeout_ms : env->timeout_ms;
	env->log = open.log;
	env->log_user = open.log_user;
	env->tracing = open.flags & DEVG_OPEN_TRACE;
	status = open_device(env, &params, &open, &driver);
	if (status)
		return dvg_udi_abandon(env, status);
	return start(env, params.provider ? params.provider : &driver, udi);
}

devg_device *devg_udi_get_device(devg_udi *udi)
{
	return udi ? udi->served : NULL;
}

devg_status devg_udi_run(devg_udi *udi, uint32_t timeout_ms)
{
	struct dvg_udi_visit visit;
	devg_status status = dvg_udi_enter(udi, &visit);

	if (status)
		return status;
	status = dvg_udi_drain(udi, timeout_ms);
	dvg_udi_leave(udi, &visit);
	return status;
}

void dvg_udi_forward_log(void *env, devg_log_level level, const char *line)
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
		.log = dvg_udi_forward_log,
		.log_user = env,
	};

	open.monitor_edid = disp_monitor_edid(env->adapter, &open.monitor_edid_bytes);
	return devg_device_open(&open, device);
}
