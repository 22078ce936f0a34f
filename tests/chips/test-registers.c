/* SPDX-License-Identifier: MIT */
/*
 * The clocks, totals and sync pulses that QEMU ignores. For every VESA timing that a module takes,
 * its register values are decoded as the chip would, and have to give that timing back.
 */
#include "chips/cirrus/cirrus.h"
#include "chips/exynos/exynos.h"
#include "chips/radeon/radeon.h"
#include "chips/sm501/sm501.h"
#include "tests/support/harness.h"

#include <devg/timing.h>
#include <math.h>
#include <string.h>

#define LAST_DMT_ID 0x58

static bool dmt(uint32_t id, disp_crtc_settings_t *settings)
{
	struct devg_timing t;

	if (devg_timing_dmt(id, &t) || t.flags & DEVG_TIMING_INTERLACED)
		return false;
	*settings = (disp_crtc_settings_t){
		.xres = (int)t.width,
		.yres = (int)t.height,
		.pixel_clock = t.pixel_clock_khz,
		.sync_polarity =
			(uint8_t)((t.flags & DEVG_TIMING_H_POSITIVE ? DISP_SYNC_POLARITY_H_POS :
								      0) |
				  (t.flags & DEVG_TIMING_V_POSITIVE ? DISP_SYNC_POLARITY_V_POS :
								      0)),
		.h_sync_start = (int)t.width + t.h_front,
		.h_sync_len = t.h_sync,
		.h_total = (int)t.width + t.h_front + t.h_sync + t.h_back,
		.v_sync_start = (int)t.height + t.v_front,
		.v_sync_len = t.v_sync,
		.v_total = (int)t.height + t.v_front + t.v_sync + t.v_back,
	};
	return true;
}

static bool within_half_a_percent(double actual, double expected)
{
	return fabs(actual / expected - 1) <= 0.005;
}

/* A vertical value, whose bits 8 and 9 lie in the overflow register. */
static int ten_bits(const uint8_t *crtc, int index, int bit_8, int bit_9)
{
	return crtc[index] + 256 * (crtc[7] >> bit_8 & 1) + 512 * (crtc[7] >> bit_9 & 1);
}

static void cirrus_values_give_the_timing_back(void)
{
	disp_crtc_settings_t mode;
	struct cirrus_timing t;
	int taken = 0;

	for (uint32_t id = 1; id <= LAST_DMT_ID; id++) {
		if (!dmt(id, &mode) || mode.pixel_clock > 85500 ||
		    cirrus_compute_timing(&mode, 2 * (uint32_t)mode.xres, &t))
			continue;
		const double khz =
			14318.18 * t.numerator / (t.denominator >> 1) / (1 + (t.denominator & 1));

		taken++;
		CU_ASSERT(t.numerator < 128 && t.denominator < 64);
		CU_ASSERT(within_half_a_percent(khz, mode.pixel_clock));
		CU_ASSERT(abs((t.crtc[0] + 5) * 8 - mode.h_total) <= 4);
		CHECK_EQUAL((t.crtc[1] + 1) * 8, mode.xres);
		CHECK_EQUAL(t.crtc[4] - 1, mode.h_sync_start / 8);
		CHECK_EQUAL((t.crtc[5] - t.crtc[4]) & 31, mode.h_sync_len / 8);
		CHECK_EQUAL(ten_bits(t.crtc, 0x06, 0, 5) + 2, mode.v_total);
		CHECK_EQUAL(ten_bits(t.crtc, 0x12, 1, 6) + 1, mode.yres);
		CHECK_EQUAL(ten_bits(t.crtc, 0x10, 2, 7) + 1, mode.v_sync_start);
		CHECK_EQUAL((t.crtc[0x11] - t.crtc[0x10]) & 15, mode.v_sync_len);
		CHECK_EQUAL(~t.misc >> 6 & 3, mode.sync_polarity);
		CHECK_EQUAL(8 * (t.crtc[0x13] + 16 * (t.display & 0x10)), 2 * mode.xres);
	}
	CU_ASSERT(taken >= 20);
}

static void cirrus_says_why_it_refuses(void)
{
	disp_crtc_settings_t mode = { 0 };
	struct cirrus_timing timing;

	CU_ASSERT_FATAL(dmt(0x10, &mode)); /* 1024x768 */
	CHECK_FAILS(cirrus_compute_timing(&mode, 4096, &timing), -1, "4088 bytes");
	CU_ASSERT_FATAL(dmt(0x23, &mode)); /* 1280x1024 */
	CHECK_FAILS(cirrus_compute_timing(&mode, 1280, &timing), -1, "1024 lines");
	CU_ASSERT_FATAL(dmt(0x04, &mode)); /* 640x480 */
	mode.v_total = 482;
	CHECK_FAILS(cirrus_compute_timing(&mode, 640, &timing), -1, "3 lines of blanking");
	mode.h_sync_start = mode.h_total - 8;
	CHECK_FAILS(cirrus_compute_timing(&mode, 640, &timing), -1, "24 pixels");
}

