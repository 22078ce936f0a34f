/* SPDX-License-Identifier: MIT */
#include "tests/udi-env/rig.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

struct rig rig;

static rig_step_fn *next_step;
static udi_cb_t *pending;

static void append(char *text, size_t capacity, const char *more)
{
	snprintf(text + strlen(text), capacity - strlen(text), "%s", more);
}

void rig_note(const char *word)
{
	append(rig.life, sizeof(rig.life), *rig.life ? " " : "");
	append(rig.life, sizeof(rig.life), word);
}

static void keep_line(void *user, devg_log_level level, const char *line)
{
	const char prefix[] = { '\n', "EWIT"[level], ' ', '\0' };

	(void)user;
	append(rig.log, sizeof(rig.log), prefix);
	append(rig.log, sizeof(rig.log), line);
}

void rig_check_logged(const char *words, const char *file, unsigned line)
{
	char text[2048];

	snprintf(text, sizeof(text), "no \"%s\" in the log: %.*s", words, 1500, rig.log);
	CU_assertImplementation(strstr(rig.log, words) != NULL, line, text, file, "", CU_FALSE);
}

/* ---- Callbacks ---- */

void rig_called(udi_cb_t *gcb)
{
	(void)gcb;
	rig.calls++;
}

void rig_got_pointer(udi_cb_t *gcb, void *pointer)
{
	rig.pointer = pointer;
	rig_called(gcb);
}

void rig_got_block(udi_cb_t *gcb, udi_cb_t *block)
{
	rig_got_pointer(gcb, block);
}

void rig_got_buffer(udi_cb_t *gcb, udi_buf_t *buf)
{
	rig_got_pointer(gcb, buf);
}

void rig_got_status(udi_cb_t *gcb, udi_status_t status)
{
	rig.status = status;
	rig_called(gcb);
}

void rig_got_result(udi_cb_t *gcb, udi_buf_t *buf, udi_status_t status, udi_ubit16_t result)
{
	rig.pointer = buf;
	rig.result = result;
	rig_got_status(gcb, status);
}

/* ---- The driver ---- */

static void usage_ind(udi_usage_cb_t *cb, udi_ubit8_t level)
{
	rig_note(level == UDI_RESOURCES_NORMAL ? "usage" : "strange-usage");
	udi_usage_res(cb);
}

static void enumerate_req(udi_enumerate_cb_t *cb, udi_ubit8_t level)
{
	rig_note(level == UDI_ENUMERATE_START ? "start" : "next");
	cb->child_ID = 77;
	udi_enumerate_ack(cb, level == UDI_ENUMERATE_START ? UDI_ENUMERATE_OK : UDI_ENUMERATE_DONE,
			  RIG_OPS_GFX);
}

static void devmgmt_req(udi_mgmt_cb_t *cb, udi_ubit8_t op, udi_ubit8_t parent_id)
{
	rig_note(op == UDI_DMGMT_UNBIND && parent_id ? "unbind" : "strange-devmgmt");
	pending = UDI_GCB(cb);
	rig.bus_cb->channel = rig.bus_channel;
	udi_bus_unbind_req(UDI_MCB(rig.bus_cb, udi_bus_bind_cb_t));
}

static void final_cleanup_req(udi_mgmt_cb_t *cb)
{
	rig_note("cleanup");
	udi_final_cleanup_ack(cb);
}

static void event_ind(udi_channel_event_cb_t *cb)
{
	static const char *const names[] = { "closed", "bound", "aborted" };

	rig_note(names[cb->event]);
	if (cb->event != UDI_CHANNEL_BOUND) {
		rig.pointer = cb->params.orig_cb;
		udi_channel_event_complete(cb, UDI_OK);
		return;
	}
	if (!cb->params.parent_bound.bind_cb) { /* the properties have asked for none */
		udi_channel_event_complete(cb, UDI_STAT_CANNOT_BIND);
		return;
	}
	pending = UDI_GCB(cb);
	rig.bus_cb = cb->params.parent_bound.bind_cb;
	rig.bus_channel = rig.bus_cb->channel;
	udi_bus_bind_req(UDI_MCB(rig.bus_cb, udi_bus_bind_cb_t));
}

static void bus_bind_ack(udi_bus_bind_cb_t *cb, udi_dma_constraints_t constraints,
			 udi_ubit8_t endianness, udi_status_t status)
{
	(void)cb, (void)endianness;
	udi_dma_constraints_free(constraints);
	udi_channel_event_complete(UDI_MCB(pending, udi_channel_event_cb_t), status);
}

