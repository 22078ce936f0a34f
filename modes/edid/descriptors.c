/* SPDX-License-Identifier: MIT */
/* The 18-byte descriptors, wherever they stand. The walker gives the timings that they hold. */
#include "modes/edid/describe.h"

#include <string.h>

#define TEXT_OFFSET 5
#define TEXT_BYTES 13

static const struct dvg_bits detailed_timing[] = {
	CHOICE("Sync", BITS(17, 3, 2),
	       NAMES("analog composite", "bipolar analog composite", "digital composite",
		     "digital separate")),
	STATED("Horizontal border", BYTE(15), .unit = "pixels"),
	STATED("Vertical border", BYTE(16), .unit = "lines"), END_OF_FIELDS
};

static const struct dvg_bits secondary_gtf[] = { NUMBER("Secondary curve from", BYTE(12),
							.scale = 2, .unit = "kHz"),
						 NUMBER("C", BYTE(13), .scale = 5, .decimals = 1),
						 NUMBER("M", WORD(14)),
						 NUMBER("K", BYTE(16)),
						 NUMBER("J", BYTE(17), .scale = 5, .decimals = 1),
						 END_OF_FIELDS };

static const struct dvg_bits cvt_support[] = {
	VERSION_NIBBLES("CVT version", 11),
	SET("Aspect ratios", BITS(14, 3, 5), NAMES("15:9", "5:4", "16:10", "16:9", "4:3")),
	CHOICE("Preferred aspect ratio", BITS(15, 5, 3),
	       NAMES("4:3", "16:9", "16:10", "5:4", "15:9")),
	SET("Blanking", BITS(15, 3, 2), NAMES("standard", "reduced")),
	SET("Scaling", BITS(16, 4, 4),
	    NAMES("vertical stretch", "vertical shrink", "horizontal stretch",
		  "horizontal shrink")),
	STATED("Preferred refresh", BYTE(17), .unit = "Hz"),
	END_OF_FIELDS
};

static const struct dvg_bits color_management[] = { NUMBER("Version", BYTE(5)),
						    NUMBER("Red a3", WORD(6), .decimals = 2),
						    NUMBER("Red a2", WORD(8), .decimals = 2),
						    NUMBER("Green a3", WORD(10), .decimals = 2),
						    NUMBER("Green a2", WORD(12), .decimals = 2),
						    NUMBER("Blue a3", WORD(14), .decimals = 2),
						    NUMBER("Blue a2", WORD(16), .decimals = 2),
						    END_OF_FIELDS };

static const struct dvg_bits versioned[] = { NUMBER("Version", BYTE(5)), END_OF_FIELDS };

static void describe_timing(struct dvg_decoder *decoder, const uint8_t *bytes)
{
	static const char *const stereo[] = {
		"field sequential, right on sync", "interleaved, right on even lines",
		"field sequential, left on sync",  "interleaved, left on even lines",
		"interleaved four ways",	   "interleaved side by side",
	};
	const unsigned method = bytes[17] >> 5 & 3;

	if (dvg_le16(bytes) < EDID_LEAST_CLOCK) {
		dvg_enter(decoder, "Filler", bytes, EDID_DESCRIPTOR_BYTES);
		dvg_put_bytes(decoder, "Data", bytes, EDID_DESCRIPTOR_BYTES);
		dvg_report(decoder, DEVG_EDID_WARNING, bytes,
			   "a detailed timing has a clock below 10 MHz, and is taken for filler");
	} else {
		dvg_enter(decoder, "Detailed timing", bytes, EDID_DESCRIPTOR_BYTES);
		dvg_put_fields(decoder, detailed_timing, bytes, EDID_DESCRIPTOR_BYTES);
		if (method)
			dvg_put_text(decoder, "Stereo", stereo[2 * (method - 1) + (bytes[17] & 1)]);
	}
	dvg_leave(decoder);
}

static void check_text(struct dvg_decoder *decoder, const uint8_t *text)
{
	size_t length = 0;

	while (length < TEXT_BYTES && text[length] >= ' ' && text[length] < 0x7f)
		length++;
	if (length == TEXT_BYTES)
		return;
	if (text[length] != '\n')
		dvg_report(decoder, DEVG_EDID_WARNING, text + length,
			   "a text holds a byte that is not printable ASCII");
	else if (!length)
		dvg_report(decoder, DEVG_EDID_WARNING, text, "a text is empty");
	else if (!dvg_bytes_are(text + length + 1, TEXT_BYTES - length - 1, ' '))
		dvg_report(decoder, DEVG_EDID_WARNING, text + length,
			   "only spaces may follow the newline of a text");
}

