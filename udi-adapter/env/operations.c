/* SPDX-License-Identifier: MIT */
/* The channel operations, as drivers call them. */
#include "udi-adapter/env/env.h"

#define ROW(name, receiver, slot, v1_slot, signature, answers) \
	{ "udi_" #name, DVG_UDI_##receiver, slot, v1_slot, DVG_UDI_##signature, DVG_OP_##answers },

const struct dvg_udi_operation dvg_udi_operations[] = { { "no request", 0, 0, 0, 0, 0 },
							DVG_UDI_OPERATIONS(ROW) };

udi_op_t *dvg_udi_handler(const struct dvg_udi_end *end, enum dvg_udi_op op)
{
	const struct dvg_udi_operation *const operation = &dvg_udi_operations[op];

	if (op < DVG_OP_gfx_bind_req || !end->region->instance->v1)
		return end->vector[operation->slot];
	return operation->v1_slot ? end->vector[operation->v1_slot] : NULL;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types */
#define OP_0(name, cb_type)                            \
	void udi_##name(cb_type *cb)                   \
	{                                              \
		dvg_udi_send(cb, 0, 0, DVG_OP_##name); \
	}
#define OP_1(name, cb_type, type)                      \
	void udi_##name(cb_type *cb, type a)           \
	{                                              \
		dvg_udi_send(cb, a, 0, DVG_OP_##name); \
	}
#define OP_2(name, cb_type, first_type, second_type)              \
	void udi_##name(cb_type *cb, first_type a, second_type b) \
	{                                                         \
		dvg_udi_send(cb, a, b, DVG_OP_##name);            \
	}
#define OP_4(name, cb_type)                                                              \
	void udi_##name(cb_type *cb, udi_ubit32_t a, udi_ubit32_t b, udi_ubit32_t c,     \
			udi_ubit32_t d)                                                  \
	{                                                                                \
		dvg_udi_send_4(cb, (const udi_ubit32_t[]){ a, b, c, d }, DVG_OP_##name); \
	}
/* NOLINTEND(bugprone-macro-parentheses) */

OP_1(usage_ind, udi_usage_cb_t, udi_ubit8_t)
OP_1(enumerate_req, udi_enumerate_cb_t, udi_ubit8_t)
OP_2(devmgmt_req, udi_mgmt_cb_t, udi_ubit8_t, udi_ubit8_t)
OP_0(final_cleanup_req, udi_mgmt_cb_t)
OP_0(channel_event_ind, udi_channel_event_cb_t)
OP_0(usage_res, udi_usage_cb_t)
OP_2(enumerate_ack, udi_enumerate_cb_t, udi_ubit8_t, udi_index_t)
OP_2(devmgmt_ack, udi_mgmt_cb_t, udi_ubit8_t, udi_status_t)
OP_0(final_cleanup_ack, udi_mgmt_cb_t)
OP_1(channel_event_complete, udi_channel_event_cb_t, udi_status_t)

OP_0(bus_bind_req, udi_bus_bind_cb_t)
OP_0(bus_unbind_req, udi_bus_bind_cb_t)
OP_0(intr_attach_req, udi_intr_attach_cb_t)
OP_0(intr_detach_req, udi_intr_detach_cb_t)
OP_0(bus_unbind_ack, udi_bus_bind_cb_t)
OP_1(intr_attach_ack, udi_intr_attach_cb_t, udi_status_t)
OP_0(intr_detach_ack, udi_intr_detach_cb_t)
OP_1(intr_event_ind, udi_intr_event_cb_t, udi_ubit8_t)
OP_0(intr_event_rdy, udi_intr_event_cb_t)

OP_0(gfx_bind_req, udi_gfx_bind_cb_t)
OP_0(gfx_unbind_req, udi_gfx_bind_cb_t)
OP_1(gfx_set_connector_req, udi_gfx_state_cb_t, udi_ubit32_t)
OP_1(gfx_set_engine_req, udi_gfx_state_cb_t, udi_ubit32_t)
OP_0(gfx_get_connector_req, udi_gfx_state_cb_t)
OP_0(gfx_get_engine_req, udi_gfx_state_cb_t)
OP_0(gfx_range_connector_req, udi_gfx_range_cb_t)
OP_0(gfx_range_engine_req, udi_gfx_range_cb_t)
OP_0(gfx_get_engine_operator_req, udi_gfx_range_cb_t)
OP_0(gfx_connector_command_req, udi_gfx_command_cb_t)
OP_0(gfx_engine_command_req, udi_gfx_command_cb_t)
OP_0(gfx_buffer_info_req, udi_gfx_buffer_info_cb_t)
OP_0(gfx_buffer_read_req, udi_gfx_buffer_cb_t)
OP_0(gfx_buffer_write_req, udi_gfx_buffer_cb_t)

OP_0(gfx_unbind_ack, udi_gfx_bind_cb_t)
OP_0(gfx_set_connector_ack, udi_gfx_state_cb_t)
OP_0(gfx_set_engine_ack, udi_gfx_state_cb_t)
OP_1(gfx_set_connector_nak, udi_gfx_state_cb_t, udi_status_t)
OP_1(gfx_set_engine_nak, udi_gfx_state_cb_t, udi_status_t)
OP_1(gfx_get_connector_ack, udi_gfx_state_cb_t, udi_ubit32_t)
OP_1(gfx_get_engine_ack, udi_gfx_state_cb_t, udi_ubit32_t)
OP_0(gfx_range_connector_ack, udi_gfx_range_cb_t)
OP_0(gfx_range_engine_ack, udi_gfx_range_cb_t)
OP_4(gfx_get_engine_operator_ack, udi_gfx_range_cb_t)
OP_0(gfx_connector_command_ack, udi_gfx_command_cb_t)
OP_0(gfx_engine_command_ack, udi_gfx_command_cb_t)
OP_4(gfx_buffer_info_ack, udi_gfx_buffer_info_cb_t)
OP_0(gfx_buffer_read_ack, udi_gfx_buffer_cb_t)
OP_0(gfx_buffer_write_ack, udi_gfx_buffer_cb_t)
OP_1(gfx_buffer_read_nak, udi_gfx_buffer_cb_t, udi_status_t)
OP_1(gfx_buffer_write_nak, udi_gfx_buffer_cb_t, udi_status_t)

void udi_gfx_bind_ack(udi_gfx_bind_cb_t *cb, udi_index_t sockets, udi_index_t engines,
		      udi_status_t status)
{
	dvg_udi_send_4(cb, (const udi_ubit32_t[4]){ sockets, engines, status },
		       DVG_OP_gfx_bind_ack);
}

void udi_bus_bind_ack(udi_bus_bind_cb_t *cb, udi_dma_constraints_t dma_constraints,
		      udi_ubit8_t preferred_endianness, udi_status_t status)
{
	(void)dma_constraints; /* there is no DMA to constrain */
	dvg_udi_send(cb, preferred_endianness, status, DVG_OP_bus_bind_ack);
}

/* ---- Names from other revisions of udi_gfx ---- */

void udi_gfx_get_connector_nak(udi_gfx_state_cb_t *cb, udi_status_t status)
{
	udi_gfx_set_connector_nak(cb, status);
}

void udi_gfx_command_req(udi_gfx_command_cb_t *cb)
{
	udi_gfx_connector_command_req(cb);
}

void udi_gfx_command_ack(udi_gfx_command_cb_t *cb)
{
	const struct dvg_udi_block *const block =
		dvg_udi_find(dvg_udi_current(), DVG_UDI_BLOCK, cb);

	if (block && block->request == DVG_OP_gfx_engine_command_req)
		udi_gfx_engine_command_ack(cb);
	else
		udi_gfx_connector_command_ack(cb);
}

/* ---- Ready-made handlers ---- */

void udi_static_usage(udi_usage_cb_t *cb, udi_ubit8_t resource_level)
{
	(void)resource_level;
	cb->trace_mask = 0;
	udi_usage_res(cb);
}

void udi_enumerate_no_children(udi_enumerate_cb_t *cb, udi_ubit8_t enumeration_level)
{
	(void)enumeration_level;
	udi_enumerate_ack(cb, UDI_ENUMERATE_LEAF, 0);
}

void udi_intr_detach_ack_unused(udi_intr_detach_cb_t *cb)
{
	(void)cb;
	dvg_udi_fail(dvg_udi_current(), "asked for interrupts, but has no handler for the answer");
}

void udi_intr_attach_ack_unused(udi_intr_attach_cb_t *cb, udi_status_t status)
{
	(void)cb;
	(void)status;
	udi_intr_detach_ack_unused(NULL);
}
