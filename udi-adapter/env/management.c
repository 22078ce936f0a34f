/* SPDX-License-Identifier: MIT */
/* The management agent, which takes an instance through the life that <udi/mgmt.h> lays out. */
#include "udi-adapter/env/pio.h"
#include "udi-adapter/env/props.h"

#define PARENT_ID 1
#define MOST_CHILDREN 256

/* One management operation that is answered by a status, or by nothing. */
static devg_status manage(struct dvg_udi_instance *instance, enum dvg_udi_op op, udi_ubit8_t arg)
{
	devg_udi *const env = instance->env;
	struct dvg_udi_block *const block = dvg_udi_block_new(env, NULL);

	if (!block)
		return DEVG_ERR_NO_MEMORY;
	block->args[0] = arg;
	block->args[1] = PARENT_ID;
	if (op == DVG_OP_usage_ind && env->tracing)
		block->cb.usage.trace_mask = ~UDI_TREVENT_LOG;
	devg_status status = dvg_udi_ask(env, block, op, instance->management);

	if (status)
		return status;
	if (op == DVG_OP_devmgmt_req && block->args[1])
		status = dvg_udi_refused(instance, "to unbind", block->args[1]);
	dvg_udi_block_free(env, block);
	return status;
}

static udi_buf_path_t *make_paths(struct dvg_udi_instance *instance)
{
	const size_t count = instance->init->primary_init_info->per_parent_paths;
	udi_buf_path_t *const paths =
		count ? dvg_udi_new(instance->env, DVG_UDI_MEMORY, count * sizeof(*paths)) : NULL;

	for (size_t i = 0; paths && i < count; i++)
		paths[i] = instance->env;
	return paths;
}

/* Sends a channel event, and waits until it is completed. */
static devg_status tell(struct dvg_udi_end *end, struct dvg_udi_block *event, const char *what)
{
	struct dvg_udi_instance *const instance = end->region->instance;
	devg_status status = dvg_udi_ask(instance->env, event, DVG_OP_channel_event_ind, end);

	if (status)
		return status;
	if (event->args[0])
		status = dvg_udi_refused(instance, what, event->args[0]);
	dvg_udi_block_free(instance->env, event);
	return status;
}

/* Tells the initiating end of a new channel that it is bound, and waits until it has bound too. */
static devg_status announce(struct dvg_udi_end *end, uint32_t bind_cb_idx)
{
	struct dvg_udi_instance *const instance = end->region->instance;
	devg_udi *const env = instance->env;
	struct dvg_udi_block *const event = dvg_udi_block_new(env, NULL);
	struct dvg_udi_block *const bind = bind_cb_idx ? dvg_udi_block_new(env, end->region) : NULL;

	if (!event || (bind_cb_idx && !bind))
		return DEVG_ERR_NO_MEMORY;
	if (bind) {
		bind->cb.gcb.channel = end;
		bind->cb.gcb.context = end->context;
	}
	event->cb.event.event = UDI_CHANNEL_BOUND;
	event->cb.event.params.parent_bound.bind_cb = (udi_cb_t *)bind;
	if (end == instance->parent) {
		event->cb.event.params.parent_bound.parent_ID = PARENT_ID;
		event->cb.event.params.parent_bound.path_handles = make_paths(instance);
	}
	return tell(end, event, "to bind");
}

static devg_status bind_region(struct dvg_udi_instance *instance, const char *tokens)
{
	struct dvg_udi_end *const primary = dvg_udi_channel_new(instance->env);

	if (!primary)
		return DEVG_ERR_NO_MEMORY;
	dvg_udi_props_skip(&tokens, 1);
	const uint32_t region_idx = dvg_udi_props_number(&tokens);
	devg_status status =
		dvg_udi_instance_anchor(instance, primary, 0, dvg_udi_props_number(&tokens), 0);

	if (!status)
		status = dvg_udi_instance_anchor(instance, primary->peer, region_idx,
						 dvg_udi_props_number(&tokens), 0);
	if (status)
		return status;
	const bool initiates =
		primary->role == DVG_UDI_GFX_CLIENT || primary->role == DVG_UDI_BUS_DEVICE;

	return announce(initiates ? primary : primary->peer, dvg_udi_props_number(&tokens));
}

