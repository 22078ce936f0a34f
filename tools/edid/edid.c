/* SPDX-License-Identifier: MIT */
/* devgctl edid: its options, its sources, and what becomes of each EDID. */
#include "tools/commands.h"
#include "tools/common/device.h"
#include "tools/edid/report.h"
#include "tools/common/files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum option_code {
	OPTION_BUS = OPTION_OWN,
	OPTION_CHECK,
	OPTION_JSON,
	OPTION_MODELINES,
	OPTION_RAW,
	OPTION_REPAIR
};

struct job {
	struct device_options device;
	const char *bus, *repair_path;
	bool verbose, check, json, modelines, raw;

	size_t seen;
	bool failed, faulty;
	/* --raw and --repair hold the EDID back until it is known to be the only one. */
	uint8_t *held;
	size_t held_bytes;
	char *held_source;
};

static const char help[] =
	"Usage: devgctl edid [OPTIONS] [FILE...|-]\n"
	"Decodes monitors' EDIDs. A file may be binary, or any text with a hex dump in it. With no\n"
	"file, --bus or --device, reads every connected monitor that Linux publishes.\n\n"
	"  -v, --verbose     every field, mode and finding\n"
	"  --check           the conformance findings; a broken rule makes the exit status 3\n"
	"  --modelines       a modeline for each mode\n"
	"  --json            everything, as one object an EDID\n"
	"  --raw             write the bytes of one EDID to standard output\n"
	"  --repair OUT      write a mended copy of one EDID\n"
	"  --bus BUS         read the monitor on /dev/i2c-N, N, or a connector such as DP-1\n\n";

static const char example[] = "\nExamples:\n"
			      "  devgctl edid\n"
			      "  xrandr --verbose | devgctl edid --modelines -\n";

static void print_views(const struct job *job, const struct edid_report *report)
{
	if (job->json) {
		edid_print_json(report);
		return;
	}
	if (job->seen > 1 && (job->verbose || job->modelines || !job->check))
		putchar('\n');
	if (job->verbose || (!job->check && !job->modelines))
		edid_print_overview(report);
	if (job->verbose) {
		edid_print_details(report);
		putchar('\n');
	}
	if (job->verbose || job->check)
		edid_print_findings(report);
	if (!job->modelines)
		return;
	edid_print_modelines(report);
	if (report->summary.status != DEVG_EDID_OK && !job->verbose && !job->check)
		cli_warn("%s: %s: %s", report->input->source, edid_status_name(report),
			 report->findings[0].message);
}

static void hold(struct job *job, const struct edid_input *input)
{
	if (job->seen > 1)
		return;
	job->held = edid_require(malloc(input->bytes + 1));
	job->held_source = edid_require(strdup(input->source));
	memcpy(job->held, input->data, input->bytes);
	job->held_bytes = input->bytes;
}

static void take_edid(const struct edid_input *input, void *user)
{
	struct job *const job = user;
	struct edid_report report;

	job->seen++;
	if (input->warning)
		cli_warn("%s: %s", input->source, input->warning);
	if (job->raw || job->repair_path) {
		hold(job, input);
		return;
	}
	edid_report_make(&report, input);
	print_views(job, &report);
	job->faulty |= report.summary.status != DEVG_EDID_OK ||
		       (job->check && report.severity_counts[DEVG_EDID_WARNING]);
	edid_report_free(&report);
}

static void note_outcome(struct job *job, const char *source, devg_status status)
{
	if (!status)
		return;
	job->failed = true;
	cli_fail_library();
	if (job->json)
		edid_print_json_failure(source, devg_error_message());
}

static void read_device(struct job *job)
{
	static uint8_t bytes[DEVG_MAX_EDID_BYTES];
	struct edid_input input = { .source = job->device.device ? job->device.device : "soft",
				    .data = bytes };
	devg_device *device;
	devg_display *display;
	const enum cli_exit opened = device_open(&job->device, &device, &display);

	if (opened) {
		job->failed = true;
		if (job->json)
			edid_print_json_failure(input.source, devg_error_message());
		return;
	}
	devg_status status = devg_display_read_edid(display, bytes, sizeof(bytes), &input.bytes);

	if (status) {
		status = devg_error_set(status, "%s: %s", input.source, devg_error_message());
	} else {
		input.warning = *devg_error_message() ? devg_error_message() : NULL;
		take_edid(&input, job);
	}
	note_outcome(job, input.source, status);
	devg_device_close(device);
}

