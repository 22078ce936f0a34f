/* SPDX-License-Identifier: MIT */
/* The gfx requests. The engine has the connector's size, and its format is the chip's depth. */
#include "bochs.h"

#define MIN_SIZE 64
#define MAX_SIZE 8192
#define WIDTH_STEP 8
#define NONE 0xffffffffu

#define BUFFER_PIXELS 0
#define BUFFER_PALETTE 1 /* as the DAC takes it: a byte each of red, green and blue */

#define ENABLE_DISPLAY 0x01
#define ENABLE_8BIT_DAC 0x20
#define ENABLE_LINEAR 0x40
#define ENABLE_KEEP_MEMORY 0x80

#define OP(name) UDI_GFX_OPERATOR_##name
#define TREE_NODES 20

/* The fields are red, green and blue, of a pixel or of an entry of the palette. */
static const struct format {
	udi_ubit8_t stock, depth, bytes, shift[3], bits[3];
} formats[] = {
	{ UDI_GFX_STOCK_FORMAT_B8G8R8X8, 32, 4, { 16, 8, 0 }, { 8, 8, 8 } },
	{ UDI_GFX_STOCK_FORMAT_B8G8R8, 24, 3, { 16, 8, 0 }, { 8, 8, 8 } },
	{ UDI_GFX_STOCK_FORMAT_B5G6R5, 16, 2, { 11, 5, 0 }, { 5, 6, 5 } },
	{ UDI_GFX_STOCK_FORMAT_B5G5R5X1, 15, 2, { 10, 5, 0 }, { 5, 5, 5 } },
	{ UDI_GFX_STOCK_FORMAT_N8, 8, 1, { 0, 8, 16 }, { 8, 8, 8 } },
};

struct segment {
	udi_sbit32_t first, last, step;
};

static const struct format *format_of(const struct bochs *bochs)
{
	const struct format *format = formats;

	while (format->stock != bochs->stock_format)
		format++;
	return format;
}

static udi_ubit32_t max_height(const struct bochs *bochs)
{
	const udi_ubit32_t rows = bochs->memory_bytes / (bochs->width * format_of(bochs)->bytes);

	return rows < MAX_SIZE ? rows : MAX_SIZE;
}

/* ---- Properties ---- */

static udi_boolean_t read_property(const struct bochs *bochs, udi_boolean_t is_engine,
				   udi_ubit32_t unit, udi_ubit32_t property, udi_ubit32_t *value)
{
	const udi_ubit32_t engine[][2] = {
		{ UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_ENABLED },
		{ UDI_GFX_PROP_INPUT, NONE },
		{ UDI_GFX_PROP_WIDTH, bochs->width },
		{ UDI_GFX_PROP_HEIGHT, bochs->height },
		{ UDI_GFX_PROP_CLIP, 0 },
		{ UDI_GFX_PROP_UNIT_WIDTH, 1 },
		{ UDI_GFX_PROP_UNIT_HEIGHT, 1 },
		{ UDI_GFX_PROP_TRANSLATEX, 0 },
		{ UDI_GFX_PROP_TRANSLATEY, 0 },
		{ UDI_GFX_PROP_COLOR_BITS, 8 },
		{ UDI_GFX_PROP_STOCK_FORMAT, bochs->stock_format },
		{ UDI_GFX_PROP_OPERATOR_COUNT, TREE_NODES },
	}, connector[][2] = {
		{ UDI_GFX_PROP_ENABLE, bochs->enable },
		{ UDI_GFX_PROP_INPUT, 0 },
		{ UDI_GFX_PROP_WIDTH, bochs->width },
		{ UDI_GFX_PROP_HEIGHT, bochs->height },
		{ UDI_GFX_PROP_CLIP, 0 },
		{ UDI_GFX_PROP_SIGNAL, UDI_GFX_SIGNAL_INTEGRATED },
		{ UDI_GFX_PROP_CONNECTOR_TYPE, UDI_GFX_CONNECTOR_HIDDEN },
	};

	*value = 0;
	for (udi_size_t i = 0; unit == 0 && i < (is_engine ? COUNT(engine) : COUNT(connector));
	     i++) {
		const udi_ubit32_t *const row = is_engine ? engine[i] : connector[i];

		if (row[0] == property) {
			*value = row[1];
			return TRUE;
		}
	}
	return FALSE;
}

