/* SPDX-License-Identifier: MIT */
/*
 * A UDI provider with any properties, under the udi module. After the counts of connectors and
 * engines, each six bytes are a unit, a property, its value, and a segment of its range.
 */
#include "tests/fuzz/fuzz.h"
#include "tests/udi-env/rig.h"

#define MOST_RECORDS 96
#define CONNECTOR 0x80 /* added to its number */
#define BUFFERS 0x7f   /* a unit whose first four properties describe every buffer */

static struct provider {
	udi_index_t connectors, engines;
	struct record {
		uint32_t unit, property, value;
		udi_gfx_range_segment_t segment;
	} records[MOST_RECORDS];
	size_t count;
} provider;

static struct record *next_record(struct record *after, uint32_t unit, uint32_t property)
{
	for (struct record *at = after ? after + 1 : provider.records;
	     at < provider.records + provider.count; at++)
		if (at->unit == unit && at->property == property)
			return at;
	return NULL;
}

static uint32_t value_of(uint32_t unit, uint32_t property)
{
	const struct record *const record = next_record(NULL, unit, property);

	return record ? record->value : 0;
}

/* A provider need not check what it is given, so the module must keep to the ranges. */
static void set(uint32_t unit, uint32_t property, uint32_t value)
{
	bool is_in_range = false;

	for (struct record *at = NULL; (at = next_record(at, unit, property));) {
		is_in_range |=
			at->segment.step && (int32_t)value >= at->segment.first &&
			(int32_t)value <= at->segment.last &&
			((int64_t)(int32_t)value - at->segment.first) % at->segment.step == 0;
		at->value = value;
	}
	REQUIRE(is_in_range);
}

static void send_range(udi_buf_write_call_t *done, udi_gfx_range_cb_t *cb, uint32_t unit)
{
	udi_gfx_range_segment_t segments[MOST_RECORDS];
	size_t count = 0;

	for (struct record *at = NULL; (at = next_record(at, unit, cb->attribute));)
		segments[count++] = at->segment;
	UDI_BUF_ALLOC(done, UDI_GCB(cb), segments, count * sizeof(*segments), UDI_NULL_BUF_PATH);
}

