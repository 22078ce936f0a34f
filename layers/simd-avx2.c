/* SPDX-License-Identifier: MIT */
/* The kernels for x86. Only they are compiled for AVX2, so the library runs on any such CPU. */
#include "layers/simd.h"

#ifdef DVG_SIMD_AVX2

#include "base/util.h"
#include "layers/blend.h"
#include "layers/convert.h"
#include "layers/pixel.h"

#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2")))
#define INLINE static inline __attribute__((target("avx2"), always_inline))

#define STEP 8	  /* pixels in a vector */
#define NONE (-1) /* as a shuffle index, gives 0 */
#define EACH_LANE(...) _mm256_setr_epi8(__VA_ARGS__, __VA_ARGS__)

/* Unpacking and packing work within 128-bit lanes. Swapping the middle quarters makes up for it. */
#define SWAP_QUARTERS(vector) _mm256_permute4x64_epi64(vector, 0xd8)

typedef __m256i vector;

INLINE vector load(const void *memory)
{
	return _mm256_loadu_si256(memory);
}

INLINE void store(void *memory, vector value)
{
	_mm256_storeu_si256(memory, value);
}

/* An ordinary store first reads the line that it is about to replace. A streaming one does not. */
INLINE void write_out(void *memory, vector value, bool streams)
{
	if (streams)
		_mm256_stream_si256(memory, value);
	else
		store(memory, value);
}

/* The leading pixels that fill whole cache lines, and so can be streamed. */
INLINE size_t whole_lines(const uint8_t *out, size_t count, size_t pixel_bytes)
{
	return (uintptr_t)out % DVG_CACHE_LINE ? 0 : count - count % (DVG_CACHE_LINE / pixel_bytes);
}

INLINE vector words(int32_t value)
{
	return _mm256_set1_epi16((short)value);
}

INLINE vector pixels(uint32_t value)
{
	return _mm256_set1_epi32((int)value);
}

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

/* ---- Decoding ---- */

/* Stores 16 pixels whose channels are words, in the order that SWAP_QUARTERS gives. */
INLINE void store_channels(uint8_t *out, vector blue, vector green, vector red, vector alpha)
{
	const vector even = _mm256_packus_epi16(blue, red), odd = _mm256_packus_epi16(green, alpha);
	const vector low = _mm256_unpacklo_epi8(even, odd), high = _mm256_unpackhi_epi8(even, odd);

	store(out, _mm256_unpacklo_epi16(low, high));
	store(out + sizeof(vector), _mm256_unpackhi_epi16(low, high));
}

/* The top `bits` of each word, repeated to make 8. */
INLINE vector expand(vector word, int bits)
{
	return _mm256_mulhi_epu16(word & words(0x10000 - (0x10000 >> bits)),
				  words(256 + (256 >> bits)));
}

KERNEL size_t decode_16(uint8_t *out, const uint8_t *in, size_t count, devg_format format)
{
	size_t i = 0;

	for (; i + 2 * STEP <= count; i += 2 * STEP) {
		const vector word = SWAP_QUARTERS(load(in + 2 * i));
		const vector blue = expand(_mm256_slli_epi16(word, 11), 5);

		if (format == DEVG_FORMAT_RGB565)
			store_channels(out + 4 * i, blue, expand(_mm256_slli_epi16(word, 5), 6),
				       expand(word, 5), words(255));
		else
			store_channels(out + 4 * i, blue, expand(_mm256_slli_epi16(word, 6), 5),
				       expand(_mm256_slli_epi16(word, 1), 5),
				       _mm256_srai_epi16(word, 15) & words(255));
	}
	return i;
}

KERNEL size_t decode_24(uint8_t *out, const uint8_t *in, size_t count)
{
	const vector order =
		_mm256_setr_epi8(0, 1, 2, NONE, 3, 4, 5, NONE, 6, 7, 8, NONE, 9, 10, 11, NONE, 4, 5,
				 6, NONE, 7, 8, 9, NONE, 10, 11, 12, NONE, 13, 14, 15, NONE);
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const vector bytes = _mm256_loadu2_m128i((const void *)(in + 3 * i + 8),
							 (const void *)(in + 3 * i));

		store(out + 4 * i, _mm256_shuffle_epi8(bytes, order) | pixels(DVG_OPAQUE));
	}
	return i;
}

INLINE size_t copy_32(uint8_t *out, const uint8_t *in, size_t count, uint32_t alpha, bool streams)
{
	if (count < STEP)
		return 0;

	const size_t last = count - STEP;

	for (size_t i = 0; i < last; i += STEP)
		write_out(out + 4 * i, load(in + 4 * i) | pixels(alpha), streams);
	write_out(out + 4 * last, load(in + 4 * last) | pixels(alpha), streams);
	return count;
}

KERNEL size_t decode_8(uint8_t *out, const uint8_t *in, size_t count)
{
	size_t i = 0;

	for (; i + STEP <= count; i += STEP)
		store(out + 4 * i, _mm256_mullo_epi32(_mm256_cvtepu8_epi32(_mm_loadu_si64(in + i)),
						      pixels(0x01010101)));
	return i;
}