/* Adds as much as fits. */
static void append(char *whole, size_t capacity, const char *separator, const char *text)
{
	const size_t used = strlen(whole), gap = used ? strlen(separator) : 0,
		     length = strlen(text);

	if (!length || used + gap + length >= capacity)
		return;
	memcpy(whole + used, separator, gap + 1);
	memcpy(whole + used + gap, text, length + 1);
}

static bool is_printable(const char *text)
{
	while (*text >= ' ' && *text < 0x7f)
		text++;
	return !*text;
}

static void describe_text(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	struct devg_edid_summary *const summary = &decoder->summary;
	const uint8_t *const bytes = block->data + TEXT_OFFSET;
	char text[TEXT_BYTES + 1];

	dvg_copy_text(text, sizeof(text), bytes, TEXT_BYTES);
	dvg_put_text(decoder, "Text", text);
	check_text(decoder, bytes);
	if (block->tag == EDID_NAME) {
		/* A long name goes on in a second descriptor; a repeated one is no longer. */
		if (strcmp(summary->name, text) != 0)
			append(summary->name, sizeof(summary->name),
			       strlen(summary->name) == TEXT_BYTES ? "" : " ", text);
	} else if (block->tag == EDID_SERIAL_TEXT) {
		if (!summary->serial[0])
			append(summary->serial, sizeof(summary->serial), "", text);
	} else if (is_printable(text)) {
		append(summary->text, sizeof(summary->text), " ", text);
	} else {
		/* Laptop makers keep binary data here. */
		dvg_put_bytes(decoder, "Data", bytes, TEXT_BYTES);
	}
}

static void check_range(struct dvg_decoder *decoder, const uint8_t *bytes,
			const struct dvg_range *range)
{
	const bool is_1_4 = decoder->summary.revision >= 4;
	const bool is_continuous = decoder->edid[EDID_FEATURES] & EDID_FEATURE_CONTINUOUS;

	dvg_warn_if(decoder,
		    range->min_hz > range->max_hz || range->min_line_khz > range->max_line_khz,
		    bytes + 5, "a minimum of the range limits is above its maximum");
	dvg_warn_if(decoder, is_1_4 && !range->max_clock_khz, bytes + 9,
		    "the range limits lack a pixel clock");
	dvg_warn_if(decoder, !is_1_4 && bytes[10] == EDID_RANGE_BARE, bytes + 10,
		    "range limits without a formula need EDID 1.4");
	dvg_warn_if(decoder, is_1_4 && !is_continuous && bytes[10] != EDID_RANGE_BARE, bytes + 10,
		    "the range limits name a formula, but the frequency is not continuous");
	dvg_warn_if(decoder,
		    bytes[10] <= EDID_RANGE_BARE &&
			    (bytes[11] != '\n' || !dvg_bytes_are(bytes + 12, 6, ' ')),
		    bytes + 11, "the range limits must end with a newline and spaces");
}

static const struct dvg_bits range_formula[] = {
	CHOICE("Formula", BYTE(10),
	       NAMES("GTF", "none", "GTF with a secondary curve", NULL, "CVT")),
	END_OF_FIELDS
};

static void describe_range(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const uint8_t *const bytes = block->data;
	struct devg_edid_summary *const summary = &decoder->summary;
	struct dvg_range range;

	dvg_edid_read_range(bytes, summary->revision, &range);
	dvg_put_number(decoder, "Min refresh", range.min_hz, 0, "Hz");
	dvg_put_number(decoder, "Max refresh", range.max_hz, 0, "Hz");
	dvg_put_number(decoder, "Min line rate", range.min_line_khz, 0, "kHz");
	dvg_put_number(decoder, "Max line rate", range.max_line_khz, 0, "kHz");
	dvg_put_number(decoder, "Max pixel clock", range.max_clock_khz / 10, 2, "MHz");
	dvg_put_fields(decoder, range_formula, bytes, block->bytes);
	if (bytes[10] == EDID_RANGE_SECONDARY_GTF)
		dvg_put_fields(decoder, secondary_gtf, bytes, block->bytes);
	if (bytes[10] == EDID_RANGE_CVT) {
		dvg_put_fields(decoder, cvt_support, bytes, block->bytes);
		if (bytes[13] || (bytes[12] & 3))
			dvg_put_number(decoder, "Max width", 8 * ((bytes[12] & 3) << 8 | bytes[13]),
				       0, "pixels");
	}
	check_range(decoder, bytes, &range);
	if (bytes >= decoder->edid + EDID_BLOCK)
		return;
	decoder->range_limits = bytes;
	summary->min_refresh_hz = range.min_hz;
	summary->max_refresh_hz = range.max_hz;
	summary->min_line_khz = range.min_line_khz;
	summary->max_line_khz = range.max_line_khz;
	summary->max_clock_khz = range.max_clock_khz;
}

