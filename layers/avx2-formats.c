/* SPDX-License-Identifier: MIT */
/* The AVX2 kernels that decode and pack pixel formats. */
#include "layers/simd.h"

#ifdef DVG_SIMD_AVX2

#include "layers/avx2.h"
#include "layers/convert.h"
#include "layers/pixel.h"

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

AVX2 size_t dvg_avx2_decode(uint8_t *out, const struct dvg_row *row, size_t count)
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

AVX2 size_t dvg_avx2_pack(uint8_t *out, const uint8_t *in, size_t count, devg_format format)
{
	return pack_any(out, in, count, format, false);
}

AVX2 size_t dvg_avx2_stream_pack(uint8_t *out, const uint8_t *in, size_t count, devg_format format)
{
	const size_t streamed = whole_lines(out, count, format == DEVG_FORMAT_XRGB8888 ? 4 : 2);

	return streamed ? pack_any(out, in, streamed, format, true) :
			  dvg_avx2_pack(out, in, count, format);
}

#endif
