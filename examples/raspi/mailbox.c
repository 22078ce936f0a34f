/* SPDX-License-Identifier: MIT */
/* Requests to the firmware, through the property channel of the mailbox. */
#include "raspi.h"

#include <sys/mman.h>

#define MAILBOX_OFFSET 0xb880
#define MAILBOX_BYTES 0x40
#define MAILBOX_READ 0x00
#define MAILBOX_STATUS 0x18
#define MAILBOX_WRITE 0x20
#define STATUS_EMPTY 0x40000000
#define CHANNEL_PROPERTY 8

/* The firmware sees memory at this address, through the cache that it shares with the CPU. */
#define BUS_ALIAS 0x40000000u
#define BUS_ALIAS_MASK 0xc0000000u

#define MESSAGE_BYTES 4096
#define MESSAGE_DONE 0x80000000u
#define TIMEOUT_MS 2000

#define TAG_ALLOCATE 0x40001
#define TAG_GET_PITCH 0x40008
#define TAG_SET_SIZE 0x48003
#define TAG_SET_VIRTUAL_SIZE 0x48004
#define TAG_SET_DEPTH 0x48005
#define TAG_SET_PIXEL_ORDER 0x48006
#define TAG_SET_OFFSET 0x48009

/* QEMU heeds the offset only if the virtual screen is larger in both directions. */
#define SPARE_COLUMNS 16

#define ORDER_BGR 0 /* blue in the first byte */
#define ORDER_RGB 1

struct property {
	uint32_t tag, values[2];
};

int raspi_mailbox_open(raspi_context_t *raspi)
{
	const int prot = PROT_READ | PROT_WRITE | PROT_NOCACHE;

	raspi->mailbox = mmap_device_memory(NULL, MAILBOX_BYTES, prot, 0,
					    raspi->peripheral_base + MAILBOX_OFFSET);
	if (raspi->mailbox == MAP_FAILED)
		return -1;
	raspi->message =
		mmap(NULL, MESSAGE_BYTES, prot, MAP_ANON | MAP_PHYS | MAP_PRIVATE, NOFD, 0);
	if (raspi->message != MAP_FAILED)
		return 0;
	munmap_device_memory(raspi->mailbox, MAILBOX_BYTES);
	return -1;
}

void raspi_mailbox_close(raspi_context_t *raspi)
{
	if (raspi->vidptr)
		disp_munmap_device_memory(raspi->vidptr, raspi->vidsize);
	munmap((void *)raspi->message, MESSAGE_BYTES);
	munmap_device_memory(raspi->mailbox, MAILBOX_BYTES);
}

/* One request is out at a time, so the mailbox is never full. Stale replies are skipped. */
static int exchange(raspi_context_t *raspi)
{
	const uint32_t letter =
		(uint32_t)disp_phys_addr((void *)raspi->message) | BUS_ALIAS | CHANNEL_PROPERTY;

	RASPI_REG(raspi->mailbox, MAILBOX_WRITE) = letter;
	for (int tries = 0; tries < TIMEOUT_MS; tries++) {
		if (RASPI_REG(raspi->mailbox, MAILBOX_STATUS) & STATUS_EMPTY)
			delay(1);
		else if (RASPI_REG(raspi->mailbox, MAILBOX_READ) == letter)
			return raspi->message[1] == MESSAGE_DONE ? 0 : -1;
	}
	return -1;
}

/* The firmware's answers replace the values. */
static int request(raspi_context_t *raspi, struct property *properties, unsigned count)
{
	volatile uint32_t *word = raspi->message + 2;

	for (unsigned i = 0; i < count; i++) {
		*word++ = properties[i].tag;
		*word++ = sizeof(properties[i].values);
		*word++ = 0;
		*word++ = properties[i].values[0];
		*word++ = properties[i].values[1];
	}
	*word++ = 0;
	raspi->message[0] = (uint32_t)(word - raspi->message) * 4;
	raspi->message[1] = 0;
	if (exchange(raspi)) {
		slogf(_SLOGC_GRAPHICS, _SLOG_ERROR, "raspi: the firmware did not grant a request");
		return -1;
	}
	for (unsigned i = 0; i < count; i++) {
		properties[i].values[0] = raspi->message[2 + 5 * i + 3];
		properties[i].values[1] = raspi->message[2 + 5 * i + 4];
	}
	return 0;
}

int raspi_set_framebuffer(raspi_context_t *raspi, unsigned bits, unsigned format)
{
	enum {
		SIZE,
		VIRTUAL_SIZE,
		DEPTH,
		ORDER,
		OFFSET,
		BUFFER,
		PITCH,
		COUNT
	};
	struct property properties[COUNT] = {
		[SIZE] = { TAG_SET_SIZE, { raspi->xres, raspi->yres } },
		[VIRTUAL_SIZE] = { TAG_SET_VIRTUAL_SIZE,
				   { raspi->xres + SPARE_COLUMNS, 2 * raspi->yres } },
		[DEPTH] = { TAG_SET_DEPTH, { bits } },
		[ORDER] = { TAG_SET_PIXEL_ORDER, { bits == 16 ? ORDER_RGB : ORDER_BGR } },
		[OFFSET] = { TAG_SET_OFFSET, { 0, 0 } },
		[BUFFER] = { TAG_ALLOCATE, { __PAGESIZE } },
		[PITCH] = { TAG_GET_PITCH, { 0 } },
	};

	if (request(raspi, properties, COUNT))
		return -1;
	if (properties[SIZE].values[0] != raspi->xres ||
	    properties[SIZE].values[1] != raspi->yres) {
		slogf(_SLOGC_GRAPHICS, _SLOG_ERROR, "raspi: the firmware cannot show %ux%u",
		      raspi->xres, raspi->yres);
		return -1;
	}
	if (raspi->vidptr)
		disp_munmap_device_memory(raspi->vidptr, raspi->vidsize);
	raspi->vidbase = properties[BUFFER].values[0] & ~BUS_ALIAS_MASK;
	raspi->vidsize = properties[BUFFER].values[1];
	raspi->stride = properties[PITCH].values[0];
	raspi->format = format;
	raspi->vidptr = disp_mmap_device_memory(raspi->vidbase, raspi->vidsize,
						DISP_PROT_READ | DISP_PROT_WRITE, DISP_MAP_LAZY);
	slogf(_SLOGC_GRAPHICS, _SLOG_INFO, "raspi: %ux%u at %u bits, frame buffer at 0x%x",
	      raspi->xres, raspi->yres, bits, raspi->vidbase);
	return raspi->vidptr ? 0 : -1;
}

int raspi_set_first_line(raspi_context_t *raspi, unsigned line)
{
	struct property offset = { TAG_SET_OFFSET, { 0, line } };

	return request(raspi, &offset, 1);
}
