/* SPDX-License-Identifier: MIT */
#include "tests/modes/sample.h"

#include <assert.h>
#include <stdlib.h>

#define CHECKSUM 127

static size_t parse(uint8_t *data, const char *hex)
{
	size_t bytes = 0;

	while (*hex) {
		const char pair[] = { hex[0], hex[1], '\0' };

		if (*hex != ' ')
			data[bytes++] = (uint8_t)strtoul(pair, NULL, 16);
		hex += *hex == ' ' ? 1 : 2;
	}
	return bytes;
}

static void append_checksum(uint8_t *data, size_t bytes)
{
	data[bytes] = 0;
	for (size_t i = 0; i < bytes; i++)
		data[bytes] = (uint8_t)(data[bytes] - data[i]);
}

void sample_put(struct sample *sample, size_t offset, const char *hex)
{
	parse(sample->data + offset, hex);
	for (size_t at = 0; at < sample->bytes; at += SAMPLE_BLOCK)
		append_checksum(sample->data + at, CHECKSUM);
}

void sample_add_block(struct sample *sample, const char *hex)
{
	sample->data[126] = (uint8_t)(sample->bytes / SAMPLE_BLOCK);
	sample->bytes += SAMPLE_BLOCK;
	sample_put(sample, sample->bytes - SAMPLE_BLOCK, hex);
}

void sample_add_cta(struct sample *sample, const char *data_blocks, const char *descriptors)
{
	uint8_t *const block = sample->data + sample->bytes;
	const size_t offset = 4 + parse(block + 4, data_blocks);
	const size_t end = offset + parse(block + offset, descriptors);

	assert(end <= CHECKSUM);
	block[2] = (uint8_t)offset;
	block[3] = 0x70;
	sample_add_block(sample, "02 03");
}

void sample_add_displayid(struct sample *sample, uint8_t version, const char *data_blocks)
{
	uint8_t *const section = sample->data + sample->bytes + 1;
	const size_t bytes = parse(section + 4, data_blocks);

	assert(bytes <= 121);
	section[0] = version;
	section[1] = (uint8_t)bytes;
	section[2] = 3;
	append_checksum(section, 4 + bytes);
	sample_add_block(sample, "70");
}

struct sample sample_monitor(void)
{
	struct sample sample = { .bytes = 0 };

	sample_add_block(
		&sample,
		"00ffffffffffff00 12c7 3412 78563412 0a 22 0103 80 351e 78 0e"
		"ee91a3544c99260f5054 200900 8180 0101 0101 0101 0101 0101 0101 0101" SAMPLE_1080P
			SAMPLE_720P "000000fd00 324c 1e53 11 00 0a202020202020"
		"000000fc00 53616d706c650a202020202020");
	return sample;
}

struct sample sample_television(void)
{
	struct sample sample = sample_monitor();

	sample_add_cta(
		&sample,
		"e278 02"		  /* the extension count */
		"46 90 04 05 27 61 c2"	  /* VICs 16 (native), 4, 5, 39, 97 and 194 */
		"29 0f7f07 150750 570603" /* PCM, AC-3 and E-AC-3 */
		"83 0f0000"		  /* 5.1 speakers */
		"71 030c00 1200 b8 3c a1 0b 15 a0 43 0103 0041 16" /* HDMI, with HDMI VICs and 3D */
		"6d d85dc4 01 78 80 53 02 28 90 83 34 0f"	   /* HDMI Forum */
		"e200 c2 e305 c080 e606 0d01 804020" /* capability, colorimetry, HDR */
		"e20f 10 e20e 76 e30d 1081"	     /* 4:2:0 map, 4:2:0 only VIC 118, preference */
		"68 1a0000 0101 30 a5 00"	     /* FreeSync */
		"eb01 46d000 4a8f42 8a425e6d e501 8b8490 01", /* Dolby Vision, HDR10+ */
		"");
	sample_add_cta(&sample,
		       "f622 02 f45908 04 ff09 9f00 2f80 1f00 9f05 5400 0200 0400" /* type VII */
		       "e423 00 4c 57"						   /* type VIII */
		       "f02a 10 1b 6f0d 9f05 8f 24 02 7f07 3704 ef 00"		   /* type X */
		       "e607 04 0400 0100 e720 0001 01 030c00" /* dynamic HDR, InfoFrames */
		       "e513 45 0f0000 e814 60 00 c04000 21 01 e611 46d000 70 00", /* room, Dolby */
		       "011d 80d0721c1620 102c2580 0f2821 0000 9e");
	sample_put(&sample, 126, "01");
	return sample;
}

struct sample sample_displayid(void)
{
	struct sample sample = sample_monitor();

	sample_add_displayid(
		&sample, 0x13,
		"030014 e16800 04 ff09 9f00 2f80 1f00 9f05 2800 0200 0400" /* type I */
		"04000b ff1d00 0c c7 26 53 8303 19 24"			   /* II */
		"050003 14 ef 4a 060002 2f 3a"				   /* III, IV */
		"07000a 00010000000000000000 080008 0000004000000000"	   /* DMT and VIC maps */
		"110007 0000 ff0e 3f06 4a"				   /* V */
		"13000e 4f4602 7f87 af04 9f 2f 00 1f 22 02 05"		   /* VI */
		"01000c 9614 900b 8007 3804 10 78 4e 77 0b0002 4869");
	sample_add_displayid(
		&sample, 0x20,
		"220014 0f2308 04 ff0e 9f00 2f80 1f00 6f08 3d00 0200 0400" /* VII */
		"240006 02 ff13 9f05 3b"				   /* IX */
		"21001d 9614 900b 8007 3804 00 3d4a54 cc9499 662209 003554 b05c d063 6632 23 78"
		"260009 0600000000005100 00 2b0006 05 00 30 ef00 00" /* features, Adaptive-Sync */
		"810004 23 090707 2e0006 0045 b05c d063");
	sample_add_displayid(
		&sample, 0x20,
		"200011 0010fa 3412 00000000 0a 18 05 50616e656c"	       /* product */
		"280016 82 10 00 00 7f07 6f08 0000000000 0010fa 3412 01000000" /* tiles */
		"250109 0f2308 0f2308 30 2c 81 290010 00112233445566778899aabbccddeeff"
		"7e0005 3a0292 01 20");
	return sample;
}

struct sample sample_vesa(void)
{
	struct sample sample = sample_monitor();

	sample_put(&sample, 19, "04 68"); /* analog, with CVT */
	sample_put(&sample, 24, "0f");
	sample_put(&sample, 35, "ffff80 8180 7140 d1cf");
	sample_put(&sample, SAMPLE_DESCRIPTOR(1),
		   "000000f700 0a fffffffffff0 000000000000"
		   "000000fd00 32a0 1ea0 28 04 11 00f0 f8 38 f0 3c"
		   "000000f800 01 1b243f 57283f 000000 000000");
	sample_add_block(&sample, "f0 10 40");
	sample_add_block(&sample, "10 01 01 01 02" SAMPLE_720P "7f1c28 a9c0 9545");
	sample_add_block(&sample, "40 01 03 00000000 c8 48 19 a500 a500 01 02 03 19 19 aa");
	return sample;
}
