/* SPDX-License-Identifier: MIT */
/* Two early VESA extensions: the video timing block, and display information. */
#include "modes/edid/describe.h"

#define DI_CURVE 0x51
#define DI_CURVE_BYTES 45

static const struct dvg_bits vtb[] = { NUMBER("Version", BYTE(1)),
				       NUMBER("Detailed timings", BYTE(2)),
				       NUMBER("CVT codes", BYTE(3)),
				       NUMBER("Standard timings", BYTE(4)), END_OF_FIELDS };

static const struct dvg_bits display_information[] = {
	NUMBER("Version", BYTE(1)),
	CHOICE("Interface", BYTE(2),
	       NAMES("analog", "DVI", "single-link DVI", "dual-link DVI for resolution",
		     "dual-link DVI for color", "consumer DVI", "Plug and Display", "DFP",
		     "single-link OpenLDI", "dual-link OpenLDI", "consumer OpenLDI")),
	SET("Interface features", BYTE(7), .gaps = 0x01,
	    NAMES(NULL, "packetized video", "double clocking", "HDCP", "rising clock edge",
		  "falling clock edge", "data enable is high", "data enable")),
	CODE("Data format", BYTE(8)),
	STATED("Min link clock", BYTE(9), .unit = "MHz"),
	STATED("Max link clock", WORD(10), .unit = "MHz"),
	STATED("Crossover clock", WORD(12), .unit = "MHz"),
	CHOICE("Subpixel order", BYTE(0x0e),
	       NAMES("not stated", "RGB", "BGR", "quad, green at top right",
		     "quad, green at top left")),
	CHOICE("Subpixel arrangement", BYTE(0x0f),
	       NAMES("not stated", "delta", "stripe", "offset stripe", "quad")),
	CHOICE("Subpixel shape", BYTE(0x10),
	       NAMES("not stated", "round", "square", "rectangular", "oval", "elliptical")),
	STATED("Horizontal pitch", BYTE(0x11), .decimals = 2, .unit = "mm"),
	STATED("Vertical pitch", BYTE(0x12), .decimals = 2, .unit = "mm"),
	FLAG("Fixed pixel format", 0x13, 7),
	SET("View", BITS(0x13, 4, 3), NAMES("transparent", "direct", "reflected")),
	CHOICE("Made for", BITS(0x13, 2, 2),
	       NAMES("not stated", "a group", "a desktop", "an eyepiece")),
	FLAG("DDC/CI", 0x13, 1),
	SET("Features", BYTE(0x14), .gaps = 0x70,
	    NAMES("interlace", "conditional update", "centering", "scaler", [7] = "all VGA modes")),
	CHOICE("Stereo", BITS(0x14, 4, 3),
	       NAMES("none", "field sequential", "column interleaved", "line interleaved")),
	FLAG("Frame lock", 0x15, 7),
	SET("Rate conversion", BITS(0x15, 5, 2), NAMES("vertical", "horizontal")),
	STATED("Converted refresh", WORD(0x16), .decimals = 2, .unit = "Hz"),
	STATED("Converted line rate", WORD(0x18), .decimals = 2, .unit = "kHz"),
	CHOICE("Mounting", BITS(0x1a, 6, 2),
	       NAMES("not stated", "fixed", "pivots, default orientation",
		     "pivots, present orientation")),
	CHOICE("Orientation", BITS(0x1a, 5, 1), NAMES("landscape", "portrait")),
	CHOICE("First pixel", BITS(0x1a, 3, 2),
	       NAMES("top left", "top right", "bottom left", "bottom right")),
	CHOICE("Lines run along", BITS(0x1a, 1, 2),
	       NAMES("not stated", "the long side", "the short side")),
	FLAG("Projector", 0x1a, 0),
	CODE("Default color decoding", BYTE(0x1b)),
	CODE("Preferred color decoding", BYTE(0x1c)),
	CODE("Color decoding bits", WORD(0x1d)),
	FLAG("Dithering", 0x1f, 7),
	STATED("Blue depth", BYTE(0x20), .unit = "bits"),
	STATED("Green depth", BYTE(0x21), .unit = "bits"),
	STATED("Red depth", BYTE(0x22), .unit = "bits"),
	STATED("Cb depth", BYTE(0x23), .unit = "bits"),
	STATED("Y depth", BYTE(0x24), .unit = "bits"),
	STATED("Cr depth", BYTE(0x25), .unit = "bits"),
	SET("Aspect conversion", BITS(0x26, 4, 4), NAMES("variable", "squeeze", "zoom", "full")),
	END_OF_FIELDS
};

void dvg_describe_vtb(struct dvg_decoder *decoder, const uint8_t *block)
{
	const unsigned bytes =
		block[2] * (unsigned)EDID_DESCRIPTOR_BYTES + block[3] * 3u + block[4] * 2u;

	dvg_put_fields(decoder, vtb, block, EDID_BLOCK);
	dvg_warn_if(decoder, VTB_FIRST_TIMING + bytes > EDID_CHECKSUM, block + 2,
		    "the video timing extension counts more timings than it can hold");
}

void dvg_describe_di_ext(struct dvg_decoder *decoder, const uint8_t *block)
{
	static const char *const colors[] = { "Blue curve", "Green curve", "Red curve" };
	const uint8_t *const samples = block + DI_CURVE + 1;
	const size_t count = block[DI_CURVE] & 0x3fu, share = DI_CURVE_BYTES / DVG_COUNT(colors);
	const unsigned kind = block[DI_CURVE] >> 6;

	dvg_put_fields(decoder, display_information, block, EDID_BLOCK);
	if (kind == 1)
		dvg_put_list(decoder, "White curve", samples, DVG_MIN(count, DI_CURVE_BYTES));
	for (size_t i = 0; kind == 2 && i < DVG_COUNT(colors); i++)
		dvg_put_list(decoder, colors[i], samples + i * share, DVG_MIN(count, share));
}
