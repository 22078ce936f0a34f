/* SPDX-License-Identifier: MIT */
/* devgctl check: the options. */
#include "tools/check/check.h"
#include "tools/commands.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define USUAL_TIMEOUT_S 10
#define LONGEST_TIMEOUT_S 86400

static const char help[] =
	"Usage: devgctl check [OPTIONS]\n"
	"Tests a module against the rules of the driver interface, on each of its displays.\n"
	"It sets modes and draws. The exit status is 3 if a rule fails.\n\n"
	"  --list                 print the rules, and run none\n"
	"  --rule NAMES           only these rules; separated by commas, with * as a wildcard\n"
	"  --skip NAMES           all but these\n"
	"  --strict               count warnings as failures\n"
	"  --timeout SECONDS      how long one entry may take (10)\n"
	"  --tap                  Test Anything Protocol, version 13\n"
	"  --json                 one object for each rule\n\n"
	"%s\nExample:\n"
	"  devgctl check --device qemu:vga --module ./devg-mine.so --rule 'list-*,fini'\n";

/* Marks the rules that a list of patterns names. False after a message. */
static bool mark_rules(char *patterns, bool marks[CHECK_MOST_RULES])
{
	for (const char *pattern; (pattern = strsep(&patterns, ","));) {
		bool found = false;

		for (int i = 0; i < check_rule_count; i++)
			if (fnmatch(pattern, check_rules[i].name, 0) == 0)
				found = marks[i] = true;
		if (!found) {
			cli_usage_error("no rule is named '%s'; --list prints them", pattern);
			return false;
		}
	}
	return true;
}

struct choices {
	bool named[CHECK_MOST_RULES], left_out[CHECK_MOST_RULES];
	bool any_named, list;
};

static bool take_style(struct check_plan *plan, enum check_style style)
{
	if (plan->style != STYLE_HUMAN && plan->style != style) {
		cli_usage_error("--tap and --json exclude each other");
		return false;
	}
	plan->style = style;
	return true;
}

static bool take_option(struct check_plan *plan, struct choices *choices, int option)
{
	switch (option) {
	case 'l':
		return choices->list = true;
	case 'r':
		return choices->any_named = mark_rules(optarg, choices->named);
	case 'x':
		return mark_rules(optarg, choices->left_out);
	case 's':
		return plan->strict = true;
	case 't':
		if (cli_parse_int(optarg, 1, LONGEST_TIMEOUT_S, &plan->timeout_s))
			return true;
		cli_usage_error("--timeout takes 1 to %d seconds, not '%s'", LONGEST_TIMEOUT_S,
				optarg);
		return false;
	case 'T':
		return take_style(plan, STYLE_TAP);
	case 'j':
		return take_style(plan, STYLE_JSON);
	default:
		plan->all_displays &= option != OPTION_DISPLAY;
		return device_option_take(&plan->device, option, optarg);
	}
}

static bool select_rules(struct check_plan *plan, const struct choices *choices)
{
	bool any = false;

	for (int i = 0; i < check_rule_count; i++) {
		plan->selected[i] =
			(choices->named[i] || !choices->any_named) && !choices->left_out[i];
		any |= plan->selected[i];
	}
	return any;
}

/* False if that leaves nothing to run. */
static bool drop_whole_device_rules(struct check_plan *plan)
{
	bool any = false;

	for (int i = 0; i < check_rule_count; i++) {
		plan->selected[i] &= !check_rules[i].whole_device;
		any |= plan->selected[i];
	}
	return any;
}

static enum cli_exit check_displays(struct check_plan *plan)
{
	struct check_report report = { .plan = plan };
	int displays = 0;
	enum cli_exit result = check_supervise(plan, &report, &displays);

	while (!result && plan->all_displays && ++plan->device.display < displays &&
	       drop_whole_device_rules(plan))
		result = check_supervise(plan, &report, &displays);
	check_report_end(&report, !result);
	return result ? result : report.counts[VERDICT_FAIL] ? CLI_FAULTY : CLI_DONE;
}

enum cli_exit command_check(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTIONS,
						 { "list", no_argument, NULL, 'l' },
						 { "rule", required_argument, NULL, 'r' },
						 { "skip", required_argument, NULL, 'x' },
						 { "strict", no_argument, NULL, 's' },
						 { "timeout", required_argument, NULL, 't' },
						 { "tap", no_argument, NULL, 'T' },
						 { "json", no_argument, NULL, 'j' },
						 { "help", no_argument, NULL, 'h' },
						 { NULL, 0, NULL, 0 } };
	struct check_plan plan = { .timeout_s = USUAL_TIMEOUT_S, .all_displays = true };
	struct choices choices = { 0 };

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1;) {
		if (option == 'h') {
			printf(help, device_options_help);
			return CLI_DONE;
		}
		if (!take_option(&plan, &choices, option))
			return CLI_USAGE;
	}
	if (optind < argc)
		return cli_usage_error("unexpected argument '%s'; name a module with --module",
				       argv[optind]);
	if (!select_rules(&plan, &choices))
		return cli_usage_error("--skip leaves no rule");
	if (choices.list) {
		check_report_list(&plan);
		return CLI_DONE;
	}
	enum cli_exit result = device_params(&plan.device, &plan.params);

	if (!result)
		result = check_displays(&plan);
	free((void *)plan.params.monitor_edid);
	return result;
}
