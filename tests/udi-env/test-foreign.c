/* SPDX-License-Identifier: MIT */
/* The udi module over providers that know nothing of devgkit. */
#include "tests/support/device.h"
#include "tests/udi-env/provider.h"

#include <stdio.h>

#define BYTES(...) ((const uint8_t[4]){ __VA_ARGS__ })
#define ORANGE 0xff8020u

static devg_device *device;
static devg_display *display;

static void describe_xrgb(uint32_t engine)
{
	foreign_describe(engine, 4, BYTES(16, 8, 0), BYTES(8, 8, 8));
}

static void start(devg_format format)
{
	CHECK_OK(foreign_open(&device));
	display = test_set_mode(device, 64, 48, format);
}

static struct devg_layer show_box(struct devg_rect dest, devg_format format, uint32_t value)
{
	struct devg_layer layer =
		DEVG_LAYER_INIT(test_solid(display, (uint32_t)dest.width, (uint32_t)dest.height,
					   format, DEVG_MEMORY_ANY, value));

	layer.dest = dest;
	CHECK_OK(devg_display_commit(display, &layer, 1, DEVG_COMMIT_IMMEDIATE));
	return layer;
}

static void finish(void)
{
	devg_device_close(device);
	CU_ASSERT_PTR_NOT_NULL(strstr(rig.life, "unbind cleanup"));
	CHECK_QUIET();
}

static void the_format_comes_from_the_tree(void)
{
	static const struct {
		uint8_t bytes, shifts[4], widths[4];
		uint32_t orange;
	} layouts[] = {
		{ 4, { 16, 8, 0 }, { 8, 8, 8 }, 0xff8020 },
		{ 4, { 8, 16, 24 }, { 8, 8, 8 }, 0x2080ff00 },
		{ 3, { 0, 8, 16 }, { 8, 8, 8 }, 0x2080ff },
		{ 2, { 0, 5, 11 }, { 5, 6, 5 }, 0x1f | 0x20 << 5 | 0x04 << 11 },
		{ 4, { 20, 10, 0 }, { 10, 10, 10 }, 0x3ff << 20 | 0x202 << 10 | 0x080 },
		{ 1, { 5, 2, 0 }, { 3, 3, 2 }, 7 << 5 | 4 << 2 | 0 },
	};

	for (size_t i = 0; i < COUNT(layouts); i++) {
		foreign_reset();
		foreign_describe(0, layouts[i].bytes, layouts[i].shifts, layouts[i].widths);
		start(DEVG_FORMAT_XRGB8888);
		show_box((struct devg_rect){ 10, 20, 5, 5 }, DEVG_FORMAT_XRGB8888, ORANGE);
		CHECK_EQUAL(foreign_entry(0, 14, 24) & (i ? UINT32_MAX : 0xffffff),
			    layouts[i].orange);
		CHECK_EQUAL(foreign_entry(0, 15, 24) & 0xffffff, 0);
		CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_ENABLE], 1);
		finish();
	}
}

static void a_stock_format_needs_no_tree(void)
{
	foreign_reset();
	foreign_allow(foreign.engines, UDI_GFX_PROP_STOCK_FORMAT, 0, UDI_GFX_STOCK_FORMAT_R5G6B5,
		      UDI_GFX_STOCK_FORMAT_R5G6B5);
	foreign.buffers[0].entry_bytes = 2;
	start(DEVG_FORMAT_RGB565);
	CHECK_EQUAL(test_info(display).formats,
		    DEVG_FORMAT_BIT(DEVG_FORMAT_XRGB8888) | DEVG_FORMAT_BIT(DEVG_FORMAT_RGB565));
	show_box((struct devg_rect){ 0, 0, 64, 48 }, DEVG_FORMAT_RGB565, 0xf801);
	CHECK_EQUAL(foreign_entry(0, 63, 47), 0x081f);
	finish();
}

