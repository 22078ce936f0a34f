/* SPDX-License-Identifier: MIT */
#include "tools/edid/report.h"

#include "tools/common/cli.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MM_PER_INCH 25.4

const struct edid_label edid_inputs[] = { { DEVG_EDID_HDMI, "HDMI" },
					  { DEVG_EDID_DISPLAYPORT, "DisplayPort" },
					  { DEVG_EDID_DVI, "DVI" },
					  { 0, NULL } };
const struct edid_label edid_link_features[] = { { DEVG_EDID_DSC, "DSC" },
						 { DEVG_EDID_LOW_LATENCY, "auto low latency" },
						 { DEVG_EDID_NON_DESKTOP, "not for a desktop" },
						 { 0, NULL } };
const struct edid_label edid_encodings[] = { { DEVG_EDID_YCBCR444, "4:4:4" },
					     { DEVG_EDID_YCBCR422, "4:2:2" },
					     { DEVG_EDID_YCBCR420, "4:2:0" },
					     { 0, NULL } };
const struct edid_label edid_gamuts[] = { { DEVG_EDID_SRGB, "sRGB" },
					  { DEVG_EDID_DCI_P3, "DCI-P3" },
					  { DEVG_EDID_BT2020, "BT.2020" },
					  { 0, NULL } };
const struct edid_label edid_hdr_kinds[] = { { DEVG_EDID_HDR10, "HDR10" },
					     { DEVG_EDID_HDR10_PLUS, "HDR10+" },
					     { DEVG_EDID_HLG, "HLG" },
					     { DEVG_EDID_DOLBY_VISION, "Dolby Vision" },
					     { 0, NULL } };
const struct edid_label edid_variable_kinds[] = { { DEVG_EDID_FREESYNC, "FreeSync" },
						  { DEVG_EDID_HDMI_VRR, "HDMI VRR" },
						  { DEVG_EDID_ADAPTIVE_SYNC, "Adaptive-Sync" },
						  { 0, NULL } };
const struct edid_label edid_mode_flags[] = {
	{ DEVG_EDID_MODE_NATIVE, "native" },	  { DEVG_EDID_MODE_ONLY_420, "4:2:0 only" },
	{ DEVG_EDID_MODE_ALSO_420, "4:2:0 too" }, { DEVG_EDID_MODE_STEREO, "stereo only" },
	{ DEVG_EDID_MODE_DOUBTFUL, "doubtful" },  { DEVG_EDID_MODE_FALLBACK, "without CVT" },
	{ DEVG_EDID_MODE_UNSOUND, "unsound" },	  { 0, NULL }
};

void *edid_require(void *memory)
{
	if (!memory)
		exit((int)cli_fail("out of memory"));
	return memory;
}

/* An array's capacity is the power of two at or above its count. */
static void *make_room(void *array, size_t count, size_t element_bytes)
{
	return count & (count - 1) ?
		       array :
		       edid_require(reallocarray(array, count ? 2 * count : 1, element_bytes));
}

/* 0 for the same signal, wherever each timing came from. */
static int compare_signals(const struct devg_timing *a, const struct devg_timing *b)
{
	const int order = memcmp(a, b, offsetof(struct devg_timing, flags));

	return order ? order :
		       (int)(a->flags | DEVG_TIMING_PREFERRED) -
			       (int)(b->flags | DEVG_TIMING_PREFERRED);
}

/* A restriction holds only if every mention has it. A preferred mention speaks for the others. */
static void merge(struct devg_edid_mode *known, const struct devg_edid_mode *mode)
{
	const uint32_t restrictions = DEVG_EDID_MODE_ONLY_420 | DEVG_EDID_MODE_STEREO |
				      DEVG_EDID_MODE_DOUBTFUL | DEVG_EDID_MODE_FALLBACK;
	const uint32_t either = known->flags | mode->flags;
	uint32_t flags = (either & ~restrictions) | (known->flags & mode->flags);

	if ((either & ~flags) & DEVG_EDID_MODE_ONLY_420)
		flags |= DEVG_EDID_MODE_ALSO_420;
	if (mode->timing.flags & ~known->timing.flags & DEVG_TIMING_PREFERRED)
		*known = *mode;
	known->flags = flags;
}

static void keep_mode(void *user, const struct devg_edid_mode *mode)
{
	struct edid_report *const report = user;

	report->listings = make_room(report->listings, report->listing_count, sizeof(*mode));
	report->listings[report->listing_count++] = *mode;
}

/* Brings the mentions of each signal together, in the order of the bytes. */
static int compare_mentions(const void *left, const void *right)
{
	const struct devg_edid_mode *const a = *(const struct devg_edid_mode *const *)left;
	const struct devg_edid_mode *const b = *(const struct devg_edid_mode *const *)right;
	const int order = compare_signals(&a->timing, &b->timing);

	return order ? order : (a > b) - (a < b);
}

