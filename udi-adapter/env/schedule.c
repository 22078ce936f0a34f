/* SPDX-License-Identifier: MIT */
/* Running the queue, on the threads that wait for it. */
#include "udi-adapter/env/bridge.h"

#if __STDC_HOSTED__
#include <setjmp.h>
#endif

/* Deliveries between two looks at the clock. */
#define BATCH 256
/* Several threads may share the one event, so none sleeps on it for long. */
#define LONGEST_SLEEP_US 5000
/* Some drivers ignore UDI_CHANNEL_CLOSED, and that must not hold up every close for long. */
#define CLOSING_MS 500

devg_udi *dvg_udi_current(void)
{
	devg_udi *const env = *devg_host_thread_slot();

	return env && env->running ? env : NULL;
}

devg_status dvg_udi_enter(devg_udi *env, struct dvg_udi_visit *visit)
{
	void **const slot = devg_host_thread_slot();

	if (!env)
		return devg_error_set(DEVG_ERR_INVALID, "the UDI environment is NULL");
	if (*slot == env)
		return devg_error_set(DEVG_ERR_INVALID,
				      "a UDI driver may not wait for its own environment");
	devg_host_lock(env->lock);
	visit->outer_env = *slot;
	visit->outer_adapter = env->adapter ? disp_enter(env->adapter) : env;
	*slot = env;
	return DEVG_OK;
}

void dvg_udi_leave(devg_udi *env, const struct dvg_udi_visit *visit)
{
	*devg_host_thread_slot() = visit->outer_env;
	if (visit->outer_adapter != env)
		disp_leave(visit->outer_adapter);
	if (env->sleeping)
		devg_host_event_signal(env->wake);
	devg_host_unlock(env->lock);
}

void dvg_udi_unlink(struct dvg_udi_block *block)
{
	if (UDI_QUEUE_EMPTY(&block->link))
		return;
	UDI_QUEUE_REMOVE(&block->link);
	UDI_QUEUE_INIT(&block->link);
}

void dvg_udi_enqueue(udi_queue_t *list, struct dvg_udi_block *block, enum dvg_udi_state state)
{
	dvg_udi_unlink(block);
	UDI_ENQUEUE_TAIL(list, &block->link);
	block->state = state;
}

static void invoke(devg_udi *env, struct dvg_udi_block *block)
{
	typedef udi_ubit8_t u8;
	typedef udi_ubit32_t u32;
	udi_op_t *const function = block->callback;
	udi_cb_t *const cb = &block->cb.gcb;
	const u32 *const a = block->args;

	switch (block->signature) {
	case DVG_UDI_PLAIN:
		((void (*)(udi_cb_t *))function)(cb);
		break;
	case DVG_UDI_U8:
		((void (*)(udi_cb_t *, u8))function)(cb, (u8)a[0]);
		break;
	case DVG_UDI_U32:
		((void (*)(udi_cb_t *, u32))function)(cb, a[0]);
		break;
	case DVG_UDI_U8_U8:
		((void (*)(udi_cb_t *, u8, u8))function)(cb, (u8)a[0], (u8)a[1]);
		break;
	case DVG_UDI_U8_U32:
		((void (*)(udi_cb_t *, u8, u32))function)(cb, (u8)a[0], a[1]);
		break;
	case DVG_UDI_U8_U8_U32:
		((void (*)(udi_cb_t *, u8, u8, u32))function)(cb, (u8)a[0], (u8)a[1], a[2]);
		break;
	case DVG_UDI_4_U32:
		((void (*)(udi_cb_t *, u32, u32, u32, u32))function)(cb, a[0], a[1], a[2], a[3]);
		break;
	case DVG_UDI_U8_SIZE:
		((udi_instance_attr_get_call_t *)function)(cb, (u8)a[0], a[1]);
		break;
	case DVG_UDI_POINTER:
		((udi_mem_alloc_call_t *)function)(cb, block->pointer);
		break;
	case DVG_UDI_POINTER_U8_U32:
		((udi_bus_bind_ack_op_t *)function)(UDI_MCB(cb, udi_bus_bind_cb_t), env, (u8)a[0],
						    a[1]);
		break;
	case DVG_UDI_POINTER_U32_U16:
		((udi_pio_trans_call_t *)function)(cb, block->pointer, a[0], (udi_ubit16_t)a[1]);
		break;
	case DVG_UDI_TICK:
		((udi_timer_tick_call_t *)function)(cb->context, dvg_udi_rearm(env, block));
		break;
	}
}

