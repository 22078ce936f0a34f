/* SPDX-License-Identifier: MIT */
#include "layers/format.h"

#include "base/util.h"

#include <graphics/display.h>

#define CODES(surface, layer) DISP_SURFACE_FORMAT_##surface, DISP_LAYER_FORMAT_##layer

static const struct dvg_format formats[DVG_FORMAT_COUNT] = {
	[DEVG_FORMAT_XRGB8888] = { "xrgb8888", CODES(ARGB8888, ARGB8888), 32, 1, 0, 0, 0, 0 },
	[DEVG_FORMAT_RGB888] = { "rgb888", CODES(RGB888, RGB888), 24, 1, 0, 0, 0, 0 },
	[DEVG_FORMAT_RGB565] = { "rgb565", CODES(RGB565, RGB565), 16, 1, 0, 0, 0, 0 },
	[DEVG_FORMAT_ARGB1555] = { "argb1555", CODES(ARGB1555, ARGB1555), 16, 1, 0, 0, 1, 0 },
	[DEVG_FORMAT_PAL8] = { "pal8", CODES(PAL8, PAL8), 8, 1, 0, 0, 1, 0 },
	[DEVG_FORMAT_ARGB8888] = { "argb8888", CODES(ARGB8888, ARGB8888), 32, 1, 0, 0, 1, 0 },
	[DEVG_FORMAT_A8] = { "a8", CODES(BYTES, BYTES), 8, 1, 0, 0, 1, 0 },
	[DEVG_FORMAT_YUY2] = { "yuy2", CODES(PACKEDYUV_YUY2, YUY2), 16, 1, 1, 0, 0, 1 },
	[DEVG_FORMAT_UYVY] = { "uyvy", CODES(PACKEDYUV_UYVY, UYVY), 16, 1, 1, 0, 0, 1 },
	[DEVG_FORMAT_YVYU] = { "yvyu", CODES(PACKEDYUV_YVYU, YVYU), 16, 1, 1, 0, 0, 1 },
	[DEVG_FORMAT_VYUY] = { "vyuy", CODES(PACKEDYUV_V422, V422), 16, 1, 1, 0, 0, 1 },
	[DEVG_FORMAT_AYUV] = { "ayuv", CODES(PACKEDYUV_AYUV, AYUV), 32, 1, 0, 0, 1, 1 },
	[DEVG_FORMAT_NV12] = { "nv12", CODES(YPLANE, NV12), 8, 2, 1, 1, 0, 1 },
	[DEVG_FORMAT_YUV420] = { "yuv420", CODES(YPLANE, YV12), 8, 3, 1, 1, 0, 1 },
	/* The driver interface's YUV420 has chroma at full height, despite its name. */
	[DEVG_FORMAT_YUV422] = { "yuv422", CODES(YPLANE, YUV420), 8, 3, 1, 0, 0, 1 },
	[DEVG_FORMAT_YUV410] = { "yuv410", CODES(YPLANE, YVU9), 8, 3, 2, 2, 0, 1 },
};

const struct dvg_format *dvg_format_get(devg_format format)
{
	return (uint32_t)format < DVG_FORMAT_COUNT ? &formats[format] : NULL;
}

const char *devg_format_name(devg_format format)
{
	return dvg_format_get(format) ? formats[format].name : NULL;
}

uint32_t devg_format_bits(devg_format format)
{
	return dvg_format_get(format) ? formats[format].bits : 0;
}

static uint32_t samples(uint32_t pixels, unsigned shift)
{
	return (pixels + (1u << shift) - 1) >> shift;
}

uint32_t dvg_format_row_bytes(devg_format format, unsigned plane, uint32_t width)
{
	const struct dvg_format *const info = &formats[format];
	const uint32_t chroma = samples(width, info->x_shift);

	if (info->planes == 1)
		return (chroma << info->x_shift) * info->bits / 8;
	if (plane == 0)
		return width;
	return info->planes == 2 ? chroma * 2 : chroma;
}

uint32_t dvg_format_rows(devg_format format, unsigned plane, uint32_t height)
{
	return plane ? samples(height, formats[format].y_shift) : height;
}

bool dvg_image_has_alpha(const struct dvg_image *image)
{
	uint32_t all = DVG_OPAQUE;

	if (image->format != DEVG_FORMAT_PAL8)
		return formats[image->format].has_alpha;
	for (size_t i = 0; i <= UINT8_MAX; i++)
		all &= image->palette[i];
	return all != DVG_OPAQUE;
}
