/* SPDX-License-Identifier: MIT */
/* The state of the soft chip, a display controller in memory. devg-soft(4) describes it. */
#ifndef SOFT_SOFT_H
#define SOFT_SOFT_H

#include "monitor.h"

#include <graphics/disputil.h>
#include <graphics/ext.h>

#define SOFT_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define SOFT_MAX_DISPLAYS 2
#define SOFT_MAX_LAYERS 16
#define SOFT_MAX_PLANES 3
#define SOFT_MAX_SIZE 16384
#define SOFT_MAX_CURSOR 512
#define SOFT_MAX_CLOCK_KHZ 100000000
#define SOFT_FORMAT_COUNT 14
#define SOFT_COLORS 256

/* Where the samples of one kind lie: their plane, the first one's byte, and the bytes between. */
struct soft_samples {
	uint8_t plane, offset, step;
};

struct soft_format {
	const char *name;
	unsigned layer_format, surface_format;
	uint8_t planes;
	struct soft_samples main, u, v; /* the last two are for YUV, whose luma is the first */
	uint8_t x_shift, y_shift;	/* of the chroma */
};

/* The calls that a layer can be told to refuse, whatever it advertises. */
enum soft_call {
	SOFT_CALL_ENABLE = 1 << 0,
	SOFT_CALL_SURFACE = 1 << 1,
	SOFT_CALL_SOURCE = 1 << 2,
	SOFT_CALL_DEST = 1 << 3,
	SOFT_CALL_SCALE = 1 << 4,
	SOFT_CALL_BLEND = 1 << 5,
	SOFT_CALL_MAP = 1 << 6,
	SOFT_CALL_KEY = 1 << 7,
	SOFT_CALL_ADJUST = 1 << 8,
	SOFT_CALL_FLAGS = 1 << 9,
	SOFT_CALL_PALETTE = 1 << 10,
	SOFT_CALL_ORDER = 1 << 11
};

/* Every member of these two structures is an option. */
struct soft_limits {
	uint32_t formats;			 /* bit n is soft_formats[n] */
	uint32_t scale, adjust, edges, viewport; /* DISP_LAYER_CAP_* */
	uint32_t blend;				 /* DISP_ALPHA_* and DISP_BLEND_* */
	uint32_t keys;				 /* DISP_LAYER_CHROMAKEY_CAP_* */
	uint32_t key_with_blend, order, disable;
	uint32_t max_upscale, max_downscale, min_width, min_height, max_width, max_height;
	uint32_t refuse; /* enum soft_call */
};

struct soft_config {
	uint32_t displays, layers, cursor, argb_cursor, retrace, retrace_hz, gamma, dpms, flip;
	uint32_t memory_kib, slow_memory, fixed_modes, interlace, max_clock_khz;
};

struct soft_plane {
	const disp_surface_t *owner;
	const uint8_t *pixels;
	size_t stride_bytes;
};

/* One axis of a viewport. A length of 0 says that it has not been set. */
struct soft_range {
	int start, length;
};

struct soft_viewport {
	struct soft_range x, y;
};

enum soft_control {
	SOFT_BRIGHTNESS,
	SOFT_CONTRAST,
	SOFT_SATURATION,
	SOFT_HUE,
	SOFT_CONTROL_COUNT
};

struct soft_layer {
	bool enabled, ignores_alpha, has_palette;
	const struct soft_format *format; /* NULL without a surface */
	struct soft_plane planes[SOFT_MAX_PLANES], map;
	int width, height;
	struct soft_viewport source, dest;
	unsigned flags, alpha_mode, chroma_mode;
	int m1, m2, controls[SOFT_CONTROL_COUNT];
	disp_color_t key;
	disp_color_t palette[SOFT_COLORS];
};

struct soft_scene {
	struct soft_layer layers[SOFT_MAX_LAYERS];
	unsigned order[SOFT_MAX_LAYERS];
};

