/* SPDX-License-Identifier: MIT */
/* The CTA-861 extension, and its data blocks about video. */
#include "modes/edid/cta.h"

#include "modes/timing.h"

#define CTA_BASIC_AUDIO 0x40
#define ESTABLISHED_640X480 0x20

static const char *const scan_names[] = { "not supported", "overscanned", "underscanned",
					  "either" };

static const struct dvg_bits header[] = {
	FLAG("Underscans IT formats", 3, 7), FLAG("Basic audio", 3, 6),
	SET("Encodings besides RGB", BITS(3, 4, 2), NAMES("YCbCr 4:2:2", "YCbCr 4:4:4")),
	NUMBER("Native detailed timings", BITS(3, 0, 4)), END_OF_FIELDS
};

static const struct dvg_bits video_capability[] = {
	FLAG("Selectable YCbCr range", 0, 7),
	FLAG("Selectable RGB range", 0, 6),
	CHOICE("Preferred format", BITS(0, 4, 2),
	       NAMES("not stated", "overscanned", "underscanned", "either")),
	CHOICE("IT formats", BITS(0, 2, 2), NAMED(scan_names)),
	CHOICE("CE formats", BITS(0, 0, 2), NAMED(scan_names)),
	END_OF_FIELDS
};

static const struct dvg_bits colorimetry[] = {
	SET("Standards", WORD(0), .gaps = 0x0f00,
	    NAMES("xvYCC601", "xvYCC709", "sYCC601", "opYCC601", "opRGB", "BT.2020 cYCC",
		  "BT.2020 YCC", "BT.2020 RGB", NULL, NULL, NULL, NULL, "default RGB", "sRGB",
		  "ICtCp", "ST 2113 RGB")),
	STATED("Gamut metadata bits", BITS(1, 0, 4)), END_OF_FIELDS
};

static const struct dvg_bits hdr_static[] = {
	SET("Transfer functions", BITS(0, 0, 6),
	    NAMES("SDR gamma", "HDR gamma", "SMPTE ST 2084", "HLG")),
	SET("Static metadata", BYTE(1), NAMES("type 1")), END_OF_FIELDS
};

static const struct dvg_bits video_formats[] = { FLAG("YCbCr 4:2:0", 0, 7),
						 FLAG("Prefers NTSC rates", 0, 6), END_OF_FIELDS };

static const struct dvg_bits block_count[] = { NUMBER("Extensions", BYTE(0)), END_OF_FIELDS };
static const struct dvg_bits revised[] = { NUMBER("Revision", BITS(0, 0, 3)), END_OF_FIELDS };

static bool has_vic(const struct dvg_decoder *decoder, bool only_420, uint32_t vic)
{
	return decoder->seen_vics[only_420][vic / 8] >> vic % 8 & 1;
}

static void describe_svds(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const bool only_420 = block->tag == CTA_420_VIDEO;

	for (const uint8_t *svd = block->data; svd < block->data + block->bytes; svd++) {
		const uint32_t vic = dvg_vic_of_svd(*svd);

		if (!dvg_vic_exists(vic))
			dvg_reportf(decoder, DEVG_EDID_WARNING, svd, "there is no VIC %u",
				    (unsigned)vic);
		else if (has_vic(decoder, only_420, vic))
			dvg_report(decoder, DEVG_EDID_WARNING, svd, "a VIC is listed twice");
		else if (has_vic(decoder, !only_420, vic))
			dvg_report(decoder, DEVG_EDID_WARNING, svd,
				   "a VIC is listed both as 4:2:0 only and as ordinary");
		decoder->seen_vics[only_420][vic / 8] |= (uint8_t)(1u << vic % 8);
	}
	decoder->svd_count += only_420 ? 0 : (uint32_t)block->bytes;
	dvg_feature_if(decoder, only_420 && block->bytes, DEVG_EDID_YCBCR420);
}

