/* SPDX-License-Identifier: MIT */
/* Blending and keying of runs of pixels. `out` may be `source` or `below`, and is never read. */
#ifndef LAYERS_BLEND_H
#define LAYERS_BLEND_H

#include "layers/compose.h"
#include "layers/simd.h"

#define DVG_M2_AS_M1(mode) ((mode) >> 8)

/* The common modes, which have loops of their own. */
enum dvg_blend_kind {
	DVG_BLEND_COPY,
	DVG_BLEND_FADE,		 /* by m1 alone */
	DVG_BLEND_STRAIGHT,	 /* by the source's alpha times m1 */
	DVG_BLEND_PREMULTIPLIED, /* the source as it is, over what its alpha lets through */
	DVG_BLEND_GENERAL
};

/*
 * A factor on all four channels at once. It is the XOR of `constant` and of the bytes that the
 * three masks pick from M1, M2 and the other side's pixel, since 255 - x is x XOR 255.
 */
struct dvg_factor {
	uint32_t m1, m2, other, constant;
};

struct dvg_blend {
	enum dvg_blend_kind kind;
	uint32_t mode;
	uint32_t m1, m2; /* 255 where the mode does not use them */
	struct dvg_factor source, dest;
	uint32_t passes;    /* for a test: bits 0 to 2 pass M1 below, equal to and above M2 */
	uint32_t alpha_or;  /* DVG_OPAQUE if nothing will read the result's alpha, else 0 */
	size_t ahead_bytes; /* if not 0, kernels prefetch this far beyond each source pixel */
	bool weighted;	    /* the source must come multiplied by its alpha */
};

struct dvg_key {
	uint32_t color;
	bool shows_match;
};

struct dvg_blend dvg_blend_of(const struct dvg_layer *layer, bool filtered, bool keep_alpha);
struct dvg_key dvg_key_of(const struct dvg_layer *layer);

/* For every kind but a copy. `map` has its value in all four channels of a pixel. */
void dvg_blend(const struct dvg_simd *simd, uint8_t *out, const uint8_t *source,
	       const uint8_t *below, const uint8_t *map, size_t count,
	       const struct dvg_blend *blend);

/* Picks each pixel from `source` or `below`, by the colour of that pixel of `compared`. */
void dvg_key(const struct dvg_simd *simd, uint8_t *out, const uint8_t *source, const uint8_t *below,
	     const uint8_t *compared, size_t count, const struct dvg_key *key);

#endif
