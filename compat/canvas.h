/* SPDX-License-Identifier: MIT */
/* What the front ends share: a display, and a full-screen surface that its users never commit. */
#ifndef COMPAT_CANVAS_H
#define COMPAT_CANVAS_H

#include <devg/devg.h>
#include <stdatomic.h>

enum dvg_canvas_use {
	/* Drawn on without notice, and must leave room to compose a cursor or gamma over it. */
	DVG_CANVAS_FRAME_BUFFER,
	/* Drawn on with notice, and scanned out directly whatever else that rules out. */
	DVG_CANVAS_CONSOLE
};

struct dvg_canvas {
	enum dvg_canvas_use use;
	devg_device *device;
	bool owns_device;
	devg_display *display;
	devg_surface *surface; /* NULL while there is nothing to draw on */
	struct devg_pixels pixels;
	atomic_int is_dirty; /* set, without a lock, to have it all shown at the next retrace */
};

/* A NULL `device` is the one that the environment names. */
devg_status dvg_canvas_open(struct dvg_canvas *canvas, enum dvg_canvas_use use, devg_device *device,
			    uint32_t display);
void dvg_canvas_close(struct dvg_canvas *canvas);

/* On failure the canvas is as it was. On success it is off the screen until it is shown again. */
devg_status dvg_canvas_set_mode(struct dvg_canvas *canvas, const struct devg_mode_request *request);

/* Fills the screen with a surface of that format, keeping the present one if it fits. */
devg_status dvg_canvas_show(struct dvg_canvas *canvas, devg_format format);

/* Gives the surface up. Its picture stays on the screen. */
void dvg_canvas_drop(struct dvg_canvas *canvas);

/* Brings `pixels` up to date, as a mode switch on any display of the device may move them. */
devg_status dvg_canvas_map(struct dvg_canvas *canvas);

/* Shows what was drawn in those areas, or anywhere if there are none. */
devg_status dvg_canvas_flush(struct dvg_canvas *canvas, const struct devg_rect *areas,
			     uint32_t count);

#endif
