/* SPDX-License-Identifier: MIT */
/*
 * Memory from the port's arena: first fit, with the free blocks listed by address so that
 * neighbours merge. A block is cut from the end of a free one, which then stays where it is.
 */
#include "base/util.h"
#include "host/bare/bare.h"

#include <stdalign.h>
#include <string.h>

struct block {
	alignas(max_align_t) size_t bytes; /* with this header */
	struct block *next;		   /* while it is free */
};

#define UNIT sizeof(struct block)

static struct {
	void *lock;
	struct block *free;
	struct devg_bare_usage usage;
} heap;

static void lock_heap(void)
{
	if (heap.lock)
		dvg_bare_port.lock(heap.lock);
}

static void unlock_heap(void)
{
	if (heap.lock)
		dvg_bare_port.unlock(heap.lock);
}

static uintptr_t end_of(const struct block *block)
{
	return (uintptr_t)block + block->bytes;
}

bool dvg_bare_arena_is_in_use(void)
{
	return heap.usage.used_bytes;
}

void dvg_bare_arena_start(void *lock)
{
	const size_t skipped = (0 - (uintptr_t)dvg_bare_port.arena) % UNIT;

	heap.lock = lock;
	heap.free = (struct block *)((uint8_t *)dvg_bare_port.arena + skipped);
	*heap.free = (struct block){ (dvg_bare_port.arena_bytes - skipped) / UNIT * UNIT, NULL };
	heap.usage = (struct devg_bare_usage){ 0 };
}

void *dvg_bare_arena_stop(void)
{
	heap.free = NULL;
	return heap.lock;
}

static struct block *take(size_t bytes, size_t align)
{
	for (struct block **link = &heap.free; *link; link = &(*link)->next) {
		struct block *const spare = *link;

		if (bytes > spare->bytes - UNIT)
			continue;
		const uintptr_t end = end_of(spare),
				memory = (end - bytes) & ~(uintptr_t)(align - 1);

		if (memory < (uintptr_t)spare + UNIT)
			continue;
		struct block *const taken = (struct block *)memory - 1;

		if (taken == spare)
			*link = spare->next;
		else
			spare->bytes = (uintptr_t)taken - (uintptr_t)spare;
		taken->bytes = end - (uintptr_t)taken;
		heap.usage.allocations++;
		heap.usage.used_bytes += taken->bytes;
		heap.usage.peak_bytes = DVG_MAX(heap.usage.peak_bytes, heap.usage.used_bytes);
		return taken;
	}
	return NULL;
}

void *dvg_bare_alloc_aligned(size_t bytes, size_t align)
{
	lock_heap();
	struct block *const block = take(bytes ? bytes : 1, DVG_MAX(align, UNIT));
	const size_t left = dvg_bare_port.arena_bytes - heap.usage.used_bytes;

	unlock_heap();
	if (block)
		return memset(block + 1, 0, bytes);
	if (dvg_bare_port.arena)
		devg_error_set(DEVG_ERR_NO_MEMORY,
			       "no room for %zu bytes in the arena, with %zu left", bytes, left);
	else
		devg_error_set(DEVG_ERR_NO_MEMORY, "devg_bare_start() has not been called");
	return NULL;
}

void *devg_host_alloc(size_t bytes)
{
	return dvg_bare_alloc_aligned(bytes, UNIT);
}

static void merge_with_next(struct block *block)
{
	if (block && block->next && end_of(block) == (uintptr_t)block->next) {
		block->bytes += block->next->bytes;
		block->next = block->next->next;
	}
}

void devg_host_free(void *memory)
{
	if (!memory)
		return;
	struct block *const block = (struct block *)memory - 1;
	struct block *before = NULL, **link = &heap.free;

	lock_heap();
	heap.usage.used_bytes -= block->bytes;
	for (; *link && *link < block; link = &before->next)
		before = *link;
	block->next = *link;
	*link = block;
	merge_with_next(block);
	merge_with_next(before);
	unlock_heap();
}

devg_status devg_bare_get_usage(struct devg_bare_usage *usage)
{
	lock_heap();
	const struct devg_bare_usage now = heap.usage;

	unlock_heap();
	return dvg_sized_export(usage, &now, sizeof(now), "devg_bare_usage");
}
