/* SPDX-License-Identifier: MIT */
#include "tools/commands.h"
#include "tools/common/json.h"

#include <string.h>

#define DEVICE_COLUMNS 20
#define DEVICE_MODULE_COLUMNS 9
#define MODULE_COLUMNS 12
#define MATCH_COLUMNS 34

static const char help[] = "Usage: devgctl list [--json]\n"
			   "Lists devices, the modules that match them, and installed modules.\n"
			   "It touches no hardware and starts no emulator.\n\n"
			   "  --json  one object a line\n\n"
			   "Example:\n"
			   "  devgctl list\n";

static void print_json(void *kind, const struct devg_listing *entry)
{
	json_object *const object = out_object();

	out_add_text(object, "kind", kind);
	out_add_text(object, "name", entry->name);
	out_add_text(object, "description", entry->description);
	if (entry->path) {
		out_add_text(object, "path", entry->path);
	} else {
		out_add_text(object, "module", entry->module);
		out_add_text(object, "kernel_driver", entry->holder);
	}
	out_add_text(object, "problem", entry->problem);
	out_print(object);
}

static void print_column(const char *text, int width)
{
	cli_put_text(stdout, text);
	printf("%*s", (int)strlen(text) < width ? width - (int)strlen(text) : 1, "");
}

static void print_note(const char *label, const char *text)
{
	if (!text)
		return;
	printf(" [%s", label);
	cli_put_text(stdout, text);
	putchar(']');
}

static void print_device(void *user, const struct devg_listing *entry)
{
	(void)user;
	print_column(entry->name, DEVICE_COLUMNS);
	print_column(entry->module ? entry->module : "-", DEVICE_MODULE_COLUMNS);
	cli_put_text(stdout, entry->description);
	print_note("held by ", entry->holder);
	print_note("", entry->problem);
	putchar('\n');
}

static void print_module(void *user, const struct devg_listing *entry)
{
	(void)user;
	print_column(entry->name, MODULE_COLUMNS);
	print_column(*entry->description ? entry->description : "by name only", MATCH_COLUMNS);
	cli_put_text(stdout, entry->path);
	print_note("", entry->problem);
	putchar('\n');
}

static bool list_as_json(void)
{
	return !devg_list_devices(print_json, (void *)"device") &&
	       !devg_list_modules(print_json, (void *)"module");
}

static bool list_as_text(void)
{
	printf("%-*s%-*sDESCRIPTION\n", DEVICE_COLUMNS, "DEVICE", DEVICE_MODULE_COLUMNS, "MODULE");
	if (devg_list_devices(print_device, NULL))
		return false;
	printf("\n%-*s%-*sFILE\n", MODULE_COLUMNS, "MODULE", MATCH_COLUMNS, "MATCH");
	return !devg_list_modules(print_module, NULL);
}

enum cli_exit command_list(int argc, char **argv)
{
	static const struct option options[] = { { "json", no_argument, NULL, 'j' },
						 { "help", no_argument, NULL, 'h' },
						 { NULL, 0, NULL, 0 } };
	bool json = false;

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1;) {
		if (option == 'h') {
			fputs(help, stdout);
			return CLI_DONE;
		}
		if (option != 'j')
			return CLI_USAGE;
		json = true;
	}
	if (optind < argc)
		return cli_usage_error("unexpected argument '%s'", argv[optind]);
	return (json ? list_as_json() : list_as_text()) ? CLI_DONE : cli_fail_library();
}
