/* SPDX-License-Identifier: MIT */
/* Channels, and the checks on every operation that a driver sends along one. */
#include "udi-adapter/env/bridge.h"
#include "udi-adapter/env/props.h"

struct dvg_udi_end *dvg_udi_channel_new(devg_udi *env)
{
	struct dvg_udi_end *const near = dvg_udi_new(env, DVG_UDI_END, sizeof(*near));
	struct dvg_udi_end *const far = near ? dvg_udi_new(env, DVG_UDI_END, sizeof(*far)) : NULL;

	if (!far)
		return NULL;
	near->peer = far;
	far->peer = near;
	return near;
}

udi_ops_init_t *dvg_udi_ops_init(const struct dvg_udi_instance *instance, udi_index_t ops_idx)
{
	for (udi_ops_init_t *ops = instance->init->ops_init_list; ops && ops->ops_idx; ops++)
		if (ops->ops_idx == ops_idx)
			return ops;
	return NULL;
}

enum dvg_udi_role dvg_udi_role_of(const struct dvg_udi_instance *instance, udi_ops_init_t *ops)
{
	if (!ops || !ops->ops_vector || !ops->meta_ops_num)
		return DVG_UDI_LOOSE;
	/* The roles of a metalanguage are declared in the order of its ops numbers. */
	if (instance->metas[ops->meta_idx] == DVG_UDI_META_GFX &&
	    ops->meta_ops_num <= UDI_GFX_CLIENT_OPS_NUM)
		return DVG_UDI_GFX_PROVIDER + ops->meta_ops_num - 1;
	if (instance->metas[ops->meta_idx] == DVG_UDI_META_BRIDGE &&
	    ops->meta_ops_num <= UDI_BUS_INTR_DISPATCH_OPS_NUM)
		return DVG_UDI_BUS_DEVICE + ops->meta_ops_num - 1;
	return DVG_UDI_LOOSE;
}

#ifdef DEVG_WITHOUT_TRACE
#define TRACES false
#else
#define TRACES true
#endif

static void trace(devg_udi *env, const struct dvg_udi_block *block)
{
	static const uint8_t arg_counts[] = {
		[DVG_UDI_U8] = 1,
		[DVG_UDI_U32] = 1,
		[DVG_UDI_U8_U8] = 2,
		[DVG_UDI_U8_U32] = 2,
		[DVG_UDI_U8_U8_U32] = 3,
		[DVG_UDI_4_U32] = 4,
		[DVG_UDI_POINTER_U8_U32] = 2,
	};
	const udi_gfx_buffer_cb_t *const area = &block->cb.buffer;
	const enum dvg_udi_op op = block->op;
	char text[DVG_UDI_TEXT_BYTES / 2] = "";
	size_t used = 0;

	if (op >= DVG_OP_gfx_set_connector_req && op <= DVG_OP_gfx_get_engine_operator_req)
		used = devg_text_format(text, sizeof(text), " unit=%u attribute=%u",
					(unsigned)block->cb.state.subsystem,
					(unsigned)block->cb.state.attribute);
	else if (op == DVG_OP_gfx_buffer_info_req)
		used = devg_text_format(text, sizeof(text), " buffer=%u",
					(unsigned)area->buffer_index);
	else if (op == DVG_OP_gfx_buffer_read_req || op == DVG_OP_gfx_buffer_write_req)
		used = devg_text_format(text, sizeof(text), " buffer=%u %ux%u+%u+%u",
					(unsigned)area->buffer_index, (unsigned)area->width,
					(unsigned)area->height, (unsigned)area->x,
					(unsigned)area->y);
	else if (op == DVG_OP_channel_event_ind)
		used = devg_text_format(text, sizeof(text), " event=%u", block->cb.event.event);
	for (unsigned i = 0; i < arg_counts[block->signature]; i++)
		used += devg_text_format(text + used, sizeof(text) - used, " %d",
					 (int)block->args[i]);
	dvg_udi_log(env, DEVG_LOG_TRACE, "%s%s", dvg_udi_operations[op].name, text);
}

void dvg_udi_post(devg_udi *env, struct dvg_udi_block *block, enum dvg_udi_op op,
		  struct dvg_udi_end *target)
{
	/* A driver may pass a request on in the same block. Only the outermost is remembered. */
	if (dvg_udi_operations[op].answers) {
		if (!target || target->peer == block->asked)
			block->request = DVG_OP_none;
	} else if (!block->request) {
		block->request = op;
		block->asked = target;
		block->initiator_context = block->cb.gcb.initiator_context;
	}
	block->op = op;
	block->signature = dvg_udi_operations[op].signature;
	block->target = target;
	block->region = target ? target->region : NULL;
	block->callback = block->region ? dvg_udi_handler(target, op) : NULL;
	if (TRACES && env->tracing)
		trace(env, block);
	dvg_udi_enqueue(&env->queue, block, DVG_UDI_SENT);
}

