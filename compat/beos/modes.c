/* SPDX-License-Identifier: MIT */
#include "compat/beos/modes.h"

#include "base/util.h"

#include <string.h>

/* The whole rates that are tried when the one asked for cannot be had. */
#define SLOWEST_HZ 24u
#define FASTEST_HZ 240u

#define CONTROL_MIDDLE 50
#define CONTROL_MOST 100
#define CHARACTER_PIXELS 8 /* the step of a VGA's horizontal timing */

/* IEEE 754 single precision, which is converted here so that no FPU is needed. */
#define FRACTION_BITS 23
#define EXPONENT_BIAS 127
#define HIDDEN_BIT (UINT32_C(1) << FRACTION_BITS)
#define FLOAT_INFINITY UINT32_C(0x7f800000)

struct space {
	uint32 bit;
	uint16_t width, height;
	devg_format format;
};

#define SPACE(bits, width, height, format)                                 \
	{                                                                  \
		B_##bits##_BIT_##width##x##height, width, height, (format) \
	}
#define SPACES(width, height)                                                                      \
	SPACE(8, width, height, DEVG_FORMAT_PAL8), SPACE(15, width, height, DEVG_FORMAT_ARGB1555), \
		SPACE(16, width, height, DEVG_FORMAT_RGB565),                                      \
		SPACE(32, width, height, DEVG_FORMAT_XRGB8888)

static const struct space spaces[] = { SPACES(640, 480),  SPACES(800, 600),   SPACES(1024, 768),
				       SPACES(1152, 900), SPACES(1280, 1024), SPACES(1600, 1200) };

/* 0 for what is under 1 Hz or not a number; never more than FASTEST_HZ. */
static uint32_t load_rate_mhz(const float *hz)
{
	uint32_t bits;

	memcpy(&bits, hz, sizeof(bits));
	if (bits > FLOAT_INFINITY || bits >> FRACTION_BITS < EXPONENT_BIAS)
		return 0;
	const uint32_t exponent = DVG_MIN((bits >> FRACTION_BITS) - EXPONENT_BIAS, FRACTION_BITS);
	const uint64_t scaled = (uint64_t)(bits % HIDDEN_BIT + HIDDEN_BIT) * 1000 << exponent;

	return (uint32_t)DVG_MIN((scaled + HIDDEN_BIT / 2) >> FRACTION_BITS, FASTEST_HZ * 1000);
}

static void store_rate(float *hz, uint32_t rate_mhz)
{
	uint64_t fraction = ((uint64_t)DVG_MAX(rate_mhz, 1000) << FRACTION_BITS) / 1000;
	uint32_t exponent = EXPONENT_BIAS;

	for (; fraction >= 2 * HIDDEN_BIT; fraction /= 2)
		exponent++;
	const uint32_t bits = exponent << FRACTION_BITS | (uint32_t)fraction % HIDDEN_BIT;

	memcpy(hz, &bits, sizeof(bits));
}

static devg_status choose_at(devg_display *display, const struct space *space, uint32_t rate_mhz,
			     struct devg_timing *timing)
{
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = space->format,
						   .width = space->width,
						   .height = space->height,
						   .refresh_mhz = rate_mhz };

	return devg_display_choose_mode(display, &request, timing);
}

/* An interlaced mode would match by its field rate, with half the frames that were asked for. */
static bool can_run_at(devg_display *display, const struct space *space, uint32_t rate_mhz,
		       struct devg_timing *timing)
{
	return !choose_at(display, space, rate_mhz, timing) &&
	       !(timing->flags & DEVG_TIMING_INTERLACED);
}

static devg_status choose_nearest(devg_display *display, const struct space *space,
				  uint32_t rate_mhz, struct devg_timing *timing)
{
	uint32_t below_hz = rate_mhz / 1000, above_hz = DVG_MAX(below_hz + 1, SLOWEST_HZ);

	if (rate_mhz >= SLOWEST_HZ * 1000 && can_run_at(display, space, rate_mhz, timing))
		return DEVG_OK;
	while (rate_mhz && (below_hz >= SLOWEST_HZ || above_hz <= FASTEST_HZ)) {
		const bool goes_down =
			above_hz > FASTEST_HZ ||
			(below_hz >= SLOWEST_HZ && rate_mhz < (below_hz + above_hz) * 500);

		if (can_run_at(display, space, (goes_down ? below_hz-- : above_hz++) * 1000,
			       timing))
			return DEVG_OK;
	}
	return choose_at(display, space, 0, timing);
}

