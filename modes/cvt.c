/* SPDX-License-Identifier: MIT */
/*
 * VESA Coordinated Video Timings. The standard works from an estimated line period; here that is
 * kept as an exact fraction, so that every rounding falls where the standard puts it.
 */
#include "modes/timing.h"

#include "base/util.h"

#define CELL 8
#define CLOCK_STEP_KHZ 250
#define SYNC_AND_BACK_US 550
#define REDUCED_BLANK_US 460
#define FRONT_LINES 3
#define LEAST_BACK_LINES 7
#define FIXED_BACK_LINES 6 /* reduced blanking from version 2 on */

/* A line lasts time / lines microseconds. */
struct period {
	uint64_t time, lines;
};

/* The period at which `half_lines` fill what `blank_us` leaves of a field. */
static struct period estimate_period(uint32_t refresh_mhz, uint32_t blank_us, uint32_t half_lines)
{
	return (struct period){ 2 * (1000000000 - (uint64_t)blank_us * refresh_mhz),
				(uint64_t)refresh_mhz * half_lines };
}

static int32_t lines_beyond(struct period period, uint32_t duration_us)
{
	return (int32_t)(duration_us * period.lines / period.time) + 1;
}

/* The width of the vertical sync tells the monitor the aspect ratio. */
static int32_t sync_lines(uint32_t width, uint32_t height)
{
	static const struct {
		uint8_t across, down, lines;
	} aspects[] = { { 4, 3, 4 }, { 16, 9, 5 }, { 16, 10, 6 }, { 15, 9, 7 } };

	for (size_t i = 0; i < DVG_COUNT(aspects); i++)
		if (height * aspects[i].across / aspects[i].down == width)
			return aspects[i].lines;
	return height * 5 == width * 4 ? 7 : 10;
}

static uint32_t active_half_lines(const struct dvg_formula *formula)
{
	return formula->flags & DEVG_TIMING_INTERLACED ? formula->height & ~1u :
							 2 * formula->height;
}

/* Each of the next two fills in the blanking, and gives the clock in kHz. */
static uint64_t blank_for_crt(const struct dvg_formula *formula, struct devg_timing *timing)
{
	const bool interlaced = formula->flags & DEVG_TIMING_INTERLACED;
	const struct period period =
		estimate_period(formula->refresh_mhz, SYNC_AND_BACK_US,
				active_half_lines(formula) + 2 * FRONT_LINES + interlaced);
	const uint32_t active = formula->width / CELL * CELL;
	/* Blanking takes 30% of a line less 0.3% for each microsecond, and at least 20%. */
	const uint64_t ideal = 100 * period.lines > 3 * period.time ?
				       active * (300 * period.lines - 3 * period.time) /
					       (700 * period.lines + 3 * period.time) :
				       active / 4;
	const uint32_t blank = (uint32_t)ideal / (2 * CELL) * (2 * CELL);
	const uint32_t total = active + blank;
	const int32_t sync_and_back = lines_beyond(period, SYNC_AND_BACK_US);

	timing->h_sync = (int32_t)(total * 8 / 100 / CELL * CELL);
	timing->h_back = (int32_t)blank / 2;
	timing->h_front = timing->h_back - timing->h_sync;
	timing->v_front = FRONT_LINES;
	timing->v_sync = sync_lines(formula->width, formula->height);
	timing->v_back = DVG_MAX(sync_and_back - timing->v_sync, LEAST_BACK_LINES);
	timing->flags |= DEVG_TIMING_V_POSITIVE;
	return total * period.lines * (1000 / CLOCK_STEP_KHZ) / period.time * CLOCK_STEP_KHZ;
}

static void reduce_vertically(const struct dvg_formula *formula, struct devg_timing *timing)
{
	const uint32_t blank_us = formula->v_blank_us ? formula->v_blank_us : REDUCED_BLANK_US;
	const int32_t lines = lines_beyond(
		estimate_period(formula->refresh_mhz, blank_us, active_half_lines(formula)),
		blank_us);

	if (formula->blanking == DEVG_CVT_REDUCED_V1) {
		timing->v_front = FRONT_LINES;
		timing->v_sync = sync_lines(formula->width, formula->height);
		timing->v_back = DVG_MAX(lines - FRONT_LINES - timing->v_sync, LEAST_BACK_LINES);
		return;
	}
	timing->v_sync = 8;
	const int32_t porches = DVG_MAX(lines - timing->v_sync, 1 + FIXED_BACK_LINES);

	timing->v_back = formula->flags & DEVG_CVT_EARLY_VSYNC ? DVG_MIN(lines / 2, porches - 1) :
								 FIXED_BACK_LINES;
	timing->v_front = porches - timing->v_back;
}

static uint64_t blank_reduced(const struct dvg_formula *formula, struct devg_timing *timing)
{
	const bool first = formula->blanking == DEVG_CVT_REDUCED_V1;
	const bool second = formula->blanking == DEVG_CVT_REDUCED_V2;
	const uint32_t usual_blank = first || (formula->flags & DEVG_CVT_WIDE_BLANK) ? 160 : 80;
	const uint32_t blank = formula->h_blank ? formula->h_blank : usual_blank;
	const uint32_t total = (second ? formula->width : formula->width / CELL * CELL) + blank;

	timing->h_front = first ? 48 : 8;
	timing->h_sync = 32;
	timing->h_back = (int32_t)blank - timing->h_front - timing->h_sync;
	timing->flags |= DEVG_TIMING_H_POSITIVE;
	reduce_vertically(formula, timing);

	const uint32_t half_lines =
		active_half_lines(formula) + !!(formula->flags & DEVG_TIMING_INTERLACED) +
		2 * (uint32_t)(timing->v_front + timing->v_sync + timing->v_back);
	const uint64_t clock = (uint64_t)formula->refresh_mhz * half_lines * total;
	const uint64_t one_khz = formula->flags & DEVG_CVT_VIDEO_RATE ? 2002000 : 2000000;

	if (second)
		return clock / one_khz;
	if (first)
		return clock / (one_khz * CLOCK_STEP_KHZ) * CLOCK_STEP_KHZ;
	return DVG_DIV_UP(clock, one_khz * CLOCK_STEP_KHZ) * CLOCK_STEP_KHZ;
}

bool dvg_timing_cvt(const struct dvg_formula *formula, struct devg_timing *timing)
{
	struct devg_timing result = {
		.width = formula->width,
		.height = formula->height,
		.flags = formula->flags & DEVG_TIMING_INTERLACED,
		.origin = DEVG_ORIGIN_CVT,
	};

	if (!dvg_formula_is_in_range(formula))
		return false;
	const uint64_t clock_khz = formula->blanking == DEVG_CVT_STANDARD ?
					   blank_for_crt(formula, &result) :
					   blank_reduced(formula, &result);

	if (!clock_khz || clock_khz > UINT32_MAX)
		return false;
	result.pixel_clock_khz = (uint32_t)clock_khz;
	*timing = result;
	return true;
}
