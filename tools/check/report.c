/* SPDX-License-Identifier: MIT */
/* The results of devgctl check, for people, as TAP and as JSON. */
#include "tools/check/check.h"
#include "tools/common/json.h"

#include <string.h>

#define NAME_COLUMNS 18

static const char *const verdict_names[VERDICT_COUNT] = { "pass", "skip", "warn", "fail" };
static const char *const verdict_labels[VERDICT_COUNT] = { "ok", "skip", "WARN", "FAIL" };

/* The verdict that counts. */
static enum check_verdict weigh(const struct check_plan *plan, enum check_verdict verdict)
{
	return plan->strict && verdict == VERDICT_WARN ? VERDICT_FAIL : verdict;
}

static const char *device_name(const struct check_plan *plan)
{
	return plan->device.device ? plan->device.device : "soft";
}

static void print_heading(const struct check_plan *plan, const char *module)
{
	if (plan->style == STYLE_TAP)
		fputs("TAP version 13\n# ", stdout);
	fputs("Module ", stdout);
	cli_put_text(stdout, plan->device.module ? plan->device.module : module);
	fputs(" on ", stdout);
	cli_put_text(stdout, device_name(plan));
	puts(plan->device.via_udi ? ", through UDI" : "");
}

static void print_findings(const struct check_result *result, const char *indent)
{
	for (unsigned i = 0; i < result->count; i++) {
		const struct check_finding *const finding = &result->findings[i];

		printf("%s%s", indent, finding->verdict == VERDICT_WARN ? "warning: " : "");
		cli_put_text(stdout, finding->message);
		putchar('\n');
	}
	if (result->omitted)
		printf("%sand %u more\n", indent, result->omitted);
}

static void print_human(const struct check_plan *plan, const struct check_rule *rule,
			const struct check_result *result)
{
	char name[CHECK_NAME_BYTES];

	snprintf(name, sizeof(name), plan->device.display ? "%s:%d" : "%s", rule->name,
		 (int)plan->device.display);
	printf("%-4s  %-*s  ", verdict_labels[weigh(plan, result->verdict)], NAME_COLUMNS, name);
	if (result->verdict == VERDICT_SKIP) {
		print_findings(result, "");
		return;
	}
	puts(rule->summary);
	print_findings(result, "        ");
}

static void print_tap(const struct check_report *report, const struct check_rule *rule,
		      const struct check_result *result)
{
	const bool failed = weigh(report->plan, result->verdict) == VERDICT_FAIL;

	printf("%sok %u - %s", failed ? "not " : "", report->total, rule->name);
	if (report->plan->device.display)
		printf(" (display %d)", (int)report->plan->device.display);
	printf(": %s%s", rule->summary, result->verdict == VERDICT_SKIP ? "" : "\n");
	print_findings(result, result->verdict == VERDICT_SKIP ? " # SKIP " : "#   ");
}

static void print_json(const struct check_plan *plan, const char *module,
		       const struct check_rule *rule, const struct check_result *result)
{
	json_object *const object = out_object();

	out_add_text(object, "rule", rule->name);
	out_add_text(object, "status", verdict_names[weigh(plan, result->verdict)]);
	out_add_text(object, "summary", rule->summary);
	out_add_text(object, "device", device_name(plan));
	out_add_text(object, "module", module);
	out_add_int(object, "display", plan->device.display);
	json_object *const findings = out_add_array(object, "findings");

	for (unsigned i = 0; i < result->count; i++) {
		const struct check_finding *const finding = &result->findings[i];
		json_object *const member = out_add_object(findings, NULL);

		out_add_text(member, "severity", verdict_names[finding->verdict]);
		out_add_text(member, "entry", *finding->entry ? finding->entry : NULL);
		out_add_text(member, "message", finding->message);
	}
	out_add_int(object, "omitted", result->omitted);
	out_print(object);
}

void check_report_rule(struct check_report *report, const char *module,
		       const struct check_rule *rule, const struct check_result *result)
{
	const struct check_plan *const plan = report->plan;

	if (!report->begun && plan->style != STYLE_JSON)
		print_heading(plan, module);
	report->begun = true;
	report->total++;
	report->counts[weigh(plan, result->verdict)]++;
	if (plan->style == STYLE_HUMAN)
		print_human(plan, rule, result);
	else if (plan->style == STYLE_TAP)
		print_tap(report, rule, result);
	else
		print_json(plan, module, rule, result);
	cli_flush();
}

void check_report_end(const struct check_report *report, bool complete)
{
	const enum check_style style = report->plan->style;
	const unsigned *const counts = report->counts;

	if (style == STYLE_TAP && !complete)
		puts("Bail out! The module could not be checked.");
	if (style == STYLE_JSON || !complete)
		return;
	if (style == STYLE_TAP)
		printf("1..%u\n# ", report->total);
	printf("%u passed, %u with warnings, %u failed, %u skipped\n", counts[VERDICT_PASS],
	       counts[VERDICT_WARN], counts[VERDICT_FAIL], counts[VERDICT_SKIP]);
}

void check_report_list(const struct check_plan *plan)
{
	for (int i = 0; i < check_rule_count; i++) {
		const struct check_rule *const rule = &check_rules[i];

		if (!plan->selected[i])
			continue;
		if (plan->style != STYLE_JSON) {
			printf("%-*s  %s\n", NAME_COLUMNS, rule->name, rule->summary);
			continue;
		}
		json_object *const object = out_object();

		out_add_text(object, "rule", rule->name);
		out_add_text(object, "summary", rule->summary);
		out_print(object);
	}
}
