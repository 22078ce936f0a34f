/* SPDX-License-Identifier: MIT */
/* The Cirrus Logic GD5446's registers, beyond those of any VGA. */
#ifndef CHIPS_CIRRUS_H
#define CHIPS_CIRRUS_H

#include <graphics/ext.h>
#include <graphics/vga.h>

enum {
	SR_UNLOCK = 0x06,
	SR_UNLOCK_KEY = 0x12,
	SR_EXTENDED_MODE = 0x07,
	SR_EXTENDED_MODE_8BPP = 0x11, /* each with packed pixels and the linear aperture on */
	SR_EXTENDED_MODE_24BPP = 0x15,
	SR_EXTENDED_MODE_16BPP = 0x17,
	SR_EXTENDED_MODE_32BPP = 0x19,
	SR_VCLK3_NUMERATOR = 0x0e,
	SR_DRAM = 0x0f,
	SR_DRAM_64_BIT = 0x18,
	SR_DRAM_TWO_BANKS = 0x80,
	SR_CURSOR_X = 0x10, /* bits 2:0 of the position go in bits 7:5 of the index */
	SR_CURSOR_Y = 0x11,
	SR_CURSOR = 0x12,
	SR_CURSOR_SHOW = 0x01,
	SR_CURSOR_COLORS = 0x02, /* the DAC ports reach the cursor's colours */
	SR_CURSOR_64 = 0x04,
	SR_CURSOR_PATTERN = 0x13,
	SR_CONFIG = 0x17,
	SR_CONFIG_SMALL_SECOND_BANK = 0x02,
	SR_CONFIG_SMALL_BANKS = 0x80,
	SR_VCLK3_DENOMINATOR = 0x1e,
	SR_MCLK = 0x1f,
	SR_MCLK_AS_VCLK = 0x40,

	GR_BANK_0 = 0x09,
	GR_BANK_1 = 0x0a,
	GR_EXTENSIONS = 0x0b,
	GR_POWER = 0x0e,
	GR_POWER_HSYNC_OFF = 0x02,
	GR_POWER_VSYNC_OFF = 0x04,

	CR_START_HIGH = 0x0c,
	CR_START_LOW = 0x0d,
	CR_VSYNC_END = 0x11,
	CR_OVERFLOW_2 = 0x1a,
	CR_DISPLAY = 0x1b, /* also has bit 8 of the pitch and bits 18:16 of the start */
	CR_DISPLAY_WIDE_ADDRESS = 0x02,
	CR_DISPLAY_WIDE_BLANKING = 0x20,
	CR_OVERLAY = 0x1d, /* also has bit 19 of the start */

	MISC_VCLK3 = 0x0c,

	HIDDEN_DAC_PALETTE = 0x00,
	HIDDEN_DAC_555 = 0xc0,
	HIDDEN_DAC_565 = 0xc1,
	HIDDEN_DAC_888 = 0xc5,

	CURSOR_COLOR_BACKGROUND = 0x00,
	CURSOR_COLOR_FOREGROUND = 0x0f
};

#define CIRRUS_MAX_STRIDE_BYTES (0x1ffu * 8)

/* A mode as register values. */
struct cirrus_timing {
	uint8_t misc, numerator, denominator;
	uint8_t crtc[0x19], overflow_2, display;
};

/* Gives -1, with a message, for what the registers cannot hold. */
int cirrus_compute_timing(const disp_crtc_settings_t *settings, uint32_t stride_bytes,
			  struct cirrus_timing *timing);

#endif
