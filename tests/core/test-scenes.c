/* SPDX-License-Identifier: MIT */
/*
 * The same scenes on every split between hardware and software. The reference has no planes and
 * composes each step from nothing, so damage tracking is tested too; `soft` draws its planes by a
 * calculation of its own.
 */
#include "tests/support/scene.h"

#include <stdio.h>
#include <stdlib.h>

#define WIDTH 96
#define HEIGHT 64
#define STEPS 12

struct tally {
	int on_planes, composed, mixed_scenes;
};

static uint64_t seed_count(uint64_t usual)
{
	const char *const factor = getenv("DEVG_TEST_EFFORT");

	return factor ? (uint64_t)((double)usual * strtod(factor, NULL)) + 1 : usual;
}

static void count_places(const struct test_scene *scene, struct tally *tally)
{
	const struct tally before = *tally;

	for (size_t i = 0; i < scene->count; i++) {
		tally->on_planes += scene->layers[i].placement >= 0;
		tally->composed += scene->layers[i].placement == DEVG_PLACE_COMPOSED;
	}
	tally->mixed_scenes +=
		tally->on_planes > before.on_planes && tally->composed > before.composed;
}

static struct tally compare(const char *options, devg_format format, enum test_scene_kind kind,
			    uint64_t seeds, int tolerance)
{
	devg_device *const devices[] = { test_open(NULL, NULL, "layers=0,cursor=0"),
					 test_open(NULL, NULL, options) };
	devg_display *const reference = test_display(devices[0], 0);
	devg_display *const subject = test_display(devices[1], 0);
	struct tally tally = { 0 };
	int worst = 0;

	for (uint64_t seed = 1; seed <= seed_count(seeds) && worst <= tolerance; seed++) {
		struct test_scene expected, actual;

		test_set_tiny_mode(reference, WIDTH, HEIGHT, format);
		test_set_tiny_mode(subject, WIDTH, HEIGHT, format);
		test_scene_start(&expected, reference, kind, seed);
		test_scene_start(&actual, subject, kind, seed);
		for (int step = 0; step < STEPS && worst <= tolerance; step++) {
			CHECK_OK(devg_display_commit(reference, NULL, 0, DEVG_COMMIT_IMMEDIATE));
			CHECK_OK(devg_display_commit(reference, expected.layers, expected.count,
						     DEVG_COMMIT_IMMEDIATE));
			CHECK_OK(devg_display_commit(subject, actual.layers, actual.count,
						     DEVG_COMMIT_IMMEDIATE));
			count_places(&actual, &tally);
			worst = test_screen_difference(reference, subject);
			if (worst > tolerance)
				printf("%s in %s: seed %d, step %d is off by %d\n", options,
				       devg_format_name(format), (int)seed, step, worst);
			test_scene_step(&expected);
			test_scene_step(&actual);
		}
		test_scene_end(&expected);
		test_scene_end(&actual);
	}
	CU_ASSERT(worst <= tolerance);
	devg_device_close(devices[0]);
	devg_device_close(devices[1]);
	return tally;
}

static void every_number_of_planes_gives_the_same_pixels(void)
{
	for (int planes = 0; planes <= TEST_SCENE_LAYERS + 2; planes++) {
		char options[32];

		snprintf(options, sizeof(options), "layers=%d,cursor=%d", planes, planes % 2 * 64);
		const struct tally tally =
			compare(options, DEVG_FORMAT_XRGB8888, TEST_SCENE_ANYTHING, 15, 0);

		CU_ASSERT(planes < 2 || tally.mixed_scenes > 0);
	}
}

static void planes_with_limits_give_the_same_pixels(void)
{
	static const char *const limits[] = {
		"order=0",
		"scale=none",
		"scale=filter,max-upscale=2,max-downscale=1",
		"scale=replicate,edges=none",
		"viewport=move+resize",
		"viewport=pan+move+resize,min-width=8,layer1.max-height=30,layer3.max-width=20",
		"blend=global,keys=source+hide,key-with-blend=0",
		"blend=none,adjust=brightness,argb-cursor=0",
		"layer1.formats=yuy2+nv12,layer2.formats=argb8888,layer3.disable=0,order=0",
		"layers=6,layer2.order=0,layer0.formats=rgb565,cursor=16",
	};

	for (size_t i = 0; i < sizeof(limits) / sizeof(limits[0]); i++)
		CU_ASSERT(compare(limits[i], DEVG_FORMAT_XRGB8888, TEST_SCENE_ANYTHING, 15, 0)
				  .mixed_scenes);
}

static void a_driver_that_refuses_what_it_advertised_gives_the_same_pixels(void)
{
	static const char *const refusals[] = {
		"layer2.refuse=enable",
		"layer1.refuse=surface,layer3.refuse=dest",
		"refuse=scale",
		"refuse=blend+map",
		"refuse=key+adjust+flags",
		"refuse=palette",
		"refuse=order",
		"max-height=30",
		"layers=0,flip=0,cursor=0",
	};

	for (size_t i = 0; i < sizeof(refusals) / sizeof(refusals[0]); i++)
		CU_ASSERT(compare(refusals[i], DEVG_FORMAT_XRGB8888, TEST_SCENE_ANYTHING, 15, 0)
				  .composed);
}

static void composing_only_the_damage_is_exact_in_every_depth(void)
{
	for (devg_format format = 0; format <= DEVG_FORMAT_PAL8; format++)
		CU_ASSERT(
			compare("layers=0,cursor=0", format, TEST_SCENE_ANYTHING, 15, 0).composed);
}

/* A plane keeps the three bits that packing takes from a composed pixel. */
static void planes_over_a_16_bit_frame_differ_only_by_its_precision(void)
{
	CU_ASSERT(
		compare("layers=4", DEVG_FORMAT_RGB565, TEST_SCENE_ORDINARY, 30, 14).mixed_scenes);
	CU_ASSERT(compare("layers=4", DEVG_FORMAT_ARGB1555, TEST_SCENE_ORDINARY, 30, 14)
			  .mixed_scenes);
	CU_ASSERT(compare("layers=4", DEVG_FORMAT_RGB888, TEST_SCENE_ANYTHING, 15, 0).mixed_scenes);
}

static void memory_that_is_slow_to_read_holds_no_ordinary_surface(void)
{
	CHECK_EQUAL(compare("slow-memory=1", DEVG_FORMAT_XRGB8888, TEST_SCENE_ANYTHING, 10, 0)
			    .on_planes,
		    0);
}

TEST_MAIN(TEST(every_number_of_planes_gives_the_same_pixels),
	  TEST(planes_with_limits_give_the_same_pixels),
	  TEST(a_driver_that_refuses_what_it_advertised_gives_the_same_pixels),
	  TEST(composing_only_the_damage_is_exact_in_every_depth),
	  TEST(planes_over_a_16_bit_frame_differ_only_by_its_precision),
	  TEST(memory_that_is_slow_to_read_holds_no_ordinary_surface))
