/* SPDX-License-Identifier: MIT */
#include "layers/rect.h"

bool dvg_rect_equal(const struct devg_rect *a, const struct devg_rect *b)
{
	return a->x == b->x && a->y == b->y && a->width == b->width && a->height == b->height;
}

bool dvg_rect_overlaps(const struct devg_rect *a, const struct devg_rect *b)
{
	return !dvg_rect_is_empty(dvg_rect_intersect(a, b));
}

bool dvg_rect_contains(const struct devg_rect *outer, const struct devg_rect *inner)
{
	const struct devg_rect common = dvg_rect_intersect(outer, inner);

	return dvg_rect_equal(&common, inner);
}

struct devg_rect dvg_rect_intersect(const struct devg_rect *a, const struct devg_rect *b)
{
	const int32_t x = DVG_MAX(a->x, b->x), y = DVG_MAX(a->y, b->y);

	return (struct devg_rect){ x, y, DVG_MIN(a->x + a->width, b->x + b->width) - x,
				   DVG_MIN(a->y + a->height, b->y + b->height) - y };
}
