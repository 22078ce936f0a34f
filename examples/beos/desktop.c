/* SPDX-License-Identifier: MIT */
#include "desktop.h"

#include <string.h>

#define CURSOR_SIZE 16

enum {
	BLUE,
	YELLOW,
	GREY,
	WHITE,
	BLACK,
	RAINBOW = 128 /* and all above */
};

static int32 set_colors(void)
{
	static const rgb_color named[] = { [BLUE] = { 51, 102, 152, 255 },
					   [YELLOW] = { 255, 203, 0, 255 },
					   [GREY] = { 216, 216, 216, 255 },
					   [WHITE] = { 255, 255, 255, 255 },
					   [BLACK] = { 0, 0, 0, 255 } };
	int32 result = B_OK;

	for (int32 i = 0; i < 256 && result == B_OK; i++) {
		const uint8 level = (uint8)(2 * i);
		indexed_color entry = { i, { level, 64, (uint8)(255 - level), 255 } };

		if (i <= BLACK)
			entry.color = named[i];
		result = control_graphics_card(B_SET_INDEXED_COLOR, &entry);
	}
	return result;
}

static void fill(const graphics_card_info *info, int x, int y, int width, int height, int color)
{
	for (int row = y; row < y + height; row++)
		memset((uint8 *)info->frame_buffer + row * info->bytes_per_row + x, color,
		       (size_t)width);
}

/* A black triangle with a white rim, whose tip is the hotspot. */
static int32 show_cursor(int32 x, int32 y)
{
	graphics_card_hook hooks[B_HOOK_COUNT];
	uchar xor_mask[CURSOR_SIZE * CURSOR_SIZE / 8] = { 0 }, and_mask[sizeof(xor_mask)] = { 0 };

	for (int i = 0; i < CURSOR_SIZE * CURSOR_SIZE; i++) {
		const int column = i % CURSOR_SIZE, row = i / CURSOR_SIZE;

		if (column > row)
			and_mask[i / 8] |= (uchar)(0x80 >> i % 8);
		else if (column > 0 && column < row && row < CURSOR_SIZE - 1)
			xor_mask[i / 8] |= (uchar)(0x80 >> i % 8);
	}
	if (control_graphics_card(B_GET_GRAPHICS_CARD_HOOKS, hooks) != B_OK)
		return B_ERROR;
	devg_beos_define_cursor_fn *const define =
		(devg_beos_define_cursor_fn *)hooks[DEVG_BEOS_DEFINE_CURSOR];
	devg_beos_move_cursor_fn *const move =
		(devg_beos_move_cursor_fn *)hooks[DEVG_BEOS_MOVE_CURSOR];
	devg_beos_show_cursor_fn *const show =
		(devg_beos_show_cursor_fn *)hooks[DEVG_BEOS_SHOW_CURSOR];

	if (define(xor_mask, and_mask, CURSOR_SIZE, CURSOR_SIZE, 0, 0) != B_OK ||
	    move(x, y) != B_OK)
		return B_ERROR;
	return show(true);
}

int32 desktop_show(void)
{
	graphics_card_config config = { B_8_BIT_640x480, 60, 50, 50, 50, 50 };
	graphics_card_info info;

	if (set_colors() != B_OK ||
	    control_graphics_card(B_CONFIG_GRAPHICS_CARD, &config) != B_OK ||
	    control_graphics_card(B_GET_GRAPHICS_CARD_INFO, &info) != B_OK ||
	    show_cursor(300, 200) != B_OK)
		return B_ERROR;
	fill(&info, 0, 0, info.width, info.height, BLUE);
	fill(&info, 110, 100, 140, 21, BLACK);
	fill(&info, 111, 101, 138, 19, YELLOW);
	fill(&info, 110, 120, 404, 240, BLACK);
	fill(&info, 111, 121, 402, 238, GREY);
	for (int i = 0; i < 128; i++)
		fill(&info, 120 + 3 * i, 130, 3, 220, RAINBOW + i);
	return B_OK;
}
