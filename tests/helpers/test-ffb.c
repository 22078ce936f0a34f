/* SPDX-License-Identifier: MIT */
/* The software drawing tables, against a plain array of pixels and against pixman. */
#include "tests/support/harness.h"

#include <graphics/disputil.h>
#include <graphics/ffb.h>
#include <limits.h>
#include <pixman.h>
#include <string.h>

#define WIDTH 80
#define HEIGHT 12
#define STRIDE (WIDTH * 4 + 8)
#define GUARD 0xa5

static const unsigned formats[] = { DISP_SURFACE_FORMAT_PAL8, DISP_SURFACE_FORMAT_RGB565,
				    DISP_SURFACE_FORMAT_RGB888, DISP_SURFACE_FORMAT_ARGB8888 };

struct canvas {
	disp_surface_t surface;
	disp_draw_context_t context;
	disp_draw_corefuncs_t core;
	disp_draw_contextfuncs_t stateful;
	_Alignas(4) uint8_t bytes[HEIGHT + 2][STRIDE]; /* with a guard row at each end */
	uint32_t model[HEIGHT][WIDTH];
};

static uint64_t seed = 1;

static int between(int lowest, int highest)
{
	return lowest + (int)(test_random(&seed) % (uint32_t)(highest - lowest + 1));
}

static void set(struct canvas *canvas, int x, int y, uint32_t value)
{
	if (x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT)
		canvas->model[y][x] = value;
}

static void render(const struct canvas *canvas, uint8_t bytes[HEIGHT + 2][STRIDE])
{
	const unsigned size = DISP_BYTES_PER_PIXEL(canvas->surface.pixel_format);

	memset(bytes, GUARD, sizeof(canvas->bytes));
	for (unsigned y = 0; y < HEIGHT; y++)
		for (unsigned i = 0; i < WIDTH * size; i++)
			bytes[y + 1][i] = (uint8_t)(canvas->model[y][i / size] >> i % size * 8);
}

static void start(struct canvas *canvas, unsigned format)
{
	*canvas = (struct canvas){ .surface = { .pixel_format = format,
						.vidptr = canvas->bytes[1],
						.stride = STRIDE,
						.width = WIDTH,
						.height = HEIGHT },
				   .context.dsurf = &canvas->surface };
	for (int i = 0; i < WIDTH * HEIGHT; i++)
		set(canvas, i % WIDTH, i / WIDTH, test_random(&seed));
	render(canvas, canvas->bytes);
	CU_ASSERT_FATAL(!ffb_get_corefuncs(NULL, format, &canvas->core, sizeof(canvas->core)) &&
			!ffb_get_contextfuncs(NULL, &canvas->stateful, sizeof(canvas->stateful)));
}

static void expect_model(const struct canvas *canvas)
{
	uint8_t expected[HEIGHT + 2][STRIDE];

	render(canvas, expected);
	CU_ASSERT_FATAL(memcmp(expected, canvas->bytes, sizeof(expected)) == 0);
}