/* An end that the running region holds. */
static struct dvg_udi_end *take_end(devg_udi *env, udi_channel_t channel, const char *call)
{
	struct dvg_udi_end *const end = dvg_udi_check(env, DVG_UDI_END, channel, call);

	if (!end || end->region == env->running)
		return end;
	dvg_udi_fail(env, "called %s with a channel of another region", call);
	return NULL;
}

/* Loses a block whose channel has closed. One that is awaited stays, and so is never answered. */
static void drop(devg_udi *env, struct dvg_udi_block *block)
{
	dvg_udi_unlink(block);
	block->state = DVG_UDI_HELD;
	block->region = NULL;
	if (!block->awaited)
		dvg_udi_block_discard(env, block);
}

static bool check_answer(devg_udi *env, struct dvg_udi_block *block, enum dvg_udi_op op)
{
	const struct dvg_udi_operation *const operation = &dvg_udi_operations[op];

	/* The answer to a request that was passed on has only to suit its channel. */
	if (block->request && operation->receiver != DVG_UDI_AGENT &&
	    block->cb.gcb.channel != block->asked)
		return true;
	if (operation->answers != block->request) {
		dvg_udi_fail(env, "answered %s with %s", dvg_udi_operations[block->request].name,
			     operation->name);
		return false;
	}
	if (block->cb.gcb.initiator_context != block->initiator_context &&
	    operation->receiver != DVG_UDI_AGENT)
		dvg_udi_warn(env->running->instance, "changed initiator_context before %s",
			     operation->name);
	block->cb.gcb.initiator_context = block->initiator_context;
	return true;
}

/* The first revision of udi_gfx has no naks: a client of it reads the property back instead. */
static enum dvg_udi_op adapt(enum dvg_udi_op op, const struct dvg_udi_end *target)
{
	if (!target->region || !target->region->instance->v1)
		return op;
	if (op == DVG_OP_gfx_set_connector_nak)
		return DVG_OP_gfx_set_connector_ack;
	return op == DVG_OP_gfx_set_engine_nak ? DVG_OP_gfx_set_engine_ack : op;
}

void dvg_udi_send_4(const void *cb, const udi_ubit32_t args[4], enum dvg_udi_op op)
{
	const struct dvg_udi_operation *const operation = &dvg_udi_operations[op];
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, cb, operation->name);

	if (!block || (operation->answers && !check_answer(env, block, op)))
		return;
	memcpy(block->args, args, sizeof(block->args));
	block->op = op;
	/* The driver has freed what its timers and callbacks would use. */
	if (op == DVG_OP_final_cleanup_ack)
		env->running->instance->death = DEVG_ERR_INVALID;
	/* An event may be completed after its channel is closed, so these name no channel. */
	if (operation->receiver == DVG_UDI_AGENT) {
		dvg_udi_post(env, block, op, NULL);
		return;
	}
	const struct dvg_udi_end *const end = take_end(env, block->cb.gcb.channel, operation->name);

	if (!end)
		return;
	if (!end->peer)
		drop(env, block);
	else if (end->peer->role != operation->receiver)
		dvg_udi_fail(env, "sent %s along a channel that does not carry it",
			     operation->name);
	else
		dvg_udi_post(env, block, adapt(op, end->peer), end->peer);
}

void dvg_udi_send(const void *cb, udi_ubit32_t a, udi_ubit32_t b, enum dvg_udi_op op)
{
	dvg_udi_send_4(cb, (const udi_ubit32_t[4]){ a, b }, op);
}

/* Nobody waits for these events to be completed. */
static void raise_event(devg_udi *env, struct dvg_udi_end *end, udi_ubit8_t event, udi_cb_t *about)
{
	if (!end || !end->vector || end->role == DVG_UDI_MANAGED)
		return;
	struct dvg_udi_block *const block = dvg_udi_block_new(env, NULL);

	if (!block)
		return;
	block->cb.event.event = event;
	block->cb.event.params.orig_cb = about;
	dvg_udi_post(env, block, DVG_OP_channel_event_ind, end);
}

struct dvg_udi_end *dvg_udi_end_cut(devg_udi *env, struct dvg_udi_end *end)
{
	udi_queue_t *element, *next;

