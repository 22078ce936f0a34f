/* SPDX-License-Identifier: MIT */
/* Pixel formats, rectangles, and the blend and key modes of a layer. */
#ifndef DEVG_PIXEL_H
#define DEVG_PIXEL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DEVG_MAX_SIZE 16384 /* pixels along one side of a mode, surface or viewport */
#define DEVG_MAX_PLANES 3

/*
 * RGB names list the fields of a little-endian pixel from the top bit down. YUV is BT.601 with
 * limited range. The first five formats, and only they, can be the format of a mode.
 */
typedef enum devg_format {
	DEVG_FORMAT_XRGB8888,
	DEVG_FORMAT_RGB888,
	DEVG_FORMAT_RGB565,
	DEVG_FORMAT_ARGB1555,
	DEVG_FORMAT_PAL8,
	DEVG_FORMAT_ARGB8888,
	DEVG_FORMAT_A8,	  /* an alpha map */
	DEVG_FORMAT_YUY2, /* bytes Y U Y V */
	DEVG_FORMAT_UYVY,
	DEVG_FORMAT_YVYU,
	DEVG_FORMAT_VYUY,
	DEVG_FORMAT_AYUV,   /* bytes V U Y A */
	DEVG_FORMAT_NV12,   /* planes Y and UV; chroma at half width and half height */
	DEVG_FORMAT_YUV420, /* planes Y, U and V; chroma at half width and half height */
	DEVG_FORMAT_YUV422, /* the same at half width and full height */
	DEVG_FORMAT_YUV410, /* the same at a quarter of the width and height */
	DEVG_FORMAT_RESERVED = 0x7fffffff /* keeps the type 32 bits wide on every ABI */
} devg_format;

#define DEVG_FORMAT_BIT(format) (UINT32_C(1) << (format))

/* The lower-case name, such as "rgb565"; NULL past the last format. */
const char *devg_format_name(devg_format format);

/* Bits per pixel of the first plane; 0 past the last format. */
uint32_t devg_format_bits(devg_format format);

struct devg_rect {
	int32_t x, y, width, height;
};

/*
 * A blend mode gives source * source factor + destination * destination factor. It is the OR of a
 * source for multiplier M1, one for M2, and the two factors; 0 is no blending. The values are those
 * of DISP_ALPHA_* and DISP_BLEND_* in <graphics/display.h>, with one addition: a GLOBAL source may
 * be joined with another, which it then scales.
 */
#define DEVG_M1_SOURCE_ALPHA 0x00010000u
#define DEVG_M1_DEST_ALPHA 0x00020000u
#define DEVG_M1_GLOBAL 0x00040000u
#define DEVG_M1_MAP 0x00080000u
#define DEVG_M2_SOURCE_ALPHA 0x01000000u
#define DEVG_M2_DEST_ALPHA 0x02000000u
#define DEVG_M2_GLOBAL 0x04000000u
#define DEVG_M2_MAP 0x08000000u

/* In the names with A0 or A1, the factor on the alpha channel is that constant instead. */
enum devg_factor {
	DEVG_FACTOR_ZERO,
	DEVG_FACTOR_M1,
	DEVG_FACTOR_INV_M1,
	DEVG_FACTOR_INV_OTHER, /* one minus the other side's colour */
	DEVG_FACTOR_M2,
	DEVG_FACTOR_OTHER, /* the other side's colour */
	DEVG_FACTOR_ONE,
	DEVG_FACTOR_M1_A1,
	DEVG_FACTOR_INV_M2,
	DEVG_FACTOR_INV_M1_A0,
	DEVG_FACTOR_M2_A1,
	DEVG_FACTOR_INV_M2_A0,
	DEVG_FACTOR_M1_A0,
	DEVG_FACTOR_INV_M1_A1,
	DEVG_FACTOR_M2_A0,
	DEVG_FACTOR_INV_M2_A1
};

#define DEVG_FACTORS(source, dest) ((uint32_t)(source) << 8 | (uint32_t)(dest))

/* Straight alpha, scaled by the layer's `m1`. */
#define DEVG_BLEND_OVER \
	(DEVG_M1_SOURCE_ALPHA | DEVG_M1_GLOBAL | DEVG_FACTORS(DEVG_FACTOR_M1, DEVG_FACTOR_INV_M1))
#define DEVG_BLEND_PREMULTIPLIED \
	(DEVG_M1_SOURCE_ALPHA | DEVG_FACTORS(DEVG_FACTOR_ONE, DEVG_FACTOR_INV_M1))

/* In place of the factors: shows the source unblended where M1 compares so with M2. */
#define DEVG_BLEND_TEST(comparison) (0x10000000u | (uint32_t)(comparison))

enum devg_comparison {
	DEVG_COMPARE_NEVER,
	DEVG_COMPARE_ALWAYS,
	DEVG_COMPARE_LESS,
	DEVG_COMPARE_LESS_OR_EQUAL,
	DEVG_COMPARE_EQUAL,
	DEVG_COMPARE_GREATER_OR_EQUAL,
	DEVG_COMPARE_GREATER,
	DEVG_COMPARE_NOT_EQUAL
};

/* A key mode is 0, or one of the first two ORed with one of the last two. */
#define DEVG_KEY_SOURCE 0x1u /* compare the key with the layer's pixel */
#define DEVG_KEY_DEST 0x2u   /* compare it with what lies behind */
#define DEVG_KEY_SHOW 0x4u   /* the layer shows only where they match */
#define DEVG_KEY_HIDE 0x8u   /* the layer shows only where they differ */

/* Layer flags. Without an edge flag, viewport beyond the surface is transparent. */
#define DEVG_LAYER_REPLICATE 0x1u  /* scale by repeating pixels instead of filtering */
#define DEVG_LAYER_EDGE_CLAMP 0x2u /* the last row and column continue past the surface */
#define DEVG_LAYER_EDGE_WRAP 0x4u  /* the surface is tiled */
#define DEVG_LAYER_HIDDEN 0x100u
#define DEVG_LAYER_UNCHANGED 0x200u /* nothing was drawn since the last commit */

#ifdef __cplusplus
}
#endif

#endif
