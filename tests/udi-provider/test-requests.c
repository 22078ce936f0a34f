/* SPDX-License-Identifier: MIT */
/* The provider as a client sees it that knows only standard UDI gfx. */
#include "tests/udi-provider/rig.h"

#include <stdlib.h>
#include <string.h>

#define MAX_SEGMENTS 300
#define NAKS(call, status, name) CHECK_FAILS(call, DEVG_ERR_##status, name)

struct values {
	struct devg_udi_segment segments[MAX_SEGMENTS];
	size_t count;
};

static struct values range_of(const struct rig *rig, enum devg_udi_unit kind, uint32_t unit,
			      uint32_t property)
{
	struct values values;

	CHECK_OK(devg_udi_range(rig->udi, kind, unit, property, values.segments, MAX_SEGMENTS,
				&values.count));
	return values;
}

static bool holds(const struct values *values, int64_t value)
{
	for (size_t i = 0; i < values->count; i++) {
		const struct devg_udi_segment *segment = &values->segments[i];

		if (value >= segment->first && value <= segment->last &&
		    (value - segment->first) % segment->step == 0)
			return true;
	}
	return false;
}

static void write_word(const struct rig *rig, uint32_t buffer, int32_t x, int32_t y, uint32_t value)
{
	const uint8_t bytes[4] = { (uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16),
				   (uint8_t)(value >> 24) };

	CHECK_OK(devg_udi_buffer_write(rig->udi, buffer, &(struct devg_rect){ x, y, 1, 1 }, bytes,
				       4, 0));
}

static void size_enable_and_write_give_pixels(void)
{
	const struct rig rig = rig_open_enabled(NULL, 800, 600);
	struct devg_udi_buffer info;

	CHECK_OK(devg_udi_buffer_info(rig.udi, 0, &info));
	CHECK_EQUAL(info.width, 800);
	CHECK_EQUAL(info.height, 600);
	CHECK_EQUAL(info.bits, 32);
	CHECK_EQUAL(info.flags, UDI_GFX_BUFFER_INFO_FLAG_R | UDI_GFX_BUFFER_INFO_FLAG_W);
	write_word(&rig, 0, 799, 599, 0x123456);
	CHECK_EQUAL(rig_pixel(&rig, 799, 599), 0x123456);
	CHECK_EQUAL(rig_pixel(&rig, 798, 599), 0);
	devg_udi_close(rig.udi);
}

static void pixels_written_before_enabling_are_kept(void)
{
	const struct rig rig = rig_open(NULL);

	write_word(&rig, 0, 3, 4, 0xabcdef);
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), 1);
	CHECK_EQUAL(rig_pixel(&rig, 3, 4), 0xabcdef);
	devg_udi_close(rig.udi);
}

static void stock_formats_have_their_layouts(void)
{
	static const uint32_t cases[][4] = {
		{ UDI_GFX_STOCK_FORMAT_B8G8R8X8, 32, 0x00ff8001, 0xff8001 },
		{ UDI_GFX_STOCK_FORMAT_B8G8R8, 24, 0xff8001, 0xff8001 },
		{ UDI_GFX_STOCK_FORMAT_B5G6R5, 16, 0xf820, 0xff0400 },
		{ UDI_GFX_STOCK_FORMAT_B5G5R5X1, 16, 0x7c20, 0xff0800 },
		{ UDI_GFX_STOCK_FORMAT_N8, 8, 77, 0x102030 },
	};
	const struct rig rig = rig_open_enabled(NULL, 64, 48);
	struct devg_udi_buffer info;

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		RIG_SET(&rig, ENGINE, 0, PROP(STOCK_FORMAT), cases[i][0]);
		CHECK_EQUAL(rig_get(&rig, ENGINE, 0, PROP(STOCK_FORMAT)), cases[i][0]);
		CHECK_OK(devg_udi_buffer_info(rig.udi, 0, &info));
		CHECK_EQUAL(info.bits, cases[i][1]);
		if (info.bits == 8)
			write_word(&rig, rig_get(&rig, ENGINE, 0, PROP(CUSTOM) + 1), 77, 0,
				   0x102030);
		rig_fill(&rig, 0, cases[i][2]);
		CHECK_EQUAL(rig_pixel(&rig, 63, 47), cases[i][3]);
	}
	RIG_SET(&rig, ENGINE, 0, OURS(BRIGHTNESS), 5);
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, PROP(STOCK_FORMAT)), UDI_GFX_STOCK_FORMAT_UNKNOWN);
	RIG_SET(&rig, ENGINE, 0, PROP(STOCK_FORMAT), UDI_GFX_STOCK_FORMAT_B8G8R8);
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, OURS(BRIGHTNESS)), 0);
	devg_udi_close(rig.udi);
}

