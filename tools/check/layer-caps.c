/* SPDX-License-Identifier: MIT */
/* Rules that a layer takes what layer_query advertises, and refuses the rest. */
#include "tools/check/layer-setup.h"
#include "tools/check/rules.h"

#define LARGEST_LIMIT (1 << 24) /* a larger one stands for none */

/* Fails the rule unless the result agrees with the claim. */
static void match(struct check *check, const struct check_layer *layer, bool claimed, int result,
		  const char *claim)
{
	check_expect(check, claimed, result, "layer_query %s %s for %s",
		     claimed ? "gives" : "does not give", claim, layer->format->name);
}

/* ---- Formats ---- */

static bool lists_format(struct check *check, int index, unsigned format)
{
	disp_layer_query_t info;

	for (int i = 0; check_query(check, index, i, &info) >= 0; i++)
		if (info.pixel_format == format)
			return true;
	return false;
}

static void try_other_format(struct check *check, const struct check_layer *listed, unsigned format)
{
	struct check_layer other = { .index = listed->index,
				     .info = listed->info,
				     .format = check_layer_format(format) };

	if (lists_format(check, other.index, format) || !check_layer_alloc(check, &other))
		return;
	check_refuses(check, check_set_surface(check, &other), "layer_query does not list %s",
		      other.format->name);
	check_layer_free(check, &other);
}

static bool try_format(struct check *check, struct check_layer *layer)
{
	static const unsigned others[] = { DISP_LAYER_FORMAT_ARGB8888, DISP_LAYER_FORMAT_RGB888,
					   DISP_LAYER_FORMAT_RGB565, DISP_LAYER_FORMAT_PAL8,
					   DISP_LAYER_FORMAT_YUY2 };

	check_accepts(check, check_set_surface(check, layer), "layer_query lists %s",
		      layer->format->name);
	for (size_t i = 0; i < DVG_COUNT(others); i++)
		try_other_format(check, layer, others[i]);
	return true;
}

void rule_layer_formats(struct check *check)
{
	check_each_layer(check, try_format, "");
}

static bool try_enable(struct check *check, struct check_layer *layer)
{
	const bool hides = check_has_cap(layer, DISP_LAYER_CAP_DISABLE);

	if (!check_layer_load(check, layer))
		return false;
	const int result = CALL(check, mode, layer_enable, check->dispno, layer->index);

	/* A layer that is always on may take this or not. */
	if (hides)
		match(check, layer, true, result, "DISP_LAYER_CAP_DISABLE");
	if (check->mode->layer_disable)
		match(check, layer, hides,
		      CALL(check, mode, layer_disable, check->dispno, layer->index),
		      "DISP_LAYER_CAP_DISABLE");
	return true;
}

void rule_layer_enable(struct check *check)
{
	if (CHECK_HAS(check, layer_enable))
		check_each_layer(check, try_enable, "no layer takes an image");
}

/* ---- Viewports ---- */

typedef int viewport_fn(struct check *, const struct check_layer *, struct devg_rect);

/* One pixel beyond a limit, along one axis. `name` is the limit's, less "width" or "height". */
static void try_limits(struct check *check, const struct check_layer *layer, viewport_fn *set,
		       const char *name, int width, int height, int beyond)
{
	const struct devg_rect size = layer->dest;

	if (width > 0 && width + beyond > 0 && width < LARGEST_LIMIT)
		check_refuses(
			check,
			set(check, layer, (struct devg_rect){ 0, 0, width + beyond, size.height }),
			"%swidth is %d, and x2 is inclusive", name, width);
	if (height > 0 && height + beyond > 0 && height < LARGEST_LIMIT)
		check_refuses(
			check,
			set(check, layer, (struct devg_rect){ 0, 0, size.width, height + beyond }),
			"%sheight is %d, and y2 is inclusive", name, height);
}

