/* SPDX-License-Identifier: MIT */
#include "host/posix/arena.h"

#include "base/util.h"
#include "host/posix/range.h"

#include <pthread.h>
#include <string.h>
#include <sys/mman.h>

struct block {
	struct block *next; /* by rising address */
	uint64_t address;
	size_t bytes;
	uint8_t *memory;
	bool owns_memory;
};

struct dvg_arena {
	pthread_mutex_t mutex;
	uint64_t base, bytes;
	struct block *blocks;
};

void *dvg_map_low(size_t bytes, int protection, int flags, int fd, uint64_t offset)
{
	void *memory = MAP_FAILED;

#ifdef MAP_32BIT
	memory = mmap(NULL, bytes, protection, flags | MAP_32BIT, fd, (off_t)offset);
#endif
	if (memory == MAP_FAILED)
		memory = mmap(NULL, bytes, protection, flags, fd, (off_t)offset);
	return memory == MAP_FAILED ? NULL : memory;
}

struct dvg_arena *dvg_arena_create(uint64_t base, uint64_t bytes)
{
	struct dvg_arena *const arena = devg_host_alloc(sizeof(*arena));

	if (!arena)
		return NULL;
	pthread_mutex_init(&arena->mutex, NULL);
	arena->base = base;
	arena->bytes = bytes;
	return arena;
}

static void remove_block(struct block **link)
{
	struct block *const block = *link;

	*link = block->next;
	if (block->owns_memory)
		munmap(block->memory, block->bytes);
	devg_host_free(block);
}

void dvg_arena_destroy(struct dvg_arena *arena)
{
	if (!arena)
		return;
	while (arena->blocks)
		remove_block(&arena->blocks);
	pthread_mutex_destroy(&arena->mutex);
	devg_host_free(arena);
}

/* Gives the block the lowest address that fits, and returns its place in the list, or NULL. */
static struct block **find_gap(struct dvg_arena *arena, struct block *block)
{
	struct block **link = &arena->blocks;

	block->address = arena->base;
	for (; *link && (*link)->address - block->address < block->bytes; link = &(*link)->next)
		block->address = (*link)->address + (*link)->bytes;
	return arena->base + arena->bytes - block->address < block->bytes ? NULL : link;
}

static bool give_memory(const struct dvg_arena *arena, struct block *block, uint8_t *backing)
{
	if (!backing) {
		block->memory = dvg_map_low(block->bytes, PROT_READ | PROT_WRITE,
					    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
		block->owns_memory = true;
		return block->memory != NULL;
	}
	block->memory = backing + (block->address - arena->base);
	memset(block->memory, 0, block->bytes);
	return true;
}

void *dvg_arena_alloc_in(struct dvg_arena *arena, uint8_t *backing, size_t bytes, uint64_t *address)
{
	struct block *const block = devg_host_alloc(sizeof(*block));
	void *memory = NULL;

	if (!block)
		return NULL;
	block->bytes = DVG_ROUND_UP(DVG_MAX(bytes, 1), dvg_page_bytes());
	pthread_mutex_lock(&arena->mutex);
	struct block **const link = bytes <= arena->bytes ? find_gap(arena, block) : NULL;

	if (link && give_memory(arena, block, backing)) {
		block->next = *link;
		*link = block;
		*address = block->address;
		memory = block->memory;
	}
	pthread_mutex_unlock(&arena->mutex);
	if (!memory) {
		devg_host_free(block);
		devg_error_set(DEVG_ERR_NO_MEMORY,
			       "no room for %zu bytes in the %llu MiB that the device can read",
			       bytes, (unsigned long long)(arena->bytes >> 20));
	}
	return memory;
}

void *dvg_arena_alloc(struct dvg_arena *arena, size_t bytes, uint64_t *address)
{
	return dvg_arena_alloc_in(arena, NULL, bytes, address);
}

void dvg_arena_free(struct dvg_arena *arena, void *memory)
{
	struct block **link = &arena->blocks;

	pthread_mutex_lock(&arena->mutex);
	while (*link && (*link)->memory != memory)
		link = &(*link)->next;
	if (*link)
		remove_block(link);
	pthread_mutex_unlock(&arena->mutex);
}

void *dvg_arena_find(struct dvg_arena *arena, uint64_t address, size_t bytes)
{
	void *memory = NULL;

	pthread_mutex_lock(&arena->mutex);
	for (const struct block *block = arena->blocks; block && !memory; block = block->next)
		if (dvg_range_holds(block->address, block->bytes, address, bytes))
			memory = block->memory + (address - block->address);
	pthread_mutex_unlock(&arena->mutex);
	return memory;
}