static void the_mode_is_only_shallow_for_a_lone_framebuffer(void)
{
	const struct rig rig = rig_open(NULL);

	RIG_SET(&rig, ENGINE, 0, PROP(STOCK_FORMAT), UDI_GFX_STOCK_FORMAT_N8);
	write_word(&rig, rig_get(&rig, ENGINE, 0, OURS(PALETTE)), 0, 0, 0x123457);
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), 1);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(MODE_FORMAT)), DEVG_FORMAT_PAL8);
	CHECK_EQUAL(rig_pixel(&rig, 100, 100), 0x123457);

	rig_fill(&rig, rig_get(&rig, ENGINE, 1, PROP(CUSTOM)), 0x010203);
	RIG_SET(&rig, ENGINE, 1, PROP(ENABLE), 1);
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0x010203);
	CHECK_EQUAL(rig_pixel(&rig, 100, 100), 0x123457);
	RIG_SET(&rig, ENGINE, 1, PROP(ENABLE), 0);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(MODE_FORMAT)), DEVG_FORMAT_XRGB8888);
	devg_udi_close(rig.udi);
}

static void a_larger_framebuffer_pans(void)
{
	const struct rig rig = rig_open_enabled(NULL, 64, 48);

	RIG_SET(&rig, ENGINE, 0, PROP(WIDTH), 200);
	RIG_SET(&rig, ENGINE, 0, PROP(HEIGHT), 100);
	write_word(&rig, 0, 150, 60, 0x00ff00);
	RIG_SET(&rig, ENGINE, 0, PROP(TRANSLATEX), -130);
	RIG_SET(&rig, ENGINE, 0, PROP(TRANSLATEY), -50);
	CHECK_EQUAL(rig_pixel(&rig, 20, 10), 0x00ff00);
	devg_udi_close(rig.udi);
}

static void height_follows_width_and_not_the_reverse(void)
{
	const struct rig rig = rig_open("fixed-modes=1");
	const struct values widths = range_of(&rig, CONNECTOR, 0, PROP(WIDTH));

	CHECK_EQUAL(holds(&widths, 640) && holds(&widths, 1024) && !holds(&widths, 648), true);
	RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), 1024);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(HEIGHT)), 768);
	RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), 640);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(HEIGHT)), 480);

	const struct values heights = range_of(&rig, CONNECTOR, 0, PROP(HEIGHT));
	CHECK_EQUAL(holds(&heights, 480) && !holds(&heights, 768), true);
	NAKS(devg_udi_set(rig.udi, CONNECTOR, 0, PROP(HEIGHT), 768), INVALID, "NOT_UNDERSTOOD");
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(WIDTH)), 640);
	devg_udi_close(rig.udi);
}

static void memory_bounds_the_heights_and_picks_the_depth(void)
{
	const struct rig rig = rig_open("memory-kib=1024");

	RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), 1024);
	const struct values heights = range_of(&rig, CONNECTOR, 0, PROP(HEIGHT));
	CHECK_EQUAL(holds(&heights, 1024) && !holds(&heights, 1025), true);
	RIG_SET(&rig, CONNECTOR, 0, PROP(HEIGHT), 512);
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), 1);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(MODE_FORMAT)), DEVG_FORMAT_RGB565);
	write_word(&rig, 0, 1023, 511, 0xff00ff);
	CHECK_EQUAL(rig_pixel(&rig, 1023, 511), 0xff00ff);

	RIG_SET(&rig, CONNECTOR, 0, PROP(HEIGHT), 768);
	RIG_SET(&rig, ENGINE, 0, PROP(STOCK_FORMAT), UDI_GFX_STOCK_FORMAT_N8);
	write_word(&rig, rig_get(&rig, ENGINE, 0, OURS(PALETTE)), 9, 0, 0x123457);
	rig_fill(&rig, 0, 9);
	CHECK_EQUAL(rig_pixel(&rig, 1023, 767), 0x123457);
	devg_udi_close(rig.udi);
}