static bool try_source(struct check *check, struct check_layer *layer)
{
	const disp_layer_query_t *const info = &layer->info;
	struct devg_rect panned = layer->source;

	if (check_set_surface(check, layer) < 0)
		return false;
	panned.x = panned.y = CHECK_CELL;
	if (!check_has_cap(layer, DISP_LAYER_CAP_PAN_SOURCE) ||
	    (panned.x + panned.width <= layer->planes[0]->width &&
	     panned.y + panned.height <= layer->planes[0]->height))
		match(check, layer, check_has_cap(layer, DISP_LAYER_CAP_PAN_SOURCE),
		      check_set_source(check, layer, panned), "DISP_LAYER_CAP_PAN_SOURCE");
	try_limits(check, layer, check_set_source, "src_max_viewport_",
		   info->src_max_viewport_width, info->src_max_viewport_height, 1);
	if (layer->source.width ==
		    check_within(layer->source.width, info->src_max_viewport_width) &&
	    layer->source.height ==
		    check_within(layer->source.height, info->src_max_viewport_height))
		check_accepts(check, check_set_source(check, layer, layer->source),
			      "it is within the surface and the limits");
	return true;
}

void rule_layer_source(struct check *check)
{
	if (CHECK_HAS(check, layer_set_source_viewport))
		check_each_layer(check, try_source, "no layer takes an image");
}

/* With a source of the same size where the layer takes one, so that scaling is not judged. */
static int set_unscaled(struct check *check, const struct check_layer *layer, struct devg_rect dest)
{
	check_set_source(check, layer, (struct devg_rect){ 0, 0, dest.width, dest.height });
	return check_set_dest(check, layer, dest);
}

static bool try_dest(struct check *check, struct check_layer *layer)
{
	const disp_layer_query_t *const info = &layer->info;
	const bool sizes = check_has_cap(layer, DISP_LAYER_CAP_SIZE_DEST),
		   pans = check_has_cap(layer, DISP_LAYER_CAP_PAN_DEST);
	const struct devg_rect dest = layer->dest;
	const struct devg_rect moved = { CHECK_CELL, CHECK_CELL, dest.width, dest.height };
	const struct devg_rect negative = { -CHECK_CELL, -CHECK_CELL, dest.width, dest.height };
	const struct devg_rect halved = { 0, 0, check->width / 2, check->height / 2 };

	if (check_set_surface(check, layer) < 0 ||
	    !check_accepts(check, set_unscaled(check, layer, dest),
			   "it is on the screen, and within the caps and limits"))
		return check_has_failed(check);
	if (!pans ||
	    (moved.x + moved.width <= check->width && moved.y + moved.height <= check->height))
		match(check, layer, pans, set_unscaled(check, layer, moved),
		      "DISP_LAYER_CAP_PAN_DEST");
	if (pans && check_has_cap(layer, DISP_LAYER_CAP_PAN_DEST_NEGATIVE))
		match(check, layer, true, set_unscaled(check, layer, negative),
		      "DISP_LAYER_CAP_PAN_DEST_NEGATIVE");
	if (!sizes)
		match(check, layer, false, set_unscaled(check, layer, halved),
		      "DISP_LAYER_CAP_SIZE_DEST");
	try_limits(check, layer, set_unscaled, "dst_max_", info->dst_max_width,
		   info->dst_max_height, 1);
	try_limits(check, layer, set_unscaled, "dst_min_", info->dst_min_width,
		   info->dst_min_height, -1);
	return true;
}

void rule_layer_dest(struct check *check)
{
	if (CHECK_HAS(check, layer_set_dest_viewport))
		check_each_layer(check, try_dest, "no layer takes an image");
}

/* Only both viewports together make a ratio, so the refusal may come as late as layer_enable. */
static int set_scaled(struct check *check, const struct check_layer *layer, struct devg_rect source,
		      struct devg_rect dest)
{
	int result = check_set_source(check, layer, source);

	if (result >= 0)
		result = check_set_dest(check, layer, dest);
	if (result >= 0 && check_has_cap(layer, DISP_LAYER_CAP_DISABLE) &&
	    check->mode->layer_enable)
		result = CALL(check, mode, layer_enable, check->dispno, layer->index);
	return result;
}