static void each_depth_may_have_its_own_engine_and_a_palette_its_own_layout(void)
{
	foreign_reset();
	foreign_allow(&foreign.connector, UDI_GFX_PROP_INPUT, 0, 0, 2);
	foreign_describe(1, 3, BYTES(0, 8, 16), BYTES(6, 6, 6));
	foreign_add_palette(1);
	describe_xrgb(2);
	start(DEVG_FORMAT_PAL8);
	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_INPUT], 1);
	CHECK_OK(devg_display_set_palette(display, 200, 1, (const uint32_t[]){ ORANGE }));
	show_box((struct devg_rect){ 0, 0, 64, 48 }, DEVG_FORMAT_PAL8, 200);
	CHECK_EQUAL(foreign_entry(1, 5, 5), 200);
	CHECK_EQUAL(foreign_entry(FOREIGN_PALETTE, 200, 0), 0x08203f);
	test_set_mode(device, 64, 48, DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_INPUT], 2);
	finish();
}

static void only_damage_is_sent(void)
{
	foreign_reset();
	describe_xrgb(0);
	start(DEVG_FORMAT_XRGB8888);
	struct devg_layer layer =
		show_box((struct devg_rect){ 4, 4, 40, 40 }, DEVG_FORMAT_XRGB8888, ORANGE);

	for (int32_t i = 0; i < 3; i++) {
		foreign.entries_written = 0;
		layer.damage = &(struct devg_rect){ 8 * i, 8, 3, 2 };
		layer.damage_count = 1;
		CHECK_OK(devg_display_commit(display, &layer, 1, DEVG_COMMIT_IMMEDIATE));
		CHECK_EQUAL(foreign.entries_written, 6);
	}
	finish();
}

static void add_movable_engine(uint32_t number, int32_t least_size)
{
	struct foreign_unit *const engine = &foreign.engines[number];

	foreign_allow(engine, UDI_GFX_PROP_INPUT, number - 1, (int32_t)number - 1,
		      (int32_t)number - 1);
	foreign_allow(engine, UDI_GFX_PROP_ENABLE, 1, 0, 1);
	for (uint32_t i = 0; i < 2; i++) {
		foreign_allow(engine, UDI_GFX_PROP_WIDTH + i, 32, least_size, 32);
		foreign_allow(engine, UDI_GFX_PROP_TRANSLATEX + i, 0, -64, 64);
	}
	foreign_allow(&foreign.connector, UDI_GFX_PROP_INPUT, number, (int32_t)number,
		      (int32_t)number);
}

static void engines_in_front_are_an_overlay_and_a_cursor(void)
{
	const uint32_t pixels[] = { 0x80ff8020, 0xff000000 };
	const struct devg_cursor cursor = { sizeof(cursor), 2, 1, 1, 0, 8, .argb = pixels };
	const uint32_t *const overlay = foreign.engines[1].values;
	const uint32_t *const pointer = foreign.engines[2].values;

	foreign_reset();
	describe_xrgb(0);
	describe_xrgb(1);
	foreign_describe(2, 4, BYTES(24, 16, 8, 0), BYTES(8, 8, 8, 8));
	add_movable_engine(1, 1);
	add_movable_engine(2, 32);
	start(DEVG_FORMAT_XRGB8888);
	CU_ASSERT(!overlay[UDI_GFX_PROP_ENABLE] && !pointer[UDI_GFX_PROP_ENABLE]);
	struct devg_layer layer =
		show_box((struct devg_rect){ 7, 9, 20, 10 }, DEVG_FORMAT_XRGB8888, ORANGE);

	CHECK_EQUAL(layer.placement, 1);
	CU_ASSERT(overlay[UDI_GFX_PROP_ENABLE] && overlay[UDI_GFX_PROP_WIDTH] == 20);
	CHECK_EQUAL(foreign_entry(1, 19, 9), ORANGE);
	foreign.entries_written = 0;
	layer.dest.x = 30;
	layer.flags = DEVG_LAYER_UNCHANGED;
	CHECK_OK(devg_display_commit(display, &layer, 1, DEVG_COMMIT_IMMEDIATE));
	CU_ASSERT(overlay[UDI_GFX_PROP_TRANSLATEX] == 30 && foreign.entries_written == 0);
	/* This one is wider than the engine can be. */
	CHECK_EQUAL(
		show_box((struct devg_rect){ 0, 0, 40, 4 }, DEVG_FORMAT_XRGB8888, ORANGE).placement,
		DEVG_PLACE_COMPOSED);
	CHECK_EQUAL(overlay[UDI_GFX_PROP_ENABLE], 0);

	CHECK_OK(devg_display_set_cursor(display, &cursor));
	CHECK_OK(devg_display_move_cursor(display, 0, 5));
	CHECK_OK(devg_display_show_cursor(display, true));
	CHECK_EQUAL(test_info(display).cursor, DEVG_HARDWARE);
	CU_ASSERT(pointer[UDI_GFX_PROP_ENABLE] && pointer[UDI_GFX_PROP_TRANSLATEX] == UINT32_MAX);
	CHECK_EQUAL(foreign_entry(2, 0, 0), 0xff802080);
	CHECK_EQUAL(foreign_entry(2, 2, 0), 0);
	finish();
}

