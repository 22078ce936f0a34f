/* SPDX-License-Identifier: MIT */
#include "tests/layers/random-scene.h"

#include "base/util.h"
#include "layers/convert.h"
#include "layers/pixel.h"

#include <stdlib.h>

uint32_t random_below(uint64_t *state, uint32_t limit)
{
	*state = *state * UINT64_C(6364136223846793005) + 1;
	return (uint32_t)((*state >> 32) * limit >> 32);
}

static int32_t between(uint64_t *state, int32_t least, int32_t most)
{
	return least + (int32_t)random_below(state, (uint32_t)(most - least + 1));
}

static bool one_in(uint64_t *state, uint32_t chances)
{
	return random_below(state, chances) == 0;
}

/* The extremes are where rounding and overflow go wrong. */
static uint8_t random_byte(uint64_t *state)
{
	const uint32_t draw = random_below(state, 384);

	return (uint8_t)(draw < 256 ? draw : draw % 2 * 255);
}

static void *allocate(size_t bytes)
{
	void *const memory = calloc(1, bytes);

	if (!memory)
		abort();
	return memory;
}

size_t image_plane_bytes(const struct dvg_image *image, unsigned plane)
{
	return (size_t)image->stride_bytes[plane] *
		       (dvg_format_rows(image->format, plane, image->height) - 1) +
	       dvg_format_row_bytes(image->format, plane, image->width);
}

struct dvg_image random_image(uint64_t *state, devg_format format, uint32_t width, uint32_t height)
{
	struct dvg_image image = { .format = format, .width = width, .height = height };
	const bool has_few_colors = one_in(state, 4); /* so that keys find matches */

	for (unsigned plane = 0; plane < dvg_format_get(format)->planes; plane++) {
		image.stride_bytes[plane] =
			dvg_format_row_bytes(format, plane, width) + random_below(state, 6);

		const size_t bytes = image_plane_bytes(&image, plane);

		image.data[plane] = allocate(bytes);
		for (size_t i = 0; i < bytes; i++)
			image.data[plane][i] = has_few_colors ? (uint8_t)(one_in(state, 4) * 0xa5) :
								random_byte(state);
	}
	return image;
}

void image_free(struct dvg_image *image)
{
	for (size_t i = 0; i < DEVG_MAX_PLANES; i++)
		free(image->data[i]);
}

static uint32_t random_origin(uint64_t *state, bool for_driver)
{
	static const uint32_t origins[] = { 0, DEVG_M1_SOURCE_ALPHA, DEVG_M1_DEST_ALPHA,
					    DEVG_M1_GLOBAL, DEVG_M1_MAP };
	const uint32_t origin = origins[random_below(state, DVG_COUNT(origins))];

	return !for_driver && one_in(state, 3) ? origin | DEVG_M1_GLOBAL : origin;
}

static uint32_t random_blend(uint64_t *state, bool for_driver)
{
	const uint32_t m1 = random_origin(state, for_driver);
	const uint32_t origins = m1 | random_origin(state, for_driver) << 8;
	const uint32_t factor = random_below(state, 16);

	switch (random_below(state, 8)) {
	case 0:
	case 1:
		return 0;
	case 2:
		return for_driver ? DEVG_BLEND_OVER & ~DEVG_M1_GLOBAL : DEVG_BLEND_OVER;
	case 3:
		return DEVG_BLEND_PREMULTIPLIED;
	case 4:
		return origins | DEVG_FACTORS(DEVG_FACTOR_M1, DEVG_FACTOR_INV_M1);
	case 5:
		return origins | DEVG_BLEND_TEST(factor % 8);
	default:
		return origins | DEVG_FACTORS(factor, random_below(state, 16));
	}
}

/* Sets one axis of both viewports. */
static void random_axis(uint64_t *state, int32_t image, int32_t screen, int32_t *source_start,
			int32_t *source, int32_t *dest_start, int32_t *dest)
{
	*source_start = one_in(state, 2) ? 0 : between(state, 0, image - 1);
	*source = one_in(state, 2) ? image - *source_start : between(state, 1, 2 * image);
	if (one_in(state, 30))
		*source = between(state, 1, DEVG_MAX_SIZE);
	*dest = one_in(state, 2) ? *source : between(state, 1, 2 * screen);
	if (one_in(state, 30))
		*dest = between(state, 1, DEVG_MAX_SIZE);
	*dest_start = one_in(state, 3) ? 0 : between(state, -*dest, screen);
	if (one_in(state, 2))
		*dest_start /= 4;
}

static int8_t random_control(uint64_t *state)
{
	return (int8_t)(one_in(state, 3) ? 0 : random_byte(state) - 128);
}

