/* SPDX-License-Identifier: MIT */
/* The value of `show --layer`: a PNG file and how to place it. */
#ifndef TOOLS_SHOW_LAYER_H
#define TOOLS_SHOW_LAYER_H

#include "tools/common/picture.h"

struct show_layer {
	const char *path;
	struct picture picture;
	int32_t x, y, width, height; /* a size of 0 is the picture's */
	int32_t alpha, key;	     /* a key of -1 is none */
};

/* Cuts the options off `text`, which is then the path. False after a usage message. */
bool show_layer_parse(char *text, struct show_layer *layer);

devg_status show_layer_make(const struct show_layer *wanted, devg_display *display,
			    struct devg_layer *layer);

/* Gives a PAL8 mode the pictures' own colours, if they have no more than 256 between them. */
devg_status show_layers_fit_palette(const struct show_layer *layers, size_t count, bool with_cursor,
				    devg_display *display);

#endif
