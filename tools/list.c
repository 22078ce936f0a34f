/* SPDX-License-Identifier: MIT */
#include "tools/commands.h"
#include "tools/common/json.h"

#include <string.h>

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

static void print_row(void *user, const struct devg_listing *entry)
{
	(void)user;
	print_column(entry->name, entry->path ? 12 : 20);
	if (entry->path)
		print_column(*entry->description ? entry->description : "by name only", 32);
	else
		print_column(entry->module ? entry->module : "-", 9);
	cli_put_text(stdout, entry->path ? entry->path : entry->description);
	print_note("held by ", entry->holder);
	print_note("", entry->problem);
	putchar('\n');
}

enum cli_exit command_list(int argc, char **argv)
{
	static const struct option options[] = { { "json", no_argument, NULL, 'j' },
						 { "help", no_argument, NULL, 'h' },
						 { NULL, 0, NULL, 0 } };
	bool json = false;

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1; json = true) {
		if (option == 'h')
			fputs(help, stdout);
		if (option != 'j')
			return option == 'h' ? CLI_DONE : CLI_USAGE;
	}
	if (optind < argc)
		return cli_usage_error("unexpected argument '%s'", argv[optind]);
	devg_listing_fn *const print = json ? print_json : print_row;

	if (!json)
		printf("%-20s%-9s%s\n", "DEVICE", "MODULE", "DESCRIPTION");
	if (devg_list_devices(print, (void *)"device"))
		return cli_fail_library();
	if (!json)
		printf("\n%-12s%-32s%s\n", "MODULE", "MATCH", "FILE");
	return devg_list_modules(print, (void *)"module") ? cli_fail_library() : CLI_DONE;
}