/* One tree serves every stock format, and a SWITCH on that property picks the part that applies. */
static void a_tree_may_switch_between_formats(void)
{
	struct devg_udi_node *const tree = foreign.engines[0].tree;

	foreign_reset();
	describe_xrgb(0);
	foreign_allow(foreign.engines, UDI_GFX_PROP_STOCK_FORMAT, 0, UDI_GFX_STOCK_FORMAT_B8G8R8X8,
		      UDI_GFX_STOCK_FORMAT_B8G8R8X8);
	tree[0] = (struct devg_udi_node){ UDI_GFX_OPERATOR_SWITCH, { 12, 13, 3 } };
	tree[12] =
		(struct devg_udi_node){ UDI_GFX_OPERATOR_ATTR, { 0, UDI_GFX_PROP_STOCK_FORMAT } };
	tree[13] = (struct devg_udi_node){ UDI_GFX_OPERATOR_YUV, { 2, 3, 4 } };
	tree[14] = (struct devg_udi_node){ UDI_GFX_OPERATOR_RGB, { 4, 3, 2 } };
	tree[15] = tree[1];
	foreign.engines[0].values[UDI_GFX_PROP_OPERATOR_COUNT] = 16;
	start(DEVG_FORMAT_XRGB8888);
	show_box((struct devg_rect){ 0, 0, 64, 48 }, DEVG_FORMAT_XRGB8888, ORANGE);
	CHECK_EQUAL(foreign_entry(0, 63, 47), ORANGE);
	finish();
}

static void a_tree_that_disagrees_with_its_buffer_is_pointed_out(void)
{
	foreign_reset();
	describe_xrgb(0);
	foreign.engines[0].tree[10].arg[0] = 100;
	start(DEVG_FORMAT_XRGB8888);
	CHECK_LOGGED("reads rows of 100 entries from buffer 0, whose rows have 128");
	devg_device_close(device);
}

