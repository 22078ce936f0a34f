/* SPDX-License-Identifier: MIT */
/* Devices for tests. Each call ends the running test if it fails. */
#ifndef TESTS_DEVICE_H
#define TESTS_DEVICE_H

#include "tests/support/harness.h"

#include <devg/devg.h>

enum test_route {
	TEST_DIRECT,
	TEST_UDI,
	TEST_PLAIN_UDI /* without the extensions */
};

/* What DEVG_TEST_VIA asks for: nothing, "udi" or "udi-plain". */
enum test_route test_route(void);
devg_status test_open_by(enum test_route route, const struct devg_open_params *params,
			 devg_device **device);

/*
 * Any argument may be NULL. It takes test_route(). A warning from the framework or the module fails
 * the test.
 */
devg_device *test_open(const char *device, const char *module, const char *options);

devg_display *test_display(devg_device *device, uint32_t index);

/* Sets the mode on display 0. */
devg_display *test_set_mode(devg_device *device, uint32_t width, uint32_t height,
			    devg_format format);

/* The same with a timing that no monitor would list, for a small screen on `soft` at 1000 Hz. */
void test_set_tiny_mode(devg_display *display, uint32_t width, uint32_t height, devg_format format);

/* A surface in which every pixel is that little-endian value. */
devg_surface *test_solid(devg_display *display, uint32_t width, uint32_t height, devg_format format,
			 enum devg_memory memory, uint32_t value);

/* One pixel of the screen as 0xRRGGBB. */
uint32_t test_pixel(devg_display *display, uint32_t x, uint32_t y);

struct devg_display_info test_info(devg_display *display);
struct devg_pixels test_map(devg_surface *surface);

/* The screen as 0xffRRGGBB. The caller frees it. */
uint32_t *test_capture(devg_display *display);

#endif
