/* SPDX-License-Identifier: MIT */
#include "tools/common/device.h"

#include "tools/common/driver-log.h"
#include "tools/edid/input.h"

#include <devg/udi.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLOSING_SECONDS 10

const char device_options_help[] =
	"Device options:\n"
	"  --device DEVICE        soft (the default), qemu:MODEL, memory[:FILE] or pci:BB:DD.F\n"
	"  --monitor FILE         the EDID of a simulated monitor, binary or pasted\n"
	"  --module NAME|PATH     in place of the module that matches; udi:PATH is a UDI driver\n"
	"  --module-options TEXT  for the module's init\n"
	"  --display N            which output of the device, from 0\n"
	"  --via udi              go through the UDI gfx metalanguage and back\n"
	"  --trace                log table calls, UDI operations and register accesses\n"
	"  --force                take a device that a kernel driver holds\n";

static volatile sig_atomic_t interrupted;

struct monitor {
	uint8_t *edid;
	size_t bytes, count;
};

bool device_option_take(struct device_options *options, int option, const char *value)
{
	options->given |= option != OPTION_TRACE;
	switch (option) {
	case OPTION_DEVICE:
		options->device = value;
		return true;
	case OPTION_MONITOR:
		options->monitor = value;
		return true;
	case OPTION_MODULE:
		options->module = value;
		return true;
	case OPTION_MODULE_OPTIONS:
		options->module_options = value;
		return true;
	case OPTION_DISPLAY:
		if (cli_parse_int(value, 0, INT32_MAX, &options->display))
			return true;
		cli_usage_error("--display takes a number from 0, not '%s'", value);
		return false;
	case OPTION_VIA:
		options->via_udi = strcmp(value, "udi") == 0;
		if (!options->via_udi)
			cli_usage_error("--via takes only 'udi', not '%s'", value);
		return options->via_udi;
	case OPTION_TRACE:
		return options->trace = true;
	case OPTION_FORCE:
		return options->force = true;
	default:
		return false;
	}
}

static void keep_monitor(const struct edid_input *input, void *user)
{
	struct monitor *const monitor = user;

	if (monitor->count++)
		return;
	if (input->warning)
		cli_warn("%s: %s", input->source, input->warning);
	monitor->edid = malloc(input->bytes + 1);
	monitor->bytes = input->bytes;
	if (monitor->edid)
		memcpy(monitor->edid, input->data, input->bytes);
}

static enum cli_exit read_monitor(const char *path, struct devg_open_params *params)
{
	struct monitor monitor = { 0 };
	enum cli_exit result = CLI_DONE;

	if (edid_visit_file(path, keep_monitor, &monitor))
		result = cli_fail_library();
	else if (monitor.count > 1)
		result = cli_fail("%s holds %zu EDIDs, and --monitor takes one", path,
				  monitor.count);
	else if (!monitor.edid)
		result = cli_fail("out of memory");
	if (result) {
		free(monitor.edid);
		return result;
	}
	params->monitor_edid = monitor.edid;
	params->monitor_edid_bytes = monitor.bytes;
	return CLI_DONE;
}

static void log_line(void *user, devg_log_level level, const char *line)
{
	const struct device_options *const options = user;

	if (level <= DEVG_LOG_WARNING)
		cli_warn("%s", line);
	else if (options->trace)
		fprintf(stderr, "%s: %s\n", level == DEVG_LOG_INFO ? "driver" : "trace", line);
	else
		driver_log_keep(line);
}

static bool has_own_monitor(const char *device)
{
	return device && (strncmp(device, "qemu:", strlen("qemu:")) == 0 ||
			  strncmp(device, "pci:", strlen("pci:")) == 0);
}

enum cli_exit device_params(const struct device_options *options, struct devg_open_params *params)
{
	/* A ported driver may read a simulated monitor on any device. */
	if (options->monitor && !options->module && has_own_monitor(options->device))
		cli_warn("--monitor is for simulated monitors, and %s has its own",
			 options->device);
	*params = (struct devg_open_params){
		.size = sizeof(*params),
		.flags = (options->force ? DEVG_OPEN_FORCE : 0) |
			 (options->trace ? DEVG_OPEN_TRACE : 0),
		.device = options->device,
		.module = options->module,
		.module_options = options->module_options,
		.log = log_line,
		.log_user = (void *)options,
	};
	return options->monitor ? read_monitor(options->monitor, params) : CLI_DONE;
}

/* The alarm ends a command that is stuck in a driver. */
static void note_signal(int number)
{
	(void)number;
	interrupted = true;
	alarm(CLOSING_SECONDS);
}

void device_catch_signals(void (*handler)(int), int flags)
{
	const struct sigaction action = { .sa_handler = handler, .sa_flags = flags };
	struct sigaction hangup;

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as by nohup */
		sigaction(SIGHUP, &action, NULL);
}

void device_defer_broken_pipe(bool defer)
{
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGPIPE);
	pthread_sigmask(defer ? SIG_BLOCK : SIG_UNBLOCK, &set, NULL);
}

enum cli_exit device_open(const struct device_options *options, devg_device **device,
			  devg_display **display)
{
	struct devg_open_params params;
	const enum cli_exit result = device_params(options, &params);

	*device = NULL;
	if (result)
		return result;
	device_catch_signals(note_signal, (int)(SA_RESETHAND | SA_RESTART));
	device_defer_broken_pipe(true);
	driver_log_explain_crashes();
	devg_status status =
		(options->via_udi ? devg_udi_device_open : devg_device_open)(&params, device);

	free((void *)params.monitor_edid);
	if (!status && display)
		status = devg_device_get_display(*device, (uint32_t)options->display, display);
	if (!status)
		return CLI_DONE;
	devg_device_close(*device);
	*device = NULL;
	return cli_fail_library();
}

bool device_interrupted(void)
{
	sigset_t pending;

	return interrupted || (sigpending(&pending) == 0 && sigismember(&pending, SIGPIPE) == 1);
}

/* This question reaches no driver, and a failure of the device goes before any other answer. */
devg_status device_check(devg_device *device)
{
	struct devg_layer layer = { .size = sizeof(layer) };
	devg_display *display;
	devg_status status = devg_device_get_display(device, 0, &display);

	if (!status)
		status = devg_display_get_layer(display, 0, &layer);
	const bool shows_nothing = status == DEVG_ERR_INVALID || status == DEVG_ERR_NOT_FOUND;

	return shows_nothing ? DEVG_OK : status;
}

devg_status device_close(devg_device *device, devg_status status)
{
	if (!status)
		status = device_check(device);
	devg_device_close(device);
	return status;
}

/* A signal may go to one of the library's threads, so the flag is looked at now and then. */
void device_hold(devg_device *device)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	char byte = 0;

	cli_flush();
	while (!device_interrupted() && byte != '\n' && !device_check(device))
		if (poll(&input, 1, 100) > 0 && read(input.fd, &byte, 1) <= 0)
			input.fd = -1; /* with no input, only a signal ends the wait */
}
