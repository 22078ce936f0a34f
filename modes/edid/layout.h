/* SPDX-License-Identifier: MIT */
/* Where things lie in an EDID. Whatever these calls hand out is inside the bytes given. */
#ifndef MODES_EDID_LAYOUT_H
#define MODES_EDID_LAYOUT_H

#include <devg/edid.h>
#include <stdbool.h>
#include <string.h>

#define EDID_BLOCK DEVG_EDID_BLOCK_BYTES
#define EDID_MOST_BLOCKS 256
/* Only copies of this many extensions are looked for, which keeps the time linear. */
#define EDID_MOST_ORIGINALS 16
#define EDID_HEADER_BYTES 8
#define EDID_DESCRIPTOR_BYTES 18
/* In 10 kHz. A descriptor with a slower clock is filler, such as a run of 01 bytes. */
#define EDID_LEAST_CLOCK 1000

enum edid_offset {
	EDID_MANUFACTURER = 8,
	EDID_PRODUCT = 10,
	EDID_SERIAL = 12,
	EDID_WEEK = 16,
	EDID_YEAR = 17,
	EDID_VERSION = 18,
	EDID_REVISION = 19,
	EDID_INPUT = 20,
	EDID_WIDTH_CM = 21,
	EDID_HEIGHT_CM = 22,
	EDID_GAMMA = 23,
	EDID_FEATURES = 24,
	EDID_CHROMATICITY = 25,
	EDID_ESTABLISHED = 35,
	EDID_STANDARD = 38,
	EDID_DESCRIPTORS = 54,
	EDID_EXTENSIONS = 126,
	EDID_CHECKSUM = 127
};

#define EDID_INPUT_DIGITAL 0x80
#define EDID_FEATURE_CONTINUOUS 0x01
#define EDID_FEATURE_PREFERRED 0x02
#define EDID_FEATURE_SRGB 0x04

enum edid_extension_tag {
	EDID_TAG_CTA = 0x02,
	EDID_TAG_VTB = 0x10,
	EDID_TAG_DISPLAYID = 0x70,
	EDID_TAG_BLOCK_MAP = 0xf0
};

enum edid_descriptor_tag {
	EDID_LAST_VENDOR_DESCRIPTOR = 0x0f,
	EDID_DUMMY = 0x10,
	EDID_ESTABLISHED_III = 0xf7,
	EDID_CVT_CODES = 0xf8,
	EDID_COLOR_MANAGEMENT = 0xf9,
	EDID_MORE_STANDARD = 0xfa,
	EDID_WHITE_POINTS = 0xfb,
	EDID_NAME = 0xfc,
	EDID_RANGE_LIMITS = 0xfd,
	EDID_TEXT = 0xfe,
	EDID_SERIAL_TEXT = 0xff
};

/* Byte 10 of the range limits. */
enum edid_range_class {
	EDID_RANGE_GTF = 0,
	EDID_RANGE_BARE = 1,
	EDID_RANGE_SECONDARY_GTF = 2,
	EDID_RANGE_CVT = 4
};

/* An extended tag is CTA_EXTENDED plus its number. */
enum cta_tag {
	CTA_AUDIO = 1,
	CTA_VIDEO = 2,
	CTA_VENDOR = 3,
	CTA_SPEAKERS = 4,
	CTA_TRANSFER_CURVE = 5,
	CTA_VIDEO_FORMATS = 6,
	CTA_USE_EXTENDED = 7,
	CTA_EXTENDED = 0x700,
	CTA_VIDEO_CAPABILITY = 0x700,
	CTA_VENDOR_VIDEO = 0x701,
	CTA_DISPLAY_DEVICE = 0x702,
	CTA_COLORIMETRY = 0x705,
	CTA_HDR_STATIC = 0x706,
	CTA_HDR_DYNAMIC = 0x707,
	CTA_NATIVE_RESOLUTION = 0x708,
	CTA_PREFERENCE = 0x70d,
	CTA_420_VIDEO = 0x70e,
	CTA_420_MAP = 0x70f,
	CTA_VENDOR_AUDIO = 0x711,
	CTA_HDMI_AUDIO = 0x712,
	CTA_ROOM = 0x713,
	CTA_SPEAKER_LOCATIONS = 0x714,
	CTA_INFOFRAMES = 0x720,
	CTA_TYPE_VII = 0x722,
	CTA_TYPE_VIII = 0x723,
	CTA_TYPE_X = 0x72a,
	CTA_BLOCK_COUNT = 0x778,
	CTA_SINK_CAPABILITY = 0x779
};

#define CTA_LENGTH_MASK 0x1f
#define CTA_MOST_MISCOUNT 4

#define TMDS_STEP_KHZ 5000u

#define OUI_BYTES 3
#define OUI_HDMI 0x000c03
#define OUI_HDMI_FORUM 0xc45dd8

enum displayid_tag {
	DISPLAYID_TYPE_I = 0x03,
	DISPLAYID_TYPE_II = 0x04,
	DISPLAYID_TYPE_III = 0x05,
	DISPLAYID_TYPE_IV = 0x06,
	DISPLAYID_DMT_MAP = 0x07,
	DISPLAYID_VIC_MAP = 0x08,
	DISPLAYID_TYPE_V = 0x11,
	DISPLAYID_TILES = 0x12,
	DISPLAYID_TYPE_VI = 0x13,
	DISPLAYID_TYPE_VII = 0x22,
	DISPLAYID_TYPE_VIII = 0x23,
	DISPLAYID_TYPE_IX = 0x24,
	DISPLAYID_TILES_2 = 0x28,
	DISPLAYID_TYPE_X = 0x2a,
	DISPLAYID_CTA = 0x81
};

