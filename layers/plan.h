/* SPDX-License-Identifier: MIT */
/* Deciding which layers go on hardware planes, and which are composed. */
#ifndef LAYERS_PLAN_H
#define LAYERS_PLAN_H

#include "layers/compose.h"

#include <graphics/display.h>

#define DVG_MAX_HW_PLANES 16 /* a chip's further planes stay unused */

/* What layer_query said of one plane, for each of its formats. */
struct dvg_plane {
	disp_layer_query_t *formats;
	uint32_t format_count;
};

struct dvg_hardware {
	struct devg_rect screen;
	devg_format format;
	uint32_t plane_count;
	uint32_t base; /* the plane that shows the composed frame */
	bool can_reorder;
	struct dvg_plane planes[DVG_MAX_HW_PLANES];
};

struct dvg_plan {
	size_t count;
	/* Out. */
	bool composes;			  /* false if the base plane shows a layer itself */
	int16_t places[DVG_MAX_SCENE];	  /* a plane, or DEVG_PLACE_* */
	uint8_t order[DVG_MAX_HW_PLANES]; /* planes from back to front */
	/* In: a bit mask of the planes that each layer may use, and the layers, back to front. */
	uint32_t allowed[DVG_MAX_SCENE];
	struct dvg_layer layers[DVG_MAX_SCENE]; /* simplified on the way */
};

void dvg_plan(const struct dvg_hardware *hardware, struct dvg_plan *plan);

/* NULL if the plane lacks the format. */
const disp_layer_query_t *dvg_plane_caps(const struct dvg_plane *plane, devg_format format);

/* Whether all that layer_query says allows a simplified layer on the plane. */
bool dvg_plane_fits(const struct dvg_plane *plane, const struct dvg_layer *layer,
		    const struct devg_rect *screen);

#endif
