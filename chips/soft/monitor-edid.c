/* SPDX-License-Identifier: MIT */
/* The simulated monitor's EEPROM. */
#include "monitor-parts.h"

#define BLOCK_BYTES 128
#define SEGMENT_BYTES 256
#define NOISY_BYTE 40	/* of each block */
#define SWAPPED_BYTE 10 /* of each block: in the first, the product code */

/* clang-format off */
const uint8_t soft_builtin_edid[256] = {
	0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00,
	/* Maker DVG, product 1, no serial number, model year 2020, EDID 1.4. */
	0x12, 0xc7, 0x01, 0x00, 0x00, 0x00, 0x00, 0x00, 0xff, 30, 1, 4,
	/* DisplayPort, 8 bits a colour, 53 x 30 cm, gamma 2.2, DPMS, sRGB, continuous frequency. */
	0xa5, 53, 30, 120, 0xe7,
	0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54,
	/* 720x400 at 70 Hz; 640x480, 800x600 and 1024x768 at 60 and 75 Hz; 1280x1024 at 75 Hz. */
	0xa5, 0x4b, 0x00,
	/* At 60 Hz: 1280x720, 1280x800, 1280x1024, 1440x900, 1600x900 and 1680x1050. */
	0x81, 0xc0, 0x81, 0x00, 0x81, 0x80, 0x95, 0x00, 0xa9, 0xc0, 0xb3, 0x00, 1, 1, 1, 1,
	/* Preferred: 1920x1080 at 60 Hz, 148.5 MHz, 528 x 297 mm. */
	0x02, 0x3a, 0x80, 0x18, 0x71, 0x38, 0x2d, 0x40, 0x58, 0x2c, 0x45, 0x00,
	0x10, 0x29, 0x21, 0x00, 0x00, 0x1e,
	/* 23 to 240 Hz, 15 to 255 kHz, 1200 MHz, CVT with either blanking. */
	0, 0, 0, 0xfd, 0, 23, 240, 15, 255, 120, 0x04, 0x11, 0x00, 0x00, 0xf8, 0x38, 0xf0, 60,
	0, 0, 0, 0xfc, 0, 'd', 'e', 'v', 'g', 'k', 'i', 't', ' ', 's', 'o', 'f', 't', '\n',
	0, 0, 0, 0x10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
	1, 0x10,

	/* CTA-861: underscan, basic audio, one native timing. */
	0x02, 3, 24, 0xc1,
	0x48, 16, 31, 32, 4, 19, 3, 18, 1, /* VICs */
	0x23, 0x09, 0x07, 0x07,            /* stereo PCM */
	0x83, 0x01, 0x00, 0x00,            /* front speakers */
	0xe2, 0x00, 0x4a,                  /* selectable RGB range, always underscanned */
	[255] = 0x74
};
/* clang-format on */

/* Another monitor's byte: one differs in each block, and the checksum makes up for it. */
static uint8_t swapped(uint8_t byte, size_t place)
{
	return (uint8_t)(byte + (place == SWAPPED_BYTE) - (place == BLOCK_BYTES - 1));
}

uint8_t soft_eeprom_next_byte(struct soft_monitor *monitor)
{
	const uint32_t *const faults = monitor->faults;
	size_t address = (size_t)monitor->segment * SEGMENT_BYTES + monitor->offset++;

	monitor->bytes_sent++;
	if (faults[SOFT_WRAP_AROUND])
		address %= faults[SOFT_WRAP_AROUND];
	if (address >= monitor->edid_bytes || monitor->reads <= faults[SOFT_ALL_FF] ||
	    (faults[SOFT_CUT_SHORT] && address >= faults[SOFT_CUT_SHORT]))
		return 0xff;
	const uint8_t byte = monitor->edid[address];

	if (monitor->reads <= faults[SOFT_CHANGING] && address % BLOCK_BYTES == NOISY_BYTE)
		return (uint8_t)(byte + 1 + monitor->reads % 255);
	if (faults[SOFT_SWAP_AFTER] && monitor->bytes_sent > faults[SOFT_SWAP_AFTER])
		return swapped(byte, address % BLOCK_BYTES);
	return byte;
}
