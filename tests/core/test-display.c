/* SPDX-License-Identifier: MIT */
/* Cursor, palette, gamma and DPMS, each on a chip that has it and on one that has not. */
#include "tests/support/device.h"

#include <devg/inspect.h>
#include <stdlib.h>
#include <string.h>

#define WIDTH 64
#define HEIGHT 48
#define GREY 0x406080u
#define CHIPS 2

static const char *const chips[CHIPS] = { NULL, "layers=0,cursor=0,gamma=0,dpms=0" };
static const uint32_t supports[CHIPS] = { DEVG_HARDWARE, DEVG_SOFTWARE };
static devg_display *display;

static devg_device *start(const char *options, devg_format format, uint32_t value)
{
	devg_device *const device = test_open(NULL, NULL, options);

	display = test_display(device, 0);
	test_set_tiny_mode(display, WIDTH, HEIGHT, format);
	CHECK_OK(devg_display_flip(
		display, test_solid(display, WIDTH, HEIGHT, format, DEVG_MEMORY_ANY, value), 0, 0,
		0));
	return device;
}

/* Each row of the 8 by 8 cursor reads: clear, foreground, background, both; twice over. */
static unsigned count_wrong_pixels(int32_t left, int32_t top)
{
	static const uint32_t columns[] = { GREY, 0xff0000, 0x00ff00, 0x00ff00 };
	uint32_t *const screen = test_capture(display);
	unsigned wrong = 0;

	for (int32_t i = 0; i < WIDTH * HEIGHT; i++) {
		const uint32_t x = (uint32_t)(i % WIDTH - left), y = (uint32_t)(i / WIDTH - top);

		wrong += (screen[i] & 0xffffff) != (x < 8 && y < 8 ? columns[x % 4] : GREY);
	}
	free(screen);
	return wrong;
}

static void the_cursor_follows_the_two_bitmap_rule_past_every_edge(void)
{
	static const uint8_t foreground[] = "UUUUUUUU", background[] = "33333333"; /* 0x55, 0x33 */
	static const int32_t places[][2] = {
		{ 30, 20 },    { 0, 20 },      { 30, 0 },
		{ WIDTH, 20 }, { 30, HEIGHT }, { -2, -1 },
		{ -500, 20 },  { 30, 70000 },  { WIDTH - 1, HEIGHT - 1 }
	};
	const struct devg_cursor cursor = {
		sizeof(cursor), 8, 8, 3, 5, 1, NULL, foreground, background, 0xff0000, 0x00ff00
	};

	for (size_t chip = 0; chip < CHIPS; chip++) {
		devg_device *const device = start(chips[chip], DEVG_FORMAT_XRGB8888, GREY);

		CHECK_OK(devg_display_set_cursor(display, &cursor));
		CHECK_EQUAL(count_wrong_pixels(WIDTH, 0), 0);
		CHECK_OK(devg_display_show_cursor(display, true));
		CHECK_EQUAL(test_info(display).cursor, supports[chip]);
		for (size_t i = 0; i < sizeof(places) / sizeof(places[0]); i++) {
			CHECK_OK(devg_display_move_cursor(display, places[i][0], places[i][1]));
			CHECK_EQUAL(count_wrong_pixels(places[i][0] - 3, places[i][1] - 5), 0);
		}
		CHECK_OK(devg_display_show_cursor(display, false));
		CHECK_EQUAL(count_wrong_pixels(WIDTH, 0), 0);
		devg_device_close(device);
	}
}

static void an_image_that_the_chip_refuses_becomes_a_software_cursor(void)
{
	static const uint32_t half_white[] = { 0x80ffffff };
	struct devg_cursor cursor = {
		.size = sizeof(cursor), .width = 1, .height = 1, .argb = half_white
	};
	devg_device *const device = start("argb-cursor=0", DEVG_FORMAT_XRGB8888, 0);

	CHECK_OK(devg_display_show_cursor(display, true));
	CHECK_EQUAL(test_info(display).cursor, DEVG_HARDWARE);
	CHECK_EQUAL(test_pixel(display, 1, 3), 0xffffff);
	CHECK_OK(devg_display_set_cursor(display, &cursor));
	CHECK_EQUAL(test_info(display).cursor, DEVG_SOFTWARE);
	CHECK_EQUAL(test_pixel(display, 0, 0), 0x808080);
	CHECK_EQUAL(test_pixel(display, 1, 3), 0);
	cursor.hot_x = 1;
	CHECK_FAILS(devg_display_set_cursor(display, &cursor), DEVG_ERR_INVALID, "hotspot");
	CHECK_EQUAL(test_pixel(display, 0, 0), 0x808080);
	CHECK_OK(devg_display_set_cursor(display, NULL));
	CHECK_EQUAL(test_info(display).cursor, DEVG_HARDWARE);
	CHECK_EQUAL(test_pixel(display, 0, 0), 0);
	devg_device_close(device);
}

