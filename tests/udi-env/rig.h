/* SPDX-License-Identifier: MIT */
/* A native UDI driver that runs pieces of a test inside its region, on a PCI device in memory. */
#ifndef TESTS_UDI_ENV_RIG_H
#define TESTS_UDI_ENV_RIG_H

#define UDI_GFX_VERSION 0x101

#include "tests/support/harness.h"

#include <devg/udi.h>
#include <string.h>
#include <udi_gfx.h>
#include <udi_pci.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define MS(count) ((udi_time_t){ 0, (count)*1000000 })

enum {
	RIG_OPS_BUS = 1,
	RIG_OPS_GFX,
	RIG_OPS_CLIENT,
	RIG_OPS_INTERRUPT
};

enum {
	RIG_CB_BUS = 1,
	RIG_CB_RANGE,
	RIG_CB_EVENT,
	RIG_CB_PLAIN
};

/* The device is 1af4:1050. It has 4 KiB of registers, 32 ports, and 64 KiB of video memory. */
enum {
	RIG_BAR_REGISTERS,
	RIG_BAR_PORTS,
	RIG_BAR_MEMORY
};

/* Without a "device" line. */
#define RIG_PROPERTIES                                                                 \
	"properties_version 0x101\nshortname rig\nmeta 1 udi_bridge\nmeta 2 udi_gfx\n" \
	"parent_bind_ops 1 0 1 1\nchild_bind_ops 2 0 2\n"
#define RIG_DEVICE "device 1 1 bus_type string pci pci_vendor_id ubit32 0x1af4\n"

struct rig_region {
	udi_init_context_t init_context;
	udi_ubit8_t data[64];
};

struct rig {
	/* rig_reset() fills these in, and a test may change them before rig_open(). */
	struct devg_udi_params params;
	struct devg_open_params open;
	struct devg_udi_driver driver;
	const char *rules; /* further lines for the device's file */
	struct udi_init init;
	struct udi_primary_init primary;
	struct udi_mgmt_ops mgmt;
	struct udi_bus_device_ops bus;
	struct udi_gfx_provider_ops gfx;
	struct udi_gfx_client_ops client;
	struct udi_intr_handler_ops interrupt;
	struct udi_ops_init ops[5];

	devg_udi *udi;
	char log[16384];  /* a line for each message, after a letter for its level: E, W, I or T */
	char life[256];	  /* a word for each management operation and channel event */
	udi_cb_t *bus_cb; /* the block that steps get */
	udi_channel_t bus_channel;

	/* What the callbacks below were last given, and how often one ran. */
	unsigned calls;
	void *pointer;
	udi_ubit32_t status, result;
};

extern struct rig rig;

/* Closes the last environment. */
void rig_reset(void);
/* Opens and binds. */
devg_status rig_try_open(void);
void rig_open(void);
void rig_close(void);

/* Runs `step` in the region, then the callbacks that it has queued. */
typedef void rig_step_fn(udi_cb_t *gcb);
devg_status rig_run(rig_step_fn *step);

void rig_note(const char *word);
#define CHECK_LOGGED(words) rig_check_logged(words, __FILE__, __LINE__)
#define CHECK_QUIET() CU_ASSERT(!strstr(rig.log, "\nW ") && !strstr(rig.log, "\nE "))
void rig_check_logged(const char *words, const char *file, unsigned line);

udi_cancel_call_t rig_called;
udi_mem_alloc_call_t rig_got_pointer;
udi_cb_alloc_call_t rig_got_block;
udi_buf_write_call_t rig_got_buffer;
udi_log_write_call_t rig_got_status;
udi_pio_trans_call_t rig_got_result;

#endif
