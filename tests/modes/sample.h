/* SPDX-License-Identifier: MIT */
/* EDIDs made by hand. Bytes are given as text in hexadecimal, where spaces mean nothing. */
#ifndef TESTS_MODES_SAMPLE_H
#define TESTS_MODES_SAMPLE_H

#include <stddef.h>
#include <stdint.h>

#define SAMPLE_BLOCK 128
#define SAMPLE_DESCRIPTOR(index) (54 + 18 * (index))

/* Detailed timings of a 527 x 296 mm screen, and descriptors. */
#define SAMPLE_1080P "023a 801871382d40 582c4500 0f2821 0000 1e"
#define SAMPLE_720P "011d 007251d01e20 6e285500 0f2821 0000 1e"
#define SAMPLE_UNUSED "00000010 00 00000000000000000000000000"

struct sample {
	uint8_t data[8 * SAMPLE_BLOCK];
	size_t bytes;
};

/*
 * A flawless base block of EDID 1.3: "Sample" by DVG, digital, preferring 1920x1080 at 60 Hz. It
 * lists 1280x720, 1280x1024, 1024x768 and 640x480 at 60 Hz, and 1280x1024 at 75 Hz. Its limits
 * are 50-76 Hz, 30-83 kHz and 170 MHz.
 */
struct sample sample_monitor(void);

/* Each has many kinds of block, and of timing, from its standard. */
struct sample sample_television(void);
struct sample sample_displayid(void);
struct sample sample_vesa(void);

/* Each leaves the checksums of the blocks, and the count of extensions, right. */
void sample_put(struct sample *sample, size_t offset, const char *hex);
void sample_add_block(struct sample *sample, const char *hex);
void sample_add_cta(struct sample *sample, const char *data_blocks, const char *descriptors);
void sample_add_displayid(struct sample *sample, uint8_t version, const char *data_blocks);

#endif
