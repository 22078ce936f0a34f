/* SPDX-License-Identifier: MIT */
/* What the hosts with a PCI function share: its header, and the ranges that it decodes. */
#ifndef HOST_POSIX_PCI_H
#define HOST_POSIX_PCI_H

#include "host/host.h"

#define DVG_PCI_CONFIG_BYTES 256
#define DVG_PCI_MAX_ROM_BYTES (16u << 20)

#define DVG_PCI_IDS 0x00
#define DVG_PCI_COMMAND 0x04
#define DVG_PCI_DECODE_PORTS 0x1u
#define DVG_PCI_DECODE_MEMORY 0x2u
#define DVG_PCI_CLASS 0x0a
#define DVG_PCI_CLASS_VGA 0x0300
#define DVG_PCI_CLASS_OTHER_DISPLAY 0x0380
#define DVG_PCI_BAR0 0x10
#define DVG_PCI_BAR_PORT 0x1u
#define DVG_PCI_ROM 0x30
#define DVG_PCI_ROM_ENABLE 0x1u

#define DVG_VGA_WINDOW 0xa0000
#define DVG_VGA_WINDOW_BYTES 0x20000
#define DVG_VGA_PORTS 0x3b0
#define DVG_VGA_PORT_COUNT 0x30
/* The BIOS of nearly every emulated VGA uses these too, whatever chip it claims to be. */
#define DVG_BOCHS_PORTS 0x1ce
#define DVG_BOCHS_PORT_COUNT 4

/* The BAR that holds the whole range, or -1. */
int dvg_pci_find_bar(const struct dvg_bus *bus, enum dvg_space space, uint64_t address,
		     uint64_t bytes);

/* Whether the function is a VGA and the range is among the fixed ones that a VGA decodes. */
bool dvg_pci_is_legacy(const struct dvg_bus *bus, enum dvg_space space, uint64_t address,
		       uint64_t bytes);

/* Sets the message for a mapping that is in neither, and gives NULL. */
void *dvg_pci_refuse_mapping(uint64_t address, size_t bytes);

#endif
