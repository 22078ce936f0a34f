/* SPDX-License-Identifier: MIT */
/* One description of a property's values both answers range requests and checks what is set. */
#include "udi-adapter/provider/provider.h"

#include <string.h>

static bool holds(const udi_gfx_range_segment_t *segment, int32_t value)
{
	return value >= segment->first && value <= segment->last &&
	       ((uint32_t)value - (uint32_t)segment->first) % (uint32_t)segment->step == 0;
}

/* Keeps the segments in rising order, and drops a single value that one of them already has. */
void dvg_range_add(struct range *range, int32_t first, int32_t last, int32_t step)
{
	const udi_gfx_range_segment_t segment = { first, last, step };
	uint32_t at = 0;

	range->exists = true;
	range->has_probe |= holds(&segment, range->probe);
	for (; at < range->count && range->segments[at].first <= first; at++) {
		udi_gfx_range_segment_t *earlier = &range->segments[at];

		if (first == last && holds(earlier, first))
			return;
		if (first == last && earlier->step == 1 && earlier->last + 1 == first &&
		    at + 1 == range->count) {
			earlier->last = last;
			return;
		}
	}
	if (range->count == range->capacity)
		return;
	memmove(&range->segments[at + 1], &range->segments[at],
		(range->count++ - at) * sizeof(segment));
	range->segments[at] = segment;
}

void dvg_range_add_one(struct range *range, uint32_t value)
{
	dvg_range_add(range, (int32_t)value, (int32_t)value, 1);
}

devg_status dvg_range_verdict(const struct range *range, uint32_t property)
{
	if (!range->exists)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "there is no property %u",
				      (unsigned)property);
	if (!range->has_probe)
		return devg_error_set(DEVG_ERR_INVALID, "%d is out of range for property %u",
				      (int)range->probe, (unsigned)property);
	return DEVG_OK;
}