/* Gives the number of segments, which is 0 for a property that does not exist. */
static udi_size_t read_range(const struct bochs *bochs, udi_boolean_t is_engine, udi_ubit32_t unit,
			     udi_ubit32_t property, struct segment *segments)
{
	udi_ubit32_t value;

	if (!read_property(bochs, is_engine, unit, property, &value))
		return 0;
	if (is_engine && property == UDI_GFX_PROP_STOCK_FORMAT) {
		for (udi_size_t i = 0; i < COUNT(formats); i++)
			segments[i] = (struct segment){ formats[i].stock, formats[i].stock, 1 };
		return COUNT(formats);
	}
	if (!is_engine && property == UDI_GFX_PROP_ENABLE)
		*segments = (struct segment){ 0, UDI_GFX_PROP_ENABLE_ENABLED, 1 };
	else if (!is_engine && property == UDI_GFX_PROP_WIDTH)
		*segments = (struct segment){ MIN_SIZE, MAX_SIZE, WIDTH_STEP };
	else if (!is_engine && property == UDI_GFX_PROP_HEIGHT)
		*segments = (struct segment){ 1, (udi_sbit32_t)max_height(bochs), 1 };
	else
		*segments = (struct segment){ (udi_sbit32_t)value, (udi_sbit32_t)value, 1 };
	return 1;
}

static udi_status_t check_value(const udi_gfx_state_cb_t *cb, udi_boolean_t is_engine,
				udi_sbit32_t value)
{
	struct segment segments[RANGE_SEGMENTS];
	const udi_size_t count =
		read_range(cb->gcb.context, is_engine, cb->subsystem, cb->attribute, segments);

	for (const struct segment *at = segments; at < segments + count; at++)
		if (value >= at->first && value <= at->last && (value - at->first) % at->step == 0)
			return UDI_OK;
	return count || cb->subsystem ? UDI_STAT_NOT_UNDERSTOOD : UDI_STAT_NOT_SUPPORTED;
}

/* Brings the chip into line with the properties. A new width or depth may cost some height. */
static void program(udi_pio_trans_call_t *callback, udi_cb_t *gcb)
{
	struct bochs *const bochs = gcb->context;
	udi_ubit16_t *const registers = gcb->scratch;

	if (bochs->height > max_height(bochs))
		bochs->height = max_height(bochs);
	udi_memset(registers, 0, DISPI_REGISTERS * sizeof(*registers));
	registers[DISPI_XRES] = registers[DISPI_VIRT_WIDTH] = (udi_ubit16_t)bochs->width;
	registers[DISPI_YRES] = (udi_ubit16_t)bochs->height;
	registers[DISPI_BPP] = format_of(bochs)->depth;
	registers[DISPI_ENABLE] =
		ENABLE_DISPLAY | ENABLE_8BIT_DAC | ENABLE_LINEAR | ENABLE_KEEP_MEMORY;
	udi_pio_trans(callback, gcb, bochs->registers,
		      bochs->enable ? LABEL_WRITE_DISPI : LABEL_BLANK, NULL, registers);
}

static void connector_set(udi_cb_t *gcb, udi_buf_t *buf, udi_status_t status, udi_ubit16_t result)
{
	(void)buf, (void)result;
	if (status == UDI_OK)
		udi_gfx_set_connector_ack(UDI_MCB(gcb, udi_gfx_state_cb_t));
	else
		udi_gfx_get_connector_nak(UDI_MCB(gcb, udi_gfx_state_cb_t), status);
}

