/* SPDX-License-Identifier: MIT */
/* The modes of CTA-861 data blocks, in their own extension or inside DisplayID. */
#include "modes/edid/walk.h"

#include "base/util.h"

/* The map may come after the descriptors that it speaks of. */
void dvg_walk_find_420_map(struct dvg_walk *walk, size_t blocks)
{
	struct dvg_data_block found;

	for (size_t i = 1; i < blocks; i++) {
		const uint8_t *const block = walk->edid + i * EDID_BLOCK;
		struct dvg_span span = dvg_cta_data_blocks(block);

		while (block[0] == EDID_TAG_CTA && dvg_cta_next(&span, &found)) {
			if (found.tag == CTA_420_MAP) {
				walk->map_420 = (struct dvg_span){ found.data, span.next };
				return;
			}
		}
	}
}

static bool next_svd_takes_420(struct dvg_walk *walk)
{
	const struct dvg_span map = walk->map_420;
	const size_t index = walk->svd_count++;

	if (!map.next)
		return false;
	return map.next == map.end ||
	       (index / 8 < (size_t)(map.end - map.next) && (map.next[index / 8] >> index % 8 & 1));
}

static void walk_svds(struct dvg_walk *walk, const struct dvg_data_block *block)
{
	for (const uint8_t *svd = block->data; svd < block->data + block->bytes; svd++) {
		const uint32_t vic = dvg_vic_of_svd(*svd);
		uint32_t flags = vic != *svd ? DEVG_EDID_MODE_NATIVE : 0;

		if (block->tag == CTA_420_VIDEO)
			flags |= DEVG_EDID_MODE_ONLY_420;
		else if (next_svd_takes_420(walk))
			flags |= DEVG_EDID_MODE_ALSO_420;
		if (dvg_timing_vic(vic, &walk->mode.timing))
			dvg_walk_emit(walk, "CTA video", svd, flags);
	}
}

static void walk_video_format(struct dvg_walk *walk, const uint8_t *at, size_t bytes,
			      uint32_t flags)
{
	/* By resolution id. Neighbours that look alike differ in the shape of their pixels. */
	static const struct {
		uint16_t width, height;
	} sizes[] = {
		{ 0, 0 },	 { 1280, 720 },	  { 1280, 720 },   { 1680, 720 },   { 1920, 1080 },
		{ 1920, 1080 },	 { 2560, 1080 },  { 3840, 1080 },  { 2560, 1440 },  { 3440, 1440 },
		{ 5120, 1440 },	 { 3840, 2160 },  { 3840, 2160 },  { 5120, 2160 },  { 7680, 2160 },
		{ 5120, 2880 },	 { 5120, 2880 },  { 6880, 2880 },  { 10240, 2880 }, { 7680, 4320 },
		{ 7680, 4320 },	 { 10240, 4320 }, { 15360, 4320 }, { 11520, 6480 }, { 11520, 6480 },
		{ 15360, 6480 }, { 15360, 8640 }, { 15360, 8640 },
	};
	/* A rate is offered if every bit that it needs is set. Bytes left out have defaults. */
	enum {
		BASE_50 = 0x80,
		BASE_24 = 0x40,
		BASE_60 = 0x8000,
		RATE_144 = 0x4000,
		RATE_48 = 0x10000,
		HALF = 0x100,
		X1 = 0x200,
		X2 = 0x400,
		X4 = 0x800,
		X6 = 0x1000,
		X8 = 0x2000
	};
	static const struct {
		uint32_t hz, needs;
	} rates[] = {
		{ 24, BASE_24 },       { 25, BASE_50 | HALF }, { 30, BASE_60 | HALF },
		{ 48, RATE_48 },       { 50, BASE_50 | X1 },   { 60, BASE_60 | X1 },
		{ 100, BASE_50 | X2 }, { 120, BASE_60 | X2 },  { 144, RATE_144 },
		{ 200, BASE_50 | X4 }, { 240, BASE_60 | X4 },  { 300, BASE_50 | X6 },
		{ 360, BASE_60 | X6 }, { 400, BASE_50 | X8 },  { 480, BASE_60 | X8 },
	};
	const uint32_t bits = at[0] | (bytes > 1 ? (uint32_t)at[1] << 8 : BASE_60 | HALF | X1) |
			      (bytes > 2 ? (uint32_t)at[2] << 16 : 0);
	const size_t id = at[0] & 0x3fu;

	for (size_t i = 0; id < DVG_COUNT(sizes) && i < DVG_COUNT(rates); i++) {
		const struct dvg_formula formula = { .width = sizes[id].width,
						     .height = sizes[id].height,
						     .refresh_mhz = rates[i].hz * 1000 };

		if ((bits & rates[i].needs) == rates[i].needs &&
		    dvg_timing_ovt(&formula, &walk->mode.timing))
			dvg_walk_emit(walk, "CTA format", at, flags);
	}
}

