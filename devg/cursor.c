/* SPDX-License-Identifier: MIT */
/* The cursor: the chip's own if it takes the image, or else the frontmost layer of the scene. */
#include "devg/display.h"
#include "layers/state.h"

/* The misc table has the same entries as the mode table, but for the first display only. */
static bool uses_misc_table(const devg_display *display)
{
	return !display->device->mode.set_hw_cursor && display->device->misc.set_hw_cursor &&
	       display->index == 0;
}

static bool load_bitmaps(devg_display *display, const struct dvg_cursor_image *image)
{
	devg_device *const device = display->device;
	const int stride = (int)image->bitmap_stride_bytes;

	if (uses_misc_table(display))
		return DVG_CALL(device, misc.set_hw_cursor, image->foreground, image->background,
				image->foreground_color, image->background_color, image->hot_x,
				image->hot_y, image->width, image->height, stride) >= 0;
	return device->mode.set_hw_cursor &&
	       DVG_CALL(device, mode.set_hw_cursor, display->index, image->foreground,
			image->background, image->foreground_color, image->background_color,
			image->hot_x, image->hot_y, image->width, image->height, stride) >= 0;
}

static bool load_on_chip(devg_display *display, const struct dvg_cursor_image *image)
{
	devg_device *const device = display->device;
	const bool can_place = uses_misc_table(display) ? device->misc.enable_hw_cursor &&
								  device->misc.disable_hw_cursor &&
								  device->misc.set_hw_cursor_pos :
							  device->mode.enable_hw_cursor &&
								  device->mode.disable_hw_cursor &&
								  device->mode.set_hw_cursor_pos;

	if (!can_place || dvg_gamma_is_in_software(display))
		return false;
	if (image->foreground && load_bitmaps(display, image))
		return true;
	return device->context.ext.set_argb_cursor &&
	       DVG_CALL(device, context.ext.set_argb_cursor, display->index, image->argb,
			image->hot_x, image->hot_y, image->width, image->height) >= 0;
}

static devg_status load_as_surface(devg_display *display, const struct dvg_cursor_image *image)
{
	const devg_status status =
		dvg_surface_create(display, (uint32_t)image->width, (uint32_t)image->height,
				   DEVG_FORMAT_ARGB8888, DEVG_MEMORY_ANY, &display->cursor.surface);

	if (status)
		return status;
	const struct dvg_image *const to = &display->cursor.surface->image;

	for (size_t y = 0; y < to->height; y++)
		for (size_t byte = 0; byte < to->width * 4; byte++)
			to->data[0][y * to->stride_bytes[0] + byte] =
				(uint8_t)(image->argb[y * to->width + byte / 4] >> byte % 4 * 8);
	return DEVG_OK;
}

devg_status dvg_cursor_load(devg_display *display)
{
	struct dvg_cursor *const cursor = &display->cursor;
	devg_surface *const before = cursor->surface;

	if (!cursor->image)
		return DEVG_OK;
	if (load_on_chip(display, cursor->image)) {
		cursor->surface = NULL;
	} else {
		const devg_status status = load_as_surface(display, cursor->image);

		if (status)
			return status;
	}
	dvg_surface_unref(before);
	dvg_cursor_update_chip(display);
	return DEVG_OK;
}

/* Position registers wrap, so a cursor that is wholly off the screen has to be turned off. */
static bool is_on_screen(const devg_display *display)
{
	const struct dvg_cursor *const cursor = &display->cursor;
	const struct devg_rect area = dvg_cursor_rect(cursor->image, cursor->x, cursor->y);

	return dvg_rect_overlaps(&area, &display->hardware.screen);
}

void dvg_cursor_update_chip(devg_display *display)
{
	devg_device *const device = display->device;
	struct dvg_cursor *const cursor = &display->cursor;
	const bool misc = uses_misc_table(display);
	const bool shows = cursor->image && cursor->visible && !cursor->surface &&
			   !dvg_power_needs_black(display) && is_on_screen(display);

	if (shows && misc)
		DVG_DO(device, misc.set_hw_cursor_pos, cursor->x, cursor->y);
	else if (shows)
		DVG_DO(device, mode.set_hw_cursor_pos, display->index, cursor->x, cursor->y);
	if (shows == cursor->enabled_on_chip)
		return;
	cursor->enabled_on_chip = shows;
	if (shows && misc)
		DVG_DO(device, misc.enable_hw_cursor);
	else if (shows)
		DVG_DO(device, mode.enable_hw_cursor, display->index);
	else if (misc)
		DVG_DO(device, misc.disable_hw_cursor);
	else
		DVG_DO(device, mode.disable_hw_cursor, display->index);
}

/* Makes the screen follow the cursor's state. `reload` is for a new image. */
static devg_status update(devg_display *display, bool reload)
{
	const struct dvg_cursor *const cursor = &display->cursor;
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	devg_status status = DEVG_OK;

	if (reload)
		status = dvg_cursor_load(display);
	else
		dvg_cursor_update_chip(display);
	dvg_driver_leave(display->device, outer);
	const bool was_in_scene = display->scene->plan.count > display->scene->count;

	if (status || !(was_in_scene || (cursor->surface && cursor->visible)))
		return status;
	return dvg_present_again(display, DVG_COMMIT_IN_PLACE);
}

/* `image` is NULL to keep the present one. It is taken over even on failure. Drops the lock. */
static devg_status change(devg_display *display, struct dvg_cursor_image *image, int32_t x,
			  int32_t y, bool visible)
{
	struct dvg_cursor *const cursor = &display->cursor;
	const struct dvg_cursor before = *cursor;

	cursor->image = image ? image : before.image;
	cursor->x = x;
	cursor->y = y;
	cursor->visible = visible;
	const devg_status status = update(display, image);

	if (status) {
		cursor->image = before.image;
		cursor->x = before.x;
		cursor->y = before.y;
		cursor->visible = before.visible;
		if (cursor->surface != before.surface)
			update(display, true);
	}
	if (image)
		devg_host_free(status ? image : before.image);
	return dvg_display_unlock(display, status);
}

devg_status devg_display_set_cursor(devg_display *display, const struct devg_cursor *cursor)
{
	struct dvg_cursor_image *image = NULL;
	devg_status status = dvg_cursor_image_create(cursor, &image);

	if (!status)
		status = dvg_display_lock(display);
	if (status) {
		devg_host_free(image);
		return status;
	}
	return change(display, image, display->cursor.x, display->cursor.y,
		      display->cursor.visible);
}

devg_status devg_display_show_cursor(devg_display *display, bool visible)
{
	struct dvg_cursor_image *arrow = NULL;
	devg_status status = dvg_display_lock(display);

	if (status)
		return status;
	if (visible && !display->cursor.image)
		status = dvg_cursor_image_create(NULL, &arrow);
	return status ? dvg_display_unlock(display, status) :
			change(display, arrow, display->cursor.x, display->cursor.y, visible);
}

static int32_t keep_near(int32_t position)
{
	return DVG_MAX(DVG_MIN(position, DVG_FARTHEST / 2), -DVG_FARTHEST / 2);
}

devg_status devg_display_move_cursor(devg_display *display, int32_t x, int32_t y)
{
	const devg_status status = dvg_display_lock(display);

	return status ? status :
			change(display, NULL, keep_near(x), keep_near(y), display->cursor.visible);
}
