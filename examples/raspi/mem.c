/* SPDX-License-Identifier: MIT */
/* The memory manager: a pool over the frame buffer, which the firmware makes anew for each mode. */
#include "raspi.h"

#define POOL_FLAGS                                                     \
	(DISP_SURFACE_DISPLAYABLE | DISP_SURFACE_CPU_LINEAR_READABLE | \
	 DISP_SURFACE_CPU_LINEAR_WRITEABLE | DISP_SURFACE_PHYS_CONTIG)

static int raspi_mem_init(disp_adapter_t *adapter, char *optstring)
{
	return 0;
}

static void raspi_mem_fini(disp_adapter_t *adapter)
{
	if (adapter->mm_ctx)
		disp_vm_destroy_pool(adapter, adapter->mm_ctx);
	adapter->mm_ctx = NULL;
}

static int raspi_mem_reset(disp_adapter_t *adapter, disp_surface_t *surf)
{
	const raspi_context_t *const raspi = adapter->ms_ctx;
	disp_surface_t vram = { .vidptr = raspi->vidptr,
				.paddr = raspi->vidbase,
				.stride = raspi->vidsize,
				.height = 1,
				.pixel_format = DISP_SURFACE_FORMAT_BYTES,
				.flags = POOL_FLAGS };

	raspi_mem_fini(adapter);
	adapter->mm_ctx = disp_vm_create_pool(adapter, &vram, (int)raspi->stride);
	return adapter->mm_ctx ? 0 : -1;
}

/* The firmware scans out at one stride, so every surface gets that. */
static disp_surface_t *raspi_alloc_surface(disp_adapter_t *adapter, int width, int height,
					   unsigned format, unsigned flags, unsigned hints)
{
	const raspi_context_t *const raspi = adapter->ms_ctx;

	if (format != raspi->format || width > (int)raspi->xres)
		return NULL;
	return disp_vm_alloc_surface(adapter->mm_ctx, width, height, (int)raspi->stride, format,
				     flags);
}

static unsigned long raspi_mem_avail(disp_adapter_t *adapter, unsigned flags)
{
	return adapter->mm_ctx ? disp_vm_mem_avail(adapter->mm_ctx) : 0;
}

static int raspi_query_apertures(disp_adapter_t *adapter, disp_aperture_t *aperture)
{
	const raspi_context_t *const raspi = adapter->ms_ctx;

	aperture->base = raspi->vidbase;
	aperture->size = raspi->vidsize;
	aperture->flags = DISP_APER_WRITECOMBINE;
	return 1;
}

static int raspi_query_surface(disp_adapter_t *adapter, disp_surface_t *surf,
			       disp_surface_info_t *info)
{
	info->aperture_index = 0;
	info->offset = surf->offset;
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, init, raspi_mem_init, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, fini, raspi_mem_fini, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, module_info, raspi_module_info, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, reset, raspi_mem_reset, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, alloc_surface, raspi_alloc_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, free_surface, disp_vm_free_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, mem_avail, raspi_mem_avail, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, query_apertures, raspi_query_apertures, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, query_surface, raspi_query_surface, tabsize);
	return 0;
}
