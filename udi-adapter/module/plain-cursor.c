/* SPDX-License-Identifier: MIT */
/* The frontmost engine as the cursor. */
#include "udi-adapter/module/plain.h"

/*
 * Whether the engine can be anywhere from over one edge of the screen to over the other. Many go no
 * farther than their own size, or move in steps.
 */
static bool roams(const struct plain_unit *engine, uint32_t property, int size, uint32_t screen)
{
	const struct plain_range *const range = dvg_udi_range_of(engine, property);
	const uint32_t places[] = { (uint32_t)(1 - size), 0, 1, screen - 1 };

	for (size_t i = 0; i < DVG_COUNT(places); i++)
		if (!dvg_udi_segments_hold(range->segments, range->count, places[i]))
			return false;
	return true;
}

/* Few bits of alpha serve only an image that has none in between. */
static bool keeps_alpha(const struct dvg_udi_layout *layout, const uint32_t *pixels, int count)
{
	for (int i = 0; i < count && layout->width[UDI_GFX_COMPONENT_ALPHA] < 8; i++)
		if (pixels[i] >> 24 && pixels[i] >> 24 != UINT8_MAX)
			return false;
	return true;
}

int dvg_udi_load_cursor(disp_adapter_t *adapter, int dispno, const uint32_t *pixels, int hotspot_x,
			int hotspot_y, int width, int height)
{
	const struct dvg_udi_display *const mode = dvg_udi_display_of(adapter, dispno);
	struct plain_display *const display = mode->state;
	struct plain_layer *const cursor = &display->cursor;
	const struct plain_unit engine = plain_engine(adapter, cursor->engine);
	uint32_t size[] = { (uint32_t)width, (uint32_t)height };

	if (!display->has_cursor || plain_is_shallow(mode) || dvg_udi_resize(&engine, size, true) ||
	    !size[0] || size[0] > DEVG_MAX_CURSOR_SIZE || !size[1] ||
	    size[1] > DEVG_MAX_CURSOR_SIZE)
		return -1;
	if (!roams(&engine, UDI_GFX_PROP_TRANSLATEX, width, mode->width) ||
	    !roams(&engine, UDI_GFX_PROP_TRANSLATEY, height, mode->height) ||
	    dvg_udi_open_store(adapter, cursor, DEVG_FORMAT_ARGB8888, size[0], size[1]) ||
	    !keeps_alpha(&cursor->store.colors, pixels, width * height))
		return -1;
	const struct devg_rect area = { 0, 0, (int32_t)size[0], (int32_t)size[1] };

	display->hot_x = hotspot_x;
	display->hot_y = hotspot_y;
	return dvg_udi_result(dvg_udi_send_words(adapter, cursor, cursor->store.buffer, area,
						 pixels, width, height));
}

static void set_hw_cursor_pos(disp_adapter_t *adapter, int dispno, int x, int y)
{
	const struct plain_display *const display = plain_display_of(adapter, dispno);

	dvg_udi_tolerate(dvg_udi_move_engine(adapter, &display->cursor, x - display->hot_x,
					     y - display->hot_y));
}

static void enable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	dvg_udi_tolerate(
		dvg_udi_switch_engine(adapter, &plain_display_of(adapter, dispno)->cursor, true));
}

static void disable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	dvg_udi_tolerate(
		dvg_udi_switch_engine(adapter, &plain_display_of(adapter, dispno)->cursor, false));
}

void dvg_udi_add_cursor_entries(disp_modefuncs_t *funcs)
{
	funcs->set_hw_cursor_pos = set_hw_cursor_pos;
	funcs->enable_hw_cursor = enable_hw_cursor;
	funcs->disable_hw_cursor = disable_hw_cursor;
}
