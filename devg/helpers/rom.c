/* SPDX-License-Identifier: MIT */
/* Option ROMs: a chain of images, each of which may point to a PCIR structure that describes it. */
#include "devg/helpers/rom.h"

#include "base/util.h"

#include <string.h>

#define BLOCK_BYTES 512u
#define HEADER_BLOCKS 0x02
#define HEADER_PCIR 0x18
#define HEADER_BYTES 0x1a
#define PCIR_BLOCKS 0x10
#define PCIR_CODE_TYPE 0x14
#define PCIR_INDICATOR 0x15
#define PCIR_INDICATOR_LAST 0x80
#define PCIR_BYTES 0x18

static size_t word_at(const uint8_t *bytes)
{
	return bytes[0] | (size_t)bytes[1] << 8;
}

devg_status dvg_rom_find_image(const uint8_t *rom, size_t bytes, int code_type, size_t *offset,
			       size_t *length)
{
	if (bytes < HEADER_BYTES || word_at(rom) != 0xaa55)
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "the option ROM does not begin with a header (55 aa)");
	for (size_t at = 0; bytes - at >= HEADER_BYTES && word_at(rom + at) == 0xaa55;) {
		const size_t pcir_at = at + word_at(rom + at + HEADER_PCIR);
		/* A BIOS from before PCI is one x86 image. */
		const bool is_pci =
			pcir_at + PCIR_BYTES <= bytes && memcmp(rom + pcir_at, "PCIR", 4) == 0;
		const size_t blocks =
			is_pci ? word_at(rom + pcir_at + PCIR_BLOCKS) : rom[at + HEADER_BLOCKS];

		*offset = at;
		*length = DVG_MIN(blocks * BLOCK_BYTES, bytes - at);
		if (*length &&
		    (is_pci ? rom[pcir_at + PCIR_CODE_TYPE] == code_type : !at && !code_type))
			return DEVG_OK;
		if (!is_pci || !*length || rom[pcir_at + PCIR_INDICATOR] & PCIR_INDICATOR_LAST)
			break;
		at += *length;
	}
	return devg_error_set(DEVG_ERR_BAD_DATA, "the option ROM has no image of code type %d%s",
			      code_type, code_type ? "" : " (x86)");
}

devg_status dvg_rom_find_bios(const uint8_t *rom, size_t bytes, bool started, size_t *offset,
			      size_t *length)
{
	const devg_status status = dvg_rom_find_image(rom, bytes, 0, offset, length);
	uint8_t sum = 0;

	if (status)
		return status;
	*length = rom[*offset + HEADER_BLOCKS] * BLOCK_BYTES;
	if (!*length)
		return devg_error_set(DEVG_ERR_BAD_DATA, "the video BIOS says that it is empty");
	if (*length > bytes - *offset)
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "the video BIOS is truncated: %zu of its %zu bytes are there",
				      bytes - *offset, *length);
	for (size_t i = 0; i < *length; i++)
		sum += rom[*offset + i];
	if (sum && !started)
		return devg_error_set(
			DEVG_ERR_BAD_DATA,
			"the video BIOS has a bad checksum: its bytes add up to 0x%02x", sum);
	return DEVG_OK;
}
