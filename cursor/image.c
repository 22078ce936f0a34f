/* SPDX-License-Identifier: MIT */
#include "cursor/image.h"

#include "base/util.h"

#include <string.h>

/* A white arrow with a black outline. */
static const uint8_t arrow_inside[] = { 0x00, 0x00, 0x00, 0x00, 0x40, 0x00, 0x60, 0x00, 0x70, 0x00,
					0x78, 0x00, 0x7c, 0x00, 0x7e, 0x00, 0x7f, 0x00, 0x7f, 0x80,
					0x7f, 0xc0, 0x7e, 0x00, 0x76, 0x00, 0x66, 0x00, 0x43, 0x00,
					0x03, 0x00, 0x01, 0x80, 0x01, 0x80, 0x00, 0x00 };
static const uint8_t arrow_outline[] = { 0x80, 0x00, 0xc0, 0x00, 0xa0, 0x00, 0x90, 0x00, 0x88, 0x00,
					 0x84, 0x00, 0x82, 0x00, 0x81, 0x00, 0x80, 0x80, 0x80, 0x40,
					 0x80, 0x20, 0x81, 0xf0, 0x89, 0x00, 0x99, 0x00, 0xa4, 0x80,
					 0xc4, 0x80, 0x02, 0x40, 0x02, 0x40, 0x01, 0x80 };
static const struct devg_cursor arrow = {
	.size = sizeof(arrow),
	.width = 12,
	.height = 19,
	.stride_bytes = 2,
	.foreground = arrow_inside,
	.background = arrow_outline,
	.foreground_color = 0xffffff,
};

static uint8_t bit_of(uint32_t x)
{
	return (uint8_t)(0x80u >> x % 8);
}

static uint32_t pixel_at(const struct devg_cursor *cursor, uint32_t x, uint32_t y)
{
	const size_t row = (size_t)y * cursor->stride_bytes;
	uint32_t pixel;

	if (cursor->argb) {
		memcpy(&pixel, (const uint8_t *)cursor->argb + row + x * sizeof(pixel),
		       sizeof(pixel));
		return pixel & DVG_OPAQUE ? pixel : 0;
	}
	if (cursor->background[row + x / 8] & bit_of(x))
		return cursor->background_color | DVG_OPAQUE;
	return cursor->foreground[row + x / 8] & bit_of(x) ? cursor->foreground_color | DVG_OPAQUE :
							     0;
}

/* Gives the pixel to the bitmap of its colour, or to one that has no colour yet. */
static bool add_to_bitmaps(struct dvg_cursor_image *image, uint32_t x, uint32_t y, uint32_t pixel)
{
	const size_t byte = y * image->bitmap_stride_bytes + x / 8;

	if (!pixel)
		return true;
	if ((pixel & DVG_OPAQUE) != DVG_OPAQUE)
		return false;
	if (!image->foreground_color || image->foreground_color == pixel) {
		image->foreground_color = pixel;
		image->foreground[byte] |= bit_of(x);
	} else if (!image->background_color || image->background_color == pixel) {
		image->background_color = pixel;
		image->background[byte] |= bit_of(x);
	} else {
		return false;
	}
	return true;
}

static const char *find_fault(struct devg_cursor *cursor)
{
	const uint32_t row_bytes = cursor->argb ? cursor->width * 4 : DVG_DIV_UP(cursor->width, 8);

	_Static_assert(DEVG_MAX_CURSOR_SIZE == 512, "the message states the limit");
	if (cursor->width - 1 >= DEVG_MAX_CURSOR_SIZE || cursor->height - 1 >= DEVG_MAX_CURSOR_SIZE)
		return "needs sides of 1 to 512";
	if ((uint32_t)cursor->hot_x >= cursor->width || (uint32_t)cursor->hot_y >= cursor->height)
		return "has its hotspot outside it";
	if (cursor->argb ? cursor->foreground || cursor->background :
			   !cursor->foreground || !cursor->background)
		return "needs either ARGB pixels or both bitmaps";
	if (!cursor->stride_bytes)
		cursor->stride_bytes = row_bytes;
	return cursor->stride_bytes < row_bytes ? "has a stride shorter than a row" : NULL;
}

devg_status dvg_cursor_image_create(const struct devg_cursor *cursor,
				    struct dvg_cursor_image **image)
{
	struct devg_cursor ours;
	const devg_status status =
		dvg_sized_import(&ours, sizeof(ours), cursor ? cursor : &arrow, "devg_cursor");

	if (status)
		return status;
	const char *const fault = find_fault(&ours);

	if (fault)
		return devg_error_set(DEVG_ERR_INVALID, "the cursor %s", fault);
	const uint32_t stride = DVG_DIV_UP(ours.width, 8), pixels = ours.width * ours.height;
	struct dvg_cursor_image *const made = devg_host_alloc(
		sizeof(*made) + pixels * sizeof(uint32_t) + 2 * stride * ours.height);
	bool two_colors = true;

	if (!made)
		return DEVG_ERR_NO_MEMORY;
	made->width = (int32_t)ours.width;
	made->height = (int32_t)ours.height;
	made->hot_x = ours.hot_x;
	made->hot_y = ours.hot_y;
	made->bitmap_stride_bytes = stride;
	made->foreground = (uint8_t *)(made->argb + pixels);
	made->background = made->foreground + stride * ours.height;
	if (!ours.argb) {
		made->foreground_color = ours.foreground_color | DVG_OPAQUE;
		made->background_color = ours.background_color | DVG_OPAQUE;
	}
	for (uint32_t i = 0; i < pixels; i++) {
		made->argb[i] = pixel_at(&ours, i % ours.width, i / ours.width);
		two_colors = two_colors &&
			     add_to_bitmaps(made, i % ours.width, i / ours.width, made->argb[i]);
	}
	made->foreground_color &= ~DVG_OPAQUE;
	made->background_color &= ~DVG_OPAQUE;
	if (!two_colors)
		made->foreground = made->background = NULL;
	*image = made;
	return DEVG_OK;
}

struct devg_rect dvg_cursor_rect(const struct dvg_cursor_image *image, int32_t x, int32_t y)
{
	return (struct devg_rect){ x - image->hot_x, y - image->hot_y, image->width,
				   image->height };
}