/* Sets the ends of each segment, and checks that the values just beyond them are refused. */
static void check_range_is_true(const struct rig *rig, enum devg_udi_unit kind, uint32_t unit,
				uint32_t property)
{
	const struct values values = range_of(rig, kind, unit, property);
	const uint32_t before = rig_get(rig, kind, unit, property);

	if (!values.count) {
		CHECK_EQUAL(before, 0);
		NAKS(devg_udi_set(rig->udi, kind, unit, property, 0), UNSUPPORTED, "NOT_SUPPORTED");
		return;
	}
	CHECK_EQUAL(holds(&values, (int32_t)before), true);
	for (size_t i = 0; i < 2 * values.count; i++) {
		const struct devg_udi_segment *segment = &values.segments[i / 2];
		const int64_t end = i % 2 ? segment->last : segment->first;
		const int64_t beyond = i % 2 ? end + 1 : end - 1;
		const bool is_automatic = property == OURS(MODE_FORMAT) && end == -1;

		RIG_SET(rig, kind, unit, property, end);
		if (!holds(&values, beyond))
			NAKS(devg_udi_set(rig->udi, kind, unit, property, (uint32_t)beyond),
			     INVALID, "NOT_UNDERSTOOD");
		if (!is_automatic)
			CHECK_EQUAL((int32_t)rig_get(rig, kind, unit, property), end);
	}
	RIG_SET(rig, kind, unit, property, before);
}

static void ranges_are_true(void)
{
	static const char *const chips[] = { NULL, "fixed-modes=1",
					     "memory-kib=4096,max-clock-khz=80000,interlace=0" };
	static const uint32_t starts[] = { 0, PROP(CUSTOM), OURS(MAGIC) };

	for (size_t chip = 0; chip < sizeof(chips) / sizeof(chips[0]); chip++) {
		const struct rig rig = rig_open(chips[chip]);
		const uint32_t cursor = rig_get(&rig, CONNECTOR, 0, OURS(CURSOR_ENGINE));

		for (uint32_t i = 0; i < 3 * 40; i++) {
			const uint32_t property = starts[i / 40] + i % 40;

			RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), 640);
			RIG_SET(&rig, CONNECTOR, 0, PROP(HEIGHT), 480);
			check_range_is_true(&rig, CONNECTOR, 0, property);
			check_range_is_true(&rig, ENGINE, 1, property);
			check_range_is_true(&rig, ENGINE, cursor, property);
		}
		devg_udi_close(rig.udi);
	}
}

static void timing_properties_reach_the_display(void)
{
	static const uint32_t settings[][2] = {
		{ PROP(VGA_H_FRONT_PORCH), 24 }, { PROP(VGA_H_SYNC), 32 },
		{ PROP(VGA_H_BACK_PORCH), 56 },	 { PROP(VGA_V_FRONT_PORCH), 3 },
		{ PROP(VGA_V_SYNC), 5 },	 { PROP(VGA_V_BACK_PORCH), 7 },
		{ PROP(DOT_CLOCK), 23456000 },	 { PROP(VGA_H_SYNC_POL), 1 },
		{ PROP(VGA_V_SYNC_POL), 0 },
	};
	const struct devg_timing expected = { 23456, 640, 480, 24, 32,
					      56,    3,	  5,   7,  DEVG_TIMING_H_POSITIVE,
					      0,     0,	  0 };
	const struct rig rig = rig_open_enabled(NULL, 640, 480);
	struct devg_display_info info = { .size = sizeof(info) };

	write_word(&rig, 0, 1, 1, 0x445566);
	for (size_t i = 0; i < sizeof(settings) / sizeof(settings[0]); i++)
		RIG_SET(&rig, CONNECTOR, 0, settings[i][0], settings[i][1]);
	CHECK_OK(devg_display_get_info(rig.display, &info));
	CHECK_EQUAL(memcmp(&info.timing, &expected, sizeof(expected)), 0);
	CHECK_EQUAL(rig_pixel(&rig, 1, 1), 0x445566);
	devg_udi_close(rig.udi);
}

