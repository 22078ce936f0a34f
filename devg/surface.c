/* SPDX-License-Identifier: MIT */
/* Surfaces, and their moves between video and system memory. */
#include "devg/display.h"

#include <string.h>

#define ROW_ALIGNMENT 64u /* a cache line */

static bool is_in_video(const devg_surface *surface)
{
	return surface->vmem.blocks[0].surface;
}

/* Lays an image out in `memory`, and gives the bytes that it takes. With NULL it only measures. */
static size_t lay_out(struct dvg_image *image, uint8_t *memory)
{
	size_t bytes = memory ? (0 - (uintptr_t)memory) % ROW_ALIGNMENT : ROW_ALIGNMENT;

	for (unsigned i = 0; i < dvg_format_get(image->format)->planes; i++) {
		const uint32_t stride = DVG_ROUND_UP(
			dvg_format_row_bytes(image->format, i, image->width), ROW_ALIGNMENT);

		if (memory) {
			image->data[i] = memory + bytes;
			image->stride_bytes[i] = stride;
		}
		bytes += (size_t)stride * dvg_format_rows(image->format, i, image->height);
	}
	return bytes;
}

/* With NULL for `from`, clears. */
static void copy_pixels(const struct dvg_image *to, const struct dvg_image *from)
{
	for (unsigned i = 0; i < dvg_format_get(to->format)->planes; i++) {
		const uint32_t bytes = dvg_format_row_bytes(to->format, i, to->width);

		for (size_t y = 0; y < dvg_format_rows(to->format, i, to->height); y++) {
			uint8_t *const row = to->data[i] + y * to->stride_bytes[i];

			if (from)
				memcpy(row, from->data[i] + y * from->stride_bytes[i], bytes);
			else
				memset(row, 0, bytes);
		}
	}
}

static devg_status alloc_video(devg_surface *surface)
{
	devg_display *const display = surface->display;
	const uint32_t planes = dvg_planes_with_format(display, surface->image.format);

	return dvg_vmem_alloc(display->device, display->index, display->has_layers ? planes : 0,
			      &surface->image, &surface->vmem);
}

/* Whether a surface that may lie anywhere is better off in video memory. */
static bool video_pays(const devg_surface *surface)
{
	const devg_display *const display = surface->display;
	const struct dvg_image *const image = &surface->image;

	if (display->slow_memory || !dvg_planes_with_format(display, image->format))
		return false;
	return display->has_layers ||
	       (display->can_flip && image->width == display->setting.virtual_width &&
		image->height >= display->setting.timing.height);
}

/* Waits for a destroyed surface to leave the screen, or else gives up a frame. */
static bool make_room(devg_display *display)
{
	const devg_surface *const leaving = display->device->leaving;

	if (!leaving)
		return dvg_frames_give_way(display);
	dvg_retrace_pass(leaving->display, leaving->retired_ns);
	dvg_surfaces_collect(display->device, NULL);
	return true;
}

/* Frames are given up for a surface that must be in video memory, and come back if that fails. */
static devg_status force_into_video(devg_surface *surface)
{
	devg_display *const display = surface->display;
	struct dvg_frame *const shown = display->scene->frame;
	const uint32_t frame_count = display->frame_count;
	devg_status status = alloc_video(surface);

	while (status == DEVG_ERR_NO_MEMORY && make_room(display))
		status = alloc_video(surface);
	if (status)
		dvg_frames_take_back(display, frame_count, shown);
	return status;
}

static devg_status place(devg_surface *surface)
{
	devg_status status = DEVG_ERR_NO_MEMORY;

	dvg_surfaces_collect(surface->display->device, NULL);
	if (surface->wanted == DEVG_MEMORY_VIDEO)
		status = force_into_video(surface);
	else if (surface->wanted == DEVG_MEMORY_ANY && video_pays(surface))
		status = alloc_video(surface);
	if (!status)
		copy_pixels(&surface->image, NULL);
	if (!status || surface->wanted == DEVG_MEMORY_VIDEO)
		return status;
	surface->system_memory = devg_host_alloc(lay_out(&surface->image, NULL));
	if (!surface->system_memory)
		return DEVG_ERR_NO_MEMORY;
	lay_out(&surface->image, surface->system_memory);
	return DEVG_OK;
}

