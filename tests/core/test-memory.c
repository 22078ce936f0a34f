/* SPDX-License-Identifier: MIT */
/* Who gets video memory when it is short, and when it may be used again. */
#include "tests/core/mock.h"
#include "tests/support/allocations.h"

#define WIDTH 65
#define HEIGHT 48
#define FRAME_BYTES (WIDTH * HEIGHT * 4)
#define FRAME_NS 16000000
#define RED 0xff0000u
#define BLUE 0x0000ffu

static devg_device *device;
static devg_display *display;

static devg_status set_mode(devg_display *on, uint32_t width, uint32_t buffers)
{
	const struct devg_mode_request request = {
		.size = sizeof(request), .width = width, .height = HEIGHT, .buffers = buffers
	};

	return devg_display_set_mode(on, &request);
}

/* The chip has two displays, and memory for that many frames and a half. */
static void start(int frames, uint32_t buffers)
{
	mock_reset();
	mock.displays = 2;
	mock.has_retrace = true;
	mock.memory_bytes = frames * FRAME_BYTES + FRAME_BYTES / 2;
	CHECK_OK(mock_open(NULL, &device));
	display = test_display(device, 0);
	CHECK_OK(set_mode(display, WIDTH, buffers));
}

static void stop(void)
{
	devg_device_close(device);
	CHECK_EQUAL(test_allocations_live, 0);
}

static devg_surface *video_screen(devg_display *on, uint32_t color)
{
	return test_solid(on, WIDTH, HEIGHT, DEVG_FORMAT_XRGB8888, DEVG_MEMORY_VIDEO, color);
}

static void every_frame_gives_way_to_a_surface_that_fits_and_none_to_one_that_does_not(void)
{
	devg_surface *surface;

	start(3, 0);
	CHECK_FAILS(devg_surface_create(display, WIDTH, 4 * HEIGHT, 0, DEVG_MEMORY_VIDEO, &surface),
		    DEVG_ERR_NO_MEMORY, "no video memory");
	CHECK_EQUAL(test_info(display).buffers, 2);
	surface = test_solid(display, WIDTH, 3 * HEIGHT, 0, DEVG_MEMORY_VIDEO, RED);
	CHECK_OK(devg_display_flip(display, surface, 0, HEIGHT, 0));
	CHECK_EQUAL(mock.offsets[0], FRAME_BYTES);
	CHECK_FAILS(devg_display_show_cursor(display, true), DEVG_ERR_NO_MEMORY, "to compose into");
	CHECK_FAILS(devg_display_commit(display, NULL, 0, DEVG_COMMIT_TEST), DEVG_ERR_NO_MEMORY,
		    "to compose into");
	CHECK_EQUAL(mock_pixel(0, 0), RED);
	stop();
}

static void a_spare_frame_comes_back_once_there_is_room(void)
{
	start(2, 0);
	devg_surface *const greedy = video_screen(display, RED);
	devg_surface *const small = test_solid(display, 8, 8, 0, DEVG_MEMORY_SYSTEM, BLUE);
	const unsigned offset = mock.offsets[0];

	CHECK_EQUAL(test_info(display).buffers, 1);
	devg_surface_destroy(greedy);
	CHECK_OK(devg_display_flip(display, small, 0, 0, 0));
	CHECK_EQUAL(test_info(display).buffers, 2);
	CU_ASSERT(mock.offsets[0] != offset);
	CHECK_EQUAL(mock_pixel(0, 0), BLUE);
	CHECK_EQUAL(mock_pixel(0, 8), 0);
	stop();
}

/* The mock's retrace takes no time, so it has come only if somebody waited or a frame went by. */
static void a_destroyed_surface_is_not_reused_until_the_chip_has_left_it(void)
{
	start(3, 1);
	devg_surface *const first = video_screen(display, RED);
	devg_surface *const second = video_screen(display, BLUE);
	const uint8_t *const memory = test_map(first).data[0];

	CHECK_OK(devg_display_flip(display, first, 0, 0, 0));
	devg_surface_destroy(first);
	const unsigned retraces = mock.retraces[0];
	const uint64_t start_ns = devg_host_time_ns();

	CHECK_OK(devg_display_flip(display, second, 0, 0, DEVG_COMMIT_NO_WAIT));
	CHECK_EQUAL(mock.retraces[0], retraces);
	CU_ASSERT(test_map(video_screen(display, 0)).data[0] == memory);
	CU_ASSERT(mock.retraces[0] > retraces || devg_host_time_ns() - start_ns > FRAME_NS);
	stop();
}

