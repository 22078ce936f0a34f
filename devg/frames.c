/* SPDX-License-Identifier: MIT */
/* The buffers that a display composes into. Each knows which of its parts are out of date. */
#include "devg/display.h"

#define USUAL_FRAMES 2

/* The frames in use need not be the first ones. */
static bool is_allocated(const struct dvg_frame *frame)
{
	return frame->vmem.blocks[0].surface;
}

static devg_status add(devg_display *display)
{
	const struct dvg_hardware *const hardware = &display->hardware;
	struct dvg_frame *frame = display->frames;

	while (is_allocated(frame))
		frame++;
	*frame = (struct dvg_frame){
		.image = { hardware->format, display->setting.virtual_width,
			   display->setting.timing.height, .palette = display->palette },
	};
	const devg_status status = dvg_vmem_alloc(display->device, display->index,
						  (uint32_t)display->has_layers << hardware->base,
						  &frame->image, &frame->vmem);

	if (status)
		return status;
	dvg_damage_add(&frame->damage, &hardware->screen);
	display->stride_bytes = frame->image.stride_bytes[0];
	display->slow_memory = frame->vmem.slow;
	display->frame_count++;
	return DEVG_OK;
}

devg_status dvg_frames_fill(devg_display *display, uint32_t count)
{
	devg_status status = DEVG_OK;

	while (!status && display->frame_count < count)
		status = add(display);
	return status;
}

void dvg_frames_add_spares(devg_display *display)
{
	const uint32_t asked = display->setting.buffers;
	const uint32_t usual = display->device->adapter.caps & DEVG_CAP_SHADOWED ? 1 : USUAL_FRAMES;

	display->video_frees = display->device->video_frees;
	if (display->can_flip)
		(void)dvg_frames_fill(display, asked ? asked : usual);
}

static void drop(devg_display *display, struct dvg_frame *frame)
{
	dvg_vmem_free(display->device, &frame->vmem);
	display->frame_count--;
	if (display->scene->frame == frame)
		display->scene->frame = NULL;
}

void dvg_frames_drop(devg_display *display)
{
	for (size_t i = 0; i < DVG_MAX_FRAMES; i++)
		if (is_allocated(&display->frames[i]))
			drop(display, &display->frames[i]);
}

bool dvg_frames_give_way(devg_display *display)
{
	struct dvg_frame *const shown = display->scene->frame;

	for (size_t i = DVG_MAX_FRAMES; i-- > 0;) {
		struct dvg_frame *const frame = &display->frames[i];

		if (is_allocated(frame) && frame != shown) {
			dvg_retrace_pass(display, frame->retired_ns);
			drop(display, frame);
			return true;
		}
	}
	/* The last may go while it is black, as a cleared surface in its place looks the same. */
	if (!shown || display->scene->plan.count || display->has_layers)
		return false;
	drop(display, shown);
	return true;
}

void dvg_frames_take_back(devg_display *display, uint32_t count, struct dvg_frame *shown)
{
	(void)dvg_frames_fill(display, count);
	/* A chip without layers has gone on showing the black at the old offset. */
	if (shown && is_allocated(shown) && !display->scene->frame &&
	    shown->vmem.blocks[0].surface->offset == display->shown_offset)
		display->scene->frame = shown;
}

void dvg_frames_damage(devg_display *display, const struct devg_rect *area)
{
	for (size_t i = 0; i < DVG_MAX_FRAMES; i++)
		dvg_damage_add(&display->frames[i].damage, area);
}

/* The frame that has been off the screen longest, if the chip can be told to show another. */
static struct dvg_frame *find_spare(devg_display *display)
{
	const struct dvg_frame *const shown = display->scene->frame;
	struct dvg_frame *spare = NULL;

	for (size_t i = 0; i < DVG_MAX_FRAMES && (display->can_flip || !shown); i++) {
		struct dvg_frame *const frame = &display->frames[i];

		if (is_allocated(frame) && frame != shown &&
		    (!spare || frame->retired_ns < spare->retired_ns))
			spare = frame;
	}
	return spare;
}

bool dvg_frames_are_busy(devg_display *display)
{
	const struct dvg_frame *const spare = find_spare(display);
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	const bool busy = spare && dvg_retrace_is_pending(display, spare->retired_ns);

	dvg_driver_leave(display->device, outer);
	return busy;
}

static devg_status ensure_one(devg_display *display)
{
	const devg_status status = dvg_frames_fill(display, 1);

	return status ? devg_error_set(status, "the scene needs a buffer to compose into, but %s",
				       devg_error_message()) :
			DEVG_OK;
}

/* In the driver, for a display that has a frame. */
static struct dvg_frame *choose(devg_display *display, uint32_t flags)
{
	struct dvg_frame *const shown = display->scene->frame;

	if (shown && (!shown->damage.count || (flags & DVG_COMMIT_IN_PLACE)))
		return shown;
	if (display->video_frees != display->device->video_frees)
		dvg_frames_add_spares(display);
	struct dvg_frame *const spare = find_spare(display);

	if (spare && spare->damage.count && !(flags & DEVG_COMMIT_IMMEDIATE))
		dvg_retrace_pass(display, spare->retired_ns);
	return spare ? spare : shown;
}

devg_status dvg_frames_compose(devg_display *display, uint32_t flags)
{
	const struct dvg_plan *const plan = &display->draft->plan;
	const struct dvg_layer *layers[DVG_MAX_SCENE];
	size_t count = 0;
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	devg_status status = ensure_one(display);
	struct dvg_frame *const frame = status ? NULL : choose(display, flags);

	dvg_driver_leave(display->device, outer);
	display->draft->frame = frame;
	if (!frame || !frame->damage.count)
		return status;
	for (size_t i = 0; i < plan->count; i++)
		if (plan->places[i] == DEVG_PLACE_COMPOSED)
			layers[count++] = &plan->layers[i];
	for (size_t i = 0; i < frame->damage.count; i++)
		dvg_compose(display->composer, &frame->image, layers, count,
			    frame->damage.rects[i]);
	dvg_driver_enter(display->device);
	for (size_t i = 0; i < frame->damage.count && !status; i++)
		status =
			dvg_flush(display, &frame->image, &frame->vmem,
				  frame == display->scene->frame ? (int)display->hardware.base : -1,
				  &frame->damage.rects[i]);
	dvg_driver_leave(display->device, outer);
	frame->damage.count = 0;
	return status;
}

devg_status dvg_flush(devg_display *display, const struct dvg_image *image,
		      const struct dvg_vmem *vmem, int plane, const struct devg_rect *area)
{
	devg_device *const device = display->device;

	if (dvg_rect_is_empty(*area))
		return DEVG_OK;
	if (plane >= 0 && display->has_layers && device->mode.layer_flushrect)
		(void)DVG_CALL(device, mode.layer_flushrect, display->index, plane, area->x,
			       area->y, area->x + area->width - 1, area->y + area->height - 1);
	return dvg_vmem_flush(device, image, vmem, area);
}

devg_status dvg_frames_test(devg_display *display)
{
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	const devg_status status = ensure_one(display);

	dvg_frames_drop(display);
	dvg_driver_leave(display->device, outer);
	return status;
}
