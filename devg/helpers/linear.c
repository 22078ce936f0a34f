/* SPDX-License-Identifier: MIT */
/* The ready-made memory table for a chip with one linear range of video memory. */
#include "devg/helpers/helpers.h"

#define LINEAR_FLAGS                                                                      \
	(DISP_SURFACE_DISPLAYABLE | DISP_SURFACE_SCALER_DISPLAYABLE |                     \
	 DISP_SURFACE_CPU_LINEAR_READABLE | DISP_SURFACE_CPU_LINEAR_WRITEABLE |           \
	 DISP_SURFACE_2D_READABLE | DISP_SURFACE_2D_TARGETABLE | DISP_SURFACE_ALPHA_MAP | \
	 DISP_SURFACE_PHYS_CONTIG | DISP_SURFACE_DMA_SAFE | DISP_SURFACE_NON_CACHEABLE |  \
	 DISP_SURFACE_SLOW_CPU_ACCESS)
#define WIDEST_SURFACE 0x1000000 /* keeps a stride within an int */

struct dvg_linear {
	uint8_t *memory;
	pool_handle_t pool;
	uint32_t pool_bytes; /* what lies above is reserved */
	uint32_t stride_align;
};

static struct dvg_linear *linear_of(disp_adapter_t *adapter)
{
	const struct dvg_context *const context = dvg_context_of(adapter);

	return context ? context->linear : NULL;
}

int disp_linear_attach(disp_adapter_t *adapter, disp_paddr_t base, uint32_t bytes,
		       uint32_t stride_align)
{
	struct dvg_context *const context = dvg_context_of(adapter);

	if (!context || context->linear || stride_align > DVG_PAGE_BYTES) {
		devg_error_set(DEVG_ERR_INVALID, "video memory is attached twice, or misaligned");
		return -1;
	}
	struct dvg_linear *const linear = devg_host_alloc(sizeof(*linear));

	if (!linear)
		return -1;
	context->linear = linear;
	linear->pool_bytes = bytes;
	linear->stride_align = DVG_MAX(stride_align, 1);
	linear->memory = disp_mmap_device_memory(base, bytes, DISP_PROT_READ | DISP_PROT_WRITE,
						 DISP_MAP_WRITECOMBINE);
	disp_surface_t range = { .vidptr = linear->memory,
				 .paddr = base,
				 .stride = bytes,
				 .height = 1,
				 .flags = LINEAR_FLAGS };

	if (linear->memory)
		linear->pool = disp_vm_create_pool(adapter, &range, (int)linear->stride_align);
	if (!linear->pool) {
		disp_linear_detach(adapter);
		return -1;
	}
	adapter->adapter_ram = (int)DVG_MIN(bytes, INT32_MAX);
	return 0;
}

void disp_linear_detach(disp_adapter_t *adapter)
{
	struct dvg_linear *const linear = linear_of(adapter);

	if (!linear)
		return;
	disp_vm_destroy_pool(adapter, linear->pool);
	disp_munmap_device_memory(linear->memory, linear->pool_bytes);
	dvg_context_of(adapter)->linear = NULL;
	devg_host_free(linear);
}

uint32_t disp_linear_stride(disp_adapter_t *adapter, int width, unsigned format)
{
	const struct dvg_linear *const linear = linear_of(adapter);
	/* The planes of planar YUV state no size, and have a byte a sample. */
	const uint32_t bits = DISP_BITS_PER_PIXEL(format) ? DISP_BITS_PER_PIXEL(format) : 8;

	if (!linear || width <= 0 || width > WIDEST_SURFACE || bits > 32)
		return 0;
	uint32_t unit = linear->stride_align;

	/* Chips that count their pitch in pixels need a whole number of them. */
	if (bits % 8 == 0)
		while (unit % (bits / 8))
			unit += linear->stride_align;
	return DVG_ROUND_UP(DVG_DIV_UP((uint32_t)width * bits, 8), unit);
}

void *disp_linear_reserve(disp_adapter_t *adapter, uint32_t bytes, uint32_t *offset)
{
	struct dvg_linear *const linear = linear_of(adapter);

	if (!linear || !bytes || bytes > linear->pool_bytes ||
	    disp_vm_mem_avail(linear->pool) != linear->pool_bytes) {
		devg_error_set(DEVG_ERR_NO_MEMORY, "cannot reserve %lu bytes of video memory",
			       (unsigned long)bytes);
		return NULL;
	}
	linear->pool_bytes = (linear->pool_bytes / bytes - 1) * bytes;
	dvg_pool_reset(linear->pool, linear->pool_bytes);
	*offset = linear->pool_bytes;
	return linear->memory + *offset;
}

static int linear_init(disp_adapter_t *adapter, char *optstring)
{
	(void)optstring;
	return linear_of(adapter) ? 0 : -1;
}

/* The range belongs to the modeswitcher, and outlives this table's fini. */
static void linear_fini(disp_adapter_t *adapter)
{
	(void)adapter;
}

static void linear_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	*info = (disp_module_info_t){ .ddk_version_major = DDK_VERSION_MAJOR,
				      .ddk_version_minor = DDK_VERSION_MINOR,
				      .ddk_rev = DDK_REVISION,
				      .description = (char *)"linear video memory" };
}

static int linear_reset(disp_adapter_t *adapter, disp_surface_t *surface)
{
	const struct dvg_linear *const linear = linear_of(adapter);

	(void)surface;
	if (!linear)
		return -1;
	dvg_pool_reset(linear->pool, linear->pool_bytes);
	return 0;
}

static disp_surface_t *linear_alloc_surface(disp_adapter_t *adapter, int width, int height,
					    unsigned format, unsigned flags, unsigned hints)
{
	const struct dvg_linear *const linear = linear_of(adapter);

	(void)hints;
	return disp_vm_alloc_surface(linear ? linear->pool : NULL, width, height,
				     (int)disp_linear_stride(adapter, width, format), format,
				     flags);
}

static unsigned long linear_mem_avail(disp_adapter_t *adapter, unsigned flags)
{
	const struct dvg_linear *const linear = linear_of(adapter);

	if (!linear || flags & DISP_SURFACE_CAPS_MASK & ~(LINEAR_FLAGS | DISP_SURFACE_PAGE_ALIGNED))
		return 0;
	return disp_vm_mem_avail(linear->pool);
}

int disp_linear_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, init, linear_init, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, fini, linear_fini, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, module_info, linear_module_info, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, reset, linear_reset, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, alloc_surface, linear_alloc_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, free_surface, disp_vm_free_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, mem_avail, linear_mem_avail, tabsize);
	return 0;
}
