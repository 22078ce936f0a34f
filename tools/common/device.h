/* SPDX-License-Identifier: MIT */
/* The options that every device command takes. */
#ifndef TOOLS_COMMON_DEVICE_H
#define TOOLS_COMMON_DEVICE_H

#include "tools/common/cli.h"

enum device_option {
	OPTION_DEVICE = 0x100,
	OPTION_MONITOR,
	OPTION_MODULE,
	OPTION_MODULE_OPTIONS,
	OPTION_DISPLAY,
	OPTION_VIA,
	OPTION_TRACE,
	OPTION_FORCE,
	OPTION_OWN /* a command numbers its own long options from here */
};

/* Rows for a command's table of long options. */
/* clang-format off */
#define DEVICE_OPTIONS                                                        \
	{ "device", required_argument, NULL, OPTION_DEVICE },                 \
	{ "monitor", required_argument, NULL, OPTION_MONITOR },               \
	{ "module", required_argument, NULL, OPTION_MODULE },                 \
	{ "module-options", required_argument, NULL, OPTION_MODULE_OPTIONS }, \
	{ "display", required_argument, NULL, OPTION_DISPLAY },               \
	{ "via", required_argument, NULL, OPTION_VIA },                       \
	{ "trace", no_argument, NULL, OPTION_TRACE },                         \
	{ "force", no_argument, NULL, OPTION_FORCE }
/* clang-format on */

/* The paragraph that describes them in --help. */
extern const char device_options_help[];

/* Start with all zero. */
struct device_options {
	const char *device, *monitor, *module, *module_options;
	int32_t display;
	bool via_udi, trace, force;
	bool given; /* whether any but --trace was */
};

/* Takes what cli_next_option() gave. False, after a message, for anything wrong, '?' included. */
bool device_option_take(struct device_options *options, int option, const char *value);

/* The parameters that the options stand for. The caller frees `monitor_edid`. Reports a failure. */
enum cli_exit device_params(const struct device_options *options, struct devg_open_params *params);

/*
 * Reports a failure itself. `display` may be NULL. From here on SIGINT, SIGTERM and SIGHUP let the
 * command finish and close the device, for up to ten seconds, and SIGPIPE is deferred.
 */
enum cli_exit device_open(const struct device_options *options, devg_device **device,
			  devg_display **display);

/* Whether such a signal has come. */
bool device_interrupted(void);

/*
 * The lasting failure of a device, such as one whose emulator has died. Calls that only describe a
 * device do not report it, so a command asks before it says that all went well.
 */
devg_status device_check(devg_device *device);

/* Closes the device. Gives `status` if that is a failure, and otherwise what device_check() did. */
devg_status device_close(devg_device *device, devg_status status);

/* Waits for a line on standard input, for such a signal, or until the device fails. */
void device_hold(devg_device *device);

/* Sets the handler of those first three signals, with sigaction()'s flags. */
void device_catch_signals(void (*handler)(int), int flags);

/* While it is deferred, a write to a closed pipe just fails. The signal comes afterwards. */
void device_defer_broken_pipe(bool defer);

#endif
