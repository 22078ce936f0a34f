/* SPDX-License-Identifier: MIT */
/* The modes of DisplayID 1.x and 2.x. Nearly every number there is stored less one. */
#include "modes/edid/walk.h"

#include "base/util.h"

#define LIST "DisplayID"
#define OPTION_PREFERRED 0x80
#define OPTION_INTERLACED 0x10

static int32_t count15(const uint8_t *bytes)
{
	return (int32_t)(dvg_le16(bytes) & 0x7fff) + 1;
}

static uint32_t polarities(unsigned h_positive, unsigned v_positive)
{
	return (h_positive ? DEVG_TIMING_H_POSITIVE : 0) |
	       (v_positive ? DEVG_TIMING_V_POSITIVE : 0);
}

/* `options` has the preferred flag and the stereo field where most timing types keep them. */
static void emit(struct dvg_walk *walk, const uint8_t *at, unsigned options, uint32_t flags)
{
	if (options & OPTION_PREFERRED)
		walk->mode.timing.flags |= DEVG_TIMING_PREFERRED;
	dvg_walk_emit(walk, LIST, at,
		      flags | ((options & 0x60) == 0x20 ? DEVG_EDID_MODE_STEREO : 0));
}

/* Takes the blanking of a whole frame, of which the front porches and syncs are already set. */
static void finish_detailed(struct devg_timing *timing, int32_t h_blank, int32_t v_blank,
			    bool interlaced)
{
	timing->origin = DEVG_ORIGIN_DETAILED;
	timing->h_back = h_blank - timing->h_front - timing->h_sync;
	timing->v_back = v_blank - timing->v_front - timing->v_sync;
	if (!interlaced)
		return;
	timing->flags |= DEVG_TIMING_INTERLACED;
	timing->v_front /= 2;
	timing->v_sync /= 2;
	timing->v_back /= 2;
}

/* Types I and VII differ in the unit of the clock. */
static void walk_long_timing(struct dvg_walk *walk, const uint8_t *at, uint32_t unit_khz,
			     bool top_bit_is_420)
{
	walk->mode.timing = (struct devg_timing){
		.pixel_clock_khz = (dvg_le24(at) + 1) * unit_khz,
		.width = dvg_le16(at + 4) + 1,
		.h_front = count15(at + 8),
		.h_sync = (int32_t)dvg_le16(at + 10) + 1,
		.height = dvg_le16(at + 12) + 1,
		.v_front = count15(at + 16),
		.v_sync = (int32_t)dvg_le16(at + 18) + 1,
		.flags = polarities(at[9] & 0x80, at[17] & 0x80),
	};
	finish_detailed(&walk->mode.timing, (int32_t)dvg_le16(at + 6) + 1,
			(int32_t)dvg_le16(at + 14) + 1, at[3] & OPTION_INTERLACED);
	if (top_bit_is_420)
		emit(walk, at, at[3] & 0x7fu, at[3] & 0x80 ? DEVG_EDID_MODE_ALSO_420 : 0);
	else
		emit(walk, at, at[3], 0);
}

static void walk_type_ii(struct dvg_walk *walk, const uint8_t *at)
{
	walk->mode.timing = (struct devg_timing){
		.pixel_clock_khz = (dvg_le24(at) + 1) * 10,
		.width = 8 * ((dvg_le16(at + 4) & 0x1ff) + 1),
		.h_front = 8 * ((at[6] >> 4) + 1),
		.h_sync = 8 * ((at[6] & 0xf) + 1),
		.height = (dvg_le16(at + 7) & 0xfff) + 1,
		.v_front = (at[10] >> 4) + 1,
		.v_sync = (at[10] & 0xf) + 1,
		.flags = polarities(at[3] & 0x08, at[3] & 0x04),
	};
	finish_detailed(&walk->mode.timing, 8 * ((at[5] >> 1) + 1), at[9] + 1,
			at[3] & OPTION_INTERLACED);
	emit(walk, at, at[3], 0);
}

