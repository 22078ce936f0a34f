/* SPDX-License-Identifier: MIT */
/* A device through UDI and back, beside the same device driven directly. */
#include "tests/support/allocations.h"
#include "tests/support/scene.h"

#include <devg/udi.h>
#include <graphics/ext.h>
#include <stdio.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static const enum test_route routes[] = { TEST_UDI, TEST_PLAIN_UDI };

static void ignore_line(void *user, devg_log_level level, const char *line)
{
	(void)user, (void)level, (void)line;
}

static devg_status try_open(enum test_route route, const char *options, devg_device **device)
{
	const struct devg_open_params params = { .size = sizeof(params),
						 .module_options = options,
						 .log = ignore_line };

	return test_open_by(route, &params, device);
}

static devg_device *open_by(enum test_route route, const char *options)
{
	devg_device *device = NULL;

	CHECK_OK(try_open(route, options, &device));
	return device;
}

static void compare_scenes(enum test_route route, const char *options, devg_format format)
{
	devg_device *const devices[] = { open_by(TEST_DIRECT, options), open_by(route, options) };
	struct test_scene scenes[2];
	int worst = 0;

	for (uint64_t seed = 1; seed <= 6 && !worst; seed++) {
		for (size_t i = 0; i < 2; i++) {
			test_set_tiny_mode(test_display(devices[i], 1), 96, 64, format);
			test_scene_start(&scenes[i], test_display(devices[i], 1),
					 TEST_SCENE_ANYTHING, seed);
		}
		for (int step = 0; step < 12 && !worst; step++) {
			for (size_t i = 0; i < 2; i++)
				CHECK_OK(devg_display_commit(scenes[i].display, scenes[i].layers,
							     scenes[i].count,
							     DEVG_COMMIT_IMMEDIATE));
			worst = test_screen_difference(scenes[0].display, scenes[1].display);
			if (worst)
				printf("route %d, %s in %s: seed %d, step %d is off by %d\n", route,
				       options, devg_format_name(format), (int)seed, step, worst);
			test_scene_step(&scenes[0]);
			test_scene_step(&scenes[1]);
		}
		test_scene_end(&scenes[0]);
		test_scene_end(&scenes[1]);
	}
	CHECK_EQUAL(worst, 0);
	devg_device_close(devices[0]);
	devg_device_close(devices[1]);
}

static void with_the_extensions_every_pixel_is_the_same(void)
{
	static const char *const chips[] = { "layers=4", "layers=0,cursor=0", "layers=0,flip=0",
					     "layers=3,blend=global,scale=none", "slow-memory=1" };

	for (size_t i = 0; i < COUNT(chips); i++)
		for (devg_format format = 0; format <= DEVG_FORMAT_PAL8; format++)
			compare_scenes(TEST_UDI, chips[i], format);
}

/* Below 24 bits a plane has finer colours than the frame, and plain UDI cannot use the chip's. */
static void without_them_too_unless_a_plane_is_finer_than_the_frame(void)
{
	for (devg_format format = 0; format <= DEVG_FORMAT_PAL8; format++)
		compare_scenes(TEST_PLAIN_UDI,
			       devg_format_bits(format) < 24 ? "layers=0,cursor=0" : "layers=4",
			       format);
}

static void keep_mode(void *user, const struct devg_timing *timing, enum devg_verdict verdict)
{
	uint32_t *const digest = user;

	if (verdict == DEVG_MODE_USABLE)
		*digest = *digest * 31 + timing->width * timing->height + timing->pixel_clock_khz;
}

static void the_monitor_and_the_modes_are_the_same(void)
{
	static const char *const chips[] = { "", "fixed-modes=1",
					     "memory-kib=4096,max-clock-khz=90000,interlace=0" };
	static uint8_t edids[2][DEVG_MAX_EDID_BYTES];

	for (size_t chip = 0; chip < COUNT(chips); chip++) {
		uint32_t digests[2] = { 0 };
		size_t bytes[2];

		for (size_t i = 0; i < 2; i++) {
			devg_device *const device =
				open_by(i ? TEST_UDI : TEST_DIRECT, chips[chip]);
			devg_display *const display = test_display(device, 0);

			CHECK_OK(devg_display_read_edid(display, edids[i], sizeof(edids[i]),
							&bytes[i]));
			CHECK_OK(devg_display_list_modes(display, DEVG_FORMAT_XRGB8888, keep_mode,
							 &digests[i]));
			devg_device_close(device);
		}
		CU_ASSERT(bytes[0] == bytes[1] && memcmp(edids[0], edids[1], bytes[0]) == 0);
		CHECK_EQUAL(digests[1], digests[0]);
	}
}

static void a_frame_allocates_nothing_once_warm(void)
{
	for (size_t i = 0; i < COUNT(routes); i++) {
		devg_device *const device = open_by(routes[i], "layers=2");
		devg_display *const display = test_display(device, 0);
		long before = 0;

		test_set_tiny_mode(display, 96, 64, DEVG_FORMAT_XRGB8888);
		struct devg_layer layers[] = {
			DEVG_LAYER_INIT(test_solid(display, 50, 50, DEVG_FORMAT_RGB565,
						   DEVG_MEMORY_SYSTEM, 1)),
			DEVG_LAYER_INIT(test_solid(display, 20, 20, DEVG_FORMAT_XRGB8888,
						   DEVG_MEMORY_ANY, 2)),
		};

		CHECK_OK(devg_display_show_cursor(display, true));
		for (int32_t frame = 0; frame < 24; frame++) {
			if (frame == 4)
				before = test_allocations_made;
			layers[0].dest.x = layers[1].dest.y = frame;
			CHECK_OK(devg_display_commit(display, layers, 2, 0));
			CHECK_OK(devg_display_move_cursor(display, frame, frame));
		}
		CU_ASSERT(before > 0);
		CHECK_EQUAL(test_allocations_made - before, 0);
		devg_device_close(device);
		CHECK_EQUAL(test_allocations_live, 0);
	}
}

