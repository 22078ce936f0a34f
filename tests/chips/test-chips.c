/* SPDX-License-Identifier: MIT */
/*
 * Every module on its emulated chip. Each picture is QEMU's own screen dump, and is compared with
 * pixels that are worked out here. A row's name as an argument runs that row alone.
 */
#include "tests/support/device.h"
#include "tests/support/harness.h"

#include <devg/devg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define XRGB8888 DEVG_FORMAT_BIT(DEVG_FORMAT_XRGB8888)
#define RGB888 DEVG_FORMAT_BIT(DEVG_FORMAT_RGB888)
#define RGB565 DEVG_FORMAT_BIT(DEVG_FORMAT_RGB565)
#define ARGB1555 DEVG_FORMAT_BIT(DEVG_FORMAT_ARGB1555)
#define PAL8 DEVG_FORMAT_BIT(DEVG_FORMAT_PAL8)
#define ALL_FORMATS (XRGB8888 | RGB888 | RGB565 | ARGB1555 | PAL8)

#define VGABIOS "/usr/share/vgabios/"

/* What the chip does itself. The picture has to be right either way. */
enum feature {
	FLIPS = 0x01, /* and pans up and down */
	PANS = 0x02,  /* sideways, in a virtual width */
	CURSOR = 0x04,
	DPMS = 0x08,
	EDID = 0x10,
	I2C = 0x20,
	RETRACE = 0x40,
	NO_VIRTUAL_WIDTH = 0x80,
	DAC_6_BITS = 0x100,
	DAC_5_BITS = 0x200
};

struct size {
	uint32_t width, height;
};

static const struct chip {
	const char *name, *emulator, *device, *module, *rom;
	uint32_t formats, features;
	struct size sizes[3]; /* the first in every format, the others in the first */
} chips[] = {
	/* clang-format off */
	{ "bochs", "x86_64", "qemu:vga", NULL, NULL,
	  ALL_FORMATS, FLIPS | PANS | DPMS | EDID,
	  { { 640, 480 }, { 1024, 768 }, { 1920, 1080 } } },
	{ "bochs-display", "x86_64", "qemu:bochs-display", NULL, NULL,
	  XRGB8888 | RGB565, FLIPS | PANS | EDID,
	  { { 640, 480 }, { 1280, 800 } } },
	{ "cirrus", "x86_64", "qemu:cirrus", NULL, NULL,
	  ALL_FORMATS, FLIPS | PANS | CURSOR | DPMS | DAC_6_BITS,
	  { { 640, 480 }, { 800, 600 }, { 848, 480 } } },
	{ "radeon", "x86_64", "qemu:radeon", NULL, NULL,
	  ALL_FORMATS & ~RGB888, FLIPS | PANS | CURSOR | DPMS | EDID | I2C | RETRACE,
	  { { 640, 480 }, { 1400, 1050 }, { 1920, 1080 } } },
	{ "sm501", "ppc", "qemu:sm501", NULL, NULL,
	  XRGB8888 | RGB565 | PAL8, FLIPS | NO_VIRTUAL_WIDTH | CURSOR | EDID | I2C,
	  { { 640, 480 }, { 1024, 768 }, { 1280, 1024 } } },
	{ "exynos", "arm", "qemu:exynos", NULL, NULL,
	  ALL_FORMATS & ~RGB888, FLIPS | PANS | DPMS | RETRACE,
	  { { 640, 480 }, { 1366, 768 }, { 1920, 1080 } } },
	{ "pl111", "arm", "qemu:vexpress", NULL, NULL,
	  XRGB8888 | RGB565 | PAL8,
	  FLIPS | NO_VIRTUAL_WIDTH | DPMS | EDID | I2C | RETRACE | DAC_5_BITS,
	  { { 640, 480 }, { 1024, 768 } } },
#ifdef HAVE_X86EMU
	{ "vesa-seabios-vga", "x86_64", "qemu:vga", "vesa", NULL,
	  ALL_FORMATS, FLIPS | PANS | DPMS | EDID,
	  { { 640, 480 }, { 1280, 800 } } },
	{ "vesa-seabios-cirrus", "x86_64", "qemu:cirrus", "vesa", NULL,
	  ALL_FORMATS & ~XRGB8888, NO_VIRTUAL_WIDTH | DPMS | DAC_6_BITS,
	  { { 640, 480 }, { 1024, 768 } } },
	{ "vesa-seabios-ati", "x86_64", "qemu:radeon", "vesa", NULL,
	  ALL_FORMATS & ~PAL8, NO_VIRTUAL_WIDTH | DPMS | EDID,
	  { { 640, 480 }, { 1280, 768 } } },
	{ "vesa-vgabios-vga", "x86_64", "qemu:vga", "vesa", VGABIOS "vgabios-stdvga.bin",
	  ALL_FORMATS, FLIPS | PANS,
	  { { 640, 480 }, { 1024, 768 } } },
	{ "vesa-vgabios-cirrus", "x86_64", "qemu:cirrus", "vesa", VGABIOS "vgabios-cirrus.bin",
	  ALL_FORMATS & ~XRGB8888, FLIPS | PANS | DPMS | DAC_6_BITS,
	  { { 640, 480 }, { 1024, 768 } } },
#endif
	/* clang-format on */
};

