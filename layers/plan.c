/* SPDX-License-Identifier: MIT */
/*
 * The planner. The composed frame lies on the base plane, behind every other plane in use:
 *
 *        layers                      planes
 *   front  D  video   ------------>  2
 *          C  menu    --.
 *          B  logo    --|--------->  1   (B and C do not overlap)
 *   back   A  desktop --+-> frame -> 0   the base
 *
 * So a layer may go on a plane if the plane can show it, no composed layer in front overlaps it,
 * and every overlapping layer in front is on a plane further forward. Layers that do not overlap
 * have no order to keep.
 *
 * The search goes from front to back and tries the frontmost plane first, so its first answer is
 * the greedy one. It then backtracks, for a bounded number of steps, towards the plan that leaves
 * the fewest pixels to the CPU: a small layer gives up the only scaling plane to a large one.
 *
 * If all that is left to compose is one opaque layer that fills the screen, the base plane shows it
 * directly and nothing is composed.
 */
#include "layers/plan.h"

#include "layers/rect.h"
#include "layers/state.h"

#include <string.h>

#define SEARCH_STEPS 500

struct search {
	const struct dvg_hardware *hardware;
	struct dvg_plan *plan;
	uint32_t fits[DVG_MAX_SCENE];	  /* planes */
	uint32_t overlaps[DVG_MAX_SCENE]; /* shown layers in front */
	uint32_t weights[DVG_MAX_SCENE];
	uint32_t movable; /* planes that can take each other's depth */
	int16_t places[DVG_MAX_SCENE];
	uint32_t best_weight;
	int steps;
};

static uint32_t bit(size_t index)
{
	return UINT32_C(1) << index;
}

/* Simplifies each layer, and marks it as hidden or, for now, composed. */
static void cull(const struct dvg_hardware *hardware, struct dvg_plan *plan)
{
	bool keep_alpha = false;

	for (size_t i = plan->count; i-- > 0;) {
		struct dvg_layer *const layer = &plan->layers[i];
		bool shown = dvg_layer_simplify(layer, &hardware->screen, keep_alpha);
		const struct devg_rect area = dvg_rect_intersect(&layer->dest, &hardware->screen);

		for (size_t front = i + 1; shown && front < plan->count; front++)
			shown = plan->places[front] == DEVG_PLACE_HIDDEN ||
				!dvg_layer_is_opaque(&plan->layers[front]) ||
				!dvg_rect_contains(&plan->layers[front].dest, &area);
		plan->places[i] = shown ? DEVG_PLACE_COMPOSED : DEVG_PLACE_HIDDEN;
		keep_alpha = keep_alpha || (shown && dvg_layer_reads_dest_alpha(layer));
	}
}

/*
 * A chip compares a destination key with the frame, and the composer with the colour before it is
 * cut to the frame's depth. They agree if nothing is cut.
 */
static bool dest_key_is_exact(const struct dvg_hardware *hardware, const struct dvg_plan *plan,
			      size_t index)
{
	if (!(plan->layers[index].key_mode & DEVG_KEY_DEST) ||
	    dvg_format_get(hardware->format)->bits >= 24)
		return true;
	for (size_t i = 0; i < index; i++) {
		const struct dvg_layer *const layer = &plan->layers[i];

		if (plan->places[i] != DEVG_PLACE_HIDDEN &&
		    (layer->image->format != hardware->format || layer->blend ||
		     hardware->format == DEVG_FORMAT_PAL8 || dvg_layer_is_scaled(layer) ||
		     dvg_layer_is_adjusted(layer)))
			return false;
	}
	return true;
}

static uint32_t fitting_planes(const struct dvg_hardware *hardware, const struct dvg_plan *plan,
			       size_t index)
{
	const struct dvg_layer *const layer = &plan->layers[index];
	uint32_t planes = 0;

	if (plan->places[index] == DEVG_PLACE_HIDDEN || !dest_key_is_exact(hardware, plan, index))
		return 0;
	for (uint32_t i = hardware->base; i < hardware->plane_count; i++) {
		const struct dvg_plane *const plane = &hardware->planes[i];

		if (!(plan->allowed[index] & bit(i)) ||
		    !dvg_plane_fits(plane, layer, &hardware->screen))
			continue;
		if (i == hardware->base ?
			    dvg_layer_is_opaque(layer) &&
				    dvg_rect_contains(&layer->dest, &hardware->screen) :
			    dvg_plane_caps(plane, layer->image->format)->caps &
				    DISP_LAYER_CAP_DISABLE)
			planes |= bit(i);
	}
	return planes;
}

