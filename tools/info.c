/* SPDX-License-Identifier: MIT */
#include "base/util.h"
#include "tools/commands.h"
#include "tools/common/describe.h"
#include "tools/common/device.h"
#include "tools/common/json-mode.h"

#include <stddef.h>
#include <string.h>

static const char help[] = "Usage: devgctl info [OPTIONS]\n"
			   "Says what a device's displays can do, and what of that is hardware.\n"
			   "It sets no mode.\n\n"
			   "  --json                 one object a display\n\n"
			   "%s\nExample:\n"
			   "  devgctl info --device qemu:radeon\n";

static const struct feature {
	const char *name;
	size_t offset;
} features[] = {
	{ "cursor", offsetof(struct devg_display_info, cursor) },
	{ "retrace", offsetof(struct devg_display_info, retrace) },
	{ "flip", offsetof(struct devg_display_info, flip) },
	{ "palette", offsetof(struct devg_display_info, palette) },
	{ "gamma", offsetof(struct devg_display_info, gamma) },
	{ "dpms", offsetof(struct devg_display_info, dpms) },
	{ "edid", offsetof(struct devg_display_info, edid) },
	{ "i2c", offsetof(struct devg_display_info, i2c) },
};

static const char *const support_names[] = { "absent", "software", "hardware" };
static const char *const plane_feature_names[] = { "scales", "blends", "keys", "moves", "adjusts" };

struct report {
	uint32_t index;
	struct devg_display_info info;
	bool has_monitor, has_mode;
	struct phrase monitor;
	struct devg_timing mode;
	struct devg_plane_info planes[DEVG_MAX_LAYERS];
};

static uint32_t support_of(const struct report *report, const struct feature *feature)
{
	uint32_t support;

	memcpy(&support, (const char *)&report->info + feature->offset, sizeof(support));
	return support;
}

static const char *format_name(uint32_t bit)
{
	return devg_format_name((devg_format)bit);
}

static const char *plane_feature_name(uint32_t bit)
{
	return plane_feature_names[bit];
}

static devg_status gather(devg_device *device, struct report *report)
{
	devg_display *display;
	devg_status status = devg_device_get_display(device, report->index, &display);

	if (status)
		return status;
	report->has_monitor = describe_monitor(display, &report->monitor);
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = default_mode_format(display) };

	report->has_mode = !devg_display_choose_mode(display, &request, &report->mode);
	report->info.size = sizeof(report->info);
	status = devg_display_get_info(display, &report->info);
	for (uint32_t i = 0; !status && i < report->info.plane_count; i++) {
		report->planes[i].size = sizeof(report->planes[i]);
		status = devg_display_get_plane(display, i, &report->planes[i]);
	}
	return status;
}

static void add_names(json_object *parent, const char *key, uint32_t bits,
		      const char *(*name)(uint32_t))
{
	json_object *const array = out_add_array(parent, key);

	for (uint32_t i = 0; bits >> i; i++)
		if (bits >> i & 1)
			out_add_text(array, NULL, name(i));
}

static void print_json(const struct devg_device_info *device, const struct report *report)
{
	json_object *const object = out_object();

	out_add_text(object, "device", device->device);
	out_add_text(object, "module", device->module);
	out_add_text(object, "description", device->module_description);
	out_add_int(object, "pci_vendor", device->pci_vendor);
	out_add_int(object, "pci_device", device->pci_device);
	out_add_int(object, "video_memory_bytes", (int64_t)device->video_memory_bytes);
	out_add_int(object, "displays", device->display_count);
	out_add_int(object, "display", report->index);
	out_add_text(object, "monitor", report->has_monitor ? report->monitor.text : NULL);
	if (report->has_mode)
		out_add_mode_members(out_add_object(object, "best_mode"), &report->mode);
	add_names(object, "formats", report->info.formats, format_name);
	out_add_int(object, "max_clock_khz", report->info.max_clock_khz);
	json_object *const support = out_add_object(object, "features");
	json_object *const planes = out_add_array(object, "planes");

	for (size_t i = 0; i < DVG_COUNT(features); i++)
		out_add_text(support, features[i].name,
			     support_names[support_of(report, &features[i])]);
	for (uint32_t i = 0; i < report->info.plane_count; i++) {
		json_object *const plane = out_add_object(planes, NULL);

		add_names(plane, "formats", report->planes[i].formats, format_name);
		add_names(plane, "features", report->planes[i].features, plane_feature_name);
		out_add_int(plane, "max_width", report->planes[i].max_width);
		out_add_int(plane, "max_height", report->planes[i].max_height);
	}
	out_print(object);
}