static void try_ratio(struct check *check, const struct check_layer *layer, bool up, int limit,
		      int ratio)
{
	const disp_layer_query_t *const info = &layer->info;
	struct devg_rect source = layer->source, dest = layer->dest;
	struct devg_rect *const lesser = up ? &source : &dest;

	lesser->width /= ratio;
	if (lesser->width < 4 || lesser->width % 4 || dest.width < info->dst_min_width)
		return;
	const int result = set_scaled(check, layer, source, dest);
	const char *const name = up ? "max_scaleup_x" : "max_scaledown_x";

	if (ratio <= limit)
		check_accepts(check, result, "%d pixels to %d is within %s, %d", source.width,
			      dest.width, name, limit);
	else if (result >= 0)
		check_warn(check,
			   "layer %d takes viewports that scale %d pixels to %d, although %s is %d",
			   layer->index, source.width, dest.width, name, limit);
}

static bool try_scaling(struct check *check, struct check_layer *layer)
{
	const bool scales = check_layer_scales(layer);

	if (!check_layer_load(check, layer) ||
	    set_scaled(check, layer, layer->source, layer->dest) < 0)
		return false;
	/* Up to the first ratio that is beyond the limit. */
	for (int ratio = 2; ratio <= 16; ratio *= 2) {
		if (ratio / 2 <= layer->info.max_scaleup_x)
			try_ratio(check, layer, true, scales ? layer->info.max_scaleup_x : 1,
				  ratio);
		if (ratio / 2 <= layer->info.max_scaledown_x &&
		    check_has_cap(layer, DISP_LAYER_CAP_SIZE_DEST))
			try_ratio(check, layer, false, scales ? layer->info.max_scaledown_x : 1,
				  ratio);
	}
	return true;
}

void rule_layer_scaling(struct check *check)
{
	if (CHECK_HAS(check, layer_set_source_viewport) &&
	    CHECK_HAS(check, layer_set_dest_viewport))
		check_each_layer(check, try_scaling, "no layer takes an image");
}

/* ---- Mixing ---- */

static int set_blending(struct check *check, const struct check_layer *layer, unsigned mode)
{
	return CALL(check, mode, layer_set_blending, check->dispno, layer->index, mode, 128, 128);
}

/* A layer may refuse a combination of valid flags, but not every usual one. */
static void try_multiplier(struct check *check, const struct check_layer *layer, unsigned m1,
			   unsigned m2, const char *name)
{
	const unsigned valid = layer->info.alpha_valid_flags;
	const unsigned modes[] = { m1 | CHECK_BLEND_OVER,
				   m1 | DISP_BLEND_SRC_1 | DISP_BLEND_DST_1mM1,
				   m1 | m2 | DISP_BLEND_SRC_M1 | DISP_BLEND_DST_1mM2 };
	int result = 0;

	if (!(valid & m1)) {
		match(check, layer, false, set_blending(check, layer, modes[0]), name);
		return;
	}
	for (size_t i = DVG_COUNT(modes); i-- > 0;)
		if (!(modes[i] & ~valid) && (result = set_blending(check, layer, modes[i])) >= 0)
			return;
	match(check, layer, true, result, name);
}

static void try_alpha_map(struct check *check, const struct check_layer *layer)
{
	struct check_layer map = { .index = layer->index,
				   .info = layer->info,
				   .format = check_layer_format(DISP_LAYER_FORMAT_BYTES) };
	const bool claimed =
		layer->info.alpha_valid_flags & (DISP_ALPHA_M1_MAP | DISP_ALPHA_M2_MAP);

	if (!check->mode->layer_set_alpha_map || !check_layer_alloc(check, &map))
		return;
	match(check, layer, claimed,
	      CALL(check, mode, layer_set_alpha_map, check->dispno, layer->index, map.planes[0]),
	      "a DISP_ALPHA_*_MAP");
	check_layer_hide(check, layer);
	check_layer_free(check, &map);
}

