/* SPDX-License-Identifier: MIT */
/* A small font for printable ASCII. Any other character is a box. */
#ifndef FONT_H
#define FONT_H

#include <stdbool.h>

#define FONT_WIDTH 5
#define FONT_HEIGHT 8

/* False outside the glyph. */
bool font_pixel(unsigned char character, int x, int y);

#endif