/* The mode is set before the engine, which shrinks with it, is found to start past its edge. */
static void a_refused_mode_brings_the_old_picture_back(void)
{
	const struct rig rig = rig_open_enabled(NULL, 640, 480);
	struct devg_display_info info = { .size = sizeof(info) };

	write_word(&rig, 0, 501, 1, 0x445566);
	RIG_SET(&rig, ENGINE, 0, OURS(SOURCE_X), 500);
	NAKS(devg_udi_set(rig.udi, CONNECTOR, 0, PROP(WIDTH), 320), INVALID, "NOT_UNDERSTOOD");
	CHECK_OK(devg_display_get_info(rig.display, &info));
	CHECK_EQUAL(info.timing.width, 640);
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, PROP(WIDTH)), 640);
	CHECK_EQUAL(rig_pixel(&rig, 1, 1), 0x445566);
	devg_udi_close(rig.udi);
}

static void a_fixed_mode_has_a_fixed_timing(void)
{
	const struct rig rig = rig_open_enabled("fixed-modes=1", 640, 480);
	const struct values clocks = range_of(&rig, CONNECTOR, 0, PROP(DOT_CLOCK));

	/* VESA's clocks for 60 Hz, and for 75 Hz, which only the monitor has. */
	CHECK_EQUAL(holds(&clocks, 25175000) && !holds(&clocks, 31500000), true);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(VGA_H_SYNC)), 96);
	NAKS(devg_udi_set(rig.udi, CONNECTOR, 0, PROP(VGA_H_SYNC), 88), INVALID, "NOT_UNDERSTOOD");
	devg_udi_close(rig.udi);
}

static void disabling_keeps_pixels_and_reset_drops_them(void)
{
	const struct rig rig = rig_open_enabled(NULL, 64, 48);

	for (enum devg_udi_unit kind = CONNECTOR; kind <= ENGINE; kind++) {
		rig_fill(&rig, 0, 0x808080);
		RIG_SET(&rig, kind, 0, PROP(ENABLE), PROP(ENABLE_DISABLED));
		write_word(&rig, 0, 0, 0, 0x0000ff);
		CHECK_EQUAL(rig_pixel(&rig, 5, 5), 0);
		RIG_SET(&rig, kind, 0, PROP(ENABLE), PROP(ENABLE_ENABLED));
		CHECK_EQUAL(rig_pixel(&rig, 5, 5), 0x808080);
		CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0x0000ff);
		RIG_SET(&rig, kind, 0, PROP(ENABLE), PROP(ENABLE_RESET));
		RIG_SET(&rig, kind, 0, PROP(ENABLE), PROP(ENABLE_ENABLED));
		CHECK_EQUAL(rig_pixel(&rig, 5, 5), 0);
	}
	devg_udi_close(rig.udi);
}

static void a_cursor_moves_while_the_connector_is_disabled(void)
{
	const struct rig rig = rig_open_enabled(NULL, 128, 48);
	const uint32_t cursor = rig_get(&rig, CONNECTOR, 0, PROP(INPUT));

	write_word(&rig, rig_get(&rig, ENGINE, cursor, PROP(CUSTOM)), 0, 0, 0xff00ff00);
	RIG_SET(&rig, ENGINE, cursor, PROP(ENABLE), PROP(ENABLE_ENABLED));
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), PROP(ENABLE_DISABLED));
	RIG_SET(&rig, ENGINE, cursor, PROP(TRANSLATEX), 100);
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), PROP(ENABLE_ENABLED));
	CHECK_EQUAL(rig_pixel(&rig, 100, 0), 0x00ff00);
	devg_udi_close(rig.udi);
}

static void what_lies_behind_a_palette_without_black_is_black(void)
{
	const struct rig rig = rig_open_enabled(NULL, 64, 48);

	RIG_SET(&rig, ENGINE, 0, PROP(STOCK_FORMAT), UDI_GFX_STOCK_FORMAT_N8);
	rig_fill(&rig, rig_get(&rig, ENGINE, 0, PROP(CUSTOM) + 1), 0x808080);
	RIG_SET(&rig, ENGINE, 0, PROP(TRANSLATEX), 1);
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0);
	CHECK_EQUAL(rig_pixel(&rig, 1, 0), 0x808080);
	devg_udi_close(rig.udi);
}

