/* SPDX-License-Identifier: MIT */
/* DisplayID 1.x and 2.x, as EDID extensions. Offsets count from a data block's payload. */
#include "modes/edid/describe.h"

#define FIRST_TAG_OF_2 0x20
#define TAG_PRODUCT_2 0x20
#define TAG_VENDOR_2 0x7e
#define TAG_VENDOR 0x7f
#define OUI_VESA 0x3a0292

/* Twelve bits of a colour coordinate. */
#define COORDINATE(label, byte, low) \
	NUMBER(label, BITS(byte, low, 12), .scale = 10000, .fraction_bits = 12, .decimals = 4)

static const char *const depth_names[] = { "6 bits",  "8 bits",	 "10 bits",
					   "12 bits", "14 bits", "16 bits" };
static const char *const subsampled_depth_names[] = { "8 bits", "10 bits", "12 bits", "14 bits",
						      "16 bits" };

static const struct dvg_bits product_type[] = { CHOICE("Product type", BYTE(3),
						       NAMES("extension", "test structure", "panel",
							     "monitor", "television", "repeater",
							     "direct drive monitor")),
						END_OF_FIELDS };

static const struct dvg_bits primary_use[] = {
	CHOICE("Primary use", BITS(3, 0, 4),
	       NAMES("extension", "test structure", "generic", "television", "productivity",
		     "gaming", "presentation", "virtual reality", "augmented reality")),
	END_OF_FIELDS
};

static const struct dvg_bits product[] = { CODE("Product code", WORD(3)),
					   STATED("Serial number", BITS(5, 0, 32)),
					   NUMBER("Year", BYTE(10), .bias = 2000), END_OF_FIELDS };

static const struct dvg_bits parameters[] = {
	NUMBER("Native width", WORD(4), .unit = "pixels"),
	NUMBER("Native height", WORD(6), .unit = "pixels"),
	SET("Features", BYTE(8),
	    NAMES("deinterlacing", "ACP and ISRC packets", "fixed pixel format", "fixed timing",
		  "power management", "audio input override", "separate audio inputs", "audio")),
	NUMBER("Aspect ratio", BYTE(10), .bias = 100, .decimals = 2),
	NUMBER("Native depth", BITS(11, 0, 4), .bias = 1, .unit = "bits"),
	NUMBER("Overall depth", BITS(11, 4, 4), .bias = 1, .unit = "bits"),
	END_OF_FIELDS
};

static const struct dvg_bits parameters_2[] = {
	NUMBER("Native width", WORD(4), .unit = "pixels"),
	NUMBER("Native height", WORD(6), .unit = "pixels"),
	CHOICE("Scan", BITS(8, 0, 3),
	       NAMES("rightward, then down", "leftward, then down", "downward, then left",
		     "upward, then left", "leftward, then up", "rightward, then up",
		     "upward, then right", "downward, then right")),
	CHOICE("Luminances are", BITS(8, 3, 2), NAMES("guaranteed", "guidance")),
	CHOICE("Coordinates", BITS(8, 6, 1), NAMES("CIE 1931", "CIE 1976")),
	CHOICE("Speakers", BITS(8, 7, 1), NAMES("built in", "not built in")),
	COORDINATE("Red x", 9, 0),
	COORDINATE("Red y", 10, 4),
	COORDINATE("Green x", 12, 0),
	COORDINATE("Green y", 13, 4),
	COORDINATE("Blue x", 15, 0),
	COORDINATE("Blue y", 16, 4),
	COORDINATE("White x", 18, 0),
	COORDINATE("White y", 19, 4),
	CHOICE("Native depth", BITS(27, 0, 3),
	       NAMES("not stated", "6 bits", "8 bits", "10 bits", "12 bits", "16 bits")),
	CHOICE("Technology", BITS(27, 4, 3), NAMES("not stated", "LCD", "OLED")),
	FLAG("Prefers a dark theme", 27, 7),
	END_OF_FIELDS
};

