/* SPDX-License-Identifier: MIT */
/* A display's life, its lock, and what it says of itself. */
#include "devg/display.h"

devg_status dvg_display_create(devg_device *device, uint32_t index, devg_display **display)
{
	devg_display *const made = devg_host_alloc(sizeof(*made));

	if (!made)
		return DEVG_ERR_NO_MEMORY;
	made->device = device;
	made->index = (int)index;
	made->scene = &made->scenes[0];
	made->draft = &made->scenes[1];
	made->lock = devg_host_lock_create();
	made->monitor.lock = devg_host_lock_create();
	made->retrace.notifier.lock = devg_host_lock_create();
	made->retrace.from_chip = device->mode.wait_vsync;
	dvg_palette_init(made);
	const devg_status status = made->lock && made->monitor.lock && made->retrace.notifier.lock ?
					   dvg_mode_list_read(made) :
					   DEVG_ERR_NO_MEMORY;

	if (status) {
		dvg_display_destroy(made);
		return status;
	}
	/* Most drivers state no capabilities. One that does is believed until DPMS is tried. */
	const unsigned caps = made->chip_mode_count ? made->chip_modes[0].info.caps : 0;

	made->dpms_refused = caps && !(caps & DISP_MCAP_DPMS_SUPPORTED);
	*display = made;
	return DEVG_OK;
}

void dvg_display_blank(devg_display *display)
{
	const bool visible = display->cursor.visible;

	if (display->setting.chip_mode) {
		display->cursor.visible = false;
		dvg_cursor_update_chip(display);
		display->cursor.visible = visible;
		dvg_planes_reset(display);
	}
	dvg_frames_drop(display);
	dvg_surfaces_collect(display->device, display);
}

void dvg_display_destroy(devg_display *display)
{
	dvg_planes_forget(display);
	dvg_composer_destroy(display->composer);
	devg_host_free(display->chip_modes);
	devg_host_free(display->monitor.edid);
	devg_host_free(display->cursor.image);
	devg_host_free(display->gamma);
	devg_host_lock_destroy(display->retrace.notifier.lock);
	devg_host_lock_destroy(display->monitor.lock);
	devg_host_lock_destroy(display->lock);
	devg_host_free(display);
}

devg_status dvg_display_lock(devg_display *display)
{
	if (!display)
		return dvg_null("the display");
	devg_host_lock(display->lock);
	if (display->setting.chip_mode && !dvg_driver_check(display->device))
		return DEVG_OK;
	return dvg_display_unlock(display, dvg_display_lacks_mode(display));
}

devg_status dvg_display_lacks_mode(const devg_display *display)
{
	return devg_error_set(DEVG_ERR_INVALID, "display %d has no mode: set one first",
			      display->index);
}

devg_status dvg_display_unlock(devg_display *display, devg_status status)
{
	const devg_status bus_status = dvg_driver_check(display->device);

	devg_host_unlock(display->lock);
	return bus_status ? bus_status : status;
}

static uint32_t hardware_or(bool offered, enum devg_support otherwise)
{
	return offered ? DEVG_HARDWARE : otherwise;
}

static void describe_features(const devg_display *display, struct devg_display_info *info)
{
	const devg_device *const device = display->device;
	const disp_modefuncs_t *const mode = &device->mode;
	const devg_extfuncs_t *const ext = &device->context.ext;
	const bool has_bus = dvg_monitor_has_bus(display);
	const bool offers_cursor = mode->set_hw_cursor || ext->set_argb_cursor ||
				   (device->misc.set_hw_cursor && !display->index);

	info->cursor = hardware_or(display->cursor.image ? !display->cursor.surface : offers_cursor,
				   DEVG_SOFTWARE);
	info->retrace = hardware_or(display->retrace.from_chip, DEVG_SOFTWARE);
	info->flip = hardware_or(display->can_flip, DEVG_SOFTWARE);
	info->palette = hardware_or(mode->set_palette || device->misc.set_palette, DEVG_SOFTWARE);
	info->gamma = hardware_or(mode->set_color_lut16 && !display->gamma_refused, DEVG_SOFTWARE);
	info->dpms = hardware_or(mode->set_dpms_mode && !display->dpms_refused, DEVG_SOFTWARE);
	info->edid = hardware_or(has_bus || ext->read_edid || mode->devctl, DEVG_ABSENT);
	info->i2c = hardware_or(has_bus, DEVG_ABSENT);
}

