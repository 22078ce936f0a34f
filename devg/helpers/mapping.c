/* SPDX-License-Identifier: MIT */
/*
 * Device mappings and system memory.
 *
 * A physical range that is already mapped or allocated is shared, never mapped again, so that both
 * pointers see the same bytes on a bus that emulates its mappings. Addresses that were never handed
 * out are ignored, because real drivers free such things and get away with it on QNX.
 */
#include "devg/helpers/helpers.h"

enum origin {
	FROM_DEVICE,
	FROM_DMA,
	FROM_HEAP
};

struct dvg_mapping {
	struct dvg_mapping *next;
	struct dvg_bus *bus;
	uint8_t *memory;
	size_t bytes;
	uint64_t address;
	void *heap_block; /* holds `memory`, which is aligned within it */
	enum origin origin;
	unsigned views; /* from disp_mmap_device_memory() */
	bool allocated; /* from disp_getmem(), and not yet freed */
	bool direct;
};

static bool holds(uint64_t start, uint64_t length, uint64_t part, uint64_t part_length)
{
	return part >= start && part - start <= length && part_length <= length - (part - start);
}

/* The link to the mapping that holds a range of the CPU's space. Under the registry lock. */
static struct dvg_mapping **find(uintptr_t pointer, size_t bytes)
{
	for (struct dvg_context *context = dvg_context_first(); context; context = context->next)
		for (struct dvg_mapping **link = &context->mappings; *link; link = &(*link)->next)
			if (holds((uintptr_t)(*link)->memory, (*link)->bytes, pointer, bytes))
				return link;
	return NULL;
}

/*
 * QNX maps whole pages, so drivers ask for too little and reach the registers beyond all the same.
 * Under the registry lock.
 */
static const struct dvg_mapping *find_by_page(uintptr_t pointer, size_t bytes)
{
	for (struct dvg_context *context = dvg_context_first(); context; context = context->next) {
		for (const struct dvg_mapping *at = context->mappings; at; at = at->next) {
			const size_t slack =
				(size_t)(0 - (at->address + at->bytes)) % DVG_PAGE_BYTES;

			if (at->origin == FROM_DEVICE &&
			    holds((uintptr_t)at->memory, at->bytes + slack, pointer, bytes))
				return at;
		}
	}
	return NULL;
}

bool dvg_mapping_locate(uintptr_t pointer, size_t bytes, struct dvg_place *place)
{
	dvg_host_registry_lock();
	struct dvg_mapping **const link = find(pointer, bytes);
	const struct dvg_mapping *const mapping = link ? *link : find_by_page(pointer, bytes);

	if (mapping) {
		place->bus = mapping->bus;
		place->address = mapping->address;
		if (mapping->origin != FROM_HEAP)
			place->address += pointer - (uintptr_t)mapping->memory;
		place->direct = mapping->direct && (link || !mapping->bus->ops->read);
		place->is_ram = mapping->origin != FROM_DEVICE;
	}
	dvg_host_registry_unlock();
	return mapping;
}

static void destroy(struct dvg_mapping *mapping)
{
	const struct dvg_bus_ops *const ops = mapping->bus->ops;

	if (mapping->origin == FROM_DEVICE && ops->unmap)
		ops->unmap(mapping->bus, mapping->memory, mapping->bytes);
	if (mapping->origin == FROM_DMA && ops->dma_free)
		ops->dma_free(mapping->bus, mapping->memory, mapping->bytes);
	devg_host_free(mapping->heap_block);
	devg_host_free(mapping);
}

/* Lists a mapping and gives its memory, or frees one that got none. */
static void *publish(struct dvg_context *context, struct dvg_mapping *mapping)
{
	void *const memory = mapping->memory;

	if (!memory) {
		devg_host_free(mapping);
		return NULL;
	}
	mapping->bus = context->bus;
	dvg_host_registry_lock();
	struct dvg_mapping **link = &context->mappings;

	/* Registers are mapped first and looked up most, so they stay at the front. */
	while (*link)
		link = &(*link)->next;
	*link = mapping;
	dvg_host_registry_unlock();
	return memory;
}

static void let_go(uintptr_t pointer, bool allocation)
{
	struct dvg_mapping *unused = NULL;

	dvg_host_registry_lock();
	struct dvg_mapping **const link = find(pointer, 1);

	if (link) {
		struct dvg_mapping *const mapping = *link;

		if (allocation && pointer == (uintptr_t)mapping->memory)
			mapping->allocated = false;
		else if (!allocation && mapping->views)
			mapping->views--;
		if (!mapping->allocated && !mapping->views) {
			unused = mapping;
			*link = mapping->next;
		}
	}
	dvg_host_registry_unlock();
	if (unused)
		destroy(unused);
}