static void use_briefly(enum test_route route)
{
	const struct devg_mode_request request = { .size = sizeof(request),
						   .width = 640,
						   .height = 480 };
	devg_device *device;

	if (try_open(route, "displays=1,layers=1,fixed-modes=1", &device))
		return;
	if (!devg_display_set_mode(test_display(device, 0), &request))
		devg_display_show_cursor(test_display(device, 0), true);
	devg_device_close(device);
}

static void running_out_of_memory_anywhere_leaks_nothing(void)
{
	for (size_t i = 0; i < COUNT(routes); i++) {
		const long start = test_allocations_made;

		use_briefly(routes[i]);
		const long count = test_allocations_made - start;

		for (long failing = 1; failing <= count;
		     failing += failing < 100 ? 1 : count / 60 + 1) {
			test_allocation_to_fail = test_allocations_made + failing;
			use_briefly(routes[i]);
			CHECK_EQUAL(test_allocations_live, 0);
		}
		test_allocation_to_fail = 0;
	}
}

static void mistaken_options_are_named(void)
{
	const struct devg_open_params bare = { .size = sizeof(bare), .module = "udi" };
	devg_device *device;

	CHECK_FAILS(try_open(TEST_UDI, "extensions=maybe", &device), DEVG_ERR_INVALID, "on or off");
	CHECK_FAILS(try_open(TEST_UDI, "strict,colour=red", &device), DEVG_ERR_DRIVER, "colour");
	CHECK_FAILS(devg_device_open(&bare, &device), DEVG_ERR_DRIVER, "udi:PATH");
}

/* ---- A chip that fails after the provider's test has passed ---- */

static devg_library *soft;
static disp_modefuncs_t soft_funcs;
static bool chip_fails;

static int fickle_set_surface(disp_adapter_t *adapter, int dispno, int index, unsigned format,
			      disp_surface_t *surfaces[])
{
	return chip_fails ? -1 :
			    soft_funcs.layer_set_surface(adapter, dispno, index, format, surfaces);
}

static int fickle_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	const get_modefuncs_t real =
		(get_modefuncs_t)devg_host_library_symbol(soft, "devg_get_modefuncs");
	const int result = real(adapter, funcs, tabsize);

	soft_funcs = *funcs;
	funcs->layer_set_surface = fickle_set_surface;
	return result;
}

static void load_soft(void *unused, const struct devg_listing *entry)
{
	(void)unused;
	if (!soft && strcmp(entry->name, "soft") == 0)
		CHECK_OK(devg_host_library_open(entry->path, &soft));
}

static devg_status flip(devg_display *display, devg_surface *surface)
{
	return devg_display_flip(display, surface, 0, 0, DEVG_COMMIT_IMMEDIATE);
}

static void a_refused_scene_fails_the_next_commit_or_shows_late(void)
{
	struct devg_module fickle = { sizeof(fickle), "fickle", .get_modefuncs = fickle_modefuncs };
	const struct devg_open_params params = {
		.size = sizeof(params),
		.module = fickle.name,
		.linked_modules = (const struct devg_module *[]){ &fickle, NULL },
		.log = ignore_line
	};
	devg_device *device;
	devg_surface *surfaces[2];

	CHECK_OK(devg_list_modules(load_soft, NULL));
	fickle.get_memfuncs = (get_memfuncs_t)devg_host_library_symbol(soft, "devg_get_memfuncs");
	CHECK_OK(test_open_by(TEST_UDI, &params, &device));
	devg_display *const display = test_display(device, 0);

	test_set_tiny_mode(display, 96, 64, DEVG_FORMAT_XRGB8888);
	for (uint32_t i = 0; i < COUNT(surfaces); i++)
		surfaces[i] =
			test_solid(display, 96, 64, DEVG_FORMAT_XRGB8888, DEVG_MEMORY_VIDEO, i + 1);
	CHECK_OK(flip(display, surfaces[0]));

	chip_fails = true;
	CHECK_OK(flip(display, surfaces[1]));
	CHECK_FAILS(flip(display, surfaces[1]), DEVG_ERR_DRIVER,
		    "refused the last scene: module fickle: layer_set_surface failed");
	CHECK_OK(flip(display, surfaces[1]));
	CHECK_EQUAL(test_pixel(display, 5, 5), 1);
	chip_fails = false;
	CHECK_OK(flip(display, surfaces[1]));
	CHECK_EQUAL(test_pixel(display, 5, 5), 2);

	devg_device_close(device);
	devg_host_library_close(soft);
}

TEST_MAIN(TEST(with_the_extensions_every_pixel_is_the_same),
	  TEST(without_them_too_unless_a_plane_is_finer_than_the_frame),
	  TEST(the_monitor_and_the_modes_are_the_same), TEST(a_frame_allocates_nothing_once_warm),
	  TEST(running_out_of_memory_anywhere_leaks_nothing), TEST(mistaken_options_are_named),
	  TEST(a_refused_scene_fails_the_next_commit_or_shows_late))
