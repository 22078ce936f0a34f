/* SPDX-License-Identifier: MIT */
/*
 * Engines as layers. An engine holds a copy of its layer's source viewport: all of it is sent when
 * that changes, and after that only what is drawn. Changes take effect one by one, since plain UDI
 * has no atomic update.
 */
#include "udi-adapter/module/plain.h"

/* NULL if there is no such layer in the present mode. */
static struct plain_layer *find_layer(disp_adapter_t *adapter, int dispno, int index)
{
	if (!dvg_udi_has_display(adapter, dispno))
		return NULL;
	const struct dvg_udi_display *const mode = dvg_udi_display_of(adapter, dispno);
	struct plain_display *const display = mode->state;

	if ((uint32_t)index >= display->layer_count || (index && plain_is_shallow(mode)))
		return NULL;
	return &display->layers[index];
}

/* A set of DEVG_FORMAT_BIT(), which is empty if there is no such layer. */
static uint32_t formats_of(disp_adapter_t *adapter, int dispno, int index)
{
	const struct plain_layer *const layer = find_layer(adapter, dispno, index);
	uint32_t formats = 0;

	if (!layer)
		return 0;
	const struct dvg_udi_display *const mode = dvg_udi_display_of(adapter, dispno);

	/* The frame buffer's format is part of the mode. */
	if (index == 0 && mode->width)
		return DEVG_FORMAT_BIT(mode->format);
	for (devg_format format = 0; format < DVG_UDI_MODE_FORMATS; format++)
		if (layer->routes[format].exists)
			formats |= DEVG_FORMAT_BIT(format);
	return formats;
}

static int layer_query(disp_adapter_t *adapter, int dispno, int index, int format_index,
		       disp_layer_query_t *info)
{
	if (!dvg_udi_start_query(formats_of(adapter, dispno, index), format_index, info))
		return -1;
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
	if (!dvg_udi_has_layer_format(formats_of(adapter, dispno, index), layer_format))
		return -1;
	struct plain_picture *const wanted = &find_layer(adapter, dispno, index)->wanted;
	const devg_format format = dvg_udi_format_of_layer(layer_format);

	wanted->surface = surfaces[0];
	wanted->format = format == DEVG_FORMAT_ARGB8888 ? DEVG_FORMAT_XRGB8888 : format;
	return 0;
}

static int layer_set_source_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				     int x2, int y2)
{
	struct plain_layer *const layer = find_layer(adapter, dispno, index);

	return layer ? dvg_udi_set_viewport(&layer->wanted.source, x1, y1, x2, y2) : -1;
}

devg_status dvg_udi_switch_engine(disp_adapter_t *adapter, const struct plain_layer *layer, bool on)
{
	const struct plain_unit engine = plain_engine(adapter, layer->engine);

	return dvg_udi_put(&engine, UDI_GFX_PROP_ENABLE,
			   on ? UDI_GFX_PROP_ENABLE_ENABLED : UDI_GFX_PROP_ENABLE_DISABLED);
}

devg_status dvg_udi_move_engine(disp_adapter_t *adapter, const struct plain_layer *layer, int32_t x,
				int32_t y)
{
	const struct plain_unit engine = plain_engine(adapter, layer->engine);
	const devg_status status = dvg_udi_put(&engine, UDI_GFX_PROP_TRANSLATEX, (uint32_t)x);

	return status ? status : dvg_udi_put(&engine, UDI_GFX_PROP_TRANSLATEY, (uint32_t)y);
}

/* The overlay is off meanwhile, so that no half-made picture shows. */
static devg_status reshape(disp_adapter_t *adapter, struct plain_layer *layer)
{
	const struct plain_unit engine = plain_engine(adapter, layer->engine);
	const struct plain_picture *const wanted = &layer->wanted;
	const uint32_t stock_format = layer->routes[wanted->format].stock_format;
	uint32_t size[] = { (uint32_t)wanted->source.width, (uint32_t)wanted->source.height };
	devg_status status = dvg_udi_switch_engine(adapter, layer, false);

	layer->shown.surface = NULL;
	if (!status && stock_format)
		status = dvg_udi_put(&engine, UDI_GFX_PROP_STOCK_FORMAT, stock_format);
	if (!status)
		status = dvg_udi_resize(&engine, size, false);
	return status ? status :
			dvg_udi_open_store(adapter, layer, wanted->format, size[0], size[1]);
}

/* Whether the layer is to show a part of a surface at its own size. */
static bool is_showable(const struct plain_layer *layer)
{
	const disp_surface_t *const surface = layer->wanted.surface;
	const struct devg_rect *const source = &layer->wanted.source;

	return surface && source->x >= 0 && source->x <= surface->width - source->width &&
	       source->y >= 0 && source->y <= surface->height - source->height &&
	       layer->dest.width == source->width && layer->dest.height == source->height;
}

static int layer_enable(disp_adapter_t *adapter, int dispno, int index)
{
	struct plain_layer *const layer = find_layer(adapter, dispno, index);

	if (!layer || !is_showable(layer))
		return -1;
	const struct plain_picture *const wanted = &layer->wanted;
	struct plain_picture *const shown = &layer->shown;
	devg_status status = DEVG_OK;

	if (index && (!shown->surface || shown->format != wanted->format ||
		      shown->source.width != wanted->source.width ||
		      shown->source.height != wanted->source.height))
		status = reshape(adapter, layer);
	if (!status && (shown->surface != wanted->surface || shown->source.x != wanted->source.x ||
			shown->source.y != wanted->source.y)) {
		*shown = *wanted;
		status = dvg_udi_send_pixels(dvg_udi_module_of(adapter), layer, shown->source);
	}
	if (!status && index)
		status = dvg_udi_move_engine(adapter, layer, layer->dest.x, layer->dest.y);
	if (!status && index)
		status = dvg_udi_switch_engine(adapter, layer, true);
	if (status)
		shown->surface = NULL;
	return dvg_udi_result(status);
}

/* The frame buffer is always on, so its picture goes out with the last of its settings. */
static int layer_set_dest_viewport(disp_adapter_t *adapter, int dispno, int index, int x1, int y1,
				   int x2, int y2)
{
	struct plain_layer *const layer = find_layer(adapter, dispno, index);

	if (!layer)
		return -1;
	const struct dvg_udi_display *const mode = dvg_udi_display_of(adapter, dispno);
	const bool is_screen =
		!x1 && !y1 && (uint32_t)x2 == mode->width - 1 && (uint32_t)y2 == mode->height - 1;

	if ((!index && !is_screen) || dvg_udi_set_viewport(&layer->dest, x1, y1, x2, y2))
		return -1;
	return index ? 0 : layer_enable(adapter, dispno, index);
}

static int layer_disable(disp_adapter_t *adapter, int dispno, int index)
{
	struct plain_layer *const layer = find_layer(adapter, dispno, index);

	if (!layer || !index)
		return -1;
	layer->shown.surface = NULL;
	return dvg_udi_result(dvg_udi_switch_engine(adapter, layer, false));
}

void dvg_udi_add_engine_entries(disp_modefuncs_t *funcs)
{
	funcs->layer_query = layer_query;
	funcs->layer_set_surface = layer_set_surface;
	funcs->layer_set_source_viewport = layer_set_source_viewport;
	funcs->layer_set_dest_viewport = layer_set_dest_viewport;
	funcs->layer_enable = layer_enable;
	funcs->layer_disable = layer_disable;
}
