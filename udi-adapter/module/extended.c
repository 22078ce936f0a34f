/* SPDX-License-Identifier: MIT */
/* Starting the extended driver, and its entries that take a request or two. */
#include "udi-adapter/module/extended.h"

#include <limits.h>

#define RAMP_ENTRIES 256

static bool in_hardware(disp_adapter_t *adapter, int dispno, uint32_t support_property)
{
	return dvg_udi_connector_value(adapter, dispno, support_property) == DEVG_HARDWARE;
}

static void read_retrace_count(disp_adapter_t *adapter, int dispno)
{
	dvg_udi_module_of(adapter)->retrace_counts[dispno] =
		dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_RETRACE_COUNT);
}

/* ---- Setting a mode ---- */

/* Which planes there are can depend on the mode. */
static void read_planes(disp_adapter_t *adapter, struct extended_display *display)
{
	for (uint32_t i = 0; i < display->layer_count; i++) {
		struct devg_plane_info *const plane = &display->layers[i].plane;
		uint32_t *const members[] = { &plane->formats, &plane->features, &plane->max_width,
					      &plane->max_height };

		for (uint32_t j = 0; j < DVG_COUNT(members); j++)
			devg_udi_get(dvg_udi_module_of(adapter)->udi, DEVG_UDI_ENGINE,
				     display->first_engine + i, UDI_GFX_DEVG_PROP_PLANE_FORMATS + j,
				     members[j]);
	}
}

static devg_status set_mode(disp_adapter_t *adapter, int dispno, devg_format format,
			    const struct devg_timing *timing)
{
	struct extended_display *const display = extended_display_of(adapter, dispno);
	const devg_status status = dvg_udi_send_mode(adapter, dispno, format, timing, 0);

	if (status)
		return status;
	read_retrace_count(adapter, dispno);
	read_planes(adapter, display);
	dvg_udi_reset_layers(display);
	dvg_udi_restart_memory(adapter, dispno);
	return DEVG_OK;
}

/* ---- The cursor ---- */

static devg_status set_cursor_pair(disp_adapter_t *adapter, int dispno, uint32_t property,
				   int first, int second)
{
	const uint32_t engine = extended_display_of(adapter, dispno)->cursor_engine;
	struct {
		udi_gfx_devg_commit_t head;
		udi_gfx_devg_setting_t settings[2];
	} commit = { .settings = { { engine, property, (uint32_t)first },
				   { engine, property + 1, (uint32_t)second } } };

	return dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_COMMIT, &commit.head.header,
			       sizeof(commit));
}

static int set_argb_cursor(disp_adapter_t *adapter, int dispno, const uint32_t *pixels,
			   int hotspot_x, int hotspot_y, int width, int height)
{
	struct extended_display *const display = extended_display_of(adapter, dispno);
	devg_udi *const udi = dvg_udi_module_of(adapter)->udi;
	const struct devg_rect area = { 0, 0, width, height };
	const size_t count = (size_t)width * (size_t)height;
	uint8_t *const bytes = devg_host_alloc(4 * count);
	uint32_t buffer;
	devg_status status =
		bytes ? set_cursor_pair(adapter, dispno, UDI_GFX_PROP_WIDTH, width, height) :
			DEVG_ERR_NO_MEMORY;

	for (size_t i = 0; i < count && !status; i++)
		UDI_ATTR32_SET(bytes + 4 * i, pixels[i])
	if (!status)
		status = devg_udi_get(udi, DEVG_UDI_ENGINE, display->cursor_engine,
				      UDI_GFX_DEVG_PROP_IMAGE, &buffer);
	if (!status)
		status = devg_udi_buffer_write(udi, buffer, &area, bytes, 4 * count, 0);
	devg_host_free(bytes);
	display->hot_x = hotspot_x;
	display->hot_y = hotspot_y;
	return !status && in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_CURSOR_SUPPORT) ? 0 : -1;
}

static void set_hw_cursor_pos(disp_adapter_t *adapter, int dispno, int x, int y)
{
	const struct extended_display *const display = extended_display_of(adapter, dispno);

	dvg_udi_tolerate(set_cursor_pair(adapter, dispno, UDI_GFX_PROP_TRANSLATEX,
					 x - display->hot_x, y - display->hot_y));
}

static void switch_cursor(disp_adapter_t *adapter, int dispno, uint32_t enable)
{
	dvg_udi_tolerate(devg_udi_set(dvg_udi_module_of(adapter)->udi, DEVG_UDI_ENGINE,
				      extended_display_of(adapter, dispno)->cursor_engine,
				      UDI_GFX_PROP_ENABLE, enable));
}

