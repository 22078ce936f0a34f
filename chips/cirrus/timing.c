/* SPDX-License-Identifier: MIT */
/* From a video timing to the GD5446's clock and CRTC values. Touches no hardware. */
#include "cirrus.h"

#define REFERENCE_HZ 14318182u
#define MIN_VCO_HZ 28636000u
#define MAX_VCO_HZ 135100000u
#define MAX_NUMERATOR 127u
#define MAX_DENOMINATOR 31u
#define DOTS 8 /* to a character clock */

/* The clock is the reference * numerator / denominator, halved if the post-scaler is on. */
static bool compute_clock(uint32_t wanted_hz, struct cirrus_timing *timing)
{
	uint32_t best_error_hz = wanted_hz / 200; /* the half percent that VESA allows */
	bool found = false;

	for (uint32_t halved = 0; halved <= 1; halved++) {
		for (uint32_t d = 2; d <= MAX_DENOMINATOR; d++) {
			const uint32_t step_hz = REFERENCE_HZ / d;
			const uint32_t n = ((wanted_hz << halved) + step_hz / 2) / step_hz;
			const uint32_t vco_hz = n * step_hz, hz = vco_hz >> halved;
			const uint32_t error_hz = hz > wanted_hz ? hz - wanted_hz : wanted_hz - hz;

			if (n > MAX_NUMERATOR || vco_hz < MIN_VCO_HZ || vco_hz > MAX_VCO_HZ ||
			    error_hz >= best_error_hz)
				continue;
			best_error_hz = error_hz;
			timing->numerator = (uint8_t)n;
			timing->denominator = (uint8_t)(d << 1 | halved);
			found = true;
		}
	}
	return found;
}

/* Bit `from` of the value, moved to bit `to`. */
static unsigned bit(unsigned value, unsigned from, unsigned to)
{
	return (value >> from & 1) << to;
}

static unsigned at_most(unsigned value, unsigned limit)
{
	return value < limit ? value : limit;
}

/* The end of a sync pulse has only its low bits, so a longer pulse is cut to what they can say. */
static unsigned sync_end(unsigned start, int length, unsigned longest)
{
	return start + at_most(length < 1 ? 1 : (unsigned)length, longest);
}

static unsigned h_total_chars(const disp_crtc_settings_t *settings)
{
	return (unsigned)(settings->h_total + DOTS / 2) / DOTS;
}

/* The picture leaves the chip a character late, and the sync goes with it. */
static unsigned h_sync_start_chars(const disp_crtc_settings_t *settings)
{
	return (unsigned)settings->h_sync_start / DOTS + 1;
}

static void compute_horizontal(const disp_crtc_settings_t *settings, struct cirrus_timing *timing)
{
	const unsigned total = h_total_chars(settings), visible = (unsigned)settings->xres / DOTS;
	const unsigned sync_start = h_sync_start_chars(settings);
	const unsigned blank_end = total - 1;
	/* The counter would never reach an end past the line's, and the pulse would run on. */
	const unsigned longest_sync = at_most(blank_end - sync_start, 31);

	timing->crtc[0x00] = (uint8_t)(total - 5);
	timing->crtc[0x01] = (uint8_t)(visible - 1);
	timing->crtc[0x02] = (uint8_t)visible;
	timing->crtc[0x03] = (uint8_t)(0x80 | (blank_end & 0x1f));
	timing->crtc[0x04] = (uint8_t)sync_start;
	timing->crtc[0x05] =
		(uint8_t)(bit(blank_end, 5, 7) |
			  (sync_end(sync_start, settings->h_sync_len / DOTS, longest_sync) & 0x1f));
	timing->overflow_2 |= (uint8_t)(bit(blank_end, 6, 4) | bit(blank_end, 7, 5));
}

