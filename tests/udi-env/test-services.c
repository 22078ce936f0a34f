/* SPDX-License-Identifier: MIT */
/* The services of <udi.h> and the management sequence, as a well-behaved driver sees them. */
#include "tests/udi-env/rig.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#define MS(count) ((udi_time_t){ 0, (count)*1000000 })

static void start(void)
{
	rig_reset();
	rig_open();
}

/* ---- Management ---- */

static void an_instance_lives_in_the_order_that_udi_lays_down(void)
{
	start();
	CU_ASSERT_STRING_EQUAL(rig.life, "usage bound start next");
	rig_close();
	CU_ASSERT_STRING_EQUAL(rig.life, "usage bound start next closed unbind cleanup");
	CHECK_QUIET();
}

static void check_child_context(udi_gfx_state_cb_t *cb)
{
	const udi_child_chan_context_t *const context = UDI_GCB(cb)->context;
	const struct rig_region *const region = context->rdata;

	CU_ASSERT_PTR_EQUAL(region, rig.bus_cb->context);
	CHECK_EQUAL(region->init_context.region_idx, 0);
	CU_ASSERT(region->init_context.limits.max_safe_alloc >= UDI_MIN_ALLOC_LIMIT);
	CU_ASSERT_PTR_EQUAL(devg_udi_driver_data(), &rig);
	udi_gfx_get_connector_ack(cb, context->child_ID);
}

static void a_channel_context_names_the_region_and_the_child(void)
{
	uint32_t child_id;

	rig_reset();
	rig.driver.data = &rig;
	rig.ops[1].chan_context_size = sizeof(udi_child_chan_context_t);
	rig.gfx.gfx_get_connector_req_op = check_child_context;
	rig_open();
	CHECK_OK(devg_udi_get(rig.udi, DEVG_UDI_CONNECTOR, 0, 0, &child_id));
	CHECK_EQUAL(child_id, 77);
}

static udi_channel_event_cb_t *internal_event;

static void internal_bound(udi_channel_event_cb_t *cb)
{
	const udi_init_context_t *const region = UDI_GCB(cb)->context;

	rig_note(region->region_idx == 3 ? "bound-in-3" : "bound-elsewhere");
	internal_event = cb;
	udi_gfx_bind_req(UDI_MCB(cb->params.internal_bound.bind_cb, udi_gfx_bind_cb_t));
}

static void internal_bind_ack(udi_gfx_bind_cb_t *cb, udi_index_t sockets, udi_index_t engines,
			      udi_status_t status)
{
	CHECK_EQUAL(sockets + engines, 2);
	udi_cb_free(UDI_GCB(cb));
	udi_channel_event_complete(internal_event, status);
}

static void a_secondary_region_is_bound_before_the_parent(void)
{
	static udi_secondary_init_t regions[] = { { 3, sizeof(udi_init_context_t) }, { 0 } };

	rig_reset();
	rig.driver.properties = RIG_PROPERTIES RIG_DEVICE "region 3\ninternal_bind_ops 2 3 2 3 2\n";
	rig.init.secondary_init_list = regions;
	rig.client.channel_event_ind_op = internal_bound;
	rig.client.gfx_bind_ack_op = internal_bind_ack;
	rig_open();
	CU_ASSERT_STRING_EQUAL(rig.life, "usage bound-in-3 bound start next");
	CHECK_QUIET();
}

/* ---- Memory and control blocks ---- */

static void allocate_memory(udi_cb_t *gcb)
{
	udi_mem_alloc(rig_got_pointer, gcb, 5000, 0);
	CHECK_EQUAL(rig.calls, 0);
}

static void free_memory(udi_cb_t *gcb)
{
	static const uint8_t zeros[5000];

	(void)gcb;
	CHECK_EQUAL(memcmp(rig.pointer, zeros, sizeof(zeros)), 0);
	udi_mem_free(rig.pointer);
	udi_mem_free(NULL);
}

static void a_callback_waits_until_the_region_is_left(void)
{
	start();
	CHECK_OK(rig_run(allocate_memory));
	CHECK_EQUAL(rig.calls, 1);
	CHECK_OK(rig_run(free_memory));
	CHECK_QUIET();
}

static void allocate_block(udi_cb_t *gcb)
{
	gcb->origin = &rig;
	udi_cb_alloc_dynamic(rig_got_block, gcb, RIG_CB_PLAIN, gcb->channel, 0, NULL);
}

