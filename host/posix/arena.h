/* SPDX-License-Identifier: MIT */
/* Hands out page-aligned ranges of a device's address space. Any thread may call it. */
#ifndef HOST_POSIX_ARENA_H
#define HOST_POSIX_ARENA_H

#include "host/host.h"

struct dvg_arena;

/* NULL, with a message, when out of memory. */
struct dvg_arena *dvg_arena_create(uint64_t base, uint64_t bytes);
void dvg_arena_destroy(struct dvg_arena *arena);

/* Zeroed pages, touched only when used, and their invented address. NULL with a message. */
void *dvg_arena_alloc(struct dvg_arena *arena, size_t bytes, uint64_t *address);

/* The same with the caller's memory: `backing` is where the arena's base is mapped. */
void *dvg_arena_alloc_in(struct dvg_arena *arena, uint8_t *backing, size_t bytes,
			 uint64_t *address);

void dvg_arena_free(struct dvg_arena *arena, void *memory);

/* The memory behind a range that lies inside one allocation, or NULL. */
void *dvg_arena_find(struct dvg_arena *arena, uint64_t address, size_t bytes);

/*
 * mmap() that gives NULL on failure. It tries the lowest 2 GiB first, because drivers for 32-bit
 * systems keep pointers in integers.
 */
void *dvg_map_low(size_t bytes, int protection, int flags, int fd, uint64_t offset);

#endif
