/* SPDX-License-Identifier: MIT */
/* Commits: where layers go, what is refused, and what survives. */
#include "tests/support/scene.h"

#include <stdlib.h>
#include <string.h>

#define WIDTH 64
#define HEIGHT 48
#define RED 0xff0000u
#define GREEN 0x00ff00u
#define BLUE 0x0000ffu

static devg_device *device;
static devg_display *display;

static void start(const char *options)
{
	device = test_open(NULL, NULL, options);
	display = test_display(device, 0);
	test_set_tiny_mode(display, WIDTH, HEIGHT, DEVG_FORMAT_XRGB8888);
}

static struct devg_layer box(int32_t x, int32_t y, uint32_t width, uint32_t height, uint32_t color,
			     enum devg_memory memory)
{
	struct devg_layer layer = DEVG_LAYER_INIT(
		test_solid(display, width, height, DEVG_FORMAT_XRGB8888, memory, color));

	layer.dest.x = x;
	layer.dest.y = y;
	return layer;
}

static void a_plane_is_never_behind_a_composed_layer_that_overlaps_it(void)
{
	start("layers=4");
	struct devg_layer layers[] = { box(0, 0, WIDTH, HEIGHT, BLUE, DEVG_MEMORY_ANY),
				       box(2, 2, 10, 10, RED, DEVG_MEMORY_ANY),
				       box(30, 2, 10, 10, RED, DEVG_MEMORY_ANY),
				       box(8, 8, 10, 10, GREEN, DEVG_MEMORY_SYSTEM) };

	CHECK_OK(devg_display_commit(display, layers, 4, 0));
	CHECK_EQUAL(layers[0].placement, DEVG_PLACE_COMPOSED);
	CHECK_EQUAL(layers[1].placement, DEVG_PLACE_COMPOSED);
	CU_ASSERT(layers[2].placement > 0);
	CHECK_EQUAL(layers[3].placement, DEVG_PLACE_COMPOSED);
	CHECK_EQUAL(test_pixel(display, 9, 9), GREEN);
	CHECK_OK(devg_display_commit(display, layers, 3, 0));
	CHECK_EQUAL(layers[0].placement, 0);
	CHECK_EQUAL(test_pixel(display, 9, 9), RED);
	devg_device_close(device);
}

static void a_small_layer_gives_up_the_only_plane_to_a_large_one(void)
{
	start("layers=2");
	struct devg_layer layers[] = { box(0, 0, 40, 40, BLUE, DEVG_MEMORY_ANY),
				       box(50, 0, 4, 4, RED, DEVG_MEMORY_ANY) };

	CHECK_OK(devg_display_commit(display, layers, 2, 0));
	CHECK_EQUAL(layers[0].placement, 1);
	CHECK_EQUAL(layers[1].placement, DEVG_PLACE_COMPOSED);
	devg_device_close(device);
}

static void planes_are_reordered_where_that_frees_the_cpu(void)
{
	for (int can_reorder = 0; can_reorder <= 1; can_reorder++) {
		start(can_reorder ? "layers=3,layer2.scale=none" :
				    "layers=3,layer2.scale=none,order=0");
		struct devg_layer layers[] = { box(0, 0, 30, 30, BLUE, DEVG_MEMORY_ANY),
					       box(10, 10, 8, 8, RED, DEVG_MEMORY_ANY) };

		layers[1].dest.width = layers[1].dest.height = 16;
		CHECK_OK(devg_display_commit(display, layers, 2, 0));
		CHECK_EQUAL(layers[0].placement, can_reorder ? 2 : DEVG_PLACE_COMPOSED);
		CHECK_EQUAL(layers[1].placement, 1);
		CHECK_EQUAL(test_pixel(display, 20, 20), RED);
		devg_device_close(device);
	}
}

static void covered_disabled_and_far_layers_are_reported_hidden(void)
{
	start(NULL);
	struct devg_layer layers[] = { box(4, 4, 8, 8, RED, DEVG_MEMORY_ANY),
				       box(0, 0, 20, 20, BLUE, DEVG_MEMORY_ANY),
				       box(-8, 0, 8, 8, RED, DEVG_MEMORY_ANY),
				       box(0, 0, 8, 8, RED, DEVG_MEMORY_ANY) };

	layers[3].flags = DEVG_LAYER_HIDDEN;
	CHECK_OK(devg_display_commit(display, layers, 4, 0));
	for (size_t i = 0; i < 4; i++)
		CHECK_EQUAL(layers[i].placement == DEVG_PLACE_HIDDEN, i != 1);
	CHECK_EQUAL(test_pixel(display, 5, 5), BLUE);
	devg_device_close(device);
}

