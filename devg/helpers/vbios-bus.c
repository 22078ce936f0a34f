/* SPDX-License-Identifier: MIT */
/* What a video BIOS can reach. Whatever is not listed here reads as all ones and ignores writes. */
#include "devg/helpers/vbios.h"

#include "base/util.h"
#include "devg/helpers/vga.h"

#define PORT_TIMER_0 0x40
#define PORT_SYSTEM_CONTROL 0x61
#define PORT_CONFIG_ADDRESS 0xcf8
#define PORT_CONFIG_DATA 0xcfc
#define CONFIG_ENABLE 0x80000000u
#define BRIDGE_IDS 0x00081b36u /* of a generic virtual one */
#define TIMER_TICK_NS 838u
#define REFRESH_TICK_NS 15085u

#define PCI_COMMAND 0x04
#define PCI_COMMAND_MASTER 0x4u
#define PCI_BAR_0 0x10
#define PCI_BAR_END 0x28
#define PCI_BAR_FLAGS(is_port) ((is_port) ? 0x3u : 0xfu)
#define PCI_HEADER_BYTES 0x40
#define PCI_CONFIG_BYTES 0x100

enum pci_bios_status {
	PCI_BIOS_OK = 0x00,
	PCI_BIOS_UNSUPPORTED = 0x81,
	PCI_BIOS_NOT_FOUND = 0x86,
	PCI_BIOS_BAD_REGISTER = 0x87
};

/* Makers of virtual cards, which have the Bochs mode registers at ports 0x1ce to 0x1d1. */
static const uint16_t bochs_vendors[] = { 0x1234, 0x15ad, 0x1af4, 0x1b36, 0x80ee };

static uint32_t all_ones(unsigned bytes)
{
	return UINT32_MAX >> (32 - 8 * bytes);
}

static bool within(uint32_t address, unsigned bytes, uint64_t base, uint64_t length)
{
	return address >= base && address - base + bytes <= length;
}

bool dvg_pc_is_memory(uint32_t address, unsigned bytes)
{
	const uint32_t window_end = DVG_VGA_WINDOW + DVG_VGA_WINDOW_BYTES;

	return within(address, bytes, 0, DVG_VGA_WINDOW) ||
	       within(address, bytes, window_end, DVG_PC_MEMORY_BYTES - window_end);
}

static bool is_on_card(const struct dvg_bus *bus, enum dvg_space space, uint32_t address,
		       unsigned bytes)
{
	const bool is_port = space == DVG_SPACE_PORT;

	for (size_t i = 0; i < DVG_PCI_BARS; i++)
		if (bus->bars[i].is_port == is_port && bus->bars[i].base &&
		    within(address, bytes, bus->bars[i].base, bus->bars[i].bytes))
			return true;
	if (!is_port)
		return within(address, bytes, DVG_VGA_WINDOW, DVG_VGA_WINDOW_BYTES);
	for (size_t i = 0; i < DVG_COUNT(bochs_vendors); i++)
		if (bus->identity.pci_vendor == bochs_vendors[i] &&
		    within(address, bytes, 0x1ce, 4))
			return true;
	return within(address, bytes, 0x3b0, 0x30);
}

static uint32_t read_card(struct dvg_bus *bus, enum dvg_space space, uint32_t address,
			  unsigned bytes)
{
	const uint32_t value = bus->ops->read(bus, space, address, bytes);

	dvg_bus_trace(bus, false, space, address, bytes, value);
	return value;
}

static void write_card(struct dvg_bus *bus, enum dvg_space space, uint32_t address, unsigned bytes,
		       uint32_t value)
{
	dvg_bus_trace(bus, true, space, address, bytes, value);
	bus->ops->write(bus, space, address, bytes, value);
}

/* ---- Configuration space ---- */

