/* SPDX-License-Identifier: MIT */
/* Imperfect drivers: each fault has a name, and costs no more than it must. */
#include "tests/udi-env/rig.h"

static udi_gfx_state_cb_t *kept;

static devg_status ask(void)
{
	uint32_t value;

	return devg_udi_get(rig.udi, DEVG_UDI_CONNECTOR, 0, UDI_GFX_PROP_WIDTH, &value);
}

static void nothing(udi_cb_t *gcb)
{
	(void)gcb;
}

/* ---- Requests that go wrong ---- */

static void stay_silent(udi_gfx_state_cb_t *cb)
{
	kept = cb;
}

static void answer_wildly(udi_gfx_state_cb_t *cb)
{
	(void)cb;
	udi_gfx_get_connector_ack((udi_gfx_state_cb_t *)0x1230, 0);
}

static void answer_with_a_copy(udi_gfx_state_cb_t *cb)
{
	udi_gfx_state_cb_t copy = *cb;

	udi_gfx_get_connector_ack(&copy, 0);
}

static void answer_wrongly(udi_gfx_state_cb_t *cb)
{
	udi_gfx_set_engine_ack(cb);
}

static void answer_twice(udi_gfx_state_cb_t *cb)
{
	udi_gfx_get_connector_ack(cb, 1);
	udi_gfx_get_connector_ack(cb, 2);
}

static void free_the_request(udi_gfx_state_cb_t *cb)
{
	udi_cb_free(UDI_GCB(cb));
}

static void spoil_the_channel(udi_gfx_state_cb_t *cb)
{
	cb->gcb.channel = cb;
	udi_gfx_get_connector_ack(cb, 0);
}

static void answer_the_bus(udi_gfx_state_cb_t *cb)
{
	cb->gcb.channel = rig.bus_channel;
	udi_gfx_get_connector_ack(cb, 0);
}

static void free_twice(udi_cb_t *gcb, void *memory)
{
	(void)gcb;
	udi_mem_free(memory);
	udi_mem_free(memory);
}

static void misuse_memory(udi_gfx_state_cb_t *cb)
{
	udi_mem_alloc(free_twice, UDI_GCB(cb), 8, 0);
}

static void read_too_much(udi_cb_t *gcb, udi_buf_t *buf)
{
	udi_buf_read(buf, 4, 5, gcb->scratch);
}

static void misuse_a_buffer(udi_gfx_state_cb_t *cb)
{
	UDI_BUF_ALLOC(read_too_much, UDI_GCB(cb), NULL, 8, UDI_NULL_BUF_PATH);
}

static void spin(udi_cb_t *gcb, udi_buf_path_t path)
{
	(void)path;
	udi_buf_path_alloc(spin, gcb);
}

static void keep_busy(udi_gfx_state_cb_t *cb)
{
	spin(UDI_GCB(cb), NULL);
}

static void dawdle(udi_gfx_state_cb_t *cb)
{
	udi_timer_start(nothing, UDI_GCB(cb), (udi_time_t){ 3600, 0 });
}

static const struct {
	udi_gfx_get_connector_req_op_t *handler;
	devg_status status;
	const char *words;
} faults[] = {
	{ stay_silent, DEVG_ERR_TIMEOUT,
	  "rig never answered udi_gfx_get_connector_req (property 2)" },
	{ keep_busy, DEVG_ERR_TIMEOUT, "did not answer udi_gfx_get_connector_req within 50 ms" },
	{ dawdle, DEVG_ERR_TIMEOUT, "within 50 ms" },
	{ answer_wildly, DEVG_ERR_DRIVER, "0x1230, which is not a live control block" },
	{ answer_with_a_copy, DEVG_ERR_DRIVER, "not a live control block" },
	{ answer_wrongly, DEVG_ERR_DRIVER,
	  "answered udi_gfx_get_connector_req with udi_gfx_set_engine_ack" },
	{ answer_twice, DEVG_ERR_DRIVER, "a control block that it had given away" },
	{ free_the_request, DEVG_ERR_DRIVER, "instead of answering" },
	{ spoil_the_channel, DEVG_ERR_DRIVER, "not a live channel" },
	{ answer_the_bus, DEVG_ERR_DRIVER, "a channel that does not carry it" },
	{ misuse_memory, DEVG_ERR_DRIVER, "udi_mem_free with" },
	{ misuse_a_buffer, DEVG_ERR_DRIVER, "5 bytes at 4 of a buffer that has 8" },
	{ NULL, DEVG_ERR_DRIVER, "has NULL in place of udi_gfx_get_connector_req" },
};

