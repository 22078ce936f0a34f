/* SPDX-License-Identifier: MIT */
/* The environment as a gfx client: each request of <devg/udi.h> sends one block and waits. */
#include "udi-adapter/env/env.h"

struct request {
	devg_udi *env;
	struct dvg_udi_visit visit;
	struct dvg_udi_block *block; /* NULL once it is lost */
};

static devg_status check_channel(devg_udi *env, enum dvg_udi_op op)
{
	const devg_status status = dvg_udi_alive(&env->provider);

	if (status)
		return status;
	if (!env->bound && op != DVG_OP_gfx_bind_req)
		return devg_error_set(DEVG_ERR_INVALID, "%s needs devg_udi_bind() first",
				      dvg_udi_operations[op].name);
	/* A provider may close its end at the unbind. The next bind then gets a new channel. */
	if (!env->bound && env->requester && !env->requester->peer) {
		dvg_udi_end_close(env, env->requester);
		env->requester = NULL;
	}
	if (!env->requester) {
		struct dvg_udi_end *end;
		const devg_status connected = dvg_udi_connect(env, &end);

		if (connected)
			return connected;
		end->role = DVG_UDI_GFX_CLIENT;
		env->requester = end;
	}
	if (!env->requester->peer)
		return devg_error_set(DEVG_ERR_DRIVER, "UDI driver %s has closed its gfx channel",
				      env->provider.name);
	if (env->provider.v1 && !dvg_udi_operations[op].v1_slot)
		return devg_error_set(
			DEVG_ERR_UNSUPPORTED,
			"UDI driver %s has the first revision of udi_gfx, which lacks %s",
			env->provider.name, dvg_udi_operations[op].name);
	return DEVG_OK;
}

static devg_status check_bytes(size_t rows, size_t row_bytes)
{
	if (!rows || row_bytes <= DVG_UDI_MAX_ALLOC / rows)
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_INVALID,
			      "a UDI buffer has at most 1 GiB, not %zu times %zu bytes", rows,
			      row_bytes);
}

/* On success the environment is entered and there is a block. */
static devg_status begin(struct request *request, devg_udi *env, enum dvg_udi_op op)
{
	devg_status status = dvg_udi_enter(env, &request->visit);

	if (status)
		return status;
	status = check_channel(env, op);
	request->env = env;
	request->block = status ? NULL : dvg_udi_block_new(env, NULL);
	if (request->block) {
		request->block->op = op;
		return DEVG_OK;
	}
	dvg_udi_leave(env, &request->visit);
	return status ? status : DEVG_ERR_NO_MEMORY;
}

static devg_status ask(struct request *request)
{
	struct dvg_udi_block *const block = request->block;
	const devg_status status =
		dvg_udi_ask(request->env, block, block->op, request->env->requester->peer);

	if (status)
		request->block = NULL;
	return status;
}

/* Frees the block, and the buffer that came back in it. */
static devg_status end(struct request *request, devg_status status)
{
	if (request->block)
		dvg_udi_block_discard(request->env, request->block);
	dvg_udi_leave(request->env, &request->visit);
	return status;
}

/* The buffer that an answer brought. NULL is not a failure. */
static devg_status take_buffer(devg_udi *env, const udi_buf_t *buf, struct dvg_udi_buffer **buffer)
{
	*buffer = buf ? dvg_udi_buffer_take(env, buf, "an acknowledgement") : NULL;
	if (!buf || *buffer)
		return DEVG_OK;
	return env->fault ? dvg_udi_take_fault(env) : DEVG_ERR_NO_MEMORY;
}

/*
 * Sends a request whose buffer is a view of the caller's memory, and not a copy. Should the driver
 * keep that buffer, it gets a copy after all.
 */
static devg_status ask_with(struct request *request, udi_buf_t **member, const void *data,
			    size_t row_bytes, size_t stride_bytes, size_t rows)
{
	devg_udi *const env = request->env;

	if (check_bytes(rows, row_bytes))
		return DEVG_ERR_INVALID;
	struct dvg_udi_buffer *const buffer = dvg_udi_buffer_new(env, 0);

	if (!buffer)
		return DEVG_ERR_NO_MEMORY;
	buffer->bytes = buffer->visible.buf_size = row_bytes * rows;
	buffer->view = buffer->bytes ? data : NULL;
	buffer->row_bytes = row_bytes == stride_bytes ? buffer->bytes : row_bytes;
	buffer->stride_bytes = stride_bytes;
	*member = &buffer->visible;
	const devg_status status = ask(request);
	const bool came_back = !status && *member == &buffer->visible;

	if (!came_back && dvg_udi_find(env, DVG_UDI_BUFFER, buffer) && buffer->view == data &&
	    !dvg_udi_buffer_resize(env, buffer, buffer->bytes))
		dvg_udi_delete(env, buffer);
	return status;
}

