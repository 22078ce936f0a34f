/* SPDX-License-Identifier: MIT */
/* The published operator trees and buffers give the picture that the display shows. */
#include "tests/udi-provider/evaluator.h"
#include "tests/udi-provider/rig.h"

#include <stdio.h>
#include <stdlib.h>

#define WIDTH 96
#define HEIGHT 64
#define LAYERS 4
#define ROUNDS 150

static uint32_t below(struct rig *rig, uint32_t limit)
{
	return test_random(&rig->seed) % limit;
}

static bool one_in(struct rig *rig, uint32_t odds)
{
	return below(rig, odds) == 0;
}

/* Runs of black and white among the noise give keys and alpha tests something to match. */
static void scribble(struct rig *rig, uint32_t buffer, bool whole)
{
	struct devg_udi_buffer info;

	CHECK_OK(devg_udi_buffer_info(rig->udi, buffer, &info));
	if (!info.bits)
		return;
	const uint32_t x = whole ? 0 : below(rig, info.width),
		       y = whole ? 0 : below(rig, info.height);
	const struct devg_rect area = {
		(int32_t)x, (int32_t)y,
		(int32_t)(whole ? info.width : 1 + below(rig, info.width - x)),
		(int32_t)(whole ? info.height : 1 + below(rig, info.height - y))
	};
	const size_t bytes = (size_t)(area.width * area.height) * info.bits / 8;
	uint8_t *data = malloc(bytes);

	for (size_t i = 0, kind = 0; i < bytes; i++) {
		if (i % 12 == 0)
			kind = below(rig, 5);
		data[i] = kind == 0 ? 0 : kind == 1 ? 255 : (uint8_t)below(rig, 256);
	}
	CHECK_OK(devg_udi_buffer_write(rig->udi, buffer, &area, data, bytes, 0));
	free(data);
}

static void scribble_image(struct rig *rig, uint32_t image, bool whole)
{
	for (uint32_t part = 0; part < UDI_GFX_DEVG_IMAGE_PARTS; part++) {
		if (part != UDI_GFX_DEVG_PALETTE_PART || one_in(rig, 2))
			scribble(rig, image + part, whole);
	}
}

/* A tree cannot see the alpha that other layers left, so only the rearmost layer asks for it. */
static uint32_t random_blend(struct rig *rig, bool is_rearmost)
{
	static const uint32_t sources[] = { 0, DEVG_M1_SOURCE_ALPHA, DEVG_M1_MAP,
					    DEVG_M1_DEST_ALPHA };
	uint32_t multipliers = 0;

	for (uint32_t shift = 0; shift <= 8; shift += 8) {
		const uint32_t source = sources[below(rig, is_rearmost ? 4 : 3)];

		multipliers |= (source | (!source || one_in(rig, 2) ? DEVG_M1_GLOBAL : 0)) << shift;
	}
	switch (below(rig, 6)) {
	case 0:
		return 0;
	case 1:
		return DEVG_BLEND_OVER;
	case 2:
		return multipliers | DEVG_FACTORS(DEVG_FACTOR_M1, DEVG_FACTOR_INV_M1);
	case 3:
		return multipliers | DEVG_BLEND_TEST(below(rig, 8));
	default:
		multipliers |= DEVG_FACTORS(below(rig, 16), 0);
		return multipliers | below(rig, 16);
	}
}

static devg_format random_format(struct rig *rig)
{
	const uint32_t format = below(rig, DEVG_FORMAT_YUV410);

	return (devg_format)(format < DEVG_FORMAT_A8 ? format : format + 1);
}

static void set_place(struct rig *rig, uint32_t engine, uint32_t width, uint32_t height)
{
	RIG_SET(rig, ENGINE, engine, PROP(ENABLE), PROP(ENABLE_RESET));
	RIG_SET(rig, ENGINE, engine, PROP(WIDTH), width);
	RIG_SET(rig, ENGINE, engine, PROP(HEIGHT), height);
	RIG_SET(rig, ENGINE, engine, PROP(TRANSLATEX), below(rig, WIDTH) - width / 2);
	RIG_SET(rig, ENGINE, engine, PROP(TRANSLATEY), below(rig, HEIGHT) - height / 2);
}

