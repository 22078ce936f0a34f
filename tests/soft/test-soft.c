/* SPDX-License-Identifier: MIT */
/* The soft module through its own tables, with no planner in between. */
#include "base/util.h"
#include "layers/pixel.h"
#include "tests/layers/random-scene.h"
#include "tests/support/harness.h"

#include <graphics/ext.h>
#include <stdio.h>

#define SCENES 1500
#define ALL_LAYERS 0xffffu
#define CALL(entry, ...) chip.mode.entry(chip.adapter, 0, __VA_ARGS__)

/* CUnit's fatal assertions would jump out of the framework, so none is used inside a body. */
#define SUCCEEDS(entry, ...) CHECK_EQUAL(CALL(entry, __VA_ARGS__), 0)
#define FAILS(entry, ...) CHECK_EQUAL(CALL(entry, __VA_ARGS__), -1)

DEVG_LINK_MODULE(soft);

static struct {
	disp_adapter_t *adapter;
	disp_modefuncs_t mode;
	disp_memfuncs_t mem;
	void (*body)(void);
	unsigned warnings;
	char callbacks[16]; /* a digit for each */
} chip;

static void *record_callback(void *handle, unsigned command, void *data)
{
	const size_t length = strlen(chip.callbacks);

	(void)handle;
	(void)data;
	snprintf(chip.callbacks + length, sizeof(chip.callbacks) - length, "%u", command);
	return NULL;
}

/* The helper library serves a driver only inside an entry, so the test's body runs in init. */
static int init_and_run(disp_adapter_t *adapter, char *options)
{
	const int displays = chip.mode.init(adapter, options);
	const disp_adapter_t saved = *adapter;

	chip.adapter = adapter;
	adapter->callback = record_callback;
	if (displays > 0 && chip.body)
		chip.body();
	adapter->callback = saved.callback;
	return displays;
}

static int get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	soft_module.get_memfuncs(adapter, &chip.mem, sizeof(chip.mem));
	soft_module.get_modefuncs(adapter, funcs, tabsize);
	chip.mode = *funcs;
	funcs->init = init_and_run;
	return 0;
}

static void count_warning(void *user, devg_log_level level, const char *line)
{
	(void)user;
	(void)line;
	chip.warnings += level == DEVG_LOG_WARNING;
}

static devg_status with_chip(const char *options, void (*body)(void))
{
	struct devg_module module = soft_module;
	const struct devg_module *const modules[] = { &module, NULL };
	const struct devg_open_params params = { .size = sizeof(params),
						 .module_options = options,
						 .linked_modules = modules,
						 .log = count_warning };
	devg_device *device;

	module.get_modefuncs = get_modefuncs;
	memset(&chip, 0, sizeof(chip));
	chip.body = body;

	const devg_status status = devg_device_open(&params, &device);

	if (status == DEVG_OK)
		devg_device_close(device);
	return status;
}

/* XRGB8888, with a frame of 10 ms. */
static void set_mode(int width, int height)
{
	disp_crtc_settings_t settings = {
		.xres = width, .yres = height, .h_total = 2000, .v_total = 100, .pixel_clock = 20000
	};
	disp_surface_t surface = { .width = width };

	SUCCEEDS(set_mode, 0, &settings, &surface, 0);
}

static void snapshot(uint8_t *pixels, int x, int y, int width)
{
	disp_surface_t surface = { .pixel_format = DISP_SURFACE_FORMAT_ARGB8888,
				   .width = width,
				   .height = 1 };

	surface.vidptr = pixels;
	SUCCEEDS(snapshot, 0, x, y, x + width - 1, y, &surface);
}

static uint32_t top_left(void)
{
	uint8_t pixel[4] = { 0 };

	snapshot(pixel, 0, 0, 1);
	return dvg_pixel_get(pixel, 0) & DVG_COLOR;
}

static disp_surface_t *upload(const struct dvg_image *image, unsigned plane)
{
	int zero = 0;
	disp_surface_t *const surface = chip.mem.alloc_layer_surface(
		chip.adapter, &zero, &zero, 1, dvg_format_get(image->format)->layer_format,
		(int)plane, (int)image->width, (int)image->height, 0, 0);

	for (size_t y = 0; y < dvg_format_rows(image->format, plane, image->height); y++)
		memcpy(surface->vidptr + y * surface->stride,
		       image->data[plane] + y * image->stride_bytes[plane],
		       dvg_format_row_bytes(image->format, plane, image->width));
	return surface;
}

