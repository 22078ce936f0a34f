/* SPDX-License-Identifier: MIT */
/*
 * What VGA-compatible chips share: the indexed registers, the DAC, and the text console that has to
 * come back when a driver leaves. An addition of devgkit's.
 *
 * `vga` is a handle to which a VGA port number is added: DISP_VGA_PORTS for the ports themselves,
 * or DISP_VGA_MIRROR() for a chip that repeats them among its own registers. The CRTC and the
 * status register are taken to be at their colour addresses, so set VGA_MISC_COLOR first.
 */
#ifndef DEVG_GRAPHICS_VGA_H
#define DEVG_GRAPHICS_VGA_H

#include <graphics/display.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DISP_VGA_PORTS ((uintptr_t)0)
/* `handle` is where the chip repeats port 0x3c0. */
#define DISP_VGA_MIRROR(handle) ((uintptr_t)(handle)-VGA_ATTR)

enum {
	VGA_ATTR = 0x3c0, /* index and data by turns */
	VGA_ATTR_READ = 0x3c1,
	VGA_MISC_WRITE = 0x3c2,
	VGA_SEQ = 0x3c4,
	VGA_DAC_MASK = 0x3c6,
	VGA_DAC_READ_INDEX = 0x3c7,
	VGA_DAC_WRITE_INDEX = 0x3c8,
	VGA_DAC_DATA = 0x3c9,
	VGA_MISC_READ = 0x3cc,
	VGA_GC = 0x3ce,
	VGA_CRTC = 0x3d4,
	VGA_STATUS = 0x3da
};

enum {
	VGA_ATTR_VIDEO_ON = 0x20,
	VGA_MISC_COLOR = 0x01,
	VGA_MISC_RAM_ENABLE = 0x02,
	VGA_MISC_HSYNC_NEGATIVE = 0x40,
	VGA_MISC_VSYNC_NEGATIVE = 0x80,
	VGA_STATUS_RETRACE = 0x08,
	VGA_SEQ_CLOCKING = 0x01,
	VGA_SEQ_CLOCKING_8_DOTS = 0x01,
	VGA_SEQ_CLOCKING_SCREEN_OFF = 0x20
};

/* `group` is VGA_SEQ, VGA_GC or VGA_CRTC. */
static inline uint8_t disp_vga_read(uintptr_t vga, unsigned group, uint8_t index)
{
	out8(vga + group, index);
	return in8(vga + group + 1);
}

static inline void disp_vga_write(uintptr_t vga, unsigned group, uint8_t index, uint8_t value)
{
	out16(vga + group, (uint16_t)(value << 8 | index));
}

/* Connects the attribute controller to the screen, which is blank until then. */
static inline void disp_vga_video_on(uintptr_t vga)
{
	(void)in8(vga + VGA_STATUS);
	out8(vga + VGA_ATTR, VGA_ATTR_VIDEO_ON);
}

static inline void disp_vga_video_off(uintptr_t vga)
{
	(void)in8(vga + VGA_STATUS);
	out8(vga + VGA_ATTR, 0);
}

typedef struct disp_vga_console disp_vga_console_t;

#pragma GCC visibility push(default)

/* Loads 0xRRGGBB colours into a DAC that takes `bits` (6 or 8) of each channel. */
void disp_vga_set_palette(uintptr_t vga, int index, int count, const disp_color_t *colors,
			  unsigned bits);

/* Programs the sequencer, graphics and attribute controllers for packed pixels, screen off. */
void disp_vga_set_packed(uintptr_t vga);

/*
 * Saves the standard registers and the whole palette, and in a text mode also the text and fonts.
 * NULL if memory runs out.
 */
disp_vga_console_t *disp_vga_console_save(disp_adapter_t *adapter, uintptr_t vga);

/* Puts all that back and frees `console`. Restore the chip's extended registers first. */
void disp_vga_console_restore(disp_vga_console_t *console);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
