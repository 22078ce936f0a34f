/* SPDX-License-Identifier: MIT */
/* The PIO lists, binding to the bus, and the tables by which an environment finds the driver. */
#include "bochs.h"

/* These numbers are repeated in udiprops.txt. */
#define META_BRIDGE 1
#define META_GFX 2
#define OPS_BUS 1
#define OPS_GFX 2
#define CB_BUS_BIND 1
#define MESSAGE_NO_INTERFACE 10

/* BAR 2 has the VGA ports from 0x3c0 on, and then the display interface. */
#define REGISTER_BYTES 0x1000
#define PORT(number) (0x400 + (number)-0x3c0)
#define ATTRIBUTE_INDEX PORT(0x3c0)
#define MISC_OUTPUT PORT(0x3c2)
#define DAC_READ_INDEX PORT(0x3c7)
#define DAC_WRITE_INDEX PORT(0x3c8)
#define DAC_DATA PORT(0x3c9)
#define INPUT_STATUS PORT(0x3da)
#define DISPI(index) (0x500 + 2 * (index))

#define MISC_COLOR_PORTS 0x67
#define ATTRIBUTE_VIDEO_ON 0x20
#define ID_OLDEST 0xb0c4 /* the first with an 8-bit DAC */
#define ID_NEWEST 0xb0cf

/* ---- PIO lists ---- */

#define R(number) UDI_PIO_R##number
#define LABEL(label)                    \
	{                               \
		UDI_PIO_LABEL, 0, label \
	}
#define END                                       \
	{                                         \
		UDI_PIO_END_IMM, UDI_PIO_2BYTE, 0 \
	}
#define SET(r, value)                                         \
	{                                                     \
		UDI_PIO_LOAD_IMM + R(r), UDI_PIO_2BYTE, value \
	}
#define OUT(r, size, offset)                     \
	{                                        \
		UDI_PIO_OUT + R(r), size, offset \
	}
#define ADD(r, other)                                       \
	{                                                   \
		UDI_PIO_ADD + R(r), UDI_PIO_4BYTE, R(other) \
	}
#define COPY_MEMBER(r, member)                                             \
	SET(r, offsetof(struct copy, member)),                             \
	{                                                                  \
		UDI_PIO_LOAD + UDI_PIO_SCRATCH + R(r), UDI_PIO_4BYTE, R(r) \
	}
#define WRITE_DISPI(index)                                                    \
	SET(0, 2 * (index)),                                                  \
	{                                                                     \
		UDI_PIO_OUT + UDI_PIO_MEM + R(0), UDI_PIO_2BYTE, DISPI(index) \
	}
/* R2 items, between R0 in memory and R1 in the device. */
#define REPEAT(op, size, mode, device_stride)                                        \
	{                                                                            \
		op, size, UDI_PIO_REP_ARGS(mode, R(0), 1, R(1), device_stride, R(2)) \
	}
/* Reading the status makes the next write to the attribute controller an index. */
#define SET_VIDEO(value)                                                   \
	{ UDI_PIO_IN + R(0), UDI_PIO_1BYTE, INPUT_STATUS }, SET(0, value), \
		OUT(0, UDI_PIO_1BYTE, ATTRIBUTE_INDEX)
#define MOVE_DAC(index_port, op)                                                               \
	COPY_MEMBER(0, start), OUT(0, UDI_PIO_1BYTE, index_port), SET(0, 0), SET(1, DAC_DATA), \
		COPY_MEMBER(2, row_bytes), REPEAT(op, UDI_PIO_1BYTE, UDI_PIO_BUF, 0)
/* R3 is the stride, and R4 the rows that are left. `loop` is a label that is not yet in use. */
#define MOVE_ROWS(op, loop)                                                                        \
	SET(0, 0), COPY_MEMBER(1, start), COPY_MEMBER(2, row_bytes), COPY_MEMBER(3, stride_bytes), \
		COPY_MEMBER(4, rows), LABEL(loop),                                                 \
		{ UDI_PIO_CSKIP + R(4), UDI_PIO_4BYTE, UDI_PIO_NZ }, END,                          \
		REPEAT(op, UDI_PIO_1BYTE, UDI_PIO_BUF, 1), ADD(0, 2), ADD(1, 3),                   \
		{ UDI_PIO_ADD_IMM + R(4), UDI_PIO_4BYTE, 0xffff },                                 \
	{                                                                                          \
		UDI_PIO_BRANCH, 0, loop                                                            \
	}