static void bus_unbind_ack(udi_bus_bind_cb_t *cb)
{
	udi_cb_free(UDI_GCB(cb));
	udi_devmgmt_ack(UDI_MCB(pending, udi_mgmt_cb_t), 0, UDI_OK);
}

static void bind_req(udi_gfx_bind_cb_t *cb)
{
	udi_gfx_bind_ack(cb, 1, 1, UDI_OK);
}

static void get_engine_req(udi_gfx_state_cb_t *cb)
{
	next_step(rig.bus_cb);
	udi_gfx_get_engine_ack(cb, 0);
}

/* ---- The test's side ---- */

void rig_close(void)
{
	devg_udi_close(rig.udi);
	rig.udi = NULL;
}

void rig_reset(void)
{
	static udi_cb_init_t blocks[] = { { RIG_CB_BUS, 1, UDI_BUS_BIND_CB_NUM, 0, 0, NULL },
					  { RIG_CB_RANGE, 2, UDI_GFX_RANGE_CB_NUM, 0, 0, NULL },
					  { RIG_CB_EVENT, 1, UDI_BUS_INTR_EVENT_CB_NUM, 1, 0,
					    NULL },
					  { 0 } };
	static udi_gcb_init_t plain_blocks[] = { { RIG_CB_PLAIN, UDI_MAX_SCRATCH }, { 0 } };

	rig_close();
	rig = (struct rig){
		.params = { .size = sizeof(rig.params),
			    .open = &rig.open,
			    .provider = &rig.driver },
		.open = { .size = sizeof(rig.open), .log = keep_line },
		.driver = { .size = sizeof(rig.driver),
			    .init_info = &rig.init,
			    .properties = RIG_PROPERTIES RIG_DEVICE },
		.rules = "",
		.init = { &rig.primary, NULL, rig.ops, blocks, plain_blocks, NULL },
		.primary = { .mgmt_ops = &rig.mgmt, .rdata_size = sizeof(struct rig_region) },
		.mgmt = { usage_ind, enumerate_req, devmgmt_req, final_cleanup_req },
		.bus = { event_ind, bus_bind_ack, bus_unbind_ack, udi_intr_attach_ack_unused,
			 udi_intr_detach_ack_unused },
		.gfx = { .channel_event_ind_op = event_ind,
			 .gfx_bind_req_op = bind_req,
			 .gfx_unbind_req_op = udi_gfx_unbind_ack,
			 .gfx_get_engine_req_op = get_engine_req },
		.client = { .channel_event_ind_op = event_ind },
		.interrupt = { .channel_event_ind_op = event_ind },
		.ops = { { RIG_OPS_BUS, 1, UDI_BUS_DEVICE_OPS_NUM, 0, (udi_ops_vector_t *)&rig.bus,
			   NULL },
			 { RIG_OPS_GFX, 2, UDI_GFX_PROVIDER_OPS_NUM, 0,
			   (udi_ops_vector_t *)&rig.gfx, NULL },
			 { RIG_OPS_CLIENT, 2, UDI_GFX_CLIENT_OPS_NUM, 0,
			   (udi_ops_vector_t *)&rig.client, NULL },
			 { RIG_OPS_INTERRUPT, 1, UDI_BUS_INTR_HANDLER_OPS_NUM, 0,
			   (udi_ops_vector_t *)&rig.interrupt, NULL } },
	};
}

devg_status rig_try_open(void)
{
	const int file = memfd_create("rules", 0);
	char name[64];

	dprintf(file,
		"pci 1af4:1050\nbar 0 0xfe000000 4K\nbar 1 io:0xc000 32\nbar 2 0xfd000000 64K\n"
		"fixed config:0x18 0xfd000008\n%s",
		rig.rules);
	snprintf(name, sizeof(name), "memory:/dev/fd/%d", file);
	if (!rig.open.device)
		rig.open.device = name;
	const devg_status status = devg_udi_open(&rig.params, &rig.udi);

	rig.open.device = NULL;
	close(file);
	return status ? status : devg_udi_bind(rig.udi, NULL, NULL);
}

void rig_open(void)
{
	CHECK_OK(rig_try_open());
}

devg_status rig_run(rig_step_fn *step)
{
	uint32_t value;

	next_step = step;
	return devg_udi_get(rig.udi, DEVG_UDI_ENGINE, 0, 0, &value);
}
