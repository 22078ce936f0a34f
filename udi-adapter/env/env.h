/* SPDX-License-Identifier: MIT */
/*
 * The inside of the UDI environment.
 *
 * Whatever a driver does is a control block passing through one queue. A channel operation or a
 * service call puts its block at the tail, with the function and arguments that are to follow, and
 * returns. The thread that waits for an answer takes blocks from the head and runs them, holding
 * the environment's lock. So no region is ever entered twice, and the stack stays flat.
 *
 * The environment is itself a party to channels, as management agent, bus bridge and gfx client.
 * Its ends have no region and no vector.
 *
 * Drivers are not trusted with pointers. Each one that they hand in is looked up in a table of live
 * objects before it is followed.
 */
#ifndef UDI_ADAPTER_ENV_H
#define UDI_ADAPTER_ENV_H

#define UDI_VERSION 0x101
#define UDI_PHYSIO_VERSION 0x101
#define UDI_PCI_VERSION 0x101
#define UDI_GFX_VERSION 0x101

#include "base/util.h"

#include <devg/udi.h>
#include <graphics/ext.h>
#include <string.h>
#include <udi_gfx.h>
#include <udi_pci.h>

#define DVG_UDI_TEXT_BYTES 256
#define DVG_UDI_MAX_ALLOC ((size_t)1 << 30) /* the largest frame that devg allows */
#define DVG_UDI_BUCKET_BITS 6
#define DVG_UDI_NS_PER_MS UINT64_C(1000000)

struct dvg_udi_bridge;
struct dvg_udi_bus;
struct dvg_udi_options;
struct dvg_udi_pio;

/* ---- Drivers ---- */

struct dvg_udi_region {
	struct dvg_udi_instance *instance;
	void *data;
	size_t data_bytes;
	udi_index_t index;
};

/* A device from devg_udi_inherit(). */
struct dvg_udi_loan {
	struct dvg_udi_loan *next;
	devg_device *device;
	_Atomic bool is_returned; /* the driver may close it outside every region */
	const struct devg_module *module;
	disp_adapter_t *adapter;
	void (*fini)(disp_adapter_t *adapter); /* the module's own */
};

struct dvg_udi_instance {
	devg_udi *env;
	udi_init_t *init; /* NULL while there is no such driver */
	devg_library *library;
	void *data;
	bool v1, started, bound;
	char name[32];
	char *props;		      /* see props.h */
	uint8_t metas[UINT8_MAX + 1]; /* enum dvg_udi_meta, by meta_idx */
	struct dvg_udi_region *regions;
	size_t region_count;
	struct dvg_udi_attribute *attributes;
	struct dvg_udi_end *management, *parent; /* its own ends */
	struct dvg_udi_pio *abort_sequence;
	/* What it holds apart from UDI's objects. `release` is given its primary region's data. */
	struct dvg_udi_loan *loans;
	void (*release)(void *region_data);
	/* The gfx child that it enumerated. */
	udi_index_t child_ops, child_region;
	udi_ubit32_t child_id;
	const udi_instance_attr_list_t *child_attributes;
	udi_ubit8_t child_attribute_count;
	/* Set once it may not run again, with the cause if it was killed. */
	devg_status death;
	char cause[DVG_UDI_TEXT_BYTES];
};

/* ---- Channels and operations ---- */

/* Which kind of vector a channel end has. */
enum dvg_udi_role {
	DVG_UDI_LOOSE,
	DVG_UDI_AGENT,
	DVG_UDI_MANAGED,
	DVG_UDI_GFX_PROVIDER,
	DVG_UDI_GFX_CLIENT,
	DVG_UDI_BUS_DEVICE,
	DVG_UDI_BUS_BRIDGE,
	DVG_UDI_INTR_HANDLER,
	DVG_UDI_INTR_DISPATCHER,
	DVG_UDI_EVERY_ROLE
};

struct dvg_udi_end {
	struct dvg_udi_end *peer;      /* NULL once that is closed */
	struct dvg_udi_region *region; /* NULL for the environment's own ends */
	enum dvg_udi_role role;
	udi_ops_vector_t *vector;
	void *context;
	void *own_context; /* freed with the end */
	/* Spawned ends that wait for this end's holder to claim them. */
	struct dvg_udi_end *unclaimed, *next_unclaimed;
	udi_index_t spawn_index;
};

/* What follows the block in a call into a driver. */
enum dvg_udi_signature {
	DVG_UDI_PLAIN,
	DVG_UDI_U8,
	DVG_UDI_U32,
	DVG_UDI_U8_U8,
	DVG_UDI_U8_U32,
	DVG_UDI_U8_U8_U32,
	DVG_UDI_4_U32,
	DVG_UDI_U8_SIZE,
	DVG_UDI_POINTER,
	DVG_UDI_POINTER_U8_U32,
	DVG_UDI_POINTER_U32_U16,
	DVG_UDI_TICK /* no block, but its context */
};