/* Takes a loaded driver as far as the bind to its parent. */
static devg_status start(devg_udi *env, struct dvg_udi_instance *instance)
{
	const char *at = NULL;
	struct dvg_udi_end *const end = dvg_udi_new(env, DVG_UDI_END, sizeof(*end));

	if (!end)
		return DEVG_ERR_NO_MEMORY;
	end->region = instance->regions;
	end->role = DVG_UDI_MANAGED;
	end->vector = (udi_ops_vector_t *)instance->init->primary_init_info->mgmt_ops;
	end->context = instance->regions->data;
	instance->management = end;
	devg_status status = manage(instance, DVG_OP_usage_ind, UDI_RESOURCES_NORMAL);

	instance->started = !status;
	while (!status && (at = dvg_udi_props_next(instance->props, "internal_bind_ops", at)))
		status = bind_region(instance, at);
	return status;
}

/* What follows meta_idx in the next declaration that binds with that metalanguage, or NULL. */
static const char *find_binding(const struct dvg_udi_instance *instance, const char *keyword,
				enum dvg_udi_meta meta, const char *after)
{
	while ((after = dvg_udi_props_next(instance->props, keyword, after)))
		if (instance->metas[dvg_udi_props_number(&after)] == meta)
			break;
	return after;
}

static devg_status bind_parent(struct dvg_udi_instance *instance, struct dvg_udi_end *end,
			       const char *tokens, enum dvg_udi_role role)
{
	const uint32_t region_idx = dvg_udi_props_number(&tokens);
	devg_status status = dvg_udi_instance_anchor(instance, end, region_idx,
						     dvg_udi_props_number(&tokens), 0);

	if (!status && end->role != role)
		status = devg_error_set(DEVG_ERR_DRIVER,
					"UDI driver %s names a parent's vector in parent_bind_ops",
					instance->name);
	if (status)
		return status;
	instance->parent = end;
	status = announce(end, dvg_udi_props_number(&tokens));
	instance->bound = !status;
	return status;
}

/* Asks for one child, and keeps it if it is the first of the gfx kind. */
static devg_status enumerate_one(struct dvg_udi_instance *instance, udi_ubit8_t level, bool *more)
{
	udi_primary_init_t *const primary = instance->init->primary_init_info;
	devg_udi *const env = instance->env;
	struct dvg_udi_block *const block = dvg_udi_block_new(env, NULL);
	udi_instance_attr_list_t *const attributes = dvg_udi_new(
		env, DVG_UDI_MEMORY, primary->enumeration_attr_list_length * sizeof(*attributes));
	/* A driver may keep this pointer, so the memory stays until the end. */
	void *const child_data = dvg_udi_new(env, DVG_UDI_MEMORY, primary->child_data_size);

	if (!block || !attributes || !child_data)
		return DEVG_ERR_NO_MEMORY;
	block->cb.enumerate.attr_list = attributes;
	block->cb.enumerate.child_data = primary->child_data_size ? child_data : NULL;
	block->args[0] = level;
	const devg_status status =
		dvg_udi_ask(env, block, DVG_OP_enumerate_req, instance->management);

	if (status)
		return status;
	const udi_index_t ops_idx = (udi_index_t)block->args[1];

	*more = block->args[0] == UDI_ENUMERATE_OK;
	if (*more && !instance->child_ops &&
	    dvg_udi_role_of(instance, dvg_udi_ops_init(instance, ops_idx)) ==
		    DVG_UDI_GFX_PROVIDER) {
		instance->child_ops = ops_idx;
		instance->child_id = block->cb.enumerate.child_ID;
		instance->child_attributes = attributes;
		instance->child_attribute_count = DVG_MIN(block->cb.enumerate.attr_valid_length,
							  primary->enumeration_attr_list_length);
	}
	dvg_udi_block_free(env, block);
	return DEVG_OK;
}

