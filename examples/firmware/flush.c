/* SPDX-License-Identifier: MIT */
/*
 * The areas are gathered in a surface that the chip never shows. A commit copies just the damaged
 * ones, with those that it missed, to the frame that is off the screen, and flips to it.
 */
#include "flush.h"

#include <string.h>

devg_status flush_start(struct flush *flush, devg_display *display, devg_format format)
{
	struct devg_display_info info = { .size = sizeof(info) };
	devg_surface *surface = NULL;
	devg_status status = devg_display_get_info(display, &info);

	if (!status)
		status = devg_surface_create(display, info.timing.width, info.timing.height, format,
					     DEVG_MEMORY_SYSTEM, &surface);
	*flush = (struct flush){ .display = display,
				 .layer = DEVG_LAYER_INIT(surface),
				 .screen.size = sizeof(flush->screen) };
	return status ? status : devg_surface_map(surface, &flush->screen);
}

devg_status flush_area(struct flush *flush, struct devg_rect area, const void *pixels, bool is_last)
{
	const struct devg_pixels *const screen = &flush->screen;
	const size_t pixel_bytes = devg_format_bits(screen->format) / 8;
	const size_t row_bytes = (size_t)area.width * pixel_bytes;

	if ((area.x | area.y | area.width | area.height) < 0 ||
	    area.width > (int32_t)screen->width - area.x ||
	    area.height > (int32_t)screen->height - area.y)
		return devg_error_set(DEVG_ERR_INVALID, "the area leaves the screen");
	for (size_t row = 0; row < (size_t)area.height; row++)
		memcpy(screen->data[0] + ((size_t)area.y + row) * screen->stride_bytes[0] +
			       (size_t)area.x * pixel_bytes,
		       (const uint8_t *)pixels + row * row_bytes, row_bytes);
	if (flush->area_count < FLUSH_MAX_AREAS)
		flush->areas[flush->area_count] = area;
	flush->area_count++;
	if (!is_last)
		return DEVG_OK;
	/* No list means that everything has changed. */
	flush->layer.damage = flush->areas;
	flush->layer.damage_count = flush->area_count <= FLUSH_MAX_AREAS ? flush->area_count : 0;
	flush->area_count = 0;
	return devg_display_commit(flush->display, &flush->layer, 1, 0);
}
