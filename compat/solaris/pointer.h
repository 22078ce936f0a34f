/* SPDX-License-Identifier: MIT */
/* The mouse cursor, whose parts VISUAL sets one by one and reads back. */
#ifndef SOLARIS_POINTER_H
#define SOLARIS_POINTER_H

#include <sys/visual_io.h>

struct dvg_pointer {
	bool enabled;
	struct vis_cursorpos position, hot, size;
	uint8_t red[2], green[2], blue[2];
	uint8_t *bitmaps; /* the image, the mask, and the two ANDed; NULL for no shape */
};

/* Hidden, shapeless, and white on black. */
#define DVG_POINTER_INIT                                                      \
	{                                                                     \
		.red = { 0xff, 0 }, .green = { 0xff, 0 }, .blue = { 0xff, 0 } \
	}

/* Changes all that `cursor->set` names, or nothing. */
devg_status dvg_pointer_set(struct dvg_pointer *pointer, devg_display *display,
			    const struct vis_cursor *cursor);
void dvg_pointer_get(const struct dvg_pointer *pointer, struct vis_cursor *cursor);

/* Gives the display those parts, as VIS_CURSOR_SET* bits. */
devg_status dvg_pointer_load(const struct dvg_pointer *pointer, devg_display *display, int parts);
void dvg_pointer_release(struct dvg_pointer *pointer, devg_display *display);

#endif