static void inputs_order_the_engines_and_cycles_are_refused(void)
{
	const struct rig rig = rig_open_enabled("displays=2", 64, 48);

	rig_fill(&rig, 0, 0xff0000);
	rig_fill(&rig, rig_get(&rig, ENGINE, 1, PROP(CUSTOM)), 0x00ff00);
	RIG_SET(&rig, ENGINE, 1, PROP(ENABLE), 1);
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0x00ff00);
	NAKS(devg_udi_set(rig.udi, ENGINE, 0, PROP(INPUT), 0), INVALID, "NOT_UNDERSTOOD");
	NAKS(devg_udi_set(rig.udi, ENGINE, 0, PROP(INPUT), 5), INVALID, "NOT_UNDERSTOOD");
	NAKS(devg_udi_set(rig.udi, CONNECTOR, 1, PROP(INPUT), 0), INVALID, "NOT_UNDERSTOOD");
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, PROP(INPUT)), NONE);

	RIG_SET(&rig, ENGINE, 1, PROP(INPUT), NONE);
	RIG_SET(&rig, ENGINE, 0, PROP(INPUT), 1);
	RIG_SET(&rig, CONNECTOR, 0, PROP(INPUT), 0);
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0xff0000);
	RIG_SET(&rig, CONNECTOR, 0, PROP(INPUT), NONE);
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0);
	devg_udi_close(rig.udi);
}

static void each_display_is_a_connector(void)
{
	struct rig rig = rig_open_enabled("displays=2", 64, 48);
	const uint32_t engine = rig_get(&rig, CONNECTOR, 1, OURS(FIRST_ENGINE));

	CHECK_EQUAL(rig.connectors, 2);
	CHECK_EQUAL(rig.engines, 2 * (DEVG_MAX_LAYERS + 1));
	RIG_SET(&rig, CONNECTOR, 1, PROP(ENABLE), 1);
	write_word(&rig, rig_get(&rig, ENGINE, engine, PROP(CUSTOM)), 2, 2, 0x112233);
	CHECK_EQUAL(rig_pixel(&rig, 2, 2), 0);
	CHECK_OK(devg_device_get_display(devg_udi_get_device(rig.udi), 1, &rig.display));
	CHECK_EQUAL(rig_pixel(&rig, 2, 2), 0x112233);
	devg_udi_close(rig.udi);
}

static void a_length_that_wraps_is_refused(void)
{
	const struct rig rig = rig_open_enabled(NULL, 640, 480);
	const struct devg_rect area = { 0, 0, 1, 2 };
	const size_t row_bytes = SIZE_MAX / 2 + 5; /* twice this wraps to the 8 that are due */
	uint32_t pixels[2] = { 0 };

	CHECK_FAILS(devg_udi_buffer_write(rig.udi, 0, &area, pixels, row_bytes, 4),
		    DEVG_ERR_INVALID, "at most 1 GiB");
	CHECK_FAILS(devg_udi_buffer_read(rig.udi, 0, &area, pixels, row_bytes, 4), DEVG_ERR_INVALID,
		    "at most 1 GiB");
	CHECK_FAILS(devg_udi_command(rig.udi, CONNECTOR, pixels, SIZE_MAX, NULL, 0, NULL),
		    DEVG_ERR_INVALID, "at most 1 GiB");
	CHECK_OK(devg_udi_buffer_write(rig.udi, 0, &area, pixels, 4, 4));
	devg_udi_close(rig.udi);
}

static void buffers_read_back_and_nak_bad_requests(void)
{
	static const struct devg_rect outside[] = { { 62, 0, 3, 2 },
						    { 0, 47, 3, 2 },
						    { INT32_MAX, 0, 3, 2 } };
	const struct devg_rect area = { 61, 46, 3, 2 };
	struct rig rig = rig_open_enabled(NULL, 64, 48);
	uint8_t written[24], read[24];
	struct devg_udi_buffer info;

	for (size_t i = 0; i < sizeof(written); i++)
		written[i] = (uint8_t)test_random(&rig.seed);
	CHECK_OK(devg_udi_buffer_write(rig.udi, 0, &area, written, 12, 12));
	for (size_t i = 0; i < sizeof(outside) / sizeof(outside[0]); i++) {
		NAKS(devg_udi_buffer_write(rig.udi, 0, &outside[i], written, 12, 12), INVALID,
		     "NOT_UNDERSTOOD");
		NAKS(devg_udi_buffer_read(rig.udi, 0, &outside[i], read, 12, 12), INVALID,
		     "NOT_UNDERSTOOD");
	}
	memset(read, 0, sizeof(read));
	NAKS(devg_udi_buffer_write(rig.udi, 0, &area, read, 23, 0), BAD_DATA, "DATA_UNDERRUN");
	NAKS(devg_udi_buffer_write(rig.udi, 1, &area, read, 24, 0), INVALID, "NOT_UNDERSTOOD");
	NAKS(devg_udi_buffer_read(rig.udi, NONE, &area, read, 24, 0), INVALID, "NOT_UNDERSTOOD");
	CHECK_OK(devg_udi_buffer_read(rig.udi, 0, &area, read, 12, 12));
	CHECK_EQUAL(memcmp(read, written, sizeof(read)), 0);
	CHECK_OK(devg_udi_buffer_info(rig.udi, 100000, &info));
	CHECK_EQUAL(info.width | info.height | info.bits | info.flags, 0);
	devg_udi_close(rig.udi);
}

