/* SPDX-License-Identifier: MIT */
/*
 * What devgkit adds to the UDI graphics metalanguage: custom properties, and an encoding for
 * commands. Include it after <udi_gfx.h>. Neither side needs any of it.
 *
 * Custom numbers mean something else to another driver, so a client first gets
 * UDI_GFX_DEVG_PROP_MAGIC of connector 0, and uses nothing here unless that is UDI_GFX_DEVG_MAGIC.
 * From then on a range request tells whether a property exists, and a reply whether a command does.
 *
 * Each connector has engines of its own, numbered without gaps: its layers, and then its cursor.
 * They start out chained in that order, with only the first one enabled:
 *
 *	connector <- cursor <- last layer <- ... <- first layer <- -1
 *
 * A layer engine is a struct devg_layer whose `dest` is TRANSLATEX, TRANSLATEY, WIDTH and HEIGHT.
 * Every engine can do everything, in software if need be, and properties tell what the chip does.
 */
#ifndef _UDI_GFX_DEVG_H
#define _UDI_GFX_DEVG_H

#include <devg/devg.h>
#include <udi_gfx.h>

#define UDI_GFX_DEVG_MAGIC 0x67766564u /* "devg" */

/* ---- Properties of connectors ---- */

#define UDI_GFX_DEVG_PROP_MAGIC (UDI_GFX_PROP_CUSTOM + 0x100)

/*
 * Writable. The first three belong to the mode, and changing one sets it anew. MODE_FORMAT is a
 * devg_format, or -1 for automatic.
 */
#define UDI_GFX_DEVG_PROP_MODE_FORMAT (UDI_GFX_PROP_CUSTOM + 0x101)
#define UDI_GFX_DEVG_PROP_FRAMES (UDI_GFX_PROP_CUSTOM + 0x102) /* to compose into: 1 to 3 */
#define UDI_GFX_DEVG_PROP_INTERLACED (UDI_GFX_PROP_CUSTOM + 0x103)
#define UDI_GFX_DEVG_PROP_POWER (UDI_GFX_PROP_CUSTOM + 0x104) /* enum devg_power, while enabled */

/* Read-only. */
#define UDI_GFX_DEVG_PROP_FIRST_ENGINE (UDI_GFX_PROP_CUSTOM + 0x105)
#define UDI_GFX_DEVG_PROP_CURSOR_ENGINE (UDI_GFX_PROP_CUSTOM + 0x106)
#define UDI_GFX_DEVG_PROP_DISPLAY_PALETTE (UDI_GFX_PROP_CUSTOM + 0x107) /* a buffer of 0xRRGGBB */
#define UDI_GFX_DEVG_PROP_RETRACE_COUNT (UDI_GFX_PROP_CUSTOM + 0x108)
#define UDI_GFX_DEVG_PROP_VIDEO_MEMORY_KIB (UDI_GFX_PROP_CUSTOM + 0x109)

/* Read-only: members of struct devg_display_info. A SUPPORT value is an enum devg_support. */
#define UDI_GFX_DEVG_PROP_MODE_FORMATS (UDI_GFX_PROP_CUSTOM + 0x110)
#define UDI_GFX_DEVG_PROP_STRIDE_BYTES (UDI_GFX_PROP_CUSTOM + 0x111)
#define UDI_GFX_DEVG_PROP_PLANE_COUNT (UDI_GFX_PROP_CUSTOM + 0x112)
#define UDI_GFX_DEVG_PROP_CURSOR_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x113)
#define UDI_GFX_DEVG_PROP_RETRACE_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x114)
#define UDI_GFX_DEVG_PROP_FLIP_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x115)
#define UDI_GFX_DEVG_PROP_PALETTE_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x116)
#define UDI_GFX_DEVG_PROP_GAMMA_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x117)
#define UDI_GFX_DEVG_PROP_DPMS_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x118)
#define UDI_GFX_DEVG_PROP_EDID_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x119)
#define UDI_GFX_DEVG_PROP_I2C_SUPPORT (UDI_GFX_PROP_CUSTOM + 0x11a)
#define UDI_GFX_DEVG_PROP_MIN_CLOCK_KHZ (UDI_GFX_PROP_CUSTOM + 0x11b)
#define UDI_GFX_DEVG_PROP_MAX_CLOCK_KHZ (UDI_GFX_PROP_CUSTOM + 0x11c)
#define UDI_GFX_DEVG_PROP_MAX_WIDTH (UDI_GFX_PROP_CUSTOM + 0x11d)
#define UDI_GFX_DEVG_PROP_MAX_HEIGHT (UDI_GFX_PROP_CUSTOM + 0x11e)
#define UDI_GFX_DEVG_PROP_WIDTH_STEP (UDI_GFX_PROP_CUSTOM + 0x11f) /* 0: fixed modes only */

