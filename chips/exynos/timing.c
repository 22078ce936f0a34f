/* SPDX-License-Identifier: MIT */
/*
 * FIMD has no PLL: its pixel clock is a whole fraction of one that it shares. So the nearest
 * fraction is taken, and the horizontal porches change to keep the mode's line and frame rates.
 */
#include "exynos.h"

#define MAX_INTERVAL 256 /* a porch or a sync pulse */
#define MAX_SOURCE_DIVISOR 16
#define MAX_OWN_DIVISOR 256

static bool is_interval(int length)
{
	return length >= 1 && length <= MAX_INTERVAL;
}

/* Shares a divisor between the clock unit and FIMD, whose own cannot be 1. */
static bool split_divisor(uint32_t divisor, struct exynos_timing *timing)
{
	for (uint32_t first = MAX_SOURCE_DIVISOR; first >= 1; first--) {
		const uint32_t second = divisor / first;

		if (divisor % first == 0 && second >= 2 && second <= MAX_OWN_DIVISOR) {
			timing->source_divisor = first;
			timing->vidcon0 = VIDCON0_DIVIDE | VIDCON0_DIVISOR(second);
			return true;
		}
	}
	return false;
}

static bool fit_line(const disp_crtc_settings_t *settings, uint32_t divisor,
		     struct exynos_timing *timing)
{
	const uint32_t clock_khz = SOURCE_CLOCK_KHZ / divisor;
	const int total =
		(int)(((uint32_t)settings->h_total * clock_khz + settings->pixel_clock / 2) /
		      settings->pixel_clock);
	const int porches = total - settings->xres - settings->h_sync_len;
	const int asked_front = settings->h_sync_start - settings->xres;
	const int asked_porches = settings->h_total - settings->xres - settings->h_sync_len;
	int front = porches * asked_front / asked_porches;

	if (front < porches - MAX_INTERVAL)
		front = porches - MAX_INTERVAL;
	front = front < 1 ? 1 : front > MAX_INTERVAL ? MAX_INTERVAL : front;
	if (clock_khz > MAX_CLOCK_KHZ || !is_interval(porches - front))
		return false;
	timing->vidtcon[1] = (uint32_t)VIDTCON_BLANK(porches - front, front, settings->h_sync_len);
	return split_divisor(divisor, timing);
}

static bool refuse(const char *reason)
{
	devg_error_set(DEVG_ERR_UNSUPPORTED, "%s", reason);
	return false;
}

bool exynos_timing_compute(const disp_crtc_settings_t *settings, struct exynos_timing *timing)
{
	const uint32_t clock_khz = settings->pixel_clock;
	const int h_porches = settings->h_total - settings->xres - settings->h_sync_len;
	const int v_front = settings->v_sync_start - settings->yres;
	const int v_back = settings->v_total - settings->v_sync_start - settings->v_sync_len;

	if (settings->sync_polarity & DISP_SYNC_INTERLACED)
		return refuse("its RGB output cannot interlace");
	if (clock_khz < MIN_CLOCK_KHZ || clock_khz > MAX_CLOCK_KHZ)
		return refuse("its pixel clock is 1 to 160 MHz");
	if (settings->xres < MIN_ROW_BYTES || settings->xres > MAX_WIDTH || settings->yres < 1 ||
	    settings->yres > MAX_HEIGHT)
		return refuse("its screen is 32x1 to 2040x2048");
	if (!is_interval(v_front) || !is_interval(v_back) || !is_interval(settings->v_sync_len) ||
	    !is_interval(settings->h_sync_len) || h_porches < 2 || h_porches > 4 * MAX_INTERVAL)
		return refuse("its porches and sync pulses are 1 to 256 long");
	timing->vidcon1 =
		VIDCON1_CLOCK_RUNS |
		(settings->sync_polarity & DISP_SYNC_POLARITY_H_POS ? 0 : VIDCON1_HSYNC_LOW) |
		(settings->sync_polarity & DISP_SYNC_POLARITY_V_POS ? 0 : VIDCON1_VSYNC_LOW);
	timing->vidtcon[0] = (uint32_t)VIDTCON_BLANK(v_back, v_front, settings->v_sync_len);
	timing->vidtcon[2] = (uint32_t)VIDTCON2_SIZE(settings->xres, settings->yres);

	const uint32_t faster = SOURCE_CLOCK_KHZ / clock_khz;
	const uint32_t nearest = (SOURCE_CLOCK_KHZ + clock_khz / 2) / clock_khz;

	return fit_line(settings, nearest, timing) ||
	       fit_line(settings, nearest == faster ? faster + 1 : faster, timing) ||
	       refuse("no fraction of its 800 MHz clock leaves porches of 1 to 256 pixels");
}