static udi_pio_trans_t register_list[] = {
	/* LABEL_READ_DISPI */
	SET(0, 0),
	SET(1, DISPI(0)),
	SET(2, DISPI_REGISTERS),
	REPEAT(UDI_PIO_REP_IN_IND, UDI_PIO_2BYTE, UDI_PIO_MEM, 1),
	END,

	/* The size is taken when the interface is enabled, and that resets the last three. */
	LABEL(LABEL_WRITE_DISPI),
	SET(0, 0),
	OUT(0, UDI_PIO_2BYTE, DISPI(DISPI_ENABLE)),
	WRITE_DISPI(DISPI_XRES),
	WRITE_DISPI(DISPI_YRES),
	WRITE_DISPI(DISPI_BPP),
	WRITE_DISPI(DISPI_ENABLE),
	WRITE_DISPI(DISPI_VIRT_WIDTH),
	WRITE_DISPI(DISPI_X_OFFSET),
	WRITE_DISPI(DISPI_Y_OFFSET),
	/* and on into the next */

	LABEL(LABEL_UNBLANK),
	SET(0, MISC_COLOR_PORTS),
	OUT(0, UDI_PIO_1BYTE, MISC_OUTPUT),
	SET_VIDEO(ATTRIBUTE_VIDEO_ON),
	END,

	LABEL(LABEL_BLANK),
	SET_VIDEO(0),
	END,

	LABEL(LABEL_READ_DAC),
	MOVE_DAC(DAC_READ_INDEX, UDI_PIO_REP_IN_IND),
	END,

	LABEL(LABEL_WRITE_DAC),
	MOVE_DAC(DAC_WRITE_INDEX, UDI_PIO_REP_OUT_IND),
	END,
};

static udi_pio_trans_t memory_list[] = {
	/* LABEL_READ_ROWS */
	MOVE_ROWS(UDI_PIO_REP_IN_IND, 10),
	LABEL(LABEL_WRITE_ROWS),
	MOVE_ROWS(UDI_PIO_REP_OUT_IND, 11),
};

/* ---- Binding to the bus, from the last step to the first ---- */

static void finish_bind(udi_cb_t *gcb, udi_status_t status)
{
	struct bochs *const bochs = gcb->context;

	udi_channel_event_complete(UDI_MCB(bochs->pending, udi_channel_event_cb_t), status);
}

static void memory_mapped(udi_cb_t *gcb, udi_pio_handle_t handle)
{
	struct bochs *const bochs = gcb->context;

	bochs->memory = handle;
	bochs->width = 640;
	bochs->height = 480;
	bochs->stock_format = UDI_GFX_STOCK_FORMAT_B8G8R8X8;
	finish_bind(gcb, UDI_OK);
}

static void registers_read(udi_cb_t *gcb, udi_buf_t *buf, udi_status_t status, udi_ubit16_t result)
{
	struct bochs *const bochs = gcb->context;
	const udi_ubit16_t id = bochs->original[DISPI_ID];

	(void)buf, (void)result;
	if (status != UDI_OK || id < ID_OLDEST || id > ID_NEWEST) {
		udi_log_write(finish_bind, gcb, UDI_TREVENT_LOG, UDI_LOG_ERROR, META_BRIDGE,
			      UDI_STAT_CANNOT_BIND, MESSAGE_NO_INTERFACE, id);
		return;
	}
	bochs->memory_bytes = (udi_ubit32_t)bochs->original[DISPI_MEMORY_64K] << 16;
	udi_pio_map(memory_mapped, gcb, UDI_PCI_BAR_0, 0, bochs->memory_bytes, memory_list,
		    COUNT(memory_list),
		    UDI_PIO_NEVERSWAP | UDI_PIO_UNORDERED_OK | UDI_PIO_MERGING_OK, 0, 0);
}

static void registers_mapped(udi_cb_t *gcb, udi_pio_handle_t handle)
{
	struct bochs *const bochs = gcb->context;

	bochs->registers = handle;
	udi_pio_trans(registers_read, gcb, handle, LABEL_READ_DISPI, NULL, bochs->original);
}

static void bus_bind_ack(udi_bus_bind_cb_t *cb, udi_dma_constraints_t constraints,
			 udi_ubit8_t endianness, udi_status_t status)
{
	(void)endianness;
	udi_dma_constraints_free(constraints);
	if (status != UDI_OK)
		finish_bind(UDI_GCB(cb), UDI_STAT_CANNOT_BIND);
	else
		udi_pio_map(registers_mapped, UDI_GCB(cb), UDI_PCI_BAR_2, 0, REGISTER_BYTES,
			    register_list, COUNT(register_list), UDI_PIO_LITTLE_ENDIAN, 0, 0);
}

