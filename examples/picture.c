/* SPDX-License-Identifier: MIT */
/* Shows a picture for a second on the device that is named, such as qemu:vga, or else on soft. */
#include <devg/devg.h>
#include <stdio.h>

int main(int argc, char **argv)
{
	struct devg_open_params params = { sizeof(params), .device = argc > 1 ? argv[1] : NULL };
	struct devg_pixels pixels = { .size = sizeof(pixels) };
	devg_device *device;
	devg_display *display;
	devg_surface *surface;
	int failed = devg_device_open(&params, &device) ||
		     devg_device_get_display(device, 0, &display) ||
		     devg_display_set_mode(display, NULL) ||
		     devg_surface_create(display, 256, 256, DEVG_FORMAT_RGB888, 0, &surface) ||
		     devg_surface_map(surface, &pixels);

	for (uint32_t y = 0; !failed && y < pixels.height; y++)
		for (uint32_t x = 0; x < pixels.width; x++)
			pixels.data[0][y * pixels.stride_bytes[0] + x * 3 + 1] = (uint8_t)(x ^ y);
	failed = failed || devg_display_flip(display, surface, 0, 0, 0);
	for (int frame = 0; !failed && frame < 60; frame++)
		failed = devg_display_wait_retrace(display) != DEVG_OK;
	if (failed)
		fprintf(stderr, "%s\n", devg_error_message());
	devg_device_close(device);
	return failed;
}
