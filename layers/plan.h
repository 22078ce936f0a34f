/* SPDX-License-Identifier: MIT */
/* Deciding which layers go on hardware planes, and which are composed. */
#ifndef LAYERS_PLAN_H
#define LAYERS_PLAN_H

#include "layers/compose.h"

#include <graphics/display.h>

#define DVG_MAX_HW_PLANES 16 /* a chip's further planes stay unused */

/* What layer_query said of one plane, for each format that has a name here. */
struct dvg_plane {
	disp_layer_query_t *formats;
	uint32_t format_count;
};

struct dvg_hardware {
	struct dvg_plane planes[DVG_MAX_HW_PLANES];
	uint32_t plane_count;
	uint32_t base; /* the plane that shows the composed frame */
	bool can_reorder;
	struct devg_rect screen;
	devg_format format;
};

struct dvg_plan {
	/* In: the layers from back to front, and the planes that each may use, as a bit mask. */
	size_t count;
	struct dvg_layer layers[DVG_MAX_SCENE]; /* simplified on the way */
	uint32_t allowed[DVG_MAX_SCENE];
	/* Out. */
	int16_t places[DVG_MAX_SCENE];	  /* a plane, or DEVG_PLACE_* */
	uint8_t order[DVG_MAX_HW_PLANES]; /* planes from back to front */
	bool composes;			  /* false if the base plane shows a layer itself */
};

void dvg_plan(const struct dvg_hardware *hardware, struct dvg_plan *plan);

/* NULL if the plane lacks the format. */
const disp_layer_query_t *dvg_plane_caps(const struct dvg_plane *plane, devg_format format);

/* Whether all that layer_query says allows a simplified layer on the plane. */
bool dvg_plane_fits(const struct dvg_plane *plane, const struct dvg_layer *layer,
		    struct devg_rect screen);

#endif