/* ---- Properties of engines ---- */

/*
 * An image is up to four buffers with consecutive indexes, of which the first names it: its planes,
 * and for PAL8 a palette of 256 times 0xAARRGGBB that follows the display's until it is written.
 *
 * An engine has an image of its own, WIDTH by HEIGHT in FORMAT, which a change of those clears. A
 * layer can show one from UDI_GFX_DEVG_CREATE instead, and FORMAT then reads as that image's.
 */
#define UDI_GFX_DEVG_PALETTE_PART 3
#define UDI_GFX_DEVG_IMAGE_PARTS 4

#define UDI_GFX_DEVG_PROP_IMAGE (UDI_GFX_PROP_CUSTOM + 0)
#define UDI_GFX_DEVG_PROP_PALETTE (UDI_GFX_PROP_CUSTOM + 1) /* read-only: that of IMAGE */
#define UDI_GFX_DEVG_PROP_FORMAT (UDI_GFX_PROP_CUSTOM + 2)  /* devg_format */

/* Members of struct devg_layer. The cursor has them fixed: ARGB8888, unscaled, blended over. */
#define UDI_GFX_DEVG_PROP_SOURCE_X (UDI_GFX_PROP_CUSTOM + 3)
#define UDI_GFX_DEVG_PROP_SOURCE_Y (UDI_GFX_PROP_CUSTOM + 4)
#define UDI_GFX_DEVG_PROP_SOURCE_WIDTH (UDI_GFX_PROP_CUSTOM + 5)  /* 0: WIDTH, so no scaling */
#define UDI_GFX_DEVG_PROP_SOURCE_HEIGHT (UDI_GFX_PROP_CUSTOM + 6) /* 0: HEIGHT */
#define UDI_GFX_DEVG_PROP_FLAGS (UDI_GFX_PROP_CUSTOM + 7) /* DEVG_LAYER_REPLICATE and _EDGE_* */
#define UDI_GFX_DEVG_PROP_BLEND (UDI_GFX_PROP_CUSTOM + 8)
#define UDI_GFX_DEVG_PROP_M1 (UDI_GFX_PROP_CUSTOM + 9)
#define UDI_GFX_DEVG_PROP_M2 (UDI_GFX_PROP_CUSTOM + 10)
#define UDI_GFX_DEVG_PROP_ALPHA_MAP (UDI_GFX_PROP_CUSTOM + 11) /* a created A8 image, or -1 */
#define UDI_GFX_DEVG_PROP_KEY_MODE (UDI_GFX_PROP_CUSTOM + 12)
#define UDI_GFX_DEVG_PROP_KEY (UDI_GFX_PROP_CUSTOM + 13)
#define UDI_GFX_DEVG_PROP_BRIGHTNESS (UDI_GFX_PROP_CUSTOM + 14)
#define UDI_GFX_DEVG_PROP_CONTRAST (UDI_GFX_PROP_CUSTOM + 15)
#define UDI_GFX_DEVG_PROP_SATURATION (UDI_GFX_PROP_CUSTOM + 16)
#define UDI_GFX_DEVG_PROP_HUE (UDI_GFX_PROP_CUSTOM + 17)

/* Read-only: the hardware plane that shows this layer now, or a DEVG_PLACE_* value. */
#define UDI_GFX_DEVG_PROP_PLACEMENT (UDI_GFX_PROP_CUSTOM + 18)

/* Read-only: on a connector's Nth layer, struct devg_plane_info of plane N, or else 0. */
#define UDI_GFX_DEVG_PROP_PLANE_FORMATS (UDI_GFX_PROP_CUSTOM + 19)
#define UDI_GFX_DEVG_PROP_PLANE_FEATURES (UDI_GFX_PROP_CUSTOM + 20)
#define UDI_GFX_DEVG_PROP_PLANE_MAX_WIDTH (UDI_GFX_PROP_CUSTOM + 21)
#define UDI_GFX_DEVG_PROP_PLANE_MAX_HEIGHT (UDI_GFX_PROP_CUSTOM + 22)

/* ---- Commands ---- */

/*
 * `commanddata` holds one of the structures below and then its tail, in host byte order. Either
 * command request carries any of them. The reply replaces the request: the same structure with its
 * "out" members set, and the reply's tail if there is one. After a failure nothing has changed, and
 * the reply is the header and a NUL-terminated message. Data without the magic is just
 * acknowledged.
 */
typedef struct udi_gfx_devg_header {
	udi_ubit32_t magic; /* UDI_GFX_DEVG_MAGIC */
	udi_ubit32_t command;
	udi_ubit32_t connector;
	udi_sbit32_t result; /* out: a devg_status; send DEVG_ERR_UNSUPPORTED */
} udi_gfx_devg_header_t;

