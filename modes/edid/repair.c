/* SPDX-License-Identifier: MIT */
/* Mending an EDID. What the decoder can read is kept, and the framing is made to fit it. */
#include "modes/edid/layout.h"

#include "base/util.h"

#include <string.h>

static void seal(uint8_t *block)
{
	block[EDID_CHECKSUM] = (uint8_t)(block[EDID_CHECKSUM] - dvg_edid_block_sum(block));
}

/* Gives a block that was cut its true length. The result is the end of the last real block. */
static const uint8_t *mend_cta_blocks(uint8_t *block, struct dvg_span span, bool *ends_in_garbage)
{
	const uint8_t *end = span.next;
	struct dvg_data_block found;

	while (dvg_cta_next(&span, &found)) {
		block[found.start - block] = (uint8_t)((*found.start & ~CTA_LENGTH_MASK) |
						       (span.next - found.start - 1));
		if (*found.start)
			end = span.next;
	}
	*ends_in_garbage = span.next != span.end;
	return end;
}

static void mend_cta(uint8_t *block)
{
	bool overran;
	const size_t end =
		(size_t)(mend_cta_blocks(block, dvg_cta_data_blocks(block), &overran) - block);
	const struct dvg_span descriptors = dvg_cta_descriptors(block);
	const size_t bytes = (size_t)(descriptors.end - descriptors.next);

	if (!overran && dvg_cta_offset_is_possible(block))
		return;
	memmove(block + end, descriptors.next, bytes);
	memset(block + end + bytes, 0, EDID_CHECKSUM - end - bytes);
	block[2] = (uint8_t)end;
}

static void clear(uint8_t *block, const uint8_t *from, const uint8_t *to)
{
	memset(block + (from - block), 0, (size_t)(to - from));
}

static void mend_displayid(uint8_t *block)
{
	struct dvg_span span = dvg_displayid_data_blocks(block);
	struct dvg_data_block found;

	while (dvg_displayid_next(&span, &found)) {
		bool overran = false;
		const struct dvg_span inner = { found.data, span.next };
		const uint8_t *const end =
			found.tag == DISPLAYID_CTA ? mend_cta_blocks(block, inner, &overran) : NULL;

		if (overran)
			clear(block, end, inner.end);
	}
	if (dvg_displayid_overran(span))
		clear(block, span.next, span.end);
	block[2] = DVG_MIN(block[2], DISPLAYID_MOST_BYTES);
	const size_t checksum = DISPLAYID_FIRST_BLOCK + (size_t)block[2];

	block[checksum] = (uint8_t)-dvg_byte_sum(block + 1, checksum - 1);
}

static void mend_extension(uint8_t *block)
{
	if (block[0] == EDID_TAG_CTA)
		mend_cta(block);
	else if (block[0] == EDID_TAG_DISPLAYID)
		mend_displayid(block);
	seal(block);
}

/* Moves the extensions that are worth keeping together, and gives the number of blocks then. */
static size_t gather(uint8_t *edid, size_t present)
{
	const size_t declared = edid[dvg_edid_count_offset(edid, present)] + 1u;
	size_t kept = 1;

	for (size_t i = 1; i < present; i++) {
		uint8_t *const block =
			memmove(edid + kept * EDID_BLOCK, edid + i * EDID_BLOCK, EDID_BLOCK);

		if (dvg_edid_block_kind(edid, kept) != DVG_BLOCK_DATA ||
		    (i >= declared && dvg_edid_block_sum(block)))
			continue;
		/* Mending may show it to be a copy of a block that was mended before. */
		mend_extension(block);
		kept += dvg_edid_block_kind(edid, kept) == DVG_BLOCK_DATA;
	}
	return kept;
}

static void mend_counts(uint8_t *edid, size_t blocks)
{
	const uint8_t extensions = (uint8_t)(blocks - 1);

	edid[EDID_EXTENSIONS] = DVG_MIN(DVG_MAX(edid[EDID_EXTENSIONS], 1), extensions);
	edid[dvg_edid_count_offset(edid, blocks)] = extensions;
	for (size_t i = 0; i < blocks; i++) {
		uint8_t *const block = edid + i * EDID_BLOCK;

		for (size_t entry = 1; block[0] == EDID_TAG_BLOCK_MAP && entry < EDID_CHECKSUM;
		     entry++)
			block[entry] = i + entry < blocks ? block[entry * EDID_BLOCK] : 0;
		seal(block);
	}
}

devg_status devg_edid_repair(void *edid, size_t *bytes)
{
	const size_t present = dvg_edid_blocks_present(edid, *bytes);

	if (!present)
		return dvg_edid_explain_unusable(edid, *bytes);
	const size_t blocks = gather(edid, present);

	memcpy(edid, dvg_edid_header, EDID_HEADER_BYTES);
	mend_counts(edid, blocks);
	*bytes = blocks * EDID_BLOCK;
	return DEVG_OK;
}
