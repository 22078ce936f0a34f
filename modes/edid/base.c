/* SPDX-License-Identifier: MIT */
/* The base block of EDID 1.0 to 1.4. */
#include "modes/edid/describe.h"

#include "modes/timing.h"

#define FIRST_YEAR 1990
#define WEEK_OF_MODEL_YEAR 0xff
#define GAMMA_ELSEWHERE 0xff

enum interface {
	INTERFACE_DVI = 1,
	INTERFACE_HDMI_A,
	INTERFACE_HDMI_B,
	INTERFACE_DISPLAYPORT = 5
};

static const struct dvg_bits analog_input[] = {
	CHOICE("Signal level", BITS(EDID_INPUT, 5, 2),
	       NAMES("0.700 V, sync 0.300 V", "0.714 V, sync 0.286 V", "1.000 V, sync 0.400 V",
		     "0.700 V, no sync")),
	FLAG("Blank-to-black setup", EDID_INPUT, 4),
	SET("Sync", BITS(EDID_INPUT, 0, 4), NAMES("serrated", "on green", "composite", "separate")),
	END_OF_FIELDS
};

static const struct dvg_bits early_digital_input[] = { FLAG("DFP 1.x compatible", EDID_INPUT, 0),
						       END_OF_FIELDS };

static const struct dvg_bits digital_input[] = {
	CHOICE("Color depth", BITS(EDID_INPUT, 4, 3),
	       NAMES("not stated", "6 bits", "8 bits", "10 bits", "12 bits", "14 bits", "16 bits")),
	CHOICE("Interface", BITS(EDID_INPUT, 0, 4),
	       NAMES("not stated", "DVI", "HDMI-a", "HDMI-b", "MDDI", "DisplayPort")),
	SET("Encodings besides RGB", BITS(EDID_FEATURES, 3, 2),
	    NAMES("YCbCr 4:4:4", "YCbCr 4:2:2")),
	END_OF_FIELDS
};

static const struct dvg_bits color_type[] = { CHOICE("Color type", BITS(EDID_FEATURES, 3, 2),
						     NAMES("monochrome", "RGB", "not RGB",
							   "not stated")),
					      END_OF_FIELDS };

static const struct dvg_bits common_features[] = {
	SET("Power saving", BITS(EDID_FEATURES, 5, 3), NAMES("off", "suspend", "standby")),
	FLAG("sRGB is the default", EDID_FEATURES, 2), END_OF_FIELDS
};

static const struct dvg_bits early_features[] = {
	FLAG("First timing is preferred", EDID_FEATURES, 1), FLAG("Default GTF", EDID_FEATURES, 0),
	END_OF_FIELDS
};

static const struct dvg_bits features[] = { FLAG("First timing is native", EDID_FEATURES, 1),
					    FLAG("Continuous frequency", EDID_FEATURES, 0),
					    END_OF_FIELDS };

static void describe_date(struct dvg_decoder *decoder)
{
	const uint8_t *const week = decoder->edid + EDID_WEEK;
	struct devg_edid_summary *const summary = &decoder->summary;

	summary->year = FIRST_YEAR + (uint32_t)decoder->edid[EDID_YEAR];
	if (*week == WEEK_OF_MODEL_YEAR) {
		summary->features |= DEVG_EDID_MODEL_YEAR;
		dvg_put_number(decoder, "Model year", summary->year, 0, NULL);
		dvg_warn_if(decoder, summary->revision < 4, week, "a model year needs EDID 1.4");
		return;
	}
	dvg_put_number(decoder, "Year", summary->year, 0, NULL);
	if (*week)
		dvg_put_number(decoder, "Week", *week, 0, NULL);
	summary->week = *week <= 54 ? *week : 0;
	dvg_warn_if(decoder, *week > 54, week, "the week of manufacture is above 54");
}