#if __STDC_HOSTED__
static void run_driver(devg_udi *env, struct dvg_udi_block *block)
{
	jmp_buf escape;

	env->escape = &escape;
	if (!setjmp(escape))
		invoke(env, block);
	env->escape = NULL;
}

void dvg_udi_escape(devg_udi *env)
{
	longjmp(*(jmp_buf *)env->escape, 1);
}
#else
static void run_driver(devg_udi *env, struct dvg_udi_block *block)
{
	invoke(env, block);
}

void dvg_udi_escape(devg_udi *env)
{
	(void)env;
}
#endif

static void receive(devg_udi *env, struct dvg_udi_block *block)
{
	const enum dvg_udi_role role = dvg_udi_operations[block->op].receiver;

	if (role == DVG_UDI_BUS_BRIDGE || role == DVG_UDI_INTR_DISPATCHER)
		env->bus->receive(env, block);
	else if (block->awaited)
		block->state = DVG_UDI_ANSWERED;
	else
		dvg_udi_block_discard(env, block);
}

static void deliver(devg_udi *env, struct dvg_udi_block *block)
{
	const bool sent = block->state == DVG_UDI_SENT;

	dvg_udi_unlink(block);
	block->state = DVG_UDI_HELD;
	if (block->signature != DVG_UDI_TICK)
		block->period_ns = 0;
	if (!block->region) {
		receive(env, block);
		return;
	}
	if (block->region->instance->death)
		return;
	if (sent) {
		block->cb.gcb.channel = block->target;
		block->cb.gcb.context = block->target->context;
		block->cb.gcb.scratch = block->scratch;
	}
	env->running = block->region;
	if (block->callback)
		run_driver(env, block);
	else
		dvg_udi_fail(env, "has NULL in place of %s",
			     sent ? dvg_udi_operations[block->op].name : "a callback");
	env->running = NULL;
}

static void run_batch(devg_udi *env)
{
	for (unsigned i = 0; i < BATCH && !UDI_QUEUE_EMPTY(&env->queue); i++)
		deliver(env, DVG_UDI_BLOCK_OF(UDI_FIRST_ELEMENT(&env->queue)));
}

void devg_udi_call_blocking(devg_udi_call_fn *callback, udi_cb_t *gcb, devg_udi_call_fn *work)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);

	if (!block)
		return;
	block->callback = (udi_op_t *)callback;
	block->work = work;
	dvg_udi_enqueue(&env->jobs, block, DVG_UDI_WORKING);
}

static void run_job(devg_udi *env)
{
	struct dvg_udi_block *const block = DVG_UDI_BLOCK_OF(UDI_FIRST_ELEMENT(&env->jobs));
	void **const slot = devg_host_thread_slot();

	dvg_udi_unlink(block);
	if (block->region->instance->death)
		return;
	env->working++;
	*slot = NULL;
	devg_host_unlock(env->lock);
	block->work(&block->cb.gcb);
	devg_host_lock(env->lock);
	*slot = env;
	env->working--;
	dvg_udi_call_back(env, block, block->callback, DVG_UDI_PLAIN, NULL);
}

static void sleep_until(devg_udi *env, uint64_t due_ns)
{
	const uint64_t now_ns = devg_host_time_ns();

	if (due_ns <= now_ns)
		return;
	const uint64_t us = DVG_MIN((due_ns - now_ns) / 1000 + 1, LONGEST_SLEEP_US);

	env->sleeping++;
	devg_host_unlock(env->lock);
	devg_host_event_wait(env->wake, (uint32_t)us);
	devg_host_lock(env->lock);
	env->sleeping--;
}

/* Queues an interrupt that has come, and says whether another could. */
static bool poll_bus(devg_udi *env)
{
	return env->bus && env->bus->poll(env);
}

enum outcome {
	ANSWERED,
	FAULTED,
	IDLE,
	LATE
};

/* `block` is NULL to run until nothing is left. */
static enum outcome pump(devg_udi *env, const struct dvg_udi_block *block, uint32_t timeout_ms)
{
	uint64_t now_ns = devg_host_time_ns();
	const uint64_t deadline_ns = now_ns + timeout_ms * DVG_UDI_NS_PER_MS;

