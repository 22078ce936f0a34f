/* SPDX-License-Identifier: MIT */
/*
 * A device, and the way to call its driver.
 *
 * Locks are taken in this order: a display's `monitor.lock`; displays' `lock`, by index; the
 * device's `lock`. The last is the one of the driver interface: it is held around every driver
 * entry and nothing slow, so that displays compose side by side.
 */
#ifndef DEVG_DEVICE_H
#define DEVG_DEVICE_H

#include "devg/context.h"
#include "devg/module.h"

#include <stdatomic.h>

/* The adapter on which a driver meets its one drawing client, and the ranges mapped for it. */
struct dvg_client {
	disp_adapter_t adapter;
	disp_aperture_t apertures[DISP_MAX_APERTURES];
	bool attached;
};

struct dvg_block;

/* Small members come first, here and in a display, because short offsets make smaller code. */
struct devg_device {
	struct dvg_context context; /* first: the adapter's callback_handle stands for both */
	devg_lock *lock;
	_Atomic(struct dvg_thread *) holder;
	uint32_t display_count;
	devg_display *displays[DEVG_MAX_DISPLAYS];

	struct dvg_client *client;
	struct dvg_block *located;
	devg_surface *leaving; /* destroyed, but perhaps still being scanned out */
	uint32_t video_frees;  /* rises when there may be room for a frame that had to go */
	bool mode_started, memory_started, misc_started, owns_bus;
	devg_device *parent;
	char *options, *options_for_driver; /* drivers cut up the copy they get */

	disp_adapter_t adapter;
	disp_modefuncs_t mode;
	disp_memfuncs_t mem;
	disp_draw_miscfuncs_t misc;
	disp_module_info_t module_info;
	struct dvg_module module;
	char name[DVG_NAME_BYTES * 2];
};

/* Bracket driver entries and helper calls. Give `leave` what `enter` returned. */
struct dvg_context *dvg_driver_enter(devg_device *device);
void dvg_driver_leave(devg_device *device, struct dvg_context *outer);

/* The adapter's `callback`. */
void *dvg_driver_callback(void *handle, unsigned command, void *data);

/* A fresh copy of the options for an init entry, or NULL. */
char *dvg_driver_options(devg_device *device);

/* What the entry that has just returned said last; may be empty. */
const char *dvg_driver_cause(void);

/* The status for an entry that has just failed, with a message that gives module and cause. */
devg_status dvg_driver_failed(devg_device *device, const char *entry);

/* DEVG_OK unless the bus has died. */
devg_status dvg_driver_check(devg_device *device);

/* Says that the module broke the interface. */
devg_status dvg_driver_broke(devg_device *device, const char *format, ...) DEVG_PRINTF(2, 3);

/* Refuses a NULL argument by name. */
void dvg_name_null(const char *argument);
static inline devg_status dvg_null(const char *argument)
{
	dvg_name_null(argument);
	return DEVG_ERR_INVALID;
}

/* These go round a call of an entry. The first three give the adapter, and the last `result`. */
disp_adapter_t *dvg_call_begin_untraced(devg_device *device);
disp_adapter_t *dvg_call_begin(devg_device *device, const char *entry);
disp_adapter_t *dvg_call_begin_with(devg_device *device, const char *entry,
				    const intptr_t *arguments);
intptr_t dvg_call_end(intptr_t result, devg_device *device);

/* Tells the observer of <devg/inspect.h>, which only hosted builds have. */
void dvg_call_observe(devg_device *device, const char *entry, const intptr_t *arguments,
		      size_t count, intptr_t result);

/*
 * DVG_CALL(device, mode.set_mode, arguments after the adapter) calls an entry that gives an int,
 * and traces it. DVG_DO is for an entry that gives nothing, and DVG_GET for one that gives a
 * pointer. The arguments are evaluated twice. To stay small, firmware traces the names alone.
 */
#define DVG_CALL(device, entry, ...) \
	((int)dvg_call_end(DVG_INVOKE(device, entry, ##__VA_ARGS__), device))
#define DVG_GET(device, entry, ...) \
	((void *)dvg_call_end((intptr_t)DVG_INVOKE(device, entry, ##__VA_ARGS__), device))
#define DVG_DO(device, entry, ...) \
	(DVG_INVOKE(device, entry, ##__VA_ARGS__), (void)dvg_call_end(0, device))
#define DVG_INVOKE(device, entry, ...) \
	(device)->entry(DVG_BEGIN(device, #entry, ##__VA_ARGS__), ##__VA_ARGS__)

#ifdef DEVG_WITHOUT_TRACE
#define DVG_TRACES false
#else
#define DVG_TRACES true
#endif

#if __STDC_HOSTED__
#define DVG_BEGIN(device, name, ...) \
	dvg_call_begin_with(device, name, DVG_LIST(0, ##__VA_ARGS__, DVG_ENDS))
#elif defined(DEVG_WITHOUT_TRACE)
#define DVG_BEGIN(device, name, ...) dvg_call_begin_untraced(device)
#else
#define DVG_BEGIN(device, name, ...) dvg_call_begin(device, name)
#endif

/* Up to ten arguments of any scalar type, as an array that ends with DVG_END. */
#define DVG_END INTPTR_MIN
#define DVG_ENDS \
	DVG_END, DVG_END, DVG_END, DVG_END, DVG_END, DVG_END, DVG_END, DVG_END, DVG_END, DVG_END, 0
#define DVG_LIST(...) DVG_LIST_TEN(__VA_ARGS__)
#define DVG_LIST_TEN(first, a, b, c, d, e, f, g, h, i, j, ...)                           \
	((const intptr_t[]){ (intptr_t)(a), (intptr_t)(b), (intptr_t)(c), (intptr_t)(d), \
			     (intptr_t)(e), (intptr_t)(f), (intptr_t)(g), (intptr_t)(h), \
			     (intptr_t)(i), (intptr_t)(j), DVG_END })

#endif
