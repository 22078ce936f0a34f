/* SPDX-License-Identifier: MIT */
/* The calling sequence, and the habits of real drivers. */
#include "tests/core/mock.h"
#include "tests/support/allocations.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RED 0xff0000u
#define BLUE 0x0000ffu

static devg_device *device;
static devg_display *display;

static void start(uint32_t width, devg_format format)
{
	CHECK_OK(mock_open("a=1,b=2", &device));
	display = test_set_mode(device, width, 48, format);
}

static void stop(void)
{
	devg_device_close(device);
	CHECK_EQUAL(test_allocations_live, 0);
}

static devg_surface *show_solid(devg_display *on, uint32_t width, enum devg_memory memory,
				uint32_t color)
{
	devg_surface *const surface =
		test_solid(on, width, 48, DEVG_FORMAT_XRGB8888, memory, color);

	CHECK_OK(devg_display_flip(on, surface, 0, 0, DEVG_COMMIT_IMMEDIATE));
	return surface;
}

static void entries_are_called_in_the_order_of_the_manual(void)
{
	mock_reset();
	start(65, DEVG_FORMAT_XRGB8888);
	test_set_mode(device, 66, 48, DEVG_FORMAT_XRGB8888);
	stop();
	CU_ASSERT_STRING_EQUAL(mock.calls, "init set_mode mem_init mem_reset misc_init attach show "
					   "detach misc_fini mem_fini "
					   "set_mode mem_init mem_reset misc_init attach show "
					   "detach misc_fini mem_fini fini ");
	CU_ASSERT_STRING_EQUAL(mock.options, "a=1,b=2");
	CHECK_EQUAL(mock.settings.refresh, 60);
}

static void count_mode(void *user, const struct devg_timing *timing, enum devg_verdict verdict)
{
	*(int *)user += verdict == DEVG_MODE_USABLE && timing->height == 48;
}

static void a_long_mode_list_is_read_whole_however_it_is_paged(void)
{
	static const int counts[] = { 2, 126, 127, 128, 129, 256, 300 };

	for (enum mock_list list = 0; list <= MOCK_LIST_IGNORES_SIZE; list++) {
		for (size_t i = 0; i < sizeof(counts) / sizeof(counts[0]); i++) {
			int usable = 0;

			mock_reset();
			mock.list = list;
			mock.mode_count = counts[i];
			CHECK_OK(mock_open(NULL, &device));
			CHECK_OK(devg_display_list_modes(test_display(device, 0),
							 DEVG_FORMAT_XRGB8888, count_mode,
							 &usable));
			CHECK_EQUAL(usable, counts[i] - 1);
			stop();
		}
	}
}

static void a_nonsense_mode_list_names_the_module_and_the_cause(void)
{
	static const struct {
		enum mock_list list;
		int count;
		const char *words;
	} cases[] = {
		{ MOCK_LIST_IGNORES_INDEX, 300, "module mock: its mode list never ends" },
		{ MOCK_LIST_HAS_NO_END, 4, "module mock: its mode list has no end mark" },
		{ MOCK_LIST_HAS_16_BITS, 4, "module mock: its mode list has 0x8000" },
		{ MOCK_LIST_KEEPS_END_SLOT, 0, "module mock: its mode list has no mode" },
		{ MOCK_LIST_KEEPS_END_SLOT, 9000, "module mock: its mode list has more than 4096" },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		mock_reset();
		mock.list = cases[i].list;
		mock.mode_count = cases[i].count;
		CHECK_FAILS(mock_open(NULL, &device), DEVG_ERR_DRIVER, cases[i].words);
		CU_ASSERT_STRING_EQUAL(mock.calls, "init fini ");
		stop();
	}
}

static void a_failing_init_is_reported_with_its_last_words_as_plain_text(void)
{
	mock_reset();
	mock.displays = -1;
	CHECK_FAILS(mock_open(NULL, &device), DEVG_ERR_DRIVER,
		    "module mock: init failed: the clock is ?[1mdead");
	CU_ASSERT_PTR_NULL(device);
	CU_ASSERT_STRING_EQUAL(mock.calls, "init ");
	stop();
}

static void a_width_between_the_chips_steps_is_refused_with_the_step(void)
{
	const struct devg_mode_request request = { .size = sizeof(request),
						   .width = 1366,
						   .height = 768 };

	mock_reset();
	mock.width_step = 8;
	CHECK_OK(mock_open(NULL, &device));
	CHECK_FAILS(devg_display_set_mode(test_display(device, 0), &request), DEVG_ERR_NOT_FOUND,
		    "multiples of 8");
	stop();
}

