/* SPDX-License-Identifier: MIT */
/* Seeded scenes for the compositor, using every feature. They need no test library. */
#ifndef TESTS_RANDOM_SCENE_H
#define TESTS_RANDOM_SCENE_H

#include "layers/compose.h"

struct random_scene {
	uint64_t state;
	uint32_t width, height;
	size_t count;
	struct dvg_layer layers[DVG_MAX_SCENE];
	const struct dvg_layer *list[DVG_MAX_SCENE];
	struct dvg_image images[DVG_MAX_SCENE], maps[DVG_MAX_SCENE];
	uint32_t palettes[DVG_MAX_SCENE][256];
};

/* From 0 to `limit` - 1. */
uint32_t random_below(uint64_t *state, uint32_t limit);

/* Each plane is allocated without a byte to spare, so that a sanitizer sees any overrun. */
struct dvg_image random_image(uint64_t *state, devg_format format, uint32_t width, uint32_t height);
size_t image_plane_bytes(const struct dvg_image *image, unsigned plane);
void image_free(struct dvg_image *image);

/* `for_driver` keeps to the formats, blend modes and layer count that a driver can be given. */
struct random_scene *random_scene_create(uint64_t seed, bool for_driver);
void random_scene_destroy(struct random_scene *scene);

#endif
