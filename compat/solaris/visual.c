/* SPDX-License-Identifier: MIT */
/* The VISUAL requests: their table, their locking and their error numbers. */
#include "base/util.h"
#include "compat/canvas.h"
#include "compat/solaris/console.h"
#include "compat/solaris/pointer.h"

#include <limits.h>
#include <string.h>

struct devg_visual {
	devg_lock *lock;
	struct dvg_canvas canvas;
	struct dvg_pointer pointer;
	struct dvg_console console;
	atomic_int is_console; /* `console` can be drawn on */
	uint32_t staged_colors[DVG_CONSOLE_COLORS];
};

static int error_number(devg_status status)
{
	switch (status) {
	case DEVG_OK:
		return 0;
	case DEVG_ERR_INVALID:
	case DEVG_ERR_NOT_FOUND:
	case DEVG_ERR_UNSUPPORTED:
		return EINVAL;
	case DEVG_ERR_NO_MEMORY:
		return ENOMEM;
	default:
		return EIO;
	}
}

static int refuse(int error, const char *fault)
{
	devg_error_set(DEVG_ERR_INVALID, "the request is refused: %s", fault);
	return error;
}

static int get_identifier(devg_visual *visual, void *argument)
{
	struct vis_identifier *const identifier = argument;
	struct devg_device_info info = { .size = sizeof(info) };
	const devg_status status = devg_device_get_info(visual->canvas.device, &info);

	if (status)
		return error_number(status);
	memset(identifier, 0, sizeof(*identifier));
	devg_text_format(identifier->name, sizeof(identifier->name), "DEVG%s", info.module);
	return 0;
}

/* ---- The pointer ---- */

static int set_cursor(devg_visual *visual, void *argument)
{
	const struct vis_cursor *const cursor = argument;
	const struct vis_cursorcmap *const map = &cursor->cmap;

	if ((cursor->set & VIS_CURSOR_SETCOLORMAP) && (!map->red || !map->green || !map->blue))
		return refuse(EFAULT, "a colour array is NULL");
	if ((cursor->set & VIS_CURSOR_SETSHAPE) && cursor->size.x && cursor->size.y &&
	    (!cursor->image || !cursor->mask))
		return refuse(EFAULT, "the image or the mask is NULL");
	return error_number(dvg_pointer_set(&visual->pointer, visual->canvas.display, cursor));
}

static int get_cursor(devg_visual *visual, void *argument)
{
	dvg_pointer_get(&visual->pointer, argument);
	return 0;
}

static int move_cursor(devg_visual *visual, void *argument)
{
	struct vis_cursor cursor = { VIS_CURSOR_SETPOSITION,
				     .pos = *(struct vis_cursorpos *)argument };

	return set_cursor(visual, &cursor);
}

static int get_cursor_position(devg_visual *visual, void *argument)
{
	*(struct vis_cursorpos *)argument = visual->pointer.position;
	return 0;
}

/* ---- The colour map ---- */

static int check_map(const struct vis_cmap *map)
{
	if (map->index < 0 || map->index >= DVG_CONSOLE_COLORS || map->count < 0 ||
	    map->count > DVG_CONSOLE_COLORS - map->index)
		return refuse(EINVAL, "its entries are not all within 0 to 255");
	if (map->count && (!map->red || !map->green || !map->blue))
		return refuse(EFAULT, "a colour array is NULL");
	return 0;
}

static devg_status read_colors(devg_visual *visual)
{
	return devg_display_get_palette(visual->canvas.display, 0, DVG_CONSOLE_COLORS,
					visual->console.colors);
}

static int get_map(devg_visual *visual, void *argument)
{
	const struct vis_cmap *const map = argument;
	int error = check_map(map);

	if (!error)
		error = error_number(read_colors(visual));
	for (int i = 0; !error && i < map->count; i++) {
		const uint32_t color = visual->console.colors[map->index + i];

		map->red[i] = (uchar_t)(color >> 16);
		map->green[i] = (uchar_t)(color >> 8);
		map->blue[i] = (uchar_t)color;
	}
	return error;
}

static int put_map(devg_visual *visual, void *argument)
{
	const struct vis_cmap *const map = argument;
	const int error = check_map(map);

	if (error)
		return error;
	for (int i = 0; i < map->count; i++)
		visual->staged_colors[i] =
			(uint32_t)map->red[i] << 16 | (uint32_t)map->green[i] << 8 | map->blue[i];
	const devg_status status =
		devg_display_set_palette(visual->canvas.display, (uint32_t)map->index,
					 (uint32_t)map->count, visual->staged_colors);

	return error_number(status ? status : read_colors(visual));
}

