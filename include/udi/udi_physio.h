/* SPDX-License-Identifier: MIT */
/*
 * UDI physical I/O: register access, and the bus bridge metalanguage ("udi_bridge") that connects
 * a driver to its device. Define UDI_PHYSIO_VERSION as 0x101 before including it.
 */
#ifndef _UDI_PHYSIO_H
#define _UDI_PHYSIO_H

#if defined(UDI_PHYSIO_VERSION) && UDI_PHYSIO_VERSION != 0x101
#error "UDI_PHYSIO_VERSION must be 0x101"
#endif

#include "udi.h"

_UDI_BEGIN_DECLS

typedef void *udi_pio_handle_t;
typedef void *udi_dma_constraints_t;

#define UDI_NULL_PIO_HANDLE ((udi_pio_handle_t)0)
#define UDI_NULL_DMA_CONSTRAINTS ((udi_dma_constraints_t)0)

#define UDI_DL_PIO_HANDLE_T 200
#define UDI_DL_DMA_CONSTRAINTS_T 201

/*
 * Transaction lists
 *
 * A driver never holds a pointer to its device. It writes small programs, which the environment
 * runs on a machine with eight 32-byte registers, uninitialised at first. An instruction computes
 * at the width tran_size and clears whatever lies above that in the register it writes. The final
 * instruction must not fall through: use UDI_PIO_END, UDI_PIO_END_IMM or UDI_PIO_BRANCH.
 */
typedef const struct udi_pio_trans_entry {
	udi_ubit8_t pio_op;
	udi_ubit8_t tran_size;
	udi_ubit16_t operand;
} udi_pio_trans_t;

/* tran_size: log2 of the width in bytes */
#define UDI_PIO_1BYTE 0
#define UDI_PIO_2BYTE 1
#define UDI_PIO_4BYTE 2
#define UDI_PIO_8BYTE 3
#define UDI_PIO_16BYTE 4
#define UDI_PIO_32BYTE 5

#define UDI_PIO_R0 0
#define UDI_PIO_R1 1
#define UDI_PIO_R2 2
#define UDI_PIO_R3 3
#define UDI_PIO_R4 4
#define UDI_PIO_R5 5
#define UDI_PIO_R6 6
#define UDI_PIO_R7 7

/*
 * In the comments below, r is the register added into pio_op, n is the operand, Rn the register
 * that n names, and dev[] the mapped window. The mode decides what "data" is:
 */
#define UDI_PIO_DIRECT 0x00  /* r */
#define UDI_PIO_SCRATCH 0x08 /* the bytes at gcb->scratch + r */
#define UDI_PIO_BUF 0x10     /* the bytes at offset r in buf */
#define UDI_PIO_MEM 0x18     /* the bytes at mem_ptr + r */

/* pio_op = opcode + mode + register */
#define UDI_PIO_IN 0x00	   /* data = dev[n] */
#define UDI_PIO_OUT 0x20   /* dev[n] = data */
#define UDI_PIO_LOAD 0x40  /* Rn = data */
#define UDI_PIO_STORE 0x60 /* data = Rn */

/*
 * pio_op = opcode + register
 * UDI_PIO_LOAD_IMM is 2 bytes wide or more. Repeat it for every further 16 bits, low ones first.
 */
#define UDI_PIO_LOAD_IMM 0x80	 /* r = n */
#define UDI_PIO_CSKIP 0x88	 /* jump over one entry if r meets condition n */
#define UDI_PIO_IN_IND 0x90	 /* r = dev[Rn] */
#define UDI_PIO_OUT_IND 0x98	 /* dev[Rn] = r */
#define UDI_PIO_SHIFT_LEFT 0xA0	 /* r <<= n, for n up to 32 */
#define UDI_PIO_SHIFT_RIGHT 0xA8 /* r >>= n, for n up to 32, r unsigned */
#define UDI_PIO_AND 0xB0	 /* r &= Rn */
#define UDI_PIO_AND_IMM 0xB8	 /* r &= n, n unsigned */
#define UDI_PIO_OR 0xC0		 /* r |= Rn */
#define UDI_PIO_OR_IMM 0xC8	 /* r |= n, n unsigned */
#define UDI_PIO_XOR 0xD0	 /* r ^= Rn */
#define UDI_PIO_ADD 0xD8	 /* r += Rn */
#define UDI_PIO_ADD_IMM 0xE0	 /* r += n, n signed */
#define UDI_PIO_SUB 0xE8	 /* r -= Rn */

