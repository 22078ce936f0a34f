/* SPDX-License-Identifier: MIT */
/*
 * Bus accesses for one change of mode, by a chip's own module and by its video BIOS. Both go from
 * 640x480 to 1024x768 in rgb565 through devg_display_set_mode(). Pixels are not counted, and
 * neither is the saving of the earlier state, which comes once.
 */
#include <devg/devg.h>
#include <stdio.h>
#include <string.h>

#define VGABIOS ",rom=/usr/share/vgabios/"

static const struct {
	const char *chip, *device, *bios, *bios_device;
} pairs[] = {
	{ "bochs", "qemu:vga", "SeaBIOS", "qemu:vga" },
	{ "bochs", "qemu:vga", "VGABIOS", "qemu:vga" VGABIOS "vgabios-stdvga.bin" },
	{ "cirrus", "qemu:cirrus", "SeaBIOS", "qemu:cirrus" },
	{ "cirrus", "qemu:cirrus", "VGABIOS", "qemu:cirrus" VGABIOS "vgabios-cirrus.bin" },
	{ "radeon", "qemu:radeon", "SeaBIOS", "qemu:radeon" },
	{ "sm501", "qemu:sm501", "none", NULL },
};

static void count_access(void *count, devg_log_level level, const char *line)
{
	if (level == DEVG_LOG_TRACE && (!strncmp(line, "read", 4) || !strncmp(line, "write", 5)))
		++*(int *)count;
}

static devg_status set_mode(devg_display *display, uint32_t width, uint32_t height)
{
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = DEVG_FORMAT_RGB565,
						   .width = width,
						   .height = height,
						   .refresh_mhz = 60000 };

	return devg_display_set_mode(display, &request);
}

/* -1, with a message, if it cannot be measured. */
static int measure(const char *name, const char *module)
{
	int count = 0, result = -1;
	const struct devg_open_params params = { .size = sizeof(params),
						 .flags = DEVG_OPEN_TRACE,
						 .device = name,
						 .module = module,
						 .log = count_access,
						 .log_user = &count };
	devg_device *device;
	devg_display *display;

	if (!devg_device_open(&params, &device) && !devg_device_get_display(device, 0, &display) &&
	    !set_mode(display, 640, 480)) {
		count = 0;
		result = set_mode(display, 1024, 768) ? -1 : count;
	}
	if (result < 0)
		fprintf(stderr, "%s with %s is left out: %s\n", name, module, devg_error_message());
	devg_device_close(device);
	return result;
}

int main(void)
{
	printf("Bus accesses for a change of mode\n%-8s %8s  %-8s %8s %6s\n", "module", "accesses",
	       "BIOS", "accesses", "ratio");
	for (size_t i = 0; i < sizeof(pairs) / sizeof(pairs[0]); i++) {
		const int own = measure(pairs[i].device, pairs[i].chip);
		const int bios = pairs[i].bios_device ? measure(pairs[i].bios_device, "vesa") : -1;

		if (own >= 0 && bios > 0)
			printf("%-8s %8d  %-8s %8d %6.2f\n", pairs[i].chip, own, pairs[i].bios,
			       bios, (double)own / bios);
		else if (own >= 0)
			printf("%-8s %8d  %s\n", pairs[i].chip, own, pairs[i].bios);
	}
	return 0;
}