static void describe_product(struct dvg_decoder *decoder)
{
	static const struct dvg_bits numbers[] = {
		CODE("Product code", WORD(EDID_PRODUCT)),
		STATED("Serial number", BITS(EDID_SERIAL, 0, 32)), END_OF_FIELDS
	};
	const uint8_t *const edid = decoder->edid;
	struct devg_edid_summary *const summary = &decoder->summary;
	const unsigned letters =
		(unsigned)edid[EDID_MANUFACTURER] << 8 | edid[EDID_MANUFACTURER + 1];
	bool are_letters = letters < 0x8000;

	for (unsigned i = 0; i < 3; i++) {
		const unsigned letter = letters >> (10 - 5 * i) & 0x1f;

		summary->manufacturer[i] = (char)('@' + letter);
		are_letters &= letter >= 1 && letter <= 26;
	}
	summary->product_code = dvg_le16(edid + EDID_PRODUCT);
	summary->serial_number = dvg_le16(edid + EDID_SERIAL) | dvg_le16(edid + EDID_SERIAL + 2)
									<< 16;
	dvg_put_text(decoder, "Manufacturer", summary->manufacturer);
	dvg_warn_if(decoder, !are_letters, edid + EDID_MANUFACTURER,
		    "the manufacturer code is not three letters");
	dvg_put_fields(decoder, numbers, edid, EDID_BLOCK);
	describe_date(decoder);
}

static void note_digital_input(struct dvg_decoder *decoder)
{
	const unsigned depth = decoder->edid[EDID_INPUT] >> 4 & 7;
	const unsigned interface = decoder->edid[EDID_INPUT] & 0xf;

	if (depth && depth < 7)
		dvg_note_depth(decoder, 4 + 2 * depth);
	dvg_feature_if(decoder, interface == INTERFACE_DVI, DEVG_EDID_DVI);
	dvg_feature_if(decoder, interface == INTERFACE_HDMI_A || interface == INTERFACE_HDMI_B,
		       DEVG_EDID_HDMI);
	dvg_feature_if(decoder, interface == INTERFACE_DISPLAYPORT, DEVG_EDID_DISPLAYPORT);
	dvg_feature_if(decoder, decoder->edid[EDID_FEATURES] & 0x08, DEVG_EDID_YCBCR444);
	dvg_feature_if(decoder, decoder->edid[EDID_FEATURES] & 0x10, DEVG_EDID_YCBCR422);
}

static void describe_input(struct dvg_decoder *decoder)
{
	const uint8_t *const edid = decoder->edid;
	const bool is_digital = edid[EDID_INPUT] & EDID_INPUT_DIGITAL;

	dvg_put_text(decoder, "Input", is_digital ? "digital" : "analog");
	dvg_feature_if(decoder, is_digital, DEVG_EDID_DIGITAL);
	if (is_digital && edid[EDID_REVISION] >= 4) {
		dvg_put_fields(decoder, digital_input, edid, EDID_BLOCK);
		note_digital_input(decoder);
		return;
	}
	dvg_put_fields(decoder, is_digital ? early_digital_input : analog_input, edid, EDID_BLOCK);
	dvg_put_fields(decoder, color_type, edid, EDID_BLOCK);
	dvg_warn_if(decoder, is_digital && (edid[EDID_INPUT] & 0x7e), edid + EDID_INPUT,
		    "the input byte sets bits that are reserved before EDID 1.4");
}

static void describe_screen(struct dvg_decoder *decoder)
{
	const uint8_t *const edid = decoder->edid;
	const unsigned width = edid[EDID_WIDTH_CM], height = edid[EDID_HEIGHT_CM];

	if (width && height) {
		dvg_put_number(decoder, "Width", width, 0, "cm");
		dvg_put_number(decoder, "Height", height, 0, "cm");
	} else if ((width || height) && edid[EDID_REVISION] >= 4) {
		dvg_put_number(decoder, "Aspect ratio", width ? width + 99 : 10000 / (height + 99),
			       2, NULL);
	}
	if (edid[EDID_GAMMA] != GAMMA_ELSEWHERE)
		dvg_put_number(decoder, "Gamma", edid[EDID_GAMMA] + 100, 2, NULL);
	dvg_put_fields(decoder, common_features, edid, EDID_BLOCK);
	dvg_put_fields(decoder, edid[EDID_REVISION] >= 4 ? features : early_features, edid,
		       EDID_BLOCK);
	dvg_feature_if(decoder, edid[EDID_FEATURES] & EDID_FEATURE_SRGB, DEVG_EDID_SRGB);
	dvg_warn_if(decoder,
		    edid[EDID_REVISION] == 3 && !(edid[EDID_FEATURES] & EDID_FEATURE_PREFERRED),
		    edid + EDID_FEATURES, "EDID 1.3 must mark its first timing as preferred");
}

