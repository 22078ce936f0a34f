/* SPDX-License-Identifier: MIT */
/* The bare host, with POSIX threads for an RTOS's tasks, and the flush example on it. */
#include "examples/firmware/flush.h"
#include "tests/support/harness.h"

#include <devg/bare.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define WIDTH 64
#define HEIGHT 32
#define TASKS 3

DEVG_LINK_MODULE(soft);

static uint8_t arena[1 << 20];
static pthread_mutex_t critical = PTHREAD_MUTEX_INITIALIZER;

static uint64_t time_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static uint64_t bus_address(const void *memory)
{
	return 0x10000000 + (uintptr_t)memory - (uintptr_t)arena / 4096 * 4096;
}

static struct devg_bare_task *task(void)
{
	static _Thread_local struct devg_bare_task own;

	return &own;
}

static void *lock_create(void)
{
	pthread_mutex_t *const mutex = malloc(sizeof(pthread_mutex_t));

	pthread_mutex_init(mutex, NULL);
	return mutex;
}

static void lock(void *mutex)
{
	pthread_mutex_lock(mutex);
}

static void unlock(void *mutex)
{
	pthread_mutex_unlock(mutex);
}

static uintptr_t critical_enter(void)
{
	lock(&critical);
	return 0;
}

static void critical_leave(uintptr_t entered)
{
	(void)entered;
	unlock(&critical);
}

/* The arena starts on an odd address on purpose. */
static struct devg_bare_port least_port(size_t arena_bytes)
{
	return (struct devg_bare_port){ .size = sizeof(struct devg_bare_port),
					.arena = arena + 1,
					.arena_bytes = arena_bytes - 1,
					.time_ns = time_ns,
					.bus_address = bus_address };
}

static struct devg_bare_port port_with_tasks(void)
{
	struct devg_bare_port port = least_port(sizeof(arena));

	port.task = task;
	port.lock_create = lock_create;
	port.lock_destroy = free;
	port.lock = lock;
	port.unlock = unlock;
	port.critical_enter = critical_enter;
	port.critical_leave = critical_leave;
	return port;
}

static void start(struct devg_bare_port port)
{
	CHECK_OK(devg_bare_start(&port));
}

static struct devg_bare_usage usage(void)
{
	struct devg_bare_usage now = { .size = sizeof(now) };

	CHECK_OK(devg_bare_get_usage(&now));
	return now;
}

static devg_status open_display(const char *platform, devg_device **device, devg_display **display)
{
	static const struct devg_module *const modules[] = { &soft_module, NULL };
	static const struct devg_timing timing = {
		3000, WIDTH, HEIGHT, 8, 8, 8, 2, 2, 2, 0, 0, 0, 0
	};
	const struct devg_open_params params = { .size = sizeof(params),
						 .device = platform,
						 .linked_modules = modules };
	const struct devg_mode_request request = { .size = sizeof(request), .timing = &timing };
	devg_status status = devg_device_open(&params, device);

	if (!status)
		status = devg_device_get_display(*device, 0, display);
	return status ? status : devg_display_set_mode(*display, &request);
}

static void a_faulty_port_is_refused(void)
{
	struct devg_bare_port port = least_port(100);

	CHECK_FAILS(devg_bare_start(NULL), DEVG_ERR_INVALID, "NULL");
	CHECK_FAILS(devg_bare_start(&port), DEVG_ERR_INVALID, "arena");
	port = port_with_tasks();
	port.task = NULL;
	CHECK_FAILS(devg_bare_start(&port), DEVG_ERR_INVALID, "task and the four lock");
	port = port_with_tasks();
	port.critical_enter = NULL;
	port.critical_leave = NULL;
	CHECK_FAILS(devg_bare_start(&port), DEVG_ERR_INVALID, "critical");
	port = least_port(sizeof(arena));
	port.event_signal = lock;
	CHECK_FAILS(devg_bare_start(&port), DEVG_ERR_INVALID, "event");

	start(port = least_port(sizeof(arena)));
	void *const block = devg_host_alloc(1);

	CHECK_FAILS(devg_bare_start(&port), DEVG_ERR_BUSY, "in use");
	devg_host_free(block);
}

static bool is_filled(const uint8_t *memory, size_t bytes, size_t value)
{
	while (bytes && memory[bytes - 1] == value)
		bytes--;
	return !bytes;
}

