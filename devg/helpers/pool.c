/* SPDX-License-Identifier: MIT */
/*
 * Video memory pools: first fit over a list of surfaces in address order. Handles are looked up
 * before use, because real drivers pass things that are no pool.
 */
#include "devg/helpers/helpers.h"

struct block {
	disp_surface_t surface; /* the driver may change any of it */
	struct block *next;
	uint32_t start, bytes;
};

struct disp_vm_pool {
	struct disp_vm_pool *next;
	struct block *blocks;
	disp_adapter_t *adapter;
	uint8_t *memory;
	disp_paddr_t paddr;
	uint32_t offset, bytes, align, flags;
	unsigned zones;
	uint32_t zone_ends[];
};

/* The link to a pool, or NULL if it is none. Under the registry lock. */
static struct disp_vm_pool **find_pool(const struct disp_vm_pool *pool)
{
	for (struct dvg_context *context = dvg_context_first(); context; context = context->next)
		for (struct disp_vm_pool **link = &context->pools; *link; link = &(*link)->next)
			if (*link == pool)
				return link;
	return NULL;
}

static void free_blocks(struct block *block)
{
	while (block) {
		struct block *const next = block->next;

		devg_host_free(block);
		block = next;
	}
}

static bool divide_into_zones(struct disp_vm_pool *pool, const int *zone_sizes)
{
	uint32_t end = 0;

	for (unsigned i = 0; i < pool->zones; i++) {
		if (zone_sizes[i] < 0 || (uint32_t)zone_sizes[i] > pool->bytes - end)
			return false;
		end += (uint32_t)zone_sizes[i];
		pool->zone_ends[i] = end;
	}
	return true;
}

pool_handle_t disp_vm_create_pool_with_zones(disp_adapter_t *adapter, disp_surface_t *surf,
					     int bytealign, int nzones, int *zone_sizes)
{
	struct dvg_context *const context = dvg_context_of(adapter);

	if (!context || !surf || surf->height < 0 || nzones < 0 || nzones > DISP_VM_MAX_ZONES ||
	    (nzones && !zone_sizes) ||
	    (uint64_t)surf->stride * (uint32_t)surf->height > UINT32_MAX) {
		devg_error_set(DEVG_ERR_INVALID, "a memory pool has an impossible size or zones");
		return NULL;
	}
	struct disp_vm_pool *const pool =
		devg_host_alloc(sizeof(*pool) + (size_t)nzones * sizeof(pool->zone_ends[0]));

	if (!pool)
		return NULL;
	*pool = (struct disp_vm_pool){ .adapter = adapter,
				       .memory = surf->vidptr,
				       .paddr = surf->paddr,
				       .offset = surf->offset,
				       .bytes = surf->stride * (uint32_t)surf->height,
				       .align = (uint32_t)DVG_MAX(bytealign, 1),
				       .flags = surf->flags & ~(uint32_t)DISP_SURFACE_ZONE_MASK,
				       .zones = (unsigned)nzones };
	if (!divide_into_zones(pool, zone_sizes)) {
		devg_host_free(pool);
		devg_error_set(DEVG_ERR_INVALID, "the zones of a memory pool do not fit in it");
		return NULL;
	}
	dvg_host_registry_lock();
	pool->next = context->pools;
	context->pools = pool;
	dvg_host_registry_unlock();
	return pool;
}

pool_handle_t disp_vm_create_pool(disp_adapter_t *adapter, disp_surface_t *surf, int bytealign)
{
	return disp_vm_create_pool_with_zones(adapter, surf, bytealign, 0, NULL);
}

void dvg_pool_reset(struct disp_vm_pool *pool, uint32_t bytes)
{
	dvg_host_registry_lock();
	struct block *const blocks = pool->blocks;

	pool->blocks = NULL;
	pool->bytes = bytes;
	dvg_host_registry_unlock();
	free_blocks(blocks);
}

int disp_vm_destroy_pool(disp_adapter_t *adapter, pool_handle_t pool)
{
	(void)adapter;
	dvg_host_registry_lock();
	struct disp_vm_pool **const link = find_pool(pool);

	if (link)
		*link = pool->next;
	dvg_host_registry_unlock();
	if (!link)
		return -1;
	free_blocks(pool->blocks);
	devg_host_free(pool);
	return 0;
}

uint32_t dvg_pools_count(const struct dvg_context *context)
{
	uint32_t count = 0;

	for (const struct disp_vm_pool *pool = context->pools; pool; pool = pool->next)
		count++;
	return count;
}

void dvg_pools_release(struct dvg_context *context)
{
	dvg_host_registry_lock();
	struct disp_vm_pool *pool = context->pools;

	context->pools = NULL;
	dvg_host_registry_unlock();
	while (pool) {
		struct disp_vm_pool *const next = pool->next;

		free_blocks(pool->blocks);
		devg_host_free(pool);
		pool = next;
	}
}

/* The first position from `start` whose address on the device is aligned as asked. */
static uint64_t align_start(const struct disp_vm_pool *pool, uint32_t start, bool to_page)
{
	uint64_t unit = pool->align;

	if (to_page && unit % DVG_PAGE_BYTES)
		unit = DVG_PAGE_BYTES % unit ? unit * DVG_PAGE_BYTES : DVG_PAGE_BYTES;
	return start + (unit - ((uint64_t)pool->offset + start) % unit) % unit;
}

