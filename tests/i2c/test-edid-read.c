/* SPDX-License-Identifier: MIT */
/* The E-DDC reader and the bit-banged master, against the simulated monitor's faults. */
#include "chips/soft/monitor.h"
#include "i2c/edid.h"
#include "tests/support/harness.h"

#include <devg/ddc.h>
#include <stdio.h>
#include <string.h>

#define BLOCK ((size_t)128)

static uint8_t eeprom[256 * BLOCK], got[256 * BLOCK];
static size_t got_bytes;
static struct soft_monitor monitor;
static disp_i2c_lines_t lines;

/* What the controller can do, and what it has done. */
static struct controller {
	size_t most_parts, longest_read;
	unsigned transfers, lone_segment_writes, segmented_reads;
} controller;

static devg_status transfer(void *bus, const struct devg_i2c_message *messages, size_t count)
{
	if (count > controller.most_parts || messages[count - 1].length > controller.longest_read)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "beyond the controller");
	CHECK_OK(dvg_i2c_check_transfer(messages, count));
	controller.transfers++;
	controller.lone_segment_writes += count == 1 && messages[0].data[0];
	controller.segmented_reads += count == 3;
	return disp_i2c_bitbang(bus, messages, count);
}

static void seal(size_t block)
{
	uint8_t sum = 0;

	for (size_t i = 0; i < BLOCK - 1; i++)
		sum += eeprom[block * BLOCK + i];
	eeprom[block * BLOCK + BLOCK - 1] = (uint8_t)-sum;
}

static void add_fault(const char *option)
{
	CHECK_OK(soft_monitor_option(&monitor, option, strlen(option)));
}

static void plug(size_t blocks, uint8_t declared_extensions, const char *option)
{
	uint64_t seed = blocks;

	for (size_t i = 0; i < blocks * BLOCK; i++)
		eeprom[i] = i % BLOCK ? (uint8_t)test_random(&seed) : 0x70;
	memset(eeprom, 0xff, 8);
	eeprom[0] = eeprom[7] = 0;
	eeprom[126] = declared_extensions;
	for (size_t block = 0; block < blocks; block++)
		seal(block);
	soft_monitor_init(&monitor, eeprom, blocks * BLOCK);
	lines = soft_monitor_lines(&monitor);
	controller = (struct controller){ .most_parts = 3, .longest_read = BLOCK };
	if (option)
		add_fault(option);
}

static devg_status read_edid(void)
{
	return devg_ddc_read_edid(transfer, &lines, got, sizeof(got), &got_bytes);
}

/* `cause` is "" for a whole read. */
static void expect_blocks(size_t blocks, const char *cause)
{
	CHECK_OK(read_edid());
	CHECK_EQUAL(got_bytes, blocks * BLOCK);
	CU_ASSERT(memcmp(got, eeprom, got_bytes) == 0);
	CU_ASSERT(*cause ? strstr(devg_error_message(), cause) != NULL : !*devg_error_message());
}

static void expect_failure(devg_status status, const char *cause)
{
	CHECK_FAILS(read_edid(), status, cause);
	CHECK_EQUAL(got_bytes, 0);
	CU_ASSERT(controller.transfers < 100);
}

static void reads_every_declared_block(void)
{
	static const size_t sizes[] = { 1, 2, 3, 4, 7, 256 };

	for (size_t i = 0; i < sizeof(sizes) / sizeof(sizes[0]); i++) {
		plug(sizes[i], (uint8_t)(sizes[i] - 1), NULL);
		expect_blocks(sizes[i], "");
		CHECK_EQUAL(controller.lone_segment_writes, 0);
		CHECK_EQUAL(controller.segmented_reads, sizes[i] > 2 ? 2 * (sizes[i] - 2) : 0);
	}
}

static void follows_the_hdmi_forum_block_count(void)
{
	plug(4, 1, NULL);
	expect_blocks(2, "");
	memcpy(eeprom + BLOCK, ((uint8_t[]){ 0x02, 3, 7, 0, 0xe2, 0x78, 3 }), 7);
	seal(1);
	expect_blocks(4, "");
}

static void stores_only_the_blocks_that_fit(void)
{
	plug(4, 3, NULL);
	memset(got, 0x55, sizeof(got));
	CHECK_OK(devg_ddc_read_edid(transfer, &lines, got, 3 * BLOCK - 1, &got_bytes));
	CHECK_EQUAL(got_bytes, 2 * BLOCK);
	CHECK_EQUAL(got[2 * BLOCK], 0x55);
	CHECK_FAILS(devg_ddc_read_edid(transfer, &lines, got, BLOCK - 1, &got_bytes),
		    DEVG_ERR_INVALID, "128 bytes");
}

