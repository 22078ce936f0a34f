/* SPDX-License-Identifier: MIT */
/* The custom properties and commands of <udi_gfx_devg.h>. */
#include "tests/udi-provider/rig.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static size_t exchange(const struct rig *rig, const void *command, size_t bytes, void *reply,
		       size_t capacity)
{
	size_t reply_bytes = 0;

	CHECK_OK(devg_udi_command(rig->udi, ENGINE, command, bytes, reply, capacity, &reply_bytes));
	CHECK_EQUAL(((udi_gfx_devg_header_t *)reply)->result, DEVG_OK);
	return reply_bytes;
}

static void properties_tell_what_is_hardware(void)
{
	const struct rig rig = rig_open_enabled("layers=2,cursor=8,layer1.formats=rgb565", 64, 48);

	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(MAGIC)), UDI_GFX_DEVG_MAGIC);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(PLANE_COUNT)), 2);
	rig_fill(&rig, rig_get(&rig, ENGINE, DEVG_MAX_LAYERS, OURS(IMAGE)), 0x80ffffff);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(CURSOR_SUPPORT)), DEVG_SOFTWARE);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(DPMS_SUPPORT)), DEVG_HARDWARE);
	CHECK_EQUAL(rig_get(&rig, ENGINE, 1, OURS(PLANE_FORMATS)),
		    DEVG_FORMAT_BIT(DEVG_FORMAT_RGB565));
	CHECK_EQUAL(rig_get(&rig, ENGINE, 2, OURS(PLANE_FORMATS)), 0);
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, OURS(PLACEMENT)), 0);
	CHECK_EQUAL((int32_t)rig_get(&rig, ENGINE, 1, OURS(PLACEMENT)), DEVG_PLACE_HIDDEN);
	devg_udi_close(rig.udi);
}

static void modes_are_listed_tested_and_set(void)
{
	const struct rig rig = rig_open("max-clock-khz=100000");
	const udi_gfx_devg_list_modes_t list = { HEADER(LIST_MODES), DEVG_FORMAT_RGB565 };
	udi_gfx_devg_set_mode_t set = {
		HEADER(SET_MODE), UDI_GFX_DEVG_TEST, DEVG_FORMAT_RGB565, 0, 0, { 0 }
	};
	struct devg_display_info info = { .size = sizeof(info) };
	static struct {
		udi_gfx_devg_list_modes_t list;
		udi_gfx_devg_listed_mode_t modes[512];
	} reply;

	const size_t bytes = exchange(&rig, &list, sizeof(list), &reply, sizeof(reply));
	CHECK_EQUAL((bytes - sizeof(list)) % sizeof(reply.modes[0]), 0);
	CHECK_EQUAL(reply.modes[0].verdict, DEVG_MODE_USABLE);
	CHECK_OK(rig_command(&rig, &set, sizeof(set)));
	CHECK_EQUAL(memcmp(&set.timing, &reply.modes[0].timing, sizeof(set.timing)), 0);
	CHECK_OK(devg_display_get_info(rig.display, &info));
	CHECK_EQUAL(info.timing.width, 0);

	set.flags = 0;
	CHECK_OK(devg_timing_vic(16, &set.timing));
	CHECK_FAILS(rig_command(&rig, &set, sizeof(set)), DEVG_ERR_UNSUPPORTED, "clock");
	CHECK_OK(devg_timing_vic(4, &set.timing));
	CHECK_OK(rig_command(&rig, &set, sizeof(set)));
	CHECK_OK(devg_display_get_info(rig.display, &info));
	CHECK_EQUAL(info.timing.pixel_clock_khz, 74250);
	CHECK_EQUAL(info.format, DEVG_FORMAT_RGB565);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, PROP(HEIGHT)), 720);
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, PROP(ENABLE)), PROP(ENABLE_RESET));
	devg_udi_close(rig.udi);
}

