/* SPDX-License-Identifier: MIT */
/* The views that list: every field, every finding, every modeline. */
#include "tools/common/cli.h"
#include "tools/edid/report.h"
#include "tools/common/mode-text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define BYTES_PER_ROW 16

struct printer {
	const struct edid_report *report;
	struct devg_edid_part parts[DEVG_EDID_MAX_DEPTH]; /* those that are open */
	int depth;
	size_t next_listing;
};

static void print_notes(const struct devg_edid_mode *mode)
{
	if (mode->timing.flags & DEVG_TIMING_PREFERRED)
		fputs(", preferred", stdout);
	for (const struct edid_label *label = edid_mode_flags; label->name; label++)
		if (mode->flags & label->bit)
			printf(", %s", label->name);
}

static void enter_part(void *user, const struct devg_edid_part *part)
{
	struct printer *const printer = user;

	if (printer->depth)
		printf("%*s%s [0x%02x]\n", 2 * printer->depth, "", part->name, part->offset);
	else
		printf("\nBlock %u: %s\n", part->block, part->name);
	printer->parts[printer->depth++] = *part;
}

/* Modes come in the order of their bytes, so each is due when the first part around it ends. */
static void leave_part(void *user)
{
	struct printer *const printer = user;
	const struct devg_edid_part *const part = &printer->parts[--printer->depth];

	for (; printer->next_listing < printer->report->listing_count; printer->next_listing++) {
		const struct devg_edid_mode *const mode =
			&printer->report->listings[printer->next_listing];

		if (mode->block != part->block || mode->offset < part->offset ||
		    mode->offset >= part->offset + part->bytes)
			return;
		printf("%*s", 2 * printer->depth + 2, "");
		mode_print_row(&mode->timing);
		print_notes(mode);
		if (mode->width_mm || mode->height_mm)
			printf(", %u x %u mm", mode->width_mm, mode->height_mm);
		putchar('\n');
	}
}

static void print_set(const struct devg_edid_field *field)
{
	const char *separator = " ";

	for (int bit = 0; field->value >> bit; bit++) {
		if (field->value >> bit & 1) {
			printf("%s%s", separator, field->names[bit]);
			separator = ", ";
		}
	}
	if (!field->value)
		fputs(" none", stdout);
}

static void print_bytes(const struct devg_edid_field *field, int indent)
{
	for (int64_t i = 0; i < field->value; i++) {
		if (field->value > BYTES_PER_ROW + 2 && i % BYTES_PER_ROW == 0)
			printf("\n%*s", indent + 1, "");
		printf(" %02x", field->data[i]);
	}
}

static void print_field(void *user, const struct devg_edid_field *field)
{
	const int indent = 2 * ((const struct printer *)user)->depth;

	printf("%*s%s:", indent, "", field->name);
	switch (field->type) {
	case DEVG_EDID_NUMBER:
		printf(" %s%s%s", decimal_text(field->value, field->decimals).text,
		       field->unit ? " " : "", field->unit ? field->unit : "");
		break;
	case DEVG_EDID_CODE:
		printf(" 0x%02" PRIx64, field->value);
		break;
	case DEVG_EDID_FLAG:
		fputs(field->value ? " yes" : " no", stdout);
		break;
	case DEVG_EDID_TEXT:
		putchar(' ');
		cli_put_text(stdout, field->text);
		break;
	case DEVG_EDID_SET:
		print_set(field);
		break;
	case DEVG_EDID_LIST:
		for (int64_t i = 0; i < field->value; i++)
			printf("%s %u", i ? "," : "", field->data[i]);
		break;
	default:
		print_bytes(field, indent);
		break;
	}
	putchar('\n');
}

void edid_print_details(const struct edid_report *report)
{
	static const struct devg_edid_visitor visitor = { .size = sizeof(visitor),
							  .enter = enter_part,
							  .field = print_field,
							  .leave = leave_part };
	struct printer printer = { .report = report };

	(void)devg_edid_decode(report->input->data, report->input->bytes, &visitor, &printer, NULL);
}

void edid_print_findings(const struct edid_report *report)
{
	const size_t *const counts = report->severity_counts;

	cli_put_text(stdout, report->input->source);
	printf(": %s", counts[DEVG_EDID_ERROR]	 ? edid_status_name(report) :
		       counts[DEVG_EDID_WARNING] ? "does not conform" :
						   "conforms");
	for (int severity = DEVG_EDID_ERROR; severity >= DEVG_EDID_NOTE; severity--)
		if (counts[severity])
			printf(", %zu %s%s", counts[severity],
			       edid_severity_name((enum devg_edid_severity)severity),
			       counts[severity] == 1 ? "" : "s");
	putchar('\n');
	for (size_t i = 0; i < report->finding_count; i++) {
		const struct edid_finding *const finding = &report->findings[i];

		printf("  %-7s  block %u, offset 0x%02x: %s\n",
		       edid_severity_name(finding->severity), finding->block, finding->offset,
		       finding->message);
	}
}

struct naming {
	struct short_text usual;
	size_t mode;
};

static int compare_namings(const void *left, const void *right)
{
	const struct naming *const a = left, *const b = right;
	const int order = strcmp(a->usual.text, b->usual.text);

	return order ? order : (a->mode > b->mode) - (a->mode < b->mode);
}

/* For each mode, how many before it have its usual name. The caller frees the counts. */
static unsigned *count_namesakes(const struct edid_report *report)
{
	const size_t count = report->mode_count;
	struct naming *const namings = edid_require(calloc(count + 1, sizeof(*namings)));
	unsigned *const namesakes = edid_require(calloc(count + 1, sizeof(*namesakes)));

	for (size_t i = 0; i < count; i++)
		namings[i] = (struct naming){ mode_name(&report->modes[i].timing), i };
	qsort(namings, count, sizeof(*namings), compare_namings);
	for (size_t i = 1; i < count; i++)
		if (strcmp(namings[i - 1].usual.text, namings[i].usual.text) == 0)
			namesakes[namings[i].mode] = namesakes[namings[i - 1].mode] + 1;
	free(namings);
	return namesakes;
}

/* X wants each name once, so a second mode of one size and rate gets a number. */
static void print_modeline(const struct devg_timing *timing, unsigned namesakes)
{
	struct short_text name = mode_name(timing);
	const size_t length = strlen(name.text);

	if (namesakes)
		snprintf(name.text + length, sizeof(name.text) - length, "_%u", namesakes + 1);
	mode_print_modeline(timing, name.text);
}

void edid_print_modelines(const struct edid_report *report)
{
	unsigned *const namesakes = count_namesakes(report);

	fputs("# ", stdout);
	cli_put_text(stdout, report->input->source);
	if (report->summary.name[0]) {
		fputs(": ", stdout);
		cli_put_text(stdout, report->summary.name);
	}
	putchar('\n');
	if (report->best_is_mended) {
		mode_print_modeline(&report->best, mode_size_text(&report->best).text);
		puts("  # the best mode, with its sync made to fit");
	}
	for (size_t i = 0; i < report->mode_count; i++) {
		const struct devg_edid_mode *const mode = &report->modes[i];
		const struct devg_timing *const timing = &mode->timing;

		fputs(mode->flags & DEVG_EDID_MODE_UNSOUND ? "# " : "", stdout);
		print_modeline(timing, namesakes[i]);
		printf("  # %s", mode_origin_text(timing).text);
		print_notes(mode);
		putchar('\n');
	}
	free(namesakes);
}
