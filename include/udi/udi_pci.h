/* SPDX-License-Identifier: MIT */
/*
 * UDI's binding to the PCI bus. Define UDI_PCI_VERSION as 0x101 before including it.
 *
 * A "device" line in udiprops.txt matches on these attributes, and udi_instance_attr_get() reads
 * them:
 *
 *	strings	bus_type ("pci"), identifier, address_locator, physical_locator
 *	ubit32	pci_vendor_id, pci_device_id, pci_revision_id,
 *		pci_subsystem_vendor_id, pci_subsystem_id,
 *		pci_base_class (or pci_baseclass), pci_sub_class, pci_prog_if,
 *		pci_slot, pci_unit_address (bus << 8 | device << 3 | function)
 */
#ifndef _UDI_PCI_H
#define _UDI_PCI_H

#if defined(UDI_PCI_VERSION) && UDI_PCI_VERSION != 0x101
#error "UDI_PCI_VERSION must be 0x101"
#endif

#include "udi_physio.h"

/*
 * regset_idx for udi_pio_map(). I/O and memory BARs are used alike. Of the two numbers that a
 * 64-bit BAR occupies, give the first.
 */
#define UDI_PCI_BAR_0 0
#define UDI_PCI_BAR_1 1
#define UDI_PCI_BAR_2 2
#define UDI_PCI_BAR_3 3
#define UDI_PCI_BAR_4 4
#define UDI_PCI_BAR_5 5
#define UDI_PCI_CONFIG_SPACE 255

#endif /* _UDI_PCI_H */
