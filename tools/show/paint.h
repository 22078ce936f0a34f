/* SPDX-License-Identifier: MIT */
/* Smooth shapes and lettering, blended over a picture. Colours are 0xAARRGGBB. */
#ifndef TOOLS_SHOW_PAINT_H
#define TOOLS_SHOW_PAINT_H

#include "tools/common/picture.h"

struct box {
	double x, y, width, height;
};

/* From `from` at 0 to `to` at 1. */
uint32_t paint_mix(uint32_t from, uint32_t to, double part);

/* With a radius of half its side, a square is a disc. */
void paint_box(const struct picture *picture, struct box box, double radius, uint32_t color);

/* One line of capitals, as large as fits the box and centred in it. */
void paint_text(const struct picture *picture, struct box box, const char *text, uint32_t color);

#endif
