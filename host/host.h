/* SPDX-License-Identifier: MIT */
/* The half of the host interface that only the framework uses; <devg/host.h> is the other. */
#ifndef HOST_HOST_H
#define HOST_HOST_H

#include <devg/devg.h>

#define DVG_MESSAGE_BYTES 384
#define DVG_PCI_BARS 6

struct devg_call;
struct dvg_context;
struct dvg_task;

struct dvg_thread {
	char error[DVG_MESSAGE_BYTES];
	struct dvg_context *context; /* whose driver entry is running */
	void *slot;		     /* see devg_host_thread_slot() */
	/* Why that entry may have failed: the last line it logged, or else `error`. */
	char logged[DVG_MESSAGE_BYTES / 2];
	bool error_is_latest;
	void (*observer)(void *user, const struct devg_call *call); /* see <devg/inspect.h> */
	void *observer_user;
};

struct dvg_thread *dvg_host_thread(void);

/* Guards the registry of devices and mappings. Held briefly, and never around a bus access. */
void dvg_host_registry_lock(void);
void dvg_host_registry_unlock(void);

void dvg_host_log(devg_log_level level, const char *line);

/* DEVG_ERR_UNSUPPORTED where there are no threads. */
devg_status dvg_host_task_start(void (*run)(void *), void *argument, struct dvg_task **task);
void dvg_host_task_join(struct dvg_task *task);

/* Visits installed modules in search order until `visit` gives true, which is then the result. */
typedef bool dvg_module_file_fn(void *user, const char *name, const char *path);
bool dvg_host_each_module(dvg_module_file_fn *visit, void *user);

/* ---- Buses: the way to one device's registers and memory ---- */

enum dvg_space {
	DVG_SPACE_MEMORY,
	DVG_SPACE_PORT,
	DVG_SPACE_CONFIG
};

/* What a module is matched against. */
struct dvg_identity {
	const char *platform; /* NULL on PCI */
	uint16_t pci_vendor, pci_device, pci_class;
};

struct dvg_bar {
	uint64_t base, bytes;
	bool is_port;
};

struct dvg_bus;

/*
 * Only `close` is required. Operations may come from several threads at once. One that cannot
 * report a failure calls dvg_bus_fail(); from then on writes do nothing, and reads give all ones,
 * or in the end noise to let a driver's loop finish.
 */
struct dvg_bus_ops {
	void (*close)(struct dvg_bus *bus);
	/* 1, 2 or 4 bytes of a little-endian register, in host order. */
	uint32_t (*read)(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			 unsigned bytes);
	void (*write)(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
		      uint32_t value);
	/* Completes posted writes and their effects on memory. Called by dvg_bus_check(). */
	void (*settle)(struct dvg_bus *bus);
	/*
	 * *direct says that in8() and its kin may go through the pointer; otherwise they go to
	 * `read` and `write`. NULL, with a message, for a range that is not the device's.
	 */
	void *(*map)(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct);
	void (*unmap)(struct dvg_bus *bus, void *memory, size_t bytes);
	/* Zeroed, page-aligned, contiguous memory below 4 GiB that the device can read. */
	void *(*dma_alloc)(struct dvg_bus *bus, size_t bytes, uint64_t *address);
	void (*dma_free)(struct dvg_bus *bus, void *memory, size_t bytes);
	/* The option ROM, in memory from devg_host_alloc(). */
	devg_status (*read_rom)(struct dvg_bus *bus, uint8_t **rom, size_t *bytes);
	/*
	 * Fills in the first 0x500 bytes of a PC's memory: the interrupt vectors and the BIOS data
	 * area. True only if read_rom gives the running copy of the video BIOS that they belong to.
	 */
	bool (*read_bios_data)(struct dvg_bus *bus, uint8_t *data);
	devg_status (*irq_attach)(struct dvg_bus *bus, int irq, void (*handler)(void *),
				  void *area);
	void (*irq_detach)(struct dvg_bus *bus, int irq);
	/* As devg_display_capture(). A picture of another size is an error that gives both. */
	devg_status (*capture)(struct dvg_bus *bus, uint32_t *pixels, uint32_t width,
			       uint32_t height);
};

/* A host embeds this in its own structure. */
struct dvg_bus {
	const struct dvg_bus_ops *ops;
	struct dvg_identity identity;
	uint8_t pci_bus, pci_devfn;
	int irq; /* -1 for none */
	struct dvg_bar bars[DVG_PCI_BARS];
	/* Set by the framework when tracing, for dvg_bus_trace(). */
	devg_log_fn *trace;
	void *trace_user;
	/* The first lasting failure; see dvg_bus_fail(). */
	_Atomic int status;
	char failure[DVG_MESSAGE_BYTES];
};

/* `flags` are DEVG_OPEN_*. */
devg_status dvg_host_bus_open(const char *device, uint32_t flags, struct dvg_bus **bus);

/* `entry` lacks only `module`, which the framework finds from `identity`. */
typedef void dvg_device_fn(void *user, const struct devg_listing *entry,
			   const struct dvg_identity *identity);
devg_status dvg_host_each_device(dvg_device_fn *visit, void *user);

/* Marks the bus as dead. The framework reports it when the running driver entry returns. */
void dvg_bus_fail(struct dvg_bus *bus, devg_status status, const char *format, ...)
	DEVG_PRINTF(3, 4);

/* Lets the bus settle. DEVG_OK, or the lasting failure with its message set. */
devg_status dvg_bus_check(struct dvg_bus *bus);

/* Logs one register access if the bus is being traced. */
void dvg_bus_trace(const struct dvg_bus *bus, bool write, enum dvg_space space, uint64_t address,
		   unsigned bytes, uint32_t value);

#endif