/* The longest run of planes in front of the base that can all take each other's depths. */
static uint32_t movable_planes(const struct dvg_hardware *hardware)
{
	uint32_t best = 0, best_length = 1;

	for (uint32_t first = hardware->base + 1; first < hardware->plane_count; first++) {
		uint32_t run = 0;
		uint64_t depths = UINT64_MAX;

		for (uint32_t last = first; last < hardware->plane_count; last++) {
			const struct dvg_plane *const plane = &hardware->planes[last];

			run |= bit(last);
			depths &= plane->format_count ? plane->formats[0].order_mask : 0;
			if ((run & ~depths) == 0 && last - first + 1 > best_length) {
				best = run;
				best_length = last - first + 1;
			}
		}
	}
	return hardware->can_reorder ? best : 0;
}

/* The planes that are free, and behind everything that overlaps this layer from the front. */
static uint32_t open_planes(const struct search *search, size_t index)
{
	uint32_t planes = search->fits[index];

	for (size_t front = index + 1; front < search->plan->count; front++) {
		const int16_t place = search->places[front];
		const uint32_t taken = place >= 0 ? bit((size_t)place) : 0;

		planes &= ~taken;
		if (!(search->overlaps[index] & bit(front)))
			continue;
		if (!taken)
			return 0;
		planes &= (taken - 1) | (taken & search->movable ? search->movable : 0);
	}
	return planes;
}

/* Places the layers behind `count`. `hope` is the most weight that they could add. */
static void descend(struct search *search, size_t count, uint32_t weight, uint32_t hope)
{
	if (weight + hope <= search->best_weight)
		return;
	if (!count) {
		search->best_weight = weight;
		memcpy(search->plan->places, search->places, sizeof(search->places));
		return;
	}
	if (search->steps-- < 0)
		return;
	const size_t index = count - 1;
	const uint32_t planes = open_planes(search, index), own = search->weights[index];
	const int16_t unplaced = search->places[index];

	for (size_t plane = search->hardware->plane_count; plane-- > 0;) {
		if (planes & bit(plane)) {
			search->places[index] = (int16_t)plane;
			descend(search, index, weight + own, hope - own);
		}
	}
	search->places[index] = unplaced;
	descend(search, index, weight, hope - own);
}

/* Movable planes take their run's depths in the order of their layers, unused ones last. */
static void order_planes(const struct search *search)
{
	struct dvg_plan *const plan = search->plan;
	uint32_t left = search->movable;
	size_t depth = 0;

	for (uint8_t i = 0; i < DVG_MAX_HW_PLANES; i++)
		plan->order[i] = i;
	while (left && !(left & bit(depth)))
		depth++;
	uint32_t used = 0;
	bool in_order = true;

	for (size_t i = 0; i < plan->count; i++) {
		const uint32_t plane =
			plan->places[i] >= 0 ? bit((size_t)plan->places[i]) & left : 0;

		in_order = in_order && (!plane || plane > used);
		used |= plane;
	}
	if (in_order)
		return;
	for (size_t i = 0; i < plan->count; i++)
		if (plan->places[i] >= 0 && (used & bit((size_t)plan->places[i])))
			plan->order[depth++] = (uint8_t)plan->places[i];
	for (uint8_t i = 0; i < DVG_MAX_HW_PLANES; i++)
		if (left & ~used & bit(i))
			plan->order[depth++] = i;
}

void dvg_plan(const struct dvg_hardware *hardware, struct dvg_plan *plan)
{
	struct search search = { hardware, plan, .movable = movable_planes(hardware),
				 .steps = SEARCH_STEPS };
	size_t backdrop = DVG_MAX_SCENE, composed = 0;
	uint32_t hope = 0;

	cull(hardware, plan);
	memcpy(search.places, plan->places, sizeof(search.places));
	for (size_t i = 0; i < plan->count; i++) {
		const struct devg_rect area =
			dvg_rect_intersect(&plan->layers[i].dest, &hardware->screen);

		search.fits[i] = fitting_planes(hardware, plan, i);
		if (search.fits[i] & bit(hardware->base)) {
			backdrop = i; /* it hides all behind it, so there is only one */
			search.fits[i] = 0;
		}
		/* In sixteenths, so that the sum for the largest screen fits. */
		search.weights[i] =
			search.fits[i] ? (uint32_t)(area.width * area.height) / 16 + 1 : 0;
		hope += search.weights[i];
		for (size_t front = i + 1; front < plan->count; front++)
			if (plan->places[front] != DEVG_PLACE_HIDDEN &&
			    dvg_rect_overlaps(&area, &plan->layers[front].dest))
				search.overlaps[i] |= bit(front);
	}
	descend(&search, plan->count, 0, hope);
	for (size_t i = 0; i < plan->count; i++)
		composed += plan->places[i] == DEVG_PLACE_COMPOSED;
	plan->composes = backdrop == DVG_MAX_SCENE || composed > 1;
	if (!plan->composes)
		plan->places[backdrop] = (int16_t)hardware->base;
	order_planes(&search);
}