static void a_palette_change_shows_at_once(void)
{
	for (size_t chip = 0; chip < CHIPS; chip++) {
		devg_device *const device = start(chips[chip], DEVG_FORMAT_PAL8, 7);
		uint32_t color = GREY;

		CHECK_OK(devg_display_set_palette(display, 7, 1, &color));
		CHECK_EQUAL(test_pixel(display, 40, 40), GREY);
		CHECK_OK(devg_display_show_cursor(display, true));
		color = 0x123456;
		CHECK_OK(devg_display_set_palette(display, 7, 1, &color));
		CHECK_EQUAL(test_pixel(display, 40, 40), 0x123456);
		CHECK_FAILS(devg_display_set_palette(display, 256, 1, &color), DEVG_ERR_INVALID,
			    "256");
		CHECK_FAILS(devg_display_set_palette(display, 1, UINT32_MAX, &color),
			    DEVG_ERR_INVALID, "256");
		color = 0;
		CHECK_OK(devg_display_get_palette(display, 7, 1, &color));
		CHECK_EQUAL(color, 0x123456);
		devg_device_close(device);
	}
}

static void gamma_applies_to_layers_and_cursor_and_survives_a_mode_switch(void)
{
	uint16_t inverse[256], same[256];

	for (unsigned i = 0; i < 256; i++) {
		same[i] = (uint16_t)(i * 0x101);
		inverse[i] = (uint16_t)~same[i];
	}
	for (size_t i = 0; i < 2 * CHIPS; i++) {
		const bool indexed = i >= CHIPS;
		devg_device *const device = start(i % CHIPS ? "gamma=0" : NULL,
						  indexed ? DEVG_FORMAT_PAL8 : DEVG_FORMAT_XRGB8888,
						  indexed ? 7 : GREY);

		CHECK_OK(devg_display_set_palette(display, 7, 1, &(uint32_t){ GREY }));
		CHECK_OK(devg_display_show_cursor(display, true));
		CHECK_OK(devg_display_set_gamma(display, inverse, same, same));
		CHECK_EQUAL(test_info(display).gamma, supports[i % CHIPS]);
		CHECK_EQUAL(test_pixel(display, 40, 40), GREY ^ 0xff0000);
		CHECK_EQUAL(test_pixel(display, 1, 3), 0x00ffff);
		test_set_tiny_mode(display, 32, 32, DEVG_FORMAT_RGB888);
		CHECK_EQUAL(test_pixel(display, 0, 0), 0xff0000);
		CHECK_FAILS(devg_display_set_gamma(display, same, NULL, NULL), DEVG_ERR_INVALID,
			    "three");
		CHECK_OK(devg_display_set_gamma(display, NULL, NULL, NULL));
		CHECK_EQUAL(test_pixel(display, 0, 0), 0);
		devg_device_close(device);
	}
}

static void each_saving_state_blanks_the_screen_until_power_returns(void)
{
	for (size_t chip = 0; chip < CHIPS; chip++) {
		devg_device *const device =
			start(chip ? "dpms=0" : NULL, DEVG_FORMAT_XRGB8888, GREY);

		CHECK_OK(devg_display_show_cursor(display, true));
		for (int state = DEVG_POWER_STANDBY; state <= DEVG_POWER_OFF; state *= 2) {
			CHECK_OK(devg_display_set_power(display, state));
			CHECK_EQUAL(test_info(display).dpms, supports[chip]);
			CHECK_EQUAL(test_pixel(display, 40, 40) | test_pixel(display, 1, 3), 0);
			CHECK_OK(devg_display_wait_retrace(display));
			CHECK_OK(devg_display_set_power(display, DEVG_POWER_ON));
			CHECK_EQUAL(test_pixel(display, 40, 40), GREY);
			CHECK_EQUAL(test_pixel(display, 1, 3), 0xffffff);
		}
		CHECK_FAILS(devg_display_set_power(display, 3), DEVG_ERR_INVALID, "0, 1, 2 and 4");
		devg_device_close(device);
	}
}

static void a_failed_mode_switch_leaves_a_dark_display_dark(void)
{
	devg_device *const device = start("memory-kib=2048", DEVG_FORMAT_XRGB8888, GREY);
	const struct devg_mode_request too_much = {
		.size = sizeof(too_much), .width = 640, .height = 480, .buffers = 3
	};

	CHECK_OK(devg_display_set_power(display, DEVG_POWER_OFF));
	CHECK_FAILS(devg_display_set_mode(display, &too_much), DEVG_ERR_NO_MEMORY, "video memory");
	CHECK_EQUAL(test_info(display).power, DEVG_POWER_OFF);
	CHECK_EQUAL(test_pixel(display, 0, 0), 0);
	CHECK_OK(devg_display_set_power(display, DEVG_POWER_ON));
	CHECK_EQUAL(test_pixel(display, 0, 0), GREY);
	devg_device_close(device);
}