uint32 dvg_beos_spaces(devg_display *display)
{
	struct devg_timing timing;
	uint32 mask = 0;

	for (size_t i = 0; i < DVG_COUNT(spaces); i++)
		if (!choose_at(display, &spaces[i], 0, &timing))
			mask |= spaces[i].bit;
	return mask;
}

void dvg_beos_rates(devg_display *display, const struct devg_display_info *info,
		    refresh_rate_info *rates)
{
	const struct space space = { 0, (uint16_t)info->timing.width, (uint16_t)info->timing.height,
				     info->format };
	const uint32_t current_mhz = devg_timing_refresh_mhz(&info->timing);
	struct devg_timing slowest = info->timing, fastest = info->timing;

	choose_nearest(display, &space, SLOWEST_HZ * 1000, &slowest);
	choose_nearest(display, &space, FASTEST_HZ * 1000, &fastest);
	store_rate(&rates->current, current_mhz);
	store_rate(&rates->min, DVG_MIN(devg_timing_refresh_mhz(&slowest), current_mhz));
	store_rate(&rates->max, DVG_MAX(devg_timing_refresh_mhz(&fastest), current_mhz));
}

bool dvg_beos_has_crt_control(const struct devg_display_info *info)
{
	return info->width_step != 0;
}

/*
 * A CRT sweeps the same distance whatever the timing. So the picture moves away from the start of
 * the sweep as the back porch grows, and gets larger as both porches shrink. At its end, a control
 * changes each porch by a quarter of their sum. No porch goes under one step.
 */
static void adjust_axis(int32_t *front, int32_t *back, int32_t step, int position, int size)
{
	const int32_t porches = *front + *back, divisor = 4 * CONTROL_MIDDLE * step;
	const int32_t shift = porches * (position - CONTROL_MIDDLE) / divisor * step;
	const int32_t growth = porches * (size - CONTROL_MIDDLE) / divisor * step;

	*front = DVG_MAX(*front - shift - growth, DVG_MIN(*front, step));
	*back = DVG_MAX(*back + shift - growth, DVG_MIN(*back, step));
}

static uint64_t frame_pixels(const struct devg_timing *timing)
{
	return (uint64_t)((int32_t)timing->width + timing->h_front + timing->h_sync +
			  timing->h_back) *
	       (uint64_t)((int32_t)timing->height + timing->v_front + timing->v_sync +
			  timing->v_back);
}

/* Keeps the refresh rate. The controls are only wishes, so a timing beyond the chip is dropped. */
static void apply_controls(devg_display *display, const graphics_card_config *config,
			   devg_format format, struct devg_timing *timing)
{
	struct devg_timing moved = *timing;
	const struct devg_mode_request request = { sizeof(request), format, .timing = &moved };

	adjust_axis(&moved.h_front, &moved.h_back, CHARACTER_PIXELS, config->h_position,
		    config->h_size);
	adjust_axis(&moved.v_front, &moved.v_back, 1, config->v_position, config->v_size);
	if (memcmp(&moved, timing, sizeof(moved)) == 0)
		return;
	moved.pixel_clock_khz =
		(uint32_t)(timing->pixel_clock_khz * frame_pixels(&moved) / frame_pixels(timing));
	moved.flags &= ~DEVG_TIMING_PREFERRED;
	moved.origin = DEVG_ORIGIN_USER;
	moved.code = 0;
	devg_display_choose_mode(display, &request, timing);
}

devg_status dvg_beos_choose(devg_display *display, const graphics_card_config *config,
			    devg_format *format, struct devg_timing *timing)
{
	struct devg_display_info info = { .size = sizeof(info) };
	const struct space *space = spaces;

	while (space->bit != config->space)
		if (++space == spaces + DVG_COUNT(spaces))
			return devg_error_set(DEVG_ERR_INVALID, "0x%lx is not one screen space",
					      (unsigned long)config->space);
	if (config->h_position > CONTROL_MOST || config->v_position > CONTROL_MOST ||
	    config->h_size > CONTROL_MOST || config->v_size > CONTROL_MOST)
		return devg_error_set(DEVG_ERR_INVALID, "a CRT position or size is from 0 to %d",
				      CONTROL_MOST);
	devg_status status = devg_display_get_info(display, &info);

	if (!status)
		status = choose_nearest(display, space, load_rate_mhz(&config->refresh_rate),
					timing);
	if (!status && dvg_beos_has_crt_control(&info))
		apply_controls(display, config, space->format, timing);
	*format = space->format;
	return status;
}