static const struct dvg_bits range_limits[] = {
	NUMBER("Min pixel clock", BITS(0, 0, 24), .bias = 1, .decimals = 2, .unit = "MHz"),
	NUMBER("Max pixel clock", BITS(3, 0, 24), .bias = 1, .decimals = 2, .unit = "MHz"),
	NUMBER("Min line rate", BYTE(6), .unit = "kHz"),
	NUMBER("Max line rate", BYTE(7), .unit = "kHz"),
	NUMBER("Min horizontal blanking", WORD(8), .unit = "pixels"),
	NUMBER("Min refresh", BYTE(10), .unit = "Hz"),
	NUMBER("Max refresh", BYTE(11), .unit = "Hz"),
	NUMBER("Min vertical blanking", WORD(12), .unit = "lines"),
	SET("Features", BITS(14, 4, 4),
	    NAMES("discrete frequencies", "CVT reduced blanking", "CVT", "interlace")),
	END_OF_FIELDS
};

static const struct dvg_bits dynamic_range[] = {
	NUMBER("Min pixel clock", BITS(0, 0, 24), .bias = 1, .decimals = 3, .unit = "MHz"),
	NUMBER("Max pixel clock", BITS(3, 0, 24), .bias = 1, .decimals = 3, .unit = "MHz"),
	FLAG("Seamless change", 8, 7), NUMBER("Min refresh", BYTE(6), .unit = "Hz"), END_OF_FIELDS
};

static const struct dvg_bits device[] = {
	CODE("Technology", BYTE(0)),
	CODE("Operating mode", BITS(1, 4, 4)),
	SET("Backlight", BITS(1, 2, 2), NAMES("dimmable", "switchable")),
	STATED("Native width", WORD(2), .bias = 1, .unit = "pixels"),
	STATED("Native height", WORD(4), .bias = 1, .unit = "pixels"),
	NUMBER("Aspect ratio", BYTE(6), .bias = 100, .decimals = 2),
	CHOICE("Orientation", BITS(7, 6, 2),
	       NAMES("landscape", "portrait", "not fixed", "not stated")),
	SET("Rotation", BITS(7, 4, 2), NAMES("clockwise", "counterclockwise")),
	CODE("Subpixel layout", BYTE(8)),
	STATED("Horizontal pitch", BYTE(9), .decimals = 2, .unit = "mm"),
	STATED("Vertical pitch", BYTE(10), .decimals = 2, .unit = "mm"),
	NUMBER("Depth", BITS(11, 0, 4), .bias = 1, .unit = "bits"),
	STATED("Response time", BITS(12, 0, 7), .unit = "ms"),
	END_OF_FIELDS
};

static const struct dvg_bits power_sequence[] = {
	NUMBER("Min T1", BITS(0, 4, 4), .decimals = 1, .unit = "ms"),
	NUMBER("Max T1", BITS(0, 0, 4), .scale = 2, .unit = "ms"),
	NUMBER("Max T2", BITS(1, 0, 6), .scale = 2, .unit = "ms"),
	NUMBER("Max T3", BITS(2, 0, 6), .scale = 2, .unit = "ms"),
	NUMBER("Min T4", BITS(3, 0, 7), .scale = 10, .unit = "ms"),
	NUMBER("Min T5", BITS(4, 0, 6), .scale = 10, .unit = "ms"),
	NUMBER("Min T6", BITS(5, 0, 6), .scale = 10, .unit = "ms"),
	END_OF_FIELDS
};

static const struct dvg_bits interface[] = {
	CHOICE("Interface", BITS(0, 4, 4),
	       NAMES("analog", "LVDS", "TMDS", "RSDS", "DVI-D", "analog DVI-I", "digital DVI-I",
		     "HDMI-A", "HDMI-B", "MDDI", "DisplayPort", "proprietary")),
	NUMBER("Links", BITS(0, 0, 4)),
	VERSION_NIBBLES("Interface version", 1),
	SET("RGB", BYTE(2), NAMED(depth_names)),
	SET("YCbCr 4:4:4", BYTE(3), NAMED(depth_names)),
	SET("YCbCr 4:2:2", BYTE(4), NAMED(subsampled_depth_names)),
	CHOICE("Content protection", BITS(5, 0, 3), NAMES("none", "HDCP", "DTCP", "DPCP")),
	VERSION_NIBBLES("Content protection version", 6),
	CHOICE("Spread spectrum", BITS(7, 6, 2), NAMES("none", "down", "center")),
	STATED("Spread", BITS(7, 0, 4), .decimals = 1, .unit = "percent"),
	END_OF_FIELDS
};

