/* SPDX-License-Identifier: MIT */
/* The compositor against the standards' formulas in floating point, and against known values. */
#include "base/util.h"
#include "layers/pixel.h"
#include "tests/layers/random-scene.h"
#include "tests/support/harness.h"

#include <math.h>
#include <stdlib.h>

#define MAX_ROW 4096

/* An image of one row. */
static struct dvg_image row_of(devg_format format, void *bytes, uint32_t width)
{
	return (struct dvg_image){ format, width, 1, { bytes }, { 0 }, NULL };
}

static struct dvg_layer layer_of(const struct dvg_image *image, int32_t width, uint32_t blend)
{
	return (struct dvg_layer){ .image = image,
				   .source = { 0, 0, (int32_t)image->width, 1 },
				   .dest = { 0, 0, width, 1 },
				   .blend = blend,
				   .m1 = 255 };
}

static void draw_as(const struct dvg_image *target, const uint32_t *palette, const uint8_t *ramps,
		    const struct dvg_layer *layers, size_t count)
{
	const struct dvg_layer *const list[] = { layers, layers + (count > 1) };
	struct dvg_composer *const composer = dvg_composer_create(target->format, target->width);

	CU_ASSERT_PTR_NOT_NULL_FATAL(composer);
	if (palette)
		dvg_composer_set_palette(composer, palette);
	dvg_composer_set_gamma(composer, ramps);
	dvg_compose(composer, target, list, count,
		    (struct devg_rect){ 0, 0, (int32_t)target->width, 1 });
	dvg_composer_destroy(composer);
}

/* Gives a row of XRGB8888 as wide as the first layer, which lasts until the next call. */
static const uint8_t *draw(const struct dvg_layer *layers, size_t count)
{
	static uint8_t out[4 * MAX_ROW];
	const struct dvg_image target =
		row_of(DEVG_FORMAT_XRGB8888, out, (uint32_t)layers->dest.width);

	draw_as(&target, NULL, NULL, layers, count);
	return out;
}

static double error_of(const uint8_t *pixel, double red, double green, double blue)
{
	const double wanted[] = { blue, green, red };
	double worst = 0;

	for (size_t i = 0; i < 3; i++)
		worst = fmax(worst, fabs(pixel[i] - fmin(fmax(wanted[i], 0), 255)));
	return worst;
}

/* BT.601: Kr = 0.299 and Kb = 0.114. */
static double error_from_ycbcr(const uint8_t *pixel, double y, double cb, double cr)
{
	const double red = y + 1.402 * cr, blue = y + 1.772 * cb;

	return error_of(pixel, red, (y - 0.299 * red - 0.114 * blue) / 0.587, blue);
}

static void yuv_is_within_0_6_of_bt601(void)
{
	uint8_t vuya[256][4];
	const struct dvg_image image = row_of(DEVG_FORMAT_AYUV, vuya, 256);
	const struct dvg_layer layer = layer_of(&image, 256, 0);
	double worst = 0;

	for (int u = 0; u < 256; u += 3) {
		for (int v = 0; v < 256; v += 3) {
			for (int y = 0; y < 256; y++)
				dvg_pixel_put(vuya[0], (size_t)y, (uint32_t)(y << 16 | u << 8 | v));

			const uint8_t *const out = draw(&layer, 1);

			for (int y = 0; y < 256; y++)
				worst = fmax(worst,
					     error_from_ycbcr(out + 4 * y, (y - 16) * 255.0 / 219,
							      (u - 128) * 255.0 / 224,
							      (v - 128) * 255.0 / 224));
		}
	}
	CU_ASSERT(worst < 0.6);
}

static void packed_yuv_has_its_bytes_in_the_named_order(void)
{
	enum {
		Y0 = 81,
		Y1 = 235,
		U = 90,
		V = 240
	}; /* Y0 with this chroma is full red */
	static const struct {
		devg_format format;
		uint8_t bytes[4];
	} cases[] = { { DEVG_FORMAT_YUY2, { Y0, U, Y1, V } },
		      { DEVG_FORMAT_UYVY, { U, Y0, V, Y1 } },
		      { DEVG_FORMAT_YVYU, { Y0, V, Y1, U } },
		      { DEVG_FORMAT_VYUY, { V, Y0, U, Y1 } } };

	for (size_t i = 0; i < DVG_COUNT(cases); i++) {
		const struct dvg_image image = row_of(cases[i].format, (void *)cases[i].bytes, 2);
		const struct dvg_layer layer = layer_of(&image, 2, 0);
		const uint8_t *const out = draw(&layer, 1);

		CU_ASSERT(error_of(out, 255, 0, 0) <= 1);
		CU_ASSERT(error_of(out + 4, 255, 179, 178) <= 1);
	}
}

