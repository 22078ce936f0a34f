/* SPDX-License-Identifier: MIT */
/* The layer entries. Each checks what it is given against what layer_query advertises. */
#include "soft.h"

#include <string.h>

/* The layer that a call is about. */
struct target {
	disp_adapter_t *adapter;
	struct soft_display *display;
	const struct soft_limits *limits;
	struct soft_layer *layer; /* the pending state; NULL if the call was out of order */
	int index;
};

static struct target find_target(disp_adapter_t *adapter, int dispno, int index)
{
	const struct soft_chip *const chip = soft_chip_of(adapter);
	struct target target = { adapter, soft_display_of(adapter, dispno), NULL, NULL, index };

	if (!target.display)
		return target;
	if ((unsigned)index >= chip->config.layers) {
		soft_misuse(adapter, "a layer number that it does not have");
	} else if (!(target.display->open_layers >> index & 1)) {
		soft_misuse(adapter, "a layer call outside that layer's update");
	} else {
		target.limits = &chip->limits[index];
		target.layer = &target.display->pending.layers[index];
	}
	return target;
}

/* Whether a call goes through: it is within the limits, and not one that the options refuse. */
static bool accepts(const struct target *target, bool within_limits, uint32_t call,
		    const char *what)
{
	if (!within_limits)
		disp_printf(target->adapter, "%s is beyond the limits of layer %d", what,
			    target->index);
	else if (target->limits->refuse & call)
		disp_printf(target->adapter, "layer %d is set to refuse %s", target->index, what);
	return within_limits && !(target->limits->refuse & call);
}

static bool can_scale(const struct soft_limits *limits, int source, int dest)
{
	return source == dest || (limits->scale && dest <= source * (int)limits->max_upscale &&
				  source <= dest * (int)limits->max_downscale);
}

static bool accepts_scale(const struct target *target, const struct soft_viewport *source,
			  const struct soft_viewport *dest)
{
	const bool scales =
		source->x.length != dest->x.length || source->y.length != dest->y.length;

	return accepts(target,
		       can_scale(target->limits, source->x.length, dest->x.length) &&
			       can_scale(target->limits, source->y.length, dest->y.length),
		       scales ? SOFT_CALL_SCALE : 0, "the scaling");
}

/* What can only be judged once all the settings are in. */
static bool accepts_whole(const struct target *target)
{
	const struct soft_layer *const layer = target->layer;

	return !layer->format || !layer->source.x.length || !layer->dest.x.length ||
	       (accepts_scale(target, &layer->source, &layer->dest) &&
		accepts(target,
			target->limits->key_with_blend || !layer->alpha_mode || !layer->chroma_mode,
			0, "a key together with blending"));
}

static int soft_layer_enable(disp_adapter_t *adapter, int dispno, int layer_idx)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (!target.layer ||
	    !accepts(&target, target.limits->disable, SOFT_CALL_ENABLE, "enabling") ||
	    !accepts_whole(&target))
		return -1;
	target.layer->enabled = true;
	return 0;
}

static int soft_layer_disable(disp_adapter_t *adapter, int dispno, int layer_idx)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (!target.layer || !accepts(&target, target.limits->disable, 0, "disabling"))
		return -1;
	target.layer->enabled = false;
	return 0;
}

static struct soft_plane plane_of(const disp_surface_t *surface)
{
	return (struct soft_plane){ surface, surface->vidptr, surface->stride };
}

static bool fits(const struct soft_limits *limits, int64_t width, int64_t height)
{
	return width >= 1 && width <= limits->max_width && height >= 1 &&
	       height <= limits->max_height;
}

static int soft_layer_set_surface(disp_adapter_t *adapter, int dispno, int layer_idx,
				  unsigned layer_format, disp_surface_t *surf[])
{
	const struct target target = find_target(adapter, dispno, layer_idx);
	const struct soft_format *const format = soft_format_of_layer(layer_format);

	if (!target.layer)
		return -1;
	if (!surf || !surf[0])
		return soft_misuse(adapter, "no surface for a layer");
	if (!accepts(&target,
		     format && layer_format != DISP_LAYER_FORMAT_BYTES &&
			     target.limits->formats >> (format - soft_formats) & 1 &&
			     fits(target.limits, surf[0]->width, surf[0]->height),
		     SOFT_CALL_SURFACE, "the surface"))
		return -1;
	for (unsigned i = 0; i < format->planes; i++)
		if (!soft_surface_fits(soft_chip_of(adapter), surf[i], format, i, surf[0]->width,
				       surf[0]->height))
			return soft_misuse(adapter, "a surface that is too small or not its own");
	memset(target.layer->planes, 0, sizeof(target.layer->planes));
	for (unsigned i = 0; i < format->planes; i++)
		target.layer->planes[i] = plane_of(surf[i]);
	target.layer->format = format;
	target.layer->ignores_alpha = false;
	target.layer->width = surf[0]->width;
	target.layer->height = surf[0]->height;
	return 0;
}

