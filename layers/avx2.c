/* SPDX-License-Identifier: MIT */
/* The AVX2 kernels for colour, scaling and blending, and the choice of them at run time. */
#include "layers/simd.h"

#ifdef DVG_SIMD_AVX2

#include "base/util.h"
#include "layers/avx2.h"
#include "layers/blend.h"
#include "layers/convert.h"
#include "layers/pixel.h"

INLINE vector low_words(vector bytes)
{
	return _mm256_unpacklo_epi8(bytes, _mm256_setzero_si256());
}

INLINE vector high_words(vector bytes)
{
	return _mm256_unpackhi_epi8(bytes, _mm256_setzero_si256());
}

INLINE vector spread_alpha(vector argb)
{
	return _mm256_shuffle_epi8(
		argb, EACH_LANE(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15));
}

/* Rounds to the nearest. A sum that is too large comes out as 256, which packing makes 255. */
INLINE vector div255(vector sum)
{
	return _mm256_mulhi_epu16(_mm256_adds_epu16(sum, words(128)), words(257));
}

INLINE vector mul255(vector a, vector b)
{
	return _mm256_packus_epi16(div255(_mm256_mullo_epi16(low_words(a), low_words(b))),
				   div255(_mm256_mullo_epi16(high_words(a), high_words(b))));
}

/* ---- Colour ---- */

/* `turned` and the differences have 32 bits, and only the second is sure to fit in 16. */
INLINE vector adjust_channel(vector base, vector difference, vector turned, vector cosine,
			     vector sine)
{
	const vector sum =
		_mm256_add_epi32(_mm256_slli_epi32(_mm256_madd_epi16(difference, cosine), 8),
				 _mm256_mullo_epi32(turned, sine));

	return _mm256_srai_epi32(_mm256_add_epi32(base, sum), DVG_ADJUST_FRACTION_BITS);
}

KERNEL size_t adjust(uint8_t *out, const uint8_t *in, size_t count,
		     const struct dvg_adjustment *adjustment)
{
	const vector cosine = word_pairs(adjustment->cosine, 0),
		     sine = _mm256_set1_epi32(adjustment->sine);
	const vector gain = _mm256_set1_epi32(adjustment->luma_gain),
		     offset = _mm256_set1_epi32(adjustment->offset);
	const vector interleave = EACH_LANE(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const vector argb = load(in + 4 * i);
		const vector blue_red = argb & pixels(DVG_EVEN_BYTES),
			     green_alpha = _mm256_srli_epi16(argb, 8);
		const vector weighed = _mm256_add_epi32(
			_mm256_madd_epi16(blue_red, word_pairs(DVG_LUMA_BLUE, DVG_LUMA_RED)),
			_mm256_madd_epi16(green_alpha, word_pairs(DVG_LUMA_GREEN, 0)));
		const vector luma = _mm256_srli_epi32(_mm256_add_epi32(weighed, pixels(128)), 8);
		const vector base = _mm256_add_epi32(_mm256_mullo_epi32(luma, gain), offset);
		const vector b_r = _mm256_sub_epi16(blue_red, luma | _mm256_slli_epi32(luma, 16));
		const vector blue = adjust_channel(
			base, b_r, _mm256_madd_epi16(b_r, word_pairs(0, DVG_TURN_RED_TO_BLUE)),
			cosine, sine);
		const vector green =
			adjust_channel(base, _mm256_sub_epi16(green_alpha, luma),
				       _mm256_madd_epi16(b_r, word_pairs(DVG_TURN_BLUE_TO_GREEN,
									 DVG_TURN_RED_TO_GREEN)),
				       cosine, sine);
		const vector red = adjust_channel(
			base, _mm256_srli_epi32(b_r, 16),
			_mm256_madd_epi16(b_r, word_pairs(DVG_TURN_BLUE_TO_RED, 0)), cosine, sine);
		const vector planes =
			_mm256_packus_epi16(_mm256_packs_epi32(blue, green),
					    _mm256_packs_epi32(red, _mm256_srli_epi32(argb, 24)));

		store(out + 4 * i, _mm256_shuffle_epi8(planes, interleave));
	}
	return i;
}

