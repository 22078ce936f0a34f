/* SPDX-License-Identifier: MIT */
/* Rules about what layers put on the screen, and when. */
#include "tools/check/probe.h"

#define OVER (DISP_BLEND_SRC_M1 | DISP_BLEND_DST_1mM1)
#define OPAQUE 255
#define PART 160 /* an alpha that is not its own complement */
#define STRONG 100

/* Runs outside any update, with the layer showing. Gives whether it found anything to test. */
typedef bool shown_fn(struct check *check, struct check_layer *layer);

static bool has(const struct check_layer *layer, unsigned cap)
{
	return layer->info.caps & cap;
}

/* Whether the framework's frame lies behind the layer. */
static bool is_overlay(const struct check *check, const struct check_layer *layer)
{
	return check->base_layer >= 0 && layer->index > check->base_layer;
}

/* An emulator's dump may keep old pixels where no layer lies, so the rearmost has to stay put. */
static bool may_uncover(const struct check *check, const struct check_layer *layer)
{
	return is_overlay(check, layer) || check->snapshot_asked;
}

static bool hides(const struct check *check, const struct check_layer *layer)
{
	return has(layer, DISP_LAYER_CAP_DISABLE) && check->mode->layer_disable &&
	       may_uncover(check, layer);
}

static void paint(struct check *check, const struct check_layer *layer, uint32_t alpha)
{
	const devg_extfuncs_t ext = check_extensions(check);
	disp_surface_t *const surface = layer->planes[0];

	for (int y = 0; y < surface->height; y++)
		for (int x = 0; x < surface->width; x++)
			check_store_pixel(surface->vidptr + (size_t)y * surface->stride, x,
					  layer->format->paint, alpha << 24 | check_pattern(x, y));
	if (!ext.surface_damaged)
		return;
	CHECK_BEGIN(check, "ext.surface_damaged", surface);
	check_call_end(check, ext.surface_damaged(check->subject->adapter, surface, 0, 0,
						  surface->width - 1, surface->height - 1));
}

static uint32_t over_background(uint32_t color, uint32_t alpha)
{
	uint32_t mixed = 0;

	for (int shift = 0; shift < 24; shift += 8)
		mixed |= ((color >> shift & 0xff) * alpha +
			  (CHECK_BACKGROUND >> shift & 0xff) * (OPAQUE - alpha)) /
				 OPAQUE
			 << shift;
	return mixed;
}

static bool is_near_edge(int position)
{
	return (position + 2) % CHECK_CELL < 4;
}

/* Filters differ, so a scaled picture is judged away from the edges of its cells. */
static void expect_layer(struct check *check, const struct check_layer *layer, uint32_t alpha,
			 uint32_t key)
{
	const struct devg_rect source = layer->source, dest = layer->dest;
	const bool scaled = source.width != dest.width || source.height != dest.height;

	check_expect_fill(check, is_overlay(check, layer) ? CHECK_BACKGROUND : CHECK_ANY_COLOR);
	for (int y = 0; y < dest.height; y++) {
		for (int x = 0; x < dest.width; x++) {
			const int from_x = source.x + x * source.width / dest.width;
			const int from_y = source.y + y * source.height / dest.height;
			const uint32_t color = check_pattern(from_x, from_y);

			check_expect_pixel(
				check, dest.x + x, dest.y + y,
				scaled && (is_near_edge(from_x) || is_near_edge(from_y)) ?
					CHECK_ANY_COLOR :
					over_background(color, color == key ? 0 : alpha));
		}
	}
}

static void expect_plain(struct check *check, const struct check_layer *layer)
{
	expect_layer(check, layer, OPAQUE, CHECK_ANY_COLOR);
}

static bool load_and_enable(struct check *check, struct check_layer *layer)
{
	return check_layer_load(check, layer) &&
	       (!check->mode->layer_enable ||
		CALL(check, mode, layer_enable, check->dispno, layer->index) >= 0 ||
		!has(layer, DISP_LAYER_CAP_DISABLE));
}