static const struct dvg_bits interface_features[] = {
	SET("RGB", BYTE(0), NAMED(depth_names)),
	SET("YCbCr 4:4:4", BYTE(1), NAMED(depth_names)),
	SET("YCbCr 4:2:2", BYTE(2), NAMED(subsampled_depth_names)),
	SET("YCbCr 4:2:0", BYTE(3), NAMED(subsampled_depth_names)),
	STATED("Min pixel rate for 4:2:0", BYTE(4), .scale = 7425, .decimals = 2, .unit = "MHz"),
	SET("Audio", BITS(5, 5, 3), NAMES("48 kHz", "44.1 kHz", "32 kHz")),
	SET("Color spaces", BYTE(6),
	    NAMES("sRGB", "BT.601", "BT.709", "Adobe RGB", "DCI-P3", "BT.2020",
		  "BT.2020 with SMPTE ST 2084")),
	END_OF_FIELDS
};

static const struct dvg_bits stereo[] = { CHOICE("Method", BYTE(1),
						 NAMES("field sequential", "side by side",
						       "pixel interleaved", "dual interface",
						       "multi-view", "stacked frame")),
					  END_OF_FIELDS };

static const struct dvg_bits tiles[] = {
	FLAG("One enclosure", 0, 7),
	CHOICE("A lone tile is", BITS(0, 0, 3),
	       NAMES("not stated", "shown in place", "scaled to fit", "cloned")),
	CHOICE("Some tiles are", BITS(0, 3, 2), NAMES("not stated", "shown in place")),
	NUMBER("Tile width", WORD(4), .bias = 1, .unit = "pixels"),
	NUMBER("Tile height", WORD(6), .bias = 1, .unit = "pixels"),
	CODE("Product code", WORD(16)),
	NUMBER("Serial number", BITS(18, 0, 32)),
	END_OF_FIELDS
};

/* Version 1 names a maker by three letters, and version 2 by an OUI with its high byte first. */
static void put_vendor(struct dvg_decoder *decoder, const uint8_t *id, bool is_oui)
{
	char letters[4];

	if (is_oui) {
		dvg_put_oui(decoder, (uint32_t)id[0] << 16 | (uint32_t)id[1] << 8 | id[2]);
		return;
	}
	dvg_copy_text(letters, sizeof(letters), id, 3);
	dvg_put_text(decoder, "Manufacturer", letters);
}

static void describe_product(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const uint8_t *const data = block->data;
	const size_t length = DVG_MIN(data[11], block->bytes - 12);
	char name[DISPLAYID_MOST_BYTES];

	put_vendor(decoder, data, block->tag == TAG_PRODUCT_2);
	if (data[9] && data[9] != 0xff)
		dvg_put_number(decoder, "Week", data[9], 0, NULL);
	dvg_copy_text(name, sizeof(name), data + 12, length);
	dvg_put_text(decoder, "Name", name);
	if (!decoder->summary.name[0])
		dvg_copy_text(decoder->summary.name, sizeof(decoder->summary.name), data + 12,
			      length);
}

static void describe_text(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	char text[DISPLAYID_MOST_BYTES];

	dvg_copy_text(text, sizeof(text), block->data, block->bytes);
	dvg_put_text(decoder, "Text", text);
}

static void put_size_and_gamma(struct dvg_decoder *decoder, const uint8_t *size, uint32_t unit,
			       uint8_t gamma)
{
	const uint32_t width = dvg_le16(size) * unit, height = dvg_le16(size + 2) * unit;

	dvg_put_number(decoder, "Width", width, 1, "mm");
	dvg_put_number(decoder, "Height", height, 1, "mm");
	decoder->displayid_size = (struct dvg_size_mm){ (width + 5) / 10, (height + 5) / 10 };
	if (gamma != 0xff)
		dvg_put_number(decoder, "Gamma", gamma + 100, 2, NULL);
}