static void describe_chromaticity(struct dvg_decoder *decoder)
{
	static const struct {
		const char *name;
		uint16_t srgb; /* in 1024ths */
	} coordinates[] = {
		{ "Red x", 655 },  { "Red y", 338 }, { "Green x", 307 }, { "Green y", 614 },
		{ "Blue x", 154 }, { "Blue y", 61 }, { "White x", 320 }, { "White y", 337 },
	};
	const uint8_t *const bytes = decoder->edid + EDID_CHROMATICITY;
	const uint32_t low_bits = (uint32_t)bytes[0] << 8 | bytes[1];
	bool is_srgb = true;

	dvg_enter(decoder, "Chromaticity", bytes, 10);
	for (unsigned i = 0; i < DVG_COUNT(coordinates); i++) {
		const uint32_t value = (uint32_t)bytes[2 + i] << 2 | (low_bits >> (14 - 2 * i) & 3);

		dvg_put_number(decoder, coordinates[i].name, (value * 10000 + 512) / 1024, 4, NULL);
		is_srgb &= dvg_distance(value, coordinates[i].srgb) <= 1;
	}
	dvg_leave(decoder);
	dvg_warn_if(decoder, !is_srgb && (decoder->edid[EDID_FEATURES] & EDID_FEATURE_SRGB), bytes,
		    "sRGB is the default, but the chromaticities are not those of sRGB");
}

void dvg_check_standard_timings(struct dvg_decoder *decoder, const uint8_t *codes, size_t count)
{
	for (; count--; codes += 2) {
		if (codes[0] <= 1 && (codes[0] != 1 || codes[1] != 1)) {
			dvg_report(decoder, DEVG_EDID_WARNING, codes,
				   "an unused standard timing must read 01 01");
			return;
		}
	}
}

static void describe_descriptors(struct dvg_decoder *decoder)
{
	const uint8_t *const first = decoder->edid + EDID_DESCRIPTORS;
	const uint32_t revision = decoder->summary.revision;
	bool past_timings = false, has_name = false;

	for (const uint8_t *at = first; at < decoder->edid + EDID_EXTENSIONS;
	     at += EDID_DESCRIPTOR_BYTES) {
		const bool is_timing = dvg_descriptor_is_timing(at);

		dvg_warn_if(decoder, is_timing && past_timings && revision >= 3, at,
			    "a detailed timing follows a descriptor of another kind");
		past_timings |= !is_timing;
		has_name |= !is_timing && at[3] == EDID_NAME;
		dvg_describe_descriptor(decoder, at);
	}
	if (revision < 3)
		return;
	dvg_warn_if(decoder, !dvg_descriptor_is_timing(first), first,
		    "the first descriptor must be the preferred timing");
	dvg_warn_if(decoder, !has_name && revision == 3, first, "EDID 1.3 needs a product name");
	dvg_warn_if(decoder,
		    !decoder->range_limits && (revision == 3 || (decoder->edid[EDID_FEATURES] &
								 EDID_FEATURE_CONTINUOUS)),
		    first, "the range limits are missing");
}

void dvg_describe_base(struct dvg_decoder *decoder)
{
	const uint8_t *const edid = decoder->edid;
	struct devg_edid_summary *const summary = &decoder->summary;

	summary->version = edid[EDID_VERSION];
	summary->revision = edid[EDID_REVISION];
	dvg_put_number(decoder, "Version", summary->version, 0, NULL);
	dvg_put_number(decoder, "Revision", summary->revision, 0, NULL);
	dvg_warn_if(decoder, summary->version != 1 || summary->revision > 4, edid + EDID_VERSION,
		    "the version is none of 1.0 to 1.4, and is read as the nearest");
	describe_product(decoder);
	describe_input(decoder);
	describe_screen(decoder);
	dvg_put_number(decoder, "Extensions", edid[EDID_EXTENSIONS], 0, NULL);
	describe_chromaticity(decoder);

	dvg_enter(decoder, "Established timings", edid + EDID_ESTABLISHED, 3);
	if (edid[EDID_ESTABLISHED + 2] & 0x7f)
		dvg_put_number(decoder, "Manufacturer's bits", edid[EDID_ESTABLISHED + 2] & 0x7f, 0,
			       NULL);
	dvg_leave(decoder);
	dvg_enter(decoder, "Standard timings", edid + EDID_STANDARD, 16);
	dvg_check_standard_timings(decoder, edid + EDID_STANDARD, 8);
	dvg_leave(decoder);
	describe_descriptors(decoder);
}
