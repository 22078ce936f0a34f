/* SPDX-License-Identifier: MIT */
/* Control blocks: who holds them, and the services that make, free and recall them. */
#include "udi-adapter/env/env.h"

struct dvg_udi_block *dvg_udi_block_new(devg_udi *env, struct dvg_udi_region *holder)
{
	struct dvg_udi_block *block = dvg_udi_reuse(env, DVG_UDI_BLOCK);

	if (block)
		memset(block, 0, offsetof(struct dvg_udi_block, scratch));
	else
		block = dvg_udi_new(env, DVG_UDI_BLOCK, sizeof(*block));
	if (!block)
		return NULL;
	UDI_QUEUE_INIT(&block->link);
	block->cb.gcb.scratch = block->scratch;
	block->region = holder;
	return block;
}

void dvg_udi_block_free(devg_udi *env, struct dvg_udi_block *block)
{
	dvg_udi_unlink(block);
	dvg_udi_delete(env, block);
}

/* The buffer in a block that carries this request or its answer. */
static udi_buf_t *buffer_of(const struct dvg_udi_block *block, enum dvg_udi_op request)
{
	switch (request) {
	case DVG_OP_gfx_range_connector_req:
	case DVG_OP_gfx_range_engine_req:
	case DVG_OP_gfx_get_engine_operator_req:
		return block->cb.range.rangedata;
	case DVG_OP_gfx_connector_command_req:
	case DVG_OP_gfx_engine_command_req:
		return block->cb.command.commanddata;
	case DVG_OP_gfx_buffer_read_req:
	case DVG_OP_gfx_buffer_write_req:
		return block->cb.buffer.buffer;
	case DVG_OP_intr_event_ind:
	case DVG_OP_intr_event_rdy:
		return block->cb.interrupt.event_buf;
	default:
		return NULL;
	}
}

void dvg_udi_block_discard(devg_udi *env, struct dvg_udi_block *block)
{
	const enum dvg_udi_op answered = dvg_udi_operations[block->op].answers;
	udi_buf_t *const buf = buffer_of(block, answered ? answered : block->op);

	if (buf && dvg_udi_find(env, DVG_UDI_BUFFER, buf))
		dvg_udi_delete(env, buf);
	dvg_udi_block_free(env, block);
}

struct dvg_udi_block *dvg_udi_block_take(devg_udi *env, const void *gcb, const char *call)
{
	struct dvg_udi_block *const block = dvg_udi_check(env, DVG_UDI_BLOCK, gcb, call);

	if (!block || env->running->instance->death)
		return NULL;
	if (block->state == DVG_UDI_HELD && block->region == env->running)
		return block;
	dvg_udi_fail(env, "called %s with a control block that it had given away", call);
	return NULL;
}

void dvg_udi_call_back(devg_udi *env, struct dvg_udi_block *block, udi_op_t *callback,
		       enum dvg_udi_signature signature, void *pointer)
{
	block->callback = callback;
	block->signature = signature;
	block->pointer = pointer;
	block->pointer_is_new = false;
	dvg_udi_enqueue(&env->queue, block, DVG_UDI_CALLED);
}

void dvg_udi_hand_over(devg_udi *env, struct dvg_udi_block *block, udi_op_t *callback, void *object)
{
	if (!object)
		return;
	dvg_udi_call_back(env, block, callback, DVG_UDI_POINTER, object);
	block->pointer_is_new = true;
}

static udi_cb_init_t *cb_init(const struct dvg_udi_instance *instance, udi_index_t cb_idx)
{
	for (udi_cb_init_t *init = instance->init->cb_init_list; init && init->cb_idx; init++)
		if (init->cb_idx == cb_idx)
			return init;
	return NULL;
}

static bool is_declared(const struct dvg_udi_instance *instance, udi_index_t cb_idx)
{
	for (udi_gcb_init_t *init = instance->init->gcb_init_list; init && init->cb_idx; init++)
		if (init->cb_idx == cb_idx)
			return true;
	return cb_init(instance, cb_idx) != NULL;
}