static void free_block(udi_cb_t *gcb)
{
	udi_cb_t *const block = rig.pointer;

	CU_ASSERT(block->context == gcb->context && block->channel == gcb->channel);
	CU_ASSERT(block->origin == &rig && !block->initiator_context);
	memset(block->scratch, 0xa5, UDI_MAX_SCRATCH);
	udi_cb_free(block);
	udi_cb_free(NULL);
}

static void allocate_batch(udi_cb_t *gcb)
{
	udi_cb_alloc_batch(rig_got_block, gcb, RIG_CB_RANGE, 3, TRUE, 24, UDI_NULL_BUF_PATH);
}

static void free_batch(udi_cb_t *gcb)
{
	unsigned count = 0;

	(void)gcb;
	for (udi_gfx_range_cb_t *cb = rig.pointer, *next; cb; cb = next, count++) {
		next = cb->gcb.initiator_context;
		CHECK_EQUAL(cb->rangedata->buf_size, 24);
		udi_buf_free(cb->rangedata);
		udi_cb_free(UDI_GCB(cb));
	}
	CHECK_EQUAL(count, 3);
}

static void blocks_come_singly_and_in_batches(void)
{
	start();
	CHECK_OK(rig_run(allocate_block));
	CHECK_OK(rig_run(free_block));
	CHECK_OK(rig_run(allocate_batch));
	CHECK_OK(rig_run(free_batch));
	CHECK_QUIET();
}

static void allocate_and_cancel(udi_cb_t *gcb)
{
	udi_mem_alloc(rig_got_pointer, gcb, 100, 0);
	udi_cancel(rig_called, gcb);
}

static void a_cancelled_call_gives_only_the_block_back(void)
{
	start();
	CHECK_OK(rig_run(allocate_and_cancel));
	CHECK_EQUAL(rig.calls, 1);
	CU_ASSERT_PTR_NULL(rig.pointer);
}

/* ---- Buffers, against an array that is spliced by hand ---- */

static struct {
	uint64_t seed;
	uint8_t bytes[8192];
	size_t size;
} model;

static size_t up_to(size_t most)
{
	return test_random(&model.seed) % (most + 1);
}

static void splice_at_random(udi_cb_t *gcb)
{
	udi_buf_t *const buf = rig.pointer;
	const size_t offset = up_to(model.size), cut = up_to(model.size - offset);
	const size_t from = up_to(model.size);
	const bool copies = from < model.size && up_to(2) == 0;
	size_t length = up_to((sizeof(model.bytes) - model.size) / 2);
	uint8_t added[sizeof(model.bytes)];

	if (copies && length > model.size - from)
		length = model.size - from;
	for (size_t i = 0; i < length; i++)
		added[i] = copies ? model.bytes[from + i] : (uint8_t)test_random(&model.seed);
	if (copies)
		udi_buf_copy(rig_got_buffer, gcb, buf, from, length, buf, offset, cut, NULL);
	else
		udi_buf_write(rig_got_buffer, gcb, added, length, buf, offset, cut, NULL);
	memmove(model.bytes + offset + length, model.bytes + offset + cut,
		model.size - offset - cut);
	memcpy(model.bytes + offset, added, length);
	model.size += length - cut;
}

static void compare_with_model(udi_cb_t *gcb)
{
	udi_buf_t *const buf = rig.pointer;
	uint8_t bytes[sizeof(model.bytes)];

	(void)gcb;
	CHECK_EQUAL(buf->buf_size, model.size);
	udi_buf_read(buf, 0, model.size, bytes);
	CHECK_EQUAL(memcmp(bytes, model.bytes, model.size), 0);
}

static void cut_by_assignment_and_duplicate(udi_cb_t *gcb)
{
	udi_buf_t *const buf = rig.pointer;

	buf->buf_size = model.size /= 2;
	UDI_BUF_DUP(rig_got_buffer, gcb, buf, UDI_NULL_BUF_PATH);
	udi_buf_free(buf);
}

static void buffers_splice_like_an_array(void)
{
	start();
	for (unsigned i = 1; i <= 500; i++) {
		CHECK_OK(rig_run(i % 50 ? splice_at_random : cut_by_assignment_and_duplicate));
		CHECK_OK(rig_run(compare_with_model));
	}
}

static void allocate_path(udi_cb_t *gcb)
{
	udi_buf_path_alloc(rig_got_pointer, gcb);
}

