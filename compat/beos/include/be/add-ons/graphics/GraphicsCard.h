/* SPDX-License-Identifier: MIT */
/* The graphics card interface of BeOS Release 3, on a devgkit display. See devg_beos(3). */
#ifndef DEVG_BE_GRAPHICS_CARD_H
#define DEVG_BE_GRAPHICS_CARD_H

#include <be/interface/GraphicsDefs.h>
#include <devg/devg.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Opcodes, and what `data` points to. */
enum {
	B_OPEN_GRAPHICS_CARD,	   /* graphics_card_spec, or NULL */
	B_CLOSE_GRAPHICS_CARD,	   /* nothing */
	B_GET_GRAPHICS_CARD_INFO,  /* graphics_card_info */
	B_GET_GRAPHICS_CARD_HOOKS, /* graphics_card_hook[B_HOOK_COUNT] */
	B_SET_INDEXED_COLOR,	   /* indexed_color */
	B_GET_SCREEN_SPACES,	   /* uint32 */
	B_CONFIG_GRAPHICS_CARD,	   /* graphics_card_config */
	B_GET_REFRESH_RATES,	   /* refresh_rate_info */
	B_SET_SCREEN_GAMMA	   /* screen_gamma */
};

/* The flags of graphics_card_info. */
enum {
	B_CRT_CONTROL = 0x1,
	B_GAMMA_CONTROL = 0x2,
	B_FRAME_BUFFER_CONTROL = 0x4,
	B_PARALLEL_BUFFER_ACCESS = 0x8
};

typedef struct graphics_card_spec {
	void *screen_base, *io_base;
	uint32 vendor_id, device_id;
	uint32 _reserved1_, _reserved2_;
} graphics_card_spec;

typedef struct graphics_card_info {
	int16 version, id;
	void *frame_buffer;
	char rgba_order[4];
	int16 flags;
	int16 bits_per_pixel; /* 8, 15, 16 or 32 */
	int32 bytes_per_row;
	int16 width, height;
} graphics_card_info;

typedef struct indexed_color {
	int32 index;
	rgb_color color;
} indexed_color;

typedef struct graphics_card_config {
	uint32 space;
	float refresh_rate;			      /* in hertz; 0 for the best one */
	uint8 h_position, v_position, h_size, v_size; /* 0 to 100; 50 changes nothing */
} graphics_card_config;

typedef struct refresh_rate_info {
	float min, max, current;
} refresh_rate_info;

typedef struct screen_gamma {
	uint8 red[256], green[256], blue[256];
} screen_gamma;

#define B_GRAPHICS_HOOK_COUNT 48
#define B_HOOK_COUNT B_GRAPHICS_HOOK_COUNT

typedef void (*graphics_card_hook)(void);

int32 control_graphics_card(uint32 opcode, void *data);

/* ---- Additions of devgkit ---- */

/* The places of the hooks that are supplied, and the types to cast them to. */
enum {
	DEVG_BEOS_DEFINE_CURSOR = 0,
	DEVG_BEOS_MOVE_CURSOR = 1,
	DEVG_BEOS_SHOW_CURSOR = 2,
	DEVG_BEOS_SYNC = 10
};

typedef int32 devg_beos_define_cursor_fn(const uchar *xor_mask, const uchar *and_mask, int32 width,
					 int32 height, int32 hot_x, int32 hot_y);
typedef int32 devg_beos_move_cursor_fn(int32 x, int32 y);
typedef int32 devg_beos_show_cursor_fn(bool visible);
typedef int32 devg_beos_sync_fn(void);

/*
 * Says which display B_OPEN_GRAPHICS_CARD opens, for the whole process. The device stays the
 * caller's. NULL, as at the start, is the device that DEVG_DEVICE names, or else soft.
 */
devg_status devg_beos_bind(devg_device *device, uint32_t display);

#ifdef __cplusplus
}
#endif

#endif
