/* SPDX-License-Identifier: MIT */
#include "tools/commands.h"
#include "tools/common/describe.h"
#include "tools/common/device.h"
#include "tools/common/files.h"
#include "tools/common/json-mode.h"
#include "tools/show/layer.h"
#include "tools/show/testcard.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char help[] =
	"Usage: devgctl show [OPTIONS]\n"
	"Sets a mode and shows a scene until Enter or a signal. With no layer, a test card.\n\n"
	"  --mode WxH[@HZ]        the default is the monitor's preferred mode\n"
	"  --format FORMAT        xrgb8888, rgb888, rgb565, argb1555 or pal8; by default\n"
	"                         the first of these that the chip can show the mode in\n"
	"  --layer FILE.png[,x=N][,y=N][,w=N][,h=N][,alpha=0..255][,key=RRGGBB]\n"
	"                         up to 16 layers, from back to front over black\n"
	"  --cursor X,Y           show the cursor there\n"
	"  --screenshot OUT.png   save what the device scans out, and exit\n"
	"  --json                 report the mode and the layers' places as one object\n\n"
	"%s\nExample:\n"
	"  devgctl show --device qemu:vga --mode 800x600 --layer photo.png --screenshot out.png\n";

struct show {
	struct device_options device;
	struct devg_mode_request mode;
	struct show_layer wanted[DEVG_MAX_LAYERS];
	size_t wanted_count;
	const char *screenshot;
	bool format_given, has_cursor, json;
	int32_t cursor_x, cursor_y;

	struct devg_device_info device_info;
	struct devg_display_info info;
	bool has_monitor;
	struct phrase monitor;
	struct devg_layer layers[DEVG_MAX_LAYERS];
};

static bool take_cursor(char *value, struct show *show)
{
	char *const comma = strchr(value, ',');

	if (comma) {
		*comma = '\0';
		show->has_cursor = cli_parse_int(value, INT32_MIN, INT32_MAX, &show->cursor_x) &&
				   cli_parse_int(comma + 1, INT32_MIN, INT32_MAX, &show->cursor_y);
		*comma = ',';
	}
	if (comma && show->has_cursor)
		return true;
	cli_usage_error("--cursor takes X,Y, not '%s'", value);
	return false;
}

static bool take_option(struct show *show, int option, char *value)
{
	switch (option) {
	case 'm':
		if (cli_parse_mode(value, &show->mode.width, &show->mode.height,
				   &show->mode.refresh_mhz))
			return true;
		cli_usage_error("--mode takes WxH or WxH@HZ, with sides of 1 to %d, not '%s'",
				DEVG_MAX_SIZE, value);
		return false;
	case 'f':
		show->format_given = true;
		return take_mode_format(value, &show->mode.format);
	case 'l':
		if (show->wanted_count < DEVG_MAX_LAYERS)
			return show_layer_parse(value, &show->wanted[show->wanted_count++]);
		cli_usage_error("a scene has at most %d layers", DEVG_MAX_LAYERS);
		return false;
	case 'c':
		return take_cursor(value, show);
	case 's':
		show->screenshot = value;
		return true;
	case 'j':
		return show->json = true;
	default:
		return device_option_take(&show->device, option, value);
	}
}

static devg_status make_card(struct show *show, devg_display *display)
{
	const struct devg_timing *const timing = &show->info.timing;
	char mode[64];
	int32_t x, y;

	snprintf(mode, sizeof(mode), "%u x %u  %.2f Hz  %s", timing->width, timing->height,
		 devg_timing_refresh_mhz(timing) / 1000.0, devg_format_name(show->info.format));
	const char *const captions[] = { mode, show->has_monitor ? show->monitor.text : "no EDID" };
	const devg_status status = testcard_make(display, captions, show->layers, &x, &y);

	if (!show->has_cursor) {
		show->has_cursor = true;
		show->cursor_x = x;
		show->cursor_y = y;
	}
	return status;
}

static devg_status make_layers(struct show *show, devg_display *display)
{
	devg_status status = DEVG_OK;

	if (show->info.format == DEVG_FORMAT_PAL8)
		status = show_layers_fit_palette(show->wanted, show->wanted_count, show->has_cursor,
						 display);
	for (size_t i = 0; i < show->wanted_count && !status; i++) {
		status = show_layer_make(&show->wanted[i], display, &show->layers[i]);
		free(show->wanted[i].picture.pixels);
		show->wanted[i].picture.pixels = NULL;
	}
	return status;
}

/* A large mode may not fit in 32 bits, and some modules list a depth that they then fail to set. */
static devg_status set_deepest_format(devg_display *display, struct devg_mode_request request)
{
	devg_status status = DEVG_OK;
	struct phrase refusal;
	struct devg_timing timing;

	for (request.format = 0; request.format <= DEVG_FORMAT_PAL8; request.format++) {
		if (devg_display_choose_mode(display, &request, &timing))
			continue;
		if (status)
			cli_warn("%s; trying %s", refusal.text, devg_format_name(request.format));
		status = devg_display_set_mode(display, &request);
		if (status != DEVG_ERR_NO_MEMORY && status != DEVG_ERR_DRIVER)
			return status;
		snprintf(refusal.text, sizeof(refusal.text), "%s", devg_error_message());
	}
	if (status)
		return devg_error_set(status, "%s", refusal.text);
	/* No format has the mode. The usual one's failure says why. */
	request.format = default_mode_format(display);
	return devg_display_set_mode(display, &request);
}

