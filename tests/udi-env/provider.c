/* SPDX-License-Identifier: MIT */
#include "tests/udi-env/provider.h"

#define OP(name) UDI_GFX_OPERATOR_##name
#define WORD_NODE 6

struct foreign foreign;

static struct foreign_unit *engine_of(uint32_t number)
{
	CU_ASSERT(number < FOREIGN_ENGINES);
	return &foreign.engines[number % FOREIGN_ENGINES];
}

static struct foreign_unit *connector_of(uint32_t number)
{
	CU_ASSERT(number <= foreign.has_second_connector);
	return number ? &foreign.second_connector : &foreign.connector;
}

static void bind_req(udi_gfx_bind_cb_t *cb)
{
	udi_gfx_bind_ack(cb, 1 + foreign.has_second_connector, FOREIGN_ENGINES, UDI_OK);
}

static void store(struct foreign_unit *unit, uint32_t property, uint32_t value)
{
	const udi_gfx_range_segment_t *const range = unit->ranges[property % FOREIGN_PROPERTIES];

	CU_ASSERT(((int32_t)value >= range[0].first && (int32_t)value <= range[0].last) ||
		  (range[1].step && (int32_t)value == range[1].first));
	unit->values[property % FOREIGN_PROPERTIES] = value;
}

static void set_connector_req(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	store(connector_of(cb->subsystem), cb->attribute, value);
	if (foreign.connector_changed)
		foreign.connector_changed();
	udi_gfx_set_connector_ack(cb);
}

static void set_engine_req(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	store(engine_of(cb->subsystem), cb->attribute, value);
	udi_gfx_set_engine_ack(cb);
}

static uint32_t value_of(const struct foreign_unit *unit, uint32_t property)
{
	const struct devg_udi_node *const node =
		&unit->tree[unit->values[UDI_GFX_PROP_OPERATOR_INDEX]];

	if (property >= UDI_GFX_PROP_OPERATOR_ARG_1 && property <= UDI_GFX_PROP_OPERATOR_ARG_3)
		return node->arg[property - UDI_GFX_PROP_OPERATOR_ARG_1];
	if (property == UDI_GFX_PROP_OPERATOR_OPCODE)
		return node->op;
	return property < FOREIGN_PROPERTIES ? unit->values[property] : 0;
}

static void get_connector_req(udi_gfx_state_cb_t *cb)
{
	udi_gfx_get_connector_ack(cb, value_of(connector_of(cb->subsystem), cb->attribute));
}

static void get_engine_req(udi_gfx_state_cb_t *cb)
{
	udi_gfx_get_engine_ack(cb, value_of(engine_of(cb->subsystem), cb->attribute));
}

static void range_written(udi_cb_t *gcb, udi_buf_t *buf)
{
	udi_gfx_range_cb_t *const cb = UDI_MCB(gcb, udi_gfx_range_cb_t);

	cb->rangedata = buf;
	(*(bool *)gcb->scratch ? udi_gfx_range_connector_ack : udi_gfx_range_engine_ack)(cb);
}

/* A property that is missing has one segment with a step of 0. */
static void write_range(udi_gfx_range_cb_t *cb, const struct foreign_unit *unit)
{
	static const udi_gfx_range_segment_t missing[2];
	const udi_gfx_range_segment_t *const range =
		cb->attribute < FOREIGN_PROPERTIES ? unit->ranges[cb->attribute] : missing;

	*(bool *)cb->gcb.scratch = unit == &foreign.connector || unit == &foreign.second_connector;
	UDI_BUF_ALLOC(range_written, UDI_GCB(cb), range, (range[1].step ? 2 : 1) * sizeof(*range),
		      UDI_NULL_BUF_PATH);
}

static void range_connector_req(udi_gfx_range_cb_t *cb)
{
	write_range(cb, connector_of(cb->subsystem));
}

static void range_engine_req(udi_gfx_range_cb_t *cb)
{
	write_range(cb, engine_of(cb->subsystem));
}

static void operator_req(udi_gfx_range_cb_t *cb)
{
	const struct devg_udi_node *const node =
		&engine_of(cb->subsystem)->tree[cb->attribute % FOREIGN_NODES];

	udi_gfx_get_engine_operator_ack(cb, node->op, node->arg[0], node->arg[1], node->arg[2]);
}

static void buffer_info_req(udi_gfx_buffer_info_cb_t *cb)
{
	const bool is_palette = cb->buffer_index == FOREIGN_PALETTE;

	if (cb->buffer_index > FOREIGN_PALETTE)
		udi_gfx_buffer_info_ack(cb, 0, 0, 0, 0);
	else
		udi_gfx_buffer_info_ack(cb, is_palette ? 256 : FOREIGN_SIDE,
					is_palette ? 1 : FOREIGN_SIDE,
					8 * foreign.buffers[cb->buffer_index].entry_bytes,
					UDI_GFX_BUFFER_INFO_FLAG_W);
}

