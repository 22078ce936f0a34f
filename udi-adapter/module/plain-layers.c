/* SPDX-License-Identifier: MIT */
/*
 * Shadow surfaces, and the engines that show them. An engine holds a copy of its layer's source
 * viewport: all of it is sent when that changes, and after that only what is drawn. Changes take
 * effect one by one, since plain UDI has no atomic update.
 */
#include "udi-adapter/module/plain.h"

#define ROW_ALIGNMENT 64
#define CONVERSION_BYTES 65536 /* in one buffer write, unless a row is longer */
#define LARGEST_SHADOW INT32_MAX
#define SHADOW_FLAGS                                                              \
	((unsigned)(DISP_SURFACE_DISPLAYABLE | DISP_SURFACE_CPU_LINEAR_READABLE | \
		    DISP_SURFACE_CPU_LINEAR_WRITEABLE))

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

/* Sends the part of a rectangle of the surface that the layer shows. */
static devg_status send(struct dvg_udi_module *module, const struct plain_layer *layer,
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

static int surface_damaged(disp_adapter_t *adapter, disp_surface_t *surface, int x1, int y1, int x2,
			   int y2)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);

	for (uint32_t dispno = 0; dispno < module->display_count; dispno++) {
		const struct plain_display *const display = module->displays[dispno].state;

		for (uint32_t i = 0; i < display->layer_count; i++)
			if (display->layers[i].shown.surface == surface &&
			    send(module, &display->layers[i], dvg_udi_corners(x1, y1, x2, y2)))
				return -1;
	}
	return 0;
}

/* Stores 0xAARRGGBB words in the layout of `layer`, and writes them to a buffer. */
static devg_status send_words(disp_adapter_t *adapter, const struct plain_layer *layer,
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
	const struct plain_layer *const base = plain_display_of(adapter, dispno)->layers;

	return dvg_udi_result(send_words(adapter, base, base->store.palette,
					 (struct devg_rect){ first, 0, count, 1 }, colors, count,
					 1));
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

/* ---- Layers ---- */

static devg_status check_buffer(devg_udi *udi, uint32_t buffer, uint32_t bytes, uint32_t width,
				uint32_t height)
{
	struct devg_udi_buffer info;
	const devg_status status = devg_udi_buffer_info(udi, buffer, &info);
	const bool is_padded = info.flags & UDI_GFX_BUFFER_INFO_FLAG_BITALIGN_ENTRY;

	if (status || (info.flags & UDI_GFX_BUFFER_INFO_FLAG_W && info.width >= width &&
		       info.height >= height &&
		       (is_padded ? DVG_ROUND_UP(info.bits, 8) : info.bits) == 8 * bytes))
		return status;
	return devg_error_set(
		DEVG_ERR_UNSUPPORTED,
		"UDI buffer %u is %ux%u entries of %u bits%s, and has to take %ux%u of %u",
		(unsigned)buffer, (unsigned)info.width, (unsigned)info.height, (unsigned)info.bits,
		info.flags & UDI_GFX_BUFFER_INFO_FLAG_W ? "" : " that cannot be written",
		(unsigned)width, (unsigned)height, (unsigned)(8 * bytes));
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
		status = check_buffer(engine.module->udi, store->palette, store->colors.bytes,
				      DVG_UDI_PALETTE_SIZE, 1);
	return status ? status :
			check_buffer(engine.module->udi, store->buffer,
				     is_indexed ? 1 : store->colors.bytes, width, height);
}

/*
 * Behind other engines a provider may widen a shallow frame buffer, with a new mode and colours
 * that differ from the frame's. So in such modes everything is composed into the frame.
 */
static bool is_shallow(const struct dvg_udi_display *display)
{
	return display->width && devg_format_bits(display->format) < 24;
}

static struct plain_layer *layer_at(disp_adapter_t *adapter, int dispno, int index)
{
	return &plain_display_of(adapter, dispno)->layers[index];
}

static int layer_query(disp_adapter_t *adapter, int dispno, int index, int format_index,
		       disp_layer_query_t *info)
{
	const struct dvg_udi_display *const display = dvg_udi_display_of(adapter, dispno);
	uint32_t formats = 0;

	if ((uint32_t)index >= plain_display_of(adapter, dispno)->layer_count ||
	    (index && is_shallow(display)))
		return -1;
	for (devg_format format = 0; format < DVG_UDI_MODE_FORMATS; format++)
		if (layer_at(adapter, dispno, index)->routes[format].exists)
			formats |= DEVG_FORMAT_BIT(format);
	/* The frame buffer's format is part of the mode. */
	if (index == 0 && display->width)
		formats = DEVG_FORMAT_BIT(display->format);
	if (!dvg_udi_nth_layer_format(formats, format_index, &info->pixel_format))
		return -1;
	dvg_udi_start_query(info);
	info->caps = DISP_LAYER_CAP_PAN_SOURCE |
		     (index ? DISP_LAYER_CAP_DISABLE | DISP_LAYER_CAP_PAN_DEST |
				      DISP_LAYER_CAP_SIZE_DEST :
			      DISP_LAYER_CAP_MAIN_DISPLAY);
	info->order_mask = UINT64_C(1) << index;
	return 0;
}

static int layer_set_surface(disp_adapter_t *adapter, int dispno, int index, unsigned layer_format,
			     disp_surface_t *surfaces[])
{
	struct plain_picture *const wanted = &layer_at(adapter, dispno, index)->wanted;
	const devg_format format = dvg_udi_format_of_layer(layer_format);

	wanted->surface = surfaces[0];
	wanted->format = format == DEVG_FORMAT_ARGB8888 ? DEVG_FORMAT_XRGB8888 : format;
	return 0;
}

static int layer_set_source_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				     int x2, int y2)
{
	layer_at(adapter, dispno, index)->wanted.source = dvg_udi_corners(x1, y1, x2, y2);
	return 0;
}