static void describe_parameters(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	put_size_and_gamma(decoder, block->data, 1, block->data[9]);
}

/* Puts a half-precision number, and gives it in 0.0001 cd/m2. A negative one is not stated. */
static uint32_t put_luminance(struct dvg_decoder *decoder, const char *name, const uint8_t *bytes)
{
	const uint32_t half = dvg_le16(bytes), exponent = half >> 10;

	if (exponent >= 31)
		return 0;
	const uint64_t steps =
		exponent ? (uint64_t)(0x400 | (half & 0x3ff)) << (exponent - 1) : half;
	const uint32_t value = (uint32_t)((steps * 10000 + (1u << 23)) >> 24);

	dvg_put_number(decoder, name, value, 4, "cd/m2");
	return value;
}

static void describe_parameters_2(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	struct devg_edid_summary *const summary = &decoder->summary;
	const uint32_t full = put_luminance(decoder, "Max full-screen luminance", block->data + 21);
	const uint32_t peak = put_luminance(decoder, "Max luminance", block->data + 23);
	const uint32_t black = put_luminance(decoder, "Min luminance", block->data + 25);

	put_size_and_gamma(decoder, block->data, block->start[1] & 0x80 ? 10 : 1, block->data[28]);
	if (!summary->max_luminance) {
		summary->max_luminance = DVG_MAX(full, peak);
		summary->min_luminance = black;
	}
}

static void describe_brightness(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	put_luminance(decoder, "Min SDR luminance", block->data);
	put_luminance(decoder, "Max suggested SDR luminance", block->data + 2);
	put_luminance(decoder, "Max boosted SDR luminance", block->data + 4);
}

static const struct dvg_bits standard_color_space[] = {
	CHOICE("Color space", BYTE(1),
	       NAMES("sRGB", "BT.601", "BT.709", "Adobe RGB", "DCI-P3", "NTSC", "EBU",
		     "Adobe Wide Gamut", "DICOM")),
	END_OF_FIELDS
};

static void describe_colors(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	static const struct dvg_bits point[] = { COORDINATE("x", 0, 0), COORDINATE("y", 1, 4),
						 END_OF_FIELDS };
	const size_t primaries = block->data[0] >> 4 & 7u;
	const size_t points = primaries + (block->data[0] & 0xfu);
	size_t at = primaries ? 1 : 2;

	dvg_put_text(decoder, "Mixing", block->data[0] & 0x80 ? "temporal" : "spatial");
	dvg_put_text(decoder, "Coordinates", block->start[1] & 0x80 ? "CIE 1976" : "CIE 1931");
	if (!primaries)
		dvg_put_fields(decoder, standard_color_space, block->data, block->bytes);
	for (size_t i = 0; i < points && at + 3 <= block->bytes; i++, at += 3) {
		dvg_enter(decoder, i < primaries ? "Primary" : "White point", block->data + at, 3);
		dvg_put_fields(decoder, point, block->data + at, 3);
		dvg_leave(decoder);
	}
}

static void describe_dynamic_range(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const uint32_t max_hz = dvg_le16(block->data + 7) & (block->start[1] & 7 ? 0x3ff : 0xff);

	dvg_put_number(decoder, "Max refresh", max_hz, 0, "Hz");
	if (max_hz && (block->data[8] & 0x80))
		dvg_note_variable_refresh(decoder, DEVG_EDID_ADAPTIVE_SYNC, block->data[6], max_hz);
}

static const struct dvg_bits adaptive_range[] = {
	NUMBER("Min refresh", BYTE(2), .unit = "Hz"),
	NUMBER("Max refresh", BITS(3, 0, 10), .bias = 1, .unit = "Hz"),
	FLAG("Native to the panel", 0, 0),
	CHOICE("Frame length", BITS(0, 2, 2), NAMES("fixed average", "fixed average or adaptive")),
	CHOICE("Transition", BITS(0, 4, 1), NAMES("seamless", "not seamless")),
	NUMBER("Max frame lengthening", BYTE(1), .scale = 25, .decimals = 2, .unit = "ms"),
	FLAG("Lengthens without jitter", 0, 1),
	NUMBER("Max frame shortening", BYTE(5), .scale = 25, .decimals = 2, .unit = "ms"),
	FLAG("Shortens without jitter", 0, 5),
	END_OF_FIELDS
};