#define CORNERS(rect) (rect).x, (rect).y, (rect).x + (rect).width - 1, (rect).y + (rect).height - 1

static void program(int index, const struct dvg_layer *layer)
{
	const struct dvg_format *const format = dvg_format_get(layer->image->format);
	disp_surface_t *planes[DEVG_MAX_PLANES] = { 0 };

	for (unsigned i = 0; i < format->planes; i++)
		planes[i] = upload(layer->image, i);
	SUCCEEDS(layer_set_surface, index, format->layer_format, planes);
	if (layer->image->palette)
		SUCCEEDS(layer_set_palette, index, 0, 256, (disp_color_t *)layer->image->palette);
	SUCCEEDS(layer_set_alpha_map, index, layer->alpha_map ? upload(layer->alpha_map, 0) : NULL);
	SUCCEEDS(layer_set_source_viewport, index, CORNERS(layer->source));
	SUCCEEDS(layer_set_dest_viewport, index, CORNERS(layer->dest));
	SUCCEEDS(layer_set_flags, index, 7, layer->flags);
	SUCCEEDS(layer_set_blending, index, layer->blend, layer->m1, layer->m2);
	SUCCEEDS(layer_set_chromakey, index, layer->key_mode, layer->key, 0, 0);
	SUCCEEDS(layer_set_brightness, index, layer->brightness);
	SUCCEEDS(layer_set_contrast, index, layer->contrast);
	SUCCEEDS(layer_set_saturation, index, layer->saturation);
	SUCCEEDS(layer_set_hue, index, layer->hue);
	SUCCEEDS(layer_enable, index);
}

static bool scans_out_as_composed(struct random_scene *scene)
{
	const int width = (int)scene->width, height = (int)scene->height;
	struct dvg_image composed =
		random_image(&scene->state, DEVG_FORMAT_XRGB8888, scene->width, scene->height);
	struct dvg_image row = random_image(&scene->state, DEVG_FORMAT_XRGB8888, scene->width, 1);
	struct dvg_composer *const composer = dvg_composer_create(composed.format, scene->width);
	unsigned order[DEVG_MAX_LAYERS];
	bool same = true;

	dvg_compose(composer, &composed, scene->list, scene->count,
		    (struct devg_rect){ 0, 0, width, height });
	set_mode(width, height);
	CALL(layer_update_begin, ALL_LAYERS);
	for (size_t depth = 0; depth < DEVG_MAX_LAYERS; depth++)
		order[depth] = (unsigned)((depth * 5 + scene->width) % DEVG_MAX_LAYERS);
	for (size_t depth = 0; depth < scene->count; depth++)
		program((int)order[depth], &scene->layers[depth]);
	SUCCEEDS(layer_set_order, order);
	CALL(layer_update_end, ALL_LAYERS, 0);
	for (int y = 0; y < height; y++) {
		const int split = y % width;

		if (split)
			snapshot(row.data[0], 0, y, split);
		snapshot(row.data[0] + 4 * (size_t)split, split, y, width - split);
		same &= !memcmp(row.data[0],
				composed.data[0] + (size_t)y * composed.stride_bytes[0],
				4 * (size_t)width);
	}
	chip.mem.reset(chip.adapter, NULL);
	dvg_composer_destroy(composer);
	image_free(&composed);
	image_free(&row);
	return same;
}

static void compare_scenes(void)
{
	long first_wrong = -1;

	for (long seed = 0; seed < SCENES && first_wrong < 0; seed++) {
		struct random_scene *const scene = random_scene_create((uint64_t)seed, true);

		if (!scans_out_as_composed(scene))
			first_wrong = seed;
		random_scene_destroy(scene);
	}
	CHECK_EQUAL(first_wrong, -1);
}

static void seeded_scenes_scan_out_exactly_as_they_are_composed(void)
{
	CHECK_OK(with_chip("layers=16", compare_scenes));
	CHECK_EQUAL(chip.warnings, 0);
}

static disp_surface_t *filled(int width, int height, uint32_t color)
{
	disp_surface_t *const surface = chip.mem.alloc_surface(chip.adapter, width, height,
							       DISP_SURFACE_FORMAT_ARGB8888, 0, 0);

	for (size_t i = 0; surface && i < (size_t)surface->stride / 4 * (size_t)height; i++)
		dvg_pixel_put(surface->vidptr, i, color);
	return surface;
}