static void set_effects(struct rig *rig, uint32_t engine)
{
	static const uint32_t keys[] = { 0, 0xffffff, 0xfafcf9, 0x030201 };

	RIG_SET(rig, ENGINE, engine, OURS(FLAGS), below(rig, 6));
	RIG_SET(rig, ENGINE, engine, OURS(BLEND), random_blend(rig, engine == 0));
	RIG_SET(rig, ENGINE, engine, OURS(M1), one_in(rig, 2) ? 255 : below(rig, 256));
	RIG_SET(rig, ENGINE, engine, OURS(M2), one_in(rig, 2) ? 255 : below(rig, 256));
	if (one_in(rig, 3)) {
		const bool is_indexed =
			rig_get(rig, ENGINE, engine, OURS(FORMAT)) == DEVG_FORMAT_PAL8;
		const uint32_t side = one_in(rig, 2) ? DEVG_KEY_SOURCE : DEVG_KEY_DEST;

		RIG_SET(rig, ENGINE, engine, OURS(KEY_MODE),
			side | (one_in(rig, 2) ? DEVG_KEY_SHOW : DEVG_KEY_HIDE));
		RIG_SET(rig, ENGINE, engine, OURS(KEY),
			keys[below(rig, 4)] & (is_indexed ? 0xff : 0xffffff));
	}
	for (uint32_t control = OURS(BRIGHTNESS); control <= OURS(HUE); control++) {
		if (one_in(rig, 6))
			RIG_SET(rig, ENGINE, engine, control, below(rig, 256) - 128);
	}
}

/* Stores the numbers of the images that it created, or NONE. */
static void set_layer(struct rig *rig, uint32_t engine, uint32_t created[2])
{
	uint32_t width = 1 + below(rig, 100), height = 1 + below(rig, 70);

	set_place(rig, engine, width, height);
	created[0] = NONE;
	if (one_in(rig, 2)) {
		RIG_SET(rig, ENGINE, engine, OURS(FORMAT), random_format(rig));
	} else {
		width = 1 + below(rig, 100);
		height = 1 + below(rig, 70);
		created[0] = rig_create(rig, random_format(rig), width, height).image;
		RIG_SET(rig, ENGINE, engine, OURS(IMAGE), created[0]);
	}
	created[1] = rig_create(rig, DEVG_FORMAT_A8, width + below(rig, 3), height).image;
	RIG_SET(rig, ENGINE, engine, OURS(ALPHA_MAP), created[1]);
	scribble_image(rig, created[1], true);
	scribble_image(rig, rig_get(rig, ENGINE, engine, OURS(IMAGE)), true);
	for (uint32_t axis = 0; axis < 2; axis++) {
		if (one_in(rig, 3))
			RIG_SET(rig, ENGINE, engine, OURS(SOURCE_X) + axis,
				below(rig, axis ? height : width));
		if (one_in(rig, 3))
			RIG_SET(rig, ENGINE, engine, OURS(SOURCE_WIDTH) + axis,
				1 + below(rig, 120));
	}
	set_effects(rig, engine);
	RIG_SET(rig, ENGINE, engine, PROP(ENABLE), !one_in(rig, 8));
}

static void check_picture(const struct rig *rig, uint32_t round)
{
	static uint32_t expected[WIDTH * HEIGHT];
	uint32_t width, height;
	uint32_t *shown = rig_capture(rig, &width, &height);

	CHECK_EQUAL(width <= WIDTH && height <= HEIGHT, true);
	evaluate_connector(rig->udi, 0, expected, width, height);
	for (uint32_t i = 0; i < width * height; i++) {
		if (shown[i] != expected[i]) {
			fprintf(stderr,
				"round %u, pixel %u,%u: %08x is shown, the trees give %08x\n",
				round, i % width, i / width, shown[i], expected[i]);
			CHECK_EQUAL(shown[i], expected[i]);
		}
	}
	free(shown);
}

