/* SPDX-License-Identifier: MIT */
#include "tests/support/harness.h"

#include <devg/pixel.h>
#include <devg/timing.h>

static void check_same_signal(const struct devg_timing *actual, const struct devg_timing *expected)
{
	CHECK_EQUAL(actual->pixel_clock_khz, expected->pixel_clock_khz);
	CHECK_EQUAL(actual->h_front, expected->h_front);
	CHECK_EQUAL(actual->h_sync, expected->h_sync);
	CHECK_EQUAL(actual->h_back, expected->h_back);
	CHECK_EQUAL(actual->v_front, expected->v_front);
	CHECK_EQUAL(actual->v_sync, expected->v_sync);
	CHECK_EQUAL(actual->v_back, expected->v_back);
	CHECK_EQUAL(actual->flags, expected->flags);
}

/* VESA made these entries of DMT with CVT. */
static void cvt_gives_the_dmt_entries_made_with_it(void)
{
	static const struct {
		uint32_t id, hz;
		enum devg_cvt_blanking blanking;
	} entries[] = {
		{ 0x1c, 60, DEVG_CVT_STANDARD },    { 0x2b, 75, DEVG_CVT_STANDARD },
		{ 0x4f, 85, DEVG_CVT_STANDARD },    { 0x44, 60, DEVG_CVT_REDUCED_V1 },
		{ 0x26, 120, DEVG_CVT_REDUCED_V1 }, { 0x57, 60, DEVG_CVT_REDUCED_V2 },
	};
	struct devg_timing listed, made;

	for (size_t i = 0; i < sizeof(entries) / sizeof(entries[0]); i++) {
		CHECK_OK(devg_timing_dmt(entries[i].id, &listed));
		CHECK_OK(devg_timing_cvt(listed.width, listed.height, entries[i].hz * 1000,
					 entries[i].blanking, 0, &made));
		check_same_signal(&made, &listed);
	}
}

static void an_interlaced_rate_is_that_of_the_field(void)
{
	struct devg_timing timing;

	CHECK_OK(devg_timing_vic(5, &timing));
	CHECK_EQUAL(devg_timing_refresh_mhz(&timing), 60000);
	CHECK_OK(devg_timing_vic(39, &timing));
	CHECK_EQUAL(devg_timing_refresh_mhz(&timing), 50000);
	CHECK_EQUAL(devg_timing_refresh_mhz(&(struct devg_timing){ .pixel_clock_khz = 25000 }), 0);
}

static void the_customary_timing_is_dmt_then_cta_then_cvt(void)
{
	struct devg_timing timing;

	CHECK_OK(devg_timing_find(1920, 1200, 60000, &timing));
	CHECK_EQUAL(timing.code, 0x45); /* not 0x44, which has reduced blanking */
	CHECK_OK(devg_timing_find(640, 480, 72000, &timing));
	CHECK_EQUAL(timing.code, 0x05);
	CHECK_OK(devg_timing_find(1920, 1080, 50000, &timing));
	CHECK_EQUAL(timing.origin, DEVG_ORIGIN_VIC);
	CHECK_EQUAL(timing.code, 31);
	CHECK_OK(devg_timing_find(1000, 700, 60000, &timing));
	CHECK_EQUAL(timing.origin, DEVG_ORIGIN_CVT);
}

static void refusals_name_the_cause(void)
{
	struct devg_timing timing;

	CHECK_FAILS(devg_timing_dmt(0x59, &timing), DEVG_ERR_NOT_FOUND, "no DMT 0x59");
	CHECK_FAILS(devg_timing_vic(128, &timing), DEVG_ERR_NOT_FOUND, "no VIC 128");
	CHECK_FAILS(devg_timing_gtf(DEVG_MAX_SIZE + 1, 480, 60000, 0, &timing), DEVG_ERR_INVALID,
		    "sides");
	CHECK_FAILS(devg_timing_ovt(640, 480, UINT32_MAX, &timing), DEVG_ERR_INVALID, "rates");
	CHECK_FAILS(
		devg_timing_cvt(640, 480, 60000, DEVG_CVT_STANDARD, DEVG_CVT_VIDEO_RATE, &timing),
		DEVG_ERR_INVALID, "flags");
}

/* Overflow anywhere in the integer arithmetic would show as a rate far from the one asked for. */
static void every_formula_meets_the_rate_over_its_whole_range(void)
{
	uint64_t seed = 1;
	unsigned made = 0;

	for (int i = 0; i < 30000; i++) {
		const uint32_t width = 8 * (80 + test_random(&seed) % (DEVG_MAX_SIZE / 8 - 79));
		const uint32_t height = 480 + test_random(&seed) % (DEVG_MAX_SIZE - 479);
		const uint32_t hz = 50 + test_random(&seed) % 951;
		const int method = i % 6;
		struct devg_timing timing;
		devg_status status;

		if (method <= DEVG_CVT_REDUCED_V3)
			status = devg_timing_cvt(width, height, hz * 1000,
						 (enum devg_cvt_blanking)method, 0, &timing);
		else if (method == 4)
			status = devg_timing_gtf(width, height, hz * 1000, 0, &timing);
		else
			status = devg_timing_ovt(width, height, hz, &timing);
		if (status)
			continue;
		made++;
		CU_ASSERT_DOUBLE_EQUAL(devg_timing_refresh_mhz(&timing), hz * 1000.0, hz * 15.0);
		CU_ASSERT(timing.h_front >= 0 && timing.h_back > 0 && timing.v_front > 0 &&
			  timing.v_back > 0);
	}
	CU_ASSERT(made > 29000);
}

TEST_MAIN(TEST(cvt_gives_the_dmt_entries_made_with_it),
	  TEST(an_interlaced_rate_is_that_of_the_field),
	  TEST(the_customary_timing_is_dmt_then_cta_then_cvt), TEST(refusals_name_the_cause),
	  TEST(every_formula_meets_the_rate_over_its_whole_range))
