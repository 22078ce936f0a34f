/* SPDX-License-Identifier: MIT */
/* The part of a device that the drivers' helper library works on. */
#ifndef DEVG_CONTEXT_H
#define DEVG_CONTEXT_H

#include "host/host.h"

#include <graphics/ext.h>

struct dvg_irq;
struct dvg_linear;
struct dvg_mapping;
struct disp_vm_pool;

struct dvg_context {
	struct dvg_context *next; /* in the registry */
	struct dvg_bus *bus;	  /* never NULL */
	devg_log_fn *log;	  /* never NULL */
	void *log_user;
	bool tracing;
	void *module_data;
	uint8_t *monitor_edid;
	size_t monitor_edid_bytes;
	devg_extfuncs_t ext;

	/* What the driver holds, so that dvg_helpers_release() can take back what it forgets. */
	struct dvg_mapping *mappings; /* under the registry lock */
	struct disp_vm_pool *pools;
	struct dvg_linear *linear;
	struct dvg_irq *irqs;
	char *vga_font; /* from disp_vgafont_push() */
};

void dvg_context_register(struct dvg_context *context);
void dvg_context_unregister(struct dvg_context *context);

/* The head of the registry, newest first. The caller holds the registry lock. */
struct dvg_context *dvg_context_first(void);

/*
 * The context of an adapter. With NULL: that of the driver entry running on this thread, or on a
 * driver's own thread the device opened last. NULL if there is none.
 */
struct dvg_context *dvg_context_of(const disp_adapter_t *adapter);

/*
 * Logs a line, made safe for a terminal. The last line that a driver entry logs is reported as the
 * cause if the entry then fails.
 */
void dvg_context_log(struct dvg_context *context, devg_log_level level, const char *format,
		     va_list arguments) DEVG_PRINTF(3, 0);

/* Frees the mappings, memory and pools that the driver still holds. */
void dvg_helpers_release(struct dvg_context *context);

#endif
