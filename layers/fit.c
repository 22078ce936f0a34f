/* SPDX-License-Identifier: MIT */
/* Holding a layer against what layer_query says of a plane. */
#include "layers/plan.h"
#include "layers/rect.h"
#include "layers/state.h"

const disp_layer_query_t *dvg_plane_caps(const struct dvg_plane *plane, devg_format format)
{
	for (uint32_t i = 0; i < plane->format_count; i++)
		if (plane->formats[i].pixel_format == dvg_format_get(format)->layer_format)
			return &plane->formats[i];
	return NULL;
}

/* Drivers leave a limit at 0 when they have none. */
static bool within(int32_t value, int least, int most)
{
	return value >= least && (most <= 0 || value <= most);
}

static bool scale_fits(int32_t from, int32_t to, int most_up, int most_down)
{
	return DVG_DIV_UP(to, from) <= DVG_MAX(most_up, 1) &&
	       DVG_DIV_UP(from, to) <= DVG_MAX(most_down, 1);
}

static bool sizes_fit(const disp_layer_query_t *caps, const struct dvg_layer *layer)
{
	const struct devg_rect source = layer->source, dest = layer->dest;

	return within((int32_t)layer->image->width, 1, caps->src_max_width) &&
	       within((int32_t)layer->image->height, 1, caps->src_max_height) &&
	       within(source.width, 1, caps->src_max_viewport_width) &&
	       within(source.height, 1, caps->src_max_viewport_height) &&
	       within(dest.width, caps->dst_min_width, caps->dst_max_width) &&
	       within(dest.height, caps->dst_min_height, caps->dst_max_height) &&
	       scale_fits(source.width, dest.width, caps->max_scaleup_x, caps->max_scaledown_x) &&
	       scale_fits(source.height, dest.height, caps->max_scaleup_y, caps->max_scaledown_y);
}

static unsigned if_set(bool condition, unsigned caps)
{
	return condition ? caps : 0;
}

static unsigned needed_caps(const struct dvg_layer *layer, const struct devg_rect *screen)
{
	const struct devg_rect *const dest = &layer->dest;
	const bool scaled = dvg_layer_is_scaled(layer);
	const bool replicates = layer->flags & DEVG_LAYER_REPLICATE;

	return if_set(scaled && replicates, DISP_LAYER_CAP_SCALE_REPLICATE) |
	       if_set(scaled && !replicates, DISP_LAYER_CAP_FILTER) |
	       if_set(layer->source.x || layer->source.y, DISP_LAYER_CAP_PAN_SOURCE) |
	       if_set(dest->x || dest->y, DISP_LAYER_CAP_PAN_DEST) |
	       if_set(dest->width != screen->width || dest->height != screen->height,
		      DISP_LAYER_CAP_SIZE_DEST) |
	       /* No cap speaks of the right and bottom edges; a chip that clips, clips all four. */
	       if_set(!dvg_rect_contains(screen, dest), DISP_LAYER_CAP_PAN_DEST_NEGATIVE) |
	       if_set(layer->flags & DEVG_LAYER_EDGE_CLAMP, DISP_LAYER_CAP_EDGE_CLAMP) |
	       if_set(layer->flags & DEVG_LAYER_EDGE_WRAP, DISP_LAYER_CAP_EDGE_WRAP) |
	       if_set(layer->brightness, DISP_LAYER_CAP_SET_BRIGHTNESS) |
	       if_set(layer->contrast, DISP_LAYER_CAP_SET_CONTRAST) |
	       if_set(layer->saturation, DISP_LAYER_CAP_SET_SATURATION) |
	       if_set(layer->hue, DISP_LAYER_CAP_SET_HUE) |
	       if_set(layer->blend && layer->key_mode, DISP_LAYER_CAP_ALPHA_WITH_CHROMA);
}

static bool blend_fits(const disp_layer_query_t *caps, const struct dvg_layer *layer)
{
	const uint32_t m1 = layer->blend & DVG_M1_SOURCES, m2 = layer->blend & DVG_M2_SOURCES;
	const unsigned combination = m1 == DEVG_M1_GLOBAL ? DISP_ALPHA_CAP_GLOBAL_WITH_GLOBAL :
							    DISP_ALPHA_CAP_SPP_WITH_GLOBAL;

	if (!layer->blend)
		return true;
	/* The driver interface has one source a multiplier, and no rule for a plane's own alpha. */
	if ((m1 & (m1 - 1)) || (m2 & (m2 - 1)) || dvg_layer_reads_dest_alpha(layer))
		return false;
	if (m1 && m2 == DEVG_M2_GLOBAL && !(caps->alpha_combinations & combination))
		return false;
	return !(layer->blend & ~caps->alpha_valid_flags) &&
	       !(caps->caps & DISP_LAYER_CAP_BLEND_WITH_FRONT);
}

static bool key_fits(const disp_layer_query_t *caps, uint32_t key_mode)
{
	const unsigned needed = (key_mode & DEVG_KEY_SOURCE ? DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE :
							      DISP_LAYER_CHROMAKEY_CAP_DST_SINGLE) |
				(key_mode & DEVG_KEY_HIDE ? DISP_LAYER_CHROMAKEY_CAP_SHOWTHROUGH :
							    DISP_LAYER_CHROMAKEY_CAP_BLOCK);

	return !key_mode || !(needed & ~caps->chromakey_caps);
}

bool dvg_plane_fits(const struct dvg_plane *plane, const struct dvg_layer *layer,
		    const struct devg_rect *screen)
{
	const struct dvg_format *const format = dvg_format_get(layer->image->format);
	const disp_layer_query_t *const caps = dvg_plane_caps(plane, layer->image->format);
	const bool has_edge = layer->flags & DVG_LAYER_EDGES;
	const int32_t x_step = 1 << format->x_shift, y_step = 1 << format->y_shift;

	/* A chip fetches whole chroma samples, and reads on past the end of a surface. */
	if ((layer->source.x & (x_step - 1)) || (layer->source.y & (y_step - 1)) ||
	    (dvg_layer_overhangs(layer) && !has_edge))
		return false;
	return caps && !(needed_caps(layer, screen) & ~caps->caps) && sizes_fit(caps, layer) &&
	       blend_fits(caps, layer) && key_fits(caps, layer->key_mode);
}
