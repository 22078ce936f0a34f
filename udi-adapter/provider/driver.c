/* SPDX-License-Identifier: MIT */
/* The provider as a UDI driver: its tables, its life, and the binding of clients. */
#include "udi-adapter/env/env.h"
#include "udi-adapter/provider/provider.h"

#include <devg/udi.h>
#include <udi_devg_module.h>

/* These two are repeated in DEVG_UDI_PROPERTIES. */
#define GFX_META 1
#define GFX_OPS 1

struct channel {
	udi_child_chan_context_t child;
	bool bound;
};

static struct devg_udi_provider_region *region_of(const udi_cb_t *gcb)
{
	return ((const struct channel *)gcb->context)->child.rdata;
}

provider *dvg_provider_of(const udi_cb_t *gcb)
{
	return ((const struct channel *)gcb->context)->bound ? region_of(gcb)->state : NULL;
}

/* udi_log_write() would do, but brings UDI's own formatter into firmware. */
static void log_cause(devg_log_level level)
{
	dvg_udi_log(dvg_udi_current(), level, "%s", devg_error_message());
}

udi_status_t dvg_udi_status(devg_status status)
{
	if (!status)
		return UDI_OK;
	log_cause(DEVG_LOG_INFO);
	switch (status) {
	case DEVG_ERR_INVALID:
	case DEVG_ERR_NOT_FOUND:
		return UDI_STAT_NOT_UNDERSTOOD;
	case DEVG_ERR_UNSUPPORTED:
		return UDI_STAT_NOT_SUPPORTED;
	case DEVG_ERR_NO_MEMORY:
		return UDI_STAT_RESOURCE_UNAVAIL;
	case DEVG_ERR_TIMEOUT:
		return UDI_STAT_TIMEOUT;
	case DEVG_ERR_BUSY:
		return UDI_STAT_BUSY;
	default:
		return UDI_STAT_HW_PROBLEM;
	}
}

static provider *create_state(devg_device *device)
{
	struct devg_device_info info = { .size = sizeof(info) };

	if (devg_device_get_info(device, &info))
		return NULL;
	provider *state =
		devg_host_alloc(sizeof(*state) + info.display_count * sizeof(state->connectors[0]));
	if (!state)
		return NULL;
	state->device = device;
	state->connector_count = info.display_count;
	for (uint32_t i = 0; i < info.display_count; i++) {
		struct connector *connector = &state->connectors[i];

		connector->provider = state;
		connector->first_engine = i * ENGINES;
		if (devg_device_get_display(device, i, &connector->display)) {
			devg_host_free(state);
			return NULL;
		}
	}
	return state;
}

static provider *open_state(const struct devg_module *module)
{
	devg_device *device = NULL;

	if (!module)
		return create_state(devg_udi_driver_data());
	if (devg_udi_inherit(module, &device))
		return NULL;
	provider *state = create_state(device);
	if (state)
		state->owns_device = true;
	else
		devg_device_close(device);
	return state;
}

/* Leaves each display that was in use black and powered, and frees all that clients made. */
static void clear_state(provider *state)
{
	for (uint32_t i = 0; i < state->connector_count; i++) {
		struct connector *connector = &state->connectors[i];

		if (connector->has_mode) {
			devg_display_show_cursor(connector->display, false);
			devg_display_commit(connector->display, NULL, 0, DEVG_COMMIT_IMMEDIATE);
			devg_display_set_power(connector->display, DEVG_POWER_ON);
		}
		connector->has_mode = false;
		for (uint32_t index = 0; index < ENGINES; index++)
			dvg_image_release(&connector->config.engines[index].own, NULL);
	}
	for (uint32_t i = 0; i < state->created_count; i++)
		dvg_image_destroy(state, (state->connector_count * ENGINES + i) *
						 UDI_GFX_DEVG_IMAGE_PARTS);
}

static void release(void *region_data)
{
	struct devg_udi_provider_region *region = region_data;
	provider *state = region->state;

	if (!state)
		return;
	clear_state(state);
	if (state->owns_device)
		devg_device_close(state->device);
	devg_host_free(state->created);
	devg_host_free(state);
	region->state = NULL;
}

static void bind_req(udi_gfx_bind_cb_t *cb)
{
	struct channel *channel = cb->gcb.context;
	struct devg_udi_provider_region *region = region_of(UDI_GCB(cb));

	/* The state is not in UDI's memory, so a stop by force would not free it. */
	dvg_udi_current()->running->instance->release = release;
	if (!region->state)
		region->state = open_state(region->module);
	provider *state = region->state;
	if (!state) {
		log_cause(DEVG_LOG_ERROR);
		udi_gfx_bind_ack(cb, 0, 0, UDI_STAT_CANNOT_BIND);
		return;
	}
	if (!channel->bound && state->clients++ == 0) {
		for (uint32_t i = 0; i < state->connector_count; i++)
			dvg_connector_init(&state->connectors[i]);
	}
	channel->bound = true;
	udi_gfx_bind_ack(cb, (udi_index_t)state->connector_count,
			 (udi_index_t)(state->connector_count * ENGINES), UDI_OK);
}

