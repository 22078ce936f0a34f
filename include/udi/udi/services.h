/* SPDX-License-Identifier: MIT */
/*
 * Part of <udi.h>: what a driver can ask of its environment.
 *
 * A block carries one call at a time. Allocations do not fail; their callback is just late.
 * Portable drivers pass no stack memory to a call that has a callback, since it may be used after
 * the caller has returned.
 */
#ifndef _UDI_SERVICES_H
#define _UDI_SERVICES_H

#include "types.h"

_UDI_BEGIN_DECLS

/* Control blocks */

/* cb_idx names a udi_cb_init_t or udi_gcb_init_t. The block inherits gcb's context and origin. */
typedef void udi_cb_alloc_call_t(udi_cb_t *gcb, udi_cb_t *new_cb);
void udi_cb_alloc(udi_cb_alloc_call_t *callback, udi_cb_t *gcb, udi_index_t cb_idx,
		  udi_channel_t default_channel);
void udi_cb_alloc_dynamic(udi_cb_alloc_call_t *callback, udi_cb_t *gcb, udi_index_t cb_idx,
			  udi_channel_t default_channel, udi_size_t inline_size,
			  udi_layout_t *inline_layout);

/* Blocks without a link member of their own come back as a list along initiator_context. */
typedef void udi_cb_alloc_batch_call_t(udi_cb_t *gcb, udi_cb_t *first_new_cb);
void udi_cb_alloc_batch(udi_cb_alloc_batch_call_t *callback, udi_cb_t *gcb, udi_index_t cb_idx,
			udi_index_t count, udi_boolean_t with_buf, udi_size_t buf_size,
			udi_buf_path_t path_handle);

/* Ignores NULL. Free the block's buffers first. */
void udi_cb_free(udi_cb_t *cb);

/* Withdraws gcb's outstanding service call and returns the block through this callback instead. */
typedef void udi_cancel_call_t(udi_cb_t *gcb);
void udi_cancel(udi_cancel_call_t *callback, udi_cb_t *gcb);

/* Memory */

#define UDI_MEM_NOZERO 0x1  /* the caller does not need it cleared */
#define UDI_MEM_MOVABLE 0x2 /* may be handed to another region */

typedef void udi_mem_alloc_call_t(udi_cb_t *gcb, void *new_mem);
void udi_mem_alloc(udi_mem_alloc_call_t *callback, udi_cb_t *gcb, udi_size_t size,
		   udi_ubit8_t flags);

/* Ignores NULL. */
void udi_mem_free(void *target_mem);

/* Buffers */

/* The visible part of a buffer; never declare one. Storing to buf_size resizes it. */
typedef struct udi_buf {
	udi_size_t buf_size;
} udi_buf_t;

/*
 * Both calls cut dst_len bytes out of dst_buf at dst_off and put src_len bytes in the gap, so the
 * buffer grows or shrinks when the two differ. The cut must be within the buffer. Pass NULL, 0, 0
 * as the destination to create one. Afterwards only new_dst_buf is valid.
 *
 * udi_buf_write() leaves the new bytes undefined if src_mem is NULL. udi_buf_copy() does not take
 * a src_len of 0.
 */
typedef void udi_buf_write_call_t(udi_cb_t *gcb, udi_buf_t *new_dst_buf);
void udi_buf_write(udi_buf_write_call_t *callback, udi_cb_t *gcb, const void *src_mem,
		   udi_size_t src_len, udi_buf_t *dst_buf, udi_size_t dst_off, udi_size_t dst_len,
		   udi_buf_path_t path_handle);

typedef void udi_buf_copy_call_t(udi_cb_t *gcb, udi_buf_t *new_dst_buf);
void udi_buf_copy(udi_buf_copy_call_t *callback, udi_cb_t *gcb, udi_buf_t *src_buf,
		  udi_size_t src_off, udi_size_t src_len, udi_buf_t *dst_buf, udi_size_t dst_off,
		  udi_size_t dst_len, udi_buf_path_t path_handle);

#define UDI_BUF_ALLOC(callback, gcb, init_data, size, path_handle) \
	udi_buf_write(callback, gcb, init_data, size, NULL, 0, 0, path_handle)
#define UDI_BUF_INSERT(callback, gcb, new_data, size, dst_buf, dst_off) \
	udi_buf_write(callback, gcb, new_data, size, dst_buf, dst_off, 0, UDI_NULL_BUF_PATH)
#define UDI_BUF_DELETE(callback, gcb, size, dst_buf, dst_off) \
	udi_buf_write(callback, gcb, NULL, 0, dst_buf, dst_off, size, UDI_NULL_BUF_PATH)