/* Gains reach 2.25 here, and multiply the rounding of the luma and its weights. */
static void adjustments_are_within_4_of_a_rotation_in_ycbcr(void)
{
	uint64_t state = 1;
	struct dvg_image image = random_image(&state, DEVG_FORMAT_ARGB8888, 100, 1);
	struct dvg_layer layer = layer_of(&image, 100, 0);
	double worst = 0;

	for (int round = 0; round < 500; round++) {
		const uint32_t controls = test_random(&state);

		layer.brightness = (int8_t)controls;
		layer.contrast = (int8_t)((int8_t)(controls >> 8) / 2);
		layer.saturation = (int8_t)((int8_t)(controls >> 16) / 2);
		layer.hue = (int8_t)(controls >> 24);

		const uint8_t *const out = draw(&layer, 1);
		const double contrast = 1 + layer.contrast / 128.0, angle = layer.hue * M_PI / 128;
		const double gain = contrast * (1 + layer.saturation / 128.0);

		for (size_t x = 0; x < 100; x++) {
			const uint8_t *const in = image.data[0] + 4 * x;
			const double y = 0.299 * in[2] + 0.587 * in[1] + 0.114 * in[0];
			const double cb = gain * (in[0] - y) / 1.772,
				     cr = gain * (in[2] - y) / 1.402;

			worst = fmax(worst,
				     error_from_ycbcr(out + 4 * x,
						      (y - 128) * contrast + 128 + layer.brightness,
						      cb * cos(angle) - cr * sin(angle),
						      cb * sin(angle) + cr * cos(angle)));
		}
	}
	CU_ASSERT(worst < 4);
	image_free(&image);
}

static void straight_alpha_is_rounded_to_the_nearest(void)
{
	uint8_t front[256][4], back[256][4];
	const struct dvg_image images[] = { row_of(DEVG_FORMAT_XRGB8888, back, 256),
					    row_of(DEVG_FORMAT_ARGB8888, front, 256) };
	const struct dvg_layer layers[] = { layer_of(&images[0], 256, 0),
					    layer_of(&images[1], 256, DEVG_BLEND_OVER) };
	long wrong = 0;

	for (uint32_t alpha = 0; alpha < 256; alpha++) {
		for (uint32_t below = 0; below < 256; below += 5) {
			for (uint32_t i = 0; i < 256; i++)
				dvg_pixel_put(front[0], i, alpha << 24 | i);
			memset(back, (int)below, sizeof(back));

			const uint8_t *const out = draw(layers, 2);

			for (uint32_t i = 0; i < 256; i++)
				wrong += out[4 * i] !=
					 lround((i * alpha + below * (255 - alpha)) / 255.0);
		}
	}
	CHECK_EQUAL(wrong, 0);
}

static void a_clear_pixel_does_not_tint_its_neighbours(void)
{
	uint8_t white[] = { 255, 255, 255, 255 };
	uint8_t edge[] = { 255, 255, 255, 255, /* then clear green */ 0, 255, 0, 0 };
	const struct dvg_image images[] = { row_of(DEVG_FORMAT_XRGB8888, white, 1),
					    row_of(DEVG_FORMAT_ARGB8888, edge, 2) };
	const struct dvg_layer layers[] = { layer_of(&images[0], 99, 0),
					    layer_of(&images[1], 99, DEVG_BLEND_OVER) };
	const uint8_t *const out = draw(layers, 2);

	for (size_t x = 0; x < 99; x++)
		CHECK_EQUAL(dvg_pixel_get(out, x), 0xffffffff);
}

static void whole_ratios_repeat_every_pixel_equally(void)
{
	uint8_t ramp[256];
	uint32_t palette[256];
	struct dvg_image image = row_of(DEVG_FORMAT_PAL8, ramp, 256);
	long wrong = 0;

	image.palette = palette;
	for (uint32_t i = 0; i < 256; i++)
		palette[i] = ramp[i] = (uint8_t)i;
	for (int32_t ratio = 1; ratio <= MAX_ROW / 256; ratio++) {
		struct dvg_layer layer = layer_of(&image, 256 * ratio, 0);

		layer.flags = DEVG_LAYER_REPLICATE;

		const uint8_t *const out = draw(&layer, 1);

		for (int32_t x = 0; x < 256 * ratio; x++)
			wrong += out[4 * x] != x / ratio;
	}
	CHECK_EQUAL(wrong, 0);
}

