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
#define LEAST_420_CLOCK_HZ 590000000
#define LONGEST_LINE 0xffff
#define PIXEL_STEP 8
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

/* The clock must be whole in kHz, and a line must divide into chunks that come slowly enough. */
static bool is_allowed(struct raster raster, uint32_t rate_hz)
{
	const uint64_t clock_hz = raster.pixels * raster.lines * rate_hz;
	const uint64_t chunk = raster.pixels & -raster.pixels;

	return clock_hz % 1000 == 0 && clock_hz <= chunk * CHUNK_RATE_HZ;
}

/* The allowed raster of least area. Some numbers of lines allow none, however long the line. */
static struct raster smallest_raster(uint64_t least_pixels, uint64_t least_lines,
				     struct family family)
{
	uint64_t step = PIXEL_STEP, best_area = UINT32_MAX;
	struct raster best = { 0, 0 };

	while (step * CHUNK_RATE_HZ < least_pixels * least_lines * family.top_hz)
		step *= 2;
	least_pixels = DVG_ROUND_UP(least_pixels, step);
	for (uint64_t lines = least_lines; least_pixels * lines < best_area;
	     lines += family.line_step) {
		for (struct raster raster = { least_pixels, lines };
		     raster.pixels <= LONGEST_LINE && raster.pixels * lines < best_area;
		     raster.pixels += step) {
			if (is_allowed(raster, family.top_hz)) {
				best = raster;
				best_area = raster.pixels * lines;
			}
		}
	}
	return best;
}

static struct raster raster_for(uint32_t width, uint32_t height, struct family family)
{
	const uint64_t blank_time = (uint64_t)LEAST_BLANK_US * family.top_hz;
	const uint64_t blank_lines = DVG_DIV_UP(blank_time * height, 1000000 - blank_time);
	const uint64_t lines =
		DVG_ROUND_UP(height + DVG_MAX(blank_lines, LEAST_BLANK_LINES), family.line_step);
	const uint64_t audio_pixels =
		32 + 32 * DVG_DIV_UP(AUDIO_PACKET_RATE_HZ, lines * family.top_hz);
	const struct raster raster =
		smallest_raster(width + DVG_MAX(audio_pixels, 80), lines, family);
	/* A fast timing may be sent in 4:2:0, which halves the room that audio has. */
	const uint64_t pixels_420 = width + DVG_MAX(2 * audio_pixels, 128);

	if (raster.pixels * raster.lines * family.top_hz < LEAST_420_CLOCK_HZ ||
	    raster.pixels >= pixels_420)
		return raster;
	return smallest_raster(pixels_420, lines, family);
}

bool dvg_timing_ovt(const struct dvg_formula *formula, struct devg_timing *timing)
{
	if (!dvg_formula_is_in_range(formula))
		return false;
	const uint32_t rate_hz = formula->refresh_mhz / 1000;
	const struct family family = family_of(rate_hz);
	const struct raster raster = raster_for(formula->width, formula->height, family);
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