static devg_status switch_engine(disp_adapter_t *adapter, const struct plain_layer *layer, bool on)
{
	const struct plain_unit engine = plain_engine(adapter, layer->engine);

	return dvg_udi_put(&engine, UDI_GFX_PROP_ENABLE,
			   on ? UDI_GFX_PROP_ENABLE_ENABLED : UDI_GFX_PROP_ENABLE_DISABLED);
}

/* Sets a property and the one after it: WIDTH and HEIGHT, or the two translations. */
static devg_status put_pair(disp_adapter_t *adapter, const struct plain_layer *layer,
			    uint32_t property, int32_t first, int32_t second)
{
	const struct plain_unit engine = plain_engine(adapter, layer->engine);
	const devg_status status = dvg_udi_put(&engine, property, (uint32_t)first);

	return status ? status : dvg_udi_put(&engine, property + 1, (uint32_t)second);
}

/* The overlay is off meanwhile, so that no half-made picture shows. */
static devg_status reshape(disp_adapter_t *adapter, struct plain_layer *layer)
{
	const struct plain_unit engine = plain_engine(adapter, layer->engine);
	const struct plain_picture *const wanted = &layer->wanted;
	const uint32_t stock_format = layer->routes[wanted->format].stock_format;
	devg_status status = switch_engine(adapter, layer, false);

	layer->shown.surface = NULL;
	if (!status && stock_format)
		status = dvg_udi_put(&engine, UDI_GFX_PROP_STOCK_FORMAT, stock_format);
	if (!status)
		status = put_pair(adapter, layer, UDI_GFX_PROP_WIDTH, wanted->source.width,
				  wanted->source.height);
	return status ? status :
			dvg_udi_open_store(adapter, layer, wanted->format,
					   (uint32_t)wanted->source.width,
					   (uint32_t)wanted->source.height);
}

static int layer_enable(disp_adapter_t *adapter, int dispno, int index)
{
	struct plain_layer *const layer = layer_at(adapter, dispno, index);
	const struct plain_picture *const wanted = &layer->wanted;
	struct plain_picture *const shown = &layer->shown;
	devg_status status = DEVG_OK;

	if (!wanted->surface || layer->dest.width != wanted->source.width ||
	    layer->dest.height != wanted->source.height)
		return -1;
	if (index && (!shown->surface || shown->format != wanted->format ||
		      shown->source.width != wanted->source.width ||
		      shown->source.height != wanted->source.height))
		status = reshape(adapter, layer);
	if (!status && (shown->surface != wanted->surface || shown->source.x != wanted->source.x ||
			shown->source.y != wanted->source.y)) {
		*shown = *wanted;
		status = send(dvg_udi_module_of(adapter), layer, shown->source);
	}
	if (!status && index)
		status = put_pair(adapter, layer, UDI_GFX_PROP_TRANSLATEX, layer->dest.x,
				  layer->dest.y);
	if (!status && index)
		status = switch_engine(adapter, layer, true);
	if (status)
		shown->surface = NULL;
	return dvg_udi_result(status);
}

/* The frame buffer is always on, so its picture goes out with the last of its settings. */
static int layer_set_dest_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				   int x2, int y2)
{
	layer_at(adapter, dispno, index)->dest = dvg_udi_corners(x1, y1, x2, y2);
	return index ? 0 : layer_enable(adapter, dispno, index);
}