	for (;; now_ns = devg_host_time_ns()) {
		dvg_udi_expire(env, now_ns);
		poll_bus(env);
		run_batch(env);
		if (env->fault)
			return FAULTED;
		if (block && block->state == DVG_UDI_ANSWERED)
			return ANSWERED;
		const uint64_t timer_ns = dvg_udi_expire(env, now_ns);
		const bool awaits_interrupt = poll_bus(env) && block;
		const bool ready = !UDI_QUEUE_EMPTY(&env->queue);
		const bool has_job = !UDI_QUEUE_EMPTY(&env->jobs);

		if (!ready && !has_job && timer_ns == UINT64_MAX && !env->working &&
		    !awaits_interrupt)
			return IDLE;
		if (now_ns >= deadline_ns)
			return LATE;
		if (!ready && has_job)
			run_job(env);
		else if (!ready)
			sleep_until(env, DVG_MIN(timer_ns, deadline_ns));
	}
}

devg_status dvg_udi_drain(devg_udi *env, uint32_t timeout_ms)
{
	if (pump(env, NULL, timeout_ms) == LATE)
		return devg_error_set(DEVG_ERR_TIMEOUT,
				      "the UDI drivers are still busy after %u ms",
				      (unsigned)timeout_ms);
	return dvg_udi_take_fault(env);
}

void dvg_udi_settle(devg_udi *env)
{
	run_batch(env);
	if (env->fault)
		dvg_udi_log(env, DEVG_LOG_WARNING, "%s", env->fault_text);
	env->fault = DEVG_OK;
}

/* What was asked, as the driver may write on the block. */
struct question {
	enum dvg_udi_op op;
	udi_ubit32_t property;
	bool is_closing; /* UDI_CHANNEL_CLOSED, after which the driver still has to clean up */
	uint32_t timeout_ms;
};

static struct question question_of(const devg_udi *env, const struct dvg_udi_block *block,
				   enum dvg_udi_op op)
{
	const bool is_closing =
		op == DVG_OP_channel_event_ind && block->cb.event.event == UDI_CHANNEL_CLOSED;

	return (struct question){ op, block->cb.state.attribute, is_closing,
				  DVG_MIN(env->timeout_ms, is_closing ? CLOSING_MS : UINT32_MAX) };
}

/* A driver may ignore some events or properties only, so the message says which it was. */
static void report_silence(struct dvg_udi_instance *instance, const struct question *question,
			   enum outcome outcome)
{
	const enum dvg_udi_op op = question->op;
	const char *const name =
		question->is_closing ? "UDI_CHANNEL_CLOSED" : dvg_udi_operations[op].name;
	char text[DVG_UDI_TEXT_BYTES / 2];
	size_t used;

	if (outcome == IDLE)
		used = devg_text_format(text, sizeof(text), "never answered %s", name);
	else
		used = devg_text_format(text, sizeof(text), "did not answer %s within %u ms", name,
					(unsigned)question->timeout_ms);
	if (op >= DVG_OP_gfx_set_connector_req && op <= DVG_OP_gfx_range_engine_req)
		devg_text_format(text + used, sizeof(text) - used, " (property %u)",
				 (unsigned)question->property);
	if (instance->env->flags & DEVG_UDI_STRICT && !question->is_closing)
		dvg_udi_kill(instance, DEVG_ERR_TIMEOUT, "%s", text);
	else
		devg_error_set(DEVG_ERR_TIMEOUT, "UDI driver %s %s", instance->name, text);
}

devg_status dvg_udi_ask(devg_udi *env, struct dvg_udi_block *block, enum dvg_udi_op op,
			struct dvg_udi_end *target)
{
	struct dvg_udi_instance *const instance = target->region->instance;
	const struct question question = question_of(env, block, op);

	if (instance->death) {
		dvg_udi_block_discard(env, block);
		env->fault = DEVG_OK;
		return dvg_udi_alive(instance);
	}
	block->awaited = true;
	dvg_udi_post(env, block, op, target);
	const enum outcome outcome = pump(env, block, question.timeout_ms);

	/* From here on a late answer just frees the block. */
	block->awaited = false;
	if (outcome == ANSWERED)
		return DEVG_OK;
	if (block->state == DVG_UDI_ANSWERED)
		dvg_udi_block_discard(env, block);
	if (outcome != FAULTED)
		report_silence(instance, &question, outcome);
	return env->fault ? dvg_udi_take_fault(env) : DEVG_ERR_TIMEOUT;
}
