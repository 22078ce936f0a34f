/* SPDX-License-Identifier: MIT */
/* The bus bridge: the parent of a native provider, and the way to its device. */
#ifndef UDI_ADAPTER_BRIDGE_H
#define UDI_ADAPTER_BRIDGE_H

#include "udi-adapter/env/env.h"

#define DVG_UDI_BARS 6

/* A register set: a BAR, or configuration space. */
struct dvg_udi_regset {
	disp_adapter_t *config_of; /* NULL for a BAR */
	uintptr_t handle;	   /* for in8() and its kin */
	size_t bytes;
	bool is_port;
	bool is_memory; /* prefetchable, so the handle is a pointer and reads have no effects */
};

struct dvg_udi_bridge {
	bool is_pci, bound;
	struct dvg_udi_regset config, bars[DVG_UDI_BARS];

	/* The one interrupt. Its handler sets `raised`, and the rest happens in the queue. */
	_Atomic int raised;
	bool attached, enabled, overrun;
	struct dvg_udi_end *dispatcher;
	void *preprocessing; /* a PIO handle, or NULL */
	udi_queue_t spare_events;
	unsigned spare_count, least_spare;
};

/* The rest of the environment calls it through this table, so firmware can leave it out. */
struct dvg_udi_bus {
	/* Publishes the device's attributes, and checks the driver's "device" lines by them. */
	devg_status (*open)(devg_udi *env, struct dvg_udi_instance *child);
	void (*close)(devg_udi *env);
	void (*receive)(devg_udi *env, struct dvg_udi_block *block);
	/* Turns a raised interrupt into an event, and says whether another could come. */
	bool (*poll)(devg_udi *env);
};

extern const struct dvg_udi_bus dvg_udi_bridge_bus;

/* Maps it at first use. NULL, with the reason as the thread's error, if there is no such set. */
const struct dvg_udi_regset *dvg_udi_bridge_regset(devg_udi *env, uint32_t index);

/* interrupts.c */

void dvg_udi_interrupts_receive(devg_udi *env, struct dvg_udi_block *block);
void dvg_udi_interrupts_detach(devg_udi *env);
/* Takes the bridge's end of a channel that the driver has spawned. */
void dvg_udi_interrupts_claim(devg_udi *env, struct dvg_udi_end *end);
bool dvg_udi_interrupts_poll(devg_udi *env);

#endif