static struct dvg_udi_block *allocate(devg_udi *env, const udi_cb_t *model, udi_index_t cb_idx,
				      udi_channel_t channel)
{
	struct dvg_udi_block *const block = dvg_udi_block_new(env, env->running);

	if (!is_declared(env->running->instance, cb_idx))
		dvg_udi_warn(env->running->instance,
			     "allocates cb_idx %u, which it does not declare", cb_idx);
	if (block) {
		block->cb.gcb.channel = channel;
		block->cb.gcb.context = model->context;
		block->cb.gcb.origin = model->origin;
	}
	return block;
}

void udi_cb_alloc(udi_cb_alloc_call_t *callback, udi_cb_t *gcb, udi_index_t cb_idx,
		  udi_channel_t default_channel)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);

	if (block)
		dvg_udi_hand_over(env, block, (udi_op_t *)callback,
				  allocate(env, gcb, cb_idx, default_channel));
}

void udi_cb_alloc_dynamic(udi_cb_alloc_call_t *callback, udi_cb_t *gcb, udi_index_t cb_idx,
			  udi_channel_t default_channel, udi_size_t inline_size,
			  udi_layout_t *inline_layout)
{
	/* No block of the metalanguages carried here has inline data. */
	(void)inline_size;
	(void)inline_layout;
	udi_cb_alloc(callback, gcb, cb_idx, default_channel);
}

/* The member that holds the buffer of a block, or NULL if its type has none. */
static udi_buf_t **buffer_member(const struct dvg_udi_instance *instance, udi_index_t cb_idx,
				 struct dvg_udi_block *block)
{
	udi_cb_init_t *const init = cb_init(instance, cb_idx);

	_Static_assert(UDI_GFX_COMMAND_CB_NUM == UDI_BUS_INTR_EVENT_CB_NUM &&
			       offsetof(udi_gfx_command_cb_t, commanddata) ==
				       offsetof(udi_intr_event_cb_t, event_buf),
		       "one case serves both metalanguages");
	switch (init ? init->meta_cb_num : 0) {
	case UDI_GFX_RANGE_CB_NUM:
		return &block->cb.range.rangedata;
	case UDI_GFX_COMMAND_CB_NUM:
		return &block->cb.command.commanddata;
	case UDI_GFX_BUFFER_CB_NUM:
		return &block->cb.buffer.buffer;
	default:
		return NULL;
	}
}

void udi_cb_alloc_batch(udi_cb_alloc_batch_call_t *callback, udi_cb_t *gcb, udi_index_t cb_idx,
			udi_index_t count, udi_boolean_t with_buf, udi_size_t buf_size,
			udi_buf_path_t path_handle)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	struct dvg_udi_block *first = NULL;

	(void)path_handle;
	if (!block)
		return;
	while (count--) {
		struct dvg_udi_block *const added = allocate(env, gcb, cb_idx, UDI_NULL_CHANNEL);

		if (!added)
			return;
		udi_buf_t **const buf = buffer_member(env->running->instance, cb_idx, added);

		if (with_buf && buf)
			*buf = (udi_buf_t *)dvg_udi_buffer_new(env, buf_size);
		added->cb.gcb.initiator_context = first;
		first = added;
	}
	dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_POINTER, first);
}

void udi_cb_free(udi_cb_t *cb)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = cb ? dvg_udi_block_take(env, cb, __func__) : NULL;

	if (block && block->awaited)
		dvg_udi_fail(env, "freed the control block of %s instead of answering",
			     dvg_udi_operations[block->request].name);
	else if (block)
		dvg_udi_block_free(env, block);
}

void udi_cancel(udi_cancel_call_t *callback, udi_cb_t *gcb)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_check(env, DVG_UDI_BLOCK, gcb, __func__);

	if (!block)
		return;
	if (block->region != env->running ||
	    (block->state != DVG_UDI_CALLED && block->state != DVG_UDI_TIMED)) {
		dvg_udi_fail(env, "called udi_cancel with no call to cancel");
		return;
	}
	if (block->state == DVG_UDI_CALLED && block->pointer_is_new)
		dvg_udi_delete(env, block->pointer);
	dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_PLAIN, NULL);
}