static void monitor_forgets_the_segment_at_a_stop(void)
{
	uint8_t segment = 1, offset = 0, byte;
	const struct devg_i2c_message parts[] = { { 0x30, 0, 1, &segment },
						  { 0x50, 0, 1, &offset },
						  { 0x50, DEVG_I2C_READ, 1, &byte } };

	plug(4, 3, NULL);
	CHECK_OK(disp_i2c_bitbang(&lines, parts, 3));
	CHECK_EQUAL(byte, 0x70);
	CHECK_OK(disp_i2c_bitbang(&lines, parts, 1));
	CHECK_OK(disp_i2c_bitbang(&lines, parts + 1, 2));
	CHECK_EQUAL(byte, 0x00);
}

static void resets_a_stuck_segment_and_leaves_it_at_zero(void)
{
	plug(4, 3, "stuck-segment");
	expect_blocks(4, "");
	CHECK_EQUAL(monitor.segment, 0);
}

static void notices_an_extension_in_place_of_block_0(void)
{
	plug(2, 1, NULL);
	soft_monitor_init(&monitor, eeprom + BLOCK, BLOCK);
	expect_failure(DEVG_ERR_BAD_DATA, "an extension arrives where");
}

static void drops_wrap_around_copies(void)
{
	plug(2, 1, "wrap-around=128");
	expect_blocks(1, "block 1 is a copy");
	plug(4, 3, "wrap-around=256");
	expect_blocks(2, "block 2 is a copy");
	CU_ASSERT(controller.segmented_reads > 2 && controller.transfers < 30);
}

static void tells_failures_apart(void)
{
	plug(2, 1, "no-answer");
	expect_failure(DEVG_ERR_NO_ACK, "no answer at I2C address 0x50");
	plug(2, 1, "all-ff");
	expect_failure(DEVG_ERR_BAD_DATA, "all FF");
	plug(2, 1, "cut-short=50");
	expect_failure(DEVG_ERR_BAD_DATA, "cut short after 50 bytes");
	plug(2, 1, "changing");
	expect_failure(DEVG_ERR_BAD_DATA, "changes between reads");
}

static void outlasts_passing_faults(void)
{
	static const char *const faults[] = { "no-answer=2", "all-ff=2",       "changing=1",
					      "changing=7",  "burst-limit=16", "burst-limit=126",
					      "stuck-sda=9" };

	for (size_t i = 0; i < sizeof(faults) / sizeof(faults[0]); i++) {
		plug(4, 3, faults[i]);
		expect_blocks(4, "");
	}
}

static void keeps_the_blocks_before_a_missing_one(void)
{
	plug(1, 1, NULL);
	expect_blocks(1, "block 1 reads as all FF");
	plug(2, 255, NULL);
	expect_blocks(2, "no answer at I2C address 0x30");
	plug(2, 1, "cut-short=200");
	expect_blocks(1, "block 1 is cut short after 72 bytes");
}

static void passes_on_stable_damage(void)
{
	plug(2, 1, NULL);
	eeprom[3] = 0x7f;
	eeprom[BLOCK + 9] ^= 1;
	expect_blocks(2, "");
}

static void copes_with_limited_controllers(void)
{
	plug(4, 3, NULL);
	controller.most_parts = 2;
	expect_blocks(2, "beyond the controller");
	plug(4, 3, NULL);
	controller.longest_read = 16;
	expect_blocks(4, "");
}

static void unplugging_never_yields_wrong_bytes(void)
{
	for (unsigned after = 1; after < 4 * BLOCK; after += 17) {
		char option[32];

		snprintf(option, sizeof(option), "unplug-after=%u", after);
		plug(2, 1, option);
		if (read_edid())
			CHECK_EQUAL(got_bytes, 0);
		else
			CU_ASSERT(after >= 3 * BLOCK && memcmp(got, eeprom, got_bytes) == 0);
	}
}

static void never_joins_the_blocks_of_two_monitors(void)
{
	for (unsigned after = 1; after < 7 * BLOCK; after += 23) {
		char option[32];

		snprintf(option, sizeof(option), "swap-after=%u", after);
		plug(3, 2, option);
		CHECK_OK(read_edid());
		CHECK_EQUAL(got_bytes, 3 * BLOCK);
		/* The second monitor has 1 more in byte 10 of each block, and 1 less in 127. */
		const uint8_t is_second = got[10] != eeprom[10];

		for (size_t at = 0; at < got_bytes; at += BLOCK) {
			CHECK_EQUAL(got[at + 10], (uint8_t)(eeprom[at + 10] + is_second));
			CHECK_EQUAL(got[at + 127], (uint8_t)(eeprom[at + 127] - is_second));
		}
	}
}

static void waits_for_a_stretched_clock(void)
{
	plug(1, 0, "stretch=200");
	expect_blocks(1, "");

	/* The stretching is real: a master that cannot see SCL gets nothing. */
	plug(1, 0, "stretch=999999999");
	lines.get_scl = NULL;
	CU_ASSERT(read_edid() != DEVG_OK);
}