static void buffer_write_req(udi_gfx_buffer_cb_t *cb)
{
	struct foreign_buffer *const buffer = &foreign.buffers[cb->buffer_index];
	const size_t row_bytes = cb->width * buffer->entry_bytes;

	CHECK_EQUAL(cb->buffer->buf_size, row_bytes * cb->height);
	for (uint32_t y = 0; y < cb->height; y++)
		udi_buf_read(cb->buffer, y * row_bytes, row_bytes,
			     buffer->bytes +
				     ((cb->y + y) * FOREIGN_SIDE + cb->x) * buffer->entry_bytes);
	foreign.entries_written += cb->width * cb->height;
	udi_gfx_buffer_write_ack(cb);
}

void foreign_allow(struct foreign_unit *unit, uint32_t property, uint32_t value, int32_t first,
		   int32_t last)
{
	unit->values[property] = value;
	unit->ranges[property][0] = (udi_gfx_range_segment_t){ first, last, 1 };
}

void foreign_reset(void)
{
	rig_reset();
	rig.gfx = (struct udi_gfx_provider_ops){ rig.gfx.channel_event_ind_op,
						 bind_req,
						 udi_gfx_unbind_ack,
						 set_connector_req,
						 set_engine_req,
						 get_connector_req,
						 get_engine_req,
						 range_connector_req,
						 range_engine_req,
						 operator_req,
						 udi_gfx_connector_command_ack,
						 udi_gfx_engine_command_ack,
						 buffer_info_req,
						 NULL,
						 buffer_write_req };
	memset(&foreign, 0, sizeof(foreign));
	foreign_allow(&foreign.connector, UDI_GFX_PROP_ENABLE, 0, 0, 1);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_INPUT, 0, 0, 0);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_WIDTH, 64, 64, 64);
	foreign_allow(&foreign.connector, UDI_GFX_PROP_HEIGHT, 48, 48, 48);
	for (size_t i = 0; i < FOREIGN_ENGINES; i++)
		foreign_allow(&foreign.engines[i], UDI_GFX_PROP_INPUT, UINT32_MAX, -1, -1);
}

void foreign_describe(uint32_t engine, uint32_t bytes, const uint8_t shifts[4],
		      const uint8_t widths[4])
{
	struct devg_udi_node *const tree = foreign.engines[engine].tree;
	const struct devg_udi_node nodes[] = {
		{ OP(ALPHA), { 1, 5 } },
		{ OP(RGB), { 2, 3, 4 } },
		[WORD_NODE] = { OP(BUFFER), { 7, 8, 8 * bytes } },
		{ OP(CONST), { engine } },
		{ OP(MAD), { 9, 10, 11 } },
		{ OP(Y), { 0 } },
		{ OP(CONST), { FOREIGN_SIDE } },
		{ OP(X), { 0 } },
	};

	memcpy(tree, nodes, sizeof(nodes));
	for (size_t i = 0; i < 4; i++)
		tree[2 + i] =
			(struct devg_udi_node){ OP(SEG), { WORD_NODE, shifts[i], widths[i] } };
	if (!widths[3])
		tree[0] = tree[1];
	foreign.engines[engine].values[UDI_GFX_PROP_OPERATOR_COUNT] = COUNT(nodes);
	foreign.buffers[engine].entry_bytes = bytes;
}

void foreign_add_palette(uint32_t engine)
{
	struct foreign_unit *const unit = &foreign.engines[engine];
	const uint32_t next = unit->values[UDI_GFX_PROP_OPERATOR_COUNT];

	unit->tree[next] = (struct devg_udi_node){ OP(BUFFER), { 7, 8, 8 } };
	unit->tree[next + 1] = (struct devg_udi_node){ OP(CONST), { FOREIGN_PALETTE } };
	unit->tree[WORD_NODE].arg[0] = next + 1;
	unit->tree[WORD_NODE].arg[1] = next;
	unit->values[UDI_GFX_PROP_OPERATOR_COUNT] += 2;
	foreign.buffers[FOREIGN_PALETTE].entry_bytes = foreign.buffers[engine].entry_bytes;
	foreign.buffers[engine].entry_bytes = 1;
}

uint32_t foreign_entry(uint32_t buffer, uint32_t x, uint32_t y)
{
	const uint32_t bytes = foreign.buffers[buffer].entry_bytes;
	uint32_t entry = 0;

	for (uint32_t i = bytes; i--;)
		entry = entry << 8 |
			foreign.buffers[buffer].bytes[(y * FOREIGN_SIDE + x) * bytes + i];
	return entry;
}

devg_status foreign_open(devg_device **device)
{
	rig_open();
	devg_udi *const udi = rig.udi;

	rig.udi = NULL;
	return devg_udi_wrap(udi, NULL, device);
}
