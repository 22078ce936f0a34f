/* SPDX-License-Identifier: MIT */
#include "compat/solaris/pointer.h"

#include "base/util.h"

#include <string.h>

enum {
	FOREGROUND,
	BACKGROUND
};

static size_t bitmap_bytes(struct vis_cursorpos size)
{
	return DVG_DIV_UP((size_t)size.x, 8) * (size_t)size.y;
}

static uint32_t color_of(const struct dvg_pointer *pointer, size_t index)
{
	return (uint32_t)pointer->red[index] << 16 | (uint32_t)pointer->green[index] << 8 |
	       pointer->blue[index];
}

/* Of devg's two bitmaps `background` is the upper, so it carries VISUAL's foreground. */
static devg_status load_image(const struct dvg_pointer *pointer, devg_display *display)
{
	const size_t bytes = bitmap_bytes(pointer->size);
	const struct devg_cursor cursor = { .size = sizeof(cursor),
					    .width = (uint32_t)pointer->size.x,
					    .height = (uint32_t)pointer->size.y,
					    .foreground = pointer->bitmaps + bytes,
					    .foreground_color = color_of(pointer, BACKGROUND),
					    .background = pointer->bitmaps + 2 * bytes,
					    .background_color = color_of(pointer, FOREGROUND) };

	return devg_display_set_cursor(display, &cursor);
}

/* The hotspot is only an offset here, since it may be set before a shape that holds it. */
devg_status dvg_pointer_load(const struct dvg_pointer *pointer, devg_display *display, int parts)
{
	devg_status status = DEVG_OK;

	if (pointer->bitmaps && (parts & (VIS_CURSOR_SETSHAPE | VIS_CURSOR_SETCOLORMAP)))
		status = load_image(pointer, display);
	if (!status)
		status = devg_display_move_cursor(display, pointer->position.x - pointer->hot.x,
						  pointer->position.y - pointer->hot.y);
	if (!status && (parts & (VIS_CURSOR_SETSHAPE | VIS_CURSOR_SETCURSOR)))
		status = devg_display_show_cursor(display, pointer->enabled && pointer->bitmaps);
	return status;
}

static devg_status take_shape(struct dvg_pointer *pointer, const struct vis_cursor *cursor)
{
	const struct vis_cursorpos size = cursor->size;

	if (size.x < 0 || size.y < 0 || size.x > DEVG_MAX_CURSOR_SIZE ||
	    size.y > DEVG_MAX_CURSOR_SIZE)
		return devg_error_set(DEVG_ERR_INVALID, "a cursor's sides are 0 to %d, not %dx%d",
				      DEVG_MAX_CURSOR_SIZE, size.x, size.y);
	const size_t bytes = bitmap_bytes(size);

	pointer->size = size;
	pointer->bitmaps = NULL;
	if (!bytes)
		return DEVG_OK;
	uint8_t *const image = devg_host_alloc(3 * bytes);

	if (!image)
		return DEVG_ERR_NO_MEMORY;
	memcpy(image, cursor->image, bytes);
	memcpy(image + bytes, cursor->mask, bytes);
	for (size_t i = 0; i < bytes; i++)
		image[2 * bytes + i] = image[i] & image[bytes + i];
	pointer->bitmaps = image;
	return DEVG_OK;
}

devg_status dvg_pointer_set(struct dvg_pointer *pointer, devg_display *display,
			    const struct vis_cursor *cursor)
{
	struct dvg_pointer next = *pointer;
	const int parts = cursor->set;

	if (parts & ~VIS_CURSOR_SETALL)
		return devg_error_set(DEVG_ERR_INVALID, "unknown bits 0x%x in the cursor's set",
				      (unsigned)(uint16_t)(parts & ~VIS_CURSOR_SETALL));
	if (parts & VIS_CURSOR_SETCURSOR)
		next.enabled = cursor->enable;
	if (parts & VIS_CURSOR_SETPOSITION)
		next.position = cursor->pos;
	if (parts & VIS_CURSOR_SETHOTSPOT)
		next.hot = cursor->hot;
	if (parts & VIS_CURSOR_SETCOLORMAP) {
		memcpy(next.red, cursor->cmap.red, sizeof(next.red));
		memcpy(next.green, cursor->cmap.green, sizeof(next.green));
		memcpy(next.blue, cursor->cmap.blue, sizeof(next.blue));
	}
	devg_status status = parts & VIS_CURSOR_SETSHAPE ? take_shape(&next, cursor) : DEVG_OK;

	if (status)
		return status;
	status = dvg_pointer_load(&next, display, parts);
	if (parts & VIS_CURSOR_SETSHAPE)
		devg_host_free(status ? next.bitmaps : pointer->bitmaps);
	if (!status) {
		*pointer = next;
		return DEVG_OK;
	}
	char cause[200];

	devg_text_format(cause, sizeof(cause), "%s", devg_error_message());
	dvg_pointer_load(pointer, display, parts);
	return devg_error_set(status, "%s", cause);
}

static void copy_out(void *to, const uint8_t *from, size_t bytes)
{
	if (to)
		memcpy(to, from, bytes);
}

void dvg_pointer_get(const struct dvg_pointer *pointer, struct vis_cursor *cursor)
{
	const size_t bytes = bitmap_bytes(pointer->size);

	cursor->set = VIS_CURSOR_SETALL;
	cursor->enable = pointer->enabled;
	cursor->pos = pointer->position;
	cursor->hot = pointer->hot;
	cursor->size = pointer->size;
	copy_out(cursor->cmap.red, pointer->red, sizeof(pointer->red));
	copy_out(cursor->cmap.green, pointer->green, sizeof(pointer->green));
	copy_out(cursor->cmap.blue, pointer->blue, sizeof(pointer->blue));
	if (!pointer->bitmaps)
		return;
	copy_out(cursor->image, pointer->bitmaps, bytes);
	copy_out(cursor->mask, pointer->bitmaps + bytes, bytes);
}

void dvg_pointer_release(struct dvg_pointer *pointer, devg_display *display)
{
	if (pointer->enabled)
		devg_display_show_cursor(display, false);
	devg_host_free(pointer->bitmaps);
}
