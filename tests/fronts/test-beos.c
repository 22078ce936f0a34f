/* SPDX-License-Identifier: MIT */
#include "examples/beos/desktop.h"
#include "tests/fronts/rig.h"
#include "tests/support/allocations.h"

#include <math.h>
#include <string.h>

#define DOES(opcode, data) CHECK_OK(control_graphics_card((opcode), (data)))
#define REFUSES(opcode, data, words) \
	CHECK_FAILS(control_graphics_card((opcode), (data)), B_ERROR, (words))

static graphics_card_hook hooks[B_HOOK_COUNT];

#define DEFINE_CURSOR ((devg_beos_define_cursor_fn *)hooks[DEVG_BEOS_DEFINE_CURSOR])
#define MOVE_CURSOR ((devg_beos_move_cursor_fn *)hooks[DEVG_BEOS_MOVE_CURSOR])
#define SHOW_CURSOR ((devg_beos_show_cursor_fn *)hooks[DEVG_BEOS_SHOW_CURSOR])
#define SYNC ((devg_beos_sync_fn *)hooks[DEVG_BEOS_SYNC])

static devg_display *open_card(devg_device *device)
{
	CHECK_OK(devg_beos_bind(device, 0));
	DOES(B_OPEN_GRAPHICS_CARD, &(graphics_card_spec){ 0 });
	DOES(B_GET_GRAPHICS_CARD_HOOKS, hooks);
	return test_display(device, 0);
}

static void close_card(devg_device *device)
{
	DOES(B_CLOSE_GRAPHICS_CARD, NULL);
	CHECK_OK(devg_beos_bind(NULL, 0));
	devg_device_close(device);
}

static graphics_card_info card_info(void)
{
	graphics_card_info info;

	DOES(B_GET_GRAPHICS_CARD_INFO, &info);
	return info;
}

static graphics_card_info configure(uint32 space, float rate)
{
	DOES(B_CONFIG_GRAPHICS_CARD, (&(graphics_card_config){ space, rate, 50, 50, 50, 50 }));
	return card_info();
}

static bool is_in(int x, int y, int left, int top, int width, int height)
{
	return x >= left && x < left + width && y >= top && y < top + height;
}

static uint32_t desktop(int x, int y)
{
	const uint32_t level = (uint32_t)(x - 120) / 3 * 2;

	if (is_in(x, y, 300, 200, 16, 16) && x - 300 <= y - 200)
		return x == 300 || y == 215 || x - 300 == y - 200 ? 0xffffff : 0;
	if (is_in(x, y, 120, 130, 384, 220))
		return level << 16 | 0x4000 | (255 - level);
	if (is_in(x, y, 111, 121, 402, 238))
		return 0xd8d8d8;
	if (is_in(x, y, 111, 101, 138, 19))
		return 0xffcb00;
	return is_in(x, y, 110, 100, 140, 21) || is_in(x, y, 110, 120, 404, 240) ? 0 : 0x336698;
}

static void run_example(devg_device *device)
{
	devg_display *const display = open_card(device);

	CHECK_OK(desktop_show());
	rig_await(display, desktop);
	close_card(NULL);
}

static void the_example_shows_without_a_commit(void)
{
	rig_each_device(run_example);
}

/* Diagonal bars of the eight colours that every depth has. */
static uint32_t bars(int x, int y)
{
	const int bar = (x + y) / 32;

	return (bar & 4 ? 0xff0000u : 0) | (bar & 2 ? 0xff00u : 0) | (bar & 1 ? 0xffu : 0);
}

static void draw_bars(const graphics_card_info *info)
{
	const int bits = info->bits_per_pixel, bytes = (bits + 7) / 8;
	const uint32_t red = bits == 8 ? 4 : bits == 15 ? 0x7c00 : bits == 16 ? 0xf800 : 0xff0000;
	const uint32_t green = bits == 8 ? 2 : bits == 15 ? 0x3e0 : bits == 16 ? 0x7e0 : 0xff00;
	const uint32_t blue = bits == 8 ? 1 : bits == 32 ? 0xff : 0x1f;

	for (int y = 0; y < info->height; y++) {
		uint8 *byte = (uint8 *)info->frame_buffer + y * info->bytes_per_row;

		for (int x = 0; x < info->width; x++) {
			const int bar = (x + y) / 32;
			const uint32_t pixel =
				(bar & 4 ? red : 0) | (bar & 2 ? green : 0) | (bar & 1 ? blue : 0);

			for (int i = 0; i < bytes; i++)
				*byte++ = (uint8)(pixel >> 8 * i);
		}
	}
}

