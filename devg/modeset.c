/* SPDX-License-Identifier: MIT */
/*
 * Switching modes. The driver interface restarts the memory manager at each switch, which would
 * destroy every surface of every display. So they wait in system memory meanwhile, and the other
 * displays' scenes are shown again afterwards. A driver with DISP_CAP_DYNAMIC_MODESWITCH needs none
 * of that.
 */
#include "devg/display.h"
#include "devg/tables.h"

#include <string.h>

static bool restarts_memory(const devg_device *device)
{
	return !(device->adapter.caps & DISP_CAP_DYNAMIC_MODESWITCH);
}

static bool is_affected(const devg_display *other, const devg_display *display)
{
	return other == display || restarts_memory(display->device);
}

/* Takes a display's picture off the chip. Its scene and surfaces are kept. */
static void detach(devg_display *display)
{
	dvg_display_blank(display);
	dvg_scene_unplace(display);
	display->device->video_frees++;
	if (restarts_memory(display->device))
		dvg_surfaces_evict(display);
}

/* Gets frames that a display cannot do without, if need be from the others' spare ones. */
static devg_status claim_frames(devg_display *display, uint32_t count)
{
	const devg_device *const device = display->device;
	devg_status status = dvg_frames_fill(display, count);

	for (uint32_t i = 0; i < device->display_count; i++) {
		devg_display *const other = device->displays[i];

		while (status == DEVG_ERR_NO_MEMORY && other != display && other->frame_count > 1 &&
		       dvg_frames_give_way(other))
			status = dvg_frames_fill(display, count);
	}
	return status;
}

/* Surfaces that have stayed in video memory across the switch give way if they must. */
static devg_status add_first_frame(devg_display *display)
{
	const devg_status status = claim_frames(display, 1);

	if (status != DEVG_ERR_NO_MEMORY || restarts_memory(display->device))
		return status;
	if (dvg_surfaces_reserve(display)) {
		dvg_surfaces_unreserve(display);
		return status;
	}
	dvg_surfaces_evict(display);
	return dvg_frames_fill(display, 1);
}

static devg_status attach(devg_display *display)
{
	const devg_format format = display->setting.chip_mode->format;
	const devg_status status = dvg_planes_query(display, format);

	if (status)
		return status;
	dvg_planes_reset(display);
	dvg_composer_destroy(display->composer);
	display->composer = dvg_composer_create(format, display->setting.timing.width);
	return display->composer ? add_first_frame(display) : DEVG_ERR_NO_MEMORY;
}

static devg_status restore_surfaces(devg_display *display)
{
	dvg_surfaces_restore(display);
	return DEVG_OK;
}

static devg_status furnish(devg_display *display)
{
	dvg_frames_add_spares(display);
	display->gamma_on_chip = false;
	const devg_status status = dvg_color_load(display);

	return status ? status : dvg_cursor_load(display);
}

/*
 * Each step is done for every display before the next, so that video memory goes to first frames,
 * then to surfaces, then to spare frames. A chip that can only show the start of its memory needs
 * that order too.
 */
static devg_status attach_all(const devg_display *switched)
{
	static devg_status (*const steps[])(devg_display *) = { attach, restore_surfaces, furnish };
	const devg_device *const device = switched->device;
	devg_status status = DEVG_OK;

	for (size_t step = 0; step < DVG_COUNT(steps); step++)
		for (uint32_t i = 0; i < device->display_count && !status; i++)
			if (is_affected(device->displays[i], switched) &&
			    device->displays[i]->setting.chip_mode)
				status = steps[step](device->displays[i]);
	return status;
}

static devg_status call_set_mode(devg_display *display, const struct dvg_setting *setting)
{
	const struct dvg_chip_mode *const mode = setting->chip_mode;
	disp_crtc_settings_t crtc = dvg_crtc_settings(mode, &setting->timing);
	disp_surface_t surface = {
		.size = sizeof(surface),
		.pixel_format = mode->info.pixel_format,
		.stride = dvg_format_row_bytes(mode->format, 0, setting->virtual_width),
		.width = (int)setting->virtual_width,
		.height = (int)setting->timing.height,
		.adapter = &display->device->adapter,
	};

	if (DVG_CALL(display->device, mode.set_mode, display->index, mode->info.mode, &crtc,
		     &surface, 0) < 0)
		return dvg_driver_failed(display->device, "set_mode");
	return dvg_driver_check(display->device);
}