static void describe_modes(const devg_display *display, struct devg_display_info *info)
{
	const struct dvg_chip_mode *generic = NULL;

	for (size_t i = 0; i < display->chip_mode_count; i++) {
		const struct dvg_chip_mode *const mode = &display->chip_modes[i];

		info->formats |= DEVG_FORMAT_BIT(mode->format);
		if ((mode->info.flags & DISP_MODE_GENERIC) &&
		    (!generic || mode->format == info->format))
			generic = mode;
	}
	if (!generic)
		return;
	info->min_clock_khz = (uint32_t)DVG_MAX(generic->info.u.generic.min_pixel_clock, 0);
	info->max_clock_khz = (uint32_t)DVG_MAX(generic->info.u.generic.max_pixel_clock, 0);
	info->max_width = generic->info.max_virtual_width;
	info->max_height = generic->info.max_virtual_height;
	info->width_step = DVG_MAX(generic->info.u.generic.h_granularity, 1u);
}

/* Takes both locks. Before the first mode set, the planes have not been asked about yet. */
static devg_status enter_with_planes(devg_display *display, struct dvg_context **outer)
{
	devg_host_lock(display->lock);
	*outer = dvg_driver_enter(display->device);
	return display->hardware.plane_count ?
		       DEVG_OK :
		       dvg_planes_query(display, display->chip_mode_count ?
							 display->chip_modes[0].format :
							 DEVG_FORMAT_XRGB8888);
}

static uint32_t count_planes(const devg_display *display)
{
	return display->has_layers ? display->hardware.plane_count : 0;
}

devg_status devg_display_get_info(devg_display *display, struct devg_display_info *info)
{
	struct devg_display_info ours = { 0 };
	struct dvg_context *outer;

	if (!display)
		return dvg_null("the display");
	const devg_status status = enter_with_planes(display, &outer);

	if (display->setting.chip_mode) {
		ours.timing = display->setting.timing;
		ours.format = display->setting.chip_mode->format;
		ours.stride_bytes = display->stride_bytes;
	}
	ours.buffers = display->frame_count;
	ours.layer_count = (uint32_t)display->scene->count;
	ours.plane_count = count_planes(display);
	ours.power = display->power;
	describe_features(display, &ours);
	describe_modes(display, &ours);
	dvg_driver_leave(display->device, outer);
	devg_host_unlock(display->lock);
	return status ? status : dvg_sized_export(info, &ours, sizeof(ours), "devg_display_info");
}

static uint32_t larger_limit(uint32_t so_far, int limit)
{
	return DVG_MAX(so_far,
		       limit > 0 && limit < DEVG_MAX_SIZE ? (uint32_t)limit : DEVG_MAX_SIZE);
}

static void describe_plane(const struct dvg_plane *plane, struct devg_plane_info *info)
{
	const unsigned adjusts = DISP_LAYER_CAP_SET_BRIGHTNESS | DISP_LAYER_CAP_SET_CONTRAST |
				 DISP_LAYER_CAP_SET_SATURATION | DISP_LAYER_CAP_SET_HUE;

	for (devg_format format = 0; format < DVG_FORMAT_COUNT; format++) {
		const disp_layer_query_t *const caps = dvg_plane_caps(plane, format);

		if (!caps || format == DEVG_FORMAT_A8)
			continue;
		info->formats |= DEVG_FORMAT_BIT(format);
		info->features |=
			(caps->max_scaleup_x > 1 || caps->max_scaledown_x > 1 ? DEVG_PLANE_SCALES :
										0) |
			(caps->alpha_valid_flags ? DEVG_PLANE_BLENDS : 0) |
			(caps->chromakey_caps ? DEVG_PLANE_KEYS : 0) |
			(caps->caps & DISP_LAYER_CAP_PAN_DEST ? DEVG_PLANE_MOVES : 0) |
			(caps->caps & adjusts ? DEVG_PLANE_ADJUSTS : 0);
		info->max_width = larger_limit(info->max_width, caps->src_max_width);
		info->max_height = larger_limit(info->max_height, caps->src_max_height);
	}
}

devg_status devg_display_get_plane(devg_display *display, uint32_t index,
				   struct devg_plane_info *info)
{
	struct devg_plane_info ours = { 0 };
	struct dvg_context *outer;

	if (!display)
		return dvg_null("the display");
	devg_status status = enter_with_planes(display, &outer);

	if (!status && index >= count_planes(display))
		status = devg_error_set(DEVG_ERR_NOT_FOUND, "the display has no plane %lu",
					(unsigned long)index);
	if (!status)
		describe_plane(&display->hardware.planes[index], &ours);
	dvg_driver_leave(display->device, outer);
	devg_host_unlock(display->lock);
	return status ? status : dvg_sized_export(info, &ours, sizeof(ours), "devg_plane_info");
}
