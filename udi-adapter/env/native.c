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

static int hold_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, hold_init, tabsize);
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

devg_status dvg_udi_start_native(devg_udi *env, struct devg_open_params *open,
				 const struct devg_udi_driver *driver)
{
	const devg_status status = open ? hold_device(env, open) : DEVG_OK;

	return status ? status : dvg_udi_start_provider(env, driver, &dvg_udi_bridge_bus);
}

/* ---- Lending the device to a driver ---- */

static void forward_log(void *env, devg_log_level level, const char *line)
{
	dvg_udi_log(env, level, "%s", line);
}

/* The module's fini is the only sign that the driver has closed the device. */
static void note_return(disp_adapter_t *adapter)
{
	struct dvg_udi_loan *const loan = (struct dvg_udi_loan *)adapter->reserved;

	if (loan->fini)
		loan->fini(adapter);
	loan->is_returned = true;
}

/* Stands in for get_modefuncs while the newest loan's device opens. */
static int note_adapter(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	struct dvg_udi_loan *const loan = dvg_udi_current()->running->instance->loans;

	loan->adapter = adapter;
	return loan->module->get_modefuncs(adapter, funcs, tabsize);
}

static struct dvg_udi_loan *new_loan(struct dvg_udi_instance *instance)
{
	for (struct dvg_udi_loan **link = &instance->loans; *link;) {
		struct dvg_udi_loan *const old = *link;

		if (old->is_returned) {
			*link = old->next;
			devg_host_free(old);
		} else {
			link = &old->next;
		}
	}
	struct dvg_udi_loan *const loan = devg_host_alloc(sizeof(*loan));

	if (loan) {
		loan->next = instance->loans;
		instance->loans = loan;
	}
	return loan;
}

static devg_status lend(struct dvg_udi_instance *instance, const struct devg_module *module,
			struct devg_open_params open, devg_device **device)
{
	struct devg_module watched;
	const struct devg_module *const modules[] = { &watched, NULL };
	devg_status status = dvg_sized_import(&watched, sizeof(watched), module, "devg_module");

	if (status)
		return status;
	struct dvg_udi_loan *const loan = new_loan(instance);

	if (!loan)
		return DEVG_ERR_NO_MEMORY;
	watched.size = sizeof(watched);
	watched.get_modefuncs = watched.get_modefuncs ? note_adapter : NULL;
	loan->module = module;
	open.linked_modules = modules;
	status = devg_device_open(&open, device);
	loan->is_returned = status != DEVG_OK;
	if (status)
		return status;
	loan->device = *device;
	loan->fini = loan->adapter->modefuncs->fini;
	loan->adapter->modefuncs->fini = note_return;
	loan->adapter->reserved = (uintptr_t)loan;
	return DEVG_OK;
}

devg_status devg_udi_inherit(const struct devg_module *module, devg_device **device)
{
	devg_udi *const env = dvg_udi_current();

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
		.log = forward_log,
		.log_user = env,
	};

	env->options_taken = true;
	open.monitor_edid = disp_monitor_edid(env->adapter, &open.monitor_edid_bytes);
	return lend(env->running->instance, module, open, device);
}