static void compute_vertical(const disp_crtc_settings_t *settings, struct cirrus_timing *timing)
{
	const unsigned total = (unsigned)settings->v_total - 2;
	const unsigned last = (unsigned)settings->yres - 1;
	const unsigned sync_start = (unsigned)settings->v_sync_start - 1;
	const unsigned blank_start = last + 1, blank_end = total;
	const unsigned no_split = 0x3ff; /* a line compare that is never reached */

	timing->crtc[0x06] = (uint8_t)total;
	timing->crtc[0x07] = (uint8_t)(bit(total, 8, 0) | bit(last, 8, 1) | bit(sync_start, 8, 2) |
				       bit(blank_start, 8, 3) | bit(no_split, 8, 4) |
				       bit(total, 9, 5) | bit(last, 9, 6) | bit(sync_start, 9, 7));
	timing->crtc[0x09] = (uint8_t)(bit(blank_start, 9, 5) | bit(no_split, 9, 6));
	timing->crtc[0x10] = (uint8_t)sync_start;
	/* With the interrupt off, and registers 0 to 7 writable. */
	timing->crtc[0x11] =
		(uint8_t)(0x20 | (sync_end(sync_start, settings->v_sync_len, 15) & 0xf));
	timing->crtc[0x12] = (uint8_t)last;
	timing->crtc[0x15] = (uint8_t)blank_start;
	timing->crtc[0x16] = (uint8_t)blank_end;
	timing->crtc[0x18] = (uint8_t)no_split;
	timing->overflow_2 |= (uint8_t)(bit(blank_end, 8, 6) | bit(blank_end, 9, 7));
}

static const char *obstacle(const disp_crtc_settings_t *settings, uint32_t stride_bytes)
{
	if (stride_bytes > CIRRUS_MAX_STRIDE_BYTES)
		return "its rows hold at most 4088 bytes; try a format with fewer bits";
	if (settings->sync_polarity & DISP_SYNC_INTERLACED)
		return "interlace is not supported";
	if (settings->xres % DOTS)
		return "its widths are multiples of 8";
	if (settings->h_total > 0x100 * DOTS || settings->h_sync_start >= 0xff * DOTS)
		return "its lines hold at most 2048 pixels, blanking included";
	if (settings->v_total > 0x400)
		return "its frames hold at most 1024 lines, blanking included";
	if (h_total_chars(settings) < 5 ||
	    h_total_chars(settings) < h_sync_start_chars(settings) + 2)
		return "it needs 24 pixels from the start of the sync to the end of the line";
	if (settings->v_total - settings->yres < 3)
		return "it needs 3 lines of blanking";
	return NULL;
}

int cirrus_compute_timing(const disp_crtc_settings_t *settings, uint32_t stride_bytes,
			  struct cirrus_timing *timing)
{
	const char *problem = obstacle(settings, stride_bytes);

	*timing =
		(struct cirrus_timing){ .misc = VGA_MISC_COLOR | VGA_MISC_RAM_ENABLE | MISC_VCLK3 };
	if (!problem && (settings->pixel_clock > MAX_VCO_HZ / 1000 ||
			 !compute_clock(settings->pixel_clock * 1000, timing)))
		problem = "its PLL cannot come within 0.5% of the pixel clock";
	if (problem) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the GD5446 cannot show %dx%d: %s",
			       settings->xres, settings->yres, problem);
		return -1;
	}
	if (!(settings->sync_polarity & DISP_SYNC_POLARITY_H_POS))
		timing->misc |= VGA_MISC_HSYNC_NEGATIVE;
	if (!(settings->sync_polarity & DISP_SYNC_POLARITY_V_POS))
		timing->misc |= VGA_MISC_VSYNC_NEGATIVE;
	compute_horizontal(settings, timing);
	compute_vertical(settings, timing);
	timing->crtc[0x13] = (uint8_t)(stride_bytes / 8);
	timing->crtc[0x17] = 0xc3; /* running, byte addresses, no CGA banks */
	timing->display = (uint8_t)(CR_DISPLAY_WIDE_ADDRESS | CR_DISPLAY_WIDE_BLANKING |
				    bit(stride_bytes / 8, 8, 4));
	return 0;
}
