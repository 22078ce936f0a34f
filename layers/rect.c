/* SPDX-License-Identifier: MIT */
#include "layers/rect.h"

bool dvg_rect_equal(struct devg_rect a, struct devg_rect b)
{
	return a.x == b.x && a.y == b.y && a.width == b.width && a.height == b.height;
}

struct devg_rect dvg_rect_intersect(struct devg_rect a, struct devg_rect b)
{
	const int32_t x = DVG_MAX(a.x, b.x), y = DVG_MAX(a.y, b.y);

	return (struct devg_rect){ x, y, DVG_MIN(a.x + a.width, b.x + b.width) - x,
				   DVG_MIN(a.y + a.height, b.y + b.height) - y };
}

bool dvg_rect_overlaps(struct devg_rect a, struct devg_rect b)
{
	return !dvg_rect_is_empty(dvg_rect_intersect(a, b));
}

bool dvg_rect_contains(struct devg_rect outer, struct devg_rect inner)
{
	return dvg_rect_equal(dvg_rect_intersect(outer, inner), inner);
}