/* The bits of 0xRRGGBB that a format carries. */
static const uint32_t precision[] = {
	[DEVG_FORMAT_XRGB8888] = 0xffffff, [DEVG_FORMAT_RGB888] = 0xffffff,
	[DEVG_FORMAT_RGB565] = 0xf8fcf8,   [DEVG_FORMAT_ARGB1555] = 0xf8f8f8,
	[DEVG_FORMAT_PAL8] = 0xffffff,
};

#define CURSOR_FOREGROUND 0xff0000u
#define CURSOR_BACKGROUND 0x00ffffu
#define CURSOR_SIZE 64
#define CURSOR_HOT_X 21
#define CURSOR_HOT_Y 13
#define PAN_MARGIN 64

/* What should be on the screen. */
struct screen {
	const struct chip *chip;
	devg_display *display;
	devg_format format;
	struct size size;
	uint32_t palette[256];
	uint32_t seed; /* of the picture; 0 is black */
	int32_t pan_x, pan_y;
	bool cursor_shown;
	int32_t cursor_x, cursor_y;
};

/* No two neighbours are alike, so that a shift by any distance shows. */
static uint32_t noise(uint32_t seed, uint32_t x, uint32_t y)
{
	const uint32_t mixed = (x * 0x9e3779b1u + y) * 0x85ebca6bu + seed * 0xc2b2ae35u;

	return (mixed ^ mixed >> 15) * 0x2c1b3c6du >> 8;
}

static uint32_t pack(devg_format format, uint32_t color)
{
	const uint32_t red = color >> 16, green = color >> 8 & 0xff, blue = color & 0xff;

	if (format == DEVG_FORMAT_RGB565)
		return red / 8 * 2048 + green / 4 * 32 + blue / 8;
	if (format == DEVG_FORMAT_ARGB1555)
		return 32768 + red / 8 * 1024 + green / 8 * 32 + blue / 8;
	return color;
}

static devg_surface *draw(const struct screen *screen, uint32_t seed, uint32_t width,
			  uint32_t height)
{
	const uint32_t bytes = devg_format_bits(screen->format) / 8;
	struct devg_pixels pixels = { .size = sizeof(pixels) };
	devg_surface *surface;

	CHECK_OK(devg_surface_create(screen->display, width, height, screen->format,
				     DEVG_MEMORY_VIDEO, &surface));
	CHECK_OK(devg_surface_map(surface, &pixels));
	for (uint32_t y = 0; y < height; y++) {
		uint8_t *out = pixels.data[0] + (size_t)y * pixels.stride_bytes[0];

		for (uint32_t x = 0; x < width; x++) {
			const uint32_t value = pack(screen->format, noise(seed, x, y));

			for (uint32_t i = 0; i < bytes; i++)
				*out++ = (uint8_t)(value >> 8 * i);
		}
	}
	return surface;
}

/* Bit 0 is the foreground bitmap's, and bit 1 the background's. */
static uint32_t cursor_bits(int32_t x, int32_t y)
{
	if (x < 0 || y < 0 || x >= CURSOR_SIZE || y >= CURSOR_SIZE)
		return 0;
	return noise(99, (uint32_t)x, (uint32_t)y) & 3;
}

static uint32_t expected_color(const struct screen *screen, int32_t x, int32_t y)
{
	const uint32_t bits = cursor_bits(x - screen->cursor_x + CURSOR_HOT_X,
					  y - screen->cursor_y + CURSOR_HOT_Y);
	const uint32_t value =
		noise(screen->seed, (uint32_t)(x + screen->pan_x), (uint32_t)(y + screen->pan_y));

	if (screen->cursor_shown && bits)
		return bits & 2 ? CURSOR_BACKGROUND : CURSOR_FOREGROUND;
	if (!screen->seed)
		return 0;
	return screen->format == DEVG_FORMAT_PAL8 ? screen->palette[value & 0xff] : value;
}

