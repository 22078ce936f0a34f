/* SPDX-License-Identifier: MIT */
/*
 * A device that is nothing but memory, for drivers of chips that QEMU lacks. Every address keeps
 * what is written to it, in one sparse file, and rules make chosen registers answer like hardware.
 */
#include "host/memory/memory.h"

#include "base/util.h"
#include "host/memory/polling.h"
#include "host/posix/arena.h"
#include "host/posix/buses.h"
#include "host/posix/files.h"
#include "host/posix/interrupts.h"
#include "host/posix/pci.h"
#include "host/posix/range.h"
#include "host/posix/trap.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#define MAX_FILE_BYTES (4u << 20)
/* A mapping of up to this size is taken for registers, and a larger one for pixels. */
#define MAX_WATCHED_BYTES (64u << 10)
#define MAX_TRACED_BYTES (256u << 10)
#define READ_WRITE (PROT_READ | PROT_WRITE)

static void memory_settle(struct dvg_bus *bus)
{
	(void)bus;
	dvg_polling_end();
}

/* ---- Mappings ---- */

/* The first page in [start, end) that has a register with behaviour, or `end`. */
static uint64_t next_ruled_page(const struct memory_rules *file, uint64_t start, uint64_t end)
{
	for (size_t i = dvg_memory_rules_find(file, start);
	     i < file->count && file->rules[i].key < end; i++)
		if (file->rules[i].kind != MEMORY_VALUE)
			return file->rules[i].key - file->rules[i].key % dvg_page_bytes();
	return end;
}

static bool is_watched(const struct memory_bus *memory, uint64_t address, size_t bytes)
{
	const struct memory_rules *const file = &memory->file;
	const bool has_frame = file->has_frame && !file->frame_address.is_register &&
			       dvg_range_holds(address, bytes, file->frame_address.value, 1);

	return DVG_TRAP_DECODES &&
	       bytes <= (memory->bus.trace ? MAX_TRACED_BYTES : MAX_WATCHED_BYTES) && !has_frame &&
	       !dvg_arena_find(memory->dma, address, bytes);
}

/* Every page starts as a trap, and those without behaviour then become plain memory. */
static void *memory_map(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct)
{
	const struct memory_bus *const memory = memory_of(bus);
	const size_t page_bytes = dvg_page_bytes();

	if (!dvg_range_holds(0, MEMORY_SPACE_BYTES, address, bytes)) {
		devg_error_set(DEVG_ERR_INVALID, "the memory device's addresses have 48 bits");
		return NULL;
	}
	uint8_t *const pointer = dvg_trap_map(bus, address, bytes);
	const uint64_t first = address - address % page_bytes;
	const uint64_t end = DVG_ROUND_UP(address + bytes, page_bytes);

	*direct = false;
	if (!pointer || is_watched(memory, address, bytes))
		return pointer;
	for (uint64_t start = first, stop; start < end; start = stop + page_bytes) {
		stop = next_ruled_page(&memory->file, start, end);
		if (stop > start && mmap(pointer - (address - first) + (start - first),
					 (size_t)(stop - start), READ_WRITE, MAP_SHARED | MAP_FIXED,
					 memory->fd, (off_t)start) == MAP_FAILED) {
			devg_error_set(DEVG_ERR_NO_MEMORY, "cannot map %zu bytes: %s", bytes,
				       strerror(errno));
			dvg_trap_unmap(bus, pointer);
			return NULL;
		}
		*direct = start == first && stop == end;
	}
	return pointer;
}

static void memory_unmap(struct dvg_bus *bus, void *pointer, size_t bytes)
{
	(void)bytes;
	dvg_trap_unmap(bus, pointer);
}

static void *memory_dma_alloc(struct dvg_bus *bus, size_t bytes, uint64_t *address)
{
	return dvg_arena_alloc_in(memory_of(bus)->dma, memory_of(bus)->ram, bytes, address);
}

static void memory_dma_free(struct dvg_bus *bus, void *pointer, size_t bytes)
{
	(void)bytes;
	dvg_arena_free(memory_of(bus)->dma, pointer);
}

/* ---- The interrupt ---- */

static void begin_interrupt(struct dvg_bus *bus)
{
	struct memory_bus *const memory = memory_of(bus);
	const struct memory_rules *const file = &memory->file;

	/* Handlers run on this thread. Reading a register at every interrupt is no wait. */
	dvg_polling_end();
	if (!file->irq_bits)
		return;
	pthread_mutex_lock(&memory->mutex);
	dvg_memory_poke(memory, file->irq_key,
			dvg_memory_peek(memory, file->irq_key) | file->irq_bits);
	pthread_mutex_unlock(&memory->mutex);
}

static bool is_own_irq(struct dvg_bus *bus, int irq)
{
	return irq >= 0 && irq == bus->irq;
}