struct soft_cursor {
	uint32_t *pixels; /* 0xAARRGGBB */
	int width, height, hot_x, hot_y, x, y;
	bool visible;
};

struct soft_display {
	const struct soft_format *format; /* NULL until a mode is set */
	int width, height, dpms_mode;
	unsigned stride_bytes;
	uint64_t frame_ns, last_retrace_ns;

	/* Layer calls write `pending`, and layer_update_end latches it into `shown`. */
	struct soft_scene shown, pending;
	uint64_t open_layers;
	uint32_t fresh_sources; /* the layers given a source viewport in this update */

	disp_color_t palette[SOFT_COLORS];
	uint8_t gamma[3][SOFT_COLORS];
	struct soft_cursor cursor;
	struct soft_monitor monitor;
};

struct soft_chip {
	struct soft_config config;
	struct soft_limits limits[SOFT_MAX_LAYERS];
	struct soft_allocation *allocations;
	uint64_t allocated_bytes;
	unsigned retraces[SOFT_MAX_DISPLAYS];
	struct soft_display displays[SOFT_MAX_DISPLAYS];
};

static inline struct soft_chip *soft_chip_of(const disp_adapter_t *adapter)
{
	return adapter->ms_ctx;
}

/* soft.c */

/* NULL, with a warning, for a display that does not exist. */
struct soft_display *soft_display_of(disp_adapter_t *adapter, int dispno);
/* Warns that the caller broke the driver interface, and gives -1. */
int soft_misuse(disp_adapter_t *adapter, const char *what);
void soft_module_info(disp_adapter_t *adapter, disp_module_info_t *info);

/* options.c */
int soft_configure(disp_adapter_t *adapter, const char *options);

/* memory.c */
extern const struct soft_format soft_formats[SOFT_FORMAT_COUNT];
const struct soft_format *soft_format_of_layer(unsigned layer_format);
unsigned soft_stride(const struct soft_format *format, unsigned plane, int width);
/* Whether the surface is the chip's own, and large enough for that plane of such an image. */
bool soft_surface_fits(const struct soft_chip *chip, const disp_surface_t *surface,
		       const struct soft_format *format, unsigned plane, int width, int height);
/* The surface that holds `bytes` from a device address, or NULL. */
const disp_surface_t *soft_surface_at(const struct soft_chip *chip, unsigned offset, size_t bytes);
void soft_memory_release(disp_adapter_t *adapter);
void soft_memory_add_funcs(disp_memfuncs_t *funcs, int tabsize);

/* modes.c */
void soft_await_retrace(disp_adapter_t *adapter, int dispno);
int soft_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		    const disp_crtc_settings_t *settings);
int soft_load_palette(disp_adapter_t *adapter, disp_color_t *palette, int index, int count,
		      const disp_color_t *colors);
void soft_modes_add_funcs(disp_modefuncs_t *funcs, int tabsize);

/* query.c */
uint64_t soft_depths_of(const struct soft_chip *chip, unsigned index);
int soft_layer_query(disp_adapter_t *adapter, int dispno, int layer_idx, int fmt_idx,
		     disp_layer_query_t *info);

/* layers.c */
void soft_layers_reset(const struct soft_chip *chip, struct soft_display *display);
void soft_layers_forget(struct soft_display *display, const disp_surface_t *surface);
void soft_layers_add_funcs(disp_modefuncs_t *funcs, int tabsize);

/* cursor.c */
int soft_set_argb_cursor(disp_adapter_t *adapter, int dispno, const uint32_t *pixels, int hotspot_x,
			 int hotspot_y, int width, int height);
void soft_cursor_add_funcs(disp_modefuncs_t *funcs, int tabsize);

/* scanout.c */
int soft_snapshot(disp_adapter_t *adapter, int dispno, int output, int x1, int y1, int x2, int y2,
		  disp_surface_t *surf);

#endif