static bool is_own_register(const struct dvg_pc *pc, uint16_t function, uint32_t offset,
			    unsigned bytes)
{
	const bool is_card =
		function == DVG_PC_CARD || function == (pc->bus->pci_bus << 8 | pc->bus->pci_devfn);

	return is_card && offset < PCI_CONFIG_BYTES && offset % bytes == 0;
}

/* The bit of `bars_being_sized` for an offset, or 0. */
static unsigned bar_bit(uint32_t offset)
{
	return offset >= PCI_BAR_0 && offset < PCI_BAR_END ? 1u << (offset - PCI_BAR_0) / 4 : 0;
}

static uint32_t read_config(struct dvg_pc *pc, uint16_t function, uint32_t offset, unsigned bytes)
{
	/* Without a host bridge a ROM concludes that there is no PCI. This one has only ids. */
	if (function == 0 && offset == 0)
		return BRIDGE_IDS & all_ones(bytes);
	if (!is_own_register(pc, function, offset, bytes))
		return all_ones(bytes);
	const uint32_t value = read_card(pc->bus, DVG_SPACE_CONFIG, offset, bytes);

	if (bytes != 4 || !(pc->bars_being_sized & bar_bit(offset)))
		return value;
	const struct dvg_bar *const bar = &pc->bus->bars[(offset - PCI_BAR_0) / 4];

	return (uint32_t)-bar->bytes | (value & PCI_BAR_FLAGS(bar->is_port));
}

/*
 * A card that could move its ranges or master the bus could reach other devices and the host's
 * memory. So of the standard header only the command register is writable, but for that bit, and
 * the sizing of a BAR is acted out.
 */
static void write_config(struct dvg_pc *pc, uint16_t function, uint32_t offset, unsigned bytes,
			 uint32_t value)
{
	if (!is_own_register(pc, function, offset, bytes))
		return;
	pc->bars_being_sized &= (uint8_t)~bar_bit(offset);
	if (value == UINT32_MAX)
		pc->bars_being_sized |= (uint8_t)bar_bit(offset);
	if (offset == PCI_COMMAND)
		write_card(pc->bus, DVG_SPACE_CONFIG, offset, bytes, value & ~PCI_COMMAND_MASTER);
	else if (offset >= PCI_HEADER_BYTES)
		write_card(pc->bus, DVG_SPACE_CONFIG, offset, bytes, value);
}

static void set_low_bits(long *reg, uint32_t mask, uint32_t value)
{
	*reg = (long)(((uint32_t)*reg & ~mask) | (value & mask));
}

static enum pci_bios_status find_card(vbios_regs_t *regs, bool matches)
{
	if (!matches || (uint16_t)regs->esi != 0)
		return PCI_BIOS_NOT_FOUND;
	set_low_bits(&regs->ebx, 0xffff, DVG_PC_CARD);
	return PCI_BIOS_OK;
}

static enum pci_bios_status serve_pci_bios(struct dvg_pc *pc, vbios_regs_t *regs)
{
	const struct dvg_identity *const identity = &pc->bus->identity;
	const uint16_t call = (uint16_t)regs->eax, offset = (uint16_t)regs->edi;

	if (call == 0xb101) { /* is there a PCI BIOS? */
		regs->eax = 0x01;
		regs->ebx = 0x0210;
		regs->ecx = 0;		/* the last bus */
		regs->edx = 0x20494350; /* "PCI " */
		return PCI_BIOS_OK;
	}
	if (call == 0xb102)
		return find_card(regs, (uint16_t)regs->edx == identity->pci_vendor &&
					       (uint16_t)regs->ecx == identity->pci_device);
	if (call == 0xb103)
		return find_card(regs, (uint16_t)(regs->ecx >> 8) == identity->pci_class);
	if (call < 0xb108 || call > 0xb10d)
		return PCI_BIOS_UNSUPPORTED;
	/* Three calls that read a byte, a word and a doubleword, then three that write. */
	const unsigned bytes = 1u << (call - 0xb108) % 3;

