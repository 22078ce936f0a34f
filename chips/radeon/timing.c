/* SPDX-License-Identifier: MIT */
/* From a video timing to the Radeon's CRTC and PLL values. Touches no hardware. */
#include "radeon.h"

#define DOTS 8 /* to a character clock */

static const char *obstacle(const disp_crtc_settings_t *settings)
{
	if (settings->sync_polarity & DISP_SYNC_INTERLACED)
		return "interlace is not supported";
	if (settings->xres % DOTS)
		return "its widths are multiples of 8";
	if (settings->xres > 4096 || settings->h_total > 8192)
		return "its lines hold at most 4096 pixels, or 8192 with the blanking";
	if (settings->v_total > 4096)
		return "its frames hold at most 4096 lines, blanking included";
	if (settings->h_sync_len / DOTS > 0x3f || settings->v_sync_len > 0x1f)
		return "its sync pulses last at most 504 pixels and 31 lines";
	return NULL;
}

static uint32_t fields(int high, int low)
{
	return (uint32_t)high << 16 | (uint32_t)low;
}

int radeon_compute_timing(const disp_crtc_settings_t *settings,
			  const struct radeon_pll_limits *limits, struct radeon_timing *timing)
{
	const int h_sync_len = settings->h_sync_len < DOTS ? 1 : settings->h_sync_len / DOTS;
	const char *problem = obstacle(settings);

	if (!problem && !radeon_pll_compute(limits, settings->pixel_clock, &timing->pll))
		problem = "its PLL cannot come within 0.5% of the pixel clock";
	if (problem) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the Radeon cannot show %dx%d: %s",
			       settings->xres, settings->yres, problem);
		return -1;
	}
	timing->h_total = fields(settings->xres / DOTS - 1, settings->h_total / DOTS - 1);
	timing->pll.htotal = (uint32_t)settings->h_total % DOTS; /* the rest of the line */
	timing->h_sync = fields(h_sync_len, settings->h_sync_start - DOTS);
	timing->v_total = fields(settings->yres - 1, settings->v_total - 1);
	timing->v_sync = fields(settings->v_sync_len, settings->v_sync_start - 1);
	if (!(settings->sync_polarity & DISP_SYNC_POLARITY_H_POS))
		timing->h_sync |= CRTC_SYNC_NEGATIVE;
	if (!(settings->sync_polarity & DISP_SYNC_POLARITY_V_POS))
		timing->v_sync |= CRTC_SYNC_NEGATIVE;
	return 0;
}
