/* SPDX-License-Identifier: MIT */
/* Composition in software. docs/pixels.md defines the arithmetic. */
#ifndef LAYERS_COMPOSE_H
#define LAYERS_COMPOSE_H

#include "layers/format.h"

#include <devg/devg.h>

#define DVG_MAX_SCENE (DEVG_MAX_LAYERS + 1) /* with the cursor */

/* Parts of a blend mode. */
#define DVG_BLEND_IS_TEST DEVG_BLEND_TEST(0)
#define DVG_BLEND_READS_MAP (DEVG_M1_MAP | DEVG_M2_MAP)
#define DVG_BLEND_READS_DEST_ALPHA (DEVG_M1_DEST_ALPHA | DEVG_M2_DEST_ALPHA)

#define DVG_LAYER_EDGES (DEVG_LAYER_EDGE_CLAMP | DEVG_LAYER_EDGE_WRAP)

/*
 * A checked layer. Both viewports have sides of 1 to DEVG_MAX_SIZE, `source` starts inside the
 * image, and `dest` starts within 2^20 pixels of the origin. The members mean what they do in
 * struct devg_layer.
 */
struct dvg_layer {
	const struct dvg_image *image, *alpha_map;
	struct devg_rect source, dest;
	uint32_t flags, blend, key_mode, key;
	uint8_t m1, m2;
	int8_t brightness, contrast, saturation, hue;
};

struct dvg_composer;

/* Holds all the memory that composing needs. NULL, with a message, if there is too little. */
struct dvg_composer *dvg_composer_create(devg_format target_format, uint32_t target_width);
void dvg_composer_destroy(struct dvg_composer *composer);

/* For a PAL8 target: each pixel becomes an entry of exactly its colour, or else a near one. */
void dvg_composer_set_palette(struct dvg_composer *composer, const uint32_t palette[256]);

/* 256 levels each of red, green and blue, applied last, or NULL. They are not copied. */
void dvg_composer_set_gamma(struct dvg_composer *composer, const uint8_t *ramps);

/* Turns the vector kernels off, so that a test or benchmark can compare the two. */
void dvg_composer_use_plain_c(struct dvg_composer *composer);

/*
 * Writes each pixel of `area`, which lies inside the target, once: `layers` from back to front over
 * opaque black. It never reads the target and allocates nothing.
 */
void dvg_compose(struct dvg_composer *composer, const struct dvg_image *target,
		 const struct dvg_layer *const layers[], size_t count, struct devg_rect area);

#endif
