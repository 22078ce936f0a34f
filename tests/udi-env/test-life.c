/* SPDX-License-Identifier: MIT */
/* How drivers are started, run and stopped. */
#include "tests/udi-env/rig.h"

#include <pthread.h>
#include <stdatomic.h>

static void start(void)
{
	rig_reset();
	rig_open();
}

/* ---- Starting ---- */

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

static udi_ubit32_t attribute;

static void attribute_read(udi_cb_t *gcb, udi_instance_attr_type_t type, udi_size_t length)
{
	CU_ASSERT(type == UDI_ATTR_UBIT32 && length == sizeof(attribute));
	udi_usage_res(UDI_MCB(gcb, udi_usage_cb_t));
}

static void read_device_id(udi_usage_cb_t *cb, udi_ubit8_t level)
{
	(void)level;
	attribute = 0;
	udi_instance_attr_get(attribute_read, UDI_GCB(cb), "pci_device_id", 0, &attribute,
			      sizeof(attribute));
}

static void the_attributes_of_the_bus_are_there_from_the_first_operation(void)
{
	rig_reset();
	rig.mgmt.usage_ind_op = read_device_id;
	rig_open();
	CHECK_EQUAL(attribute, 0x1050);
}

static void an_option_that_nothing_takes_is_named(void)
{
	rig_reset();
	rig.open.module_options = "stirct,any-device";
	rig_open();
	CHECK_LOGGED("\nW UDI driver rig takes no options: ignored stirct");
}

static void unbind_and_close(udi_gfx_bind_cb_t *cb)
{
	udi_channel_t channel = cb->gcb.channel;

	udi_gfx_unbind_ack(cb);
	udi_channel_close(channel);
}

static void a_provider_that_closes_its_channel_at_the_unbind_can_be_bound_again(void)
{
	rig_reset();
	rig.gfx.gfx_unbind_req_op = unbind_and_close;
	rig_open();
	CHECK_OK(devg_udi_unbind(rig.udi));
	CHECK_OK(devg_udi_bind(rig.udi, NULL, NULL));
	CHECK_OK(rig_run(rig_called));
}

/* ---- Stopping with work in flight ---- */

static void finish_closing(udi_cb_t *gcb)
{
	rig_note("quiet");
	udi_channel_event_complete(UDI_MCB(gcb, udi_channel_event_cb_t), UDI_OK);
}

static void close_slowly(udi_channel_event_cb_t *cb)
{
	udi_timer_start(finish_closing, UDI_GCB(cb), MS(2));
}

static void the_unbind_waits_until_the_child_is_gone(void)
{
	rig_reset();
	rig.gfx.channel_event_ind_op = close_slowly;
	rig_open();
	rig_close();
	CU_ASSERT_STRING_EQUAL(rig.life, "usage bound start next quiet unbind cleanup");
}

static void note_lateness(udi_cb_t *gcb, udi_cb_t *block)
{
	(void)gcb, (void)block;
	rig_note("late");
}

static void clean_up_in_haste(udi_cb_t *gcb, udi_cb_t *block)
{
	udi_channel_close(rig.bus_channel);
	udi_cb_alloc(note_lateness, block, RIG_CB_PLAIN, UDI_NULL_CHANNEL);
	udi_final_cleanup_ack(UDI_MCB(gcb, udi_mgmt_cb_t));
}

static void begin_cleanup(udi_mgmt_cb_t *cb)
{
	udi_cb_alloc(clean_up_in_haste, UDI_GCB(cb), RIG_CB_PLAIN, UDI_NULL_CHANNEL);
}

static void the_cleanup_may_close_the_parent_and_nothing_runs_after_it(void)
{
	rig_reset();
	rig.mgmt.final_cleanup_req_op = begin_cleanup;
	rig_open();
	rig_close();
	CU_ASSERT_STRING_EQUAL(rig.life, "usage bound start next closed unbind");
	CHECK_QUIET();
}

/* ---- A client, which shares the rig's vectors and asks without end ---- */

static void enumerate_with_an_id(udi_enumerate_cb_t *cb, udi_ubit8_t level)
{
	cb->attr_list[0] = (udi_instance_attr_list_t){ "pci_device_id", UDI_ATTR32_INIT(0xc11d), 4,
						       UDI_ATTR_UBIT32 };
	cb->attr_valid_length = 1;
	udi_enumerate_ack(cb, level == UDI_ENUMERATE_START ? UDI_ENUMERATE_OK : UDI_ENUMERATE_DONE,
			  RIG_OPS_GFX);
}

static void answer(udi_gfx_state_cb_t *cb)
{
	udi_gfx_get_connector_ack(cb, 0);
}

static void ask_now(udi_cb_t *gcb)
{
	udi_gfx_get_connector_req(UDI_MCB(gcb, udi_gfx_state_cb_t));
}

static void ask_soon(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	(void)value;
	udi_timer_start(ask_now, UDI_GCB(cb), MS(1));
}

static void begin_asking(udi_channel_event_cb_t *cb)
{
	ask_now(cb->params.parent_bound.bind_cb);
	udi_channel_event_complete(cb, UDI_OK);
}

static void unbind_at_once(udi_mgmt_cb_t *cb, udi_ubit8_t op, udi_ubit8_t parent_id)
{
	(void)op, (void)parent_id;
	udi_devmgmt_ack(cb, 0, UDI_OK);
}

static void finish_cleanup(udi_cb_t *gcb)
{
	rig_note("client-cleanup");
	udi_final_cleanup_ack(UDI_MCB(gcb, udi_mgmt_cb_t));
}

static void clean_up_slowly(udi_mgmt_cb_t *cb)
{
	udi_timer_start(finish_cleanup, UDI_GCB(cb), MS(3));
}

static void a_client_reads_what_was_enumerated_and_may_be_stopped_in_mid_request(void)
{
	static udi_mgmt_ops_t mgmt = { read_device_id, udi_enumerate_no_children, unbind_at_once,
				       clean_up_slowly };
	static udi_primary_init_t primary = { .mgmt_ops = &mgmt,
					      .rdata_size = sizeof(udi_init_context_t) };
	static udi_init_t init = { .primary_init_info = &primary, .ops_init_list = rig.ops };
	static const struct devg_udi_driver client = {
		.size = sizeof(client),
		.init_info = &init,
		.properties = "meta 2 udi_gfx\nparent_bind_ops 2 0 3 2\n",
	};

	rig_reset();
	rig.primary.enumeration_attr_list_length = 1;
	rig.mgmt.enumerate_req_op = enumerate_with_an_id;
	rig.gfx.gfx_get_connector_req_op = answer;
	rig.client.channel_event_ind_op = begin_asking;
	rig.client.gfx_get_connector_ack_op = ask_soon;
	rig_open();
	CHECK_OK(devg_udi_start_client(rig.udi, &client));
	CHECK_EQUAL(attribute, 0xc11d);
	rig_close();
	CU_ASSERT_STRING_EQUAL(rig.life, "usage bound client-cleanup closed closed unbind cleanup");
	CHECK_QUIET();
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
	  TEST(the_attributes_of_the_bus_are_there_from_the_first_operation),
	  TEST(an_option_that_nothing_takes_is_named),
	  TEST(a_provider_that_closes_its_channel_at_the_unbind_can_be_bound_again),
	  TEST(the_unbind_waits_until_the_child_is_gone),
	  TEST(the_cleanup_may_close_the_parent_and_nothing_runs_after_it),
	  TEST(a_client_reads_what_was_enumerated_and_may_be_stopped_in_mid_request),
	  TEST(other_requests_are_served_during_blocking_work), TEST(environments_nest))
