/* SPDX-License-Identifier: MIT */
#include "layers/damage.h"

#include "layers/rect.h"

static int32_t pixels_in(struct devg_rect rect)
{
	return rect.width * rect.height;
}

/* The smallest rectangle that holds both. */
static struct devg_rect bound(const struct devg_rect *a, const struct devg_rect *b)
{
	const int32_t x = DVG_MIN(a->x, b->x), y = DVG_MIN(a->y, b->y);

	return (struct devg_rect){ x, y, DVG_MAX(a->x + a->width, b->x + b->width) - x,
				   DVG_MAX(a->y + a->height, b->y + b->height) - y };
}

/* One that overlaps `area`; if there is no room, the one that is cheapest to join; else `count`. */
static size_t find_partner(const struct dvg_damage *damage, const struct devg_rect *area)
{
	size_t partner = damage->count;
	int32_t least = INT32_MAX;

	for (size_t i = 0; i < damage->count; i++) {
		const struct devg_rect *const rect = &damage->rects[i];

		if (dvg_rect_overlaps(rect, area))
			return i;
		const int32_t growth = pixels_in(bound(rect, area)) - pixels_in(*rect);

		if (damage->count == DVG_DAMAGE_RECTS && growth < least) {
			least = growth;
			partner = i;
		}
	}
	return partner;
}

void dvg_damage_add(struct dvg_damage *damage, const struct devg_rect *area)
{
	struct devg_rect joined = *area;

	if (dvg_rect_is_empty(joined))
		return;
	for (size_t i; (i = find_partner(damage, &joined)) < damage->count;) {
		joined = bound(&joined, &damage->rects[i]);
		damage->rects[i] = damage->rects[--damage->count];
	}
	damage->rects[damage->count++] = joined;
}
