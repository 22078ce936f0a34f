/* SPDX-License-Identifier: MIT */
#include "examples/visual/font.h"
#include "examples/visual/terminal.h"
#include "tests/fronts/rig.h"
#include "tests/support/allocations.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define WIDTH 640
#define HEIGHT 480
#define PATIENCE_US 10000000

#define DOES(request, argument) CHECK_OK(ioctl(fb, (request), (argument)))
#define REFUSES(request, argument, error)                          \
	do {                                                       \
		CHECK_EQUAL(ioctl(fb, (request), (argument)), -1); \
		CHECK_EQUAL(errno, (error));                       \
	} while (0)

static devg_visual *fb;

/* A second calculation of the screen, pixel by pixel. */
static uint8_t model[HEIGHT][WIDTH];
static uchar_t red[256], green[256], blue[256];

static uint32_t modelled(int x, int y)
{
	const uint8_t index = model[y][x];

	return (uint32_t)red[index] << 16 | (uint32_t)green[index] << 8 | blue[index];
}

static devg_display *open_console(devg_device *device, devg_format format)
{
	devg_display *const display = test_set_mode(device, WIDTH, HEIGHT, format);
	struct vis_devinit screen = { 0 };

	for (int i = 0; i < 256; i++) {
		red[i] = (uchar_t)i;
		green[i] = (uchar_t)(i * 7);
		blue[i] = (uchar_t)(i * 29);
	}
	memset(model, 0, sizeof(model));
	CHECK_OK(devg_visual_open(device, 0, &fb));
	DOES(VIS_DEVINIT, &screen);
	DOES(VIS_PUTCMAP, (&(struct vis_cmap){ 0, 256, red, green, blue }));
	CHECK_EQUAL(screen.version, VIS_CONS_REV);
	CHECK_EQUAL(screen.width, WIDTH);
	CHECK_EQUAL(screen.height, HEIGHT);
	CHECK_EQUAL(screen.size, WIDTH * HEIGHT);
	CHECK_EQUAL(screen.depth, devg_format_bits(format) > 16 ? 24 : 8);
	CU_ASSERT(screen.linebytes >= WIDTH * screen.depth / 8);
	CHECK_EQUAL(screen.mode, VIS_PIXEL);
	return display;
}

static void close_console(devg_device *device)
{
	devg_visual_close(fb);
	devg_device_close(device);
}

static short below(uint64_t *seed, int limit)
{
	return (short)(test_random(seed) % (uint32_t)limit);
}

static int display_at_random(uint64_t *seed, int request)
{
	uchar_t bits[100 * 13];
	struct vis_display display = { VIS_DISPLAY_VERSION, .data = bits };

	display.width = below(seed, 101);
	display.height = below(seed, 101);
	display.row = below(seed, HEIGHT - display.height + 1);
	display.col = below(seed, WIDTH - display.width + 1);
	display.fg_color = (color_t)below(seed, 256);
	display.bg_color = (color_t)below(seed, 256);
	for (size_t i = 0; i < sizeof(bits); i++)
		bits[i] = (uchar_t)test_random(seed);
	for (int y = 0; y < display.height; y++)
		for (int x = 0; x < display.width; x++)
			model[display.row + y][display.col + x] =
				bits[y * ((display.width + 7) / 8) + x / 8] & 0x80 >> x % 8 ?
					display.fg_color :
					display.bg_color;
	return ioctl(fb, request, &display);
}

/* A step of up to 3 pixels any way, so that source and destination overlap. */
static int copy_at_random(uint64_t *seed, int request)
{
	static uint8_t before[HEIGHT][WIDTH];
	struct vis_copy copy = { .version = VIS_COPY_VERSION };

	copy.s_row = (short)(3 + below(seed, 200));
	copy.s_col = (short)(3 + below(seed, 300));
	copy.e_row = (short)(copy.s_row + below(seed, 270));
	copy.e_col = (short)(copy.s_col + below(seed, 330));
	copy.t_row = (short)(copy.s_row - 3 + below(seed, 7));
	copy.t_col = (short)(copy.s_col - 3 + below(seed, 7));
	copy.direction = below(seed, 2) ? VIS_COPY_BACKWARDS : VIS_COPY_FORWARD;
	memcpy(before, model, sizeof(model));
	for (int y = 0; y <= copy.e_row - copy.s_row; y++)
		for (int x = 0; x <= copy.e_col - copy.s_col; x++)
			model[copy.t_row + y][copy.t_col + x] =
				before[copy.s_row + y][copy.s_col + x];
	return ioctl(fb, request, &copy);
}