static void walk_video_formats(struct dvg_walk *walk, const struct dvg_data_block *block)
{
	const size_t step = (block->data[0] & 3u) + 1;

	for (size_t at = 1; at + step <= block->bytes; at += step)
		walk_video_format(walk, block->data + at, step,
				  block->data[0] & 0x80 ? DEVG_EDID_MODE_ALSO_420 : 0);
}

void dvg_walk_hdmi_vic(struct dvg_walk *walk, const char *list, const uint8_t *at, uint32_t code)
{
	static const uint8_t vics[] = { 0, 95, 94, 93, 98 };

	if (code < DVG_COUNT(vics) && dvg_timing_vic(vics[code], &walk->mode.timing))
		dvg_walk_emit(walk, list, at, 0);
}

static void raise_tmds_limit(struct dvg_walk *walk, uint32_t clock_khz)
{
	walk->limits->max_tmds_khz = DVG_MAX(walk->limits->max_tmds_khz, clock_khz);
}

/* `data` starts at the version byte. A fixed rate link carries more than any TMDS clock. */
static void read_forum_limit(struct dvg_walk *walk, const uint8_t *data)
{
	raise_tmds_limit(walk, data[3] >> 4 ? UINT32_MAX : data[1] * TMDS_STEP_KHZ);
}

static void walk_vendor(struct dvg_walk *walk, const struct dvg_data_block *block)
{
	const uint32_t oui = block->bytes > 6 ? dvg_le24(block->data) : 0;

	if (oui == OUI_HDMI_FORUM)
		read_forum_limit(walk, block->data + OUI_BYTES);
	if (oui != OUI_HDMI)
		return;
	raise_tmds_limit(walk, block->data[6] * TMDS_STEP_KHZ);
	for (struct dvg_span vics = dvg_hdmi_vics(block->data, block->bytes); vics.next != vics.end;
	     vics.next++)
		dvg_walk_hdmi_vic(walk, "HDMI", vics.next, *vics.next);
}

/* These wrap the DisplayID block of the same number, and start with its revision byte. */
static void walk_wrapped(struct dvg_walk *walk, const struct dvg_data_block *block)
{
	const struct dvg_data_block inner = { block->start, block->data + 1, block->bytes - 1,
					      block->tag - CTA_EXTENDED };

	dvg_walk_displayid_timings(walk, &inner, block->data[0]);
}

void dvg_walk_cta_blocks(struct dvg_walk *walk, struct dvg_span span)
{
	struct dvg_data_block block;

	while (dvg_cta_next(&span, &block)) {
		if (!block.bytes)
			continue;
		switch (block.tag) {
		case CTA_VIDEO:
		case CTA_420_VIDEO:
			walk_svds(walk, &block);
			break;
		case CTA_VIDEO_FORMATS:
			walk_video_formats(walk, &block);
			break;
		case CTA_VENDOR:
			walk_vendor(walk, &block);
			break;
		case CTA_SINK_CAPABILITY:
			if (block.bytes >= 6)
				read_forum_limit(walk, block.data + 2);
			break;
		case CTA_TYPE_VII:
		case CTA_TYPE_VIII:
		case CTA_TYPE_X:
			walk_wrapped(walk, &block);
			break;
		default:
			break;
		}
	}
}

void dvg_walk_cta(struct dvg_walk *walk, const uint8_t *block)
{
	const struct dvg_span descriptors = dvg_cta_descriptors(block);

	dvg_walk_cta_blocks(walk, dvg_cta_data_blocks(block));
	for (const uint8_t *at = descriptors.next; at < descriptors.end;
	     at += EDID_DESCRIPTOR_BYTES)
		dvg_walk_descriptor(walk, at);
}