#ifndef DEVG_WITHOUT_YUV

/* Each sample comes in the high byte of a word. */
INLINE void store_yuv(uint8_t *out, vector y, vector u, vector v, vector alpha)
{
	const vector luma = _mm256_mulhi_epu16(y, words(DVG_YUV_Y_GAIN));
	const vector red = _mm256_add_epi16(_mm256_mulhi_epu16(v, words(DVG_YUV_V_TO_RED)),
					    words(DVG_YUV_RED_OFFSET));
	const vector blue = _mm256_add_epi16(_mm256_mulhi_epu16(u, words(DVG_YUV_U_TO_BLUE)),
					     words(DVG_YUV_BLUE_OFFSET));
	const vector green = _mm256_sub_epi16(
		words(DVG_YUV_GREEN_OFFSET),
		_mm256_add_epi16(_mm256_mulhi_epu16(u, words(DVG_YUV_U_TO_GREEN)),
				 _mm256_mulhi_epu16(v, words(DVG_YUV_V_TO_GREEN))));

	store_channels(out, _mm256_srai_epi16(_mm256_add_epi16(luma, blue), DVG_YUV_FRACTION_BITS),
		       _mm256_srai_epi16(_mm256_add_epi16(luma, green), DVG_YUV_FRACTION_BITS),
		       _mm256_srai_epi16(_mm256_add_epi16(luma, red), DVG_YUV_FRACTION_BITS),
		       alpha);
}

/* A shuffle that puts byte `offset` + (pixel >> shift) * step in the high half of a word. */
INLINE vector pick(vector pixel, int shift, int step, ptrdiff_t offset)
{
	const vector byte =
		_mm256_add_epi16(_mm256_mullo_epi16(_mm256_srli_epi16(pixel, shift), words(step)),
				 words((int32_t)offset));

	return _mm256_slli_epi16(byte, 8) | words(0x80);
}

KERNEL size_t decode_packed(uint8_t *out, const struct dvg_row *row, size_t count)
{
	const vector pixel = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7);
	const uint8_t *const in = row->pixels;
	const vector y = pick(pixel, 0, 2, row->y - in);
	const vector u = pick(pixel, 1, 4, row->u - in), v = pick(pixel, 1, 4, row->v - in);
	size_t i = 0;

	for (; i + 2 * STEP <= count; i += 2 * STEP) {
		const vector bytes = SWAP_QUARTERS(load(in + 2 * i));

		store_yuv(out + 4 * i, _mm256_shuffle_epi8(bytes, y), _mm256_shuffle_epi8(bytes, u),
			  _mm256_shuffle_epi8(bytes, v), words(255));
	}
	return i;
}

KERNEL size_t decode_ayuv(uint8_t *out, const uint8_t *in, size_t count)
{
	size_t i = 0;

	for (; i + 2 * STEP <= count; i += 2 * STEP) {
		const vector first = load(in + 4 * i), second = load(in + 4 * (i + STEP));
		const vector uv =
			_mm256_packus_epi32(first & pixels(0xffff), second & pixels(0xffff));
		const vector ay = _mm256_packus_epi32(_mm256_srli_epi32(first, 16),
						      _mm256_srli_epi32(second, 16));

		store_yuv(out + 4 * i, _mm256_slli_epi16(ay, 8), uv & words(0xff00),
			  _mm256_slli_epi16(uv, 8), _mm256_srli_epi16(ay, 8));
	}
	return i;
}

/* 4, 8 or 16 bytes, at the start of both lanes. */
INLINE vector repeat(const uint8_t *in, size_t bytes)
{
	return bytes == 4 ? _mm256_broadcastd_epi32(_mm_cvtsi32_si128((int)dvg_pixel_get(in, 0))) :
	       bytes == 8 ? _mm256_broadcastq_epi64(_mm_loadu_si64(in)) :
			    _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)in));
}

/* A `chroma_step` of 2 means that U and V share a plane. */
INLINE size_t decode_planar(uint8_t *out, const struct dvg_row *row, size_t count, int shift,
			    int chroma_step)
{
	const vector pixel =
		_mm256_setr_epi16(0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12, 13, 14, 15);
	const vector y = pick(pixel, 0, 1, 0), u = pick(pixel, shift, chroma_step, 0);
	const vector v = pick(pixel, shift, chroma_step, chroma_step - 1);
	const size_t chroma_bytes = (size_t)(2 * STEP >> shift) * (size_t)chroma_step;
	const uint8_t *const y_plane = row->y, *u_plane = row->u;
	const uint8_t *v_plane = row->v - (chroma_step - 1);
	size_t i = 0;

	for (; i + 2 * STEP <= count; i += 2 * STEP) {
		store_yuv(out + 4 * i, _mm256_shuffle_epi8(repeat(y_plane + i, 16), y),
			  _mm256_shuffle_epi8(repeat(u_plane, chroma_bytes), u),
			  _mm256_shuffle_epi8(repeat(v_plane, chroma_bytes), v), words(255));
		u_plane += chroma_bytes;
		v_plane += chroma_bytes;
	}
	return i;
}

#endif

