/* SPDX-License-Identifier: MIT */
#include "compat/solaris/console.h"

#include "base/util.h"

#include <string.h>

static const char wrong_version[] = "its version is not 1";
static const char off_screen[] = "its rectangle is not wholly on the screen";

static struct dvg_console_result refuse(int error, const char *fault)
{
	return (struct dvg_console_result){ .error = error, .fault = fault };
}

static bool is_on_screen(const struct dvg_console *console, struct devg_rect area)
{
	return area.x >= 0 && area.y >= 0 && area.width >= 0 && area.height >= 0 &&
	       area.x + area.width <= console->width && area.y + area.height <= console->height;
}

static uint8_t *row_of(const struct dvg_console *console, struct devg_rect area, int32_t row)
{
	return console->pixels + (size_t)(area.y + row) * console->stride_bytes +
	       (size_t)area.x * console->pixel_bytes;
}

static uint32_t pixel_of(const struct dvg_console *console, color_t index)
{
	return console->pixel_bytes == 1 ? index : console->colors[index];
}

static void clean(const struct dvg_console *console, struct devg_rect area)
{
	for (int32_t y = 0; y < area.height; y++)
		devg_host_cache_clean(row_of(console, area, y),
				      (size_t)area.width * console->pixel_bytes);
}

/* The area is checked again, as a standalone request may have cut into a change of it. */
static void toggle_cursor(const struct dvg_console *console)
{
	const struct devg_rect area = console->cursor_area;
	const uint32_t value = console->cursor_xor;

	if (!value || !is_on_screen(console, area))
		return;
	for (int32_t y = 0; y < area.height; y++) {
		uint8_t *byte = row_of(console, area, y);

		for (int32_t x = 0; x < area.width; x++)
			for (size_t i = 0; i < console->pixel_bytes; i++)
				*byte++ ^= (uint8_t)(value >> 8 * i);
	}
	clean(console, area);
}

struct dvg_console_result dvg_console_cursor(struct dvg_console *console, const void *argument)
{
	const struct vis_conscursor *const cursor = argument;
	const struct devg_rect area = { cursor->col, cursor->row, cursor->width, cursor->height };
	const struct dvg_console_result result = { .changed = { console->cursor_area, area } };

	if (cursor->version != VIS_CURSOR_VERSION)
		return refuse(EINVAL, wrong_version);
	if (cursor->action != VIS_HIDE_CURSOR && cursor->action != VIS_DISPLAY_CURSOR)
		return refuse(EINVAL, "its action is neither to hide nor to display");
	if (!is_on_screen(console, area))
		return refuse(EINVAL, off_screen);
	toggle_cursor(console);
	console->cursor_xor = 0;
	console->cursor_area = area;
	if (cursor->action == VIS_DISPLAY_CURSOR)
		console->cursor_xor =
			pixel_of(console, cursor->fg_color) ^ pixel_of(console, cursor->bg_color);
	toggle_cursor(console);
	return result;
}

static void expand_row(uint8_t *to, size_t pixel_bytes, const uint8_t *bits, int32_t width,
		       const uint32_t values[2])
{
	for (int32_t x = 0; x < width; x++) {
		const uint32_t value = values[bits[x / 8] >> (7 - x % 8) & 1];

		for (size_t i = 0; i < pixel_bytes; i++)
			*to++ = (uint8_t)(value >> 8 * i);
	}
}

struct dvg_console_result dvg_console_display(struct dvg_console *console, const void *argument)
{
	const struct vis_display *const display = argument;
	const struct devg_rect area = { display->col, display->row, display->width,
					display->height };
	const uint32_t values[] = { pixel_of(console, display->bg_color),
				    pixel_of(console, display->fg_color) };

	if (display->version != VIS_DISPLAY_VERSION)
		return refuse(EINVAL, wrong_version);
	if (!is_on_screen(console, area))
		return refuse(EINVAL, off_screen);
	if (!display->data)
		return refuse(EFAULT, "its data is NULL");
	toggle_cursor(console);
	for (int32_t y = 0; y < area.height; y++)
		expand_row(row_of(console, area, y), console->pixel_bytes,
			   display->data + y * DVG_DIV_UP(area.width, 8), area.width, values);
	clean(console, area);
	toggle_cursor(console);
	return (struct dvg_console_result){ .changed = { area } };
}

/* The order of the rows follows from the overlap, so a wrong `direction` does no harm. */
struct dvg_console_result dvg_console_copy(struct dvg_console *console, const void *argument)
{
	const struct vis_copy *const copy = argument;
	const struct devg_rect from = { copy->s_col, copy->s_row, copy->e_col - copy->s_col + 1,
					copy->e_row - copy->s_row + 1 };
	const struct devg_rect to = { copy->t_col, copy->t_row, from.width, from.height };

	if (copy->version != VIS_COPY_VERSION)
		return refuse(EINVAL, wrong_version);
	if (copy->direction != VIS_COPY_FORWARD && copy->direction != VIS_COPY_BACKWARDS)
		return refuse(EINVAL, "its direction is neither forward nor backwards");
	if (from.width < 1 || from.height < 1)
		return refuse(EINVAL, "its source ends before it starts");
	if (!is_on_screen(console, from) || !is_on_screen(console, to))
		return refuse(EINVAL, off_screen);
	toggle_cursor(console);
	for (int32_t i = 0; i < from.height; i++) {
		const int32_t y = to.y > from.y ? from.height - 1 - i : i;

		memmove(row_of(console, to, y), row_of(console, from, y),
			(size_t)from.width * console->pixel_bytes);
	}
	clean(console, to);
	toggle_cursor(console);
	return (struct dvg_console_result){ .changed = { to } };
}
