/* SPDX-License-Identifier: MIT */
/*
 * The surface lies in video memory and is scanned out where the chip allows. That alone is not
 * enough: a software cursor or gamma has it composed, a driver may copy from it, and a cache may
 * hold what was drawn. So it is also committed at the retrace, which copies nothing while it is
 * scanned out.
 */
#include "compat/canvas.h"

/* A refresh reads pixels while they are being drawn, just as a chip's scanout does. */
#ifdef __SANITIZE_THREAD__
void AnnotateIgnoreReadsBegin(const char *file, int line);
void AnnotateIgnoreReadsEnd(const char *file, int line);
#define BEGIN_RACING_READS() AnnotateIgnoreReadsBegin(__FILE__, __LINE__)
#define END_RACING_READS() AnnotateIgnoreReadsEnd(__FILE__, __LINE__)
#else
#define BEGIN_RACING_READS() (void)0
#define END_RACING_READS() (void)0
#endif

devg_status dvg_canvas_open(struct dvg_canvas *canvas, enum dvg_canvas_use use, devg_device *device,
			    uint32_t display)
{
	devg_status status = DEVG_OK;

	canvas->use = use;
	canvas->device = device;
	canvas->owns_device = !device;
	if (!device) {
		const struct devg_open_params params = {
			.size = sizeof(params),
			.device = devg_host_getenv("DEVG_DEVICE"),
			.module = devg_host_getenv("DEVG_MODULE"),
			.module_options = devg_host_getenv("DEVG_MODULE_OPTIONS"),
		};

		status = devg_device_open(&params, &canvas->device);
	}
	return status ? status : devg_device_get_display(canvas->device, display, &canvas->display);
}

void dvg_canvas_close(struct dvg_canvas *canvas)
{
	dvg_canvas_drop(canvas);
	if (canvas->owns_device)
		devg_device_close(canvas->device);
}

devg_status dvg_canvas_map(struct dvg_canvas *canvas)
{
	canvas->pixels.size = sizeof(canvas->pixels);
	return devg_surface_map(canvas->surface, &canvas->pixels);
}

devg_status dvg_canvas_flush(struct dvg_canvas *canvas, const struct devg_rect *areas,
			     uint32_t count)
{
	struct devg_layer layer = DEVG_LAYER_INIT(canvas->surface);

	layer.damage = areas;
	layer.damage_count = count;
	/* Small cores have no atomic exchange. This commit covers a mark that is lost here. */
	if (canvas->is_dirty) {
		canvas->is_dirty = false;
		layer.damage_count = 0;
	}
	return devg_display_commit(canvas->display, &layer, 1, DEVG_COMMIT_IMMEDIATE);
}

/* Takes no lock of the front end: the surface changes only while this is stopped. */
static void refresh(void *user, uint32_t count)
{
	struct dvg_canvas *const canvas = user;

	(void)count;
	if (canvas->use == DVG_CANVAS_CONSOLE && !canvas->is_dirty)
		return;
	BEGIN_RACING_READS();
	dvg_canvas_flush(canvas, NULL, 0);
	END_RACING_READS();
}

static devg_status start_refresh(struct dvg_canvas *canvas)
{
	const devg_status status = devg_display_on_retrace(canvas->display, refresh, canvas);

	return status == DEVG_ERR_UNSUPPORTED ? DEVG_OK : status;
}

static void stop_refresh(const struct dvg_canvas *canvas)
{
	if (canvas->surface)
		devg_display_on_retrace(canvas->display, NULL, NULL);
}

void dvg_canvas_drop(struct dvg_canvas *canvas)
{
	stop_refresh(canvas);
	devg_surface_destroy(canvas->surface);
	canvas->surface = NULL;
}

devg_status dvg_canvas_set_mode(struct dvg_canvas *canvas, const struct devg_mode_request *request)
{
	char cause[200];

	stop_refresh(canvas);
	const devg_status status = devg_display_set_mode(canvas->display, request);

	if (!status || !canvas->surface)
		return status;
	devg_text_format(cause, sizeof(cause), "%s", devg_error_message());
	dvg_canvas_map(canvas);
	start_refresh(canvas);
	return devg_error_set(status, "%s", cause);
}

static bool can_compose(devg_display *display)
{
	struct devg_display_info info = { .size = sizeof(info) };

	return !devg_display_get_info(display, &info) && info.buffers;
}

/* A frame buffer that is likely to be composed at every retrace must be quick to read. */
static enum devg_memory best_memory(const struct dvg_canvas *canvas,
				    const struct devg_display_info *info)
{
	const bool stays_direct = info->cursor == DEVG_HARDWARE && info->flip == DEVG_HARDWARE;

	return canvas->use == DVG_CANVAS_CONSOLE || stays_direct ? DEVG_MEMORY_VIDEO :
								   DEVG_MEMORY_ANY;
}

static devg_status create(struct dvg_canvas *canvas, const struct devg_display_info *info,
			  devg_format format)
{
	const uint32_t width = info->timing.width, height = info->timing.height;

	/* Frees the video memory of an earlier picture. */
	if (info->layer_count)
		devg_display_commit(canvas->display, NULL, 0, DEVG_COMMIT_IMMEDIATE);
	if (format == info->format &&
	    !devg_surface_create(canvas->display, width, height, format, best_memory(canvas, info),
				 &canvas->surface)) {
		if (canvas->use == DVG_CANVAS_CONSOLE || can_compose(canvas->display))
			return DEVG_OK;
		devg_surface_destroy(canvas->surface);
	}
	return devg_surface_create(canvas->display, width, height, format, DEVG_MEMORY_SYSTEM,
				   &canvas->surface);
}

devg_status dvg_canvas_show(struct dvg_canvas *canvas, devg_format format)
{
	const struct devg_pixels *const pixels = &canvas->pixels;
	struct devg_display_info info = { .size = sizeof(info) };
	devg_status status = devg_display_get_info(canvas->display, &info);

	if (status)
		return status;
	if (pixels->width != info.timing.width || pixels->height != info.timing.height ||
	    pixels->format != format)
		dvg_canvas_drop(canvas);
	if (!canvas->surface)
		status = create(canvas, &info, format);
	if (!status)
		status = dvg_canvas_map(canvas);
	if (!status)
		status = dvg_canvas_flush(canvas, NULL, 0);
	if (!status)
		status = start_refresh(canvas);
	if (status)
		dvg_canvas_drop(canvas);
	return status;
}
