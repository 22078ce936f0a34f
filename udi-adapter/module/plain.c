/* SPDX-License-Identifier: MIT */
/* Starting the plain driver, and setting a mode one property at a time. */
#include "udi-adapter/module/plain.h"

struct setting {
	uint32_t property, value;
};

static devg_status offer_all(const struct plain_unit *unit, const struct setting *settings,
			     size_t count)
{
	devg_status status = DEVG_OK;

	for (size_t i = 0; i < count && !status; i++)
		status = dvg_udi_offer(unit, settings[i].property, settings[i].value);
	return status;
}

/*
 * The size has given the connector a timing of its own choice, which stays where it takes no other.
 * A step on the way may be refused and work after the others, so there are two rounds.
 */
static void offer_timing(const struct plain_unit *connector, const struct devg_timing *timing)
{
	const struct setting settings[] = {
		{ UDI_GFX_PROP_VGA_H_FRONT_PORCH, (uint32_t)timing->h_front },
		{ UDI_GFX_PROP_VGA_H_SYNC, (uint32_t)timing->h_sync },
		{ UDI_GFX_PROP_VGA_H_BACK_PORCH, (uint32_t)timing->h_back },
		{ UDI_GFX_PROP_VGA_V_FRONT_PORCH, (uint32_t)timing->v_front },
		{ UDI_GFX_PROP_VGA_V_SYNC, (uint32_t)timing->v_sync },
		{ UDI_GFX_PROP_VGA_V_BACK_PORCH, (uint32_t)timing->v_back },
		{ UDI_GFX_PROP_VGA_H_SYNC_POL, !!(timing->flags & DEVG_TIMING_H_POSITIVE) },
		{ UDI_GFX_PROP_VGA_V_SYNC_POL, !!(timing->flags & DEVG_TIMING_V_POSITIVE) },
		{ UDI_GFX_PROP_DOT_CLOCK, timing->pixel_clock_khz * 1000 },
	};

	/* A timing without a sync pulse is only a size. */
	for (size_t i = 0; i < 2 * DVG_COUNT(settings) && timing->h_sync; i++)
		offer_all(connector, &settings[i % DVG_COUNT(settings)], 1);
}

static devg_status choose_engine(disp_adapter_t *adapter, int dispno, devg_format format)
{
	struct plain_display *const display = plain_display_of(adapter, dispno);
	const struct plain_route *const route = &display->layers[0].routes[format];
	const struct plain_unit connector = plain_connector(adapter, dispno);
	const struct plain_unit engine = plain_engine(adapter, route->engine);
	devg_status status = DEVG_OK;

	for (uint32_t i = 0; i < display->layer_count; i++)
		display->layers[i].shown.surface = NULL;
	for (uint32_t i = 0; i < display->front_count && !status; i++) {
		const struct plain_unit front = plain_engine(adapter, display->chain[i]);

		status = dvg_udi_offer(&front, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_DISABLED);
	}
	display->layers[0].engine = route->engine;
	if (!status && route->is_input)
		status = dvg_udi_put(&connector, UDI_GFX_PROP_INPUT, route->engine);
	if (!status && route->stock_format)
		status = dvg_udi_put(&engine, UDI_GFX_PROP_STOCK_FORMAT, route->stock_format);
	return status;
}

static devg_status set_mode(disp_adapter_t *adapter, int dispno, devg_format format,
			    const struct devg_timing *timing)
{
	struct plain_layer *const base = plain_display_of(adapter, dispno)->layers;
	const struct plain_unit connector = plain_connector(adapter, dispno);
	const struct plain_unit engine = plain_engine(adapter, base->routes[format].engine);
	const struct setting frame[] = {
		{ UDI_GFX_PROP_UNIT_WIDTH, 1 },
		{ UDI_GFX_PROP_UNIT_HEIGHT, 1 },
		{ UDI_GFX_PROP_WIDTH, timing->width },
		{ UDI_GFX_PROP_HEIGHT, timing->height },
		{ UDI_GFX_PROP_TRANSLATEX, 0 },
		{ UDI_GFX_PROP_TRANSLATEY, 0 },
		{ UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_ENABLED },
	};
	devg_status status =
		dvg_udi_offer(&connector, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_DISABLED);

	if (!status)
		status = choose_engine(adapter, dispno, format);
	if (!status)
		status = dvg_udi_put(&connector, UDI_GFX_PROP_WIDTH, timing->width);
	if (!status)
		status = dvg_udi_put(&connector, UDI_GFX_PROP_HEIGHT, timing->height);
	if (status)
		return status;
	offer_timing(&connector, timing);
	status = offer_all(&engine, frame, DVG_COUNT(frame));
	if (!status)
		status =
			dvg_udi_offer(&connector, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_ENABLED);
	return status ? status :
			dvg_udi_open_store(adapter, base, format, timing->width, timing->height);
}

/* Plain UDI has one saving state: a connector that is disabled. */
static int set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	const struct plain_unit connector = plain_connector(adapter, dispno);

	return dvg_udi_result(dvg_udi_put(&connector, UDI_GFX_PROP_ENABLE,
					  mode == DISP_DPMS_MODE_ON ?
						  UDI_GFX_PROP_ENABLE_ENABLED :
						  UDI_GFX_PROP_ENABLE_DISABLED));
}

static devg_status start_display(disp_adapter_t *adapter, int dispno)
{
	const struct plain_unit connector = plain_connector(adapter, dispno);
	const devg_status status = dvg_udi_find_engines(adapter, dispno);

	if (status)
		return status;
	if (dvg_udi_takes(&connector, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_DISABLED))
		adapter->modefuncs->set_dpms_mode = set_dpms_mode;
	return dvg_udi_find_modes(adapter, dispno);
}

/* Connectors come in the order of their likely use. One after the first may be left without modes.
 */
static devg_status start(disp_adapter_t *adapter)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);

	module->state = devg_host_alloc(sizeof(struct plain_state));
	for (uint32_t i = 0; i < module->display_count; i++) {
		module->displays[i].state = devg_host_alloc(sizeof(struct plain_display));
		if (!module->state || !module->displays[i].state)
			return DEVG_ERR_NO_MEMORY;
		const devg_status status = start_display(adapter, (int)i);

		if (status && i == 0)
			return status;
		if (status)
			disp_log(adapter, DEVG_LOG_WARNING, "%s", devg_error_message());
	}
	adapter->caps |= DEVG_CAP_SHADOWED | DISP_CAP_DYNAMIC_MODESWITCH;
	dvg_udi_add_plain_entries(adapter);
	return DEVG_OK;
}

static void stop(struct dvg_udi_module *module)
{
	const struct plain_state *const state = module->state;

	if (state)
		devg_host_free(state->rows);
	for (uint32_t i = 0; i < module->display_count; i++) {
		struct plain_display *const display = module->displays[i].state;

		while (display && display->heights) {
			struct plain_heights *const heights = display->heights;

			display->heights = heights->next;
			devg_host_free(heights);
		}
	}
}

const struct dvg_udi_driver dvg_udi_plain = { "UDI gfx provider", start, stop,
					      dvg_udi_add_plain_extensions, set_mode };
