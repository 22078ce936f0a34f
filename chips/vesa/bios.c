/* SPDX-License-Identifier: MIT */
#include "bios.h"

#include <graphics/vga.h>
#include <string.h>

enum {
	INTERRUPT_VIDEO = 0x10,

	VBE_GET_CONTROLLER = 0x4f00,
	VBE_GET_MODE_INFO = 0x4f01,
	VBE_SET_MODE = 0x4f02,
	VBE_GET_MODE = 0x4f03,
	VBE_LINE_LENGTH = 0x4f06,
	VBE_DISPLAY_START = 0x4f07,
	VBE_DAC_FORMAT = 0x4f08,
	VBE_PALETTE = 0x4f09,
	VBE_POWER = 0x4f10,
	VBE_DDC = 0x4f15,
	VBE_SUCCESS = 0x004f,

	MODE_KEEP_MEMORY = 0x8000,
	DISPLAY_START_SET = 0,
	DISPLAY_START_GET = 1,
	LINE_LENGTH_SET_PIXELS = 0,
	LINE_LENGTH_GET = 1,
	POWER_SET = 1,
	DDC_READ_EDID = 1
};

#define ROM_SEGMENT 0xc000
#define SEGMENT_BYTES 0x10000

enum answer {
	BIOS_DONE,
	BIOS_REFUSED,
	BIOS_CRASHED
};

/* ES:DI is the transfer buffer. */
static enum answer call(vbios_context_t *bios, vbios_regs_t *regs)
{
	const unsigned function = (unsigned)regs->eax;

	regs->es = (long)bios->xfer_area_seg;
	regs->edi = (long)bios->xfer_area_off;
	if (vbios_int(bios, INTERRUPT_VIDEO, regs, VBIOS_TRANSBUF_MAX))
		return BIOS_CRASHED;
	if ((uint16_t)regs->eax == VBE_SUCCESS)
		return BIOS_DONE;
	devg_error_set(DEVG_ERR_UNSUPPORTED, "the BIOS answers VBE call 0x%04x with 0x%04x",
		       function, (uint16_t)regs->eax);
	return BIOS_REFUSED;
}

static uint8_t *cleared_buffer(const vbios_context_t *bios)
{
	return memset(bios->xfer_area_ptr, 0, VBIOS_TRANSBUF_MAX);
}

bool vesa_bios_is_running(const vbios_context_t *bios)
{
	const uint8_t *const vector = bios->zeropage + 4 * INTERRUPT_VIDEO;

	return (vector[3] << 8 | vector[2]) == ROM_SEGMENT;
}

/* A list may name modes that the card lacks, so only a crash is a failure. */
static int add_mode(vbios_context_t *bios, struct vbe_card *card, uint16_t number)
{
	vbios_regs_t regs = { .eax = VBE_GET_MODE_INFO, .ecx = number };
	struct vbe_mode *const mode = &card->modes[card->mode_count];
	const uint8_t *const table = cleared_buffer(bios);
	const enum answer answer = call(bios, &regs);

	mode->number = number;
	if (answer == BIOS_DONE && vesa_parse_mode(table, &card->controller, mode) &&
	    mode->frame_buffer == card->modes[0].frame_buffer)
		card->mode_count++;
	return answer == BIOS_CRASHED ? -1 : 0;
}

int vesa_bios_read_card(vbios_context_t *bios, struct vbe_card *card)
{
	static const uint8_t wants_version_2[] = { 'V', 'B', 'E', '2' };
	vbios_regs_t regs = { .eax = VBE_GET_CONTROLLER };
	uint16_t numbers[VBE_MAX_MODES];
	size_t count;

	memcpy(cleared_buffer(bios), wants_version_2, sizeof(wants_version_2));
	if (call(bios, &regs) || vesa_parse_controller(bios->xfer_area_ptr, &card->controller))
		return -1;
	const uint8_t *const list = vbios_get_realptr(bios, card->controller.modes_segment,
						      card->controller.modes_offset);

	if (vesa_parse_mode_list(list, list ? SEGMENT_BYTES : 0, numbers, &count))
		return -1;
	card->mode_count = 0;
	for (size_t i = 0; i < count; i++)
		if (add_mode(bios, card, numbers[i]))
			return -1;
	if (card->mode_count)
		return 0;
	devg_error_set(DEVG_ERR_BAD_DATA,
		       "the BIOS lists no usable mode with a linear frame buffer");
	return -1;
}