/* Nothing names a palette or an overlay's buffer, and buffer 0 is the frame buffer's. */
static void without_trees_there_is_no_palette_and_no_overlay(void)
{
	foreign_reset();
	for (size_t i = 0; i < 2; i++)
		foreign_allow(&foreign.engines[i], UDI_GFX_PROP_STOCK_FORMAT, 0,
			      UDI_GFX_STOCK_FORMAT_B8G8R8X8, UDI_GFX_STOCK_FORMAT_B8G8R8X8);
	foreign.engines[0].ranges[UDI_GFX_PROP_STOCK_FORMAT][1] =
		(udi_gfx_range_segment_t){ UDI_GFX_STOCK_FORMAT_N8, UDI_GFX_STOCK_FORMAT_N8, 1 };
	foreign.buffers[0].entry_bytes = 4;
	add_movable_engine(1, 1);
	start(DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(test_info(display).formats, DEVG_FORMAT_BIT(DEVG_FORMAT_XRGB8888));
	show_box((struct devg_rect){ 7, 9, 20, 10 }, DEVG_FORMAT_XRGB8888, ORANGE);
	CHECK_EQUAL(foreign_entry(0, 0, 0) & 0xffffff, 0);
	CHECK_EQUAL(foreign_entry(0, 7, 9) & 0xffffff, ORANGE);
	finish();
}

static void the_frame_buffer_grows_to_a_size_that_it_takes(void)
{
	foreign_reset();
	describe_xrgb(0);
	foreign_allow(foreign.engines, UDI_GFX_PROP_WIDTH, 40, 40, 120);
	foreign.engines[0].ranges[UDI_GFX_PROP_WIDTH][0].step = 40;
	foreign_allow(foreign.engines, UDI_GFX_PROP_HEIGHT, 32, 32, 32);
	foreign.engines[0].ranges[UDI_GFX_PROP_HEIGHT][1] = (udi_gfx_range_segment_t){ 64, 64, 1 };
	start(DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(foreign.engines[0].values[UDI_GFX_PROP_WIDTH], 80);
	CHECK_EQUAL(foreign.engines[0].values[UDI_GFX_PROP_HEIGHT], 64);
	finish();
}

static void doubled_pixels_are_switched_off_or_refused(void)
{
	foreign_reset();
	describe_xrgb(0);
	describe_xrgb(1);
	add_movable_engine(1, 1);
	foreign_allow(&foreign.engines[1], UDI_GFX_PROP_UNIT_HEIGHT, 2, 1, 2);
	start(DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(show_box((struct devg_rect){ 7, 9, 20, 10 }, DEVG_FORMAT_XRGB8888, ORANGE)
			    .placement,
		    1);
	CHECK_EQUAL(foreign.engines[1].values[UDI_GFX_PROP_UNIT_HEIGHT], 1);
	foreign_allow(foreign.engines, UDI_GFX_PROP_UNIT_WIDTH, 2, 2, 2);
	CHECK_FAILS(devg_display_set_mode(display, NULL), DEVG_ERR_DRIVER,
		    "engine 0 does not take 1 for property 5: it is out of range");
	finish();
}

static void ignore_setting(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	(void)value;
	udi_gfx_set_engine_ack(cb);
}

static void a_value_that_does_not_read_back_is_pointed_out(void)
{
	foreign_reset();
	describe_xrgb(0);
	start(DEVG_FORMAT_XRGB8888);
	foreign_allow(foreign.engines, UDI_GFX_PROP_UNIT_WIDTH, 2, 1, 2);
	rig.gfx.gfx_set_engine_req_op = ignore_setting;
	CHECK_FAILS(devg_display_set_mode(display, NULL), DEVG_ERR_DRIVER,
		    "for property 5: another value reads back");
	finish();
}

static void an_engine_that_cannot_reach_every_pixel_is_no_cursor(void)
{
	static const udi_gfx_range_segment_t ranges[] = { { -32, 32, 1 }, { -63, 63, 2 } };
	const uint32_t pixels[] = { 0x80ff8020, 0xff000000 };
	const struct devg_cursor cursor = { sizeof(cursor), 2, 1, 1, 0, 8, .argb = pixels };

	for (size_t i = 0; i < COUNT(ranges); i++) {
		foreign_reset();
		describe_xrgb(0);
		foreign_describe(1, 4, BYTES(24, 16, 8, 0), BYTES(8, 8, 8, 8));
		add_movable_engine(1, 32);
		foreign.engines[1].ranges[UDI_GFX_PROP_TRANSLATEX][0] = ranges[i];
		start(DEVG_FORMAT_XRGB8888);
		CHECK_OK(devg_display_set_cursor(display, &cursor));
		CHECK_OK(devg_display_move_cursor(display, 61, 5));
		CHECK_OK(devg_display_show_cursor(display, true));
		CHECK_EQUAL(test_info(display).cursor, DEVG_SOFTWARE);
		finish();
	}
}

/* Firmware leaves both showing the first engine. */
static void two_connectors_get_an_engine_each(void)
{
	foreign_reset();
	describe_xrgb(0);
	describe_xrgb(1);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_INPUT, 0, 0, 1);
	foreign.second_connector = foreign.connector;
	foreign.has_second_connector = true;
	start(DEVG_FORMAT_XRGB8888);
	show_box((struct devg_rect){ 0, 0, 64, 48 }, DEVG_FORMAT_XRGB8888, ORANGE);
	CHECK_OK(devg_display_set_mode(test_display(device, 1), NULL));
	CHECK_EQUAL(foreign.second_connector.values[UDI_GFX_PROP_INPUT], 1);
	CHECK_EQUAL(foreign_entry(0, 5, 5), ORANGE);
	finish();
}

static void couple_height_to_width(void)
{
	const uint32_t height = foreign.connector.values[UDI_GFX_PROP_WIDTH] * 3 / 4;

	foreign_allow(&foreign.connector, UDI_GFX_PROP_HEIGHT, height, (int32_t)height,
		      (int32_t)height);
}

static void list_size(void *user, const struct devg_timing *timing, enum devg_verdict verdict)
{
	if (verdict == DEVG_MODE_USABLE)
		snprintf((char *)user + strlen(user), 16, "%ux%u ", timing->width, timing->height);
}

static void coupled_sizes_are_fixed_modes(void)
{
	char sizes[1024] = "";

	foreign_reset();
	describe_xrgb(0);
	foreign.connector.ranges[UDI_GFX_PROP_WIDTH][1] = (udi_gfx_range_segment_t){ 128, 128, 1 };
	foreign.connector_changed = couple_height_to_width;
	CHECK_OK(foreign_open(&device));
	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_WIDTH], 64);
	CHECK_OK(devg_display_list_modes(test_display(device, 0), DEVG_FORMAT_XRGB8888, list_size,
					 sizes));
	CU_ASSERT_STRING_EQUAL(sizes, "128x96 64x48 ");
	test_set_mode(device, 128, 96, DEVG_FORMAT_XRGB8888);
	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_HEIGHT], 96);
	finish();
}

