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

/* These take pointers, because copying rectangles to the stack makes each call twice as long. */
bool dvg_rect_equal(const struct devg_rect *a, const struct devg_rect *b);
bool dvg_rect_overlaps(const struct devg_rect *a, const struct devg_rect *b);
bool dvg_rect_contains(const struct devg_rect *outer, const struct devg_rect *inner);

/* Where they do not overlap, the result is empty and may have a negative side. */
struct devg_rect dvg_rect_intersect(const struct devg_rect *a, const struct devg_rect *b);

#endif
