/* SPDX-License-Identifier: MIT */
/* Pixel formats and video memory. Each surface is allocated when asked for, so opening is cheap. */
#include "soft.h"

#include <limits.h>

#define STRIDE_ALIGN 64u
#define SURFACE_FLAGS                                                                   \
	(DISP_SURFACE_DISPLAYABLE | DISP_SURFACE_SCALER_DISPLAYABLE |                   \
	 DISP_SURFACE_CPU_LINEAR_READABLE | DISP_SURFACE_CPU_LINEAR_WRITEABLE |         \
	 DISP_SURFACE_PHYS_CONTIG | DISP_SURFACE_DMA_SAFE | DISP_SURFACE_PAGE_ALIGNED | \
	 DISP_SURFACE_ALPHA_MAP)

struct soft_allocation {
	disp_surface_t surface;
	size_t bytes;
	struct soft_allocation *next;
};

/* clang-format off */
#define RGB(name, code, bytes) \
	{ name, DISP_LAYER_FORMAT_##code, DISP_SURFACE_FORMAT_##code, 1, .main = { 0, 0, bytes } }
/* clang-format on */
#define PACKED(name, code, y, u, v)                                                      \
	{                                                                                \
		name, DISP_LAYER_FORMAT_##code, DISP_SURFACE_FORMAT_PACKEDYUV_##code, 1, \
			{ 0, y, 2 }, { 0, u, 4 }, { 0, v, 4 }, 1, 0                      \
	}
#define PLANAR(name, code, x_shift, y_shift)                                                \
	{                                                                                   \
		name, DISP_LAYER_FORMAT_##code, DISP_SURFACE_FORMAT_YPLANE, 3, { 0, 0, 1 }, \
			{ 1, 0, 1 }, { 2, 0, 1 }, x_shift, y_shift                          \
	}

/* The names are devg_format_name()'s. QNX's YUV420 has chroma at full height, so is 4:2:2. */
const struct soft_format soft_formats[SOFT_FORMAT_COUNT] = {
	RGB("argb8888", ARGB8888, 4),
	RGB("rgb888", RGB888, 3),
	RGB("rgb565", RGB565, 2),
	RGB("argb1555", ARGB1555, 2),
	RGB("pal8", PAL8, 1),
	PACKED("yuy2", YUY2, 0, 1, 3),
	PACKED("uyvy", UYVY, 1, 0, 2),
	PACKED("yvyu", YVYU, 0, 3, 1),
	PACKED("vyuy", V422, 1, 2, 0),
	{ "ayuv", DISP_LAYER_FORMAT_AYUV, DISP_SURFACE_FORMAT_PACKEDYUV_AYUV, 1,
	  .main = { 0, 2, 4 }, .u = { 0, 1, 4 }, .v = { 0, 0, 4 } },
	{ "nv12", DISP_LAYER_FORMAT_NV12, DISP_SURFACE_FORMAT_YPLANE, 2, .main = { 0, 0, 1 },
	  .u = { 1, 0, 2 }, .v = { 1, 1, 2 }, .x_shift = 1, .y_shift = 1 },
	PLANAR("yuv420", YV12, 1, 1),
	PLANAR("yuv422", YUV420, 1, 0),
	PLANAR("yuv410", YVU9, 2, 2),
};

/* For alpha maps. No layer shows it. */
static const struct soft_format bytes_format = RGB("a8", BYTES, 1);

const struct soft_format *soft_format_of_layer(unsigned layer_format)
{
	for (size_t i = 0; i < SOFT_FORMAT_COUNT; i++)
		if (soft_formats[i].layer_format == layer_format)
			return &soft_formats[i];
	return layer_format == DISP_LAYER_FORMAT_BYTES ? &bytes_format : NULL;
}

static unsigned blocks(int pixels, unsigned shift)
{
	return ((unsigned)pixels + (1u << shift) - 1) >> shift;
}

unsigned soft_stride(const struct soft_format *format, unsigned plane, int width)
{
	const bool has_chroma = format->u.step && (plane || format->planes == 1);
	const unsigned bytes = has_chroma ? blocks(width, format->x_shift) * format->u.step :
					    (unsigned)width * format->main.step;

	return (bytes + STRIDE_ALIGN - 1) / STRIDE_ALIGN * STRIDE_ALIGN;
}

static unsigned rows(const struct soft_format *format, unsigned plane, int height)
{
	return blocks(height, plane ? format->y_shift : 0);
}

static struct soft_allocation *find(const struct soft_chip *chip, const disp_surface_t *surface)
{
	struct soft_allocation *allocation = chip->allocations;

	while (allocation && &allocation->surface != surface)
		allocation = allocation->next;
	return allocation;
}

bool soft_surface_fits(const struct soft_chip *chip, const disp_surface_t *surface,
		       const struct soft_format *format, unsigned plane, int width, int height)
{
	const struct soft_allocation *const allocation = find(chip, surface);

	return allocation && surface->stride >= soft_stride(format, plane, width) &&
	       (uint64_t)surface->stride * rows(format, plane, height) <= allocation->bytes;
}

const disp_surface_t *soft_surface_at(const struct soft_chip *chip, unsigned offset, size_t bytes)
{
	for (const struct soft_allocation *at = chip->allocations; at; at = at->next)
		if (offset >= at->surface.offset &&
		    (uint64_t)(offset - at->surface.offset) + bytes <= at->bytes)
			return &at->surface;
	return NULL;
}

static unsigned long soft_mem_avail(disp_adapter_t *adapter, unsigned sflags)
{
	const struct soft_chip *const chip = soft_chip_of(adapter);

	if (sflags & DISP_SURFACE_CAPS_MASK & ~(unsigned)SURFACE_FLAGS)
		return 0;
	if (!chip->config.memory_kib)
		return INT_MAX;
	return (unsigned long)(chip->config.memory_kib * UINT64_C(1024) - chip->allocated_bytes);
}

static disp_surface_t *allocate(disp_adapter_t *adapter, const struct soft_format *format,
				unsigned plane, int width, int height, unsigned sflags)
{
	static const unsigned chroma_formats[] = { DISP_SURFACE_FORMAT_UPLANE,
						   DISP_SURFACE_FORMAT_VPLANE };
	struct soft_chip *const chip = soft_chip_of(adapter);

	if (!format || plane >= format->planes || width < 1 || width > SOFT_MAX_SIZE ||
	    height < 1 || height > SOFT_MAX_SIZE)
		return NULL;

	const unsigned stride = soft_stride(format, plane, width);
	const size_t bytes = (size_t)stride * rows(format, plane, height);

	if (bytes > soft_mem_avail(adapter, sflags))
		return NULL;

	struct soft_allocation *const allocation = devg_host_alloc(sizeof(*allocation));
	void *const pixels = allocation ? disp_getmem((int)bytes, DISP_PROT_READ | DISP_PROT_WRITE,
						      DISP_MAP_PHYS) :
					  NULL;

	if (!pixels) {
		devg_host_free(allocation);
		return NULL;
	}

	const disp_paddr_t address = disp_phys_addr(pixels);

	allocation->surface = (disp_surface_t){
		.size = sizeof(disp_surface_t),
		.pixel_format = plane ? chroma_formats[plane - 1] : format->surface_format,
		.offset = (unsigned)address,
		.vidptr = pixels,
		.paddr = address,
		.stride = stride,
		.flags = SURFACE_FLAGS |
			 (chip->config.slow_memory ? DISP_SURFACE_SLOW_CPU_ACCESS : 0),
		.width = (int)blocks(width, plane ? format->x_shift : 0),
		.height = (int)rows(format, plane, height),
		.adapter = adapter,
	};
	allocation->bytes = bytes;
	allocation->next = chip->allocations;
	chip->allocations = allocation;
	chip->allocated_bytes += bytes;
	return &allocation->surface;
}

static disp_surface_t *soft_alloc_surface(disp_adapter_t *adapter, int width, int height,
					  unsigned format, unsigned sflags, unsigned hint_flags)
{
	const struct soft_format *found =
		format == DISP_SURFACE_FORMAT_BYTES ? &bytes_format : NULL;

	(void)hint_flags;
	for (size_t i = 0; i < SOFT_FORMAT_COUNT; i++)
		if (soft_formats[i].surface_format == format && soft_formats[i].planes == 1)
			found = &soft_formats[i];
	return allocate(adapter, found, 0, width, height, sflags);
}

static disp_surface_t *soft_alloc_layer_surface(disp_adapter_t *adapter, int dispno[],
						int layer_idx[], int nlayers, unsigned format,
						int surface_index, int width, int height,
						unsigned sflags, unsigned hint_flags)
{
	const struct soft_config *const config = &soft_chip_of(adapter)->config;

	(void)hint_flags;
	for (int i = 0; i < nlayers; i++) {
		if ((unsigned)dispno[i] >= config->displays ||
		    (unsigned)layer_idx[i] >= config->layers) {
			soft_misuse(adapter, "a surface to allocate for a layer that it lacks");
			return NULL;
		}
	}
	return allocate(adapter, soft_format_of_layer(format), (unsigned)surface_index, width,
			height, sflags);
}

static int soft_free_surface(disp_adapter_t *adapter, disp_surface_t *surf)
{
	struct soft_chip *const chip = soft_chip_of(adapter);
	struct soft_allocation *const allocation = find(chip, surf);
	struct soft_allocation **link = &chip->allocations;

	if (!allocation)
		return soft_misuse(adapter, "a surface to free that is not its own");
	while (*link != allocation)
		link = &(*link)->next;
	*link = allocation->next;
	for (size_t i = 0; i < chip->config.displays; i++)
		soft_layers_forget(&chip->displays[i], surf);
	chip->allocated_bytes -= allocation->bytes;
	disp_freemem(surf->vidptr, (int)allocation->bytes);
	devg_host_free(allocation);
	return 0;
}

void soft_memory_release(disp_adapter_t *adapter)
{
	const struct soft_chip *const chip = soft_chip_of(adapter);

	while (chip->allocations)
		soft_free_surface(adapter, &chip->allocations->surface);
}

static int soft_mem_init(disp_adapter_t *adapter, char *optstring)
{
	(void)optstring;
	return soft_chip_of(adapter) ? 0 : -1;
}

static int soft_mem_reset(disp_adapter_t *adapter, disp_surface_t *surf)
{
	(void)surf;
	soft_memory_release(adapter);
	return 0;
}

void soft_memory_add_funcs(disp_memfuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, init, soft_mem_init, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, fini, soft_memory_release, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, module_info, soft_module_info, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, reset, soft_mem_reset, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, alloc_surface, soft_alloc_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, alloc_layer_surface, soft_alloc_layer_surface,
		      tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, free_surface, soft_free_surface, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, mem_avail, soft_mem_avail, tabsize);
}
