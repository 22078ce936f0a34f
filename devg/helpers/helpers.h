/* SPDX-License-Identifier: MIT */
/* What the files of the drivers' helper library share. */
#ifndef DEVG_HELPERS_HELPERS_H
#define DEVG_HELPERS_HELPERS_H

#include "base/util.h"
#include "devg/context.h"

#include <graphics/disputil.h>

#define DVG_PAGE_BYTES 4096u
#define DVG_PORT_LIMIT 0x10000u /* register handles below this are I/O ports */

/* Where an address in the CPU's space leads. */
struct dvg_place {
	struct dvg_bus *bus;
	uint64_t address; /* DISP_PADDR_INVALID for memory that the device cannot see */
	bool direct;	  /* the CPU may go through the pointer */
	bool is_ram;
};

/* False if no mapping or allocation of any device holds all those bytes. */
bool dvg_mapping_locate(uintptr_t pointer, size_t bytes, struct dvg_place *place);

/* disp_color_translate() for a palette of any length. Other pairs of formats keep the value. */
uint32_t dvg_color_convert(const disp_color_t *palette, uint32_t entries, unsigned from,
			   unsigned to, uint32_t color);

/* Frees every surface of a pool, and makes it cover the first `bytes` of its memory. */
void dvg_pool_reset(struct disp_vm_pool *pool, uint32_t bytes);

/* Under the registry lock. */
uint32_t dvg_irqs_count(const struct dvg_context *context);
uint32_t dvg_pools_count(const struct dvg_context *context);
void dvg_mappings_count(const struct dvg_context *context, uint32_t *views, uint32_t *allocations);

void dvg_irqs_release(struct dvg_context *context);
void dvg_pools_release(struct dvg_context *context);
void dvg_mappings_release(struct dvg_context *context);

#endif
