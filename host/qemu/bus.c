/* SPDX-License-Identifier: MIT */
/* Routes a driver's accesses: to memory that we hold, to QEMU, or nowhere. */
#include "host/posix/arena.h"
#include "host/posix/interrupts.h"
#include "host/posix/pci.h"
#include "host/posix/range.h"
#include "host/posix/trap.h"
#include "host/qemu/qemu.h"

#define BOARD_SPACE_BYTES (UINT64_C(1) << 32)
/* A driver that has read so often from a QEMU that is gone may be waiting with no limit. */
#define FAILED_READS_TO_NOISE 256

/* The pointer for a range of the memory that the chip scans out of, or NULL. */
static uint8_t *find_memory(const struct qemu_bus *qemu, enum dvg_space space, uint64_t address,
			    size_t bytes)
{
	const struct qemu_memory *const memory = &qemu->memory;

	address &= ~(uint64_t)qemu->machine->ram_alias_bits;
	if (space != DVG_SPACE_MEMORY ||
	    !dvg_range_holds(memory->address, memory->bytes, address, bytes))
		return NULL;
	return memory->view + (address - memory->address);
}

/* Keeps a driver away from the rest of a PC. A board is the device as a whole. */
static bool is_decoded(const struct qemu_bus *qemu, enum dvg_space space, uint64_t address,
		       size_t bytes)
{
	if (!qemu->machine->bridge)
		return space == DVG_SPACE_MEMORY &&
		       dvg_range_holds(0, BOARD_SPACE_BYTES, address, bytes);
	if (space == DVG_SPACE_CONFIG)
		return dvg_range_holds(0, DVG_PCI_CONFIG_BYTES, address, bytes);
	return dvg_pci_find_bar(&qemu->bus, space, address, bytes) >= 0 ||
	       dvg_pci_is_legacy(&qemu->bus, space, address, bytes);
}

/* The VGA window shows QEMU's copy of the video memory, which must be current first. */
static void note_window_access(struct qemu_bus *qemu, enum dvg_space space, uint64_t address,
			       bool write)
{
	if (space != DVG_SPACE_MEMORY || !dvg_pci_is_legacy(&qemu->bus, space, address, 1))
		return;
	if (!qemu->window_read && !qemu->window_written)
		dvg_qemu_memory_push(qemu);
	*(write ? &qemu->window_written : &qemu->window_read) = true;
}

static bool fires(struct qemu_bus *qemu, const struct qemu_trigger *trigger, enum dvg_space space,
		  uint64_t address, unsigned bytes, uint32_t value)
{
	const bool in_ports = trigger->bar == QEMU_IN_PORTS;
	const uint64_t target =
		trigger->offset + (in_ports ? 0 : qemu->bus.bars[trigger->bar].base);

	if (in_ports != (space == DVG_SPACE_PORT) || !dvg_range_holds(address, bytes, target, 1))
		return false;
	const unsigned shift = 8 * (unsigned)(target - address);

	if ((value >> shift & trigger->mask) != trigger->value)
		return false;
	if (!trigger->index)
		return true;
	const uint32_t index =
		shift ? value >> (shift - 8) : dvg_qemu_read(qemu->link, space, target - 1, 2);

	return (uint8_t)index == trigger->index;
}

static void write_register(struct qemu_bus *qemu, enum dvg_space space, uint64_t address,
			   unsigned bytes, uint32_t value)
{
	bool draws = false;

	for (const struct qemu_trigger *t = qemu->machine->triggers; t && t->offset; t++)
		draws = draws || fires(qemu, t, space, address, bytes, value);
	if (draws)
		dvg_qemu_memory_push(qemu);
	note_window_access(qemu, space, address, true);
	if (qemu->machine->before_write)
		qemu->machine->before_write(qemu, address, value);
	dvg_qemu_write(qemu->link, space, address, bytes, value);
	if (draws)
		dvg_qemu_memory_pull(qemu);
	if (qemu->machine->answers_in_ram)
		dvg_qemu_finish_writes(qemu->link);
}

