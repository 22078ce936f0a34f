/* SPDX-License-Identifier: MIT */
/*
 * A native UDI gfx provider for the Bochs VGA of QEMU: one connector, fed by one frame buffer.
 * It uses nothing but UDI, so it builds for any environment that has udi_gfx.
 */
#ifndef BOCHS_H
#define BOCHS_H

#define UDI_VERSION 0x101
#define UDI_PHYSIO_VERSION 0x101
#define UDI_PCI_VERSION 0x101
#define UDI_GFX_VERSION 0x101

#include <udi.h>
#include <udi_physio.h>
#include <udi_pci.h>
#include <udi_gfx.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* The 16-bit registers of the display interface. */
enum {
	DISPI_ID,
	DISPI_XRES,
	DISPI_YRES,
	DISPI_BPP,
	DISPI_ENABLE,
	DISPI_BANK,
	DISPI_VIRT_WIDTH,
	DISPI_VIRT_HEIGHT,
	DISPI_X_OFFSET,
	DISPI_Y_OFFSET,
	DISPI_MEMORY_64K,
	DISPI_REGISTERS
};

/* Where the list of the registers is entered. */
enum {
	LABEL_READ_DISPI,  /* into the array at mem_ptr */
	LABEL_WRITE_DISPI, /* from it */
	LABEL_BLANK,
	LABEL_UNBLANK,
	LABEL_READ_DAC, /* these two, and the list of the memory, take a struct copy in scratch */
	LABEL_WRITE_DAC
};

enum {
	LABEL_READ_ROWS,
	LABEL_WRITE_ROWS
};

/* Rows to move between the device and a buffer. For the DAC, one row at an index. */
struct copy {
	udi_ubit32_t start, row_bytes, stride_bytes, rows;
};

struct bochs {
	udi_init_context_t init_context;
	udi_cb_t *pending; /* the event or management block that the bus channel is busy for */
	udi_bus_bind_cb_t *bus_cb;
	udi_pio_handle_t registers, memory;
	udi_ubit32_t memory_bytes;
	udi_ubit16_t original[DISPI_REGISTERS];
	udi_ubit32_t enable, width, height, stock_format;
};

/* The most that any request keeps in its block. */
#define RANGE_SEGMENTS 5
#define SCRATCH_BYTES (RANGE_SEGMENTS * 3 * sizeof(udi_sbit32_t))

extern udi_gfx_provider_ops_t bochs_gfx_ops;

#endif
