/* SPDX-License-Identifier: MIT */
/* A scene of the composition benchmark, and the peers that draw it. */
#ifndef BENCH_COMPOSE_H
#define BENCH_COMPOSE_H

#include "layers/compose.h"

#define BENCH_MAX_LAYERS 4

/* Peers are tried a whole frame at a time, and in strips that stay in the second cache. */
#define BENCH_STRIP_ROWS 16

struct bench_layer {
	struct dvg_layer ours;
	struct dvg_image image, peer_image; /* the latter has premultiplied alpha */
};

struct bench_scene {
	struct devg_rect screen;
	size_t count;
	struct bench_layer layers[BENCH_MAX_LAYERS];
	struct dvg_image target;
	struct dvg_image scratch[2]; /* ARGB8888 frames */
};

void bench_libyuv(const struct bench_scene *scene, int32_t strip_rows);
void bench_pixman(const struct bench_scene *scene, int32_t strip_rows);

#endif