static uint32_t qemu_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			  unsigned bytes)
{
	struct qemu_bus *const qemu = qemu_of(bus);
	const uint8_t *const memory = find_memory(qemu, space, address, bytes);
	uint32_t value;

	if (memory)
		return dvg_load_le(memory, bytes);
	if (!is_decoded(qemu, space, address, bytes))
		return dvg_all_ones(bytes);
	pthread_mutex_lock(&qemu->mutex);
	note_window_access(qemu, space, address, false);
	if (space == DVG_SPACE_CONFIG)
		value = dvg_qemu_config_read(qemu, (unsigned)address, bytes);
	else
		value = dvg_qemu_read(qemu->link, space, address, bytes);
	if (bus->status && ++qemu->failed_reads > FAILED_READS_TO_NOISE)
		value = dvg_noise(&qemu->noise) & dvg_all_ones(bytes);
	pthread_mutex_unlock(&qemu->mutex);
	return value;
}

static void qemu_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
		       uint32_t value)
{
	struct qemu_bus *const qemu = qemu_of(bus);
	uint8_t *const memory = find_memory(qemu, space, address, bytes);

	if (memory)
		dvg_store_le(memory, bytes, value);
	if (memory || !is_decoded(qemu, space, address, bytes))
		return;
	pthread_mutex_lock(&qemu->mutex);
	if (space == DVG_SPACE_CONFIG)
		dvg_qemu_config_write(qemu, (unsigned)address, bytes, value);
	else
		write_register(qemu, space, address, bytes, value);
	pthread_mutex_unlock(&qemu->mutex);
}

static void qemu_settle(struct dvg_bus *bus)
{
	struct qemu_bus *const qemu = qemu_of(bus);

	pthread_mutex_lock(&qemu->mutex);
	dvg_qemu_memory_settle(qemu);
	dvg_qemu_finish_writes(qemu->link);
	dvg_qemu_check_alive(qemu->link);
	pthread_mutex_unlock(&qemu->mutex);
}

static void *qemu_map(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct)
{
	struct qemu_bus *const qemu = qemu_of(bus);
	void *memory = find_memory(qemu, DVG_SPACE_MEMORY, address, bytes);

	if (!memory)
		memory = dvg_arena_find(qemu->dma, address, bytes);
	*direct = memory != NULL;
	if (memory)
		return memory;
	if (is_decoded(qemu, DVG_SPACE_MEMORY, address, bytes))
		return dvg_trap_map(bus, address, bytes);
	if (qemu->machine->bridge)
		return dvg_pci_refuse_mapping(address, bytes);
	devg_error_set(DEVG_ERR_INVALID, "the %zu bytes at 0x%llx are beyond the 4 GiB of %s",
		       bytes, (unsigned long long)address, qemu->machine->name);
	return NULL;
}

static void qemu_unmap(struct dvg_bus *bus, void *memory, size_t bytes)
{
	(void)bytes;
	dvg_trap_unmap(bus, memory);
}

static void *qemu_dma_alloc(struct dvg_bus *bus, size_t bytes, uint64_t *address)
{
	struct qemu_bus *const qemu = qemu_of(bus);

	/* None of the PCI models reads system memory, so their addresses are only names. */
	if (qemu->machine->bridge)
		return dvg_arena_alloc(qemu->dma, bytes, address);
	return dvg_arena_alloc_in(qemu->dma, qemu->memory.view + qemu->machine->dma_offset, bytes,
				  address);
}

static void qemu_dma_free(struct dvg_bus *bus, void *memory, size_t bytes)
{
	(void)bytes;
	dvg_arena_free(qemu_of(bus)->dma, memory);
}

static void qemu_close(struct dvg_bus *bus)
{
	struct qemu_bus *const qemu = qemu_of(bus);

	dvg_interrupts_stop(qemu->interrupts);
	dvg_trap_unmap_all(bus);
	dvg_qemu_link_close(qemu->link);
	dvg_arena_destroy(qemu->dma);
	dvg_qemu_memory_destroy(&qemu->memory);
	pthread_mutex_destroy(&qemu->mutex);
	devg_host_free(qemu->rom_path);
	devg_host_free(qemu);
}

const struct dvg_bus_ops dvg_qemu_ops = {
	.close = qemu_close,
	.read = qemu_read,
	.write = qemu_write,
	.settle = qemu_settle,
	.map = qemu_map,
	.unmap = qemu_unmap,
	.dma_alloc = qemu_dma_alloc,
	.dma_free = qemu_dma_free,
	.read_rom = dvg_qemu_read_rom,
	.irq_attach = dvg_qemu_irq_attach,
	.irq_detach = dvg_qemu_irq_detach,
	.capture = dvg_qemu_capture,
};
