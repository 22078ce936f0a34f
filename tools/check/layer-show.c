/* SPDX-License-Identifier: MIT */
#include "tools/check/layer-show.h"

#include <stdlib.h>

bool check_is_overlay(const struct check *check, const struct check_layer *layer)
{
	return check->base_layer >= 0 && layer->index > check->base_layer;
}

bool check_may_uncover(const struct check *check, const struct check_layer *layer)
{
	return check_is_overlay(check, layer) || check->snapshot_asked;
}

bool check_can_hide(const struct check *check, const struct check_layer *layer)
{
	return check_has_cap(layer, DISP_LAYER_CAP_DISABLE) && check->mode->layer_disable &&
	       check_may_uncover(check, layer);
}

void check_paint_layer(struct check *check, const struct check_layer *layer, uint32_t alpha)
{
	const devg_extfuncs_t ext = check_extensions(check);
	disp_surface_t *const surface = layer->planes[0];
	uint32_t *const colors = check_alloc(check, sizeof(*colors) * (size_t)surface->width);

	for (int y = 0; y < surface->height; y++) {
		for (int x = 0; x < surface->width; x++)
			colors[x] = alpha << 24 | check_pattern(x, y);
		check_store_row(surface->vidptr + (size_t)y * surface->stride, layer->format->paint,
				colors, surface->width);
	}
	free(colors);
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
			  (CHECK_BACKGROUND >> shift & 0xff) * (CHECK_OPAQUE - alpha)) /
				 CHECK_OPAQUE
			 << shift;
	return mixed;
}

static bool is_near_edge(int position)
{
	return (position + 2) % CHECK_CELL < 4;
}

/* Filters differ, so a scaled picture is judged away from the edges of its cells. */
void check_expect_layer(struct check *check, const struct check_layer *layer, uint32_t alpha,
			uint32_t key)
{
	const struct devg_rect source = layer->source, dest = layer->dest;
	const bool scaled = source.width != dest.width || source.height != dest.height;

	check_expect_fill(check,
			  check_is_overlay(check, layer) ? CHECK_BACKGROUND : CHECK_ANY_COLOR);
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
	check_expect_layer(check, layer, CHECK_OPAQUE, CHECK_ANY_COLOR);
}

static bool load_and_enable(struct check *check, struct check_layer *layer)
{
	return check_layer_load(check, layer) &&
	       (!check->mode->layer_enable ||
		CALL(check, mode, layer_enable, check->dispno, layer->index) >= 0 ||
		!check_has_cap(layer, DISP_LAYER_CAP_DISABLE));
}

bool check_show_layer(struct check *check, struct check_layer *layer)
{
	check_begin_update(check, CHECK_BIT(layer->index));
	const bool taken = load_and_enable(check, layer);

	check_end_update(check, CHECK_BIT(layer->index));
	expect_plain(check, layer);
	return taken;
}

bool check_layer_shows(struct check *check, const struct check_layer *layer)
{
	const struct devg_rect source = layer->source, dest = layer->dest;

	return check_screen(
		check,
		"layer %d was shown in %s with the source viewport (%d, %d)-(%d, %d) and the destination (%d, %d)-(%d, %d), both inclusive",
		layer->index, layer->format->name, source.x, source.y, source.x + source.width - 1,
		source.y + source.height - 1, dest.x, dest.y, dest.x + dest.width - 1,
		dest.y + dest.height - 1);
}

/* The next paintable format from *format on or, if only one is wanted, the deepest of them. */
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

static bool visit_shown(struct check *check, struct check_layer *layer, check_layer_fn *visit,
			bool judges_showing, bool *shown)
{
	bool tested = false;

	if (check_set_mode(check, check->format, 1) || !check_show_background(check) ||
	    !check_layer_alloc(check, layer))
		return false;
	if (layer->planes[0]->vidptr) {
		check_paint_layer(check, layer, CHECK_OPAQUE);
		if (check_show_layer(check, layer) &&
		    (judges_showing ? check_layer_shows(check, layer) :
				      check_screen_matches(check))) {
			*shown = true;
			tested = visit(check, layer);
		}
	}
	CHECK_UPDATE(check, layer, check_layer_hide(check, layer));
	check_layer_free(check, layer);
	return tested;
}

void check_each_shown_layer(struct check *check, check_layer_fn *visit, bool judges_showing,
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

bool check_still_shows(struct check *check, const struct check_layer *layer)
{
	struct check_layer alone = *layer;

	alone.index = -1; /* no overlay, so nothing is expected around it */
	expect_plain(check, &alone);
	devg_display_wait_retrace(check->display);
	return check_screen_matches(check);
}
