/* SPDX-License-Identifier: MIT */
/* The layout of each pixel format, and its names in the driver interface. */
#ifndef LAYERS_FORMAT_H
#define LAYERS_FORMAT_H

#include <devg/pixel.h>
#include <stdbool.h>

#define DVG_FORMAT_COUNT (DEVG_FORMAT_YUV410 + 1)
#define DVG_MODE_FORMAT_COUNT (DEVG_FORMAT_PAL8 + 1)

struct dvg_format {
	const char *name;
	uint32_t surface_format; /* DISP_SURFACE_FORMAT_* of the first plane */
	uint32_t layer_format;	 /* DISP_LAYER_FORMAT_* */
	uint8_t bits;		 /* per pixel of the first plane */
	uint8_t planes;
	uint8_t x_shift, y_shift; /* one chroma sample serves 1 << shift pixels */
	bool has_alpha;		  /* for PAL8 that depends on the palette */
	bool is_yuv;
};

struct dvg_image {
	devg_format format;
	uint32_t width, height;
	uint8_t *data[DEVG_MAX_PLANES]; /* any alignment */
	uint32_t stride_bytes[DEVG_MAX_PLANES];
	const uint32_t *palette; /* PAL8: 256 times 0xAARRGGBB */
};

/* NULL for a value that is no format. */
const struct dvg_format *dvg_format_get(devg_format format);

/* Odd sizes round up to whole chroma samples. */
uint32_t dvg_format_row_bytes(devg_format format, unsigned plane, uint32_t width);
uint32_t dvg_format_rows(devg_format format, unsigned plane, uint32_t height);

static inline struct devg_rect dvg_image_rect(const struct dvg_image *image)
{
	return (struct devg_rect){ 0, 0, (int32_t)image->width, (int32_t)image->height };
}

/* False if every pixel is opaque, whatever is drawn. */
bool dvg_image_has_alpha(const struct dvg_image *image);

#endif
