/* SPDX-License-Identifier: MIT */
/* The calls of the VESA BIOS Extensions. Those that give an int fail with -1 and a message. */
#ifndef CHIPS_VESA_BIOS_H
#define CHIPS_VESA_BIOS_H

#include "vbe.h"

#include <graphics/vbios.h>

/* Bits of a mode's number. */
#define VBE_MODE_IS_EXTENDED 0x0700
#define VBE_MODE_LINEAR 0x4000

#define EDID_BLOCK_BYTES 128

struct vbe_card {
	struct vbe_controller controller;
	struct vbe_mode modes[VBE_MAX_MODES]; /* all with the same frame buffer */
	size_t mode_count;
};

/* If not, the first call runs the ROM's start-up code, which clears the screen. */
bool vesa_bios_is_running(const vbios_context_t *bios);

/* Fails unless there is a usable mode. */
int vesa_bios_read_card(vbios_context_t *bios, struct vbe_card *card);

/* 0 if the BIOS does not say. */
uint16_t vesa_bios_get_mode(vbios_context_t *bios);
int vesa_bios_set_mode(vbios_context_t *bios, unsigned number);

/* These two give the stride in bytes, or 0. */
uint32_t vesa_bios_get_stride(vbios_context_t *bios);
uint32_t vesa_bios_set_width(vbios_context_t *bios, int width);

bool vesa_bios_set_start(vbios_context_t *bios, uint32_t x, uint32_t y);

/* Whether the DAC now takes 8 bits a channel. */
bool vesa_bios_widen_dac(vbios_context_t *bios);

/* Changes colour 0. */
bool vesa_bios_palette_is_at_ports(vbios_context_t *bios);
int vesa_bios_set_palette(vbios_context_t *bios, int index, int count, const disp_color_t *colors,
			  unsigned bits);

/* `mode` is a DISP_DPMS_MODE_*. */
int vesa_bios_set_power(vbios_context_t *bios, int mode);

devg_status vesa_bios_read_edid(vbios_context_t *bios, unsigned block,
				uint8_t data[EDID_BLOCK_BYTES]);

#endif