static void describe_420_map(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	uint8_t places[30 * 8];
	size_t count = 0;

	for (size_t byte = 0; byte < block->bytes; byte++)
		for (unsigned bit = 0; block->data[byte] >> bit; bit++)
			if (block->data[byte] >> bit & 1)
				places[count++] = (uint8_t)(8 * byte + bit + 1);
	if (!block->bytes)
		dvg_put_text(decoder, "Applies to", "every video descriptor");
	dvg_put_list(decoder, "Video descriptors", places, count);
	dvg_feature_if(decoder, count || !block->bytes, DEVG_EDID_YCBCR420);
	dvg_warn_if(decoder, !count && block->bytes, block->start, "the 4:2:0 map is empty");
	decoder->map_420 = block->start;
	decoder->last_420_svd = count ? places[count - 1] : 0;
}

static void note_video_capability(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	decoder->has_video_capability = true;
	if (!(block->data[0] & 0x40))
		dvg_report(
			decoder, DEVG_EDID_NOTE, block->data,
			"the RGB range is not selectable, so source and monitor may disagree on black");
}

static void note_colorimetry(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_feature_if(decoder, block->data[0] & 0xe0, DEVG_EDID_BT2020);
	dvg_feature_if(decoder, block->data[1] & 0x80, DEVG_EDID_DCI_P3);
	dvg_feature_if(decoder, block->data[1] & 0x20, DEVG_EDID_SRGB);
}

uint32_t dvg_cta_max_luminance(uint8_t code)
{
	/* 50 cd/m2 times 2^(N/32) */
	static const uint32_t octave[32] = {
		500000, 510949, 522137, 533570, 545254, 557193, 569394, 581862,
		594604, 607624, 620929, 634525, 648420, 662618, 677128, 691955,
		707107, 722590, 738413, 754582, 771105, 787990, 805245, 822878,
		840896, 859310, 878126, 897355, 917004, 937084, 957603, 978572,
	};

	return octave[code % 32] << code / 32;
}

uint32_t dvg_cta_min_luminance(uint8_t max_code, uint8_t code)
{
	return (uint32_t)((uint64_t)dvg_cta_max_luminance(max_code) * code * code /
			  (255 * 255 * 100));
}

static void describe_hdr_static(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const uint8_t *const data = block->data;
	struct devg_edid_summary *const summary = &decoder->summary;
	const bool has_peak = block->bytes > 2 && data[2];

	dvg_feature_if(decoder, data[0] & 0x04, DEVG_EDID_HDR10);
	dvg_feature_if(decoder, data[0] & 0x08, DEVG_EDID_HLG);
	if (has_peak) {
		summary->max_luminance = dvg_cta_max_luminance(data[2]);
		dvg_put_number(decoder, "Max luminance", summary->max_luminance / 1000, 1, "cd/m2");
	}
	if (block->bytes > 3 && data[3])
		dvg_put_number(decoder, "Max frame average", dvg_cta_max_luminance(data[3]) / 1000,
			       1, "cd/m2");
	if (block->bytes > 4 && has_peak) {
		summary->min_luminance = dvg_cta_min_luminance(data[2], data[4]);
		dvg_put_number(decoder, "Min luminance", summary->min_luminance, 4, "cd/m2");
	}
}

static const struct dvg_bits dynamic_metadata[] = {
	CHOICE("Standard", WORD(1),
	       NAMES(NULL, "SMPTE ST 2094-10", "ETSI TS 103 433", "H.265 color remapping",
		     "SMPTE ST 2094-40")),
	NUMBER("Version", BITS(3, 0, 4)), END_OF_FIELDS
};

static void describe_hdr_dynamic(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	for (size_t at = 0; at < block->bytes && block->data[at] < block->bytes - at;
	     at += block->data[at] + 1u) {
		dvg_enter(decoder, "Metadata type", block->data + at, block->data[at] + 1u);
		dvg_put_fields(decoder, dynamic_metadata, block->data + at, block->data[at] + 1u);
		dvg_leave(decoder);
	}
}

