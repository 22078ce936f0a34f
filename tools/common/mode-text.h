/* SPDX-License-Identifier: MIT */
/* A timing as text, for the edid and timing commands. */
#ifndef TOOLS_COMMON_MODE_TEXT_H
#define TOOLS_COMMON_MODE_TEXT_H

#include <devg/timing.h>

/* Returned by value, so that a call can be an argument of printf(). */
struct short_text {
	char text[48];
};

struct short_text mode_size_text(const struct devg_timing *timing);   /* 1920x1080i */
struct short_text mode_origin_text(const struct devg_timing *timing); /* VIC 16 */

/* A value of which the last `decimals` digits are a fraction, without trailing zeros. */
struct short_text decimal_text(int64_t value, unsigned decimals);

/* Neither ends its line. */
void mode_print_row(const struct devg_timing *timing);
void mode_print_modeline(const struct devg_timing *timing, const char *name);

/* The usual name of a modeline: 1920x1080_60.00 */
struct short_text mode_name(const struct devg_timing *timing);

#endif
