/* SPDX-License-Identifier: MIT */
/* The modes of the base block and of VTB extensions, which use the same encodings. */
#include "modes/edid/walk.h"

#include "base/util.h"

#include <string.h>

#define LEGACY(which) (0x80 | (which))

/* Each a DMT id or a legacy timing, from the top bit of the first byte on. */
static const uint8_t established[] = { LEGACY(DVG_IBM_720X400_70),
				       LEGACY(DVG_IBM_720X400_88),
				       0x04,
				       LEGACY(DVG_APPLE_640X480),
				       0x05,
				       0x06,
				       0x08,
				       0x09,
				       0x0a,
				       0x0b,
				       LEGACY(DVG_APPLE_832X624),
				       0x0f,
				       0x10,
				       0x11,
				       0x12,
				       0x24,
				       LEGACY(DVG_APPLE_1152X870) };

static const uint8_t established_iii[] = {
	0x01, 0x02, 0x03, 0x07, 0x0e, 0x0c, 0x13, 0x15, 0x16, 0x17, 0x18, 0x19, 0x20, 0x21, 0x23,
	0x25, 0x27, 0x2e, 0x2f, 0x30, 0x31, 0x29, 0x2a, 0x2b, 0x2c, 0x39, 0x3a, 0x3b, 0x3c, 0x33,
	0x34, 0x35, 0x36, 0x37, 0x3e, 0x3f, 0x41, 0x42, 0x44, 0x45, 0x46, 0x47, 0x49, 0x4a,
};

struct aspect {
	uint8_t across, down;
};

static void walk_established(struct dvg_walk *walk, const uint8_t *bits, const uint8_t *ids,
			     size_t count)
{
	for (size_t first = 0; first < count; first += 8, bits++) {
		size_t i = first;

		for (uint8_t rest = *bits; rest && i < count; rest = (uint8_t)(rest << 1), i++) {
			if (!(rest & 0x80))
				continue;
			if (!dvg_timing_dmt(ids[i], &walk->mode.timing))
				dvg_timing_legacy(ids[i] & 0x7f, &walk->mode.timing);
			dvg_walk_emit(walk, "established", bits, 0);
		}
	}
}

static void walk_standard_formula(struct dvg_walk *walk, const uint8_t *code)
{
	static const struct aspect aspects[] = { { 16, 10 }, { 4, 3 }, { 5, 4 }, { 16, 9 } };
	const unsigned revision = walk->edid[EDID_REVISION];
	const struct aspect aspect = aspects[code[1] >> 6];
	const uint32_t width = (code[0] + 31u) * 8;
	const bool is_square = revision < 3 && code[1] >> 6 == 0;
	const struct dvg_formula formula = {
		.width = width,
		.height = is_square ? width : width * aspect.down / aspect.across,
		.refresh_mhz = ((code[1] & 0x3fu) + 60) * 1000,
	};
	const bool by_cvt = walk->standard_is_cvt;

	if (by_cvt && dvg_timing_cvt(&formula, &walk->mode.timing))
		dvg_walk_emit(walk, "standard", code, 0);
	if (dvg_timing_gtf(&formula, &walk->mode.timing))
		dvg_walk_emit(walk, "standard", code, by_cvt ? DEVG_EDID_MODE_FALLBACK : 0);
}

void dvg_walk_standard(struct dvg_walk *walk, const uint8_t *codes, size_t count)
{
	for (; count--; codes += 2) {
		if (codes[0] <= 1)
			continue;
		if (dvg_timing_dmt(dvg_dmt_of_standard_code((uint32_t)codes[0] << 8 | codes[1]),
				   &walk->mode.timing))
			dvg_walk_emit(walk, "standard", codes, 0);
		else
			walk_standard_formula(walk, codes);
	}
}

void dvg_walk_cvt_codes(struct dvg_walk *walk, const uint8_t *codes, size_t count)
{
	static const struct aspect aspects[] = { { 4, 3 }, { 16, 9 }, { 16, 10 }, { 15, 9 } };
	static const uint8_t rates_hz[] = { 50, 60, 75, 85, 60 }; /* the last is reduced */

	for (; count--; codes += 3) {
		const struct aspect aspect = aspects[codes[1] >> 2 & 3];
		struct dvg_formula formula = { .height = 2 * ((codes[0] | (codes[1] & 0xf0u) << 4) +
							      1) };

		formula.width = formula.height * aspect.across / aspect.down / 8 * 8;
		for (unsigned i = 0; i < DVG_COUNT(rates_hz); i++) {
			formula.refresh_mhz = rates_hz[i] * 1000u;
			formula.blanking = i == 4 ? DEVG_CVT_REDUCED_V1 : DEVG_CVT_STANDARD;
			if ((codes[2] & 0x10 >> i) && dvg_timing_cvt(&formula, &walk->mode.timing))
				dvg_walk_emit(walk, "CVT code", codes, 0);
		}
	}
}