/* A short video reference is a VIC, or from 129 on the place of a timing of another kind. */
static void describe_reference(struct dvg_decoder *decoder, const uint8_t *at)
{
	dvg_enter(decoder, "Format", at, 1);
	if (*at > 128 && *at <= 144)
		dvg_put_number(decoder, "Detailed timing", *at - 128, 0, NULL);
	else if (*at > 144 && *at <= 160)
		dvg_put_number(decoder, "DisplayID timing", *at - 144, 0, NULL);
	else
		dvg_put_number(decoder, dvg_vic_exists(*at) ? "VIC" : "Reference", *at, 0, NULL);
	dvg_leave(decoder);
}

static void describe_preference(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	for (size_t i = 0; i < block->bytes; i++)
		describe_reference(decoder, block->data + i);
}

static void describe_native(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	if (block->bytes >= 6 && (block->data[1] & 1)) {
		const uint32_t decimals = block->data[1] & 0x80 ? 0 : 1;

		dvg_put_number(decoder, "Width", dvg_le16(block->data + 2), decimals, "mm");
		dvg_put_number(decoder, "Height", dvg_le16(block->data + 4), decimals, "mm");
	}
	describe_reference(decoder, block->data);
}

static const struct dvg_bits infoframe[] = {
	CHOICE("Kind", BITS(0, 0, 5),
	       NAMES(NULL, "vendor", "auxiliary video", "source product", "audio", "MPEG source",
		     "NTSC VBI", "dynamic range and mastering")),
	END_OF_FIELDS
};

static void describe_infoframes(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_put_number(decoder, "Vendor InfoFrames at once", block->data[1] + 1, 0, NULL);
	for (size_t at = 2u + (block->data[0] >> 5); at < block->bytes;) {
		const uint8_t *const entry = block->data + at;
		const size_t head = (entry[0] & 0x1f) == 1 ? 1 + OUI_BYTES : 1;
		const size_t payload = entry[0] >> 5;

		at += head + payload;
		if (at > block->bytes)
			return;
		dvg_enter(decoder, "InfoFrame", entry, head + payload);
		dvg_put_fields(decoder, infoframe, entry, 1);
		if (head > 1)
			dvg_put_oui(decoder, dvg_le24(entry + 1));
		dvg_put_bytes(decoder, "Data", entry + head, payload);
		dvg_leave(decoder);
	}
}

static void check_block_count(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_warn_if(decoder, block->start != decoder->edid + EDID_BLOCK + 4, block->start,
		    "the extension count override counts only as the first data block of block 1");
}

/* The same as the HDMI Forum's vendor block, whose OUI is as long as this one's tag and padding. */
static void describe_sink_capability(struct dvg_decoder *decoder,
				     const struct dvg_data_block *block)
{
	const struct dvg_data_block as_vendor = { block->start, block->data - 1, block->bytes + 1,
						  block->tag };

	dvg_describe_hdmi_forum(decoder, &as_vendor);
}

