/* SPDX-License-Identifier: MIT */
/* The cost of moving a software cursor, beside that of a whole frame. */
#include <devg/devg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ROUNDS 15
#define MOVES 200
#define CURSOR_SIZE 64

static void must(devg_status status)
{
	if (status) {
		fprintf(stderr, "bench-cursor: %s\n", devg_error_message());
		exit(EXIT_FAILURE);
	}
}

static double cpu_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static double least(double best, double start_us, int repeats)
{
	const double us = (cpu_us() - start_us) / repeats;

	return best > 0 && best < us ? best : us;
}

static struct devg_layer make_layer(devg_display *display, uint32_t width, uint32_t height,
				    uint32_t blend)
{
	struct devg_pixels pixels = { .size = sizeof(pixels) };
	struct devg_layer layer = DEVG_LAYER_INIT(NULL);

	must(devg_surface_create(display, width, height,
				 blend ? DEVG_FORMAT_ARGB8888 : DEVG_FORMAT_XRGB8888,
				 DEVG_MEMORY_SYSTEM, &layer.surface));
	must(devg_surface_map(layer.surface, &pixels));
	memset(pixels.data[0], 0x80, (size_t)pixels.stride_bytes[0] * height);
	layer.blend = blend;
	return layer;
}

static void measure(devg_display *display, uint32_t width, uint32_t height)
{
	static uint32_t image[CURSOR_SIZE * CURSOR_SIZE];
	const struct devg_cursor cursor = { .size = sizeof(cursor),
					    .width = CURSOR_SIZE,
					    .height = CURSOR_SIZE,
					    .stride_bytes = 4 * CURSOR_SIZE,
					    .argb = image };
	const struct devg_mode_request request = {
		.size = sizeof(request), .width = width, .height = height, .refresh_mhz = 60000
	};
	double frame_us = 0, move_us = 0;

	must(devg_display_set_mode(display, &request));

	struct devg_layer layers[] = { make_layer(display, width, height, 0),
				       make_layer(display, width, height, DEVG_BLEND_OVER) };

	memset(image, 0xc0, sizeof(image));
	must(devg_display_set_cursor(display, &cursor));
	must(devg_display_show_cursor(display, true));
	for (int round = 0; round < ROUNDS; round++) {
		double start_us = cpu_us();

		must(devg_display_commit(display, layers, 2, DEVG_COMMIT_IMMEDIATE));
		frame_us = least(frame_us, start_us, 1);
		start_us = cpu_us();
		for (int i = 0; i < MOVES; i++)
			must(devg_display_move_cursor(display, 100 + 7 * i, 100 + 4 * i));
		move_us = least(move_us, start_us, MOVES);
	}
	printf("%4up: a frame takes %7.1f us and a move %5.1f us, or %.2f%%\n", (unsigned)height,
	       frame_us, move_us, 100 * move_us / frame_us);
}

int main(void)
{
	const struct devg_open_params params = { .size = sizeof(params),
						 .module_options = "layers=0,cursor=0" };
	devg_device *device;
	devg_display *display;

	must(devg_device_open(&params, &device));
	must(devg_device_get_display(device, 0, &display));
	printf("A %dx%d software cursor over opaque + ARGB\n", CURSOR_SIZE, CURSOR_SIZE);
	measure(display, 1920, 1080);
	measure(display, 3840, 2160);
	devg_device_close(device);
	return EXIT_SUCCESS;
}
