/* SPDX-License-Identifier: MIT */
/* The state of one layer: checking it, and reducing it to what matters for the picture. */
#ifndef LAYERS_STATE_H
#define LAYERS_STATE_H

#include "layers/compose.h"

#define DVG_M1_SOURCES 0x000f0000u
#define DVG_M2_SOURCES 0x0f000000u
#define DVG_FARTHEST (1 << 20) /* how far off the origin a viewport or the cursor may start */

/* Checks what an application asked for, and fills in the defaults. `alpha_map` may be NULL. */
devg_status dvg_layer_check(const struct devg_layer *asked, const struct dvg_image *image,
			    const struct dvg_image *alpha_map, struct dvg_layer *layer);

/*
 * Rewrites a layer so that it asks the least of a chip and still gives the same pixels on `screen`.
 * `keep_alpha` says that another layer reads the alpha that this one leaves. False if none of it
 * shows.
 */
bool dvg_layer_simplify(struct dvg_layer *layer, const struct devg_rect *screen, bool keep_alpha);

bool dvg_layer_is_scaled(const struct dvg_layer *layer);
bool dvg_layer_is_adjusted(const struct dvg_layer *layer);
bool dvg_layer_reads_dest_alpha(const struct dvg_layer *layer);

/* Whether the source viewport reaches past the image. */
bool dvg_layer_overhangs(const struct dvg_layer *layer);

/* Whether it hides everything behind its destination viewport. */
bool dvg_layer_is_opaque(const struct dvg_layer *layer);

/* Whether two layers differ in nothing but which images of one shape they show. */
bool dvg_layer_is_alike(const struct dvg_layer *a, const struct dvg_layer *b);

/* The part of the screen that a rectangle of the layer's image can affect. */
struct devg_rect dvg_layer_project(const struct dvg_layer *layer, const struct devg_rect *drawn);

#endif
