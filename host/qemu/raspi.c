/* SPDX-License-Identifier: MIT */
/*
 * The old frame buffer channel of the mailbox cannot name a pixel order. The firmware then puts
 * blue first at 24 and 32 bits, and QEMU red. So QEMU is told the firmware's choice beforehand,
 * unless the driver knows the property channel and can do that itself.
 */
#include "base/util.h"
#include "host/posix/range.h"
#include "host/qemu/qemu.h"

#define MAILBOX_READ 0x2000b880
#define MAILBOX_STATUS 0x2000b898
#define MAILBOX_WRITE 0x2000b8a0
#define STATUS_EMPTY 0x40000000

#define CHANNEL_MASK 0xfu
#define CHANNEL_FRAME_BUFFER 1
#define CHANNEL_PROPERTY 8
#define DEPTH_OFFSET 20

#define TAG_SET_PIXEL_ORDER 0x48006
#define ORDER_BGR 0
#define ORDER_RGB 1

static void set_pixel_order(struct qemu_bus *qemu, uint32_t order)
{
	/* The start of the GPU's own memory, below its frame buffer. */
	const uint32_t address = qemu->machine->dma_offset + qemu->machine->dma_bytes;
	const uint32_t message[] = { 7 * 4, 0, TAG_SET_PIXEL_ORDER, 4, 0, order, 0 };

	for (size_t i = 0; i < DVG_COUNT(message); i++)
		dvg_store_le(qemu->memory.view + address + 4 * i, 4, message[i]);
	dvg_qemu_write(qemu->link, DVG_SPACE_MEMORY, MAILBOX_WRITE, 4, address | CHANNEL_PROPERTY);
	dvg_qemu_read(qemu->link, DVG_SPACE_MEMORY, MAILBOX_READ, 4);
}

void dvg_qemu_raspi_before_write(struct qemu_bus *qemu, uint64_t address, uint32_t value)
{
	const uint32_t request = value & ~CHANNEL_MASK & ~qemu->machine->ram_alias_bits;

	if (address != MAILBOX_WRITE)
		return;
	qemu->uses_properties |= (value & CHANNEL_MASK) == CHANNEL_PROPERTY;
	if ((value & CHANNEL_MASK) != CHANNEL_FRAME_BUFFER || qemu->uses_properties ||
	    request + DEPTH_OFFSET + 4 > qemu->memory.bytes)
		return;
	/* A reply that the driver has yet to read would be taken for ours. */
	if (dvg_qemu_read(qemu->link, DVG_SPACE_MEMORY, MAILBOX_STATUS, 4) & STATUS_EMPTY)
		set_pixel_order(qemu,
				dvg_load_le(qemu->memory.view + request + DEPTH_OFFSET, 4) > 16 ?
					ORDER_BGR :
					ORDER_RGB);
}
