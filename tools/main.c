/* SPDX-License-Identifier: MIT */
#include "tools/commands.h"
#include "tools/common/device.h"
#include "tools/common/driver-log.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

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

static enum cli_exit print_version(void)
{
	puts("devgctl (devgkit) " PACKAGE_VERSION);
	return CLI_DONE;
}

static enum cli_exit run(int argc, char **argv)
{
	const struct command *command = commands;

	while (command->name && strcmp(argv[0], command->name) != 0)
		command++;
	if (!command->name)
		return cli_usage_error(*argv[0] == '-' ? "a command has to come before '%s'" :
							 "unknown command '%s'",
				       argv[0]);
	if (argc == 2 && strcmp(argv[1], "--version") == 0)
		return print_version();
	cli_set_command(command->name);
	return command->run(argc, argv);
}

static enum cli_exit dispatch(int argc, char **argv)
{
	if (argc < 2) {
		print_help(stderr);
		return CLI_USAGE;
	}
	if (strcmp(argv[1], "help") == 0 && argc > 2 && *argv[2] != '-')
		return run(2, (char *[]){ argv[2], (char *)"--help", NULL });
	if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
	    strcmp(argv[1], "help") == 0) {
		print_help(stdout);
		return CLI_DONE;
	}
	return strcmp(argv[1], "--version") == 0 ? print_version() : run(argc - 1, argv + 1);
}

/*
 * A closed standard stream would lend its number to an emulator's socket or an output file, and
 * text would go there. Each gets a descriptor that is open the wrong way, so using it still fails.
 */
static bool plug_closed_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 &&
		    open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd)
			return false;
	return true;
}

int main(int argc, char **argv)
{
	if (!plug_closed_streams())
		return (int)cli_fail("a standard stream is closed, and /dev/null does not open");
	const enum cli_exit result = dispatch(argc, argv);

	device_defer_broken_pipe(false);
	if (result == CLI_FAILED)
		driver_log_replay();
	const int error = cli_flush();

	return (int)(error ? cli_fail("standard output: %s", strerror(error)) : result);
}