/* pio_op = opcode */
#define UDI_PIO_BRANCH 0xF0	 /* go to label n */
#define UDI_PIO_LABEL 0xF1	 /* this is label n, which may not be 0 */
#define UDI_PIO_REP_IN_IND 0xF2	 /* block read; n is UDI_PIO_REP_ARGS() */
#define UDI_PIO_REP_OUT_IND 0xF3 /* block write; n is UDI_PIO_REP_ARGS() */
#define UDI_PIO_DELAY 0xF4	 /* pause for n microseconds */
#define UDI_PIO_BARRIER 0xF5	 /* order all accesses (n = 0) or writes (UDI_PIO_OUT) */
#define UDI_PIO_SYNC 0xF6	 /* flush accesses to the device, perhaps reading dev[n] */
#define UDI_PIO_SYNC_OUT 0xF7	 /* as UDI_PIO_SYNC, but only writes need arrive */
#define UDI_PIO_DEBUG 0xF8	 /* ask for the tracing in n */
#define UDI_PIO_END 0xFE	 /* finish with result Rn; give it UDI_PIO_2BYTE */
#define UDI_PIO_END_IMM 0xFF	 /* finish with result n; give it UDI_PIO_2BYTE */

/* Conditions for UDI_PIO_CSKIP */
#define UDI_PIO_Z 0
#define UDI_PIO_NZ 1
#define UDI_PIO_NEG 2
#define UDI_PIO_NNEG 3

/*
 * The operand of a block transfer: cnt_reg items move between the data that mode and mem_reg
 * select and dev[pio_reg]. No offset or count register is changed. A stride of 0 stays in place,
 * 1 and 2 step by that many items, and 3 steps by four. Writing from UDI_PIO_DIRECT is a fill.
 */
#define UDI_PIO_REP_ARGS(mode, mem_reg, mem_stride, pio_reg, pio_stride, cnt_reg)             \
	((cnt_reg) << 13 | (pio_stride) << 10 | (pio_reg) << 7 | (mem_stride) << 5 | (mode) | \
	 (mem_reg))

/* The operand of UDI_PIO_DEBUG: a level each for instructions, registers and device accesses */
#define UDI_PIO_TRACE_OPS_NONE 0x00
#define UDI_PIO_TRACE_OPS1 0x01
#define UDI_PIO_TRACE_OPS2 0x02
#define UDI_PIO_TRACE_OPS3 0x03
#define UDI_PIO_TRACE_REGS_NONE 0x00
#define UDI_PIO_TRACE_REGS1 0x04
#define UDI_PIO_TRACE_REGS2 0x08
#define UDI_PIO_TRACE_REGS3 0x0C
#define UDI_PIO_TRACE_DEV_NONE 0x00
#define UDI_PIO_TRACE_DEV1 0x10
#define UDI_PIO_TRACE_DEV2 0x20
#define UDI_PIO_TRACE_DEV3 0x30

/* Running a list */

/* pio_attributes. The _OK flags grant liberties that the environment need not take. */
#define UDI_PIO_STRICTORDER 0x001
#define UDI_PIO_UNORDERED_OK 0x002
#define UDI_PIO_MERGING_OK 0x004
#define UDI_PIO_LOADCACHING_OK 0x008
#define UDI_PIO_STORECACHING_OK 0x010
#define UDI_PIO_BIG_ENDIAN 0x020 /* of the device; the driver always sees host order */
#define UDI_PIO_LITTLE_ENDIAN 0x040
#define UDI_PIO_NEVERSWAP 0x080 /* assumed if no order is given; byte accesses only */
#define UDI_PIO_UNALIGNED 0x100