static void bus_event_ind(udi_channel_event_cb_t *cb)
{
	struct bochs *const bochs = UDI_GCB(cb)->context;

	if (cb->event != UDI_CHANNEL_BOUND) {
		udi_channel_event_complete(cb, UDI_OK);
		return;
	}
	bochs->pending = UDI_GCB(cb);
	bochs->bus_cb = UDI_MCB(cb->params.parent_bound.bind_cb, udi_bus_bind_cb_t);
	udi_bus_bind_req(bochs->bus_cb);
}

/* ---- Management ---- */

static void enumerate_req(udi_enumerate_cb_t *cb, udi_ubit8_t level)
{
	if (level == UDI_ENUMERATE_START || level == UDI_ENUMERATE_START_RESCAN)
		udi_enumerate_ack(cb, UDI_ENUMERATE_OK, OPS_GFX);
	else
		udi_enumerate_ack(
			cb, level == UDI_ENUMERATE_NEXT ? UDI_ENUMERATE_DONE : UDI_ENUMERATE_FAILED,
			0);
}

static void bus_unbind_ack(udi_bus_bind_cb_t *cb)
{
	struct bochs *const bochs = UDI_GCB(cb)->context;

	udi_devmgmt_ack(UDI_MCB(bochs->pending, udi_mgmt_cb_t), 0, UDI_OK);
}

static void devmgmt_req(udi_mgmt_cb_t *cb, udi_ubit8_t op, udi_ubit8_t parent_id)
{
	struct bochs *const bochs = UDI_GCB(cb)->context;

	(void)parent_id;
	if (op != UDI_DMGMT_UNBIND) {
		udi_devmgmt_ack(cb, 0, UDI_STAT_NOT_SUPPORTED);
		return;
	}
	bochs->pending = UDI_GCB(cb);
	udi_bus_unbind_req(bochs->bus_cb);
}

static void final_cleanup_req(udi_mgmt_cb_t *cb)
{
	struct bochs *const bochs = UDI_GCB(cb)->context;

	udi_pio_unmap(bochs->registers);
	udi_pio_unmap(bochs->memory);
	udi_cb_free((udi_cb_t *)bochs->bus_cb);
	udi_final_cleanup_ack(cb);
}

/* ---- Tables ---- */

static udi_mgmt_ops_t mgmt_ops = { udi_static_usage, enumerate_req, devmgmt_req,
				   final_cleanup_req };
static udi_bus_device_ops_t bus_ops = { bus_event_ind, bus_bind_ack, bus_unbind_ack,
					udi_intr_attach_ack_unused, udi_intr_detach_ack_unused };
static const udi_ubit8_t no_flags[sizeof(bochs_gfx_ops) / sizeof(udi_op_t *)];

static udi_primary_init_t primary = { &mgmt_ops, no_flags, 0, 0, sizeof(struct bochs), 0, 0 };

static udi_ops_init_t ops[] = {
	{ OPS_BUS, META_BRIDGE, UDI_BUS_DEVICE_OPS_NUM, 0, (udi_ops_vector_t *)&bus_ops, no_flags },
	{ OPS_GFX, META_GFX, UDI_GFX_PROVIDER_OPS_NUM, 0, (udi_ops_vector_t *)&bochs_gfx_ops,
	  no_flags },
	{ 0 },
};

/* Other copies of udi_gfx.h give this block no number. */
#ifndef UDI_GFX_BUFFER_CB_NUM
#define UDI_GFX_BUFFER_CB_NUM 6
#endif

static udi_cb_init_t blocks[] = {
	{ CB_BUS_BIND, META_BRIDGE, UDI_BUS_BIND_CB_NUM, 0, 0, NULL },
	{ 2, META_GFX, UDI_GFX_STATE_CB_NUM, SCRATCH_BYTES, 0, NULL },
	{ 3, META_GFX, UDI_GFX_RANGE_CB_NUM, SCRATCH_BYTES, 0, NULL },
	{ 4, META_GFX, UDI_GFX_BUFFER_CB_NUM, SCRATCH_BYTES, 0, NULL },
	{ 0 },
};

udi_init_t udi_init_info = { &primary, NULL, ops, blocks, NULL, NULL };
