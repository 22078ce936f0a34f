/* SPDX-License-Identifier: MIT */
/* Finding the frame buffer, the overlays and the cursor among a connector's engines. */
#include "udi-adapter/module/plain.h"

devg_status dvg_udi_find_store(const struct plain_unit *engine, struct dvg_udi_store *store)
{
	const devg_status status = dvg_udi_tree_store(engine->module->udi, engine->index, store);

	if (status != DEVG_ERR_NOT_FOUND)
		return status;
	const struct dvg_udi_layout *const layout =
		dvg_udi_stock_layout(dvg_udi_value_of(engine, UDI_GFX_PROP_STOCK_FORMAT));

	/* Without a tree nothing names the buffer, and the convention is buffer 0. */
	if (!layout)
		return status;
	*store = (struct dvg_udi_store){ 0, DVG_UDI_NONE, DVG_UDI_NONE, *layout };
	return DEVG_OK;
}

/* Only a tree can name a palette, or a buffer for any engine but the frame buffer. */
static bool has_tree(const struct plain_unit *engine)
{
	return dvg_udi_value_of(engine, UDI_GFX_PROP_OPERATOR_COUNT) != 0;
}

static bool has_routes(const struct plain_layer *layer)
{
	for (size_t i = 0; i < DVG_UDI_MODE_FORMATS; i++)
		if (layer->routes[i].exists)
			return true;
	return false;
}

/* Adds a way to show direct colour, to each format that it suits and that has none yet. */
static void add_route(struct plain_layer *layer, struct plain_route route,
		      const struct dvg_udi_layout *layout, bool converted)
{
	for (devg_format format = 0; format < DEVG_FORMAT_PAL8; format++) {
		const struct dvg_udi_layout *const ours = dvg_udi_format_layout(format);
		const bool has_same_depth =
			ours->bytes == layout->bytes && memcmp(ours->width, layout->width, 3) == 0;

		if (!layer->routes[format].exists &&
		    (converted ? has_same_depth || format == DEVG_FORMAT_XRGB8888 :
				 dvg_udi_layout_fits(ours, layout)))
			layer->routes[format] = route;
	}
}

/* `converted` admits layouts that the pixels have to be converted to. */
static devg_status add_routes(const struct plain_unit *engine, struct plain_layer *layer,
			      bool is_input, bool converted)
{
	struct plain_route route = { true, (uint8_t)engine->index, 0, is_input };
	struct plain_route *const indexed = &layer->routes[DEVG_FORMAT_PAL8];
	const struct plain_range *const stock = dvg_udi_range_of(engine, UDI_GFX_PROP_STOCK_FORMAT);
	struct dvg_udi_store store;
	bool has_stock = false;

	for (route.stock_format = 1; route.stock_format <= UDI_GFX_STOCK_FORMAT_N8;
	     route.stock_format++) {
		if (!dvg_udi_segments_hold(stock->segments, stock->count, route.stock_format) ||
		    (route.stock_format == UDI_GFX_STOCK_FORMAT_N8 && !has_tree(engine)))
			continue;
		has_stock = true;
		if (route.stock_format != UDI_GFX_STOCK_FORMAT_N8)
			add_route(layer, route, dvg_udi_stock_layout(route.stock_format),
				  converted);
		else if (!indexed->exists)
			*indexed = route;
	}
	const devg_status status = has_stock ? DEVG_OK : dvg_udi_find_store(engine, &store);

	if (status || has_stock)
		return status;
	route.stock_format = 0;
	if (store.palette == DVG_UDI_NONE)
		add_route(layer, route, &store.colors, converted);
	else if (!indexed->exists)
		*indexed = route;
	return DEVG_OK;
}

static devg_status describe(const struct plain_unit *engine, struct plain_layer *layer,
			    bool is_input)
{
	const devg_status status = add_routes(engine, layer, is_input, false);

	return status ? status : add_routes(engine, layer, is_input, true);
}

