/* SPDX-License-Identifier: MIT */
#include "tests/support/scene.h"

#include <stdlib.h>

#define CURSOR_SIDE 24

/* Every draw is a statement of its own, as compilers order a call's arguments differently. */
static int32_t below(struct test_scene *scene, int32_t limit)
{
	return (int32_t)(test_random(&scene->random) % (uint32_t)limit);
}

static bool one_in(struct test_scene *scene, int32_t chances)
{
	return below(scene, chances) == 0;
}

/* Runs of all zeros and all ones give keys something to match, and alpha its two extremes. */
static void scribble(struct test_scene *scene, devg_surface *surface, struct devg_rect area)
{
	const struct devg_pixels pixels = test_map(surface);
	const unsigned y_shift = pixels.format == DEVG_FORMAT_YUV410 ? 2 :
				 pixels.format == DEVG_FORMAT_YUV422 ? 0 :
								       1;
	const unsigned x_shift = pixels.format == DEVG_FORMAT_YUV410 ? 2 : 1;
	int32_t style = 0;

	for (unsigned plane = 0; plane < DEVG_MAX_PLANES && pixels.data[plane]; plane++) {
		const size_t bytes = !plane ? devg_format_bits(pixels.format) / 8 :
				     pixels.format == DEVG_FORMAT_NV12 ? 2 :
									 1;

		for (int32_t i = 0; i < area.width * area.height; i++) {
			const size_t x = (size_t)(area.x + i % area.width) >> (plane ? x_shift : 0);
			const size_t y = (size_t)(area.y + i / area.width) >> (plane ? y_shift : 0);

			style = i % 5 ? style : below(scene, 5);
			for (size_t byte = 0; byte < bytes; byte++)
				pixels.data[plane]
					   [y * pixels.stride_bytes[plane] + x * bytes + byte] =
					(uint8_t)(style < 2 ? -style : below(scene, 256));
		}
	}
}

static devg_surface *make_surface(struct test_scene *scene, devg_format format, int32_t width,
				  int32_t height)
{
	const enum devg_memory memory = one_in(scene, 8) ? DEVG_MEMORY_SYSTEM : DEVG_MEMORY_ANY;
	devg_surface *surface = NULL;

	CHECK_OK(devg_surface_create(scene->display, (uint32_t)width, (uint32_t)height, format,
				     memory, &surface));
	scribble(scene, surface, (struct devg_rect){ 0, 0, width, height });
	return surface;
}

static void fill_colors(struct test_scene *scene, uint32_t *colors, size_t count)
{
	for (size_t i = 0; i < count; i++)
		colors[i] = test_random(&scene->random);
}

static devg_format pick_format(struct test_scene *scene)
{
	static const devg_format simple[] = { DEVG_FORMAT_XRGB8888, DEVG_FORMAT_ARGB8888,
					      DEVG_FORMAT_ARGB8888, DEVG_FORMAT_RGB565,
					      DEVG_FORMAT_ARGB1555 };
	const devg_format format = (devg_format)below(scene, DEVG_FORMAT_YUV410 + 1);

	return scene->kind == TEST_SCENE_SIMPLE || format == DEVG_FORMAT_A8 ?
		       simple[below(scene, 5)] :
		       format;
}

static uint32_t pick_sources(struct test_scene *scene)
{
	static const uint32_t sources[] = { 0, DEVG_M1_SOURCE_ALPHA, DEVG_M1_SOURCE_ALPHA,
					    DEVG_M1_MAP, DEVG_M1_DEST_ALPHA };
	const uint32_t source = sources[below(scene, 5)];

	return source | (one_in(scene, 3) ? DEVG_M1_GLOBAL : 0);
}