static void unbind(const udi_cb_t *gcb)
{
	provider *state = dvg_provider_of(gcb);

	if (state && --state->clients == 0)
		clear_state(state);
	((struct channel *)gcb->context)->bound = false;
}

static void unbind_req(udi_gfx_bind_cb_t *cb)
{
	unbind(UDI_GCB(cb));
	udi_gfx_unbind_ack(cb);
}

static void channel_event_ind(udi_channel_event_cb_t *cb)
{
	udi_channel_t channel = cb->gcb.channel;
	const bool closed = cb->event == UDI_CHANNEL_CLOSED;

	if (closed)
		unbind(UDI_GCB(cb));
	udi_channel_event_complete(cb, UDI_OK);
	if (closed)
		udi_channel_close(channel);
}

void devg_udi_provider_enumerate(udi_enumerate_cb_t *cb, udi_ubit8_t level)
{
	if (level == UDI_ENUMERATE_START || level == UDI_ENUMERATE_START_RESCAN) {
		cb->child_ID = 1;
		udi_enumerate_ack(cb, UDI_ENUMERATE_OK, GFX_OPS);
	} else if (level == UDI_ENUMERATE_NEXT) {
		udi_enumerate_ack(cb, UDI_ENUMERATE_DONE, 0);
	} else {
		udi_enumerate_ack(cb,
				  level == UDI_ENUMERATE_RELEASE ? UDI_ENUMERATE_RELEASED :
								   UDI_ENUMERATE_FAILED,
				  0);
	}
}

/* There is no parent to unbind from, and devg has no way to suspend a device. */
void devg_udi_provider_devmgmt(udi_mgmt_cb_t *cb, udi_ubit8_t operation, udi_ubit8_t parent)
{
	const bool suspends =
		operation == UDI_DMGMT_PREPARE_TO_SUSPEND || operation == UDI_DMGMT_SUSPEND;

	(void)parent;
	udi_devmgmt_ack(cb, 0, suspends ? UDI_STAT_NOT_SUPPORTED : UDI_OK);
}

void devg_udi_provider_cleanup(udi_mgmt_cb_t *cb)
{
	release(cb->gcb.context);
	udi_final_cleanup_ack(cb);
}

static udi_gfx_provider_ops_t gfx_ops = {
	channel_event_ind,
	bind_req,
	unbind_req,
	dvg_set_connector_req,
	dvg_set_engine_req,
	dvg_get_connector_req,
	dvg_get_engine_req,
	dvg_range_connector_req,
	dvg_range_engine_req,
	dvg_get_engine_operator_req,
	dvg_connector_command_req,
	dvg_engine_command_req,
	dvg_buffer_info_req,
	dvg_buffer_read_req,
	dvg_buffer_write_req,
};

static const udi_ubit8_t no_flags[sizeof(gfx_ops) / sizeof(udi_op_t *)];

udi_ops_init_t devg_udi_provider_ops[] = {
	{ GFX_OPS, GFX_META, UDI_GFX_PROVIDER_OPS_NUM, sizeof(struct channel),
	  (udi_ops_vector_t *)&gfx_ops, no_flags },
	{ 0 },
};

udi_cb_init_t devg_udi_provider_cbs[] = {
	{ 1, GFX_META, UDI_GFX_BIND_CB_NUM, 0, 0, NULL },
	{ 2, GFX_META, UDI_GFX_STATE_CB_NUM, 0, 0, NULL },
	{ 3, GFX_META, UDI_GFX_RANGE_CB_NUM, RANGE_SCRATCH_BYTES, 0, NULL },
	{ 4, GFX_META, UDI_GFX_COMMAND_CB_NUM, COMMAND_SCRATCH_BYTES, 0, NULL },
	{ 5, GFX_META, UDI_GFX_BUFFER_INFO_CB_NUM, 0, 0, NULL },
	{ 6, GFX_META, UDI_GFX_BUFFER_CB_NUM, BUFFER_SCRATCH_BYTES, 0, NULL },
	{ 0 },
};

const struct devg_udi_driver *devg_udi_provider(void)
{
	static udi_mgmt_ops_t mgmt_ops = { udi_static_usage, devg_udi_provider_enumerate,
					   devg_udi_provider_devmgmt, devg_udi_provider_cleanup };
	static udi_primary_init_t primary = {
		&mgmt_ops, no_flags, 0, 0, sizeof(struct devg_udi_provider_region), 0, 0
	};
	static udi_init_t init_info = {
		&primary, NULL, devg_udi_provider_ops, devg_udi_provider_cbs, NULL, NULL
	};
	static const struct devg_udi_driver driver = {
		.size = sizeof(driver),
		.init_info = &init_info,
		.properties = DEVG_UDI_PROPERTIES("devg", "\n"),
	};

	return &driver;
}