static devg_status make(devg_display *display, uint32_t width, uint32_t height, devg_format format,
			devg_surface **surface)
{
	if (!dvg_format_get(format))
		return devg_error_set(DEVG_ERR_INVALID, "%d is not a pixel format", (int)format);
	if (width - 1 >= DEVG_MAX_SIZE || height - 1 >= DEVG_MAX_SIZE)
		return devg_error_set(DEVG_ERR_INVALID,
				      "a surface's sides are 1 to %d, not %lux%lu", DEVG_MAX_SIZE,
				      (unsigned long)width, (unsigned long)height);
	devg_surface *const made = devg_host_alloc(sizeof(*made));

	if (!made)
		return DEVG_ERR_NO_MEMORY;
	*made = (devg_surface){
		.display = display,
		.next = display->surfaces,
		.references = 1,
		.wanted = DEVG_MEMORY_SYSTEM,
		.image = { format, width, height, .palette = display->palette },
	};
	*surface = display->surfaces = made;
	return DEVG_OK;
}

devg_status dvg_surface_create(devg_display *display, uint32_t width, uint32_t height,
			       devg_format format, enum devg_memory memory, devg_surface **surface)
{
	devg_surface *made = NULL;

	if ((unsigned)memory > DEVG_MEMORY_SYSTEM)
		return devg_error_set(DEVG_ERR_INVALID, "%d is not a kind of memory", (int)memory);
	devg_status status = make(display, width, height, format, &made);

	if (!made)
		return status;
	made->wanted = memory;
	status = place(made);
	if (status)
		dvg_surface_unref(made);
	else
		*surface = made;
	return status;
}

/* Frees the first surface of a list. */
static void free_surface(devg_device *device, devg_surface **link)
{
	devg_surface *const surface = *link;

	*link = surface->next;
	device->video_frees += is_in_video(surface);
	dvg_vmem_free(device, &surface->vmem);
	devg_host_free(surface->system_memory);
	devg_host_free(surface->palette);
	devg_host_free(surface);
}

void dvg_surfaces_collect(devg_device *device, const devg_display *blanked)
{
	for (devg_surface **link = &device->leaving; *link;) {
		const devg_display *const display = (*link)->display;

		if (display != blanked && dvg_retrace_is_pending(display, (*link)->retired_ns))
			link = &(*link)->next;
		else
			free_surface(device, link);
	}
}

void dvg_surface_unref(devg_surface *surface)
{
	if (!surface || --surface->references)
		return;
	devg_device *const device = surface->display->device;
	devg_surface **link = &surface->display->surfaces;

	while (*link != surface)
		link = &(*link)->next;
	*link = surface->next;
	surface->next = device->leaving;
	device->leaving = surface;
	dvg_surfaces_collect(device, NULL);
}

void dvg_surfaces_free(devg_display *display)
{
	while (display->surfaces)
		free_surface(display->device, &display->surfaces);
}

devg_status dvg_surfaces_reserve(devg_display *display)
{
	for (devg_surface *surface = display->surfaces; surface; surface = surface->next) {
		if (!is_in_video(surface))
			continue;
		surface->system_memory = devg_host_alloc(lay_out(&surface->image, NULL));
		if (!surface->system_memory)
			return DEVG_ERR_NO_MEMORY;
	}
	return DEVG_OK;
}

void dvg_surfaces_unreserve(devg_display *display)
{
	for (devg_surface *surface = display->surfaces; surface; surface = surface->next) {
		if (is_in_video(surface)) {
			devg_host_free(surface->system_memory);
			surface->system_memory = NULL;
		}
	}
}

