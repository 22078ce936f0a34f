/* SPDX-License-Identifier: MIT */
/* Making an instance of a driver: its file, properties, regions and bind channels. */
#include "udi-adapter/env/env.h"
#include "udi-adapter/env/props.h"

#define SAFE_ALLOC ((size_t)1 << 20)
#define CLOCK_RESOLUTION_NS 1000
#define TIMER_RESOLUTION_NS 1000000

static void on_skipped(void *user, unsigned line, const char *declaration, const char *why)
{
	dvg_udi_warn(user, "has a bad declaration in line %u of its properties, '%.*s': %s", line,
		     60, declaration, why);
}

static devg_status load_properties(struct dvg_udi_instance *instance,
				   const struct devg_udi_driver *driver)
{
	char *text = NULL;

	if (!driver->properties) {
		const devg_status status =
			driver->path ? dvg_udi_read_properties(driver->path, &text) :
				       devg_error_set(DEVG_ERR_INVALID,
						      "a linked UDI driver needs its `properties`");

		if (status)
			return status;
	}
	instance->props =
		dvg_udi_props_parse(text ? text : driver->properties, on_skipped, instance);
	devg_host_free(text);
	if (!instance->props)
		return DEVG_ERR_NO_MEMORY;
	if (!*instance->props && !instance->death)
		return devg_error_set(DEVG_ERR_DRIVER,
				      "UDI driver %s has no declarations in its properties",
				      instance->name);
	dvg_udi_props_metas(instance->props, instance->metas);
	const char *const name = dvg_udi_props_next(instance->props, "shortname", NULL);

	if (name)
		devg_text_format(instance->name, sizeof(instance->name), "%s", name);
	return DEVG_OK;
}

/* Gives each "custom" attribute its default. */
static devg_status set_defaults(struct dvg_udi_instance *instance)
{
	const unsigned scope_and_messages = 4;

	for (const char *at = NULL; (at = dvg_udi_props_next(instance->props, "custom", at));) {
		udi_instance_attr_list_t entry;

		if (dvg_udi_props_attribute(&at, scope_and_messages, &entry) &&
		    !dvg_udi_attribute_put(instance, &entry, 0))
			return DEVG_ERR_NO_MEMORY;
	}
	return DEVG_OK;
}

static devg_status add_region(struct dvg_udi_instance *instance, udi_index_t index, size_t bytes)
{
	struct dvg_udi_region *const region = &instance->regions[instance->region_count++];
	const udi_init_context_t context = { index,
					     { DVG_UDI_MAX_ALLOC, SAFE_ALLOC,
					       UDI_MIN_TRACE_LOG_LIMIT, UDI_MAX_ATTR_SIZE,
					       CLOCK_RESOLUTION_NS, TIMER_RESOLUTION_NS } };

	if (bytes < sizeof(context))
		dvg_udi_warn(instance, "leaves no room for a udi_init_context_t in region %u",
			     index);
	region->instance = instance;
	region->index = index;
	region->data_bytes = DVG_MAX(bytes, sizeof(context));
	region->data = devg_host_alloc(region->data_bytes);
	if (!region->data)
		return DEVG_ERR_NO_MEMORY;
	memcpy(region->data, &context, sizeof(context));
	return DEVG_OK;
}

static devg_status add_regions(struct dvg_udi_instance *instance)
{
	udi_secondary_init_t *const secondary = instance->init->secondary_init_list;
	size_t count = 0;

	while (secondary && count < UINT8_MAX && secondary[count].region_idx)
		count++;
	instance->regions = devg_host_alloc((count + 1) * sizeof(*instance->regions));
	if (!instance->regions)
		return DEVG_ERR_NO_MEMORY;
	devg_status status = add_region(instance, 0, instance->init->primary_init_info->rdata_size);

	for (size_t i = 0; i < count && !status; i++)
		status = add_region(instance, secondary[i].region_idx, secondary[i].rdata_size);
	return status;
}

