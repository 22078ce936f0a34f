/* SPDX-License-Identifier: MIT */
/* The vendor blocks of CTA-861, by OUI. Offsets count from the OUI. */
#include "modes/edid/cta.h"

#define OUI_DOLBY 0x00d046

/* One of Dolby's packed coordinates: 256ths above a base. */
#define COORDINATE(label, base, ...)                                                   \
	NUMBER(label, __VA_ARGS__, .bias = (base), .scale = 10000, .fraction_bits = 8, \
	       .decimals = 4)

static const struct dvg_bits amd[] = { NUMBER("Version", BYTE(3)), CODE("Feature bits", BYTE(4)),
				       NUMBER("Min refresh", BYTE(5), .unit = "Hz"),
				       END_OF_FIELDS };

static const struct dvg_bits microsoft[] = {
	NUMBER("Version", BYTE(3)), FLAG("Desktop use", 4, 6), FLAG("Third-party use", 4, 5),
	CHOICE("Primary use", BITS(4, 0, 5),
	       NAMES(NULL, "test equipment", "generic", "television", "productivity", "gaming",
		     "presentation", "virtual reality", "augmented reality", [16] = "video wall",
		     "medical imaging", "dedicated gaming", "video monitor", "accessory")),
	END_OF_FIELDS
};

static const struct dvg_bits hdr10_plus[] = { NUMBER("Application version", BITS(3, 0, 2)),
					      NUMBER("Full-frame peak index", BITS(3, 2, 2)),
					      NUMBER("Peak index", BITS(3, 4, 4)), END_OF_FIELDS };

static const struct dvg_bits dolby_vision[] = { NUMBER("Version", BITS(3, 5, 3)),
						FLAG("12-bit YCbCr 4:2:2", 3, 0), END_OF_FIELDS };

static const struct dvg_bits dolby_vision_0[] = { FLAG("2160p60", 3, 1),
						  FLAG("Global dimming", 3, 2),
						  VERSION_NIBBLES("Display management", 19),
						  END_OF_FIELDS };

static const struct dvg_bits dolby_vision_1[] = {
	FLAG("2160p60", 3, 1),
	NUMBER("Display management version", BITS(3, 2, 3), .bias = 2),
	FLAG("Global dimming", 4, 0),
	NUMBER("Max luminance", BITS(4, 1, 7), .bias = 2, .scale = 50, .unit = "cd/m2"),
	CHOICE("Colorimetry", BITS(5, 0, 1), NAMES("BT.709", "P3-D65")),
	FLAG("Low latency", 6, 0),
	END_OF_FIELDS
};

static const struct dvg_bits dolby_vision_2[] = {
	FLAG("Backlight control", 3, 1),
	NUMBER("Display management version", BITS(3, 2, 3), .bias = 2),
	NUMBER("Min backlight", BITS(4, 0, 2), .bias = 1, .scale = 25, .unit = "cd/m2"),
	FLAG("Global dimming", 4, 2),
	CHOICE("Interfaces", BITS(5, 0, 2),
	       NAMES("low latency", "low latency, also over HDMI", "standard and low latency",
		     "standard and low latency, also over HDMI")),
	FLAG("12-bit 4:4:4", 6, 0),
	FLAG("10-bit 4:4:4", 7, 0),
	NUMBER("Min PQ", BITS(4, 3, 5), .scale = 20),
	COORDINATE("Red x", 160, BITS(8, 3, 5)),
	COORDINATE("Red y", 64, BITS(9, 3, 5)),
	COORDINATE("Green x", 0, BITS(6, 1, 7)),
	COORDINATE("Green y", 128, BITS(7, 1, 7)),
	COORDINATE("Blue x", 32, BITS(8, 0, 3)),
	COORDINATE("Blue y", 8, BITS(9, 0, 3)),
	END_OF_FIELDS
};

static const struct dvg_bits dolby_audio[] = {
	NUMBER("Version", BITS(3, 0, 3), .bias = 1),
	SET("Speaker zones", BITS(3, 4, 3), NAMES("center", "surround", "height")),
	FLAG("Headphones only", 3, 7), FLAG("MAT as 48 kHz PCM only", 4, 0), END_OF_FIELDS
};