static void check_refused(const struct devg_layer *good, struct devg_layer bad, const char *words)
{
	struct devg_layer layers[] = { *good, bad }, current = { .size = sizeof(current) };

	layers[0].dest.x = 30;
	CHECK_FAILS(devg_display_commit(display, layers, 2, 0), DEVG_ERR_INVALID, words);
	CU_ASSERT(strncmp(devg_error_message(), "layer 1: ", 9) == 0);
	CHECK_EQUAL(test_info(display).layer_count, 1);
	CHECK_OK(devg_display_get_layer(display, 0, &current));
	CHECK_EQUAL(current.dest.x, 0);
	CHECK_EQUAL(test_pixel(display, 0, 0), RED);
	CHECK_EQUAL(test_pixel(display, 30, 0), 0);
}

#define REFUSED(change, words)                    \
	do {                                      \
		struct devg_layer bad = good;     \
		bad.change;                       \
		check_refused(&good, bad, words); \
	} while (0)

static void a_refused_commit_names_the_fault_and_changes_nothing(void)
{
	start(NULL);
	struct devg_layer good = box(0, 0, 8, 8, RED, DEVG_MEMORY_ANY);
	devg_display *const other = test_display(device, 1);

	test_set_tiny_mode(other, WIDTH, HEIGHT, DEVG_FORMAT_XRGB8888);
	CHECK_OK(devg_display_commit(display, &good, 1, 0));
	REFUSED(surface = NULL, "surface is NULL");
	REFUSED(surface = test_solid(other, 8, 8, DEVG_FORMAT_RGB565, 0, 0), "another display");
	REFUSED(surface = test_solid(display, 8, 8, DEVG_FORMAT_A8, 0, 0), "alpha map");
	REFUSED(size = 0, "DEVG_LAYER_INIT");
	REFUSED(flags = 0x8000, "unknown flags");
	REFUSED(flags = DEVG_LAYER_EDGE_CLAMP | DEVG_LAYER_EDGE_WRAP, "clamp and wrap");
	REFUSED(source = ((struct devg_rect){ 8, 0, 1, 1 }), "outside the surface");
	REFUSED(source = ((struct devg_rect){ -1, 0, 1, 1 }), "outside the surface");
	REFUSED(dest.width = -1, "sides of 1 to");
	REFUSED(dest = ((struct devg_rect){ 0, 0, INT32_MAX, 1 }), "sides of 1 to");
	REFUSED(dest.x = INT32_MAX, "pixels away");
	REFUSED(blend = DEVG_M1_MAP, "there is none");
	REFUSED(blend = DEVG_M1_SOURCE_ALPHA | DEVG_M1_DEST_ALPHA, "two sources");
	REFUSED(alpha_map = test_solid(display, 7, 8, DEVG_FORMAT_A8, 0, 0), "as large");
	REFUSED(key_mode = DEVG_KEY_SOURCE, "key mode");
	REFUSED(damage_count = 1, "damage list is NULL");
	CHECK_FAILS(devg_display_commit(display, &good, DEVG_MAX_LAYERS + 1, 0), DEVG_ERR_INVALID,
		    "at most 16");
	devg_device_close(device);
}

static void a_test_commit_places_the_layers_and_shows_nothing(void)
{
	start(NULL);
	struct devg_layer layer = box(0, 0, 8, 8, RED, DEVG_MEMORY_ANY);

	CHECK_OK(devg_display_commit(display, &layer, 1, DEVG_COMMIT_TEST));
	const int32_t foretold = layer.placement;

	CU_ASSERT(foretold > 0);
	CHECK_EQUAL(test_pixel(display, 0, 0), 0);
	CHECK_EQUAL(test_info(display).layer_count, 0);
	CHECK_OK(devg_display_commit(display, &layer, 1, 0));
	CHECK_EQUAL(layer.placement, foretold);
	devg_device_close(device);
}

static void only_the_damage_is_composed(void)
{
	start("layers=0,flip=0");
	struct devg_layer layer = box(0, 0, WIDTH, HEIGHT, RED, DEVG_MEMORY_SYSTEM);
	const struct devg_pixels pixels = test_map(layer.surface);

	CHECK_OK(devg_display_commit(display, &layer, 1, 0));
	memset(pixels.data[0], 0xff, (size_t)pixels.stride_bytes[0] * HEIGHT);
	layer.damage = &(struct devg_rect){ 10, 10, 5, 5 };
	layer.damage_count = 1;
	CHECK_OK(devg_display_commit(display, &layer, 1, 0));
	CHECK_EQUAL(test_pixel(display, 14, 14), 0xffffff);
	CHECK_EQUAL(test_pixel(display, 15, 14), RED);
	devg_device_close(device);
}