static void blocks_never_overlap_and_merge_again(void)
{
	const size_t arena_bytes = 65536;
	uint8_t *blocks[64] = { 0 };
	size_t sizes[64] = { 0 }, refused = 0;
	uint64_t seed = 1;

	start(least_port(arena_bytes));
	for (int round = 0; round < 5000; round++) {
		const size_t i = test_random(&seed) % 64;

		CU_ASSERT(!blocks[i] || is_filled(blocks[i], sizes[i], i + 1));
		devg_host_free(blocks[i]);
		sizes[i] = test_random(&seed) % (i % 2 ? 40 : 5000);
		blocks[i] = devg_host_alloc(sizes[i]);
		refused += !blocks[i];
		if (!blocks[i])
			continue;
		CU_ASSERT(blocks[i] > arena && blocks[i] + sizes[i] <= arena + arena_bytes);
		CU_ASSERT((uintptr_t)blocks[i] % alignof(max_align_t) == 0);
		CU_ASSERT(is_filled(blocks[i], sizes[i], 0));
		memset(blocks[i], (int)i + 1, sizes[i]);
	}
	for (size_t i = 0; i < 64; i++)
		devg_host_free(blocks[i]);
	CU_ASSERT(refused > 0 && refused < 2500);
	CHECK_EQUAL(usage().used_bytes, 0);
	CU_ASSERT_PTR_NULL(devg_host_alloc(SIZE_MAX));
	blocks[0] = devg_host_alloc(arena_bytes - 64);
	CU_ASSERT_PTR_NOT_NULL(blocks[0]);
	devg_host_free(blocks[0]);
}

static void any_arena_that_is_too_small_fails_cleanly(void)
{
	devg_status status = DEVG_ERR_NO_MEMORY;
	size_t bytes = 8192;

	for (; status && bytes < sizeof(arena); bytes += 1024) {
		devg_device *device;
		devg_display *display;

		start(least_port(bytes));
		status = open_display("soft", &device, &display);
		CU_ASSERT(!status || strstr(devg_error_message(), "arena") ||
			  strstr(devg_error_message(), "memory"));
		devg_device_close(device);
		CHECK_EQUAL(usage().used_bytes, 0);
	}
	CU_ASSERT(!status && bytes > 16384);
}

static void what_firmware_lacks_is_named(void)
{
	devg_device *device;
	devg_display *display;

	start(least_port(sizeof(arena)));
	CHECK_FAILS(open_display("toaster", &device, &display), DEVG_ERR_NOT_FOUND, "toaster");
	CHECK_OK(open_display("soft", &device, &display));
	CHECK_FAILS(disp_irq_attach(NULL, 5, lock, NULL), DEVG_ERR_UNSUPPORTED, "interrupt 5");
	devg_device_close(device);
}

static void an_event_stays_set_for_one_wait(void)
{
	start(least_port(sizeof(arena)));
	devg_event *const event = devg_host_event_create();
	const uint64_t start_ns = time_ns();

	devg_host_event_signal(event);
	devg_host_event_signal(event);
	CU_ASSERT(devg_host_event_wait(event, 0));
	CU_ASSERT(!devg_host_event_wait(event, 2000));
	CU_ASSERT(time_ns() - start_ns >= 2000000);
	devg_host_event_destroy(event);
}

/* An RTOS with one semaphore and one interrupt line. */
static struct {
	int semaphores, given, irq;
	uint32_t timeout_us;
	void (*handler)(void *);
	void *area;
} rtos;

static void *event_create(void)
{
	if (rtos.semaphores)
		return NULL;
	rtos.semaphores++;
	return &rtos.given;
}

static void event_destroy(void *event)
{
	rtos.semaphores -= event == &rtos.given;
}

static void event_signal(void *event)
{
	*(int *)event = 1;
}

static bool event_wait(void *event, uint32_t timeout_us)
{
	rtos.timeout_us = timeout_us;
	return *(int *)event;
}

static bool irq_attach(int irq, void (*handler)(void *), void *area)
{
	if (rtos.handler)
		return false;
	rtos.irq = irq;
	rtos.handler = handler;
	rtos.area = area;
	return true;
}

static void irq_detach(int irq)
{
	if (irq == rtos.irq)
		rtos.handler = NULL;
}

static void signal_event(void *event)
{
	devg_host_event_signal(event);
}

static void an_interrupt_reaches_a_task_through_the_port(void)
{
	struct devg_bare_port port = port_with_tasks();
	devg_device *device;
	devg_display *display;

	port.event_create = event_create;
	port.event_destroy = event_destroy;
	port.event_signal = event_signal;
	port.event_wait = event_wait;
	port.irq_attach = irq_attach;
	port.irq_detach = irq_detach;
	start(port);
	CHECK_OK(open_display("soft", &device, &display));
	devg_event *const event = devg_host_event_create();

	CU_ASSERT(event && !devg_host_event_create());
	CU_ASSERT(strstr(devg_error_message(), "another event") != NULL);
	CHECK_OK(disp_irq_attach(NULL, 5, signal_event, event));
	CHECK_FAILS(disp_irq_attach(NULL, 6, signal_event, event), DEVG_ERR_UNSUPPORTED,
		    "interrupt 6");
	CU_ASSERT(!devg_host_event_wait(event, 123) && rtos.timeout_us == 123);
	rtos.handler(rtos.area);
	CU_ASSERT(devg_host_event_wait(event, 0));
	devg_host_event_destroy(event);
	devg_device_close(device);
	CU_ASSERT(!rtos.handler && !rtos.semaphores);
}

