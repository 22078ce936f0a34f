/* SPDX-License-Identifier: MIT */
/*
 * The driver for a provider that has the standard requests alone. It reads a connector's chain so:
 *
 *	connector <- cursor <- overlay <- ... <- frame buffer <- -1
 *
 * The frame buffer is the rearmost engine whose pixels are understood, and layer 0. An engine in
 * front of it that can be switched off is a further layer, or the cursor if it is the frontmost and
 * blends by its own alpha.
 */
#ifndef UDI_ADAPTER_PLAIN_H
#define UDI_ADAPTER_PLAIN_H

#include "udi-adapter/module/layout.h"

#define PLAIN_LAYERS 4
#define PLAIN_SEGMENTS 64 /* of one range; further ones are not seen */

/* A connector's porches, pulses, clock and polarities are consecutive properties. */
#define PLAIN_TIMING(property) (UDI_GFX_PROP_##property - UDI_GFX_PROP_VGA_H_FRONT_PORCH)
#define PLAIN_TIMING_VALUES (PLAIN_TIMING(VGA_V_SYNC_POL) + 1)

struct plain_range {
	size_t count; /* 0 if the property is missing */
	struct devg_udi_segment segments[PLAIN_SEGMENTS];
};

/* How to get a devg format on the screen. */
struct plain_route {
	bool exists;
	uint8_t engine;
	uint8_t stock_format; /* 0 to leave the engine as it is */
	bool is_input;	      /* the connector has to be pointed at the engine */
};

/* What an engine is given to show. */
struct plain_picture {
	const disp_surface_t *surface; /* NULL for nothing */
	devg_format format;
	struct devg_rect source;
};

struct plain_layer {
	struct plain_route routes[DVG_UDI_MODE_FORMATS];
	struct plain_picture wanted, shown;
	struct devg_rect dest;
	uint32_t engine;
	struct dvg_udi_store store; /* valid while something is shown */
};

/* The heights that go with one width. */
struct plain_heights {
	struct plain_heights *next; /* the next wider */
	uint32_t width;
	size_t count;
	struct devg_udi_segment segments[];
};

struct plain_display {
	struct plain_heights *heights;
	uint32_t front_count; /* how many of `chain` are in front of the frame buffer */
	bool has_cursor;
	int hot_x, hot_y;
	uint32_t layer_count;
	struct plain_layer layers[PLAIN_LAYERS], cursor;
	uint8_t chain[UINT8_MAX + 1]; /* the engines from the connector backwards */
	struct plain_range widths;
};

struct plain_state {
	uint8_t *rows; /* converted pixels on their way out */
	size_t rows_bytes;
	struct plain_range range; /* the last that was asked for */
};

static inline struct plain_display *plain_display_of(const disp_adapter_t *adapter, int dispno)
{
	return dvg_udi_display_of(adapter, dispno)->state;
}

/*
 * Behind other engines a provider may widen a shallow frame buffer, with a new mode and colours
 * that differ from the frame's. So in such modes everything is composed into the frame.
 */
static inline bool plain_is_shallow(const struct dvg_udi_display *display)
{
	return display->width && devg_format_bits(display->format) < 24;
}

/* One connector or engine. */
struct plain_unit {
	struct dvg_udi_module *module;
	enum devg_udi_unit kind;
	uint32_t index;
};

static inline struct plain_unit plain_connector(const disp_adapter_t *adapter, int dispno)
{
	return (struct plain_unit){ dvg_udi_module_of(adapter), DEVG_UDI_CONNECTOR,
				    (uint32_t)dispno };
}

static inline struct plain_unit plain_engine(const disp_adapter_t *adapter, uint32_t engine)
{
	return (struct plain_unit){ dvg_udi_module_of(adapter), DEVG_UDI_ENGINE, engine };
}

/* plain-properties.c */

bool dvg_udi_segments_hold(const struct devg_udi_segment *segments, size_t count, uint32_t value);
/* Valid until the next call. If the provider does not answer, the property is missing. */
const struct plain_range *dvg_udi_range_of(const struct plain_unit *unit, uint32_t property);
bool dvg_udi_takes(const struct plain_unit *unit, uint32_t property, uint32_t value);
/* The smallest value in range from `least` up, or 0. `least` is from 1 to INT32_MAX. */
uint32_t dvg_udi_least_taken(const struct plain_unit *unit, uint32_t property, uint32_t least);
uint32_t dvg_udi_value_of(const struct plain_unit *unit, uint32_t property);
/* Gives the property that value or fails, even if the provider never naks. */
devg_status dvg_udi_put(const struct plain_unit *unit, uint32_t property, uint32_t value);
/* The same for a property that the unit need not have, or have with that value. */
devg_status dvg_udi_offer(const struct plain_unit *unit, uint32_t property, uint32_t value);
/* The connector keeps its own value wherever it does not take the one offered. */
void dvg_udi_offer_timing(const struct plain_unit *connector,
			  const uint32_t values[PLAIN_TIMING_VALUES]);
/*
 * Gives an engine that width and height, with one pixel to an entry. With `may_grow` a side becomes
 * the next that the engine takes; if there is none it becomes 0, and the engine keeps its own.
 */
devg_status dvg_udi_resize(const struct plain_unit *engine, uint32_t size[2], bool may_grow);

/* plain-engines.c */

devg_status dvg_udi_find_engines(disp_adapter_t *adapter, int dispno);
/* Reads how the engine stores its pixels now. */
devg_status dvg_udi_find_store(const struct plain_unit *engine, struct dvg_udi_store *store);

/* plain-sizes.c */

devg_status dvg_udi_find_modes(disp_adapter_t *adapter, int dispno);
int dvg_udi_check_size(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		       const disp_crtc_settings_t *settings);

/* plain-pixels.c */

void dvg_udi_add_pixel_entries(disp_adapter_t *adapter);
/* Reads the layer's store, and checks that it takes a picture of that format and size. */
devg_status dvg_udi_open_store(disp_adapter_t *adapter, struct plain_layer *layer,
			       devg_format format, uint32_t width, uint32_t height);
/* Sends the part of a rectangle of the surface that the layer shows. */
devg_status dvg_udi_send_pixels(struct dvg_udi_module *module, const struct plain_layer *layer,
				struct devg_rect drawn);
/* Fills `area` with 0xAARRGGBB words in the layer's layout, and with 0 beyond their size. */
devg_status dvg_udi_send_words(disp_adapter_t *adapter, const struct plain_layer *layer,
			       uint32_t buffer, struct devg_rect area, const uint32_t *words,
			       int width, int height);
int dvg_udi_shadow_damaged(disp_adapter_t *adapter, disp_surface_t *surface, int x1, int y1, int x2,
			   int y2);

/* plain-layers.c */

void dvg_udi_add_engine_entries(disp_modefuncs_t *funcs);
devg_status dvg_udi_switch_engine(disp_adapter_t *adapter, const struct plain_layer *layer,
				  bool on);
devg_status dvg_udi_move_engine(disp_adapter_t *adapter, const struct plain_layer *layer, int32_t x,
				int32_t y);

/* plain-cursor.c */

void dvg_udi_add_cursor_entries(disp_modefuncs_t *funcs);
int dvg_udi_load_cursor(disp_adapter_t *adapter, int dispno, const uint32_t *pixels, int hotspot_x,
			int hotspot_y, int width, int height);

#endif
