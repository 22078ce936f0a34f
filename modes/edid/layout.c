/* SPDX-License-Identifier: MIT */
#include "modes/edid/layout.h"

#include "base/util.h"

#include <string.h>

/* Two damaged bytes still leave a header that nothing else resembles. */
#define MOST_WRONG_HEADER_BYTES 2

const uint8_t dvg_edid_header[EDID_HEADER_BYTES] = { 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0 };

/* Apart from dvg_byte_sum() because compilers vectorize a loop whose length they know. */
uint8_t dvg_edid_block_sum(const uint8_t *block)
{
	uint8_t sum = 0;

	for (size_t i = 0; i < EDID_BLOCK; i++)
		sum = (uint8_t)(sum + block[i]);
	return sum;
}

uint8_t dvg_byte_sum(const uint8_t *bytes, size_t count)
{
	uint8_t sum = 0;

	while (count--)
		sum = (uint8_t)(sum + *bytes++);
	return sum;
}

size_t dvg_edid_blocks_present(const uint8_t *edid, size_t bytes)
{
	unsigned wrong = 0;

	if (!edid || bytes < EDID_BLOCK)
		return 0;
	for (size_t i = 0; i < EDID_HEADER_BYTES; i++)
		wrong += edid[i] != dvg_edid_header[i];
	if (wrong > MOST_WRONG_HEADER_BYTES ||
	    dvg_bytes_are(edid + EDID_HEADER_BYTES, EDID_EXTENSIONS - EDID_HEADER_BYTES,
			  edid[EDID_HEADER_BYTES]))
		return 0;
	return DVG_MIN(bytes / EDID_BLOCK, EDID_MOST_BLOCKS);
}

devg_status dvg_edid_explain_unusable(const uint8_t *edid, size_t bytes)
{
	if (!edid || bytes < EDID_BLOCK)
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "an EDID has at least %d bytes, and this has %zu", EDID_BLOCK,
				      edid ? bytes : 0);
	if (dvg_bytes_are(edid, EDID_BLOCK, edid[0]))
		return devg_error_set(
			DEVG_ERR_BAD_DATA,
			"every byte is 0x%02x, as when the monitor's memory is blank or did not answer",
			edid[0]);
	if (memcmp(edid, dvg_edid_header, EDID_HEADER_BYTES) == 0)
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "the base block is blank after its header");
	if (!dvg_edid_block_sum(edid) && (edid[0] == EDID_TAG_CTA || edid[0] == EDID_TAG_DISPLAYID))
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "an extension stands where the base block should be");
	return devg_error_set(
		DEVG_ERR_BAD_DATA,
		"the data does not start with the EDID header 00 ff ff ff ff ff ff 00");
}

size_t dvg_edid_count_offset(const uint8_t *edid, size_t blocks)
{
	struct dvg_data_block first;

	if (blocks < 2 || !edid[EDID_EXTENSIONS] || edid[EDID_BLOCK] != EDID_TAG_CTA)
		return EDID_EXTENSIONS;
	struct dvg_span span = dvg_cta_data_blocks(edid + EDID_BLOCK);

	if (dvg_cta_next(&span, &first) && first.tag == CTA_BLOCK_COUNT && first.bytes &&
	    first.data[0])
		return (size_t)(first.data - edid);
	return EDID_EXTENSIONS;
}

enum dvg_block_kind dvg_edid_block_kind(const uint8_t *edid, size_t index)
{
	const uint8_t *const block = edid + index * EDID_BLOCK;

	if (dvg_bytes_are(block, EDID_CHECKSUM, block[0]))
		return DVG_BLOCK_BLANK;
	if (memcmp(block, dvg_edid_header, EDID_HEADER_BYTES) == 0 ||
	    memcmp(block, edid, EDID_BLOCK) == 0)
		return DVG_BLOCK_BASE;
	for (size_t i = 1; i < index && i <= EDID_MOST_ORIGINALS; i++)
		if (memcmp(block, edid + i * EDID_BLOCK, EDID_BLOCK) == 0)
			return DVG_BLOCK_COPY;
	return DVG_BLOCK_DATA;
}

void dvg_edid_read_range(const uint8_t *descriptor, unsigned revision, struct dvg_range *range)
{
	/* EDID 1.4 can add 255 to each maximum, or to both ends. */
	const unsigned offsets = revision >= 4 ? descriptor[4] : 0;

	range->min_hz = descriptor[5] + ((offsets & 0x3) == 0x3 ? 255u : 0);
	range->max_hz = descriptor[6] + (offsets & 0x2 ? 255u : 0);
	range->min_line_khz = descriptor[7] + ((offsets & 0xc) == 0xc ? 255u : 0);
	range->max_line_khz = descriptor[8] + (offsets & 0x8 ? 255u : 0);
	range->max_clock_khz = descriptor[9] * 10000u;
	if (descriptor[10] == EDID_RANGE_CVT && descriptor[9] > 1)
		range->max_clock_khz -= (descriptor[12] >> 2) * 250u;
}

struct dvg_span dvg_cta_data_blocks(const uint8_t *block)
{
	const size_t end = block[1] >= 3 && block[2] > 4 ? DVG_MIN(block[2], EDID_CHECKSUM) : 4;

	return (struct dvg_span){ block + 4, block + end };
}

struct dvg_span dvg_cta_descriptors(const uint8_t *block)
{
	const size_t first = block[2] >= 4 ? DVG_MIN(block[2], EDID_CHECKSUM) : EDID_CHECKSUM;
	size_t end = first;

	while (end + EDID_DESCRIPTOR_BYTES <= EDID_CHECKSUM &&
	       !dvg_bytes_are(block + end, EDID_DESCRIPTOR_BYTES, 0))
		end += EDID_DESCRIPTOR_BYTES;
	return (struct dvg_span){ block + first, block + end };
}

struct dvg_span dvg_hdmi_vics(const uint8_t *data, size_t bytes)
{
	const unsigned present = bytes > 7 ? data[7] : 0;
	/* Two optional pairs of latencies come first, then two bytes of flags and lengths. */
	const size_t first = 10u + (present & 0x80 ? 2 : 0) + ((present & 0xc0) == 0xc0 ? 2 : 0);

	if (!(present & 0x20) || first > bytes)
		return (struct dvg_span){ NULL, NULL };
	return (struct dvg_span){ data + first,
				  data + DVG_MIN(first + (data[first - 1] >> 5), bytes) };
}

struct dvg_span dvg_displayid_data_blocks(const uint8_t *block)
{
	const uint8_t *const first = block + DISPLAYID_FIRST_BLOCK;

	return (struct dvg_span){ first, first + DVG_MIN(block[2], DISPLAYID_MOST_BYTES) };
}

bool dvg_displayid_next(struct dvg_span *span, struct dvg_data_block *found)
{
	const uint8_t *const start = span->next;
	const ptrdiff_t room = span->end - start - 3;

	/* Padding reads as an empty block of tag 0. */
	if (room < 0 || start[2] > room || (!start[0] && !start[2]))
		return false;
	*found = (struct dvg_data_block){ start, start + 3, start[2], start[0] };
	span->next = found->data + found->bytes;
	return true;
}