static void describe_adaptive_sync(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const size_t step = 6u + (block->start[1] >> 4 & 7u);

	for (size_t at = 0; at + step <= block->bytes; at += step) {
		const uint8_t *const range = block->data + at;

		dvg_enter(decoder, "Range", range, step);
		dvg_put_fields(decoder, adaptive_range, range, step);
		dvg_leave(decoder);
		dvg_note_variable_refresh(decoder, DEVG_EDID_ADAPTIVE_SYNC, range[2],
					  (dvg_le16(range + 3) & 0x3ff) + 1);
	}
}

static const struct dvg_bits further_color_space[] = {
	CHOICE("Color space", BITS(0, 4, 4),
	       NAMES("not stated", "sRGB", "BT.601", "BT.709", "Adobe RGB", "DCI-P3", "BT.2020",
		     "custom")),
	CHOICE("Transfer function", BITS(0, 0, 4),
	       NAMES("not stated", "sRGB", "BT.601", "BT.1886", "Adobe RGB", "DCI-P3", "BT.2020",
		     "gamma", "SMPTE ST 2084", "HLG", "custom")),
	END_OF_FIELDS
};

static void describe_interface_features(struct dvg_decoder *decoder,
					const struct dvg_data_block *block)
{
	const uint8_t *const data = block->data;

	dvg_feature_if(decoder, data[1], DEVG_EDID_YCBCR444);
	dvg_feature_if(decoder, data[2], DEVG_EDID_YCBCR422);
	dvg_feature_if(decoder, data[3], DEVG_EDID_YCBCR420);
	dvg_feature_if(decoder, data[6] & 0x01, DEVG_EDID_SRGB);
	dvg_feature_if(decoder, data[6] & 0x10, DEVG_EDID_DCI_P3);
	dvg_feature_if(decoder, data[6] & 0x60, DEVG_EDID_BT2020);
	dvg_feature_if(decoder, data[6] & 0x40, DEVG_EDID_HDR10);
	for (size_t at = 9; at < DVG_MIN(block->bytes, 9u + (data[8] & 7u)); at++) {
		dvg_enter(decoder, "Further color space", data + at, 1);
		dvg_put_fields(decoder, further_color_space, data + at, 1);
		dvg_leave(decoder);
	}
}

static void describe_tiles(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	static const char *const bezels[] = { "Top bezel", "Bottom bezel", "Right bezel",
					      "Left bezel" };
	const uint8_t *const data = block->data;
	struct devg_edid_summary *const summary = &decoder->summary;

	/* Byte 3 holds the top two bits of each of four numbers. */
	summary->tile_columns = (data[1] >> 4 | (data[3] >> 2 & 0x30u)) + 1;
	summary->tile_rows = ((data[1] & 0xfu) | (data[3] & 0x30u)) + 1;
	summary->tile_width = dvg_le16(data + 4) + 1;
	summary->tile_height = dvg_le16(data + 6) + 1;
	dvg_put_number(decoder, "Columns", summary->tile_columns, 0, NULL);
	dvg_put_number(decoder, "Rows", summary->tile_rows, 0, NULL);
	dvg_put_number(decoder, "This column", data[2] >> 4 | (data[3] << 2 & 0x30), 0, NULL);
	dvg_put_number(decoder, "This row", (data[2] & 0xf) | (data[3] << 4 & 0x30), 0, NULL);
	for (size_t i = 0; (data[0] & 0x40) && i < DVG_COUNT(bezels); i++)
		dvg_put_number(decoder, bezels[i], data[8] * data[9 + i], 1, "pixels");
	put_vendor(decoder, data + 13, block->tag == DISPLAYID_TILES_2);
}

static void describe_container(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_put_bytes(decoder, "Container id", block->data, 16);
}