static bool insert(struct disp_vm_pool *pool, struct block *block, unsigned flags)
{
	const unsigned zone =
		pool->zones ? (flags & DISP_SURFACE_ZONE_MASK) >> DISP_SURFACE_ZONE_SHIFT : 0;

	if (zone && zone >= pool->zones)
		return false;
	const uint32_t end = pool->zones ? pool->zone_ends[zone] : pool->bytes;
	uint32_t free_from = zone ? pool->zone_ends[zone - 1] : 0;

	for (struct block **link = &pool->blocks;; link = &(*link)->next) {
		const uint64_t start =
			align_start(pool, free_from, flags & DISP_SURFACE_PAGE_ALIGNED);

		if (start + block->bytes > end)
			return false;
		if (!*link || start + block->bytes <= (*link)->start) {
			block->start = (uint32_t)start;
			block->next = *link;
			*link = block;
			return true;
		}
		free_from = DVG_MAX(free_from, (*link)->start + (*link)->bytes);
	}
}

/* NULL if the block got its place, else why not. Under the registry lock. */
static const char *place(struct disp_vm_pool *pool, struct block *block, unsigned flags)
{
	disp_surface_t *const surface = &block->surface;

	if (!find_pool(pool))
		return "that is no memory pool";
	if (flags & DISP_SURFACE_CAPS_MASK & ~(pool->flags | DISP_SURFACE_PAGE_ALIGNED))
		return "the memory pool lacks one of its flags";
	if (!insert(pool, block, flags))
		return "video memory is full";
	surface->adapter = pool->adapter;
	surface->flags = pool->flags | flags;
	surface->offset = pool->offset + block->start;
	surface->paddr = pool->paddr + block->start;
	surface->vidptr = pool->memory ? pool->memory + block->start : NULL;
	if (surface->offset % DVG_PAGE_BYTES && !(flags & DISP_SURFACE_PAGE_ALIGNED))
		surface->flags &= ~(unsigned)DISP_SURFACE_PAGE_ALIGNED;
	return NULL;
}

disp_surface_t *disp_vm_alloc_surface(pool_handle_t pool, int width, int height, int stride,
				      unsigned format, unsigned flags)
{
	const char *problem = "the size is impossible";
	struct block *const block = devg_host_alloc(sizeof(*block));

	if (!block)
		return NULL;
	if (width > 0 && height > 0 && stride > 0 && height <= INT32_MAX / stride) {
		block->surface = (disp_surface_t){ .size = sizeof(disp_surface_t),
						   .pixel_format = format,
						   .stride = (unsigned)stride,
						   .width = width,
						   .height = height };
		block->bytes = (uint32_t)(stride * height);
		if (flags & DISP_SURFACE_PAGE_ALIGNED)
			block->bytes = DVG_ROUND_UP(block->bytes, DVG_PAGE_BYTES);
		dvg_host_registry_lock();
		problem = place(pool, block, flags);
		dvg_host_registry_unlock();
	}
	if (!problem)
		return &block->surface;
	devg_host_free(block);
	devg_error_set(DEVG_ERR_NO_MEMORY, "no %dx%d surface: %s", width, height, problem);
	return NULL;
}

/* Under the registry lock. */
static struct block *take_block(struct dvg_context *context, const disp_surface_t *surface)
{
	for (struct disp_vm_pool *pool = context->pools; pool; pool = pool->next) {
		for (struct block **link = &pool->blocks; *link; link = &(*link)->next) {
			struct block *const block = *link;

			if (&block->surface == surface) {
				*link = block->next;
				return block;
			}
		}
	}
	return NULL;
}

/* One driver passes its pool as the adapter, so that argument is left alone. */
int disp_vm_free_surface(disp_adapter_t *adapter, disp_surface_t *surf)
{
	struct block *block = NULL;

	(void)adapter;
	dvg_host_registry_lock();
	for (struct dvg_context *at = dvg_context_first(); at && !block; at = at->next)
		block = take_block(at, surf);
	dvg_host_registry_unlock();
	if (!block)
		return -1;
	devg_host_free(block);
	return 0;
}

unsigned long disp_vm_mem_avail(pool_handle_t pool)
{
	unsigned long bytes = 0;

	dvg_host_registry_lock();
	if (find_pool(pool)) {
		bytes = pool->bytes;
		for (const struct block *block = pool->blocks; block; block = block->next)
			bytes -= block->bytes;
	}
	dvg_host_registry_unlock();
	return bytes;
}

disp_surface_t *disp_vm_alloc_surface_external(disp_adapter_t *adapter, int width, int height,
					       unsigned flags)
{
	disp_surface_t request = { .size = sizeof(request),
				   .pixel_format = DISP_SURFACE_FORMAT_BYTES,
				   .flags = flags,
				   .width = width,
				   .height = height };

	return adapter->callback(adapter->callback_handle, DISP_CALLBACK_ALLOC_SURFACE, &request);
}

void disp_vm_free_surface_external(disp_adapter_t *adapter, disp_surface_t *surf)
{
	adapter->callback(adapter->callback_handle, DISP_CALLBACK_FREE_SURFACE, surf);
}
