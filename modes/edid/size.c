/* SPDX-License-Identifier: MIT */
/*
 * The size of the picture. The base block gives it in centimetres, and the first detailed timing
 * and DisplayID more finely. Makers often leave an aspect ratio or another model's figure in one of
 * them, so a size is trusted only if nothing speaks against it.
 */
#include "modes/edid/describe.h"

#include "modes/timing.h"

static bool is_stated(struct dvg_size_mm size)
{
	return size.width && size.height;
}

/* An aspect ratio of 16:9, 16:10, 4:3, 5:4 or 1:1, stated as if it were a length. */
static bool is_placeholder(struct dvg_size_mm size)
{
	switch (size.width) {
	case 16:
	case 160:
	case 1600:
		return size.height == size.width / 16 * 9 || size.height == size.width / 16 * 10;
	case 4:
	case 40:
		return size.height == size.width / 4 * 3;
	case 5:
	case 50:
		return size.height == size.width / 5 * 4;
	default:
		return size.width == 10 && size.height == 10;
	}
}

/* The height gets more room, because a 16:9 panel often carries the height of its 16:10 kin. */
static bool is_near(struct dvg_size_mm coarse, uint32_t width, uint32_t height)
{
	return dvg_distance(coarse.width, width) <= 10 + coarse.width / 20 &&
	       dvg_distance(coarse.height, height) <= 10 + coarse.height / 8;
}

/* A panel that is mounted on its side has one of the two turned. */
static bool agree(struct dvg_size_mm coarse, struct dvg_size_mm fine)
{
	return is_near(coarse, fine.width, fine.height) || is_near(coarse, fine.height, fine.width);
}

static void conclude(struct dvg_decoder *decoder, enum devg_edid_size kind, struct dvg_size_mm size)
{
	decoder->summary.size_kind = kind;
	decoder->summary.width_mm = size.width;
	decoder->summary.height_mm = size.height;
	dvg_warn_if(decoder, kind == DEVG_EDID_SIZE_PLACEHOLDER, decoder->edid + EDID_WIDTH_CM,
		    "the image size is a placeholder: an aspect ratio, not a measurement");
}

void dvg_settle_size(struct dvg_decoder *decoder)
{
	const uint32_t unit_mm = decoder->size_counts_5_cm ? 50 : 10;
	const struct dvg_size_mm coarse = { decoder->edid[EDID_WIDTH_CM] * unit_mm,
					    decoder->edid[EDID_HEIGHT_CM] * unit_mm };
	const bool has_timing_size = is_stated(decoder->timing_size);
	const struct dvg_size_mm fine =
		has_timing_size ? decoder->timing_size : decoder->displayid_size;
	const bool is_confirmed = is_stated(fine) && agree(coarse, fine) && !is_placeholder(fine);

	if (!is_stated(coarse)) {
		/* A projector has no size, whatever its timings say. */
		if (is_stated(decoder->displayid_size) && !is_placeholder(decoder->displayid_size))
			conclude(decoder, DEVG_EDID_SIZE_TRUSTED, decoder->displayid_size);
		else if (is_placeholder(fine))
			conclude(decoder, DEVG_EDID_SIZE_PLACEHOLDER, fine);
	} else if (is_confirmed) {
		conclude(decoder, DEVG_EDID_SIZE_TRUSTED, fine);
	} else if (is_placeholder(coarse)) {
		conclude(decoder, DEVG_EDID_SIZE_PLACEHOLDER, coarse);
	} else if (!is_stated(fine) || agree(coarse, fine)) {
		conclude(decoder, DEVG_EDID_SIZE_TRUSTED, coarse);
	} else {
		conclude(decoder, DEVG_EDID_SIZE_CONTRADICTORY, coarse);
		dvg_report(decoder, DEVG_EDID_WARNING, decoder->edid + EDID_WIDTH_CM,
			   has_timing_size ? "the image size contradicts that of the first timing" :
					     "the image size contradicts that of DisplayID");
	}
}
