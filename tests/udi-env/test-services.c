/* SPDX-License-Identifier: MIT */
/* The service calls of <udi.h>, as a well-behaved driver sees them. */
#include "tests/udi-env/rig.h"

static void start(void)
{
	rig_reset();
	rig_open();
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

TEST_MAIN(TEST(a_callback_waits_until_the_region_is_left), TEST(blocks_come_singly_and_in_batches),
	  TEST(a_cancelled_call_gives_only_the_block_back), TEST(buffers_splice_like_an_array),
	  TEST(a_buffer_path_is_not_null), TEST(a_request_waits_for_a_timer_that_is_never_early),
	  TEST(a_repeating_timer_counts_missed_ticks_until_it_is_cancelled),
	  TEST(attributes_come_from_the_bus_the_properties_and_the_driver),
	  TEST(messages_come_from_the_properties))
