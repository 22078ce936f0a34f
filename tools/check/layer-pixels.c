/* SPDX-License-Identifier: MIT */
/* Rules about what layers put on the screen, and when. */
#include "tools/check/layer-show.h"
#include "tools/check/rules.h"

#define PART 160 /* an alpha that is not its own complement */
#define STRONG 100

/* ---- Showing ---- */

static bool try_viewports(struct check *check, struct check_layer *layer, struct devg_rect source,
			  struct devg_rect dest)
{
	const disp_surface_t *const image = layer->planes[0];
	struct check_layer moved = *layer;

	moved.source = source;
	moved.dest = dest;
	return source.x + source.width > image->width || source.y + source.height > image->height ||
	       dest.x + dest.width > check->width || dest.y + dest.height > check->height ||
	       !check_show_layer(check, &moved) || check_layer_shows(check, &moved);
}

static bool try_showing(struct check *check, struct check_layer *layer)
{
	const struct devg_rect whole = layer->source;
	const int pan = check_has_cap(layer, DISP_LAYER_CAP_PAN_SOURCE) ? 2 : 0;
	const int move =
		check_has_cap(layer, DISP_LAYER_CAP_PAN_DEST) && check_may_uncover(check, layer) ?
			2 :
			0;
	const bool doubles = check_layer_scales(layer) && layer->info.max_scaleup_x > 1 &&
			     layer->info.max_scaleup_y > 1;

	if ((pan || move) &&
	    !try_viewports(check, layer,
			   (struct devg_rect){ 4 * pan, 3 * pan, whole.width, whole.height },
			   (struct devg_rect){ 20 * move, 11 * move, whole.width, whole.height }))
		return true;
	if (doubles &&
	    !try_viewports(check, layer,
			   (struct devg_rect){ 0, 0, whole.width / 2, whole.height / 2 }, whole))
		return true;
	if (!check_can_hide(check, layer) || !check_show_layer(check, layer))
		return true;
	int result;

	CHECK_UPDATE(check, layer,
		     result = CALL(check, mode, layer_disable, check->dispno, layer->index));
	if (result >= 0 && check_still_shows(check, layer))
		check_fail(check, "after layer_disable, layer %d still shows", layer->index);
	return true;
}

void rule_pixels_layers(struct check *check)
{
	check_each_shown_layer(check, try_showing, true, "");
}

/* The manual asks a driver only to try. */
static bool try_update(struct check *check, struct check_layer *layer)
{
	if (!check_can_hide(check, layer))
		return false;
	check_begin_update(check, CHECK_BIT(layer->index));
	if (CALL(check, mode, layer_disable, check->dispno, layer->index) >= 0 &&
	    !check_still_shows(check, layer))
		check_warn(
			check,
			"layer_disable hid layer %d before layer_update_end, so several changes do not appear as one",
			layer->index);
	check_end_update(check, CHECK_BIT(layer->index));
	return true;
}

void rule_layer_update(struct check *check)
{
	if (CHECK_HAS(check, layer_update_end))
		check_each_shown_layer(check, try_update, false, "no layer can be hidden");
}

/* ---- Mixing ---- */

static bool try_blend(struct check *check, struct check_layer *layer, unsigned origin,
		      const char *name)
{
	const bool per_pixel = origin == DISP_ALPHA_M1_SRC_PIXEL_ALPHA;
	int result;

	if ((origin | CHECK_BLEND_OVER) & ~layer->info.alpha_valid_flags ||
	    (per_pixel && layer->format->paint != DEVG_FORMAT_ARGB8888))
		return false;
	check_paint_layer(check, layer, per_pixel ? PART : CHECK_OPAQUE);
	CHECK_UPDATE(check, layer,
		     result = CALL(check, mode, layer_set_blending, check->dispno, layer->index,
				   origin | CHECK_BLEND_OVER, per_pixel ? CHECK_OPAQUE : PART,
				   CHECK_OPAQUE));
	if (result < 0)
		return false;
	check_expect_layer(check, layer, PART, CHECK_ANY_COLOR);
	check_screen(
		check,
		"layer_set_blending gave layer %d %s of %d, with DISP_BLEND_SRC_M1 and DISP_BLEND_DST_1mM1",
		layer->index, name, PART);
	return true;
}