static void print_names(uint32_t bits, const char *(*name)(uint32_t))
{
	for (uint32_t i = 0; bits >> i; i++)
		if (bits >> i & 1)
			printf(" %s", name(i));
	putchar('\n');
}

static void print_support(const struct report *report, uint32_t support, const char *label)
{
	bool any = false;

	for (size_t i = 0; i < DVG_COUNT(features); i++) {
		if (support_of(report, &features[i]) != support)
			continue;
		if (!any)
			printf("  %-10s", label);
		printf(" %s", features[i].name);
		any = true;
	}
	if (any)
		putchar('\n');
}

static void print_display(const struct report *report)
{
	const struct devg_display_info *const info = &report->info;

	printf("\nDisplay %u\n  Monitor    %s", report->index,
	       report->has_monitor ? "" : "unknown: ");
	cli_put_text(stdout, report->monitor.text);
	printf("\n  Best mode  %s\n",
	       report->has_mode ? describe_mode(&report->mode).text : "none");
	printf("  Timings    %s", info->width_step ? "any" : "fixed modes");
	if (info->max_clock_khz)
		printf(", up to %g MHz", info->max_clock_khz / 1000.0);
	if (info->width_step > 1)
		printf(", widths in steps of %u", info->width_step);
	fputs("\n  Formats   ", stdout);
	print_names(info->formats, format_name);
	print_support(report, DEVG_HARDWARE, "Hardware");
	print_support(report, DEVG_SOFTWARE, "Software");
	print_support(report, DEVG_ABSENT, "Absent");
	if (info->plane_count)
		printf("  Layers     %d, of which up to %u in hardware\n", DEVG_MAX_LAYERS,
		       info->plane_count);
	else
		printf("  Layers     %d, all in software\n", DEVG_MAX_LAYERS);
	for (uint32_t i = 0; i < info->plane_count; i++) {
		const struct devg_plane_info *const plane = &report->planes[i];

		printf("  Plane %-4u up to %ux%u%s", i, plane->max_width, plane->max_height,
		       plane->features ? ";" : "");
		print_names(plane->features, plane_feature_name);
		if (i && plane->formats == plane[-1].formats)
			continue;
		printf("%12s", "");
		print_names(plane->formats, format_name);
	}
}

static void print_device(const struct devg_device_info *device)
{
	fputs("Device       ", stdout);
	cli_put_text(stdout, device->device);
	if (device->pci_vendor)
		printf(", PCI %04x:%04x", device->pci_vendor, device->pci_device);
	if (device->video_memory_bytes)
		printf(", %.5g MiB of video memory",
		       (double)device->video_memory_bytes / (1 << 20));
	fputs("\nModule       ", stdout);
	cli_put_text(stdout, device->module);
	fputs(*device->module_description ? ": " : "", stdout);
	cli_put_text(stdout, device->module_description);
	putchar('\n');
}

static devg_status describe(devg_device *device, int32_t only_display, bool json)
{
	struct devg_device_info info = { .size = sizeof(info) };
	devg_status status = devg_device_get_info(device, &info);

	if (!status && !json)
		print_device(&info);
	for (uint32_t i = 0; !status && i < info.display_count; i++) {
		struct report report = { .index = i };

		if (only_display >= 0 && (uint32_t)only_display != i)
			continue;
		status = gather(device, &report);
		if (!status && json)
			print_json(&info, &report);
		else if (!status)
			print_display(&report);
	}
	return status;
}

enum cli_exit command_info(int argc, char **argv)
{
	static const struct option options[] = { DEVICE_OPTIONS,
						 { "json", no_argument, NULL, 'j' },
						 { "help", no_argument, NULL, 'h' },
						 { NULL, 0, NULL, 0 } };
	struct device_options chosen = { 0 };
	bool json = false, one_display = false;
	devg_device *device;
	devg_display *display;

	for (int option; (option = cli_next_option(argc, argv, "", options)) != -1;) {
		if (option == 'h') {
			printf(help, device_options_help);
			return CLI_DONE;
		}
		json |= option == 'j';
		one_display |= option == OPTION_DISPLAY;
		if (option != 'j' && !device_option_take(&chosen, option, optarg))
			return CLI_USAGE;
	}
	if (optind < argc)
		return cli_usage_error("unexpected argument '%s'", argv[optind]);
	const enum cli_exit result = device_open(&chosen, &device, &display);

	if (result)
		return result;
	const devg_status status = describe(device, one_display ? chosen.display : -1, json);

	return device_close(device, status) ? cli_fail_library() : CLI_DONE;
}