static void gives_up_on_stuck_lines(void)
{
	uint8_t byte;
	const struct devg_i2c_message read = { 0x50, DEVG_I2C_READ, 1, &byte };

	plug(1, 0, "stretch=999999999");
	CHECK_FAILS(disp_i2c_bitbang(&lines, &read, 1), DEVG_ERR_TIMEOUT, "SCL");
	plug(1, 0, "stuck-sda");
	expect_failure(DEVG_ERR_IO, "(SDA) is stuck low");
}

static void clock_bit(bool bit)
{
	lines.set_scl(lines.context, false);
	lines.set_sda(lines.context, bit);
	lines.set_scl(lines.context, true);
}

static void frees_a_monitor_left_inside_a_byte(void)
{
	uint8_t offset = 1, byte = 0;
	const struct devg_i2c_message parts[] = { { 0x50, 0, 1, &offset },
						  { 0x50, DEVG_I2C_READ, 1, &byte } };

	/* An earlier master addresses the EEPROM, then dies in the acknowledge or in byte 0. */
	for (int clocks = 1; clocks <= 9; clocks++) {
		plug(1, 0, NULL);
		lines.set_sda(lines.context, false);
		for (int bit = 7; bit >= 0; bit--)
			clock_bit(0xa1 >> bit & 1);
		for (int i = 0; i < clocks; i++)
			clock_bit(true);
		CU_ASSERT(!lines.get_sda(lines.context));
		CHECK_OK(disp_i2c_bitbang(&lines, parts, 2));
		CHECK_EQUAL(byte, 0xff);
	}
}

static void refuses_bad_transfers(void)
{
	uint8_t data[2] = { 0, 0 };
	const struct devg_i2c_message write = { 0x50, 0, 2, data };

	plug(1, 0, NULL);
	CHECK_FAILS(dvg_i2c_check_transfer(&write, 1), DEVG_ERR_PERMISSION, "EEPROM");
	CHECK_FAILS(disp_i2c_bitbang(&lines, &write, 1), DEVG_ERR_NO_ACK, "byte 1");
	CHECK_FAILS(dvg_i2c_check_transfer(&write, 0), DEVG_ERR_INVALID, "needs a message");
	CHECK_FAILS(dvg_i2c_check_transfer(&(struct devg_i2c_message){ 0xa0, 0, 1, data }, 1),
		    DEVG_ERR_INVALID, "7 bits");
	CHECK_FAILS(dvg_i2c_check_transfer(&(struct devg_i2c_message){ 0x37, 0, 1, NULL }, 1),
		    DEVG_ERR_INVALID, "no buffer");
}

static void monitor_checks_its_options(void)
{
	plug(1, 0, NULL);
	CHECK_FAILS(soft_monitor_option(&monitor, "stretchy", 8), DEVG_ERR_NOT_FOUND, "stretchy");
	CHECK_FAILS(soft_monitor_option(&monitor, "stretch=", 8), DEVG_ERR_INVALID, "number");
	CHECK_FAILS(soft_monitor_option(&monitor, "stretch=4294967297", 18), DEVG_ERR_INVALID,
		    "number");
}

static devg_status read_two_blocks(void *source, unsigned block, uint8_t data[128])
{
	if (block > 1)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "no such block");
	memcpy(data, (const uint8_t *)source + block * BLOCK, BLOCK);
	return DEVG_OK;
}

static void reads_chips_that_hold_blocks(void)
{
	plug(3, 2, NULL);
	CHECK_OK(dvg_edid_read_blocks(read_two_blocks, eeprom, got, sizeof(got), &got_bytes));
	CHECK_EQUAL(got_bytes, 2 * BLOCK);
	CU_ASSERT(memcmp(got, eeprom, got_bytes) == 0);
}

TEST_MAIN(TEST(reads_every_declared_block), TEST(follows_the_hdmi_forum_block_count),
	  TEST(stores_only_the_blocks_that_fit), TEST(monitor_forgets_the_segment_at_a_stop),
	  TEST(resets_a_stuck_segment_and_leaves_it_at_zero),
	  TEST(notices_an_extension_in_place_of_block_0), TEST(drops_wrap_around_copies),
	  TEST(tells_failures_apart), TEST(outlasts_passing_faults),
	  TEST(keeps_the_blocks_before_a_missing_one), TEST(passes_on_stable_damage),
	  TEST(copes_with_limited_controllers), TEST(unplugging_never_yields_wrong_bytes),
	  TEST(never_joins_the_blocks_of_two_monitors), TEST(waits_for_a_stretched_clock),
	  TEST(gives_up_on_stuck_lines), TEST(frees_a_monitor_left_inside_a_byte),
	  TEST(refuses_bad_transfers), TEST(monitor_checks_its_options),
	  TEST(reads_chips_that_hold_blocks))