static void missing_units_and_nodes_are_harmless(void)
{
	const struct rig rig = rig_open(NULL);
	struct devg_udi_node node;

	for (enum devg_udi_unit kind = CONNECTOR; kind <= ENGINE; kind++) {
		const uint32_t unit = kind == ENGINE ? rig.engines : rig.connectors;

		CHECK_EQUAL(rig_get(&rig, kind, unit, PROP(WIDTH)), 0);
		CHECK_EQUAL(range_of(&rig, kind, unit, PROP(WIDTH)).count, 0);
		NAKS(devg_udi_set(rig.udi, kind, unit, PROP(WIDTH), 640), INVALID,
		     "NOT_UNDERSTOOD");
	}
	CHECK_OK(devg_udi_operator(rig.udi, 0, 0, &node));
	CHECK_EQUAL(node.op, UDI_GFX_OPERATOR_RGB);
	CHECK_OK(devg_udi_operator(rig.udi, 0, rig_get(&rig, ENGINE, 0, PROP(OPERATOR_COUNT)),
				   &node));
	CHECK_EQUAL(node.op, UDI_GFX_OPERATOR_CONST);
	devg_udi_close(rig.udi);
}

static void foreign_commands_are_acknowledged_untouched(void)
{
	static const char command[] = "some stream that another driver would understand";
	const struct rig rig = rig_open(NULL);

	for (enum devg_udi_unit kind = CONNECTOR; kind <= ENGINE; kind++) {
		char reply[sizeof(command)] = "";

		CHECK_OK(devg_udi_command(rig.udi, kind, command, sizeof(command), reply,
					  sizeof(reply), NULL));
		CU_ASSERT_STRING_EQUAL(reply, command);
	}
	devg_udi_close(rig.udi);
}

static void unbinding_clears_the_screen_and_the_state(void)
{
	const struct rig rig = rig_open_enabled(NULL, 64, 48);

	rig_fill(&rig, 0, 0xffffff);
	rig_create(&rig, DEVG_FORMAT_NV12, 8, 8);
	CHECK_OK(devg_udi_unbind(rig.udi));
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0);
	CHECK_OK(devg_udi_bind(rig.udi, NULL, NULL));
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(ENABLE)), PROP(ENABLE_DISABLED));
	CHECK_EQUAL(range_of(&rig, ENGINE, 0, OURS(IMAGE)).count, 1);
	devg_udi_close(rig.udi);
}

TEST_MAIN(TEST(size_enable_and_write_give_pixels), TEST(pixels_written_before_enabling_are_kept),
	  TEST(stock_formats_have_their_layouts),
	  TEST(the_mode_is_only_shallow_for_a_lone_framebuffer), TEST(a_larger_framebuffer_pans),
	  TEST(height_follows_width_and_not_the_reverse),
	  TEST(memory_bounds_the_heights_and_picks_the_depth), TEST(ranges_are_true),
	  TEST(timing_properties_reach_the_display),
	  TEST(a_refused_mode_brings_the_old_picture_back), TEST(a_fixed_mode_has_a_fixed_timing),
	  TEST(disabling_keeps_pixels_and_reset_drops_them),
	  TEST(a_cursor_moves_while_the_connector_is_disabled),
	  TEST(what_lies_behind_a_palette_without_black_is_black),
	  TEST(inputs_order_the_engines_and_cycles_are_refused), TEST(each_display_is_a_connector),
	  TEST(a_length_that_wraps_is_refused), TEST(buffers_read_back_and_nak_bad_requests),
	  TEST(missing_units_and_nodes_are_harmless),
	  TEST(foreign_commands_are_acknowledged_untouched),
	  TEST(unbinding_clears_the_screen_and_the_state))