static int layer_disable(disp_adapter_t *adapter, int dispno, int index)
{
	struct plain_layer *const layer = layer_at(adapter, dispno, index);

	layer->shown.surface = NULL;
	return dvg_udi_result(switch_engine(adapter, layer, false));
}

/* ---- The cursor ---- */

/* Sets the smallest size in range that is not below `least`, and gives it or 0. */
static int32_t grow_to(const struct plain_unit *engine, uint32_t property, int32_t least)
{
	const struct plain_range *const range = dvg_udi_range_of(engine, property);

	for (uint32_t size = (uint32_t)least; size <= DEVG_MAX_CURSOR_SIZE; size++)
		if (dvg_udi_segments_hold(range->segments, range->count, size))
			return dvg_udi_put(engine, property, size) ? 0 : (int32_t)size;
	return 0;
}

static int set_argb_cursor(disp_adapter_t *adapter, int dispno, const uint32_t *pixels,
			   int hotspot_x, int hotspot_y, int width, int height)
{
	struct plain_display *const display = plain_display_of(adapter, dispno);
	struct plain_layer *const cursor = &display->cursor;
	const struct plain_unit engine = plain_engine(adapter, cursor->engine);
	struct devg_rect area = { 0 };

	/* An engine that cannot hang over the edge of the screen is no use as a cursor. */
	if (!display->has_cursor || is_shallow(dvg_udi_display_of(adapter, dispno)) ||
	    !dvg_udi_takes(&engine, UDI_GFX_PROP_TRANSLATEX, (uint32_t)(1 - width)) ||
	    !dvg_udi_takes(&engine, UDI_GFX_PROP_TRANSLATEY, (uint32_t)(1 - height)))
		return -1;
	area.width = grow_to(&engine, UDI_GFX_PROP_WIDTH, width);
	area.height = grow_to(&engine, UDI_GFX_PROP_HEIGHT, height);
	if (!area.width || !area.height ||
	    dvg_udi_open_store(adapter, cursor, DEVG_FORMAT_ARGB8888, (uint32_t)area.width,
			       (uint32_t)area.height))
		return -1;
	/* Few bits of alpha serve only an image that has none in between. */
	for (int i = 0;
	     i < width * height && cursor->store.colors.width[UDI_GFX_COMPONENT_ALPHA] < 8; i++)
		if (pixels[i] >> 24 && pixels[i] >> 24 != UINT8_MAX)
			return -1;
	display->hot_x = hotspot_x;
	display->hot_y = hotspot_y;
	return dvg_udi_result(
		send_words(adapter, cursor, cursor->store.buffer, area, pixels, width, height));
}

static void set_hw_cursor_pos(disp_adapter_t *adapter, int dispno, int x, int y)
{
	const struct plain_display *const display = plain_display_of(adapter, dispno);

	dvg_udi_tolerate(put_pair(adapter, &display->cursor, UDI_GFX_PROP_TRANSLATEX,
				  x - display->hot_x, y - display->hot_y));
}

static void enable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	dvg_udi_tolerate(switch_engine(adapter, &plain_display_of(adapter, dispno)->cursor, true));
}

static void disable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	dvg_udi_tolerate(switch_engine(adapter, &plain_display_of(adapter, dispno)->cursor, false));
}

void dvg_udi_add_plain_entries(disp_adapter_t *adapter)
{
	disp_modefuncs_t *const funcs = adapter->modefuncs;

	funcs->set_palette = set_palette;
	funcs->layer_query = layer_query;
	funcs->layer_set_surface = layer_set_surface;
	funcs->layer_set_source_viewport = layer_set_source_viewport;
	funcs->layer_set_dest_viewport = layer_set_dest_viewport;
	funcs->layer_enable = layer_enable;
	funcs->layer_disable = layer_disable;
	funcs->set_hw_cursor_pos = set_hw_cursor_pos;
	funcs->enable_hw_cursor = enable_hw_cursor;
	funcs->disable_hw_cursor = disable_hw_cursor;
	adapter->memfuncs->alloc_surface = alloc_surface;
	adapter->memfuncs->free_surface = free_surface;
}

void dvg_udi_add_plain_extensions(struct dvg_udi_module *module, devg_extfuncs_t *funcs)
{
	funcs->check_mode = dvg_udi_check_size;
	funcs->surface_damaged = surface_damaged;
	for (uint32_t i = 0; i < module->display_count; i++)
		if (((const struct plain_display *)module->displays[i].state)->has_cursor)
			funcs->set_argb_cursor = set_argb_cursor;
}
