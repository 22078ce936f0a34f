/* SPDX-License-Identifier: MIT */
/* All that differs between the machines in which QEMU offers a display chip. */
#ifndef HOST_QEMU_MACHINES_H
#define HOST_QEMU_MACHINES_H

#include "host/host.h"

/* The descriptors that QEMU inherits. Command lines name them by number. */
enum qemu_fd {
	QEMU_FD_LOG = 2,
	QEMU_FD_QTEST = 3,
	QEMU_FD_QMP = 4,
	QEMU_FD_EXCHANGE = 5, /* a file in memory: first the firmware, later each dump */
	QEMU_FD_RAM = 6,
	QEMU_FD_COUNT
};

#define QEMU_EXCHANGE_PATH "/dev/fd/5"
#define QEMU_RAM_PATH "/dev/fd/6"

struct qemu_pci_bridge {
	enum dvg_space space;
	uint32_t index_register, data_register;
	uint32_t window; /* where BARs are placed */
};

#define QEMU_IN_PORTS (-1)

/* A register write that makes the chip change its video memory: (byte & mask) == value. */
struct qemu_trigger {
	uint32_t offset; /* of that byte; 0 ends a list */
	int8_t bar;	 /* or QEMU_IN_PORTS */
	uint8_t mask, value;
	uint8_t index; /* if not 0, what the index register just below `offset` must hold */
};

/* One bank of an interrupt controller, with a bit for each line. */
struct qemu_irq_bank {
	int first, count; /* a count of 0 ends a list */
	uint32_t status;
	uint32_t enable, disable; /* 0 if `status` shows masked lines too */
};

/* (register & mask) == value. An address of 0 ends a list. */
struct qemu_condition {
	uint32_t address, mask, value;
};

struct qemu_bus;
struct qemu_link;

struct qemu_machine {
	const char *name; /* with its "qemu:" */
	const char *description;
	struct dvg_identity identity;
	const char *program, *package;
	const char *arguments; /* separated by single spaces */
	bool big_endian;

	/* PCI chips, whose BAR 0 is their video memory */
	const struct qemu_pci_bridge *bridge;
	const char *device;
	uint32_t max_video_bytes; /* 0 if all of the BAR is */
	const struct qemu_trigger *triggers;

	/* Boards, which scan out of system memory */
	uint32_t ram_base, ram_bytes;
	uint32_t ram_alias_bits; /* address bits that the chip's bus ignores */
	uint32_t dma_offset, dma_bytes;
	bool shares_ram;
	bool answers_in_ram; /* where a driver may look with no further access */
	int irq;
	const struct qemu_irq_bank *irq_banks;
	/* For a model that ends a frame only when redrawn: when that is both wanted and safe. */
	const struct qemu_condition *redraw_when;
	/* For a model that keeps its last picture when stopped: when the chip is sending one. */
	const struct qemu_condition *lit_when;
	/* For a model that can be made to draw all of its screen, whatever memory was written. */
	void (*refresh)(struct qemu_link *link);
	/* For a model that departs from the board in how it takes a register write. */
	void (*before_write)(struct qemu_bus *qemu, uint64_t address, uint32_t value);
};

void dvg_qemu_fimd_refresh(struct qemu_link *link);
void dvg_qemu_raspi_before_write(struct qemu_bus *qemu, uint64_t address, uint32_t value);

extern const struct qemu_machine dvg_qemu_machines[];
extern const size_t dvg_qemu_machine_count;

#endif