/* The nak is called by its misspelt name, which every copy of udi_gfx.h has. */
static void set_connector_req(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	struct bochs *const bochs = UDI_GCB(cb)->context;
	const udi_status_t status = check_value(cb, FALSE, (udi_sbit32_t)value);

	if (status != UDI_OK) {
		udi_gfx_get_connector_nak(cb, status);
		return;
	}
	if (cb->attribute == UDI_GFX_PROP_ENABLE)
		bochs->enable = value;
	else if (cb->attribute == UDI_GFX_PROP_WIDTH)
		bochs->width = value;
	else if (cb->attribute == UDI_GFX_PROP_HEIGHT)
		bochs->height = value;
	program(connector_set, UDI_GCB(cb));
}

static void engine_set(udi_cb_t *gcb, udi_buf_t *buf, udi_status_t status, udi_ubit16_t result)
{
	(void)buf, (void)result;
	if (status == UDI_OK)
		udi_gfx_set_engine_ack(UDI_MCB(gcb, udi_gfx_state_cb_t));
	else
		udi_gfx_set_engine_nak(UDI_MCB(gcb, udi_gfx_state_cb_t), status);
}

static void set_engine_req(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	struct bochs *const bochs = UDI_GCB(cb)->context;
	const udi_status_t status = check_value(cb, TRUE, (udi_sbit32_t)value);

	if (status != UDI_OK) {
		udi_gfx_set_engine_nak(cb, status);
		return;
	}
	if (cb->attribute == UDI_GFX_PROP_STOCK_FORMAT)
		bochs->stock_format = value;
	program(engine_set, UDI_GCB(cb));
}

static void get_connector_req(udi_gfx_state_cb_t *cb)
{
	udi_ubit32_t value;

	read_property(UDI_GCB(cb)->context, FALSE, cb->subsystem, cb->attribute, &value);
	udi_gfx_get_connector_ack(cb, value);
}

static void get_engine_req(udi_gfx_state_cb_t *cb)
{
	udi_ubit32_t value;

	read_property(UDI_GCB(cb)->context, TRUE, cb->subsystem, cb->attribute, &value);
	udi_gfx_get_engine_ack(cb, value);
}

static void write_range(udi_buf_write_call_t *callback, udi_gfx_range_cb_t *cb,
			udi_boolean_t is_engine)
{
	struct segment *const segments = UDI_GCB(cb)->scratch;
	const udi_size_t count =
		read_range(UDI_GCB(cb)->context, is_engine, cb->subsystem, cb->attribute, segments);

	udi_buf_write(callback, UDI_GCB(cb), segments, count * sizeof(*segments), cb->rangedata, 0,
		      cb->rangedata ? cb->rangedata->buf_size : 0, UDI_NULL_BUF_PATH);
}

static void connector_range_written(udi_cb_t *gcb, udi_buf_t *buf)
{
	UDI_MCB(gcb, udi_gfx_range_cb_t)->rangedata = buf;
	udi_gfx_range_connector_ack(UDI_MCB(gcb, udi_gfx_range_cb_t));
}

static void range_connector_req(udi_gfx_range_cb_t *cb)
{
	write_range(connector_range_written, cb, FALSE);
}

static void engine_range_written(udi_cb_t *gcb, udi_buf_t *buf)
{
	UDI_MCB(gcb, udi_gfx_range_cb_t)->rangedata = buf;
	udi_gfx_range_engine_ack(UDI_MCB(gcb, udi_gfx_range_cb_t));
}

static void range_engine_req(udi_gfx_range_cb_t *cb)
{
	write_range(engine_range_written, cb, TRUE);
}

/* ---- The operator tree ---- */

/* Nodes `n` to `n + 3`. A field grows to 8 bits as the top of two copies of it side by side. */
#define CHANNEL(n, channel)                                                                        \
	{ OP(SHR), (n) + 1, 0, 2u * format->bits[channel] - 8 }, { OP(MUL), (n) + 2, (n) + 3, 0 }, \
		{ OP(SEG), word, format->shift[channel], format->bits[channel] },                  \
	{                                                                                          \
		OP(CONST), (1u << format->bits[channel]) + 1, 0, 0                                 \
	}