static void a_buffer_path_is_not_null(void)
{
	start();
	CHECK_OK(rig_run(allocate_path));
	CU_ASSERT_PTR_NOT_NULL(rig.pointer);
	udi_buf_path_free(rig.pointer);
}

/* ---- Timers ---- */

static udi_timestamp_t started;

static void expired(udi_cb_t *gcb)
{
	const udi_time_t elapsed = udi_time_since(started);

	CU_ASSERT(elapsed.seconds || elapsed.nanoseconds >= 20000000);
	udi_gfx_get_connector_ack(UDI_MCB(gcb, udi_gfx_state_cb_t), 42);
}

static void answer_later(udi_gfx_state_cb_t *cb)
{
	started = udi_time_current();
	udi_timer_start(expired, UDI_GCB(cb), MS(20));
}

static void a_request_waits_for_a_timer_that_is_never_early(void)
{
	uint32_t value;

	rig_reset();
	rig.gfx.gfx_get_connector_req_op = answer_later;
	rig_open();
	CHECK_OK(devg_udi_get(rig.udi, DEVG_UDI_CONNECTOR, 0, 0, &value));
	CHECK_EQUAL(value, 42);
	CHECK_EQUAL(udi_time_between(1, 3500000001).seconds, 3);
	CHECK_EQUAL(udi_time_between(1, 3500000001).nanoseconds, 500000000);
}

static void tick(void *context, udi_ubit32_t missed)
{
	CU_ASSERT_PTR_EQUAL(context, rig.bus_cb->context);
	rig.result += missed;
	if (++rig.calls == 3)
		udi_timer_cancel(rig.bus_cb);
}

static void start_ticking(udi_cb_t *gcb)
{
	udi_timer_start_repeating(tick, gcb, MS(2));
}

static void start_and_cancel(udi_cb_t *gcb)
{
	udi_timer_start(rig_called, gcb, MS(0));
	udi_timer_cancel(gcb);
}

static void a_repeating_timer_counts_missed_ticks_until_it_is_cancelled(void)
{
	start();
	CHECK_OK(rig_run(start_ticking));
	devg_host_sleep_ns(21000000);
	CHECK_OK(devg_udi_run(rig.udi, 10000));
	CU_ASSERT(rig.result >= 9);
	CHECK_OK(rig_run(start_and_cancel));
	CHECK_OK(devg_udi_run(rig.udi, 10000));
	CHECK_EQUAL(rig.calls, 3);
	CHECK_QUIET();
}

/* ---- Channels ---- */

static udi_channel_t ends[2];

static void keep_end(udi_cb_t *gcb, udi_channel_t end)
{
	(void)gcb;
	ends[rig.calls++ % 2] = end;
}

/* Both sides of the internal channel are in region 0, so one step can play either. */
static udi_channel_t inner[2];

static void keep_inner_ends(udi_gfx_bind_cb_t *cb)
{
	if (!inner[0])
		inner[0] = UDI_GCB(cb)->channel;
	udi_gfx_bind_ack(cb, 1, 1, UDI_OK);
}

static void inner_event(udi_channel_event_cb_t *cb)
{
	if (cb->event != UDI_CHANNEL_BOUND) {
		udi_channel_event_complete(cb, UDI_OK);
		return;
	}
	inner[1] = UDI_GCB(cb)->channel;
	internal_bound(cb);
}

static void spawn_provider_end(udi_cb_t *gcb)
{
	udi_channel_spawn(keep_end, gcb, inner[0], 5, RIG_OPS_GFX, NULL);
}

static void spawn_loose_end(udi_cb_t *gcb)
{
	udi_channel_spawn(keep_end, gcb, inner[1], 5, 0, NULL);
}

static void anchor_as_client(udi_cb_t *gcb)
{
	udi_channel_anchor(rig_got_pointer, gcb, ends[1], RIG_OPS_CLIENT, &ends);
	udi_channel_set_context(ends[0], &inner);
}

static void echo_context(udi_gfx_state_cb_t *cb)
{
	CU_ASSERT(UDI_GCB(cb)->context == &inner && UDI_GCB(cb)->channel == ends[0]);
	udi_gfx_get_connector_ack(cb, 9);
}

static void hear_echo(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	CU_ASSERT(UDI_GCB(cb)->context == &ends && UDI_GCB(cb)->initiator_context == &rig);
	rig.result = value;
}

