/* SPDX-License-Identifier: MIT */
#include "tools/check/layer-setup.h"

#include <graphics/disputil.h>

#define IMAGE_SIZE (4 * CHECK_CELL)
#define PAGE_BYTES 4096u
#define LARGEST_STRIDE (1u << 20)

/* clang-format off */
#define FORMAT(name, surface, planes, paint) \
	{ #name, DISP_LAYER_FORMAT_##name, DISP_SURFACE_FORMAT_##surface, planes, paint }
/* clang-format on */
#define RGB(name, paint) FORMAT(name, name, 1, paint)
#define PACKED(name) FORMAT(name, PACKEDYUV_##name, 1, DEVG_FORMAT_RESERVED)
#define PLANAR(name, planes) FORMAT(name, YPLANE, planes, DEVG_FORMAT_RESERVED)

static const struct check_layer_format formats[] = {
	RGB(ARGB8888, DEVG_FORMAT_ARGB8888),
	RGB(RGB888, DEVG_FORMAT_RGB888),
	RGB(RGB565, DEVG_FORMAT_RGB565),
	RGB(ARGB1555, DEVG_FORMAT_ARGB1555),
	RGB(RGB556, DEVG_FORMAT_RESERVED),
	RGB(PAL8, DEVG_FORMAT_RESERVED),
	RGB(BYTES, DEVG_FORMAT_RESERVED),
	PACKED(YUY2),
	PACKED(UYVY),
	PACKED(YVYU),
	PACKED(V422),
	PACKED(AYUV),
	PACKED(YUY2_INTERLACED),
	PACKED(UYVY_INTERLACED),
	PACKED(YVYU_INTERLACED),
	PACKED(V422_INTERLACED),
	PACKED(AYUV_INTERLACED),
	PLANAR(NV12, 2),
	PLANAR(YVU9, 3),
	PLANAR(YV12, 3),
	PLANAR(YUV420, 3),
	PLANAR(NV12_INTERLACED, 2),
	PLANAR(YVU9_INTERLACED, 3),
	PLANAR(YV12_INTERLACED, 3),
	PLANAR(YUV420_INTERLACED, 3),
};

const struct check_layer_format *check_layer_format(unsigned number)
{
	for (size_t i = 0; i < DVG_COUNT(formats); i++)
		if (formats[i].layer == number)
			return &formats[i];
	return NULL;
}

int check_query(struct check *check, int layer, int format, disp_layer_query_t *info)
{
	*info = (disp_layer_query_t){ .size = sizeof(*info) };
	return CALL(check, mode, layer_query, check->dispno, layer, format, info);
}

int check_layer_count(struct check *check)
{
	disp_layer_query_t info;

	for (int layer = 0; layer <= CHECK_MOST_LAYERS; layer++)
		if (check_query(check, layer, 0, &info) < 0)
			return layer;
	return -1;
}

int check_format_count(struct check *check, int layer)
{
	disp_layer_query_t info;

	for (int format = 0; format <= CHECK_MOST_FORMATS; format++)
		if (check_query(check, layer, format, &info) < 0)
			return format;
	return -1;
}

int check_usable_layers(struct check *check)
{
	if (!CHECK_HAS(check, layer_query))
		return 0;
	const int count = check_layer_count(check);

	if (count <= 0)
		check_skip(check, count ? "the layers cannot be counted; see layer-index" :
					  "the display has no layers");
	for (int layer = 0; layer < count; layer++) {
		if (check_format_count(check, layer) < 0) {
			check_skip(check, "the formats cannot be counted; see format-index");
			return 0;
		}
	}
	return DVG_MAX(count, 0);
}

void check_begin_update(struct check *check, uint64_t layers)
{
	if (check->mode->layer_update_begin)
		DO(check, mode, layer_update_begin, check->dispno, layers);
}

void check_end_update(struct check *check, uint64_t layers)
{
	if (check->mode->layer_update_end)
		DO(check, mode, layer_update_end, check->dispno, layers, 0);
}

/* ---- Images ---- */

static bool get_rules(struct check *check, struct check_layer *layer, int width, int height,
		      disp_alloc_info_t *rules)
{
	if (check->mem->get_alloc_layer_info)
		return CALL(check, mem, get_alloc_layer_info, &check->dispno, &layer->index, 1,
			    layer->format->layer, 0, width, height, CHECK_CPU_FLAGS,
			    DISP_VMEM_HINT_USAGE_CPU, rules) >= 0;
	if (check->mem->get_alloc_info)
		return CALL(check, mem, get_alloc_info, width, height, layer->format->surface,
			    CHECK_CPU_FLAGS, DISP_VMEM_HINT_USAGE_CPU, rules) >= 0;
	return !check->mem->alloc_surface && !check->mem->alloc_layer_surface;
}

/* For a driver that scans out of main memory, and only states its rules. */
static bool alloc_by_rules(struct check *check, struct check_layer *layer, int width, int height)
{
	disp_adapter_t *const adapter = check->subject->adapter;
	disp_alloc_info_t rules = { 0 };

	if (DISP_BUS_TYPE_IS_PCI_OR_AGP(adapter->bus_type) ||
	    !get_rules(check, layer, width, height, &rules) ||
	    (rules.min_stride | rules.stride_gran) > LARGEST_STRIDE ||
	    rules.alloc_flags & DISP_ALLOCINFO_NO_EXTERNAL_ALLOC ||
	    PAGE_BYTES % DVG_MAX(rules.start_align, 1))
		return false;
	const unsigned row_bytes = (unsigned)width * DISP_BYTES_PER_PIXEL(layer->format->surface);
	const unsigned stride =
		DVG_ROUND_UP(DVG_MAX(row_bytes, rules.min_stride), DVG_MAX(rules.stride_gran, 1));
	void *const outer = disp_enter(adapter);

	layer->own_memory =
		disp_getmem((int)(stride * (unsigned)height), DISP_PROT_READ | DISP_PROT_WRITE,
			    rules.map_flags | DISP_MAP_PHYS);
	disp_leave(outer);
	if (!layer->own_memory)
		return false;
	const disp_paddr_t address = disp_phys_addr(layer->own_memory);

	layer->own = (disp_surface_t){ .size = sizeof(layer->own),
				       .pixel_format = layer->format->surface,
				       .offset = (unsigned)address,
				       .vidptr = layer->own_memory,
				       .paddr = address,
				       .stride = stride,
				       .flags = CHECK_SHOWN_FLAGS | DISP_SURFACE_PHYS_CONTIG |
						DISP_SURFACE_DRIVER_NOT_OWNER,
				       .width = width,
				       .height = height,
				       .adapter = adapter };
	layer->planes[0] = &layer->own;
	if (check->mem->submit_alloced_info)
		CALL(check, mem, submit_alloced_info, &layer->own, 0);
	return true;
}

static bool alloc_planes(struct check *check, struct check_layer *layer, int width, int height)
{
	const struct check_layer_format *const format = layer->format;
	int count = 0;

	while (check->mem->alloc_layer_surface && count < format->planes &&
	       (layer->planes[count] = GET(check, mem, alloc_layer_surface, &check->dispno,
					   &layer->index, 1, format->layer, count, width, height,
					   CHECK_SHOWN_FLAGS, DISP_VMEM_HINT_USAGE_CPU)))
		count++;
	if (format->planes > 1 || count)
		return count == format->planes;
	if (check->mem->alloc_surface)
		layer->planes[0] = GET(check, mem, alloc_surface, width, height, format->surface,
				       CHECK_SHOWN_FLAGS, DISP_VMEM_HINT_USAGE_CPU);
	return layer->planes[0] || alloc_by_rules(check, layer, width, height);
}

int check_within(int value, int limit)
{
	return limit > 0 ? DVG_MIN(value, limit) : value;
}

/* A small viewport if the layer allows, and an image with a margin to pan into. */
bool check_layer_alloc(struct check *check, struct check_layer *layer)
{
	const disp_layer_query_t *const info = &layer->info;
	const bool sizes = info->caps & DISP_LAYER_CAP_SIZE_DEST;
	const int margin = info->caps & DISP_LAYER_CAP_PAN_SOURCE ? CHECK_CELL : 0;
	const int width = !sizes ? check->width :
				   check_within(DVG_MAX(IMAGE_SIZE, info->dst_min_width),
						info->dst_max_width);
	const int height = !sizes ? check->height :
				    check_within(DVG_MAX(IMAGE_SIZE, info->dst_min_height),
						 info->dst_max_height);

	layer->source = layer->dest = (struct devg_rect){ 0, 0, width, height };
	if (width > check->width || height > check->height ||
	    width > check_within(check_within(width, info->dst_max_width), info->src_max_width) ||
	    height > check_within(check_within(height, info->dst_max_height), info->src_max_height))
		return false;
	if (alloc_planes(check, layer, check_within(width + margin, info->src_max_width),
			 check_within(height + margin, info->src_max_height)))
		return true;
	check_layer_free(check, layer);
	return false;
}

void check_layer_free(struct check *check, struct check_layer *layer)
{
	if (layer->own_memory) {
		if (check->mem->submit_freed_shmem)
			CALL(check, mem, submit_freed_shmem, &layer->own);
		disp_freemem(layer->own_memory, (int)layer->own.stride * layer->own.height);
	}
	for (size_t i = 0; i < DEVG_MAX_PLANES; i++) {
		if (layer->planes[i] && !layer->own_memory && check->mem->free_surface)
			CALL(check, mem, free_surface, layer->planes[i]);
		layer->planes[i] = NULL;
	}
	layer->own_memory = NULL;
}

/* ---- Programming ---- */

int check_set_source(struct check *check, const struct check_layer *layer, struct devg_rect area)
{
	return !check->mode->layer_set_source_viewport ?
		       0 :
		       CALL(check, mode, layer_set_source_viewport, check->dispno, layer->index,
			    area.x, area.y, area.x + area.width - 1, area.y + area.height - 1);
}

int check_set_dest(struct check *check, const struct check_layer *layer, struct devg_rect area)
{
	return !check->mode->layer_set_dest_viewport ?
		       0 :
		       CALL(check, mode, layer_set_dest_viewport, check->dispno, layer->index,
			    area.x, area.y, area.x + area.width - 1, area.y + area.height - 1);
}

int check_set_surface(struct check *check, struct check_layer *layer)
{
	return CALL(check, mode, layer_set_surface, check->dispno, layer->index,
		    layer->format->layer, layer->planes);
}

bool check_layer_load(struct check *check, struct check_layer *layer)
{
	if (check_set_surface(check, layer) < 0 ||
	    check_set_source(check, layer, layer->source) < 0 ||
	    check_set_dest(check, layer, layer->dest) < 0)
		return false;
	if (layer->info.alpha_valid_flags && check->mode->layer_set_blending)
		CALL(check, mode, layer_set_blending, check->dispno, layer->index, 0, 255, 255);
	if (layer->info.chromakey_caps && check->mode->layer_set_chromakey)
		CALL(check, mode, layer_set_chromakey, check->dispno, layer->index, 0, 0, 0, 0);
	return true;
}

void check_layer_hide(struct check *check, const struct check_layer *layer)
{
	if (check->mode->layer_disable)
		CALL(check, mode, layer_disable, check->dispno, layer->index);
	if (check->mode->layer_reset)
		DO(check, mode, layer_reset, check->dispno, layer->index);
}

#define ADJUSTMENT(entry, cap)                                                           \
	{                                                                                \
		"mode.layer_set_" #entry, offsetof(disp_modefuncs_t, layer_set_##entry), \
			DISP_LAYER_CAP_SET_##cap, "DISP_LAYER_CAP_SET_" #cap             \
	}

const struct check_adjustment check_adjustments[CHECK_ADJUSTMENT_COUNT] = {
	ADJUSTMENT(brightness, BRIGHTNESS),
	ADJUSTMENT(contrast, CONTRAST),
	ADJUSTMENT(saturation, SATURATION),
	ADJUSTMENT(hue, HUE),
};

bool check_adjust(struct check *check, const struct check_layer *layer,
		  const struct check_adjustment *adjustment, int value, int *result)
{
	int (*entry)(disp_adapter_t *, int, int, int);

	memcpy(&entry, (const char *)check->mode + adjustment->slot, sizeof(entry));
	if (!entry)
		return false;
	CHECK_BEGIN(check, adjustment->entry, check->dispno, layer->index, value);
	*result = (int)check_call_end(
		check, entry(check->subject->adapter, check->dispno, layer->index, value));
	return true;
}

int check_swap_layers(struct check *check, int count, int a, int b)
{
	unsigned order[CHECK_MOST_LAYERS];

	for (int depth = 0; depth < count; depth++)
		order[depth] = (unsigned)(depth == a ? b : depth == b ? a : depth);
	return CALL(check, mode, layer_set_order, check->dispno, order);
}

/* ---- Visiting ---- */

bool check_layer_find(struct check *check, int index, int format, struct check_layer *layer)
{
	*layer = (struct check_layer){ .index = index };
	if (check_query(check, index, format, &layer->info) < 0)
		return false;
	layer->format = check_layer_format(layer->info.pixel_format);
	return layer->format;
}

void check_each_layer(struct check *check, check_layer_fn *visit, const char *lack)
{
	const int count = check_usable_layers(check);
	bool allocated = false, tested = false;
	struct check_layer layer;

	if (!count || !CHECK_HAS(check, layer_set_surface))
		return;
	for (int index = 0; index < count; index++) {
		const int format_count = check_format_count(check, index);

		/* One format's failure would be said again for each of the others. */
		for (int format = 0; format < format_count && !check_has_failed(check); format++) {
			if (!check_layer_find(check, index, format, &layer) ||
			    !check_layer_alloc(check, &layer))
				continue;
			allocated = true;
			check_begin_update(check, CHECK_BIT(index));
			tested |= visit(check, &layer);
			check_layer_hide(check, &layer);
			check_end_update(check, CHECK_BIT(index));
			check_layer_free(check, &layer);
		}
	}
	if (!tested)
		check_skip(check, "%s",
			   allocated ? lack :
				       "there is no memory for a layer's image beside the frame");
}