/* All of it happens under a text cursor, which must leave no trace. Gives the failures. */
static int scribble(uint64_t seed, bool standalone)
{
	const int cursor_request = standalone ? VIS_STAND_CONSCURSOR : VIS_CONSCURSOR;
	struct vis_conscursor cursor = { VIS_CURSOR_VERSION, 0, 0, 200, 200, 9, 77,
					 VIS_DISPLAY_CURSOR };
	int failures = 0;

	for (int i = 0; i < 40; i++) {
		cursor.row = below(&seed, 280);
		failures -= ioctl(fb, cursor_request, &cursor);
		failures -= display_at_random(&seed,
					      standalone ? VIS_STAND_CONSDISPLAY : VIS_CONSDISPLAY);
		failures -= copy_at_random(&seed, standalone ? VIS_STAND_CONSCOPY : VIS_CONSCOPY);
	}
	cursor.action = VIS_HIDE_CURSOR;
	return failures - ioctl(fb, cursor_request, &cursor) - ioctl(fb, cursor_request, &cursor);
}

#define LINES 30 /* on 24 rows, the last of which is the cursor's */

static void line_text(int line, char text[64])
{
	snprintf(text, 64, "line %d: %c%c quick fox", line, '!' + line, '~' - line);
}

static uint32_t scrolled_text(int x, int y)
{
	static char text[64];
	static int text_row = -1;
	const int row = y / CELL_HEIGHT, last = HEIGHT / CELL_HEIGHT - 1;
	const size_t column = (size_t)x / CELL_WIDTH;

	if (row == last)
		return column == 0 ? 0xffb800 : 0;
	if (row != text_row)
		line_text(LINES - last + row, text);
	text_row = row;
	return column < strlen(text) && font_pixel((unsigned char)text[column], x % CELL_WIDTH / 2,
						   y % CELL_HEIGHT / 2 - 1) ?
		       0xffb800 :
		       0;
}

static void run_example(devg_device *device)
{
	devg_display *const display = test_set_mode(device, WIDTH, HEIGHT, DEVG_FORMAT_PAL8);
	struct terminal terminal;
	char text[64];

	CHECK_OK(devg_visual_open(device, 0, &fb));
	CHECK_OK(terminal_start(&terminal, fb));
	for (int line = 0; line < LINES; line++) {
		line_text(line, text);
		CHECK_OK(terminal_write(&terminal, text));
		CHECK_OK(terminal_write(&terminal, "\n"));
	}
	rig_expect(display, scrolled_text);
	devg_visual_close(fb);
}

static void the_example_scrolls(void)
{
	rig_each_device(run_example);
}

/* Rows of 10 pixels: 4 of foreground, 4 of background, then 2 whose mask is clear. */
static char image[] = "\xf0\x80\xf0\x80\xf0\x80", mask[] = "\xff\x00\xff\x00\xff\x00";
static uchar_t reds[] = { 0xff, 0 }, greens[] = { 0, 0xff }, blues[] = { 0, 0xff };
static const struct vis_cursor arrow = {
	VIS_CURSOR_SETALL, 1,	  { 102, 51 }, { 2, 1 }, { 0, 0, reds, greens, blues },
	{ 10, 3 },	   image, mask
};

static uint32_t under_pointer(int x, int y)
{
	if (x >= 100 && x < 108 && y >= 50 && y < 53)
		return x < 104 ? 0xff0000 : 0x00ffff;
	return modelled(x, y);
}

static void run_scribbles(devg_device *device)
{
	for (int deep = 0; deep < 2; deep++) {
		devg_display *const display =
			open_console(device, deep ? DEVG_FORMAT_XRGB8888 : DEVG_FORMAT_PAL8);

		/* Only there can a software cursor have colours of its own. */
		if (deep)
			DOES(VIS_SETCURSOR, &arrow);
		CHECK_EQUAL(scribble(1, false), 0);
		rig_expect(display, deep ? under_pointer : modelled);
		CHECK_EQUAL(scribble(2, true), 0);
		rig_await(display, deep ? under_pointer : modelled);
		devg_visual_close(fb);
	}
}

static void displays_and_overlapping_copies_match_a_model(void)
{
	rig_each_device(run_scribbles);
}

static void other_depths_match_it_too(void)
{
	for (int deep = 0; deep < 2; deep++) {
		devg_device *const device = test_open("soft", NULL, NULL);
		devg_display *const display =
			open_console(device, deep ? DEVG_FORMAT_RGB888 : DEVG_FORMAT_RGB565);

		rig_tolerance = deep ? 0 : 7;
		CHECK_EQUAL(scribble(3, false), 0);
		rig_expect(display, modelled);
		close_console(device);
	}
}