static devg_status check_tables(struct dvg_udi_instance *instance)
{
	udi_primary_init_t *const primary = instance->init->primary_init_info;

	if (!primary || !primary->mgmt_ops)
		return devg_error_set(DEVG_ERR_DRIVER, "UDI driver %s has no management operations",
				      instance->name);
	size_t scratch = primary->mgmt_scratch_requirement;

	for (udi_cb_init_t *cb = instance->init->cb_init_list; cb && cb->cb_idx; cb++)
		scratch = DVG_MAX(scratch, cb->scratch_requirement);
	for (udi_gcb_init_t *cb = instance->init->gcb_init_list; cb && cb->cb_idx; cb++)
		scratch = DVG_MAX(scratch, cb->scratch_requirement);
	if (scratch > UDI_MAX_SCRATCH)
		return devg_error_set(DEVG_ERR_DRIVER,
				      "UDI driver %s wants %zu bytes of scratch, and UDI allows %u",
				      instance->name, scratch, UDI_MAX_SCRATCH);
	return DEVG_OK;
}

devg_status dvg_udi_instance_load(devg_udi *env, struct dvg_udi_instance *instance,
				  const struct devg_udi_driver *theirs)
{
	struct devg_udi_driver driver;
	devg_status status = dvg_sized_import(&driver, sizeof(driver), theirs, "devg_udi_driver");

	if (status)
		return status;
	if (!driver.path == !driver.init_info)
		return devg_error_set(DEVG_ERR_INVALID,
				      "a UDI driver needs either a path or an init_info");
	instance->env = env;
	instance->init = driver.init_info;
	instance->data = driver.data;
	instance->v1 = driver.flags & DEVG_UDI_DRIVER_V1;
	udi_strcpy(instance->name, instance == &env->client ? "client" : "provider");
	if (driver.path)
		status = dvg_udi_load_file(instance, driver.path);
	if (!status)
		status = load_properties(instance, &driver);
	if (!status)
		status = check_tables(instance);
	if (!status)
		status = set_defaults(instance);
	if (!status)
		status = add_regions(instance);
	return status ? status : dvg_udi_take_fault(env);
}

void dvg_udi_instance_release(struct dvg_udi_instance *instance)
{
	if (instance->release)
		instance->release(instance->regions->data);
	instance->release = NULL;
	while (instance->loans) {
		struct dvg_udi_loan *const loan = instance->loans;

		if (!loan->is_returned)
			devg_device_close(loan->device);
		instance->loans = loan->next;
		devg_host_free(loan);
	}
}

void dvg_udi_instance_unload(struct dvg_udi_instance *instance)
{
	dvg_udi_instance_release(instance);
	dvg_udi_attributes_free(instance);
	for (size_t i = 0; i < instance->region_count; i++)
		devg_host_free(instance->regions[i].data);
	devg_host_free(instance->regions);
	devg_host_free(instance->props);
	devg_host_library_close(instance->library);
	memset(instance, 0, sizeof(*instance));
}

devg_status dvg_udi_instance_anchor(struct dvg_udi_instance *instance, struct dvg_udi_end *end,
				    uint32_t region_idx, uint32_t ops_idx, udi_ubit32_t child_id)
{
	udi_ops_init_t *const ops = dvg_udi_ops_init(instance, (udi_index_t)ops_idx);
	struct dvg_udi_region *region = instance->regions;

	while (region < instance->regions + instance->region_count && region->index != region_idx)
		region++;
	if (region == instance->regions + instance->region_count)
		return devg_error_set(DEVG_ERR_DRIVER,
				      "UDI driver %s binds in region %u, and has none",
				      instance->name, (unsigned)region_idx);
	if (!dvg_udi_role_of(instance, ops))
		return devg_error_set(
			DEVG_ERR_DRIVER,
			"UDI driver %s binds ops_idx %u, which is no gfx or bridge vector",
			instance->name, (unsigned)ops_idx);
	if (ops->chan_context_size) {
		udi_child_chan_context_t *const context =
			devg_host_alloc(DVG_MAX(ops->chan_context_size, sizeof(*context)));

		if (!context)
			return DEVG_ERR_NO_MEMORY;
		context->rdata = region->data;
		context->child_ID = child_id;
		end->own_context = context;
	}
	end->region = region;
	end->role = dvg_udi_role_of(instance, ops);
	end->vector = ops->ops_vector;
	end->context = end->own_context ? end->own_context : region->data;
	return DEVG_OK;
}

void *devg_udi_driver_data(void)
{
	const devg_udi *const env = dvg_udi_current();

	return env ? env->running->instance->data : NULL;
}