static struct soft_viewport viewport_of(int x1, int y1, int x2, int y2)
{
	return (struct soft_viewport){ { x1, x2 - x1 + 1 }, { y1, y2 - y1 + 1 } };
}

static int soft_layer_set_source_viewport(disp_adapter_t *adapter, int dispno, int layer_idx,
					  int x1, int y1, int x2, int y2)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (!target.layer)
		return -1;

	const int reach =
		target.limits->viewport & DISP_LAYER_CAP_PAN_SOURCE ? SOFT_MAX_SIZE - 1 : 0;

	if (!accepts(&target,
		     fits(target.limits, (int64_t)x2 - x1 + 1, (int64_t)y2 - y1 + 1) && x1 >= 0 &&
			     x1 <= reach && y1 >= 0 && y1 <= reach,
		     SOFT_CALL_SOURCE, "the source viewport"))
		return -1;
	target.layer->source = viewport_of(x1, y1, x2, y2);
	target.display->fresh_sources |= 1u << layer_idx;
	return 0;
}

static bool can_place(uint32_t caps, int first, int last, uint32_t least, int screen)
{
	const int64_t length = (int64_t)last - first + 1;

	return length >= least && (first == 0 || caps & DISP_LAYER_CAP_PAN_DEST) &&
	       (length == screen || caps & DISP_LAYER_CAP_SIZE_DEST) &&
	       ((first >= 0 && last < screen) || caps & DISP_LAYER_CAP_PAN_DEST_NEGATIVE);
}

static int soft_layer_set_dest_viewport(disp_adapter_t *adapter, int dispno, int layer_idx, int x1,
					int y1, int x2, int y2)
{
	const struct target target = find_target(adapter, dispno, layer_idx);
	const struct soft_limits *const limits = target.limits;
	struct soft_display *const display = target.display;

	if (!target.layer || !accepts(&target,
				      fits(limits, (int64_t)x2 - x1 + 1, (int64_t)y2 - y1 + 1) &&
					      can_place(limits->viewport, x1, x2, limits->min_width,
							display->width) &&
					      can_place(limits->viewport, y1, y2,
							limits->min_height, display->height),
				      SOFT_CALL_DEST, "the destination viewport"))
		return -1;

	const struct soft_viewport dest = viewport_of(x1, y1, x2, y2);

	/* An older source viewport may be about to change, so it is judged only at the end. */
	if (display->fresh_sources >> layer_idx & 1 &&
	    !accepts_scale(&target, &target.layer->source, &dest))
		return -1;
	target.layer->dest = dest;
	return 0;
}

static bool has_several_bits(unsigned bits)
{
	return bits & (bits - 1);
}

static int soft_layer_set_blending(disp_adapter_t *adapter, int dispno, int layer_idx,
				   unsigned alpha_mode, int m1, int m2)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (!target.layer)
		return -1;
	if (has_several_bits(DISP_ALPHA_M1_ORIGIN(alpha_mode)) ||
	    has_several_bits(DISP_ALPHA_M2_ORIGIN(alpha_mode)) || (unsigned)(m1 | m2) > 255 ||
	    (alpha_mode & DISP_ALPHA_TEST && DISP_TEST_GET(alpha_mode) > DISP_TEST_NOT_EQUAL))
		return soft_misuse(adapter, "an alpha mode or multiplier that does not exist");
	if (!accepts(&target, !(alpha_mode & ~target.limits->blend),
		     alpha_mode ? SOFT_CALL_BLEND : 0, "the blending"))
		return -1;
	target.layer->alpha_mode = alpha_mode;
	target.layer->m1 = m1;
	target.layer->m2 = m2;
	return 0;
}

static int soft_layer_set_alpha_map(disp_adapter_t *adapter, int dispno, int layer_idx,
				    disp_surface_t *map)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (!target.layer)
		return -1;
	if (map && !soft_surface_fits(soft_chip_of(adapter), map,
				      soft_format_of_layer(DISP_LAYER_FORMAT_BYTES), 0, map->width,
				      map->height))
		return soft_misuse(adapter, "an alpha map that is not its own");
	if (!accepts(&target, target.limits->blend & DISP_ALPHA_M1_MAP, map ? SOFT_CALL_MAP : 0,
		     "an alpha map"))
		return -1;
	target.layer->map = map ? plane_of(map) : (struct soft_plane){ 0 };
	return 0;
}

