/* SPDX-License-Identifier: MIT */
/* Properties, for a provider that may not check them. Nothing is set that is not in range. */
#include "udi-adapter/module/plain.h"

static uint32_t step_of(const struct devg_udi_segment *segment)
{
	return segment->step < 0 ? 0 - (uint32_t)segment->step : (uint32_t)segment->step;
}

bool dvg_udi_segments_hold(const struct devg_udi_segment *segments, size_t count, uint32_t value)
{
	for (const struct devg_udi_segment *at = segments; at < segments + count; at++)
		if ((int32_t)value >= at->first && (int32_t)value <= at->last &&
		    (value - (uint32_t)at->first) % step_of(at) == 0)
			return true;
	return false;
}

const struct plain_range *dvg_udi_range_of(const struct plain_unit *unit, uint32_t property)
{
	struct plain_range *const range = &((struct plain_state *)unit->module->state)->range;

	dvg_udi_tolerate(devg_udi_range(unit->module->udi, unit->kind, unit->index, property,
					range->segments, PLAIN_SEGMENTS, &range->count));
	range->count = DVG_MIN(range->count, PLAIN_SEGMENTS);
	return range;
}

bool dvg_udi_takes(const struct plain_unit *unit, uint32_t property, uint32_t value)
{
	const struct plain_range *const range = dvg_udi_range_of(unit, property);

	return dvg_udi_segments_hold(range->segments, range->count, value);
}

uint32_t dvg_udi_least_taken(const struct plain_unit *unit, uint32_t property, uint32_t least)
{
	const struct plain_range *const range = dvg_udi_range_of(unit, property);
	uint32_t best = 0;

	for (size_t i = 0; i < range->count; i++) {
		const struct devg_udi_segment *const segment = &range->segments[i];
		const uint32_t step = step_of(segment);
		uint32_t value = (uint32_t)segment->first;

		if (segment->first < (int32_t)least)
			value = least + (step - (least - value) % step) % step;
		if (segment->last > 0 && value <= (uint32_t)segment->last &&
		    (!best || value < best))
			best = value;
	}
	return best;
}

uint32_t dvg_udi_value_of(const struct plain_unit *unit, uint32_t property)
{
	uint32_t value;

	dvg_udi_tolerate(
		devg_udi_get(unit->module->udi, unit->kind, unit->index, property, &value));
	return value;
}

static devg_status change(const struct plain_unit *unit, uint32_t property, uint32_t value,
			  bool required)
{
	devg_udi *const udi = unit->module->udi;
	uint32_t now;
	devg_status status = devg_udi_get(udi, unit->kind, unit->index, property, &now);

	if (status || now == value)
		return status;
	const bool is_in_range = dvg_udi_takes(unit, property, value);

	if (is_in_range) {
		status = devg_udi_set(udi, unit->kind, unit->index, property, value);
		if (status || dvg_udi_value_of(unit, property) == value)
			return status;
	} else if (!required) {
		return DEVG_OK;
	}
	return devg_error_set(DEVG_ERR_UNSUPPORTED,
			      "UDI %s %u does not take %d for property %u: %s",
			      unit->kind == DEVG_UDI_ENGINE ? "engine" : "connector",
			      (unsigned)unit->index, (int)value, (unsigned)property,
			      is_in_range ? "another value reads back" : "it is out of range");
}

devg_status dvg_udi_put(const struct plain_unit *unit, uint32_t property, uint32_t value)
{
	return change(unit, property, value, true);
}

devg_status dvg_udi_offer(const struct plain_unit *unit, uint32_t property, uint32_t value)
{
	return change(unit, property, value, false);
}

/* A step on the way may be refused and work after the others, so there are two rounds. */
void dvg_udi_offer_timing(const struct plain_unit *connector,
			  const uint32_t values[PLAIN_TIMING_VALUES])
{
	for (unsigned round = 0; round < 2; round++)
		for (uint32_t i = 0; i < PLAIN_TIMING_VALUES; i++)
			dvg_udi_offer(connector, UDI_GFX_PROP_VGA_H_FRONT_PORCH + i, values[i]);
}

/* The unit may change the size, and the width the height, so they go in that order. */
devg_status dvg_udi_resize(const struct plain_unit *engine, uint32_t size[2], bool may_grow)
{
	devg_status status = DEVG_OK;

	for (uint32_t unit = UDI_GFX_PROP_UNIT_WIDTH; unit <= UDI_GFX_PROP_UNIT_HEIGHT && !status;
	     unit++)
		status = change(engine, unit, 1, dvg_udi_value_of(engine, unit) > 1);
	for (uint32_t side = 0; side < 2 && !status; side++) {
		if (may_grow)
			size[side] =
				dvg_udi_least_taken(engine, UDI_GFX_PROP_WIDTH + side, size[side]);
		if (size[side])
			status = dvg_udi_put(engine, UDI_GFX_PROP_WIDTH + side, size[side]);
	}
	return status;
}