	if (offset >= PCI_CONFIG_BYTES || offset % bytes)
		return PCI_BIOS_BAD_REGISTER;
	if (call < 0xb10b)
		set_low_bits(&regs->ecx, all_ones(bytes),
			     read_config(pc, (uint16_t)regs->ebx, offset, bytes));
	else
		write_config(pc, (uint16_t)regs->ebx, offset, bytes,
			     (uint32_t)regs->ecx & all_ones(bytes));
	return PCI_BIOS_OK;
}

void dvg_pc_pci_bios(struct dvg_pc *pc, vbios_regs_t *regs)
{
	const enum pci_bios_status status = serve_pci_bios(pc, regs);

	set_low_bits(&regs->eax, 0xff00, (uint32_t)status << 8);
	set_low_bits(&regs->efl, DVG_PC_FLAG_CARRY, status ? DVG_PC_FLAG_CARRY : 0);
}

/* ---- The mainboard's ports ---- */

static bool is_config_data(const struct dvg_pc *pc, uint32_t port, unsigned bytes)
{
	return pc->config_address & CONFIG_ENABLE && within(port, bytes, PORT_CONFIG_DATA, 4);
}

static uint32_t config_offset(const struct dvg_pc *pc, uint32_t port)
{
	return (pc->config_address & 0xfc) | (port & 3);
}

/* A BIOS times its delays by the counter that runs down, or by the bit that marks DRAM refresh. */
static uint32_t read_mainboard(struct dvg_pc *pc, uint32_t port, unsigned bytes)
{
	if (is_config_data(pc, port, bytes))
		return read_config(pc, (uint16_t)(pc->config_address >> 8), config_offset(pc, port),
				   bytes);
	if (port == PORT_CONFIG_ADDRESS && bytes == 4)
		return pc->config_address;
	if (port == PORT_SYSTEM_CONTROL)
		return devg_host_time_ns() / REFRESH_TICK_NS & 1 ? 0x10 : 0;
	if (port != PORT_TIMER_0)
		return all_ones(bytes);
	pc->timer_high_byte_next = !pc->timer_high_byte_next;
	if (!pc->timer_high_byte_next)
		return pc->timer >> 8;
	pc->timer = (uint16_t) ~(devg_host_time_ns() / TIMER_TICK_NS);
	return pc->timer & 0xff;
}

static void write_mainboard(struct dvg_pc *pc, uint32_t port, unsigned bytes, uint32_t value)
{
	if (is_config_data(pc, port, bytes))
		write_config(pc, (uint16_t)(pc->config_address >> 8), config_offset(pc, port),
			     bytes, value);
	else if (port == PORT_CONFIG_ADDRESS && bytes == 4)
		pc->config_address = value;
}

uint32_t dvg_pc_read(struct dvg_pc *pc, enum dvg_space space, uint32_t address, unsigned bytes)
{
	uint32_t value = 0;

	if (space == DVG_SPACE_MEMORY && dvg_pc_is_memory(address, bytes)) {
		while (bytes--)
			value = value << 8 | pc->memory[address + bytes];
		return value;
	}
	if (is_on_card(pc->bus, space, address, bytes))
		return read_card(pc->bus, space, address, bytes);
	return space == DVG_SPACE_PORT ? read_mainboard(pc, address, bytes) : all_ones(bytes);
}

void dvg_pc_write(struct dvg_pc *pc, enum dvg_space space, uint32_t address, unsigned bytes,
		  uint32_t value)
{
	value &= all_ones(bytes);
	if (space == DVG_SPACE_MEMORY && dvg_pc_is_memory(address, bytes))
		for (unsigned i = 0; i < bytes; i++)
			pc->memory[address + i] = (uint8_t)(value >> 8 * i);
	else if (is_on_card(pc->bus, space, address, bytes))
		write_card(pc->bus, space, address, bytes, value);
	else if (space == DVG_SPACE_PORT)
		write_mainboard(pc, address, bytes, value);
}
