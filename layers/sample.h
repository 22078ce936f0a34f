/* SPDX-License-Identifier: MIT */
/* Reads a layer's image as it lies on the screen: decoded, adjusted and scaled. */
#ifndef LAYERS_SAMPLE_H
#define LAYERS_SAMPLE_H

#include "layers/convert.h"

/* The most pixels that a stage handles at once, so that all the buffers stay in the first cache. */
#define DVG_PIECE (DVG_HAVE_SIMD ? 512 : 64)

/* Buffers that are free again as soon as a read returns. */
struct dvg_sample_scratch {
	uint8_t fetched[4 * (2 * DVG_PIECE + 64)];
	uint8_t bottom[4 * DVG_PIECE];
	uint32_t taps[DVG_PIECE];
};

/*
 * The last two source rows, already stretched to the screen's width, for the screen rows that
 * follow. All three arrays are indexed by the screen column.
 */
struct dvg_kept_rows {
	uint32_t *taps;
	uint8_t *rows[2]; /* an even and an odd row of the viewport */
	uint32_t held[2]; /* which ones */
	bool stale[2], taps_stale;
};

struct dvg_sampler {
	const struct dvg_simd *simd;
	struct dvg_sample_scratch *scratch;
	const struct dvg_layer *layer;
	const struct dvg_image *image; /* the layer's, or its alpha map */
	const uint32_t *palette;
	const struct dvg_adjustment *adjustment; /* may be NULL */
	struct dvg_kept_rows *kept;		 /* may be NULL */
	size_t ahead_bytes; /* if not 0, prefetch this far beyond what is read of the first plane */
	uint8_t pixel_bytes; /* of that plane */
	bool filtered, premultiply;
	bool needs_alpha; /* if not, the X byte of a surface may come through */

	/* Set by dvg_sampler_seek(). */
	uint32_t row_tap;
	const uint8_t *ready; /* the viewport's row in the surface, if it needs no work at all */
};

bool dvg_layer_is_filtered(const struct dvg_layer *layer);

/* The part of the destination viewport that has an image behind it. */
struct devg_rect dvg_layer_extent(const struct dvg_layer *layer);

/*
 * Moves to a screen row. `same_columns` promises that the reads to come are of the same columns as
 * those that followed the last seek.
 */
void dvg_sampler_seek(struct dvg_sampler *sampler, int32_t y, bool same_columns);

/* Gives up to DVG_PIECE pixels from screen column `x`: in `buffer`, or where they already are. */
const uint8_t *dvg_sampler_read(const struct dvg_sampler *sampler, uint8_t *buffer, int32_t x,
				size_t count);

#endif
