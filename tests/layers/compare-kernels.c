/* SPDX-License-Identifier: MIT */
/*
 * compare-kernels SCENES: composes that many seeded scenes whole in plain C, and in parts with this
 * CPU's vector kernels, and fails if a byte differs. It prints the kernels' name and a hash of all
 * the pictures. It uses no test library, so that it is easy to cross-compile.
 */
#include "layers/simd.h"
#include "tests/layers/random-scene.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct dvg_image draw(const struct random_scene *scene, bool plain)
{
	uint64_t state = scene->state;
	const devg_format format = random_below(&state, 2) ?
					   DEVG_FORMAT_XRGB8888 :
					   (devg_format)random_below(&state, DVG_MODE_FORMAT_COUNT);
	struct dvg_image ramps = random_image(&state, DEVG_FORMAT_A8, 3 * 256, 1);
	const struct dvg_image target = random_image(&state, format, scene->width, scene->height);
	struct dvg_composer *const composer = dvg_composer_create(format, scene->width);
	const int32_t width = (int32_t)scene->width, height = (int32_t)scene->height;
	uint32_t palette[256];

	if (!composer)
		abort();
	for (size_t i = 0; i < 256; i++)
		palette[i] = random_below(&state, 1 << 24);
	dvg_composer_set_palette(composer, palette);
	dvg_composer_set_gamma(composer, random_below(&state, 8) ? NULL : ramps.data[0]);
	if (plain)
		dvg_composer_use_plain_c(composer);

	const int32_t x = plain ? 0 : (int32_t)random_below(&state, scene->width);
	const int32_t y = plain ? 0 : (int32_t)random_below(&state, scene->height);
	const struct devg_rect parts[] = { { x, y, width - x, height - y },
					   { 0, y, x, height - y },
					   { 0, 0, width, y } };

	for (size_t i = 0; i < 3; i++)
		dvg_compose(composer, &target, scene->list, scene->count, parts[i]);
	dvg_composer_destroy(composer);
	image_free(&ramps);
	return target;
}

int main(int argc, char **argv)
{
	const unsigned long scenes = argc == 2 ? strtoul(argv[1], NULL, 10) : 0;
	const struct dvg_simd *const simd = dvg_simd_find();
	uint64_t hash = 0;
	bool same = scenes > 0;

	for (unsigned long seed = 0; same && seed < scenes; seed++) {
		struct random_scene *const scene = random_scene_create(seed, false);
		struct dvg_image plain = draw(scene, true), fast = draw(scene, false);
		const size_t bytes = image_plane_bytes(&plain, 0);

		same = memcmp(plain.data[0], fast.data[0], bytes) == 0;
		if (!same)
			fprintf(stderr, "scene %lu differs\n", seed);
		for (size_t i = 0; i < bytes; i++)
			hash = (hash ^ plain.data[0][i]) * UINT64_C(0x100000001b3);
		image_free(&plain);
		image_free(&fast);
		random_scene_destroy(scene);
	}
	printf("%s %016" PRIx64 "\n", simd ? simd->name : "none", hash);
	return same ? EXIT_SUCCESS : EXIT_FAILURE;
}