static void if_no_module_matches_a_file_that_did_not_load_is_named(void)
{
	const struct devg_open_params params = { .size = sizeof(params), .device = "memory" };
	char folder[] = "/tmp/devg-test-XXXXXX", path[64];

	CU_ASSERT_PTR_NOT_NULL_FATAL(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/devg-empty.so", folder);
	FILE *const file = fopen(path, "we");

	CU_ASSERT(file && fclose(file) == 0);
	setenv("DEVG_MODULE_PATH", folder, 1);
	CHECK_FAILS(devg_device_open(&params, &device), DEVG_ERR_NOT_FOUND, "; module empty: ");
	unsetenv("DEVG_MODULE_PATH");
	CU_ASSERT(unlink(path) == 0 && rmdir(folder) == 0);
}

static void a_mode_switch_on_one_display_keeps_the_other_displays_picture(void)
{
	mock_reset();
	mock.displays = 2;
	start(65, DEVG_FORMAT_XRGB8888);
	devg_display *const second = test_display(device, 1);

	CHECK_OK(devg_display_set_mode(second, NULL));
	devg_surface *const kept = show_solid(second, 67, DEVG_MEMORY_VIDEO, BLUE);

	test_set_mode(device, 66, 48, DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(mock_pixel(0, 0), 0);
	CHECK_EQUAL(mock_pixel(1, 66), BLUE);
	CU_ASSERT(test_map(kept).data[0] == mock.memory + mock.offsets[1]);
	stop();
}

static void a_refused_mode_brings_back_the_earlier_mode_and_scene(void)
{
	const struct devg_mode_request request = { .size = sizeof(request),
						   .width = 66,
						   .height = 48 };

	mock_reset();
	mock.bad_width = 66;
	start(65, DEVG_FORMAT_XRGB8888);
	show_solid(display, 65, DEVG_MEMORY_VIDEO, RED);
	CHECK_FAILS(devg_display_set_mode(display, &request), DEVG_ERR_DRIVER,
		    "module mock: set_mode failed");
	CHECK_EQUAL(mock.settings.xres, 65);
	CHECK_EQUAL(test_info(display).timing.width, 65);
	CHECK_EQUAL(mock_pixel(0, 64), RED);
	stop();
}

static void a_driver_with_one_buffer_is_drawn_through_its_aperture(void)
{
	mock_reset();
	mock.one_buffer = true;
	start(65, DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(test_info(display).buffers, 1);
	show_solid(display, 65, DEVG_MEMORY_ANY, RED);
	CHECK_EQUAL(mock_pixel(0, 64), RED);
	stop();
}

static void a_driver_without_an_allocator_gets_memory_by_its_rules(void)
{
	mock_reset();
	mock.only_rules = true;
	start(65, DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(test_info(display).stride_bytes, 288);
	CU_ASSERT(mock.offsets[0] != 0 && mock.offsets[0] % (1 << 16) == 0);
	stop();
}

static void the_mode_tables_palette_entry_wins_over_the_misc_tables(void)
{
	for (int has_both = 0; has_both <= 1; has_both++) {
		mock_reset();
		mock.misc_palette = true;
		mock.mode_palette = has_both;
		start(64, DEVG_FORMAT_PAL8);
		mock.calls[0] = '\0';
		CHECK_OK(devg_display_set_palette(display, 3, 1, &(uint32_t){ RED }));
		CU_ASSERT_STRING_EQUAL(mock.calls, has_both ? "mode_palette " : "misc_palette ");
		stop();
	}
}

static void *draw_from_another_thread(void *unused)
{
	show_solid(display, 65, DEVG_MEMORY_ANY, BLUE);
	return unused;
}

static void run_another_thread(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, draw_from_another_thread, NULL);
	pthread_join(thread, NULL);
}

static void another_thread_can_commit_while_one_waits_for_the_retrace(void)
{
	mock_reset();
	mock.has_retrace = true;
	start(65, DEVG_FORMAT_XRGB8888);
	mock.while_unlocked = run_another_thread;
	CHECK_OK(devg_display_commit(display, NULL, 0, 0));
	CHECK_EQUAL(mock_pixel(0, 0), BLUE);
	CHECK_EQUAL(devg_display_retrace_count(display), 1);
	stop();
}

/* With the display's lock held, the other thread would never end. */
static void a_commit_that_waits_for_a_free_frame_holds_up_no_other_thread(void)
{
	mock_reset();
	mock.has_retrace = true;
	start(65, DEVG_FORMAT_XRGB8888);
	devg_surface *const surface = test_solid(display, 8, 8, 0, DEVG_MEMORY_SYSTEM, RED);

	mock.while_unlocked = run_another_thread;
	for (int i = 0; i < 1000 && !mock.retraces[0]; i++) {
		mock.calls[0] = '\0';
		CHECK_OK(devg_display_flip(display, surface, 0, 0, DEVG_COMMIT_NO_WAIT));
	}
	CHECK_EQUAL(mock.retraces[0], 1);
	CHECK_EQUAL(mock_pixel(0, 0), RED);
	CHECK_EQUAL(mock_pixel(0, 8), 0);
	stop();
}

static void a_chip_that_refused_one_gamma_ramp_is_offered_the_next(void)
{
	static const uint16_t dark[256];

	mock_reset();
	start(65, DEVG_FORMAT_XRGB8888);
	show_solid(display, 65, DEVG_MEMORY_SYSTEM, RED);
	mock.refuses_gamma = true;
	CHECK_OK(devg_display_set_gamma(display, dark, dark, dark));
	CHECK_EQUAL(test_info(display).gamma, DEVG_SOFTWARE);
	CHECK_EQUAL(mock_pixel(0, 0), 0);
	mock.refuses_gamma = false;
	CHECK_OK(devg_display_set_gamma(display, dark, dark, dark));
	CHECK_EQUAL(test_info(display).gamma, DEVG_HARDWARE);
	CHECK_EQUAL(mock_pixel(0, 0), RED); /* as it is before the chip's ramp */
	stop();
}

static void misuse_of_the_lock_callbacks_does_not_hang(void)
{
	mock_reset();
	mock.has_retrace = mock.waits_by_callback = mock.forgets_to_lock = true;
	start(65, DEVG_FORMAT_XRGB8888);
	show_solid(display, 65, DEVG_MEMORY_ANY, RED);
	CHECK_EQUAL(mock.retraces[0], 2);
	CHECK_EQUAL(mock.warnings, 2);
	stop();
}

static void a_timer_stands_in_for_a_retrace_that_never_comes(void)
{
	mock_reset();
	mock.has_retrace = mock.retrace_is_dead = true;
	start(65, DEVG_FORMAT_XRGB8888);
	const uint64_t start_ns = devg_host_time_ns();

	for (int i = 0; i < 4; i++)
		CHECK_OK(devg_display_wait_retrace(display));
	CU_ASSERT(devg_host_time_ns() - start_ns >= 3 * UINT64_C(16000000));
	CU_ASSERT(devg_display_retrace_count(display) >= 4);
	CHECK_EQUAL(test_info(display).retrace, DEVG_SOFTWARE);
	CU_ASSERT_PTR_NULL(strstr(mock.calls, "wait wait"));
	stop();
}

/* The mock's retrace takes no time, so a frame is free only once a wait has been made. */
static void a_frame_is_not_drawn_on_until_it_has_left_the_screen(void)
{
	for (uint32_t buffers = 2; buffers <= 3; buffers++) {
		const struct devg_mode_request request = { .size = sizeof(request),
							   .buffers = buffers };
		unsigned shown[3];

		mock_reset();
		mock.has_retrace = true;
		CHECK_OK(mock_open(NULL, &device));
		display = test_display(device, 0);
		CHECK_OK(devg_display_set_mode(display, &request));
		devg_surface *const surface = test_solid(display, 8, 8, 0, DEVG_MEMORY_SYSTEM, RED);
		const uint64_t start_ns = devg_host_time_ns();

		for (uint32_t i = 0; i < buffers; i++) {
			shown[i] = mock.offsets[0];
			CHECK_EQUAL(mock.retraces[0], 0);
			CHECK_OK(devg_display_flip(display, surface, 0, 0, DEVG_COMMIT_NO_WAIT));
			CU_ASSERT(mock.offsets[0] != shown[i]);
		}
		CHECK_EQUAL(mock.offsets[0], shown[0]);
		CU_ASSERT(mock.retraces[0] == 1 || devg_host_time_ns() - start_ns > 16000000);
		stop();
	}
}

static void an_edid_can_come_through_devctl(void)
{
	uint8_t edid[256];
	size_t bytes;

	mock_reset();
	CHECK_OK(mock_open(NULL, &device));
	CHECK_FAILS(devg_display_read_edid(test_display(device, 0), edid, sizeof(edid), &bytes),
		    DEVG_ERR_UNSUPPORTED, "module mock has no way");
	stop();
	mock.has_devctl = true;
	CHECK_OK(mock_open(NULL, &device));
	CHECK_OK(devg_display_read_edid(test_display(device, 0), edid, sizeof(edid), &bytes));
	CHECK_EQUAL(bytes, 128);
	CHECK_EQUAL(edid[127], 6);
	stop();
}

TEST_MAIN(TEST(entries_are_called_in_the_order_of_the_manual),
	  TEST(a_long_mode_list_is_read_whole_however_it_is_paged),
	  TEST(a_nonsense_mode_list_names_the_module_and_the_cause),
	  TEST(a_failing_init_is_reported_with_its_last_words_as_plain_text),
	  TEST(a_width_between_the_chips_steps_is_refused_with_the_step),
	  TEST(if_no_module_matches_a_file_that_did_not_load_is_named),
	  TEST(a_mode_switch_on_one_display_keeps_the_other_displays_picture),
	  TEST(a_refused_mode_brings_back_the_earlier_mode_and_scene),
	  TEST(a_driver_with_one_buffer_is_drawn_through_its_aperture),
	  TEST(a_driver_without_an_allocator_gets_memory_by_its_rules),
	  TEST(the_mode_tables_palette_entry_wins_over_the_misc_tables),
	  TEST(another_thread_can_commit_while_one_waits_for_the_retrace),
	  TEST(a_commit_that_waits_for_a_free_frame_holds_up_no_other_thread),
	  TEST(a_chip_that_refused_one_gamma_ramp_is_offered_the_next),
	  TEST(misuse_of_the_lock_callbacks_does_not_hang),
	  TEST(a_timer_stands_in_for_a_retrace_that_never_comes),
	  TEST(a_frame_is_not_drawn_on_until_it_has_left_the_screen),
	  TEST(an_edid_can_come_through_devctl))