static void walk_type_vi(struct dvg_walk *walk, const uint8_t *at)
{
	walk->mode.timing = (struct devg_timing){
		.pixel_clock_khz = (dvg_le24(at) & 0x3fffff) + 1,
		.width = (dvg_le16(at + 3) & 0x3fff) + 1,
		.height = (dvg_le16(at + 5) & 0x3fff) + 1,
		.h_front = (at[8] | (at[9] & 0xf0) << 4) + 1,
		.h_sync = at[10] + 1,
		.v_front = at[12] + 1,
		.v_sync = (at[13] & 0xf) + 1,
		.flags = polarities(at[4] & 0x80, at[6] & 0x80),
	};
	finish_detailed(&walk->mode.timing, (at[7] | (at[9] & 0x0f) << 8) + 1, at[11] + 1,
			at[13] & 0x80);
	emit(walk, at, (at[2] & 0x80u) | (at[13] & 0x60u), 0);
}

static void walk_type_iii(struct dvg_walk *walk, const uint8_t *at)
{
	static const uint16_t aspects[][2] = { { 1, 1 },  { 5, 4 },   { 4, 3 },	  { 15, 9 },
					       { 16, 9 }, { 16, 10 }, { 64, 27 }, { 256, 135 } };
	const size_t aspect = at[0] & 0xfu;

	if (aspect >= DVG_COUNT(aspects))
		return;
	const uint32_t width = 8 * (at[1] + 1u);
	const struct dvg_formula formula = {
		.width = width,
		.height = width * aspects[aspect][1] / aspects[aspect][0],
		.refresh_mhz = ((at[2] & 0x7fu) + 1) * 1000,
		.flags = at[2] & 0x80 ? DEVG_TIMING_INTERLACED : 0,
		.blanking = (at[0] & 0x70) == 0x10 ? DEVG_CVT_REDUCED_V1 : DEVG_CVT_STANDARD,
	};

	if (dvg_timing_cvt(&formula, &walk->mode.timing))
		emit(walk, at, at[0] & OPTION_PREFERRED, 0);
}

/* Types V, IX and X share a size and a rate in five bytes. */
static struct dvg_formula read_formula(const uint8_t *bytes, unsigned blanking)
{
	return (struct dvg_formula){ .width = dvg_le16(bytes) + 1,
				     .height = dvg_le16(bytes + 2) + 1,
				     .refresh_mhz = (bytes[4] + 1u) * 1000,
				     .blanking = blanking };
}

static void walk_type_v(struct dvg_walk *walk, const uint8_t *at)
{
	const struct dvg_formula formula = read_formula(at + 2, DEVG_CVT_REDUCED_V2);

	if (dvg_timing_cvt(&formula, &walk->mode.timing))
		emit(walk, at, at[0], 0);
}

/* Type IX is the six-byte form of type X, without reduced blanking version 3. */
static void walk_type_x(struct dvg_walk *walk, const uint8_t *at, size_t bytes)
{
	struct dvg_formula formula = read_formula(at + 1, at[0] & 7u);
	const unsigned more = bytes > 6 ? at[6] : 0;
	const unsigned steps = more >> 2 & 7;

	if (formula.blanking > DEVG_CVT_REDUCED_V3)
		return;
	formula.refresh_mhz += (more & 3) * 256000;
	if (formula.blanking == DEVG_CVT_REDUCED_V3) {
		if (at[0] & 0x10)
			formula.h_blank = steps <= 5 ? 160 + 8 * steps : 160 - 8 * (steps - 5);
		else
			formula.h_blank = 80 + 8 * steps;
		formula.v_blank_us = 460 + 35 * (more >> 5);
		formula.flags = at[0] & 0x08 ? DEVG_CVT_EARLY_VSYNC : 0;
	}
	if (dvg_timing_cvt(&formula, &walk->mode.timing))
		emit(walk, at, at[0] & 0x7fu, at[0] & 0x80 ? DEVG_EDID_MODE_ALSO_420 : 0);
}

enum code_kind {
	CODE_DMT,
	CODE_VIC,
	CODE_HDMI_VIC
};

static void walk_code(struct dvg_walk *walk, const uint8_t *at, unsigned kind, uint32_t code)
{
	if (kind == CODE_HDMI_VIC)
		dvg_walk_hdmi_vic(walk, LIST, at, code);
	else if ((kind == CODE_DMT && dvg_timing_dmt(code, &walk->mode.timing)) ||
		 (kind == CODE_VIC && dvg_timing_vic(code, &walk->mode.timing)))
		dvg_walk_emit(walk, LIST, at, 0);
}