struct worker {
	pthread_t thread;
	devg_display *display;
	int number, faults;
};

static void *work(void *argument)
{
	struct worker *const worker = argument;

	for (int round = 0; round < 100; round++) {
		devg_surface *surface = NULL;

		devg_error_set(DEVG_OK, "%d", worker->number);
		worker->faults += devg_surface_create(worker->display, 8, 8, DEVG_FORMAT_RGB565,
						      DEVG_MEMORY_ANY, &surface) ||
				  devg_display_flip(worker->display, surface, 0, 0,
						    round % 10 ? DEVG_COMMIT_IMMEDIATE : 0) ||
				  devg_error_message()[0] != '0' + worker->number;
		devg_surface_destroy(surface);
	}
	return NULL;
}

static void tasks_share_a_display_and_keep_their_own_messages(void)
{
	struct worker workers[TASKS];
	devg_device *device;
	devg_display *display = NULL;

	start(port_with_tasks());
	CHECK_OK(open_display("soft", &device, &display));
	for (int i = 0; i < TASKS; i++) {
		workers[i] = (struct worker){ .display = display, .number = i };
		CU_ASSERT_FATAL(pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0);
	}
	for (int i = 0; i < TASKS; i++) {
		pthread_join(workers[i].thread, NULL);
		CHECK_EQUAL(workers[i].faults, 0);
	}
	devg_device_close(device);
	CHECK_EQUAL(usage().used_bytes, 0);
}

static void flush_random_area(struct flush *flush, uint64_t *seed, uint32_t *picture, bool is_last)
{
	static uint8_t strip[WIDTH * HEIGHT * 4];
	struct devg_rect area;

	area.x = (int32_t)(test_random(seed) % WIDTH);
	area.y = (int32_t)(test_random(seed) % HEIGHT);
	area.width = 1 + (int32_t)(test_random(seed) % (uint32_t)(WIDTH - area.x));
	area.height = 1 + (int32_t)(test_random(seed) % (uint32_t)(HEIGHT - area.y));
	for (int32_t i = 0; i < area.width * area.height; i++) {
		const uint32_t color = test_random(seed) | 0xff000000;

		picture[(area.y + i / area.width) * WIDTH + area.x + i % area.width] = color;
		for (int byte = 0; byte < 4; byte++)
			strip[4 * i + byte] = (uint8_t)(color >> 8 * byte);
	}
	CHECK_OK(flush_area(flush, area, strip, is_last));
}

static bool shows(devg_display *display, const uint32_t *picture)
{
	static uint32_t screen[WIDTH * HEIGHT];

	CHECK_OK(devg_display_capture(display, screen, WIDTH, HEIGHT));
	return memcmp(screen, picture, sizeof(screen)) == 0;
}

static void a_flushed_frame_shows_whole_at_a_retrace(void)
{
	static uint32_t picture[WIDTH * HEIGHT], before[WIDTH * HEIGHT];
	devg_device *device;
	devg_display *display = NULL;
	struct flush flush;
	uint64_t seed = 2;

	start(least_port(sizeof(arena)));
	CHECK_OK(open_display("soft", &device, &display));
	CHECK_OK(flush_start(&flush, display, DEVG_FORMAT_XRGB8888));
	CHECK_OK(devg_display_capture(display, picture, WIDTH, HEIGHT));
	for (int areas = 0; areas < FLUSH_MAX_AREAS + 4; areas++) {
		memcpy(before, picture, sizeof(before));
		for (int i = 0; i < areas; i++)
			flush_random_area(&flush, &seed, picture, false);
		CU_ASSERT(shows(display, before));
		const uint32_t retraces = devg_display_retrace_count(display);
		const uint32_t allocations = usage().allocations;

		flush_random_area(&flush, &seed, picture, true);
		CHECK_EQUAL(usage().allocations, allocations);
		CU_ASSERT(devg_display_retrace_count(display) != retraces);
		CU_ASSERT(shows(display, picture));
	}
	CHECK_FAILS(flush_area(&flush, (struct devg_rect){ WIDTH - 1, 0, 2, 1 }, picture, true),
		    DEVG_ERR_INVALID, "leaves the screen");
	devg_device_close(device);
}

TEST_MAIN(TEST(a_faulty_port_is_refused), TEST(blocks_never_overlap_and_merge_again),
	  TEST(any_arena_that_is_too_small_fails_cleanly), TEST(what_firmware_lacks_is_named),
	  TEST(an_event_stays_set_for_one_wait), TEST(an_interrupt_reaches_a_task_through_the_port),
	  TEST(tasks_share_a_display_and_keep_their_own_messages),
	  TEST(a_flushed_frame_shows_whole_at_a_retrace))
