/* SPDX-License-Identifier: MIT */
/* Timings for drivers that work out their own. */
#include "devg/helpers/helpers.h"

#include <devg/timing.h>

#define HIGHEST_REFRESH_HZ 1000
#define HIGHEST_LINE_RATE_KHZ 1000 /* a limit above this was given in Hz */

static bool is_request(int xres, int yres, int refresh)
{
	return xres > 0 && yres > 0 && refresh > 0 && refresh <= HIGHEST_REFRESH_HZ;
}

static int round_to(int value, uint8_t unit)
{
	return unit > 1 ? (value + unit / 2) / unit * unit : value;
}

/* Keeps the size, rate and granularities that `settings` has. */
static void fill_settings(disp_crtc_settings_t *settings, const struct devg_timing *timing)
{
	const uint8_t h_unit = settings->h_granularity;
	const int width = (int)timing->width, height = (int)timing->height;
	const int h_total = width + timing->h_front + timing->h_sync + timing->h_back;
	const int v_total = height + timing->v_front + timing->v_sync + timing->v_back;

	settings->sync_polarity =
		(timing->flags & DEVG_TIMING_H_POSITIVE ? DISP_SYNC_POLARITY_H_POS : 0) |
		(timing->flags & DEVG_TIMING_V_POSITIVE ? DISP_SYNC_POLARITY_V_POS : 0);
	settings->h_total = round_to(h_total, h_unit);
	settings->h_blank_start = settings->xres;
	settings->h_blank_len = settings->h_total - settings->xres;
	settings->h_sync_start = round_to(width + timing->h_front, h_unit);
	settings->h_sync_len = DVG_MAX(round_to(timing->h_sync, h_unit), h_unit);
	settings->v_total = round_to(v_total, settings->v_granularity);
	settings->v_blank_start = settings->yres;
	settings->v_blank_len = settings->v_total - settings->yres;
	settings->v_sync_start = height + timing->v_front;
	settings->v_sync_len = timing->v_sync;
	/* The clock follows the rounded totals, so that the refresh rate stays as asked. */
	settings->pixel_clock =
		(unsigned)((uint64_t)timing->pixel_clock_khz * (unsigned)settings->h_total *
			   (unsigned)settings->v_total / ((uint64_t)h_total * (unsigned)v_total));
	settings->h_freq = (int)settings->pixel_clock / DVG_MAX(settings->h_total, 1);
}

int disp_crtc_calc(disp_crtc_settings_t *settings)
{
	struct devg_timing timing;

	if (!is_request(settings->xres, settings->yres, settings->refresh) ||
	    devg_timing_gtf((uint32_t)settings->xres, (uint32_t)settings->yres,
			    (uint32_t)settings->refresh * 1000, 0, &timing))
		return -1;
	fill_settings(settings, &timing);
	return 0;
}

/* The standards' tables stand in for QNX's file. */
int disp_mode_get_entry(disp_adapter_t *adapter, disp_crtc_settings_t *settings, const char *fname,
			int xres, int yres, int refresh)
{
	struct devg_timing timing;

	(void)adapter;
	(void)fname;
	if (!is_request(xres, yres, refresh) ||
	    devg_timing_find((uint32_t)xres, (uint32_t)yres, (uint32_t)refresh * 1000, &timing) ||
	    timing.origin == DEVG_ORIGIN_CVT || timing.flags & DEVG_TIMING_INTERLACED)
		return -1;
	*settings = (disp_crtc_settings_t){ .xres = xres,
					    .yres = yres,
					    .refresh = refresh,
					    .h_granularity = 1,
					    .v_granularity = 1 };
	fill_settings(settings, &timing);
	return 0;
}

static bool is_within(int value, int lowest, int highest)
{
	return value >= lowest && (!highest || value <= highest);
}

static int line_rate_khz(int limit)
{
	return limit > HIGHEST_LINE_RATE_KHZ ? limit / 1000 : limit;
}

int disp_check_generic_mode(disp_adapter_t *adapter, disp_mode_info_t *info, int xres, int yres,
			    int refresh)
{
	disp_crtc_settings_t settings = { .xres = xres, .yres = yres, .refresh = refresh };

	if (!(info->flags & DISP_MODE_GENERIC) ||
	    (disp_mode_get_entry(adapter, &settings, NULL, xres, yres, refresh) &&
	     disp_crtc_calc(&settings)))
		return -1;
	const bool fits =
		xres % DVG_MAX(info->u.generic.h_granularity, 1) == 0 &&
		yres % DVG_MAX(info->u.generic.v_granularity, 1) == 0 &&
		is_within(refresh, info->u.generic.min_vfreq, info->u.generic.max_vfreq) &&
		is_within(settings.h_freq, line_rate_khz(info->u.generic.min_hfreq),
			  line_rate_khz(info->u.generic.max_hfreq)) &&
		is_within((int)settings.pixel_clock, info->u.generic.min_pixel_clock,
			  info->u.generic.max_pixel_clock);

	return fits ? 0 : -1;
}
