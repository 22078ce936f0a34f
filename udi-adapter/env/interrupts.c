/* SPDX-License-Identifier: MIT */
/*
 * The bridge as interrupt dispatcher. The host's handler only wakes the queue: the driver's
 * preprocessing list runs from there, and so never in the middle of another list.
 */
#include "udi-adapter/env/pio.h"

/* Where a preprocessing list is entered. */
enum {
	LABEL_ENABLE,	/* enough events are posted: unmask the device */
	LABEL_NORMAL,	/* an interrupt */
	LABEL_LAST,	/* one that takes the last event: mask the device */
	LABEL_NO_EVENTS /* one that came although it is masked */
};

static void on_interrupt(void *area)
{
	devg_udi *const env = area;

	env->bridge->raised = true;
	devg_host_event_signal(env->wake);
}

void dvg_udi_interrupts_claim(devg_udi *env, struct dvg_udi_end *end)
{
	end->role = DVG_UDI_INTR_DISPATCHER;
	if (end->spawn_index == 0)
		env->bridge->dispatcher = end;
}

static udi_status_t attach(devg_udi *env, const udi_intr_attach_cb_t *cb)
{
	struct dvg_udi_bridge *const bridge = env->bridge;

	if (cb->interrupt_idx || !bridge->is_pci || env->adapter->irq < 0)
		return UDI_STAT_MISTAKEN_IDENTITY;
	if (!bridge->attached &&
	    disp_irq_attach(env->adapter, env->adapter->irq, on_interrupt, env))
		return UDI_STAT_NOT_SUPPORTED;
	bridge->attached = true;
	bridge->preprocessing = cb->preprocessing_handle;
	bridge->least_spare = DVG_MAX(cb->min_event_pend, 1u);
	return UDI_OK;
}

static struct dvg_udi_block *first_spare(const struct dvg_udi_bridge *bridge)
{
	return DVG_UDI_BLOCK_OF(UDI_FIRST_ELEMENT(&bridge->spare_events));
}

void dvg_udi_interrupts_detach(devg_udi *env)
{
	struct dvg_udi_bridge *const bridge = env->bridge;

	if (bridge->attached)
		disp_irq_detach(env->adapter, env->adapter->irq);
	bridge->attached = bridge->enabled = bridge->overrun = false;
	bridge->raised = false;
	for (; bridge->spare_count; bridge->spare_count--)
		dvg_udi_block_discard(env, first_spare(bridge));
	dvg_udi_end_close(env, bridge->dispatcher);
	bridge->dispatcher = NULL;
}

/* Runs the driver's list, if it gave one, and says whether that found an event. */
static bool preprocess(devg_udi *env, struct dvg_udi_block *block, udi_index_t label)
{
	const struct dvg_udi_pio *const pio =
		dvg_udi_find(env, DVG_UDI_PIO, env->bridge->preprocessing);
	udi_intr_event_cb_t *const cb = &block->cb.interrupt;

	cb->intr_result = 0;
	if (!pio)
		return label != LABEL_ENABLE;
	struct dvg_udi_pio_memory memory = { .scratch = block->scratch };

	if (dvg_udi_find(env, DVG_UDI_BUFFER, cb->event_buf))
		memory.buffer = dvg_udi_buffer_take(env, cb->event_buf, "udi_intr_event_rdy");
	/* The list gives its verdict in the first byte of scratch. */
	block->scratch[0] = 0;
	return pio->run(pio, label, &memory, &cb->intr_result) == UDI_OK && label != LABEL_ENABLE &&
	       !(block->scratch[0] & (UDI_INTR_UNCLAIMED | UDI_INTR_NO_EVENT));
}

static void miss_interrupt(devg_udi *env)
{
	struct dvg_udi_block *const block = dvg_udi_block_new(env, NULL);

	env->bridge->overrun = true;
	if (!block)
		return;
	preprocess(env, block, LABEL_NO_EVENTS);
	dvg_udi_block_free(env, block);
}

static void serve_interrupt(devg_udi *env)
{
	struct dvg_udi_bridge *const bridge = env->bridge;

	if (!bridge->enabled || !bridge->dispatcher->peer) {
		miss_interrupt(env);
		return;
	}
	struct dvg_udi_block *const block = first_spare(bridge);

	if (!preprocess(env, block, bridge->spare_count > 1 ? LABEL_NORMAL : LABEL_LAST))
		return;
	block->args[0] = (bridge->preprocessing ? UDI_INTR_PREPROCESSED : 0) |
			 (bridge->overrun ? UDI_INTR_OVERRUN_OCCURRED : 0);
	bridge->overrun = false;
	bridge->enabled = --bridge->spare_count > 0;
	dvg_udi_post(env, block, DVG_OP_intr_event_ind, bridge->dispatcher->peer);
}

bool dvg_udi_interrupts_poll(devg_udi *env)
{
	struct dvg_udi_bridge *const bridge = env->bridge;

	if (!bridge->attached || env->provider.death)
		return false;
	/* With no list to quieten the device, the interrupt waits for an event to carry it. */
	if (bridge->raised && (bridge->enabled || bridge->preprocessing)) {
		bridge->raised = false;
		serve_interrupt(env);
	}
	return true;
}

void dvg_udi_interrupts_receive(devg_udi *env, struct dvg_udi_block *block)
{
	struct dvg_udi_bridge *const bridge = env->bridge;
	struct dvg_udi_end *const device = block->target->peer;

	if (block->op == DVG_OP_intr_attach_req) {
		block->args[0] = attach(env, &block->cb.attach);
		dvg_udi_post(env, block, DVG_OP_intr_attach_ack, device);
	} else if (block->op == DVG_OP_intr_detach_req) {
		dvg_udi_interrupts_detach(env);
		dvg_udi_post(env, block, DVG_OP_intr_detach_ack, device);
	} else if (block->target == bridge->dispatcher) {
		dvg_udi_enqueue(&bridge->spare_events, block, DVG_UDI_HELD);
		bridge->spare_count++;
	} else {
		dvg_udi_block_discard(env, block); /* for an interrupt that cannot be attached */
	}
	if (bridge->attached && !bridge->enabled && bridge->spare_count >= bridge->least_spare) {
		bridge->enabled = true;
		preprocess(env, first_spare(bridge), LABEL_ENABLE);
	}
}