	if (!end)
		return NULL;
	UDI_QUEUE_FOREACH (&env->queue, element, next) {
		struct dvg_udi_block *const block = DVG_UDI_BLOCK_OF(element);

		if (block->state == DVG_UDI_SENT && block->target == end)
			drop(env, block);
	}
	struct dvg_udi_end *const peer = end->peer;

	if (peer)
		peer->peer = NULL;
	end->peer = NULL;
	return peer;
}

void dvg_udi_end_close(devg_udi *env, struct dvg_udi_end *end)
{
	if (!end)
		return;
	raise_event(env, dvg_udi_end_cut(env, end), UDI_CHANNEL_CLOSED, NULL);
	if (end->region && end->region->instance->parent == end)
		end->region->instance->parent = NULL;
	dvg_udi_delete(env, end);
}

void udi_channel_close(udi_channel_t channel)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_end *const end = channel ? take_end(env, channel, __func__) : NULL;

	if (end && end->role == DVG_UDI_MANAGED)
		dvg_udi_warn(env->running->instance, "tried to close its management channel");
	else
		dvg_udi_end_close(env, end);
}

void udi_channel_op_abort(udi_channel_t channel, udi_cb_t *orig_cb)
{
	devg_udi *const env = dvg_udi_current();
	const struct dvg_udi_end *const end = take_end(env, channel, __func__);

	if (end && dvg_udi_check(env, DVG_UDI_BLOCK, orig_cb, __func__))
		raise_event(env, end->peer, UDI_CHANNEL_OP_ABORTED, orig_cb);
}

void udi_channel_set_context(udi_channel_t channel, void *channel_context)
{
	struct dvg_udi_end *const end = take_end(dvg_udi_current(), channel, __func__);

	if (end)
		end->context = channel_context;
}

/* An `ops_idx` of 0 leaves the end loose. */
static void anchor(devg_udi *env, struct dvg_udi_block *block, udi_op_t *callback,
		   struct dvg_udi_end *end, udi_index_t ops_idx, void *context)
{
	udi_ops_init_t *const ops = dvg_udi_ops_init(env->running->instance, ops_idx);

	end->region = env->running;
	end->role = dvg_udi_role_of(env->running->instance, ops);
	end->vector = end->role ? ops->ops_vector : NULL;
	end->context = context;
	if (ops_idx && !end->role)
		dvg_udi_fail(env,
			     "anchors a channel to ops_idx %u, which is no gfx or bridge vector",
			     ops_idx);
	else
		dvg_udi_call_back(env, block, callback, DVG_UDI_POINTER, end);
}

/* The end that the other side has made for this one, or else one end of a new channel. */
static struct dvg_udi_end *spawn(devg_udi *env, struct dvg_udi_end *parent, udi_index_t index)
{
	for (struct dvg_udi_end **link = &parent->unclaimed; *link;
	     link = &(*link)->next_unclaimed) {
		struct dvg_udi_end *const end = *link;

		if (end->spawn_index == index) {
			*link = end->next_unclaimed;
			return end;
		}
	}
	struct dvg_udi_end *const end = dvg_udi_channel_new(env);
	struct dvg_udi_end *const other_side = parent->peer;

	if (!end || !other_side)
		return end;
	end->peer->spawn_index = index;
	if (!other_side->region && other_side->role == DVG_UDI_BUS_BRIDGE) {
		dvg_udi_interrupts_claim(env, end->peer);
	} else {
		end->peer->next_unclaimed = other_side->unclaimed;
		other_side->unclaimed = end->peer;
	}
	return end;
}

void udi_channel_spawn(udi_channel_spawn_call_t *callback, udi_cb_t *gcb, udi_channel_t channel,
		       udi_index_t spawn_idx, udi_index_t ops_idx, void *channel_context)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	struct dvg_udi_end *const parent = block ? take_end(env, channel, __func__) : NULL;
	struct dvg_udi_end *const end = parent ? spawn(env, parent, spawn_idx) : NULL;

	if (end)
		anchor(env, block, (udi_op_t *)callback, end, ops_idx, channel_context);
}

void udi_channel_anchor(udi_channel_anchor_call_t *callback, udi_cb_t *gcb, udi_channel_t channel,
			udi_index_t ops_idx, void *channel_context)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	struct dvg_udi_end *const end =
		block ? dvg_udi_check(env, DVG_UDI_END, channel, __func__) : NULL;

	if (end && end->role != DVG_UDI_LOOSE)
		dvg_udi_fail(env, "called udi_channel_anchor with a channel that is not loose");
	else if (end)
		anchor(env, block, (udi_op_t *)callback, end, ops_idx, channel_context);
}