static void a_video_surface_is_scanned_out_where_it_lies(void)
{
	start("layers=0");
	devg_surface *const tall = test_solid(display, WIDTH, 2 * HEIGHT, DEVG_FORMAT_XRGB8888,
					      DEVG_MEMORY_VIDEO, RED);
	const struct devg_pixels pixels = test_map(tall);
	struct devg_layer shown = { .size = sizeof(shown) };

	pixels.data[0][(size_t)pixels.stride_bytes[0] * 20] = 0xff;
	CHECK_OK(devg_display_flip(display, tall, 0, 20, 0));
	CHECK_OK(devg_display_get_layer(display, 0, &shown));
	CHECK_EQUAL(shown.placement, 0);
	CHECK_EQUAL(test_pixel(display, 0, 0), RED | BLUE);
	CHECK_FAILS(devg_display_flip(display, tall, WIDTH, 0, 0), DEVG_ERR_INVALID, "outside");
	devg_device_close(device);
}

static void a_destroyed_surface_lasts_while_it_is_shown(void)
{
	start("layers=0,cursor=0");
	struct devg_layer layer = box(0, 0, 30, 30, RED, DEVG_MEMORY_SYSTEM);

	CHECK_OK(devg_display_commit(display, &layer, 1, 0));
	devg_surface_destroy(layer.surface);
	CHECK_OK(devg_display_show_cursor(display, true));
	CHECK_OK(devg_display_move_cursor(display, 40, 0));
	CHECK_EQUAL(test_pixel(display, 1, 3), RED);
	devg_device_close(device);
}

static void a_wrapped_surface_shows_the_callers_memory(void)
{
	uint8_t bytes[] = { 1, 2, 3, 4, 5, 6 };
	struct devg_pixels pixels = {
		sizeof(pixels), DEVG_FORMAT_RGB888, 1, 2, { bytes }, { 3 }, 0
	};
	devg_surface *surface;

	start(NULL);
	CHECK_OK(devg_surface_wrap(display, &pixels, &surface));
	CHECK_OK(devg_display_flip(display, surface, 0, 0, 0));
	CHECK_EQUAL(test_pixel(display, 0, 1), 0x060504);
	pixels.stride_bytes[0] = 2;
	CHECK_FAILS(devg_surface_wrap(display, &pixels, &surface), DEVG_ERR_INVALID, "stride");
	devg_device_close(device);
}

static void a_mode_switch_resets_the_layers_and_keeps_the_surfaces(void)
{
	start(NULL);
	struct devg_layer layer = box(0, 0, 8, 8, RED, DEVG_MEMORY_ANY);

	layer.brightness = 50;
	CHECK_OK(devg_display_commit(display, &layer, 1, 0));
	CHECK_OK(devg_display_show_cursor(display, true));
	CHECK_OK(devg_display_set_power(display, DEVG_POWER_OFF));
	test_set_tiny_mode(display, 32, 32, DEVG_FORMAT_RGB565);
	CHECK_EQUAL(test_info(display).layer_count, 0);
	CHECK_EQUAL(test_info(display).power, DEVG_POWER_ON);
	CHECK_EQUAL(test_pixel(display, 1, 3), 0);
	CHECK_OK(devg_display_flip(display, layer.surface, 0, 0, 0));
	CHECK_EQUAL(test_pixel(display, 1, 3), RED);
	devg_device_close(device);
}

static void a_layer_of_a_later_release_is_taken_unless_it_uses_what_is_new(void)
{
	start(NULL);
	struct {
		struct devg_layer layer;
		uint32_t new_members[2]; /* with no padding before them on any CPU */
	} later[] = { { box(0, 0, 8, 8, RED, 0), { 0 } }, { box(4, 0, 8, 8, BLUE, 0), { 0 } } };

	later[0].layer.size = later[1].layer.size = sizeof(later[0]);
	CHECK_OK(devg_display_commit(display, &later[0].layer, 2, 0));
	CHECK_EQUAL(test_pixel(display, 5, 0), BLUE);
	later[1].new_members[1] = 1;
	CHECK_FAILS(devg_display_commit(display, &later[0].layer, 2, 0), DEVG_ERR_UNSUPPORTED,
		    "later release");
	devg_device_close(device);
}

TEST_MAIN(TEST(a_plane_is_never_behind_a_composed_layer_that_overlaps_it),
	  TEST(a_small_layer_gives_up_the_only_plane_to_a_large_one),
	  TEST(planes_are_reordered_where_that_frees_the_cpu),
	  TEST(covered_disabled_and_far_layers_are_reported_hidden),
	  TEST(a_refused_commit_names_the_fault_and_changes_nothing),
	  TEST(a_test_commit_places_the_layers_and_shows_nothing),
	  TEST(only_the_damage_is_composed), TEST(a_video_surface_is_scanned_out_where_it_lies),
	  TEST(a_destroyed_surface_lasts_while_it_is_shown),
	  TEST(a_wrapped_surface_shows_the_callers_memory),
	  TEST(a_mode_switch_resets_the_layers_and_keeps_the_surfaces),
	  TEST(a_layer_of_a_later_release_is_taken_unless_it_uses_what_is_new))