static void a_fixed_size_has_the_customary_timing_for_60_hz(void)
{
	struct devg_timing chosen, customary;

	foreign_reset();
	describe_xrgb(0);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_WIDTH, 800, 800, 800);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_HEIGHT, 480, 480, 480);
	CHECK_OK(foreign_open(&device));
	CHECK_OK(devg_display_choose_mode(test_display(device, 0), NULL, &chosen));
	CHECK_OK(devg_timing_cvt(800, 480, 60000, DEVG_CVT_STANDARD, 0, &customary));
	CHECK_EQUAL(chosen.h_back, customary.h_back);
	CHECK_EQUAL(chosen.v_back, customary.v_back);
	CHECK_EQUAL(devg_timing_refresh_mhz(&chosen), 60000);
	finish();
}

static void a_timing_reaches_the_properties_that_exist(void)
{
	foreign_reset();
	describe_xrgb(0);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_WIDTH, 64, 8, 128);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_HEIGHT, 48, 8, 128);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_DOT_CLOCK, 0, 0, 100000000);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_VGA_V_SYNC, 0, 0, 9);
	CHECK_OK(foreign_open(&device));
	test_set_tiny_mode(test_display(device, 0), 101, 77, DEVG_FORMAT_XRGB8888);
	const struct devg_timing timing = test_info(test_display(device, 0)).timing;

	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_WIDTH], 101);
	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_DOT_CLOCK],
		    timing.pixel_clock_khz * 1000);
	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_VGA_V_SYNC], timing.v_sync);
	CHECK_OK(devg_display_set_power(test_display(device, 0), DEVG_POWER_SUSPEND));
	CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_ENABLE], 0);
	finish();
}