static void enable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	switch_cursor(adapter, dispno, UDI_GFX_PROP_ENABLE_ENABLED);
}

static void disable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	switch_cursor(adapter, dispno, UDI_GFX_PROP_ENABLE_DISABLED);
}

/*
 * ---- Colours, power, retrace and captures ----
 *
 * A chip may turn out to refuse an entry that it has. The provider then stands in for it, which is
 * undone here and reported as the refusal that it was.
 */

static int set_palette(disp_adapter_t *adapter, int dispno, int first, int count,
		       disp_color_t *colors)
{
	if (!dvg_udi_has_display(adapter, dispno) || !dvg_udi_is_in_palette(first, count))
		return -1;
	struct extended_display *const display = extended_display_of(adapter, dispno);

	memcpy(display->palette + first, colors, (size_t)count * sizeof(*colors));
	return dvg_udi_result(
		dvg_udi_write_palette(adapter, display->palette_buffer, first, colors, count));
}

static int set_color_lut16(disp_adapter_t *adapter, int dispno, const uint16_t *red,
			   const uint16_t *green, const uint16_t *blue)
{
	struct {
		udi_gfx_devg_header_t header;
		uint16_t red[RAMP_ENTRIES], green[RAMP_ENTRIES], blue[RAMP_ENTRIES];
	} *const request = devg_host_alloc(sizeof(*request));

	if (!request)
		return -1;
	memcpy(request->red, red, sizeof(request->red));
	memcpy(request->green, green, sizeof(request->green));
	memcpy(request->blue, blue, sizeof(request->blue));
	const devg_status status = dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_SET_GAMMA,
						   &request->header, sizeof(*request));
	const bool taken = !status && in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_GAMMA_SUPPORT);

	if (!status && !taken)
		dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_SET_GAMMA, &request->header,
				sizeof(request->header));
	devg_host_free(request);
	return taken ? 0 : -1;
}

static devg_status set_power(disp_adapter_t *adapter, int dispno, int power)
{
	return devg_udi_set(dvg_udi_module_of(adapter)->udi, DEVG_UDI_CONNECTOR, (uint32_t)dispno,
			    UDI_GFX_DEVG_PROP_POWER, (uint32_t)power);
}

/* Here and in wait_vsync, it is the provider that refuses a bad argument. */
static int set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	if (set_power(adapter, dispno, mode))
		return -1;
	if (mode == DISP_DPMS_MODE_ON ||
	    in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_DPMS_SUPPORT))
		return 0;
	set_power(adapter, dispno, DISP_DPMS_MODE_ON);
	return -1;
}

static int wait_vsync(disp_adapter_t *adapter, int dispno)
{
	udi_gfx_devg_header_t request;

	adapter->callback(adapter->callback_handle, DISP_CALLBACK_UNLOCK, NULL);
	const devg_status status = dvg_udi_command(adapter, dispno, UDI_GFX_DEVG_WAIT_RETRACE,
						   &request, sizeof(request));

	adapter->callback(adapter->callback_handle, DISP_CALLBACK_LOCK, NULL);
	if (status || !in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_RETRACE_SUPPORT))
		return -1;
	read_retrace_count(adapter, dispno);
	return 0;
}

static int snapshot(disp_adapter_t *adapter, int dispno, int output, int x1, int y1, int x2, int y2,
		    disp_surface_t *surface)
{
	(void)output;
	if (!dvg_udi_has_display(adapter, dispno))
		return -1;
	const struct dvg_udi_display *const display = dvg_udi_display_of(adapter, dispno);
	udi_gfx_devg_header_t request;
	const size_t wanted = sizeof(request) + (size_t)4 * display->width * display->height;
	uint8_t *reply;
	size_t bytes;

	if (surface->pixel_format != DISP_SURFACE_FORMAT_ARGB8888 ||
	    (uint32_t)x2 >= display->width || (uint32_t)y2 >= display->height ||
	    dvg_udi_long_command(adapter, dispno, UDI_GFX_DEVG_CAPTURE, &request, sizeof(request),
				 wanted, &reply, &bytes))
		return -1;
	const uint32_t *const pixels = (const void *)(reply + sizeof(request));

	for (size_t y = (size_t)y1; y <= (size_t)y2; y++) {
		uint8_t *to = surface->vidptr + (y - (size_t)y1) * surface->stride;

		for (size_t x = (size_t)x1; x <= (size_t)x2; x++, to += 4)
			UDI_ATTR32_SET(to, pixels[y * display->width + x])
	}
	devg_host_free(reply);
	return 0;
}