static void mapped_pixels_show_after_damage_and_commit(void)
{
	const struct rig rig = rig_open_enabled("layers=0", 64, 48);
	udi_gfx_devg_image_t image = rig_create(&rig, DEVG_FORMAT_RGB888, 64, 48);
	udi_gfx_devg_image_t map = { HEADER(MAP), .image = image.image };
	udi_gfx_devg_damage_t damage = { HEADER(DAMAGE), image.image, { 0, 0, 1, 1 } };

	RIG_SET(&rig, ENGINE, 0, OURS(IMAGE), image.image);
	CHECK_OK(rig_command(&rig, &map, sizeof(map)));
	CU_ASSERT_PTR_EQUAL(map.data[0], image.data[0]);
	for (damage.area.y = 0; damage.area.y < 48; damage.area.y += 4) {
		damage.area.x = 63 - damage.area.y;
		image.data[0][(uint32_t)damage.area.y * image.stride_bytes[0] +
			      (uint32_t)damage.area.x * 3] = 0x7f;
		CHECK_OK(rig_command(&rig, &damage, sizeof(damage)));
	}
	CHECK_OK(rig_commit(&rig, NULL, 0, 0));
	for (uint32_t y = 0; y < 48; y += 4)
		CHECK_EQUAL(rig_pixel(&rig, 63 - y, y), 0x7f);
	CHECK_FAILS(rig_command(&rig, &damage, sizeof(damage)), DEVG_ERR_INVALID, "outside");

	image.header.command = UDI_GFX_DEVG_DESTROY;
	CHECK_OK(rig_command(&rig, &image, sizeof(image)));
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, PROP(ENABLE)), PROP(ENABLE_DISABLED));
	CHECK_EQUAL(rig_pixel(&rig, 63, 0), 0);
	CHECK_FAILS(rig_command(&rig, &map, sizeof(map)), DEVG_ERR_INVALID, "not a created image");
	devg_udi_close(rig.udi);
}

static void a_new_alpha_map_shows_whole_beside_other_damage(void)
{
	const struct rig rig = rig_open_enabled("layers=0", 64, 48);
	const uint32_t image = rig_create(&rig, DEVG_FORMAT_XRGB8888, 64, 48).image;
	const uint32_t clear = rig_create(&rig, DEVG_FORMAT_A8, 64, 48).image;
	const uint32_t opaque = rig_create(&rig, DEVG_FORMAT_A8, 64, 48).image;
	udi_gfx_devg_damage_t damage = { HEADER(DAMAGE), image, { 0, 0, 1, 1 } };

	rig_fill(&rig, image, 0x123456);
	rig_fill(&rig, opaque, 0xff);
	RIG_SET(&rig, ENGINE, 0, OURS(IMAGE), image);
	RIG_SET(&rig, ENGINE, 0, OURS(ALPHA_MAP), opaque);
	RIG_SET(&rig, ENGINE, 0, OURS(BLEND),
		DEVG_M1_MAP | DEVG_FACTORS(DEVG_FACTOR_M1, DEVG_FACTOR_INV_M1));
	RIG_SET(&rig, ENGINE, 0, OURS(ALPHA_MAP), clear);
	CHECK_EQUAL(rig_pixel(&rig, 63, 47), 0);
	CHECK_OK(rig_command(&rig, &damage, sizeof(damage)));
	RIG_SET(&rig, ENGINE, 0, OURS(ALPHA_MAP), opaque);
	CHECK_EQUAL(rig_pixel(&rig, 63, 47), 0x123456);
	devg_udi_close(rig.udi);
}

static void images_are_counted_and_their_numbers_reused(void)
{
	const struct rig rig = rig_open_enabled(NULL, 64, 48);
	const udi_gfx_devg_image_t first = rig_create(&rig, DEVG_FORMAT_RGB565, 1, 1);
	udi_gfx_devg_image_t image = { HEADER(CREATE), .width = 1, .height = 1,
				       .memory = DEVG_MEMORY_SYSTEM };

	for (int count = 1; count < 4096; count++)
		CHECK_OK(rig_command(&rig, &image, sizeof(image)));
	CHECK_FAILS(rig_command(&rig, &image, sizeof(image)), DEVG_ERR_NO_MEMORY, "4096");
	RIG_SET(&rig, ENGINE, 1, OURS(IMAGE), image.image);
	image = first;
	image.header.command = UDI_GFX_DEVG_DESTROY;
	CHECK_OK(rig_command(&rig, &image, sizeof(image)));
	CHECK_EQUAL(rig_create(&rig, DEVG_FORMAT_PAL8, 2, 2).image, first.image);
	devg_udi_close(rig.udi);
}