/* ---- The console ---- */

static void point_at_canvas(devg_visual *visual)
{
	const struct devg_pixels *const pixels = &visual->canvas.pixels;
	struct dvg_console *const console = &visual->console;

	console->pixels = pixels->data[0];
	console->width = (int32_t)pixels->width;
	console->height = (int32_t)pixels->height;
	console->stride_bytes = pixels->stride_bytes[0];
	console->pixel_bytes = devg_format_bits(pixels->format) / 8;
}

/* VISUAL has no depth of 15 or 16, so there the console is indexed, and composed. */
static devg_status start_console(devg_visual *visual)
{
	struct dvg_canvas *const canvas = &visual->canvas;
	const struct devg_pixels before = canvas->pixels;
	const bool had_surface = canvas->surface;
	struct devg_display_info info = { .size = sizeof(info) };
	devg_status status = devg_display_get_info(canvas->display, &info);

	visual->is_console = false;
	if (!status)
		status = read_colors(visual);
	if (!status)
		status = dvg_canvas_show(canvas, devg_format_bits(info.format) == 16 ?
							 DEVG_FORMAT_PAL8 :
							 info.format);
	if (status)
		return status;
	if (!had_surface || before.width != canvas->pixels.width ||
	    before.height != canvas->pixels.height || before.format != canvas->pixels.format)
		visual->console.cursor_xor = 0; /* it went with the old picture */
	point_at_canvas(visual);
	visual->is_console = true;
	return DEVG_OK;
}

static int init_console(devg_visual *visual, void *argument)
{
	const struct dvg_console *const console = &visual->console;
	const devg_status status = start_console(visual);

	if (status)
		return error_number(status);
	*(struct vis_devinit *)argument = (struct vis_devinit){
		.version = VIS_CONS_REV,
		.width = (screen_size_t)console->width,
		.height = (screen_size_t)console->height,
		.linebytes = (screen_size_t)DVG_MIN(console->stride_bytes, SHRT_MAX),
		.size = (uint_t)(console->width * console->height),
		.depth = console->pixel_bytes == 1 ? 8 : 24,
		.mode = VIS_PIXEL,
	};
	return 0;
}

static int refuse_without_console(void)
{
	return refuse(ENXIO, "VIS_DEVINIT must come first");
}

static int finish_console(devg_visual *visual, void *argument)
{
	(void)argument;
	if (!visual->is_console)
		return refuse_without_console();
	visual->is_console = false;
	const devg_status status = dvg_canvas_flush(&visual->canvas, NULL, 0);

	dvg_canvas_drop(&visual->canvas);
	return error_number(status);
}

static int change_mode(devg_visual *visual, void *argument)
{
	const bool was_console = visual->is_console;

	visual->is_console = false;
	devg_status status = argument ? dvg_canvas_set_mode(&visual->canvas, argument) : DEVG_OK;

	if (status && was_console) {
		point_at_canvas(visual);
		visual->is_console = true;
	}
	if (!status && was_console)
		status = start_console(visual);
	if (!status)
		status = dvg_pointer_load(&visual->pointer, visual->canvas.display,
					  VIS_CURSOR_SETALL);
	return error_number(status);
}

static int draw(devg_visual *visual, dvg_console_fn *drawing, const void *argument)
{
	if (!visual->is_console)
		return refuse_without_console();
	const devg_status status = dvg_canvas_map(&visual->canvas);

	if (status)
		return error_number(status);
	if (visual->console.pixels != visual->canvas.pixels.data[0] ||
	    visual->console.stride_bytes != visual->canvas.pixels.stride_bytes[0])
		point_at_canvas(visual);
	const struct dvg_console_result result = drawing(&visual->console, argument);

	if (result.error)
		return refuse(result.error, result.fault);
	return error_number(
		dvg_canvas_flush(&visual->canvas, result.changed, DVG_COUNT(result.changed)));
}

static int draw_standalone(devg_visual *visual, dvg_console_fn *drawing, const void *argument)
{
	if (!argument)
		return EFAULT;
	if (!visual->is_console)
		return ENXIO;
	const int error = drawing(&visual->console, argument).error;

	if (!error)
		visual->canvas.is_dirty = true;
	return error;
}

