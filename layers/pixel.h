/* SPDX-License-Identifier: MIT */
/*
 * Between the stages of composition a pixel is four bytes, B, G, R and A, at any alignment. That is
 * ARGB8888 on every CPU, so the rows of such a surface go from stage to stage without a copy.
 */
#ifndef LAYERS_PIXEL_H
#define LAYERS_PIXEL_H

#include "base/util.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define DVG_COLOR 0x00ffffffu
#define DVG_EVEN_BYTES 0x00ff00ffu

/* A position in a row of source pixels has this many bits of fraction. */
#define DVG_TAP_BITS 7
#define DVG_TAP_ONE (1u << DVG_TAP_BITS)

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define DVG_LITTLE_ENDIAN(word) __builtin_bswap32(word)
#else
#define DVG_LITTLE_ENDIAN(word) (word)
#endif

/* The built-in stays one instruction in a freestanding build, where memcpy() would be a call. */
static inline uint32_t dvg_pixel_get(const uint8_t *pixels, size_t index)
{
	uint32_t word;

	__builtin_memcpy(&word, pixels + 4 * index, sizeof(word));
	return DVG_LITTLE_ENDIAN(word);
}

static inline void dvg_pixel_put(uint8_t *pixels, size_t index, uint32_t argb)
{
	const uint32_t word = DVG_LITTLE_ENDIAN(argb);

	__builtin_memcpy(pixels + 4 * index, &word, sizeof(word));
}

/* Divides both 16-bit halves by 255, to the nearest. Each must be at most 255 * 255 + 127. */
static inline uint32_t dvg_div255_pair(uint32_t pair)
{
	pair += 0x00800080u;
	return (pair + (pair >> 8 & DVG_EVEN_BYTES)) >> 8 & DVG_EVEN_BYTES;
}

static inline uint32_t dvg_mul255(uint32_t a, uint32_t b)
{
	return dvg_div255_pair(a * b);
}

/* Multiplies all four channels by factor / 255. */
static inline uint32_t dvg_pixel_scale(uint32_t argb, uint32_t factor)
{
	return dvg_div255_pair((argb & DVG_EVEN_BYTES) * factor) |
	       dvg_div255_pair((argb >> 8 & DVG_EVEN_BYTES) * factor) << 8;
}

/* A fixed-point value as a channel. */
static inline uint32_t dvg_channel_clamp(int32_t value, unsigned fraction_bits)
{
	const uint32_t whole = value < 0 ? 0 : (uint32_t)value >> fraction_bits;

	return whole > 255 ? 255 : whole;
}

/* The colour that comes back from a trip through 5 bits a channel, or through RGB565. */
static inline uint32_t dvg_color_to_555(uint32_t color)
{
	return (color & 0xf8f8f8u) | (color >> 5 & 0x070707u);
}

static inline uint32_t dvg_color_to_565(uint32_t color)
{
	return (color & 0xf8fcf8u) | (color >> 5 & 0x070007u) | (color >> 6 & 0x000300u);
}

#endif