static void get_engine_operator_req(udi_gfx_range_cb_t *cb)
{
	const struct format *const format = format_of(UDI_GCB(cb)->context);
	const udi_ubit32_t word = format->stock == UDI_GFX_STOCK_FORMAT_N8 ? 18 : 13;
	const udi_ubit32_t tree[TREE_NODES + 1][4] = {
		{ OP(RGB), 1, 5, 9 },
		CHANNEL(1, 0),
		CHANNEL(5, 1),
		CHANNEL(9, 2),
		[13] = { OP(BUFFER), BUFFER_PIXELS, 14, 8u * format->bytes },
		{ OP(MAD), 15, 16, 17 },
		{ OP(Y), 0, 0, 0 },
		{ OP(ATTR), 0, UDI_GFX_PROP_WIDTH, 0 },
		{ OP(X), 0, 0, 0 },
		[18] = { OP(BUFFER), 19, 13, 24 },
		{ OP(CONST), BUFFER_PALETTE, 0, 0 },
		[TREE_NODES] = { OP(CONST), 0, 0, 0 }, /* for a node that does not exist */
	};
	const udi_ubit32_t *const node =
		tree[cb->subsystem == 0 && cb->attribute < TREE_NODES ? cb->attribute : TREE_NODES];

	udi_gfx_get_engine_operator_ack(cb, node[0], node[1], node[2], node[3]);
}

/* ---- Buffers ---- */

struct grid {
	udi_ubit32_t width, height, entry_bytes;
};

static struct grid grid_of(const struct bochs *bochs, udi_ubit32_t buffer)
{
	if (buffer == BUFFER_PIXELS)
		return (struct grid){ bochs->width, bochs->height, format_of(bochs)->bytes };
	return buffer == BUFFER_PALETTE ? (struct grid){ 256, 1, 3 } : (struct grid){ 0, 0, 0 };
}

static void buffer_info_req(udi_gfx_buffer_info_cb_t *cb)
{
	const struct grid grid = grid_of(UDI_GCB(cb)->context, cb->buffer_index);

	udi_gfx_buffer_info_ack(
		cb, grid.width, grid.height, 8 * grid.entry_bytes,
		grid.width ? UDI_GFX_BUFFER_INFO_FLAG_R | UDI_GFX_BUFFER_INFO_FLAG_W : 0);
}

/* Puts the request's struct copy in scratch, and gives its size. False for a bad rectangle. */
static udi_boolean_t plan_copy(const udi_gfx_buffer_cb_t *cb, udi_size_t *bytes)
{
	const struct grid grid = grid_of(cb->gcb.context, cb->buffer_index);
	struct copy *const copy = cb->gcb.scratch;

	if (cb->x >= grid.width || cb->width > grid.width - cb->x || cb->y >= grid.height ||
	    cb->height > grid.height - cb->y)
		return FALSE;
	copy->stride_bytes = grid.width * grid.entry_bytes;
	copy->row_bytes = cb->height ? cb->width * grid.entry_bytes : 0;
	copy->rows = cb->height;
	copy->start = cb->buffer_index == BUFFER_PALETTE ?
			      cb->x :
			      cb->y * copy->stride_bytes + cb->x * grid.entry_bytes;
	*bytes = (udi_size_t)copy->row_bytes * copy->rows;
	return TRUE;
}

static void start_copy(udi_pio_trans_call_t *callback, udi_gfx_buffer_cb_t *cb,
		       udi_boolean_t writes)
{
	const struct bochs *const bochs = UDI_GCB(cb)->context;

	if (cb->buffer_index == BUFFER_PALETTE)
		udi_pio_trans(callback, UDI_GCB(cb), bochs->registers,
			      writes ? LABEL_WRITE_DAC : LABEL_READ_DAC, cb->buffer, NULL);
	else
		udi_pio_trans(callback, UDI_GCB(cb), bochs->memory,
			      writes ? LABEL_WRITE_ROWS : LABEL_READ_ROWS, cb->buffer, NULL);
}

