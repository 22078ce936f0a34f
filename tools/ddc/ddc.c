/* SPDX-License-Identifier: MIT */
/* devgctl ddc: a monitor's controls. */
#include "tools/commands.h"
#include "tools/ddc/features.h"
#include "tools/common/device.h"
#include "tools/common/json.h"
#include "tools/common/linux-i2c.h"

#include <devg/ddc.h>
#include <stdlib.h>
#include <string.h>

#define CAPABILITIES_LIMIT_BYTES 8192
#define NAME_WIDTH 17

enum {
	OPTION_BUS = OPTION_OWN,
	OPTION_JSON,
	OPTION_NO_VERIFY
};

struct session {
	struct device_options device;
	const char *bus_name;
	bool json, no_verify;
	devg_i2c_transfer_fn *transfer;
	void *bus;
};

struct reading {
	uint16_t value, maximum;
};

struct change {
	struct ddc_feature feature;
	uint16_t amount;
	bool is_percent;
	int direction; /* 1 or -1 for a step, 0 for the value itself */
};

static const char help[] =
	"Usage: devgctl ddc [OPTIONS] [get [FEATURE]...]\n"
	"       devgctl ddc [OPTIONS] set FEATURE VALUE [FEATURE VALUE]...\n"
	"       devgctl ddc [OPTIONS] capabilities\n"
	"       devgctl ddc features\n"
	"Gets and sets a monitor's controls over DDC/CI.\n\n"
	"A FEATURE is a name that 'features' lists, or a code such as 0x10. With none, 'get' shows\n"
	"brightness, contrast, input and power. A VALUE is a number, a name such as hdmi-1, a share\n"
	"of the range such as 40%, or a step such as 10+ or 5%-.\n\n"
	"  --bus BUS              a Linux bus: /dev/i2c-N, N, or a connector such as DP-1\n"
	"  --json                 one JSON object a line\n"
	"  --no-verify            set without reading the feature before or after\n";

static const char example[] = "\nExample:\n"
			      "  devgctl ddc --bus DP-1 set brightness 40% input hdmi-1\n";

/* ---- Printing ---- */

static json_object *describe_feature(json_object *object, const struct ddc_feature *feature)
{
	out_add_int(object, "code", feature->code);
	out_add_text(object, "name", feature->name);
	return object;
}

static void print_value(const struct ddc_feature *feature, unsigned value)
{
	const char *const name = ddc_choice_name(feature, value);

	if (name)
		printf(" %s", name);
	else
		printf(feature->kind == DDC_LEVEL ? " %u" : " 0x%02x", value);
}

/* `maximum` is NULL for a value that was sent and not read back. */
static void print_reading(const struct session *session, const struct ddc_feature *feature,
			  uint16_t value, const uint16_t *maximum)
{
	if (session->json) {
		json_object *const object = describe_feature(out_object(), feature);

		out_add_int(object, "value", value);
		out_add_text(object, "value_name", ddc_choice_name(feature, value));
		if (maximum && !feature->choices)
			out_add_int(object, "maximum", *maximum);
		out_add_bool(object, "verified", maximum);
		out_print(object);
		return;
	}
	if (feature->name)
		printf("%-*s", NAME_WIDTH, feature->name);
	else
		printf("0x%02x%*s", feature->code, NAME_WIDTH - 4, "");
	print_value(feature, value);
	if (maximum && !feature->choices) {
		fputs(" of", stdout);
		print_value(feature, *maximum);
	}
	puts(maximum ? "" : " (sent)");
}

static void print_choices(const struct ddc_feature *feature, const bool has_choice[256])
{
	printf("0x%02x", feature->code);
	if (feature->name)
		printf("  %s%s", feature->name, memchr(has_choice, true, 256) ? ":" : "");
	for (unsigned value = 0; value < 256; value++)
		if (has_choice[value])
			print_value(feature, value);
	putchar('\n');
}

static void describe_choices(json_object *object, const struct ddc_feature *feature,
			     const bool has_choice[256])
{
	json_object *const choices = out_add_array(describe_feature(object, feature), "choices");

	for (unsigned value = 0; value < 256; value++) {
		if (!has_choice[value])
			continue;
		json_object *const choice = out_add_object(choices, NULL);

		out_add_int(choice, "value", value);
		out_add_text(choice, "name", ddc_choice_name(feature, value));
	}
}

static void print_field(json_object *object, const char *key, const char *label, const char *text)
{
	if (object) {
		out_add_text(object, key, *text ? text : NULL);
	} else if (*text) {
		printf("%-6s", label);
		cli_put_text(stdout, text);
		putchar('\n');
	}
}

