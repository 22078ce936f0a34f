/* SPDX-License-Identifier: MIT */
/* The colours and screen spaces of BeOS. */
#ifndef DEVG_BE_GRAPHICS_DEFS_H
#define DEVG_BE_GRAPHICS_DEFS_H

#include <be/support/SupportDefs.h>

typedef struct rgb_color {
	uint8 red, green, blue, alpha;
} rgb_color;

#define B_8_BIT_640x480 0x00000001u
#define B_8_BIT_800x600 0x00000002u
#define B_8_BIT_1024x768 0x00000004u
#define B_8_BIT_1152x900 0x00008000u
#define B_8_BIT_1280x1024 0x00000008u
#define B_8_BIT_1600x1200 0x00000010u

#define B_15_BIT_640x480 0x00040000u
#define B_15_BIT_800x600 0x00080000u
#define B_15_BIT_1024x768 0x00100000u
#define B_15_BIT_1152x900 0x00800000u
#define B_15_BIT_1280x1024 0x00200000u
#define B_15_BIT_1600x1200 0x00400000u

#define B_16_BIT_640x480 0x00000020u
#define B_16_BIT_800x600 0x00000040u
#define B_16_BIT_1024x768 0x00000080u
#define B_16_BIT_1152x900 0x00010000u
#define B_16_BIT_1280x1024 0x00000100u
#define B_16_BIT_1600x1200 0x00000200u

#define B_32_BIT_640x480 0x00000400u
#define B_32_BIT_800x600 0x00000800u
#define B_32_BIT_1024x768 0x00001000u
#define B_32_BIT_1152x900 0x00020000u
#define B_32_BIT_1280x1024 0x00002000u
#define B_32_BIT_1600x1200 0x00004000u

/* Reserved: never offered, and refused. */
#define B_FAKE_DEVICE 0x40000000u
#define B_8_BIT_640x400 0x80000000u

#endif
