/* SPDX-License-Identifier: MIT */
/* Rectangle arithmetic. Callers keep coordinates far enough inside 32 bits for these sums. */
#ifndef LAYERS_RECT_H
#define LAYERS_RECT_H

#include "base/util.h"

#include <devg/pixel.h>
#include <stdbool.h>

static inline bool dvg_rect_is_empty(struct devg_rect rect)
{
	return rect.width <= 0 || rect.height <= 0;
}

bool dvg_rect_equal(struct devg_rect a, struct devg_rect b);

struct devg_rect dvg_rect_intersect(struct devg_rect a, struct devg_rect b);

/* The smallest rectangle that holds both. */
static inline struct devg_rect dvg_rect_bound(struct devg_rect a, struct devg_rect b)
{
	const int32_t x = DVG_MIN(a.x, b.x), y = DVG_MIN(a.y, b.y);

	return (struct devg_rect){ x, y, DVG_MAX(a.x + a.width, b.x + b.width) - x,
				   DVG_MAX(a.y + a.height, b.y + b.height) - y };
}

bool dvg_rect_overlaps(struct devg_rect a, struct devg_rect b);

bool dvg_rect_contains(struct devg_rect outer, struct devg_rect inner);

#endif
