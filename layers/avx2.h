/* SPDX-License-Identifier: MIT */
/* What the x86 kernels share. Only they are compiled for AVX2, so the library runs without it. */
#ifndef LAYERS_AVX2_H
#define LAYERS_AVX2_H

#include "layers/simd.h"

#include <immintrin.h>
#include <stdbool.h>

#define AVX2 __attribute__((target("avx2")))
#define KERNEL static AVX2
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

INLINE vector word_pairs(int32_t low, int32_t high)
{
	return pixels((uint32_t)high << 16 | ((uint32_t)low & 0xffff));
}

size_t dvg_avx2_decode(uint8_t *out, const struct dvg_row *row, size_t count);
size_t dvg_avx2_pack(uint8_t *out, const uint8_t *in, size_t count, devg_format format);
size_t dvg_avx2_stream_pack(uint8_t *out, const uint8_t *in, size_t count, devg_format format);

#endif