static devg_status memory_irq_attach(struct dvg_bus *bus, int irq, void (*handler)(void *),
				     void *area)
{
	if (!is_own_irq(bus, irq))
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "the memory device's file has no line 'interrupt %d HZ'",
				      irq);
	return dvg_interrupts_attach(memory_of(bus)->interrupts, irq, handler, area);
}

static void memory_irq_detach(struct dvg_bus *bus, int irq)
{
	if (is_own_irq(bus, irq))
		dvg_interrupts_detach(memory_of(bus)->interrupts, irq);
}

/* ---- Opening and closing ---- */

static void memory_close(struct dvg_bus *bus)
{
	struct memory_bus *const memory = memory_of(bus);

	dvg_interrupts_stop(memory->interrupts);
	dvg_trap_unmap_all(bus);
	dvg_arena_destroy(memory->dma);
	if (memory->ram)
		munmap(memory->ram, (size_t)memory->file.ram_bytes);
	if (memory->fd >= 0)
		close(memory->fd);
	dvg_memory_rules_release(&memory->file);
	pthread_mutex_destroy(&memory->mutex);
	devg_host_free(memory);
}

static const struct dvg_bus_ops memory_ops = {
	.close = memory_close,
	.read = dvg_memory_read,
	.write = dvg_memory_write,
	.settle = memory_settle,
	.map = memory_map,
	.unmap = memory_unmap,
	.dma_alloc = memory_dma_alloc,
	.dma_free = memory_dma_free,
	.irq_attach = memory_irq_attach,
	.irq_detach = memory_irq_detach,
	.capture = dvg_memory_capture,
};

static devg_status read_rules(const char *path, struct memory_rules *file)
{
	uint8_t *text;
	size_t bytes;

	if (!path)
		return dvg_memory_rules_parse("", (char[]){ "" }, 0, file);
	if (!*path)
		return devg_error_set(DEVG_ERR_INVALID, "'memory:' needs a file after the colon");
	devg_status status = dvg_file_read(path, MAX_FILE_BYTES, &text, &bytes);

	if (status)
		return status;
	status = dvg_memory_rules_parse(path, (char *)text, bytes, file);
	devg_host_free(text);
	return status;
}

static void become_pci_function(struct memory_bus *memory)
{
	const struct memory_rules *const file = &memory->file;

	memory->bus.identity = (struct dvg_identity){ NULL, file->pci_vendor, file->pci_device,
						      DVG_PCI_CLASS_OTHER_DISPLAY };
	dvg_memory_write(&memory->bus, DVG_SPACE_CONFIG, DVG_PCI_IDS, 4,
			 (uint32_t)file->pci_device << 16 | file->pci_vendor);
	dvg_memory_write(&memory->bus, DVG_SPACE_CONFIG, DVG_PCI_CLASS, 2,
			 DVG_PCI_CLASS_OTHER_DISPLAY);
	for (unsigned i = 0; i < DVG_PCI_BARS; i++) {
		memory->bus.bars[i] = file->bars[i];
		dvg_memory_write(&memory->bus, DVG_SPACE_CONFIG, DVG_PCI_BAR0 + 4 * i, 4,
				 (uint32_t)file->bars[i].base | file->bars[i].is_port);
	}
}

static devg_status power_on(struct memory_bus *memory)
{
	const struct memory_rules *const file = &memory->file;

	memory->ram = dvg_map_low((size_t)file->ram_bytes, READ_WRITE, MAP_SHARED, memory->fd,
				  file->ram_base);
	if (!memory->ram)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "cannot make the memory device: %s",
				      strerror(errno));
	memory->dma = dvg_arena_create(file->ram_base, file->ram_bytes);
	if (!memory->dma)
		return DEVG_ERR_NO_MEMORY;
	memory->bus.irq = file->irq;
	memory->bus.identity.platform = file->platform[0] ? file->platform : "memory";
	if (file->is_pci)
		become_pci_function(memory);
	for (size_t i = 0; i < file->count; i++)
		if (file->rules[i].kind == MEMORY_VALUE)
			dvg_memory_poke(memory, file->rules[i].key, file->rules[i].value);
	if (file->irq < 0)
		return DEVG_OK;
	const struct dvg_interrupt_source source = { &memory->bus, 1000000000 / file->irq_hz,
						     begin_interrupt, is_own_irq };

	return dvg_interrupts_start(&source, &memory->interrupts);
}

devg_status dvg_memory_open(const char *argument, uint32_t flags, struct dvg_bus **bus)
{
	struct memory_bus *const memory = devg_host_alloc(sizeof(*memory));

	(void)flags;
	if (!memory)
		return DEVG_ERR_NO_MEMORY;
	memory->bus.ops = &memory_ops;
	memory->fd = -1;
	pthread_mutex_init(&memory->mutex, NULL);
	devg_status status = read_rules(argument, &memory->file);

	if (!status)
		status = dvg_memfd_create("devg-memory", MEMORY_KEY_LIMIT, &memory->fd);
	if (!status)
		status = power_on(memory);
	if (status)
		memory_close(&memory->bus);
	else
		*bus = &memory->bus;
	return status;
}