static void fills_and_patterns_are_clipped_to_the_surface(void)
{
	for (int round = 0; round < 400; round++) {
		const int x1 = between(-9, WIDTH), y1 = between(-3, HEIGHT), kind = round / 4 % 5;
		const int x2 = x1 + between(0, WIDTH),
			  y2 = y1 + (kind == 3 ? 0 : between(0, HEIGHT));
		const uint32_t fg = test_random(&seed), bg = test_random(&seed);
		uint8_t bits[(HEIGHT + 1) * 12];
		struct canvas c;

		start(&c, formats[round % 4]);
		for (size_t i = 0; i < sizeof(bits); i++)
			bits[i] = (uint8_t)test_random(&seed);
		c.context.pat = bits;
		c.context.pat_xoff = 3;
		c.context.pat_yoff = 5;
		for (int y = y1; y <= y2; y++) {
			for (int x = x1; x <= x2; x++) {
				const int tile = bits[(y + 5) & 7] << ((x + 3) & 7),
					  column = x - x1 + 2;
				const int bit[] = { 0x80, tile, tile, bits[0] << (x - x1) % 8,
						    bits[(y - y1) * 12 + column / 8]
							    << column % 8 };

				if (bit[kind] & 0x80 || kind != 2)
					set(&c, x, y, bit[kind] & 0x80 ? fg : bg);
			}
		}
		if (kind == 0)
			c.core.draw_solid_rect(&c.context, fg, x1, y1, x2, y2);
		else if (kind == 1)
			c.core.draw_rect_pat8x8(&c.context, fg, bg, x1, y1, x2, y2);
		else if (kind == 2)
			c.core.draw_rect_trans8x8(&c.context, fg, x1, y1, x2, y2);
		else if (kind == 3)
			c.core.draw_line_pat8x1(&c.context, fg, bg, x1, x2, y1, bits[0]);
		else
			c.core.draw_bitmap(&c.context, bits, 12, 2, fg, bg, 0, x1, y1, x2 - x1 + 1,
					   y2 - y1 + 1);
		expect_model(&c);
	}
}

static void overlapping_blits_read_before_they_write(void)
{
	for (int round = 0; round < 400; round++) {
		const int sx = between(0, WIDTH), sy = between(0, HEIGHT), dx = between(0, WIDTH);
		const int dy = round % 3 ? between(0, HEIGHT) : sy, shift = round % 8 < 4 ? 5 : 0;
		const int width = between(0, WIDTH), height = between(0, HEIGHT);
		struct canvas c, old;

		start(&c, formats[round % 4]);
		old = c;
		for (int y = 0; y < height && sy + y < HEIGHT && dy + y < HEIGHT; y++) {
			for (int x = -shift; x < width - shift && sx + x < WIDTH; x++) {
				const bool inside = sx + x >= 0 && dx + x >= 0 && dx + x < WIDTH;

				if (inside)
					c.model[dy + y][dx + x] =
						old.model[sy + y][sx + x] ^
						(shift ? 0 : old.model[dy + y][dx + x]);
			}
		}
		c.context.rop3 = 0x66; /* source XOR destination */
		if (shift)
			c.core.blit1(&c.context, sx - shift, sy, dx - shift, dy, width, height);
		else
			c.stateful.blit(&c.context, &c.surface, &c.surface, (unsigned)sx,
					(unsigned)sy, (unsigned)dx, (unsigned)dy, (unsigned)width,
					(unsigned)height);
		expect_model(&c);
	}
}

static pixman_image_t *image_of(pixman_format_code_t format, uint8_t *bytes)
{
	return pixman_image_create_bits(format, WIDTH, HEIGHT, (uint32_t *)(void *)bytes, STRIDE);
}

static void conversions_agree_with_pixman(void)
{
	static const struct {
		unsigned ours;
		pixman_format_code_t theirs;
	} pairs[] = { { DISP_SURFACE_FORMAT_ARGB1555, PIXMAN_a1r5g5b5 },
		      { DISP_SURFACE_FORMAT_RGB565, PIXMAN_r5g6b5 },
		      { DISP_SURFACE_FORMAT_ARGB8888, PIXMAN_a8r8g8b8 },
		      { DISP_SURFACE_FORMAT_RGBA8888, PIXMAN_r8g8b8a8 } };

	for (size_t i = 0; i < 16; i++) {
		struct canvas from, to, expected;

		start(&from, pairs[i / 4].ours);
		start(&to, pairs[i % 4].ours);
		expected = to;
		/* pixman's pixels are in the CPU's order. */
		if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
			from.surface.flags = to.surface.flags = DISP_SURFACE_BYTES_REVERSED;
		pixman_image_t *const source = image_of(pairs[i / 4].theirs, from.bytes[1]);
		pixman_image_t *const target = image_of(pairs[i % 4].theirs, expected.bytes[1]);

		pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, target, 2, 1, 0, 0, 5, 3, 70,
					 8);
		ffb_core_blit2(&to.context, &from.surface, &to.surface, 2, 1, 5, 3, 70, 8);
		CU_ASSERT(memcmp(to.bytes, expected.bytes, sizeof(to.bytes)) == 0);
		pixman_image_unref(source);
		pixman_image_unref(target);
	}
}

