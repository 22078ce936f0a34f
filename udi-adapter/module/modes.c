/* SPDX-License-Identifier: MIT */
/* A display's list of modes, and the entries that go by it. A mode's number is its index. */
#include "udi-adapter/module/module.h"

#include <graphics/crtc.h>

#define MOST_MODES 2048

static short rate_hz(const struct devg_timing *timing)
{
	return (short)((devg_timing_refresh_mhz(timing) + 500) / 1000);
}

/* The rate that a mode goes by. CVT's timing for 60 Hz can be as slow as 59.4. */
static short nominal_rate_hz(const struct devg_timing *timing)
{
	const short rate = rate_hz(timing);
	struct devg_timing next;

	if (devg_timing_find(timing->width, timing->height, (uint32_t)(rate + 1) * 1000, &next) ||
	    next.pixel_clock_khz != timing->pixel_clock_khz)
		return rate;
	return (short)(rate + 1);
}

static bool is_listed(const struct dvg_udi_display *display, const struct dvg_udi_mode *mode)
{
	for (size_t i = 0; i < display->mode_count; i++) {
		const struct dvg_udi_mode *const old = &display->modes[i];

		if (old->format == mode->format && old->timing.width == mode->timing.width &&
		    old->timing.height == mode->timing.height &&
		    rate_hz(&old->timing) == rate_hz(&mode->timing))
			return true;
	}
	return false;
}

devg_status dvg_udi_add_mode(struct dvg_udi_display *display, const struct dvg_udi_mode *mode)
{
	if (display->mode_count == MOST_MODES || is_listed(display, mode))
		return DEVG_OK;
	if (display->mode_count == display->mode_capacity) {
		const size_t capacity = DVG_MAX(2 * display->mode_capacity, 8u);
		struct dvg_udi_mode *const modes = devg_host_alloc(capacity * sizeof(*modes));

		if (!modes)
			return DEVG_ERR_NO_MEMORY;
		if (display->modes)
			memcpy(modes, display->modes, display->mode_count * sizeof(*modes));
		devg_host_free(display->modes);
		display->modes = modes;
		display->mode_capacity = capacity;
	}
	display->modes[display->mode_count++] = *mode;
	return DEVG_OK;
}

/* The driver interface counts the lines of a frame, and a devg_timing the porches of a field. */
struct devg_timing dvg_udi_timing_of(const disp_crtc_settings_t *crtc)
{
	const int fields = crtc->sync_polarity & DISP_SYNC_INTERLACED ? 2 : 1;

	return (struct devg_timing){
		.pixel_clock_khz = crtc->pixel_clock,
		.width = (uint32_t)crtc->xres,
		.height = (uint32_t)crtc->yres,
		.h_front = crtc->h_sync_start - crtc->xres,
		.h_sync = crtc->h_sync_len,
		.h_back = crtc->h_total - crtc->h_sync_start - crtc->h_sync_len,
		.v_front = (crtc->v_sync_start - crtc->yres) / fields,
		.v_sync = crtc->v_sync_len / fields,
		.v_back = (crtc->v_total - crtc->v_sync_start - crtc->v_sync_len) / fields,
		.flags = (crtc->sync_polarity & DISP_SYNC_POLARITY_H_POS ? DEVG_TIMING_H_POSITIVE :
									   0) |
			 (crtc->sync_polarity & DISP_SYNC_POLARITY_V_POS ? DEVG_TIMING_V_POSITIVE :
									   0) |
			 (fields > 1 ? DEVG_TIMING_INTERLACED : 0),
	};
}

static int get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index, int size)
{
	if (!dvg_udi_has_display(adapter, dispno))
		return -1;
	return disp_list_modes(dvg_udi_display_of(adapter, dispno)->mode_count, list, index, size);
}

/* NULL if there is no such display or mode. */
static const struct dvg_udi_mode *find_mode(const disp_adapter_t *adapter, int dispno,
					    disp_mode_t number)
{
	if (!dvg_udi_has_display(adapter, dispno))
		return NULL;
	const struct dvg_udi_display *const display = dvg_udi_display_of(adapter, dispno);

	return number < display->mode_count ? &display->modes[number] : NULL;
}

static int get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t number,
			disp_mode_info_t *info)
{
	const struct dvg_udi_mode *const mode = find_mode(adapter, dispno, number);

	if (!mode)
		return -1;
	disp_describe_generic_mode(info, number, dvg_udi_surface_format(mode->format));
	if (mode->timing.width) {
		info->flags = 0;
		info->xres = (int)mode->timing.width;
		info->yres = (int)mode->timing.height;
		memset(&info->u, 0, sizeof(info->u));
		info->u.fixed.refresh[0] = nominal_rate_hz(&mode->timing);
		return 0;
	}
	info->u.generic.min_pixel_clock = (int)mode->min_clock_khz;
	info->u.generic.max_pixel_clock = (int)mode->max_clock_khz;
	if (mode->width_step && mode->width_step <= UINT8_MAX)
		info->u.generic.h_granularity = (uint8_t)mode->width_step;
	info->max_virtual_width = mode->max_width;
	info->max_virtual_height = mode->max_height;
	return 0;
}

static int set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t number,
		    disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	const struct dvg_udi_mode *const mode = find_mode(adapter, dispno, number);

	if (!mode)
		return -1;
	struct dvg_udi_display *const display = dvg_udi_display_of(adapter, dispno);
	const struct devg_timing timing =
		mode->timing.width ? mode->timing : dvg_udi_timing_of(settings);

	(void)flags;
	display->format = mode->format;
	display->width = timing.width;
	display->height = timing.height;
	display->virtual_width = (uint32_t)surface->width;
	if (!dvg_udi_module_of(adapter)->driver->set_mode(adapter, dispno, mode->format, &timing))
		return 0;
	display->width = 0;
	return -1;
}

void dvg_udi_add_mode_entries(disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, set_mode, tabsize);
}
