/* SPDX-License-Identifier: MIT */
/* Screen spaces, refresh rates and CRT controls, in terms of modes and timings. */
#ifndef BEOS_MODES_H
#define BEOS_MODES_H

#include <be/add-ons/graphics/GraphicsCard.h>

/* The spaces that chip, memory and monitor all take. */
uint32 dvg_beos_spaces(devg_display *display);

devg_status dvg_beos_choose(devg_display *display, const graphics_card_config *config,
			    devg_format *format, struct devg_timing *timing);

void dvg_beos_rates(devg_display *display, const struct devg_display_info *info,
		    refresh_rate_info *rates);

bool dvg_beos_has_crt_control(const struct devg_display_info *info);

#endif
