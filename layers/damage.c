/* SPDX-License-Identifier: MIT */
#include "layers/damage.h"

#include "layers/rect.h"

static int32_t pixels_in(struct devg_rect rect)
{
	return rect.width * rect.height;
}

/* One that overlaps `area`; if there is no room, the one that is cheapest to join; else `count`. */
static size_t find_partner(const struct dvg_damage *damage, struct devg_rect area)
{
	size_t partner = damage->count;
	int32_t least = INT32_MAX;

	for (size_t i = 0; i < damage->count; i++) {
		const struct devg_rect rect = damage->rects[i];
		const int32_t growth = pixels_in(dvg_rect_bound(rect, area)) - pixels_in(rect);

		if (dvg_rect_overlaps(rect, area))
			return i;
		if (damage->count == DVG_DAMAGE_RECTS && growth < least) {
			least = growth;
			partner = i;
		}
	}
	return partner;
}

void dvg_damage_add(struct dvg_damage *damage, struct devg_rect area)
{
	if (dvg_rect_is_empty(area))
		return;
	for (size_t i; (i = find_partner(damage, area)) < damage->count;) {
		area = dvg_rect_bound(area, damage->rects[i]);
		damage->rects[i] = damage->rects[--damage->count];
	}
	damage->rects[damage->count++] = area;
}