/*
 * Pairs a window of a register set with a list of list_length entries, which must outlive the
 * handle. The driver has to be bound to its bus. pace is the minimum gap between accesses in
 * microseconds. Lists that share a serialization_domain never overlap or overtake each other.
 */
typedef void udi_pio_map_call_t(udi_cb_t *gcb, udi_pio_handle_t new_pio_handle);
void udi_pio_map(udi_pio_map_call_t *callback, udi_cb_t *gcb, udi_ubit32_t regset_idx,
		 udi_ubit32_t base_offset, udi_ubit32_t length, udi_pio_trans_t *trans_list,
		 udi_ubit16_t list_length, udi_ubit16_t pio_attributes, udi_ubit32_t pace,
		 udi_index_t serialization_domain);

/* Ignores UDI_NULL_PIO_HANDLE. */
void udi_pio_unmap(udi_pio_handle_t pio_handle);

/*
 * Runs the handle's list from its first entry (start_label 0) or from one of the labels 1 to 7.
 * new_buf supersedes buf. A failure is reported as UDI_STAT_HW_PROBLEM.
 */
typedef void udi_pio_trans_call_t(udi_cb_t *gcb, udi_buf_t *new_buf, udi_status_t status,
				  udi_ubit16_t result);
void udi_pio_trans(udi_pio_trans_call_t *callback, udi_cb_t *gcb, udi_pio_handle_t pio_handle,
		   udi_index_t start_label, udi_buf_t *buf, void *mem_ptr);

/* Tries a single UDI_PIO_IN or UDI_PIO_OUT, surviving the case where no device responds. */
typedef void udi_pio_probe_call_t(udi_cb_t *gcb, udi_status_t status);
void udi_pio_probe(udi_pio_probe_call_t *callback, udi_cb_t *gcb, udi_pio_handle_t pio_handle,
		   void *mem_ptr, udi_ubit32_t pio_offset, udi_ubit8_t tran_size,
		   udi_ubit8_t direction);

/* Has 1 << tran_size set for each indivisible width. Some drivers use the misspelt name. */
udi_ubit32_t udi_pio_atomic_sizes(udi_pio_handle_t pio_handle);
udi_ubit32_t udi_pio_atmic_sizes(udi_pio_handle_t pio_handle);

/* Gives the handle to the environment, to quieten the device should it have to kill the driver. */
void udi_pio_abort_sequence(udi_pio_handle_t pio_handle, udi_size_t scratch_requirement);

/* The bus bridge metalanguage */

#define UDI_BUS_DEVICE_OPS_NUM 1
#define UDI_BUS_BRIDGE_OPS_NUM 2
#define UDI_BUS_INTR_HANDLER_OPS_NUM 3
#define UDI_BUS_INTR_DISPATCH_OPS_NUM 4

#define UDI_BUS_BIND_CB_NUM 1
#define UDI_BUS_INTR_ATTACH_CB_NUM 2
#define UDI_BUS_INTR_DETACH_CB_NUM 3
#define UDI_BUS_INTR_EVENT_CB_NUM 4

typedef struct udi_bus_bind_cb {
	udi_cb_t gcb;
} udi_bus_bind_cb_t;

/* preferred_endianness */
#define UDI_DMA_ANY_ENDIAN 0x01
#define UDI_DMA_BIG_ENDIAN 0x20
#define UDI_DMA_LITTLE_ENDIAN 0x40

typedef void udi_bus_bind_req_op_t(udi_bus_bind_cb_t *cb);
udi_bus_bind_req_op_t udi_bus_bind_req;

/* The driver owns dma_constraints, and has to free it even if it does no DMA. */
typedef void udi_bus_bind_ack_op_t(udi_bus_bind_cb_t *cb, udi_dma_constraints_t dma_constraints,
				   udi_ubit8_t preferred_endianness, udi_status_t status);
udi_bus_bind_ack_op_t udi_bus_bind_ack;

void udi_dma_constraints_free(udi_dma_constraints_t constraints);

