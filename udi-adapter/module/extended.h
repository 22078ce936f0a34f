/* SPDX-License-Identifier: MIT */
/*
 * The driver for a provider with the extensions of <udi_gfx_devg.h>. It offers only what the chip
 * behind the provider does itself, so the framework in front composes what it would for that chip,
 * and the one behind has nothing left to do.
 */
#ifndef UDI_ADAPTER_EXTENDED_H
#define UDI_ADAPTER_EXTENDED_H

#include "udi-adapter/module/module.h"

#include <udi_gfx_devg.h>

/* The properties that make up a layer. extended-layers.c has their numbers. */
enum dvg_udi_setting {
	SET_ENABLE,
	SET_IMAGE,
	SET_X,
	SET_Y,
	SET_WIDTH,
	SET_HEIGHT,
	SET_SOURCE_X,
	SET_SOURCE_Y,
	SET_SOURCE_WIDTH,
	SET_SOURCE_HEIGHT,
	SET_FLAGS,
	SET_BLEND,
	SET_M1,
	SET_M2,
	SET_ALPHA_MAP,
	SET_KEY_MODE,
	SET_KEY,
	SET_BRIGHTNESS,
	SET_CONTRAST,
	SET_SATURATION,
	SET_HUE,
	SETTINGS
};

struct extended_layer {
	uint32_t wanted[SETTINGS], sent[SETTINGS];
	bool is_known; /* whether `sent` is what the engine has */
	struct devg_plane_info plane;
};

/* Whether the provider shows what the last update asked for. */
enum extended_scene {
	SCENE_SHOWN,
	SCENE_REFUSED,
	SCENE_REFUSAL_REPORTED
};

struct extended_display {
	uint32_t first_engine, cursor_engine, palette_buffer;
	enum extended_scene scene;
	bool has_bus;
	bool is_slow;	/* its video memory, to read */
	bool is_copied; /* its frame, by the provider, as the chip cannot flip */
	int hot_x, hot_y;
	uint8_t *edid; /* between the calls for its blocks */
	size_t edid_bytes;
	uint8_t order[DEVG_MAX_LAYERS], sent_order[DEVG_MAX_LAYERS]; /* the layers, back first */
	uint32_t layer_count;
	uint32_t palette[DVG_UDI_PALETTE_SIZE];
	struct extended_layer layers[];
};

/* One of the provider's images, as up to three surfaces. */
struct extended_image {
	struct extended_image *next;
	uint32_t number;
	int dispno;
	unsigned users; /* surfaces that have not been freed */
	bool is_first;	/* of its display: the frame that has to show, even if only as a copy */
	bool has_own_palette;
	uint32_t bytes; /* of the first plane */
	disp_surface_t planes[DEVG_MAX_PLANES];
};

struct extended_state {
	struct extended_image *images; /* in the order of their offsets */
	struct extended_image *latest; /* whose further planes may be asked for next */
	bool has_cursor, has_bus, has_edid;
	/* Room to build a commit or a palette in, under the device's lock. */
	union {
		struct {
			udi_gfx_devg_commit_t head;
			udi_gfx_devg_setting_t settings[DEVG_MAX_LAYERS * (SETTINGS + 1) + 1];
		} commit;
		uint8_t palette[4 * DVG_UDI_PALETTE_SIZE];
	} work;
};

static inline struct extended_state *extended_state_of(const disp_adapter_t *adapter)
{
	return dvg_udi_module_of(adapter)->state;
}

static inline struct extended_display *extended_display_of(const disp_adapter_t *adapter,
							   int dispno)
{
	return dvg_udi_display_of(adapter, dispno)->state;
}

static inline struct extended_image *extended_image_of(const disp_surface_t *surface)
{
	return (struct extended_image *)surface->driver_private;
}

/* extended-commands.c */

/* A property, or 0 if the provider does not answer. */
uint32_t dvg_udi_connector_value(disp_adapter_t *adapter, int dispno, uint32_t property);
/*
 * Fills in the header of `request`, which has `bytes` with its tail, and carries it out. The reply
 * replaces the start of it, up to the size of any command's structure.
 */
devg_status dvg_udi_command(disp_adapter_t *adapter, int dispno, uint32_t command,
			    udi_gfx_devg_header_t *request, size_t bytes);
/* For a reply with a tail. The caller frees *reply, which is NULL on failure. */
devg_status dvg_udi_long_command(disp_adapter_t *adapter, int dispno, uint32_t command,
				 udi_gfx_devg_header_t *request, size_t bytes, size_t capacity,
				 uint8_t **reply, size_t *reply_bytes);
devg_status dvg_udi_write_palette(disp_adapter_t *adapter, uint32_t buffer, int first,
				  const uint32_t *words, int count);

/* extended-modes.c */

devg_status dvg_udi_list_modes(disp_adapter_t *adapter, int dispno);
/* `flags` are those of SET_MODE. */
devg_status dvg_udi_send_mode(disp_adapter_t *adapter, int dispno, devg_format format,
			      const struct devg_timing *timing, uint32_t flags);
int dvg_udi_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t number,
		       const disp_crtc_settings_t *settings);

/* extended-monitor.c */

void dvg_udi_add_monitor_entries(const struct extended_state *state, devg_extfuncs_t *funcs);

/* extended-memory.c */

void dvg_udi_add_memory_entries(disp_memfuncs_t *funcs);
disp_surface_t *dvg_udi_alloc_image(disp_adapter_t *adapter, int dispno, int width, int height,
				    unsigned format, unsigned flags);
/* After a mode is set: learns what the display's memory is like. */
void dvg_udi_restart_memory(disp_adapter_t *adapter, int dispno);

/* extended-layers.c */

void dvg_udi_add_layer_entries(disp_modefuncs_t *funcs);
void dvg_udi_reset_layers(struct extended_display *display);
void dvg_udi_forget_image(struct extended_display *display, uint32_t number);
int dvg_udi_image_damaged(disp_adapter_t *adapter, disp_surface_t *surface, int x1, int y1, int x2,
			  int y2);

#endif
