/* SPDX-License-Identifier: MIT */
#include "modes/choose.h"
#include "tests/modes/sample.h"
#include "tests/support/harness.h"

#include <stdio.h>

#define TYPE_I_1920X2160 "030014 3f6c00 84 7f07 9f00 2f80 1f00 6f08 3d00 0200 0900"

/* A limit of 0 is none. */
struct chip {
	uint32_t max_width, max_clock_khz, max_pixels;
};

static enum devg_verdict judge(void *user, const struct devg_timing *timing)
{
	const struct chip *const chip = user;

	CU_ASSERT(dvg_timing_is_sound(timing));
	if (chip->max_width && timing->width > chip->max_width)
		return DEVG_MODE_NOT_ON_CHIP;
	if (chip->max_clock_khz && timing->pixel_clock_khz > chip->max_clock_khz)
		return DEVG_MODE_CLOCK_TOO_HIGH;
	if (chip->max_pixels && timing->width * timing->height > chip->max_pixels)
		return DEVG_MODE_NEEDS_MEMORY;
	return DEVG_MODE_USABLE;
}

static struct dvg_mode_sources sources_of(const struct sample *sample, struct chip *chip)
{
	return (struct dvg_mode_sources){ .edid = sample ? sample->data : NULL,
					  .edid_bytes = sample ? sample->bytes : 0,
					  .judge = judge,
					  .chip = chip };
}

static struct devg_timing chosen;

/* "WxH@HZ", or the error message. */
static const char *ask(const struct sample *sample, struct chip chip, uint32_t width,
		       uint32_t height, uint32_t hz)
{
	static char text[40];
	const struct dvg_mode_sources sources = sources_of(sample, &chip);

	if (dvg_modes_choose(&sources, width, height, hz * 1000, &chosen))
		return devg_error_message();
	snprintf(text, sizeof(text), "%ux%u%s@%u", chosen.width, chosen.height,
		 chosen.flags & DEVG_TIMING_INTERLACED ? "i" : "",
		 (devg_timing_refresh_mhz(&chosen) + 500) / 1000);
	return text;
}

#define CHIP(...) ((struct chip){ __VA_ARGS__ })
#define CHECK_BEST(sample, chip, expected) \
	CU_ASSERT_STRING_EQUAL(ask(sample, chip, 0, 0, 0), expected)

static void the_preferred_mode_beats_a_larger_one(void)
{
	struct sample sample = sample_monitor();

	sample_add_cta(&sample, "41 61", "");
	CHECK_BEST(&sample, CHIP(0), "1920x1080@60");
	CU_ASSERT(chosen.flags & DEVG_TIMING_PREFERRED);
}

static void the_next_best_is_progressive_and_of_the_panels_shape(void)
{
	struct sample sample = sample_monitor();

	sample_add_cta(&sample, "41 05", ""); /* 1920x1080i fits the clock too */
	CHECK_BEST(&sample, CHIP(.max_clock_khz = 140000), "1280x720@60");
	CHECK_BEST(&sample, CHIP(.max_pixels = 800000), "1024x768@60");
	sample_put(&sample, SAMPLE_DESCRIPTOR(1), SAMPLE_UNUSED);
	CHECK_BEST(&sample, CHIP(.max_width = 1280), "1280x1024@60");
}

static void a_mode_that_needs_420_or_a_faster_link_is_not_used(void)
{
	struct sample sample = sample_monitor();

	/* No preferred mode and no range; 3840x2160 at 30 Hz, 50 Hz, and 60 Hz in 4:2:0; 300 MHz */
	sample_put(&sample, SAMPLE_DESCRIPTOR(0), SAMPLE_UNUSED SAMPLE_UNUSED SAMPLE_UNUSED);
	sample_add_cta(&sample, "42 5f 60 e20e 61 67 030c00 1000 00 3c", "");
	CHECK_BEST(&sample, CHIP(0), "3840x2160@30");
	CU_ASSERT_STRING_EQUAL(
		ask(&sample, CHIP(0), 3840, 2160, 60),
		"cannot show 3840x2160 at 60 Hz: it is outside the monitor's limits");
}

