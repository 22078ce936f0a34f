/* SPDX-License-Identifier: MIT */
/* The vendor blocks of HDMI 1.4 and of the HDMI Forum. Offsets count from the OUI. */
#include "modes/edid/cta.h"

#define HDMI_1_MOST_KHZ 340000
#define HDMI_2_MOST_KHZ 600000

static const char *const frl_names[] = {
	"none",
	"3 lanes of 3 Gbit/s",
	"3 lanes of 6 Gbit/s",
	"4 lanes of 6 Gbit/s",
	"4 lanes of 8 Gbit/s",
	"4 lanes of 10 Gbit/s",
	"4 lanes of 12 Gbit/s",
};

static const char *const structure_names[] = {
	"frame packing",     "field alternative",	 "line alternative", "full side by side",
	"left and depth",    "left, depth and graphics", "top and bottom",   NULL,
	"half side by side",
};

static const struct dvg_bits hdmi[] = {
	SET("Deep color", BITS(5, 3, 4), NAMES("in YCbCr 4:4:4", "10 bits", "12 bits", "16 bits")),
	FLAG("ACP and ISRC packets", 5, 7),
	FLAG("Dual-link DVI", 5, 0),
	STATED("Max TMDS clock", BYTE(6), .scale = 5, .unit = "MHz"),
	SET("Content types", BITS(7, 0, 4), NAMES("graphics", "photo", "cinema", "game")),
	END_OF_FIELDS
};

static const struct dvg_bits forum[] = {
	NUMBER("Version", BYTE(3)),
	STATED("Max TMDS clock", BYTE(4), .scale = 5, .unit = "MHz"),
	SET("Link features", BITS(5, 3, 5),
	    NAMES("scrambling at 340 MHz and below", "color depth indication", "cable status",
		  "SCDC read request", "SCDC")),
	SET("3D signaling", BITS(5, 0, 3), NAMES("OSD disparity", "dual view", "independent view")),
	CHOICE("Fixed rate link", BITS(6, 4, 4), NAMED(frl_names)),
	FLAG("UHD VICs", 6, 3),
	SET("Deep color in 4:2:0", BITS(6, 0, 3), NAMES("10 bits", "12 bits", "16 bits")),
	SET("Timing features", BYTE(7),
	    NAMES("FAPA start location", "auto low latency", "fast vactive", "negative Mvrr",
		  "cinema VRR", "M delta", "quick media switching", "FAPA end extended")),
	FLAG("DSC 1.2", 10, 7),
	SET("Quick media switching", BITS(10, 4, 2), NAMES("TFR min", "TFR max")),
	END_OF_FIELDS
};

static const struct dvg_bits compression[] = {
	SET("DSC features", BITS(10, 0, 7), .gaps = 0x30,
	    NAMES("10 bits", "12 bits", "16 bits", "any rate", NULL, NULL, "native 4:2:0")),
	CHOICE("DSC slices", BITS(11, 0, 4),
	       NAMES("none", "1 at 340 MHz", "2 at 340 MHz", "4 at 340 MHz", "8 at 340 MHz",
		     "8 at 400 MHz", "12 at 400 MHz", "16 at 400 MHz")),
	CHOICE("DSC fixed rate link", BITS(11, 4, 4), NAMED(frl_names)),
	STATED("DSC chunks of a line", BITS(12, 0, 6), .bias = 1, .unit = "KiB"), END_OF_FIELDS
};

/* 0 is unknown, and 255 means that the signal is not played at all. */
static void put_latency(struct dvg_decoder *decoder, const char *name, unsigned code)
{
	if (code && code <= 251)
		dvg_put_number(decoder, name, 2 * (code - 1), 0, "ms");
}

static void describe_latencies(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	if (block->bytes < 10 || !(block->data[7] & 0x80))
		return;
	put_latency(decoder, "Video latency", block->data[8]);
	put_latency(decoder, "Audio latency", block->data[9]);
	if (block->bytes < 12 || !(block->data[7] & 0x40))
		return;
	put_latency(decoder, "Interlaced video latency", block->data[10]);
	put_latency(decoder, "Interlaced audio latency", block->data[11]);
}

static void describe_3d_mask(struct dvg_decoder *decoder, const uint8_t *mask)
{
	uint8_t places[16];
	size_t count = 0;

	for (unsigned bit = 0; bit < 16; bit++)
		if ((mask[0] << 8 | mask[1]) >> bit & 1)
			places[count++] = (uint8_t)(bit + 1);
	dvg_put_list(decoder, "3D video descriptors", places, count);
}

static const struct dvg_bits shared_3d[] = {
	SET("3D structures", BITS(1, 0, 7), NAMED(structure_names)),
	SET("3D half side by side", BYTE(0), .gaps = 0x7e, NAMES("horizontal", [7] = "quincunx")),
	END_OF_FIELDS
};

/* `shared` is 1 if some structures hold for the first 16 formats, and 2 if for a mask of them. */
static void describe_3d(struct dvg_decoder *decoder, struct dvg_span span, unsigned shared)
{
	static const struct dvg_bits single[] = {
		NUMBER("Video descriptor", BITS(0, 4, 4), .bias = 1),
		CHOICE("Structure", BITS(0, 0, 4), NAMED(structure_names)),
		NUMBER("Subsampling code", BITS(1, 4, 4)), END_OF_FIELDS
	};

	if (shared == 1 || shared == 2) {
		if (span.end - span.next < 2 * (int)shared)
			return;
		dvg_put_fields(decoder, shared_3d, span.next, 2);
		if (shared == 2)
			describe_3d_mask(decoder, span.next + 2);
		span.next += 2 * shared;
	}
	while (span.next < span.end) {
		const size_t bytes = (*span.next & 8) && span.end - span.next > 1 ? 2 : 1;

		dvg_enter(decoder, "3D format", span.next, bytes);
		dvg_put_fields(decoder, single, span.next, bytes);
		dvg_leave(decoder);
		span.next += bytes;
	}
}

