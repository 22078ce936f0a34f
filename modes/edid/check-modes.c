/* SPDX-License-Identifier: MIT */
/* Passes the walker's modes on to the visitor, and holds each against the rest of the EDID. */
#include "modes/edid/describe.h"

#include "modes/edid/walk.h"

struct extent {
	uint32_t least, most;
};

struct checker {
	struct dvg_decoder *decoder;
	struct extent hz, line_hz; /* of the sound modes */
	uint32_t most_clock_khz;
	bool has_detailed;
};

static void warn(struct dvg_decoder *decoder, const struct devg_edid_mode *mode,
		 const char *message)
{
	dvg_report(decoder, DEVG_EDID_WARNING,
		   decoder->edid + mode->block * EDID_BLOCK + mode->offset, message);
}

static void pass_unsound(struct dvg_decoder *decoder, const struct devg_edid_mode *mode)
{
	const struct devg_timing *const timing = &mode->timing;
	struct devg_edid_mode unsound = *mode;

	if (timing->h_back < 0 || timing->v_back < 0 || timing->h_front < 0)
		warn(decoder, mode, "a timing's sync does not fit its blanking");
	else if (!timing->h_sync || !timing->v_sync)
		warn(decoder, mode, "a timing has no sync pulse");
	else
		warn(decoder, mode, "a timing has a size or a rate that no monitor could show");
	unsound.flags |= DEVG_EDID_MODE_UNSOUND;
	decoder->visitor.mode(decoder->user, &unsound);
}

static void note_detailed(struct checker *checker, const struct devg_edid_mode *mode)
{
	struct dvg_decoder *const decoder = checker->decoder;

	if ((mode->timing.flags & DEVG_TIMING_PREFERRED) && !decoder->summary.preferred.width)
		decoder->summary.preferred = mode->timing;
	if (!checker->has_detailed)
		decoder->timing_size = (struct dvg_size_mm){ mode->width_mm, mode->height_mm };
	checker->has_detailed = true;
}

static void widen(struct extent *extent, uint32_t value)
{
	if (value < extent->least)
		extent->least = value;
	if (value > extent->most)
		extent->most = value;
}

static void pass_sound(struct checker *checker, const struct devg_edid_mode *mode)
{
	const struct devg_timing *const timing = &mode->timing;
	const uint32_t clock_khz = timing->pixel_clock_khz;
	const uint32_t line_hz =
		(uint32_t)(clock_khz * UINT64_C(1000) / (uint32_t)dvg_timing_h_total(timing));

	widen(&checker->line_hz, line_hz);
	widen(&checker->hz, 2 * line_hz / (uint32_t)dvg_timing_half_lines(timing));
	/* 4:2:0 halves the clock. */
	if (clock_khz > checker->most_clock_khz &&
	    !(mode->flags & (DEVG_EDID_MODE_ONLY_420 | DEVG_EDID_MODE_ALSO_420)))
		checker->most_clock_khz = clock_khz;
	checker->decoder->visitor.mode(checker->decoder->user, mode);
}

static void visit_mode(void *user, const struct devg_edid_mode *mode)
{
	struct checker *const checker = user;

	if (mode->timing.origin == DEVG_ORIGIN_DETAILED)
		note_detailed(checker, mode);
	/* A timing with a code comes from a table. */
	if (mode->timing.code || dvg_timing_is_plausible(&mode->timing))
		pass_sound(checker, mode);
	else
		pass_unsound(checker->decoder, mode);
}

static void check_limits(const struct checker *checker, const struct dvg_edid_limits *limits)
{
	struct dvg_decoder *const decoder = checker->decoder;
	const struct dvg_range *const range = &limits->range;
	const uint8_t *const at = decoder->range_limits;

	dvg_warn_if(decoder,
		    decoder->hdmi &&
			    dvg_is_outside(checker->most_clock_khz, 0, limits->max_tmds_khz),
		    decoder->hdmi, "a listed mode has a pixel clock above the HDMI limit");
	if (!at || !checker->hz.most)
		return;
	dvg_warn_if(decoder,
		    dvg_is_outside(checker->hz.least, range->min_hz, 0) ||
			    dvg_is_outside(checker->hz.most, 0, range->max_hz),
		    at + 5, "a listed mode has a refresh rate outside the range limits");
	dvg_warn_if(decoder,
		    dvg_is_outside(checker->line_hz.least / 1000, range->min_line_khz, 0) ||
			    dvg_is_outside(checker->line_hz.most / 1000, 0, range->max_line_khz),
		    at + 7, "a listed mode has a line rate outside the range limits");
	dvg_warn_if(decoder, dvg_is_outside(checker->most_clock_khz, 0, range->max_clock_khz),
		    at + 9, "a listed mode has a pixel clock above the range limits");
}

void dvg_describe_modes(struct dvg_decoder *decoder, size_t bytes)
{
	struct checker checker = { .decoder = decoder,
				   .hz.least = UINT32_MAX,
				   .line_hz.least = UINT32_MAX };
	struct dvg_edid_limits limits;

	dvg_edid_walk(decoder->edid, bytes, visit_mode, &checker, &limits);
	check_limits(&checker, &limits);
}
