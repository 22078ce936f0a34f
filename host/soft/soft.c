/* SPDX-License-Identifier: MIT */
/* The platform of the display in memory: no registers, only memory to scan out of. */
#include "host/posix/arena.h"
#include "host/posix/buses.h"

#define RAM_BASE UINT64_C(0x10000000)
#define RAM_BYTES UINT64_C(0xe0000000)

struct soft_bus {
	struct dvg_bus bus;
	struct dvg_arena *ram;
};

static const struct dvg_identity soft_identity = { .platform = "soft" };

static struct dvg_arena *ram_of(struct dvg_bus *bus)
{
	return ((struct soft_bus *)bus)->ram;
}

static void soft_close(struct dvg_bus *bus)
{
	dvg_arena_destroy(ram_of(bus));
	devg_host_free(bus);
}

static void *soft_map(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct)
{
	void *const memory = dvg_arena_find(ram_of(bus), address, bytes);

	*direct = true;
	if (!memory)
		devg_error_set(
			DEVG_ERR_INVALID,
			"the device soft has nothing at 0x%llx; a driver with registers needs "
			"a qemu:, pci: or memory device",
			(unsigned long long)address);
	return memory;
}

static void *soft_dma_alloc(struct dvg_bus *bus, size_t bytes, uint64_t *address)
{
	return dvg_arena_alloc(ram_of(bus), bytes, address);
}

static void soft_dma_free(struct dvg_bus *bus, void *memory, size_t bytes)
{
	(void)bytes;
	dvg_arena_free(ram_of(bus), memory);
}

static const struct dvg_bus_ops soft_ops = {
	.close = soft_close,
	.map = soft_map,
	.dma_alloc = soft_dma_alloc,
	.dma_free = soft_dma_free,
};

devg_status dvg_soft_open(const char *argument, uint32_t flags, struct dvg_bus **bus)
{
	(void)flags;
	if (argument)
		return devg_error_set(DEVG_ERR_NOT_FOUND,
				      "the device soft takes nothing after a colon");
	struct soft_bus *const soft = devg_host_alloc(sizeof(*soft));

	if (!soft)
		return DEVG_ERR_NO_MEMORY;
	soft->bus.ops = &soft_ops;
	soft->bus.identity = soft_identity;
	soft->bus.irq = -1;
	soft->ram = dvg_arena_create(RAM_BASE, RAM_BYTES);
	if (!soft->ram) {
		soft_close(&soft->bus);
		return DEVG_ERR_NO_MEMORY;
	}
	*bus = &soft->bus;
	return DEVG_OK;
}

devg_status dvg_soft_each(dvg_device_fn *visit, void *user)
{
	const struct devg_listing entry = {
		.size = sizeof(entry),
		.name = "soft",
		.description = "Built-in displays in memory",
	};

	visit(user, &entry, &soft_identity);
	return DEVG_OK;
}
