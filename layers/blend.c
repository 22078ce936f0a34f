/* SPDX-License-Identifier: MIT */
#include "layers/blend.h"

#include "base/util.h"
#include "layers/pixel.h"

#define EACH_CHANNEL 0x01010101u
#define M1_PER_PIXEL (DEVG_M1_SOURCE_ALPHA | DEVG_M1_DEST_ALPHA | DEVG_M1_MAP)

enum term {
	ZERO = 0,
	INVERT = 1,
	ONE = ZERO | INVERT,
	M1 = 2,
	M2 = 4,
	OTHER = 8
};

/* The term for colour, then for alpha. */
static const uint8_t factor_terms[16][2] = {
	[DEVG_FACTOR_ZERO] = { ZERO, ZERO },
	[DEVG_FACTOR_ONE] = { ONE, ONE },
	[DEVG_FACTOR_OTHER] = { OTHER, OTHER },
	[DEVG_FACTOR_INV_OTHER] = { OTHER | INVERT, OTHER | INVERT },
	[DEVG_FACTOR_M1] = { M1, M1 },
	[DEVG_FACTOR_M1_A0] = { M1, ZERO },
	[DEVG_FACTOR_M1_A1] = { M1, ONE },
	[DEVG_FACTOR_INV_M1] = { M1 | INVERT, M1 | INVERT },
	[DEVG_FACTOR_INV_M1_A0] = { M1 | INVERT, ZERO },
	[DEVG_FACTOR_INV_M1_A1] = { M1 | INVERT, ONE },
	[DEVG_FACTOR_M2] = { M2, M2 },
	[DEVG_FACTOR_M2_A0] = { M2, ZERO },
	[DEVG_FACTOR_M2_A1] = { M2, ONE },
	[DEVG_FACTOR_INV_M2] = { M2 | INVERT, M2 | INVERT },
	[DEVG_FACTOR_INV_M2_A0] = { M2 | INVERT, ZERO },
	[DEVG_FACTOR_INV_M2_A1] = { M2 | INVERT, ONE },
};

static const uint8_t comparison_passes[8] = {
	[DEVG_COMPARE_NEVER] = 0,   [DEVG_COMPARE_LESS] = 1,
	[DEVG_COMPARE_EQUAL] = 2,   [DEVG_COMPARE_LESS_OR_EQUAL] = 3,
	[DEVG_COMPARE_GREATER] = 4, [DEVG_COMPARE_NOT_EQUAL] = 5,
	[DEVG_COMPARE_ALWAYS] = 7,  [DEVG_COMPARE_GREATER_OR_EQUAL] = 6,
};

static uint32_t channels_with(uint32_t code, enum term term)
{
	const uint8_t *const terms = factor_terms[code & 15];

	return (terms[0] & term ? DVG_COLOR : 0) | (terms[1] & term ? DVG_OPAQUE : 0);
}

static struct dvg_factor factor_of(uint32_t code, bool is_source)
{
	const uint32_t other = channels_with(code, OTHER);
	struct dvg_factor factor = { channels_with(code, M1), channels_with(code, M2),
				     other & DVG_COLOR, channels_with(code, INVERT) };

	/* On the alpha channel, a multiplier stands for the other side. */
	*(is_source ? &factor.m2 : &factor.m1) |= other & DVG_OPAQUE;
	return factor;
}

static enum dvg_blend_kind kind_of(uint32_t mode, uint32_t m1)
{
	const uint32_t over = DEVG_FACTORS(DEVG_FACTOR_M1, DEVG_FACTOR_INV_M1);
	const uint32_t add = DEVG_FACTORS(DEVG_FACTOR_ONE, DEVG_FACTOR_INV_M1);
	const uint32_t shape = mode & (DVG_BLEND_IS_TEST | M1_PER_PIXEL | 0xffff);

	if (shape == over)
		return m1 == 255 ? DVG_BLEND_COPY : DVG_BLEND_FADE;
	if (shape == (over | DEVG_M1_SOURCE_ALPHA))
		return DVG_BLEND_STRAIGHT;
	if (shape == add && m1 == 255)
		return DVG_BLEND_COPY;
	if (shape == (add | DEVG_M1_SOURCE_ALPHA) && m1 == 255)
		return DVG_BLEND_PREMULTIPLIED;
	return DVG_BLEND_GENERAL;
}

struct dvg_blend dvg_blend_of(const struct dvg_layer *layer, bool filtered, bool keep_alpha)
{
	uint32_t mode = layer->blend;

	if (!mode)
		return (struct dvg_blend){ .kind = DVG_BLEND_COPY };
	if (!dvg_image_has_alpha(layer->image))
		mode &= ~(DEVG_M1_SOURCE_ALPHA | DEVG_M2_SOURCE_ALPHA);

	struct dvg_blend blend = {
		.mode = mode,
		.m1 = mode & DEVG_M1_GLOBAL ? layer->m1 : 255,
		.m2 = mode & DEVG_M2_GLOBAL ? layer->m2 : 255,
		.source = factor_of(mode >> 8, true),
		.dest = factor_of(mode, false),
		.passes = comparison_passes[mode & 7],
		.alpha_or = keep_alpha ? 0 : DVG_OPAQUE,
	};

	blend.kind = kind_of(mode, blend.m1);
	if (blend.kind == DVG_BLEND_STRAIGHT && filtered) {
		blend.weighted = true;
		blend.source = (struct dvg_factor){ .constant = blend.m1 * EACH_CHANNEL };
		blend.kind = blend.m1 == 255 ? DVG_BLEND_PREMULTIPLIED : DVG_BLEND_GENERAL;
	}
	return blend;
}