static void run_rounds(const char *module_options, uint64_t seed)
{
	struct rig rig = rig_open_enabled(module_options, WIDTH, HEIGHT);
	const uint32_t cursor = rig_get(&rig, CONNECTOR, 0, OURS(CURSOR_ENGINE));

	rig.seed = seed;
	for (uint32_t round = 0; round < ROUNDS; round++) {
		uint32_t created[LAYERS][2];

		for (uint32_t engine = 0; engine < LAYERS; engine++)
			set_layer(&rig, engine, created[engine]);
		set_place(&rig, cursor, 1 + below(&rig, 70), 1 + below(&rig, 40));
		scribble(&rig, rig_get(&rig, ENGINE, cursor, OURS(IMAGE)), true);
		RIG_SET(&rig, ENGINE, cursor, PROP(ENABLE), one_in(&rig, 2));
		check_picture(&rig, round);

		/* Small changes to a scene that is showing take the paths that redraw only damage.
		 */
		const uint32_t engine = below(&rig, LAYERS);
		scribble_image(&rig,
			       rig_get(&rig, ENGINE, engine,
				       one_in(&rig, 4) ? OURS(ALPHA_MAP) : OURS(IMAGE)),
			       false);
		RIG_SET(&rig, ENGINE, cursor, PROP(TRANSLATEX), below(&rig, WIDTH));
		if (one_in(&rig, 3))
			scribble(&rig, rig_get(&rig, CONNECTOR, 0, OURS(DISPLAY_PALETTE)), true);
		check_picture(&rig, round);

		for (uint32_t i = 0; i < 2 * LAYERS; i++) {
			udi_gfx_devg_image_t destroy = { HEADER(DESTROY),
							 .image = created[i / 2][i % 2] };

			if (destroy.image != NONE)
				CHECK_OK(rig_command(&rig, &destroy, sizeof(destroy)));
		}
	}
	devg_udi_close(rig.udi);
}

static void trees_match_a_chip_with_planes(void)
{
	run_rounds("layers=4", 1);
}

static void trees_match_a_plain_framebuffer(void)
{
	run_rounds("layers=0,cursor=0", 2);
}

static void trees_follow_a_reordered_chain(void)
{
	struct rig rig = rig_open_enabled(NULL, WIDTH, HEIGHT);
	uint32_t created[2];

	for (uint32_t engine = 1; engine < LAYERS; engine++)
		set_layer(&rig, engine, created);
	RIG_SET(&rig, ENGINE, 3, PROP(INPUT), NONE);
	RIG_SET(&rig, ENGINE, 1, PROP(INPUT), 3);
	RIG_SET(&rig, CONNECTOR, 0, PROP(INPUT), 2);
	check_picture(&rig, 0);
	devg_udi_close(rig.udi);
}

/* The first two layers are the plain case, so they and the cursor get all the attention. */
static void make_standard_request(struct rig *rig)
{
	static const uint32_t engines[] = { 0, 0, 1, DEVG_MAX_LAYERS };
	static const uint32_t stock_formats[] = { UDI_GFX_STOCK_FORMAT_B8G8R8X8,
						  UDI_GFX_STOCK_FORMAT_B5G6R5,
						  UDI_GFX_STOCK_FORMAT_N8 };
	const uint32_t engine = engines[below(rig, 4)], axis = below(rig, 2);
	const uint32_t size = 1 + below(rig, axis ? HEIGHT : WIDTH);

	switch (below(rig, 9)) {
	case 0:
		RIG_SET(rig, CONNECTOR, 0, PROP(ENABLE), one_in(rig, 2) ? 1 : below(rig, 3));
		break;
	case 1:
		RIG_SET(rig, CONNECTOR, 0, PROP(WIDTH) + axis, size);
		break;
	case 2:
		RIG_SET(rig, CONNECTOR, 0, PROP(INPUT), one_in(rig, 6) ? NONE : DEVG_MAX_LAYERS);
		break;
	case 3:
		RIG_SET(rig, ENGINE, engine, PROP(ENABLE), below(rig, 3));
		break;
	case 4:
		RIG_SET(rig, ENGINE, engine, PROP(WIDTH) + axis, size);
		break;
	case 5:
		RIG_SET(rig, ENGINE, engine, PROP(TRANSLATEX) + axis, below(rig, 40) - 20);
		break;
	case 6:
		RIG_SET(rig, ENGINE, engine % DEVG_MAX_LAYERS, PROP(STOCK_FORMAT),
			stock_formats[below(rig, 3)]);
		break;
	default:
		scribble_image(rig, rig_get(rig, ENGINE, engine, PROP(CUSTOM)), one_in(rig, 2));
	}
}

static void standard_requests_work_in_any_order(void)
{
	static const char *const chips[] = { "layers=2", "layers=0,cursor=0,dpms=0" };

	for (size_t chip = 0; chip < sizeof(chips) / sizeof(chips[0]); chip++) {
		struct rig rig = rig_open_enabled(chips[chip], WIDTH, HEIGHT);

		for (uint32_t round = 0; round < 1000; round++) {
			make_standard_request(&rig);
			check_picture(&rig, round);
		}
		devg_udi_close(rig.udi);
	}
}

TEST_MAIN(TEST(trees_match_a_chip_with_planes), TEST(trees_match_a_plain_framebuffer),
	  TEST(trees_follow_a_reordered_chain), TEST(standard_requests_work_in_any_order))
