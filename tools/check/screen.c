/* SPDX-License-Identifier: MIT */
#include "tools/check/screen.h"

#include <stdlib.h>

#define SMALL_WIDTH 640
#define SMALL_HEIGHT 480
#define TOLERANCE 12 /* of 255: five bits to a colour, a 6-bit DAC, and rounding in a blend */
#define RGB 0xffffffu

struct timing_list {
	struct check *check;
	struct devg_timing *timings;
	size_t count;
};

struct devg_display_info check_display_info(struct check *check)
{
	struct devg_display_info info = { .size = sizeof(info) };

	devg_display_get_info(check->display, &info);
	return info;
}

static void keep_timing(void *user, const struct devg_timing *timing, enum devg_verdict verdict)
{
	struct timing_list *const list = user;

	if (verdict != DEVG_MODE_USABLE)
		return;
	list->timings = reallocarray(list->timings, list->count + 1, sizeof(*timing));
	if (!list->timings)
		check_give_up(list->check, "out of memory");
	list->timings[list->count++] = *timing;
}

size_t check_timings(struct check *check, devg_format format, struct devg_timing **timings)
{
	struct timing_list list = { .check = check };

	devg_display_list_modes(check->display, format, keep_timing, &list);
	*timings = list.timings;
	return list.count;
}

static bool is_handier(const struct devg_timing *timing, const struct devg_timing *than)
{
	return timing->width >= SMALL_WIDTH && timing->height >= SMALL_HEIGHT &&
	       !(timing->flags & DEVG_TIMING_INTERLACED) &&
	       timing->width * timing->height < than->width * than->height;
}

static void resize_pictures(struct check *check, int width, int height)
{
	const size_t bytes = sizeof(uint32_t) * (size_t)width * (size_t)height;

	if (width == check->width && height == check->height)
		return;
	check->width = width;
	check->height = height;
	free(check->expected);
	free(check->seen);
	check->expected = check_alloc(check, bytes);
	check->seen = check_alloc(check, bytes);
}

devg_status check_set_mode(struct check *check, devg_format format, uint32_t buffers)
{
	struct devg_timing *timings;
	const size_t count = check_timings(check, format, &timings);
	struct devg_mode_request request = {
		.size = sizeof(request), .format = format, .timing = timings, .buffers = buffers
	};

	for (size_t i = 1; i < count; i++)
		if (is_handier(&timings[i], request.timing))
			request.timing = &timings[i];
	const devg_status status = devg_display_set_mode(check->display, &request);

	free(timings);
	if (status == DEVG_ERR_IO)
		check_give_up(check, devg_error_message());
	if (status)
		return status;
	check->timing = check_display_info(check).timing;
	resize_pictures(check, (int)check->timing.width, (int)check->timing.height);
	return DEVG_OK;
}

/* ---- Witnesses ---- */

static int refuse_snapshot(disp_adapter_t *adapter, int dispno, int output, int x1, int y1, int x2,
			   int y2, disp_surface_t *surface)
{
	(void)adapter, (void)dispno, (void)output, (void)x1, (void)y1, (void)x2, (void)y2,
		(void)surface;
	return -1;
}

/*
 * A capture is the device's dump, else the module's snapshot, else what the framework meant to
 * show, which proves nothing. A snapshot that fails, lent to each module that has none, reveals the
 * last.
 */
static devg_status capture(struct check *check)
{
	check->snapshot_asked = check->snapshot_failed = false;
	for (size_t i = 0; i < check->module_count; i++)
		if (!check->modules[i].adapter->modefuncs->snapshot)
			check->modules[i].adapter->modefuncs->snapshot = refuse_snapshot;
	const devg_status status = devg_display_capture(
		check->display, check->seen, (uint32_t)check->width, (uint32_t)check->height);

	for (size_t i = 0; i < check->module_count; i++)
		if (check->modules[i].adapter->modefuncs->snapshot == refuse_snapshot)
			check->modules[i].adapter->modefuncs->snapshot = NULL;
	return status;
}

bool check_capture(struct check *check)
{
	return check_status(check, capture(check), "capturing the screen");
}

bool check_has_witness(struct check *check)
{
	/* A capture that fails is reported when the rule repeats it. */
	if (!check->has_witness)
		check->has_witness = capture(check) || !check->snapshot_failed;
	return check->has_witness;
}

bool check_can_see(struct check *check)
{
	if (check_has_witness(check))
		return true;
	check_skip(check, "the device gives no screen dump, and the module no snapshot");
	return false;
}

bool check_sees_only_frame(const struct check *check)
{
	const char *const device = check->plan->device.device;

	return device && strncmp(device, "memory", strlen("memory")) == 0 && !check->snapshot_asked;
}

bool check_can_see_planes(struct check *check)
{
	if (!check_can_see(check))
		return false;
	if (check_sees_only_frame(check))
		check_skip(check,
			   "the memory device shows only the frame buffer that its file names");
	return !check_sees_only_frame(check);
}

/* ---- Pictures ---- */

/* The first is exact in every format, for use as a key. No swap of channels gives another. */
uint32_t check_pattern(int x, int y)
{
	static const uint32_t colors[] = { 0xff0000, 0x40c080, 0x9070e0, 0xe0b030, 0xc8c8c8 };

	return colors[(unsigned)(x / CHECK_CELL + 2 * (y / CHECK_CELL)) % DVG_COUNT(colors)];
}

