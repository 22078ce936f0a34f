/* SPDX-License-Identifier: MIT */
/* Opens the board's display, plays the demonstration, and reports on the serial port. */
#include "board.h"
#include "demo.h"

#include <devg/udi.h>
#include <graphics/ext.h>

#ifdef THROUGH_UDI
#define open_device devg_udi_device_open
#else
#define open_device devg_device_open
#endif

#ifdef LINK_EXYNOS
DEVG_LINK_MODULE(exynos);
#endif
#ifdef LINK_PL111
DEVG_LINK_MODULE(pl111);
#endif

static const struct devg_module *const modules[] = {
#ifdef LINK_EXYNOS
	&exynos_module,
#endif
#ifdef LINK_PL111
	&pl111_module,
#endif
	NULL
};

/* Setting a mode reads the EDID unasked. This only shows who made the monitor. */
static devg_status greet_monitor(devg_display *display)
{
	static uint8_t edid[128];
	size_t bytes;
	const devg_status status = devg_display_read_edid(display, edid, sizeof(edid), &bytes);
	const int letters = edid[8] << 8 | edid[9];

	if (!status)
		cpu_print("monitor: %c%c%c", '@' + (letters >> 10 & 31), '@' + (letters >> 5 & 31),
			  '@' + (letters & 31));
	return status;
}

static devg_status set_up(devg_display **display)
{
	const struct devg_open_params params = { .size = sizeof(params),
						 .device = board.platform,
						 .linked_modules = modules };
	const struct devg_mode_request request = { .size = sizeof(request), .timing = board.panel };
	devg_device *device;
	devg_status status = open_device(&params, &device);

	if (!status)
		status = devg_device_get_display(device, 0, display);
	if (!status && !board.panel)
		status = greet_monitor(*display);
	if (!status)
		status = devg_display_set_mode(*display, &request);
	return status ? status : demo_set_up(*display);
}

static struct devg_bare_usage arena_usage(void)
{
	struct devg_bare_usage usage = { .size = sizeof(usage) };

	devg_bare_get_usage(&usage);
	return usage;
}

static void report(devg_display *display, uint32_t allocations_in_set_up)
{
	static struct devg_display_info info = { .size = sizeof(info) };
	struct devg_layer layer = { .size = sizeof(layer) };
	unsigned on_planes = 0;

	devg_display_get_info(display, &info);
	for (uint32_t i = 0; i < info.layer_count; i++)
		on_planes += !devg_display_get_layer(display, i, &layer) && layer.placement >= 0;
	cpu_print("mode: %ux%u", (unsigned)info.timing.width, (unsigned)info.timing.height);
	cpu_print("layers in hardware: %u", on_planes);
	cpu_print("interrupts: %u", cpu_interrupt_count());
	cpu_print("allocations after set-up: %u",
		  (unsigned)(arena_usage().allocations - allocations_in_set_up));
	cpu_print("peak arena bytes: %zu", arena_usage().peak_bytes);
	cpu_print("peak stack bytes: %zu", cpu_peak_stack_bytes());
}

int main(void)
{
	devg_display *display = NULL;
	devg_status status = cpu_start();

	if (!status)
		status = set_up(&display);
	const uint32_t allocations = arena_usage().allocations;

	for (int32_t frame = 0; frame < DEMO_FRAMES && !status; frame++)
		status = demo_show_frame(display, frame);
	if (status) {
		cpu_print("failed: %s", devg_error_message());
		return 1;
	}
	/* A further retrace makes sure that an emulator has drawn the last frame. */
	devg_display_wait_retrace(display);
	report(display, allocations);
	cpu_print("done");
	return 0;
}