static void provoke(size_t fault, uint32_t flags)
{
	rig_reset();
	rig.params.flags = flags;
	rig.params.timeout_ms = 50;
	rig.gfx.gfx_get_connector_req_op = faults[fault].handler;
	rig_open();
	CHECK_FAILS(ask(), faults[fault].status, faults[fault].words);
}

static void a_fault_fails_its_request_alone(void)
{
	for (size_t i = 0; i < COUNT(faults); i++) {
		provoke(i, 0);
		CHECK_OK(rig_run(nothing));
		rig_close();
		CU_ASSERT_PTR_NOT_NULL(strstr(rig.life, "unbind cleanup"));
	}
}

static void in_strict_mode_a_fault_stops_the_driver(void)
{
	for (size_t i = 0; i < COUNT(faults); i++) {
		provoke(i, DEVG_UDI_STRICT);
		CHECK_FAILS(rig_run(nothing), faults[i].status, "rig was stopped");
		rig_close();
		CU_ASSERT_STRING_EQUAL(rig.life, "usage bound start next");
	}
}

static void answer_the_old_request(udi_cb_t *gcb)
{
	(void)gcb;
	udi_gfx_get_connector_ack(kept, 0);
}

static void a_late_answer_is_harmless(void)
{
	provoke(0, 0);
	CHECK_OK(rig_run(answer_the_old_request));
	CHECK_QUIET();
}

/* ---- Buffers in answers ---- */

static udi_buf_t *kept_buffer;

static void keep_the_buffer(udi_gfx_buffer_cb_t *cb)
{
	kept_buffer = cb->buffer;
	cb->buffer = NULL;
	udi_gfx_buffer_write_ack(cb);
}

static void read_the_kept_buffer(udi_cb_t *gcb)
{
	char text[7] = "";

	(void)gcb;
	udi_buf_read(kept_buffer, 0, 6, text);
	CU_ASSERT_STRING_EQUAL(text, "abcdef");
}

static void a_buffer_that_a_driver_keeps_outlives_the_callers_memory(void)
{
	char rows[] = "abc-def-";

	rig_reset();
	rig.gfx.gfx_buffer_write_req_op = keep_the_buffer;
	rig_open();
	CHECK_OK(devg_udi_buffer_write(rig.udi, 0, &(struct devg_rect){ 0, 0, 3, 2 }, rows, 3, 4));
	memset(rows, 0, sizeof(rows));
	CHECK_OK(rig_run(read_the_kept_buffer));
}

static udi_gfx_buffer_cb_t *kept_write;

static void keep_the_write(udi_gfx_buffer_cb_t *cb)
{
	kept_write = cb;
	kept_buffer = cb->buffer;
}

static void answer_the_write(udi_cb_t *gcb)
{
	(void)gcb;
	udi_gfx_buffer_write_ack(kept_write);
}

static void free_the_kept_buffer(udi_cb_t *gcb)
{
	(void)gcb;
	udi_buf_free(kept_buffer);
}

static void the_buffer_of_a_late_answer_is_freed(void)
{
	rig_reset();
	rig.gfx.gfx_buffer_write_req_op = keep_the_write;
	rig_open();
	CHECK_FAILS(devg_udi_buffer_write(rig.udi, 0, &(struct devg_rect){ 0, 0, 1, 1 }, "a", 1, 0),
		    DEVG_ERR_TIMEOUT, "never answered");
	CHECK_OK(rig_run(answer_the_write));
	CHECK_FAILS(rig_run(free_the_kept_buffer), DEVG_ERR_DRIVER, "not a live buffer");
}

static void give_a_wild_range(udi_gfx_range_cb_t *cb)
{
	cb->rangedata = (udi_buf_t *)0x40;
	udi_gfx_range_engine_ack(cb);
}

static void buffers_in_answers_are_checked(void)
{
	char data[8];
	size_t count;

	rig_reset();
	rig.gfx.gfx_range_engine_req_op = give_a_wild_range;
	rig.gfx.gfx_range_connector_req_op = udi_gfx_range_connector_ack;
	rig.gfx.gfx_buffer_read_req_op = udi_gfx_buffer_read_ack;
	rig_open();
	CHECK_FAILS(devg_udi_range(rig.udi, DEVG_UDI_ENGINE, 0, 0, NULL, 0, &count),
		    DEVG_ERR_DRIVER, "not a live buffer");
	CHECK_OK(devg_udi_range(rig.udi, DEVG_UDI_CONNECTOR, 0, 0, NULL, 0, &count));
	CHECK_EQUAL(count, 0);
	CHECK_FAILS(devg_udi_buffer_read(rig.udi, 0, &(struct devg_rect){ 0, 0, 2, 1 }, data, 8, 0),
		    DEVG_ERR_BAD_DATA, "gave 0 bytes");
}

