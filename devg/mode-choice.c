/* SPDX-License-Identifier: MIT */
/* Judging timings against the driver's modes, and choosing one. */
#include "devg/display.h"
#include "modes/choose.h"

#define LARGEST_KHZ_LIMIT 1000 /* a larger line rate limit is in Hz */

struct judge {
	devg_display *display;
	devg_format format;
	uint32_t asked_width, virtual_width;
	struct devg_timing *fixed;
	const struct dvg_chip_mode *found; /* by the last verdict of "usable" */
	char reason[128]; /* the detail of why the asked width is not on the chip */
};

static int refresh_hz(const struct devg_timing *timing)
{
	return (int)((devg_timing_refresh_mhz(timing) + 500) / 1000);
}

/* The listed rate that a timing stands for, or 0. Customary timings are off by up to a hertz. */
static int fixed_rate(const disp_mode_info_t *info, const struct devg_timing *timing)
{
	const int rate = refresh_hz(timing);
	int near = 0;

	if (info->xres != (int)timing->width || info->yres != (int)timing->height ||
	    (timing->flags & DEVG_TIMING_INTERLACED))
		return 0;
	for (size_t i = 0; i < DISP_MODE_NUM_REFRESH && info->u.fixed.refresh[i] > 0; i++) {
		const int listed = info->u.fixed.refresh[i];

		if (listed == rate)
			return rate;
		if (listed == rate - 1 || listed == rate + 1)
			near = listed;
	}
	return near;
}

disp_crtc_settings_t dvg_crtc_settings(const struct dvg_chip_mode *mode,
				       const struct devg_timing *timing)
{
	const bool generic = mode->info.flags & DISP_MODE_GENERIC;
	const int fields = timing->flags & DEVG_TIMING_INTERLACED ? 2 : 1;
	const int width = (int)timing->width, height = (int)timing->height;
	const int h_blank = timing->h_front + timing->h_sync + timing->h_back;
	const int odd_line = fields > 1 && !(timing->flags & DEVG_TIMING_WHOLE_LINES);
	const int v_blank = (timing->v_front + timing->v_sync + timing->v_back) * fields + odd_line;
	const unsigned polarity =
		(timing->flags & DEVG_TIMING_H_POSITIVE ? DISP_SYNC_POLARITY_H_POS : 0u) |
		(timing->flags & DEVG_TIMING_V_POSITIVE ? DISP_SYNC_POLARITY_V_POS : 0u);

	return (disp_crtc_settings_t){
		.xres = width,
		.yres = height,
		.refresh = generic ? refresh_hz(timing) : fixed_rate(&mode->info, timing),
		.pixel_clock = timing->pixel_clock_khz,
		.sync_polarity = (uint8_t)(polarity | (fields > 1 ? DISP_SYNC_INTERLACED : 0u)),
		.h_granularity = generic ? mode->info.u.generic.h_granularity : 1,
		.v_granularity = generic ? mode->info.u.generic.v_granularity : 1,
		.h_total = width + h_blank,
		.h_blank_start = width,
		.h_blank_len = h_blank,
		.h_sync_start = width + timing->h_front,
		.h_sync_len = timing->h_sync,
		.v_total = height + v_blank,
		.v_blank_start = height,
		.v_blank_len = v_blank,
		.v_sync_start = height + timing->v_front * fields,
		.v_sync_len = timing->v_sync * fields,
		.flags = polarity, /* where one real driver looks for it */
		.h_freq = (int)(timing->pixel_clock_khz / (uint32_t)(width + h_blank)),
	};
}

static bool exceeds(int64_t value, int64_t limit)
{
	return limit > 0 && value > limit;
}

static int line_limit_khz(int limit)
{
	return limit > LARGEST_KHZ_LIMIT ? limit / 1000 : limit;
}