static devg_status put_up(struct show *show, devg_display *display)
{
	const size_t count = show->wanted_count ? show->wanted_count : TESTCARD_LAYERS;

	show->has_monitor = describe_monitor(display, &show->monitor);
	devg_status status = show->format_given ? devg_display_set_mode(display, &show->mode) :
						  set_deepest_format(display, show->mode);

	if (!status)
		status = devg_display_get_info(display, &show->info);
	if (!status)
		status = show->wanted_count ? make_layers(show, display) : make_card(show, display);
	if (!status && show->has_cursor)
		status = devg_display_move_cursor(display, show->cursor_x, show->cursor_y);
	if (!status && show->has_cursor)
		status = devg_display_show_cursor(display, true);
	if (!status)
		status = devg_display_commit(display, show->layers, count, 0);
	return status ? status : devg_display_get_info(display, &show->info);
}

static const char *place_name(int32_t placement)
{
	return placement >= 0 ? "plane" : placement == DEVG_PLACE_COMPOSED ? "composed" : "hidden";
}

static const char *cursor_place(const struct show *show)
{
	if (!show->has_cursor)
		return NULL;
	return show->info.cursor == DEVG_HARDWARE ? "hardware" : "software";
}

static void report_json(const struct show *show)
{
	json_object *const object = out_object();

	out_add_text(object, "device", show->device_info.device);
	out_add_text(object, "module", show->device_info.module);
	out_add_text(object, "monitor", show->has_monitor ? show->monitor.text : NULL);
	out_add_mode_members(out_add_object(object, "mode"), &show->info.timing);
	out_add_text(object, "format", devg_format_name(show->info.format));
	json_object *const layers = out_add_array(object, "layers");

	for (size_t i = 0; i < show->info.layer_count; i++) {
		json_object *const layer = out_add_object(layers, NULL);

		out_add_text(layer, "placement", place_name(show->layers[i].placement));
		if (show->layers[i].placement >= 0)
			out_add_int(layer, "plane", show->layers[i].placement);
	}
	out_add_text(object, "cursor", cursor_place(show));
	out_add_text(object, "screenshot", show->screenshot);
	out_print(object);
}

static void report_text(const struct show *show)
{
	const struct devg_timing *const timing = &show->info.timing;

	fputs("Device   ", stdout);
	cli_put_text(stdout, show->device_info.device);
	fputs(", module ", stdout);
	cli_put_text(stdout, show->device_info.module);
	printf("\nMonitor  %s", show->has_monitor ? "" : "unknown: ");
	cli_put_text(stdout, show->monitor.text);
	printf("\nMode     %s %s, %.3f MHz%s\nLayers  ", describe_mode(timing).text,
	       devg_format_name(show->info.format), timing->pixel_clock_khz / 1000.0,
	       timing->flags & DEVG_TIMING_PREFERRED ? ", preferred" : "");
	for (size_t i = 0; i < show->info.layer_count; i++) {
		printf("%s %s", i ? "," : "", place_name(show->layers[i].placement));
		if (show->layers[i].placement >= 0)
			printf(" %d", show->layers[i].placement);
	}
	putchar('\n');
	if (show->has_cursor)
		printf("Cursor   %s\n", cursor_place(show));
	if (show->screenshot) {
		fputs("Saved    ", stdout);
		cli_put_text(stdout, show->screenshot);
		putchar('\n');
	}
}

static void report(const struct show *show)
{
	if (show->json)
		report_json(show);
	else
		report_text(show);
}

static devg_status save(const struct show *show, devg_display *display)
{
	if (device_interrupted())
		return devg_error_set(DEVG_ERR_IO, "interrupted");
	const devg_status status = picture_save_screen(show->screenshot, display);

	if (!status && !file_is_standard_output(show->screenshot))
		report(show);
	return status;
}

static void hold(const struct show *show, devg_device *device)
{
	report(show);
	if (isatty(STDIN_FILENO))
		cli_warn("showing; press Enter to end");
	device_hold(device);
}

static enum cli_exit run(struct show *show)
{
	devg_device *device;
	devg_display *display;

	/* The pictures are read first, so that a bad one leaves the screen alone. */
	for (size_t i = 0; i < show->wanted_count; i++)
		if (picture_read_png(show->wanted[i].path, &show->wanted[i].picture))
			return cli_fail_library();
	const enum cli_exit result = device_open(&show->device, &device, &display);

	if (result)
		return result;
	devg_status status = devg_device_get_info(device, &show->device_info);

	if (!status)
		status = put_up(show, display);
	if (!status && show->screenshot)
		status = save(show, display);
	else if (!status)
		hold(show, device);
	return device_close(device, status) ? cli_fail_library() : CLI_DONE;
}

enum cli_exit command_show(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTIONS,
						 { "mode", required_argument, NULL, 'm' },
						 { "format", required_argument, NULL, 'f' },
						 { "layer", required_argument, NULL, 'l' },
						 { "cursor", required_argument, NULL, 'c' },
						 { "screenshot", required_argument, NULL, 's' },
						 { "json", no_argument, NULL, 'j' },
						 { "help", no_argument, NULL, 'h' },
						 { NULL, 0, NULL, 0 } };
	struct show show = { .mode.size = sizeof(show.mode),
			     .device_info.size = sizeof(show.device_info),
			     .info.size = sizeof(show.info) };

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1;) {
		if (option == 'h') {
			printf(help, device_options_help);
			return CLI_DONE;
		}
		if (!take_option(&show, option, optarg))
			return CLI_USAGE;
	}
	if (optind < argc)
		return cli_usage_error("unexpected argument '%s'; a picture goes after --layer",
				       argv[optind]);
	if (show.screenshot && file_is_standard_output(show.screenshot) && isatty(STDOUT_FILENO))
		return cli_usage_error("--screenshot would write a PNG to the terminal");
	const enum cli_exit result = run(&show);

	for (size_t i = 0; i < show.wanted_count; i++)
		free(show.wanted[i].picture.pixels);
	return result;
}
