/* SPDX-License-Identifier: MIT */
#include "tests/fronts/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PATIENCE_NS UINT64_C(10000000000)
#define NAP_NS 20000000

int rig_tolerance;

static const struct row {
	const char *device, *options;
	enum test_route route;
} rows[] = {
	{ "soft", NULL, TEST_DIRECT },
	{ "soft", "layers=0,cursor=0,gamma=0", TEST_DIRECT },
	{ "soft", "layers=0,cursor=0,flip=0,retrace=0", TEST_DIRECT },
	{ "soft", NULL, TEST_UDI },
	{ "soft", "layers=0,cursor=0", TEST_UDI },
	{ "soft", NULL, TEST_PLAIN_UDI },
	{ "qemu:cirrus", NULL, TEST_DIRECT },
	{ "qemu:cirrus", NULL, TEST_UDI },
	{ "qemu:vga", NULL, TEST_DIRECT },
};

void rig_each_device(void (*body)(devg_device *device))
{
	test_need_program("qemu-system-x86_64");
	for (const struct row *row = rows; row < rows + sizeof(rows) / sizeof(*rows); row++) {
		const struct devg_open_params params = { .size = sizeof(params),
							 .device = row->device,
							 .module_options = row->options };
		devg_device *device = NULL;

		printf("on %s %s, route %d\n", row->device, row->options ? row->options : "",
		       (int)row->route);
		CHECK_OK(test_open_by(row->route, &params, &device));
		rig_tolerance = strcmp(row->device, "soft") == 0 ? 0 : 3;
		body(device);
		devg_device_close(device);
	}
	rig_tolerance = 0;
}

static bool is_near(uint32_t a, uint32_t b)
{
	for (int shift = 0; shift < 24; shift += 8)
		if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) > rig_tolerance)
			return false;
	return true;
}

static bool shows(devg_display *display, rig_picture_fn *picture, bool complain)
{
	const struct devg_timing timing = test_info(display).timing;
	uint32_t *const screen = test_capture(display);
	bool same = true;

	for (uint32_t i = 0; same && i < timing.width * timing.height; i++) {
		const int x = (int)(i % timing.width), y = (int)(i / timing.width);

		same = is_near(screen[i], picture(x, y));
		if (!same && complain)
			printf("pixel %d,%d is %06x, not %06x\n", x, y, screen[i] & 0xffffff,
			       picture(x, y));
	}
	free(screen);
	return same;
}

void rig_expect(devg_display *display, rig_picture_fn *picture)
{
	CU_ASSERT(shows(display, picture, true));
}

void rig_await(devg_display *display, rig_picture_fn *picture)
{
	const uint64_t end_ns = devg_host_time_ns() + PATIENCE_NS;

	while (devg_host_time_ns() < end_ns) {
		if (shows(display, picture, false))
			return;
		devg_host_sleep_ns(NAP_NS);
	}
	rig_expect(display, picture);
}
