/* SPDX-License-Identifier: MIT */
#include "layers/sample.h"

#include "base/util.h"
#include "layers/pixel.h"

#define NO_ROW UINT32_MAX

/* A vector kernel reads whole vectors of pixels, beyond the last tap. */
#define FETCH_UNIT (DVG_HAVE_SIMD ? 16u : 1u)
#define FETCH_SLACK (DVG_HAVE_SIMD ? 9u : 2u)

bool dvg_layer_is_filtered(const struct dvg_layer *layer)
{
	return !(layer->flags & DEVG_LAYER_REPLICATE) && !(layer->key_mode & DEVG_KEY_SOURCE) &&
	       (layer->source.width != layer->dest.width ||
		layer->source.height != layer->dest.height);
}

/* How many of `dest` pixels have their centre in the first `present` of `source` pixels. */
static int32_t covered(int32_t present, int32_t source, int32_t dest)
{
	return present >= source ? dest : (2 * present * dest + source - 1) / (2 * source);
}

struct devg_rect dvg_layer_extent(const struct dvg_layer *layer)
{
	const struct devg_rect source = layer->source;
	struct devg_rect dest = layer->dest;

	if (!(layer->flags & DVG_LAYER_EDGES)) {
		dest.width =
			covered((int32_t)layer->image->width - source.x, source.width, dest.width);
		dest.height = covered((int32_t)layer->image->height - source.y, source.height,
				      dest.height);
	}
	return dest;
}

/*
 * The positions in the source viewport of `count` pixels from number `first` of the destination.
 * Quotient and remainder are kept apart, so that it is exact without a 64-bit division.
 */
static void place_taps(uint32_t *taps, uint32_t first, size_t count, uint32_t source, uint32_t dest,
		       bool filtered)
{
	const uint32_t half = DVG_TAP_ONE / 2, last = (source - 1) * DVG_TAP_ONE;
	const uint32_t step = source * DVG_TAP_ONE / dest, step_rest = source * DVG_TAP_ONE % dest;
	const uint32_t halves = (2 * first + 1) * source;
	uint32_t centre = halves / dest * half + halves % dest * half / dest;
	uint32_t rest = halves % dest * half % dest;

	for (size_t i = 0; i < count; i++) {
		taps[i] = filtered ? DVG_MIN(DVG_MAX(centre, half) - half, last) :
				     centre & ~(DVG_TAP_ONE - 1);
		centre += step;
		rest += step_rest;
		if (rest >= dest) {
			rest -= dest;
			centre++;
		}
	}
}

static bool is_stretched(const struct dvg_sampler *sampler)
{
	return sampler->layer->source.width != sampler->layer->dest.width;
}

static bool needs_decoding(const struct dvg_sampler *sampler)
{
	const devg_format format = sampler->image->format;

	return format != DEVG_FORMAT_ARGB8888 &&
	       (format != DEVG_FORMAT_XRGB8888 || sampler->needs_alpha);
}

static const uint8_t *find_ready_row(const struct dvg_sampler *sampler)
{
	const struct dvg_image *const image = sampler->image;
	const struct devg_rect source = sampler->layer->source;
	const size_t y = (size_t)source.y + sampler->row_tap / DVG_TAP_ONE;

	if (needs_decoding(sampler) || sampler->filtered || sampler->adjustment ||
	    is_stretched(sampler) || (uint32_t)(source.x + source.width) > image->width ||
	    y >= image->height)
		return NULL;
	return image->data[0] + y * image->stride_bytes[0] + 4 * (size_t)source.x;
}

void dvg_sampler_seek(struct dvg_sampler *sampler, int32_t y, bool same_columns)
{
	const struct dvg_layer *const layer = sampler->layer;
	struct dvg_kept_rows *const kept = sampler->kept;
	const uint32_t line = (uint32_t)(y - layer->dest.y);

	if (layer->source.height == layer->dest.height)
		sampler->row_tap = line * DVG_TAP_ONE;
	else
		place_taps(&sampler->row_tap, line, 1, (uint32_t)layer->source.height,
			   (uint32_t)layer->dest.height, sampler->filtered);
	sampler->ready = find_ready_row(sampler);
	if (!kept)
		return;

	kept->taps_stale = !same_columns;
	if (!same_columns)
		kept->held[0] = kept->held[1] = NO_ROW;
	for (uint32_t row = sampler->row_tap / DVG_TAP_ONE;
	     row <= DVG_DIV_UP(sampler->row_tap, DVG_TAP_ONE); row++) {
		kept->stale[row % 2] = kept->held[row % 2] != row;
		kept->held[row % 2] = row;
	}
}