static void describe_white_points(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	for (const uint8_t *point = block->data + 5; point < block->data + 15 && point[0];
	     point += 5) {
		dvg_enter(decoder, "White point", point, 5);
		dvg_put_number(decoder, "Index", point[0], 0, NULL);
		dvg_put_number(decoder, "x",
			       ((point[2] << 2 | (point[1] >> 2 & 3)) * 10000 + 512) / 1024, 4,
			       NULL);
		dvg_put_number(decoder, "y",
			       ((point[3] << 2 | (point[1] & 3)) * 10000 + 512) / 1024, 4, NULL);
		if (point[4] != 0xff)
			dvg_put_number(decoder, "Gamma", point[4] + 100, 2, NULL);
		dvg_leave(decoder);
	}
}

static void describe_standard(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_check_standard_timings(decoder, block->data + 5, 6);
}

static void describe_dummy(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	if (dvg_bytes_are(block->data + TEXT_OFFSET, TEXT_BYTES, 0))
		return;
	dvg_put_bytes(decoder, "Data", block->data + TEXT_OFFSET, TEXT_BYTES);
	dvg_report(decoder, DEVG_EDID_WARNING, block->data + TEXT_OFFSET,
		   "an unused descriptor holds data");
}

void dvg_describe_descriptor(struct dvg_decoder *decoder, const uint8_t *descriptor)
{
	static const struct dvg_block_type types[] = {
		{ "Product name", .tag = EDID_NAME, .describe = describe_text },
		{ "Range limits", .tag = EDID_RANGE_LIMITS, .describe = describe_range },
		{ "Serial number", .tag = EDID_SERIAL_TEXT, .describe = describe_text },
		{ "Free text", .tag = EDID_TEXT, .describe = describe_text },
		{ "Unused descriptor", .tag = EDID_DUMMY, .describe = describe_dummy },
		{ "White points", .tag = EDID_WHITE_POINTS, .describe = describe_white_points },
		{ "Standard timings", .tag = EDID_MORE_STANDARD, .describe = describe_standard },
		{ "Color management", .tag = EDID_COLOR_MANAGEMENT, .fields = color_management },
		{ "CVT codes", .tag = EDID_CVT_CODES, .fields = versioned },
		{ "Established timings III", .tag = EDID_ESTABLISHED_III, .fields = versioned },
	};
	static const struct dvg_block_type vendor = { .name = "Manufacturer descriptor" };
	static const struct dvg_block_type unknown = { .name = "Unknown descriptor" };
	const struct dvg_data_block block = { descriptor, descriptor, EDID_DESCRIPTOR_BYTES,
					      descriptor[3] };

	if (dvg_descriptor_is_timing(descriptor)) {
		describe_timing(decoder, descriptor);
		return;
	}
	const struct dvg_block_type *type = dvg_find_type(types, DVG_COUNT(types), block.tag);

	if (!type)
		type = block.tag <= EDID_LAST_VENDOR_DESCRIPTOR ? &vendor : &unknown;
	dvg_enter(decoder, type->name, descriptor, EDID_DESCRIPTOR_BYTES);
	dvg_put_block(decoder, type, &block);
	dvg_leave(decoder);
	dvg_warn_if(decoder, type == &unknown, descriptor + 3, "a descriptor has a reserved tag");
	dvg_warn_if(decoder, descriptor[2], descriptor + 2,
		    "the third byte of a descriptor must be zero");
	dvg_warn_if(decoder, !block.tag && dvg_bytes_are(descriptor, EDID_DESCRIPTOR_BYTES, 0),
		    descriptor, "an unused descriptor is all zero, where it should have tag 0x10");
}
