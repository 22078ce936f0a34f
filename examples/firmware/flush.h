/* SPDX-License-Identifier: MIT */
/* The display side of a toolkit that draws in strips, such as LVGL: rectangles in, a flip out. */
#ifndef FLUSH_H
#define FLUSH_H

#include <devg/devg.h>

#define FLUSH_MAX_AREAS 16

struct flush {
	devg_display *display;
	struct devg_layer layer;
	struct devg_pixels screen;
	struct devg_rect areas[FLUSH_MAX_AREAS];
	uint32_t area_count;
};

/* The display's mode must be set. `format` is the toolkit's, and need not be the mode's. */
devg_status flush_start(struct flush *flush, devg_display *display, devg_format format);

/*
 * Takes the packed pixels of an area of the screen; they are free again when it returns. After the
 * last area of a frame it shows them all at one retrace, and waits for that.
 */
devg_status flush_area(struct flush *flush, struct devg_rect area, const void *pixels,
		       bool is_last);

#endif