static void pick_mixing(struct test_scene *scene, struct devg_layer *layer)
{
	layer->blend = one_in(scene, 3) ? 0 : DEVG_BLEND_OVER;
	layer->m1 = (uint8_t)(one_in(scene, 3) ? below(scene, 256) : 255);
	layer->m2 = (uint8_t)below(scene, 256);
	if (one_in(scene, 4))
		layer->key_mode =
			DEVG_KEY_SOURCE | (one_in(scene, 4) ? DEVG_KEY_SHOW : DEVG_KEY_HIDE);
	if (scene->kind != TEST_SCENE_ANYTHING)
		return;
	if (one_in(scene, 3)) {
		const int32_t factors = below(scene, 256);

		layer->blend = pick_sources(scene);
		layer->blend |= pick_sources(scene) << 8;
		layer->blend |= one_in(scene, 5) ? DEVG_BLEND_TEST(factors % 8) :
						   DEVG_FACTORS(factors / 16, factors % 16);
	}
	if (one_in(scene, 8))
		layer->key_mode =
			DEVG_KEY_DEST | (one_in(scene, 2) ? DEVG_KEY_SHOW : DEVG_KEY_HIDE);
}

static void pick_sampling(struct test_scene *scene, struct devg_layer *layer)
{
	if (one_in(scene, 3)) {
		layer->dest.width = 1 + below(scene, scene->width);
		layer->dest.height = 1 + below(scene, scene->height);
	}
	layer->flags = (uint32_t)below(scene, 6);
	if (one_in(scene, 6)) {
		layer->source.width += below(scene, 40);
		layer->source.height += below(scene, 40);
	}
	if (one_in(scene, 6)) {
		layer->brightness = (int8_t)(below(scene, 256) - 128);
		layer->contrast = (int8_t)(below(scene, 256) - 128);
		layer->saturation = (int8_t)(below(scene, 256) - 128);
		layer->hue = (int8_t)(below(scene, 256) - 128);
	}
}

static void move(struct test_scene *scene, struct devg_rect *dest)
{
	dest->x = below(scene, scene->width + 16) - scene->width / 4;
	dest->y = below(scene, scene->height + 16) - scene->height / 4;
}

static void make_layer(struct test_scene *scene, struct devg_layer *layer, bool is_backdrop)
{
	const devg_format format = is_backdrop && one_in(scene, 2) ?
					   test_info(scene->display).format :
					   pick_format(scene);
	const int32_t width = is_backdrop ? scene->width : 1 + below(scene, scene->width * 2 / 3);
	const int32_t height =
		is_backdrop ? scene->height : 1 + below(scene, scene->height * 2 / 3);
	uint32_t palette[256];

	*layer = (struct devg_layer)DEVG_LAYER_INIT(make_surface(scene, format, width, height));
	if (format == DEVG_FORMAT_PAL8 && one_in(scene, 2)) {
		fill_colors(scene, palette, 256);
		CHECK_OK(devg_surface_set_palette(layer->surface, 0, 256, palette));
	}
	if (is_backdrop)
		return;
	layer->source.x = one_in(scene, 3) ? below(scene, width) : 0;
	layer->source.y = one_in(scene, 3) ? below(scene, height) : 0;
	layer->source.width = width - layer->source.x;
	layer->source.height = height - layer->source.y;
	move(scene, &layer->dest);
	pick_mixing(scene, layer);
	if (scene->kind != TEST_SCENE_SIMPLE)
		pick_sampling(scene, layer);
	if (layer->blend & (DEVG_M1_MAP | DEVG_M2_MAP))
		layer->alpha_map = make_surface(scene, DEVG_FORMAT_A8, width, height);
}

static void free_layer(struct devg_layer *layer)
{
	devg_surface_destroy(layer->surface);
	devg_surface_destroy(layer->alpha_map);
}

void test_scene_start(struct test_scene *scene, devg_display *display, enum test_scene_kind kind,
		      uint64_t seed)
{
	const struct devg_timing timing = test_info(display).timing;

	*scene = (struct test_scene){ .display = display,
				      .kind = kind,
				      .random = seed,
				      .width = (int32_t)timing.width,
				      .height = (int32_t)timing.height };
	scene->count = 1 + (size_t)below(scene, TEST_SCENE_LAYERS);
	for (size_t i = 0; i < scene->count; i++)
		make_layer(scene, &scene->layers[i], i == 0 && !one_in(scene, 3));
}