static void set_bar_colors(void)
{
	for (int32 i = 0; i < 8; i++)
		DOES(B_SET_INDEXED_COLOR,
		     (&(indexed_color){
			     i, { i & 4 ? 255 : 0, i & 2 ? 255 : 0, i & 1 ? 255 : 0, 0 } }));
}

static void run_depths(devg_device *device)
{
	static const struct {
		uint32 space;
		int bits, width, height;
	} spaces[] = { { B_15_BIT_640x480, 15, 640, 480 },
		       { B_8_BIT_800x600, 8, 800, 600 },
		       { B_32_BIT_640x480, 32, 640, 480 },
		       { B_16_BIT_800x600, 16, 800, 600 } };
	devg_display *const display = open_card(device);
	uint32 offered;

	DOES(B_GET_SCREEN_SPACES, &offered);
	set_bar_colors();
	rig_tolerance = rig_tolerance ? 7 : 0; /* QEMU pads 5 bits with zeros */
	for (size_t i = 0; i < sizeof(spaces) / sizeof(*spaces); i++) {
		const graphics_card_info info = configure(spaces[i].space, 60);

		CHECK_EQUAL(offered & spaces[i].space, spaces[i].space);
		CHECK_EQUAL(info.bits_per_pixel, spaces[i].bits);
		CHECK_EQUAL(info.width, spaces[i].width);
		CHECK_EQUAL(info.height, spaces[i].height);
		draw_bars(&info);
		rig_await(display, bars);
	}
	close_card(NULL);
}

static void every_depth_shows_and_the_info_follows(void)
{
	rig_each_device(run_depths);
}

static void exactly_the_offered_spaces_can_be_set(void)
{
	devg_device *const device = test_open("qemu:cirrus", NULL, NULL);
	uint32 offered;

	CHECK_OK(devg_beos_bind(device, 0));
	REFUSES(B_OPEN_GRAPHICS_CARD, (&(graphics_card_spec){ .vendor_id = 0x5333 }), "1013:00b8");
	DOES(B_CLOSE_GRAPHICS_CARD, NULL);
	DOES(B_OPEN_GRAPHICS_CARD,
	     (&(graphics_card_spec){ .vendor_id = 0x1013, .device_id = 0xb8 }));
	DOES(B_GET_SCREEN_SPACES, &offered);
	CU_ASSERT((offered & B_16_BIT_1024x768) != 0);
	CU_ASSERT(!(offered & B_32_BIT_1600x1200)); /* 7.3 MiB */
	for (uint32 space = 1; space; space <<= 1) {
		graphics_card_config config = { space, 60, 50, 50, 50, 50 };

		CHECK_EQUAL(control_graphics_card(B_CONFIG_GRAPHICS_CARD, &config),
			    offered & space ? B_OK : B_ERROR);
	}
	close_card(device);
}

static uint32_t tinted_bars(int x, int y)
{
	return (bars(x, y) ^ 0xff0000) & 0xffff80;
}

static void gamma_may_come_before_a_mode_and_outlasts_one(void)
{
	/* The second has room for one frame only, so its frame buffer cannot be in video memory. */
	static const char *const chips[] = { "", "layers=0,gamma=0,memory-kib=2048" };
	screen_gamma gamma, identity;

	for (int i = 0; i < 256; i++) {
		identity.red[i] = identity.green[i] = identity.blue[i] = (uint8)i;
		gamma.red[i] = (uint8)(255 - i);
		gamma.green[i] = (uint8)i;
		gamma.blue[i] = (uint8)(i & 0x80);
	}
	for (size_t i = 0; i < 4; i++) {
		devg_device *const device = test_open("soft", NULL, chips[i % 2]);
		devg_display *const display = open_card(device);

		if (i < 2)
			DOES(B_SET_SCREEN_GAMMA, &gamma);
		configure(B_8_BIT_640x480, 60);
		if (i >= 2)
			DOES(B_SET_SCREEN_GAMMA, &gamma);
		const graphics_card_info info = configure(B_32_BIT_640x480, 60);

		CU_ASSERT(info.flags & B_GAMMA_CONTROL);
		draw_bars(&info);
		CHECK_OK(SYNC());
		rig_expect(display, tinted_bars);
		DOES(B_SET_SCREEN_GAMMA, &identity);
		rig_expect(display, bars);
		close_card(device);
	}
}

