/* SPDX-License-Identifier: MIT */
/* Ordinary blends, conversions and scaling against pixman. Tolerances are in levels of 255. */
#include "base/util.h"
#include "layers/pixel.h"
#include "tests/layers/random-scene.h"
#include "tests/support/harness.h"

#include <pixman.h>
#include <stdlib.h>

#define WIDTH 192
#define HEIGHT 48

struct trial {
	devg_format format;
	uint32_t width, height; /* of the image, which is scaled to WIDTH by HEIGHT */
	uint32_t flags, blend;
	uint8_t m1;
	pixman_op_t op;
	int tolerance;
};

/* pixman's formats are in the CPU's byte order, and ours are little-endian. */
static pixman_image_t *copy_for_pixman(const struct dvg_image *image, bool premultiply)
{
	static const pixman_format_code_t codes[] = {
		[DEVG_FORMAT_XRGB8888] = PIXMAN_x8r8g8b8,
		[DEVG_FORMAT_RGB565] = PIXMAN_r5g6b5,
		[DEVG_FORMAT_ARGB1555] = PIXMAN_a1r5g5b5,
		[DEVG_FORMAT_ARGB8888] = PIXMAN_a8r8g8b8,
		[DEVG_FORMAT_A8] = PIXMAN_a8,
	};
	pixman_image_t *const copy = pixman_image_create_bits(
		codes[image->format], (int)image->width, (int)image->height, NULL, 0);
	const size_t bytes = devg_format_bits(image->format) / 8;

	for (size_t y = 0; y < image->height; y++) {
		void *const row = (uint8_t *)pixman_image_get_data(copy) +
				  y * (size_t)pixman_image_get_stride(copy);

		for (size_t x = 0; x < image->width; x++) {
			const uint8_t *const in =
				image->data[0] + y * image->stride_bytes[0] + x * bytes;
			uint32_t value = 0;

			for (size_t i = 0; i < bytes; i++)
				value |= (premultiply && i < 3 ? (in[i] * in[3] + 127u) / 255 :
								 in[i])
					 << 8 * i;
			if (bytes == 4)
				((uint32_t *)row)[x] = value;
			else if (bytes == 2)
				((uint16_t *)row)[x] = (uint16_t)value;
			else
				((uint8_t *)row)[x] = (uint8_t)value;
		}
	}
	return copy;
}

static void draw_with_pixman(const struct trial *trial, const struct dvg_layer *layer,
			     pixman_image_t *target)
{
	const bool is_straight =
		trial->blend == DEVG_BLEND_OVER && trial->format == DEVG_FORMAT_ARGB8888;
	const pixman_color_t fade = { .alpha = (uint16_t)(trial->m1 * 257) };
	pixman_image_t *const source = copy_for_pixman(layer->image, is_straight);
	pixman_image_t *const mask = trial->blend & DEVG_M1_MAP ?
					     copy_for_pixman(layer->alpha_map, false) :
					     pixman_image_create_solid_fill(&fade);
	pixman_transform_t scale;

	pixman_transform_init_scale(&scale, pixman_int_to_fixed(trial->width) / WIDTH,
				    pixman_int_to_fixed(trial->height) / HEIGHT);
	pixman_image_set_transform(source, &scale);
	pixman_image_set_filter(source,
				trial->flags & DEVG_LAYER_REPLICATE ? PIXMAN_FILTER_NEAREST :
								      PIXMAN_FILTER_BILINEAR,
				NULL, 0);
	pixman_image_set_repeat(source, PIXMAN_REPEAT_PAD);
	pixman_image_composite32(trial->op, source, mask, target, 0, 0, 0, 0, 0, 0, WIDTH, HEIGHT);
	pixman_image_unref(source);
	pixman_image_unref(mask);
}

static int worst_difference(const struct dvg_image *ours, pixman_image_t *theirs)
{
	const uint32_t *const words = pixman_image_get_data(theirs);
	int worst = 0;

	for (size_t y = 0; y < HEIGHT; y++)
		for (size_t x = 0; x < WIDTH; x++)
			for (size_t c = 0; c < 3; c++)
				worst = DVG_MAX(
					worst,
					abs(ours->data[0][y * ours->stride_bytes[0] + 4 * x + c] -
					    (uint8_t)(words[y * WIDTH + x] >> 8 * c)));
	return worst;
}

