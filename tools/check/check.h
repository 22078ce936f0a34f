/* SPDX-License-Identifier: MIT */
/*
 * devgctl check. The command never loads the module. A child process opens the device, runs rules
 * and writes what it finds into a record in shared memory. When the child dies or stalls, the
 * record says in which rule and entry, and a new child takes the rules that are left.
 */
#ifndef TOOLS_CHECK_CHECK_H
#define TOOLS_CHECK_CHECK_H

#include "tools/common/device.h"

#include <stdatomic.h>

#define CHECK_MOST_RULES 64
#define CHECK_MOST_FINDINGS 6 /* kept for one rule; the others are counted */
#define CHECK_NO_RULE (-1)
#define CHECK_NAME_BYTES 64
#define CHECK_TEXT_BYTES 640

struct check; /* the child's state */

/* How far the device has come. Up to STAGE_MODE each but STAGE_STARTED is one rule, a gate. */
enum check_stage {
	STAGE_TABLES,
	STAGE_INIT,
	STAGE_STARTED, /* init has returned, and the framework has not yet judged the mode list */
	STAGE_OPEN,
	STAGE_MODE,
	STAGE_SHOWING, /* a black screen in a freshly set mode */
	STAGE_CLOSING,
	STAGE_CLOSED
};

struct check_rule {
	const char *name;
	enum check_stage stage;
	void (*run)(struct check *check);
	const char *summary;
	bool whole_device; /* not repeated for each display */
};

extern const struct check_rule check_rules[];
extern const int check_rule_count;

/* No later rule can run unless a gate has passed. */
bool check_is_gate(const struct check_rule *rule);
int check_rule_index(const char *name); /* or CHECK_NO_RULE */

/* A worse verdict replaces a milder one. */
enum check_verdict {
	VERDICT_PASS,
	VERDICT_SKIP,
	VERDICT_WARN,
	VERDICT_FAIL,
	VERDICT_COUNT
};

struct check_finding {
	enum check_verdict verdict;
	char entry[CHECK_NAME_BYTES]; /* may be empty */
	char message[CHECK_TEXT_BYTES];
};

struct check_result {
	atomic_bool done;
	enum check_verdict verdict;
	unsigned count, omitted;
	struct check_finding findings[CHECK_MOST_FINDINGS];
};

/* What the two processes share. */
struct check_record {
	atomic_int running;   /* the rule to blame, or CHECK_NO_RULE */
	atomic_uint progress; /* rises with each outermost call and return */
	atomic_bool in_entry, stop;
	char entry[CHECK_NAME_BYTES], call[CHECK_TEXT_BYTES]; /* the innermost, or else the last */
	char crash_site[CHECK_TEXT_BYTES];
	char error[CHECK_TEXT_BYTES]; /* why nothing can be checked */
	char module[CHECK_NAME_BYTES];
	int display_count;
	struct check_result results[CHECK_MOST_RULES];
};

enum check_style {
	STYLE_HUMAN,
	STYLE_TAP,
	STYLE_JSON
};

struct check_plan {
	struct device_options device;
	struct devg_open_params params;
	bool selected[CHECK_MOST_RULES];
	int32_t timeout_s;
	enum check_style style;
	bool strict, all_displays;
};

struct check_report {
	const struct check_plan *plan;
	unsigned total, counts[VERDICT_COUNT];
	bool begun;
};

void check_result_add(struct check_result *result, enum check_verdict verdict, const char *entry,
		      const char *message);

/* The child's work. */
_Noreturn void check_session(const struct check_plan *plan, struct check_record *record);

/* Runs and reports the selected rules on one display. Gives CLI_DONE, or fails with a message. */
enum cli_exit check_supervise(const struct check_plan *plan, struct check_report *report,
			      int *display_count);

void check_report_rule(struct check_report *report, const char *module,
		       const struct check_rule *rule, const struct check_result *result);
void check_report_end(const struct check_report *report, bool complete);
void check_report_list(const struct check_plan *plan);

#endif
