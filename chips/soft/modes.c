/* SPDX-License-Identifier: MIT */
/* The display controller: modes, retrace, scan-out address, palette, gamma and power. */
#include "soft.h"

#include <string.h>

#define NS_PER_SECOND UINT64_C(1000000000)
#define MODE_FORMATS 5 /* the first of soft_formats */
#define FIXED_REFRESH_HZ 60

/* A mode number counts through the formats, and then through these sizes. */
static const struct {
	int width, height;
} fixed_sizes[] = { { 640, 480 }, { 800, 600 }, { 1024, 768 }, { 1280, 720 }, { 1920, 1080 } };

static int mode_count(const struct soft_config *config)
{
	return MODE_FORMATS * (config->fixed_modes ? (int)SOFT_COUNT(fixed_sizes) : 1);
}

static int soft_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			     int size)
{
	const int count = mode_count(&soft_chip_of(adapter)->config);

	if (!soft_display_of(adapter, dispno) || index < 0 || size < 1)
		return -1;
	for (; index < count && size > 1; size--)
		*list++ = (disp_mode_t)index++;
	*list = DISP_MODE_LISTEND;
	return 0;
}

static int soft_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     disp_mode_info_t *info)
{
	const struct soft_config *const config = &soft_chip_of(adapter)->config;

	if (!soft_display_of(adapter, dispno) || mode >= mode_count(config))
		return -1;
	*info = (disp_mode_info_t){
		.size = sizeof(*info),
		.mode = mode,
		.pixel_format = soft_formats[mode % MODE_FORMATS].surface_format,
		.caps = (config->flip ? DISP_MCAP_SET_DISPLAY_OFFSET | DISP_MCAP_VIRTUAL_PANNING :
					0u) |
			(config->dpms ? DISP_MCAP_DPMS_SUPPORTED : 0u),
		.crtc_start_gran = 1,
		.max_virtual_width = SOFT_MAX_SIZE,
		.max_virtual_height = SOFT_MAX_SIZE,
	};
	if (info->pixel_format == DISP_SURFACE_FORMAT_PAL8)
		info->num_colors = SOFT_COLORS;
	if (config->fixed_modes) {
		info->xres = fixed_sizes[mode / MODE_FORMATS].width;
		info->yres = fixed_sizes[mode / MODE_FORMATS].height;
		info->u.fixed.refresh[0] = FIXED_REFRESH_HZ;
	} else {
		info->flags = DISP_MODE_GENERIC;
		info->u.generic.max_pixel_clock = (int)config->max_clock_khz;
		info->u.generic.h_granularity = info->u.generic.v_granularity = 1;
	}
	return 0;
}

int soft_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		    const disp_crtc_settings_t *settings)
{
	const struct soft_config *const config = &soft_chip_of(adapter)->config;
	const bool interlaced = settings->sync_polarity & DISP_SYNC_INTERLACED;

	if (!soft_display_of(adapter, dispno) || mode >= mode_count(config))
		return -1;
	if (config->fixed_modes)
		return 0;
	if (settings->xres < 1 || settings->xres > SOFT_MAX_SIZE || settings->yres < 1 ||
	    settings->yres > SOFT_MAX_SIZE || (interlaced && !config->interlace))
		return -1;
	if (settings->h_total < settings->xres ||
	    settings->v_total < (interlaced ? settings->yres / 2 : settings->yres))
		return -1;
	return settings->pixel_clock && settings->pixel_clock <= config->max_clock_khz ? 0 : -1;
}

/* The time between retraces, which in an interlaced mode is that of a field. */
static uint64_t frame_ns(const struct soft_config *config, const disp_crtc_settings_t *settings)
{
	if (config->retrace_hz || config->fixed_modes)
		return NS_PER_SECOND / (config->retrace_hz ? config->retrace_hz : FIXED_REFRESH_HZ);

	const bool two_fields = settings->sync_polarity & DISP_SYNC_INTERLACED &&
				settings->v_total >= settings->yres;
	const uint64_t pixels = (uint64_t)settings->h_total * (uint64_t)settings->v_total;

	/* No wait may take longer than a second, however slow the clock. */
	if (pixels >= settings->pixel_clock * UINT64_C(1000))
		return NS_PER_SECOND;
	return pixels * 1000000 / ((uint64_t)settings->pixel_clock << two_fields) + 1;
}

static int soft_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			 disp_crtc_settings_t *settings, disp_surface_t *surf, unsigned flags)
{
	struct soft_chip *const chip = soft_chip_of(adapter);

	(void)flags;
	if (soft_check_mode(adapter, dispno, mode, settings) < 0 || surf->width > SOFT_MAX_SIZE) {
		disp_printf(adapter, "the mode is beyond the chip's limits");
		return -1;
	}

	struct soft_display *const display = &chip->displays[dispno];
	const bool fixed = chip->config.fixed_modes;

	display->format = &soft_formats[mode % MODE_FORMATS];
	display->width = fixed ? fixed_sizes[mode / MODE_FORMATS].width : settings->xres;
	display->height = fixed ? fixed_sizes[mode / MODE_FORMATS].height : settings->yres;
	display->stride_bytes = soft_stride(
		display->format, 0, surf->width > display->width ? surf->width : display->width);
	display->frame_ns = frame_ns(&chip->config, settings);
	display->last_retrace_ns = devg_host_time_ns();
	display->dpms_mode = DISP_DPMS_MODE_ON;
	display->cursor.visible = false;
	soft_layers_reset(chip, display);
	surf->stride = display->stride_bytes;
	return 0;
}

