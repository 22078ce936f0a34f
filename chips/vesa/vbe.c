/* SPDX-License-Identifier: MIT */
#include "vbe.h"

#include <devg/pixel.h>
#include <string.h>

enum {
	CONTROLLER_VERSION = 0x04,
	CONTROLLER_CAPABILITIES = 0x0a,
	CONTROLLER_CAPABILITIES_8_BIT_DAC = 0x01,
	CONTROLLER_MODES = 0x0e,
	CONTROLLER_MEMORY = 0x12, /* in units of 64 KiB */

	MODE_ATTRIBUTES = 0x00,
	MODE_ATTRIBUTES_WANTED = 0x91, /* supported, graphics, linear */
	MODE_STRIDE = 0x10,
	MODE_WIDTH = 0x12,
	MODE_HEIGHT = 0x14,
	MODE_BITS = 0x19,
	MODE_MODEL = 0x1b,
	MODE_MODEL_PACKED = 4,
	MODE_MODEL_DIRECT = 6,
	MODE_FIELDS = 0x1f,
	MODE_FRAME_BUFFER = 0x28,
	MODE_LINEAR_STRIDE = 0x32, /* these two since VBE 3 */
	MODE_LINEAR_FIELDS = 0x36,

	LIST_END = 0xffff,
	FIRST_MODE = 0x100,
	LAST_MODE = 0x7ff /* higher bits are flags of the call that sets a mode */
};

/* `fields` is the size and position of red, then of green, then of blue. */
static const struct {
	uint8_t bytes, fields[6];
	unsigned pixel_format;
} direct_formats[] = {
	{ 2, { 5, 10, 5, 5, 5, 0 }, DISP_SURFACE_FORMAT_ARGB1555 },
	{ 2, { 5, 11, 6, 5, 5, 0 }, DISP_SURFACE_FORMAT_RGB565 },
	{ 3, { 8, 16, 8, 8, 8, 0 }, DISP_SURFACE_FORMAT_RGB888 },
	{ 4, { 8, 16, 8, 8, 8, 0 }, DISP_SURFACE_FORMAT_ARGB8888 },
};

static uint16_t word_at(const uint8_t *bytes)
{
	return (uint16_t)(bytes[1] << 8 | bytes[0]);
}

devg_status vesa_parse_controller(const uint8_t table[VBE_CONTROLLER_BYTES],
				  struct vbe_controller *controller)
{
	*controller = (struct vbe_controller){
		.version = word_at(table + CONTROLLER_VERSION),
		.modes_offset = word_at(table + CONTROLLER_MODES),
		.modes_segment = word_at(table + CONTROLLER_MODES + 2),
		.memory_bytes = (uint32_t)word_at(table + CONTROLLER_MEMORY) << 16,
		.has_8_bit_dac = table[CONTROLLER_CAPABILITIES] & CONTROLLER_CAPABILITIES_8_BIT_DAC,
	};
	if (memcmp(table, "VESA", 4) != 0)
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "the BIOS's VBE table lacks its signature");
	if (controller->version < 0x0200)
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "the BIOS has VBE %u.%u, and a linear frame buffer takes 2.0",
				      controller->version >> 8, controller->version & 0xffu);
	if (!controller->memory_bytes)
		return devg_error_set(DEVG_ERR_BAD_DATA, "the BIOS reports no video memory");
	return DEVG_OK;
}

devg_status vesa_parse_mode_list(const uint8_t *list, size_t bytes, uint16_t numbers[VBE_MAX_MODES],
				 size_t *count)
{
	*count = 0;
	for (size_t i = 0; i < VBE_MAX_MODES && 2 * i + 2 <= bytes; i++) {
		const uint16_t number = word_at(list + 2 * i);
		bool wanted = number >= FIRST_MODE && number <= LAST_MODE;

		if (number == LIST_END)
			return DEVG_OK;
		for (size_t earlier = 0; earlier < *count; earlier++)
			wanted = wanted && numbers[earlier] != number;
		if (wanted)
			numbers[(*count)++] = number;
	}
	return devg_error_set(DEVG_ERR_BAD_DATA, "the BIOS's list of modes has no end");
}

/* 0 if the layout is none of ours. */
static unsigned format_of(const uint8_t *table, const uint8_t *fields)
{
	if (table[MODE_MODEL] == MODE_MODEL_PACKED && table[MODE_BITS] == 8)
		return DISP_SURFACE_FORMAT_PAL8;
	for (size_t i = 0; i < sizeof(direct_formats) / sizeof(direct_formats[0]); i++)
		if (table[MODE_MODEL] == MODE_MODEL_DIRECT &&
		    (table[MODE_BITS] + 7) / 8 == direct_formats[i].bytes &&
		    memcmp(fields, direct_formats[i].fields, sizeof(direct_formats[i].fields)) == 0)
			return direct_formats[i].pixel_format;
	return 0;
}

bool vesa_parse_mode(const uint8_t table[VBE_MODE_BYTES], const struct vbe_controller *controller,
		     struct vbe_mode *mode)
{
	const bool has_linear =
		controller->version >= 0x0300 && word_at(table + MODE_LINEAR_STRIDE);

	mode->width = word_at(table + MODE_WIDTH);
	mode->height = word_at(table + MODE_HEIGHT);
	mode->stride_bytes = word_at(table + (has_linear ? MODE_LINEAR_STRIDE : MODE_STRIDE));
	mode->pixel_format =
		format_of(table, table + (has_linear ? MODE_LINEAR_FIELDS : MODE_FIELDS));
	mode->frame_buffer = (uint32_t)word_at(table + MODE_FRAME_BUFFER + 2) << 16 |
			     word_at(table + MODE_FRAME_BUFFER);
	return (table[MODE_ATTRIBUTES] & MODE_ATTRIBUTES_WANTED) == MODE_ATTRIBUTES_WANTED &&
	       mode->pixel_format && mode->frame_buffer && mode->width && mode->height &&
	       mode->width <= DEVG_MAX_SIZE && mode->height <= DEVG_MAX_SIZE &&
	       mode->stride_bytes >= mode->width * DISP_BYTES_PER_PIXEL(mode->pixel_format) &&
	       (uint32_t)mode->stride_bytes * mode->height <= controller->memory_bytes;
}