static void a_commit_is_all_or_nothing(void)
{
	static const struct {
		udi_gfx_devg_setting_t setting;
		devg_status status;
		const char *words;
	} faults[] = {
		{ { 0, OURS(M1), 256 }, DEVG_ERR_INVALID, "out of range" },
		{ { 0, PROP(GL_TARGET), 0 }, DEVG_ERR_UNSUPPORTED, "no property" },
		{ { 0, PROP(INPUT), 1 }, DEVG_ERR_INVALID, "cycle" },
		{ { 17, PROP(ENABLE), 1 }, DEVG_ERR_INVALID, "engine 17" },
		{ { 0, OURS(SOURCE_X), 32 }, DEVG_ERR_INVALID, "source" },
	};
	const struct rig rig = rig_open_enabled(NULL, 64, 48);
	udi_gfx_devg_setting_t settings[] = { { 0, PROP(WIDTH), 32 },
					      { 0, OURS(BRIGHTNESS), 16 },
					      { 0, 0, 0 } };

	rig_fill(&rig, 0, 0x404040);
	for (size_t i = 0; i < COUNT(faults); i++) {
		settings[2] = faults[i].setting;
		CHECK_FAILS(rig_commit(&rig, settings, 3, 0), faults[i].status, faults[i].words);
	}
	CHECK_OK(rig_commit(&rig, settings, 2, UDI_GFX_DEVG_TEST));
	CHECK_OK(rig_commit(&rig, NULL, 0, 0));
	CHECK_EQUAL(rig_get(&rig, ENGINE, 0, PROP(WIDTH)), 64);
	CHECK_EQUAL(rig_pixel(&rig, 63, 0), 0x404040);
	CHECK_OK(rig_commit(&rig, settings, 2, 0));
	CHECK_EQUAL(rig_pixel(&rig, 31, 0), 0x101010);
	CHECK_EQUAL(rig_pixel(&rig, 32, 0), 0);
	devg_udi_close(rig.udi);
}

static void a_commit_may_pass_through_a_cycle(void)
{
	static const udi_gfx_devg_setting_t swap[] = { { 0, PROP(INPUT), 1 },
						       { 1, PROP(INPUT), NONE },
						       { UDI_GFX_DEVG_CONNECTOR, PROP(INPUT), 0 } };
	const struct rig rig = rig_open_enabled(NULL, 64, 48);

	rig_fill(&rig, 0, 0x0000ff);
	RIG_SET(&rig, ENGINE, 1, PROP(ENABLE), 1);
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0);
	CHECK_OK(rig_commit(&rig, swap, COUNT(swap), 0));
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0x0000ff);
	devg_udi_close(rig.udi);
}

static void gamma_power_and_capture_work(void)
{
	const struct rig rig = rig_open_enabled(NULL, 64, 48);
	const udi_gfx_devg_header_t capture = HEADER(CAPTURE);
	struct devg_display_info info = { .size = sizeof(info) };
	struct {
		udi_gfx_devg_header_t header;
		uint16_t ramps[3][256];
	} gamma = { HEADER(SET_GAMMA),
		    { { [0x10] = 0xaa00 }, { [0x20] = 0xbb00 }, { [0x30] = 0xcc00 } } };
	static uint32_t reply[4 + 64 * 48];

	rig_fill(&rig, 0, 0x102030);
	CHECK_OK(rig_command(&rig, &gamma, sizeof(gamma)));
	CHECK_EQUAL(exchange(&rig, &capture, sizeof(capture), reply, sizeof(reply)), sizeof(reply));
	CHECK_EQUAL(reply[COUNT(reply) - 1], 0xffaabbcc);
	CHECK_FAILS(rig_command(&rig, &gamma, sizeof(gamma) - 2), DEVG_ERR_INVALID, "three ramps");
	CHECK_OK(rig_command(&rig, &gamma, sizeof(gamma.header)));
	CHECK_EQUAL(rig_pixel(&rig, 0, 0), 0x102030);

	RIG_SET(&rig, CONNECTOR, 0, OURS(POWER), DEVG_POWER_SUSPEND);
	CHECK_OK(devg_display_get_info(rig.display, &info));
	CHECK_EQUAL(info.power, DEVG_POWER_SUSPEND);
	devg_udi_close(rig.udi);
}

static void ddc_works_unless_the_connector_is_in_reset(void)
{
	const struct rig rig = rig_open(NULL);
	udi_gfx_devg_header_t read_edid = HEADER(READ_EDID);
	uint8_t direct[1024];
	size_t bytes = 0;
	struct {
		udi_gfx_devg_header_t header;
		uint8_t bytes[1024];
	} edid;
	struct {
		udi_gfx_devg_i2c_t i2c;
		uint8_t offset, bytes[11];
	} transfer = { { HEADER(I2C), 2, { { 0x50, 0, 1 }, { 0x50, DEVG_I2C_READ, 11 } } },
		       8,
		       { 0 } };

	CHECK_OK(devg_display_read_edid(rig.display, direct, sizeof(direct), &bytes));
	CHECK_EQUAL(exchange(&rig, &read_edid, sizeof(read_edid), &edid, sizeof(edid)),
		    sizeof(read_edid) + bytes);
	CHECK_EQUAL(memcmp(edid.bytes, direct, bytes), 0);
	CHECK_OK(rig_command(&rig, &transfer, sizeof(transfer)));
	CHECK_EQUAL(memcmp(transfer.bytes, direct + 8, sizeof(transfer.bytes)), 0);
	CHECK_FAILS(rig_command(&rig, &transfer, sizeof(transfer) - 1), DEVG_ERR_INVALID,
		    "lengths");
	transfer.i2c.messages[1].flags = 0;
	CHECK_FAILS(rig_command(&rig, &transfer, sizeof(transfer)), DEVG_ERR_PERMISSION, "EEPROM");
	RIG_SET(&rig, CONNECTOR, 0, PROP(ENABLE), PROP(ENABLE_RESET));
	CHECK_FAILS(rig_command(&rig, &read_edid, sizeof(read_edid)), DEVG_ERR_INVALID, "reset");
	devg_udi_close(rig.udi);
}

