/* SPDX-License-Identifier: MIT */
/* Setting a mode to work in, and comparing the screen with what a rule expects. */
#ifndef TOOLS_CHECK_SCREEN_H
#define TOOLS_CHECK_SCREEN_H

#include "tools/check/probe.h"

#define CHECK_ANY_COLOR UINT32_MAX
#define CHECK_BACKGROUND 0x204060u

struct devg_display_info check_display_info(struct check *check);

/* A small mode in that format, through the framework. */
devg_status check_set_mode(struct check *check, devg_format format, uint32_t buffers);

/* The usable timings, best first, in memory for free(). */
size_t check_timings(struct check *check, devg_format format, struct devg_timing **timings);

/* Whether the device gives a dump or the module a snapshot. */
bool check_has_witness(struct check *check);
bool check_sees_only_frame(const struct check *check); /* no layers, cursor or palette */

/* Both skip the rule if nothing but the framework's own read-back could say what is shown. */
bool check_can_see(struct check *check);
bool check_can_see_planes(struct check *check);

/* The colour of the test picture, which is made of square cells. */
#define CHECK_CELL 16
uint32_t check_pattern(int x, int y);

/* Packs 0xAARRGGBB colours, or the indexes of DEVG_FORMAT_PAL8, into a row of that format. */
void check_store_row(uint8_t *row, devg_format format, const uint32_t *colors, int count);

/* Has the framework compose and show `expected`. */
bool check_show_expected(struct check *check, devg_format format);
bool check_show_background(struct check *check);
bool check_frame_shows(struct check *check); /* the background; else skips the rule */
void check_expect_fill(struct check *check, uint32_t color);
void check_expect_pixel(struct check *check, int x, int y, uint32_t color);

bool check_capture(struct check *check);	/* into `seen` */
bool check_screen_matches(struct check *check); /* captures, and reports nothing */
bool check_colors_match(uint32_t a, uint32_t b);

/* Captures, and fails the rule unless the screen is as expected. The text says what was done. */
bool check_screen(struct check *check, const char *after, ...) DEVG_PRINTF(2, 3);

#endif