static void latch(void)
{
	disp_surface_t *surface = filled(8, 8, 0x123456);

	set_mode(8, 8);
	CALL(layer_update_begin, 2);
	SUCCEEDS(layer_set_surface, 1, DISP_LAYER_FORMAT_ARGB8888, &surface);
	SUCCEEDS(layer_set_source_viewport, 1, 0, 0, 7, 7);
	SUCCEEDS(layer_set_dest_viewport, 1, 0, 0, 7, 7);
	SUCCEEDS(layer_enable, 1);
	CHECK_EQUAL(top_left(), 0);
	CALL(layer_update_end, 2, 1);
	CHECK_EQUAL(top_left(), 0x123456);
	CU_ASSERT_STRING_EQUAL(chip.callbacks, "6"); /* DISP_CALLBACK_WAIT_VSYNC */
	set_mode(8, 8);
	CHECK_EQUAL(top_left(), 0);
}

static void layers_latch_at_the_end_of_an_update_and_reset_with_the_mode(void)
{
	CHECK_OK(with_chip(NULL, latch));
}

static void misuse(void)
{
	disp_surface_t stranger = *filled(8, 8, 0), *surface = &stranger;

	set_mode(8, 8);
	FAILS(layer_enable, 0);
	CALL(layer_update_begin, 1);
	FAILS(layer_enable, 1);
	FAILS(layer_enable, 4);
	FAILS(layer_set_surface, 0, DISP_LAYER_FORMAT_ARGB8888, &surface);
	FAILS(layer_set_blending, 0, DEVG_BLEND_OVER, 255, 255);
	FAILS(layer_set_chromakey, 0, DISP_CHROMA_OP_SRC_MATCH, 0, 0, 0);
	FAILS(layer_set_hue, 0, 128);
	FAILS(layer_set_order, ((unsigned[]){ 0, 1, 1, 3 }));
	FAILS(set_display_offset, filled(8, 7, 0)->offset, 0);
	FAILS(set_dpms_mode, 3);
}

static void each_breach_of_the_interface_fails_with_a_warning(void)
{
	CHECK_OK(with_chip(NULL, misuse));
	CHECK_EQUAL(chip.warnings, 10);
}

static void limits(void)
{
	disp_layer_query_t query = { .size = sizeof(query) };
	disp_surface_t *surface = filled(8, 8, 0);

	SUCCEEDS(layer_query, 1, 1, &query);
	CHECK_EQUAL(query.pixel_format, DISP_LAYER_FORMAT_NV12);
	CHECK_EQUAL(query.max_scaleup_x, 2);
	FAILS(layer_query, 1, 2, &query);
	FAILS(layer_query, 2, 0, &query);
	set_mode(64, 64);
	CALL(layer_update_begin, 3);
	SUCCEEDS(layer_set_surface, 0, DISP_LAYER_FORMAT_ARGB8888, &surface);
	FAILS(layer_set_surface, 1, DISP_LAYER_FORMAT_ARGB8888, &surface);
	SUCCEEDS(layer_set_source_viewport, 1, 0, 0, 7, 7);
	SUCCEEDS(layer_set_dest_viewport, 1, 1, 1, 16, 16);
	FAILS(layer_set_dest_viewport, 1, 1, 1, 17, 16);
	FAILS(layer_set_dest_viewport, 1, -1, 1, 6, 8);
	FAILS(layer_set_order, ((unsigned[]){ 1, 0 }));
	/* Advertised, and refused all the same. */
	SUCCEEDS(layer_query, 0, 0, &query);
	CU_ASSERT(query.caps & DISP_LAYER_CAP_SET_HUE);
	FAILS(layer_set_hue, 0, 1);
	SUCCEEDS(layer_set_hue, 1, 1);
	CU_ASSERT_PTR_NULL(filled(128, 128, 0));
	CU_ASSERT_PTR_NOT_NULL(filled(128, 127, 0));
}

static void options_set_the_limits(void)
{
	CHECK_OK(with_chip("layers=2,layer1.formats=rgb565+nv12,max-upscale=2,viewport=move+resize,"
			   "layer0.order=0,layer0.refuse=adjust,memory-kib=64",
			   limits));
	CHECK_EQUAL(chip.warnings, 0);
}

static void bad_options_are_named(void)
{
	CHECK_FAILS(with_chip("layers=2,colour=red", NULL), DEVG_ERR_DRIVER, "'colour'");
	CHECK_FAILS(with_chip("layer16.order=0", NULL), DEVG_ERR_DRIVER, "'layer16.order'");
	CHECK_FAILS(with_chip("layers=17", NULL), DEVG_ERR_DRIVER,
		    "layers takes a number from 0 to 16");
	CHECK_FAILS(with_chip("cursor", NULL), DEVG_ERR_DRIVER, "cursor takes a number");
	CHECK_FAILS(with_chip("formats=pal8+pal4", NULL), DEVG_ERR_DRIVER, "'pal4'");
}

