/* SPDX-License-Identifier: MIT */
/* The driver's memory and misc tables. Call between dvg_driver_enter() and dvg_driver_leave(). */
#ifndef DEVG_TABLES_H
#define DEVG_TABLES_H

#include "devg/device.h"

/* After set_mode, and before the next one. Either does nothing the second time. */
devg_status dvg_tables_start(devg_device *device);
void dvg_tables_stop(devg_device *device);

/* Gives how many there are, or less than 1 for none. */
int dvg_tables_apertures(devg_device *device, disp_aperture_t apertures[DISP_MAX_APERTURES]);

#endif