static void compare(const struct screen *screen, const char *what)
{
	const uint32_t width = screen->size.width, height = screen->size.height;
	const uint32_t dac = screen->format == DEVG_FORMAT_PAL8 ? screen->chip->features : 0;
	const uint32_t mask = dac & DAC_5_BITS ? 0xf8f8f8 :
			      dac & DAC_6_BITS ? 0xfcfcfc :
						 precision[screen->format];
	uint32_t *const dump = test_capture(screen->display);
	uint32_t wrong = 0;

	for (uint32_t y = 0; y < height; y++) {
		for (uint32_t x = 0; x < width; x++) {
			const uint32_t seen = dump[y * width + x] & mask;
			const uint32_t expected =
				expected_color(screen, (int32_t)x, (int32_t)y) & mask;

			if (seen != expected && !wrong++)
				fprintf(stderr, "%s, %ux%u %s, %s: pixel %u,%u is %06x, not %06x\n",
					screen->chip->name, width, height,
					devg_format_name(screen->format), what, x, y, seen,
					expected);
		}
	}
	free(dump);
	CHECK_EQUAL(wrong, 0);
}

static void expect_hardware(const struct screen *screen, bool is_hardware, enum feature feature,
			    const char *what)
{
	const bool expected = screen->chip->features & feature;

	if (test_route() == TEST_PLAIN_UDI) /* which does not say what the chip does */
		return;
	if (is_hardware != expected)
		fprintf(stderr, "%s, %s: %s should%s be the chip's\n", screen->chip->name,
			devg_format_name(screen->format), what, expected ? "" : " not");
	CHECK_EQUAL(is_hardware, expected);
}

/* Leaves alone the first three colours: black, and the cursor's. */
static void change_palette(struct screen *screen, uint32_t seed, uint32_t first, uint32_t count)
{
	for (uint32_t i = first < 3 ? 3 : first; i < first + count; i++)
		screen->palette[i] = noise(seed, i, 0);
	CHECK_OK(devg_display_set_palette(screen->display, first, count, screen->palette + first));
}

static devg_status set_mode(struct screen *screen, devg_format format, struct size size,
			    uint32_t virtual_width)
{
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = format,
						   .width = size.width,
						   .height = size.height,
						   .refresh_mhz = 60000,
						   .virtual_width = virtual_width,
						   .buffers = 1 };
	const devg_status status = devg_display_set_mode(screen->display, &request);

	if (status)
		return status;
	*screen = (struct screen){ .chip = screen->chip,
				   .display = screen->display,
				   .format = format,
				   .size = size,
				   .palette = { 0, CURSOR_FOREGROUND, CURSOR_BACKGROUND } };
	if (format == DEVG_FORMAT_PAL8)
		change_palette(screen, 1, 0, 256);
	return DEVG_OK;
}

/* Gives whether the chip shows the surface itself, rather than a copy. */
static bool show(struct screen *screen, devg_surface *surface, uint32_t seed, int32_t x, int32_t y,
		 const char *what)
{
	struct devg_layer layer = { .size = sizeof(layer) };

	CHECK_OK(devg_display_flip(screen->display, surface, x, y, 0));
	CHECK_OK(devg_display_get_layer(screen->display, 0, &layer));
	screen->seed = seed;
	screen->pan_x = x;
	screen->pan_y = y;
	compare(screen, what);
	return layer.placement >= 0;
}

static void show_picture(struct screen *screen, devg_format format, struct size size)
{
	CHECK_OK(set_mode(screen, format, size, 0));
	devg_surface *const surface = draw(screen, 1, size.width, size.height);

	show(screen, surface, 1, 0, 0, "picture");
	devg_surface_destroy(surface);
}

/* Call it late: each dump costs as much as all the video memory that has ever been touched. */
static void check_sizes(struct screen *screen, devg_format format)
{
	const struct size *const sizes = screen->chip->sizes;

	for (size_t i = 1; i < COUNT(screen->chip->sizes) && sizes[i].width; i++)
		show_picture(screen, format, sizes[i]);
	show_picture(screen, format, sizes[0]);
}

static void check_flips(struct screen *screen, bool and_back)
{
	const struct size size = screen->size;
	devg_surface *const plain = draw(screen, 2, size.width, size.height);
	devg_surface *const tall = draw(screen, 3, size.width, size.height + PAN_MARGIN);

	expect_hardware(screen, show(screen, plain, 2, 0, 0, "first flip"), FLIPS, "a flip");
	expect_hardware(screen, show(screen, tall, 3, 0, 37, "pan down"), FLIPS, "a pan down");
	if (and_back)
		show(screen, plain, 2, 0, 0, "flip back");
	devg_surface_destroy(plain);
	devg_surface_destroy(tall);
}

