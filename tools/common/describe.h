/* SPDX-License-Identifier: MIT */
/* Monitors, modes and formats in the words that the device commands share. */
#ifndef TOOLS_COMMON_DESCRIBE_H
#define TOOLS_COMMON_DESCRIBE_H

#include "tools/common/cli.h"

struct phrase {
	char text[400];
};

/* Such as "DELL U2412M (DEL a07a)". False, with the reason as the phrase, if there is no EDID. */
bool describe_monitor(devg_display *display, struct phrase *phrase);

/* Such as "1920x1080@60.00". */
struct phrase describe_mode(const struct devg_timing *timing);

/* The value of --format. False after a message. */
bool take_mode_format(const char *name, devg_format *format);

/* The deepest format with a usable mode or, if none has one, the deepest that the chip offers. */
devg_format default_mode_format(devg_display *display);

#endif