/* The chip's counter runs to the total less one, and ends the pulse when its low 5 bits match. */
static void cirrus_ends_the_sync_inside_the_line(void)
{
	disp_crtc_settings_t mode = { 0 };
	struct cirrus_timing t;

	CU_ASSERT_FATAL(dmt(0x04, &mode));
	for (; mode.h_sync_start + mode.h_sync_len <= mode.h_total; mode.h_sync_start += 8) {
		CHECK_OK(cirrus_compute_timing(&mode, 640, &t));
		const int length = (t.crtc[5] - t.crtc[4]) & 31;

		CU_ASSERT(length >= 10 && t.crtc[4] + length < t.crtc[0] + 5);
	}
}

static void radeon_values_give_the_timing_back(void)
{
	static const struct radeon_pll_limits limits = { 27000, 125000, 350000 };
	disp_crtc_settings_t mode;
	int taken = 0;

	for (uint32_t id = 1; id <= LAST_DMT_ID; id++) {
		/* The board takes its reference from another source than the first. */
		struct radeon_timing t = { .pll.ref_div = 0x103ff };

		if (!dmt(id, &mode) || radeon_compute_timing(&mode, &limits, &t))
			continue;
		taken++;
		CHECK_EQUAL(((t.h_total & 0x3ff) + 1) * 8 + (t.pll.htotal & 7), mode.h_total);
		CHECK_EQUAL(((t.h_total >> 16 & 0x1ff) + 1) * 8, mode.xres);
		CHECK_EQUAL((t.h_sync & 0x1fff) + 8, mode.h_sync_start);
		CHECK_EQUAL(t.h_sync >> 16 & 0x3f, mode.h_sync_len / 8);
		CHECK_EQUAL((t.v_total & 0xfff) + 1, mode.v_total);
		CHECK_EQUAL((t.v_total >> 16 & 0xfff) + 1, mode.yres);
		CHECK_EQUAL((t.v_sync & 0xfff) + 1, mode.v_sync_start);
		CHECK_EQUAL(t.v_sync >> 16 & 0x1f, mode.v_sync_len);
		CHECK_EQUAL((~t.h_sync >> 23 & 1) + (~t.v_sync >> 22 & 2), mode.sync_polarity);
		CHECK_EQUAL(t.pll.ref_div >> 10, 0x40);
	}
	CU_ASSERT(taken >= 70);
}

static void radeon_pll_reaches_every_clock_in_range(void)
{
	static const int post_dividers[8] = { 1, 2, 4, 8, 3, 16, 6, 12 };
	static const struct radeon_pll_limits boards[] = { { 27000, 125000, 350000 },
							   { 14320, 200000, 400000 } };

	for (size_t i = 0; i < COUNT(boards); i++) {
		for (uint32_t khz = 20000; khz <= boards[i].max_vco_khz; khz += 997) {
			struct radeon_pll pll = { 0 };

			CU_ASSERT_FATAL(radeon_pll_compute(&boards[i], khz, &pll));
			const double input = (double)boards[i].reference_khz / pll.ref_div;
			const double vco = input * (pll.div_3 & 0x7ff);

			CU_ASSERT(input >= 400 && input <= 5000);
			CU_ASSERT(vco >= boards[i].min_vco_khz && vco < boards[i].max_vco_khz + 1);
			CU_ASSERT(within_half_a_percent(vco / post_dividers[pll.div_3 >> 16], khz));
		}
	}
	CU_ASSERT(!radeon_pll_compute(&boards[0], 9000, &(struct radeon_pll){ 0 }));
	CU_ASSERT(!radeon_pll_compute(&boards[0], UINT32_MAX, &(struct radeon_pll){ 0 }));
}

static void radeon_takes_only_sane_limits_from_a_rom(void)
{
	uint8_t rom[256] = { [0x48] = 0x60, [0x90] = 0xa0, [0xae] = 0x98, 0x05,
			     [0xb2] = 0x20, 0x4e,	   [0xb6] = 0x40, 0x9c };
	struct radeon_pll_limits limits = radeon_pll_read_limits(rom, sizeof(rom));
	uint64_t seed = 1;

	CHECK_EQUAL(limits.reference_khz, 14320);
	CHECK_EQUAL(limits.min_vco_khz, 200000);
	CHECK_EQUAL(limits.max_vco_khz, 400000);
	CHECK_EQUAL(radeon_pll_read_limits(NULL, 0).reference_khz, 27000);
	for (int round = 0; round < 20000; round++) {
		const size_t bytes = 1 + test_random(&seed) % sizeof(rom);
		uint8_t *const copy = memcpy(malloc(bytes), rom, bytes);

		for (int i = 0; i < 8; i++)
			copy[test_random(&seed) % bytes] = (uint8_t)test_random(&seed);
		limits = radeon_pll_read_limits(copy, bytes);
		free(copy);
		CU_ASSERT_FATAL(radeon_pll_compute(&limits, 65000, &(struct radeon_pll){ 0 }));
	}
}

