/* SPDX-License-Identifier: MIT */
/* Shadow surfaces, and the buffer writes that carry their pixels to the engines. */
#include "udi-adapter/module/plain.h"

#define ROW_ALIGNMENT 64
#define CONVERSION_BYTES 65536 /* in one buffer write, unless a row is longer */
#define LARGEST_SHADOW INT32_MAX
#define SHADOW_FLAGS                                                              \
	((unsigned)(DISP_SURFACE_DISPLAYABLE | DISP_SURFACE_CPU_LINEAR_READABLE | \
		    DISP_SURFACE_CPU_LINEAR_WRITEABLE))

/* ---- An engine's buffers ---- */

/* `pitch` is the length of a row by the engine's tree, or DVG_UDI_NONE. */
static devg_status check_buffer(disp_adapter_t *adapter, uint32_t buffer, uint32_t bytes,
				uint32_t width, uint32_t height, uint32_t pitch)
{
	struct devg_udi_buffer info;
	const devg_status status =
		devg_udi_buffer_info(dvg_udi_module_of(adapter)->udi, buffer, &info);
	const bool is_padded = info.flags & UDI_GFX_BUFFER_INFO_FLAG_BITALIGN_ENTRY;
	const bool is_writable = info.flags & UDI_GFX_BUFFER_INFO_FLAG_W;

	if (status)
		return status;
	if (!is_writable || info.width < width || info.height < height ||
	    (is_padded ? DVG_ROUND_UP(info.bits, 8) : info.bits) != 8 * bytes)
		return devg_error_set(
			DEVG_ERR_UNSUPPORTED,
			"UDI buffer %u is %ux%u entries of %u bits%s, and has to take %ux%u of %u",
			(unsigned)buffer, (unsigned)info.width, (unsigned)info.height,
			(unsigned)info.bits, is_writable ? "" : " that cannot be written",
			(unsigned)width, (unsigned)height, (unsigned)(8 * bytes));
	/* Either the picture will be skewed or the tree is wrong, and nothing tells which. */
	if (pitch != DVG_UDI_NONE && pitch != info.width)
		disp_log(adapter, DEVG_LOG_WARNING,
			 "a UDI engine reads rows of %u entries from buffer %u, whose rows have %u",
			 (unsigned)pitch, (unsigned)buffer, (unsigned)info.width);
	return DEVG_OK;
}

devg_status dvg_udi_open_store(disp_adapter_t *adapter, struct plain_layer *layer,
			       devg_format format, uint32_t width, uint32_t height)
{
	const struct plain_unit engine = plain_engine(adapter, layer->engine);
	const struct dvg_udi_store *const store = &layer->store;
	const bool is_indexed = format == DEVG_FORMAT_PAL8;
	devg_status status = dvg_udi_find_store(&engine, &layer->store);

	if (!status && is_indexed != (store->palette != DVG_UDI_NONE))
		status = devg_error_set(DEVG_ERR_BAD_DATA,
					"the tree of UDI engine %u contradicts its stock format",
					(unsigned)layer->engine);
	if (!status && is_indexed)
		status = check_buffer(adapter, store->palette, store->colors.bytes,
				      DVG_UDI_PALETTE_SIZE, 1, DVG_UDI_NONE);
	return status ? status :
			check_buffer(adapter, store->buffer, is_indexed ? 1 : store->colors.bytes,
				     width, height, store->pitch);
}

/* ---- Sending pixels ---- */

static uint8_t *conversion_room(struct dvg_udi_module *module, size_t bytes)
{
	struct plain_state *const state = module->state;

	if (bytes > state->rows_bytes) {
		devg_host_free(state->rows);
		state->rows = devg_host_alloc(bytes);
		state->rows_bytes = state->rows ? bytes : 0;
	}
	return state->rows;
}

static devg_status send_converted(struct dvg_udi_module *module, const struct plain_layer *layer,
				  const uint8_t *pixels, struct devg_rect area)
{
	const struct dvg_udi_layout *const from = dvg_udi_format_layout(layer->shown.format);
	const size_t row_bytes = (size_t)area.width * layer->store.colors.bytes;
	uint8_t *const rows = conversion_room(module, DVG_MAX(row_bytes, CONVERSION_BYTES));
	const int32_t bottom = area.y + area.height;
	devg_status status = rows ? DEVG_OK : DEVG_ERR_NO_MEMORY;

	for (; area.y < bottom && !status; area.y += area.height) {
		area.height = DVG_MIN((int32_t)DVG_MAX(CONVERSION_BYTES / row_bytes, 1u),
				      bottom - area.y);
		for (size_t y = 0; y < (size_t)area.height;
		     y++, pixels += layer->shown.surface->stride)
			dvg_udi_layout_convert(from, pixels, &layer->store.colors,
					       rows + y * row_bytes, (size_t)area.width);
		status = devg_udi_buffer_write(module->udi, layer->store.buffer, &area, rows,
					       row_bytes, row_bytes);
	}
	return status;
}

