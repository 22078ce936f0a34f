/* SPDX-License-Identifier: MIT */
/* From a name such as "qemu:vga,edid=off" to a running machine. */
#include "base/util.h"
#include "host/posix/arena.h"
#include "host/posix/buses.h"
#include "host/posix/files.h"
#include "host/qemu/process.h"
#include "host/qemu/qemu.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#define ROM_OPTION ",rom="
#define PCI_DMA_BASE 0x10000000
#define PCI_DMA_BYTES 0x40000000

static const char *model_of(const struct qemu_machine *machine)
{
	return strchr(machine->name, ':') + 1;
}

static const struct qemu_machine *find_machine(const char *model, size_t length)
{
	char known[160];
	size_t used = 0;

	for (size_t i = 0; i < dvg_qemu_machine_count; i++) {
		const char *const name = model_of(&dvg_qemu_machines[i]);

		if (strlen(name) == length && strncmp(name, model, length) == 0)
			return &dvg_qemu_machines[i];
		used += devg_text_format(known + used, sizeof(known) - used, "%s%s", i ? ", " : "",
					 name);
	}
	devg_error_set(DEVG_ERR_NOT_FOUND, "no device 'qemu:%.*s'; the models are %s",
		       (int)DVG_MIN(length, 100), model, known);
	return NULL;
}

/* Moves the ROM option from `options` to the bus, which leaves the properties for QEMU. */
static devg_status take_rom_option(struct qemu_bus *qemu, char *options)
{
	char *const option = strstr(options, ROM_OPTION);

	if (!option)
		return DEVG_OK;
	const char *const path = option + strlen(ROM_OPTION);
	const size_t length = strcspn(path, ",");

	qemu->rom_path = devg_host_alloc(length + 1);
	if (!qemu->rom_path)
		return DEVG_ERR_NO_MEMORY;
	memcpy(qemu->rom_path, path, length);
	memmove(option, path + length, strlen(path + length) + 1);
	if (access(qemu->rom_path, R_OK) != 0)
		return devg_error_set(dvg_status_of_errno(errno), "cannot read the ROM '%s': %s",
				      qemu->rom_path, strerror(errno));
	return DEVG_OK;
}

static devg_status start_pci_chip(struct qemu_bus *qemu, char *options)
{
	struct qemu_memory *const memory = &qemu->memory;
	const uint32_t max_bytes = qemu->machine->max_video_bytes;
	devg_status status = take_rom_option(qemu, options);

	if (!status)
		status = dvg_qemu_link_open(&qemu->bus, qemu->machine, options, memory->fd,
					    &qemu->link);
	if (!status)
		status = dvg_qemu_pci_configure(qemu);
	if (status)
		return status;
	memory->address = qemu->bus.bars[0].base;
	memory->bytes = (size_t)qemu->bus.bars[0].bytes;
	memory->backed_bytes = max_bytes ? max_bytes : memory->bytes;
	qemu->bus.irq = -1;
	qemu->dma = dvg_arena_create(PCI_DMA_BASE, PCI_DMA_BYTES);
	return qemu->dma ? dvg_qemu_memory_map(memory) : DEVG_ERR_NO_MEMORY;
}

static devg_status start_board(struct qemu_bus *qemu, const char *options)
{
	const struct qemu_machine *const machine = qemu->machine;
	struct qemu_memory *const memory = &qemu->memory;

	if (*options)
		return devg_error_set(DEVG_ERR_INVALID, "%s takes no options", machine->name);
	memory->address = machine->ram_base;
	memory->bytes = machine->ram_bytes;
	memory->backed_bytes = machine->shares_ram ? 0 : memory->bytes;
	qemu->bus.irq = machine->irq;
	qemu->dma = dvg_arena_create(machine->ram_base + machine->dma_offset, machine->dma_bytes);
	devg_status status = qemu->dma ? dvg_qemu_memory_map(memory) : DEVG_ERR_NO_MEMORY;

	if (!status)
		status = dvg_qemu_link_open(&qemu->bus, machine, "", memory->fd, &qemu->link);
	return status ? status : dvg_qemu_interrupts_start(qemu);
}

static devg_status start(struct qemu_bus *qemu, const char *options)
{
	char copy[PATH_MAX];
	const devg_status status = dvg_memfd_create("qemu-memory", 0, &qemu->memory.fd);

	if (status)
		return status;
	if (devg_text_format(copy, sizeof(copy), "%s", options) < strlen(options))
		return devg_error_set(DEVG_ERR_INVALID, "the device's options are too long");
	return qemu->machine->bridge ? start_pci_chip(qemu, copy) : start_board(qemu, copy);
}

devg_status dvg_qemu_open(const char *argument, uint32_t flags, struct dvg_bus **bus)
{
	const char *const model = argument ? argument : "";
	const size_t length = strcspn(model, ",");
	const struct qemu_machine *const machine = find_machine(model, length);

	(void)flags;
	if (!machine)
		return DEVG_ERR_NOT_FOUND;
	struct qemu_bus *const qemu = devg_host_alloc(sizeof(*qemu));

	if (!qemu)
		return DEVG_ERR_NO_MEMORY;
	qemu->bus.ops = &dvg_qemu_ops;
	qemu->bus.identity = machine->identity;
	qemu->machine = machine;
	pthread_mutex_init(&qemu->mutex, NULL);
	const devg_status status = start(qemu, model + length);

	if (status)
		dvg_qemu_ops.close(&qemu->bus);
	else
		*bus = &qemu->bus;
	return status;
}

devg_status dvg_qemu_each(dvg_device_fn *visit, void *user)
{
	for (size_t i = 0; i < dvg_qemu_machine_count; i++) {
		const struct qemu_machine *const machine = &dvg_qemu_machines[i];
		struct devg_listing entry = { .size = sizeof(entry),
					      .name = machine->name,
					      .description = machine->description };
		char text[PATH_MAX];

		if (dvg_qemu_find_program(machine, text, sizeof(text)) != DEVG_OK) {
			devg_text_format(text, sizeof(text), "%s", devg_error_message());
			entry.problem = text;
		}
		visit(user, &entry, &machine->identity);
	}
	return DEVG_OK;
}
