/* SPDX-License-Identifier: MIT */
/* Interrupts, from a device that raises one every few milliseconds. */
#include "tests/udi-env/lists.h"

/* Acknowledges the cause at offset 0, and gives it with the label that it came by. */
#define SERVE(label)                                                              \
	LABEL(label), { UDI_PIO_IN + R0, B4, 0 }, { UDI_PIO_OUT + R0, B4, 0 },    \
		{ UDI_PIO_CSKIP + R0, B4, UDI_PIO_NZ }, { UDI_PIO_BRANCH, 0, 3 }, \
		{ UDI_PIO_OR_IMM + R0, B2, (label) << 8 },                        \
	{                                                                         \
		UDI_PIO_END, B2, R0                                               \
	}

static udi_pio_trans_t preprocessing[] = { END(0),
					   SERVE(1),
					   SERVE(2),
					   LABEL(3),
					   SET(R0, UDI_INTR_UNCLAIMED),
					   SET(R1, 0),
					   { UDI_PIO_STORE + UDI_PIO_SCRATCH + R1, B1, R0 },
					   END(0) };

static udi_pio_handle_t handle;
static udi_channel_t channel;
static udi_gfx_state_cb_t *waiting;

static void post_events(udi_cb_t *gcb, udi_cb_t *first)
{
	(void)gcb;
	for (udi_cb_t *next; first; first = next) {
		next = first->initiator_context;
		first->channel = channel;
		udi_intr_event_rdy(UDI_MCB(first, udi_intr_event_cb_t));
	}
}

static void make_events(udi_cb_t *gcb)
{
	udi_cb_alloc_batch(post_events, gcb, RIG_CB_EVENT, 2, TRUE, 4, UDI_NULL_BUF_PATH);
}

static void spawned(udi_cb_t *gcb, udi_channel_t new_channel)
{
	(void)gcb;
	channel = new_channel;
}

static void spawn(udi_cb_t *gcb)
{
	udi_channel_spawn(spawned, gcb, rig.bus_channel, 0, RIG_OPS_INTERRUPT, NULL);
}

static void mapped(udi_cb_t *gcb, udi_pio_handle_t new_handle)
{
	(void)gcb;
	handle = new_handle;
}

static void map(udi_cb_t *gcb)
{
	udi_pio_map(mapped, gcb, RIG_BAR_REGISTERS, 0, 4, preprocessing, COUNT(preprocessing),
		    UDI_PIO_LITTLE_ENDIAN, 0, 0);
}

static void attach(udi_cb_t *gcb)
{
	udi_intr_attach_cb_t *const cb = UDI_MCB(gcb, udi_intr_attach_cb_t);

	cb->interrupt_idx = 0;
	cb->min_event_pend = 2;
	cb->preprocessing_handle = handle;
	udi_intr_attach_req(cb);
}

static void attach_ack(udi_intr_attach_cb_t *cb, udi_status_t status)
{
	(void)cb;
	CHECK_EQUAL(status, UDI_OK);
}

static void detach(udi_cb_t *gcb)
{
	udi_intr_detach_req(UDI_MCB(gcb, udi_intr_detach_cb_t));
}

static void detach_ack(udi_intr_detach_cb_t *cb)
{
	(void)cb;
	rig_note("detached");
}

static void event_ind(udi_intr_event_cb_t *cb, udi_ubit8_t flags)
{
	CHECK_EQUAL(flags & UDI_INTR_PREPROCESSED, handle ? UDI_INTR_PREPROCESSED : 0);
	rig_note(!flags			  ? "raw" :
		 cb->intr_result == 0x104 ? "normal" :
		 cb->intr_result == 0x204 ? "last" :
					    "strange");
	if (++rig.calls == 2)
		udi_gfx_get_connector_ack(waiting, 0);
}

static void wait_for_two(udi_gfx_state_cb_t *cb)
{
	waiting = cb;
	make_events(rig.bus_cb);
}

static void start(void)
{
	rig_reset();
	rig.rules = "write-1-clear 0xfe000000 4\ninterrupt 11 200 0xfe000000 4\n";
	rig.bus.intr_attach_ack_op = attach_ack;
	rig.bus.intr_detach_ack_op = detach_ack;
	rig.interrupt.intr_event_ind_op = event_ind;
	rig.gfx.gfx_get_connector_req_op = wait_for_two;
	rig_open();
	rig.life[0] = '\0';
	handle = UDI_NULL_PIO_HANDLE;
}

static devg_status take_two(void)
{
	uint32_t value;

	return devg_udi_get(rig.udi, DEVG_UDI_CONNECTOR, 0, 0, &value);
}

static void interrupts_are_preprocessed_and_become_events(void)
{
	start();
	CHECK_OK(rig_run(map));
	CHECK_OK(rig_run(spawn));
	CHECK_OK(rig_run(attach));
	CHECK_OK(take_two());
	CHECK_OK(rig_run(detach));
	CU_ASSERT_STRING_EQUAL(rig.life, "normal last closed detached");
	rig_close();
	CHECK_QUIET();
}

static void the_channel_may_follow_the_attach_and_the_unbind_detaches(void)
{
	start();
	CHECK_OK(rig_run(attach));
	CHECK_OK(rig_run(spawn));
	devg_host_sleep_ns(12000000); /* one that comes before the events is kept, and no overrun */
	CHECK_OK(take_two());
	rig_close();
	CU_ASSERT_STRING_EQUAL(rig.life, "raw raw closed unbind closed cleanup");
	CHECK_QUIET();
}

TEST_MAIN(TEST(interrupts_are_preprocessed_and_become_events),
	  TEST(the_channel_may_follow_the_attach_and_the_unbind_detaches))