static void a_coarse_clock_comes_as_near_as_it_can(void)
{
	const struct devg_timing timing = { 25175, 64, 48, 16, 96, 48, 10, 2, 33, 0, 0, 0, 0 };
	const struct devg_mode_request request = { .size = sizeof(request), .timing = &timing };
	static const int32_t cases[][2] = { { 10000, 25180000 },
					    { 2510000, 25100000 },
					    { 10000000, 50000000 } }; /* the step, and the result */

	for (size_t i = 0; i < COUNT(cases); i++) {
		foreign_reset();
		describe_xrgb(0);
		foreign_allow(&foreign.connector, UDI_GFX_PROP_HEIGHT, 48, 8, 128);
		foreign_allow(&foreign.connector, UDI_GFX_PROP_DOT_CLOCK, 50000000, 0, 100000000);
		foreign.connector.ranges[UDI_GFX_PROP_DOT_CLOCK][0].step = cases[i][0];
		CHECK_OK(foreign_open(&device));
		CHECK_OK(devg_display_set_mode(test_display(device, 0), &request));
		CHECK_EQUAL(foreign.connector.values[UDI_GFX_PROP_DOT_CLOCK], cases[i][1]);
		finish();
	}
}

static void lose_timing_at_other_widths(void)
{
	if (foreign.connector.values[UDI_GFX_PROP_WIDTH] != 64)
		foreign.connector.values[UDI_GFX_PROP_VGA_H_SYNC] = 8;
}

static void opening_leaves_the_connector_as_it_was(void)
{
	foreign_reset();
	describe_xrgb(0);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_ENABLE, 1, 0, 1);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_WIDTH, 64, 8, 128);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_VGA_H_SYNC, 44, 1, 99);
	foreign.connector_changed = lose_timing_at_other_widths;
	const struct foreign_unit before = foreign.connector;

	CHECK_OK(foreign_open(&device));
	CHECK_EQUAL(memcmp(foreign.connector.values, before.values, sizeof(before.values)), 0);
	finish();
}

static void a_bad_tree_or_chain_is_refused_with_its_fault(void)
{
	static const struct {
		uint32_t index;
		struct devg_udi_node node;
		const char *words;
	} faults[] = {
		{ 9, { UDI_GFX_OPERATOR_NOT, { 6 } }, "has a cycle" },
		{ 3, { UDI_GFX_OPERATOR_SEG, { 12, 8, 8 } }, "past its end" },
		{ 3, { 36, { 0 } }, "unknown operator" },
		{ 0, { UDI_GFX_OPERATOR_YUV, { 2, 3, 4 } }, "does more than show RGB" },
		{ 3, { UDI_GFX_OPERATOR_SEG, { 6, 12, 8 } }, "no plain red, green and blue" },
		{ 3, { UDI_GFX_OPERATOR_SWITCH, { 10, 11, 3 } }, "past its end" },
		{ 3, { UDI_GFX_OPERATOR_SWITCH, { 10, 3, 1 } }, "has a cycle" },
		{ 3, { UDI_GFX_OPERATOR_SWITCH, { 6, 2, 1 } }, "does more than show RGB" },
		{ 8, { UDI_GFX_OPERATOR_MAD, { 11, 10, 9 } }, "row by row" },
	};

	for (size_t i = 0; i < COUNT(faults); i++) {
		foreign_reset();
		describe_xrgb(0);
		foreign.engines[0].tree[faults[i].index] = faults[i].node;
		CHECK_FAILS(foreign_open(&device), DEVG_ERR_DRIVER, faults[i].words);
		CU_ASSERT_PTR_NULL(device);
	}
	foreign_reset();
	describe_xrgb(0);
	foreign_allow(foreign.engines, UDI_GFX_PROP_INPUT, 0, 0, 0);
	CHECK_FAILS(foreign_open(&device), DEVG_ERR_DRIVER, "form a cycle");
}

static udi_gfx_range_connector_req_op_t *answer_range;

static void ignore_custom_ranges(udi_gfx_range_cb_t *cb)
{
	if (cb->attribute < UDI_GFX_PROP_CUSTOM)
		answer_range(cb);
}

static void a_provider_that_ignores_the_question_has_no_extensions(void)
{
	foreign_reset();
	describe_xrgb(0);
	answer_range = rig.gfx.gfx_range_connector_req_op;
	rig.gfx.gfx_range_connector_req_op = ignore_custom_ranges;
	start(DEVG_FORMAT_XRGB8888);
	CHECK_LOGGED("never answered udi_gfx_range_connector_req");
	devg_device_close(device);
}

