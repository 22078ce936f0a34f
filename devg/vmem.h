/* SPDX-License-Identifier: MIT */
/* Memory that the chip can show. */
#ifndef DEVG_VMEM_H
#define DEVG_VMEM_H

#include "devg/device.h"
#include "layers/compose.h"

/* One plane of an image. */
struct dvg_block {
	disp_surface_t *surface; /* NULL if there is none */
	void *ours;		 /* from disp_getmem(), if the framework made the surface */
	void *mapping; /* of an aperture, if the surface's own pointer is not the pixels */
	uint32_t bytes;
	/* Blocks that the driver located in an aperture are listed, to notice one given twice. */
	disp_paddr_t address;
	struct dvg_block *next;
};

struct dvg_vmem {
	struct dvg_block blocks[DEVG_MAX_PLANES];
	uint32_t plane_mask; /* the hardware planes that it was allocated for */
	bool slow;	     /* to read */
};

/* All of these are called between dvg_driver_enter() and dvg_driver_leave(). */

/* The size of the chip's own memory; 0 if it has none, or can do without. */
uint64_t dvg_vmem_capacity(const devg_device *device);

/* Sets the pointers and strides of `image` from its format and size. The pixels are not cleared. */
devg_status dvg_vmem_alloc(devg_device *device, int dispno, uint32_t plane_mask,
			   struct dvg_image *image, struct dvg_vmem *vmem);
void dvg_vmem_free(devg_device *device, struct dvg_vmem *vmem);

/* Makes what the CPU wrote in `area` visible to the chip. */
devg_status dvg_vmem_flush(devg_device *device, const struct dvg_image *image,
			   const struct dvg_vmem *vmem, const struct devg_rect *area);

/* The two surface callbacks. */
disp_surface_t *dvg_vmem_alloc_for_driver(devg_device *device, const disp_surface_t *wanted);
void dvg_vmem_free_for_driver(devg_device *device, disp_surface_t *surface);

#endif