static void a_commit_that_waits_frees_what_it_took_off_the_screen(void)
{
	start(4, 1);
	const long live = test_allocations_live;
	devg_surface *const surface = video_screen(display, RED);

	CHECK_OK(devg_display_flip(display, surface, 0, 0, 0));
	devg_surface_destroy(surface);
	CU_ASSERT(test_allocations_live > live);
	CHECK_OK(devg_display_commit(display, NULL, 0, 0));
	CHECK_EQUAL(test_allocations_live, live);
	stop();
}

static void a_refused_mode_comes_back_without_the_buffers_that_had_given_way(void)
{
	start(2, 2);
	CHECK_OK(devg_display_flip(display, video_screen(display, RED), 0, 0, 0));
	mock.bad_width = WIDTH + 1;
	CHECK_FAILS(set_mode(display, WIDTH + 1, 0), DEVG_ERR_DRIVER, "set_mode failed");
	CHECK_EQUAL(test_info(display).timing.width, WIDTH);
	CHECK_EQUAL(mock_pixel(0, 0), RED);
	stop();
}

static void buffers_that_were_asked_for_and_do_not_fit_fail_the_switch(void)
{
	start(2, 0);
	CHECK_FAILS(set_mode(display, WIDTH, 3), DEVG_ERR_NO_MEMORY, "no video memory");
	CHECK_EQUAL(test_info(display).buffers, 2);
	stop();
}

static void one_displays_spare_frame_does_not_cost_the_other_its_surface(void)
{
	start(3, 1);
	devg_display *const second = test_display(device, 1);

	CHECK_OK(set_mode(second, WIDTH, 1));
	devg_surface *const surface = video_screen(second, BLUE);

	CHECK_OK(set_mode(display, WIDTH, 0));
	CHECK_EQUAL(test_map(surface).memory, DEVG_MEMORY_VIDEO);
	CHECK_EQUAL(test_info(display).buffers, 1);
	stop();
}

/* Unlike the mock, `soft` switches one display and leaves the other alone. */
static void one_displays_spare_frame_does_not_cost_the_other_its_mode(void)
{
	start(2, 0);
	CHECK_OK(set_mode(test_display(device, 1), WIDTH, 0));
	CHECK_EQUAL(test_info(display).buffers, 1);
	stop();

	device = test_open(NULL, NULL, "memory-kib=40");
	display = test_display(device, 0);
	test_set_tiny_mode(display, 64, 64, DEVG_FORMAT_XRGB8888);
	CHECK_OK(devg_display_flip(display, test_solid(display, 8, 8, 0, DEVG_MEMORY_SYSTEM, RED),
				   0, 0, 0));
	test_set_tiny_mode(test_display(device, 1), 64, 64, DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(test_pixel(display, 0, 0), RED);
	stop();
}

static void a_display_that_loses_its_mode_does_not_take_the_other_with_it(void)
{
	start(6, 0);
	devg_display *const second = test_display(device, 1);

	CHECK_OK(set_mode(second, WIDTH, 0));
	CHECK_OK(devg_display_flip(second, video_screen(second, BLUE), 0, 0, 0));
	mock.refuses_modes = true;
	CHECK_FAILS(set_mode(display, WIDTH + 1, 0), DEVG_ERR_DRIVER, "did not come back");
	CHECK_EQUAL(test_info(display).timing.width, 0);
	CHECK_EQUAL(test_info(second).timing.width, WIDTH);
	CHECK_EQUAL(mock_pixel(1, 0), BLUE);
	mock.refuses_modes = false;
	CHECK_OK(set_mode(display, WIDTH, 0));
	stop();
}

TEST_MAIN(TEST(every_frame_gives_way_to_a_surface_that_fits_and_none_to_one_that_does_not),
	  TEST(a_spare_frame_comes_back_once_there_is_room),
	  TEST(a_destroyed_surface_is_not_reused_until_the_chip_has_left_it),
	  TEST(a_commit_that_waits_frees_what_it_took_off_the_screen),
	  TEST(a_refused_mode_comes_back_without_the_buffers_that_had_given_way),
	  TEST(buffers_that_were_asked_for_and_do_not_fit_fail_the_switch),
	  TEST(one_displays_spare_frame_does_not_cost_the_other_its_surface),
	  TEST(one_displays_spare_frame_does_not_cost_the_other_its_mode),
	  TEST(a_display_that_loses_its_mode_does_not_take_the_other_with_it))