/* No thread plays the interrupt: the retraces that went by are counted when somebody waits. */
static void count_retraces(struct soft_chip *chip, int dispno)
{
	struct soft_display *const display = &chip->displays[dispno];
	const uint64_t frames =
		(devg_host_time_ns() - display->last_retrace_ns) / display->frame_ns;

	display->last_retrace_ns += frames * display->frame_ns;
	__atomic_fetch_add(&chip->retraces[dispno], (unsigned)frames, __ATOMIC_RELAXED);
}

static int soft_wait_vsync(disp_adapter_t *adapter, int dispno)
{
	struct soft_chip *const chip = soft_chip_of(adapter);
	const struct soft_display *const display = soft_display_of(adapter, dispno);

	if (!display || !display->format || !chip->config.retrace)
		return -1;
	count_retraces(chip, dispno);

	/* A mode switch while the device is unlocked starts the frame afresh, hence the loop. */
	for (const unsigned before = chip->retraces[dispno]; chip->retraces[dispno] == before;) {
		const uint64_t due_ns = display->last_retrace_ns + display->frame_ns;

		adapter->callback(adapter->callback_handle, DISP_CALLBACK_UNLOCK, NULL);
		const uint64_t now_ns = devg_host_time_ns();

		if (now_ns < due_ns)
			devg_host_sleep_ns(due_ns - now_ns);
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_LOCK, NULL);
		count_retraces(chip, dispno);
	}
	return 0;
}

/* Only wait_vsync may unlock the device, so other entries reach it through the framework. */
void soft_await_retrace(disp_adapter_t *adapter, int dispno)
{
	adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
}

static void show_frame(struct soft_display *display, const disp_surface_t *surface, unsigned offset)
{
	const struct soft_viewport screen = { { 0, display->width }, { 0, display->height } };
	struct soft_layer *const frame = &display->pending.layers[0];

	memset(frame, 0, sizeof(*frame));
	frame->enabled = frame->ignores_alpha = true;
	frame->format = display->format;
	frame->planes[0] =
		(struct soft_plane){ surface, surface->vidptr + (offset - surface->offset),
				     display->stride_bytes };
	frame->width = display->width;
	frame->height = display->height;
	frame->source = frame->dest = screen;
	display->shown.layers[0] = *frame;
}

static int soft_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				   int wait_vsync)
{
	const struct soft_chip *const chip = soft_chip_of(adapter);
	struct soft_display *const display = soft_display_of(adapter, dispno);

	if (!display || !display->format)
		return -1;

	const struct soft_plane *const shown = &display->shown.layers[0].planes[0];
	const size_t bytes = (size_t)(display->height - 1) * display->stride_bytes +
			     (size_t)display->width * display->format->main.step;
	const disp_surface_t *const surface = soft_surface_at(chip, offset, bytes);

	if (!surface)
		return soft_misuse(adapter, "a display offset with no whole frame behind it");
	if (!chip->config.flip && shown->owner &&
	    shown->pixels != surface->vidptr + (offset - surface->offset))
		return -1;
	show_frame(display, surface, offset);
	if (wait_vsync)
		soft_await_retrace(adapter, dispno);
	return 0;
}

static int soft_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			    disp_color_t *pal)
{
	struct soft_display *const display = soft_display_of(adapter, dispno);

	return display ? soft_load_palette(adapter, display->palette, index, count, pal) : -1;
}

int soft_load_palette(disp_adapter_t *adapter, disp_color_t *palette, int index, int count,
		      const disp_color_t *colors)
{
	if (index < 0 || count < 0 || count > SOFT_COLORS - index)
		return soft_misuse(adapter, "palette entries beyond the 256");
	memcpy(palette + index, colors, (size_t)count * sizeof(*colors));
	return 0;
}

static int soft_set_color_lut16(disp_adapter_t *adapter, int dispno, const uint16_t *red,
				const uint16_t *green, const uint16_t *blue)
{
	struct soft_display *const display = soft_display_of(adapter, dispno);

	if (!display || !soft_chip_of(adapter)->config.gamma)
		return -1;
	for (size_t i = 0; i < SOFT_COLORS; i++) {
		display->gamma[0][i] = (uint8_t)(red[i] >> 8);
		display->gamma[1][i] = (uint8_t)(green[i] >> 8);
		display->gamma[2][i] = (uint8_t)(blue[i] >> 8);
	}
	return 0;
}

static int soft_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	struct soft_display *const display = soft_display_of(adapter, dispno);

	if (!display || !soft_chip_of(adapter)->config.dpms)
		return -1;
	if (mode != DISP_DPMS_MODE_ON && mode != DISP_DPMS_MODE_STANDBY &&
	    mode != DISP_DPMS_MODE_SUSPEND && mode != DISP_DPMS_MODE_OFF)
		return soft_misuse(adapter, "a DPMS mode other than 0, 1, 2 and 4");
	display->dpms_mode = mode;
	return 0;
}

void soft_modes_add_funcs(disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, soft_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, soft_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, soft_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, wait_vsync, soft_wait_vsync, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, soft_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, soft_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_color_lut16, soft_set_color_lut16, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_dpms_mode, soft_set_dpms_mode, tabsize);
}
