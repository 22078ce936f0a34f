/* SPDX-License-Identifier: MIT */
/*
 * A read has no error check but an 8-bit sum, and a monitor that stops answering reads as FF. So
 * each block is tried until it looks sound, and the whole EDID is read until two passes agree. That
 * tells a wrong checksum in the EEPROM from noise, and never joins the blocks of two monitors.
 */
#include "i2c/edid.h"

#include "base/util.h"

#include <devg/host.h>
#include <string.h>

#define BLOCK_BYTES 128
#define MOST_BLOCKS 256
#define SEGMENT_ADDRESS 0x30
#define EXTENSION_COUNT 126
#define CTA_TAG 0x02

#define BLOCK_TRIES 3
#define PASSES 5
#define RETRY_DELAY_NS 2000000
#define SHORT_READ_BYTES 16 /* what a DisplayPort AUX transaction holds */
#define HEADER_QUORUM 6	    /* right bytes of the eight that make a base block */
#define CUT_SHORT_BYTES 8   /* a tail of FF this long is not taken for content */

/* What to do differently in the next try. */
struct remedies {
	bool short_reads;
	bool reset_segment;
};

struct reader {
	dvg_edid_block_fn *read;
	void *source;
	struct remedies *remedies;
	uint8_t *edid;
	unsigned capacity_blocks;
	unsigned blocks;	/* that the last pass stored */
	unsigned stable_blocks; /* the leading ones that the pass before gave too */
};

/* ---- Judging a block ---- */

static bool has_header(const uint8_t *block)
{
	unsigned right = 0;

	for (unsigned i = 0; i < 8; i++)
		right += block[i] == (i == 0 || i == 7 ? 0x00 : 0xff);
	return right >= HEADER_QUORUM && (block[0] != 0xff || block[7] != 0xff);
}

static bool sums_to_zero(const uint8_t *block)
{
	unsigned sum = 0;

	for (unsigned i = 0; i < BLOCK_BYTES; i++)
		sum += block[i];
	return sum % 256 == 0;
}

static unsigned tail_length(const uint8_t *block, uint8_t value)
{
	unsigned length = 0;

	while (length < BLOCK_BYTES && block[BLOCK_BYTES - 1 - length] == value)
		length++;
	return length;
}

/* Fails for what cannot be the content of this block. A wrong checksum alone can. */
static devg_status judge(const uint8_t *block, unsigned index, struct remedies *remedies)
{
	const unsigned silent_bytes = tail_length(block, 0xff);

	if (index == 0 && !has_header(block))
		remedies->reset_segment = true;
	if (silent_bytes == BLOCK_BYTES || tail_length(block, 0) == BLOCK_BYTES)
		return devg_error_set(DEVG_ERR_BAD_DATA, "EDID block %u reads as all %02X", index,
				      block[0]);
	if (silent_bytes >= CUT_SHORT_BYTES && (index == 0 || !sums_to_zero(block))) {
		remedies->short_reads = true;
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "EDID block %u is cut short after %u bytes", index,
				      BLOCK_BYTES - silent_bytes);
	}
	if (index == 0 && !has_header(block))
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      sums_to_zero(block) ?
					      "an extension arrives where EDID block 0 should be" :
					      "what the monitor sends has no EDID header");
	if (index > 0 && has_header(block))
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "the EDID wraps around: block %u is a copy of block 0",
				      index);
	return DEVG_OK;
}

/* HDMI 2.1 sinks declare one extension, and the true count in the first data block of that. */
static unsigned declared_blocks(const uint8_t *edid, unsigned blocks_read)
{
	const uint8_t *const cta = edid + BLOCK_BYTES;
	const bool has_override = blocks_read > 1 && cta[0] == CTA_TAG && cta[1] >= 3 &&
				  cta[2] >= 7 && cta[4] >> 5 == 7 && (cta[4] & 0x1f) >= 2 &&
				  cta[5] == 0x78 && cta[6];

	return 1u + (has_override ? cta[6] : edid[EXTENSION_COUNT]);
}

/* ---- Tries and passes ---- */

static devg_status read_block(const struct reader *reader, unsigned index, uint8_t *block)
{
	for (unsigned tries = 1;; tries++) {
		devg_status status = reader->read(reader->source, index, block);

		if (!status)
			status = judge(block, index, reader->remedies);
		if ((!status && sums_to_zero(block)) || status == DEVG_ERR_UNSUPPORTED ||
		    tries == BLOCK_TRIES)
			return status;
		if (!status && tail_length(block, 0xff))
			reader->remedies->short_reads = true;
		devg_host_sleep_ns(RETRY_DELAY_NS);
	}
}

/* Reads up to the first block that fails, and gives that failure. */
static devg_status read_pass(struct reader *reader)
{
	const unsigned earlier_blocks = reader->blocks;
	uint8_t block[BLOCK_BYTES];

	reader->blocks = reader->stable_blocks = 0;
	do {
		const unsigned index = reader->blocks;
		uint8_t *const stored = reader->edid + index * BLOCK_BYTES;
		const devg_status status = read_block(reader, index, block);

		if (status)
			return status;
		if (reader->stable_blocks == index && index < earlier_blocks &&
		    memcmp(stored, block, BLOCK_BYTES) == 0)
			reader->stable_blocks++;
		memcpy(stored, block, BLOCK_BYTES);
		reader->blocks++;
	} while (reader->blocks < reader->capacity_blocks &&
		 reader->blocks < declared_blocks(reader->edid, reader->blocks));
	return DEVG_OK;
}