static void check_palette(struct screen *screen)
{
	change_palette(screen, 2, 100, 156);
	compare(screen, "new palette");
}

static void check_power(struct screen *screen)
{
	static const enum devg_power states[] = { DEVG_POWER_STANDBY, DEVG_POWER_SUSPEND,
						  DEVG_POWER_OFF };
	struct screen dark = *screen;

	dark.seed = 0;
	dark.cursor_shown = false;
	for (size_t i = 0; i < COUNT(states); i++) {
		CHECK_OK(devg_display_set_power(screen->display, states[i]));
		compare(&dark, "saving power");
	}
	expect_hardware(screen, test_info(screen->display).dpms == DEVG_HARDWARE, DPMS, "DPMS");
	CHECK_OK(devg_display_set_power(screen->display, DEVG_POWER_ON));
	compare(screen, "power on again");
}

static void move_cursor(struct screen *screen, int32_t x, int32_t y)
{
	char what[48];

	snprintf(what, sizeof(what), "cursor at %d,%d", x, y);
	CHECK_OK(devg_display_move_cursor(screen->display, x, y));
	screen->cursor_x = x;
	screen->cursor_y = y;
	compare(screen, what);
}

/* Starts over the top left corner, where two edges cut it at once. */
static void show_cursor(struct screen *screen)
{
	uint8_t bitmaps[2][CURSOR_SIZE][CURSOR_SIZE / 8] = { 0 };
	const struct devg_cursor cursor = { .size = sizeof(cursor),
					    .width = CURSOR_SIZE,
					    .height = CURSOR_SIZE,
					    .hot_x = CURSOR_HOT_X,
					    .hot_y = CURSOR_HOT_Y,
					    .stride_bytes = CURSOR_SIZE / 8,
					    .foreground = &bitmaps[0][0][0],
					    .background = &bitmaps[1][0][0],
					    .foreground_color = CURSOR_FOREGROUND,
					    .background_color = CURSOR_BACKGROUND };

	for (int y = 0; y < CURSOR_SIZE; y++)
		for (int x = 0; x < CURSOR_SIZE; x++)
			for (int i = 0; i < 2; i++)
				bitmaps[i][y][x / 8] |=
					(uint8_t)((cursor_bits(x, y) >> i & 1) << (7 - x % 8));
	CHECK_OK(devg_display_set_cursor(screen->display, &cursor));
	CHECK_OK(devg_display_show_cursor(screen->display, true));
	screen->cursor_shown = true;
	move_cursor(screen, 2, 3);
	expect_hardware(screen, test_info(screen->display).cursor == DEVG_HARDWARE, CURSOR,
			"the cursor");
}

static void check_cursor_edges(struct screen *screen)
{
	const int32_t right = (int32_t)screen->size.width - 1,
		      bottom = (int32_t)screen->size.height - 1;
	/* The last two are off the screen, where position registers would wrap onto it. */
	const int32_t places[][2] = { { right / 2, bottom / 2 },
				      { -9, 203 },
				      { 301, -6 },
				      { right, 101 },
				      { 205, bottom },
				      { right + 5, bottom + 5 },
				      { 4196, 4196 },
				      { -1948, -1948 } };
	const size_t count = screen->chip->features & CURSOR ? COUNT(places) : 2;

	for (size_t i = 0; i < count; i++)
		move_cursor(screen, places[i][0], places[i][1]);
	move_cursor(screen, 77, bottom - 20);
}

static void check_panning(struct screen *screen, devg_format format, bool is_first)
{
	const struct size size = screen->chip->sizes[0];
	const uint32_t width = size.width + PAN_MARGIN;

	if (!(screen->chip->features & NO_VIRTUAL_WIDTH) || test_route() == TEST_PLAIN_UDI) {
		CHECK_OK(set_mode(screen, format, size, width));
	} else if (is_first) {
		CHECK_FAILS(set_mode(screen, format, size, width), DEVG_ERR_DRIVER,
			    "virtual width");
		compare(screen, "refused mode");
		CHECK_OK(set_mode(screen, format, size, 0));
	} else {
		return; /* the framework would copy, as it did in the first */
	}
	devg_surface *const wide = draw(screen, 4, width, size.height + PAN_MARGIN);

	expect_hardware(screen, show(screen, wide, 4, 40, PAN_MARGIN, "pan"), PANS, "a pan");
	show(screen, wide, 4, 3, 1, "pan by an odd step");
	devg_surface_destroy(wide);
}

