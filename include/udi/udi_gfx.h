/* SPDX-License-Identifier: MIT */
/*
 * The UDI graphics metalanguage ("udi_gfx"), in its revision of January 2015.
 *
 *	#define UDI_GFX_VERSION 0x101
 *	#include <udi_gfx.h>
 *
 * A provider offers connectors, which are its outputs, and engines, which make or alter a picture.
 * Each kind is counted from 0. UDI_GFX_PROP_INPUT chains them, front to back:
 *
 *	connector 0 <- engine 1 (cursor) <- engine 0 (framebuffer) <- -1 (black)
 *
 * A client configures a unit through numbered properties, learns an engine's pixel format from its
 * operator tree, and draws by writing to the buffers that the tree mentions.
 *
 * The metalanguage leaves much open. "Convention" marks how devgkit reads such a point; another
 * implementation may differ. "Extension" marks a name that other copies of this header lack.
 * To build sources written for the earlier revisions, see udi/gfx_compat.h.
 */
#ifndef _UDI_GFX_H
#define _UDI_GFX_H

#if !defined(UDI_GFX_VERSION) || UDI_GFX_VERSION != 0x101
#error "define UDI_GFX_VERSION as 0x101 before including udi_gfx.h"
#endif

#include "udi.h"
#include "udi/gfx_values.h" /* properties, formats and operators */

_UDI_BEGIN_DECLS

#define UDI_GFX_PROVIDER_OPS_NUM 1
#define UDI_GFX_CLIENT_OPS_NUM 2

#define UDI_GFX_BIND_CB_NUM 1
#define UDI_GFX_STATE_CB_NUM 2
#define UDI_GFX_RANGE_CB_NUM 3
#define UDI_GFX_COMMAND_CB_NUM 4
/* Extensions. A driver with no udi_cb_init_t for these may not count on scratch in them. */
#define UDI_GFX_BUFFER_INFO_CB_NUM 5
#define UDI_GFX_BUFFER_CB_NUM 6

/* Binding */

typedef struct udi_gfx_bind_cb {
	udi_cb_t gcb;
} udi_gfx_bind_cb_t;

typedef void udi_gfx_bind_req_op_t(udi_gfx_bind_cb_t *cb);
udi_gfx_bind_req_op_t udi_gfx_bind_req;

/* Reports how many connectors ("sockets") and engines there are. */
typedef void udi_gfx_bind_ack_op_t(udi_gfx_bind_cb_t *cb, udi_index_t sockets, udi_index_t engines,
				   udi_status_t status);
udi_gfx_bind_ack_op_t udi_gfx_bind_ack;

typedef void udi_gfx_unbind_req_op_t(udi_gfx_bind_cb_t *cb);
udi_gfx_unbind_req_op_t udi_gfx_unbind_req;

typedef void udi_gfx_unbind_ack_op_t(udi_gfx_bind_cb_t *cb);
udi_gfx_unbind_ack_op_t udi_gfx_unbind_ack;

/* Setting and getting a property */

typedef struct udi_gfx_state_cb {
	udi_cb_t gcb;
	udi_ubit32_t subsystem; /* which connector or engine */
	udi_ubit32_t attribute; /* which UDI_GFX_PROP_* */
} udi_gfx_state_cb_t;

typedef void udi_gfx_set_connector_req_op_t(udi_gfx_state_cb_t *cb, udi_ubit32_t value);
udi_gfx_set_connector_req_op_t udi_gfx_set_connector_req;

typedef void udi_gfx_set_engine_req_op_t(udi_gfx_state_cb_t *cb, udi_ubit32_t value);
udi_gfx_set_engine_req_op_t udi_gfx_set_engine_req;

typedef void udi_gfx_set_connector_ack_op_t(udi_gfx_state_cb_t *cb);
udi_gfx_set_connector_ack_op_t udi_gfx_set_connector_ack;

typedef void udi_gfx_set_engine_ack_op_t(udi_gfx_state_cb_t *cb);
udi_gfx_set_engine_ack_op_t udi_gfx_set_engine_ack;

