/* SPDX-License-Identifier: MIT */
/* The parts of a frame that are out of date: a few rectangles, none overlapping another. */
#ifndef LAYERS_DAMAGE_H
#define LAYERS_DAMAGE_H

#include <devg/pixel.h>
#include <stddef.h>

#define DVG_DAMAGE_RECTS 8

struct dvg_damage {
	size_t count;
	struct devg_rect rects[DVG_DAMAGE_RECTS];
};

/* The region may grow by more than `area`, but never loses a pixel. An empty area is ignored. */
void dvg_damage_add(struct dvg_damage *damage, const struct devg_rect *area);

#endif