static void send_along_the_new_channel(udi_cb_t *gcb)
{
	gcb->channel = ends[1];
	gcb->initiator_context = &rig;
	udi_gfx_get_connector_req(UDI_MCB(gcb, udi_gfx_state_cb_t));
}

static void abort_and_close(udi_cb_t *gcb)
{
	udi_channel_op_abort(ends[1], gcb);
	udi_channel_close(ends[1]);
}

static void a_spawned_channel_carries_operations_and_events(void)
{
	rig_reset();
	rig.driver.properties = RIG_PROPERTIES RIG_DEVICE "internal_bind_ops 2 0 2 3 2\n";
	rig.gfx.gfx_bind_req_op = keep_inner_ends;
	rig.gfx.gfx_get_connector_req_op = echo_context;
	rig.client.channel_event_ind_op = inner_event;
	rig.client.gfx_bind_ack_op = internal_bind_ack;
	rig.client.gfx_get_connector_ack_op = hear_echo;
	rig_open();
	CHECK_OK(rig_run(spawn_provider_end));
	CHECK_OK(rig_run(spawn_loose_end));
	CHECK_OK(rig_run(anchor_as_client));
	CHECK_OK(rig_run(send_along_the_new_channel));
	CHECK_EQUAL(rig.result, 9);
	rig.life[0] = '\0';
	CHECK_OK(rig_run(abort_and_close));
	CU_ASSERT_STRING_EQUAL(rig.life, "aborted closed");
	CHECK_QUIET();
}

/* ---- Attributes ---- */

static const char *attribute_name;
static union {
	char text[UDI_MAX_ATTR_SIZE];
	udi_ubit32_t number;
} attribute;

static void got_attribute(udi_cb_t *gcb, udi_instance_attr_type_t type, udi_size_t length)
{
	(void)gcb;
	rig.status = type;
	rig.result = (udi_ubit32_t)length;
}

static void get_attribute(udi_cb_t *gcb)
{
	udi_instance_attr_get(got_attribute, gcb, attribute_name, 0, &attribute, sizeof(attribute));
}

static udi_ubit32_t type_of(const char *name)
{
	attribute_name = name;
	CHECK_OK(rig_run(get_attribute));
	return rig.status;
}

static void set_attribute(udi_cb_t *gcb)
{
	udi_instance_attr_set(rig_got_status, gcb, "%depth", 0, &(udi_ubit32_t){ 0x1020 }, 4,
			      UDI_ATTR_UBIT32);
}

static void delete_attribute(udi_cb_t *gcb)
{
	UDI_INSTANCE_ATTR_DELETE(rig_got_status, gcb, "%depth");
}

static void attributes_come_from_the_bus_the_properties_and_the_driver(void)
{
	rig_reset();
	rig.rules = "value config:0x08 0x03800207\nvalue config:0x2c 0x11001b36\n";
	rig.driver.properties =
		RIG_PROPERTIES RIG_DEVICE "custom %depth device 1 2 3 ubit32 24 any 0\n";
	rig_open();
	CHECK_EQUAL(type_of("pci_device_id"), UDI_ATTR_UBIT32);
	CHECK_EQUAL(attribute.number, 0x1050);
	CHECK_EQUAL(type_of("pci_prog_if"), UDI_ATTR_UBIT32);
	CHECK_EQUAL(attribute.number, 2);
	CHECK_EQUAL(type_of("identifier"), UDI_ATTR_STRING);
	CU_ASSERT_STRING_EQUAL(attribute.text, "1AF41050071B361100");
	CHECK_EQUAL(rig.result, 19);
	CHECK_EQUAL(type_of("%depth"), UDI_ATTR_UBIT32);
	CHECK_EQUAL(attribute.number, 24);
	CHECK_OK(rig_run(set_attribute));
	CHECK_EQUAL(type_of("%depth"), UDI_ATTR_UBIT32);
	CHECK_EQUAL(attribute.number, 0x1020);
	CHECK_OK(rig_run(delete_attribute));
	CHECK_EQUAL(type_of("%depth"), UDI_ATTR_NONE);
	CHECK_EQUAL(rig.result, 0);
}

/* ---- Logging and tracing ---- */