/* ---- Entry points ---- */

static const struct request {
	int number;
	int (*run)(devg_visual *visual, void *argument);
	dvg_console_fn *drawing; /* in place of `run` */
	bool is_standalone, takes_null;
} requests[] = {
	{ VIS_GETIDENTIFIER, .run = get_identifier },
	{ VIS_SETCURSOR, .run = set_cursor },
	{ VIS_GETCURSOR, .run = get_cursor },
	{ VIS_MOVECURSOR, .run = move_cursor },
	{ VIS_GETCURSORPOS, .run = get_cursor_position },
	{ VIS_GETCMAP, .run = get_map },
	{ VIS_PUTCMAP, .run = put_map },
	{ VIS_DEVINIT, .run = init_console },
	{ VIS_DEVFINI, .run = finish_console, .takes_null = true },
	{ VIS_CONS_MODE_CHANGE, .run = change_mode, .takes_null = true },
	{ VIS_CONSCURSOR, .drawing = dvg_console_cursor },
	{ VIS_CONSDISPLAY, .drawing = dvg_console_display },
	{ VIS_CONSCOPY, .drawing = dvg_console_copy },
	{ VIS_STAND_CONSCURSOR, .drawing = dvg_console_cursor, .is_standalone = true },
	{ VIS_STAND_CONSDISPLAY, .drawing = dvg_console_display, .is_standalone = true },
	{ VIS_STAND_CONSCOPY, .drawing = dvg_console_copy, .is_standalone = true },
};

int devg_visual_ioctl(devg_visual *visual, int request, void *argument)
{
	const struct request *found = requests;

	if (!visual)
		return refuse(EBADF, "the devg_visual is NULL");
	while (found->number != request)
		if (++found == requests + DVG_COUNT(requests))
			return refuse(ENOTTY, "it is not one of VISUAL's");
	if (found->is_standalone)
		return draw_standalone(visual, found->drawing, argument);
	if (!argument && !found->takes_null)
		return refuse(EFAULT, "its argument is NULL");
	devg_host_lock(visual->lock);
	const int error =
		found->run ? found->run(visual, argument) : draw(visual, found->drawing, argument);

	devg_host_unlock(visual->lock);
	return error;
}

/* An indexed mode is best, as only there does the colour map reach what is already drawn. */
static devg_status ensure_mode(devg_display *display)
{
	static const devg_format formats[] = { DEVG_FORMAT_PAL8, DEVG_FORMAT_XRGB8888,
					       DEVG_FORMAT_RGB888, DEVG_FORMAT_RGB565,
					       DEVG_FORMAT_ARGB1555 };
	struct devg_display_info info = { .size = sizeof(info) };
	struct devg_mode_request request = { .size = sizeof(request), .buffers = 1 };
	const devg_status status = devg_display_get_info(display, &info);

	if (status || info.timing.width)
		return status;
	for (size_t i = DVG_COUNT(formats); i-- > 0;)
		if (info.formats & DEVG_FORMAT_BIT(formats[i]))
			request.format = formats[i];
	return devg_display_set_mode(display, &request);
}

devg_status devg_visual_open(devg_device *device, uint32_t display, devg_visual **visual)
{
	if (!visual)
		return devg_error_set(DEVG_ERR_INVALID, "the place for the devg_visual is NULL");
	*visual = NULL;
	devg_visual *const made = devg_host_alloc(sizeof(*made));

	if (!made)
		return DEVG_ERR_NO_MEMORY;
	made->pointer = (struct dvg_pointer)DVG_POINTER_INIT;
	made->lock = devg_host_lock_create();
	devg_status status =
		made->lock ? dvg_canvas_open(&made->canvas, DVG_CANVAS_CONSOLE, device, display) :
			     DEVG_ERR_NO_MEMORY;

	if (!status)
		status = ensure_mode(made->canvas.display);
	if (status)
		devg_visual_close(made);
	else
		*visual = made;
	return status;
}

void devg_visual_close(devg_visual *visual)
{
	if (!visual)
		return;
	if (visual->is_console)
		finish_console(visual, NULL);
	dvg_pointer_release(&visual->pointer, visual->canvas.display);
	dvg_canvas_close(&visual->canvas);
	devg_host_lock_destroy(visual->lock);
	devg_host_free(visual);
}