static void any_tree_is_understood_or_refused(void)
{
	uint64_t seed = 6;
	unsigned opened = 0;

	for (unsigned i = 0; i < 600; i++) {
		foreign_reset();
		describe_xrgb(0);
		for (unsigned j = 0; j <= i % 3; j++) {
			struct devg_udi_node *const node =
				&foreign.engines[0].tree[test_random(&seed) % 12];
			const uint32_t value = test_random(&seed);

			if (value % 2)
				node->op = test_random(&seed) % 36;
			else
				node->arg[test_random(&seed) % 3] =
					value % 3 ? test_random(&seed) % 12 : value;
		}
		if (foreign_open(&device))
			continue;
		opened++;
		devg_display_set_mode(test_display(device, 0), NULL);
		devg_device_close(device);
		CU_ASSERT_PTR_NOT_NULL(strstr(rig.life, "unbind cleanup"));
		if (!strstr(rig.log, "reads rows of"))
			CHECK_QUIET();
	}
	CU_ASSERT(opened > 30 && opened < 570);
}

static void the_first_revision_has_trees_in_properties_and_no_buffers(void)
{
	struct devg_udi_node node;
	struct devg_udi_buffer info;
	size_t bytes;

	foreign_reset();
	describe_xrgb(0);
	foreign_allow(foreign.engines, UDI_GFX_PROP_OPERATOR_INDEX, 0, 0, 11);
	rig.driver.flags = DEVG_UDI_DRIVER_V1;
	rig.gfx.gfx_get_engine_operator_req_op =
		(udi_gfx_get_engine_operator_req_op_t *)udi_gfx_command_ack;
	rig.gfx.gfx_connector_command_req_op = rig.gfx.gfx_engine_command_req_op = NULL;
	rig_open();
	CHECK_OK(devg_udi_operator(rig.udi, 0, 3, &node));
	CHECK_EQUAL(memcmp(&node, &foreign.engines[0].tree[3], sizeof(node)), 0);
	CHECK_OK(devg_udi_command(rig.udi, DEVG_UDI_ENGINE, "abc", 3, NULL, 0, &bytes));
	CHECK_EQUAL(bytes, 3);
	CHECK_FAILS(devg_udi_buffer_info(rig.udi, 0, &info), DEVG_ERR_UNSUPPORTED,
		    "first revision");
	rig_close();
}

TEST_MAIN(TEST(the_format_comes_from_the_tree), TEST(a_stock_format_needs_no_tree),
	  TEST(each_depth_may_have_its_own_engine_and_a_palette_its_own_layout),
	  TEST(only_damage_is_sent), TEST(engines_in_front_are_an_overlay_and_a_cursor),
	  TEST(a_tree_may_switch_between_formats),
	  TEST(a_tree_that_disagrees_with_its_buffer_is_pointed_out),
	  TEST(without_trees_there_is_no_palette_and_no_overlay),
	  TEST(the_frame_buffer_grows_to_a_size_that_it_takes),
	  TEST(doubled_pixels_are_switched_off_or_refused),
	  TEST(a_value_that_does_not_read_back_is_pointed_out),
	  TEST(an_engine_that_cannot_reach_every_pixel_is_no_cursor),
	  TEST(two_connectors_get_an_engine_each), TEST(coupled_sizes_are_fixed_modes),
	  TEST(a_fixed_size_has_the_customary_timing_for_60_hz),
	  TEST(a_timing_reaches_the_properties_that_exist),
	  TEST(a_coarse_clock_comes_as_near_as_it_can),
	  TEST(opening_leaves_the_connector_as_it_was),
	  TEST(a_bad_tree_or_chain_is_refused_with_its_fault),
	  TEST(a_provider_that_ignores_the_question_has_no_extensions),
	  TEST(any_tree_is_understood_or_refused),
	  TEST(the_first_revision_has_trees_in_properties_and_no_buffers))
