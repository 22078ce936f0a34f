/* SPDX-License-Identifier: MIT */
/* The hardware cursor. Both kinds of image end up as ARGB. */
#include "soft.h"

#include <string.h>

#define OPAQUE 0xff000000u

/* Takes on the shape of a new image, or gives NULL if the cursor cannot show it. */
static struct soft_cursor *reshape(disp_adapter_t *adapter, int dispno, int hot_x, int hot_y,
				   int width, int height)
{
	struct soft_display *const display = soft_display_of(adapter, dispno);
	const int largest = (int)soft_chip_of(adapter)->config.cursor;

	if (!display || width < 1 || width > largest || height < 1 || height > largest)
		return NULL;
	display->cursor.width = width;
	display->cursor.height = height;
	display->cursor.hot_x = hot_x;
	display->cursor.hot_y = hot_y;
	return &display->cursor;
}

static int soft_set_hw_cursor(disp_adapter_t *adapter, int dispno, uint8_t *fg_bmp, uint8_t *bg_bmp,
			      unsigned fg_color, unsigned bg_color, int hotspot_x, int hotspot_y,
			      int size_x, int size_y, int bmp_stride)
{
	if (size_x > 0 && bmp_stride <= (size_x - 1) / 8)
		return soft_misuse(adapter, "cursor bitmaps whose rows overlap");

	const struct soft_cursor *const cursor =
		reshape(adapter, dispno, hotspot_x, hotspot_y, size_x, size_y);

	if (!cursor)
		return -1;
	for (int y = 0; y < size_y; y++) {
		for (int x = 0; x < size_x; x++) {
			const size_t byte = (size_t)y * (size_t)bmp_stride + (size_t)x / 8;
			const int bit = 0x80 >> x % 8;

			cursor->pixels[y * size_x + x] = bg_bmp[byte] & bit ? OPAQUE | bg_color :
							 fg_bmp[byte] & bit ? OPAQUE | fg_color :
									      0;
		}
	}
	return 0;
}

int soft_set_argb_cursor(disp_adapter_t *adapter, int dispno, const uint32_t *pixels, int hotspot_x,
			 int hotspot_y, int width, int height)
{
	const struct soft_cursor *const cursor =
		reshape(adapter, dispno, hotspot_x, hotspot_y, width, height);

	if (!cursor)
		return -1;
	memcpy(cursor->pixels, pixels, sizeof(*pixels) * (size_t)width * (size_t)height);
	return 0;
}

static void show(disp_adapter_t *adapter, int dispno, bool visible)
{
	struct soft_display *const display = soft_display_of(adapter, dispno);

	if (display)
		display->cursor.visible = visible;
}

static void soft_enable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	show(adapter, dispno, true);
}

static void soft_disable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	show(adapter, dispno, false);
}

static void soft_set_hw_cursor_pos(disp_adapter_t *adapter, int dispno, int x, int y)
{
	struct soft_display *const display = soft_display_of(adapter, dispno);

	if (display) {
		display->cursor.x = x;
		display->cursor.y = y;
	}
}

void soft_cursor_add_funcs(disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor, soft_set_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, enable_hw_cursor, soft_enable_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, disable_hw_cursor, soft_disable_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor_pos, soft_set_hw_cursor_pos, tabsize);
}
