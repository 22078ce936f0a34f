/* SPDX-License-Identifier: MIT */
/* Part of <udi.h>: integers, handles, status codes and the generic control block. */
#ifndef _UDI_TYPES_H
#define _UDI_TYPES_H

#include <stdarg.h>
#include <stddef.h>

/* Modules and the environment find each other's symbols even under -fvisibility=hidden. */
#ifdef __GNUC__
#define _UDI_PUBLIC __attribute__((__visibility__("default")))
#define _UDI_PUBLIC_BEGIN _Pragma("GCC visibility push(default)")
#define _UDI_PUBLIC_END _Pragma("GCC visibility pop")
#else
#define _UDI_PUBLIC
#define _UDI_PUBLIC_BEGIN
#define _UDI_PUBLIC_END
#endif

#ifdef __cplusplus
#define _UDI_BEGIN_DECLS \
	extern "C" {     \
	_UDI_PUBLIC_BEGIN
#define _UDI_END_DECLS  \
	_UDI_PUBLIC_END \
	}
#else
#define _UDI_BEGIN_DECLS _UDI_PUBLIC_BEGIN
#define _UDI_END_DECLS _UDI_PUBLIC_END
#endif

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

/* These are the <stdint.h> types. Going without that header leaves its names to the driver. */
#ifdef __UINT64_TYPE__
typedef __UINT8_TYPE__ udi_ubit8_t;
typedef __UINT16_TYPE__ udi_ubit16_t;
typedef __UINT32_TYPE__ udi_ubit32_t;
typedef __INT8_TYPE__ udi_sbit8_t;
typedef __INT16_TYPE__ udi_sbit16_t;
typedef __INT32_TYPE__ udi_sbit32_t;
typedef __UINT64_TYPE__ _udi_ubit64_t;
#else
#include <stdint.h>
typedef uint8_t udi_ubit8_t;
typedef uint16_t udi_ubit16_t;
typedef uint32_t udi_ubit32_t;
typedef int8_t udi_sbit8_t;
typedef int16_t udi_sbit16_t;
typedef int32_t udi_sbit32_t;
typedef uint64_t _udi_ubit64_t;
#endif

typedef udi_ubit8_t udi_boolean_t;
typedef udi_ubit8_t udi_index_t;
typedef size_t udi_size_t;

/* Byte n of a number, and a number from its bytes. Byte 0 is the least significant. */
#define _UDI_BYTE(v, n) ((udi_ubit8_t)((udi_ubit32_t)(v) >> 8 * (n)))
#define _UDI_WORD(b0, b1, b2, b3)                                                 \
	((udi_ubit32_t)(udi_ubit8_t)(b0) | (udi_ubit32_t)(udi_ubit8_t)(b1) << 8 | \
	 (udi_ubit32_t)(udi_ubit8_t)(b2) << 16 | (udi_ubit32_t)(udi_ubit8_t)(b3) << 24)

/* Handles mean something to the environment only. */
typedef void *udi_channel_t;
typedef void *udi_origin_t;
typedef void *udi_buf_path_t;

#define UDI_NULL_CHANNEL ((udi_channel_t)0)
#define UDI_NULL_ORIGIN ((udi_origin_t)0)
#define UDI_NULL_BUF_PATH ((udi_buf_path_t)0)

#define UDI_HANDLE_IS_NULL(handle, handle_type) ((handle) == (handle_type)0)
/* Tells handles apart in a trace. Print it with %p. */
#define UDI_HANDLE_ID(handle, handle_type) ((void *)(handle))

/*
 * The low half of a status is the code. udi_log_write() may tag the high half with a number that
 * ties log records together, so apply UDI_STATUS_CODE_MASK before testing for a given failure.
 */
typedef udi_ubit32_t udi_status_t;

#define UDI_STATUS_CODE_MASK 0x0000FFFF
#define UDI_STAT_META_SPECIFIC 0x00008000
#define UDI_SPECIFIC_STATUS_MASK 0x00007FFF
#define UDI_CORRELATE_OFFSET 16
#define UDI_CORRELATE_MASK 0xFFFF0000

