/* SPDX-License-Identifier: MIT */
/* Time and timers. A timestamp is the host's clock in nanoseconds. */
#include "udi-adapter/env/env.h"

#define NS_PER_SECOND UINT64_C(1000000000)
#define SHORTEST_PERIOD_NS 1000

udi_timestamp_t udi_time_current(void)
{
	return devg_host_time_ns();
}

udi_time_t udi_time_between(udi_timestamp_t start_time, udi_timestamp_t end_time)
{
	const uint64_t ns = end_time > start_time ? end_time - start_time : 0;

	return (udi_time_t){ (udi_ubit32_t)(ns / NS_PER_SECOND),
			     (udi_ubit32_t)(ns % NS_PER_SECOND) };
}

udi_time_t udi_time_since(udi_timestamp_t start_time)
{
	return udi_time_between(start_time, udi_time_current());
}

/* Keeps the list in the order of expiry, and of starting among equals. */
static void arm(devg_udi *env, struct dvg_udi_block *block)
{
	udi_queue_t *later = UDI_FIRST_ELEMENT(&env->timers);

	while (later != &env->timers && DVG_UDI_BLOCK_OF(later)->due_ns <= block->due_ns)
		later = UDI_NEXT_ELEMENT(later);
	dvg_udi_enqueue(later, block, DVG_UDI_TIMED);
}

static void start(udi_op_t *callback, enum dvg_udi_signature signature, udi_cb_t *gcb,
		  udi_time_t interval, const char *call)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, call);
	const uint64_t ns = interval.seconds * NS_PER_SECOND + interval.nanoseconds;

	if (!block)
		return;
	block->callback = callback;
	block->signature = signature;
	block->pointer_is_new = false;
	block->period_ns = DVG_MAX(ns, SHORTEST_PERIOD_NS);
	block->due_ns = devg_host_time_ns() + block->period_ns;
	arm(env, block);
}

void udi_timer_start(udi_timer_expired_call_t *callback, udi_cb_t *gcb, udi_time_t interval)
{
	start((udi_op_t *)callback, DVG_UDI_PLAIN, gcb, interval, __func__);
}

void udi_timer_start_repeating(udi_timer_tick_call_t *callback, udi_cb_t *gcb, udi_time_t interval)
{
	start((udi_op_t *)callback, DVG_UDI_TICK, gcb, interval, __func__);
}

void udi_timer_cancel(udi_cb_t *gcb)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_check(env, DVG_UDI_BLOCK, gcb, __func__);

	if (!block)
		return;
	if (block->region != env->running || !block->period_ns) {
		dvg_udi_warn(env->running->instance,
			     "called udi_timer_cancel with no timer running");
		return;
	}
	dvg_udi_unlink(block);
	block->state = DVG_UDI_HELD;
	block->period_ns = 0;
}

uint64_t dvg_udi_expire(devg_udi *env, uint64_t now_ns)
{
	while (!UDI_QUEUE_EMPTY(&env->timers)) {
		struct dvg_udi_block *const block =
			DVG_UDI_BLOCK_OF(UDI_FIRST_ELEMENT(&env->timers));

		if (block->due_ns > now_ns && !block->region->instance->death)
			return block->due_ns;
		dvg_udi_enqueue(&env->queue, block, DVG_UDI_CALLED);
	}
	return UINT64_MAX;
}

udi_ubit32_t dvg_udi_rearm(devg_udi *env, struct dvg_udi_block *block)
{
	const uint64_t missed = (devg_host_time_ns() - block->due_ns) / block->period_ns;

	block->due_ns += (missed + 1) * block->period_ns;
	arm(env, block);
	return (udi_ubit32_t)DVG_MIN(missed, UINT32_MAX);
}