static enum devg_verdict judge_generic(struct judge *judge, const struct dvg_chip_mode *mode,
				       const struct devg_timing *timing)
{
	devg_device *const device = judge->display->device;
	const disp_mode_info_t *const info = &mode->info;
	const disp_crtc_settings_t crtc = dvg_crtc_settings(mode, timing);
	const bool interlaced = timing->flags & DEVG_TIMING_INTERLACED;

	if (exceeds(crtc.pixel_clock, info->u.generic.max_pixel_clock))
		return DEVG_MODE_CLOCK_TOO_HIGH;
	if ((int64_t)crtc.pixel_clock < info->u.generic.min_pixel_clock)
		return DEVG_MODE_CLOCK_TOO_LOW;
	if (crtc.xres % DVG_MAX(crtc.h_granularity, 1)) {
		if (timing->width == judge->asked_width)
			devg_text_format(judge->reason, sizeof(judge->reason),
					 "its widths are multiples of %d", crtc.h_granularity);
		return DEVG_MODE_NOT_ON_CHIP;
	}
	if (crtc.yres % DVG_MAX(crtc.v_granularity, 1) ||
	    exceeds(crtc.yres, info->max_virtual_height) ||
	    crtc.refresh < info->u.generic.min_vfreq ||
	    exceeds(crtc.refresh, info->u.generic.max_vfreq) ||
	    crtc.h_freq < line_limit_khz(info->u.generic.min_hfreq) ||
	    exceeds(crtc.h_freq, line_limit_khz(info->u.generic.max_hfreq)))
		return DEVG_MODE_NOT_ON_CHIP;
	/* Nothing in a mode's description says whether the chip can interlace. */
	if (!device->context.ext.check_mode)
		return interlaced ? DEVG_MODE_NO_INTERLACE : DEVG_MODE_USABLE;
	if (DVG_CALL(device, context.ext.check_mode, judge->display->index, info->mode, &crtc) >= 0)
		return DEVG_MODE_USABLE;
	if (!*judge->reason && timing->width == judge->asked_width && !interlaced)
		devg_text_format(judge->reason, sizeof(judge->reason), "%s", dvg_driver_cause());
	return interlaced ? DEVG_MODE_NO_INTERLACE : DEVG_MODE_NOT_ON_CHIP;
}

static bool fits_memory(devg_device *device, devg_format format, uint32_t width, uint32_t height)
{
	const uint64_t capacity = dvg_vmem_capacity(device);
	const uint32_t stride = device->context.linear ?
					disp_linear_stride(&device->adapter, (int)width,
							   dvg_format_get(format)->surface_format) :
					dvg_format_row_bytes(format, 0, width);

	return !capacity || (uint64_t)stride * height <= capacity;
}

static enum devg_verdict judge_timing(void *chip, const struct devg_timing *timing)
{
	struct judge *const judge = chip;
	devg_display *const display = judge->display;
	const uint32_t width = DVG_MAX(timing->width, judge->virtual_width);
	enum devg_verdict verdict = DEVG_MODE_NOT_ON_CHIP;
	struct dvg_context *const outer = dvg_driver_enter(display->device);

	for (size_t i = 0; i < display->chip_mode_count && verdict != DEVG_MODE_USABLE; i++) {
		const struct dvg_chip_mode *const mode = &display->chip_modes[i];
		const bool generic = mode->info.flags & DISP_MODE_GENERIC;

		if (mode->format != judge->format)
			continue;
		if ((generic || width > timing->width) &&
		    exceeds(width, mode->info.max_virtual_width)) {
			if (timing->width == judge->asked_width)
				devg_text_format(judge->reason, sizeof(judge->reason),
						 "in %s it takes rows of up to %u pixels",
						 devg_format_name(judge->format),
						 mode->info.max_virtual_width);
			continue;
		}
		if (generic)
			verdict = judge_generic(judge, mode, timing);
		else if (fixed_rate(&mode->info, timing))
			verdict = DEVG_MODE_USABLE;
		judge->found = mode;
	}
	if (verdict == DEVG_MODE_USABLE &&
	    !fits_memory(display->device, judge->format, width, timing->height))
		verdict = DEVG_MODE_NEEDS_MEMORY;
	dvg_driver_leave(display->device, outer);
	return verdict;
}

