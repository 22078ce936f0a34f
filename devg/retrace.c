/* SPDX-License-Identifier: MIT */
/* The vertical retrace: the chip's, or a timer at the mode's rate in its place. */
#include "devg/display.h"

#define MILLIHERTZ_NS UINT64_C(1000000000000)

/* A chip that is saving power makes no retraces. */
static bool follows_chip(const devg_display *display)
{
	return display->retrace.from_chip && display->power == DEVG_POWER_ON;
}

static uint64_t ticks(const struct dvg_retrace *retrace, uint64_t now_ns)
{
	return retrace->period_ns ? (now_ns - retrace->epoch_ns) / retrace->period_ns : 0;
}

static uint32_t read_source(const devg_display *display)
{
	const volatile unsigned *const counters = display->device->adapter.vsync_counter;

	if (!follows_chip(display))
		return (uint32_t)ticks(&display->retrace, devg_host_time_ns());
	return counters ? __atomic_load_n(&counters[display->index], __ATOMIC_RELAXED) : 0;
}

/* The count runs on across changes of source: call this before one, and rebase() after. */
static uint32_t update_count(devg_display *display)
{
	struct dvg_retrace *const retrace = &display->retrace;
	const uint32_t source_count = read_source(display);

	if (source_count - retrace->source_count <=
	    INT32_MAX) /* else the driver reset its counter */
		retrace->count += source_count - retrace->source_count;
	retrace->source_count = source_count;
	return retrace->count;
}

static void rebase(devg_display *display)
{
	display->retrace.source_count = read_source(display);
}

void dvg_retrace_restart(devg_display *display)
{
	struct dvg_retrace *const retrace = &display->retrace;
	const uint32_t refresh_mhz = devg_timing_refresh_mhz(&display->setting.timing);

	update_count(display);
	retrace->from_chip = display->device->mode.wait_vsync;
	retrace->epoch_ns = devg_host_time_ns();
	retrace->period_ns =
		display->setting.chip_mode ? MILLIHERTZ_NS / DVG_MAX(refresh_mhz, 1000) : 0;
	rebase(display);
}

void dvg_retrace_set_power(devg_display *display, enum devg_power power)
{
	update_count(display);
	display->power = power;
	rebase(display);
}

/* Drivers report a timeout as success, so only the counter tells of a real retrace. */
static bool wait_for_chip(devg_display *display)
{
	devg_device *const device = display->device;
	const uint32_t before = update_count(display);
	const uint64_t epoch_ns = display->retrace.epoch_ns;
	const bool returned = DVG_CALL(device, mode.wait_vsync, display->index) >= 0;

	if (returned && !device->adapter.vsync_counter)
		display->retrace.count++;
	if (update_count(display) != before)
		return true;
	/* Another thread may have switched the mode or the power meanwhile. */
	if (follows_chip(display) && epoch_ns == display->retrace.epoch_ns) {
		disp_log(&device->adapter, DEVG_LOG_INFO,
			 "no retrace comes from the chip; a timer takes its place");
		display->retrace.from_chip = false;
		rebase(display);
	}
	return false;
}

static void wait_for_timer(devg_display *display)
{
	const struct dvg_retrace *const retrace = &display->retrace;
	const uint64_t now_ns = devg_host_time_ns();
	const uint64_t due_ns =
		retrace->epoch_ns + (ticks(retrace, now_ns) + 1) * retrace->period_ns;

	if (due_ns <= now_ns)
		return;
	struct dvg_context *const context = dvg_host_thread()->context;

	dvg_driver_leave(display->device, context);
	devg_host_sleep_ns(due_ns - now_ns);
	dvg_driver_enter(display->device);
}

void dvg_retrace_wait(devg_display *display)
{
	const uint64_t start_ns = devg_host_time_ns();
	const uint32_t before = update_count(display);

	if (!follows_chip(display) || !wait_for_chip(display))
		wait_for_timer(display);
	/* A mode switch during the wait starts the timer afresh, short of its tick. */
	if (update_count(display) == before)
		display->retrace.count++;
	display->retrace.passed_ns = DVG_MAX(display->retrace.passed_ns, start_ns);
}

bool dvg_retrace_is_pending(const devg_display *display, uint64_t since_ns)
{
	return display->retrace.passed_ns < since_ns &&
	       devg_host_time_ns() - since_ns < display->retrace.period_ns;
}

void dvg_retrace_pass(devg_display *display, uint64_t since_ns)
{
	if (dvg_retrace_is_pending(display, since_ns))
		dvg_retrace_wait(display);
}

devg_status devg_display_wait_retrace(devg_display *display)
{
	if (!display)
		return dvg_null("the display");
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	const bool has_mode = display->retrace.period_ns;

	if (has_mode)
		dvg_retrace_wait(display);
	dvg_surfaces_collect(display->device, NULL);
	dvg_driver_leave(display->device, outer);
	return has_mode ? dvg_driver_check(display->device) : dvg_display_lacks_mode(display);
}

uint32_t devg_display_retrace_count(devg_display *display)
{
	if (!display)
		return 0;
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	const uint32_t count = update_count(display);

	dvg_driver_leave(display->device, outer);
	return count;
}

static void run_notifier(void *argument)
{
	devg_display *const display = argument;
	struct dvg_notifier *const notifier = &display->retrace.notifier;

	notifier->thread = dvg_host_thread();
	while (!devg_display_wait_retrace(display) && !notifier->stop)
		notifier->notify(notifier->user, devg_display_retrace_count(display));
	notifier->thread = NULL;
}

devg_status devg_display_on_retrace(devg_display *display, devg_retrace_fn *notify, void *user)
{
	if (!display)
		return dvg_null("the display");
	struct dvg_notifier *const notifier = &display->retrace.notifier;

	if (notifier->thread == dvg_host_thread())
		return devg_error_set(DEVG_ERR_INVALID, "a retrace callback cannot replace itself");
	devg_status status = notify ? dvg_display_lock(display) : DEVG_OK;

	if (status)
		return status;
	if (notify)
		devg_host_unlock(display->lock);
	devg_host_lock(notifier->lock);
	if (notifier->task) {
		notifier->stop = true;
		dvg_host_task_join(notifier->task);
	}
	notifier->task = NULL;
	notifier->stop = false;
	notifier->notify = notify;
	notifier->user = user;
	if (notify)
		status = dvg_host_task_start(run_notifier, display, &notifier->task);
	devg_host_unlock(notifier->lock);
	return status;
}