/*
 * Convention: UDI_STAT_NOT_SUPPORTED refuses the property, UDI_STAT_NOT_UNDERSTOOD the unit or the
 * value. The two connector functions are one operation: other copies of this header have only the
 * "get" spelling, although it answers a set.
 */
typedef void udi_gfx_set_connector_nak_op_t(udi_gfx_state_cb_t *cb, udi_status_t status);
udi_gfx_set_connector_nak_op_t udi_gfx_set_connector_nak;
udi_gfx_set_connector_nak_op_t udi_gfx_get_connector_nak;

typedef void udi_gfx_set_engine_nak_op_t(udi_gfx_state_cb_t *cb, udi_status_t status);
udi_gfx_set_engine_nak_op_t udi_gfx_set_engine_nak;

/* There is no nak for a get. Convention: what does not exist reads as 0. */
typedef void udi_gfx_get_connector_req_op_t(udi_gfx_state_cb_t *cb);
udi_gfx_get_connector_req_op_t udi_gfx_get_connector_req;

typedef void udi_gfx_get_engine_req_op_t(udi_gfx_state_cb_t *cb);
udi_gfx_get_engine_req_op_t udi_gfx_get_engine_req;

typedef void udi_gfx_get_connector_ack_op_t(udi_gfx_state_cb_t *cb, udi_ubit32_t value);
udi_gfx_get_connector_ack_op_t udi_gfx_get_connector_ack;

typedef void udi_gfx_get_engine_ack_op_t(udi_gfx_state_cb_t *cb, udi_ubit32_t value);
udi_gfx_get_engine_ack_op_t udi_gfx_get_engine_ack;

/* Asking which values a property takes */

/*
 * Convention: rangedata goes out as NULL or as a buffer to reuse, and comes back overwritten,
 * perhaps at a new address, for the client to free.
 */
typedef struct udi_gfx_range_cb {
	udi_cb_t gcb;
	udi_ubit32_t subsystem;
	udi_ubit32_t attribute;
	udi_buf_t *rangedata;
} udi_gfx_range_cb_t;

/*
 * Extension and convention: rangedata is a bare array of these in host byte order, each allowing
 * first, first + step and so on up to last. Leftover bytes do not count. A step of 0, or no whole
 * segment, says that the unit lacks the property.
 */
typedef struct udi_gfx_range_segment {
	udi_sbit32_t first;
	udi_sbit32_t last;
	udi_sbit32_t step;
} udi_gfx_range_segment_t;

typedef void udi_gfx_range_connector_req_op_t(udi_gfx_range_cb_t *cb);
udi_gfx_range_connector_req_op_t udi_gfx_range_connector_req;

typedef void udi_gfx_range_engine_req_op_t(udi_gfx_range_cb_t *cb);
udi_gfx_range_engine_req_op_t udi_gfx_range_engine_req;

typedef void udi_gfx_range_connector_ack_op_t(udi_gfx_range_cb_t *cb);
udi_gfx_range_connector_ack_op_t udi_gfx_range_connector_ack;

typedef void udi_gfx_range_engine_ack_op_t(udi_gfx_range_cb_t *cb);
udi_gfx_range_engine_ack_op_t udi_gfx_range_engine_ack;

/* Reading an operator tree. Convention: attribute selects the node; rangedata plays no part. */

typedef void udi_gfx_get_engine_operator_req_op_t(udi_gfx_range_cb_t *cb);
udi_gfx_get_engine_operator_req_op_t udi_gfx_get_engine_operator_req;

typedef void udi_gfx_get_engine_operator_ack_op_t(udi_gfx_range_cb_t *cb, udi_ubit32_t op,
						  udi_ubit32_t arg1, udi_ubit32_t arg2,
						  udi_ubit32_t arg3);
udi_gfx_get_engine_operator_ack_op_t udi_gfx_get_engine_operator_ack;

/* Commands. Their encoding was never defined. Convention: a provider just acknowledges them. */

typedef struct udi_gfx_command_cb {
	udi_cb_t gcb;
	udi_buf_t *commanddata;
} udi_gfx_command_cb_t;