/* ---- Faults that always kill ---- */

static void assert_and_go_on(udi_cb_t *gcb)
{
	udi_assert(gcb);
	udi_assert(rig.pointer);
	rig.calls++;
}

static void allocate_too_much(udi_cb_t *gcb)
{
	const udi_init_context_t *const context = gcb->context;

	udi_mem_alloc(rig_got_pointer, gcb, context->limits.max_legal_alloc + 1, 0);
}

static void a_false_assertion_or_an_illegal_size_stops_the_driver(void)
{
	rig_reset();
	rig_open();
	CHECK_FAILS(rig_run(assert_and_go_on), DEVG_ERR_DRIVER, "rig failed an assertion");
	CHECK_EQUAL(rig.calls, 0);
	CHECK_FAILS(rig_run(nothing), DEVG_ERR_DRIVER, "stopped: it failed an assertion");
	rig_reset();
	rig_open();
	CHECK_FAILS(rig_run(allocate_too_much), DEVG_ERR_DRIVER, "max_legal_alloc");
	CHECK_EQUAL(rig.calls, 0);
}

static void call_from_the_log(void *user, devg_log_level level, const char *line)
{
	(void)user, (void)level, (void)line;
	rig.pointer = devg_udi_driver_data();
	rig.calls++;
}

static void a_call_from_outside_every_region_finds_no_driver(void)
{
	rig_reset();
	rig.driver.data = &rig;
	rig.open.log = call_from_the_log;
	rig.primary.rdata_size = 0; /* which earns a warning before the driver first runs */
	rig_open();
	CU_ASSERT(rig.calls == 1 && !rig.pointer);
}

/* ---- Faults that are worked around ---- */

static void shrink_the_region(void)
{
	rig.primary.rdata_size = 4;
}

static void add_bad_lines(void)
{
	rig.driver.properties = RIG_PROPERTIES "\n# fine\nmeta one udi_gio\n" RIG_DEVICE;
}

static void misspell_an_attribute(void)
{
	rig.driver.properties =
		RIG_PROPERTIES "device 1 1 bus string system sysbus_io_size ubit32 2\n"
			       "device 2 1 pci_vendor_id ubit32 0x1af4 pci_sub_clais ubit32 0\n";
}

static void forget_to_enumerate(void)
{
	rig.mgmt.enumerate_req_op = udi_enumerate_no_children;
}

static void log_and_go_on(udi_cb_t *gcb, udi_status_t status)
{
	(void)status;
	udi_usage_res(UDI_MCB(gcb, udi_usage_cb_t));
}

static void log_a_missing_message(udi_usage_cb_t *cb, udi_ubit8_t level)
{
	(void)level;
	udi_log_write(log_and_go_on, UDI_GCB(cb), UDI_TREVENT_LOG, UDI_LOG_ERROR, 0, UDI_OK, 1001,
		      5);
}

static void lose_a_message(void)
{
	rig.mgmt.usage_ind_op = log_a_missing_message;
}

static void flaws_are_warnings_unless_strict(void)
{
	static const struct {
		void (*make)(void);
		const char *words;
	} flaws[] = {
		{ shrink_the_region, "no room for a udi_init_context_t" },
		{ add_bad_lines, "line 9 of its properties, 'meta one udi_gio'" },
		{ misspell_an_attribute, "'pci_sub_clais', which the bus does not have" },
		{ forget_to_enumerate, "did not enumerate its udi_gfx child" },
		{ lose_a_message, "logged message 1001" },
	};

	for (size_t i = 0; i < COUNT(flaws); i++) {
		rig_reset();
		flaws[i].make();
		rig_open();
		CHECK_LOGGED(flaws[i].words);
		rig_reset();
		flaws[i].make();
		rig.open.module_options = "strict";
		CHECK_FAILS(rig_try_open(), DEVG_ERR_DRIVER, flaws[i].words);
	}
}

