/* SPDX-License-Identifier: MIT */
/* devgctl udi: the connectors, engines, ranges and operator trees of a provider. */
#include "tools/commands.h"
#include "tools/common/device.h"
#include "tools/common/picture.h"
#include "tools/udi/unit.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define CLIENT_TIMEOUT_MS 60000
#define MAX_UNITS 256 /* udi_index_t has 8 bits */

static const char help[] =
	"Usage: devgctl udi [OPTIONS]\n"
	"Prints the connectors and engines of a UDI gfx provider: each property with its range, and\n"
	"each operator tree with its buffers. The provider is the device's devg module, or the native\n"
	"UDI driver that --module udi:PATH names.\n\n"
	"  --set UNIT.PROPERTY=VALUE  sets a property first; c0 is connector 0, and e1 engine 1\n"
	"  --client FILE              runs a native UDI client instead of printing\n"
	"  --screenshot OUT.png       saves what the display shows afterwards, instead of printing\n"
	"  --all                      prints an engine in full even if it is like the one before\n"
	"  --json                     one object for each connector and engine\n\n";

static const char examples[] = "\nExamples:\n"
			       "  devgctl udi --device qemu:cirrus\n"
			       "  devgctl udi --set e1.FORMAT=nv12 --set e1.SOURCE_WIDTH=32\n";

struct setting {
	const char *text;
	enum devg_udi_unit kind;
	int32_t unit, property, value;
};

struct options {
	struct device_options device;
	struct setting *settings;
	size_t setting_count;
	const char *client, *screenshot;
	bool help, all, json, one_display;
};

static bool parse_value(const struct property_name *property, const char *text, int32_t *value)
{
	char name[32];

	for (uint32_t i = 0; property_value_name(property, i, name); i++) {
		if (strcasecmp(name, text) == 0) {
			*value = (int32_t)i;
			return true;
		}
	}
	return cli_parse_int(text, INT32_MIN, INT32_MAX, value);
}

static enum cli_exit parse_setting(const char *text, struct setting *setting)
{
	char kind, unit[8], name[32];
	int value_at = 0;

	if (sscanf(text, "%c%7[0-9].%31[^=]=%n", &kind, unit, name, &value_at) != 3 || !value_at ||
	    (kind != 'c' && kind != 'e') || !cli_parse_int(unit, 0, MAX_UNITS - 1, &setting->unit))
		return cli_usage_error("'%s' is not a setting such as c0.WIDTH=800 or e1.ENABLE=1",
				       text);
	setting->text = text;
	setting->kind = kind == 'e' ? DEVG_UDI_ENGINE : DEVG_UDI_CONNECTOR;

	const struct property_name *property = property_names(setting->kind);
	while (property->name && strcasecmp(property->name, name) != 0)
		property++;
	setting->property = (int32_t)property->number;
	if (!property->name && !cli_parse_int(name, 0, INT32_MAX, &setting->property))
		return cli_usage_error("%s has no property '%s'",
				       kind == 'e' ? "an engine" : "a connector", name);
	if (!parse_value(property, text + value_at, &setting->value))
		return cli_usage_error("'%s' is not a value of %s", text + value_at, name);
	return CLI_DONE;
}

static enum cli_exit parse_options(int argc, char **argv, struct options *options)
{
	enum {
		SET = OPTION_OWN,
		CLIENT,
		SCREENSHOT,
		ALL,
		JSON
	};
	static const struct option table[] = {
		DEVICE_OPTIONS,
		{ "set", required_argument, NULL, SET },
		{ "client", required_argument, NULL, CLIENT },
		{ "screenshot", required_argument, NULL, SCREENSHOT },
		{ "all", no_argument, NULL, ALL },
		{ "json", no_argument, NULL, JSON },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};

	for (int option; (option = cli_next_option(argc, argv, "", table)) != -1;) {
		options->one_display |= option == OPTION_DISPLAY;
		if (option == 'h')
			options->help = true;
		else if (option == CLIENT)
			options->client = optarg;
		else if (option == SCREENSHOT)
			options->screenshot = optarg;
		else if (option == ALL)
			options->all = true;
		else if (option == JSON)
			options->json = true;
		else if (option == SET ?
				 parse_setting(optarg,
					       &options->settings[options->setting_count++]) !=
					 CLI_DONE :
				 !device_option_take(&options->device, option, optarg))
			return CLI_USAGE;
	}
	return optind < argc ? cli_usage_error("unexpected argument '%s'", argv[optind]) : CLI_DONE;
}

struct survey {
	devg_udi *udi;
	uint32_t counts[2]; /* by enum devg_udi_unit */
	bool extended;
	bool wanted[2][MAX_UNITS];
	struct unit units[2]; /* the one being printed, and the one before */
	devg_log_fn *log;     /* that of every device command */
	void *log_user;
	char remark[256]; /* the provider's last line of information */
};

/* A nak has only a status, so a provider that knows more can only log it. */
static void keep_remark(void *user, devg_log_level level, const char *line)
{
	struct survey *survey = user;

	if (level == DEVG_LOG_INFO)
		snprintf(survey->remark, sizeof(survey->remark), " (%s)", line);
	survey->log(survey->log_user, level, line);
}

