/* SPDX-License-Identifier: MIT */
/* Opening and closing an environment. */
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
	dvg_udi_stop_drivers(udi);
	if (udi->bus)
		udi->bus->close(udi);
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

static devg_status finish_opening(devg_udi *env, devg_status status, devg_udi **udi)
{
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
	return finish_opening(env, dvg_udi_start_file(env, NULL, &provider), udi);
}

/* `device` is NULL to open one. */
static devg_status start_built_in(devg_udi *env, devg_device *device,
				  const struct devg_open_params *open)
{
	struct devg_udi_driver driver = *devg_udi_provider();
	const devg_status status = device ? DEVG_OK : devg_device_open(open, &env->owned);

	env->options_taken = true;
	driver.data = env->served = device ? device : env->owned;
	return status ? status : dvg_udi_start_provider(env, &driver, NULL);
}

devg_status dvg_udi_open(const struct devg_udi_params *theirs, dvg_udi_start_fn *start_native,
			 devg_udi **udi)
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
	struct devg_udi_driver file = { .size = sizeof(file), .path = options.driver };
	devg_udi *const env = create(&options);

	if (!env)
		return DEVG_ERR_NO_MEMORY;
	open.size = sizeof(open);
	env->flags |= params.flags;
	env->timeout_ms = params.timeout_ms ? params.timeout_ms : env->timeout_ms;
	env->log = open.log;
	env->log_user = open.log_user;
	env->tracing = open.flags & DEVG_OPEN_TRACE;
	open.module_options = env->module_options;
	if (open.module && strncmp(open.module, file_prefix, strlen(file_prefix)) == 0)
		file.path = open.module + strlen(file_prefix);
	if (!params.provider && !file.path)
		status = start_built_in(env, params.device, &open);
	else if (params.device)
		status = devg_error_set(DEVG_ERR_INVALID,
					"a native UDI provider cannot share a device that is open");
	else
		status = start_native(env, &open, params.provider ? params.provider : &file);
	return finish_opening(env, status, udi);
}

devg_status devg_udi_open(const struct devg_udi_params *params, devg_udi **udi)
{
	return dvg_udi_open(params, dvg_udi_start_native, udi);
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
