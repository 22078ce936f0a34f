/* SPDX-License-Identifier: MIT */
/* The default view: one screen about a monitor, a topic a line. */
#include "tools/common/cli.h"
#include "tools/edid/report.h"
#include "tools/common/mode-text.h"

#include <stdlib.h>
#include <string.h>

#define LABEL_COLUMNS 12
#define COLUMNS 80
#define MOST_SIZES 5
#define MOST_ERRORS 4
#define MOST_RATES 16

/* A labelled line of items that wraps, and that is left out if it gets none. */
struct line {
	const char *label;
	size_t column;
};

DEVG_PRINTF(2, 3) static void add(struct line *line, const char *format, ...)
{
	char item[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(item, sizeof(item), format, arguments);
	va_end(arguments);
	const size_t length = strlen(item);

	if (line->column && line->column + 2 + length < COLUMNS) {
		fputs(", ", stdout);
		line->column += 2;
	} else {
		printf("%s  %-*s", line->column ? ",\n" : "", LABEL_COLUMNS - 2,
		       line->column ? "" : line->label);
		line->column = LABEL_COLUMNS;
	}
	cli_put_text(stdout, item);
	line->column += length;
}

static void add_labels(struct line *line, const struct edid_label *labels, uint32_t bits)
{
	for (; labels->name; labels++)
		if (bits & labels->bit)
			add(line, "%s", labels->name);
}

/* The next item starts a line of its own under the same label. */
static void break_line(struct line *line)
{
	if (!line->column)
		return;
	putchar('\n');
	*line = (struct line){ "", 0 };
}

static struct short_text rate_text(const struct devg_timing *timing)
{
	return decimal_text((devg_timing_refresh_mhz(timing) + INT64_C(5)) / 10, 2);
}

static void add_monitor(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;

	if (summary->name[0] || summary->text[0])
		add(line, "%s", summary->name[0] ? summary->name : summary->text);
	add(line, "product 0x%04x", summary->product_code);
	if (summary->serial[0])
		add(line, "serial %s", summary->serial);
	else if (summary->serial_number)
		add(line, "serial %u", summary->serial_number);
}

static void add_maker(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;
	const char *const vendor = edid_vendor_name(summary->manufacturer);

	if (vendor)
		add(line, "%s (%s)", vendor, summary->manufacturer);
	else
		add(line, "%s", summary->manufacturer);
	if (summary->features & DEVG_EDID_MODEL_YEAR)
		add(line, "model year %u", summary->year);
	else if (summary->week)
		add(line, "week %u of %u", summary->week, summary->year);
	else if (summary->year > 1990) /* which is a byte left at zero */
		add(line, "%u", summary->year);
}

static void add_size(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;
	const unsigned dpi = edid_dots_per_inch(report);

	if (summary->size_kind == DEVG_EDID_SIZE_TRUSTED) {
		add(line, "%.1f inches", edid_diagonal_inches(report));
		add(line, "%u x %u mm", summary->width_mm, summary->height_mm);
	} else if (summary->size_kind == DEVG_EDID_SIZE_PLACEHOLDER) {
		add(line, "unknown: the stated %u x %u mm is a placeholder", summary->width_mm,
		    summary->height_mm);
	} else if (summary->size_kind == DEVG_EDID_SIZE_CONTRADICTORY) {
		add(line, "unknown: the EDID says %u x %u mm, but contradicts itself",
		    summary->width_mm, summary->height_mm);
	} else {
		add(line, "not stated");
	}
	if (dpi)
		add(line, "%u DPI at %s", dpi, mode_size_text(&report->best).text);
	if (summary->tile_columns * summary->tile_rows > 1)
		add(line, "%u x %u tiles of %ux%u", summary->tile_columns, summary->tile_rows,
		    summary->tile_width, summary->tile_height);
}

static void add_input(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;

	add_labels(line, edid_inputs, summary->features);
	if (!line->column)
		add(line, summary->features & DEVG_EDID_DIGITAL ? "digital" : "analog");
	if (summary->max_tmds_khz)
		add(line, "TMDS up to %u MHz", summary->max_tmds_khz / 1000);
	if (summary->max_frl_gbps)
		add(line, "FRL up to %u Gbit/s", summary->max_frl_gbps);
	add_labels(line, edid_link_features, summary->features);
}

static void add_best(struct line *line, const struct edid_report *report)
{
	const struct devg_timing *const best = &report->best;

	if (!best->width) {
		add(line, "none: the monitor lists no usable mode");
		return;
	}
	add(line, "%s at %s Hz", mode_size_text(best).text, rate_text(best).text);
	add(line, "%s MHz", decimal_text(best->pixel_clock_khz, 3).text);
	add(line,
	    best->flags & DEVG_TIMING_PREFERRED ? "preferred" : "for want of a preferred one");
}

static uint64_t size_key(const struct devg_timing *timing)
{
	return (uint64_t)timing->width << 33 | (uint64_t)timing->height << 1 |
	       !!(timing->flags & DEVG_TIMING_INTERLACED);
}

static bool is_same_size(const struct devg_timing *a, const struct devg_timing *b)
{
	return size_key(a) == size_key(b);
}

static bool is_worth_showing(const struct edid_report *report, const struct devg_edid_mode *mode)
{
	return !(mode->flags & DEVG_EDID_MODE_UNSOUND) ||
	       is_same_size(&mode->timing, &report->best);
}

static uint32_t whole_hz(const struct devg_edid_mode *mode)
{
	return (uint32_t)((devg_timing_refresh_mhz(&mode->timing) + UINT64_C(500)) / 1000);
}

/* The fastest mode of a size that is slower than `below_hz`, one for RGB if there is a choice. */
static const struct devg_edid_mode *next_rate(const struct edid_report *report,
					      const struct devg_timing *size, uint32_t below_hz)
{
	const struct devg_edid_mode *found = NULL;

	for (size_t i = 0; i < report->mode_count; i++) {
		const struct devg_edid_mode *const mode = &report->modes[i];

		if (!is_same_size(&mode->timing, size) || whole_hz(mode) >= below_hz ||
		    !is_worth_showing(report, mode))
			continue;
		if (!found || whole_hz(mode) > whole_hz(found) ||
		    (whole_hz(mode) == whole_hz(found) && !(mode->flags & DEVG_EDID_MODE_ONLY_420)))
			found = mode;
	}
	return found;
}

static void add_rates(struct line *line, const struct edid_report *report,
		      const struct devg_timing *size)
{
	const struct devg_edid_mode *mode = next_rate(report, size, UINT32_MAX);
	char lead[24];

	snprintf(lead, sizeof(lead), "%-10.16s ", mode_size_text(size).text);
	for (int count = 1; mode; count++, lead[0] = '\0') {
		const struct devg_edid_mode *const next =
			count < MOST_RATES ? next_rate(report, size, whole_hz(mode)) : NULL;

		add(line, "%s%u%s%s", lead, whole_hz(mode), next ? "" : " Hz",
		    mode->flags & DEVG_EDID_MODE_ONLY_420 ? " (4:2:0)" : "");
		mode = next;
	}
	break_line(line);
}

static int compare_keys(const void *left, const void *right)
{
	const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;

	return (a > b) - (a < b);
}

static size_t count_sizes(const struct edid_report *report)
{
	uint64_t *const keys = edid_require(calloc(report->mode_count + 1, sizeof(*keys)));
	size_t count = 0, sizes = 0;

	for (size_t i = 0; i < report->mode_count; i++)
		if (is_worth_showing(report, &report->modes[i]))
			keys[count++] = size_key(&report->modes[i].timing);
	qsort(keys, count, sizeof(*keys), compare_keys);
	for (size_t i = 0; i < count; i++)
		sizes += !i || keys[i] != keys[i - 1];
	free(keys);
	return sizes;
}

static void add_modes(struct line *line, const struct edid_report *report)
{
	const size_t sizes = count_sizes(report);
	const struct devg_timing *shown[MOST_SIZES];
	size_t shown_count = 0;

	for (size_t i = 0; i < report->mode_count && shown_count < MOST_SIZES; i++) {
		const struct devg_timing *const timing = &report->modes[i].timing;
		bool is_new = is_worth_showing(report, &report->modes[i]);

		for (size_t earlier = 0; earlier < shown_count; earlier++)
			is_new &= !is_same_size(shown[earlier], timing);
		if (!is_new)
			continue;
		shown[shown_count++] = timing;
		add_rates(line, report, timing);
	}
	if (sizes > MOST_SIZES)
		add(line, "and %zu more size%s: --modelines lists all %zu modes",
		    sizes - MOST_SIZES, sizes - MOST_SIZES == 1 ? "" : "s", report->mode_count);
}

static void add_range(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;

	if (summary->max_refresh_hz)
		add(line, "%u-%u Hz", summary->min_refresh_hz, summary->max_refresh_hz);
	if (summary->max_line_khz)
		add(line, "%u-%u kHz", summary->min_line_khz, summary->max_line_khz);
	if (summary->max_clock_khz)
		add(line, "pixel clock up to %s MHz", decimal_text(summary->max_clock_khz, 3).text);
}

static void add_variable(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;

	if (summary->max_variable_hz)
		add(line, "%u-%u Hz", summary->min_variable_hz, summary->max_variable_hz);
	else if (summary->min_variable_hz)
		add(line, "from %u Hz", summary->min_variable_hz);
	add_labels(line, edid_variable_kinds, summary->features);
}

static void add_color(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;
	const char *lead = "YCbCr ";

	if (summary->bits_per_color)
		add(line, "%s%u bits", summary->bits_per_color > 8 ? "up to " : "",
		    summary->bits_per_color);
	add_labels(line, edid_gamuts, summary->features);
	for (const struct edid_label *encoding = edid_encodings; encoding->name; encoding++) {
		if (summary->features & encoding->bit) {
			add(line, "%s%s", lead, encoding->name);
			lead = "";
		}
	}
}

static void add_hdr(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;
	const uint32_t peak = (summary->max_luminance + 5000) / 10000;

	add_labels(line, edid_hdr_kinds, summary->features);
	if (!line->column)
		add(line, "no");
	else if (summary->min_luminance)
		add(line, "%s to %u cd/m2", decimal_text(summary->min_luminance, 4).text, peak);
	else if (peak)
		add(line, "up to %u cd/m2", peak);
}

static void add_audio(struct line *line, const struct edid_report *report)
{
	const struct devg_edid_summary *const summary = &report->summary;

	for (uint32_t format = 0; format < 32; format++)
		if (summary->audio_formats >> format & 1)
			add(line, "%s", devg_edid_audio_name(format));
	if (summary->audio_channels)
		add(line, "up to %u channel%s", summary->audio_channels,
		    summary->audio_channels == 1 ? "" : "s");
	if (!line->column)
		add(line, summary->features & DEVG_EDID_BASIC_AUDIO ? "basic stereo" : "no");
}

static void add_problems(struct line *line, const struct edid_report *report)
{
	const size_t errors = report->severity_counts[DEVG_EDID_ERROR];
	const size_t warnings = report->severity_counts[DEVG_EDID_WARNING];

	for (size_t i = 0; i < errors && i < MOST_ERRORS; i++) {
		add(line, "block %u: %s", report->findings[i].block, report->findings[i].message);
		break_line(line);
	}
	if (errors > MOST_ERRORS)
		add(line, "%zu more error%s", errors - MOST_ERRORS,
		    errors - MOST_ERRORS == 1 ? "" : "s");
	if (warnings)
		add(line, "%zu minor breach%s of the standards", warnings,
		    warnings == 1 ? "" : "es");
	if (line->column)
		add(line, "listed by --check");
	else if (!errors)
		add(line, "none");
}

void edid_print_overview(const struct edid_report *report)
{
	static const struct {
		const char *label;
		void (*fill)(struct line *line, const struct edid_report *report);
	} topics[] = {
		{ "Monitor", add_monitor }, { "Made by", add_maker },
		{ "Size", add_size },	    { "Input", add_input },
		{ "Best mode", add_best },  { "Modes", add_modes },
		{ "Range", add_range },	    { "Variable", add_variable },
		{ "Color", add_color },	    { "HDR", add_hdr },
		{ "Audio", add_audio },	    { "Problems", add_problems },
	};
	const struct devg_edid_summary *const summary = &report->summary;

	cli_put_text(stdout, report->input->source);
	if (summary->status == DEVG_EDID_UNUSABLE) {
		printf(": unusable: %s\n", report->findings[0].message);
		return;
	}
	printf(": EDID %u.%u, %u block%s%s\n", summary->version, summary->revision, summary->blocks,
	       summary->blocks == 1 ? "" : "s",
	       summary->status == DEVG_EDID_DAMAGED ? ", damaged" : "");
	for (size_t i = 0; i < sizeof(topics) / sizeof(topics[0]); i++) {
		struct line line = { topics[i].label, 0 };

		topics[i].fill(&line, report);
		break_line(&line);
	}
}
