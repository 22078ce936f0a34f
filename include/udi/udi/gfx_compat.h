/* SPDX-License-Identifier: MIT */
/*
 * Part of <udi_gfx.h>: support for sources written against other copies of that header.
 *
 * Three revisions share the version number 0x101, so the build has to say which one it wants:
 *
 * UDI_GFX_COMPAT_V1		Before May 2014: ten slots each way, with no naks, buffers or
 *				operator requests. Changes the binary interface.
 * UDI_GFX_COMPAT_V2		May 2014: the current slots under older member names, which only
 *				designated initialisers need. Implies the next switch.
 * UDI_GFX_COMPAT_OPERATOR_ACK	Other copies give client slot 11 the type of the operator request,
 *				so their users cast the handler to that. This accepts the cast.
 *				The handler is still called with the five arguments of the ack.
 */
#ifndef _UDI_GFX_COMPAT_H
#define _UDI_GFX_COMPAT_H

#ifndef _UDI_GFX_H
#error "include <udi_gfx.h> instead"
#endif

#if defined(UDI_GFX_COMPAT_V1) && defined(UDI_GFX_COMPAT_V2)
#error "UDI_GFX_COMPAT_V1 and UDI_GFX_COMPAT_V2 exclude each other"
#endif

_UDI_BEGIN_DECLS

#if !defined(UDI_GFX_COMPAT_OPERATOR_ACK) && !defined(UDI_GFX_COMPAT_V2)
typedef udi_gfx_get_engine_operator_ack_op_t _udi_gfx_operator_slot_t;
#elif defined(__cplusplus) || (defined(__STDC_VERSION__) && __STDC_VERSION__ > 201710L)
/* These languages have no type that fits both, so here the cast is compulsory. */
typedef udi_gfx_get_engine_operator_req_op_t _udi_gfx_operator_slot_t;
#else
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
typedef void _udi_gfx_operator_slot_t();
#pragma GCC diagnostic pop
#endif

/* The first revision. Always declared, since an environment serves old and new modules at once. */

typedef void udi_gfx_command_req_op_t(udi_gfx_command_cb_t *cb);
udi_gfx_command_req_op_t udi_gfx_command_req;

typedef void udi_gfx_command_ack_op_t(udi_gfx_command_cb_t *cb);
udi_gfx_command_ack_op_t udi_gfx_command_ack;

struct udi_gfx_v1_provider_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_gfx_bind_req_op_t *gfx_bind_req_op;
	udi_gfx_unbind_req_op_t *gfx_unbind_req_op;
	udi_gfx_set_connector_req_op_t *gfx_set_connector_req_op;
	udi_gfx_set_engine_req_op_t *gfx_set_engine_req_op;
	udi_gfx_get_connector_req_op_t *gfx_get_connector_req_op;
	udi_gfx_get_engine_req_op_t *gfx_get_engine_req_op;
	udi_gfx_range_connector_req_op_t *gfx_range_connector_req_op;
	udi_gfx_range_engine_req_op_t *gfx_range_engine_req_op;
	udi_gfx_command_req_op_t *gfx_command_op;
};

struct udi_gfx_v1_client_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_gfx_bind_ack_op_t *udi_gfx_bind_ack;
	udi_gfx_unbind_ack_op_t *udi_gfx_unbind_ack;
	udi_gfx_set_connector_ack_op_t *udi_gfx_set_connector_ack;
	udi_gfx_set_engine_ack_op_t *udi_gfx_set_engine_ack;
	udi_gfx_get_connector_ack_op_t *udi_gfx_get_connector_ack;
	udi_gfx_get_engine_ack_op_t *udi_gfx_get_engine_ack;
	udi_gfx_range_connector_ack_op_t *udi_gfx_range_connector_ack;
	udi_gfx_range_engine_ack_op_t *udi_gfx_range_engine_ack;
	udi_gfx_command_ack_op_t *udi_gfx_command_ack;
};

/*
 * Nothing in udi_init_info reveals how long a vector is. A module built with UDI_GFX_COMPAT_V1
 * therefore exports udi_gfx_variant, with the value UDI_GFX_VARIANT_V1, for the loader to look up.
 * A module without the symbol has the current layout. It is weak because each of the module's
 * files defines it. When linking modules statically, rename it along with udi_init_info.
 */
#define UDI_GFX_VARIANT_SYMBOL "udi_gfx_variant"
#define UDI_GFX_VARIANT_V1 1

#ifdef UDI_GFX_COMPAT_V1
extern const udi_ubit32_t udi_gfx_variant __attribute__((__weak__));
const udi_ubit32_t udi_gfx_variant = UDI_GFX_VARIANT_V1;
#endif