KERNEL size_t premultiply(uint8_t *out, const uint8_t *in, size_t count)
{
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const vector argb = load(in + 4 * i);

		store(out + 4 * i, mul255(argb | pixels(DVG_OPAQUE), spread_alpha(argb)));
	}
	return i;
}

/* ---- Scaling ---- */

/*
 * The two weights of a mix, as the bytes of each word. They are negated, because a signed byte has
 * room for -128 and not for 128.
 */
INLINE vector mix_weights(vector weight)
{
	return _mm256_sub_epi16(words(DVG_TAP_ONE), _mm256_mullo_epi16(weight, words(255)));
}

/* Mixes pairs of bytes, and undoes the negation while it rounds. */
INLINE vector mix_pairs(vector pairs, vector weights)
{
	return _mm256_mulhrs_epi16(_mm256_maddubs_epi16(pairs, weights),
				   words(-(0x8000 >> DVG_TAP_BITS)));
}

/* Four pixels and their right neighbours, as a lane from each pair of taps, channel by channel. */
INLINE vector gather_pairs(const uint8_t *in, const uint32_t *taps, uint32_t origin)
{
#define PAIR(i) \
	_mm256_broadcastq_epi64(_mm_loadu_si64(in + 4 * (size_t)(taps[i] / DVG_TAP_ONE - origin)))
	const vector pairs = _mm256_blend_epi32(_mm256_blend_epi32(PAIR(0), PAIR(1), 0x0c),
						_mm256_blend_epi32(PAIR(4), PAIR(5), 0xc0), 0xf0);
#undef PAIR

	return _mm256_shuffle_epi8(pairs,
				   EACH_LANE(0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15));
}

KERNEL size_t stretch(uint8_t *out, const uint8_t *in, const uint32_t *taps, size_t count)
{
	const vector low_order = EACH_LANE(0, 1, 0, 1, 0, 1, 0, 1, 4, 5, 4, 5, 4, 5, 4, 5);
	const vector high_order = _mm256_add_epi8(low_order, _mm256_set1_epi8(8));
	const uint32_t origin = taps[0] / DVG_TAP_ONE;
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const vector tap = load(taps + i);
		const vector weights = mix_weights(tap & pixels(DVG_TAP_ONE - 1));
		const uint32_t first = taps[i] / DVG_TAP_ONE;
		vector low, high;

		if (taps[i + STEP - 1] / DVG_TAP_ONE - first < STEP) {
			/* When enlarging, one vector of the source holds all the left taps. */
			const uint8_t *const near = in + 4 * (size_t)(first - origin);
			const vector index = _mm256_sub_epi32(_mm256_srli_epi32(tap, DVG_TAP_BITS),
							      pixels(first));
			const vector left = _mm256_permutevar8x32_epi32(load(near), index);
			const vector right = _mm256_permutevar8x32_epi32(load(near + 4), index);

			low = _mm256_unpacklo_epi8(left, right);
			high = _mm256_unpackhi_epi8(left, right);
		} else {
			low = gather_pairs(in, taps + i, origin);
			high = gather_pairs(in, taps + i + 2, origin);
		}
		store(out + 4 * i,
		      _mm256_packus_epi16(
			      mix_pairs(low, _mm256_shuffle_epi8(weights, low_order)),
			      mix_pairs(high, _mm256_shuffle_epi8(weights, high_order))));
	}
	return i;
}

KERNEL size_t mix(uint8_t *out, const uint8_t *top, const uint8_t *bottom, size_t count,
		  uint32_t weight)
{
	const vector weights = mix_weights(words((int32_t)weight));
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const vector a = load(top + 4 * i), b = load(bottom + 4 * i);

		store(out + 4 * i,
		      _mm256_packus_epi16(mix_pairs(_mm256_unpacklo_epi8(a, b), weights),
					  mix_pairs(_mm256_unpackhi_epi8(a, b), weights)));
	}
	return i;
}

/* ---- Blending ---- */