/* A refusal is the business of the rules about caps. */
static bool show(struct check *check, struct check_layer *layer)
{
	check_begin_update(check, CHECK_BIT(layer->index));
	const bool taken = load_and_enable(check, layer);

	check_end_update(check, CHECK_BIT(layer->index));
	expect_plain(check, layer);
	return taken;
}

/* Makes the call, or whatever else, in an update of its own. */
#define UPDATE(check, layer, call)                                    \
	do {                                                          \
		check_begin_update(check, CHECK_BIT((layer)->index)); \
		call;                                                 \
		check_end_update(check, CHECK_BIT((layer)->index));   \
	} while (0)

static bool check_shown(struct check *check, const struct check_layer *layer)
{
	const struct devg_rect source = layer->source, dest = layer->dest;

	return check_screen(
		check,
		"layer %d was shown in %s with the source viewport (%d, %d)-(%d, %d) and the destination (%d, %d)-(%d, %d), both inclusive",
		layer->index, layer->format->name, source.x, source.y, source.x + source.width - 1,
		source.y + source.height - 1, dest.x, dest.y, dest.x + dest.width - 1,
		dest.y + dest.height - 1);
}

/* The first paintable format from *format on, but the one with the most bits if only one is wanted.
 */
static bool find_format(struct check *check, int index, int *format, bool only_one,
			struct check_layer *layer)
{
	const int count = check_format_count(check, index);
	uint32_t most_bits = 0;
	int chosen = -1;

	for (; *format < count && (only_one || chosen < 0); ++*format) {
		if (check_layer_find(check, index, *format, layer) &&
		    devg_format_bits(layer->format->paint) > most_bits) {
			most_bits = devg_format_bits(layer->format->paint);
			chosen = *format;
		}
	}
	return chosen >= 0 && check_layer_find(check, index, chosen, layer);
}

static bool visit_shown(struct check *check, struct check_layer *layer, shown_fn *visit,
			bool judges_showing, bool *shown)
{
	bool tested = false;

	if (check_set_mode(check, check->format, 1) || !check_show_background(check) ||
	    !check_layer_alloc(check, layer))
		return false;
	if (layer->planes[0]->vidptr) {
		paint(check, layer, OPAQUE);
		if (show(check, layer) &&
		    (judges_showing ? check_shown(check, layer) : check_screen_matches(check))) {
			*shown = true;
			tested = visit(check, layer);
		}
	}
	UPDATE(check, layer, check_layer_hide(check, layer));
	check_layer_free(check, layer);
	return tested;
}

/*
 * Shows each layer that the frame does not cover, and visits it. Only the rule that judges the
 * showing itself takes every format.
 */
static void each_shown_layer(struct check *check, shown_fn *visit, bool judges_showing,
			     const char *lack)
{
	const int count = check_usable_layers(check);
	bool shown = false, tested = false;
	struct check_layer layer;

	if (!count || !CHECK_HAS(check, layer_set_surface) || !check_can_see_planes(check) ||
	    !check_frame_shows(check))
		return;
	for (int index = DVG_MAX(check->base_layer, 0); index < count; index++)
		for (int format = 0; !check_has_failed(check) &&
				     find_format(check, index, &format, !judges_showing, &layer);)
			tested |= visit_shown(check, &layer, visit, judges_showing, &shown);
	if (!tested)
		check_skip(check, "%s", shown ? lack : "no layer shows a picture of its own");
}

/* Whether the layer's picture is where it was put, whatever is around it. */
static bool still_shows(struct check *check, const struct check_layer *layer)
{
	struct check_layer alone = *layer;

	alone.index = -1; /* no overlay, so nothing is expected around it */
	expect_plain(check, &alone);
	devg_display_wait_retrace(check->display);
	return check_screen_matches(check);
}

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
	       !show(check, &moved) || check_shown(check, &moved);
}

