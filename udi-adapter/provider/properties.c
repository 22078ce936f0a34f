/* SPDX-License-Identifier: MIT */
/* The requests that get, set and describe properties, and the one that reads operator trees. */
#include "udi-adapter/provider/provider.h"

static struct connector *find_connector(const udi_cb_t *gcb, uint32_t number)
{
	provider *state = dvg_provider_of(gcb);

	return state && number < state->connector_count ? &state->connectors[number] : NULL;
}

/* `index` is that of an engine, or NONE for the connector itself. */
static udi_status_t set(const udi_gfx_state_cb_t *cb, uint32_t number, uint32_t index,
			uint32_t value)
{
	struct connector *connector = find_connector(UDI_GCB(cb), number);

	if (!connector)
		return dvg_provider_of(UDI_GCB(cb)) ? UDI_STAT_NOT_UNDERSTOOD :
						      UDI_STAT_INVALID_STATE;
	dvg_scene_begin(connector);
	const devg_status edited = index == NONE ?
					   dvg_connector_set(connector, cb->attribute, value) :
					   dvg_engine_set(connector, index, cb->attribute, value);
	const devg_status status = dvg_scene_finish(connector, edited, false, NULL);

	/* NOT_SUPPORTED is kept for unknown properties: a state that is refused is a bad value. */
	return dvg_udi_status(!edited && status == DEVG_ERR_UNSUPPORTED ? DEVG_ERR_INVALID :
									  status);
}

void dvg_set_connector_req(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	const udi_status_t status = set(cb, cb->subsystem, NONE, value);

	if (status)
		udi_gfx_set_connector_nak(cb, status);
	else
		udi_gfx_set_connector_ack(cb);
}

void dvg_set_engine_req(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	const udi_status_t status =
		set(cb, cb->subsystem / ENGINES, cb->subsystem % ENGINES, value);

	if (status)
		udi_gfx_set_engine_nak(cb, status);
	else
		udi_gfx_set_engine_ack(cb);
}

void dvg_get_connector_req(udi_gfx_state_cb_t *cb)
{
	struct connector *connector = find_connector(UDI_GCB(cb), cb->subsystem);

	udi_gfx_get_connector_ack(cb, connector ? dvg_connector_get(connector, cb->attribute) : 0);
}

void dvg_get_engine_req(udi_gfx_state_cb_t *cb)
{
	struct connector *connector = find_connector(UDI_GCB(cb), cb->subsystem / ENGINES);

	udi_gfx_get_engine_ack(
		cb,
		connector ? dvg_engine_get(connector, cb->subsystem % ENGINES, cb->attribute) : 0);
}

static struct range range_in_scratch(const udi_gfx_range_cb_t *cb)
{
	return (struct range){ .segments = cb->gcb.scratch,
			       .capacity = RANGE_SCRATCH_BYTES / sizeof(udi_gfx_range_segment_t) };
}

static void send_range(udi_buf_write_call_t *callback, udi_gfx_range_cb_t *cb, struct range *range)
{
	if (!range->count)
		range->segments[range->count++] = (udi_gfx_range_segment_t){ 0, 0, 0 };
	buf_replace(callback, UDI_GCB(cb), cb->rangedata, range->segments,
		    range->count * sizeof(range->segments[0]));
}

static void connector_range_written(udi_cb_t *gcb, udi_buf_t *buf)
{
	udi_gfx_range_cb_t *cb = UDI_MCB(gcb, udi_gfx_range_cb_t);

	cb->rangedata = buf;
	udi_gfx_range_connector_ack(cb);
}

void dvg_range_connector_req(udi_gfx_range_cb_t *cb)
{
	struct connector *connector = find_connector(UDI_GCB(cb), cb->subsystem);
	struct range range = range_in_scratch(cb);

	if (connector)
		dvg_connector_range(connector, cb->attribute, &range);
	send_range(connector_range_written, cb, &range);
}

static void engine_range_written(udi_cb_t *gcb, udi_buf_t *buf)
{
	udi_gfx_range_cb_t *cb = UDI_MCB(gcb, udi_gfx_range_cb_t);

	cb->rangedata = buf;
	udi_gfx_range_engine_ack(cb);
}

void dvg_range_engine_req(udi_gfx_range_cb_t *cb)
{
	struct connector *connector = find_connector(UDI_GCB(cb), cb->subsystem / ENGINES);
	struct range range = range_in_scratch(cb);

	if (connector)
		dvg_engine_range(connector, cb->subsystem % ENGINES, cb->attribute, &range);
	send_range(engine_range_written, cb, &range);
}

/* There is no nak, so a node that does not exist is the constant 0. */
void dvg_get_engine_operator_req(udi_gfx_range_cb_t *cb)
{
	struct connector *connector = find_connector(UDI_GCB(cb), cb->subsystem / ENGINES);
	struct node node = { .op = UDI_GFX_OPERATOR_CONST };

	if (connector)
		dvg_tree_node(connector, cb->subsystem % ENGINES, cb->attribute, &node);
	udi_gfx_get_engine_operator_ack(cb, node.op, node.arg[0], node.arg[1], node.arg[2]);
}