static void walk_map(struct dvg_walk *walk, const struct dvg_data_block *block, enum code_kind kind,
		     size_t most_bytes)
{
	for (uint32_t bit = 0; bit < 8 * DVG_MIN(block->bytes, most_bytes); bit++)
		if (block->data[bit / 8] >> bit % 8 & 1)
			walk_code(walk, block->data + bit / 8, kind, bit + 1);
}

/* The length of the timing at `at`, or 0 if the block is not a list of timings. */
static size_t timing_bytes(unsigned tag, unsigned revision, const uint8_t *at, size_t room)
{
	switch (tag) {
	case DISPLAYID_TYPE_I:
		return 20;
	case DISPLAYID_TYPE_II:
		return 11;
	case DISPLAYID_TYPE_III:
		return 3;
	case DISPLAYID_TYPE_IV:
		return 1;
	case DISPLAYID_TYPE_V:
		return 7;
	case DISPLAYID_TYPE_VI:
		return room > 2 && (at[2] & 0x40) ? 17 : 14;
	case DISPLAYID_TYPE_VII:
		return 20 + (revision >> 4 & 7);
	case DISPLAYID_TYPE_VIII:
		return revision & 0x08 ? 2 : 1;
	case DISPLAYID_TYPE_IX:
		return 6;
	case DISPLAYID_TYPE_X:
		return 6 + (revision >> 4 & 7);
	default:
		return 0;
	}
}

static void walk_timing(struct dvg_walk *walk, unsigned tag, unsigned revision, const uint8_t *at,
			size_t bytes)
{
	switch (tag) {
	case DISPLAYID_TYPE_I:
		walk_long_timing(walk, at, 10, false);
		break;
	case DISPLAYID_TYPE_II:
		walk_type_ii(walk, at);
		break;
	case DISPLAYID_TYPE_III:
		walk_type_iii(walk, at);
		break;
	case DISPLAYID_TYPE_V:
		walk_type_v(walk, at);
		break;
	case DISPLAYID_TYPE_VI:
		walk_type_vi(walk, at);
		break;
	case DISPLAYID_TYPE_VII:
		walk_long_timing(walk, at, 1, (revision & 7) >= 2);
		break;
	case DISPLAYID_TYPE_IX:
	case DISPLAYID_TYPE_X:
		walk_type_x(walk, at, bytes);
		break;
	default:
		walk_code(walk, at, revision >> 6, bytes == 2 ? dvg_le16(at) : at[0]);
		break;
	}
}

void dvg_walk_displayid_timings(struct dvg_walk *walk, const struct dvg_data_block *block,
				unsigned revision)
{
	const uint8_t *at = block->data;

	for (size_t room = block->bytes;;) {
		const size_t bytes = timing_bytes(block->tag, revision, at, room);

		if (!bytes || bytes > room)
			return;
		walk_timing(walk, block->tag, revision, at, bytes);
		at += bytes;
		room -= bytes;
	}
}

static void read_tile_size(struct dvg_walk *walk, const struct dvg_data_block *block)
{
	if (block->bytes < 8 || (!block->data[1] && !(block->data[3] & 0xf0)))
		return;
	walk->limits->tile_width = dvg_le16(block->data + 4) + 1;
	walk->limits->tile_height = dvg_le16(block->data + 6) + 1;
}

void dvg_walk_displayid(struct dvg_walk *walk, const uint8_t *extension)
{
	struct dvg_span span = dvg_displayid_data_blocks(extension);
	struct dvg_data_block block;

	while (dvg_displayid_next(&span, &block)) {
		if (block.tag == DISPLAYID_CTA)
			dvg_walk_cta_blocks(walk, (struct dvg_span){ block.data, span.next });
		else if (block.tag == DISPLAYID_DMT_MAP)
			walk_map(walk, &block, CODE_DMT, 10);
		else if (block.tag == DISPLAYID_VIC_MAP)
			walk_map(walk, &block, CODE_VIC, 8);
		else if (block.tag == DISPLAYID_TILES || block.tag == DISPLAYID_TILES_2)
			read_tile_size(walk, &block);
		else
			dvg_walk_displayid_timings(walk, &block, block.start[1]);
	}
}