#define UDI_GFX_DEVG_LIST_MODES 1
#define UDI_GFX_DEVG_SET_MODE 2
#define UDI_GFX_DEVG_COMMIT 3
#define UDI_GFX_DEVG_CREATE 4
#define UDI_GFX_DEVG_DESTROY 5
#define UDI_GFX_DEVG_MAP 6
#define UDI_GFX_DEVG_DAMAGE 7
#define UDI_GFX_DEVG_I2C 8
/* These have a header alone. Other requests are served while the first two and I2C wait. */
#define UDI_GFX_DEVG_WAIT_RETRACE 9 /* acknowledged after the next retrace */
#define UDI_GFX_DEVG_READ_EDID 10   /* the reply's tail is the EDID */
#define UDI_GFX_DEVG_SET_GAMMA 11   /* tail: 256 udi_ubit16_t each of red, green, blue; or none */
#define UDI_GFX_DEVG_CAPTURE 12	    /* the reply's tail is devg_display_capture() */

#define UDI_GFX_DEVG_TEST 0x1u /* in `flags`: check, and change nothing */

/* The reply's tail is an array of udi_gfx_devg_listed_mode_t, as devg_display_list_modes(). */
typedef struct udi_gfx_devg_list_modes {
	udi_gfx_devg_header_t header;
	udi_ubit32_t format;
} udi_gfx_devg_list_modes_t;

typedef struct udi_gfx_devg_listed_mode {
	struct devg_timing timing;
	udi_ubit32_t verdict; /* enum devg_verdict */
} udi_gfx_devg_listed_mode_t;

/*
 * Sets a whole mode at once and enables the connector, with all its engines reset. A timing
 * without a clock asks for the best one of that size and `refresh_mhz`.
 */
typedef struct udi_gfx_devg_set_mode {
	udi_gfx_devg_header_t header;
	udi_ubit32_t flags;
	udi_ubit32_t format;
	udi_ubit32_t refresh_mhz;
	udi_ubit32_t virtual_width; /* as in struct devg_mode_request */
	struct devg_timing timing;  /* out: what was chosen */
} udi_gfx_devg_set_mode_t;

/*
 * The tail is any number of udi_gfx_devg_setting_t for engines of this connector. They are checked
 * as a whole, cycles included, and appear at once together with all damage. It does not wait for a
 * retrace.
 */
typedef struct udi_gfx_devg_commit {
	udi_gfx_devg_header_t header;
	udi_ubit32_t flags;
	udi_ubit32_t composed; /* out: bit N says that the CPU draws the connector's Nth engine */
} udi_gfx_devg_commit_t;

#define UDI_GFX_DEVG_CONNECTOR 0xffffffffu /* as `engine`: the connector, for its INPUT only */

typedef struct udi_gfx_devg_setting {
	udi_ubit32_t engine, property, value;
} udi_gfx_devg_setting_t;

/*
 * For CREATE, DESTROY and MAP. CREATE makes a zeroed image for a connector that has a mode, and
 * maps it. The other two read only `image`. DESTROY disables the engines that use the image, and
 * gives them their own again.
 *
 * The addresses are of use only in the provider's address space. Map again after a mode is set on
 * any connector. What is drawn through them shows for certain after DAMAGE and COMMIT.
 */
typedef struct udi_gfx_devg_image {
	udi_gfx_devg_header_t header;
	udi_ubit32_t image; /* out for CREATE */
	udi_ubit32_t format, width, height;
	udi_ubit32_t memory;			    /* enum devg_memory; out: where it lies */
	udi_ubit32_t stride_bytes[DEVG_MAX_PLANES]; /* out */
	udi_ubit8_t *data[DEVG_MAX_PLANES];	    /* out */
} udi_gfx_devg_image_t;

/* Notes drawing for the next COMMIT. An engine that changes its image needs none. */
typedef struct udi_gfx_devg_damage {
	udi_gfx_devg_header_t header;
	udi_ubit32_t image;
	struct devg_rect area;
} udi_gfx_devg_damage_t;

#define UDI_GFX_DEVG_MAX_MESSAGES 8

/* One transfer. Both tails are the bytes of all its messages in order, even those to be read. */
typedef struct udi_gfx_devg_i2c {
	udi_gfx_devg_header_t header;
	udi_ubit32_t count;
	struct {
		udi_ubit8_t address, flags; /* as in struct devg_i2c_message */
		udi_ubit16_t length;
	} messages[UDI_GFX_DEVG_MAX_MESSAGES];
} udi_gfx_devg_i2c_t;

#endif /* _UDI_GFX_DEVG_H */
