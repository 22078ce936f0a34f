/* SPDX-License-Identifier: MIT */
/* Buffers. A freed one keeps its storage for the next, so that steady use allocates nothing. */
#include "udi-adapter/env/env.h"

#define SMALLEST_CAPACITY 256

/* The bytes at `offset`, and how many of them lie in one piece. */
static const uint8_t *run_at(const struct dvg_udi_buffer *buffer, size_t offset, size_t *bytes)
{
	if (!buffer->view) {
		*bytes = buffer->bytes - offset;
		return buffer->data + offset;
	}
	const size_t column = offset % buffer->row_bytes;

	*bytes = DVG_MIN(buffer->row_bytes - column, buffer->bytes - offset);
	return buffer->view + offset / buffer->row_bytes * buffer->stride_bytes + column;
}

void dvg_udi_buffer_read(const struct dvg_udi_buffer *buffer, size_t offset, size_t bytes,
			 void *data)
{
	for (size_t done = 0, run; done < bytes; done += run) {
		const uint8_t *const source = run_at(buffer, offset + done, &run);

		run = DVG_MIN(run, bytes - done);
		/* The reply to a command may be read into the very memory that it is a view of. */
		memmove((uint8_t *)data + done, source, run);
	}
}

/* Gives the buffer storage of its own for at least `bytes`, and for what it holds. */
static bool reserve(devg_udi *env, struct dvg_udi_buffer *buffer, size_t bytes)
{
	uint8_t *data = buffer->data;

	bytes = DVG_MAX(bytes, buffer->bytes);
	if (!data || bytes > buffer->capacity) {
		/* Growing by half keeps a driver that appends row by row linear. */
		const size_t least = DVG_MAX(buffer->bytes + buffer->bytes / 2, SMALLEST_CAPACITY);
		const size_t capacity = DVG_MAX(bytes, least);

		data = dvg_udi_allocate(env, bytes, capacity - bytes);
		if (!data)
			return false;
		buffer->capacity = capacity;
	}
	if (buffer->view || data != buffer->data)
		dvg_udi_buffer_read(buffer, 0, buffer->bytes, data);
	if (data != buffer->data)
		devg_host_free(buffer->data);
	buffer->data = data;
	buffer->view = NULL;
	return true;
}

bool dvg_udi_buffer_resize(devg_udi *env, struct dvg_udi_buffer *buffer, size_t bytes)
{
	if (!reserve(env, buffer, bytes))
		return false;
	if (bytes > buffer->bytes)
		memset(buffer->data + buffer->bytes, 0, bytes - buffer->bytes);
	buffer->bytes = buffer->visible.buf_size = bytes;
	return true;
}

struct dvg_udi_buffer *dvg_udi_buffer_new(devg_udi *env, size_t bytes)
{
	struct dvg_udi_buffer *buffer = dvg_udi_reuse(env, DVG_UDI_BUFFER);

	if (!buffer)
		buffer = dvg_udi_new(env, DVG_UDI_BUFFER, sizeof(*buffer));
	if (!buffer)
		return NULL;
	buffer->view = NULL;
	buffer->bytes = 0;
	if (dvg_udi_buffer_resize(env, buffer, bytes))
		return buffer;
	dvg_udi_delete(env, buffer);
	return NULL;
}

struct dvg_udi_buffer *dvg_udi_buffer_take(devg_udi *env, const udi_buf_t *buf, const char *call)
{
	struct dvg_udi_buffer *const buffer = dvg_udi_check(env, DVG_UDI_BUFFER, buf, call);

	if (buffer && buf->buf_size != buffer->bytes &&
	    !dvg_udi_buffer_resize(env, buffer, buf->buf_size))
		return NULL;
	return buffer;
}

/* A driver's buffer, if it holds that span. */
static struct dvg_udi_buffer *take_span(devg_udi *env, const udi_buf_t *buf, size_t offset,
					size_t bytes, const char *call)
{
	struct dvg_udi_buffer *const buffer = dvg_udi_buffer_take(env, buf, call);

	if (!buffer || (offset <= buffer->bytes && bytes <= buffer->bytes - offset))
		return buffer;
	dvg_udi_fail(env, "called %s for %zu bytes at %zu of a buffer that has %zu", call, bytes,
		     offset, buffer->bytes);
	return NULL;
}