typedef void udi_bus_unbind_req_op_t(udi_bus_bind_cb_t *cb);
udi_bus_unbind_req_op_t udi_bus_unbind_req;

typedef void udi_bus_unbind_ack_op_t(udi_bus_bind_cb_t *cb);
udi_bus_unbind_ack_op_t udi_bus_unbind_ack;

/* Interrupts */

typedef struct udi_intr_attach_cb {
	udi_cb_t gcb;
	udi_index_t interrupt_idx;
	udi_ubit8_t min_event_pend;
	udi_pio_handle_t preprocessing_handle;
} udi_intr_attach_cb_t;

typedef void udi_intr_attach_req_op_t(udi_intr_attach_cb_t *cb);
udi_intr_attach_req_op_t udi_intr_attach_req;

typedef void udi_intr_attach_ack_op_t(udi_intr_attach_cb_t *cb, udi_status_t status);
udi_intr_attach_ack_op_t udi_intr_attach_ack;

typedef struct udi_intr_detach_cb {
	udi_cb_t gcb;
	udi_index_t interrupt_idx;
} udi_intr_detach_cb_t;

typedef void udi_intr_detach_req_op_t(udi_intr_detach_cb_t *cb);
udi_intr_detach_req_op_t udi_intr_detach_req;

typedef void udi_intr_detach_ack_op_t(udi_intr_detach_cb_t *cb);
udi_intr_detach_ack_op_t udi_intr_detach_ack;

/* A driver that attaches no interrupt puts these in its udi_bus_device_ops_t. */
udi_intr_attach_ack_op_t udi_intr_attach_ack_unused;
udi_intr_detach_ack_op_t udi_intr_detach_ack_unused;

typedef struct udi_intr_event_cb {
	udi_cb_t gcb;
	udi_buf_t *event_buf;
	udi_ubit16_t intr_result;
} udi_intr_event_cb_t;

/* What a preprocessing list stores in the first byte of scratch to raise no event */
#define UDI_INTR_UNCLAIMED 0x1
#define UDI_INTR_NO_EVENT 0x2

/* flags of udi_intr_event_ind() */
#define UDI_INTR_MASKING_NOT_REQUIRED 0x1
#define UDI_INTR_OVERRUN_OCCURRED 0x2
#define UDI_INTR_PREPROCESSED 0x4

typedef void udi_intr_event_ind_op_t(udi_intr_event_cb_t *cb, udi_ubit8_t flags);
udi_intr_event_ind_op_t udi_intr_event_ind;

/* Supplies the bridge with a block for a future interrupt. */
typedef void udi_intr_event_rdy_op_t(udi_intr_event_cb_t *cb);
udi_intr_event_rdy_op_t udi_intr_event_rdy;

/* The driver's end of the bind channel */
typedef const struct udi_bus_device_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_bus_bind_ack_op_t *bus_bind_ack_op;
	udi_bus_unbind_ack_op_t *bus_unbind_ack_op;
	udi_intr_attach_ack_op_t *intr_attach_ack_op;
	udi_intr_detach_ack_op_t *intr_detach_ack_op;
} udi_bus_device_ops_t;

/* The bridge's end of the bind channel */
typedef const struct udi_bus_bridge_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_bus_bind_req_op_t *bus_bind_req_op;
	udi_bus_unbind_req_op_t *bus_unbind_req_op;
	udi_intr_attach_req_op_t *intr_attach_req_op;
	udi_intr_detach_req_op_t *intr_detach_req_op;
} udi_bus_bridge_ops_t;

/* The driver's end of an interrupt channel */
typedef const struct udi_intr_handler_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_intr_event_ind_op_t *intr_event_ind_op;
} udi_intr_handler_ops_t;

/* The bridge's end of an interrupt channel */
typedef const struct udi_intr_dispatcher_ops {
	udi_channel_event_ind_op_t *channel_event_ind_op;
	udi_intr_event_rdy_op_t *intr_event_rdy_op;
} udi_intr_dispatcher_ops_t;

_UDI_END_DECLS

#endif /* _UDI_PHYSIO_H */