static void palettes_translate_both_ways(void)
{
	disp_color_t palette[256] = { [1] = 0xff0000, [200] = 0x00f000 };

	CHECK_EQUAL(disp_color_translate(palette, formats[0], formats[1], 1), 0xf800);
	CHECK_EQUAL(disp_color_translate(palette, formats[2], formats[0], 0x10ff10), 200);
	CHECK_EQUAL(disp_color_translate(NULL, formats[2], formats[1], 0x0000ff), 0x001f);
}

static void scaling_repeats_pixels_and_keys_hide_them(void)
{
	struct canvas from, to;

	start(&from, DISP_SURFACE_FORMAT_RGB565);
	start(&to, DISP_SURFACE_FORMAT_RGB565);
	from.model[0][1] = 0xf81f;
	render(&from, from.bytes);
	for (int i = 0; i < 12 * 4; i++)
		if (i % 12 / 3 != 1 || i / 12 / 2 != 0)
			set(&to, 7 + i % 12, 1 + i / 12, from.model[i / 12 / 2][i % 12 / 3]);
	to.context.chroma_mode = DISP_CHROMA_OP_SRC_MATCH | DISP_CHROMA_OP_NO_DRAW;
	to.context.chroma_color0 = 0xf800f8;
	to.stateful.scaled_blit(&to.context, &from.surface, &to.surface, 0, 0, 3, 1, 7, 1, 18, 4);
	expect_model(&to);
}

static void lines_spans_and_reversed_bytes(void)
{
	static const int rows[] = { 1, 1, 2, 2, 2, 3, 3 }; /* 1 + x / 3, rounded */
	struct canvas c;

	start(&c, DISP_SURFACE_FORMAT_ARGB8888);
	c.core.draw_line(&c.context, 9, 16, 3, 10, 1, 0);
	c.core.draw_line(&c.context, 8, 30, -100000000, 30, 100000000, 0);
	for (int i = 0; i < HEIGHT; i++) {
		set(&c, 10 + i % 7, rows[i % 7], 9);
		set(&c, 30, i, 8);
	}
	c.core.draw_solid_rect(&c.context, 1, INT_MAX, INT_MAX, INT_MIN, INT_MIN);
	c.core.blit1(&c.context, INT_MAX, INT_MIN, 0, 0, INT_MAX, INT_MAX);
	c.surface.flags = DISP_SURFACE_BYTES_REVERSED;
	c.core.draw_span_list(&c.context, 2, 0x01020304, (int[]){ 0, 79 }, (int[]){ 0, INT_MAX },
			      (int[]){ 0, 11 });
	c.model[0][0] = c.model[11][79] = 0x04030201;
	c.context.fgcolor = 0x0a000000;
	c.stateful.draw_span(&c.context, 1, 1, 0);
	c.model[0][1] = 0x0a;
	expect_model(&c);
}

static void short_tables_and_other_formats_are_respected(void)
{
	disp_draw_corefuncs_t core = { 0 };

	CHECK_EQUAL(
		ffb_get_corefuncs(NULL, DISP_SURFACE_FORMAT_PACKEDYUV_YUY2, &core, sizeof(core)),
		-1);
	CHECK_EQUAL(
		ffb_get_corefuncs(NULL, formats[1], &core, offsetof(disp_draw_corefuncs_t, blit2)),
		0);
	CU_ASSERT(core.blit1 && !core.blit2);
}

TEST_MAIN(TEST(fills_and_patterns_are_clipped_to_the_surface),
	  TEST(overlapping_blits_read_before_they_write), TEST(conversions_agree_with_pixman),
	  TEST(palettes_translate_both_ways), TEST(scaling_repeats_pixels_and_keys_hide_them),
	  TEST(lines_spans_and_reversed_bytes), TEST(short_tables_and_other_formats_are_respected))
