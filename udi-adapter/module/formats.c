/* SPDX-License-Identifier: MIT */
/* Formats and viewports, between devg's terms and those of the driver interface. */
#include "udi-adapter/module/module.h"

#define CODES(surface, layer)                                            \
	{                                                                \
		DISP_SURFACE_FORMAT_##surface, DISP_LAYER_FORMAT_##layer \
	}

static const struct {
	unsigned surface, layer;
} codes[] = {
	[DEVG_FORMAT_XRGB8888] = CODES(ARGB8888, ARGB8888),
	[DEVG_FORMAT_RGB888] = CODES(RGB888, RGB888),
	[DEVG_FORMAT_RGB565] = CODES(RGB565, RGB565),
	[DEVG_FORMAT_ARGB1555] = CODES(ARGB1555, ARGB1555),
	[DEVG_FORMAT_PAL8] = CODES(PAL8, PAL8),
	[DEVG_FORMAT_ARGB8888] = CODES(ARGB8888, ARGB8888),
	[DEVG_FORMAT_A8] = CODES(BYTES, BYTES),
	[DEVG_FORMAT_YUY2] = CODES(PACKEDYUV_YUY2, YUY2),
	[DEVG_FORMAT_UYVY] = CODES(PACKEDYUV_UYVY, UYVY),
	[DEVG_FORMAT_YVYU] = CODES(PACKEDYUV_YVYU, YVYU),
	[DEVG_FORMAT_VYUY] = CODES(PACKEDYUV_V422, V422),
	[DEVG_FORMAT_AYUV] = CODES(PACKEDYUV_AYUV, AYUV),
	[DEVG_FORMAT_NV12] = CODES(YPLANE, NV12),
	[DEVG_FORMAT_YUV420] = CODES(YPLANE, YV12),
	[DEVG_FORMAT_YUV422] = CODES(YPLANE, YUV420),
	[DEVG_FORMAT_YUV410] = CODES(YPLANE, YVU9),
};

unsigned dvg_udi_surface_format(devg_format format)
{
	return codes[format].surface;
}

/* Both searches pass over XRGB8888, so that alpha is kept. */

devg_format dvg_udi_format_of_layer(unsigned layer_format)
{
	for (devg_format format = DEVG_FORMAT_RGB888; format < DVG_COUNT(codes); format++)
		if (codes[format].layer == layer_format)
			return format;
	return DEVG_FORMAT_RESERVED;
}

devg_format dvg_udi_format_of_surface(unsigned surface_format)
{
	for (devg_format format = DEVG_FORMAT_RGB888; format < DEVG_FORMAT_NV12; format++)
		if (codes[format].surface == surface_format)
			return format;
	return DEVG_FORMAT_RESERVED;
}

bool dvg_udi_has_layer_format(uint32_t formats, unsigned layer_format)
{
	for (devg_format format = 0; format < DVG_COUNT(codes); format++)
		if (formats & DEVG_FORMAT_BIT(format) && codes[format].layer == layer_format)
			return true;
	return false;
}

bool dvg_udi_start_query(uint32_t formats, int index, disp_layer_query_t *info)
{
	devg_format format = 0;

	if (formats & DEVG_FORMAT_BIT(DEVG_FORMAT_XRGB8888))
		formats &= ~DEVG_FORMAT_BIT(DEVG_FORMAT_ARGB8888);
	for (int seen = 0; !(formats & DEVG_FORMAT_BIT(format)) || seen++ != index;)
		if (++format == DVG_COUNT(codes))
			return false;
	info->pixel_format = codes[format].layer;
	info->src_max_width = info->src_max_viewport_width = info->dst_max_width = DEVG_MAX_SIZE;
	info->src_max_height = info->src_max_viewport_height = info->dst_max_height = DEVG_MAX_SIZE;
	info->dst_min_width = info->dst_min_height = 1;
	info->max_scaleup_x = info->max_scaleup_y = 1;
	info->max_scaledown_x = info->max_scaledown_y = 1;
	info->output_mask = 1;
	return true;
}

int dvg_udi_set_viewport(struct devg_rect *viewport, int x1, int y1, int x2, int y2)
{
	if (x2 < x1 || y2 < y1 || (unsigned)x2 - (unsigned)x1 >= DEVG_MAX_SIZE ||
	    (unsigned)y2 - (unsigned)y1 >= DEVG_MAX_SIZE)
		return -1;
	*viewport = dvg_udi_corners(x1, y1, x2, y2);
	return 0;
}