static devg_status read_until_stable(struct reader *reader)
{
	for (unsigned pass = 0; pass < PASSES; pass++) {
		const unsigned earlier_blocks = reader->blocks;
		const devg_status status = read_pass(reader);

		if (!reader->blocks && earlier_blocks)
			return devg_error_set(status, "the monitor went away during the read: %s",
					      devg_error_message());
		if (!reader->blocks ||
		    (reader->stable_blocks == reader->blocks && reader->blocks == earlier_blocks))
			return status;
	}
	return devg_error_set(DEVG_ERR_BAD_DATA, "EDID block %u changes between reads",
			      reader->stable_blocks);
}

static devg_status read_edid(dvg_edid_block_fn *read, void *source, struct remedies *remedies,
			     uint8_t *edid, size_t capacity, size_t *bytes)
{
	struct reader reader = { .read = read, .source = source, .remedies = remedies };

	if (bytes)
		*bytes = 0;
	if (!edid || !bytes || capacity < BLOCK_BYTES)
		return devg_error_set(DEVG_ERR_INVALID, "an EDID needs room for %d bytes or more",
				      BLOCK_BYTES);
	reader.edid = edid;
	reader.capacity_blocks = (unsigned)DVG_MIN(capacity / BLOCK_BYTES, MOST_BLOCKS);
	const devg_status status = read_until_stable(&reader);

	*bytes = reader.stable_blocks * BLOCK_BYTES;
	if (!status) /* forget the tries that failed */
		devg_error_set(DEVG_OK, "%s", "");
	return *bytes ? DEVG_OK : status;
}

devg_status dvg_edid_read_blocks(dvg_edid_block_fn *read, void *source, uint8_t *edid,
				 size_t capacity, size_t *bytes)
{
	struct remedies unused = { false, false };

	return read_edid(read, source, &unused, edid, capacity, bytes);
}

/* ---- E-DDC ---- */

struct ddc {
	devg_i2c_transfer_fn *transfer;
	void *bus;
	struct remedies remedies;
};

/* Segment 0 is not named, since a monitor with two blocks need not have the pointer. */
static devg_status read_range(const struct ddc *ddc, unsigned position, uint8_t *data,
			      uint16_t length)
{
	uint8_t segment = (uint8_t)(position >> 8), offset = (uint8_t)position;
	const struct devg_i2c_message messages[] = {
		{ SEGMENT_ADDRESS, 0, 1, &segment },
		{ DVG_EDID_ADDRESS, 0, 1, &offset },
		{ DVG_EDID_ADDRESS, DEVG_I2C_READ, length, data },
	};

	/* A controller that stores less than it was asked for then looks cut short. */
	memset(data, 0xff, length);
	return segment ? ddc->transfer(ddc->bus, messages, 3) :
			 ddc->transfer(ddc->bus, messages + 1, 2);
}

/* A stop should do this, but in some monitors does not. Those with no pointer will not answer. */
static void reset_segment(const struct ddc *ddc)
{
	uint8_t segment = 0;
	const struct devg_i2c_message message = { SEGMENT_ADDRESS, 0, 1, &segment };

	(void)ddc->transfer(ddc->bus, &message, 1);
}

static devg_status read_ranges(const struct ddc *ddc, unsigned block, uint8_t *data)
{
	const uint16_t step = ddc->remedies.short_reads ? SHORT_READ_BYTES : BLOCK_BYTES;
	devg_status status = DEVG_OK;

	for (unsigned done = 0; done < BLOCK_BYTES && !status; done += step)
		status = read_range(ddc, block * BLOCK_BYTES + done, data + done, step);
	return status;
}

static devg_status read_ddc_block(void *source, unsigned block, uint8_t data[128])
{
	struct ddc *const ddc = source;

	if (ddc->remedies.reset_segment)
		reset_segment(ddc);
	ddc->remedies.reset_segment = false;
	devg_status status = read_ranges(ddc, block, data);

	if (status == DEVG_ERR_UNSUPPORTED && !ddc->remedies.short_reads) {
		ddc->remedies.short_reads = true;
		status = read_ranges(ddc, block, data);
	}
	if (block >= 2 && status != DEVG_ERR_UNSUPPORTED)
		reset_segment(ddc);
	return status;
}

devg_status devg_ddc_read_edid(devg_i2c_transfer_fn *transfer, void *bus, uint8_t *edid,
			       size_t capacity, size_t *bytes)
{
	struct ddc ddc = { .transfer = transfer, .bus = bus };

	if (!transfer)
		return devg_error_set(DEVG_ERR_INVALID, "E-DDC needs a transfer function");
	return read_edid(read_ddc_block, &ddc, &ddc.remedies, edid, capacity, bytes);
}