static void draw(struct test_scene *scene, size_t index)
{
	struct devg_layer *const layer = &scene->layers[index];
	const struct devg_pixels pixels = test_map(layer->surface);
	struct devg_rect *const area = &scene->damage[index];

	area->x = below(scene, (int32_t)pixels.width);
	area->y = below(scene, (int32_t)pixels.height);
	area->width = 1 + below(scene, (int32_t)pixels.width - area->x);
	area->height = 1 + below(scene, (int32_t)pixels.height - area->y);
	scribble(scene, layer->surface, *area);
	if (layer->alpha_map)
		scribble(scene, layer->alpha_map, *area);
	layer->flags &= ~DEVG_LAYER_UNCHANGED;
	layer->damage = area;
	layer->damage_count = !one_in(scene, 4);
}

static void change_cursor(struct test_scene *scene)
{
	uint32_t bits[CURSOR_SIDE * CURSOR_SIDE];
	struct devg_cursor cursor = { .size = sizeof(cursor),
				      .width = CURSOR_SIDE,
				      .height = CURSOR_SIDE };

	fill_colors(scene, bits, CURSOR_SIDE * CURSOR_SIDE);
	cursor.hot_x = below(scene, CURSOR_SIDE);
	cursor.hot_y = below(scene, CURSOR_SIDE);
	if (one_in(scene, 2)) {
		cursor.argb = bits;
	} else {
		cursor.foreground = (const uint8_t *)bits;
		cursor.background = (const uint8_t *)(bits + CURSOR_SIDE);
		cursor.foreground_color = 0xffffff;
	}
	CHECK_OK(devg_display_set_cursor(scene->display, &cursor));
	CHECK_OK(devg_display_show_cursor(scene->display, !one_in(scene, 5)));
}

void test_scene_step(struct test_scene *scene)
{
	const size_t index = (size_t)below(scene, (int32_t)scene->count);
	struct devg_layer *const layer = &scene->layers[index];
	const int32_t action = below(scene, 12);
	struct devg_rect place;
	uint32_t colors[64];

	for (size_t i = 0; i < scene->count; i++) {
		scene->layers[i].flags |= DEVG_LAYER_UNCHANGED;
		scene->layers[i].damage_count = 0;
	}
	if (action < 4) {
		draw(scene, index);
	} else if (action == 4) {
		move(scene, &layer->dest);
	} else if (action == 5) {
		layer->flags ^= DEVG_LAYER_HIDDEN;
	} else if (action == 6) {
		const struct devg_layer front = scene->layers[scene->count - 1];

		scene->layers[scene->count - 1] = *layer;
		*layer = front;
	} else if (action == 7) {
		free_layer(layer);
		make_layer(scene, layer, false);
	} else if (action == 8) {
		change_cursor(scene);
	} else if (action == 9) {
		fill_colors(scene, colors, 64);
		CHECK_OK(devg_display_set_palette(scene->display, (uint32_t)below(scene, 192), 64,
						  colors));
	} else {
		move(scene, &place);
		CHECK_OK(devg_display_move_cursor(scene->display, place.x, place.y));
	}
}

void test_scene_end(struct test_scene *scene)
{
	for (size_t i = 0; i < scene->count; i++)
		free_layer(&scene->layers[i]);
	scene->count = 0;
}

int test_screen_difference(devg_display *a, devg_display *b)
{
	const struct devg_timing timing = test_info(a).timing;
	uint32_t *const first = test_capture(a), *const second = test_capture(b);
	int largest = 0;

	for (size_t i = 0; i < (size_t)timing.width * timing.height * sizeof(*first); i++) {
		const int difference = abs(((uint8_t *)first)[i] - ((uint8_t *)second)[i]);

		largest = difference > largest ? difference : largest;
	}
	free(first);
	free(second);
	return largest;
}
