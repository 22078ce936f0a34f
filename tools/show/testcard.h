/* SPDX-License-Identifier: MIT */
/* The scene that `show` puts up when it is given no layer. */
#ifndef TOOLS_SHOW_TESTCARD_H
#define TOOLS_SHOW_TESTCARD_H

#include <devg/devg.h>

#define TESTCARD_LAYERS 5

/* Draws the card for the display's mode, and says where the cursor looks well. */
devg_status testcard_make(devg_display *display, const char *const captions[2],
			  struct devg_layer layers[TESTCARD_LAYERS], int32_t *cursor_x,
			  int32_t *cursor_y);

#endif