#include "udi-adapter/env/operations.h"

/* ---- Control blocks ---- */

enum dvg_udi_state {
	DVG_UDI_HELD,	 /* by `region`, or by the environment */
	DVG_UDI_SENT,	 /* in the queue, with an operation */
	DVG_UDI_CALLED,	 /* in the queue, with a callback */
	DVG_UDI_TIMED,	 /* in `timers` */
	DVG_UDI_WORKING, /* in `jobs`, or being worked on */
	DVG_UDI_ANSWERED /* back with the thread that awaits it */
};

struct dvg_udi_block {
	/* Room for every kind, so that a driver that mistakes one for another harms nothing. */
	union {
		udi_cb_t gcb;
		udi_channel_event_cb_t event;
		udi_usage_cb_t usage;
		udi_enumerate_cb_t enumerate;
		udi_gfx_state_cb_t state;
		udi_gfx_range_cb_t range;
		udi_gfx_command_cb_t command;
		udi_gfx_buffer_info_cb_t info;
		udi_gfx_buffer_cb_t buffer;
		udi_intr_attach_cb_t attach;
		udi_intr_event_cb_t interrupt;
	} cb;
	udi_queue_t link;
	enum dvg_udi_state state;
	struct dvg_udi_region *region;
	bool awaited;

	/* What happens when it reaches the head of the queue. */
	enum dvg_udi_op op;
	struct dvg_udi_end *target;
	udi_op_t *callback;
	enum dvg_udi_signature signature;
	void *pointer;
	udi_ubit32_t args[4];
	bool pointer_is_new; /* so that cancelling the call frees it */

	/* The request that it carries, until that is answered from the end that it came to. */
	enum dvg_udi_op request;
	const struct dvg_udi_end *asked;
	void *initiator_context;

	uint64_t due_ns, period_ns;
	devg_udi_call_fn *work;
	_Alignas(max_align_t) udi_ubit8_t scratch[UDI_MAX_SCRATCH];
};

#define DVG_UDI_BLOCK_OF(element) UDI_BASE_STRUCT(element, struct dvg_udi_block, link)

/* ---- Buffers ---- */

struct dvg_udi_buffer {
	udi_buf_t visible;
	uint8_t *data;
	size_t capacity, bytes; /* `bytes` is buf_size as last seen */
	/* While `view` is set the content is a caller's rows, and is copied before any change. */
	const uint8_t *view;
	size_t row_bytes, stride_bytes;
};

/* ---- The environment ---- */

enum dvg_udi_kind {
	DVG_UDI_BLOCK,
	DVG_UDI_BUFFER,
	DVG_UDI_MEMORY,
	DVG_UDI_END,
	DVG_UDI_PIO
};

struct devg_udi {
	devg_lock *lock;
	devg_event *wake;
	uint32_t flags, timeout_ms;

	/* Logging goes to `log` if that is set, else through the adapter, which may be NULL. */
	disp_adapter_t *adapter;
	devg_log_fn *log;
	void *log_user;
	bool tracing;

	devg_device *served; /* by the built-in provider */
	devg_device *owned;  /* that one, or the one that holds a native provider's hardware */
	char *module_options;
	bool options_taken; /* by a devg module */
	bool plain;	    /* "extensions=off" was given */
	bool is_wrapped;    /* a device will close this */

	struct dvg_udi_object *live[1 << DVG_UDI_BUCKET_BITS];
	struct dvg_udi_object *spare[DVG_UDI_BUFFER + 1];
	udi_queue_t queue, timers, jobs;
	struct dvg_udi_region *running;
	unsigned working, sleeping; /* threads that have let go of the lock */
	void *escape;		    /* a jmp_buf that leaves the running driver */

	/* The first fault since the waiting thread last looked. */
	devg_status fault;
	char fault_text[DVG_UDI_TEXT_BYTES];

	struct dvg_udi_instance provider, client;
	const struct dvg_udi_bus *bus; /* NULL until `bridge` is open */
	struct dvg_udi_bridge *bridge;
	struct dvg_udi_end *requester; /* the environment's end of its own gfx channel */
	bool bound;
	uint32_t connectors, engines;
};

/* objects.c */

