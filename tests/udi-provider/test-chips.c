/* SPDX-License-Identifier: MIT */
/* The sizes that the provider offers for QEMU's chips are ones that their modules take. */
#include "tests/udi-provider/rig.h"

#define MAX_SEGMENTS 300

static uint32_t pick(struct rig *rig, uint32_t property)
{
	struct devg_udi_segment segments[MAX_SEGMENTS];
	size_t count = 0;

	CHECK_OK(devg_udi_range(rig->udi, CONNECTOR, 0, property, segments, MAX_SEGMENTS, &count));
	const struct devg_udi_segment *segment =
		&segments[test_random(&rig->seed) % (count ? count : 1)];
	const uint32_t steps = (uint32_t)((segment->last - segment->first) / segment->step);

	return (uint32_t)segment->first +
	       test_random(&rig->seed) % (steps + 1) * (uint32_t)segment->step;
}

static void every_size_in_range_is_taken(void)
{
	static const char *const devices[] = { "qemu:vga", "qemu:cirrus", "qemu:radeon",
					       "qemu:sm501" };

	test_need_program("qemu-system-x86_64");
	for (size_t i = 0; i < sizeof(devices) / sizeof(devices[0]); i++) {
		struct rig rig = rig_open_device(devices[i], NULL);

		for (int round = 0; round < 150; round++) {
			const uint32_t width = pick(&rig, PROP(WIDTH));

			RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), width);
			const uint32_t height = pick(&rig, PROP(HEIGHT));
			RIG_SET(&rig, CONNECTOR, 0, PROP(HEIGHT), height);
			CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(WIDTH)), width);
			CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(HEIGHT)), height);
		}
		devg_udi_close(rig.udi);
	}
}

/* This chip fetches 8 bytes at a time, which is 8 pixels of N8 but only 2 of a deep format. */
static void the_widths_do_not_depend_on_the_format_that_is_showing(void)
{
	test_need_program("qemu-system-arm");
	struct rig rig = rig_open_device("qemu:exynos", NULL);

	RIG_SET(&rig, ENGINE, 0, PROP(STOCK_FORMAT), UDI_GFX_STOCK_FORMAT_N8);
	RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), 640);
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), 1);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, UDI_GFX_DEVG_PROP_MODE_FORMAT), DEVG_FORMAT_PAL8);
	RIG_SET(&rig, CONNECTOR, 0, PROP(WIDTH), 642);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(WIDTH)), 642);
	devg_udi_close(rig.udi);
}

TEST_MAIN(TEST(every_size_in_range_is_taken),
	  TEST(the_widths_do_not_depend_on_the_format_that_is_showing))