devg_status dvg_udi_send_pixels(struct dvg_udi_module *module, const struct plain_layer *layer,
				struct devg_rect drawn)
{
	const struct plain_picture *const shown = &layer->shown;
	const struct devg_rect source = shown->source;
	const int32_t left = DVG_MAX(drawn.x, source.x), top = DVG_MAX(drawn.y, source.y);
	const struct devg_rect area = {
		left - source.x, top - source.y,
		DVG_MIN(drawn.x + drawn.width, source.x + source.width) - left,
		DVG_MIN(drawn.y + drawn.height, source.y + source.height) - top
	};
	const size_t pixel_bytes = devg_format_bits(shown->format) / 8;

	if (area.width <= 0 || area.height <= 0)
		return DEVG_OK;
	const uint8_t *const pixels = shown->surface->vidptr +
				      (size_t)top * shown->surface->stride +
				      (size_t)left * pixel_bytes;

	if (shown->format != DEVG_FORMAT_PAL8 &&
	    !dvg_udi_layout_fits(dvg_udi_format_layout(shown->format), &layer->store.colors))
		return send_converted(module, layer, pixels, area);
	return devg_udi_buffer_write(module->udi, layer->store.buffer, &area, pixels,
				     (size_t)area.width * pixel_bytes, shown->surface->stride);
}

int dvg_udi_shadow_damaged(disp_adapter_t *adapter, disp_surface_t *surface, int x1, int y1, int x2,
			   int y2)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);

	for (uint32_t dispno = 0; dispno < module->display_count; dispno++) {
		const struct plain_display *const display = module->displays[dispno].state;

		for (uint32_t i = 0; i < display->layer_count; i++)
			if (display->layers[i].shown.surface == surface &&
			    dvg_udi_send_pixels(module, &display->layers[i],
						dvg_udi_corners(x1, y1, x2, y2)))
				return -1;
	}
	return 0;
}

devg_status dvg_udi_send_words(disp_adapter_t *adapter, const struct plain_layer *layer,
			       uint32_t buffer, struct devg_rect area, const uint32_t *words,
			       int width, int height)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);
	const struct dvg_udi_layout *const to = &layer->store.colors;
	const size_t bytes = (size_t)area.width * (size_t)area.height * to->bytes;
	uint8_t *const room = conversion_room(module, bytes);
	uint8_t *at = room;

	if (!room)
		return DEVG_ERR_NO_MEMORY;
	for (int y = 0; y < area.height; y++)
		for (int x = 0; x < area.width; x++, at += to->bytes)
			dvg_udi_layout_store(dvg_udi_format_layout(DEVG_FORMAT_ARGB8888),
					     x < width && y < height ? words[y * width + x] : 0, to,
					     at);
	return devg_udi_buffer_write(module->udi, buffer, &area, room, bytes, 0);
}

static int set_palette(disp_adapter_t *adapter, int dispno, int first, int count,
		       disp_color_t *colors)
{
	if (!dvg_udi_has_display(adapter, dispno) || !dvg_udi_is_in_palette(first, count))
		return -1;
	const struct plain_layer *const base = plain_display_of(adapter, dispno)->layers;

	return dvg_udi_result(dvg_udi_send_words(adapter, base, base->store.palette,
						 (struct devg_rect){ first, 0, count, 1 }, colors,
						 count, 1));
}

/* ---- Surfaces ---- */

static disp_surface_t *alloc_surface(disp_adapter_t *adapter, int width, int height,
				     unsigned format, unsigned flags, unsigned hints)
{
	const unsigned stride =
		DVG_ROUND_UP((unsigned)width * DISP_BYTES_PER_PIXEL(format), ROW_ALIGNMENT);
	const uint64_t bytes = (uint64_t)stride * (unsigned)height + ROW_ALIGNMENT;
	const bool is_possible = bytes <= LARGEST_SHADOW && !(flags & ~SHADOW_FLAGS);
	disp_surface_t *const surface =
		is_possible ? devg_host_alloc(sizeof(*surface) + (size_t)bytes) : NULL;

	(void)hints;
	if (!surface)
		return NULL;
	uint8_t *const pixels = (uint8_t *)(surface + 1);

	*surface = (disp_surface_t){ .size = sizeof(*surface),
				     .pixel_format = format,
				     .vidptr = pixels + (0 - (uintptr_t)pixels) % ROW_ALIGNMENT,
				     .paddr = DISP_PADDR_INVALID,
				     .stride = stride,
				     .flags = flags,
				     .width = width,
				     .height = height,
				     .adapter = adapter };
	return surface;
}

static int free_surface(disp_adapter_t *adapter, disp_surface_t *surface)
{
	const struct dvg_udi_module *const module = dvg_udi_module_of(adapter);

	for (uint32_t dispno = 0; dispno < module->display_count; dispno++) {
		struct plain_display *const display = module->displays[dispno].state;

		for (uint32_t i = 0; i < display->layer_count; i++) {
			if (display->layers[i].shown.surface == surface)
				display->layers[i].shown.surface = NULL;
			if (display->layers[i].wanted.surface == surface)
				display->layers[i].wanted.surface = NULL;
		}
	}
	devg_host_free(surface);
	return 0;
}

void dvg_udi_add_pixel_entries(disp_adapter_t *adapter)
{
	adapter->modefuncs->set_palette = set_palette;
	adapter->memfuncs->alloc_surface = alloc_surface;
	adapter->memfuncs->free_surface = free_surface;
}
