/* SPDX-License-Identifier: MIT */
/* For tools that test or profile modules. Firmware has none of it. */
#ifndef DEVG_INSPECT_H
#define DEVG_INSPECT_H

#include <graphics/ext.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A call from the framework into a module. */
struct devg_call {
	uint32_t size;
	uint32_t argument_count;
	const char *module_name;
	const struct devg_module *module; /* its exported symbols */
	disp_adapter_t *adapter;
	/* Such as "mode.set_mode" or "devg_get_memfuncs". NULL when the latest call returns. */
	const char *entry;
	const intptr_t *arguments; /* those after the adapter */
	intptr_t result;
};

/* Runs as a driver entry does, with the device locked, and so may call the module itself. */
typedef void devg_observer_fn(void *user, const struct devg_call *call);

/*
 * Tells `observer` before and after each call that this thread makes into any module, those behind
 * an adapter included. Calls nest. NULL ends it.
 */
void devg_observe_calls(devg_observer_fn *observer, void *user);

/* What a device has taken from the helper library, and not given back. */
struct devg_holdings {
	uint32_t size;
	uint32_t mappings;    /* disp_mmap_device_memory() and disp_linear_attach() */
	uint32_t allocations; /* disp_getmem() */
	uint32_t pools;
	uint32_t interrupts;
};

devg_status devg_get_holdings(disp_adapter_t *adapter, struct devg_holdings *holdings);

#ifdef __cplusplus
}
#endif

#endif