#define UDI_OK 0
#define UDI_STAT_NOT_SUPPORTED 1
#define UDI_STAT_NOT_UNDERSTOOD 2
#define UDI_STAT_INVALID_STATE 3
#define UDI_STAT_MISTAKEN_IDENTITY 4
#define UDI_STAT_ABORTED 5
#define UDI_STAT_TIMEOUT 6
#define UDI_STAT_BUSY 7
#define UDI_STAT_RESOURCE_UNAVAIL 8
#define UDI_STAT_HW_PROBLEM 9
#define UDI_STAT_NOT_RESPONDING 10
#define UDI_STAT_DATA_UNDERRUN 11
#define UDI_STAT_DATA_OVERRUN 12
#define UDI_STAT_DATA_ERROR 13
#define UDI_STAT_PARENT_DRV_ERROR 14
#define UDI_STAT_CANNOT_BIND 15
#define UDI_STAT_CANNOT_BIND_EXCL 16
#define UDI_STAT_TOO_MANY_PARENTS 17
#define UDI_STAT_BAD_PARENT_TYPE 18
#define UDI_STAT_TERMINATED 19
#define UDI_STAT_ATTR_MISMATCH 20

/* Every control block starts with one of these, in a member called gcb. */
typedef struct udi_cb {
	udi_channel_t channel;	 /* the holder's own end of the channel */
	void *context;		 /* set to that end's context when an operation arrives */
	void *scratch;		 /* kept across service calls, lost across operations */
	void *initiator_context; /* the requester's; whoever answers leaves it alone */
	udi_origin_t origin;
} udi_cb_t;

#define UDI_MAX_SCRATCH 4000

/* From a metalanguage's block to the generic one, and back. */
#define UDI_GCB(mcb) (&(mcb)->gcb)
#define UDI_MCB(gcb, cb_type) ((cb_type *)(gcb))

/* An ops structure is cast to udi_ops_vector_t * where a table must hold any kind. */
typedef void udi_op_t(void);
typedef udi_op_t *const udi_ops_vector_t;

/* An array of these codes, closed by UDI_DL_END, spells out the members of a structure. */
typedef const udi_ubit8_t udi_layout_t;

#define UDI_DL_END 0
#define UDI_DL_UBIT8_T 1
#define UDI_DL_SBIT8_T 2
#define UDI_DL_UBIT16_T 3
#define UDI_DL_SBIT16_T 4
#define UDI_DL_UBIT32_T 5
#define UDI_DL_SBIT32_T 6
#define UDI_DL_BOOLEAN_T 7
#define UDI_DL_STATUS_T 8
#define UDI_DL_INDEX_T 20
#define UDI_DL_CHANNEL_T 30
#define UDI_DL_ORIGIN_T 32
#define UDI_DL_BUF 40
#define UDI_DL_CB 41
#define UDI_DL_INLINE_UNTYPED 42
#define UDI_DL_INLINE_DRIVER_TYPED 43
#define UDI_DL_MOVABLE_UNTYPED 44
#define UDI_DL_INLINE_TYPED 50
#define UDI_DL_MOVABLE_TYPED 51
#define UDI_DL_ARRAY 52

/* va_arg() for UDI types. Each code stands for the type that the argument was promoted to. */
#define UDI_VA_ARG(ap, type, va_code) ((type)va_arg(ap, va_code))

#define UDI_VA_UBIT8_T int
#define UDI_VA_SBIT8_T int
#define UDI_VA_UBIT16_T int
#define UDI_VA_SBIT16_T int
#define UDI_VA_UBIT32_T udi_ubit32_t
#define UDI_VA_SBIT32_T udi_sbit32_t
#define UDI_VA_BOOLEAN_T int
#define UDI_VA_INDEX_T int
#define UDI_VA_SIZE_T udi_size_t
#define UDI_VA_STATUS_T udi_status_t
#define UDI_VA_CHANNEL_T udi_channel_t
#define UDI_VA_ORIGIN_T udi_origin_t
#define UDI_VA_POINTER void *

/* What this environment allows. Sizes are in bytes. */
typedef struct udi_limits {
	udi_size_t max_legal_alloc; /* asking for more is a driver fault */
	udi_size_t max_safe_alloc;  /* asking for more may wait for ever */
	udi_size_t max_trace_log_formatted_len;
	udi_size_t max_instance_attr_len;
	udi_ubit32_t min_curtime_res; /* ns between distinct udi_time_current() values */
	udi_ubit32_t min_timer_res;   /* ns between timer ticks */
} udi_limits_t;

/* What every environment allows. */
#define UDI_MIN_ALLOC_LIMIT 4000
#define UDI_MIN_TRACE_LOG_LIMIT 200
#define UDI_MIN_INSTANCE_ATTR_LIMIT 64

/* Make this the first member of the region's data. The environment fills it and zeroes the rest. */
typedef struct udi_init_context {
	udi_index_t region_idx;
	udi_limits_t limits;
} udi_init_context_t;

#endif /* _UDI_TYPES_H */
