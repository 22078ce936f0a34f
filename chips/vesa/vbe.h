/* SPDX-License-Identifier: MIT */
/* The tables of the VESA BIOS Extensions. They come from the ROM, so any bytes may be given. */
#ifndef CHIPS_VESA_VBE_H
#define CHIPS_VESA_VBE_H

#include <graphics/ext.h>

#define VBE_CONTROLLER_BYTES 512
#define VBE_MODE_BYTES 256
#define VBE_MAX_MODES 512

struct vbe_controller {
	uint16_t version; /* 0x0200 and up */
	uint16_t modes_segment, modes_offset;
	uint32_t memory_bytes;
	bool has_8_bit_dac;
};

struct vbe_mode {
	uint16_t number, width, height, stride_bytes;
	unsigned pixel_format;
	uint32_t frame_buffer; /* a bus address */
};

devg_status vesa_parse_controller(const uint8_t table[VBE_CONTROLLER_BYTES],
				  struct vbe_controller *controller);

/* `list` is `bytes` long, and ends with 0xffff. Keeps the numbers of VBE's own modes, once each. */
devg_status vesa_parse_mode_list(const uint8_t *list, size_t bytes, uint16_t numbers[VBE_MAX_MODES],
				 size_t *count);

/* True for a linear mode in a known format that fits the memory. Leaves `number` alone. */
bool vesa_parse_mode(const uint8_t table[VBE_MODE_BYTES], const struct vbe_controller *controller,
		     struct vbe_mode *mode);

#endif