struct waiter {
	devg_udi *udi;
	atomic_int waits;
	devg_status status;
};

static void *wait_five_times(void *argument)
{
	struct waiter *waiter = argument;

	for (; waiter->waits < 5; waiter->waits++) {
		udi_gfx_devg_header_t wait = HEADER(WAIT_RETRACE);

		if (devg_udi_command(waiter->udi, CONNECTOR, &wait, sizeof(wait), &wait,
				     sizeof(wait), NULL) ||
		    wait.result)
			waiter->status = DEVG_ERR_IO;
	}
	return NULL;
}

/* A provider that slept in its region would answer about one request for each retrace. */
static void requests_are_served_during_a_retrace_wait(void)
{
	const struct rig rig = rig_open_enabled("retrace-hz=20", 64, 48);
	const uint32_t before = rig_get(&rig, CONNECTOR, 0, OURS(RETRACE_COUNT));
	struct waiter waiter = { .udi = rig.udi };
	uint32_t served = 0;
	pthread_t thread;

	CHECK_EQUAL(pthread_create(&thread, NULL, wait_five_times, &waiter), 0);
	while (waiter.waits < 5) {
		RIG_SET(&rig, ENGINE, 0, PROP(TRANSLATEX), served % 2);
		served += waiter.waits > 0;
	}
	pthread_join(thread, NULL);
	CHECK_EQUAL(waiter.status, DEVG_OK);
	CHECK_EQUAL(served > 20, true);
	CHECK_EQUAL(rig_get(&rig, CONNECTOR, 0, OURS(RETRACE_COUNT)) - before >= 5, true);
	devg_udi_close(rig.udi);
}

/* Whatever follows the magic, the reply is a success or a message, and the provider lives on. */
static void garbled_commands_get_an_answer(void)
{
	struct rig rig = rig_open_enabled("retrace-hz=100000", 64, 48);
	uint32_t failures = 0;

	for (int round = 0; round < 3000; round++) {
		uint32_t words[32] = { UDI_GFX_DEVG_MAGIC };
		const size_t bytes = 16 + test_random(&rig.seed) % 28 * 4;

		words[1] = test_random(&rig.seed) % 14;
		words[2] = test_random(&rig.seed) % 16 == 0;
		for (size_t i = 4; i < COUNT(words); i++) {
			const uint32_t value = test_random(&rig.seed);

			words[i] = value % 8 == 0 ? value : value % 8 < 4 ? 0 : value / 8 % 80;
		}
		if (words[1] == UDI_GFX_DEVG_SET_MODE)
			words[4] = UDI_GFX_DEVG_TEST;
		if (rig_command(&rig, words, bytes)) {
			CHECK_EQUAL(strlen(devg_error_message()) > 8, true);
			failures++;
		}
	}
	CHECK_EQUAL(failures > 1000 && failures < 3000, true);
	rig_fill(&rig, 0, 0x654321);
	CHECK_EQUAL(rig_pixel(&rig, 9, 9), 0x654321);
	devg_udi_close(rig.udi);
}

TEST_MAIN(TEST(properties_tell_what_is_hardware), TEST(modes_are_listed_tested_and_set),
	  TEST(mapped_pixels_show_after_damage_and_commit),
	  TEST(a_new_alpha_map_shows_whole_beside_other_damage),
	  TEST(images_are_counted_and_their_numbers_reused), TEST(a_commit_is_all_or_nothing),
	  TEST(a_commit_may_pass_through_a_cycle), TEST(gamma_power_and_capture_work),
	  TEST(ddc_works_unless_the_connector_is_in_reset),
	  TEST(requests_are_served_during_a_retrace_wait), TEST(garbled_commands_get_an_answer))
