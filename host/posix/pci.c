/* SPDX-License-Identifier: MIT */
#include "host/posix/pci.h"

#include "host/posix/range.h"

int dvg_pci_find_bar(const struct dvg_bus *bus, enum dvg_space space, uint64_t address,
		     uint64_t bytes)
{
	for (int i = 0; i < DVG_PCI_BARS; i++) {
		const struct dvg_bar *const bar = &bus->bars[i];

		if (bar->bytes && space == (bar->is_port ? DVG_SPACE_PORT : DVG_SPACE_MEMORY) &&
		    dvg_range_holds(bar->base, bar->bytes, address, bytes))
			return i;
	}
	return -1;
}

bool dvg_pci_is_legacy(const struct dvg_bus *bus, enum dvg_space space, uint64_t address,
		       uint64_t bytes)
{
	if (bus->identity.pci_class != DVG_PCI_CLASS_VGA)
		return false;
	if (space == DVG_SPACE_MEMORY)
		return dvg_range_holds(DVG_VGA_WINDOW, DVG_VGA_WINDOW_BYTES, address, bytes);
	return space == DVG_SPACE_PORT &&
	       (dvg_range_holds(DVG_VGA_PORTS, DVG_VGA_PORT_COUNT, address, bytes) ||
		dvg_range_holds(DVG_BOCHS_PORTS, DVG_BOCHS_PORT_COUNT, address, bytes));
}

void *dvg_pci_refuse_mapping(uint64_t address, size_t bytes)
{
	devg_error_set(DEVG_ERR_INVALID, "the %zu bytes at 0x%llx are in none of the device's BARs",
		       bytes, (unsigned long long)address);
	return NULL;
}