static void merge_listings(struct edid_report *report)
{
	const size_t count = report->listing_count;
	const struct devg_edid_mode **const mentions =
		edid_require(calloc(count, sizeof(const struct devg_edid_mode *)));

	for (size_t i = 0; i < count; i++)
		mentions[i] = &report->listings[i];
	qsort(mentions, count, sizeof(const struct devg_edid_mode *), compare_mentions);
	for (size_t i = 0; i < count; i++) {
		if (i && !compare_signals(&mentions[i - 1]->timing, &mentions[i]->timing)) {
			merge(&report->modes[report->mode_count - 1], mentions[i]);
			continue;
		}
		report->modes =
			make_room(report->modes, report->mode_count, sizeof(*report->modes));
		report->modes[report->mode_count++] = *mentions[i];
	}
	free(mentions);
}

static void keep_finding(void *user, const struct devg_edid_finding *finding)
{
	struct edid_report *const report = user;

	report->findings =
		make_room(report->findings, report->finding_count, sizeof(*report->findings));
	report->findings[report->finding_count++] =
		(struct edid_finding){ finding->severity, finding->block, finding->offset,
				       edid_require(strdup(finding->message)) };
	report->severity_counts[finding->severity]++;
}

static int order_of(uint64_t a, uint64_t b)
{
	return (a > b) - (a < b);
}

static int compare_modes(const void *left, const void *right)
{
	const struct devg_edid_mode *const a = left, *const b = right;
	const struct devg_timing *const s = &a->timing, *const t = &b->timing;
	int order = order_of(t->flags & DEVG_TIMING_PREFERRED, s->flags & DEVG_TIMING_PREFERRED);

	if (!order && (s->flags & DEVG_TIMING_PREFERRED))
		order = order_of(a->block, b->block);
	if (!order)
		order = order_of((uint64_t)t->width * t->height, (uint64_t)s->width * s->height);
	if (!order)
		order = order_of(t->width, s->width);
	if (!order)
		order = order_of(s->flags & DEVG_TIMING_INTERLACED,
				 t->flags & DEVG_TIMING_INTERLACED);
	if (!order)
		order = order_of(devg_timing_refresh_mhz(t), devg_timing_refresh_mhz(s));
	if (!order)
		order = order_of(a->block, b->block);
	return order ? order : order_of(a->offset, b->offset);
}

static int compare_findings(const void *left, const void *right)
{
	const struct edid_finding *const a = left, *const b = right;
	int order = order_of(b->severity, a->severity);

	if (!order)
		order = order_of(a->block, b->block);
	if (!order)
		order = order_of(a->offset, b->offset);
	return order ? order : strcmp(a->message, b->message);
}

/* The library falls back on a safe mode, which is not the monitor's word. */
static void find_best(struct edid_report *report)
{
	struct devg_timing best;

	if (!report->mode_count ||
	    devg_edid_best_mode(report->input->data, report->input->bytes, &best))
		return;
	bool is_listed = false;

	for (size_t i = 0; i < report->mode_count; i++)
		is_listed |= !compare_signals(&report->modes[i].timing, &best);
	report->best_is_mended = !is_listed && best.origin == DEVG_ORIGIN_DETAILED;
	if (is_listed || report->best_is_mended)
		report->best = best;
}

void edid_report_make(struct edid_report *report, const struct edid_input *input)
{
	static const struct devg_edid_visitor visitor = { .size = sizeof(visitor),
							  .mode = keep_mode,
							  .finding = keep_finding };

	*report = (struct edid_report){ .input = input, .summary.size = sizeof(report->summary) };
	/* The summary's status and a finding tell of a failure. */
	(void)devg_edid_decode(input->data, input->bytes, &visitor, report, &report->summary);
	if (report->listing_count) {
		merge_listings(report);
		qsort(report->modes, report->mode_count, sizeof(*report->modes), compare_modes);
	}
	if (report->finding_count)
		qsort(report->findings, report->finding_count, sizeof(*report->findings),
		      compare_findings);
	find_best(report);
}

void edid_report_free(struct edid_report *report)
{
	for (size_t i = 0; i < report->finding_count; i++)
		free(report->findings[i].message);
	free(report->findings);
	free(report->modes);
	free(report->listings);
}

const char *edid_status_name(const struct edid_report *report)
{
	static const char *const names[] = { "ok", "damaged", "unusable" };

	return names[report->summary.status];
}

const char *edid_severity_name(enum devg_edid_severity severity)
{
	static const char *const names[] = { "note", "warning", "error" };

	return names[severity];
}

double edid_diagonal_inches(const struct edid_report *report)
{
	if (report->summary.size_kind != DEVG_EDID_SIZE_TRUSTED)
		return 0;
	return hypot(report->summary.width_mm, report->summary.height_mm) / MM_PER_INCH;
}

static double elongation(uint32_t width, uint32_t height)
{
	return fmax(width, height) / fmin(width, height);
}

unsigned edid_dots_per_inch(const struct edid_report *report)
{
	const double inches = edid_diagonal_inches(report);
	const struct devg_timing *const best = &report->best;

	if (inches <= 0 || !best->width)
		return 0;
	/* A mode of another shape is stretched or boxed, and has no one density. */
	const double misfit = elongation(best->width, best->height) /
			      elongation(report->summary.width_mm, report->summary.height_mm);

	return fabs(misfit - 1) > 0.15 ?
		       0 :
		       (unsigned)lround(hypot(best->width, best->height) / inches);
}