#define UDI_BUF_DUP(callback, gcb, src_buf, path_handle) \
	udi_buf_copy(callback, gcb, src_buf, 0, (src_buf)->buf_size, NULL, 0, 0, path_handle)

void udi_buf_read(udi_buf_t *src_buf, udi_size_t src_off, udi_size_t src_len, void *dst_mem);

/* Ignores NULL. */
void udi_buf_free(udi_buf_t *buf);

/* A path suggests where buffers are headed. The environment is free to disregard it. */
typedef void udi_buf_path_alloc_call_t(udi_cb_t *gcb, udi_buf_path_t new_buf_path);
void udi_buf_path_alloc(udi_buf_path_alloc_call_t *callback, udi_cb_t *gcb);
void udi_buf_path_free(udi_buf_path_t path);

/* Time */

/* A duration. */
typedef struct udi_time {
	udi_ubit32_t seconds;
	udi_ubit32_t nanoseconds;
} udi_time_t;

/* A moment, in the environment's own units. Good only for the two functions that take one. */
typedef _udi_ubit64_t udi_timestamp_t;

udi_timestamp_t udi_time_current(void);
udi_time_t udi_time_between(udi_timestamp_t start_time, udi_timestamp_t end_time);
udi_time_t udi_time_since(udi_timestamp_t start_time);

/* Fires once, never early. */
typedef void udi_timer_expired_call_t(udi_cb_t *gcb);
void udi_timer_start(udi_timer_expired_call_t *callback, udi_cb_t *gcb, udi_time_t interval);

/* The timer holds on to the block, so a tick receives gcb->context rather than gcb. */
typedef void udi_timer_tick_call_t(void *context, udi_ubit32_t nmissed);
void udi_timer_start_repeating(udi_timer_tick_call_t *callback, udi_cb_t *gcb, udi_time_t interval);

/* Stops either kind. The block is the caller's again on return. */
void udi_timer_cancel(udi_cb_t *gcb);

/* Channels */

/*
 * Makes a new channel beside an existing one. Each side calls this with the same spawn_idx and
 * receives its end. With an ops_idx of 0 the end is unusable until udi_channel_anchor().
 */
typedef void udi_channel_spawn_call_t(udi_cb_t *gcb, udi_channel_t new_channel);
void udi_channel_spawn(udi_channel_spawn_call_t *callback, udi_cb_t *gcb, udi_channel_t channel,
		       udi_index_t spawn_idx, udi_index_t ops_idx, void *channel_context);

typedef void udi_channel_anchor_call_t(udi_cb_t *gcb, udi_channel_t anchored_channel);
void udi_channel_anchor(udi_channel_anchor_call_t *callback, udi_cb_t *gcb, udi_channel_t channel,
			udi_index_t ops_idx, void *channel_context);

void udi_channel_set_context(udi_channel_t channel, void *channel_context);

/* The peer sees these as the events UDI_CHANNEL_OP_ABORTED and UDI_CHANNEL_CLOSED. */
void udi_channel_op_abort(udi_channel_t channel, udi_cb_t *orig_cb);
void udi_channel_close(udi_channel_t channel);

/* Instance attributes */

typedef udi_ubit8_t udi_instance_attr_type_t;

#define UDI_ATTR_NONE 0
#define UDI_ATTR_STRING 1 /* the length counts the NUL */
#define UDI_ATTR_ARRAY8 2
#define UDI_ATTR_UBIT32 3  /* four bytes */
#define UDI_ATTR_BOOLEAN 4 /* one byte */
#define UDI_ATTR_FILE 5

#define UDI_MAX_ATTR_NAMELEN 32
#define UDI_MAX_ATTR_SIZE 64

typedef struct udi_instance_attr_list {
	char attr_name[UDI_MAX_ATTR_NAMELEN];
	udi_ubit8_t attr_value[UDI_MAX_ATTR_SIZE];
	udi_ubit8_t attr_length;
	udi_instance_attr_type_t attr_type;
} udi_instance_attr_list_t;

/*
 * A number in attr_value is little-endian on every host. UDI_ATTR32_SET is a bare block, since
 * existing drivers write it with no semicolon: wrap it in braces ahead of an else.
 */
#define UDI_ATTR32_SET(aval, v)                             \
	{                                                   \
		udi_ubit32_t _udi_attr = (udi_ubit32_t)(v); \
		(aval)[0] = _UDI_BYTE(_udi_attr, 0);        \
		(aval)[1] = _UDI_BYTE(_udi_attr, 1);        \
		(aval)[2] = _UDI_BYTE(_udi_attr, 2);        \
		(aval)[3] = _UDI_BYTE(_udi_attr, 3);        \
	}
