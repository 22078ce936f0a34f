/* SPDX-License-Identifier: MIT */
#include "tests/support/device.h"

#include <devg/udi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void log_line(void *user, devg_log_level level, const char *line)
{
	(void)user;
	if (level <= DEVG_LOG_WARNING)
		CU_assertImplementation(CU_FALSE, __LINE__, line, __FILE__, "", CU_FALSE);
	if (getenv("DEVG_TEST_TRACE"))
		fprintf(stderr, "%s\n", line);
}

enum test_route test_route(void)
{
	const char *const via = getenv("DEVG_TEST_VIA");

	if (!via || !*via)
		return TEST_DIRECT;
	return strcmp(via, "udi-plain") == 0 ? TEST_PLAIN_UDI : TEST_UDI;
}

devg_status test_open_by(enum test_route route, const struct devg_open_params *params,
			 devg_device **device)
{
	struct devg_open_params plain = *params;
	char options[1024];

	if (route != TEST_PLAIN_UDI)
		return (route == TEST_UDI ? devg_udi_device_open : devg_device_open)(params,
										     device);
	snprintf(options, sizeof(options), "extensions=off,%s",
		 params->module_options ? params->module_options : "");
	plain.module_options = options;
	return devg_udi_device_open(&plain, device);
}

devg_device *test_open(const char *device, const char *module, const char *options)
{
	const struct devg_open_params params = {
		.size = sizeof(params),
		.flags = getenv("DEVG_TEST_TRACE") ? DEVG_OPEN_TRACE : 0,
		.device = device,
		.module = module,
		.module_options = options,
		.log = log_line,
	};
	devg_device *opened = NULL;

	CHECK_OK(test_open_by(test_route(), &params, &opened));
	return opened;
}

devg_display *test_display(devg_device *device, uint32_t index)
{
	devg_display *display = NULL;

	CHECK_OK(devg_device_get_display(device, index, &display));
	return display;
}

devg_display *test_set_mode(devg_device *device, uint32_t width, uint32_t height,
			    devg_format format)
{
	const struct devg_mode_request request = {
		.size = sizeof(request), .format = format, .width = width, .height = height
	};
	devg_display *const display = test_display(device, 0);

	CHECK_OK(devg_display_set_mode(display, &request));
	return display;
}

struct devg_display_info test_info(devg_display *display)
{
	struct devg_display_info info = { .size = sizeof(info) };

	CHECK_OK(devg_display_get_info(display, &info));
	return info;
}

struct devg_pixels test_map(devg_surface *surface)
{
	struct devg_pixels pixels = { .size = sizeof(pixels) };

	CHECK_OK(devg_surface_map(surface, &pixels));
	return pixels;
}

uint32_t *test_capture(devg_display *display)
{
	const struct devg_timing timing = test_info(display).timing;
	uint32_t *const pixels = calloc((size_t)timing.width * timing.height, sizeof(*pixels));

	CHECK_OK(devg_display_capture(display, pixels, timing.width, timing.height));
	return pixels;
}

void test_set_tiny_mode(devg_display *display, uint32_t width, uint32_t height, devg_format format)
{
	const struct devg_timing timing = { .pixel_clock_khz = (width + 24) * (height + 6),
					    .width = width,
					    .height = height,
					    .h_front = 8,
					    .h_sync = 8,
					    .h_back = 8,
					    .v_front = 2,
					    .v_sync = 2,
					    .v_back = 2 };
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = format,
						   .timing = &timing };

	CHECK_OK(devg_display_set_mode(display, &request));
}

devg_surface *test_solid(devg_display *display, uint32_t width, uint32_t height, devg_format format,
			 enum devg_memory memory, uint32_t value)
{
	const size_t bytes = devg_format_bits(format) / 8;
	devg_surface *surface = NULL;

	CHECK_OK(devg_surface_create(display, width, height, format, memory, &surface));
	const struct devg_pixels pixels = test_map(surface);

	for (size_t y = 0; y < height; y++)
		for (size_t i = 0; i < width * bytes; i++)
			pixels.data[0][y * pixels.stride_bytes[0] + i] =
				(uint8_t)(value >> i % bytes * 8);
	return surface;
}

uint32_t test_pixel(devg_display *display, uint32_t x, uint32_t y)
{
	uint32_t *const screen = test_capture(display);
	const uint32_t pixel = screen[(size_t)y * test_info(display).timing.width + x];

	free(screen);
	return pixel & 0xffffff;
}
