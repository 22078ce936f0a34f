/* SPDX-License-Identifier: MIT */
/* Many threads and many cycles. Only the main thread asserts, as CUnit is not thread-safe. */
#include "tests/support/allocations.h"
#include "tests/support/device.h"

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#define SIDE 32
#define WORKERS 4
#define COMMITS 100000
#define CYCLES 10000

struct worker {
	pthread_t thread;
	devg_display *display;
	struct devg_layer layers[2];
	int rounds;
	uint32_t flags;
	int failures;
};

static void *work(void *argument)
{
	struct worker *const worker = argument;

	for (int i = 0; i < worker->rounds; i++) {
		worker->layers[1].dest.x = i % SIDE;
		worker->failures +=
			devg_display_commit(worker->display, worker->layers, 2, worker->flags) != 0;
		if (i % 8 == 0)
			worker->failures +=
				devg_display_move_cursor(worker->display, i % SIDE, 3) != 0;
	}
	return NULL;
}

static void prepare(struct worker *worker, devg_display *display, int rounds, uint32_t flags)
{
	*worker = (struct worker){
		.display = display,
		.layers = { DEVG_LAYER_INIT(test_solid(display, SIDE, SIDE, DEVG_FORMAT_RGB565,
						       DEVG_MEMORY_SYSTEM, 0x001f)),
			    DEVG_LAYER_INIT(test_solid(display, 8, 8, DEVG_FORMAT_XRGB8888,
						       DEVG_MEMORY_ANY, 0xff0000)) },
		.rounds = rounds,
		.flags = flags,
	};
}

static void start_all(struct worker *workers)
{
	for (size_t i = 0; i < WORKERS; i++)
		CHECK_EQUAL(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
}

static void join_all(struct worker *workers)
{
	for (size_t i = 0; i < WORKERS; i++) {
		pthread_join(workers[i].thread, NULL);
		CHECK_EQUAL(workers[i].failures, 0);
	}
}

static devg_device *open_two_displays(const char *options)
{
	devg_device *const device = test_open(NULL, NULL, options);

	for (uint32_t i = 0; i < 2; i++) {
		test_set_tiny_mode(test_display(device, i), SIDE, SIDE, DEVG_FORMAT_XRGB8888);
		CHECK_OK(devg_display_show_cursor(test_display(device, i), true));
	}
	return device;
}

static void commits_from_several_threads_allocate_nothing(void)
{
	devg_device *const device = open_two_displays("layers=2,cursor=0");
	struct worker workers[WORKERS];

	for (uint32_t i = 0; i < WORKERS; i++) {
		prepare(&workers[i], test_display(device, i % 2), SIDE, DEVG_COMMIT_IMMEDIATE);
		work(&workers[i]);
		workers[i].rounds = COMMITS / WORKERS;
	}
	const long made = test_allocations_made;

	start_all(workers);
	join_all(workers);
	CHECK_EQUAL(test_allocations_made, made);
	CHECK_EQUAL(test_pixel(workers[0].display, 0, SIDE - 1), 0x0000ff);
	devg_device_close(device);
	CHECK_EQUAL(test_allocations_live, 0);
}

struct listener {
	devg_display *display;
	atomic_uint calls, last_count, faults;
};

static void on_retrace(void *user, uint32_t count)
{
	struct listener *const listener = user;

	listener->faults += listener->calls && count <= listener->last_count;
	listener->faults += devg_display_move_cursor(listener->display, 5, 5) != DEVG_OK;
	listener->faults +=
		devg_display_on_retrace(listener->display, NULL, NULL) != DEVG_ERR_INVALID;
	listener->last_count = count;
	listener->calls++;
}

static void waits_notifications_and_mode_switches_can_all_run_at_once(void)
{
	static const char *const chips[] = { NULL, "layers=0,cursor=0,retrace=0" };

	for (size_t chip = 0; chip < 2; chip++) {
		devg_device *const device = open_two_displays(chips[chip]);
		struct listener listener = { .display = test_display(device, 0) };
		struct worker workers[WORKERS];

		for (uint32_t i = 0; i < WORKERS; i++)
			prepare(&workers[i], test_display(device, i % 2), 100,
				i < 2 ? 0 : DEVG_COMMIT_NO_WAIT);
		CHECK_OK(devg_display_on_retrace(listener.display, on_retrace, &listener));
		start_all(workers);
		for (uint32_t i = 0; i < 20; i++) {
			test_set_tiny_mode(test_display(device, i % 2), SIDE + i, SIDE,
					   DEVG_FORMAT_RGB565);
			CHECK_OK(devg_display_wait_retrace(listener.display));
		}
		join_all(workers);
		for (int i = 0; i < 10000 && listener.calls < 3; i++)
			CHECK_OK(devg_display_wait_retrace(listener.display));
		devg_device_close(device);
		CU_ASSERT(listener.calls >= 3);
		CHECK_EQUAL(listener.faults, 0);
	}
}

static void the_retrace_keeps_to_the_modes_rate(void)
{
	for (int from_chip = 0; from_chip <= 1; from_chip++) {
		devg_device *const device = test_open(NULL, NULL, from_chip ? NULL : "retrace=0");
		devg_display *const display = test_set_mode(device, 640, 480, DEVG_FORMAT_RGB565);
		const struct devg_timing timing = test_info(display).timing;
		const double period_ns = 1e12 / devg_timing_refresh_mhz(&timing);
		const uint64_t start_ns = devg_host_time_ns();

		CHECK_OK(devg_display_wait_retrace(display));
		const uint32_t first = devg_display_retrace_count(display);

		for (int i = 0; i < 5; i++)
			CHECK_OK(devg_display_wait_retrace(display));
		const uint32_t counted = devg_display_retrace_count(display) - first;

		CU_ASSERT(counted >= 5);
		CU_ASSERT((counted - 1) * period_ns <= (double)(devg_host_time_ns() - start_ns));
		CHECK_EQUAL(test_info(display).retrace, from_chip ? DEVG_HARDWARE : DEVG_SOFTWARE);
		devg_device_close(device);
	}
}

static int count_mappings(void)
{
	FILE *const maps = fopen("/proc/self/maps", "re");
	int lines = 0;

	for (char line[512]; maps && fgets(line, sizeof(line), maps);)
		lines++;
	CU_ASSERT(maps && fclose(maps) == 0);
	return lines;
}

static int lowest_free_descriptor(void)
{
	const int descriptor = dup(STDOUT_FILENO);

	close(descriptor);
	return descriptor;
}

static void cycles_of_open_mode_set_and_close_leave_nothing_behind(void)
{
	const int mappings = count_mappings(), descriptor = lowest_free_descriptor();

	for (int i = 0; i < CYCLES; i++) {
		devg_device *const device = test_open("soft", "soft", NULL);

		test_set_tiny_mode(test_display(device, 0), SIDE, SIDE, DEVG_FORMAT_XRGB8888);
		devg_device_close(device);
	}
	CHECK_EQUAL(test_allocations_live, 0);
	CHECK_EQUAL(lowest_free_descriptor(), descriptor);
	/* A sanitizer maps memory of its own, but nothing like one mapping a cycle. */
	CU_ASSERT(count_mappings() < mappings + CYCLES / 20);
}

TEST_MAIN(TEST(commits_from_several_threads_allocate_nothing),
	  TEST(waits_notifications_and_mode_switches_can_all_run_at_once),
	  TEST(the_retrace_keeps_to_the_modes_rate),
	  TEST(cycles_of_open_mode_set_and_close_leave_nothing_behind))
