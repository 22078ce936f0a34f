/* SPDX-License-Identifier: MIT */
/* DPMS: by the chip, or as a black screen. */
#include "devg/display.h"

bool dvg_power_needs_black(const devg_display *display)
{
	return display->power != DEVG_POWER_ON &&
	       (!display->device->mode.set_dpms_mode || display->dpms_refused);
}

void dvg_power_load(devg_display *display)
{
	devg_device *const device = display->device;

	if (!device->mode.set_dpms_mode || display->power == display->chip_power)
		return;
	const bool refused =
		DVG_CALL(device, mode.set_dpms_mode, display->index, (int)display->power) < 0;

	if (!refused)
		display->chip_power = display->power;
	if (display->power != DEVG_POWER_ON)
		display->dpms_refused = refused;
}

static devg_status change_power(devg_display *display, enum devg_power power)
{
	const bool was_black = dvg_power_needs_black(display);
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	devg_status status = DEVG_OK;

	dvg_retrace_set_power(display, power);
	dvg_power_load(display);
	if (power == DEVG_POWER_ON && display->chip_power != DEVG_POWER_ON)
		status = dvg_driver_failed(display->device, "set_dpms_mode");
	else
		dvg_cursor_update_chip(display);
	dvg_driver_leave(display->device, outer);
	return status || was_black == dvg_power_needs_black(display) ?
		       status :
		       dvg_present_again(display, 0);
}

devg_status devg_display_set_power(devg_display *display, enum devg_power power)
{
	if (power != DEVG_POWER_ON && power != DEVG_POWER_STANDBY && power != DEVG_POWER_SUSPEND &&
	    power != DEVG_POWER_OFF)
		return devg_error_set(DEVG_ERR_INVALID, "the DPMS states are 0, 1, 2 and 4, not %d",
				      (int)power);
	devg_status status = dvg_display_lock(display);

	if (status)
		return status;
	const enum devg_power before = display->power;

	status = change_power(display, power);
	if (status)
		change_power(display, before);
	return dvg_display_unlock(display, status);
}