static devg_status bind(struct request *request)
{
	devg_udi *const env = request->env;
	const devg_status status = ask(request);

	if (status)
		return status;
	if (request->block->args[2])
		return dvg_udi_refused(&env->provider, "udi_gfx_bind_req", request->block->args[2]);
	env->connectors = request->block->args[0];
	env->engines = request->block->args[1];
	env->bound = true;
	if (env->module_options && !env->options_taken)
		dvg_udi_log(env, DEVG_LOG_WARNING, "UDI driver %s takes no options: ignored %s",
			    env->provider.name, env->module_options);
	return DEVG_OK;
}

devg_status devg_udi_bind(devg_udi *udi, uint32_t *connectors, uint32_t *engines)
{
	struct request request;
	devg_status status = begin(&request, udi, DVG_OP_gfx_bind_req);

	if (status)
		return status;
	if (!udi->bound)
		status = bind(&request);
	if (connectors)
		*connectors = udi->connectors;
	if (engines)
		*engines = udi->engines;
	return end(&request, status);
}

devg_status devg_udi_unbind(devg_udi *udi)
{
	struct request request;
	const devg_status status = begin(&request, udi, DVG_OP_gfx_unbind_req);

	if (status)
		return status;
	udi->bound = false;
	return end(&request, ask(&request));
}

/* `op` is the connector's operation. A range block begins like a state block. */
static devg_status begin_property(struct request *request, devg_udi *env, enum dvg_udi_op op,
				  enum devg_udi_unit kind, uint32_t unit, uint32_t property)
{
	const devg_status status = begin(request, env, op + (kind == DEVG_UDI_ENGINE));

	if (!status) {
		request->block->cb.state.subsystem = unit;
		request->block->cb.state.attribute = property;
	}
	return status;
}

devg_status devg_udi_get(devg_udi *udi, enum devg_udi_unit kind, uint32_t unit, uint32_t property,
			 uint32_t *value)
{
	struct request request;
	devg_status status =
		begin_property(&request, udi, DVG_OP_gfx_get_connector_req, kind, unit, property);

	*value = 0;
	if (status)
		return status;
	status = ask(&request);
	if (!status)
		*value = request.block->args[0];
	return end(&request, status);
}

/* A nak is the one answer to a set, read or write that has an argument. */
static bool is_nak(const struct dvg_udi_block *block)
{
	return block->signature == DVG_UDI_U32;
}

devg_status devg_udi_set(devg_udi *udi, enum devg_udi_unit kind, uint32_t unit, uint32_t property,
			 uint32_t value)
{
	struct request request;
	devg_status status =
		begin_property(&request, udi, DVG_OP_gfx_set_connector_req, kind, unit, property);
	char what[64];

	if (status)
		return status;
	request.block->args[0] = value;
	status = ask(&request);
	if (!status && is_nak(request.block)) {
		devg_text_format(what, sizeof(what), "%d for property %u of %s %u", (int)value,
				 (unsigned)property,
				 kind == DEVG_UDI_ENGINE ? "engine" : "connector", (unsigned)unit);
		status = dvg_udi_refused(&udi->provider, what, request.block->args[0]);
	}
	return end(&request, status);
}

static size_t take_segments(const struct dvg_udi_buffer *buffer, struct devg_udi_segment *segments,
			    size_t capacity)
{
	const size_t count = buffer->bytes / sizeof(*segments);

	for (size_t i = 0; i < count; i++) {
		struct devg_udi_segment segment;

		dvg_udi_buffer_read(buffer, i * sizeof(segment), sizeof(segment), &segment);
		if (!segment.step)
			return 0;
		if (i < capacity)
			segments[i] = segment;
	}
	return count;
}

devg_status devg_udi_range(devg_udi *udi, enum devg_udi_unit kind, uint32_t unit, uint32_t property,
			   struct devg_udi_segment *segments, size_t capacity, size_t *count)
{
	struct request request;
	struct dvg_udi_buffer *buffer = NULL;
	devg_status status =
		begin_property(&request, udi, DVG_OP_gfx_range_connector_req, kind, unit, property);

	*count = 0;
	if (status)
		return status;
	status = ask(&request);
	if (!status)
		status = take_buffer(udi, request.block->cb.range.rangedata, &buffer);
	if (buffer)
		*count = take_segments(buffer, segments, capacity);
	return end(&request, status);
}

/* The first revision of udi_gfx shows one node at a time through properties. */
static devg_status read_v1_operator(devg_udi *udi, uint32_t engine, uint32_t index,
				    struct devg_udi_node *node)
{
	devg_status status =
		devg_udi_set(udi, DEVG_UDI_ENGINE, engine, UDI_GFX_PROP_OPERATOR_INDEX, index);

	for (uint32_t i = 0; i <= DVG_COUNT(node->arg) && !status; i++)
		status =
			devg_udi_get(udi, DEVG_UDI_ENGINE, engine, UDI_GFX_PROP_OPERATOR_OPCODE + i,
				     i ? &node->arg[i - 1] : &node->op);
	return status;
}

devg_status devg_udi_operator(devg_udi *udi, uint32_t engine, uint32_t index,
			      struct devg_udi_node *node)
{
	struct request request;

	memset(node, 0, sizeof(*node));
	if (!udi)
		return devg_error_set(DEVG_ERR_INVALID, "the UDI environment is NULL");
	if (udi->provider.v1)
		return read_v1_operator(udi, engine, index, node);
	devg_status status = begin_property(&request, udi, DVG_OP_gfx_get_engine_operator_req,
					    DEVG_UDI_CONNECTOR, engine, index);