static int soft_layer_set_chromakey(disp_adapter_t *adapter, int dispno, int layer_idx,
				    unsigned chroma_mode, disp_color_t color0, disp_color_t color1,
				    disp_color_t mask)
{
	const struct target target = find_target(adapter, dispno, layer_idx);
	const bool on_source = chroma_mode & DISP_CHROMA_OP_SRC_MATCH;
	const bool draws = chroma_mode & DISP_CHROMA_OP_DRAW;
	const unsigned legal = (on_source ? DISP_CHROMA_OP_SRC_MATCH : DISP_CHROMA_OP_DST_MATCH) |
			       (draws ? DISP_CHROMA_OP_DRAW : DISP_CHROMA_OP_NO_DRAW);
	const unsigned needed =
		(on_source ? DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE :
			     DISP_LAYER_CHROMAKEY_CAP_DST_SINGLE) |
		(draws ? DISP_LAYER_CHROMAKEY_CAP_BLOCK : DISP_LAYER_CHROMAKEY_CAP_SHOWTHROUGH);

	(void)color1;
	(void)mask;
	if (!target.layer)
		return -1;
	if (chroma_mode && chroma_mode != legal)
		return soft_misuse(adapter, "a chroma mode that does not exist");
	if (chroma_mode &&
	    !accepts(&target, !(needed & ~target.limits->keys), SOFT_CALL_KEY, "the key"))
		return -1;
	target.layer->chroma_mode = chroma_mode;
	target.layer->key = color0;
	return 0;
}

static int set_control(disp_adapter_t *adapter, int dispno, int layer_idx, int value,
		       enum soft_control control, unsigned cap)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (!target.layer)
		return -1;
	if (value < -128 || value > 127)
		return soft_misuse(adapter, "a colour adjustment outside -128 to 127");
	if (!accepts(&target, target.limits->adjust & cap, value ? SOFT_CALL_ADJUST : 0,
		     "the colour adjustment"))
		return -1;
	target.layer->controls[control] = value;
	return 0;
}

static int soft_layer_set_brightness(disp_adapter_t *adapter, int dispno, int layer_idx, int value)
{
	return set_control(adapter, dispno, layer_idx, value, SOFT_BRIGHTNESS,
			   DISP_LAYER_CAP_SET_BRIGHTNESS);
}

static int soft_layer_set_contrast(disp_adapter_t *adapter, int dispno, int layer_idx, int value)
{
	return set_control(adapter, dispno, layer_idx, value, SOFT_CONTRAST,
			   DISP_LAYER_CAP_SET_CONTRAST);
}

static int soft_layer_set_saturation(disp_adapter_t *adapter, int dispno, int layer_idx, int value)
{
	return set_control(adapter, dispno, layer_idx, value, SOFT_SATURATION,
			   DISP_LAYER_CAP_SET_SATURATION);
}

static int soft_layer_set_hue(disp_adapter_t *adapter, int dispno, int layer_idx, int value)
{
	return set_control(adapter, dispno, layer_idx, value, SOFT_HUE, DISP_LAYER_CAP_SET_HUE);
}

static int soft_layer_set_flags(disp_adapter_t *adapter, int dispno, int layer_idx,
				unsigned flag_mask, unsigned flag_values)
{
	const struct target target = find_target(adapter, dispno, layer_idx);
	const unsigned wanted = flag_mask & flag_values;

	if (!target.layer)
		return -1;

	const unsigned caps = target.limits->scale | target.limits->edges;
	const unsigned possible =
		(caps & DISP_LAYER_CAP_SCALE_REPLICATE ? DISP_LAYER_FLAG_DISABLE_FILTERING : 0u) |
		(caps & DISP_LAYER_CAP_EDGE_CLAMP ? DISP_LAYER_FLAG_EDGE_CLAMP : 0u) |
		(caps & DISP_LAYER_CAP_EDGE_WRAP ? DISP_LAYER_FLAG_EDGE_WRAP : 0u);

	if (!accepts(&target, !(wanted & ~possible), wanted ? SOFT_CALL_FLAGS : 0, "the flag"))
		return -1;
	target.layer->flags = (target.layer->flags & ~flag_mask) | wanted;
	return 0;
}

static int soft_layer_set_palette(disp_adapter_t *adapter, int dispno, int layer_idx, int index,
				  int count, disp_color_t *pal)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (!target.layer || !accepts(&target, true, SOFT_CALL_PALETTE, "a palette") ||
	    soft_load_palette(adapter, target.layer->palette, index, count, pal) < 0)
		return -1;
	target.layer->has_palette = true;
	return 0;
}

