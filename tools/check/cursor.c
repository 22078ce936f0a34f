/* SPDX-License-Identifier: MIT */
/* Rules about the hardware cursor. */
#include "tools/check/rules.h"
#include "tools/check/screen.h"

#include <stdlib.h>

#define FOREGROUND 0xffe020u
#define BACKGROUND 0x20c0ffu
#define HOT_X 3
#define HOT_Y 5
#define SMALL_SIZE 16
#define HUGE_SIZE 4096
#define ROW_PADDING_BYTES 3

static bool has_cursor(struct check *check)
{
	return CHECK_HAS(check, set_hw_cursor) && CHECK_HAS(check, enable_hw_cursor) &&
	       CHECK_HAS(check, disable_hw_cursor) && CHECK_HAS(check, set_hw_cursor_pos);
}

/* Bit 0 is the foreground bitmap's and bit 1 the background's. */
static int bits_at(int x, int y)
{
	return (x / 3 + y / 2 + 1) % 4;
}

/* What lies beyond `width` in a row is set, and must not show. */
static int load_cursor(struct check *check, int width, int height)
{
	const int stride = (width + 7) / 8 + ROW_PADDING_BYTES;
	const size_t bytes = (size_t)stride * (size_t)height;
	uint8_t *const foreground = check_alloc(check, 2 * bytes);
	uint8_t *const background = foreground + bytes;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < stride * 8; x++) {
			const int bits = x < width ? bits_at(x, y) : 1;

			foreground[y * stride + x / 8] |= (uint8_t)((bits & 1) << (7 - x % 8));
			background[y * stride + x / 8] |= (uint8_t)((bits >> 1) << (7 - x % 8));
		}
	}
	const int result = CALL(check, mode, set_hw_cursor, check->dispno, foreground, background,
				FOREGROUND, BACKGROUND, HOT_X, HOT_Y, width, height, stride);

	free(foreground);
	return result;
}

static bool takes_small_cursor(struct check *check)
{
	if (load_cursor(check, SMALL_SIZE, SMALL_SIZE) >= 0)
		return true;
	check_skip(check, "set_hw_cursor refuses even %dx%d, so the cursor is drawn in software",
		   SMALL_SIZE, SMALL_SIZE);
	return false;
}

void rule_cursor_size(struct check *check)
{
	static const char why[] = "no hardware shows that, and -1 asks for a software cursor";

	if (!has_cursor(check) || !takes_small_cursor(check))
		return;
	check_refuses(check, load_cursor(check, HUGE_SIZE, SMALL_SIZE), why);
	check_refuses(check, load_cursor(check, SMALL_SIZE, HUGE_SIZE), why);
}

static void place_cursor(struct check *check, struct devg_rect cursor)
{
	DO(check, mode, set_hw_cursor_pos, check->dispno, cursor.x, cursor.y);
	DO(check, mode, enable_hw_cursor, check->dispno);
	check_expect_fill(check, CHECK_BACKGROUND);
	for (int y = 0; y < cursor.height; y++)
		for (int x = 0; x < cursor.width; x++)
			if (bits_at(x, y))
				check_expect_pixel(check, cursor.x - HOT_X + x,
						   cursor.y - HOT_Y + y,
						   bits_at(x, y) & 2 ? BACKGROUND : FOREGROUND);
}

/* Nothing says that a snapshot includes the cursor. */
static bool snapshot_lacks_cursor(struct check *check)
{
	place_cursor(check, (struct devg_rect){ 50, 50, SMALL_SIZE, SMALL_SIZE });
	check_expect_fill(check, CHECK_BACKGROUND);
	if (!check_screen_matches(check) || !check->snapshot_asked)
		return false;
	check_warn(check, "after enable_hw_cursor, the snapshot shows no cursor");
	return true;
}

void rule_pixels_cursor(struct check *check)
{
	/* The hotspot's place, and the size. A size that the module refuses is passed over. */
	const struct devg_rect cursors[] = {
		{ 100, 60, SMALL_SIZE, SMALL_SIZE },
		{ 1, 2, SMALL_SIZE, SMALL_SIZE },
		{ check->width - 2, check->height - 3, SMALL_SIZE, SMALL_SIZE },
		{ 41, 33, 64, 64 },
		{ 41, 33, 21, 13 },
		{ 41, 33, 33, 33 },
		{ 41, 33, 65, 65 },
		{ 41, 33, 129, 129 },
	};

	if (!has_cursor(check) || !check_can_see_planes(check) || !check_frame_shows(check) ||
	    !takes_small_cursor(check))
		return;
	const size_t count = snapshot_lacks_cursor(check) ? 0 : DVG_COUNT(cursors);

	for (size_t i = 0; i < count && !check_has_failed(check); i++) {
		const struct devg_rect cursor = cursors[i];

		if (load_cursor(check, cursor.width, cursor.height) < 0)
			continue;
		place_cursor(check, cursor);
		check_screen(
			check,
			"set_hw_cursor took %dx%d with the hotspot (%d, %d), fg_color #%06x and bg_color #%06x (which wins where both are set), and set_hw_cursor_pos put it at (%d, %d)",
			cursor.width, cursor.height, HOT_X, HOT_Y, FOREGROUND, BACKGROUND, cursor.x,
			cursor.y);
	}
	DO(check, mode, disable_hw_cursor, check->dispno);
	check_expect_fill(check, CHECK_BACKGROUND);
	check_screen(check, "disable_hw_cursor");
}
