/* SPDX-License-Identifier: MIT */
/* Starting the plain driver, and setting a mode one property at a time. */
#include "udi-adapter/module/plain.h"

#include <graphics/crtc.h>

#define CLOCK_TOLERANCE 200 /* VESA allows a clock to be off by one part in this many */

/* A clock in range that is near enough, or else the one that the connector has. */
static uint32_t find_clock_hz(const struct plain_unit *connector, uint32_t clock_khz)
{
	const uint32_t wanted = clock_khz * 1000, slack = wanted / CLOCK_TOLERANCE;
	const uint32_t starts[] = { wanted, wanted - slack };

	for (size_t i = 0; i < DVG_COUNT(starts) && clock_khz <= INT32_MAX / 1000; i++) {
		const uint32_t found =
			dvg_udi_least_taken(connector, UDI_GFX_PROP_DOT_CLOCK, starts[i]);

		if (found && found <= wanted + slack)
			return found;
	}
	return dvg_udi_value_of(connector, UDI_GFX_PROP_DOT_CLOCK);
}

static void offer_timing(const struct plain_unit *connector, const struct devg_timing *timing)
{
	const uint32_t values[PLAIN_TIMING_VALUES] = {
		[PLAIN_TIMING(VGA_H_FRONT_PORCH)] = (uint32_t)timing->h_front,
		[PLAIN_TIMING(VGA_H_SYNC)] = (uint32_t)timing->h_sync,
		[PLAIN_TIMING(VGA_H_BACK_PORCH)] = (uint32_t)timing->h_back,
		[PLAIN_TIMING(VGA_V_FRONT_PORCH)] = (uint32_t)timing->v_front,
		[PLAIN_TIMING(VGA_V_SYNC)] = (uint32_t)timing->v_sync,
		[PLAIN_TIMING(VGA_V_BACK_PORCH)] = (uint32_t)timing->v_back,
		[PLAIN_TIMING(VGA_H_SYNC_POL)] = !!(timing->flags & DEVG_TIMING_H_POSITIVE),
		[PLAIN_TIMING(VGA_V_SYNC_POL)] = !!(timing->flags & DEVG_TIMING_V_POSITIVE),
		[PLAIN_TIMING(DOT_CLOCK)] = find_clock_hz(connector, timing->pixel_clock_khz),
	};

	dvg_udi_offer_timing(connector, values);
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
	uint32_t size[] = { timing->width, timing->height };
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
	/* A timing without a sync pulse is only a size. */
	if (timing->h_sync)
		offer_timing(&connector, timing);
	status = dvg_udi_resize(&engine, size, true);
	if (!status)
		status = dvg_udi_offer(&engine, UDI_GFX_PROP_TRANSLATEX, 0);
	if (!status)
		status = dvg_udi_offer(&engine, UDI_GFX_PROP_TRANSLATEY, 0);
	if (!status)
		status = dvg_udi_offer(&engine, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_ENABLED);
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

	if (!dvg_udi_has_display(adapter, dispno) || !disp_dpms_is_mode(mode))
		return -1;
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

/* Connectors come in the order of their likely use, so only the first has to work. */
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
	dvg_udi_add_pixel_entries(adapter);
	dvg_udi_add_engine_entries(adapter->modefuncs);
	dvg_udi_add_cursor_entries(adapter->modefuncs);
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

static void get_extfuncs(struct dvg_udi_module *module, devg_extfuncs_t *funcs)
{
	funcs->check_mode = dvg_udi_check_size;
	funcs->surface_damaged = dvg_udi_shadow_damaged;
	for (uint32_t i = 0; i < module->display_count; i++)
		if (((const struct plain_display *)module->displays[i].state)->has_cursor)
			funcs->set_argb_cursor = dvg_udi_load_cursor;
}

const struct dvg_udi_driver dvg_udi_plain = { "UDI gfx provider", start, stop, get_extfuncs,
					      set_mode };
