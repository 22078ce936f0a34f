/* SPDX-License-Identifier: MIT */
/* One decoded EDID, held for the views that print it. */
#ifndef TOOLS_EDID_REPORT_H
#define TOOLS_EDID_REPORT_H

#include "tools/edid/input.h"

#include <devg/edid.h>
#include <stdbool.h>

struct edid_finding {
	enum devg_edid_severity severity;
	uint32_t block, offset;
	char *message;
};

struct edid_report {
	const struct edid_input *input;
	struct devg_edid_summary summary;
	struct devg_timing best;	 /* zero unless the monitor lists a usable mode */
	bool best_is_mended;		 /* its sync is not as the monitor states it */
	struct devg_edid_mode *listings; /* every mention of a mode, in the order of the bytes */
	size_t listing_count;
	struct devg_edid_mode
		*modes; /* each signal once: preferred first, then largest and fastest */
	size_t mode_count;
	struct edid_finding *findings; /* gravest first */
	size_t finding_count;
	size_t severity_counts[DEVG_EDID_ERROR + 1];
};

/* Names for the bits of a word. A NULL name ends a table. */
struct edid_label {
	uint32_t bit;
	const char *name;
};

extern const struct edid_label edid_inputs[], edid_link_features[], edid_encodings[], edid_gamuts[],
	edid_hdr_kinds[], edid_variable_kinds[], edid_mode_flags[];

/* Running out of memory ends the program, in each of these three. */
void *edid_require(void *memory);
void edid_report_make(struct edid_report *report, const struct edid_input *input);
void edid_report_free(struct edid_report *report);

const char *edid_status_name(const struct edid_report *report);
const char *edid_severity_name(enum devg_edid_severity severity);

/* The maker's name from hwdata, or NULL. */
const char *edid_vendor_name(const char *letters);

/* Each 0 unless the size can be trusted. The density is that of the best mode. */
double edid_diagonal_inches(const struct edid_report *report);
unsigned edid_dots_per_inch(const struct edid_report *report);

/* The views. */
void edid_print_overview(const struct edid_report *report);
void edid_print_details(const struct edid_report *report);
void edid_print_findings(const struct edid_report *report);
void edid_print_modelines(const struct edid_report *report);
void edid_print_json(const struct edid_report *report);
void edid_print_json_failure(const char *source, const char *message);

#endif
