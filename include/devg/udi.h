/* SPDX-License-Identifier: MIT */
/*
 * The UDI adapter of devgkit: libdevg-udi, or "devgkit-udi" to pkg-config.
 *
 * A devg_udi is a UDI environment with one gfx provider running in it: either the built-in one,
 * which serves any devg device, or a native UDI driver. A program can then make requests of the
 * provider, run a native UDI client against it, or turn it into a devg device.
 *
 * The environment has no thread. Drivers run inside the calls below, which any thread may make,
 * though not from a driver of the same environment, and not beside devg_udi_close().
 */
#ifndef DEVG_UDI_H
#define DEVG_UDI_H

#include <devg/devg.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct devg_udi devg_udi;
struct udi_cb;	 /* udi_cb_t */
struct udi_init; /* udi_init_t */

/* ---- Environments ---- */

#define DEVG_UDI_DRIVER_V1 0x1u /* `init_info` was compiled with UDI_GFX_COMPAT_V1 */

/* A UDI driver: a shared object, or one that is linked into the program. */
struct devg_udi_driver {
	uint32_t size;
	uint32_t flags;			  /* DEVG_UDI_DRIVER_* */
	const char *path;		  /* of a file that exports udi_init_info */
	const struct udi_init *init_info; /* in place of `path` */
	/*
	 * The text of udiprops.txt. With `path` it may be NULL, for the file's .udiprops section or
	 * else the udiprops.txt beside it.
	 */
	const char *properties;
	void *data; /* what devg_udi_driver_data() gives the driver */
};

#define DEVG_UDI_STRICT 0x1u	 /* stop a driver at the first fault that is otherwise a warning */
#define DEVG_UDI_ANY_DEVICE 0x2u /* bind a driver even if none of its "device" lines matches */

struct devg_udi_params {
	uint32_t size;
	uint32_t flags; /* DEVG_UDI_* */
	/*
	 * The device to open, and where the log and the trace go; may be NULL. The module
	 * "udi:PATH" makes that file the provider.
	 */
	const struct devg_open_params *open;
	/* For the built-in provider, in place of opening one. It stays the caller's. */
	devg_device *device;
	/* A native provider, bound to the device's bus. NULL is the built-in one. */
	const struct devg_udi_driver *provider;
	uint32_t timeout_ms; /* for each answer from a driver; 0 is ten seconds */
	uint32_t reserved;
};

/* Starts the provider. `params` may be NULL. On failure *udi is NULL and nothing is left behind. */
devg_status devg_udi_open(const struct devg_udi_params *params, devg_udi **udi);

/* Stops the client and the provider, by force if they do not answer. NULL is allowed. */
void devg_udi_close(devg_udi *udi);

/* The device that the built-in provider serves; NULL under a native provider. */
devg_device *devg_udi_get_device(devg_udi *udi);

/* ---- UDI as devg ---- */

/*
 * Like devg_device_open(), but every call goes through UDI gfx and back. The module options
 * of devg-udi(4) are the adapter's; the device's module gets the others.
 */
devg_status devg_udi_device_open(const struct devg_open_params *params, devg_device **device);

/*
 * Makes a devg device of the provider. `options` are those of the udi module, and may be NULL.
 * `udi` is closed with the device, or at once on failure.
 */
devg_status devg_udi_wrap(devg_udi *udi, const char *options, devg_device **device);

/* The udi module, for `linked_modules`. */
const struct devg_module *devg_udi_module(void);

/* ---- Native clients ---- */

/* Binds the environment's one gfx client, and returns when it has completed UDI_CHANNEL_BOUND. */
devg_status devg_udi_start_client(devg_udi *udi, const struct devg_udi_driver *client);

/* Runs the drivers until none has work or a timer left, or gives DEVG_ERR_TIMEOUT. */
devg_status devg_udi_run(devg_udi *udi, uint32_t timeout_ms);

/*
 * ---- Requests ----
 *
 * Each is one operation of <udi_gfx.h>, and returns with its answer. A nak fails with a message
 * that names the UDI status: UDI_STAT_NOT_SUPPORTED is DEVG_ERR_UNSUPPORTED, NOT_UNDERSTOOD and
 * INVALID_STATE are INVALID, RESOURCE_UNAVAIL is NO_MEMORY, and the DATA statuses are BAD_DATA.
 */

enum devg_udi_unit {
	DEVG_UDI_CONNECTOR,
	DEVG_UDI_ENGINE
};

/* Allows first, first + step and so on up to last. */
struct devg_udi_segment {
	int32_t first, last, step;
};

struct devg_udi_node {
	uint32_t op, arg[3];
};

struct devg_udi_buffer {
	uint32_t width, height, bits, flags;
};

/* Comes before the other requests. A second call gives the counts again. Either may be NULL. */
devg_status devg_udi_bind(devg_udi *udi, uint32_t *connectors, uint32_t *engines);
devg_status devg_udi_unbind(devg_udi *udi);

devg_status devg_udi_get(devg_udi *udi, enum devg_udi_unit kind, uint32_t unit, uint32_t property,
			 uint32_t *value);
devg_status devg_udi_set(devg_udi *udi, enum devg_udi_unit kind, uint32_t unit, uint32_t property,
			 uint32_t value);

/* Stores as many segments as fit. *count is how many there are: 0 for an unsupported property. */
devg_status devg_udi_range(devg_udi *udi, enum devg_udi_unit kind, uint32_t unit, uint32_t property,
			   struct devg_udi_segment *segments, size_t capacity, size_t *count);

devg_status devg_udi_operator(devg_udi *udi, uint32_t engine, uint32_t index,
			      struct devg_udi_node *node);

/* Stores as much of the returned buffer as fits. *reply_bytes is its size, and may be NULL. */
devg_status devg_udi_command(devg_udi *udi, enum devg_udi_unit kind, const void *command,
			     size_t command_bytes, void *reply, size_t capacity,
			     size_t *reply_bytes);

devg_status devg_udi_buffer_info(devg_udi *udi, uint32_t buffer, struct devg_udi_buffer *info);

/*
 * `data` is area->height rows of `row_bytes`, which lie `stride_bytes` apart. With a stride of 0
 * it is `row_bytes` in all.
 */
devg_status devg_udi_buffer_read(devg_udi *udi, uint32_t buffer, const struct devg_rect *area,
				 void *data, size_t row_bytes, size_t stride_bytes);
devg_status devg_udi_buffer_write(devg_udi *udi, uint32_t buffer, const struct devg_rect *area,
				  const void *data, size_t row_bytes, size_t stride_bytes);

/* ---- For drivers that know this environment ---- */

/* The built-in provider. Its `data` is the devg_device to serve. */
const struct devg_udi_driver *devg_udi_provider(void);

/* The `data` of the running driver. */
void *devg_udi_driver_data(void);

/*
 * Opens the hardware that the running driver is bound to with a linked devg module, and with the
 * options, monitor and log that the user gave. The driver closes the device. If it stops
 * first, the environment does.
 */
devg_status devg_udi_inherit(const struct devg_module *module, devg_device **device);

/*
 * A service call for what a region may not do: block. `work` runs outside every region, while other
 * threads' requests are served, and so may make no UDI call. `callback` follows in the region.
 */
typedef void devg_udi_call_fn(struct udi_cb *gcb);
void devg_udi_call_blocking(devg_udi_call_fn *callback, struct udi_cb *gcb, devg_udi_call_fn *work);

#ifdef __cplusplus
}
#endif

#endif
