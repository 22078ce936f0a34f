/* SPDX-License-Identifier: MIT */
/* The two operations that the software drawing tables are made of. Both clip to the surfaces. */
#ifndef DEVG_HELPERS_FFB_H
#define DEVG_HELPERS_FFB_H

#include "devg/helpers/helpers.h"

#include <graphics/ffb.h>

#define DVG_ROP_PATTERN 0xf0
#define DVG_ROP_SOURCE 0xcc

/* Wide enough for sums of a caller's ints. */
struct dvg_box {
	int64_t x, y, width, height;
};

/* What is done with each pixel. Pattern, source and destination make a ternary operation. */
struct dvg_paint {
	uint8_t rop3;
	uint32_t foreground, background; /* the pattern's colours, as pixels of the target */
	/*
	 * One bit a pixel, leftmost on top; NULL is all foreground. A tile is 8 by `tile_rows` and
	 * starts at the surface's corner; otherwise the bits start at the box's.
	 */
	const uint8_t *bits;
	int bits_stride, first_bit, first_row, tile_rows;
	bool transparent; /* a 0 bit leaves the pixel alone */
	unsigned chroma_mode;
	uint32_t chroma_key;
};

bool dvg_ffb_can_draw(unsigned format);
void dvg_ffb_fill(const disp_surface_t *target, struct dvg_box box, const struct dvg_paint *paint);

/* Takes the nearest pixel if the sizes differ. Boxes of equal size may overlap. */
void dvg_ffb_copy(const disp_surface_t *source, struct dvg_box from, const disp_surface_t *target,
		  struct dvg_box to, const struct dvg_paint *paint);

/* Both ends are drawn. */
void dvg_ffb_line(const disp_surface_t *target, int x1, int y1, int x2, int y2,
		  const struct dvg_paint *paint);

static inline struct dvg_box dvg_box_between(int64_t x1, int64_t y1, int64_t x2, int64_t y2)
{
	return (struct dvg_box){ x1, y1, x2 - x1 + 1, y2 - y1 + 1 };
}

#endif