typedef void udi_gfx_connector_command_req_op_t(udi_gfx_command_cb_t *cb);
udi_gfx_connector_command_req_op_t udi_gfx_connector_command_req;

typedef void udi_gfx_engine_command_req_op_t(udi_gfx_command_cb_t *cb);
udi_gfx_engine_command_req_op_t udi_gfx_engine_command_req;

typedef void udi_gfx_connector_command_ack_op_t(udi_gfx_command_cb_t *cb);
udi_gfx_connector_command_ack_op_t udi_gfx_connector_command_ack;

typedef void udi_gfx_engine_command_ack_op_t(udi_gfx_command_cb_t *cb);
udi_gfx_engine_command_ack_op_t udi_gfx_engine_command_ack;

/*
 * Buffers: grids of entries that the device holds, such as a framebuffer, a font or a palette.
 *
 * Convention: buffer_index is the first operand of a UDI_GFX_OPERATOR_BUFFER node and is unique in
 * the device. An engine with a stock format but no tree is assumed to use buffer 0. A palette has
 * a height of 1.
 */

typedef struct udi_gfx_buffer_info_cb {
	udi_cb_t gcb;
	udi_ubit32_t buffer_index;
} udi_gfx_buffer_info_cb_t;

#define UDI_GFX_BUFFER_INFO_FLAG_R 0x1		    /* accepts reads */
#define UDI_GFX_BUFFER_INFO_FLAG_W 0x2		    /* accepts writes */
#define UDI_GFX_BUFFER_INFO_FLAG_BITALIGN_ENTRY 0x4 /* entries are padded to whole bytes */
#define UDI_GFX_BUFFER_INFO_FLAG_BITALIGN_ROW 0x8   /* rows are padded to whole bytes */

typedef void udi_gfx_buffer_info_req_op_t(udi_gfx_buffer_info_cb_t *cb);
udi_gfx_buffer_info_req_op_t udi_gfx_buffer_info_req;

/* bitsper is the size of an entry, any number of bits. Convention: all zeros for a bad index. */
typedef void udi_gfx_buffer_info_ack_op_t(udi_gfx_buffer_info_cb_t *cb, udi_ubit32_t width,
					  udi_ubit32_t height, udi_ubit32_t bitsper,
					  udi_ubit32_t flags);
udi_gfx_buffer_info_ack_op_t udi_gfx_buffer_info_ack;

/*
 * Convention: the rectangle is measured in entries, and buffer holds just those, top row first, as
 * a little-endian bit stream padded only as the flags say. For a read the provider creates or
 * resizes it. Every answer returns it to the client, who frees it.
 */
typedef struct udi_gfx_buffer_cb {
	udi_cb_t gcb;
	udi_ubit32_t buffer_index;
	udi_ubit32_t x;
	udi_ubit32_t y;
	udi_ubit32_t width;
	udi_ubit32_t height;
	udi_buf_t *buffer;
} udi_gfx_buffer_cb_t;

typedef void udi_gfx_buffer_read_req_op_t(udi_gfx_buffer_cb_t *cb);
udi_gfx_buffer_read_req_op_t udi_gfx_buffer_read_req;

typedef void udi_gfx_buffer_write_req_op_t(udi_gfx_buffer_cb_t *cb);
udi_gfx_buffer_write_req_op_t udi_gfx_buffer_write_req;

typedef void udi_gfx_buffer_read_ack_op_t(udi_gfx_buffer_cb_t *cb);
udi_gfx_buffer_read_ack_op_t udi_gfx_buffer_read_ack;

typedef void udi_gfx_buffer_write_ack_op_t(udi_gfx_buffer_cb_t *cb);
udi_gfx_buffer_write_ack_op_t udi_gfx_buffer_write_ack;

/*
 * Convention:	UDI_STAT_NOT_UNDERSTOOD	the index or the rectangle is wrong
 *		UDI_STAT_NOT_SUPPORTED	the buffer's flags rule out this direction
 *		UDI_STAT_DATA_UNDERRUN	the data does not fill the rectangle
 */