KERNEL size_t decode(uint8_t *out, const struct dvg_row *row, size_t count)
{
	switch (row->format) {
	case DEVG_FORMAT_XRGB8888:
		return copy_32(out, row->pixels, count, DVG_OPAQUE, false);
	case DEVG_FORMAT_ARGB8888:
		return copy_32(out, row->pixels, count, 0, false);
	case DEVG_FORMAT_RGB888:
		return decode_24(out, row->pixels, count);
	case DEVG_FORMAT_RGB565:
	case DEVG_FORMAT_ARGB1555:
		return decode_16(out, row->pixels, count, row->format);
#ifndef DEVG_WITHOUT_YUV
	case DEVG_FORMAT_YUY2:
	case DEVG_FORMAT_UYVY:
	case DEVG_FORMAT_YVYU:
	case DEVG_FORMAT_VYUY:
		return decode_packed(out, row, count);
	case DEVG_FORMAT_AYUV:
		return decode_ayuv(out, row->pixels, count);
	case DEVG_FORMAT_NV12:
		return decode_planar(out, row, count, 1, 2);
	case DEVG_FORMAT_YUV420:
	case DEVG_FORMAT_YUV422:
		return decode_planar(out, row, count, 1, 1);
	case DEVG_FORMAT_YUV410:
		return decode_planar(out, row, count, 2, 1);
#endif
	default: /* A gather is no faster than the plain loop. */
		return row->palette ? 0 : decode_8(out, row->pixels, count);
	}
}

/* ---- Colour ---- */

INLINE vector word_pairs(int32_t low, int32_t high)
{
	return pixels((uint32_t)high << 16 | ((uint32_t)low & 0xffff));
}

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

/* ---- Packing ---- */

/* One multiply-add moves red and blue, so that the fields lie side by side from bit 5 or 6 up. */
INLINE vector to_16(vector argb, int green_bits)
{
	const int shift = 11 - green_bits;
	const vector sides =
		_mm256_madd_epi16(argb & pixels(0xf800f8), word_pairs(1 << (shift - 3), 1 << 13));

	return _mm256_srl_epi32(sides | (argb & pixels(0x10000u - (0x10000u >> green_bits))),
				_mm_cvtsi32_si128(shift));
}

INLINE size_t pack_16(uint8_t *out, const uint8_t *in, size_t count, int green_bits, bool streams)
{
	size_t i = 0;

	for (; i + 2 * STEP <= count; i += 2 * STEP) {
		const vector packed =
			_mm256_packus_epi32(to_16(load(in + 4 * i), green_bits),
					    to_16(load(in + 4 * (i + STEP)), green_bits));

		write_out(out + 2 * i, SWAP_QUARTERS(packed) | words(green_bits == 5 ? 0x8000 : 0),
			  streams);
	}
	return i;
}

KERNEL size_t pack_24(uint8_t *out, const uint8_t *in, size_t count)
{
	const vector order =
		EACH_LANE(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, NONE, NONE, NONE, NONE);
	size_t i = 0;

	for (; i + STEP <= count; i += STEP) {
		const vector bytes =
			_mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(load(in + 4 * i), order),
						    _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 3, 7));

		_mm_storeu_si128((void *)(out + 3 * i), _mm256_castsi256_si128(bytes));
		_mm_storel_epi64((void *)(out + 3 * i + 16), _mm256_extracti128_si256(bytes, 1));
	}
	return i;
}

INLINE size_t pack_any(uint8_t *out, const uint8_t *in, size_t count, devg_format format,
		       bool streams)
{
	switch (format) {
	case DEVG_FORMAT_RGB888:
		return pack_24(out, in, count);
	case DEVG_FORMAT_RGB565:
		return pack_16(out, in, count, 6, streams);
	case DEVG_FORMAT_ARGB1555:
		return pack_16(out, in, count, 5, streams);
	default:
		return copy_32(out, in, count, DVG_OPAQUE, streams);
	}
}

KERNEL size_t pack(uint8_t *out, const uint8_t *in, size_t count, devg_format format)
{
	return pack_any(out, in, count, format, false);
}

KERNEL size_t stream_pack(uint8_t *out, const uint8_t *in, size_t count, devg_format format)
{
	const size_t streamed = whole_lines(out, count, format == DEVG_FORMAT_XRGB8888 ? 4 : 2);

	return streamed ? pack_any(out, in, streamed, format, true) : pack(out, in, count, format);
}

KERNEL void finish(void)
{
	_mm_sfence();
}

#define SHARED_KERNELS                                                                  \
	.name = "AVX2", .decode = decode, .adjust = adjust, .premultiply = premultiply, \
	.stretch = stretch, .mix = mix, .key = key

const struct dvg_simd *dvg_simd_find(void)
{
	static const struct dvg_simd streaming = { SHARED_KERNELS, .blend = stream_blend,
						   .pack = stream_pack, .finish = finish };
	static const struct dvg_simd cached = { SHARED_KERNELS, .blend = blend, .pack = pack,
						.streaming = &streaming };

	return __builtin_cpu_supports("avx2") ? &cached : NULL;
}

#endif