static bool try_blending(struct check *check, struct check_layer *layer)
{
	if (!check_layer_load(check, layer))
		return false;
	try_multiplier(check, layer, DISP_ALPHA_M1_GLOBAL, DISP_ALPHA_M2_GLOBAL,
		       "DISP_ALPHA_M1_GLOBAL");
	try_multiplier(check, layer, DISP_ALPHA_M1_SRC_PIXEL_ALPHA, DISP_ALPHA_M2_SRC_PIXEL_ALPHA,
		       "DISP_ALPHA_M1_SRC_PIXEL_ALPHA");
	if (!(layer->info.alpha_valid_flags & DISP_ALPHA_M1_DST_PIXEL_ALPHA))
		try_multiplier(check, layer, DISP_ALPHA_M1_DST_PIXEL_ALPHA, 0,
			       "DISP_ALPHA_M1_DST_PIXEL_ALPHA");
	if (layer->info.alpha_valid_flags)
		check_accepts(check, set_blending(check, layer, 0), "0 turns blending off");
	try_alpha_map(check, layer);
	return true;
}

void rule_layer_blending(struct check *check)
{
	if (CHECK_HAS(check, layer_set_blending))
		check_each_layer(check, try_blending, "no layer takes an image");
}

static int set_key(struct check *check, const struct check_layer *layer, unsigned mode)
{
	return CALL(check, mode, layer_set_chromakey, check->dispno, layer->index, mode, 0, 0, 0);
}

/* Drivers differ on what SHOWTHROUGH and BLOCK mean, so either sense of the match will do. */
static void try_key_side(struct check *check, const struct check_layer *layer, unsigned side,
			 bool claimed, const char *name)
{
	int result = set_key(check, layer, side | DISP_CHROMA_OP_NO_DRAW);

	if (result < 0)
		result = set_key(check, layer, side | DISP_CHROMA_OP_DRAW);
	match(check, layer, claimed, result, name);
}

static bool try_chromakey(struct check *check, struct check_layer *layer)
{
	const unsigned caps = layer->info.chromakey_caps;

	if (!check_layer_load(check, layer))
		return false;
	try_key_side(check, layer, DISP_CHROMA_OP_SRC_MATCH,
		     caps & (DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE |
			     DISP_LAYER_CHROMAKEY_CAP_SRC_RANGE |
			     DISP_LAYER_CHROMAKEY_CAP_SRC_MASK),
		     "a DISP_LAYER_CHROMAKEY_CAP_SRC_*");
	try_key_side(check, layer, DISP_CHROMA_OP_DST_MATCH,
		     caps & (DISP_LAYER_CHROMAKEY_CAP_DST_SINGLE |
			     DISP_LAYER_CHROMAKEY_CAP_DST_RANGE |
			     DISP_LAYER_CHROMAKEY_CAP_DST_MASK),
		     "a DISP_LAYER_CHROMAKEY_CAP_DST_*");
	check_refuses(check,
		      set_key(check, layer,
			      DISP_CHROMA_OP_SRC_MATCH | DISP_CHROMA_OP_DST_MATCH |
				      DISP_CHROMA_OP_NO_DRAW),
		      "SRC_MATCH and DST_MATCH exclude each other");
	check_refuses(
		check,
		set_key(check, layer,
			DISP_CHROMA_OP_SRC_MATCH | DISP_CHROMA_OP_DRAW | DISP_CHROMA_OP_NO_DRAW),
		"DRAW and NO_DRAW exclude each other");
	if (caps)
		check_accepts(check, set_key(check, layer, 0), "0 turns keying off");
	return true;
}

void rule_layer_chromakey(struct check *check)
{
	if (CHECK_HAS(check, layer_set_chromakey))
		check_each_layer(check, try_chromakey, "no layer takes an image");
}

/* ---- Adjustments and flags ---- */