static void buffer_read(udi_cb_t *gcb, udi_buf_t *buf, udi_status_t status, udi_ubit16_t result)
{
	udi_gfx_buffer_cb_t *const cb = UDI_MCB(gcb, udi_gfx_buffer_cb_t);

	(void)result;
	cb->buffer = buf;
	if (status == UDI_OK)
		udi_gfx_buffer_read_ack(cb);
	else
		udi_gfx_buffer_read_nak(cb, status);
}

static void buffer_sized(udi_cb_t *gcb, udi_buf_t *buf)
{
	udi_gfx_buffer_cb_t *const cb = UDI_MCB(gcb, udi_gfx_buffer_cb_t);

	cb->buffer = buf;
	start_copy(buffer_read, cb, FALSE);
}

static void buffer_read_req(udi_gfx_buffer_cb_t *cb)
{
	udi_size_t bytes;

	if (plan_copy(cb, &bytes))
		udi_buf_write(buffer_sized, UDI_GCB(cb), NULL, bytes, cb->buffer, 0,
			      cb->buffer ? cb->buffer->buf_size : 0, UDI_NULL_BUF_PATH);
	else
		udi_gfx_buffer_read_nak(cb, UDI_STAT_NOT_UNDERSTOOD);
}

static void buffer_written(udi_cb_t *gcb, udi_buf_t *buf, udi_status_t status, udi_ubit16_t result)
{
	udi_gfx_buffer_cb_t *const cb = UDI_MCB(gcb, udi_gfx_buffer_cb_t);

	(void)result;
	cb->buffer = buf;
	if (status == UDI_OK)
		udi_gfx_buffer_write_ack(cb);
	else
		udi_gfx_buffer_write_nak(cb, status);
}

static void buffer_write_req(udi_gfx_buffer_cb_t *cb)
{
	udi_size_t bytes;

	if (!plan_copy(cb, &bytes))
		udi_gfx_buffer_write_nak(cb, UDI_STAT_NOT_UNDERSTOOD);
	else if ((cb->buffer ? cb->buffer->buf_size : 0) < bytes)
		udi_gfx_buffer_write_nak(cb, UDI_STAT_DATA_UNDERRUN);
	else
		start_copy(buffer_written, cb, TRUE);
}

/* ---- The channel ---- */

static void bind_req(udi_gfx_bind_cb_t *cb)
{
	udi_gfx_bind_ack(cb, 1, 1, UDI_OK);
}

static void restored(udi_cb_t *gcb, udi_buf_t *buf, udi_status_t status, udi_ubit16_t result)
{
	(void)buf, (void)status, (void)result;
	udi_gfx_unbind_ack(UDI_MCB(gcb, udi_gfx_bind_cb_t));
}

static void unbind_req(udi_gfx_bind_cb_t *cb)
{
	struct bochs *const bochs = UDI_GCB(cb)->context;

	bochs->enable = UDI_GFX_PROP_ENABLE_DISABLED;
	udi_pio_trans(restored, UDI_GCB(cb), bochs->registers, LABEL_WRITE_DISPI, NULL,
		      bochs->original);
}

static void channel_event_ind(udi_channel_event_cb_t *cb)
{
	udi_channel_t closed =
		cb->event == UDI_CHANNEL_CLOSED ? UDI_GCB(cb)->channel : UDI_NULL_CHANNEL;

	udi_channel_event_complete(cb, UDI_OK);
	if (!UDI_HANDLE_IS_NULL(closed, udi_channel_t))
		udi_channel_close(closed);
}

/* Commands have no defined content, so each is answered by its own acknowledgement. */
udi_gfx_provider_ops_t bochs_gfx_ops = {
	channel_event_ind,
	bind_req,
	unbind_req,
	set_connector_req,
	set_engine_req,
	get_connector_req,
	get_engine_req,
	range_connector_req,
	range_engine_req,
	get_engine_operator_req,
	udi_gfx_connector_command_ack,
	udi_gfx_engine_command_ack,
	buffer_info_req,
	buffer_read_req,
	buffer_write_req,
};