/* Decodes columns that may lie past the surface's right edge. */
static void decode_past_edge(const struct dvg_sampler *sampler, uint8_t *out, uint32_t x,
			     uint32_t y, size_t count)
{
	const uint32_t width = sampler->layer->image->width;
	const bool wraps = sampler->layer->flags & DEVG_LAYER_EDGE_WRAP;
	size_t done = 0;

	if (x >= width)
		x = wraps ? x % width : width - 1;
	do {
		const size_t run = DVG_MIN(count - done, width - x);

		dvg_decode(sampler->simd, out + 4 * done, sampler->image, sampler->palette, x, y,
			   run);
		done += run;
		x = 0;
	} while (wraps && done < count && done < width);
	/* Further tiles are copies, in runs that double. */
	while (wraps && done < count) {
		const size_t period = done - done % width, run = DVG_MIN(count - done, period);

		dvg_copy(sampler->simd, out + 4 * done, out + 4 * (done - period), run);
		done += run;
	}

	for (const uint32_t last = dvg_pixel_get(out, done - 1); done < count; done++)
		dvg_pixel_put(out, done, last);
}

static inline void prefetch(const struct dvg_sampler *sampler, const uint8_t *base, size_t offset,
			    size_t count)
{
	if (!DVG_HAVE_SIMD || !sampler->ahead_bytes)
		return;
	for (size_t i = 0; i < count * sampler->pixel_bytes; i += DVG_CACHE_LINE)
		DVG_PREFETCH(base, offset + sampler->ahead_bytes + i);
}

/* Gives consecutive pixels of the source viewport, ready to be filtered. */
static const uint8_t *fetch(const struct dvg_sampler *sampler, uint8_t *buffer, uint32_t column,
			    uint32_t row, size_t count)
{
	const struct dvg_layer *const layer = sampler->layer;
	const struct dvg_image *const image = sampler->image;
	const uint32_t height = layer->image->height;
	const uint32_t x = (uint32_t)layer->source.x + column;
	uint32_t y = (uint32_t)layer->source.y + row;
	const uint8_t *pixels = buffer;

	if (y >= height)
		y = layer->flags & DEVG_LAYER_EDGE_WRAP ? y % height : height - 1;
	prefetch(sampler, image->data[0],
		 (size_t)y * image->stride_bytes[0] + x * sampler->pixel_bytes, count);
	if (x + count <= image->width && !needs_decoding(sampler))
		pixels = image->data[0] + (size_t)y * image->stride_bytes[0] + 4 * (size_t)x;
	else
		decode_past_edge(sampler, buffer, x, y, count);

	if (sampler->adjustment) {
		dvg_adjust(sampler->simd, buffer, pixels, count, sampler->adjustment);
		pixels = buffer;
	}
	if (sampler->premultiply) {
		dvg_premultiply(sampler->simd, buffer, pixels, count);
		pixels = buffer;
	}
	return pixels;
}

static uint32_t mix_pixels(uint32_t a, uint32_t b, uint32_t weight)
{
	const uint32_t rest = DVG_TAP_ONE - weight, half = DVG_TAP_ONE / 2 * 0x00010001u;
	const uint32_t even = (a & DVG_EVEN_BYTES) * rest + (b & DVG_EVEN_BYTES) * weight + half;
	const uint32_t odd =
		(a >> 8 & DVG_EVEN_BYTES) * rest + (b >> 8 & DVG_EVEN_BYTES) * weight + half;

	return (even >> DVG_TAP_BITS & DVG_EVEN_BYTES) |
	       (odd << (8 - DVG_TAP_BITS) & ~DVG_EVEN_BYTES);
}