void dvg_surfaces_evict(devg_display *display)
{
	for (devg_surface *surface = display->surfaces; surface; surface = surface->next) {
		const struct dvg_image before = surface->image;

		if (!is_in_video(surface))
			continue;
		lay_out(&surface->image, surface->system_memory);
		copy_pixels(&surface->image, &before);
		dvg_vmem_free(display->device, &surface->vmem);
		surface->evicted = true;
	}
}

/* A surface that no longer fits stays in system memory, and is composed from there. */
void dvg_surfaces_restore(devg_display *display)
{
	for (devg_surface *surface = display->surfaces; surface; surface = surface->next) {
		const struct dvg_image before = surface->image;

		if (!is_in_video(surface) && surface->evicted && !alloc_video(surface))
			copy_pixels(&surface->image, &before);
	}
	dvg_surfaces_unreserve(display);
}

devg_status devg_surface_create(devg_display *display, uint32_t width, uint32_t height,
				devg_format format, enum devg_memory memory, devg_surface **surface)
{
	if (!surface)
		return dvg_null("the place for the surface");
	*surface = NULL;
	devg_status status = dvg_display_lock(display);

	if (status)
		return status;
	struct dvg_context *const outer = dvg_driver_enter(display->device);

	status = dvg_surface_create(display, width, height, format, memory, surface);
	dvg_driver_leave(display->device, outer);
	devg_host_unlock(display->lock);
	return status;
}

static devg_status check_planes(const struct devg_pixels *pixels)
{
	const struct dvg_format *const format = dvg_format_get(pixels->format);

	for (unsigned i = 0; format && pixels->width <= DEVG_MAX_SIZE && i < format->planes; i++)
		if (!pixels->data[i] || pixels->stride_bytes[i] > INT32_MAX / DEVG_MAX_SIZE ||
		    pixels->stride_bytes[i] <
			    dvg_format_row_bytes(pixels->format, i, pixels->width))
			return devg_error_set(
				DEVG_ERR_INVALID,
				"plane %u needs an address, and a stride from a row's length to 128 KiB",
				i);
	return DEVG_OK;
}

devg_status devg_surface_wrap(devg_display *display, const struct devg_pixels *pixels,
			      devg_surface **surface)
{
	struct devg_pixels ours;

	if (!surface)
		return dvg_null("the place for the surface");
	*surface = NULL;
	devg_status status = dvg_sized_import(&ours, sizeof(ours), pixels, "devg_pixels");

	if (!status)
		status = check_planes(&ours);
	if (!status)
		status = dvg_display_lock(display);
	if (status)
		return status;
	status = make(display, ours.width, ours.height, ours.format, surface);
	if (*surface) {
		memcpy((*surface)->image.data, ours.data, sizeof(ours.data));
		memcpy((*surface)->image.stride_bytes, ours.stride_bytes,
		       sizeof(ours.stride_bytes));
	}
	devg_host_unlock(display->lock);
	return status;
}

void devg_surface_destroy(devg_surface *surface)
{
	if (!surface)
		return;
	devg_display *const display = surface->display;

	devg_host_lock(display->lock);
	struct dvg_context *const outer = dvg_driver_enter(display->device);

	dvg_surface_unref(surface);
	dvg_driver_leave(display->device, outer);
	devg_host_unlock(display->lock);
}

devg_status devg_surface_map(devg_surface *surface, struct devg_pixels *pixels)
{
	if (!surface)
		return dvg_null("the surface");
	const struct dvg_image *const image = &surface->image;
	struct devg_pixels ours = {
		0, image->format, image->width, image->height, { 0 }, { 0 }, 0
	};

	devg_host_lock(surface->display->lock);
	memcpy(ours.data, image->data, sizeof(ours.data));
	memcpy(ours.stride_bytes, image->stride_bytes, sizeof(ours.stride_bytes));
	ours.memory = is_in_video(surface) ? DEVG_MEMORY_VIDEO : DEVG_MEMORY_SYSTEM;
	devg_host_unlock(surface->display->lock);
	return dvg_sized_export(pixels, &ours, sizeof(ours), "devg_pixels");
}
