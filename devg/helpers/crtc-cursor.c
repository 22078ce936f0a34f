/* SPDX-License-Identifier: MIT */
/* A two-colour hardware cursor, cut at the top and left edges of the screen. */
#include <graphics/crtc.h>

static uint64_t load_row(const uint8_t *bytes, int width)
{
	uint64_t pixels = 0;

	for (int x = 0; x < width; x += 8)
		pixels |= (uint64_t)bytes[x / 8] << (56 - x);
	return pixels & ~UINT64_C(0) << (DISP_CURSOR_SIZE - width);
}

void disp_cursor_store(uint8_t *bytes, uint64_t pixels)
{
	for (int i = 0; i < 8; i++)
		bytes[i] = (uint8_t)(pixels >> (56 - 8 * i));
}

int disp_cursor_set(disp_cursor_t *cursor, const uint8_t *fg_bmp, const uint8_t *bg_bmp,
		    int hotspot_x, int hotspot_y, int size_x, int size_y, int bmp_stride)
{
	if (size_x < 1 || size_x > DISP_CURSOR_SIZE || size_y < 1 || size_y > DISP_CURSOR_SIZE)
		return -1;
	for (int y = 0; y < DISP_CURSOR_SIZE; y++) {
		const uint64_t fg = y < size_y ? load_row(fg_bmp + y * bmp_stride, size_x) : 0;
		const uint64_t bg = y < size_y ? load_row(bg_bmp + y * bmp_stride, size_x) : 0;

		cursor->opaque[y] = fg | bg;
		cursor->foreground[y] = fg & ~bg;
	}
	cursor->hot_x = hotspot_x;
	cursor->hot_y = hotspot_y;
	disp_cursor_move(cursor, cursor->pointer_x, cursor->pointer_y);
	return 0;
}

bool disp_cursor_move(disp_cursor_t *cursor, int x, int y)
{
	int64_t left = (int64_t)x - cursor->hot_x, top = (int64_t)y - cursor->hot_y;
	const int old_cut_x = cursor->cut_x, old_cut_y = cursor->cut_y;

	/* Position registers wrap, so a cursor that is wholly off the screen is cut to nothing. */
	if (left <= -DISP_CURSOR_SIZE || left >= cursor->screen_width || top <= -DISP_CURSOR_SIZE ||
	    top >= cursor->screen_height) {
		left = 0;
		top = -DISP_CURSOR_SIZE;
	}
	cursor->pointer_x = x;
	cursor->pointer_y = y;
	cursor->x = left < 0 ? 0 : (int)left;
	cursor->y = top < 0 ? 0 : (int)top;
	cursor->cut_x = cursor->x - (int)left;
	cursor->cut_y = cursor->y - (int)top;
	return cursor->cut_x != old_cut_x || cursor->cut_y != old_cut_y;
}

disp_cursor_row_t disp_cursor_row(const disp_cursor_t *cursor, int y)
{
	const int source = y + cursor->cut_y;

	if (source >= DISP_CURSOR_SIZE)
		return (disp_cursor_row_t){ 0, 0 };
	return (disp_cursor_row_t){ cursor->opaque[source] << cursor->cut_x,
				    cursor->foreground[source] << cursor->cut_x };
}