/* `in` starts at the pixel of the first tap, and has FETCH_SLACK pixels from that of the last. */
static void stretch(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in,
		    const uint32_t *taps, size_t count)
{
	const uint32_t origin = taps[0] / DVG_TAP_ONE;

	for (size_t i = DVG_SIMD(simd, stretch, out, in, taps, count); i < count; i++) {
		const uint32_t left = taps[i] / DVG_TAP_ONE - origin,
			       weight = taps[i] % DVG_TAP_ONE;
		const uint32_t pixel = dvg_pixel_get(in, left);

		dvg_pixel_put(out, i,
			      weight ? mix_pixels(pixel, dvg_pixel_get(in, left + 1), weight) :
				       pixel);
	}
}

static void mix(const struct dvg_simd *simd, uint8_t *out, const uint8_t *top,
		const uint8_t *bottom, size_t count, uint32_t weight)
{
	for (size_t i = DVG_SIMD(simd, mix, out, top, bottom, count, weight); i < count; i++)
		dvg_pixel_put(out, i,
			      mix_pixels(dvg_pixel_get(top, i), dvg_pixel_get(bottom, i), weight));
}

static void stretch_row(const struct dvg_sampler *sampler, uint8_t *out, uint32_t row,
			const uint32_t *taps, size_t count)
{
	uint8_t *const buffer = sampler->scratch->fetched;
	const size_t reach = sizeof(sampler->scratch->fetched) / 4 - FETCH_SLACK - 2 * FETCH_UNIT;

	while (count) {
		const uint32_t first = taps[0] / DVG_TAP_ONE;
		size_t run = count;

		while (taps[run - 1] / DVG_TAP_ONE - first > reach)
			run /= 2;

		/* Starting on a whole unit keeps to whole chroma blocks, as the kernels need. */
		const uint32_t lead =
			DVG_MIN(first, ((uint32_t)sampler->layer->source.x + first) % FETCH_UNIT);
		const size_t needed = lead + taps[run - 1] / DVG_TAP_ONE - first + FETCH_SLACK;
		const uint8_t *const in =
			fetch(sampler, buffer, first - lead, row, DVG_ROUND_UP(needed, FETCH_UNIT));

		stretch(sampler->simd, out, in + 4 * lead, taps, run);
		out += 4 * run;
		taps += run;
		count -= run;
	}
}

/* One row of the source viewport at the screen's scale. */
static const uint8_t *read_row(const struct dvg_sampler *sampler, uint8_t *buffer, uint32_t row,
			       const uint32_t *taps, int32_t x, size_t count)
{
	const struct dvg_kept_rows *const kept = sampler->kept;

	if (!is_stretched(sampler))
		return fetch(sampler, buffer, (uint32_t)(x - sampler->layer->dest.x), row, count);
	if (kept)
		buffer = kept->rows[row % 2] + 4 * (size_t)x;
	if (!kept || kept->stale[row % 2])
		stretch_row(sampler, buffer, row, taps, count);
	return buffer;
}

static const uint32_t *column_taps(const struct dvg_sampler *sampler, int32_t x, size_t count)
{
	const struct dvg_layer *const layer = sampler->layer;
	const struct dvg_kept_rows *const kept = sampler->kept;

	if (!is_stretched(sampler))
		return NULL;

	uint32_t *const taps = kept ? kept->taps + x : sampler->scratch->taps;

	if (!kept || kept->taps_stale)
		place_taps(taps, (uint32_t)(x - layer->dest.x), count,
			   (uint32_t)layer->source.width, (uint32_t)layer->dest.width,
			   sampler->filtered);
	return taps;
}

static const uint8_t *resample(const struct dvg_sampler *sampler, uint8_t *buffer, int32_t x,
			       size_t count)
{
	const uint32_t row = sampler->row_tap / DVG_TAP_ONE,
		       weight = sampler->row_tap % DVG_TAP_ONE;
	const uint32_t *const taps = column_taps(sampler, x, count);
	const uint8_t *const top = read_row(sampler, buffer, row, taps, x, count);

	if (!weight)
		return top;
	mix(sampler->simd, buffer, top,
	    read_row(sampler, sampler->scratch->bottom, row + 1, taps, x, count), count, weight);
	return buffer;
}

const uint8_t *dvg_sampler_read(const struct dvg_sampler *sampler, uint8_t *buffer, int32_t x,
				size_t count)
{
	if (!sampler->ready)
		return resample(sampler, buffer, x, count);

	const uint8_t *const pixels = sampler->ready + 4 * (size_t)(x - sampler->layer->dest.x);

	prefetch(sampler, pixels, 0, count);
	return pixels;
}
