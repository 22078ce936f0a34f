/* SPDX-License-Identifier: MIT */
/* The VESA Generalized Timing Formula with its default curve, in exact fractions. */
#include "modes/timing.h"

#define CELL 8
#define SYNC_AND_BACK_US 550
#define FRONT_LINES 1
#define SYNC_LINES 3

/* Halves go away from zero. The divisor is positive. */
static int64_t divide_rounding(int64_t value, int64_t divisor)
{
	const uint64_t size = (uint64_t)(value < 0 ? -value : value);
	const int64_t quotient = (int64_t)((size + (uint64_t)divisor / 2) / (uint64_t)divisor);

	return value < 0 ? -quotient : quotient;
}

bool dvg_timing_gtf(const struct dvg_formula *formula, struct devg_timing *timing)
{
	const bool interlaced = formula->flags & DEVG_TIMING_INTERLACED;

	if (!dvg_formula_is_in_range(formula))
		return false;
	const int64_t rate = formula->refresh_mhz;
	const int64_t cells = (formula->width + CELL / 2) / CELL;
	const int64_t lines = interlaced ? (formula->height + 1) / 2 : formula->height;
	const int64_t half_lines = 2 * (lines + FRONT_LINES) + interlaced;
	const int64_t sync_and_back = divide_rounding(SYNC_AND_BACK_US * rate * half_lines,
						      2 * (1000000000 - SYNC_AND_BACK_US * rate));
	const int64_t half_line_mhz = rate * (half_lines + 2 * sync_and_back);
	/* Blanking takes 30% of a line less 0.3% for each microsecond; the rest is active. */
	const int64_t blank_share = 3 * half_line_mhz - 60000000;
	const int64_t active_share = 10 * half_line_mhz - blank_share;
	const int64_t half_blank = CELL * divide_rounding(cells * blank_share, 2 * active_share);
	const int64_t total = CELL * cells + 2 * half_blank;

	if (total <= 0 || total > UINT16_MAX)
		return false;
	const int64_t sync = CELL * divide_rounding(total * 8, 100 * CELL);
	const int64_t clock_khz = divide_rounding(total * half_line_mhz, 2000000);

	if (!clock_khz || clock_khz > UINT32_MAX)
		return false;
	*timing = (struct devg_timing){
		.pixel_clock_khz = (uint32_t)clock_khz,
		.width = (uint32_t)(CELL * cells),
		.height = formula->height,
		.h_front = (int32_t)(half_blank - sync),
		.h_sync = (int32_t)sync,
		.h_back = (int32_t)half_blank,
		.v_front = FRONT_LINES,
		.v_sync = SYNC_LINES,
		.v_back = (int32_t)sync_and_back - SYNC_LINES,
		.flags = (formula->flags & DEVG_TIMING_INTERLACED) | DEVG_TIMING_V_POSITIVE,
		.origin = DEVG_ORIGIN_GTF,
	};
	return true;
}