static bool try_blending(struct check *check, struct check_layer *layer)
{
	if (!check_is_overlay(check, layer) ||
	    check_has_cap(layer, DISP_LAYER_CAP_BLEND_WITH_FRONT))
		return false;
	const bool global = try_blend(check, layer, DISP_ALPHA_M1_GLOBAL, "a global alpha");

	return try_blend(check, layer, DISP_ALPHA_M1_SRC_PIXEL_ALPHA, "a pixel alpha") || global;
}

void rule_pixels_blending(struct check *check)
{
	if (CHECK_HAS(check, layer_set_blending))
		check_each_shown_layer(check, try_blending, false,
				       "no layer in front of the frame blends");
}

static bool try_key(struct check *check, struct check_layer *layer)
{
	const uint32_t key = check_pattern(0, 0);
	int result;

	if (!check_is_overlay(check, layer) ||
	    check_has_cap(layer, DISP_LAYER_CAP_BLEND_WITH_FRONT) ||
	    !(layer->info.chromakey_caps & DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE))
		return false;
	CHECK_UPDATE(check, layer,
		     result = CALL(check, mode, layer_set_chromakey, check->dispno, layer->index,
				   DISP_CHROMA_OP_SRC_MATCH | DISP_CHROMA_OP_NO_DRAW, key, 0, 0));
	if (result < 0)
		return false;
	check_expect_layer(check, layer, CHECK_OPAQUE, key);
	check_screen(check, "layer_set_chromakey gave layer %d SRC_MATCH and NO_DRAW for #%06x",
		     layer->index, (unsigned)key);
	return true;
}

void rule_pixels_chromakey(struct check *check)
{
	if (CHECK_HAS(check, layer_set_chromakey))
		check_each_shown_layer(check, try_key, false,
				       "no layer in front of the frame has a source key");
}

static bool adjust(struct check *check, struct check_layer *layer,
		   const struct check_adjustment *adjustment, int value)
{
	int result = -1;

	if (check_has_cap(layer, adjustment->cap))
		CHECK_UPDATE(check, layer, check_adjust(check, layer, adjustment, value, &result));
	return result >= 0;
}

static bool try_adjustments(struct check *check, struct check_layer *layer)
{
	bool tested = false;

	for (size_t i = 0; i < CHECK_ADJUSTMENT_COUNT; i++) {
		const char *const entry = strchr(check_adjustments[i].entry, '.') + 1;

		if (!adjust(check, layer, &check_adjustments[i], -STRONG))
			continue;
		tested = true;
		if (check_still_shows(check, layer))
			check_fail(check,
				   "after %s gave layer %d the value %d, the picture is as before",
				   entry, layer->index, -STRONG);
		if (!adjust(check, layer, &check_adjustments[i], 0) ||
		    !check_screen(check, "%s gave layer %d the neutral value 0 again", entry,
				  layer->index))
			break;
	}
	return tested;
}

void rule_pixels_adjust(struct check *check)
{
	check_each_shown_layer(check, try_adjustments, false, "no layer has a colour adjustment");
}

/* The layer changes places with the opaque frame, which then covers it. */
static bool try_order(struct check *check, struct check_layer *layer)
{
	const int count = check_layer_count(check);

	if (!check_is_overlay(check, layer))
		return false;
	check_begin_update(check, CHECK_ALL_BITS(count));
	const bool taken = check_swap_layers(check, count, check->base_layer, layer->index) >= 0;

	check_end_update(check, CHECK_ALL_BITS(count));
	if (!taken)
		return false;
	check_expect_fill(check, CHECK_BACKGROUND);
	check_screen(check, "layer_set_order put layer %d behind layer %d", layer->index,
		     check->base_layer);
	check_begin_update(check, CHECK_ALL_BITS(count));
	check_swap_layers(check, count, 0, 0);
	check_end_update(check, CHECK_ALL_BITS(count));
	return true;
}

void rule_pixels_order(struct check *check)
{
	if (CHECK_HAS(check, layer_set_order))
		check_each_shown_layer(check, try_order, false, "no layer can go behind the frame");
}

/* ---- The initial state ---- */

typedef bool restore_fn(struct check *check, struct check_layer *layer);

