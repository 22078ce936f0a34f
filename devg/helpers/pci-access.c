/* SPDX-License-Identifier: MIT */
/* PCI for drivers, which can find and reach only the function that they were opened on. */
#include "devg/helpers/helpers.h"
#include "devg/helpers/rom.h"

#include <string.h>

#define PCI_CONFIG_BYTES 4096
#define PCI_COMMAND 0x04
#define PCI_COMMAND_IO 0x1u
#define PCI_COMMAND_MEMORY 0x2u
#define PCI_COMMAND_MASTER 0x4u

/* Status codes of the PCI BIOS. */
#define PCI_DEVICE_NOT_FOUND 0x86
#define PCI_BAD_REGISTER_NUMBER 0x87

static struct dvg_bus *pci_bus_of(const disp_adapter_t *adapter)
{
	const struct dvg_context *const context = dvg_context_of(adapter);
	struct dvg_bus *const bus = context ? context->bus : NULL;

	return bus && !bus->identity.platform && bus->ops->read && bus->ops->write ? bus : NULL;
}

static struct dvg_bus *pci_bus_at(unsigned number, unsigned devfunc)
{
	struct dvg_bus *const bus = pci_bus_of(NULL);

	return bus && bus->pci_bus == number && bus->pci_devfn == devfunc ? bus : NULL;
}

static uint32_t read_config(struct dvg_bus *bus, unsigned offset, unsigned bytes)
{
	const uint32_t value = bus->ops->read(bus, DVG_SPACE_CONFIG, offset, bytes);

	dvg_bus_trace(bus, false, DVG_SPACE_CONFIG, offset, bytes, value);
	return value;
}

static void write_config(struct dvg_bus *bus, unsigned offset, unsigned bytes, uint32_t value)
{
	dvg_bus_trace(bus, true, DVG_SPACE_CONFIG, offset, bytes, value);
	bus->ops->write(bus, DVG_SPACE_CONFIG, offset, bytes, value);
}

static int transfer(struct dvg_bus *bus, bool write, unsigned offset, unsigned count, size_t size,
		    uint8_t *buffer)
{
	const unsigned bytes = (unsigned)size;

	if (!bus)
		return PCI_DEVICE_NOT_FOUND;
	if ((size != 1 && size != 2 && size != 4) || offset % bytes || offset > PCI_CONFIG_BYTES ||
	    count > (PCI_CONFIG_BYTES - offset) / bytes)
		return PCI_BAD_REGISTER_NUMBER;
	for (; count; count--, offset += bytes, buffer += bytes) {
		uint32_t value = write ? 0 : read_config(bus, offset, bytes);
		uint8_t *const low_bytes = (uint8_t *)&value +
					   (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4 - bytes : 0);

		if (write) {
			memcpy(low_bytes, buffer, bytes);
			write_config(bus, offset, bytes, value);
		} else {
			memcpy(buffer, low_bytes, bytes);
		}
	}
	return 0;
}

int disp_pci_init(disp_adapter_t *adapter, unsigned flags)
{
	struct dvg_bus *const bus = pci_bus_of(adapter);
	uint32_t wanted = flags & DISP_PCI_INIT_MASTER ? PCI_COMMAND_MASTER : 0;

	if (!bus) {
		devg_error_set(DEVG_ERR_NOT_FOUND,
			       "the module needs a PCI device, and this is none");
		return -1;
	}
	adapter->bus_type = DISP_BUS_TYPE_PCI;
	adapter->irq = bus->irq;
	for (unsigned i = 0; i < DVG_PCI_BARS; i++) {
		adapter->bus.pci.base[i] = bus->bars[i].base;
		adapter->bus.pci.apsize[i] = bus->bars[i].bytes;
		if (bus->bars[i].bytes && flags & (unsigned)DISP_PCI_INIT_BASE0 << i)
			wanted |= bus->bars[i].is_port ? PCI_COMMAND_IO : PCI_COMMAND_MEMORY;
	}
	const uint32_t command = read_config(bus, PCI_COMMAND, 2);

	/* The handle is the library's own: it keeps the bits for shutdown to clear again. */
	adapter->bus.pci.pci_handle |= (int)(wanted & ~command);
	if (wanted & ~command)
		write_config(bus, PCI_COMMAND, 2, command | wanted);
	return 0;
}

int disp_pci_shutdown(disp_adapter_t *adapter)
{
	struct dvg_bus *const bus = pci_bus_of(adapter);
	const uint32_t enabled = (uint32_t)adapter->bus.pci.pci_handle;

	if (!bus)
		return -1;
	if (enabled)
		write_config(bus, PCI_COMMAND, 2, read_config(bus, PCI_COMMAND, 2) & ~enabled);
	adapter->bus.pci.pci_handle = 0;
	return 0;
}

int disp_pci_read_config(disp_adapter_t *adapter, unsigned offset, unsigned count, size_t size,
			 void *buf)
{
	return transfer(pci_bus_of(adapter), false, offset, count, size, buf);
}

int disp_pci_write_config(disp_adapter_t *adapter, unsigned offset, unsigned count, size_t size,
			  void *buf)
{
	return transfer(pci_bus_of(adapter), true, offset, count, size, buf);
}

int disp_pci_dev_find(unsigned device_id, unsigned vendor_id, unsigned index, unsigned *bus,
		      unsigned *devfunc)
{
	const struct dvg_bus *const own = pci_bus_of(NULL);

	if (!own || index || own->identity.pci_vendor != vendor_id ||
	    own->identity.pci_device != device_id)
		return PCI_DEVICE_NOT_FOUND;
	*bus = own->pci_bus;
	*devfunc = own->pci_devfn;
	return 0;
}

int disp_pci_dev_read_config(unsigned bus, unsigned devfunc, unsigned offset, unsigned count,
			     size_t size, void *buf)
{
	return transfer(pci_bus_at(bus, devfunc), false, offset, count, size, buf);
}

int disp_pci_dev_write_config(unsigned bus, unsigned devfunc, unsigned offset, unsigned count,
			      size_t size, void *buf)
{
	return transfer(pci_bus_at(bus, devfunc), true, offset, count, size, buf);
}

int disp_pci_info(unsigned *lastbus, unsigned *version, unsigned *hardware)
{
	const struct dvg_bus *const bus = pci_bus_of(NULL);

	if (!bus)
		return -1;
	if (lastbus)
		*lastbus = bus->pci_bus;
	if (version)
		*version = 0x0210; /* PCI 2.1, whose calls these are */
	if (hardware)
		*hardware = 1; /* configuration mechanism 1 */
	return 0;
}

char *disp_get_rom_image(disp_adapter_t *adapter, int code_type, int *size, int map_bar,
			 int map_offset)
{
	struct dvg_bus *const bus = pci_bus_of(adapter);
	uint8_t *rom;
	size_t bytes, offset, length;

	/* These two lend the ROM an address, which is the host's business here. */
	(void)map_bar;
	(void)map_offset;
	if (!bus || !bus->ops->read_rom) {
		devg_error_set(DEVG_ERR_NOT_FOUND, "the device has no option ROM");
		return NULL;
	}
	if (bus->ops->read_rom(bus, &rom, &bytes))
		return NULL;
	if (dvg_rom_find_image(rom, bytes, code_type, &offset, &length)) {
		devg_host_free(rom);
		return NULL;
	}
	memmove(rom, rom + offset, length);
	if (size)
		*size = (int)length;
	return (char *)rom;
}
