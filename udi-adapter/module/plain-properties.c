/* SPDX-License-Identifier: MIT */
/* Properties, for a provider that may not check them. Nothing is set that is not in range. */
#include "udi-adapter/module/plain.h"

bool dvg_udi_segments_hold(const struct devg_udi_segment *segments, size_t count, uint32_t value)
{
	for (const struct devg_udi_segment *at = segments; at < segments + count; at++) {
		const uint32_t step = at->step < 0 ? 0 - (uint32_t)at->step : (uint32_t)at->step;

		if ((int32_t)value >= at->first && (int32_t)value <= at->last &&
		    (value - (uint32_t)at->first) % step == 0)
			return true;
	}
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
	if (dvg_udi_takes(unit, property, value)) {
		status = devg_udi_set(udi, unit->kind, unit->index, property, value);
		if (status || dvg_udi_value_of(unit, property) == value)
			return status;
	} else if (!required) {
		return DEVG_OK;
	}
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "UDI %s %u does not take %d for property %u",
			      unit->kind == DEVG_UDI_ENGINE ? "engine" : "connector",
			      (unsigned)unit->index, (int)value, (unsigned)property);
}

devg_status dvg_udi_put(const struct plain_unit *unit, uint32_t property, uint32_t value)
{
	return change(unit, property, value, true);
}

devg_status dvg_udi_offer(const struct plain_unit *unit, uint32_t property, uint32_t value)
{
	return change(unit, property, value, false);
}
