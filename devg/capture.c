/* SPDX-License-Identifier: MIT */
/* Copying out what a display shows, from the best witness that there is. */
#include "devg/display.h"

/* From little-endian pixels to host order. */
static void finish(uint32_t *pixels, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint8_t *const bytes = (const uint8_t *)&pixels[i];

		pixels[i] =
			DVG_OPAQUE | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[1] << 8 | bytes[0];
	}
}

static devg_status ask_driver(devg_display *display, const struct dvg_image *target)
{
	devg_device *const device = display->device;
	disp_surface_t surface = {
		.size = sizeof(surface),
		.pixel_format = DISP_SURFACE_FORMAT_ARGB8888,
		.vidptr = target->data[0],
		.paddr = DISP_PADDR_INVALID,
		.stride = target->stride_bytes[0],
		.flags = DISP_SURFACE_CPU_LINEAR_READABLE | DISP_SURFACE_CPU_LINEAR_WRITEABLE |
			 DISP_SURFACE_DRIVER_NOT_OWNER,
		.width = (int)target->width,
		.height = (int)target->height,
	};

	if (!device->mode.snapshot)
		return DEVG_ERR_UNSUPPORTED;
	struct dvg_context *const outer = dvg_driver_enter(device);
	const int result = DVG_CALL(device, mode.snapshot, display->index, 0, 0, 0,
				    surface.width - 1, surface.height - 1, &surface);

	dvg_driver_leave(device, outer);
	return result < 0 ? DEVG_ERR_UNSUPPORTED : DEVG_OK;
}

/* Stacks up what the planes were given. The chip's own cursor and gamma are not in it. */
static devg_status read_back(devg_display *display, const struct dvg_image *target)
{
	const struct dvg_scene *const scene = display->scene;
	const struct devg_rect screen = display->hardware.screen;
	const struct dvg_layer base = { .image = scene->frame ? &scene->frame->image : NULL,
					.source = screen,
					.dest = screen };
	const struct dvg_layer *layers[DVG_MAX_SCENE + 1] = { &base };
	size_t count = scene->frame ? 1 : 0;
	struct dvg_composer *const composer = dvg_composer_create(target->format, target->width);

	if (!composer)
		return DEVG_ERR_NO_MEMORY;
	for (size_t i = 0; i < scene->plan.count; i++)
		if (scene->plan.places[i] >= 0)
			layers[count++] = &scene->plan.layers[i];
	dvg_compose(composer, target, layers, count, screen);
	dvg_composer_destroy(composer);
	return DEVG_OK;
}

static devg_status capture(devg_display *display, uint32_t *pixels, uint32_t width, uint32_t height)
{
	const devg_device *const device = display->device;
	struct dvg_bus *const bus = device->context.bus;
	const struct dvg_image target = { DEVG_FORMAT_XRGB8888,	 width,		height,
					  { (uint8_t *)pixels }, { width * 4 }, NULL };
	devg_status status = DEVG_ERR_UNSUPPORTED;

	/* A parent without a mode merely holds the bus open. */
	if (device->parent && (uint32_t)display->index < device->parent->display_count &&
	    device->parent->displays[display->index]->setting.chip_mode)
		return devg_display_capture(device->parent->displays[display->index], pixels, width,
					    height);
	if (bus->ops->capture && display->index == 0)
		status = bus->ops->capture(bus, pixels, width, height);
	if (status != DEVG_ERR_UNSUPPORTED)
		return status;
	status = ask_driver(display, &target);
	if (status)
		status = read_back(display, &target);
	if (!status)
		finish(pixels, (size_t)width * height);
	return status;
}

devg_status devg_display_capture(devg_display *display, uint32_t *pixels, uint32_t width,
				 uint32_t height)
{
	devg_status status =
		pixels ? dvg_display_lock(display) : dvg_null("the place for the pixels");

	if (status)
		return status;
	const struct devg_timing *const timing = &display->setting.timing;

	if (width != timing->width || height != timing->height)
		status = devg_error_set(DEVG_ERR_INVALID, "the screen is %lux%lu, not %lux%lu",
					(unsigned long)timing->width, (unsigned long)timing->height,
					(unsigned long)width, (unsigned long)height);
	else
		status = capture(display, pixels, width, height);
	return dvg_display_unlock(display, status);
}