static void each_set_bit_changes_its_part_alone(void)
{
	devg_device *const device = test_open("soft", NULL, NULL);
	devg_display *const display = open_console(device, DEVG_FORMAT_XRGB8888);

	for (int bit = 1; bit < VIS_CURSOR_SETALL; bit <<= 1) {
		uchar_t grey[] = { 1, 2 }, colors[3][2];
		char bits[2][6];
		struct vis_cursor other = {
			VIS_CURSOR_SETALL,	    0,	      { 7, 8 }, { 3, 4 },
			{ 0, 0, grey, grey, grey }, { 1, 1 }, mask,	mask
		};
		struct vis_cursor got = { .cmap = { 0, 0, colors[0], colors[1], colors[2] },
					  .image = bits[0],
					  .mask = bits[1] };
		struct vis_cursor part = arrow;

		DOES(VIS_SETCURSOR, &other);
		part.set = (short)bit;
		DOES(VIS_SETCURSOR, &part);
		DOES(VIS_GETCURSOR, &got);
		CHECK_EQUAL(got.enable, bit == VIS_CURSOR_SETCURSOR);
		CHECK_EQUAL(got.pos.x, bit == VIS_CURSOR_SETPOSITION ? 102 : 7);
		CHECK_EQUAL(got.hot.y, bit == VIS_CURSOR_SETHOTSPOT ? 1 : 4);
		CHECK_EQUAL(colors[2][1], bit == VIS_CURSOR_SETCOLORMAP ? 0xff : 2);
		CHECK_EQUAL(got.size.x, bit == VIS_CURSOR_SETSHAPE ? 10 : 1);
		CU_ASSERT(bit != VIS_CURSOR_SETSHAPE ||
			  (memcmp(bits[0], image, 6) == 0 && memcmp(bits[1], mask, 6) == 0));
		/* With that part last, the screen shows that it reaches the chip. */
		other.set = (short)bit;
		DOES(VIS_SETCURSOR, &arrow);
		DOES(VIS_SETCURSOR, &other);
		CU_ASSERT(test_pixel(display, 103, 52) != 0xff0000);
		DOES(VIS_SETCURSOR, &part);
		rig_expect(display, under_pointer);
	}
	struct vis_cursorpos position = { -1, 300 };

	DOES(VIS_MOVECURSOR, &position);
	CHECK_EQUAL(test_pixel(display, 0, 299), 0xff0000);
	CHECK_EQUAL(test_pixel(display, 1, 299), 0x00ffff);
	position.y = 0;
	DOES(VIS_GETCURSORPOS, &position);
	CHECK_EQUAL(position.y, 300);
	close_console(device);
}

static void the_colour_map_reads_back_and_recolours(void)
{
	devg_device *const device = test_open("soft", NULL, NULL);
	devg_display *const display = open_console(device, DEVG_FORMAT_PAL8);
	uchar_t got[3][2];

	CHECK_EQUAL(scribble(4, false), 0);
	DOES(VIS_GETCMAP, (&(struct vis_cmap){ 254, 2, got[0], got[1], got[2] }));
	CU_ASSERT(got[0][0] == red[254] && got[1][1] == green[255] && got[2][1] == blue[255]);
	memset(green + 100, 0x55, 100);
	DOES(VIS_PUTCMAP, (&(struct vis_cmap){ 100, 100, red + 100, green + 100, blue + 100 }));
	rig_expect(display, modelled);
	close_console(device);
}

static void a_mode_change_reloads_the_state(void)
{
	devg_device *const device = test_open("soft", NULL, NULL);
	devg_display *const display = open_console(device, DEVG_FORMAT_XRGB8888);
	struct devg_mode_request request = { sizeof(request), DEVG_FORMAT_PAL8, .width = 16000,
					     .height = 16000 };
	struct vis_devinit screen = { 0 };

	DOES(VIS_SETCURSOR, &arrow);
	CHECK_EQUAL(scribble(5, false), 0);
	test_set_mode(device, WIDTH, HEIGHT, DEVG_FORMAT_XRGB8888);
	DOES(VIS_CONS_MODE_CHANGE, NULL);
	rig_expect(display, under_pointer);
	REFUSES(VIS_CONS_MODE_CHANGE, &request, EINVAL);
	CHECK_EQUAL(scribble(6, true), 0);
	rig_await(display, under_pointer);
	request.width = 800;
	request.height = 600;
	DOES(VIS_CONS_MODE_CHANGE, &request);
	DOES(VIS_DEVINIT, &screen);
	CU_ASSERT(screen.width == 800 && screen.height == 600 && screen.depth == 8);
	close_console(device);
}

