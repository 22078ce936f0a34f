/* SPDX-License-Identifier: MIT */
/*
 * A driver with the faults of a real one. It lists 32 bits but always shows 24, answers every
 * request with its one frame buffer, and gives a vidptr that is not on the screen.
 */
#include <graphics/display.h>
#include <graphics/disputil.h>

#define WIDTH 64
#define HEIGHT 48
#define FRAME_BYTES (WIDTH * HEIGHT * 3)
#define FRAME_BASE 0x20000000
#define REGISTER_BASE 0x10000000
#define STATUS_READY 0x1

static int init(disp_adapter_t *adapter, char *optstring)
{
	/* Through 32 bits, which works only while mappings lie low. */
	const unsigned status = (unsigned)(uintptr_t)disp_mmap_device_memory(
		REGISTER_BASE, 4, PROT_READ | PROT_NOCACHE, 0);

	while (!(*(volatile uint32_t *)(uintptr_t)status & STATUS_READY))
		continue;
	adapter->mm_ctx = disp_getmem(FRAME_BYTES, PROT_READ, DISP_SURFACE_DISPLAYABLE);
	return 0;
}

static int get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index, int size)
{
	while (index < 2)
		*list++ = index++ ? 32 : 24;
	*list = DISP_MODE_LISTEND;
	return 0;
}

static int get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			disp_mode_info_t *info)
{
	info->xres = WIDTH;
	info->yres = HEIGHT;
	info->pixel_format = mode == 24 ? DISP_SURFACE_FORMAT_RGB888 : DISP_SURFACE_FORMAT_ARGB8888;
	return 0;
}

static int set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		    disp_crtc_settings_t *settings, disp_surface_t *surf, unsigned flags)
{
	return 0;
}

static disp_surface_t *alloc_surface(disp_adapter_t *adapter, int width, int height,
				     unsigned format, unsigned flags, unsigned hints)
{
	disp_surface_t *const surf = calloc(1, sizeof(*surf));

	if (surf)
		*surf = (disp_surface_t){ .pixel_format = format,
					  .vidptr = adapter->mm_ctx,
					  .paddr = disp_phys_addr(adapter->mm_ctx),
					  .stride = (unsigned)width * DISP_BYTES_PER_PIXEL(format),
					  .width = width,
					  .height = height };
	return surf;
}

static int free_surface(disp_adapter_t *adapter, disp_surface_t *surf)
{
	disp_freemem((void *)(uintptr_t)surf->paddr, (int)surf->stride);
	free(surf);
	return 0;
}

static int query_apertures(disp_adapter_t *adapter, disp_aperture_t *aperture)
{
	aperture->base = FRAME_BASE;
	aperture->size = FRAME_BYTES;
	return 1;
}

static int query_surface(disp_adapter_t *adapter, disp_surface_t *surf, disp_surface_info_t *info)
{
	info->aperture_index = 0;
	info->offset = surf->offset;
	return 0;
}

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, set_mode, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, alloc_surface, alloc_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, free_surface, free_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, query_apertures, query_apertures, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, query_surface, query_surface, tabsize);
	return 0;
}
