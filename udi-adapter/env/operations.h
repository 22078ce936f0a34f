/* SPDX-License-Identifier: MIT */
/* Part of env.h: every channel operation that the environment carries. */
#ifndef UDI_ADAPTER_OPERATIONS_H
#define UDI_ADAPTER_OPERATIONS_H

/*
 * X(name, receiver, slot, slot in the first revision of udi_gfx or 0, signature, the request that
 * it answers). Each engine operation follows its connector twin, so adding an enum devg_udi_unit
 * chooses between them.
 */
#define DVG_UDI_OPERATIONS(X)                                                                 \
	X(usage_ind, MANAGED, 0, 0, U8, none)                                                 \
	X(enumerate_req, MANAGED, 1, 0, U8, none)                                             \
	X(devmgmt_req, MANAGED, 2, 0, U8_U8, none)                                            \
	X(final_cleanup_req, MANAGED, 3, 0, PLAIN, none)                                      \
	X(channel_event_ind, EVERY_ROLE, 0, 0, PLAIN, none)                                   \
	X(usage_res, AGENT, 0, 0, PLAIN, usage_ind)                                           \
	X(enumerate_ack, AGENT, 0, 0, U8_U8, enumerate_req)                                   \
	X(devmgmt_ack, AGENT, 0, 0, U8_U32, devmgmt_req)                                      \
	X(final_cleanup_ack, AGENT, 0, 0, PLAIN, final_cleanup_req)                           \
	X(channel_event_complete, AGENT, 0, 0, U32, channel_event_ind)                        \
	X(bus_bind_req, BUS_BRIDGE, 1, 0, PLAIN, none)                                        \
	X(bus_unbind_req, BUS_BRIDGE, 2, 0, PLAIN, none)                                      \
	X(intr_attach_req, BUS_BRIDGE, 3, 0, PLAIN, none)                                     \
	X(intr_detach_req, BUS_BRIDGE, 4, 0, PLAIN, none)                                     \
	X(bus_bind_ack, BUS_DEVICE, 1, 0, POINTER_U8_U32, bus_bind_req)                       \
	X(bus_unbind_ack, BUS_DEVICE, 2, 0, PLAIN, bus_unbind_req)                            \
	X(intr_attach_ack, BUS_DEVICE, 3, 0, U32, intr_attach_req)                            \
	X(intr_detach_ack, BUS_DEVICE, 4, 0, PLAIN, intr_detach_req)                          \
	X(intr_event_ind, INTR_HANDLER, 1, 0, U8, none)                                       \
	X(intr_event_rdy, INTR_DISPATCHER, 1, 0, PLAIN, none)                                 \
	X(gfx_bind_req, GFX_PROVIDER, 1, 1, PLAIN, none)                                      \
	X(gfx_unbind_req, GFX_PROVIDER, 2, 2, PLAIN, none)                                    \
	X(gfx_set_connector_req, GFX_PROVIDER, 3, 3, U32, none)                               \
	X(gfx_set_engine_req, GFX_PROVIDER, 4, 4, U32, none)                                  \
	X(gfx_get_connector_req, GFX_PROVIDER, 5, 5, PLAIN, none)                             \
	X(gfx_get_engine_req, GFX_PROVIDER, 6, 6, PLAIN, none)                                \
	X(gfx_range_connector_req, GFX_PROVIDER, 7, 7, PLAIN, none)                           \
	X(gfx_range_engine_req, GFX_PROVIDER, 8, 8, PLAIN, none)                              \
	X(gfx_get_engine_operator_req, GFX_PROVIDER, 9, 0, PLAIN, none)                       \
	X(gfx_connector_command_req, GFX_PROVIDER, 10, 9, PLAIN, none)                        \
	X(gfx_engine_command_req, GFX_PROVIDER, 11, 9, PLAIN, none)                           \
	X(gfx_buffer_info_req, GFX_PROVIDER, 12, 0, PLAIN, none)                              \
	X(gfx_buffer_read_req, GFX_PROVIDER, 13, 0, PLAIN, none)                              \
	X(gfx_buffer_write_req, GFX_PROVIDER, 14, 0, PLAIN, none)                             \
	X(gfx_bind_ack, GFX_CLIENT, 1, 1, U8_U8_U32, gfx_bind_req)                            \
	X(gfx_unbind_ack, GFX_CLIENT, 2, 2, PLAIN, gfx_unbind_req)                            \
	X(gfx_set_connector_ack, GFX_CLIENT, 3, 3, PLAIN, gfx_set_connector_req)              \
	X(gfx_set_engine_ack, GFX_CLIENT, 4, 4, PLAIN, gfx_set_engine_req)                    \
	X(gfx_set_connector_nak, GFX_CLIENT, 5, 0, U32, gfx_set_connector_req)                \
	X(gfx_set_engine_nak, GFX_CLIENT, 6, 0, U32, gfx_set_engine_req)                      \
	X(gfx_get_connector_ack, GFX_CLIENT, 7, 5, U32, gfx_get_connector_req)                \
	X(gfx_get_engine_ack, GFX_CLIENT, 8, 6, U32, gfx_get_engine_req)                      \
	X(gfx_range_connector_ack, GFX_CLIENT, 9, 7, PLAIN, gfx_range_connector_req)          \
	X(gfx_range_engine_ack, GFX_CLIENT, 10, 8, PLAIN, gfx_range_engine_req)               \
	X(gfx_get_engine_operator_ack, GFX_CLIENT, 11, 0, 4_U32, gfx_get_engine_operator_req) \
	X(gfx_connector_command_ack, GFX_CLIENT, 12, 9, PLAIN, gfx_connector_command_req)     \
	X(gfx_engine_command_ack, GFX_CLIENT, 13, 9, PLAIN, gfx_engine_command_req)           \
	X(gfx_buffer_info_ack, GFX_CLIENT, 14, 0, 4_U32, gfx_buffer_info_req)                 \
	X(gfx_buffer_read_ack, GFX_CLIENT, 15, 0, PLAIN, gfx_buffer_read_req)                 \
	X(gfx_buffer_write_ack, GFX_CLIENT, 16, 0, PLAIN, gfx_buffer_write_req)               \
	X(gfx_buffer_read_nak, GFX_CLIENT, 17, 0, U32, gfx_buffer_read_req)                   \
	X(gfx_buffer_write_nak, GFX_CLIENT, 18, 0, U32, gfx_buffer_write_req)

#define DVG_UDI_OP_CONSTANT(name, ...) DVG_OP_##name,

enum dvg_udi_op {
	DVG_OP_none,
	DVG_UDI_OPERATIONS(DVG_UDI_OP_CONSTANT)
};

struct dvg_udi_operation {
	const char *name;
	uint8_t receiver; /* enum dvg_udi_role */
	uint8_t slot, v1_slot;
	uint8_t signature; /* enum dvg_udi_signature */
	uint8_t answers;   /* enum dvg_udi_op */
};

extern const struct dvg_udi_operation dvg_udi_operations[];

/* The function that an end has for an operation, or NULL. */
udi_op_t *dvg_udi_handler(const struct dvg_udi_end *end, enum dvg_udi_op op);

#endif