static void set_clock_for_rate(struct devg_timing *timing, uint32_t rate_hz)
{
	const uint32_t columns =
		timing->width + (uint32_t)(timing->h_front + timing->h_sync + timing->h_back);
	const uint32_t lines =
		timing->height + (uint32_t)(timing->v_front + timing->v_sync + timing->v_back);

	timing->pixel_clock_khz = (uint32_t)(((uint64_t)columns * lines * rate_hz + 500) / 1000);
}

/* The chip alone knows a fixed mode's timing; this one has the right size and rate. */
static struct devg_timing guess_timing(const disp_mode_info_t *info, uint32_t rate_hz)
{
	static const struct devg_timing any_blanking = {
		.h_front = 48, .h_sync = 32, .h_back = 80, .v_front = 3, .v_sync = 6, .v_back = 21
	};
	const uint32_t width = (uint32_t)info->xres, height = (uint32_t)info->yres;
	struct devg_timing timing;
	const bool is_customary = !devg_timing_find(width, height, rate_hz * 1000, &timing) &&
				  timing.width == width && dvg_timing_is_sound(&timing) &&
				  fixed_rate(info, &timing) == (int)rate_hz;

	if (!is_customary) {
		timing = any_blanking;
		timing.width = width;
		timing.height = height;
	}
	/* CVT rounds its clock down, which would misreport the rate that the driver gave. */
	if (!is_customary || timing.origin == DEVG_ORIGIN_CVT)
		set_clock_for_rate(&timing, rate_hz);
	timing.origin = DEVG_ORIGIN_CHIP;
	timing.code = 0;
	return timing;
}

/* With NULL for `timings`, only counts. */
static size_t list_fixed(const struct judge *judge, struct devg_timing *timings)
{
	size_t count = 0;

	for (size_t i = 0; i < judge->display->chip_mode_count; i++) {
		const struct dvg_chip_mode *const mode = &judge->display->chip_modes[i];
		const short *const rates = mode->info.u.fixed.refresh;

		if (mode->format != judge->format || (mode->info.flags & DISP_MODE_GENERIC))
			continue;
		for (size_t j = 0; j < DISP_MODE_NUM_REFRESH && rates[j] > 0; j++, count++)
			if (timings)
				timings[count] = guess_timing(&mode->info, (uint32_t)rates[j]);
	}
	return count;
}

static devg_status check_format(const devg_display *display, devg_format format)
{
	char offered[64] = "";
	size_t length = 0;
	uint32_t seen = 0;

	if ((uint32_t)format >= DVG_MODE_FORMAT_COUNT)
		return devg_error_set(DEVG_ERR_INVALID, "%s is not a format for a mode",
				      devg_format_name(format) ? devg_format_name(format) : "that");
	for (size_t i = 0; i < display->chip_mode_count; i++) {
		const devg_format listed = display->chip_modes[i].format;

		if (listed == format)
			return DEVG_OK;
		if (!(seen & DEVG_FORMAT_BIT(listed)))
			length += devg_text_format(offered + length, sizeof(offered) - length,
						   " %s", devg_format_name(listed));
		seen |= DEVG_FORMAT_BIT(listed);
	}
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "module %s has no %s mode; it offers%s",
			      display->device->module.name, devg_format_name(format),
			      seen ? offered : " none on this display");
}

/* Takes the monitor's lock. Whatever the result, call close_sources(). */
static devg_status open_sources(struct judge *judge, struct dvg_mode_sources *sources)
{
	devg_display *const display = judge->display;

	devg_host_lock(display->monitor.lock);
	devg_status status = check_format(display, judge->format);

	if (!status)
		status = dvg_monitor_ask(display);
	if (status)
		return status;
	judge->fixed = devg_host_alloc(list_fixed(judge, NULL) * sizeof(*judge->fixed));
	if (!judge->fixed)
		return DEVG_ERR_NO_MEMORY;
	*sources = (struct dvg_mode_sources){
		.edid = display->monitor.edid,
		.edid_bytes = display->monitor.edid_bytes,
		.fixed = judge->fixed,
		.fixed_count = list_fixed(judge, judge->fixed),
		.judge = judge_timing,
		.chip = judge,
	};
	return DEVG_OK;
}

static void close_sources(const struct judge *judge)
{
	devg_host_free(judge->fixed);
	devg_host_unlock(judge->display->monitor.lock);
}