typedef void udi_gfx_buffer_read_nak_op_t(udi_gfx_buffer_cb_t *cb, udi_status_t status);
udi_gfx_buffer_read_nak_op_t udi_gfx_buffer_read_nak;

typedef void udi_gfx_buffer_write_nak_op_t(udi_gfx_buffer_cb_t *cb, udi_status_t status);
udi_gfx_buffer_write_nak_op_t udi_gfx_buffer_write_nak;

_UDI_END_DECLS

/* The two ends of the channel. Member names differ between revisions; positions are portable. */

#include "udi/gfx_compat.h"

struct udi_gfx_provider_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_gfx_bind_req_op_t *gfx_bind_req_op;
	udi_gfx_unbind_req_op_t *gfx_unbind_req_op;
	udi_gfx_set_connector_req_op_t *gfx_set_connector_req_op;
	udi_gfx_set_engine_req_op_t *gfx_set_engine_req_op;
	udi_gfx_get_connector_req_op_t *gfx_get_connector_req_op;
	udi_gfx_get_engine_req_op_t *gfx_get_engine_req_op;
	udi_gfx_range_connector_req_op_t *gfx_range_connector_req_op;
	udi_gfx_range_engine_req_op_t *gfx_range_engine_req_op;
	udi_gfx_get_engine_operator_req_op_t *gfx_get_engine_operator_req_op;
	udi_gfx_connector_command_req_op_t *gfx_connector_command_req_op;
	udi_gfx_engine_command_req_op_t *gfx_engine_command_req_op;
	udi_gfx_buffer_info_req_op_t *gfx_buffer_info_req_op;
	udi_gfx_buffer_read_req_op_t *gfx_buffer_read_req_op;
	udi_gfx_buffer_write_req_op_t *gfx_buffer_write_req_op;
};

struct udi_gfx_client_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_gfx_bind_ack_op_t *gfx_bind_ack_op;
	udi_gfx_unbind_ack_op_t *gfx_unbind_ack_op;
	udi_gfx_set_connector_ack_op_t *gfx_set_connector_ack_op;
	udi_gfx_set_engine_ack_op_t *gfx_set_engine_ack_op;
	udi_gfx_set_connector_nak_op_t *gfx_set_connector_nak_op;
	udi_gfx_set_engine_nak_op_t *gfx_set_engine_nak_op;
	udi_gfx_get_connector_ack_op_t *gfx_get_connector_ack_op;
	udi_gfx_get_engine_ack_op_t *gfx_get_engine_ack_op;
	udi_gfx_range_connector_ack_op_t *gfx_range_connector_ack_op;
	udi_gfx_range_engine_ack_op_t *gfx_range_engine_ack_op;
	_udi_gfx_operator_slot_t *gfx_get_engine_operator_ack_op; /* the ack type */
	udi_gfx_connector_command_ack_op_t *gfx_connector_command_ack_op;
	udi_gfx_engine_command_ack_op_t *gfx_engine_command_ack_op;
	udi_gfx_buffer_info_ack_op_t *gfx_buffer_info_ack_op;
	udi_gfx_buffer_read_ack_op_t *gfx_buffer_read_ack_op;
	udi_gfx_buffer_write_ack_op_t *gfx_buffer_write_ack_op;
	udi_gfx_buffer_read_nak_op_t *gfx_buffer_read_nak_op;
	udi_gfx_buffer_write_nak_op_t *gfx_buffer_write_nak_op;
};

#if defined(UDI_GFX_COMPAT_V1)
typedef const struct udi_gfx_v1_provider_ops udi_gfx_provider_ops_t;
typedef const struct udi_gfx_v1_client_ops udi_gfx_client_ops_t;
#elif defined(UDI_GFX_COMPAT_V2)
typedef const struct udi_gfx_v2_provider_ops udi_gfx_provider_ops_t;
typedef const struct udi_gfx_v2_client_ops udi_gfx_client_ops_t;
#else
typedef const struct udi_gfx_provider_ops udi_gfx_provider_ops_t;
typedef const struct udi_gfx_client_ops udi_gfx_client_ops_t;
#endif

#endif /* _UDI_GFX_H */