#define DISPLAYID_FIRST_BLOCK 5
#define DISPLAYID_MOST_BYTES 121
#define VTB_FIRST_TIMING 5

enum dvg_block_kind {
	DVG_BLOCK_DATA,
	DVG_BLOCK_BLANK, /* one byte value throughout */
	DVG_BLOCK_BASE,	 /* a base block where an extension belongs */
	DVG_BLOCK_COPY	 /* of an earlier extension */
};

/* A data block of CTA-861 or DisplayID. `data` is what follows the header and any extended tag. */
struct dvg_data_block {
	const uint8_t *start, *data;
	size_t bytes;
	unsigned tag;
};

/* Data blocks still to be read. If `next` stops short of `end`, a block overran. */
struct dvg_span {
	const uint8_t *next, *end;
};

/* Zero where nothing is stated. */
struct dvg_range {
	uint32_t min_hz, max_hz, min_line_khz, max_line_khz, max_clock_khz;
};

static inline uint32_t dvg_le16(const uint8_t *bytes)
{
	return bytes[0] | (uint32_t)bytes[1] << 8;
}

static inline uint32_t dvg_le24(const uint8_t *bytes)
{
	return dvg_le16(bytes) | (uint32_t)bytes[2] << 16;
}

static inline bool dvg_descriptor_is_timing(const uint8_t *descriptor)
{
	return descriptor[0] || descriptor[1];
}

/* A short video descriptor of 129 to 192 is a native VIC of 1 to 64. */
static inline uint32_t dvg_vic_of_svd(uint32_t svd)
{
	return svd > 128 && svd <= 192 ? svd - 128 : svd;
}

extern const uint8_t dvg_edid_header[EDID_HEADER_BYTES];

uint8_t dvg_edid_block_sum(const uint8_t *block);
uint8_t dvg_byte_sum(const uint8_t *bytes, size_t count);

static inline bool dvg_bytes_are(const uint8_t *bytes, size_t count, uint8_t value)
{
	return !count || (bytes[0] == value && bytes[count - 1] == value &&
			  memcmp(bytes, bytes + 1, count - 1) == 0);
}

/* How many whole blocks there are to look at: 0 unless the first can pass for a base block. */
size_t dvg_edid_blocks_present(const uint8_t *edid, size_t bytes);

/* Says why there are none, as an error. */
devg_status dvg_edid_explain_unusable(const uint8_t *edid, size_t bytes);

/* Where the number of extensions is: in an HDMI Forum override if there is one, else byte 126. */
size_t dvg_edid_count_offset(const uint8_t *edid, size_t blocks);

enum dvg_block_kind dvg_edid_block_kind(const uint8_t *edid, size_t index);

void dvg_edid_read_range(const uint8_t *descriptor, unsigned revision, struct dvg_range *range);

/* Byte 2 of a CTA extension parts its data blocks from its 18-byte descriptors. */
static inline bool dvg_cta_offset_is_possible(const uint8_t *block)
{
	return !block[2] || (block[2] >= 4 && block[2] <= EDID_CHECKSUM);
}

struct dvg_span dvg_cta_data_blocks(const uint8_t *block);
struct dvg_span dvg_cta_descriptors(const uint8_t *block);

/*
 * Makers often miscount the area by a byte or so, and then the last block is cut to fit. One that
 * overruns by more is garbage.
 */
static inline bool dvg_cta_next(struct dvg_span *span, struct dvg_data_block *found)
{
	const uint8_t *const start = span->next;

	if (start >= span->end)
		return false;
	const size_t stated = start[0] & CTA_LENGTH_MASK, room = (size_t)(span->end - start) - 1;

	if (stated > room + CTA_MOST_MISCOUNT)
		return false;
	*found = (struct dvg_data_block){ start, start + 1, stated < room ? stated : room,
					  start[0] >> 5 };
	span->next = found->data + found->bytes;
	if (found->tag == CTA_USE_EXTENDED && found->bytes) {
		found->tag = CTA_EXTENDED + *found->data++;
		found->bytes--;
	}
	return true;
}

/* Whether the block at `start` states more bytes than there are before `end`. */
static inline bool dvg_cta_overruns(const uint8_t *start, const uint8_t *end)
{
	return start < end && (start[0] & CTA_LENGTH_MASK) >= end - start;
}

/* The HDMI VICs in the data of an HDMI vendor block; what follows them is about 3D. */
struct dvg_span dvg_hdmi_vics(const uint8_t *data, size_t bytes);

struct dvg_span dvg_displayid_data_blocks(const uint8_t *block);
bool dvg_displayid_next(struct dvg_span *span, struct dvg_data_block *found);

/* Whether what dvg_displayid_next() left is a block that is too long, and not padding. */
static inline bool dvg_displayid_overran(struct dvg_span rest)
{
	return rest.end - rest.next >= 3 && rest.next[2];
}

#endif
