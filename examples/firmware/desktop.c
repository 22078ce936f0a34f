/* SPDX-License-Identifier: MIT */
/* Plays the firmware's animation on a desktop's device, and prints its last frame as a PPM file. */
#include "demo.h"

#include <stdio.h>
#include <stdlib.h>

static devg_status play(devg_device *device, const struct devg_mode_request *mode, uint32_t *pixels)
{
	devg_display *display;
	devg_status status = devg_device_get_display(device, 0, &display);

	if (!status)
		status = devg_display_set_mode(display, mode);
	if (!status)
		status = demo_set_up(display);
	for (int32_t frame = 0; frame < DEMO_FRAMES && !status; frame++)
		status = demo_show_frame(display, frame);
	return status ? status : devg_display_capture(display, pixels, mode->width, mode->height);
}

int main(int argc, char **argv)
{
	if (argc != 4) {
		fprintf(stderr, "usage: %s DEVICE WIDTH HEIGHT >PICTURE.ppm\n", argv[0]);
		return 2;
	}
	const struct devg_open_params params = { .size = sizeof(params), .device = argv[1] };
	const struct devg_mode_request mode = { .size = sizeof(mode),
						.width = (uint16_t)strtoul(argv[2], NULL, 10),
						.height = (uint16_t)strtoul(argv[3], NULL, 10) };
	const size_t count = (size_t)mode.width * mode.height;
	uint32_t *const pixels = devg_host_alloc(count * sizeof(*pixels));
	devg_device *device = NULL;
	const bool played =
		pixels && !devg_device_open(&params, &device) && !play(device, &mode, pixels);

	if (played)
		printf("P6 %u %u 255\n", mode.width, mode.height);
	else
		fprintf(stderr, "%s\n", devg_error_message());
	for (size_t i = 0; played && i < 3 * count; i++)
		putchar((uint8_t)(pixels[i / 3] >> (16 - i % 3 * 8)));
	devg_device_close(device);
	devg_host_free(pixels);
	return !played;
}
