/* SPDX-License-Identifier: MIT */
/*
 * What the driver interface wants refused: displays and layers that do not exist, and settings that
 * layer_query does not advertise. These entries stand in front of either driver's own.
 */
#include "udi-adapter/module/module.h"

#include <graphics/crtc.h>

#define CHROMA_SIDES (DISP_CHROMA_OP_SRC_MATCH | DISP_CHROMA_OP_DST_MATCH)
#define CHROMA_SENSES (DISP_CHROMA_OP_DRAW | DISP_CHROMA_OP_NO_DRAW)

static const disp_modefuncs_t *inner(const disp_adapter_t *adapter)
{
	return &dvg_udi_module_of(adapter)->unguarded;
}

static int wait_vsync(disp_adapter_t *adapter, int dispno)
{
	return dvg_udi_has_display(adapter, dispno) ? inner(adapter)->wait_vsync(adapter, dispno) :
						      -1;
}

static int set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	if (!dvg_udi_has_display(adapter, dispno) || !disp_dpms_is_mode(mode))
		return -1;
	return inner(adapter)->set_dpms_mode(adapter, dispno, mode);
}

static int set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset, int wait)
{
	if (!dvg_udi_has_display(adapter, dispno))
		return -1;
	return inner(adapter)->set_display_offset(adapter, dispno, offset, wait);
}

static int set_palette(disp_adapter_t *adapter, int dispno, int first, int count,
		       disp_color_t *colors)
{
	if (!dvg_udi_has_display(adapter, dispno) || first < 0 || count < 0 ||
	    count > DVG_UDI_PALETTE_SIZE - first)
		return -1;
	return inner(adapter)->set_palette(adapter, dispno, first, count, colors);
}

static int layer_query(disp_adapter_t *adapter, int dispno, int index, int format_index,
		       disp_layer_query_t *info)
{
	if (!dvg_udi_has_display(adapter, dispno) || format_index < 0)
		return -1;
	return inner(adapter)->layer_query(adapter, dispno, index, format_index, info);
}

/* Both drivers give a layer the same caps in all its formats. False if there is no such layer. */
static bool describe(disp_adapter_t *adapter, int dispno, int index, disp_layer_query_t *info)
{
	*info = (disp_layer_query_t){ .size = sizeof(*info) };
	return layer_query(adapter, dispno, index, 0, info) == 0;
}

static bool has_caps(disp_adapter_t *adapter, int dispno, int index, unsigned caps)
{
	disp_layer_query_t info;

	return describe(adapter, dispno, index, &info) && (info.caps & caps) == caps;
}

static int layer_enable(disp_adapter_t *adapter, int dispno, int index)
{
	return has_caps(adapter, dispno, index, 0) ?
		       inner(adapter)->layer_enable(adapter, dispno, index) :
		       -1;
}

static int layer_disable(disp_adapter_t *adapter, int dispno, int index)
{
	if (!has_caps(adapter, dispno, index, DISP_LAYER_CAP_DISABLE))
		return -1;
	return inner(adapter)->layer_disable(adapter, dispno, index);
}

static int layer_set_surface(disp_adapter_t *adapter, int dispno, int index, unsigned format,
			     disp_surface_t *surfaces[])
{
	disp_layer_query_t info = { .size = sizeof(info) };

	for (int i = 0; layer_query(adapter, dispno, index, i, &info) == 0; i++)
		if (info.pixel_format == format)
			return inner(adapter)->layer_set_surface(adapter, dispno, index, format,
								 surfaces);
	return -1;
}

static bool is_sized(struct devg_rect area)
{
	return area.width >= 1 && area.width <= DEVG_MAX_SIZE && area.height >= 1 &&
	       area.height <= DEVG_MAX_SIZE;
}

static int layer_set_source_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				     int x2, int y2)
{
	if (!has_caps(adapter, dispno, index, x1 || y1 ? DISP_LAYER_CAP_PAN_SOURCE : 0) ||
	    !is_sized(dvg_udi_corners(x1, y1, x2, y2)))
		return -1;
	return inner(adapter)->layer_set_source_viewport(adapter, dispno, index, x1, y1, x2, y2);
}