/* The commonest come first. There is room for 32 rows in seen_cta_blocks. */
static const struct dvg_block_type types[] = {
	{ "Video", .tag = CTA_VIDEO, .describe = describe_svds },
	{ "Audio", .tag = CTA_AUDIO, .describe = dvg_describe_audio },
	{ "Speakers", .tag = CTA_SPEAKERS, .fields = dvg_cta_speakers, .least_bytes = 3,
	  .only_once = true },
	{ "Vendor", .tag = CTA_VENDOR },
	{ "Video capability", video_capability, note_video_capability, CTA_VIDEO_CAPABILITY, 1,
	  true },
	{ "Colorimetry", colorimetry, note_colorimetry, CTA_COLORIMETRY, 2, true },
	{ "HDR static metadata", hdr_static, describe_hdr_static, CTA_HDR_STATIC, 2, true },
	{ "YCbCr 4:2:0 map", .tag = CTA_420_MAP, .describe = describe_420_map, .only_once = true },
	{ "YCbCr 4:2:0 video", .tag = CTA_420_VIDEO, .describe = describe_svds },
	{ "Vendor video", .tag = CTA_VENDOR_VIDEO },
	{ "Vendor audio", .tag = CTA_VENDOR_AUDIO },
	{ "Extension count override", block_count, check_block_count, CTA_BLOCK_COUNT, 1, true },
	{ "HDMI sink capability", NULL, describe_sink_capability, CTA_SINK_CAPABILITY, 6, true },
	{ "InfoFrames", NULL, describe_infoframes, CTA_INFOFRAMES, 2, false },
	{ "Video format preference", NULL, describe_preference, CTA_PREFERENCE, 1, true },
	{ "Native resolution", NULL, describe_native, CTA_NATIVE_RESOLUTION, 1, true },
	{ "HDR dynamic metadata", .tag = CTA_HDR_DYNAMIC, .describe = describe_hdr_dynamic },
	{ "HDMI audio", NULL, dvg_describe_hdmi_audio, CTA_HDMI_AUDIO, 2, true },
	{ "Room", .tag = CTA_ROOM, .fields = dvg_cta_room, .least_bytes = 4, .only_once = true },
	{ "Speaker locations", .tag = CTA_SPEAKER_LOCATIONS,
	  .describe = dvg_describe_speaker_locations },
	{ "Video formats", .tag = CTA_VIDEO_FORMATS, .fields = video_formats, .least_bytes = 1 },
	{ "Type VII timing", .tag = CTA_TYPE_VII, .fields = revised, .least_bytes = 21 },
	{ "Type VIII timing codes", .tag = CTA_TYPE_VIII, .fields = revised, .least_bytes = 2 },
	{ "Type X timings", .tag = CTA_TYPE_X, .fields = revised, .least_bytes = 7 },
	{ "VESA transfer curve", .tag = CTA_TRANSFER_CURVE },
	{ "VESA display device", .tag = CTA_DISPLAY_DEVICE },
	{ "HDMI source-based tone mapping", .tag = 0x77a },
};

static void check_only_once(struct dvg_decoder *decoder, const struct dvg_block_type *type,
			    const uint8_t *at)
{
	const uint32_t bit = UINT32_C(1) << (type - types);

	if (type->only_once && (decoder->seen_cta_blocks & bit))
		dvg_reportf(decoder, DEVG_EDID_WARNING, at, "there may be only one \"%s\" block",
			    type->name);
	decoder->seen_cta_blocks |= bit;
}

static void describe_data_block(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const size_t bytes = (size_t)(block->data - block->start) + block->bytes;
	const struct dvg_block_type *type = dvg_find_type(types, DVG_COUNT(types), block->tag);

	if (!type) {
		dvg_enter(decoder, "Unknown data block", block->start, bytes);
		dvg_put_bytes(decoder, "Data", block->start, bytes);
		dvg_leave(decoder);
		dvg_report(decoder, DEVG_EDID_WARNING, block->start,
			   "a data block has a reserved tag");
		return;
	}
	check_only_once(decoder, type, block->start);
	const bool is_vendor = block->tag == CTA_VENDOR || block->tag == CTA_VENDOR_VIDEO ||
			       block->tag == CTA_VENDOR_AUDIO;
	const bool has_oui = is_vendor && block->bytes >= OUI_BYTES;
	const struct dvg_block_type *const known = has_oui ? dvg_cta_vendor_type(block) : NULL;

	type = known ? known : type;
	dvg_warn_if(decoder, is_vendor && !has_oui, block->start,
		    "a vendor block is too short for an OUI");
	dvg_enter(decoder, type->name, block->start, bytes);
	if (has_oui)
		dvg_put_oui(decoder, dvg_le24(block->data));
	if (has_oui && !type->fields && !type->describe)
		dvg_put_bytes(decoder, "Data", block->data + OUI_BYTES, block->bytes - OUI_BYTES);
	else
		dvg_put_block(decoder, type, block);
	dvg_leave(decoder);
}