static void any_option_string_opens_or_is_refused_cleanly(void)
{
	static const char *const parts[] = { "layer", "layers", "cursor",      "formats", "refuse",
					     "order", "all",	"none",	       "nv12",	  "0",
					     "1",     "16",	"99999999999", "=",	  "=",
					     ",",     ",",	"+",	       ".",	  "-" };
	uint64_t state = 1;
	unsigned opened = 0;

	for (int round = 0; round < 2000; round++) {
		char text[128] = "";

		for (uint32_t count = test_random(&state) % 8; count; count--)
			devg_text_format(text + strlen(text), sizeof(text) - strlen(text), "%s",
					 parts[test_random(&state) % DVG_COUNT(parts)]);

		const devg_status status = with_chip(text, NULL);

		CU_ASSERT(status == DEVG_OK || status == DEVG_ERR_DRIVER);
		opened += status == DEVG_OK;
	}
	CU_ASSERT(opened > 0 && opened < 2000);
}

static void retrace(void)
{
	const uint64_t start_ns = devg_host_time_ns();

	set_mode(8, 8);
	CHECK_EQUAL(chip.mode.wait_vsync(chip.adapter, 0), 0);
	CU_ASSERT_STRING_EQUAL(chip.callbacks, "21"); /* DISP_CALLBACK_UNLOCK, then LOCK */
	CHECK_EQUAL(chip.mode.wait_vsync(chip.adapter, 0), 0);

	const unsigned count = chip.adapter->vsync_counter[0];

	CU_ASSERT(count >= 2);
	CU_ASSERT(devg_host_time_ns() - start_ns >= count * UINT64_C(10000000));
	CHECK_EQUAL(chip.adapter->vsync_counter[1], 0);
}

static void retraces_keep_the_time_of_the_mode_with_the_device_unlocked(void)
{
	CHECK_OK(with_chip(NULL, retrace));
}

static void front_to_back(void)
{
	const disp_surface_t *const frame = filled(8, 9, 0x102030);
	uint8_t foreground = 0xc0, background = 0x60;
	const uint32_t cursor[] = { 0xff0000, 0x0000ff, 0x0000ff, 0x405060 };
	uint16_t inverse[256];

	set_mode(8, 8);
	dvg_pixel_put(frame->vidptr + frame->stride, 1, 0x405060);
	SUCCEEDS(set_display_offset, frame->offset, 0);
	CHECK_EQUAL(top_left(), 0x102030);
	SUCCEEDS(set_display_offset, frame->offset + frame->stride + 4, 0);
	CHECK_EQUAL(top_left(), 0x405060);

	SUCCEEDS(set_hw_cursor, &foreground, &background, 0xff0000, 0x0000ff, 2, 0, 4, 1, 1);
	chip.mode.enable_hw_cursor(chip.adapter, 0);
	for (int x = 0; x < 4; x++) {
		CALL(set_hw_cursor_pos, 2 - x, 0);
		CHECK_EQUAL(top_left(), cursor[x]);
	}
	FAILS(set_hw_cursor, &foreground, &background, 0, 0, 0, 0, 1, 65, 1);

	for (size_t i = 0; i < 256; i++)
		inverse[i] = (uint16_t)(0xffff - i * 257);
	SUCCEEDS(set_color_lut16, inverse, inverse, inverse);
	CHECK_EQUAL(top_left(), 0xbfaf9f);
	SUCCEEDS(set_dpms_mode, DISP_DPMS_MODE_SUSPEND);
	CHECK_EQUAL(top_left(), 0);
}

static void panning_cursor_gamma_and_power_show_in_the_picture(void)
{
	CHECK_OK(with_chip("layers=0", front_to_back));
	CHECK_EQUAL(chip.warnings, 0);
}

TEST_MAIN(TEST(seeded_scenes_scan_out_exactly_as_they_are_composed),
	  TEST(layers_latch_at_the_end_of_an_update_and_reset_with_the_mode),
	  TEST(each_breach_of_the_interface_fails_with_a_warning), TEST(options_set_the_limits),
	  TEST(bad_options_are_named), TEST(any_option_string_opens_or_is_refused_cleanly),
	  TEST(retraces_keep_the_time_of_the_mode_with_the_device_unlocked),
	  TEST(panning_cursor_gamma_and_power_show_in_the_picture))