/* Stores the engines from the connector backwards. */
static devg_status walk_chain(disp_adapter_t *adapter, int dispno, uint8_t *chain, uint32_t *length)
{
	const uint32_t engines = dvg_udi_module_of(adapter)->engine_count;
	struct plain_unit unit = plain_connector(adapter, dispno);

	for (*length = 0;; ++*length) {
		uint32_t input;
		const devg_status status = devg_udi_get(unit.module->udi, unit.kind, unit.index,
							UDI_GFX_PROP_INPUT, &input);

		/* A unit without the property reads 0, which does not mean engine 0. */
		if (status || input >= engines ||
		    (!input && *length && !dvg_udi_range_of(&unit, UDI_GFX_PROP_INPUT)->count))
			return status;
		if (*length == engines)
			return devg_error_set(DEVG_ERR_BAD_DATA,
					      "the inputs of UDI connector %d form a cycle",
					      dispno);
		chain[*length] = (uint8_t)input;
		unit = plain_engine(adapter, input);
	}
}

static bool serves_earlier_display(disp_adapter_t *adapter, int dispno, uint32_t engine)
{
	while (dispno--) {
		const struct plain_route *const routes =
			plain_display_of(adapter, dispno)->layers[0].routes;

		for (size_t i = 0; i < DVG_UDI_MODE_FORMATS; i++)
			if (routes[i].exists && routes[i].engine == engine)
				return true;
	}
	return false;
}

/*
 * Some providers have an engine for each depth or for each head, which a connector's INPUT chooses
 * among. The search starts at `first`. An engine is shared only if nothing else is left.
 */
static void add_inputs(disp_adapter_t *adapter, int dispno, uint32_t first, bool shared)
{
	struct plain_layer *const base = plain_display_of(adapter, dispno)->layers;
	const struct plain_unit connector = plain_connector(adapter, dispno);
	const uint32_t count = connector.module->engine_count;

	/* The second time round admits conversions. */
	for (uint32_t i = 0; i < 2 * count; i++) {
		const struct plain_unit engine = plain_engine(adapter, (first + i) % count);

		if ((shared || !serves_earlier_display(adapter, dispno, engine.index)) &&
		    dvg_udi_takes(&connector, UDI_GFX_PROP_INPUT, engine.index))
			add_routes(&engine, base, true, i >= count);
	}
}

static void add_front_engine(const struct plain_unit *engine, struct plain_display *display,
			     bool is_frontmost)
{
	struct plain_layer *const layer = &display->layers[display->layer_count];
	struct dvg_udi_store *const store = &display->cursor.store;

	if (!has_tree(engine) ||
	    !dvg_udi_takes(engine, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_DISABLED) ||
	    dvg_udi_value_of(engine, UDI_GFX_PROP_CLIP) != UDI_GFX_CLIP_INPUT)
		return;
	if (is_frontmost && !dvg_udi_find_store(engine, store) && store->palette == DVG_UDI_NONE &&
	    store->colors.width[UDI_GFX_COMPONENT_ALPHA]) {
		display->has_cursor = true;
		display->cursor.engine = engine->index;
		return;
	}
	if (display->layer_count == PLAIN_LAYERS || describe(engine, layer, false))
		return;
	layer->routes[DEVG_FORMAT_PAL8].exists = false;
	layer->engine = engine->index;
	display->layer_count += has_routes(layer);
}

devg_status dvg_udi_find_engines(disp_adapter_t *adapter, int dispno)
{
	struct plain_display *const display = plain_display_of(adapter, dispno);
	struct plain_layer *const base = display->layers;
	uint8_t *const chain = display->chain;
	uint32_t length;
	devg_status status = walk_chain(adapter, dispno, chain, &length);

	if (status)
		return status;
	display->layer_count = 1;
	status = devg_error_set(DEVG_ERR_NOT_FOUND, "it has no input");
	for (unsigned shared = 0; shared < 2 && length <= 1; shared++) {
		add_inputs(adapter, dispno, chain[0], shared);
		if (has_routes(base))
			return DEVG_OK;
	}
	while (length && !has_routes(base)) {
		const struct plain_unit engine = plain_engine(adapter, chain[--length]);

		status = describe(&engine, base, false);
	}
	if (!has_routes(base))
		return devg_error_set(status, "UDI connector %d has no frame buffer: %s", dispno,
				      devg_error_message());
	display->front_count = length;
	while (length--) {
		const struct plain_unit engine = plain_engine(adapter, chain[length]);

		add_front_engine(&engine, display, length == 0);
	}
	return DEVG_OK;
}
