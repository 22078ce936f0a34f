/* SPDX-License-Identifier: MIT */
/* What firmware would do for the chip's PCI function, and its option ROM. */
#include "base/util.h"
#include "host/posix/files.h"
#include "host/posix/pci.h"
#include "host/qemu/qemu.h"

#include <string.h>

#define DEVFN (2 << 3)
#define CONFIG_ENABLE 0x80000000u
#define FIRST_PORT 0xc000

static void select_config(struct qemu_bus *qemu, unsigned offset)
{
	const struct qemu_pci_bridge *const bridge = qemu->machine->bridge;

	dvg_qemu_write(qemu->link, bridge->space, bridge->index_register, 4,
		       CONFIG_ENABLE | DEVFN << 8 | (offset & 0xfc));
}

uint32_t dvg_qemu_config_read(struct qemu_bus *qemu, unsigned offset, unsigned bytes)
{
	const struct qemu_pci_bridge *const bridge = qemu->machine->bridge;

	select_config(qemu, offset);
	return dvg_qemu_read(qemu->link, bridge->space, bridge->data_register + offset % 4, bytes);
}

void dvg_qemu_config_write(struct qemu_bus *qemu, unsigned offset, unsigned bytes, uint32_t value)
{
	const struct qemu_pci_bridge *const bridge = qemu->machine->bridge;

	select_config(qemu, offset);
	dvg_qemu_write(qemu->link, bridge->space, bridge->data_register + offset % 4, bytes, value);
}

/* Sizes a base register and gives it the next free range. Every model's are 32 bits wide. */
static struct dvg_bar place(struct qemu_bus *qemu, unsigned offset, uint64_t next[2])
{
	dvg_qemu_config_write(qemu, offset, 4, ~DVG_PCI_ROM_ENABLE);
	const uint32_t probe = dvg_qemu_config_read(qemu, offset, 4);
	struct dvg_bar bar = { .is_port = probe & DVG_PCI_BAR_PORT };
	const uint32_t address_bits = probe & (bar.is_port ? ~0x3u : ~0xfu);

	bar.bytes = address_bits & -address_bits;
	if (bar.bytes) {
		bar.base = DVG_ROUND_UP(next[bar.is_port], bar.bytes);
		next[bar.is_port] = bar.base + bar.bytes;
	}
	dvg_qemu_config_write(qemu, offset, 4, (uint32_t)bar.base);
	return bar;
}

devg_status dvg_qemu_pci_configure(struct qemu_bus *qemu)
{
	struct dvg_bus *const bus = &qemu->bus;
	const uint32_t ids = dvg_qemu_config_read(qemu, DVG_PCI_IDS, 4);
	uint64_t next[2] = { qemu->machine->bridge->window, FIRST_PORT };

	/* Properties can make a model another chip. */
	bus->identity.pci_vendor = (uint16_t)ids;
	bus->identity.pci_device = (uint16_t)(ids >> 16);
	bus->pci_devfn = DEVFN;
	for (unsigned i = 0; i < DVG_PCI_BARS; i++)
		bus->bars[i] = place(qemu, DVG_PCI_BAR0 + 4 * i, next);
	const struct dvg_bar rom = place(qemu, DVG_PCI_ROM, next);

	qemu->rom_address = rom.base;
	qemu->rom_bytes = (size_t)rom.bytes;
	dvg_qemu_config_write(qemu, DVG_PCI_COMMAND, 2,
			      DVG_PCI_DECODE_PORTS | DVG_PCI_DECODE_MEMORY);
	const devg_status status = dvg_bus_check(bus);

	if (!status && (ids == UINT32_MAX || !bus->bars[0].bytes))
		return devg_error_set(DEVG_ERR_IO, "%s does not show the chip on its PCI bus",
				      qemu->machine->program);
	return status;
}

static uint8_t *copy_own_rom(struct qemu_bus *qemu)
{
	const uint32_t earlier = dvg_qemu_config_read(qemu, DVG_PCI_ROM, 4);
	struct qemu_dump dump;
	uint8_t *rom = NULL;

	dvg_qemu_config_write(qemu, DVG_PCI_ROM, 4,
			      (uint32_t)qemu->rom_address | DVG_PCI_ROM_ENABLE);
	if (dvg_qemu_dump_memory(qemu->link, qemu->rom_address, qemu->rom_bytes, &dump)) {
		rom = devg_host_alloc(qemu->rom_bytes);
		if (rom)
			memcpy(rom, dump.data, qemu->rom_bytes);
		dvg_qemu_dump_release(&dump);
	}
	dvg_qemu_config_write(qemu, DVG_PCI_ROM, 4, earlier);
	return rom;
}

devg_status dvg_qemu_read_rom(struct dvg_bus *bus, uint8_t **rom, size_t *bytes)
{
	struct qemu_bus *const qemu = qemu_of(bus);

	if (qemu->rom_path)
		return dvg_file_read(qemu->rom_path, DVG_PCI_MAX_ROM_BYTES, rom, bytes);
	if (!qemu->rom_bytes)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "%s has no option ROM",
				      qemu->machine->name);
	pthread_mutex_lock(&qemu->mutex);
	*rom = copy_own_rom(qemu);
	pthread_mutex_unlock(&qemu->mutex);
	*bytes = qemu->rom_bytes;
	if (*rom)
		return DEVG_OK;
	return bus->status ? dvg_bus_check(bus) : DEVG_ERR_NO_MEMORY;
}
