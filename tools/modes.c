/* SPDX-License-Identifier: MIT */
#include "tools/commands.h"
#include "tools/common/describe.h"
#include "tools/common/device.h"
#include "tools/common/json-mode.h"

static const char help[] =
	"Usage: devgctl modes [OPTIONS]\n"
	"Lists the modes that chip and monitor both take, best first, and why others are out.\n\n"
	"  --format FORMAT        xrgb8888, rgb888, rgb565, argb1555 or pal8; by default\n"
	"                         the first of these that has a usable mode\n"
	"  --json                 one object for each usable mode\n"
	"  --all                  with --json, the other modes too\n\n"
	"%s\nExample:\n"
	"  devgctl modes --device qemu:cirrus --format rgb565\n";

struct printer {
	bool json, all;
	size_t usable, unusable;
};

static void print_json(const struct devg_timing *timing, enum devg_verdict verdict)
{
	json_object *const object = out_object();

	out_add_mode_members(object, timing);
	out_add_bool(object, "usable", verdict == DEVG_MODE_USABLE);
	out_add_text(object, "reason",
		     verdict == DEVG_MODE_USABLE ? NULL : devg_verdict_text(verdict));
	out_print(object);
}

static void print_mode(void *user, const struct devg_timing *timing, enum devg_verdict verdict)
{
	struct printer *const printer = user;
	const bool usable = verdict == DEVG_MODE_USABLE;
	const bool is_first = (usable ? printer->usable++ : printer->unusable++) == 0;

	if (printer->json) {
		if (usable || printer->all)
			print_json(timing, verdict);
		return;
	}
	if (is_first)
		puts(usable	     ? "Usable, best first:" :
		     printer->usable ? "\nNot usable:" :
				       "Not usable:");
	printf("  %-20s %8.3f MHz  %s", describe_mode(timing).text,
	       timing->pixel_clock_khz / 1000.0, cli_origin_name(timing));
	if (timing->flags & DEVG_TIMING_PREFERRED)
		fputs(", preferred", stdout);
	if (!usable)
		printf(": %s", devg_verdict_text(verdict));
	putchar('\n');
}

enum cli_exit command_modes(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTIONS,
						 { "format", required_argument, NULL, 'f' },
						 { "json", no_argument, NULL, 'j' },
						 { "all", no_argument, NULL, 'a' },
						 { "help", no_argument, NULL, 'h' },
						 { NULL, 0, NULL, 0 } };
	struct device_options chosen = { 0 };
	struct printer printer = { 0 };
	devg_format format = DEVG_FORMAT_RESERVED;
	devg_device *device;
	devg_display *display;

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1;) {
		if (option == 'h') {
			printf(help, device_options_help);
			return CLI_DONE;
		}
		if (option == 'j')
			printer.json = true;
		else if (option == 'a')
			printer.all = true;
		else if (option == 'f' ? !take_mode_format(optarg, &format) :
					 !device_option_take(&chosen, option, optarg))
			return CLI_USAGE;
	}
	if (optind < argc)
		return cli_usage_error("unexpected argument '%s'", argv[optind]);
	const enum cli_exit result = device_open(&chosen, &device, &display);

	if (result)
		return result;
	if (format == DEVG_FORMAT_RESERVED)
		format = default_mode_format(display);
	const devg_status status = devg_display_list_modes(display, format, print_mode, &printer);

	if (device_close(device, status))
		return cli_fail_library();
	return printer.usable ? CLI_DONE : cli_fail("chip and monitor have no mode in common");
}