static void a_viewport_past_the_surface_is_clear_clamped_or_tiled(void)
{
	static const struct {
		uint32_t flags;
		uint8_t blues[6];
	} cases[] = { { 0, { 2, 3, 0, 0, 0, 0 } },
		      { DEVG_LAYER_EDGE_CLAMP, { 2, 3, 3, 3, 3, 3 } },
		      { DEVG_LAYER_EDGE_WRAP, { 2, 3, 1, 2, 3, 1 } } };
	uint8_t bytes[] = { 1, 0, 0, 2, 0, 0, 3, 0, 0 };
	const struct dvg_image image = row_of(DEVG_FORMAT_RGB888, bytes, 3);
	struct dvg_layer layer = layer_of(&image, 6, 0);

	layer.source = (struct devg_rect){ 1, 0, 6, 1 };
	for (size_t i = 0; i < DVG_COUNT(cases); i++) {
		layer.flags = cases[i].flags;

		const uint8_t *const out = draw(&layer, 1);

		for (size_t x = 0; x < 6; x++)
			CHECK_EQUAL(out[4 * x], cases[i].blues[x]);
	}
}

static void every_16_bit_pixel_passes_through_its_own_mode(void)
{
	static uint8_t in[2 * MAX_ROW], out[2 * MAX_ROW];

	for (uint32_t first = 0; first < 2 * 65536; first += MAX_ROW) {
		const devg_format format =
			first < 65536 ? DEVG_FORMAT_RGB565 : DEVG_FORMAT_ARGB1555;
		const struct dvg_image image = row_of(format, in, MAX_ROW),
				       target = row_of(format, out, MAX_ROW);
		const struct dvg_layer layer = layer_of(&image, MAX_ROW, 0);

		for (size_t i = 0; i < MAX_ROW; i++) {
			in[2 * i] = (uint8_t)i;
			in[2 * i + 1] = (uint8_t)((first + i) >> 8);
		}
		draw_as(&target, NULL, NULL, &layer, 1);
		for (size_t i = 0; format == DEVG_FORMAT_ARGB1555 && i < MAX_ROW; i++)
			in[2 * i + 1] |= 0x80;
		CU_ASSERT(memcmp(in, out, sizeof(in)) == 0);
	}
}

static void a_palette_mode_finds_the_exact_entry_or_a_near_one(void)
{
	/* Entries 1 and 2 are alike to 5 bits, 3 repeats 2, and the rest are black. */
	const uint32_t palette[256] = { 0, 0x404040, 0x414141, 0x414141, 0xff0000 };
	uint8_t bytes[] = { 0x41, 0x41, 0x41, 0x40, 0x40, 0x40, 9, 20, 230, 3, 2, 1 }, out[4];
	const struct dvg_image image = row_of(DEVG_FORMAT_RGB888, bytes, 4),
			       target = row_of(DEVG_FORMAT_PAL8, out, 4);
	const struct dvg_layer layer = layer_of(&image, 4, 0);

	draw_as(&target, palette, NULL, &layer, 1);
	CU_ASSERT(memcmp(out, (uint8_t[]){ 2, 1, 4, 0 }, sizeof(out)) == 0);
}

static void gamma_ramps_are_red_green_blue(void)
{
	const uint8_t ramps[3 * 256] = { [3] = 0x11, [256 + 2] = 0x22, [512 + 1] = 0x33 };
	uint8_t bytes[] = { 1, 2, 3 }, out[4];
	const struct dvg_image image = row_of(DEVG_FORMAT_RGB888, bytes, 1),
			       target = row_of(DEVG_FORMAT_XRGB8888, out, 1);
	const struct dvg_layer layer = layer_of(&image, 1, 0);

	draw_as(&target, NULL, ramps, &layer, 1);
	CHECK_EQUAL(dvg_pixel_get(out, 0), 0xff112233);
}

static void only_the_area_is_written(void)
{
	uint8_t out[5][40][2];
	const struct dvg_image target = { DEVG_FORMAT_RGB565, 40, 5, { out[0][0] }, { 80 }, NULL };
	struct dvg_composer *const composer = dvg_composer_create(target.format, target.width);

	memset(out, 0xff, sizeof(out));
	dvg_compose(composer, &target, NULL, 0, (struct devg_rect){ 3, 1, 35, 2 });
	for (int y = 0; y < 5; y++)
		for (int x = 0; x < 40; x++)
			CHECK_EQUAL(out[y][x][0] + out[y][x][1],
				    x >= 3 && x < 38 && y >= 1 && y < 3 ? 0 : 510);
	dvg_composer_destroy(composer);
}

TEST_MAIN(TEST(yuv_is_within_0_6_of_bt601), TEST(packed_yuv_has_its_bytes_in_the_named_order),
	  TEST(adjustments_are_within_4_of_a_rotation_in_ycbcr),
	  TEST(straight_alpha_is_rounded_to_the_nearest),
	  TEST(a_clear_pixel_does_not_tint_its_neighbours),
	  TEST(whole_ratios_repeat_every_pixel_equally),
	  TEST(a_viewport_past_the_surface_is_clear_clamped_or_tiled),
	  TEST(every_16_bit_pixel_passes_through_its_own_mode),
	  TEST(a_palette_mode_finds_the_exact_entry_or_a_near_one),
	  TEST(gamma_ramps_are_red_green_blue), TEST(only_the_area_is_written))