static uint32_t detailed_flags(unsigned features)
{
	const uint32_t scan = features & 0x80 ? DEVG_TIMING_INTERLACED : 0;

	/* Analog sync has no polarity to state, and digital composite sync only one. */
	if (!(features & 0x10))
		return scan;
	return scan | (features & 0x02 ? DEVG_TIMING_H_POSITIVE : 0) |
	       ((features & 0x0c) == 0x0c ? DEVG_TIMING_V_POSITIVE : 0);
}

/* A descriptor cannot say that its fields lack the half line, so VIC 39 is known by its numbers. */
static bool is_vic_39(const struct devg_timing *timing)
{
	return timing->width == 1920 && timing->height == 1080 &&
	       timing->pixel_clock_khz == 72000 &&
	       timing->v_front + timing->v_sync + timing->v_back == 85;
}

/* The blanking holds a border on each side, and the front porch starts after the border. */
static void add_borders(struct devg_timing *timing, int32_t across, int32_t down)
{
	if (2 * across > DVG_MAX(timing->h_back, 0) || 2 * down > DVG_MAX(timing->v_back, 0))
		return; /* bytes that cannot be borders are garbage */
	timing->h_front += across;
	timing->h_back -= across;
	timing->v_front += down;
	timing->v_back -= down;
}

static void walk_detailed(struct dvg_walk *walk, const uint8_t *bytes)
{
	struct devg_timing *const timing = &walk->mode.timing;

	*timing = (struct devg_timing){
		.pixel_clock_khz = dvg_le16(bytes) * 10,
		.width = bytes[2] | (bytes[4] & 0xf0u) << 4,
		.height = bytes[5] | (bytes[7] & 0xf0u) << 4,
		.h_front = bytes[8] | (bytes[11] & 0xc0) << 2,
		.h_sync = bytes[9] | (bytes[11] & 0x30) << 4,
		.v_front = bytes[10] >> 4 | (bytes[11] & 0x0c) << 2,
		.v_sync = (bytes[10] & 0x0f) | (bytes[11] & 0x03) << 4,
		.flags = detailed_flags(bytes[17]),
		.origin = DEVG_ORIGIN_DETAILED,
	};
	timing->h_back = (bytes[3] | (bytes[4] & 0x0f) << 8) - timing->h_front - timing->h_sync;
	timing->v_back = (bytes[6] | (bytes[7] & 0x0f) << 8) - timing->v_front - timing->v_sync;
	add_borders(timing, bytes[15], bytes[16]);
	if (timing->flags & DEVG_TIMING_INTERLACED) {
		timing->height *= 2;
		timing->flags |= is_vic_39(timing) ? DEVG_TIMING_WHOLE_LINES : 0;
	}
	if (walk->next_is_preferred)
		timing->flags |= DEVG_TIMING_PREFERRED;
	walk->next_is_preferred = false;
	walk->mode.width_mm = bytes[12] | (bytes[14] & 0xf0u) << 4;
	walk->mode.height_mm = bytes[13] | (bytes[14] & 0x0fu) << 8;
	dvg_walk_emit(walk, "detailed", bytes, 0);
	walk->mode.width_mm = walk->mode.height_mm = 0;
}

void dvg_walk_descriptor(struct dvg_walk *walk, const uint8_t *descriptor)
{
	if (dvg_descriptor_is_timing(descriptor)) {
		if (dvg_le16(descriptor) >= EDID_LEAST_CLOCK)
			walk_detailed(walk, descriptor);
	} else if (descriptor[3] == EDID_MORE_STANDARD) {
		dvg_walk_standard(walk, descriptor + 5, 6);
	} else if (descriptor[3] == EDID_ESTABLISHED_III) {
		walk_established(walk, descriptor + 6, established_iii, DVG_COUNT(established_iii));
	} else if (descriptor[3] == EDID_CVT_CODES) {
		dvg_walk_cvt_codes(walk, descriptor + 6, 4);
	}
}