/* These two give zeroed memory, giving up what is recycled if need be, or else NULL. */
void *dvg_udi_allocate(devg_udi *env, size_t bytes, size_t extra_bytes);
void *dvg_udi_new(devg_udi *env, enum dvg_udi_kind kind, size_t bytes);
/* A block or buffer that was recycled, with its old content, or NULL. */
void *dvg_udi_reuse(devg_udi *env, enum dvg_udi_kind kind);
void dvg_udi_delete(devg_udi *env, void *object);
void dvg_udi_delete_all(devg_udi *env);
/* `pointer` if it is a live object of that kind, else NULL. */
void *dvg_udi_find(devg_udi *env, enum dvg_udi_kind kind, const void *pointer);
/* The same, but anything else is a fault in `call`. */
void *dvg_udi_check(devg_udi *env, enum dvg_udi_kind kind, const void *pointer, const char *call);
size_t dvg_udi_object_bytes(const void *object);

/* blocks.c */

struct dvg_udi_block *dvg_udi_block_new(devg_udi *env, struct dvg_udi_region *holder);
void dvg_udi_block_free(devg_udi *env, struct dvg_udi_block *block);
/* The same for a block that has been sent, with the buffer that its operation carries. */
void dvg_udi_block_discard(devg_udi *env, struct dvg_udi_block *block);
/* The block, if the running region holds it. Anything else is a fault in `call`. */
struct dvg_udi_block *dvg_udi_block_take(devg_udi *env, const void *gcb, const char *call);
/* Ends a service call by queueing its callback. Results other than `pointer` go in `args`. */
void dvg_udi_call_back(devg_udi *env, struct dvg_udi_block *block, udi_op_t *callback,
		       enum dvg_udi_signature signature, void *pointer);
/* The same for a callback that delivers an object, unless making that failed. */
void dvg_udi_hand_over(devg_udi *env, struct dvg_udi_block *block, udi_op_t *callback,
		       void *object);

/* buffers.c */

struct dvg_udi_buffer *dvg_udi_buffer_new(devg_udi *env, size_t bytes);
/* Checks a driver's pointer, and honours a buf_size that it has stored. */
struct dvg_udi_buffer *dvg_udi_buffer_take(devg_udi *env, const udi_buf_t *buf, const char *call);
/* Makes `data` valid and writable, with that size. New bytes are zero. */
bool dvg_udi_buffer_resize(devg_udi *env, struct dvg_udi_buffer *buffer, size_t bytes);
void dvg_udi_buffer_read(const struct dvg_udi_buffer *buffer, size_t offset, size_t bytes,
			 void *data);

/* schedule.c */

struct dvg_udi_visit {
	void *outer_env, *outer_adapter;
};

/* Between these the calling thread holds the lock, and UDI calls find the environment. */
devg_status dvg_udi_enter(devg_udi *env, struct dvg_udi_visit *visit);
void dvg_udi_leave(devg_udi *env, const struct dvg_udi_visit *visit);
/* The environment of the driver that is running on this thread, or NULL. */
devg_udi *dvg_udi_current(void);
void dvg_udi_enqueue(udi_queue_t *list, struct dvg_udi_block *block, enum dvg_udi_state state);
void dvg_udi_unlink(struct dvg_udi_block *block);
/* Runs until nothing is left to do. */
devg_status dvg_udi_drain(devg_udi *env, uint32_t timeout_ms);
/* Runs what is ready now, and logs any fault. */
void dvg_udi_settle(devg_udi *env);
/*
 * Sends a request to a driver's end and runs until it is answered. On success the block holds the
 * answer in `op` and `args` and is the caller's to free. On failure it is no longer the caller's.
 */
devg_status dvg_udi_ask(devg_udi *env, struct dvg_udi_block *block, enum dvg_udi_op op,
			struct dvg_udi_end *target);
/* Abandons the running driver's code, where the platform allows. */
void dvg_udi_escape(devg_udi *env);

/* timers.c */

/* Queues the timers that are due, and gives the time of the next or UINT64_MAX. */
uint64_t dvg_udi_expire(devg_udi *env, uint64_t now_ns);
/* Sets a repeating timer again, and gives how many ticks it missed. */
udi_ubit32_t dvg_udi_rearm(devg_udi *env, struct dvg_udi_block *block);

/* channels.c */

/* Gives one of two loose ends. */
struct dvg_udi_end *dvg_udi_channel_new(devg_udi *env);
udi_ops_init_t *dvg_udi_ops_init(const struct dvg_udi_instance *instance, udi_index_t ops_idx);
enum dvg_udi_role dvg_udi_role_of(const struct dvg_udi_instance *instance, udi_ops_init_t *ops);
/*
 * Parts an end from its peer, and gives that or NULL. What is queued for this end, or sent from
 * either afterwards, is dropped, but the handles stay valid.
 */
struct dvg_udi_end *dvg_udi_end_cut(devg_udi *env, struct dvg_udi_end *end);
/* Also frees the end, and tells the peer. Both take NULL. */
void dvg_udi_end_close(devg_udi *env, struct dvg_udi_end *end);
/* Queues an operation, whose arguments are in the block, without any check. */
void dvg_udi_post(devg_udi *env, struct dvg_udi_block *block, enum dvg_udi_op op,
		  struct dvg_udi_end *target);