static void refuse_bad_drawing(int cursor, int display, int copy)
{
	static const short areas[][4] = { { -1, 0, 8, 8 },	     { 0, -1, 8, 8 },
					  { HEIGHT - 7, 0, 8, 8 },   { 0, WIDTH - 7, 8, 8 },
					  { 9, 9, -1, 8 },	     { 9, 9, 8, -1 },
					  { 32000, 32000, 700, 700 } };
	uchar_t bits[8] = { 0 };

	for (size_t i = 0; i < sizeof(areas) / sizeof(*areas); i++) {
		const short row = areas[i][0], col = areas[i][1], w = areas[i][2], h = areas[i][3];
		const short e_row = (short)(row + h - 1), e_col = (short)(col + w - 1);

		REFUSES(cursor, (&(struct vis_conscursor){ 1, row, col, w, h, 1, 2, 1 }), EINVAL);
		REFUSES(display, (&(struct vis_display){ 1, row, col, w, h, bits, 1, 2 }), EINVAL);
		REFUSES(copy, (&(struct vis_copy){ 1, row, col, e_row, e_col, 0, 0, 0 }), EINVAL);
		REFUSES(copy,
			(&(struct vis_copy){ 1, 0, 0, (short)(h - 1), (short)(w - 1), row, col,
					     0 }),
			EINVAL);
	}
	for (int version = 0; version <= 2; version += 2) {
		REFUSES(cursor, (&(struct vis_conscursor){ version, 0, 0, 8, 8, 1, 2, 1 }), EINVAL);
		REFUSES(display, (&(struct vis_display){ version, 0, 0, 8, 8, bits, 1, 2 }),
			EINVAL);
		REFUSES(copy, (&(struct vis_copy){ version, 0, 0, 99, 99, 1, 1, 0 }), EINVAL);
	}
	REFUSES(cursor, (&(struct vis_conscursor){ 1, 0, 0, 8, 8, 1, 2, 2 }), EINVAL);
	REFUSES(copy, (&(struct vis_copy){ 1, 0, 0, 99, 99, 1, 1, 2 }), EINVAL);
	REFUSES(display, (&(struct vis_display){ 1, 0, 0, 8, 8, NULL, 1, 2 }), EFAULT);
	REFUSES(copy, NULL, EFAULT);
}

static void bad_requests_set_errno_and_change_nothing(void)
{
	static const int ranges[][2] = {
		{ -1, 1 }, { 256, 1 }, { 255, 2 }, { 0, -1 }, { 1, INT32_MAX }
	};
	devg_device *const device = test_open("soft", NULL, NULL);
	devg_display *const display = open_console(device, DEVG_FORMAT_XRGB8888);
	struct vis_copy whole = { VIS_COPY_VERSION, .e_row = HEIGHT - 1, .e_col = WIDTH - 1 };

	DOES(VIS_SETCURSOR, &arrow);
	CHECK_EQUAL(scribble(7, false), 0);
	refuse_bad_drawing(VIS_CONSCURSOR, VIS_CONSDISPLAY, VIS_CONSCOPY);
	refuse_bad_drawing(VIS_STAND_CONSCURSOR, VIS_STAND_CONSDISPLAY, VIS_STAND_CONSCOPY);
	for (size_t i = 0; i < sizeof(ranges) / sizeof(*ranges); i++) {
		struct vis_cmap map = { ranges[i][0], ranges[i][1], red, green, blue };

		REFUSES(VIS_PUTCMAP, &map, EINVAL);
		REFUSES(VIS_GETCMAP, &map, EINVAL);
	}
	REFUSES(VIS_PUTCMAP, (&(struct vis_cmap){ 0, 1, red, NULL, blue }), EFAULT);
	struct vis_cursor cursors[] = { arrow, arrow, arrow, arrow, arrow };

	cursors[0].set = 0x3f;
	cursors[1].size.x = -1;
	cursors[2].size.y = 513;
	cursors[3].mask = NULL;
	cursors[4].cmap.green = NULL;
	for (size_t i = 0; i < 5; i++) {
		cursors[i].pos.x = 0;
		REFUSES(VIS_SETCURSOR, &cursors[i], i < 3 ? EINVAL : EFAULT);
	}
	REFUSES(VIOC | 99, &whole, ENOTTY);
	REFUSES(VIS_GETIDENTIFIER, NULL, EFAULT);
	DOES(VIS_CONSCOPY, &whole);
	CHECK_OK(ioctl(fb, VIS_DEVFINI));
	REFUSES(VIS_DEVFINI, NULL, ENXIO);
	REFUSES(VIS_CONSCOPY, &whole, ENXIO);
	REFUSES(VIS_STAND_CONSCOPY, &whole, ENXIO);
	rig_expect(display, under_pointer);
	close_console(device);
}