static bool try_showing(struct check *check, struct check_layer *layer)
{
	const struct devg_rect whole = layer->source;
	const int pan = has(layer, DISP_LAYER_CAP_PAN_SOURCE) ? 2 : 0;
	const int move = has(layer, DISP_LAYER_CAP_PAN_DEST) && may_uncover(check, layer) ? 2 : 0;
	const bool doubles = has(layer, DISP_LAYER_CAP_FILTER | DISP_LAYER_CAP_SCALE_REPLICATE) &&
			     layer->info.max_scaleup_x > 1 && layer->info.max_scaleup_y > 1;

	if ((pan || move) &&
	    !try_viewports(check, layer,
			   (struct devg_rect){ 4 * pan, 3 * pan, whole.width, whole.height },
			   (struct devg_rect){ 20 * move, 11 * move, whole.width, whole.height }))
		return true;
	if (doubles &&
	    !try_viewports(check, layer,
			   (struct devg_rect){ 0, 0, whole.width / 2, whole.height / 2 }, whole))
		return true;
	if (!hides(check, layer) || !show(check, layer))
		return true;
	int result;

	UPDATE(check, layer,
	       result = CALL(check, mode, layer_disable, check->dispno, layer->index));
	if (result >= 0 && still_shows(check, layer))
		check_fail(check, "after layer_disable, layer %d still shows", layer->index);
	return true;
}

void rule_pixels_layers(struct check *check)
{
	each_shown_layer(check, try_showing, true, "");
}

/* The manual asks a driver only to try. */
static bool try_update(struct check *check, struct check_layer *layer)
{
	if (!hides(check, layer))
		return false;
	check_begin_update(check, CHECK_BIT(layer->index));
	if (CALL(check, mode, layer_disable, check->dispno, layer->index) >= 0 &&
	    !still_shows(check, layer))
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
		each_shown_layer(check, try_update, false, "no layer can be hidden");
}

/* ---- Mixing ---- */

static bool try_blend(struct check *check, struct check_layer *layer, unsigned origin,
		      const char *name)
{
	const bool per_pixel = origin == DISP_ALPHA_M1_SRC_PIXEL_ALPHA;
	int result;

	if ((origin | OVER) & ~layer->info.alpha_valid_flags ||
	    (per_pixel && layer->format->paint != DEVG_FORMAT_ARGB8888))
		return false;
	paint(check, layer, per_pixel ? PART : OPAQUE);
	UPDATE(check, layer,
	       result = CALL(check, mode, layer_set_blending, check->dispno, layer->index,
			     origin | OVER, per_pixel ? OPAQUE : PART, OPAQUE));
	if (result < 0)
		return false;
	expect_layer(check, layer, PART, CHECK_ANY_COLOR);
	check_screen(
		check,
		"layer_set_blending gave layer %d %s of %d, with DISP_BLEND_SRC_M1 and DISP_BLEND_DST_1mM1",
		layer->index, name, PART);
	return true;
}

static bool try_blending(struct check *check, struct check_layer *layer)
{
	if (!is_overlay(check, layer) || has(layer, DISP_LAYER_CAP_BLEND_WITH_FRONT))
		return false;
	const bool global = try_blend(check, layer, DISP_ALPHA_M1_GLOBAL, "a global alpha");

	return try_blend(check, layer, DISP_ALPHA_M1_SRC_PIXEL_ALPHA, "a pixel alpha") || global;
}

void rule_pixels_blending(struct check *check)
{
	if (CHECK_HAS(check, layer_set_blending))
		each_shown_layer(check, try_blending, false,
				 "no layer in front of the frame blends");
}

static bool try_key(struct check *check, struct check_layer *layer)
{
	const uint32_t key = check_pattern(0, 0);
	int result;

	if (!is_overlay(check, layer) || has(layer, DISP_LAYER_CAP_BLEND_WITH_FRONT) ||
	    !(layer->info.chromakey_caps & DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE))
		return false;
	UPDATE(check, layer,
	       result = CALL(check, mode, layer_set_chromakey, check->dispno, layer->index,
			     DISP_CHROMA_OP_SRC_MATCH | DISP_CHROMA_OP_NO_DRAW, key, 0, 0));
	if (result < 0)
		return false;
	expect_layer(check, layer, OPAQUE, key);
	check_screen(check, "layer_set_chromakey gave layer %d SRC_MATCH and NO_DRAW for #%06x",
		     layer->index, (unsigned)key);
	return true;
}