/* A setting without a mode leaves the display without one, and the others working. */
static devg_status switch_chip(devg_display *display, const struct dvg_setting *setting)
{
	devg_device *const device = display->device;
	bool any_mode = false;

	for (uint32_t i = 0; i < device->display_count; i++)
		if (is_affected(device->displays[i], display))
			detach(device->displays[i]);
	if (restarts_memory(device))
		dvg_tables_stop(device);
	dvg_planes_forget(display);
	display->setting = *setting;
	devg_status status = setting->chip_mode ? call_set_mode(display, setting) : DEVG_OK;

	/* Setting a mode may wake the chip, so a saving state has to be entered again. */
	if (display->power != DEVG_POWER_ON)
		display->chip_power = DEVG_POWER_ON;
	dvg_retrace_restart(display);
	for (uint32_t i = 0; i < device->display_count; i++)
		any_mode = any_mode || device->displays[i]->setting.chip_mode;
	if (!status && any_mode)
		status = dvg_tables_start(device);
	return status ? status : attach_all(display);
}

static devg_status reserve(devg_device *device)
{
	devg_status status = DEVG_OK;

	for (uint32_t i = 0; i < device->display_count && !status && restarts_memory(device); i++)
		status = dvg_surfaces_reserve(device->displays[i]);
	for (uint32_t i = 0; i < device->display_count && status; i++)
		dvg_surfaces_unreserve(device->displays[i]);
	return status;
}

/* `keep_scene` is for going back. *touched says whether the chip may have changed. */
static devg_status apply(devg_display *display, const struct dvg_setting *setting, bool keep_scene,
			 bool *touched)
{
	devg_device *const device = display->device;
	struct dvg_context *const outer = dvg_driver_enter(device);
	devg_status status = reserve(device);

	*touched = !status;
	if (!status)
		status = switch_chip(display, setting);
	if (!status && !keep_scene && display->can_flip)
		status = claim_frames(display, setting->buffers);
	if (!status && setting->chip_mode)
		dvg_power_load(display);
	dvg_driver_leave(device, outer);
	/* This display is last: its scene is given up only once nothing else can fail. */
	for (uint32_t i = 1; i <= device->display_count && !status; i++) {
		devg_display *const other =
			device->displays[((uint32_t)display->index + i) % device->display_count];

		if (!is_affected(other, display) || !other->setting.chip_mode)
			continue;
		other->draft->count = 0;
		status = other == display && !keep_scene ?
				 dvg_present(other, DEVG_COMMIT_IMMEDIATE) :
				 dvg_present_again(other, 0);
	}
	return status ? status : dvg_driver_check(device);
}

static void set_power_state(devg_display *display, enum devg_power power)
{
	struct dvg_context *const outer = dvg_driver_enter(display->device);

	dvg_retrace_set_power(display, power);
	dvg_driver_leave(display->device, outer);
}

/* Leaves the displays that a failed switch has cost their frames without a mode. */
static void give_up(devg_display *display)
{
	devg_device *const device = display->device;
	struct dvg_context *const outer = dvg_driver_enter(device);

	for (uint32_t i = 0; i < device->display_count; i++) {
		devg_display *const other = device->displays[i];

		if (is_affected(other, display) && (other == display || !other->scene->frame)) {
			other->setting = (struct dvg_setting){ 0 };
			dvg_retrace_restart(other);
		}
	}
	dvg_driver_leave(device, outer);
}

/* Not inlined, so that a switch that succeeds does not have the message on its stack. */
static __attribute__((noinline)) devg_status
go_back(devg_display *display, const struct dvg_setting *before, devg_status status)
{
	char message[DVG_MESSAGE_BYTES];
	bool touched;

	memcpy(message, devg_error_message(), sizeof(message));
	const bool lost = apply(display, before, true, &touched);

	/* Leaving this display without a mode may still save the others. */
	if (lost && apply(display, &(const struct dvg_setting){ 0 }, true, &touched))
		give_up(display);
	return devg_error_set(status, "%s%s", message,
			      lost && before->chip_mode ? "; the earlier mode did not come back" :
							  "");
}

static devg_status switch_or_go_back(devg_display *display, const struct dvg_setting *setting)
{
	const struct dvg_setting before = display->setting;
	const enum devg_power power = display->power;
	const bool cursor_visible = display->cursor.visible;
	bool touched;

	display->cursor.visible = false;
	set_power_state(display, DEVG_POWER_ON);
	const devg_status status = apply(display, setting, false, &touched);

	if (!status)
		return DEVG_OK;
	display->cursor.visible = cursor_visible;
	set_power_state(display, power);
	return touched ? go_back(display, &before, status) : status;
}

devg_status devg_display_set_mode(devg_display *display, const struct devg_mode_request *request)
{
	struct dvg_setting setting = { 0 };
	devg_status status = dvg_mode_choose(display, request, &setting);

	if (status)
		return status;
	devg_device *const device = display->device;

	for (uint32_t i = 0; i < device->display_count; i++)
		devg_host_lock(device->displays[i]->lock);
	status = switch_or_go_back(display, &setting);
	for (uint32_t i = device->display_count; i-- > 0;)
		devg_host_unlock(device->displays[i]->lock);
	return status;
}
