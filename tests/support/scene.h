/* SPDX-License-Identifier: MIT */
/* Seeded random scenes that change step by step. One seed gives the same scenes on any display. */
#ifndef TESTS_SCENE_H
#define TESTS_SCENE_H

#include "tests/support/device.h"

#define TEST_SCENE_LAYERS 8

enum test_scene_kind {
	TEST_SCENE_SIMPLE,   /* unscaled RGB layers, straight alpha and source keys */
	TEST_SCENE_ORDINARY, /* and every format, scaling, edges and adjustments */
	TEST_SCENE_ANYTHING  /* and every blend mode, alpha maps and destination keys */
};

struct test_scene {
	devg_display *display;
	enum test_scene_kind kind;
	uint64_t random;
	int32_t width, height;
	size_t count;
	struct devg_layer layers[TEST_SCENE_LAYERS];
	struct devg_rect damage[TEST_SCENE_LAYERS];
};

/* The display's mode must be set. Neither this nor a step commits the layers. */
void test_scene_start(struct test_scene *scene, devg_display *display, enum test_scene_kind kind,
		      uint64_t seed);

/* Draws on, moves, hides, swaps or replaces a layer, or changes the cursor or the palette. */
void test_scene_step(struct test_scene *scene);

void test_scene_end(struct test_scene *scene);

/* The largest difference between two displays in any channel of any pixel. */
int test_screen_difference(devg_display *a, devg_display *b);

#endif