void rule_pixels_chromakey(struct check *check)
{
	if (CHECK_HAS(check, layer_set_chromakey))
		each_shown_layer(check, try_key, false,
				 "no layer in front of the frame has a source key");
}

static bool adjust(struct check *check, struct check_layer *layer,
		   const struct check_adjustment *adjustment, int value)
{
	int result = -1;

	if (has(layer, adjustment->cap))
		UPDATE(check, layer, check_adjust(check, layer, adjustment, value, &result));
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
		if (still_shows(check, layer))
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
	each_shown_layer(check, try_adjustments, false, "no layer has a colour adjustment");
}

/* The layer changes places with the opaque frame, which then covers it. */
static bool try_order(struct check *check, struct check_layer *layer)
{
	const int count = check_layer_count(check);

	if (!is_overlay(check, layer))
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
		each_shown_layer(check, try_order, false, "no layer can go behind the frame");
}

/* ---- The initial state ---- */

typedef bool restore_fn(struct check *check, struct check_layer *layer);

static bool try_adjustments_restored(struct check *check, struct check_layer *layer,
				     restore_fn *restore, const char *entry)
{
	bool adjusted = false;

	if (!show(check, layer))
		return false;
	for (size_t i = 0; i < CHECK_ADJUSTMENT_COUNT; i++)
		adjusted |= adjust(check, layer, &check_adjustments[i], -STRONG);
	if (!adjusted || !restore(check, layer) || !show(check, layer))
		return false;
	if (!still_shows(check, layer))
		check_fail(
			check,
			"after %s, layer %d shows in other colours; brightness, contrast, saturation and hue start at 0",
			entry, layer->index);
	return true;
}

/* With a flag, a source viewport that is too wide is filled out. Without one it may show anything.
 */
static bool try_flag_restored(struct check *check, struct check_layer *layer, restore_fn *restore,
			      const char *entry)
{
	const int edge = layer->planes[0]->width;
	struct check_layer wide = *layer;
	int result = -1;

	wide.source.width = wide.dest.width = edge + CHECK_CELL;
	if (!has(layer, DISP_LAYER_CAP_EDGE_CLAMP) || !check->mode->layer_set_flags ||
	    wide.dest.width > check->width || !show(check, &wide) || !check_capture(check))
		return false;
	const uint32_t unflagged = check->seen[edge + 1];

	UPDATE(check, layer,
	       result = CALL(check, mode, layer_set_flags, check->dispno, layer->index,
			     DISP_LAYER_FLAG_EDGE_CLAMP, DISP_LAYER_FLAG_EDGE_CLAMP));
	if (result < 0 || !check_capture(check))
		return false;
	const uint32_t flagged = check->seen[edge + 1];

	if (check_colors_match(flagged, unflagged) || !restore(check, layer) ||
	    !show(check, &wide) || !check_capture(check))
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
	const bool hidden = hides(check, layer) && restore(check, layer);

	if (hidden && still_shows(check, layer))
		check_fail(
			check,
			"after %s, layer %d still shows; a layer with DISP_LAYER_CAP_DISABLE starts hidden",
			entry, layer->index);
	const bool adjusted = try_adjustments_restored(check, layer, restore, entry);

	return try_flag_restored(check, layer, restore, entry) || adjusted || hidden;
}

static bool reset_layer(struct check *check, struct check_layer *layer)
{
	UPDATE(check, layer, DO(check, mode, layer_reset, check->dispno, layer->index));
	return true;
}

static bool try_reset(struct check *check, struct check_layer *layer)
{
	return try_restoring(check, layer, reset_layer, "layer_reset");
}

void rule_layer_reset(struct check *check)
{
	if (CHECK_HAS(check, layer_reset))
		each_shown_layer(check, try_reset, false, "no layer can be hidden or adjusted");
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
	return !is_overlay(check, layer) || show(check, &frame);
}

static bool try_modeswitch(struct check *check, struct check_layer *layer)
{
	return try_restoring(check, layer, switch_mode, "set_mode");
}

void rule_layer_modeswitch(struct check *check)
{
	each_shown_layer(check, try_modeswitch, false, "no layer can be hidden or adjusted");
}
