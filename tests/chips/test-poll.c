/* SPDX-License-Identifier: MIT */
/* disp_poll_retrace, on a status bit that follows a script. */
#include "tests/support/harness.h"

#include <graphics/crtc.h>

static struct {
	const char *script; /* a digit for each read */
	bool locked, rival_counts;
	unsigned counter, unlocks, unlocked_reads;
} chip;

static void *on_callback(void *handle, unsigned command, void *data)
{
	(void)handle, (void)data;
	chip.locked = command == DISP_CALLBACK_LOCK;
	chip.unlocks += !chip.locked;
	if (!chip.locked && chip.rival_counts && !chip.script[1])
		chip.counter++;
	return NULL;
}

static bool in_retrace(disp_adapter_t *adapter)
{
	(void)adapter;
	chip.unlocked_reads += !chip.locked;
	return *chip.script && *chip.script++ == '1';
}

/* Gives -1, or how far the counter rose. A busy machine can make any one wait time out. */
static int wait_on(const char *script, bool rival_counts)
{
	disp_adapter_t adapter = { .callback = on_callback, .vsync_counter = &chip.counter };
	int result = -1;

	for (int tries = 0; tries < 20 && (!tries || *chip.script); tries++) {
		chip.script = script;
		chip.locked = true;
		chip.rival_counts = rival_counts;
		chip.counter = chip.unlocks = chip.unlocked_reads = 0;
		result = disp_poll_retrace(&adapter, 0, in_retrace);
	}
	CU_ASSERT(chip.locked && !*chip.script);
	return result ? -1 : (int)chip.counter;
}

static void the_status_is_read_under_the_lock_which_is_dropped_in_between(void)
{
	CHECK_EQUAL(wait_on("1100001", false), 1);
	CHECK_EQUAL(chip.unlocked_reads, 0);
	CU_ASSERT(chip.unlocks > 0);
}

static void two_waiters_count_one_retrace_once(void)
{
	CHECK_EQUAL(wait_on("0001", true), 1);
}

static void a_bit_that_flips_on_every_read_is_no_retrace(void)
{
	CHECK_EQUAL(wait_on("01010101", false), -1);
}

TEST_MAIN(TEST(the_status_is_read_under_the_lock_which_is_dropped_in_between),
	  TEST(two_waiters_count_one_retrace_once),
	  TEST(a_bit_that_flips_on_every_read_is_no_retrace))