	if (status)
		return status;
	status = ask(&request);
	if (!status) {
		node->op = request.block->args[0];
		memcpy(node->arg, request.block->args + 1, sizeof(node->arg));
	}
	return end(&request, status);
}

devg_status devg_udi_command(devg_udi *udi, enum devg_udi_unit kind, const void *command,
			     size_t command_bytes, void *reply, size_t capacity,
			     size_t *reply_bytes)
{
	struct request request;
	struct dvg_udi_buffer *answer = NULL;
	devg_status status =
		begin(&request, udi, DVG_OP_gfx_connector_command_req + (kind == DEVG_UDI_ENGINE));

	if (reply_bytes)
		*reply_bytes = 0;
	if (status)
		return status;
	udi_buf_t **const member = &request.block->cb.command.commanddata;

	status = ask_with(&request, member, command, command_bytes, 0, 1);
	if (!status)
		status = take_buffer(udi, *member, &answer);
	if (answer)
		dvg_udi_buffer_read(answer, 0, DVG_MIN(capacity, answer->bytes), reply);
	if (answer && reply_bytes)
		*reply_bytes = answer->bytes;
	return end(&request, status);
}

devg_status devg_udi_buffer_info(devg_udi *udi, uint32_t buffer, struct devg_udi_buffer *info)
{
	struct request request;
	devg_status status = begin(&request, udi, DVG_OP_gfx_buffer_info_req);

	memset(info, 0, sizeof(*info));
	if (status)
		return status;
	request.block->cb.info.buffer_index = buffer;
	status = ask(&request);
	if (!status)
		memcpy(info, request.block->args, sizeof(*info));
	return end(&request, status);
}

static devg_status begin_area(struct request *request, devg_udi *env, enum dvg_udi_op op,
			      uint32_t buffer, const struct devg_rect *area)
{
	const devg_status status = begin(request, env, op);

	if (!status) {
		udi_gfx_buffer_cb_t *const cb = &request->block->cb.buffer;

		cb->buffer_index = buffer;
		cb->x = (uint32_t)area->x;
		cb->y = (uint32_t)area->y;
		cb->width = (uint32_t)area->width;
		cb->height = (uint32_t)area->height;
	}
	return status;
}

static size_t rows_of(const struct devg_rect *area, size_t stride_bytes)
{
	return stride_bytes ? (size_t)DVG_MAX(area->height, 0) : 1;
}

static devg_status check_area(const struct request *request, const char *verb, uint32_t buffer,
			      const struct devg_rect *area)
{
	char what[96];

	if (!is_nak(request->block))
		return DEVG_OK;
	devg_text_format(what, sizeof(what), "to %s %dx%d at %d,%d of buffer %u", verb,
			 (int)area->width, (int)area->height, (int)area->x, (int)area->y,
			 (unsigned)buffer);
	return dvg_udi_refused(&request->env->provider, what, request->block->args[0]);
}

devg_status devg_udi_buffer_read(devg_udi *udi, uint32_t buffer, const struct devg_rect *area,
				 void *data, size_t row_bytes, size_t stride_bytes)
{
	const size_t rows = rows_of(area, stride_bytes);
	struct request request;
	struct dvg_udi_buffer *answer = NULL;
	devg_status status = begin_area(&request, udi, DVG_OP_gfx_buffer_read_req, buffer, area);

	if (status)
		return status;
	status = check_bytes(rows, row_bytes);
	if (!status)
		status = ask(&request);
	if (!status)
		status = take_buffer(udi, request.block->cb.buffer.buffer, &answer);
	if (!status)
		status = check_area(&request, "read", buffer, area);
	const size_t bytes = answer ? answer->bytes : 0;

	if (!status && bytes < rows * row_bytes)
		status = devg_error_set(
			DEVG_ERR_BAD_DATA,
			"UDI driver %s gave %zu bytes of buffer %u, where %zu are due",
			udi->provider.name, bytes, (unsigned)buffer, rows * row_bytes);
	for (size_t row = 0; !status && answer && row < rows; row++)
		dvg_udi_buffer_read(answer, row * row_bytes, row_bytes,
				    (uint8_t *)data + row * stride_bytes);
	return end(&request, status);
}

devg_status devg_udi_buffer_write(devg_udi *udi, uint32_t buffer, const struct devg_rect *area,
				  const void *data, size_t row_bytes, size_t stride_bytes)
{
	struct request request;
	struct dvg_udi_buffer *answer;
	devg_status status = begin_area(&request, udi, DVG_OP_gfx_buffer_write_req, buffer, area);

	if (status)
		return status;
	udi_buf_t **const member = &request.block->cb.buffer.buffer;

	status = ask_with(&request, member, data, row_bytes, stride_bytes,
			  rows_of(area, stride_bytes));
	if (!status)
		status = take_buffer(udi, *member, &answer);
	if (!status)
		status = check_area(&request, "write", buffer, area);
	return end(&request, status);
}
