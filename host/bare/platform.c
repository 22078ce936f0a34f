/* SPDX-License-Identifier: MIT */
/* The bus of firmware: the machine's own address space. A device's name is only its platform's. */
#include "host/bare/bare.h"

#include <string.h>

#define PAGE_BYTES 4096
#define DMA_LIMIT (UINT64_C(1) << 32)

struct platform_bus {
	struct dvg_bus bus;
	char name[];
};

static void platform_close(struct dvg_bus *bus)
{
	devg_host_free(bus);
}

static void *platform_map(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct)
{
	const uint64_t last = address + bytes - 1;
	void *memory = NULL;

	(void)bus;
	*direct = true;
	if (dvg_bare_port.map_registers)
		memory = dvg_bare_port.map_registers(address, bytes);
	else if ((uintptr_t)last == last)
		memory = (void *)(uintptr_t)address;
	if (!memory)
		devg_error_set(DEVG_ERR_INVALID, "the port cannot map 0x%llx",
			       (unsigned long long)address);
	return memory;
}

static void *platform_dma_alloc(struct dvg_bus *bus, size_t bytes, uint64_t *address)
{
	void *const memory = dvg_bare_alloc_aligned(bytes, PAGE_BYTES);

	(void)bus;
	if (!memory)
		return NULL;
	*address =
		dvg_bare_port.bus_address ? dvg_bare_port.bus_address(memory) : (uintptr_t)memory;
	if (*address + bytes > DMA_LIMIT) {
		devg_host_free(memory);
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the arena lies above 4 GiB on the bus");
		return NULL;
	}
	devg_host_cache_clean(memory, bytes);
	return memory;
}

static void platform_dma_free(struct dvg_bus *bus, void *memory, size_t bytes)
{
	(void)bus;
	(void)bytes;
	devg_host_free(memory);
}

static devg_status platform_irq_attach(struct dvg_bus *bus, int irq, void (*handler)(void *),
				       void *area)
{
	(void)bus;
	if (dvg_bare_port.irq_attach && dvg_bare_port.irq_attach(irq, handler, area))
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "the port has no interrupt %d", irq);
}

static void platform_irq_detach(struct dvg_bus *bus, int irq)
{
	(void)bus;
	dvg_bare_port.irq_detach(irq);
}

devg_status dvg_host_bus_open(const char *device, uint32_t flags, struct dvg_bus **bus)
{
	static const struct dvg_bus_ops ops = {
		.close = platform_close,
		.map = platform_map,
		.dma_alloc = platform_dma_alloc,
		.dma_free = platform_dma_free,
		.irq_attach = platform_irq_attach,
		.irq_detach = platform_irq_detach,
	};
	const size_t name_bytes = strlen(device) + 1;
	struct platform_bus *const platform = devg_host_alloc(sizeof(*platform) + name_bytes);

	(void)flags;
	if (!platform)
		return DEVG_ERR_NO_MEMORY;
	platform->bus.ops = &ops;
	platform->bus.identity.platform = memcpy(platform->name, device, name_bytes);
	platform->bus.irq = -1;
	*bus = &platform->bus;
	return DEVG_OK;
}