static int run_trial(const struct trial *trial, uint64_t state)
{
	const struct devg_rect screen = { 0, 0, WIDTH, HEIGHT };
	struct dvg_image back = random_image(&state, DEVG_FORMAT_XRGB8888, WIDTH, HEIGHT);
	struct dvg_image front = random_image(&state, trial->format, trial->width, trial->height);
	struct dvg_image map = random_image(&state, DEVG_FORMAT_A8, WIDTH, HEIGHT);
	struct dvg_image ours = random_image(&state, DEVG_FORMAT_XRGB8888, WIDTH, HEIGHT);
	const struct dvg_layer bottom = { .image = &back, .source = screen, .dest = screen };
	const struct dvg_layer top = { .image = &front,
				       .alpha_map = &map,
				       .source = { 0, 0, (int32_t)trial->width,
						   (int32_t)trial->height },
				       .dest = screen,
				       .flags = trial->flags,
				       .blend = trial->blend,
				       .m1 = trial->m1 };
	struct dvg_composer *const composer = dvg_composer_create(ours.format, WIDTH);
	pixman_image_t *const theirs = copy_for_pixman(&back, false);

	dvg_compose(composer, &ours, (const struct dvg_layer *[]){ &bottom, &top }, 2, screen);
	draw_with_pixman(trial, &top, theirs);

	const int worst = worst_difference(&ours, theirs);

	pixman_image_unref(theirs);
	dvg_composer_destroy(composer);
	image_free(&back);
	image_free(&front);
	image_free(&map);
	image_free(&ours);
	return worst;
}

static void check(const struct trial *trials, size_t count)
{
	for (size_t i = 0; i < count; i++)
		for (uint64_t seed = 0; seed < 8; seed++)
			CHECK_EQUAL(DVG_MAX(run_trial(&trials[i], seed), trials[i].tolerance),
				    trials[i].tolerance);
}

#define UNSCALED(format) DEVG_FORMAT_##format, WIDTH, HEIGHT, 0
#define FACTORS(source, dest) DEVG_FACTORS(DEVG_FACTOR_##source, DEVG_FACTOR_##dest)

static void conversions_and_premultiplied_blends_are_identical(void)
{
	static const struct trial trials[] = {
		{ UNSCALED(RGB565), 0, 255, PIXMAN_OP_SRC, 0 },
		{ UNSCALED(ARGB1555), 0, 255, PIXMAN_OP_SRC, 0 },
		{ UNSCALED(ARGB8888), DEVG_BLEND_PREMULTIPLIED, 255, PIXMAN_OP_OVER, 0 },
		{ UNSCALED(ARGB8888), FACTORS(ONE, ONE), 255, PIXMAN_OP_ADD, 0 },
		{ UNSCALED(ARGB8888), DEVG_M1_SOURCE_ALPHA | FACTORS(ZERO, M1), 255,
		  PIXMAN_OP_IN_REVERSE, 0 },
		{ UNSCALED(XRGB8888), FACTORS(OTHER, ZERO), 255, PIXMAN_OP_MULTIPLY, 0 },
	};

	check(trials, DVG_COUNT(trials));
}

/* pixman rounds each product, and we round only their sum. */
static void other_blends_differ_by_rounding_only(void)
{
	static const struct trial trials[] = {
		{ UNSCALED(ARGB8888), DEVG_BLEND_OVER, 255, PIXMAN_OP_OVER, 1 },
		{ UNSCALED(ARGB8888), DEVG_BLEND_OVER, 100, PIXMAN_OP_OVER, 2 },
		{ UNSCALED(RGB565), DEVG_BLEND_OVER, 200, PIXMAN_OP_OVER, 1 },
		{ UNSCALED(XRGB8888), DEVG_M1_MAP | FACTORS(M1, INV_M1), 255, PIXMAN_OP_OVER, 1 },
		{ UNSCALED(XRGB8888), FACTORS(ONE, INV_OTHER), 255, PIXMAN_OP_SCREEN, 1 },
	};

	check(trials, DVG_COUNT(trials));
}

/* These ratios are exact in pixman's 16 bits of fraction, so that both sample the same places. */
static void scaling_differs_by_rounding_only(void)
{
	static const struct trial trials[] = {
		{ DEVG_FORMAT_XRGB8888, 48, 12, DEVG_LAYER_REPLICATE, 0, 255, PIXMAN_OP_SRC, 0 },
		{ DEVG_FORMAT_XRGB8888, 117, 39, DEVG_LAYER_REPLICATE, 0, 255, PIXMAN_OP_SRC, 0 },
		{ DEVG_FORMAT_XRGB8888, 96, 24, 0, 0, 255, PIXMAN_OP_SRC, 1 },
		{ DEVG_FORMAT_XRGB8888, 117, 39, 0, 0, 255, PIXMAN_OP_SRC, 1 },
		{ DEVG_FORMAT_RGB565, 333, 75, 0, 0, 255, PIXMAN_OP_SRC, 1 },
		{ DEVG_FORMAT_ARGB8888, 117, 39, 0, DEVG_BLEND_OVER, 255, PIXMAN_OP_OVER, 2 },
		{ DEVG_FORMAT_ARGB8888, 333, 21, 0, DEVG_BLEND_OVER, 100, PIXMAN_OP_OVER, 2 },
	};

	check(trials, DVG_COUNT(trials));
}

TEST_MAIN(TEST(conversions_and_premultiplied_blends_are_identical),
	  TEST(other_blends_differ_by_rounding_only), TEST(scaling_differs_by_rounding_only))
