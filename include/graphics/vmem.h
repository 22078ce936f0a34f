/* SPDX-License-Identifier: MIT */
/*
 * The video memory table.
 *
 * A driver with memory of its own allocates surfaces itself, most easily from a disp_vm_* pool. One
 * that scans out of main memory can state its constraints through get_alloc_info and
 * get_alloc_layer_info, and leave the allocation to the framework.
 */
#include <graphics/display.h>

#ifndef _GRAPHICS_VMEM_H_INCLUDED
#define _GRAPHICS_VMEM_H_INCLUDED

#ifdef __cplusplus
extern "C" {
#endif

#define DISP_MAX_APERTURES 8

/* A physical range, of pixels or registers, that drawing clients need mapped. */
typedef struct disp_aperture {
	uint64_t base;	/* physical address */
	unsigned size;	/* in bytes */
	void *vaddr;	/* set by the framework for attach_external */
	unsigned flags; /* DISP_APER_* */
	unsigned reserved[5];
} disp_aperture_t;

/* How an aperture is cached. LAZYWRITE is the legacy way to ask for WRITECOMBINE. */
#define DISP_APER_NOCACHE 0x01
#define DISP_APER_LAZYWRITE 0x02
#define DISP_APER_WRITECOMBINE 0x04
#define DISP_APER_WRITETHROUGH 0x08
#define DISP_APER_WRITEBACK 0x10
#define DISP_APER_WRITEALLOC 0x20
#define DISP_APER_WRITENOALLOC 0x40

/* A surface's place, in terms that hold in every process. */
typedef struct disp_surface_info {
	int aperture_index; /* into the list from query_apertures */
	unsigned offset;    /* in bytes from the aperture's base */
	unsigned reserved[6];
} disp_surface_info_t;

/* Constraints on memory that the framework allocates. The caller zeroes it beforehand. */
typedef struct disp_alloc_info {
	unsigned start_align, end_align; /* in bytes */
	unsigned min_stride, max_stride; /* in bytes */
	unsigned stride_gran;		 /* stride is a multiple; any number */
	unsigned prot_flags;		 /* DISP_PROT_* */
	unsigned map_flags;		 /* DISP_MAP_* */
	unsigned surface_flags;		 /* the DISP_SURFACE_* it will carry */
	unsigned alloc_flags;		 /* DISP_ALLOCINFO_* */
	unsigned row_gran;
	unsigned reserved[2];
} disp_alloc_info_t;

#define DISP_ALLOCINFO_NO_EXTERNAL_ALLOC 0x1 /* only the server may allocate it */

/* Bits 3:0 of hint_flags hold one code, which names the surface's main user. */
#define DISP_VMEM_HINT_USAGE(f) ((f)&0xf)
#define DISP_VMEM_HINT_USAGE_CPU 1
#define DISP_VMEM_HINT_USAGE_2D 2
#define DISP_VMEM_HINT_USAGE_3D 3
#define DISP_VMEM_HINT_USAGE_3D_BACKBUFFER 4
#define DISP_VMEM_HINT_USAGE_VG 5

/* The table. Sizes are in pixels and sflags is a set of DISP_SURFACE_* flags. */
typedef struct disp_memfuncs {
	/* Runs after set_mode. optstring is as for the mode table's init. */
	int (*init)(disp_adapter_t *adapter, char *optstring);
	void (*fini)(disp_adapter_t *adapter);
	void (*module_info)(disp_adapter_t *adapter, disp_module_info_t *info);
	/* Forget all allocations. It also follows init, so a pool can be created here. */
	int (*reset)(disp_adapter_t *adapter, disp_surface_t *surf);

	/* format is a DISP_SURFACE_FORMAT_*. Return NULL rather than miss one of sflags. */
	disp_surface_t *(*alloc_surface)(disp_adapter_t *adapter, int width, int height,
					 unsigned format, unsigned sflags, unsigned hint_flags);
	/* Release the memory, and surf itself. */
	int (*free_surface)(disp_adapter_t *adapter, disp_surface_t *surf);
	/* How many bytes could still be allocated with sflags. */
	unsigned long (*mem_avail)(disp_adapter_t *adapter, unsigned sflags);
	/*
	 * Allocate plane surface_index of an image that layer layer_idx[i] of display dispno[i] can
	 * show, for each i below nlayers. format is a DISP_LAYER_FORMAT_*. width and height measure
	 * the full image even for a subsampled plane: the driver scales them down.
	 */
	disp_surface_t *(*alloc_layer_surface)(disp_adapter_t *adapter, int dispno[],
					       int layer_idx[], int nlayers, unsigned format,
					       int surface_index, int width, int height,
					       unsigned sflags, unsigned hint_flags);
	int (*set_power_mode)(disp_adapter_t *adapter, pm_power_mode_t mode);

	/* Describe at most DISP_MAX_APERTURES ranges, leaving vaddr alone. Returns the count. */
	int (*query_apertures)(disp_adapter_t *adapter, disp_aperture_t *apertures);
	/* Locate a surface among those ranges. */
	int (*query_surface)(disp_adapter_t *adapter, disp_surface_t *surf,
			     disp_surface_info_t *info);

	/* Dry runs of alloc_surface and alloc_layer_surface: report the constraints only. */
	int (*get_alloc_info)(disp_adapter_t *adapter, int width, int height, unsigned format,
			      unsigned sflags, unsigned hint_flags, disp_alloc_info_t *info);
	int (*get_alloc_layer_info)(disp_adapter_t *adapter, int dispno[], int layer_idx[],
				    int nlayers, unsigned format, int surface_index, int width,
				    int height, unsigned sflags, unsigned hint_flags,
				    disp_alloc_info_t *info);
	/* Notice that surf has been allocated on the driver's behalf. */
	int (*submit_alloced_info)(disp_adapter_t *adapter, disp_surface_t *surf, unsigned flags);
	int (*submit_freed_shmem)(disp_adapter_t *adapter, disp_surface_t *surf);
	void (*reserved[3])(void);
} disp_memfuncs_t;

/* Required of every driver: fill funcs with DISP_ADD_FUNC. Runs before any init. */
DISP_EXPORT int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize);
typedef int (*get_memfuncs_t)(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize);

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_VMEM_H_INCLUDED */
