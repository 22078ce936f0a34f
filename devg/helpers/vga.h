/* SPDX-License-Identifier: MIT */
/* What the VGA helpers share among themselves. */
#ifndef DEVG_HELPERS_VGA_H
#define DEVG_HELPERS_VGA_H

#include <graphics/disputil.h>
#include <graphics/vga.h>

#define DVG_VGA_WINDOW 0xa0000u
#define DVG_VGA_WINDOW_BYTES 0x20000u

/* Every member of the state but `pal`. */
void dvg_vga_read_registers(uintptr_t vga, disp_vga_state_t *state);
void dvg_vga_write_registers(uintptr_t vga, const disp_vga_state_t *state);

/* `count` bytes, three to a colour, from colour 0 on. */
void dvg_vga_read_dac(uintptr_t vga, uint8_t *channels, size_t count);
void dvg_vga_write_dac(uintptr_t vga, const uint8_t *channels, size_t count);

#endif
