/* SPDX-License-Identifier: MIT */
/* A cursor image, in both of the forms that chips take. */
#ifndef CURSOR_IMAGE_H
#define CURSOR_IMAGE_H

#include <devg/devg.h>

struct dvg_cursor_image {
	int32_t width, height, hot_x, hot_y;
	/* NULL unless each pixel is clear or one of two solid colours. No bit is set in both. */
	uint8_t *foreground, *background;
	uint32_t bitmap_stride_bytes;
	uint32_t foreground_color, background_color;
	uint32_t argb[]; /* `width` to a row */
};

/* NULL gives the standard arrow. Free the image with devg_host_free(). */
devg_status dvg_cursor_image_create(const struct devg_cursor *cursor,
				    struct dvg_cursor_image **image);

/* Where the image lies when its hotspot is at (x, y). */
struct devg_rect dvg_cursor_rect(const struct dvg_cursor_image *image, int32_t x, int32_t y);

#endif
