/* SPDX-License-Identifier: MIT */
/* The planner on a chip that we did not model: the five windows of QEMU's Exynos FIMD. */
#include "tests/support/scene.h"

#include <devg/udi.h>
#include <stdio.h>

#define WINDOW_COUNT 5
#define WIDTH 160
#define HEIGHT 96
#define SEEDS 60
#define STEPS 4

/* Software rounds a blend to the nearest and QEMU rounds it down, once for each blending window. */
#define TOLERANCE (WINDOW_COUNT - 1)

struct pair {
	devg_device *devices[2];
	devg_display *displays[2]; /* the chip, and a display with no layers at all */
	devg_display *driven;	   /* the chip, below the UDI adapter if there is one */
};

struct tally {
	unsigned by_windows[WINDOW_COUNT + 1]; /* pictures, by the number of windows in use */
	unsigned pixel_alpha, global_alpha, keyed, sixteen_bits;
	int largest_difference;
};

static devg_device *open_through_udi(const struct devg_open_params *open, devg_device **below)
{
	const struct devg_udi_params params = { .size = sizeof(params), .open = open };
	devg_udi *udi = NULL;
	devg_device *device = NULL;

	CHECK_OK(devg_udi_open(&params, &udi));
	*below = devg_udi_get_device(udi);
	CHECK_OK(devg_udi_wrap(udi, NULL, &device));
	return device;
}

static struct pair open_pair(enum test_route route, const char *options)
{
	const struct devg_open_params params = { .size = sizeof(params),
						 .device = "qemu:exynos",
						 .module_options = options };
	struct pair pair = { 0 };
	devg_device *chip = NULL;

	test_need_program("qemu-system-arm");
	if (route == TEST_DIRECT)
		CHECK_OK(devg_device_open(&params, &chip));
	pair.devices[0] = chip ? chip : open_through_udi(&params, &chip);
	pair.driven = test_display(chip, 0);
	pair.devices[1] = test_open("soft", NULL, "layers=0,cursor=0");
	for (size_t i = 0; i < 2; i++) {
		pair.displays[i] = test_display(pair.devices[i], 0);
		test_set_tiny_mode(pair.displays[i], WIDTH, HEIGHT, DEVG_FORMAT_XRGB8888);
	}
	return pair;
}

static void close_pair(struct pair *pair)
{
	devg_device_close(pair->devices[0]);
	devg_device_close(pair->devices[1]);
}

/* Rounds viewports to what a window can show, which few random ones are. */
static void suit_windows(struct test_scene *scene)
{
	for (size_t i = 0; i < scene->count; i++) {
		struct devg_layer *const layer = &scene->layers[i];

		layer->dest.x &= ~3;
		layer->source.x &= ~3;
		if (layer->source.width > 4)
			layer->source.width &= ~3;
	}
}

/* Window 0 is always in use, for the composed frame if not for a layer. */
static void count_windows(devg_display *display, struct tally *tally)
{
	unsigned windows = 1;

	for (uint32_t i = 0; i < test_info(display).layer_count; i++) {
		struct devg_layer layer = { .size = sizeof(layer) };

		CHECK_OK(devg_display_get_layer(display, i, &layer));
		if (layer.placement < 1)
			continue;
		const devg_format format = test_map(layer.surface).format;

		windows++;
		tally->pixel_alpha += layer.blend && format == DEVG_FORMAT_ARGB8888;
		tally->global_alpha += layer.blend && layer.m1 != UINT8_MAX;
		tally->keyed += layer.key_mode != 0;
		tally->sixteen_bits += devg_format_bits(format) == 16;
	}
	tally->by_windows[windows]++;
}

static void play(const struct pair *pair, uint64_t seed, struct tally *tally)
{
	const enum test_scene_kind kind = seed % 6 ? TEST_SCENE_SIMPLE : TEST_SCENE_ORDINARY;
	struct test_scene scenes[2];

	for (int step = 0; step < STEPS; step++) {
		for (size_t i = 0; i < 2; i++) {
			if (step)
				test_scene_step(&scenes[i]);
			else
				test_scene_start(&scenes[i], pair->displays[i], kind, seed);
			if (seed % 4)
				suit_windows(&scenes[i]);
			CHECK_OK(devg_display_commit(pair->displays[i], scenes[i].layers,
						     scenes[i].count, DEVG_COMMIT_IMMEDIATE));
		}
		const int difference = test_screen_difference(pair->displays[0], pair->displays[1]);

		if (difference > TOLERANCE)
			fprintf(stderr, "seed %u, step %d: off by %d\n", (unsigned)seed, step,
				difference);
		if (difference > tally->largest_difference)
			tally->largest_difference = difference;
		count_windows(pair->driven, tally);
	}
	for (size_t i = 0; i < 2; i++) {
		test_scene_end(&scenes[i]);
		CHECK_OK(devg_display_show_cursor(pair->displays[i], false));
	}
}

static void check_scenes(enum test_route route)
{
	struct pair pair = open_pair(route, NULL);
	struct tally tally = { 0 };

	CHECK_EQUAL(test_info(pair.displays[0]).plane_count, WINDOW_COUNT);
	for (uint64_t seed = 1; seed <= SEEDS; seed++)
		play(&pair, seed, &tally);
	close_pair(&pair);
	printf("\n    off by at most %d; pictures with 1 to 5 windows:", tally.largest_difference);
	for (size_t windows = 1; windows <= WINDOW_COUNT; windows++) {
		printf(" %u", tally.by_windows[windows]);
		CU_ASSERT(tally.by_windows[windows] > 0);
	}
	printf("\n");
	CU_ASSERT(tally.largest_difference <= TOLERANCE);
	CU_ASSERT(tally.pixel_alpha && tally.global_alpha && tally.keyed && tally.sixteen_bits);
}

static void random_scenes_look_as_in_software(void)
{
	check_scenes(TEST_DIRECT);
}

static void random_scenes_look_as_in_software_through_udi(void)
{
	check_scenes(TEST_UDI);
}

/* A busy machine can make any one wait time out, and then a timer serves until a mode set. */
static void the_retrace_can_be_polled(void)
{
	struct pair pair = open_pair(TEST_DIRECT, "retrace=poll");
	devg_display *const display = pair.displays[0];
	bool from_chip = false;

	for (int tries = 0; tries < 20 && !from_chip; tries++) {
		test_set_tiny_mode(display, WIDTH, HEIGHT, DEVG_FORMAT_XRGB8888);
		CHECK_OK(devg_display_wait_retrace(display));
		from_chip = test_info(display).retrace == DEVG_HARDWARE;
	}
	CU_ASSERT(from_chip);
	close_pair(&pair);
}

TEST_MAIN(TEST(random_scenes_look_as_in_software),
	  TEST(random_scenes_look_as_in_software_through_udi), TEST(the_retrace_can_be_polled))