static void another_device_is_refused_unless_it_is_bound_by_hand(void)
{
	rig_reset();
	rig.driver.properties =
		RIG_PROPERTIES "device 1 1 pci_vendor_id ubit32 0x1af4 pci_prog_if ubit32 9\n"
			       "device 2 1 pci_vendor_id ubit32 0x1234\n";
	CHECK_FAILS(rig_try_open(), DEVG_ERR_NOT_FOUND,
		    "matches this device, PCI 1AF4:1050 (the nearest differs in pci_prog_if)");
	CU_ASSERT_PTR_NULL(rig.udi);
	CU_ASSERT_STRING_EQUAL(rig.life, "");
	rig.open.module_options = "any-device";
	rig_open();
	rig_reset();
	rig.open.device = "soft";
	CHECK_FAILS(rig_try_open(), DEVG_ERR_NOT_FOUND, "not PCI");
}

static void ignore_devmgmt(udi_mgmt_cb_t *cb, udi_ubit8_t op, udi_ubit8_t parent_id)
{
	(void)cb, (void)op, (void)parent_id;
}

static void a_driver_that_will_not_unbind_is_stopped_by_force(void)
{
	rig_reset();
	rig.mgmt.devmgmt_req_op = ignore_devmgmt;
	rig_open();
	rig_close();
	CHECK_LOGGED("never answered udi_devmgmt_req; stopping it by force");
}

static void ignore_event(udi_channel_event_cb_t *cb)
{
	(void)cb;
}

static void put_off_event(udi_channel_event_cb_t *cb)
{
	udi_timer_start(nothing, UDI_GCB(cb), (udi_time_t){ 3600, 0 });
}

static void a_driver_that_ignores_a_closed_channel_still_cleans_up(void)
{
	for (int has_timer = 0; has_timer < 2; has_timer++) {
		rig_reset();
		rig.params.flags = DEVG_UDI_STRICT;
		rig.gfx.channel_event_ind_op = has_timer ? put_off_event : ignore_event;
		rig_open();
		rig_close();
		CHECK_LOGGED(has_timer ? "did not answer UDI_CHANNEL_CLOSED within 500 ms" :
					 "never answered UDI_CHANNEL_CLOSED");
		CU_ASSERT_PTR_NOT_NULL(strstr(rig.life, "unbind cleanup"));
	}
}

static void refuse_to_bind(udi_channel_event_cb_t *cb)
{
	udi_channel_event_complete(cb, UDI_STAT_CANNOT_BIND | 0x50000);
}

static void a_driver_that_cannot_start_says_why(void)
{
	rig_reset();
	rig.bus.channel_event_ind_op = refuse_to_bind;
	CHECK_FAILS(rig_try_open(), DEVG_ERR_DRIVER, "refused to bind: UDI_STAT_CANNOT_BIND");
	rig_reset();
	rig.primary.mgmt_scratch_requirement = UDI_MAX_SCRATCH + 1;
	CHECK_FAILS(rig_try_open(), DEVG_ERR_DRIVER, "4001 bytes of scratch");
	rig_reset();
	rig.init.primary_init_info = NULL;
	CHECK_FAILS(rig_try_open(), DEVG_ERR_DRIVER, "no management operations");
	rig_reset();
	rig.driver.properties = "meta 2 udi_gio\n";
	CHECK_FAILS(rig_try_open(), DEVG_ERR_DRIVER, "is no gfx provider");
	rig_reset();
	rig.driver.properties = "meta 1 udi_bridge\nparent_bind_ops 1 4 1 1\n" RIG_DEVICE;
	CHECK_FAILS(rig_try_open(), DEVG_ERR_DRIVER, "binds in region 4");
	rig_reset();
	rig.driver.properties = "# nothing\n";
	CHECK_FAILS(rig_try_open(), DEVG_ERR_DRIVER, "no declarations");
	rig_reset();
	rig.driver.properties = NULL;
	CHECK_FAILS(rig_try_open(), DEVG_ERR_INVALID, "needs its `properties`");
}

TEST_MAIN(TEST(a_fault_fails_its_request_alone), TEST(in_strict_mode_a_fault_stops_the_driver),
	  TEST(a_late_answer_is_harmless),
	  TEST(a_buffer_that_a_driver_keeps_outlives_the_callers_memory),
	  TEST(the_buffer_of_a_late_answer_is_freed), TEST(buffers_in_answers_are_checked),
	  TEST(a_false_assertion_or_an_illegal_size_stops_the_driver),
	  TEST(flaws_are_warnings_unless_strict),
	  TEST(another_device_is_refused_unless_it_is_bound_by_hand),
	  TEST(a_driver_that_will_not_unbind_is_stopped_by_force),
	  TEST(a_driver_that_ignores_a_closed_channel_still_cleans_up),
	  TEST(a_driver_that_cannot_start_says_why),
	  TEST(a_call_from_outside_every_region_finds_no_driver))