/* AMD publishes no layout. These are the fields that its Linux driver and monitors agree on. */
static void describe_amd(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	const uint8_t *const data = block->data;
	const bool has_wide_rate = data[3] >= 3 && block->bytes >= 15 && dvg_le16(data + 13);
	const uint32_t max_hz = has_wide_rate ? dvg_le16(data + 13) & 0x3ff : data[6];

	dvg_put_number(decoder, "Max refresh", max_hz, 0, "Hz");
	if (max_hz)
		dvg_note_variable_refresh(decoder, DEVG_EDID_FREESYNC, data[5], max_hz);
	if (block->bytes >= 11 && data[9]) {
		dvg_put_number(decoder, "Max luminance", dvg_cta_max_luminance(data[9]) / 1000, 1,
			       "cd/m2");
		dvg_put_number(decoder, "Min luminance", dvg_cta_min_luminance(data[9], data[10]),
			       4, "cd/m2");
	}
	dvg_put_bytes(decoder, "Data", data + OUI_BYTES, block->bytes - OUI_BYTES);
}

static void describe_microsoft(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	dvg_put_bytes(decoder, "Container id", block->data + 5, 16);
	dvg_feature_if(decoder, block->data[3] < 3 || !(block->data[4] & 0x40),
		       DEVG_EDID_NON_DESKTOP);
}

static void note_hdr10_plus(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	(void)block;
	decoder->summary.features |= DEVG_EDID_HDR10_PLUS;
}

static void describe_dolby_vision(struct dvg_decoder *decoder, const struct dvg_data_block *block)
{
	static const struct dvg_bits *const versions[] = { dolby_vision_0, dolby_vision_1,
							   dolby_vision_2 };
	/* SMPTE ST 2084 at the codes 2055 + 65 N of 4095. */
	static const uint16_t peak_nits[32] = {
		93,   110,  128,  150,	175,  203,  237,  275,	320,  371,  430,
		499,  578,  669,  774,	896,  1037, 1199, 1387, 1604, 1856, 2147,
		2484, 2875, 3330, 3857, 4470, 5183, 6013, 6982, 8112, 9434,
	};
	const size_t version = block->data[3] >> 5;

	decoder->summary.features |= DEVG_EDID_DOLBY_VISION;
	if (version < DVG_COUNT(versions))
		dvg_put_fields(decoder, versions[version], block->data, block->bytes);
	if (version == 2)
		dvg_put_number(decoder, "Max luminance", peak_nits[block->data[5] >> 3], 0,
			       "cd/m2");
	else
		dvg_put_bytes(decoder, "Data", block->data + OUI_BYTES, block->bytes - OUI_BYTES);
}

const struct dvg_block_type *dvg_cta_vendor_type(const struct dvg_data_block *block)
{
	static const struct dvg_block_type general[] = {
		{ "HDMI", .tag = OUI_HDMI, .describe = dvg_describe_hdmi, .least_bytes = 5 },
		{ "AMD FreeSync", amd, describe_amd, 0x00001a, 7, false },
		{ "HDMI Forum", .tag = OUI_HDMI_FORUM, .describe = dvg_describe_hdmi_forum,
		  .least_bytes = 7 },
		{ "Microsoft", microsoft, describe_microsoft, 0xca125c, 21, false },
		{ "NVIDIA", .tag = 0x00044b },
		{ "ASUS", .tag = 0x000c6e },
		{ "Apple", .tag = 0x0010fa },
		{ "MStar", .tag = 0x0014b9 },
		{ "Realtek", .tag = 0x00e04c },
		{ "Dolby", .tag = OUI_DOLBY },
	};
	static const struct dvg_block_type video[] = {
		{ "Dolby Vision", dolby_vision, describe_dolby_vision, OUI_DOLBY, 6, false },
		{ "HDR10+", hdr10_plus, note_hdr10_plus, 0x90848b, 4, false },
	};
	static const struct dvg_block_type audio[] = {
		{ "Dolby audio", .tag = OUI_DOLBY, .fields = dolby_audio, .least_bytes = 5 },
	};
	const uint32_t oui = dvg_le24(block->data);

	if (block->tag == CTA_VENDOR_VIDEO)
		return dvg_find_type(video, DVG_COUNT(video), oui);
	if (block->tag == CTA_VENDOR_AUDIO)
		return dvg_find_type(audio, DVG_COUNT(audio), oui);
	return dvg_find_type(general, DVG_COUNT(general), oui);
}