static const struct dvg_bits vesa_vendor[] = {
	CHOICE("Structure", BITS(3, 0, 3), NAMES("eDP", "DisplayPort")),
	NUMBER("Segment overlap", BITS(4, 0, 4), .unit = "pixels"),
	CHOICE("Multi-SST", BITS(4, 5, 2), NAMES("none", "two streams", "four streams")),
	END_OF_FIELDS
};

static void describe_vendor(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const uint8_t *const data = block->data;

	put_vendor(decoder, data, true);
	if ((data[0] << 16 | data[1] << 8 | data[2]) == OUI_VESA)
		dvg_put_fields(decoder, vesa_vendor, data, block->bytes);
	dvg_put_bytes(decoder, "Data", data + OUI_BYTES, block->bytes - OUI_BYTES);
}

static void describe_cta(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_describe_cta_blocks(decoder,
				(struct dvg_span){ block->data, block->data + block->bytes });
}

/* The walker gives the timings themselves. */
static void describe_timings(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_put_number(decoder, "Revision", block->start[1] & 7, 0, NULL);
	dvg_warn_if(decoder, block->tag == DISPLAYID_TYPE_I && block->bytes % 20, block->start,
		    "a block of timings ends in part of one");
}

static const struct dvg_block_type types[] = {
	{ "Type I timings", .tag = DISPLAYID_TYPE_I, .describe = describe_timings },
	{ "CTA-861 data blocks", .tag = DISPLAYID_CTA, .describe = describe_cta },
	{ "Type VII timings", .tag = DISPLAYID_TYPE_VII, .describe = describe_timings },
	{ "Product", product, describe_product, 0x00, 12, false },
	{ "Display parameters", parameters, describe_parameters, 0x01, 12, false },
	{ "Color characteristics", .tag = 0x02, .describe = describe_colors, .least_bytes = 1 },
	{ "Type II timings", .tag = DISPLAYID_TYPE_II, .describe = describe_timings },
	{ "Type III timings", .tag = DISPLAYID_TYPE_III, .describe = describe_timings },
	{ "Type IV timing codes", .tag = DISPLAYID_TYPE_IV, .describe = describe_timings },
	{ "DMT timings", .tag = DISPLAYID_DMT_MAP, .describe = describe_timings },
	{ "CTA timings", .tag = DISPLAYID_VIC_MAP, .describe = describe_timings },
	{ "Range limits", .tag = 0x09, .fields = range_limits, .least_bytes = 15 },
	{ "Serial number", .tag = 0x0a, .describe = describe_text },
	{ "Free text", .tag = 0x0b, .describe = describe_text },
	{ "Display device", .tag = 0x0c, .fields = device, .least_bytes = 13 },
	{ "Power sequence", .tag = 0x0d, .fields = power_sequence, .least_bytes = 6 },
	{ "Transfer curves", .tag = 0x0e },
	{ "Display interface", .tag = 0x0f, .fields = interface, .least_bytes = 10 },
	{ "Stereo interface", .tag = 0x10, .fields = stereo, .least_bytes = 2 },
	{ "Type V timings", .tag = DISPLAYID_TYPE_V, .describe = describe_timings },
	{ "Tiles", tiles, describe_tiles, DISPLAYID_TILES, 22, false },
	{ "Type VI timings", .tag = DISPLAYID_TYPE_VI, .describe = describe_timings },
	{ "Product", product, describe_product, TAG_PRODUCT_2, 12, false },
	{ "Display parameters", parameters_2, describe_parameters_2, 0x21, 29, false },
	{ "Type VIII timing codes", .tag = DISPLAYID_TYPE_VIII, .describe = describe_timings },
	{ "Type IX timings", .tag = DISPLAYID_TYPE_IX, .describe = describe_timings },
	{ "Dynamic range limits", dynamic_range, describe_dynamic_range, 0x25, 9, false },
	{ "Interface features", interface_features, describe_interface_features, 0x26, 9, false },
	{ "Stereo interface", .tag = 0x27, .fields = stereo, .least_bytes = 2 },
	{ "Tiles", tiles, describe_tiles, DISPLAYID_TILES_2, 22, false },
	{ "Container", .tag = 0x29, .describe = describe_container, .least_bytes = 16 },
	{ "Type X timings", .tag = DISPLAYID_TYPE_X, .describe = describe_timings },
	{ "Adaptive-Sync", .tag = 0x2b, .describe = describe_adaptive_sync, .least_bytes = 6 },
	{ "Head-mounted display", .tag = 0x2c },
	{ "Head-mounted layers", .tag = 0x2d },
	{ "Brightness range", .tag = 0x2e, .describe = describe_brightness, .least_bytes = 6 },
	{ "Vendor", .tag = TAG_VENDOR_2, .describe = describe_vendor, .least_bytes = OUI_BYTES },
	{ "Vendor", .tag = TAG_VENDOR, .describe = describe_vendor, .least_bytes = OUI_BYTES },
};