#define UDI_ATTR32_GET(aval) _UDI_WORD((aval)[0], (aval)[1], (aval)[2], (aval)[3])
#define UDI_ATTR32_INIT(v)                                                         \
	{                                                                          \
		_UDI_BYTE(v, 0), _UDI_BYTE(v, 1), _UDI_BYTE(v, 2), _UDI_BYTE(v, 3) \
	}

/* Also reads what the parent enumerated. An unknown name yields UDI_ATTR_NONE and length 0. */
typedef void udi_instance_attr_get_call_t(udi_cb_t *gcb, udi_instance_attr_type_t attr_type,
					  udi_size_t actual_length);
void udi_instance_attr_get(udi_instance_attr_get_call_t *callback, udi_cb_t *gcb,
			   const char *attr_name, udi_ubit32_t child_ID, void *attr_value,
			   udi_size_t attr_length);

typedef void udi_instance_attr_set_call_t(udi_cb_t *gcb, udi_status_t status);
void udi_instance_attr_set(udi_instance_attr_set_call_t *callback, udi_cb_t *gcb,
			   const char *attr_name, udi_ubit32_t child_ID, const void *attr_value,
			   udi_size_t attr_length, udi_ubit8_t attr_type);

#define UDI_INSTANCE_ATTR_DELETE(callback, gcb, attr_name) \
	udi_instance_attr_set(callback, gcb, attr_name, 0, NULL, 0, UDI_ATTR_NONE)

/* Tracing, logging and debugging */

typedef udi_ubit32_t udi_trevent_t;

#define UDI_TREVENT_LOCAL_PROC_ENTRY (1U << 0)
#define UDI_TREVENT_LOCAL_PROC_EXIT (1U << 1)
#define UDI_TREVENT_EXTERNAL_ERROR (1U << 2)
#define UDI_TREVENT_IO_SCHEDULED (1U << 6)
#define UDI_TREVENT_IO_COMPLETED (1U << 7)
#define UDI_TREVENT_META_SPECIFIC_1 (1U << 11)
#define UDI_TREVENT_META_SPECIFIC_2 (1U << 12)
#define UDI_TREVENT_META_SPECIFIC_3 (1U << 13)
#define UDI_TREVENT_META_SPECIFIC_4 (1U << 14)
#define UDI_TREVENT_META_SPECIFIC_5 (1U << 15)
#define UDI_TREVENT_INTERNAL_1 (1U << 16)
#define UDI_TREVENT_INTERNAL_2 (1U << 17)
#define UDI_TREVENT_INTERNAL_3 (1U << 18)
#define UDI_TREVENT_INTERNAL_4 (1U << 19)
#define UDI_TREVENT_INTERNAL_5 (1U << 20)
#define UDI_TREVENT_INTERNAL_6 (1U << 21)
#define UDI_TREVENT_INTERNAL_7 (1U << 22)
#define UDI_TREVENT_INTERNAL_8 (1U << 23)
#define UDI_TREVENT_INTERNAL_9 (1U << 24)
#define UDI_TREVENT_INTERNAL_10 (1U << 25)
#define UDI_TREVENT_INTERNAL_11 (1U << 26)
#define UDI_TREVENT_INTERNAL_12 (1U << 27)
#define UDI_TREVENT_INTERNAL_13 (1U << 28)
#define UDI_TREVENT_INTERNAL_14 (1U << 29)
#define UDI_TREVENT_INTERNAL_15 (1U << 30)
#define UDI_TREVENT_LOG (1U << 31)

#define UDI_LOG_DISASTER 1
#define UDI_LOG_ERROR 2
#define UDI_LOG_WARNING 3
#define UDI_LOG_INFORMATION 4

/* msgnum picks a "message" line of udiprops.txt, which is a format for udi_snprintf(). */
void udi_trace_write(udi_init_context_t *init_context, udi_trevent_t trace_event,
		     udi_index_t meta_idx, udi_ubit32_t msgnum, ...);

typedef void udi_log_write_call_t(udi_cb_t *gcb, udi_status_t correlated_status);
void udi_log_write(udi_log_write_call_t *callback, udi_cb_t *gcb, udi_trevent_t trace_event,
		   udi_ubit8_t severity, udi_index_t meta_idx, udi_status_t original_status,
		   udi_ubit32_t msgnum, ...);

/* Best effort: an environment may drop the text, or keep only its first 99 bytes. */
void udi_debug_printf(const char *format, ...);
void udi_debug_break(udi_init_context_t *init_context, const char *message);

/*
 * A false expression is a driver fault. The macro stops a pointer, or a value such as 0x100, from
 * being narrowed to a byte. Put the name in parentheses to define the function.
 */
void udi_assert(udi_boolean_t expr);
#define udi_assert(expr) udi_assert((udi_boolean_t) !!(expr))

_UDI_END_DECLS

#endif /* _UDI_SERVICES_H */