struct dvg_key dvg_key_of(const struct dvg_layer *layer)
{
	const devg_format format =
		layer->key_mode & DEVG_KEY_SOURCE ? layer->image->format : DEVG_FORMAT_XRGB8888;
	uint32_t color = layer->key;

	if (format == DEVG_FORMAT_PAL8)
		color = (color & 255) * EACH_CHANNEL;
	else if (format == DEVG_FORMAT_RGB565)
		color = dvg_color_to_565(color);
	else if (format == DEVG_FORMAT_ARGB1555)
		color = dvg_color_to_555(color);
	return (struct dvg_key){ color & DVG_COLOR, layer->key_mode & DEVG_KEY_SHOW };
}

static uint32_t fade(uint32_t source, uint32_t below, uint32_t alpha)
{
	const uint32_t rest = 255 - alpha;
	const uint32_t even = (source & DVG_EVEN_BYTES) * alpha + (below & DVG_EVEN_BYTES) * rest;
	const uint32_t odd =
		(source >> 8 & DVG_EVEN_BYTES) * alpha + (below >> 8 & DVG_EVEN_BYTES) * rest;

	return dvg_div255_pair(even) | dvg_div255_pair(odd) << 8;
}

/* Adds bytes 0 and 2, each stopping at 255. */
static uint32_t add_pair(uint32_t a, uint32_t b)
{
	const uint32_t sum = (a & DVG_EVEN_BYTES) + (b & DVG_EVEN_BYTES);

	return (sum | (sum >> 8 & DVG_EVEN_BYTES) * 255) & DVG_EVEN_BYTES;
}

static uint32_t over_premultiplied(uint32_t source, uint32_t below)
{
	const uint32_t rest = dvg_pixel_scale(below, ~source >> 24);

	return add_pair(source, rest) | add_pair(source >> 8, rest >> 8) << 8;
}

/* `origin` holds DEVG_M1_* bits. */
static uint32_t multiplier(uint32_t origin, uint32_t global, uint32_t source, uint32_t below,
			   uint32_t map)
{
	const uint32_t pixel = origin & DEVG_M1_SOURCE_ALPHA ? source :
			       origin & DEVG_M1_DEST_ALPHA   ? below :
			       origin & DEVG_M1_MAP	     ? map :
							       DVG_OPAQUE;

	return dvg_mul255(pixel >> 24, global);
}

static uint32_t factor(const struct dvg_factor *masks, uint32_t m1, uint32_t m2, uint32_t other)
{
	return (m1 * EACH_CHANNEL & masks->m1) ^ (m2 * EACH_CHANNEL & masks->m2) ^
	       (other & masks->other) ^ masks->constant;
}

static uint32_t general(const struct dvg_blend *blend, uint32_t source, uint32_t below,
			uint32_t map)
{
	const uint32_t m1 = multiplier(blend->mode, blend->m1, source, below, map);
	const uint32_t m2 = multiplier(DVG_M2_AS_M1(blend->mode), blend->m2, source, below, map);

	if (blend->mode & DVG_BLEND_IS_TEST)
		return blend->passes >> ((m1 >= m2) + (m1 > m2)) & 1 ? source : below;

	const uint32_t source_factor = factor(&blend->source, m1, m2, below);
	const uint32_t dest_factor = factor(&blend->dest, m1, m2, source);
	uint32_t result = 0;

	for (unsigned shift = 0; shift < 32; shift += 8) {
		const uint32_t sum = (source >> shift & 255) * (source_factor >> shift & 255) +
				     (below >> shift & 255) * (dest_factor >> shift & 255);

		result |= dvg_div255_pair(DVG_MIN(sum, 255u * 255)) << shift;
	}
	return result;
}

void dvg_blend(const struct dvg_simd *simd, uint8_t *out, const uint8_t *source,
	       const uint8_t *below, const uint8_t *map, size_t count,
	       const struct dvg_blend *blend)
{
	const enum dvg_blend_kind kind = blend->kind;
	const uint32_t m1 = blend->m1, alpha_or = blend->alpha_or;

	for (size_t i = DVG_SIMD(simd, blend, out, source, below, map, count, blend); i < count;
	     i++) {
		const uint32_t front = dvg_pixel_get(source, i), back = dvg_pixel_get(below, i);
		uint32_t result;

		if (kind == DVG_BLEND_STRAIGHT)
			result =
				front >> 24 ? fade(front, back, dvg_mul255(front >> 24, m1)) : back;
		else if (kind == DVG_BLEND_FADE)
			result = fade(front, back, m1);
		else if (kind == DVG_BLEND_PREMULTIPLIED)
			result = over_premultiplied(front, back);
		else
			result = general(blend, front, back, dvg_pixel_get(map, i));
		dvg_pixel_put(out, i, result | alpha_or);
	}
}

void dvg_key(const struct dvg_simd *simd, uint8_t *out, const uint8_t *source, const uint8_t *below,
	     const uint8_t *compared, size_t count, const struct dvg_key *key)
{
	const struct dvg_key by = *key;

	for (size_t i = DVG_SIMD(simd, key, out, source, below, compared, count, key); i < count;
	     i++) {
		const bool matches = (dvg_pixel_get(compared, i) & DVG_COLOR) == by.color;

		dvg_pixel_put(out, i, dvg_pixel_get(matches == by.shows_match ? source : below, i));
	}
}