static uint32_t pack(devg_format format, uint32_t argb)
{
	if (format == DEVG_FORMAT_RGB565)
		return (argb >> 8 & 0xf800) | (argb >> 5 & 0x07e0) | (argb >> 3 & 0x001f);
	if (format == DEVG_FORMAT_ARGB1555)
		return (argb >> 16 & 0x8000) | (argb >> 9 & 0x7c00) | (argb >> 6 & 0x03e0) |
		       (argb >> 3 & 0x001f);
	return argb;
}

void check_store_row(uint8_t *row, devg_format format, const uint32_t *colors, int count)
{
	const uint32_t bytes = devg_format_bits(format) / 8;

	if (bytes == sizeof(*colors) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
		memcpy(row, colors, sizeof(*colors) * (size_t)count);
		return;
	}
	for (int x = 0; x < count; x++) {
		const uint32_t pixel = pack(format, colors[x]);

		for (uint32_t i = 0; i < bytes; i++)
			*row++ = (uint8_t)(pixel >> 8 * i);
	}
}

void check_expect_fill(struct check *check, uint32_t color)
{
	const size_t width = (size_t)check->width;

	for (size_t x = 0; x < width; x++)
		check->expected[x] = color;
	for (size_t y = 1; y < (size_t)check->height; y++)
		memcpy(check->expected + y * width, check->expected, sizeof(color) * width);
}

void check_expect_pixel(struct check *check, int x, int y, uint32_t color)
{
	if (x >= 0 && x < check->width && y >= 0 && y < check->height)
		check->expected[y * check->width + x] = color;
}

/* System memory keeps the picture off the planes, so it goes into the framework's frame. */
bool check_show_expected(struct check *check, devg_format format)
{
	struct devg_pixels pixels = { .size = sizeof(pixels) };
	devg_surface *surface;
	devg_status status =
		devg_surface_create(check->display, (uint32_t)check->width, (uint32_t)check->height,
				    format, DEVG_MEMORY_SYSTEM, &surface);

	if (!status)
		status = devg_surface_map(surface, &pixels);
	for (size_t y = 0; !status && y < (size_t)check->height; y++)
		check_store_row(pixels.data[0] + y * pixels.stride_bytes[0], format,
				check->expected + y * (size_t)check->width, check->width);
	if (!status)
		status = devg_display_flip(check->display, surface, 0, 0, DEVG_COMMIT_IMMEDIATE);
	devg_surface_destroy(surface);
	return check_status(check, status, "showing a picture");
}

bool check_show_background(struct check *check)
{
	if (check->format == DEVG_FORMAT_PAL8) {
		check_skip(check, "the display has no direct-colour mode");
		return false;
	}
	check_expect_fill(check, CHECK_BACKGROUND);
	return check_show_expected(check, DEVG_FORMAT_XRGB8888);
}

/* ---- Comparing ---- */

bool check_colors_match(uint32_t a, uint32_t b)
{
	for (int shift = 0; shift < 24; shift += 8)
		if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > TOLERANCE)
			return false;
	return true;
}

static int count_differences(const struct check *check, int *first)
{
	int count = 0;

	for (int i = check->width * check->height; i-- > 0;) {
		const uint32_t expected = check->expected[i], seen = check->seen[i] & RGB;

		if (expected != seen && expected != CHECK_ANY_COLOR &&
		    !check_colors_match(expected, seen)) {
			*first = i;
			count++;
		}
	}
	return count;
}

/* The count of wrong pixels, or -1. A chip may take a change up only at its next retrace. */
static int capture_and_compare(struct check *check, int *first)
{
	if (!check_capture(check))
		return -1;
	if (!count_differences(check, first))
		return 0;
	devg_display_wait_retrace(check->display);
	return check_capture(check) ? count_differences(check, first) : -1;
}

bool check_screen_matches(struct check *check)
{
	int first;

	return capture_and_compare(check, &first) == 0;
}

bool check_frame_shows(struct check *check)
{
	if (!check_show_background(check))
		return false;
	if (check_screen_matches(check))
		return true;
	check_skip(check, "not even a plain picture shows; see pixels-formats");
	return false;
}

bool check_screen(struct check *check, const char *after, ...)
{
	char doing[CHECK_TEXT_BYTES];
	va_list arguments;
	int first = 0;
	const int count = capture_and_compare(check, &first);
	const bool doubtful = check_sees_only_frame(check);

	if (count <= 0)
		return count == 0;
	va_start(arguments, after);
	vsnprintf(doing, sizeof(doing), after, arguments);
	va_end(arguments);
	check_note(
		check, doubtful ? VERDICT_WARN : VERDICT_FAIL,
		"after %s, %d of %dx%d pixels are wrong: the first, (%d, %d), is #%06x; expected #%06x%s",
		doing, count, check->width, check->height, first % check->width,
		first / check->width, (unsigned)(check->seen[first] & RGB),
		(unsigned)check->expected[first],
		doubtful ? "; or the device's framebuffer line is for another mode" : "");
	return false;
}