static const struct dvg_bits video_flags[] = { FLAG("3D", 0, 7),
					       CHOICE("Image size", BITS(0, 3, 2),
						      NAMES("no comment", "an aspect ratio",
							    "true to 1 cm", "in units of 5 cm")),
					       END_OF_FIELDS };

static void describe_video(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const struct dvg_span vics = dvg_hdmi_vics(block->data, block->bytes);

	if (!vics.next)
		return;
	const uint8_t *const head = vics.next - 2;
	const ptrdiff_t room = block->data + block->bytes - vics.end;

	dvg_put_fields(decoder, video_flags, head, 1);
	decoder->size_counts_5_cm = (head[0] >> 3 & 3) == 3;
	dvg_put_list(decoder, "HDMI VICs", vics.next, (size_t)(vics.end - vics.next));
	for (const uint8_t *vic = vics.next; vic < vics.end; vic++)
		dvg_warn_if(decoder, !*vic || *vic > 4, vic, "an HDMI VIC is none of 1 to 4");
	dvg_warn_if(decoder, vics.end - vics.next < head[1] >> 5 || room < (head[1] & 0x1f),
		    head + 1, "the HDMI block is too short for the lists that it announces");
	describe_3d(decoder,
		    (struct dvg_span){ vics.end, vics.end + DVG_MIN(room, head[1] & 0x1f) },
		    head[0] >> 5 & 3);
}

static void note_tmds_clock(struct dvg_decoder *decoder, uint32_t clock_khz)
{
	decoder->summary.features |= DEVG_EDID_HDMI;
	decoder->summary.max_tmds_khz = DVG_MAX(decoder->summary.max_tmds_khz, clock_khz);
}

void dvg_describe_hdmi(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const uint8_t *const data = block->data;
	const unsigned depths = block->bytes > 5 ? data[5] : 0;
	const uint32_t clock_khz = block->bytes > 6 ? data[6] * TMDS_STEP_KHZ : 0;
	char address[] = "0.0.0.0";

	for (unsigned i = 0; i < 4; i++)
		address[2 * i] = "0123456789abcdef"[(data[3] << 8 | data[4]) >> (12 - 4 * i) & 0xf];
	dvg_put_text(decoder, "CEC address", address);
	dvg_put_fields(decoder, hdmi, data, block->bytes);
	describe_latencies(decoder, block);
	describe_video(decoder, block);
	note_tmds_clock(decoder, clock_khz);
	decoder->hdmi = block->start;
	dvg_note_depth(decoder, depths & 0x40 ? 16 : depths & 0x20 ? 12 : depths & 0x10 ? 10 : 8);
	if (clock_khz > HDMI_1_MOST_KHZ)
		dvg_report(decoder, DEVG_EDID_WARNING, data + 6,
			   "a TMDS clock above 340 MHz belongs in the HDMI Forum block");
	dvg_warn_if(decoder, decoder->summary.revision != 3, block->start,
		    "HDMI requires EDID 1.3");
}

static void describe_variable_refresh(struct dvg_decoder *decoder, const uint8_t *bytes)
{
	const uint32_t min_hz = bytes[0] & 0x3fu;
	const uint32_t max_hz = (bytes[0] & 0xc0u) << 2 | bytes[1];

	if (min_hz)
		dvg_put_number(decoder, "Min variable refresh", min_hz, 0, "Hz");
	if (max_hz)
		dvg_put_number(decoder, "Max variable refresh", max_hz, 0, "Hz");
	dvg_note_variable_refresh(decoder, DEVG_EDID_HDMI_VRR, min_hz, max_hz);
	dvg_warn_if(
		decoder, min_hz > 48 || (max_hz && (max_hz < 100 || !min_hz)), bytes,
		"HDMI variable refresh must start at 48 Hz or below, and end at 100 Hz or above");
}

void dvg_describe_hdmi_forum(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	static const uint8_t frl_gbps[] = { 0, 9, 18, 24, 32, 40, 48 };
	const uint8_t *const data = block->data;
	const uint32_t clock_khz = data[4] * TMDS_STEP_KHZ;

	dvg_put_fields(decoder, forum, data, block->bytes);
	if (block->bytes > 9)
		describe_variable_refresh(decoder, data + 8);
	if (block->bytes > 10 && (data[10] & 0x80)) {
		dvg_put_fields(decoder, compression, data, block->bytes);
		decoder->summary.features |= DEVG_EDID_DSC;
	}
	note_tmds_clock(decoder, clock_khz);
	decoder->summary.max_frl_gbps =
		frl_gbps[DVG_MIN(data[6] >> 4, (int)DVG_COUNT(frl_gbps) - 1)];
	dvg_feature_if(decoder, block->bytes > 7 && (data[7] & 0x02), DEVG_EDID_LOW_LATENCY);
	dvg_warn_if(decoder,
		    clock_khz && (clock_khz <= HDMI_1_MOST_KHZ || clock_khz > HDMI_2_MOST_KHZ),
		    data + 4, "the HDMI Forum's TMDS clock must be above 340 MHz and at most 600");
}