/*
 * The multiply-add wants one side signed, so the pixels are lowered by 128. As the two weights sum
 * to 255, adding 128 * 255 puts that right, and another 128 rounds.
 */
INLINE vector fade_pairs(vector pairs, vector weights)
{
	return _mm256_mulhi_epu16(_mm256_maddubs_epi16(weights, pairs) ^ words(0x8000), words(257));
}

INLINE vector fade(vector source, vector below, vector alpha)
{
	const vector front = source ^ words(0x8080), back = below ^ words(0x8080);

	return _mm256_packus_epi16(
		fade_pairs(_mm256_unpacklo_epi8(front, back), _mm256_unpacklo_epi8(alpha, ~alpha)),
		fade_pairs(_mm256_unpackhi_epi8(front, back), _mm256_unpackhi_epi8(alpha, ~alpha)));
}

/* The alpha of each pixel times a global multiplier, in all four channels. */
INLINE vector scale_alpha(vector argb, uint32_t global)
{
	const vector product =
		div255(_mm256_mullo_epi16(_mm256_srli_epi16(argb, 8), words((int32_t)global)));

	return _mm256_shuffle_epi8(
		product, EACH_LANE(2, 2, 2, 2, 6, 6, 6, 6, 10, 10, 10, 10, 14, 14, 14, 14));
}

INLINE vector multiplier(uint32_t origin, uint32_t global, vector source, vector below, vector map)
{
	return scale_alpha(origin & DEVG_M1_SOURCE_ALPHA ? source :
			   origin & DEVG_M1_DEST_ALPHA	 ? below :
			   origin & DEVG_M1_MAP		 ? map :
							   pixels(DVG_OPAQUE),
			   global);
}

INLINE vector factor(const struct dvg_factor *masks, vector m1, vector m2, vector other)
{
	return (m1 & pixels(masks->m1)) ^ (m2 & pixels(masks->m2)) ^
	       (other & pixels(masks->other)) ^ pixels(masks->constant);
}

INLINE vector weigh(vector a, vector a_factor, vector b, vector b_factor)
{
	return div255(_mm256_adds_epu16(_mm256_mullo_epi16(a, a_factor),
					_mm256_mullo_epi16(b, b_factor)));
}

INLINE vector general(const struct dvg_blend *blend, vector source, vector below, vector map)
{
	const vector m1 = multiplier(blend->mode, blend->m1, source, below, map);
	const vector m2 = multiplier(DVG_M2_AS_M1(blend->mode), blend->m2, source, below, map);

	if (blend->mode & DVG_BLEND_IS_TEST) {
		const vector above = _mm256_cmpgt_epi32(m1 & pixels(255), m2 & pixels(255));
		const vector equal = _mm256_cmpeq_epi32(m1, m2);
		const vector outcome = (above & pixels(2)) | (equal & pixels(1));
		const vector passes = _mm256_srlv_epi32(pixels(blend->passes), outcome) & pixels(1);

		return _mm256_blendv_epi8(below, source, _mm256_cmpeq_epi32(passes, pixels(1)));
	}

	const vector front = factor(&blend->source, m1, m2, below);
	const vector back = factor(&blend->dest, m1, m2, source);

	return _mm256_packus_epi16(
		weigh(low_words(source), low_words(front), low_words(below), low_words(back)),
		weigh(high_words(source), high_words(front), high_words(below), high_words(back)));
}

INLINE vector blend_at(size_t i, const uint8_t *source, const uint8_t *below, const uint8_t *map,
		       const struct dvg_blend *by, enum dvg_blend_kind kind, bool scaled)
{
	const vector front = load(source + 4 * i), back = load(below + 4 * i);
	vector result;

	if (kind == DVG_BLEND_STRAIGHT)
		result = fade(front, back,
			      scaled ? scale_alpha(front, by->m1) : spread_alpha(front));
	else if (kind == DVG_BLEND_FADE)
		result = fade(front, back, _mm256_set1_epi8((char)by->m1));
	else if (kind == DVG_BLEND_PREMULTIPLIED)
		result = _mm256_adds_epu8(front, mul255(back, spread_alpha(~front)));
	else
		result = general(by, front, back, load(map + 4 * i));
	return result | pixels(by->alpha_or);
}