/* Replaces a span with a gap of `bytes`, and queues the callback. Gives the gap. */
static uint8_t *splice(devg_udi *env, struct dvg_udi_block *block, udi_op_t *callback, size_t bytes,
		       udi_buf_t *buf, size_t offset, size_t cut, const char *call)
{
	const udi_buf_t *const target = buf ? buf : (udi_buf_t *)dvg_udi_buffer_new(env, 0);
	struct dvg_udi_buffer *const buffer =
		target ? take_span(env, target, offset, cut, call) : NULL;

	if (!buffer)
		return NULL;
	const size_t tail = buffer->bytes - offset - cut;
	const size_t total = bytes > DVG_UDI_MAX_ALLOC ? bytes : offset + bytes + tail;

	/* A view that is replaced whole needs no storage, and no copy. */
	if (cut == buffer->bytes) {
		buffer->view = NULL;
		buffer->bytes = 0;
	}
	if (!reserve(env, buffer, total))
		return NULL;
	if (bytes != cut)
		memmove(buffer->data + offset + bytes, buffer->data + offset + cut, tail);
	buffer->bytes = buffer->visible.buf_size = total;
	dvg_udi_call_back(env, block, callback, DVG_UDI_POINTER, buffer);
	block->pointer_is_new = !buf;
	return buffer->data + offset;
}

void udi_buf_write(udi_buf_write_call_t *callback, udi_cb_t *gcb, const void *src_mem,
		   udi_size_t src_len, udi_buf_t *dst_buf, udi_size_t dst_off, udi_size_t dst_len,
		   udi_buf_path_t path_handle)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	uint8_t *const gap = block ? splice(env, block, (udi_op_t *)callback, src_len, dst_buf,
					    dst_off, dst_len, __func__) :
				     NULL;

	(void)path_handle;
	if (gap && src_mem)
		memcpy(gap, src_mem, src_len);
	else if (gap)
		memset(gap, 0, src_len);
}

void udi_buf_copy(udi_buf_copy_call_t *callback, udi_cb_t *gcb, udi_buf_t *src_buf,
		  udi_size_t src_off, udi_size_t src_len, udi_buf_t *dst_buf, udi_size_t dst_off,
		  udi_size_t dst_len, udi_buf_path_t path_handle)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	const struct dvg_udi_buffer *const source =
		block ? take_span(env, src_buf, src_off, src_len, __func__) : NULL;

	(void)path_handle;
	if (!source)
		return;
	/* The splice would move the source from under the copy. */
	struct dvg_udi_buffer *const aside =
		src_buf == dst_buf ? dvg_udi_buffer_new(env, src_len) : NULL;

	if (aside)
		dvg_udi_buffer_read(source, src_off, src_len, aside->data);
	else if (src_buf == dst_buf)
		return;
	uint8_t *const gap = splice(env, block, (udi_op_t *)callback, src_len, dst_buf, dst_off,
				    dst_len, __func__);

	if (gap)
		dvg_udi_buffer_read(aside ? aside : source, aside ? 0 : src_off, src_len, gap);
	if (aside)
		dvg_udi_delete(env, aside);
}

void udi_buf_read(udi_buf_t *src_buf, udi_size_t src_off, udi_size_t src_len, void *dst_mem)
{
	const struct dvg_udi_buffer *const buffer =
		take_span(dvg_udi_current(), src_buf, src_off, src_len, __func__);

	if (buffer)
		dvg_udi_buffer_read(buffer, src_off, src_len, dst_mem);
}

void udi_buf_free(udi_buf_t *buf)
{
	devg_udi *const env = dvg_udi_current();

	if (buf && dvg_udi_check(env, DVG_UDI_BUFFER, buf, __func__))
		dvg_udi_delete(env, buf);
}

/* Paths are only hints, so one handle serves for all of them. */
void udi_buf_path_alloc(udi_buf_path_alloc_call_t *callback, udi_cb_t *gcb)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);

	if (block)
		dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_POINTER, env);
}

void udi_buf_path_free(udi_buf_path_t path)
{
	(void)path;
}
