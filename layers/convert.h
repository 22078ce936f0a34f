/* SPDX-License-Identifier: MIT */
/* Runs of pixels into and out of the compositor's own form, and changes of their colour. */
#ifndef LAYERS_CONVERT_H
#define LAYERS_CONVERT_H

#include "layers/compose.h"
#include "layers/simd.h"

/* BT.601 with limited range. The gains have 13 bits of fraction and the offsets 5. */
enum {
	DVG_YUV_Y_GAIN = 9539,
	DVG_YUV_V_TO_RED = 13075,
	DVG_YUV_U_TO_GREEN = 3209,
	DVG_YUV_V_TO_GREEN = 6660,
	DVG_YUV_U_TO_BLUE = 16525,
	DVG_YUV_RED_OFFSET = -7117,
	DVG_YUV_GREEN_OFFSET = 4354,
	DVG_YUV_BLUE_OFFSET = -8842,
	DVG_YUV_FRACTION_BITS = 5
};

/* Luma weights, and the colour differences after a quarter turn of hue, all in 256ths. */
enum {
	DVG_LUMA_RED = 77,
	DVG_LUMA_GREEN = 150,
	DVG_LUMA_BLUE = 29,
	DVG_TURN_BLUE_TO_RED = 203,
	DVG_TURN_RED_TO_GREEN = 63,
	DVG_TURN_BLUE_TO_GREEN = -103,
	DVG_TURN_RED_TO_BLUE = -324,
	DVG_ADJUST_FRACTION_BITS = 18
};

/* A place in an image that starts a chroma block. */
struct dvg_row {
	devg_format format;
	const uint8_t *pixels;	  /* in the first plane */
	const uint8_t *y, *u, *v; /* YUV only: the first sample of each kind */
	const uint32_t *palette;
};

struct dvg_adjustment {
	int32_t luma_gain, offset;
	int32_t cosine, sine; /* of the hue, times the gain on colour; 10 bits of fraction */
};

/* Without a palette a PAL8 pixel decodes, like an A8 one, to its byte in all four channels. */
void dvg_decode(const struct dvg_simd *simd, uint8_t *out, const struct dvg_image *image,
		const uint32_t *palette, uint32_t x, uint32_t y, size_t count);

void dvg_copy(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count);

struct dvg_adjustment dvg_adjustment_of(const struct dvg_layer *layer);

/* In these three `out` may be `in`. */
void dvg_adjust(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count,
		const struct dvg_adjustment *adjustment);
void dvg_premultiply(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count);
void dvg_apply_gamma(uint8_t *out, const uint8_t *in, size_t count, const uint8_t *ramps);

/* To any format of a mode but PAL8. */
void dvg_pack(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count,
	      devg_format format);

#endif
