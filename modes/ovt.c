/* SPDX-License-Identifier: MIT */
/*
 * The Optimized Video Timings of CTA-861. The rates of one family (24, 30, 60 and 120 Hz, say)
 * share the line length and the clock of the fastest, and differ in vertical blanking.
 */
#include "modes/timing.h"

#include "base/util.h"

#define LEAST_BLANK_US 460
#define LEAST_BLANK_LINES 20
#define SYNC_LEAD_US 400
#define LEAST_SYNC_LEAD_LINES 14
#define CHUNK_RATE_HZ 650000000
#define AUDIO_PACKET_RATE_HZ 195000
#define SYNC_PIXELS 32
#define SYNC_LINES 8

struct raster {
	uint64_t pixels, lines;
};

struct family {
	uint32_t top_hz, line_step;
};

static struct family family_of(uint32_t rate_hz)
{
	static const struct {
		uint16_t from_hz, top_hz, line_step;
	} families[] = { { 24, 30, 20 },  { 48, 60, 20 },  { 100, 120, 5 },
			 { 200, 240, 5 }, { 300, 360, 5 }, { 400, 480, 5 } };

	for (size_t i = 0; i < DVG_COUNT(families); i++) {
		const uint32_t top_hz = families[i].top_hz;

		if (rate_hz == families[i].from_hz || rate_hz == top_hz ||
		    rate_hz * 6 == top_hz * 5)
			return (struct family){ top_hz, families[i].line_step };
	}
	return (struct family){ rate_hz, 1 };
}

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
	while (b) {
		const uint64_t rest = a % b;

		a = b;
		b = rest;
	}
	return a;
}

/* The raster of least area, no smaller than `least`, whose clock is a whole number of kHz. */
static struct raster smallest_raster(struct raster least, struct family family, uint64_t chunk)
{
	const uint64_t area_step = 1000 / common_divisor(1000, family.top_hz);
	struct raster best = { 0, 0 };

	for (uint64_t lines = least.lines;
	     !best.lines || least.pixels * lines < best.pixels * best.lines;
	     lines += family.line_step) {
		const uint64_t needed = area_step / common_divisor(area_step, lines);
		const uint64_t step = needed * chunk / common_divisor(needed, chunk);
		const uint64_t pixels = DVG_ROUND_UP(least.pixels, step);

		if (!best.lines || pixels * lines < best.pixels * best.lines)
			best = (struct raster){ pixels, lines };
	}
	return best;
}

bool dvg_timing_ovt(const struct dvg_formula *formula, struct devg_timing *timing)
{
	if (!dvg_formula_is_in_range(formula))
		return false;
	const uint32_t rate_hz = formula->refresh_mhz / 1000;
	const struct family family = family_of(rate_hz);
	const uint64_t blank_time = (uint64_t)LEAST_BLANK_US * family.top_hz;
	const uint64_t blank_lines = DVG_DIV_UP(blank_time * formula->height, 1000000 - blank_time);
	struct raster least;

	least.lines = DVG_ROUND_UP(formula->height + DVG_MAX(blank_lines, LEAST_BLANK_LINES),
				   family.line_step);
	const uint64_t line_hz = family.top_hz * least.lines;
	const uint64_t audio_packets = DVG_DIV_UP(AUDIO_PACKET_RATE_HZ, line_hz);

	least.pixels = formula->width + DVG_MAX(48 + 32 * audio_packets, 80);
	uint64_t chunk = 8;

	while (chunk * CHUNK_RATE_HZ < line_hz * least.pixels)
		chunk *= 2;
	const struct raster raster = smallest_raster(least, family, chunk);
	const uint64_t clock_khz = family.top_hz * raster.pixels * raster.lines / 1000;
	const uint64_t lead = DVG_DIV_UP(SYNC_LEAD_US * raster.lines * family.top_hz, 1000000);
	const int32_t sync_and_back = (int32_t)DVG_MAX(lead, LEAST_SYNC_LEAD_LINES);
	const uint64_t lines = raster.lines * family.top_hz / rate_hz;

	if (clock_khz > UINT32_MAX)
		return false;
	*timing = (struct devg_timing){
		.pixel_clock_khz = (uint32_t)clock_khz,
		.width = formula->width,
		.height = formula->height,
		.h_front = (int32_t)(raster.pixels - formula->width) - 2 * SYNC_PIXELS,
		.h_sync = SYNC_PIXELS,
		.h_back = SYNC_PIXELS,
		.v_front = (int32_t)(lines - formula->height) - sync_and_back,
		.v_sync = SYNC_LINES,
		.v_back = sync_and_back - SYNC_LINES,
		.flags = DEVG_TIMING_H_POSITIVE | DEVG_TIMING_V_POSITIVE,
		.origin = DEVG_ORIGIN_OVT,
	};
	return true;
}
