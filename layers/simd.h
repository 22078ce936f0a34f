/* SPDX-License-Identifier: MIT */
/*
 * Vector kernels. Each does as many leading pixels as suit it, which may be none, and returns that
 * number. The plain function of the same name does the rest, and defines the result.
 */
#ifndef LAYERS_SIMD_H
#define LAYERS_SIMD_H

#include <devg/pixel.h>
#include <stddef.h>

#define DVG_CACHE_LINE 64u

/* Into the second cache. The address need not be valid, so it is not formed as a pointer's sum. */
#define DVG_PREFETCH(start, offset) \
	__builtin_prefetch((const void *)((uintptr_t)(start) + (offset)), 0, 2)

struct dvg_adjustment;
struct dvg_blend;
struct dvg_key;
struct dvg_row;

struct dvg_simd {
	const char *name;
	size_t (*decode)(uint8_t *out, const struct dvg_row *row, size_t count);
	size_t (*adjust)(uint8_t *out, const uint8_t *in, size_t count,
			 const struct dvg_adjustment *adjustment);
	size_t (*premultiply)(uint8_t *out, const uint8_t *in, size_t count);
	size_t (*stretch)(uint8_t *out, const uint8_t *in, const uint32_t *taps, size_t count);
	size_t (*mix)(uint8_t *out, const uint8_t *top, const uint8_t *bottom, size_t count,
		      uint32_t weight);
	size_t (*blend)(uint8_t *out, const uint8_t *source, const uint8_t *below,
			const uint8_t *map, size_t count, const struct dvg_blend *blend);
	size_t (*key)(uint8_t *out, const uint8_t *source, const uint8_t *below,
		      const uint8_t *compared, size_t count, const struct dvg_key *key);
	size_t (*pack)(uint8_t *out, const uint8_t *in, size_t count, devg_format format);
	/*
	 * NULL, or the same set with `blend` and `pack` writing past the cache where `out` starts a
	 * cache line. That set's `finish` makes such stores visible.
	 */
	const struct dvg_simd *streaming;
	void (*finish)(void);
};

/* Firmware may not have its vector unit switched on, nor room for the code. */
#if __STDC_HOSTED__ && defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define DVG_SIMD_AVX2
#define DVG_HAVE_SIMD 1
#elif __STDC_HOSTED__ && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define DVG_SIMD_NEON
#define DVG_HAVE_SIMD 1
#else
#define DVG_HAVE_SIMD 0
#endif

/* The kernels that this CPU can run, or NULL. */
#if DVG_HAVE_SIMD
const struct dvg_simd *dvg_simd_find(void);
#else
#define dvg_simd_find() ((const struct dvg_simd *)NULL)
#endif

/* Runs a kernel, if there is a set of them, and gives the number of pixels done. */
#define DVG_SIMD(simd, kernel, ...) (DVG_HAVE_SIMD && (simd) ? (simd)->kernel(__VA_ARGS__) : 0)

#endif