static void a_sloppy_range_vetoes_no_listed_mode(void)
{
	struct sample sample = sample_monitor();

	sample_put(&sample, SAMPLE_DESCRIPTOR(2) + 5, "3232 1e1e 03");
	CHECK_BEST(&sample, CHIP(0), "1920x1080@60");
	CU_ASSERT_STRING_EQUAL(ask(&sample, CHIP(0), 1280, 1024, 75), "1280x1024@75");
	sample_put(&sample, 35, "00");
	CU_ASSERT_STRING_EQUAL(ask(&sample, CHIP(0), 640, 480, 0), "640x480@60");
}

static void displayid_can_prefer_a_larger_mode_but_not_one_tile(void)
{
	struct sample whole = sample_monitor(), tiled = sample_monitor();

	sample_add_displayid(&whole, 0x13, TYPE_I_1920X2160);
	CHECK_BEST(&whole, CHIP(0), "1920x2160@60");
	CHECK_BEST(&whole, CHIP(.max_clock_khz = 200000), "1920x1080@60");
	sample_add_displayid(&tiled, 0x13,
			     TYPE_I_1920X2160
			     "120016 82 10 00 00 7f07 6f08 0000000000 445647 3412 01000000");
	CHECK_BEST(&tiled, CHIP(0), "1920x1080@60");
	CU_ASSERT_STRING_EQUAL(ask(&tiled, CHIP(0), 1920, 2160, 0), "1920x2160@60");
	whole.data[200] ^= 1; /* a damaged block is believed last */
	CHECK_BEST(&whole, CHIP(0), "1920x1080@60");
}

static void a_sync_that_overruns_is_cut_and_the_rate_kept(void)
{
	struct sample sample = sample_monitor();

	sample_put(&sample, SAMPLE_DESCRIPTOR(0) + 9, "ff");
	CHECK_BEST(&sample, CHIP(0), "1920x1080@60");
	CHECK_EQUAL(chosen.h_sync, 2200 - 1920 - 88);
}

static void no_edid_gives_safe_modes_and_any_size_asked_for(void)
{
	const struct sample blank = { .bytes = SAMPLE_BLOCK };

	CHECK_BEST(NULL, CHIP(0), "1024x768@60");
	CHECK_BEST(&blank, CHIP(.max_pixels = 500000), "800x600@60");
	CHECK_BEST(NULL, CHIP(.max_width = 640), "640x480@60");
	CU_ASSERT_STRING_EQUAL(ask(NULL, CHIP(0), 1234, 567, 0), "1234x567@60");
	CU_ASSERT_STRING_EQUAL(ask(NULL, CHIP(0), 64, 48, 0), "64x48@60");
	CU_ASSERT_STRING_EQUAL(ask(NULL, CHIP(.max_pixels = 500000), 1920, 1080, 0),
			       "cannot show 1920x1080: there is too little video memory");
}

static void an_unlisted_size_is_timed_to_fit_the_limits(void)
{
	struct sample sample = sample_monitor();

	CU_ASSERT_STRING_EQUAL(ask(&sample, CHIP(0), 800, 600, 0), "800x600@60");
	CHECK_EQUAL(chosen.code, 0x09);
	CU_ASSERT_STRING_EQUAL(ask(&sample, CHIP(0), 1920, 1200, 0), "1920x1200@60");
	CHECK_EQUAL(chosen.pixel_clock_khz, 154000); /* full blanking would take 193.25 MHz */
	CU_ASSERT_STRING_EQUAL(
		ask(&sample, CHIP(0), 3840, 2160, 0),
		"cannot show 3840x2160: it is outside the monitor's limits (50-76 Hz, 30-83 kHz, 170 MHz)");
	sample_put(&sample, SAMPLE_DESCRIPTOR(2) + 5, "3f42");
	CU_ASSERT_STRING_EQUAL(ask(&sample, CHIP(0), 800, 600, 0), "800x600@63");
}