uint16_t vesa_bios_get_mode(vbios_context_t *bios)
{
	vbios_regs_t regs = { .eax = VBE_GET_MODE };

	return call(bios, &regs) ? 0 : (uint16_t)regs.ebx;
}

int vesa_bios_set_mode(vbios_context_t *bios, unsigned number)
{
	vbios_regs_t regs = { .eax = VBE_SET_MODE, .ebx = (long)(number | MODE_KEEP_MEMORY) };

	return call(bios, &regs) ? -1 : 0;
}

uint32_t vesa_bios_get_stride(vbios_context_t *bios)
{
	vbios_regs_t regs = { .eax = VBE_LINE_LENGTH, .ebx = LINE_LENGTH_GET };

	return call(bios, &regs) ? 0 : (uint16_t)regs.ebx;
}

/* BIOSes round down to the chip's step, which is at most 8 pixels. */
uint32_t vesa_bios_set_width(vbios_context_t *bios, int width)
{
	vbios_regs_t regs = { .eax = VBE_LINE_LENGTH, .ebx = LINE_LENGTH_SET_PIXELS };

	regs.ecx = (width + 7) / 8 * 8;
	return call(bios, &regs) ? 0 : (uint16_t)regs.ebx;
}

/* Some BIOSes report success for a start that they cannot set, so it is read back. */
bool vesa_bios_set_start(vbios_context_t *bios, uint32_t x, uint32_t y)
{
	vbios_regs_t set = {
		.eax = VBE_DISPLAY_START, .ebx = DISPLAY_START_SET, .ecx = (long)x, .edx = (long)y
	};
	vbios_regs_t get = { .eax = VBE_DISPLAY_START, .ebx = DISPLAY_START_GET };

	return !call(bios, &set) && !call(bios, &get) && (uint16_t)get.ecx == x &&
	       (uint16_t)get.edx == y;
}

bool vesa_bios_widen_dac(vbios_context_t *bios)
{
	vbios_regs_t regs = { .eax = VBE_DAC_FORMAT, .ebx = 8 << 8 };

	return !call(bios, &regs) && (uint8_t)(regs.ebx >> 8) == 8;
}

/*
 * BIOSes disagree on the order of a palette entry's bytes, or lack the call. So it is used only on
 * a card whose palette is not behind the VGA ports, which shows when the call leaves those alone.
 */
bool vesa_bios_palette_is_at_ports(vbios_context_t *bios)
{
	const disp_color_t black = 0;
	vbios_regs_t regs = { .eax = VBE_PALETTE, .ecx = 1 };

	disp_vga_set_palette(DISP_VGA_PORTS, 0, 1, &black, 6);
	memset(cleared_buffer(bios), 1, 4);
	if (call(bios, &regs))
		return true;
	out8(VGA_DAC_READ_INDEX, 0);
	return in8(VGA_DAC_DATA) == 1;
}

int vesa_bios_set_palette(vbios_context_t *bios, int index, int count, const disp_color_t *colors,
			  unsigned bits)
{
	vbios_regs_t regs = { .eax = VBE_PALETTE, .ecx = count, .edx = index };
	uint8_t *const entries = cleared_buffer(bios);

	for (int i = 0; i < count; i++)
		for (int channel = 0; channel < 3; channel++) /* blue first */
			entries[4 * i + channel] =
				(uint8_t)(colors[i] >> 8 * channel) >> (8 - bits);
	return call(bios, &regs) ? -1 : 0;
}

/* The DPMS states have VBE's numbers. */
int vesa_bios_set_power(vbios_context_t *bios, int mode)
{
	vbios_regs_t regs = { .eax = VBE_POWER, .ebx = mode << 8 | POWER_SET };

	return call(bios, &regs) ? -1 : 0;
}

/* Some BIOSes report success and deliver nothing. */
devg_status vesa_bios_read_edid(vbios_context_t *bios, unsigned block,
				uint8_t data[EDID_BLOCK_BYTES])
{
	static const uint8_t nothing[EDID_BLOCK_BYTES];
	vbios_regs_t regs = { .eax = VBE_DDC, .ebx = DDC_READ_EDID, .edx = (long)block };
	const uint8_t *const reply = cleared_buffer(bios);
	const enum answer answer = call(bios, &regs);

	if (answer == BIOS_CRASHED)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the BIOS gives no EDID block %u: %s",
				      block, devg_error_message());
	if (answer == BIOS_REFUSED || memcmp(reply, nothing, sizeof(nothing)) == 0)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the BIOS gives no EDID block %u", block);
	memcpy(data, reply, EDID_BLOCK_BYTES);
	return DEVG_OK;
}