/* The second revision. Its copies disagree about the names of the provider's buffer slots. */

#ifdef UDI_GFX_COMPAT_V2
struct udi_gfx_v2_provider_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_gfx_bind_req_op_t *gfx_bind_req_op;
	udi_gfx_unbind_req_op_t *gfx_unbind_req_op;
	udi_gfx_set_connector_req_op_t *gfx_set_connector_req_op;
	udi_gfx_set_engine_req_op_t *gfx_set_engine_req_op;
	udi_gfx_get_connector_req_op_t *gfx_get_connector_req_op;
	udi_gfx_get_engine_req_op_t *gfx_get_engine_req_op;
	udi_gfx_range_connector_req_op_t *gfx_range_connector_req_op;
	udi_gfx_range_engine_req_op_t *gfx_range_engine_req_op;
	udi_gfx_get_engine_operator_req_op_t *gfx_get_engine_operator_req_op_t;
	udi_gfx_connector_command_req_op_t *gfx_connector_command_op;
	udi_gfx_engine_command_req_op_t *gfx_engine_command_op;
	union {
		udi_gfx_buffer_info_req_op_t *gfx_buffer_info_ack;
		udi_gfx_buffer_info_req_op_t *gfx_buffer_info_req_op;
	};
	union {
		udi_gfx_buffer_read_req_op_t *gfx_buffer_read_ack;
		udi_gfx_buffer_read_req_op_t *gfx_buffer_read_req_op;
	};
	union {
		udi_gfx_buffer_write_req_op_t *gfx_buffer_write_ack;
		udi_gfx_buffer_write_req_op_t *gfx_buffer_write_req_op;
	};
};

struct udi_gfx_v2_client_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_gfx_bind_ack_op_t *udi_gfx_bind_ack;
	udi_gfx_unbind_ack_op_t *udi_gfx_unbind_ack;
	udi_gfx_set_connector_ack_op_t *udi_gfx_set_connector_ack;
	udi_gfx_set_engine_ack_op_t *udi_gfx_set_engine_ack;
	udi_gfx_set_connector_nak_op_t *udi_gfx_set_connector_nak;
	udi_gfx_set_engine_nak_op_t *udi_gfx_set_engine_nak;
	udi_gfx_get_connector_ack_op_t *udi_gfx_get_connector_ack;
	udi_gfx_get_engine_ack_op_t *udi_gfx_get_engine_ack;
	udi_gfx_range_connector_ack_op_t *udi_gfx_range_connector_ack;
	udi_gfx_range_engine_ack_op_t *udi_gfx_range_engine_ack;
	_udi_gfx_operator_slot_t *udi_gfx_get_engine_operator_ack;
	udi_gfx_connector_command_ack_op_t *udi_gfx_connector_command_ack;
	udi_gfx_engine_command_ack_op_t *udi_gfx_engine_command_ack;
	udi_gfx_buffer_info_ack_op_t *gfx_buffer_info_ack;
	udi_gfx_buffer_read_ack_op_t *gfx_buffer_read_ack;
	udi_gfx_buffer_write_ack_op_t *gfx_buffer_write_ack;
	udi_gfx_buffer_read_nak_op_t *gfx_buffer_read_nak;
	udi_gfx_buffer_write_nak_op_t *gfx_buffer_write_nak;
};
#endif

_UDI_END_DECLS

/*
 * Properties that the current revision dropped. A first-revision client reads a tree by setting
 * OPERATOR_INDEX and getting the four properties after it. Do not rely on the last three to find a
 * buffer: providers exist with the framebuffer at 1024 and the palette at 1025.
 */
#define UDI_GFX_PROP_STORE_WIDTH 9
#define UDI_GFX_PROP_STORE_HEIGHT 10
#define UDI_GFX_PROP_STORE_BITS 11
#define UDI_GFX_PROP_SOURCE_WIDTH 12
#define UDI_GFX_PROP_SOURCE_HEIGHT 13
#define UDI_GFX_PROP_OPERATOR_INDEX 17
#define UDI_GFX_PROP_OPERATOR_OPCODE 18
#define UDI_GFX_PROP_OPERATOR_ARG_1 19
#define UDI_GFX_PROP_OPERATOR_ARG_2 20
#define UDI_GFX_PROP_OPERATOR_ARG_3 21
#define UDI_GFX_PROP_STORE_COUNT 24
#define UDI_GFX_PROP_INPUTX 25
#define UDI_GFX_PROP_INPUTY 26
#define UDI_GFX_PROP_PALETTE 1024
#define UDI_GFX_PROP_BUFFER 1025
#define UDI_GFX_PROP_TILESHEET 1026

#endif /* _UDI_GFX_COMPAT_H */