static void random_key(struct random_scene *scene, struct dvg_layer *layer)
{
	uint64_t *const state = &scene->state;
	const bool on_source = !one_in(state, 3);
	const struct dvg_image *const image = on_source ? layer->image : &scene->images[0];
	const bool is_index = on_source && image->format == DEVG_FORMAT_PAL8;
	uint8_t pixel[4];

	layer->key_mode = on_source ? DEVG_KEY_SOURCE : DEVG_KEY_DEST;
	layer->key_mode |= one_in(state, 2) ? DEVG_KEY_SHOW : DEVG_KEY_HIDE;
	dvg_decode(NULL, pixel, image, is_index ? NULL : image->palette, 0, 0, 1);
	layer->key = dvg_pixel_get(pixel, 0) & (is_index ? 255 : DVG_COLOR);
	if (devg_format_bits(image->format) == 16)
		layer->key ^= random_below(state, 2); /* a bit that RGB565 cannot hold */
}

static void add_layer(struct random_scene *scene, bool for_driver)
{
	static const uint32_t edges[] = { 0, DEVG_LAYER_EDGE_CLAMP, DEVG_LAYER_EDGE_WRAP };
	uint64_t *const state = &scene->state;
	const size_t index = scene->count++;
	struct dvg_layer *const layer = &scene->layers[index];
	const int32_t width = between(state, 1, (int32_t)scene->width * (one_in(state, 4) ? 4 : 1));
	const int32_t height = between(state, 1, 2 * (int32_t)scene->height);
	devg_format format = (devg_format)random_below(state, DVG_FORMAT_COUNT);

	if (format == DEVG_FORMAT_A8 || one_in(state, 4))
		format = one_in(state, 3) ? DEVG_FORMAT_XRGB8888 : DEVG_FORMAT_ARGB8888;
	if (format == DEVG_FORMAT_XRGB8888 && for_driver)
		format = DEVG_FORMAT_ARGB8888;
	scene->images[index] = random_image(state, format, (uint32_t)width, (uint32_t)height);
	if (format == DEVG_FORMAT_PAL8) {
		const uint32_t alpha = one_in(state, 2) ? DVG_OPAQUE : 0;

		for (size_t i = 0; i < 256; i++)
			scene->palettes[index][i] = random_below(state, UINT32_MAX) | alpha;
		scene->images[index].palette = scene->palettes[index];
	}
	scene->list[index] = layer;
	layer->image = &scene->images[index];
	random_axis(state, width, (int32_t)scene->width, &layer->source.x, &layer->source.width,
		    &layer->dest.x, &layer->dest.width);
	random_axis(state, height, (int32_t)scene->height, &layer->source.y, &layer->source.height,
		    &layer->dest.y, &layer->dest.height);
	layer->flags = edges[random_below(state, DVG_COUNT(edges))];
	layer->flags |= one_in(state, 4) ? DEVG_LAYER_REPLICATE : 0;
	layer->blend = random_blend(state, for_driver);
	layer->m1 = one_in(state, 3) ? 255 : random_byte(state);
	layer->m2 = random_byte(state);
	if (layer->blend & (DEVG_M1_MAP | DEVG_M2_MAP)) {
		scene->maps[index] =
			random_image(state, DEVG_FORMAT_A8,
				     (uint32_t)between(state, width, width + 2), (uint32_t)height);
		layer->alpha_map = &scene->maps[index];
	}
	if (one_in(state, 4))
		random_key(scene, layer);
	if (one_in(state, 5)) {
		layer->brightness = random_control(state);
		layer->contrast = random_control(state);
		layer->saturation = random_control(state);
		layer->hue = random_control(state);
	}
}

/* Stretches the whole scene downwards, which needs no larger images. */
static void heighten(struct random_scene *scene)
{
	const int32_t ratio = 800 / (int32_t)scene->height;

	scene->height *= (uint32_t)ratio;
	for (size_t i = 0; i < scene->count; i++) {
		struct devg_rect *const dest = &scene->layers[i].dest;

		dest->y = DVG_MAX(dest->y * ratio, -DEVG_MAX_SIZE / 2);
		dest->height = DVG_MIN(dest->height * ratio, DEVG_MAX_SIZE);
	}
}

struct random_scene *random_scene_create(uint64_t seed, bool for_driver)
{
	struct random_scene *const scene = allocate(sizeof(*scene));
	uint64_t *const state = &scene->state;

	*state = seed * UINT64_C(0x9e3779b97f4a7c15);

	const bool is_large = one_in(state, 250); /* enough to be streamed */
	const bool is_wide = one_in(state, 6);	  /* enough for several pieces to a row */
	const int32_t most = for_driver ? DEVG_MAX_LAYERS : DVG_MAX_SCENE;
	const int32_t count = one_in(state, 20) ? most : between(state, 1, 4);

	scene->width = (uint32_t)between(state, 1, is_wide ? 1400 : 100);
	scene->height = (uint32_t)between(state, 1, is_wide ? 5 : 24);
	if (is_large)
		scene->width += 1000;
	while (scene->count < (size_t)count)
		add_layer(scene, for_driver);
	if (is_large && !for_driver)
		heighten(scene);
	return scene;
}

void random_scene_destroy(struct random_scene *scene)
{
	for (size_t i = 0; i < scene->count; i++) {
		image_free(&scene->images[i]);
		image_free(&scene->maps[i]);
	}
	free(scene);
}
