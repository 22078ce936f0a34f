/* SPDX-License-Identifier: MIT */
/* Rules about the picture as a whole: formats, flips, the palette and DPMS. */
#include "tools/check/rules.h"
#include "tools/check/screen.h"

#define PALETTE_SIZE 256

static void expect_pattern(struct check *check, int shift)
{
	for (int y = 0; y < check->height; y++)
		for (int x = 0; x < check->width; x++)
			check_expect_pixel(check, x, y, check_pattern(x + shift, y));
}

void rule_pixels_formats(struct check *check)
{
	const uint32_t formats = check_display_info(check).formats;

	if (!check_can_see(check) || !check_show_background(check))
		return;
	for (devg_format format = 0; format < DEVG_FORMAT_PAL8; format++) {
		/* A mode that cannot be set is the business of every-mode. */
		if (!(formats & DEVG_FORMAT_BIT(format)) || check_set_mode(check, format, 1))
			continue;
		expect_pattern(check, 0);
		if (check_show_expected(check, DEVG_FORMAT_XRGB8888))
			check_screen(check,
				     "set_mode with mode 0x%x (%s), and drawing into the frame",
				     check->current.number, devg_format_name(format));
	}
}

void rule_pixels_flip(struct check *check)
{
	if (!check_can_see(check) || !check_frame_shows(check))
		return;
	if (check_set_mode(check, check->format, 2) || check_display_info(check).buffers < 2) {
		check_skip(check, "the module cannot flip, or has no memory for a second frame");
		return;
	}
	for (int flip = 1; flip <= 3; flip++) {
		expect_pattern(check, flip * CHECK_CELL);
		if (!check_show_expected(check, DEVG_FORMAT_XRGB8888) ||
		    !check_screen(check, "%s showed another frame",
				  check->base_layer < 0 ? "set_display_offset" :
							  "layer_set_surface"))
			return;
	}
}

/* ---- The palette ---- */

/* Switches to an indexed mode, or skips the rule. */
static bool enter_indexed_mode(struct check *check)
{
	if (check_display_info(check).formats & DEVG_FORMAT_BIT(DEVG_FORMAT_PAL8) &&
	    !check_set_mode(check, DEVG_FORMAT_PAL8, 1))
		return true;
	check_skip(check, "the display has no indexed mode that can be set");
	return false;
}

static bool misc_has_palette(struct check *check)
{
	disp_draw_miscfuncs_t misc = { 0 };

	if (check->subject->symbols.get_miscfuncs) {
		CHECK_BEGIN(check, "devg_get_miscfuncs", sizeof(misc));
		check_call_end(check, check->subject->symbols.get_miscfuncs(check->subject->adapter,
									    &misc, sizeof(misc)));
	}
	return misc.set_palette;
}

static const struct {
	int index, count;
} palette_spans[] = { { 0, PALETTE_SIZE }, { 100, 20 }, { PALETTE_SIZE - 1, 1 }, { 0, 1 } };

void rule_palette(struct check *check)
{
	disp_color_t colors[PALETTE_SIZE] = { 0 };

	if (!enter_indexed_mode(check))
		return;
	if (!check->mode->set_palette && !misc_has_palette(check))
		check_fail(
			check,
			"mode 0x%x is indexed, but neither the mode table nor the misc table has set_palette",
			check->current.number);
	for (size_t i = 0; check->mode->set_palette && i < DVG_COUNT(palette_spans); i++)
		check_accepts(check,
			      CALL(check, mode, set_palette, check->dispno, palette_spans[i].index,
				   palette_spans[i].count, colors),
			      "the mode has %d colours", PALETTE_SIZE);
}

static uint32_t index_at(int x, int y)
{
	return (uint32_t)(x / 2 + y) % PALETTE_SIZE;
}

/* Only the framework knows if the frame's colours come from the misc table or a layer's own. */
static bool load_colors(struct check *check, int index, int count, disp_color_t *colors)
{
	if (check->mode->set_palette && !check->mode->layer_set_palette)
		return CALL(check, mode, set_palette, check->dispno, index, count, colors) >= 0;
	return !devg_display_set_palette(check->display, (uint32_t)index, (uint32_t)count, colors);
}

static void expect_indexes(struct check *check, const disp_color_t *palette)
{
	for (int y = 0; y < check->height; y++)
		for (int x = 0; x < check->width; x++)
			check_expect_pixel(check, x, y,
					   palette ? palette[index_at(x, y)] : index_at(x, y));
}

void rule_pixels_palette(struct check *check)
{
	disp_color_t palette[PALETTE_SIZE] = { 0 };

	if (!check_can_see_planes(check) || !enter_indexed_mode(check))
		return;
	expect_indexes(check, NULL);
	if (!check_show_expected(check, DEVG_FORMAT_PAL8))
		return;
	for (size_t i = 0; i < DVG_COUNT(palette_spans); i++) {
		const int index = palette_spans[i].index, count = palette_spans[i].count;
		disp_color_t colors[2 * PALETTE_SIZE] = { 0 };

		for (int j = 0; j < count; j++)
			colors[j] = palette[index + j] =
				((uint32_t)(index + j) * 0x3d0b71 + (uint32_t)i * 0x405060) &
				0xffffff;
		if (!load_colors(check, index, count, colors)) {
			check_skip(check, "the palette cannot be set; see palette");
			return;
		}
		expect_indexes(check, palette);
		if (!check_screen(check, "set_palette with index=%d and count=%d", index, count))
			return;
	}
}

/* ---- DPMS ---- */

static bool claims_dpms(struct check *check)
{
	disp_mode_info_t info = { .size = sizeof(info) };

	return CALL(check, mode, get_modeinfo, check->dispno, check->current.number, &info) >= 0 &&
	       info.caps & DISP_MCAP_DPMS_SUPPORTED;
}

static int set_power(struct check *check, int mode)
{
	return CALL(check, mode, set_dpms_mode, check->dispno, mode);
}

void rule_dpms(struct check *check)
{
	static const int saving[] = { DISP_DPMS_MODE_STANDBY, DISP_DPMS_MODE_SUSPEND,
				      DISP_DPMS_MODE_OFF };

	if (!CHECK_HAS(check, set_dpms_mode))
		return;
	const bool shows = check->format != DEVG_FORMAT_PAL8 && check_has_witness(check) &&
			   check_show_background(check) && check_screen_matches(check);
	bool saves = claims_dpms(check);

	for (size_t i = 0; i < DVG_COUNT(saving); i++) {
		const int result = set_power(check, saving[i]);

		saves |= result >= 0;
		if (saves && saving[i] == DISP_DPMS_MODE_OFF)
			check_accepts(check, result, "the display has DPMS, and Off is 4, not 3");
		if (result < 0)
			continue;
		if (check_accepts(check, set_power(check, DISP_DPMS_MODE_ON),
				  "the display has to come back") &&
		    shows)
			check_screen(check, "set_dpms_mode with mode %d and then 0", saving[i]);
	}
	if (!saves) {
		check_skip(check, "set_dpms_mode refuses every saving mode");
		return;
	}
	if (set_power(check, 3) >= 0)
		check_warn_call(check, "succeeded; the modes are 0, 1, 2 and 4");
	set_power(check, DISP_DPMS_MODE_ON);
}
