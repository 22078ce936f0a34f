/* SPDX-License-Identifier: MIT */
/* The options that every device command takes. */
#ifndef TOOLS_DEVICE_H
#define TOOLS_DEVICE_H

#include "tools/cli.h"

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
#define DEVICE_OPTIONS                                                                \
	{ "device", required_argument, NULL, OPTION_DEVICE },                         \
		{ "monitor", required_argument, NULL, OPTION_MONITOR },               \
		{ "module", required_argument, NULL, OPTION_MODULE },                 \
		{ "module-options", required_argument, NULL, OPTION_MODULE_OPTIONS }, \
		{ "display", required_argument, NULL, OPTION_DISPLAY },               \
		{ "via", required_argument, NULL, OPTION_VIA },                       \
		{ "trace", no_argument, NULL, OPTION_TRACE },                         \
	{                                                                             \
		"force", no_argument, NULL, OPTION_FORCE                              \
	}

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

/* Reports a failure itself. `display` may be NULL. */
enum cli_exit device_open(const struct device_options *options, devg_device **device,
			  devg_display **display);

#endif