static void check_overrun(struct dvg_decoder *decoder, const uint8_t *start, const uint8_t *end)
{
	if (dvg_cta_overruns(start, end))
		dvg_reportf(decoder, DEVG_EDID_ERROR, start,
			    "a data block overruns: %d bytes in room for %d",
			    (*start & CTA_LENGTH_MASK) + 1, (int)(end - start));
}

void dvg_describe_cta_blocks(struct dvg_decoder *decoder, struct dvg_span span)
{
	struct dvg_data_block block = { .start = span.end };
	bool is_padded = false;

	while (dvg_cta_next(&span, &block)) {
		if (*block.start)
			describe_data_block(decoder, &block);
		else
			dvg_warn_if(decoder, !is_padded, block.start,
				    "zero bytes stand among the data blocks");
		is_padded |= !*block.start;
	}
	check_overrun(decoder, span.next == span.end ? block.start : span.next, span.end);
	if (span.next == span.end)
		return;
	dvg_enter(decoder, "Overrunning data block", span.next, (size_t)(span.end - span.next));
	dvg_put_bytes(decoder, "Data", span.next, (size_t)(span.end - span.next));
	dvg_leave(decoder);
}

static void describe_header(struct dvg_decoder *decoder, const uint8_t *block)
{
	dvg_put_number(decoder, "Revision", block[1], 0, NULL);
	dvg_warn_if(decoder, !block[1] || block[1] > 3, block + 1,
		    "the CTA revision is none of 1 to 3");
	if (!dvg_cta_offset_is_possible(block))
		dvg_reportf(decoder, DEVG_EDID_ERROR, block + 2,
			    "the detailed timings cannot start at offset %u", block[2]);
	if (block[1] < 2)
		return;
	dvg_put_fields(decoder, header, block, 4);
	dvg_feature_if(decoder, block[3] & CTA_BASIC_AUDIO, DEVG_EDID_BASIC_AUDIO);
	dvg_feature_if(decoder, block[3] & 0x20, DEVG_EDID_YCBCR444);
	dvg_feature_if(decoder, block[3] & 0x10, DEVG_EDID_YCBCR422);
	if (!decoder->first_cta)
		decoder->first_cta = block;
	dvg_warn_if(decoder, block[3] != decoder->first_cta[3], block + 3,
		    "the CTA extensions differ in their byte of flags");
}

void dvg_describe_cta(struct dvg_decoder *decoder, const uint8_t *block)
{
	const struct dvg_span descriptors = dvg_cta_descriptors(block);

	describe_header(decoder, block);
	dvg_describe_cta_blocks(decoder, dvg_cta_data_blocks(block));
	for (const uint8_t *at = descriptors.next; at < descriptors.end;
	     at += EDID_DESCRIPTOR_BYTES)
		dvg_describe_descriptor(decoder, at);
	dvg_warn_if(decoder,
		    !dvg_bytes_are(descriptors.end,
				   (size_t)(block + EDID_CHECKSUM - descriptors.end), 0),
		    descriptors.end, "the padding of a CTA extension is not zero");
}

void dvg_check_cta(struct dvg_decoder *decoder)
{
	const uint8_t *const block = decoder->first_cta;

	dvg_warn_if(decoder, decoder->last_420_svd > decoder->svd_count, decoder->map_420,
		    "the 4:2:0 map marks a video descriptor that does not exist");
	if (!block || block[1] < 3)
		return;
	dvg_warn_if(decoder,
		    !has_vic(decoder, false, 1) &&
			    !(decoder->edid[EDID_ESTABLISHED] & ESTABLISHED_640X480),
		    block, "CTA-861 requires 640x480 at 60 Hz, which is not listed");
	dvg_warn_if(decoder, decoder->summary.audio_formats && !(block[3] & CTA_BASIC_AUDIO),
		    block + 3, "audio formats are listed, but basic audio is not");
	if (!decoder->has_video_capability)
		dvg_report(
			decoder, DEVG_EDID_NOTE, block,
			"there is no video capability block, so source and monitor may disagree on black");
}