/* An operation from the running driver, with up to two arguments or with four. */
void dvg_udi_send(const void *cb, udi_ubit32_t a, udi_ubit32_t b, enum dvg_udi_op op);
void dvg_udi_send_4(const void *cb, const udi_ubit32_t args[4], enum dvg_udi_op op);

/* faults.c */

void dvg_udi_log(devg_udi *env, devg_log_level level, const char *format, ...) DEVG_PRINTF(3, 4);
/* A fault that can be worked around. In strict mode it kills. */
void dvg_udi_warn(struct dvg_udi_instance *instance, const char *format, ...) DEVG_PRINTF(2, 3);
/* A fault of the running driver that fails the awaited request. In strict mode it kills. */
void dvg_udi_fail(devg_udi *env, const char *format, ...) DEVG_PRINTF(2, 3);
/* The driver never runs again. */
void dvg_udi_kill(struct dvg_udi_instance *instance, devg_status status, const char *format, ...)
	DEVG_PRINTF(3, 4);
/* Sets the thread's error, and fails the request that a running driver is serving. */
void dvg_udi_out_of_memory(devg_udi *env, size_t bytes);
/* DEVG_OK, or the recorded fault or the instance's death as the thread's error. */
devg_status dvg_udi_take_fault(devg_udi *env);
devg_status dvg_udi_alive(const struct dvg_udi_instance *instance);
/* Makes the thread's error of a UDI status other than UDI_OK. */
devg_status dvg_udi_refused(const struct dvg_udi_instance *instance, const char *what,
			    udi_status_t status);

/* attributes.c */

bool dvg_udi_attribute_put(struct dvg_udi_instance *instance, const udi_instance_attr_list_t *entry,
			   udi_ubit32_t child_id);
const udi_instance_attr_list_t *dvg_udi_attribute_find(struct dvg_udi_instance *instance,
						       const char *name, udi_ubit32_t child_id);
void dvg_udi_attributes_free(struct dvg_udi_instance *instance);

/* instances.c and management.c */

devg_status dvg_udi_instance_load(devg_udi *env, struct dvg_udi_instance *instance,
				  const struct devg_udi_driver *driver);
/* Takes back what a driver that will not run again still holds of devg's. */
void dvg_udi_instance_release(struct dvg_udi_instance *instance);
void dvg_udi_instance_unload(struct dvg_udi_instance *instance);
/* Anchors an end of a bind channel, with the context that the driver's tables ask for. */
devg_status dvg_udi_instance_anchor(struct dvg_udi_instance *instance, struct dvg_udi_end *end,
				    uint32_t region_idx, uint32_t ops_idx, udi_ubit32_t child_id);
/* `bus` is NULL for a provider that is known to have no parent. */
devg_status dvg_udi_start_provider(devg_udi *env, const struct devg_udi_driver *driver,
				   const struct dvg_udi_bus *bus);
/* Gives the loose end of a new channel to the provider. */
devg_status dvg_udi_connect(devg_udi *env, struct dvg_udi_end **end);
/* Unbinds and stops the client and the provider, by force if need be. */
void dvg_udi_stop_drivers(devg_udi *env);

/* native.c */

/* Starts a native provider on the device that `open` names or, if that is NULL, on env->adapter. */
typedef devg_status dvg_udi_start_fn(devg_udi *env, struct devg_open_params *open,
				     const struct devg_udi_driver *driver);

dvg_udi_start_fn dvg_udi_start_native;

/* files.c, or no-files.c in firmware */

/* For a driver that has a path. Firmware refuses it, and so links no bus for it. */
dvg_udi_start_fn dvg_udi_start_file;
/* Opens a driver's file, and finds its tables. */
devg_status dvg_udi_load_file(struct dvg_udi_instance *instance, const char *path);
/* The properties of a driver's file, in memory from devg_host_alloc(). */
devg_status dvg_udi_read_properties(const char *path, char **text);

/* session.c */

/* devg_udi_open(), with `start_native` for any provider but the built-in one. */
devg_status dvg_udi_open(const struct devg_udi_params *params, dvg_udi_start_fn *start_native,
			 devg_udi **udi);
/* Starts options->driver on the hardware of a devg driver, and takes over options->others. */
devg_status dvg_udi_open_on(disp_adapter_t *adapter, const struct dvg_udi_options *options,
			    devg_udi **udi);
/* Closes an environment after a failure, whose status and message it keeps. */
devg_status dvg_udi_abandon(devg_udi *env, devg_status status);

#endif
