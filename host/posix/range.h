/* SPDX-License-Identifier: MIT */
/* Arithmetic on address ranges and register values. */
#ifndef HOST_POSIX_RANGE_H
#define HOST_POSIX_RANGE_H

#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

static inline size_t dvg_page_bytes(void)
{
	return (size_t)sysconf(_SC_PAGESIZE);
}

/* Whether the first range holds all of the second. Safe against overflow. */
static inline bool dvg_range_holds(uint64_t base, uint64_t bytes, uint64_t inner_base,
				   uint64_t inner_bytes)
{
	return inner_base >= base && inner_bytes <= bytes &&
	       inner_base - base <= bytes - inner_bytes;
}

/* What a failed bus gives a driver that waits with no limit. Any test of a few bits soon passes. */
static inline uint32_t dvg_noise(uint32_t *state)
{
	*state = *state * 1664525 + 1013904223;
	return *state ^ *state >> 16;
}

/* In these three, `bytes` is 1 to 4. */

static inline uint32_t dvg_all_ones(unsigned bytes)
{
	return UINT32_MAX >> (32 - 8 * bytes);
}

static inline uint32_t dvg_load_le(const uint8_t *data, unsigned bytes)
{
	uint32_t value = 0;

	while (bytes--)
		value = value << 8 | data[bytes];
	return value;
}

static inline void dvg_store_le(uint8_t *data, unsigned bytes, uint32_t value)
{
	for (unsigned i = 0; i < bytes; i++)
		data[i] = (uint8_t)(value >> 8 * i);
}

#endif
