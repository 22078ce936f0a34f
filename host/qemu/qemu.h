/* SPDX-License-Identifier: MIT */
/* The state of one emulated device, shared by the files of this folder. */
#ifndef HOST_QEMU_QEMU_H
#define HOST_QEMU_QEMU_H

#include "host/qemu/link.h"

#include <pthread.h>

/* The memory that the chip scans out of: its video memory, or a board's RAM. See memory.c. */
struct qemu_memory {
	int fd;
	uint64_t address;
	size_t bytes;	     /* of the view */
	size_t backed_bytes; /* of which QEMU has a copy; 0 if it maps the view itself */
	uint8_t *view;	     /* what drivers point into */
	uint8_t *twin;	     /* what QEMU's copy holds, or NULL */
	uint64_t place;	     /* of that copy in QEMU's process, or 0 if it is out of reach */
	bool place_sought;
};

struct qemu_bus {
	struct dvg_bus bus;
	const struct qemu_machine *machine;
	char *rom_path; /* NULL for the device's own ROM */
	struct dvg_arena *dma;
	struct dvg_interrupts *interrupts; /* NULL on PCI */
	uint64_t rom_address;
	size_t rom_bytes;

	pthread_mutex_t mutex; /* guards the rest */
	struct qemu_link *link;
	struct qemu_memory memory;
	bool window_read, window_written; /* the VGA window, since the bus last settled */
	bool uses_properties; /* the driver has written to that channel of the Raspberry Pi */
	uint64_t last_frame;
	uint32_t failed_reads, noise;
};

static inline struct qemu_bus *qemu_of(struct dvg_bus *bus)
{
	return (struct qemu_bus *)bus;
}

/* memory.c */
devg_status dvg_qemu_memory_map(struct qemu_memory *memory);
void dvg_qemu_memory_destroy(struct qemu_memory *memory);
void dvg_qemu_memory_push(struct qemu_bus *qemu);
void dvg_qemu_memory_pull(struct qemu_bus *qemu);
void dvg_qemu_memory_repair(struct qemu_bus *qemu);
void dvg_qemu_memory_mark_dirty(struct qemu_bus *qemu);
void dvg_qemu_memory_settle(struct qemu_bus *qemu);

/* pci.c */
devg_status dvg_qemu_pci_configure(struct qemu_bus *qemu);
uint32_t dvg_qemu_config_read(struct qemu_bus *qemu, unsigned offset, unsigned bytes);
void dvg_qemu_config_write(struct qemu_bus *qemu, unsigned offset, unsigned bytes, uint32_t value);
devg_status dvg_qemu_read_rom(struct dvg_bus *bus, uint8_t **rom, size_t *bytes);

/* interrupts.c */
devg_status dvg_qemu_interrupts_start(struct qemu_bus *qemu);
devg_status dvg_qemu_irq_attach(struct dvg_bus *bus, int irq, void (*handler)(void *), void *area);
void dvg_qemu_irq_detach(struct dvg_bus *bus, int irq);

/* capture.c */
devg_status dvg_qemu_capture(struct dvg_bus *bus, uint32_t *pixels, uint32_t width,
			     uint32_t height);

/* bus.c */
extern const struct dvg_bus_ops dvg_qemu_ops;

#endif