static devg_status enumerate(struct dvg_udi_instance *instance)
{
	bool more = false;
	devg_status status = enumerate_one(instance, UDI_ENUMERATE_START, &more);

	for (unsigned children = 1; !status && more && children < MOST_CHILDREN; children++)
		status = enumerate_one(instance, UDI_ENUMERATE_NEXT, &more);
	if (!status && more)
		dvg_udi_warn(instance, "enumerates children without end");
	return status ? status : dvg_udi_take_fault(instance->env);
}

/* Finds the child's region. Without an enumerated child, the first that is declared serves. */
static devg_status find_child(struct dvg_udi_instance *provider)
{
	const udi_index_t enumerated = provider->child_ops;
	bool declared = false;

	for (const char *at = NULL;
	     (at = find_binding(provider, "child_bind_ops", DVG_UDI_META_GFX, at));) {
		const udi_index_t region_idx = (udi_index_t)dvg_udi_props_number(&at);
		const udi_index_t ops_idx = (udi_index_t)dvg_udi_props_number(&at);

		if (!declared || ops_idx == enumerated)
			provider->child_region = region_idx;
		if (!declared && !enumerated)
			provider->child_ops = ops_idx;
		declared = true;
	}
	if (!declared && !enumerated)
		return devg_error_set(DEVG_ERR_DRIVER,
				      "UDI driver %s is no gfx provider: it has no udi_gfx child",
				      provider->name);
	if (!declared)
		dvg_udi_warn(provider, "has no child_bind_ops for udi_gfx in its properties");
	if (!enumerated)
		dvg_udi_warn(provider, "did not enumerate its udi_gfx child");
	return dvg_udi_take_fault(provider->env);
}

static devg_status bind_to_bus(struct dvg_udi_instance *provider, const char *tokens)
{
	struct dvg_udi_end *const end = dvg_udi_channel_new(provider->env);

	if (!end)
		return DEVG_ERR_NO_MEMORY;
	end->peer->role = DVG_UDI_BUS_BRIDGE;
	return bind_parent(provider, end, tokens, DVG_UDI_BUS_DEVICE);
}

static devg_status start_provider(devg_udi *env, const struct devg_udi_driver *driver,
				  const struct dvg_udi_bus *bus)
{
	struct dvg_udi_instance *const provider = &env->provider;
	devg_status status = dvg_udi_instance_load(env, provider, driver);

	if (status)
		return status;
	const char *const binding =
		bus ? find_binding(provider, "parent_bind_ops", DVG_UDI_META_BRIDGE, NULL) : NULL;

	/* A driver may read its device's attributes from the first operation on. */
	if (binding)
		status = bus->open(env, provider);
	if (!status)
		status = start(env, provider);
	if (!status && binding)
		status = bind_to_bus(provider, binding);
	if (!status)
		status = enumerate(provider);
	return status ? status : find_child(provider);
}

devg_status dvg_udi_start_provider(devg_udi *env, const struct devg_udi_driver *driver,
				   const struct dvg_udi_bus *bus)
{
	struct dvg_udi_visit visit;
	devg_status status = dvg_udi_enter(env, &visit);

	if (status)
		return status;
	status = start_provider(env, driver, bus);
	dvg_udi_leave(env, &visit);
	return status;
}

devg_status dvg_udi_connect(devg_udi *env, struct dvg_udi_end **end)
{
	struct dvg_udi_instance *const provider = &env->provider;

	*end = dvg_udi_channel_new(env);
	if (!*end)
		return DEVG_ERR_NO_MEMORY;
	const devg_status status =
		dvg_udi_instance_anchor(provider, (*end)->peer, provider->child_region,
					provider->child_ops, provider->child_id);

	if (status || (*end)->peer->role == DVG_UDI_GFX_PROVIDER)
		return status;
	return devg_error_set(DEVG_ERR_DRIVER,
			      "UDI driver %s names a client's vector in child_bind_ops",
			      provider->name);
}