/* ---- Starting ---- */

/* An entry is offered if any display has it. The provider stands in on the others. */
static void add_features(disp_adapter_t *adapter, int dispno, disp_modefuncs_t *funcs)
{
	struct extended_state *const state = extended_state_of(adapter);
	struct extended_display *const display = extended_display_of(adapter, dispno);

	display->has_bus = in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_I2C_SUPPORT);
	state->has_bus |= display->has_bus;
	state->has_edid |= in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_EDID_SUPPORT);
	if (in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_CURSOR_SUPPORT)) {
		state->has_cursor = true;
		funcs->enable_hw_cursor = enable_hw_cursor;
		funcs->disable_hw_cursor = disable_hw_cursor;
		funcs->set_hw_cursor_pos = set_hw_cursor_pos;
	}
	if (in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_RETRACE_SUPPORT))
		funcs->wait_vsync = wait_vsync;
	if (in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_GAMMA_SUPPORT))
		funcs->set_color_lut16 = set_color_lut16;
	if (in_hardware(adapter, dispno, UDI_GFX_DEVG_PROP_DPMS_SUPPORT))
		funcs->set_dpms_mode = set_dpms_mode;
}

static devg_status start_display(disp_adapter_t *adapter, int dispno)
{
	const uint32_t planes =
		dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_PLANE_COUNT);
	const uint32_t layers = DVG_MAX(DVG_MIN(planes, DEVG_MAX_LAYERS), 1u);
	struct extended_display *const display =
		devg_host_alloc(sizeof(*display) + layers * sizeof(*display->layers));

	if (!display)
		return DEVG_ERR_NO_MEMORY;
	dvg_udi_display_of(adapter, dispno)->state = display;
	display->layer_count = layers;
	display->first_engine =
		dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_FIRST_ENGINE);
	display->cursor_engine =
		dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_CURSOR_ENGINE);
	display->palette_buffer =
		dvg_udi_connector_value(adapter, dispno, UDI_GFX_DEVG_PROP_DISPLAY_PALETTE);
	read_planes(adapter, display);
	add_features(adapter, dispno, adapter->modefuncs);
	return dvg_udi_list_modes(adapter, dispno);
}

static devg_status start(disp_adapter_t *adapter)
{
	struct dvg_udi_module *const module = dvg_udi_module_of(adapter);
	const uint32_t kib =
		dvg_udi_connector_value(adapter, 0, UDI_GFX_DEVG_PROP_VIDEO_MEMORY_KIB);

	module->state = devg_host_alloc(sizeof(struct extended_state));
	devg_status status = module->state ? DEVG_OK : DEVG_ERR_NO_MEMORY;

	adapter->adapter_ram = (int)DVG_MIN(kib, INT_MAX / 1024u) * 1024;
	for (uint32_t i = 0; i < module->display_count && !status; i++)
		status = start_display(adapter, (int)i);
	if (status)
		return status;
	adapter->modefuncs->set_palette = set_palette;
	adapter->modefuncs->snapshot = snapshot;
	dvg_udi_add_layer_entries(adapter->modefuncs);
	dvg_udi_add_memory_entries(adapter->memfuncs);
	return DEVG_OK;
}

/* Images that are left go when the provider is unbound. */
static void stop(struct dvg_udi_module *module)
{
	struct extended_state *const state = module->state;

	while (state && state->images) {
		struct extended_image *const image = state->images;

		state->images = image->next;
		devg_host_free(image);
	}
	for (uint32_t i = 0; i < module->display_count && module->displays[i].state; i++)
		devg_host_free(((struct extended_display *)module->displays[i].state)->edid);
}

static void get_extfuncs(struct dvg_udi_module *module, devg_extfuncs_t *funcs)
{
	const struct extended_state *const state = module->state;

	funcs->check_mode = dvg_udi_check_mode;
	funcs->alloc_surface = dvg_udi_alloc_image;
	funcs->surface_damaged = dvg_udi_image_damaged;
	funcs->set_argb_cursor = state->has_cursor ? set_argb_cursor : NULL;
	dvg_udi_add_monitor_entries(state, funcs);
}

const struct dvg_udi_driver dvg_udi_extended = { "UDI gfx provider, with devgkit's extensions",
						 start, stop, get_extfuncs, set_mode };