/* A chain that runs in a circle or off the end just stops. */
static devg_status want_chain(struct survey *survey, uint32_t connector)
{
	bool *wanted = survey->wanted[DEVG_UDI_ENGINE];
	uint32_t engine;
	devg_status status = devg_udi_get(survey->udi, DEVG_UDI_CONNECTOR, connector,
					  UDI_GFX_PROP_INPUT, &engine);

	survey->wanted[DEVG_UDI_CONNECTOR][connector] = true;
	while (!status && engine < survey->counts[DEVG_UDI_ENGINE] && !wanted[engine]) {
		wanted[engine] = true;
		status = devg_udi_get(survey->udi, DEVG_UDI_ENGINE, engine, UDI_GFX_PROP_INPUT,
				      &engine);
	}
	return status;
}

static enum cli_exit print_units(struct survey *survey, const struct options *options)
{
	enum cli_exit result = CLI_DONE;
	size_t printed = 0;

	if (options->one_display && want_chain(survey, (uint32_t)options->device.display))
		return cli_fail_library();
	for (enum devg_udi_unit kind = DEVG_UDI_CONNECTOR; kind <= DEVG_UDI_ENGINE; kind++) {
		for (uint32_t number = 0; number < survey->counts[kind]; number++) {
			struct unit *unit = &survey->units[printed % 2];

			if (options->one_display && !survey->wanted[kind][number])
				continue;
			if (unit_read(survey->udi, kind, number, survey->extended, unit))
				return cli_fail("%s %u: %s", unit_kind_name(kind), number,
						devg_error_message());
			if (options->json)
				unit_print_json(unit);
			else
				unit_print_text(unit, printed && !options->all ?
							      &survey->units[(printed + 1) % 2] :
							      NULL);
			if (unit->fault[0])
				result = CLI_FAULTY;
			printed++;
		}
	}
	return result;
}

static enum cli_exit apply_settings(struct survey *survey, const struct options *options)
{
	for (size_t i = 0; i < options->setting_count; i++) {
		const struct setting *setting = &options->settings[i];

		if ((uint32_t)setting->unit >= survey->counts[setting->kind])
			return cli_fail("%s: there is no %s %d: the provider has %u", setting->text,
					unit_kind_name(setting->kind), setting->unit,
					survey->counts[setting->kind]);
		survey->remark[0] = '\0';
		if (devg_udi_set(survey->udi, setting->kind, (uint32_t)setting->unit,
				 (uint32_t)setting->property, (uint32_t)setting->value))
			return cli_fail("%s: %s%s", setting->text, devg_error_message(),
					survey->remark);
	}
	return CLI_DONE;
}

static devg_status run_client(devg_udi *udi, const char *path)
{
	const struct devg_udi_driver client = { .size = sizeof(client), .path = path };
	const devg_status status = devg_udi_start_client(udi, &client);

	return status ? status : devg_udi_run(udi, CLIENT_TIMEOUT_MS);
}

static enum cli_exit save_screenshot(devg_udi *udi, const struct options *options)
{
	devg_device *device = devg_udi_get_device(udi);
	devg_display *display;

	if (!device)
		return cli_fail("UDI cannot read a native driver's screen; try 'devgctl show'");
	if (devg_device_get_display(device, (uint32_t)options->device.display, &display) ||
	    picture_save_screen(options->screenshot, display))
		return cli_fail_library();
	return CLI_DONE;
}

static enum cli_exit examine(struct survey *survey, const struct options *options)
{
	uint32_t *counts = survey->counts, magic = 0;

	if (devg_udi_bind(survey->udi, &counts[DEVG_UDI_CONNECTOR], &counts[DEVG_UDI_ENGINE]) ||
	    (counts[DEVG_UDI_CONNECTOR] &&
	     devg_udi_get(survey->udi, DEVG_UDI_CONNECTOR, 0, UDI_GFX_DEVG_PROP_MAGIC, &magic)))
		return cli_fail_library();
	survey->extended = magic == UDI_GFX_DEVG_MAGIC;
	if (options->one_display && (uint32_t)options->device.display >= counts[DEVG_UDI_CONNECTOR])
		return cli_fail("there is no connector %d: the provider has %u",
				options->device.display, counts[DEVG_UDI_CONNECTOR]);
	if (apply_settings(survey, options))
		return CLI_FAILED;
	if (options->client && run_client(survey->udi, options->client))
		return cli_fail_library();
	if (options->screenshot)
		return save_screenshot(survey->udi, options);
	return options->client ? CLI_DONE : print_units(survey, options);
}

static enum cli_exit run(const struct options *options, struct survey *survey)
{
	struct devg_open_params open;
	const struct devg_udi_params params = { .size = sizeof(params), .open = &open };
	enum cli_exit result = device_params(&options->device, &open);

	if (result)
		return result;
	survey->log = open.log;
	survey->log_user = open.log_user;
	open.log = keep_remark;
	open.log_user = survey;
	result = devg_udi_open(&params, &survey->udi) ? cli_fail_library() :
							examine(survey, options);
	devg_device *const device = result ? NULL : devg_udi_get_device(survey->udi);

	if (device && device_check(device))
		result = cli_fail_library();
	devg_udi_close(survey->udi);
	free((void *)open.monitor_edid);
	return result;
}

enum cli_exit command_udi(int argc, char **argv)
{
	struct options options = { .settings = calloc((size_t)argc, sizeof(struct setting)) };
	struct survey *survey = calloc(1, sizeof(*survey));
	enum cli_exit result = CLI_FAILED;

	if (options.settings && survey)
		result = parse_options(argc, argv, &options);
	else
		cli_fail("out of memory");
	if (!result && options.help)
		printf("%s%s%s", help, device_options_help, examples);
	else if (!result)
		result = run(&options, survey);
	free(survey);
	free(options.settings);
	return result;
}