static void a_chip_with_one_odd_mode_still_gets_it(void)
{
	struct devg_timing fixed;
	struct chip chip = { .max_width = 480 };
	struct dvg_mode_sources sources = sources_of(NULL, &chip);

	CHECK_OK(devg_timing_find(480, 800, 60000, &fixed));
	sources.fixed = &fixed;
	sources.fixed_count = 1;
	CHECK_OK(dvg_modes_choose(&sources, 0, 0, 0, &chosen));
	CHECK_EQUAL(chosen.height, 800);
}

static void a_fixed_mode_of_the_panels_size_beats_a_smaller_listed_one(void)
{
	const struct sample sample = sample_monitor();
	struct devg_timing fixed;
	struct chip chip = { .max_clock_khz = 140000 };
	struct dvg_mode_sources sources = sources_of(&sample, &chip);

	CHECK_OK(devg_timing_cvt(1920, 1080, 55000, DEVG_CVT_REDUCED_V1, 0, &fixed));
	sources.fixed = &fixed;
	sources.fixed_count = 1;
	CHECK_OK(dvg_modes_choose(&sources, 0, 0, 0, &chosen));
	CHECK_EQUAL(chosen.pixel_clock_khz, fixed.pixel_clock_khz);
}

static void the_list_has_each_mode_once_and_usable_ones_first(void)
{
	static const uint32_t heights[] = { 720, 1024, 1024, 768, 480, 1080 };
	struct sample sample = sample_monitor();
	struct chip chip = { .max_width = 1280 };
	struct dvg_mode modes[16];

	sample_add_cta(&sample, "43 10 04 01", "");
	const struct dvg_mode_sources sources = sources_of(&sample, &chip);

	CU_ASSERT(dvg_modes_list(&sources, NULL, 0) <= 16);
	CU_ASSERT_FATAL(dvg_modes_list(&sources, modes, 16) == 6);
	for (size_t i = 0; i < 6; i++) {
		CHECK_EQUAL(modes[i].timing.height, heights[i]);
		CHECK_EQUAL(modes[i].verdict, i < 5 ? DEVG_MODE_USABLE : DEVG_MODE_NOT_ON_CHIP);
	}
}

static void any_bytes_give_a_sound_mode_that_heads_the_list(void)
{
	const struct sample samples[] = { sample_television(), sample_displayid(), sample_vesa() };
	struct chip chip = { .max_clock_khz = 140000 };
	static struct dvg_mode modes[1024];
	uint64_t seed = 2;

	for (int i = 0; i < 3000; i++) {
		struct sample sample = samples[i % 3];
		const struct dvg_mode_sources sources = sources_of(&sample, &chip);

		for (int changes = 0; changes < 30; changes++)
			sample.data[test_random(&seed) % sample.bytes] =
				(uint8_t)test_random(&seed);
		CHECK_OK(dvg_modes_choose(&sources, 0, 0, 0, &chosen));
		CU_ASSERT(dvg_timing_is_sound(&chosen));
		CU_ASSERT(dvg_modes_list(&sources, modes, sizeof(modes) / sizeof(modes[0])) > 0);
		CHECK_EQUAL(modes[0].timing.pixel_clock_khz, chosen.pixel_clock_khz);
	}
}

TEST_MAIN(TEST(the_preferred_mode_beats_a_larger_one),
	  TEST(the_next_best_is_progressive_and_of_the_panels_shape),
	  TEST(a_mode_that_needs_420_or_a_faster_link_is_not_used),
	  TEST(a_sloppy_range_vetoes_no_listed_mode),
	  TEST(displayid_can_prefer_a_larger_mode_but_not_one_tile),
	  TEST(a_sync_that_overruns_is_cut_and_the_rate_kept),
	  TEST(no_edid_gives_safe_modes_and_any_size_asked_for),
	  TEST(an_unlisted_size_is_timed_to_fit_the_limits),
	  TEST(a_chip_with_one_odd_mode_still_gets_it),
	  TEST(a_fixed_mode_of_the_panels_size_beats_a_smaller_listed_one),
	  TEST(the_list_has_each_mode_once_and_usable_ones_first),
	  TEST(any_bytes_give_a_sound_mode_that_heads_the_list))