static void read_limits(struct dvg_walk *walk, const uint8_t *descriptor)
{
	const unsigned revision = walk->edid[EDID_REVISION];
	struct dvg_range *const range = &walk->limits->range;

	walk->standard_is_cvt = revision >= 4 && descriptor[10] == EDID_RANGE_CVT;
	dvg_edid_read_range(descriptor, revision, range);
	if (range->min_hz > range->max_hz)
		range->min_hz = range->max_hz = 0;
	if (range->min_line_khz > range->max_line_khz)
		range->min_line_khz = range->max_line_khz = 0;
}

static void walk_base(struct dvg_walk *walk)
{
	const uint8_t *const edid = walk->edid;

	for (size_t at = EDID_DESCRIPTORS; at < EDID_EXTENSIONS; at += EDID_DESCRIPTOR_BYTES)
		if (!dvg_descriptor_is_timing(edid + at) && edid[at + 3] == EDID_RANGE_LIMITS)
			read_limits(walk, edid + at);
	walk->block_flags = dvg_edid_block_sum(edid) ? DEVG_EDID_MODE_DOUBTFUL : 0;
	walk_established(walk, edid + EDID_ESTABLISHED, established, DVG_COUNT(established));
	dvg_walk_standard(walk, edid + EDID_STANDARD, 8);
	walk->next_is_preferred =
		edid[EDID_REVISION] >= 3 || (edid[EDID_FEATURES] & EDID_FEATURE_PREFERRED);
	for (size_t at = EDID_DESCRIPTORS; at < EDID_EXTENSIONS; at += EDID_DESCRIPTOR_BYTES)
		dvg_walk_descriptor(walk, edid + at);
	walk->next_is_preferred = false;
}

#ifndef DEVG_WITHOUT_EDID_EXTENSIONS
static void walk_vtb(struct dvg_walk *walk, const uint8_t *block)
{
	const uint8_t *const end = block + EDID_CHECKSUM;
	const uint8_t *at = block + VTB_FIRST_TIMING;

	for (unsigned i = 0; i < block[2]; i++, at += EDID_DESCRIPTOR_BYTES) {
		if (end - at < EDID_DESCRIPTOR_BYTES)
			return;
		dvg_walk_descriptor(walk, at);
	}
	const size_t cvt_codes = DVG_MIN(block[3], (size_t)(end - at) / 3);

	dvg_walk_cvt_codes(walk, at, cvt_codes);
	at += 3 * cvt_codes;
	/* VTB has codes of its own for CVT, so its standard timings are always those of GTF. */
	const bool standard_was_cvt = walk->standard_is_cvt;

	walk->standard_is_cvt = false;
	if (cvt_codes == block[3])
		dvg_walk_standard(walk, at, DVG_MIN(block[4], (size_t)(end - at) / 2));
	walk->standard_is_cvt = standard_was_cvt;
}

static void walk_extensions(struct dvg_walk *walk, size_t blocks)
{
	const size_t declared = walk->edid[dvg_edid_count_offset(walk->edid, blocks)];

	dvg_walk_find_420_map(walk, blocks);
	for (size_t i = 1; i < blocks; i++) {
		const uint8_t *const block = walk->edid + i * EDID_BLOCK;

		if (dvg_edid_block_kind(walk->edid, i) != DVG_BLOCK_DATA)
			continue;
		walk->block_flags =
			i > declared || dvg_edid_block_sum(block) ? DEVG_EDID_MODE_DOUBTFUL : 0;
		if (block[0] == EDID_TAG_CTA)
			dvg_walk_cta(walk, block);
		else if (block[0] == EDID_TAG_DISPLAYID)
			dvg_walk_displayid(walk, block);
		else if (block[0] == EDID_TAG_VTB)
			walk_vtb(walk, block);
	}
}
#endif

void dvg_edid_walk(const uint8_t *edid, size_t bytes, dvg_walk_fn *visit, void *user,
		   struct dvg_edid_limits *limits)
{
	struct dvg_walk walk = { .edid = edid, .visit = visit, .user = user, .limits = limits };
	const size_t blocks = dvg_edid_blocks_present(edid, bytes);

	memset(limits, 0, sizeof(*limits));
	if (!blocks)
		return;
	walk_base(&walk);
#ifndef DEVG_WITHOUT_EDID_EXTENSIONS
	walk_extensions(&walk, blocks);
#endif
}
