/* SPDX-License-Identifier: MIT */
/* Sets the default mode of `soft` for each EDID file that is named, and prints what was set. */
#include <devg/devg.h>
#include <stdio.h>

static devg_status try_monitor(const char *path)
{
	static uint8_t edid[DEVG_MAX_EDID_BYTES];
	struct devg_open_params params = { sizeof(params), .module = "soft", .monitor_edid = edid };
	const struct devg_mode_request request = { sizeof(request), DEVG_FORMAT_PAL8,
						   .buffers = 1 };
	struct devg_display_info info = { .size = sizeof(info) };
	const struct devg_timing *const timing = &info.timing;
	FILE *const file = fopen(path, "rbe");
	devg_device *device;
	devg_display *display;

	if (!file)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "cannot be opened");
	params.monitor_edid_bytes = fread(edid, 1, sizeof(edid), file);
	fclose(file);
	const bool failed = devg_device_open(&params, &device) ||
			    devg_device_get_display(device, 0, &display) ||
			    devg_display_set_mode(display, &request) ||
			    devg_display_get_info(display, &info);

	devg_device_close(device);
	if (failed)
		return DEVG_ERR_DRIVER;
	printf("%s %u %u %u %d %d %d %d %d %d %u %u\n", path, timing->width, timing->height,
	       timing->pixel_clock_khz, timing->h_front, timing->h_sync, timing->h_back,
	       timing->v_front, timing->v_sync, timing->v_back, devg_timing_refresh_mhz(timing),
	       (timing->flags & DEVG_TIMING_PREFERRED) != 0);
	return DEVG_OK;
}

int main(int argc, char **argv)
{
	int failures = 0;

	for (int i = 1; i < argc; i++) {
		if (try_monitor(argv[i])) {
			fprintf(stderr, "%s: %s\n", argv[i], devg_error_message());
			failures++;
		}
	}
	return failures != 0;
}
