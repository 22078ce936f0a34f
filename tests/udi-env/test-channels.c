/* SPDX-License-Identifier: MIT */
/* Channels inside a driver: to a secondary region, and spawned. */
#include "tests/udi-env/rig.h"

/* ---- Secondary regions ---- */

static udi_secondary_init_t regions[] = { { 3, sizeof(udi_init_context_t) }, { 0 } };
static udi_channel_event_cb_t *internal_event;
static udi_channel_t inward, outward;

static void internal_bound(udi_channel_event_cb_t *cb)
{
	const udi_init_context_t *const region = UDI_GCB(cb)->context;

	rig_note(region->region_idx == 3 ? "bound-in-3" : "bound-elsewhere");
	internal_event = cb;
	inward = UDI_GCB(cb)->channel;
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
	rig_reset();
	rig.driver.properties = RIG_PROPERTIES RIG_DEVICE "region 3\ninternal_bind_ops 2 3 2 3 2\n";
	rig.init.secondary_init_list = regions;
	rig.client.channel_event_ind_op = internal_bound;
	rig.client.gfx_bind_ack_op = internal_bind_ack;
	rig_open();
	CU_ASSERT_STRING_EQUAL(rig.life, "usage bound-in-3 bound start next");
	CHECK_QUIET();
}

static udi_index_t region_of(const udi_cb_t *gcb)
{
	return ((const udi_init_context_t *)gcb->context)->region_idx;
}

static void pass_inward(udi_gfx_state_cb_t *cb)
{
	if (region_of(UDI_GCB(cb)) == 3) {
		udi_gfx_get_connector_ack(cb, 40);
		return;
	}
	outward = cb->gcb.channel;
	cb->gcb.channel = inward;
	udi_gfx_get_connector_req(cb);
}

static void pass_outward(udi_gfx_state_cb_t *cb, udi_ubit32_t value)
{
	cb->gcb.channel = outward;
	udi_gfx_get_connector_ack(cb, value + 2);
}

static void a_request_may_be_passed_on_in_its_own_block(void)
{
	uint32_t value;

	rig_reset();
	rig.driver.properties = RIG_PROPERTIES RIG_DEVICE "region 3\ninternal_bind_ops 2 3 3 2 2\n";
	rig.init.secondary_init_list = regions;
	rig.gfx.gfx_get_connector_req_op = pass_inward;
	rig.client.channel_event_ind_op = internal_bound;
	rig.client.gfx_bind_ack_op = internal_bind_ack;
	rig.client.gfx_get_connector_ack_op = pass_outward;
	rig_open();
	CHECK_OK(devg_udi_get(rig.udi, DEVG_UDI_CONNECTOR, 0, 0, &value));
	CHECK_EQUAL(value, 42);
	CHECK_QUIET();
}

static void tell_the_region(udi_gfx_state_cb_t *cb)
{
	udi_gfx_get_connector_ack(cb, region_of(UDI_GCB(cb)));
}

static void a_child_is_served_in_the_region_of_its_own_line(void)
{
	uint32_t region;

	rig_reset();
	rig.driver.properties = "meta 2 udi_gfx\nchild_bind_ops 2 0 9\nchild_bind_ops 2 3 2\n";
	rig.init.secondary_init_list = regions;
	rig.gfx.gfx_get_connector_req_op = tell_the_region;
	rig_open();
	CHECK_OK(devg_udi_get(rig.udi, DEVG_UDI_CONNECTOR, 0, 0, &region));
	CHECK_EQUAL(region, 3);
}

/* ---- Spawning ---- */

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

TEST_MAIN(TEST(a_secondary_region_is_bound_before_the_parent),
	  TEST(a_request_may_be_passed_on_in_its_own_block),
	  TEST(a_child_is_served_in_the_region_of_its_own_line),
	  TEST(a_spawned_channel_carries_operations_and_events))