static void dpms_is_not_called_hardware_if_the_chips_modes_deny_it(void)
{
	devg_device *const device = test_open(NULL, NULL, "dpms=0");

	CHECK_EQUAL(test_info(test_display(device, 0)).dpms, DEVG_SOFTWARE);
	devg_device_close(device);
}

static void note_lines(void *lines, const struct devg_call *call)
{
	if (call->entry && strcmp(call->entry, "mode.set_mode") == 0)
		*(int *)lines = ((const disp_crtc_settings_t *)call->arguments[2])->v_total;
}

/* CTA-861 gives the totals. VIC 39 is the one format whose fields have no half line. */
static void an_interlaced_frame_has_the_standards_number_of_lines(void)
{
	static const int totals[][2] = { { 5, 1125 }, { 39, 1250 } };
	devg_device *device;
	struct devg_timing timing;
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = DEVG_FORMAT_RGB565,
						   .timing = &timing,
						   .buffers = 1 };
	int lines = 0;

	CHECK_OK(devg_device_open(NULL, &device)); /* never through UDI, which cannot say so */
	devg_observe_calls(note_lines, &lines);
	for (size_t i = 0; i < 2; i++) {
		CHECK_OK(devg_timing_vic((uint32_t)totals[i][0], &timing));
		CHECK_OK(devg_display_set_mode(test_display(device, 0), &request));
		CHECK_EQUAL(lines, totals[i][1]);
	}
	devg_observe_calls(NULL, NULL);
	devg_device_close(device);
}

static void a_structure_is_filled_in_up_to_the_callers_size(void)
{
	devg_device *const device = start(NULL, DEVG_FORMAT_RGB565, 0);
	struct {
		struct devg_display_info info;
		uint32_t new_member, beyond;
	} room;

	memset(&room, 0xff, sizeof(room));
	room.info.size = offsetof(struct devg_display_info, stride_bytes);
	CHECK_OK(devg_display_get_info(display, &room.info));
	CHECK_EQUAL(room.info.format, DEVG_FORMAT_RGB565);
	CHECK_EQUAL(room.info.stride_bytes, UINT32_MAX);
	room.info.size = sizeof(room.info) + sizeof(room.new_member);
	CHECK_OK(devg_display_get_info(display, &room.info));
	CHECK_EQUAL(room.new_member, 0);
	CHECK_EQUAL(room.beyond, UINT32_MAX);
	room.info.size = 0;
	CHECK_FAILS(devg_display_get_info(display, &room.info), DEVG_ERR_INVALID, "sizeof");
	devg_device_close(device);
}

static void calls_that_need_a_mode_say_so(void)
{
	devg_device *const device = test_open(NULL, NULL, NULL);
	devg_surface *surface;

	display = test_display(device, 1);
	CHECK_FAILS(devg_display_commit(display, NULL, 0, 0), DEVG_ERR_INVALID, "no mode");
	CHECK_FAILS(devg_display_wait_retrace(display), DEVG_ERR_INVALID, "no mode");
	CHECK_FAILS(devg_display_move_cursor(display, 0, 0), DEVG_ERR_INVALID, "no mode");
	CHECK_FAILS(devg_surface_create(display, 1, 1, 0, 0, &surface), DEVG_ERR_INVALID,
		    "no mode");
	CHECK_FAILS(devg_device_get_display(device, 2, &display), DEVG_ERR_NOT_FOUND, "0 to 1");
	CHECK_FAILS(devg_display_set_mode(display, NULL), DEVG_ERR_INVALID, "NULL");
	devg_device_close(device);
}

TEST_MAIN(TEST(the_cursor_follows_the_two_bitmap_rule_past_every_edge),
	  TEST(an_image_that_the_chip_refuses_becomes_a_software_cursor),
	  TEST(a_palette_change_shows_at_once),
	  TEST(gamma_applies_to_layers_and_cursor_and_survives_a_mode_switch),
	  TEST(each_saving_state_blanks_the_screen_until_power_returns),
	  TEST(a_failed_mode_switch_leaves_a_dark_display_dark),
	  TEST(dpms_is_not_called_hardware_if_the_chips_modes_deny_it),
	  TEST(an_interlaced_frame_has_the_standards_number_of_lines),
	  TEST(a_structure_is_filled_in_up_to_the_callers_size),
	  TEST(calls_that_need_a_mode_say_so))