devg_status devg_display_list_modes(devg_display *display, devg_format format, devg_mode_fn *visit,
				    void *user)
{
	struct judge judge = { .display = display, .format = format };
	struct dvg_mode_sources sources;
	struct dvg_mode *modes = NULL;
	size_t count = 0;

	if (!display || !visit)
		return dvg_null(display ? "the callback" : "the display");
	devg_status status = open_sources(&judge, &sources);

	if (!status) {
		const size_t capacity = dvg_modes_list(&sources, NULL, 0);

		modes = devg_host_alloc(capacity * sizeof(*modes));
		count = modes ? dvg_modes_list(&sources, modes, capacity) : 0;
		status = modes ? DEVG_OK : DEVG_ERR_NO_MEMORY;
	}
	close_sources(&judge);
	for (size_t i = 0; i < count; i++)
		visit(user, &modes[i].timing, modes[i].verdict);
	devg_host_free(modes);
	return status;
}

static devg_status check_request(const struct devg_mode_request *request)
{
	const char *fault = NULL;

	if (request->width > DEVG_MAX_SIZE || request->height > DEVG_MAX_SIZE ||
	    request->virtual_width > DEVG_MAX_SIZE)
		fault = "has a side of more than 16384 pixels";
	else if (!request->width != !request->height)
		fault = "needs both a width and a height, or neither";
	else if (request->buffers > DVG_MAX_FRAMES)
		fault = "asks for more than 3 buffers";
	else if (request->timing && !dvg_timing_is_sound(request->timing))
		fault = "has a timing that contradicts itself";
	return fault ? devg_error_set(DEVG_ERR_INVALID, "the mode request %s", fault) : DEVG_OK;
}

static devg_status choose_timing(struct judge *judge, const struct devg_mode_request *request,
				 struct devg_timing *timing)
{
	struct dvg_mode_sources sources;
	devg_status status = open_sources(judge, &sources);

	if (!status)
		status = dvg_modes_choose(&sources, request->width, request->height,
					  request->refresh_mhz, timing);
	close_sources(judge);
	return status;
}

static devg_status add_reason(const struct judge *judge, devg_status status)
{
	return *judge->reason ?
		       devg_error_set(status, "%s (%s)", devg_error_message(), judge->reason) :
		       status;
}

devg_status dvg_mode_choose(devg_display *display, const struct devg_mode_request *request,
			    struct dvg_setting *setting)
{
	struct devg_mode_request ours = { 0 };
	struct devg_timing *const timing = &setting->timing;

	if (!display)
		return dvg_null("the display");
	devg_status status =
		request ? dvg_sized_import(&ours, sizeof(ours), request, "devg_mode_request") :
			  DEVG_OK;
	struct judge judge = { .display = display,
			       .format = ours.format,
			       .asked_width = ours.timing ? ours.timing->width : ours.width,
			       .virtual_width = ours.virtual_width };

	if (!status)
		status = check_request(&ours);
	if (!status)
		status = ours.timing ? check_format(display, ours.format) :
				       choose_timing(&judge, &ours, timing);
	if (status)
		return add_reason(&judge, status);
	if (ours.timing)
		*timing = *ours.timing;
	const enum devg_verdict verdict = judge_timing(&judge, timing);

	if (verdict != DEVG_MODE_USABLE)
		return add_reason(&judge,
				  devg_error_set(DEVG_ERR_UNSUPPORTED, "cannot show %lux%lu: %s",
						 (unsigned long)timing->width,
						 (unsigned long)timing->height,
						 devg_verdict_text(verdict)));
	setting->chip_mode = judge.found;
	setting->virtual_width = DVG_MAX(ours.virtual_width, timing->width);
	setting->buffers = ours.buffers;
	return DEVG_OK;
}

devg_status devg_display_choose_mode(devg_display *display, const struct devg_mode_request *request,
				     struct devg_timing *timing)
{
	struct dvg_setting setting = { 0 };
	const devg_status status =
		timing ? dvg_mode_choose(display, request, &setting) : dvg_null("the timing");

	if (!status)
		*timing = setting.timing;
	return status;
}