/* The three requests about properties, which differ between the kinds of unit only in name. */
#define PROPERTY_REQUESTS(kind, first_unit)                                                      \
	static void get_##kind(udi_gfx_state_cb_t *cb)                                           \
	{                                                                                        \
		udi_gfx_get_##kind##_ack(cb,                                                     \
					 value_of((first_unit) + cb->subsystem, cb->attribute)); \
	}                                                                                        \
	static void set_##kind(udi_gfx_state_cb_t *cb, udi_ubit32_t value)                       \
	{                                                                                        \
		set((first_unit) + cb->subsystem, cb->attribute, value);                         \
		udi_gfx_set_##kind##_ack(cb);                                                    \
	}                                                                                        \
	static void kind##_range_written(udi_cb_t *gcb, udi_buf_t *buffer)                       \
	{                                                                                        \
		UDI_MCB(gcb, udi_gfx_range_cb_t)->rangedata = buffer;                            \
		udi_gfx_range_##kind##_ack(UDI_MCB(gcb, udi_gfx_range_cb_t));                    \
	}                                                                                        \
	static void range_##kind(udi_gfx_range_cb_t *cb)                                         \
	{                                                                                        \
		send_range(kind##_range_written, cb, (first_unit) + cb->subsystem);              \
	}

PROPERTY_REQUESTS(connector, CONNECTOR)
PROPERTY_REQUESTS(engine, 0)

/* ARGB8888 in buffer 1. */
static const uint8_t tree[][4] = {
	{ UDI_GFX_OPERATOR_ALPHA, 1, 2 },
	{ UDI_GFX_OPERATOR_RGB, 3, 4, 5 },
	{ UDI_GFX_OPERATOR_SEG, 6, 24, 8 },
	{ UDI_GFX_OPERATOR_SEG, 6, 16, 8 },
	{ UDI_GFX_OPERATOR_SEG, 6, 8, 8 },
	{ UDI_GFX_OPERATOR_SEG, 6, 0, 8 },
	{ UDI_GFX_OPERATOR_BUFFER, 7, 8, 32 },
	{ UDI_GFX_OPERATOR_CONST, 1 },
	{ UDI_GFX_OPERATOR_MAD, 9, 10, 11 },
	{ UDI_GFX_OPERATOR_Y },
	{ UDI_GFX_OPERATOR_ATTR, 0, UDI_GFX_PROP_WIDTH },
	{ UDI_GFX_OPERATOR_X },
};

static void get_operator(udi_gfx_range_cb_t *cb)
{
	const uint8_t *const node = tree[cb->attribute % COUNT(tree)];

	udi_gfx_get_engine_operator_ack(cb, node[0], node[1], node[2], node[3]);
}

static void describe_buffer(udi_gfx_buffer_info_cb_t *cb)
{
	udi_gfx_buffer_info_ack(cb, value_of(BUFFERS, 0), value_of(BUFFERS, 1),
				value_of(BUFFERS, 2), value_of(BUFFERS, 3));
}

static void write_buffer(udi_gfx_buffer_cb_t *cb)
{
	REQUIRE((uint64_t)cb->x + cb->width <= value_of(BUFFERS, 0));
	REQUIRE((uint64_t)cb->y + cb->height <= value_of(BUFFERS, 1));
	REQUIRE(cb->buffer->buf_size ==
		(uint64_t)cb->width * cb->height * ((value_of(BUFFERS, 2) + 7) / 8));
	udi_gfx_buffer_write_ack(cb);
}

static void bind_client(udi_gfx_bind_cb_t *cb)
{
	udi_gfx_bind_ack(cb, provider.connectors, provider.engines, UDI_OK);
}

static void open_provider(struct fuzz_input *input)
{
	provider = (struct provider){ 0 };
	provider.connectors = (udi_index_t)fuzz_take(input, 1);
	provider.engines = (udi_index_t)fuzz_take(input, 1) % BUFFERS;
	while (input->bytes && provider.count < MOST_RECORDS) {
		uint8_t bytes[6];

		fuzz_take_bytes(input, bytes, sizeof(bytes));
		provider.records[provider.count++] =
			(struct record){ bytes[0],
					 bytes[1],
					 fuzz_widen(bytes[2]),
					 { (int32_t)fuzz_widen(bytes[3]),
					   (int32_t)fuzz_widen(bytes[4]),
					   (int32_t)fuzz_widen(bytes[5]) } };
	}
	rig_reset();
	rig.gfx.gfx_bind_req_op = bind_client;
	rig.gfx.gfx_get_connector_req_op = get_connector;
	rig.gfx.gfx_get_engine_req_op = get_engine;
	rig.gfx.gfx_set_connector_req_op = set_connector;
	rig.gfx.gfx_set_engine_req_op = set_engine;
	rig.gfx.gfx_range_connector_req_op = range_connector;
	rig.gfx.gfx_range_engine_req_op = range_engine;
	rig.gfx.gfx_get_engine_operator_req_op = get_operator;
	rig.gfx.gfx_buffer_info_req_op = describe_buffer;
	rig.gfx.gfx_buffer_write_req_op = write_buffer;
	REQUIRE(rig_try_open() == DEVG_OK);
}

static devg_status show_scene(devg_display *display)
{
	const struct devg_mode_request mode = { .size = sizeof(mode), .width = 64, .height = 64 };
	struct devg_layer layer = DEVG_LAYER_INIT(NULL);
	devg_status status = devg_display_set_mode(display, &mode);

	if (!status)
		status = devg_surface_create(display, 16, 16, DEVG_FORMAT_XRGB8888, DEVG_MEMORY_ANY,
					     &layer.surface);
	layer.dest.x = layer.dest.y = 8;
	if (!status)
		status = devg_display_commit(display, &layer, 1, 0);
	if (!status)
		status = devg_display_show_cursor(display, true);
	return status ? status : devg_display_move_cursor(display, -3, 60);
}

static bool run(const uint8_t *data, size_t bytes)
{
	devg_device *device;
	devg_display *display;

	open_provider(&(struct fuzz_input){ data, bytes });
	devg_udi *const udi = rig.udi;

	rig.udi = NULL;
	if (devg_udi_wrap(udi, NULL, &device))
		return false;
	REQUIRE(devg_device_get_display(device, 0, &display) == DEVG_OK);
	const devg_status status = show_scene(display);

	devg_device_close(device);
	return !status;
}

#define MINUS_1 0xff /* as fuzz_widen() reads them */
#define MINUS_64 0xfc
#define RANGE(unit, name, value, first, last) \
	(unit), UDI_GFX_PROP_##name, (value), (first), (last), 1
#define FIXED(unit, name, value) RANGE(unit, name, value, value, value)
#define UNIT(unit, input, least_side)                            \
	RANGE(unit, ENABLE, 0, 0, 2), FIXED(unit, INPUT, input), \
		RANGE(unit, WIDTH, 64, least_side, 128), RANGE(unit, HEIGHT, 64, least_side, 128)
#define IN_FRONT(engine)                                                      \
	UNIT(engine, (engine)-1, 1), FIXED(engine, CLIP, UDI_GFX_CLIP_INPUT), \
		RANGE(engine, TRANSLATEX, 0, MINUS_64, 128),                  \
		RANGE(engine, TRANSLATEY, 0, MINUS_64, 128)
#define BUFFER_INFO                                                                              \
	BUFFERS, 0, 128, 0, 0, 0, BUFFERS, 1, 128, 0, 0, 0, BUFFERS, 2, 32, 0, 0, 0, BUFFERS, 3, \
		UDI_GFX_BUFFER_INFO_FLAG_W, 0, 0, 0

static void make_seeds(fuzz_seed_fn *add)
{
	static const uint8_t frame_buffer[] = {
		1,
		1,
		BUFFER_INFO,
		UNIT(CONNECTOR, 0, 64),
		UNIT(0, MINUS_1, 64),
		FIXED(0, STOCK_FORMAT, UDI_GFX_STOCK_FORMAT_R8G8B8X8),
	};
	static const uint8_t overlay_and_cursor[] = {
		1,
		3,
		BUFFER_INFO,
		UNIT(CONNECTOR, 2, 64),
		UNIT(0, MINUS_1, 64),
		RANGE(0, STOCK_FORMAT, 2, 1, 9),
		IN_FRONT(1),
		RANGE(1, STOCK_FORMAT, 2, 1, 8),
		IN_FRONT(2),
		FIXED(2, OPERATOR_COUNT, COUNT(tree)),
	};

	add(frame_buffer, sizeof(frame_buffer));
	add(overlay_and_cursor, sizeof(overlay_and_cursor));
}

const struct fuzz_target fuzz_provider = { "provider", run, make_seeds };