static bool try_adjustments_restored(struct check *check, struct check_layer *layer,
				     restore_fn *restore, const char *entry)
{
	bool adjusted = false;

	if (!check_show_layer(check, layer))
		return false;
	for (size_t i = 0; i < CHECK_ADJUSTMENT_COUNT; i++)
		adjusted |= adjust(check, layer, &check_adjustments[i], -STRONG);
	if (!adjusted || !restore(check, layer) || !check_show_layer(check, layer))
		return false;
	if (!check_still_shows(check, layer))
		check_fail(
			check,
			"after %s, layer %d shows in other colours; brightness, contrast, saturation and hue start at 0",
			entry, layer->index);
	return true;
}

/* The flag fills out a source viewport that is too wide, where otherwise anything may show. */
static bool try_flag_restored(struct check *check, struct check_layer *layer, restore_fn *restore,
			      const char *entry)
{
	const int edge = layer->planes[0]->width;
	struct check_layer wide = *layer;
	int result = -1;

	wide.source.width = wide.dest.width = edge + CHECK_CELL;
	if (!check_has_cap(layer, DISP_LAYER_CAP_EDGE_CLAMP) || !check->mode->layer_set_flags ||
	    wide.dest.width > check->width || !check_show_layer(check, &wide) ||
	    !check_capture(check))
		return false;
	const uint32_t unflagged = check->seen[edge + 1];

	CHECK_UPDATE(check, layer,
		     result = CALL(check, mode, layer_set_flags, check->dispno, layer->index,
				   DISP_LAYER_FLAG_EDGE_CLAMP, DISP_LAYER_FLAG_EDGE_CLAMP));
	if (result < 0 || !check_capture(check))
		return false;
	const uint32_t flagged = check->seen[edge + 1];

	if (check_colors_match(flagged, unflagged) || !restore(check, layer) ||
	    !check_show_layer(check, &wide) || !check_capture(check))
		return false;
	if (check->seen[edge + 1] == flagged)
		check_fail(
			check,
			"after %s, layer %d still has DISP_LAYER_FLAG_EDGE_CLAMP; every flag starts clear",
			entry, layer->index);
	return true;
}

static bool try_restoring(struct check *check, struct check_layer *layer, restore_fn *restore,
			  const char *entry)
{
	const bool hidden = check_can_hide(check, layer) && restore(check, layer);

	if (hidden && check_still_shows(check, layer))
		check_fail(
			check,
			"after %s, layer %d still shows; a layer with DISP_LAYER_CAP_DISABLE starts hidden",
			entry, layer->index);
	const bool adjusted = try_adjustments_restored(check, layer, restore, entry);

	return try_flag_restored(check, layer, restore, entry) || adjusted || hidden;
}

static bool reset_layer(struct check *check, struct check_layer *layer)
{
	CHECK_UPDATE(check, layer, DO(check, mode, layer_reset, check->dispno, layer->index));
	return true;
}

static bool try_reset(struct check *check, struct check_layer *layer)
{
	return try_restoring(check, layer, reset_layer, "layer_reset");
}

void rule_layer_reset(struct check *check)
{
	if (CHECK_HAS(check, layer_reset))
		check_each_shown_layer(check, try_reset, false,
				       "no layer can be hidden or adjusted");
}

/* Behind the framework's back, as that resets every layer itself. */
static bool switch_mode(struct check *check, struct check_layer *layer)
{
	struct check_mode mode = check->current;
	const struct devg_rect screen = { 0, 0, check->width, check->height };
	struct check_layer frame = { .index = check->base_layer,
				     .format = check_layer_format(check->frame_format),
				     .planes = { check->frame },
				     .source = screen,
				     .dest = screen };

	if (CALL(check, mode, set_mode, check->dispno, mode.number, &mode.settings, &mode.surface,
		 0) < 0)
		return false;
	return !check_is_overlay(check, layer) || check_show_layer(check, &frame);
}

static bool try_modeswitch(struct check *check, struct check_layer *layer)
{
	return try_restoring(check, layer, switch_mode, "set_mode");
}

void rule_layer_modeswitch(struct check *check)
{
	check_each_shown_layer(check, try_modeswitch, false, "no layer can be hidden or adjusted");
}
