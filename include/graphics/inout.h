/* SPDX-License-Identifier: MIT */
/*
 * Register access through a handle.
 *
 * A handle below 0x10000 is an I/O port of the device whose driver entry is running. Any other
 * handle is an address inside a mapping from disp_mmap_device_memory() or disp_mmap_device_io().
 * Registers are little-endian; the values passed and returned are in host order.
 */
#ifndef _GRAPHICS_INOUT_H_INCLUDED
#define _GRAPHICS_INOUT_H_INCLUDED

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

uint8_t disp_in8(uintptr_t handle);
uint16_t disp_in16(uintptr_t handle);
uint32_t disp_in32(uintptr_t handle);
void disp_out8(uintptr_t handle, uint8_t value);
void disp_out16(uintptr_t handle, uint16_t value);
void disp_out32(uintptr_t handle, uint32_t value);

#pragma GCC visibility pop

/* The QNX spellings. Unlike Linux's outb(), the writers take the value last. */

static inline uint8_t in8(uintptr_t handle)
{
	return disp_in8(handle);
}

static inline uint16_t in16(uintptr_t handle)
{
	return disp_in16(handle);
}

static inline uint32_t in32(uintptr_t handle)
{
	return disp_in32(handle);
}

static inline void out8(uintptr_t handle, uint8_t value)
{
	disp_out8(handle, value);
}

static inline void out16(uintptr_t handle, uint16_t value)
{
	disp_out16(handle, value);
}

static inline void out32(uintptr_t handle, uint32_t value)
{
	disp_out32(handle, value);
}

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_INOUT_H_INCLUDED */