static void describe_data_block(struct dvg_decoder *decoder, const struct dvg_data_block *block,
				bool is_2)
{
	const struct dvg_block_type *const type =
		dvg_find_type(types, DVG_COUNT(types), block->tag);
	const bool belongs_to_2 = block->tag >= FIRST_TAG_OF_2 && block->tag != TAG_VENDOR;

	dvg_enter(decoder, type ? type->name : "Unknown data block", block->start,
		  block->bytes + 3);
	if (type)
		dvg_put_block(decoder, type, block);
	else
		dvg_put_bytes(decoder, "Data", block->start, block->bytes + 3);
	dvg_leave(decoder);
	dvg_warn_if(decoder, !type, block->start, "a DisplayID data block has a reserved tag");
	dvg_warn_if(decoder, type && block->tag != DISPLAYID_CTA && belongs_to_2 != is_2,
		    block->start, "a data block belongs to the other version of DisplayID");
}

static void describe_header(struct dvg_decoder *decoder, const uint8_t *extension, bool is_2)
{
	const unsigned use = extension[3] & 0xfu;

	dvg_put_number(decoder, "Version", extension[1] >> 4, 0, NULL);
	dvg_put_number(decoder, "Revision", extension[1] & 0xf, 0, NULL);
	dvg_put_fields(decoder, is_2 ? primary_use : product_type, extension,
		       DISPLAYID_FIRST_BLOCK);
	dvg_feature_if(decoder, is_2 && (use == 7 || use == 8), DEVG_EDID_NON_DESKTOP);
	dvg_warn_if(decoder, !decoder->has_displayid && !extension[3], extension + 3,
		    "the first DisplayID section does not say what kind of product this is");
	decoder->has_displayid = true;
	if (extension[2] > DISPLAYID_MOST_BYTES) {
		dvg_reportf(decoder, DEVG_EDID_ERROR, extension + 2,
			    "a DisplayID section of %u bytes does not fit its block", extension[2]);
		return;
	}
	const uint8_t *const checksum = extension + DISPLAYID_FIRST_BLOCK + extension[2];
	const uint8_t sum = dvg_byte_sum(extension + 1, (size_t)(checksum - extension));

	if (sum)
		dvg_reportf(decoder, DEVG_EDID_ERROR, checksum,
			    "the DisplayID checksum is 0x%02x, but the bytes call for 0x%02x",
			    *checksum, (uint8_t)(*checksum - sum));
}

void dvg_describe_displayid(struct dvg_decoder *decoder, const uint8_t *extension)
{
	const bool is_2 = extension[1] >= 0x20;
	struct dvg_span span = dvg_displayid_data_blocks(extension);
	struct dvg_data_block block;

	describe_header(decoder, extension, is_2);
	while (dvg_displayid_next(&span, &block))
		describe_data_block(decoder, &block, is_2);
	if (dvg_displayid_overran(span))
		dvg_reportf(decoder, DEVG_EDID_ERROR, span.next,
			    "a data block overruns: %u bytes in room for %u", span.next[2] + 3u,
			    (unsigned)(span.end - span.next));
	else
		dvg_warn_if(decoder, !dvg_bytes_are(span.next, (size_t)(span.end - span.next), 0),
			    span.next, "the padding of a DisplayID section is not zero");
}
