/* SPDX-License-Identifier: MIT */
/* For the results of disp_pci_*(), whose addresses are plain. There is no pci_attach(). */
#ifndef _DEVG_QNX_HW_PCI_H
#define _DEVG_QNX_HW_PCI_H

#include <stdint.h>

#define PCI_SUCCESS 0
#define PCI_DEVICE_NOT_FOUND 0x86
#define PCI_BAD_REGISTER_NUMBER 0x87

#define PCI_MEM_ADDR(address) ((address) & ~(uint64_t)0xf)
#define PCI_IO_ADDR(address) ((address) & ~(uint64_t)0x3)

#endif