static void sm501_keeps_the_line_and_frame_rates(void)
{
	disp_crtc_settings_t mode;
	struct sm501_timing t;

	for (uint32_t id = 1; id <= LAST_DMT_ID; id++) {
		if (!dmt(id, &mode) || mode.pixel_clock > 135000)
			continue;
		CHECK_OK(sm501_compute_timing(&mode, 336000, &t));
		const uint32_t code = t.clock >> 16;
		const double khz = (code & 0x10 ? 336000.0 : 288000.0) / (code & 8 ? 3 : 1) /
				   (2 << (code & 7));
		const uint32_t total = (t.h_total >> 16) + 1, sync_start = (t.h_sync & 0xffff) + 1;

		CU_ASSERT(within_half_a_percent(khz / total,
						(double)mode.pixel_clock / mode.h_total));
		CHECK_EQUAL((t.h_total & 0xffff) + 1, mode.xres);
		CU_ASSERT(sync_start > (uint32_t)mode.xres &&
			  sync_start + (t.h_sync >> 16) < total);
		CHECK_EQUAL(t.v_total, (mode.v_total - 1) * 65536 + mode.yres - 1);
		CHECK_EQUAL(t.v_sync, mode.v_sync_len * 65536 + mode.v_sync_start - 1);
		CHECK_EQUAL(~t.polarity >> 12 & 3, mode.sync_polarity);
	}
}

static void sm501_counts_lines_in_11_bits(void)
{
	disp_crtc_settings_t mode = { 0 };
	struct sm501_timing timing;

	CU_ASSERT_FATAL(dmt(0x10, &mode));
	mode.v_total = 2048;
	CHECK_OK(sm501_compute_timing(&mode, 336000, &timing));
	mode.v_total++;
	CHECK_FAILS(sm501_compute_timing(&mode, 336000, &timing), -1, "2048 lines");
}

static void exynos_keeps_the_line_and_frame_rates(void)
{
	unsigned taken = 0;

	for (uint32_t id = 1; id <= LAST_DMT_ID; id++) {
		disp_crtc_settings_t mode;
		struct exynos_timing t;

		if (!dmt(id, &mode) || !exynos_timing_compute(&mode, &t))
			continue;
		const uint32_t h = t.vidtcon[1], v = t.vidtcon[0];
		const double clock_khz = 800000.0 / t.source_divisor / ((t.vidcon0 >> 6) + 1);
		const uint32_t width = t.vidtcon[2] % 2048 + 1, height = t.vidtcon[2] / 2048 + 1;
		const uint32_t total = width + (h >> 16) + (h >> 8 & 0xff) + (h & 0xff) + 3;

		taken++;
		CU_ASSERT(t.source_divisor <= 16 && t.vidcon0 >> 6 >= 1 && t.vidcon0 >> 6 <= 255);
		CU_ASSERT(within_half_a_percent(clock_khz / total,
						1.0 * mode.pixel_clock / mode.h_total));
		CHECK_EQUAL(width, mode.xres);
		CHECK_EQUAL((h & 0xff) + 1, mode.h_sync_len);
		CHECK_EQUAL(height + (v >> 8 & 0xff) + 1, mode.v_sync_start);
		CHECK_EQUAL((v & 0xff) + 1, mode.v_sync_len);
		CHECK_EQUAL(height + (v >> 16) + (v >> 8 & 0xff) + (v & 0xff) + 3, mode.v_total);
		CHECK_EQUAL((~t.vidcon1 >> 6 & 1) + (~t.vidcon1 >> 4 & 2), mode.sync_polarity);
	}
	CU_ASSERT(taken >= 45);
}

TEST_MAIN(TEST(exynos_keeps_the_line_and_frame_rates), TEST(cirrus_values_give_the_timing_back),
	  TEST(cirrus_says_why_it_refuses), TEST(cirrus_ends_the_sync_inside_the_line),
	  TEST(radeon_values_give_the_timing_back), TEST(sm501_counts_lines_in_11_bits),
	  TEST(radeon_pll_reaches_every_clock_in_range),
	  TEST(radeon_takes_only_sane_limits_from_a_rom),
	  TEST(sm501_keeps_the_line_and_frame_rates))