static void log_three_ways(udi_cb_t *gcb)
{
	udi_trace_write(gcb->context, UDI_TREVENT_INTERNAL_1, 0, 21);
	udi_debug_printf("debug %bx\x1b[2J\n", 0x1ff);
	udi_log_write(rig_got_status, gcb, UDI_TREVENT_LOG, UDI_LOG_WARNING, 0, UDI_STAT_BUSY, 20,
		      "fan", -3);
}

static void messages_come_from_the_properties(void)
{
	rig_reset();
	rig.driver.properties = RIG_PROPERTIES RIG_DEVICE
		"message 20 %s  \\H1 is at %i \\m21 # no more\nmessage 21 degrees\n";
	rig.open.flags = DEVG_OPEN_TRACE;
	rig_open();
	CHECK_OK(rig_run(log_three_ways));
	CHECK_EQUAL(rig.status, UDI_STAT_BUSY);
	CHECK_LOGGED("\nT rig: degrees\nI rig: debug ff?[2J\nW rig: fan #1 is at -3 degrees\n");
	CHECK_LOGGED("\nT udi_gfx_bind_req\nT udi_gfx_bind_ack 1 1 0\n");
	CHECK_LOGGED("\nT udi_gfx_get_engine_req unit=0 attribute=0\n");
}

/* ---- Blocking work, and several environments ---- */

static atomic_int stage;

static void wait_for_stage(int wanted)
{
	for (int i = 0; i < 20000 && stage != wanted; i++)
		devg_host_sleep_ns(1000000);
}

static void block_until_released(udi_cb_t *gcb)
{
	(void)gcb;
	stage = 1;
	wait_for_stage(2);
}

static void answer_with_stage(udi_cb_t *gcb)
{
	udi_gfx_get_connector_ack(UDI_MCB(gcb, udi_gfx_state_cb_t), (udi_ubit32_t)stage);
}

static void start_blocking(udi_gfx_state_cb_t *cb)
{
	devg_udi_call_blocking(answer_with_stage, UDI_GCB(cb), block_until_released);
}

static void *ask_connector(void *value)
{
	devg_udi_get(rig.udi, DEVG_UDI_CONNECTOR, 0, 0, value);
	return NULL;
}

static void release(udi_cb_t *gcb)
{
	(void)gcb;
	stage = 2;
}

static void other_requests_are_served_during_blocking_work(void)
{
	pthread_t thread;
	uint32_t value = 0;

	rig_reset();
	rig.gfx.gfx_get_connector_req_op = start_blocking;
	rig_open();
	CU_ASSERT_FATAL(pthread_create(&thread, NULL, ask_connector, &value) == 0);
	wait_for_stage(1);
	CHECK_EQUAL(rig_run(release), DEVG_OK);
	pthread_join(thread, NULL);
	CHECK_EQUAL(value, 2);
}

static void use_another_environment(udi_cb_t *gcb)
{
	uint32_t connectors = 0;
	devg_udi *other;

	CHECK_EQUAL(devg_udi_open(NULL, &other), DEVG_OK);
	CHECK_EQUAL(devg_udi_bind(other, &connectors, NULL), DEVG_OK);
	CHECK_EQUAL(connectors, 2);
	devg_udi_close(other);
	CHECK_FAILS(devg_udi_run(rig.udi, 1), DEVG_ERR_INVALID, "its own environment");
	udi_mem_alloc(rig_got_pointer, gcb, 1, 0);
}

static void environments_nest(void)
{
	start();
	CHECK_OK(rig_run(use_another_environment));
	CHECK_EQUAL(rig.calls, 1);
	rig_close();
}

TEST_MAIN(TEST(an_instance_lives_in_the_order_that_udi_lays_down),
	  TEST(a_channel_context_names_the_region_and_the_child),
	  TEST(a_secondary_region_is_bound_before_the_parent),
	  TEST(a_callback_waits_until_the_region_is_left), TEST(blocks_come_singly_and_in_batches),
	  TEST(a_cancelled_call_gives_only_the_block_back), TEST(buffers_splice_like_an_array),
	  TEST(a_buffer_path_is_not_null), TEST(a_request_waits_for_a_timer_that_is_never_early),
	  TEST(a_repeating_timer_counts_missed_ticks_until_it_is_cancelled),
	  TEST(a_spawned_channel_carries_operations_and_events),
	  TEST(attributes_come_from_the_bus_the_properties_and_the_driver),
	  TEST(messages_come_from_the_properties),
	  TEST(other_requests_are_served_during_blocking_work), TEST(environments_nest))