static bool try_adjustments(struct check *check, struct check_layer *layer)
{
	static const int values[] = { 127, -128, 0 };
	bool tested = false;

	if (!check_layer_load(check, layer))
		return false;
	for (size_t i = 0; i < CHECK_ADJUSTMENT_COUNT; i++) {
		const struct check_adjustment *const adjustment = &check_adjustments[i];
		const bool claimed = check_has_cap(layer, adjustment->cap);
		int result;

		for (size_t j = 0; j < (claimed ? DVG_COUNT(values) : 1); j++) {
			if (!check_adjust(check, layer, adjustment, values[j], &result))
				break;
			match(check, layer, claimed, result, adjustment->cap_name);
			tested = true;
		}
	}
	return tested;
}

void rule_layer_adjust(struct check *check)
{
	check_each_layer(check, try_adjustments, "the module has no entry for a colour adjustment");
}

static void try_flag(struct check *check, const struct check_layer *layer, unsigned flag,
		     bool claimed, const char *claim)
{
	const int result =
		CALL(check, mode, layer_set_flags, check->dispno, layer->index, flag, flag);

	match(check, layer, claimed, result, claim);
	if (claimed && result >= 0)
		match(check, layer, true,
		      CALL(check, mode, layer_set_flags, check->dispno, layer->index, flag, 0),
		      claim);
}

static bool try_flags(struct check *check, struct check_layer *layer)
{
	if (!check_layer_load(check, layer))
		return false;
	try_flag(check, layer, DISP_LAYER_FLAG_EDGE_CLAMP,
		 check_has_cap(layer, DISP_LAYER_CAP_EDGE_CLAMP), "DISP_LAYER_CAP_EDGE_CLAMP");
	try_flag(check, layer, DISP_LAYER_FLAG_EDGE_WRAP,
		 check_has_cap(layer, DISP_LAYER_CAP_EDGE_WRAP), "DISP_LAYER_CAP_EDGE_WRAP");
	if (check_has_cap(layer, DISP_LAYER_CAP_FILTER) &&
	    check_has_cap(layer, DISP_LAYER_CAP_SCALE_REPLICATE))
		try_flag(check, layer, DISP_LAYER_FLAG_DISABLE_FILTERING, true,
			 "DISP_LAYER_CAP_SCALE_REPLICATE");
	return true;
}

void rule_layer_flags(struct check *check)
{
	if (CHECK_HAS(check, layer_set_flags))
		check_each_layer(check, try_flags, "no layer takes an image");
}

/* ---- Order ---- */

static bool may_sit_at(struct check *check, int layer, int depth)
{
	disp_layer_query_t info;

	return check_query(check, layer, 0, &info) >= 0 && info.order_mask & CHECK_BIT(depth);
}

static void try_false_order(struct check *check, int count, unsigned last, const char *why)
{
	unsigned order[CHECK_MOST_LAYERS];

	for (int depth = 0; depth < count; depth++)
		order[depth] = depth == count - 1 ? last : (unsigned)depth;
	check_refuses(check, CALL(check, mode, layer_set_order, check->dispno, order),
		      "order[%d] is %u, which %s", count - 1, last, why);
}

void rule_layer_order(struct check *check)
{
	const int count = CHECK_HAS(check, layer_set_order) ? check_usable_layers(check) : 0;

	if (!count)
		return;
	check_begin_update(check, CHECK_ALL_BITS(count));
	for (int front = 1; front < count; front++) {
		const bool allowed =
			may_sit_at(check, front, front - 1) && may_sit_at(check, front - 1, front);

		check_expect(check, allowed, check_swap_layers(check, count, front - 1, front),
			     "order_mask %s layers %d and %d to change places",
			     allowed ? "allows" : "does not allow", front - 1, front);
	}
	try_false_order(check, count, (unsigned)count, "is no layer");
	if (count > 1)
		try_false_order(check, count, 0, "is named twice");
	check_accepts(check, check_swap_layers(check, count, 0, 0), "this is the initial order");
	check_end_update(check, CHECK_ALL_BITS(count));
}