static void print_capabilities(const struct session *session, const char *raw,
			       const struct ddc_capabilities *capabilities)
{
	json_object *const object = session->json ? out_object() : NULL;

	print_field(object, "model", "Model", capabilities->model);
	print_field(object, "type", "Type", capabilities->type);
	print_field(object, "mccs_version", "MCCS", capabilities->mccs_version);
	json_object *const features = object ? out_add_array(object, "features") : NULL;

	for (unsigned code = 0; code < 256; code++) {
		const struct ddc_feature feature = ddc_feature_of((uint8_t)code);
		const bool *const has_choice = capabilities->has_choice[code];

		if (capabilities->has_feature[code] && object)
			describe_choices(out_add_object(features, NULL), &feature, has_choice);
		else if (capabilities->has_feature[code])
			print_choices(&feature, has_choice);
	}
	print_field(object, "raw", "Raw", raw);
	if (object)
		out_print(object);
}

/* ---- Actions. Each runs once without a bus, so that wrong usage changes nothing. ---- */

static enum cli_exit list_features(const struct session *session)
{
	for (const struct ddc_feature *feature = ddc_features; feature->name; feature++) {
		bool has_choice[256];

		for (unsigned value = 0; value < 256; value++)
			has_choice[value] = ddc_choice_name(feature, value);
		if (!session->json) {
			print_choices(feature, has_choice);
			continue;
		}
		json_object *const object = out_object();

		describe_choices(object, feature, has_choice);
		out_print(object);
	}
	return CLI_DONE;
}

static enum cli_exit run_capabilities(const struct session *session, const char *const *words)
{
	static struct ddc_capabilities capabilities;
	char raw[CAPABILITIES_LIMIT_BYTES];

	if (*words)
		return cli_usage_error("unexpected argument '%s'", *words);
	if (!session->transfer)
		return CLI_DONE;
	if (devg_ddc_get_capabilities(session->transfer, session->bus, raw, sizeof(raw)))
		return cli_fail_library();
	const bool has_list = ddc_parse_capabilities(raw, &capabilities);

	print_capabilities(session, raw, &capabilities);
	if (!has_list)
		cli_warn("the monitor's capabilities list no features");
	return has_list ? CLI_DONE : CLI_FAULTY;
}

static bool parse_feature(const char *word, struct ddc_feature *feature)
{
	if (ddc_find_feature(word, feature))
		return true;
	cli_usage_error(
		"'%s' is neither a name from 'devgctl ddc features' nor a code such as 0x10", word);
	return false;
}

static devg_status read_feature(const struct session *session, const struct ddc_feature *feature,
				struct reading *reading)
{
	const devg_status status = devg_ddc_get_feature(
		session->transfer, session->bus, feature->code, &reading->value, &reading->maximum);

	/* Monitors put other things in the high byte of a choice. */
	if (!status && feature->choices)
		reading->value &= 0xff;
	return status;
}

static enum cli_exit run_get(const struct session *session, const char *const *words)
{
	static const char *const usual[] = { "brightness", "contrast", "input", "power", NULL };
	unsigned shown = 0, missing = 0;

	for (const char *const *word = *words ? words : usual; *word; word++) {
		struct ddc_feature feature;
		struct reading reading;

		if (!parse_feature(*word, &feature))
			return CLI_USAGE;
		if (!session->transfer)
			continue;
		const devg_status status = read_feature(session, &feature, &reading);

		if (status)
			cli_warn("%s: %s", *word, devg_error_message());
		else
			print_reading(session, &feature, reading.value, &reading.maximum);
		if (status && status != DEVG_ERR_UNSUPPORTED)
			return CLI_FAILED;
		shown += !status;
		missing += !!status;
	}
	return missing && (*words || !shown) ? CLI_FAILED : CLI_DONE;
}

static bool parse_value(const char *word, struct change *change)
{
	char number[16];
	size_t length = strlen(word);
	int32_t amount;

	if (ddc_find_choice(&change->feature, word, &change->amount))
		return true;
	if (length && strchr("+-", word[length - 1]))
		change->direction = word[--length] == '+' ? 1 : -1;
	change->is_percent = length && word[length - 1] == '%';
	length -= change->is_percent;
	/* A leading sign could be taken for a step. */
	if (length >= sizeof(number) || word[0] < '0' || word[0] > '9')
		return false;
	snprintf(number, sizeof(number), "%.*s", (int)length, word);
	if (!cli_parse_int(number, 0, change->is_percent ? 100 : UINT16_MAX, &amount))
		return false;
	change->amount = (uint16_t)amount;
	return !change->feature.choices || !(change->direction || change->is_percent);
}

static enum cli_exit parse_change(const struct session *session, const char *const *words,
				  struct change *change)
{
	*change = (struct change){ 0 };
	if (!parse_feature(words[0], &change->feature))
		return CLI_USAGE;
	if (!words[1])
		return cli_usage_error("%s needs a value", words[0]);
	if (!parse_value(words[1], change))
		return cli_usage_error("%s takes %s, not '%s'", words[0],
				       change->feature.choices ?
					       "a number or a name from 'devgctl ddc features'" :
					       "a value such as 40, 40%, 10+ or 5%-",
				       words[1]);
	if (session->no_verify && (change->direction || change->is_percent))
		return cli_usage_error("'%s' needs the reading that --no-verify skips", words[1]);
	return CLI_DONE;
}