static void *share(struct dvg_context *context, uint64_t address, size_t bytes)
{
	void *memory = NULL;

	dvg_host_registry_lock();
	for (struct dvg_mapping *at = context->mappings; at && !memory; at = at->next) {
		if (at->origin != FROM_HEAP && holds(at->address, at->bytes, address, bytes)) {
			at->views++;
			memory = at->memory + (address - at->address);
		}
	}
	dvg_host_registry_unlock();
	return memory;
}

void *disp_mmap_device_memory(disp_paddr_t base, size_t len, int prot, int flags)
{
	struct dvg_context *const context = dvg_context_of(NULL);
	void *const shared = context && len ? share(context, base, len) : NULL;

	(void)prot;
	(void)flags;
	if (shared)
		return shared;
	if (!context || !context->bus->ops->map || !len || base + len < base) {
		devg_error_set(DEVG_ERR_INVALID, "the device has no %zu bytes to map at 0x%llx",
			       len, (unsigned long long)base);
		return NULL;
	}
	struct dvg_mapping *const mapping = devg_host_alloc(sizeof(*mapping));

	if (!mapping)
		return NULL;
	*mapping = (struct dvg_mapping){ .bytes = len, .address = base, .views = 1 };
	mapping->memory = context->bus->ops->map(context->bus, base, len, &mapping->direct);
	return publish(context, mapping);
}

void disp_munmap_device_memory(volatile void *addr, size_t len)
{
	(void)len;
	let_go((uintptr_t)addr, false);
}

unsigned long disp_mmap_device_io(size_t len, disp_paddr_t base)
{
	if (holds(0, DVG_PORT_LIMIT, base, len))
		return (unsigned long)base;
	void *const memory = disp_mmap_device_memory(base, len, 0, 0);

	return memory ? (uintptr_t)memory : ~0ul;
}

int disp_munmap_device_io(uintptr_t io, size_t len)
{
	(void)len;
	if (io >= DVG_PORT_LIMIT)
		let_go(io, false);
	return 0;
}

disp_paddr_t disp_phys_addr(void *addr)
{
	struct dvg_place place;

	return dvg_mapping_locate((uintptr_t)addr, 1, &place) ? place.address : DISP_PADDR_INVALID;
}

static void take_from_heap(struct dvg_mapping *mapping)
{
	uint8_t *const block = devg_host_alloc(mapping->bytes + DVG_PAGE_BYTES - 1);

	mapping->origin = FROM_HEAP;
	mapping->address = DISP_PADDR_INVALID;
	mapping->heap_block = block;
	mapping->memory = block ? block + (0 - (uintptr_t)block) % DVG_PAGE_BYTES : NULL;
}

/* Contiguous whenever the bus allows, as drivers pass the wrong flags and still count on it. */
void *disp_getmem(int size, unsigned prot, unsigned flags)
{
	struct dvg_context *const context = dvg_context_of(NULL);

	(void)prot;
	if (!context || size <= 0) {
		devg_error_set(DEVG_ERR_INVALID, "cannot allocate %d bytes for a device", size);
		return NULL;
	}
	struct dvg_bus *const bus = context->bus;

	if (!bus->ops->dma_alloc && flags & DISP_MAP_PHYS) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "this device cannot read system memory");
		return NULL;
	}
	struct dvg_mapping *const mapping = devg_host_alloc(sizeof(*mapping));

	if (!mapping)
		return NULL;
	*mapping = (struct dvg_mapping){ .bytes = DVG_ROUND_UP((size_t)size, DVG_PAGE_BYTES),
					 .origin = FROM_DMA,
					 .allocated = true,
					 .direct = true };
	if (bus->ops->dma_alloc)
		mapping->memory = bus->ops->dma_alloc(bus, mapping->bytes, &mapping->address);
	else
		take_from_heap(mapping);
	return publish(context, mapping);
}

void disp_freemem(void *addr, int size)
{
	(void)size;
	let_go((uintptr_t)addr, true);
}

void dvg_mappings_count(const struct dvg_context *context, uint32_t *views, uint32_t *allocations)
{
	*views = *allocations = 0;
	for (const struct dvg_mapping *at = context->mappings; at; at = at->next) {
		*views += at->views;
		*allocations += at->allocated;
	}
}

void dvg_mappings_release(struct dvg_context *context)
{
	dvg_host_registry_lock();
	struct dvg_mapping *mapping = context->mappings;

	context->mappings = NULL;
	dvg_host_registry_unlock();
	while (mapping) {
		struct dvg_mapping *const next = mapping->next;

		destroy(mapping);
		mapping = next;
	}
}
