/* SPDX-License-Identifier: MIT */
#include "tools/commands.h"
#include "tools/common/driver-log.h"

#include <errno.h>
#include <string.h>

static const struct command {
	const char *name;
	enum cli_exit (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "list", command_list, "devices, the modules that match them, and installed modules" },
	{ "info", command_info, "what a device can do, in hardware and in software" },
	{ "modes", command_modes, "the modes that chip and monitor both take" },
	{ "show", command_show, "set a mode and show pictures or a test card" },
	{ "edid", command_edid, "read and decode monitors' EDIDs" },
	{ "ddc", command_ddc, "get and set a monitor's controls over DDC/CI" },
	{ "timing", command_timing, "calculate DMT, VIC, CVT and GTF timings" },
	{ "check", command_check, "test a module against the rules of the driver interface" },
	{ "port", command_port, "build a QNX driver's source into a devg and a UDI module" },
	{ "udi", command_udi, "the connectors, engines and operator trees of a UDI provider" },
	{ NULL, NULL, NULL },
};

static void print_help(FILE *stream)
{
	fputs("Usage: devgctl COMMAND [OPTIONS]\n"
	      "Drives display chips through devg modules, and reads monitors.\n\n",
	      stream);
	for (const struct command *command = commands; command->name; command++)
		fprintf(stream, "  %-8s %s\n", command->name, command->summary);
	fputs("\n'devgctl COMMAND --help' gives a command's options, and --version the version.\n"
	      "Exit status: 0 done, 1 failed, 2 wrong usage, 3 the thing examined is faulty.\n\n"
	      "Example:\n"
	      "  devgctl show --device qemu:vga --screenshot card.png\n",
	      stream);
}

static enum cli_exit dispatch(int argc, char **argv)
{
	if (argc < 2) {
		print_help(stderr);
		return CLI_USAGE;
	}
	if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
	    strcmp(argv[1], "help") == 0) {
		print_help(stdout);
		return CLI_DONE;
	}
	if (strcmp(argv[1], "--version") == 0 || (argc == 3 && strcmp(argv[2], "--version") == 0)) {
		puts("devgctl (devgkit) " PACKAGE_VERSION);
		return CLI_DONE;
	}
	for (const struct command *command = commands; command->name; command++) {
		if (strcmp(argv[1], command->name) == 0) {
			cli_set_command(command->name);
			return command->run(argc - 1, argv + 1);
		}
	}
	return cli_usage_error("unknown command '%s'", argv[1]);
}

int main(int argc, char **argv)
{
	const enum cli_exit result = dispatch(argc, argv);

	if (result == CLI_FAILED)
		driver_log_replay();
	if (fflush(stdout) || ferror(stdout))
		return (int)cli_fail("standard output: %s", strerror(errno));
	return (int)result;
}
