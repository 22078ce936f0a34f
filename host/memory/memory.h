/* SPDX-License-Identifier: MIT */
/* The state of one plain-memory device, shared by the files of this folder. */
#ifndef HOST_MEMORY_MEMORY_H
#define HOST_MEMORY_MEMORY_H

#include "host/memory/rules.h"

#include <pthread.h>

struct memory_bus {
	struct dvg_bus bus;
	struct memory_rules file;
	int fd; /* every register, at the offset of its key */
	uint8_t *ram;
	struct dvg_arena *dma;
	struct dvg_interrupts *interrupts; /* NULL if the file names none */
	pthread_mutex_t mutex;		   /* makes each register access one step */
};

static inline struct memory_bus *memory_of(struct dvg_bus *bus)
{
	return (struct memory_bus *)bus;
}

/* registers.c. The first two go past the rules, to what is stored. */
uint32_t dvg_memory_peek(const struct memory_bus *memory, uint64_t key);
void dvg_memory_poke(struct memory_bus *memory, uint64_t key, uint32_t value);
uint32_t dvg_memory_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			 unsigned bytes);
void dvg_memory_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
		      uint32_t value);

/* capture.c */
devg_status dvg_memory_capture(struct dvg_bus *bus, uint32_t *pixels, uint32_t width,
			       uint32_t height);

#endif
