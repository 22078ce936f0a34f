/* SPDX-License-Identifier: MIT */
/*
 * From a video timing to the SM501's clock and CRT values. Touches no hardware.
 *
 * The chip has no PLL for the CRT, only dividers on two fixed clocks, and these are up to 70%
 * apart. A monitor knows a mode by its line and frame rates and never sees the pixel clock, so the
 * line keeps its duration: it gets as many pixels as fit, and the blanking takes up the difference.
 */
#include "sm501.h"

#define PLL1_KHZ 288000u
#define CLOCK_CODES 0x20u
#define MIN_PORCH 8
#define MAX_WIDTH 2048 /* as far as the cursor can go */
#define MAX_H_TOTAL 4096
#define MAX_V_TOTAL 2048
#define MAX_H_SYNC 0xff
#define MAX_V_SYNC 0x3f

/* The CRT takes a pixel on every second tick. */
static uint32_t clock_khz_of(uint32_t code, uint32_t pll2_khz)
{
	const uint32_t source_khz = code & CLOCK_FROM_PLL2 ? pll2_khz : PLL1_KHZ;

	return source_khz / ((code & CLOCK_BY_3 ? 3u : 1u) << (code & 7)) / 2;
}

/* How many pixels at the new clock last as long as `pixels` at the mode's own. */
static int rescale(int pixels, const disp_crtc_settings_t *settings, uint32_t clock_khz)
{
	return (int)(((uint32_t)pixels * clock_khz + settings->pixel_clock / 2) /
		     settings->pixel_clock);
}

/* The nearest clock that leaves room for the sync and three quarters of the blanking, or -1. */
static int choose_clock(const disp_crtc_settings_t *settings, uint32_t pll2_khz)
{
	uint32_t best_error_khz = UINT32_MAX;
	int best = -1;

	for (uint32_t code = 0; code < CLOCK_CODES; code++) {
		const uint32_t khz = clock_khz_of(code, pll2_khz);
		const int total = rescale(settings->h_total, settings, khz);
		const int blank = total - settings->xres;
		const uint32_t error_khz = khz > settings->pixel_clock ?
						   khz - settings->pixel_clock :
						   settings->pixel_clock - khz;

		if (total > MAX_H_TOTAL || error_khz >= best_error_khz ||
		    4 * blank < 3 * (settings->h_total - settings->xres) ||
		    blank < rescale(settings->h_sync_len, settings, khz) + 2 * MIN_PORCH)
			continue;
		best_error_khz = error_khz;
		best = (int)code;
	}
	return best;
}

static int clamp(int value, int low, int high)
{
	return value < low ? low : value > high ? high : value;
}

/* The middle of the picture stays at the same time after the sync. */
static void compute_horizontal(const disp_crtc_settings_t *settings, uint32_t clock_khz,
			       struct sm501_timing *timing)
{
	const int half = settings->xres / 2;
	const int total = rescale(settings->h_total, settings, clock_khz);
	const int length = clamp(rescale(settings->h_sync_len, settings, clock_khz), 1, MAX_H_SYNC);
	const int start = clamp(half + rescale(settings->h_sync_start - half, settings, clock_khz),
				settings->xres + MIN_PORCH, total - length - MIN_PORCH);

	timing->h_total = (uint32_t)((total - 1) << 16 | (settings->xres - 1));
	timing->h_sync = (uint32_t)(length << 16 | (start - 1));
}

static const char *obstacle(const disp_crtc_settings_t *settings)
{
	if (settings->sync_polarity & DISP_SYNC_INTERLACED)
		return "it has no interlace";
	if (settings->xres > MAX_WIDTH || settings->h_total > MAX_H_TOTAL)
		return "its lines hold at most 2048 pixels, or 4096 with the blanking";
	if (settings->v_total > MAX_V_TOTAL)
		return "its frames hold at most 2048 lines, blanking included";
	if (settings->v_sync_len > MAX_V_SYNC)
		return "its vertical sync lasts at most 63 lines";
	return NULL;
}

int sm501_compute_timing(const disp_crtc_settings_t *settings, uint32_t pll2_khz,
			 struct sm501_timing *timing)
{
	const char *const problem = obstacle(settings);
	const int code = problem || !settings->pixel_clock ? -1 : choose_clock(settings, pll2_khz);

	if (code < 0) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the SM501 cannot show %dx%d: %s",
			       settings->xres, settings->yres,
			       problem ? problem : "none of its clocks fits the line");
		return -1;
	}
	timing->clock = CLOCK_CRT(code);
	compute_horizontal(settings, clock_khz_of((uint32_t)code, pll2_khz), timing);
	timing->v_total = (uint32_t)((settings->v_total - 1) << 16 | (settings->yres - 1));
	timing->v_sync = (uint32_t)(settings->v_sync_len << 16 | (settings->v_sync_start - 1));
	timing->polarity = 0;
	if (!(settings->sync_polarity & DISP_SYNC_POLARITY_H_POS))
		timing->polarity |= CRT_CONTROL_HSYNC_NEGATIVE;
	if (!(settings->sync_polarity & DISP_SYNC_POLARITY_V_POS))
		timing->polarity |= CRT_CONTROL_VSYNC_NEGATIVE;
	return 0;
}
