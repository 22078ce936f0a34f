/* SPDX-License-Identifier: MIT */
/*
 * Drawing on the console. These calls touch only memory: they take no lock, allocate nothing and
 * leave no message, so that the standalone requests can use them as they are.
 */
#ifndef SOLARIS_CONSOLE_H
#define SOLARIS_CONSOLE_H

#include <sys/visual_io.h>

#define DVG_CONSOLE_COLORS 256

struct dvg_console {
	/* In PAL8, RGB888 or XRGB8888. */
	uint8_t *pixels;
	int32_t width, height;
	size_t stride_bytes, pixel_bytes;
	uint32_t colors[DVG_CONSOLE_COLORS];
	/* The text cursor is its area XORed with a value, which is 0 while it is hidden. */
	struct devg_rect cursor_area;
	uint32_t cursor_xor;
};

struct dvg_console_result {
	int error;	   /* an error number, with nothing drawn */
	const char *fault; /* and its cause */
	struct devg_rect changed[2];
};

typedef struct dvg_console_result dvg_console_fn(struct dvg_console *console, const void *argument);

dvg_console_fn dvg_console_cursor, dvg_console_display, dvg_console_copy;

#endif