static int layer_set_dest_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				   int x2, int y2)
{
	const struct devg_rect area = dvg_udi_corners(x1, y1, x2, y2);

	if (!dvg_udi_has_display(adapter, dispno) || !is_sized(area))
		return -1;
	const struct dvg_udi_display *const display = dvg_udi_display_of(adapter, dispno);
	const bool resizes =
		(uint32_t)area.width != display->width || (uint32_t)area.height != display->height;

	if (!has_caps(adapter, dispno, index,
		      (x1 || y1 ? DISP_LAYER_CAP_PAN_DEST : 0u) |
			      (resizes ? DISP_LAYER_CAP_SIZE_DEST : 0u)))
		return -1;
	return inner(adapter)->layer_set_dest_viewport(adapter, dispno, index, x1, y1, x2, y2);
}

static int layer_set_blending(disp_adapter_t *adapter, int dispno, int index, unsigned mode, int m1,
			      int m2)
{
	disp_layer_query_t info;

	if (!describe(adapter, dispno, index, &info) || mode & ~info.alpha_valid_flags)
		return -1;
	return inner(adapter)->layer_set_blending(adapter, dispno, index, mode, m1, m2);
}

static int layer_set_alpha_map(disp_adapter_t *adapter, int dispno, int index, disp_surface_t *map)
{
	disp_layer_query_t info;

	if (!describe(adapter, dispno, index, &info) ||
	    !(info.alpha_valid_flags & DISP_ALPHA_M1_MAP))
		return -1;
	return inner(adapter)->layer_set_alpha_map(adapter, dispno, index, map);
}

static int layer_set_chromakey(disp_adapter_t *adapter, int dispno, int index, unsigned mode,
			       disp_color_t color0, disp_color_t color1, disp_color_t mask)
{
	disp_layer_query_t info;

	if (!describe(adapter, dispno, index, &info) || (mode && !info.chromakey_caps) ||
	    (mode & CHROMA_SIDES) == CHROMA_SIDES || (mode & CHROMA_SENSES) == CHROMA_SENSES)
		return -1;
	return inner(adapter)->layer_set_chromakey(adapter, dispno, index, mode, color0, color1,
						   mask);
}

static int layer_set_flags(disp_adapter_t *adapter, int dispno, int index, unsigned mask,
			   unsigned flags)
{
	if (!has_caps(adapter, dispno, index, 0))
		return -1;
	return inner(adapter)->layer_set_flags(adapter, dispno, index, mask, flags);
}

static int layer_set_order(disp_adapter_t *adapter, int dispno, unsigned order[])
{
	disp_layer_query_t info;
	uint32_t named = 0;

	for (int depth = 0; has_caps(adapter, dispno, depth, 0); depth++) {
		if (!describe(adapter, dispno, (int)order[depth], &info) ||
		    named >> order[depth] & 1 || !(info.order_mask >> depth & 1))
			return -1;
		named |= UINT32_C(1) << order[depth];
	}
	return named ? inner(adapter)->layer_set_order(adapter, dispno, order) : -1;
}

#define ADJUSTMENT(entry, cap)                                                        \
	static int entry(disp_adapter_t *adapter, int dispno, int index, int value)   \
	{                                                                             \
		return has_caps(adapter, dispno, index, cap) ?                        \
			       inner(adapter)->entry(adapter, dispno, index, value) : \
			       -1;                                                    \
	}

ADJUSTMENT(layer_set_brightness, DISP_LAYER_CAP_SET_BRIGHTNESS)
ADJUSTMENT(layer_set_contrast, DISP_LAYER_CAP_SET_CONTRAST)
ADJUSTMENT(layer_set_saturation, DISP_LAYER_CAP_SET_SATURATION)
ADJUSTMENT(layer_set_hue, DISP_LAYER_CAP_SET_HUE)

#define GUARD(entry) (funcs->entry = funcs->entry ? (entry) : NULL)

void dvg_udi_guard_entries(disp_adapter_t *adapter)
{
	disp_modefuncs_t *const funcs = adapter->modefuncs;

	dvg_udi_module_of(adapter)->unguarded = *funcs;
	GUARD(wait_vsync);
	GUARD(set_dpms_mode);
	GUARD(set_display_offset);
	GUARD(set_palette);
	GUARD(layer_query);
	GUARD(layer_enable);
	GUARD(layer_disable);
	GUARD(layer_set_surface);
	GUARD(layer_set_source_viewport);
	GUARD(layer_set_dest_viewport);
	GUARD(layer_set_blending);
	GUARD(layer_set_alpha_map);
	GUARD(layer_set_chromakey);
	GUARD(layer_set_flags);
	GUARD(layer_set_order);
	GUARD(layer_set_brightness);
	GUARD(layer_set_contrast);
	GUARD(layer_set_saturation);
	GUARD(layer_set_hue);
}