static void the_rate_is_the_nearest_that_can_be_had(void)
{
	devg_device *const device = test_open("soft", NULL, NULL);
	devg_display *const display = open_card(device);
	refresh_rate_info rates, other;

	configure(B_8_BIT_1024x768, 75);
	DOES(B_GET_REFRESH_RATES, &rates);
	CU_ASSERT_DOUBLE_EQUAL(rates.current, 75.029, 0.001); /* DMT 0x12 */
	CHECK_EQUAL(test_info(display).timing.pixel_clock_khz, 78750);
	CU_ASSERT(rates.min <= 60 && rates.max >= rates.current);
	const float asked[] = { 1, 1000, INFINITY, 0, -60, NAN };
	const float given[] = { rates.min, rates.max, rates.max, 60.004f, 60.004f, 60.004f };

	for (size_t i = 0; i < sizeof(asked) / sizeof(*asked); i++) {
		configure(B_8_BIT_1024x768, asked[i]);
		DOES(B_GET_REFRESH_RATES, &other);
		CU_ASSERT_DOUBLE_EQUAL(other.current, given[i], 0.001);
	}
	close_card(device);
}

/* Where the picture's middle is in the sweep after a sync pulse, and how much of it it fills. */
static void measure(const struct devg_timing *timing, double geometry[4])
{
	const double width = timing->width, height = timing->height;
	const double across = width + timing->h_front + timing->h_sync + timing->h_back;
	const double down = height + timing->v_front + timing->v_sync + timing->v_back;

	geometry[0] = (timing->h_back + width / 2) / (across - timing->h_sync);
	geometry[1] = (timing->v_back + height / 2) / (down - timing->v_sync);
	geometry[2] = width / across;
	geometry[3] = height / down;
}

static void crt_controls_move_and_size_the_picture(void)
{
	devg_device *const device = test_open("soft", NULL, NULL);
	devg_display *const display = open_card(device);
	const graphics_card_info info = configure(B_32_BIT_800x600, 60);
	const struct devg_timing plain = test_info(display).timing;
	double before[4], after[4];

	CU_ASSERT(info.flags & B_CRT_CONTROL);
	CHECK_EQUAL(plain.h_back, 88); /* DMT 0x09, untouched */
	measure(&plain, before);
	draw_bars(&info);
	for (int i = 0; i < 8; i++) {
		uint8 knobs[] = { 50, 50, 50, 50 };

		knobs[i / 2] = i % 2 ? 100 : 0;
		DOES(B_CONFIG_GRAPHICS_CARD,
		     (&(graphics_card_config){ B_32_BIT_800x600, 60, knobs[0], knobs[1], knobs[2],
					       knobs[3] }));
		const struct devg_timing timing = test_info(display).timing;

		measure(&timing, after);
		CU_ASSERT(i % 2 ? after[i / 2] > before[i / 2] : after[i / 2] < before[i / 2]);
		CU_ASSERT_DOUBLE_EQUAL(devg_timing_refresh_mhz(&timing), 60317, 5);
	}
	rig_expect(display, bars);
	close_card(device);
}

static void fixed_modes_have_no_crt_control(void)
{
	devg_device *const device = test_open("soft", NULL, "fixed-modes=1");

	open_card(device);
	DOES(B_CONFIG_GRAPHICS_CARD, (&(graphics_card_config){ B_32_BIT_640x480, 60, 0, 0, 0, 0 }));
	CU_ASSERT(!(card_info().flags & B_CRT_CONTROL));
	close_card(device);
}

static void the_cursor_obeys_its_masks_and_outlasts_a_mode(void)
{
	static const uchar xor_mask[] = { 0x50, 0 }, and_mask[] = { 0x30, 0xff };
	static const uint32_t shown[] = { 0xffffff, 0, 0x0000ff, 0 };
	devg_device *const device = test_open("soft", NULL, NULL);
	devg_display *const display = open_card(device);

	configure(B_8_BIT_640x480, 60);
	CHECK_OK(DEFINE_CURSOR(xor_mask, and_mask, 4, 2, 2, 1));
	CHECK_OK(MOVE_CURSOR(42, 1));
	CHECK_OK(SHOW_CURSOR(true));
	const graphics_card_info info = configure(B_32_BIT_800x600, 60);

	draw_bars(&info);
	CHECK_OK(SYNC());
	for (uint32_t x = 0; x < 4; x++)
		CHECK_EQUAL(test_pixel(display, 40 + x, 0), shown[x]);
	CHECK_OK(SHOW_CURSOR(false));
	rig_expect(display, bars);
	close_card(device);
}

static void the_info_follows_a_switch_on_the_other_display(void)
{
	devg_device *const device = test_open("soft", NULL, "displays=2");
	devg_display *const display = open_card(device);

	configure(B_32_BIT_640x480, 60);
	CHECK_OK(devg_display_set_mode(test_display(device, 1), NULL));
	const graphics_card_info info = card_info();

	draw_bars(&info);
	rig_await(display, bars);
	close_card(device);
}