/* A step stops at the end of the range. */
static uint16_t target_of(const struct change *change, struct reading now)
{
	const int32_t amount =
		change->is_percent ? (change->amount * now.maximum + 50) / 100 : change->amount;
	const int32_t stepped = now.value + change->direction * amount;

	if (!change->direction)
		return (uint16_t)amount;
	return (uint16_t)(stepped < 0 ? 0 : stepped > now.maximum ? now.maximum : stepped);
}

static enum cli_exit apply_change(const struct session *session, const char *name,
				  const struct change *change)
{
	const struct ddc_feature *const feature = &change->feature;
	const bool reads_back = !session->no_verify && feature->kind != DDC_SWITCH;
	struct reading reading = { 0, UINT16_MAX };

	if (!session->no_verify && read_feature(session, feature, &reading))
		return cli_fail("%s: %s", name, devg_error_message());
	const uint16_t target = target_of(change, reading);

	if (feature->kind == DDC_LEVEL && target > reading.maximum)
		return cli_fail("%s goes from 0 to %u on this monitor", name, reading.maximum);
	if (devg_ddc_set_feature(session->transfer, session->bus, feature->code, target))
		return cli_fail("%s: %s", name, devg_error_message());
	if (!reads_back) {
		print_reading(session, feature, target, NULL);
		return CLI_DONE;
	}
	if (read_feature(session, feature, &reading))
		return cli_fail("%s was sent, but not read back: %s", name, devg_error_message());
	print_reading(session, feature, reading.value, &reading.maximum);
	if (reading.value == (feature->choices ? target & 0xff : target))
		return CLI_DONE;
	cli_warn("%s: the monitor did not take %u", name, target);
	return CLI_FAULTY;
}

static enum cli_exit run_set(const struct session *session, const char *const *words)
{
	enum cli_exit result =
		*words ? CLI_DONE : cli_usage_error("set needs a feature and a value");

	for (; result == CLI_DONE && *words; words += 2) {
		struct change change;

		result = parse_change(session, words, &change);
		if (result == CLI_DONE && session->transfer)
			result = apply_change(session, *words, &change);
	}
	return result;
}

/* ---- The command ---- */

typedef enum cli_exit action_fn(const struct session *session, const char *const *words);

static devg_status transfer_on_display(void *display, const struct devg_i2c_message *messages,
				       size_t count)
{
	return devg_display_i2c_transfer(display, messages, count);
}

static enum cli_exit run_on_device(struct session session, action_fn *action,
				   const char *const *words)
{
	devg_device *device;
	devg_display *display;
	enum cli_exit result = device_open(&session.device, &device, &display);

	if (result != CLI_DONE)
		return result;
	if (!session.device.given)
		cli_warn("this is the simulated monitor; --bus or --device names a real one");
	session.transfer = transfer_on_display;
	session.bus = display;
	result = action(&session, words);
	devg_device_close(device);
	return result;
}

static enum cli_exit run_on_bus(struct session session, action_fn *action, const char *const *words)
{
	struct linux_i2c bus;

	if (session.device.given)
		return cli_usage_error("--bus does not go with the device options");
	if (linux_i2c_open(&bus, session.bus_name))
		return cli_fail_library();
	session.transfer = linux_i2c_transfer;
	session.bus = &bus;
	const enum cli_exit result = action(&session, words);

	linux_i2c_close(&bus);
	return result;
}

static enum cli_exit dispatch(const struct session *session, const char *const *words)
{
	const char *const verb = *words ? *words++ : "get";
	action_fn *const action = strcmp(verb, "get") == 0	    ? run_get :
				  strcmp(verb, "set") == 0	    ? run_set :
				  strcmp(verb, "capabilities") == 0 ? run_capabilities :
								      NULL;

	if (strcmp(verb, "features") == 0)
		return *words ? cli_usage_error("unexpected argument '%s'", *words) :
				list_features(session);
	if (!action)
		return cli_usage_error("'%s' is not get, set, capabilities or features", verb);
	if (action(session, words) != CLI_DONE)
		return CLI_USAGE;
	return (session->bus_name ? run_on_bus : run_on_device)(*session, action, words);
}

enum cli_exit command_ddc(int argc, char **argv)
{
	static const struct option options[] = {
		DEVICE_OPTIONS,
		{ "bus", required_argument, NULL, OPTION_BUS },
		{ "json", no_argument, NULL, OPTION_JSON },
		{ "no-verify", no_argument, NULL, OPTION_NO_VERIFY },
		{ "help", no_argument, NULL, 'h' },
		{ 0 },
	};
	struct session session = { 0 };

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1;) {
		if (option == 'h') {
			printf("%s\n%s%s", help, device_options_help, example);
			return CLI_DONE;
		}
		if (option == OPTION_BUS)
			session.bus_name = optarg;
		else if (option == OPTION_JSON)
			session.json = true;
		else if (option == OPTION_NO_VERIFY)
			session.no_verify = true;
		else if (!device_option_take(&session.device, option, optarg))
			return CLI_USAGE;
	}
	return dispatch(&session, (const char *const *)argv + optind);
}