static void read_sources(struct job *job, int count, char **paths)
{
	if (job->device.given)
		read_device(job);
	if (job->bus)
		note_outcome(job, job->bus, edid_visit_bus(job->bus, take_edid, job));
	for (int i = 0; i < count; i++)
		note_outcome(job, paths[i], edid_visit_file(paths[i], take_edid, job));
	if (!job->device.given && !job->bus && !count)
		note_outcome(job, "connected monitors", edid_visit_connected(take_edid, job));
}

static void tell_of_error(void *user, const struct devg_edid_finding *finding)
{
	const struct job *const job = user;

	if (finding->severity == DEVG_EDID_ERROR)
		cli_warn("%s: block %u: %s", job->held_source, finding->block, finding->message);
}

static enum cli_exit write_held(struct job *job)
{
	static const struct devg_edid_visitor visitor = { .size = sizeof(visitor),
							  .finding = tell_of_error };
	struct devg_edid_summary summary = { .size = sizeof(summary) };
	const char *const path = job->raw ? "-" : job->repair_path;

	if (job->failed)
		return CLI_FAILED;
	if (job->seen > 1)
		return cli_fail("%s writes one EDID, and there are %zu: name one source",
				job->raw ? "--raw" : "--repair", job->seen);
	if (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))
		return cli_fail("an EDID is binary: send standard output to a file or a pipe");
	(void)devg_edid_decode(job->held, job->held_bytes, &visitor, job, &summary);
	if (job->repair_path && devg_edid_repair(job->held, &job->held_bytes))
		return cli_fail("%s cannot be mended, so %s was not written", job->held_source,
				path);
	if (file_write(path, job->held, job->held_bytes))
		return cli_fail_library();
	if (job->raw)
		return summary.status == DEVG_EDID_OK ? CLI_DONE : CLI_FAULTY;
	cli_warn("%s: %s; wrote %zu bytes to %s", job->held_source,
		 summary.status == DEVG_EDID_OK ? "no damage found" : "mended", job->held_bytes,
		 path);
	return CLI_DONE;
}

static bool take_option(struct job *job, int option)
{
	job->verbose |= option == 'v';
	job->check |= option == OPTION_CHECK;
	job->json |= option == OPTION_JSON;
	job->modelines |= option == OPTION_MODELINES;
	job->raw |= option == OPTION_RAW;
	if (option == OPTION_BUS && job->bus) {
		cli_usage_error("give --bus once");
		return false;
	}
	if (option == OPTION_BUS)
		job->bus = optarg;
	if (option == OPTION_REPAIR)
		job->repair_path = optarg;
	return option == 'v' || option >= OPTION_OWN ||
	       device_option_take(&job->device, option, optarg);
}

enum cli_exit command_edid(int argc, char **argv)
{
	static const struct option options[] = {
		DEVICE_OPTIONS,
		{ "bus", required_argument, NULL, OPTION_BUS },
		{ "check", no_argument, NULL, OPTION_CHECK },
		{ "json", no_argument, NULL, OPTION_JSON },
		{ "modelines", no_argument, NULL, OPTION_MODELINES },
		{ "raw", no_argument, NULL, OPTION_RAW },
		{ "repair", required_argument, NULL, OPTION_REPAIR },
		{ "verbose", no_argument, NULL, 'v' },
		{ "help", no_argument, NULL, 'h' },
		{ NULL, 0, NULL, 0 },
	};
	struct job job = { 0 };

	for (int option; (option = cli_next_option(argc, argv, "v", options)) != -1;) {
		if (option == 'h') {
			printf("%s%s%s", help, device_options_help, example);
			return CLI_DONE;
		}
		if (!take_option(&job, option))
			return CLI_USAGE;
	}
	const int writers = job.raw + !!job.repair_path;

	if (writers && (writers > 1 || job.verbose || job.check || job.json || job.modelines))
		return cli_usage_error("--raw and --repair go with no other kind of output");
	if (job.json && job.modelines)
		return cli_usage_error("give only one of --json and --modelines");
	read_sources(&job, argc - optind, argv + optind);
	if (!writers)
		return job.failed ? CLI_FAILED : job.faulty ? CLI_FAULTY : CLI_DONE;
	const enum cli_exit result = write_held(&job);

	free(job.held);
	free(job.held_source);
	return result;
}