static void hide_cursor(struct screen *screen)
{
	CHECK_OK(devg_display_show_cursor(screen->display, false));
	screen->cursor_shown = false;
	compare(screen, "cursor hidden");
}

/* Dumps take most of the time, so what no format has a part in is checked only in the first. */
static void check_format(struct screen *screen, devg_format format, bool is_first)
{
	CHECK_OK(set_mode(screen, format, screen->chip->sizes[0], 0));
	if (is_first)
		compare(screen, "new mode");
	check_flips(screen, is_first);
	if (format == DEVG_FORMAT_PAL8)
		check_palette(screen);
	if (is_first || !screen->chip->module) /* through a BIOS, the cursor is only pixels */
		show_cursor(screen);
	if (is_first) {
		check_cursor_edges(screen);
		check_power(screen);
		hide_cursor(screen);
	}
	check_panning(screen, format, is_first);
}

/* QEMU's monitor is made by "RHT", and names itself in a descriptor. */
static void check_monitor(const struct screen *screen)
{
	static const uint8_t start[] = {
		0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x49, 0x14
	};
	uint8_t edid[512], byte = 0;
	size_t bytes = 0;
	const devg_status status =
		devg_display_read_edid(screen->display, edid, sizeof(edid), &bytes);
	const struct devg_i2c_message to_nobody = { 0x2a, DEVG_I2C_READ, 1, &byte };

	expect_hardware(screen, status == DEVG_OK, EDID, "the EDID");
	expect_hardware(screen, test_info(screen->display).i2c == DEVG_HARDWARE, I2C, "I2C");
	if (status == DEVG_OK) {
		CU_ASSERT(memcmp(edid, start, sizeof(start)) == 0);
		CU_ASSERT(memmem(edid, bytes, "QEMU Monitor", 12) != NULL);
	}
	if (screen->chip->features & I2C)
		CHECK_FAILS(devg_display_i2c_transfer(screen->display, &to_nobody, 1),
			    DEVG_ERR_NO_ACK, "0x2a");
}

/*
 * A chip that makes no retraces is found out by the first wait after a mode set, and a timer takes
 * over. On a busy machine that can happen to one that makes them, so such a chip has several tries.
 */
static void check_retrace(struct screen *screen)
{
	bool from_chip = false;

	for (int tries = screen->chip->features & RETRACE ? 20 : 1; tries && !from_chip; tries--) {
		CHECK_OK(set_mode(screen, screen->format, screen->size, 0));
		const uint32_t before = devg_display_retrace_count(screen->display);

		CHECK_OK(devg_display_wait_retrace(screen->display));
		CU_ASSERT(devg_display_retrace_count(screen->display) != before);
		from_chip = test_info(screen->display).retrace == DEVG_HARDWARE;
	}
	expect_hardware(screen, from_chip, RETRACE, "the retrace");
}

static devg_device *open_chip(const struct chip *chip)
{
	char program[32], device[128];

	snprintf(program, sizeof(program), "qemu-system-%s", chip->emulator);
	test_need_program(program);
	if (chip->rom && access(chip->rom, R_OK) != 0)
		test_skip("the vgabios package is not installed");
	snprintf(device, sizeof(device), "%s%s%s", chip->device, chip->rom ? ",rom=" : "",
		 chip->rom ? chip->rom : "");
	return test_open(device, chip->module, NULL);
}

static void check_chip(void)
{
	struct screen screen = { .chip = chips };

	while (strcmp(screen.chip->name, CU_get_current_test()->pName) != 0)
		screen.chip++;
	const struct chip *const chip = screen.chip;
	const devg_format first = (devg_format)__builtin_ctz(chip->formats);
	devg_device *const device = open_chip(chip);

	CHECK_OK(devg_device_get_display(device, 0, &screen.display));
	if (test_route() != TEST_PLAIN_UDI) {
		CHECK_EQUAL(test_info(screen.display).formats, chip->formats);
		check_monitor(&screen);
	}
	for (devg_format format = first; format <= DEVG_FORMAT_PAL8; format++)
		if (chip->formats & DEVG_FORMAT_BIT(format))
			check_format(&screen, format, format == first);
	check_sizes(&screen, first);
	check_retrace(&screen);
	devg_device_close(device);
}

int main(int argc, char **argv)
{
	struct test_case cases[COUNT(chips)];

	for (size_t i = 0; i < COUNT(chips); i++)
		cases[i] = (struct test_case){ chips[i].name, check_chip };
	return test_main(cases, COUNT(chips), argc, argv);
}