static void a_descriptor_still_goes_to_the_system(void)
{
	FILE *const file = tmpfile();
	int waiting = 0;

	CU_ASSERT_FATAL(file && fputs("three", file) >= 0 && fseek(file, 2, SEEK_SET) == 0);
	fflush(file);
	CHECK_EQUAL(ioctl(fileno(file), FIONREAD, &waiting), 0);
	CHECK_EQUAL(waiting, 3);
	fclose(file);
}

/* This takes the place of the library's, to count. */
static _Thread_local long locks_taken;

void devg_host_lock(devg_lock *lock)
{
	void *const symbol = dlsym(RTLD_NEXT, "devg_host_lock");
	void (*real)(devg_lock *);

	memcpy(&real, &symbol, sizeof(real));
	locks_taken++;
	real(lock);
}

static devg_event *entered, *released;
static _Thread_local bool stalls;
static bool was_released;

/* The trace of a table call is logged with the driver entered, so waiting here keeps every lock. */
static void stall(void *user, devg_log_level level, const char *line)
{
	(void)user;
	(void)level;
	if (!stalls || !strstr(line, "set_palette"))
		return;
	stalls = false;
	devg_host_event_signal(entered);
	was_released = devg_host_event_wait(released, PATIENCE_US);
}

static void *put_map_slowly(void *unused)
{
	stalls = true;
	ioctl(fb, VIS_PUTCMAP, (&(struct vis_cmap){ 0, 256, red, green, blue }));
	return unused;
}

static void standalone_forms_work_while_the_driver_is_held(void)
{
	entered = devg_host_event_create();
	released = devg_host_event_create();
	for (int i = 0; i < 4; i++) {
		const struct devg_open_params params = { sizeof(params), DEVG_OPEN_TRACE,
							 i < 2 ? "soft" : "qemu:cirrus",
							 .log = stall };
		devg_device *device = NULL;
		pthread_t thread;

		rig_tolerance = i < 2 ? 0 : 3;
		CHECK_OK(test_open_by(i % 2 ? TEST_UDI : TEST_DIRECT, &params, &device));
		devg_display *const display = open_console(device, DEVG_FORMAT_PAL8);

		/* With no thread to show it later, the picture can only have been drawn in place.
		 */
		CHECK_OK(devg_display_on_retrace(display, NULL, NULL));
		CHECK_EQUAL(pthread_create(&thread, NULL, put_map_slowly, NULL), 0);
		CU_ASSERT(devg_host_event_wait(entered, PATIENCE_US));
		const long locks = locks_taken, allocations = test_allocations_made;

		CHECK_EQUAL(scribble(8, true), 0);
		refuse_bad_drawing(VIS_STAND_CONSCURSOR, VIS_STAND_CONSDISPLAY, VIS_STAND_CONSCOPY);
		CHECK_EQUAL(locks_taken, locks);
		CHECK_EQUAL(test_allocations_made, allocations);
		devg_host_event_signal(released);
		pthread_join(thread, NULL);
		CU_ASSERT(was_released && locks > 0 && allocations > 0);
		rig_expect(display, modelled);
		close_console(device);
	}
	rig_tolerance = 0;
	devg_host_event_destroy(entered);
	devg_host_event_destroy(released);
}

static void any_allocation_may_fail(void)
{
	const long live = test_allocations_live;

	for (long nth = 1;; nth++) {
		struct vis_devinit screen = { 0 };

		test_allocation_to_fail = test_allocations_made + nth;
		if (!devg_visual_open(NULL, 0, &fb) &&
		    (ioctl(fb, VIS_DEVINIT, &screen) || ioctl(fb, VIS_SETCURSOR, &arrow)))
			CHECK_EQUAL(errno, ENOMEM);
		devg_visual_close(fb);
		CHECK_EQUAL(test_allocations_live, live);
		if (test_allocations_made < test_allocation_to_fail)
			break;
	}
	test_allocation_to_fail = 0;
}

TEST_MAIN(TEST(the_example_scrolls), TEST(displays_and_overlapping_copies_match_a_model),
	  TEST(other_depths_match_it_too), TEST(each_set_bit_changes_its_part_alone),
	  TEST(the_colour_map_reads_back_and_recolours), TEST(a_mode_change_reloads_the_state),
	  TEST(bad_requests_set_errno_and_change_nothing),
	  TEST(a_descriptor_still_goes_to_the_system),
	  TEST(standalone_forms_work_while_the_driver_is_held), TEST(any_allocation_may_fail))
