/* SPDX-License-Identifier: MIT */
/* Rules about the retrace, and about the device lock. */
#include "tools/check/layer-setup.h"
#include "tools/check/rules.h"

#define WAITS 4
#define TIMED_WAITS 6
#define NS_PER_US 1000
#define TIMEOUT_NS UINT64_C(100000000) /* a wait this long gave up, rather than saw a retrace */
#define MILLIHERTZ_NS UINT64_C(1000000000000)

static unsigned counter(const struct check *check)
{
	const volatile unsigned *const counters = check->subject->adapter->vsync_counter;

	return counters ? counters[check->dispno] : 0;
}

static int wait_vsync(struct check *check)
{
	return CALL(check, mode, wait_vsync, check->dispno);
}

static void skip_without_retrace(struct check *check)
{
	check_skip(check,
		   "wait_vsync returns -1: the chip reports no retrace, and a timer stands in");
}

void rule_retrace_counter(struct check *check)
{
	if (!CHECK_HAS(check, wait_vsync))
		return;
	for (int i = 0; i < WAITS; i++) {
		const unsigned before = counter(check);
		const uint64_t start_ns = devg_host_time_ns();

		if (wait_vsync(check) < 0) {
			if (i == 0)
				skip_without_retrace(check);
			return;
		}
		const unsigned step = counter(check) - before;

		if (step && step <= INT32_MAX)
			continue;
		if (!check->subject->adapter->vsync_counter)
			check_fail_call(
				check,
				"has no counter to raise; init has to point adapter->vsync_counter at one for each display");
		else if (!step && devg_host_time_ns() - start_ns > TIMEOUT_NS)
			check_warn_call(
				check,
				"returned 0 after a long wait, with the counter unchanged; if no retrace came, return -1");
		else
			check_fail_call(
				check,
				"returned 0, and adapter->vsync_counter[%d] went from %u to %u; it has to rise at each retrace that is waited for",
				check->dispno, before, before + step);
		return;
	}
}

/* Only a lower bound is judged, which a busy machine cannot break. */
void rule_retrace_wait(struct check *check)
{
	const uint32_t refresh_mhz = DVG_MAX(devg_timing_refresh_mhz(&check->timing), 1000);
	const uint64_t period_ns = MILLIHERTZ_NS / refresh_mhz;
	uint64_t longest_ns = 0;

	if (!CHECK_HAS(check, wait_vsync))
		return;
	for (int i = 0; i < TIMED_WAITS && longest_ns < period_ns / 4; i++) {
		const uint64_t start_ns = devg_host_time_ns();

		if (wait_vsync(check) < 0) {
			skip_without_retrace(check);
			return;
		}
		longest_ns = DVG_MAX(longest_ns, devg_host_time_ns() - start_ns);
	}
	if (longest_ns < period_ns / 4)
		check_fail_call(
			check,
			"returned within %u us %d times running, but a frame lasts %u us; it has to wait for the next retrace to begin",
			(unsigned)(longest_ns / NS_PER_US + 1), TIMED_WAITS,
			(unsigned)(period_ns / NS_PER_US));
}

static int flip_and_wait(struct check *check)
{
	return CALL(check, mode, set_display_offset, check->dispno, check->shown_offset, 1);
}

static int update_and_wait(struct check *check)
{
	const uint64_t layers = CHECK_BIT(check->base_layer);

	check_begin_update(check, layers);
	DO(check, mode, layer_update_end, check->dispno, layers, 1);
	return 0;
}

/* A counter that runs by itself may rise by chance, but not in each of several quick calls. */
static void try_waiting(struct check *check, int (*call)(struct check *))
{
	for (int i = 0; i < WAITS; i++) {
		const unsigned before = counter(check);

		if (call(check) < 0)
			return;
		if (counter(check) != before)
			continue;
		/* Once a wait has timed out, the callback waits for a timer, which is not counted.
		 */
		if (check_display_info(check).retrace != DEVG_HARDWARE)
			check_skip(check,
				   "the chip's retrace stopped coming, and a timer stands in");
		else
			check_fail_call(
				check,
				"returned before a retrace; with wait_vsync set, send DISP_CALLBACK_WAIT_VSYNC");
		return;
	}
}

void rule_flip_wait(struct check *check)
{
	const bool flips = check->base_layer < 0 && check->mode->set_display_offset;
	const bool updates = check->base_layer >= 0 && check->mode->layer_update_end;

	if (!CHECK_HAS(check, wait_vsync) ||
	    !check_present(check, flips || updates, "set_display_offset or layer_update_end"))
		return;
	const unsigned before = counter(check);

	if (wait_vsync(check) < 0 || counter(check) == before)
		check_skip(check, "no retrace is counted; see retrace-counter");
	else
		try_waiting(check, flips ? flip_and_wait : update_and_wait);
}

/* Gives the watcher, which judges the lock, the calls of an application if no other rule runs. */
static void use_entries(struct check *check)
{
	uint8_t edid[128];
	size_t bytes;
	const uint32_t black = 0;

	check_set_mode(check, check->format, 0);
	devg_display_show_cursor(check->display, true);
	devg_display_move_cursor(check->display, CHECK_CELL, CHECK_CELL);
	devg_display_set_palette(check->display, 0, 1, &black);
	devg_display_set_power(check->display, DEVG_POWER_OFF);
	devg_display_set_power(check->display, DEVG_POWER_ON);
	devg_display_read_edid(check->display, edid, sizeof(edid), &bytes);
	if (check->base_layer < 0 && check->mode->set_display_offset)
		flip_and_wait(check);
	if (check->base_layer >= 0 && check->mode->layer_update_end)
		update_and_wait(check);
}

void rule_unlock(struct check *check)
{
	use_entries(check);
	const unsigned before = check->unlock_count;

	if (check->mode->wait_vsync && wait_vsync(check) >= 0 && check->unlock_count == before)
		check_warn_call(
			check,
			"kept the device locked, which holds up every other client; send DISP_CALLBACK_UNLOCK before blocking and DISP_CALLBACK_LOCK after");
}

void rule_relock(struct check *check)
{
	if (!check->plan->selected[check_rule_index("unlock")])
		use_entries(check);
	if (check->mode->wait_vsync)
		wait_vsync(check);
}