static devg_status inherit_attributes(struct dvg_udi_instance *client,
				      const struct dvg_udi_instance *provider)
{
	for (size_t i = 0; i < provider->child_attribute_count; i++) {
		udi_instance_attr_list_t entry = provider->child_attributes[i];

		entry.attr_name[UDI_MAX_ATTR_NAMELEN - 1] = '\0';
		entry.attr_length = DVG_MIN(entry.attr_length, UDI_MAX_ATTR_SIZE);
		if (!dvg_udi_attribute_put(client, &entry, 0))
			return DEVG_ERR_NO_MEMORY;
	}
	return DEVG_OK;
}

static devg_status start_client(devg_udi *env, const struct devg_udi_driver *driver)
{
	struct dvg_udi_instance *const client = &env->client;
	struct dvg_udi_end *end;

	if (client->management)
		return devg_error_set(DEVG_ERR_BUSY,
				      "the UDI environment has had a client already");
	dvg_udi_instance_unload(client);
	devg_status status = dvg_udi_instance_load(env, client, driver);

	if (status)
		return status;
	const char *const binding = find_binding(client, "parent_bind_ops", DVG_UDI_META_GFX, NULL);

	if (!binding)
		return devg_error_set(
			DEVG_ERR_DRIVER,
			"UDI driver %s is no gfx client: it has no parent_bind_ops for udi_gfx",
			client->name);
	status = inherit_attributes(client, &env->provider);
	if (!status)
		status = start(env, client);
	if (!status)
		status = dvg_udi_connect(env, &end);
	return status ? status : bind_parent(client, end, binding, DVG_UDI_GFX_CLIENT);
}

devg_status devg_udi_start_client(devg_udi *udi, const struct devg_udi_driver *client)
{
	struct dvg_udi_visit visit;
	devg_status status = dvg_udi_enter(udi, &visit);

	if (status)
		return status;
	status = dvg_udi_alive(&udi->provider);
	if (!status)
		status = start_client(udi, client);
	dvg_udi_leave(udi, &visit);
	return status;
}

/* Tells a driver that the far end of its channel has gone, and waits while it deals with that. */
static void report_closed(devg_udi *env, struct dvg_udi_end *end)
{
	if (!end || !end->vector || end->region->instance->death)
		return;
	struct dvg_udi_block *const event = dvg_udi_block_new(env, NULL);

	if (!event)
		return;
	event->cb.event.event = UDI_CHANNEL_CLOSED;
	if (tell(end, event, "UDI_CHANNEL_CLOSED"))
		dvg_udi_log(env, DEVG_LOG_WARNING, "%s", devg_error_message());
}

static void stop(devg_udi *env, struct dvg_udi_instance *instance)
{
	devg_status status = DEVG_OK;

	if (instance->bound && instance->parent && !instance->death)
		status = manage(instance, DVG_OP_devmgmt_req, UDI_DMGMT_UNBIND);
	/* The driver's end stays: callbacks that are under way may use it, or its context. */
	struct dvg_udi_end *const parent = dvg_udi_end_cut(env, instance->parent);

	if (!status && instance->started && !instance->death)
		status = manage(instance, DVG_OP_final_cleanup_req, 0);
	if (status) {
		dvg_udi_log(env, DEVG_LOG_WARNING, "%s; stopping it by force",
			    devg_error_message());
		dvg_udi_pio_abort(instance);
	}
	if (!instance->death)
		instance->death = DEVG_ERR_INVALID;
	dvg_udi_settle(env);
	dvg_udi_instance_release(instance);
	/* The parent may have closed its own end meanwhile. */
	if (dvg_udi_find(env, DVG_UDI_END, parent))
		report_closed(env, parent);
}

void dvg_udi_stop_drivers(devg_udi *env)
{
	stop(env, &env->client);
	report_closed(env, dvg_udi_end_cut(env, env->requester));
	stop(env, &env->provider);
}