static void bad_requests_give_b_error_and_change_nothing(void)
{
	static const uchar mask[32];
	devg_device *const device = test_open("soft", NULL, "memory-kib=4096");
	graphics_card_info info;

	REFUSES(B_GET_GRAPHICS_CARD_INFO, &info, "B_OPEN_GRAPHICS_CARD");
	CHECK_FAILS(devg_beos_bind(device, 5), DEVG_ERR_NOT_FOUND, "display");
	devg_display *const display = open_card(device);

	CHECK_FAILS(devg_beos_bind(device, 0), DEVG_ERR_BUSY, "B_CLOSE_GRAPHICS_CARD");
	REFUSES(B_GET_GRAPHICS_CARD_INFO, &info, "B_CONFIG_GRAPHICS_CARD");
	CHECK_EQUAL(MOVE_CURSOR(0, 0), B_ERROR);
	set_bar_colors();
	info = configure(B_8_BIT_640x480, 60);
	draw_bars(&info);
	REFUSES(B_SET_SCREEN_GAMMA + 1, &info, "unknown");
	REFUSES(UINT32_MAX, NULL, "unknown");
	for (uint32 opcode = B_GET_GRAPHICS_CARD_INFO; opcode <= B_SET_SCREEN_GAMMA; opcode++)
		REFUSES(opcode, NULL, "data");
	REFUSES(B_SET_INDEXED_COLOR, &(indexed_color){ .index = -1 }, "index");
	REFUSES(B_SET_INDEXED_COLOR, &(indexed_color){ .index = 256 }, "index");
	graphics_card_config configs[] = {
		{ .space = 0 },
		{ .space = B_8_BIT_640x400 },
		{ .space = B_FAKE_DEVICE },
		{ .space = B_8_BIT_640x480 | B_8_BIT_800x600 },
		{ .space = B_32_BIT_1600x1200, .refresh_rate = 60 },
		{ .space = B_8_BIT_800x600, .h_position = 101 },
		{ .space = B_8_BIT_800x600, .v_size = 255 },
	};

	for (size_t i = 0; i < sizeof(configs) / sizeof(*configs); i++)
		REFUSES(B_CONFIG_GRAPHICS_CARD, &configs[i], "");
	CHECK_EQUAL(DEFINE_CURSOR(mask, mask, -16, 16, 0, 0), B_ERROR);
	CHECK_EQUAL(DEFINE_CURSOR(mask, mask, 16, 513, 0, 0), B_ERROR);
	CHECK_EQUAL(DEFINE_CURSOR(mask, mask, 16, 16, 16, 0), B_ERROR);
	CHECK_EQUAL(DEFINE_CURSOR(mask, NULL, 16, 16, 0, 0), B_ERROR);
	CU_ASSERT_PTR_EQUAL(card_info().frame_buffer, info.frame_buffer);
	rig_await(display, bars);
	close_card(device);
	CHECK_EQUAL(SHOW_CURSOR(true), B_ERROR);
}

static void any_allocation_may_fail(void)
{
	const long live = test_allocations_live;

	for (long nth = 1;; nth++) {
		graphics_card_config config = { B_8_BIT_640x480, 60, 50, 50, 50, 50 };

		test_allocation_to_fail = test_allocations_made + nth;
		if (control_graphics_card(B_OPEN_GRAPHICS_CARD, NULL) == B_OK &&
		    control_graphics_card(B_CONFIG_GRAPHICS_CARD, &config) == B_OK)
			CHECK_EQUAL(card_info().width, 640);
		DOES(B_CLOSE_GRAPHICS_CARD, NULL);
		CHECK_EQUAL(test_allocations_live, live);
		if (test_allocations_made < test_allocation_to_fail)
			break;
	}
	test_allocation_to_fail = 0;
}

TEST_MAIN(TEST(the_example_shows_without_a_commit), TEST(every_depth_shows_and_the_info_follows),
	  TEST(exactly_the_offered_spaces_can_be_set),
	  TEST(gamma_may_come_before_a_mode_and_outlasts_one),
	  TEST(the_rate_is_the_nearest_that_can_be_had),
	  TEST(crt_controls_move_and_size_the_picture), TEST(fixed_modes_have_no_crt_control),
	  TEST(the_cursor_obeys_its_masks_and_outlasts_a_mode),
	  TEST(the_info_follows_a_switch_on_the_other_display),
	  TEST(bad_requests_give_b_error_and_change_nothing), TEST(any_allocation_may_fail))