static int soft_layer_set_order(disp_adapter_t *adapter, int dispno, unsigned order[])
{
	const struct soft_chip *const chip = soft_chip_of(adapter);
	struct soft_display *const display = soft_display_of(adapter, dispno);
	const unsigned count = chip->config.layers;
	uint32_t seen = 0;

	if (!display)
		return -1;
	if (!display->open_layers)
		return soft_misuse(adapter, "a layer order outside an update");
	for (unsigned depth = 0; depth < count; depth++) {
		const unsigned index = order[depth];

		if (index >= count || seen >> index & 1)
			return soft_misuse(adapter, "an order that does not name each layer once");
		seen |= 1u << index;

		const struct target target = { adapter, display, &chip->limits[index], NULL,
					       (int)index };

		if (!accepts(&target, soft_depths_of(chip, index) >> depth & 1,
			     index == depth ? 0 : SOFT_CALL_ORDER, "the depth"))
			return -1;
	}
	memcpy(display->pending.order, order, count * sizeof(*order));
	return 0;
}

/* The layer changes places with whichever one has taken its depth. */
static void reset(struct soft_scene *scene, const struct soft_limits *limits, unsigned index)
{
	memset(&scene->layers[index], 0, sizeof(scene->layers[index]));
	scene->layers[index].enabled = !limits->disable;
	for (size_t depth = 0; depth < SOFT_MAX_LAYERS; depth++)
		if (scene->order[depth] == index)
			scene->order[depth] = scene->order[index];
	scene->order[index] = index;
}

static void soft_layer_reset(disp_adapter_t *adapter, int dispno, int layer_idx)
{
	const struct target target = find_target(adapter, dispno, layer_idx);

	if (target.layer)
		reset(&target.display->pending, target.limits, (unsigned)layer_idx);
}

void soft_layers_reset(const struct soft_chip *chip, struct soft_display *display)
{
	for (unsigned i = 0; i < SOFT_MAX_LAYERS; i++)
		display->pending.order[i] = i;
	for (unsigned i = 0; i < SOFT_MAX_LAYERS; i++)
		reset(&display->pending, &chip->limits[i], i);
	display->shown = display->pending;
	display->open_layers = 0;
}

static void forget(struct soft_layer *layer, const disp_surface_t *surface)
{
	for (size_t i = 0; i < SOFT_MAX_PLANES; i++) {
		if (layer->planes[i].owner == surface) {
			layer->planes[i].owner = NULL;
			layer->format = NULL;
		}
	}
	if (layer->map.owner == surface)
		layer->map.owner = NULL;
}

void soft_layers_forget(struct soft_display *display, const disp_surface_t *surface)
{
	for (size_t i = 0; i < SOFT_MAX_LAYERS; i++) {
		forget(&display->shown.layers[i], surface);
		forget(&display->pending.layers[i], surface);
	}
}

static void soft_layer_update_begin(disp_adapter_t *adapter, int dispno, uint64_t layer_mask)
{
	struct soft_display *const display = soft_display_of(adapter, dispno);

	if (!display)
		return;
	if (display->open_layers & layer_mask)
		soft_misuse(adapter, "an update of a layer that is being updated");
	display->open_layers |= layer_mask;
	display->fresh_sources = 0;
}

static void soft_layer_update_end(disp_adapter_t *adapter, int dispno, uint64_t layer_mask,
				  int wait_vsync)
{
	const struct soft_chip *const chip = soft_chip_of(adapter);
	struct soft_display *const display = soft_display_of(adapter, dispno);

	if (!display)
		return;
	if (layer_mask & ~display->open_layers) {
		soft_misuse(adapter, "the end of an update that never began");
		return;
	}
	for (int i = 0; i < (int)chip->config.layers; i++) {
		if (!(layer_mask >> i & 1))
			continue;

		const struct target target = { adapter, display, &chip->limits[i],
					       &display->pending.layers[i], i };

		display->shown.layers[i] = display->pending.layers[i];
		if (display->shown.layers[i].enabled && !accepts_whole(&target)) {
			soft_misuse(adapter, "a layer to show whose settings do not go together");
			display->shown.layers[i].enabled = false;
		}
	}
	memcpy(display->shown.order, display->pending.order, sizeof(display->shown.order));
	display->open_layers &= ~layer_mask;
	if (wait_vsync)
		soft_await_retrace(adapter, dispno);
}

#define ADD(entry) DISP_ADD_FUNC(disp_modefuncs_t, funcs, entry, soft_##entry, tabsize)

void soft_layers_add_funcs(disp_modefuncs_t *funcs, int tabsize)
{
	ADD(layer_query);
	ADD(layer_enable);
	ADD(layer_disable);
	ADD(layer_set_surface);
	ADD(layer_set_source_viewport);
	ADD(layer_set_dest_viewport);
	ADD(layer_set_blending);
	ADD(layer_set_alpha_map);
	ADD(layer_set_chromakey);
	ADD(layer_set_brightness);
	ADD(layer_set_contrast);
	ADD(layer_set_saturation);
	ADD(layer_set_hue);
	ADD(layer_set_flags);
	ADD(layer_set_palette);
	ADD(layer_set_order);
	ADD(layer_reset);
	ADD(layer_update_begin);
	ADD(layer_update_end);
}