/*
 * The last three arguments are constants, so that each call becomes a loop with nothing else in it.
 * The final vector may overlap the one before, and `out` may be an input, so stores lag by a step.
 */
INLINE size_t blend_as(uint8_t *out, const uint8_t *source, const uint8_t *below,
		       const uint8_t *map, size_t count, const struct dvg_blend by,
		       enum dvg_blend_kind kind, bool scaled, bool streams)
{
	if (count < STEP)
		return 0;

	const size_t last = count - STEP;
	vector result = blend_at(0, source, below, map, &by, kind, scaled);

	for (size_t i = 0; i < last;) {
		const size_t next = DVG_MIN(i + STEP, last);
		const vector following = blend_at(next, source, below, map, &by, kind, scaled);

		if (by.ahead_bytes)
			DVG_PREFETCH(source, 4 * i + by.ahead_bytes);
		write_out(out + 4 * i, result, streams);
		result = following;
		i = next;
	}
	write_out(out + 4 * last, result, streams);
	return count;
}

INLINE size_t blend_any(uint8_t *out, const uint8_t *source, const uint8_t *below,
			const uint8_t *map, size_t count, const struct dvg_blend *by, bool streams)
{
	if (by->kind == DVG_BLEND_STRAIGHT && by->m1 == 255)
		return blend_as(out, source, below, map, count, *by, DVG_BLEND_STRAIGHT, false,
				streams);
	if (by->kind == DVG_BLEND_STRAIGHT)
		return blend_as(out, source, below, map, count, *by, DVG_BLEND_STRAIGHT, true,
				streams);
	if (by->kind == DVG_BLEND_FADE)
		return blend_as(out, source, below, map, count, *by, DVG_BLEND_FADE, true, streams);
	if (by->kind == DVG_BLEND_PREMULTIPLIED)
		return blend_as(out, source, below, map, count, *by, DVG_BLEND_PREMULTIPLIED, false,
				streams);
	return blend_as(out, source, below, map, count, *by, DVG_BLEND_GENERAL, true, streams);
}

KERNEL size_t blend(uint8_t *out, const uint8_t *source, const uint8_t *below, const uint8_t *map,
		    size_t count, const struct dvg_blend *by)
{
	return blend_any(out, source, below, map, count, by, false);
}

KERNEL size_t stream_blend(uint8_t *out, const uint8_t *source, const uint8_t *below,
			   const uint8_t *map, size_t count, const struct dvg_blend *by)
{
	const size_t streamed = whole_lines(out, count, 4);

	return streamed ? blend_any(out, source, below, map, streamed, by, true) :
			  blend(out, source, below, map, count, by);
}

KERNEL size_t key(uint8_t *out, const uint8_t *source, const uint8_t *below,
		  const uint8_t *compared, size_t count, const struct dvg_key *by)
{
	const uint8_t *const same = by->shows_match ? source : below;
	const uint8_t *const different = by->shows_match ? below : source;
	const vector color = pixels(by->color);
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const vector matches =
			_mm256_cmpeq_epi32(load(compared + 4 * i) & pixels(DVG_COLOR), color);

		store(out + 4 * i,
		      _mm256_blendv_epi8(load(different + 4 * i), load(same + 4 * i), matches));
	}
	return i;
}

KERNEL void finish(void)
{
	_mm_sfence();
}

#define SHARED_KERNELS                                                                           \
	.name = "AVX2", .decode = dvg_avx2_decode, .adjust = adjust, .premultiply = premultiply, \
	.stretch = stretch, .mix = mix, .key = key

const struct dvg_simd *dvg_simd_find(void)
{
	static const struct dvg_simd streaming = { SHARED_KERNELS, .blend = stream_blend,
						   .pack = dvg_avx2_stream_pack, .finish = finish };
	static const struct dvg_simd cached = { SHARED_KERNELS, .blend = blend,
						.pack = dvg_avx2_pack, .streaming = &streaming };

	return __builtin_cpu_supports("avx2") ? &cached : NULL;
}

#endif
