/* SPDX-License-Identifier: MIT */
/* The registers, memory and ROM of an open function. Nothing outside it can be reached. */
#include "base/util.h"
#include "host/linux/linux.h"
#include "host/posix/arena.h"
#include "host/posix/files.h"
#include "host/posix/pci.h"
#include "host/posix/range.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>

#if defined(__x86_64__) || defined(__i386__)
#define ON_PC 1
#include <sys/io.h>
#else
#define ON_PC 0
#endif

#define EXTENDED_CONFIG_BYTES 4096
#define BIOS_DATA_BYTES 0x500

union word {
	uint8_t u8;
	uint16_t u16;
	uint32_t u32;
};

static struct linux_bus *device_of(struct dvg_bus *bus)
{
	return (struct linux_bus *)bus;
}

/* ---- Opening the ranges ---- */

static bool map_range(struct linux_range *range, uint64_t offset, size_t lead, uint64_t bytes)
{
	range->mapped_bytes = (size_t)DVG_MIN(lead + bytes, SIZE_MAX);
	if (range->fd >= 0)
		range->pages = dvg_map_low(range->mapped_bytes, PROT_READ | PROT_WRITE, MAP_SHARED,
					   range->fd, offset);
	range->start = range->pages ? range->pages + lead : NULL;
	return range->pages != NULL;
}

static const char *advice_for(int error)
{
	if (error == EPERM)
		return "; a locked-down kernel, as under Secure Boot, forbids this";
	if (error == EINVAL)
		return "; unbind the kernel's driver, or boot with iomem=relaxed";
	return "";
}

static devg_status open_bar(struct linux_bus *device, unsigned index)
{
	const struct dvg_bar *const bar = &device->bus.bars[index];
	struct linux_range *const range = &device->bars[index];
	char file[24];

	/* Only prefetchable memory, which has no registers, comes write-combined. */
	devg_text_format(file, sizeof(file), "resource%u_wc", index);
	range->fd = dvg_linux_open_file(&device->slot, file, O_RDWR);
	if (range->fd < 0) {
		devg_text_format(file, sizeof(file), "resource%u", index);
		range->fd = dvg_linux_open_file(&device->slot, file, O_RDWR);
	}
	if (bar->is_port ? range->fd >= 0 :
			   map_range(range, 0, (size_t)(bar->base % dvg_page_bytes()), bar->bytes))
		return DEVG_OK;
	return devg_error_set(dvg_status_of_errno(errno), "cannot map BAR %u of pci:%s: %s%s",
			      index, device->slot.name, strerror(errno), advice_for(errno));
}

/* Off a PC, the kernel offers the legacy ranges as files of the function's bus. */
static int open_legacy_file(const struct linux_bus *device, const char *file)
{
	const char *const slot = device->slot.name;
	char path[LINUX_PATH_BYTES];

	devg_text_format(path, sizeof(path), "/sys/class/pci_bus/%.*s/%s",
			 (int)(strrchr(slot, ':') - slot), slot, file);
	return dvg_fd_avoid_stdio(open(path, O_RDWR | O_CLOEXEC));
}

/* Routing the ranges to a second card would switch off the first, so that is never done. */
static void open_legacy(struct linux_bus *device)
{
	if (!dvg_linux_read_flag(&device->slot, "boot_vga")) {
		devg_text_format(device->no_legacy, sizeof(device->no_legacy),
				 "they belong to the card that the machine booted on");
		return;
	}
	device->vga_window.fd =
		ON_PC ? dvg_fd_avoid_stdio(open("/dev/mem", O_RDWR | O_SYNC | O_CLOEXEC)) :
			open_legacy_file(device, "legacy_mem");
	if (map_range(&device->vga_window, DVG_VGA_WINDOW, 0, DVG_VGA_WINDOW_BYTES) && !ON_PC)
		device->vga_ports.fd = open_legacy_file(device, "legacy_io");
	if (!device->vga_window.pages || (!ON_PC && device->vga_ports.fd < 0))
		devg_text_format(device->no_legacy, sizeof(device->no_legacy), "%s: %s",
				 ON_PC ? "/dev/mem" : "the bus's legacy files", strerror(errno));
}

devg_status dvg_linux_open_ranges(struct linux_bus *device)
{
	devg_status status = DEVG_OK;

	device->config_fd = dvg_linux_open_file(&device->slot, "config", O_RDWR);
	if (device->config_fd < 0)
		return devg_error_set(dvg_status_of_errno(errno),
				      "cannot open the configuration space of pci:%s: %s",
				      device->slot.name, strerror(errno));
	for (unsigned i = 0; i < DVG_PCI_BARS && !status; i++)
		if (device->bus.bars[i].bytes)
			status = open_bar(device, i);
	if (!status && device->bus.identity.pci_class == DVG_PCI_CLASS_VGA)
		open_legacy(device);
	return status;
}

static void release_range(const struct linux_range *range)
{
	if (range->pages)
		munmap(range->pages, range->mapped_bytes);
	if (range->fd >= 0)
		close(range->fd);
}

static void linux_close(struct dvg_bus *bus)
{
	struct linux_bus *const device = device_of(bus);

	for (unsigned i = 0; i < DVG_PCI_BARS; i++)
		release_range(&device->bars[i]);
	release_range(&device->vga_window);
	release_range(&device->vga_ports);
	if (device->enabled_by_us)
		dvg_linux_write_flag(&device->slot, "enable", false);
	if (device->config_fd >= 0)
		close(device->config_fd);
	if (device->lock_fd >= 0)
		close(device->lock_fd);
	devg_host_free(device);
}

/* ---- One access. Each reads into `word`, or writes it, in host order. ---- */

static void access_memory(volatile void *at, unsigned bytes, bool write, union word *word)
{
	if (write && bytes == 4)
		*(volatile uint32_t *)at = htole32(word->u32);
	else if (write && bytes == 2)
		*(volatile uint16_t *)at = htole16(word->u16);
	else if (write)
		*(volatile uint8_t *)at = word->u8;
	else if (bytes == 4)
		word->u32 = le32toh(*(volatile uint32_t *)at);
	else if (bytes == 2)
		word->u16 = le16toh(*(volatile uint16_t *)at);
	else
		word->u8 = *(volatile uint8_t *)at;
}

static bool access_file(int fd, uint64_t offset, unsigned bytes, bool write, union word *word)
{
	return (write ? pwrite(fd, word, bytes, (off_t)offset) :
			pread(fd, word, bytes, (off_t)offset)) == (ssize_t)bytes;
}

static bool access_legacy_port(const struct linux_bus *device, uint16_t port, unsigned bytes,
			       bool write, union word *word)
{
#if ON_PC
	/* The kernel grants ports to a thread. */
	static _Thread_local bool granted;

	(void)device;
	if (!granted && (ioperm(DVG_VGA_PORTS, DVG_VGA_PORT_COUNT, 1) != 0 ||
			 ioperm(DVG_BOCHS_PORTS, DVG_BOCHS_PORT_COUNT, 1) != 0))
		return false;
	granted = true;
	if (write && bytes == 4)
		outl(word->u32, port);
	else if (write && bytes == 2)
		outw(word->u16, port);
	else if (write)
		outb(word->u8, port);
	else
		word->u32 = bytes == 4 ? inl(port) : bytes == 2 ? inw(port) : inb(port);
	return true;
#else
	return access_file(device->vga_ports.fd, port, bytes, write, word);
#endif
}

/* The file is little-endian, unlike those of ports, and ends where the function's space does. */
static void access_config(int fd, uint64_t offset, unsigned bytes, bool write, union word *word)
{
	union word little = *word;

	if (write)
		access_memory(&little, bytes, true, word);
	if (access_file(fd, offset, bytes, write, &little) && !write)
		access_memory(&little, bytes, false, word);
}

static uint8_t *find_memory(const struct linux_bus *device, uint64_t address, uint64_t bytes)
{
	const int index = dvg_pci_find_bar(&device->bus, DVG_SPACE_MEMORY, address, bytes);

	if (index >= 0)
		return device->bars[index].start + (address - device->bus.bars[index].base);
	if (device->vga_window.pages &&
	    dvg_pci_is_legacy(&device->bus, DVG_SPACE_MEMORY, address, bytes))
		return device->vga_window.start + (address - DVG_VGA_WINDOW);
	return NULL;
}

static void access_any(struct linux_bus *device, enum dvg_space space, uint64_t address,
		       unsigned bytes, bool write, union word *word)
{
	struct dvg_bus *const bus = &device->bus;
	const int index = dvg_pci_find_bar(bus, space, address, bytes);
	const bool legacy = dvg_pci_is_legacy(bus, space, address, bytes);
	bool done = true;

	if (space == DVG_SPACE_CONFIG && dvg_range_holds(0, EXTENDED_CONFIG_BYTES, address, bytes))
		access_config(device->config_fd, address, bytes, write, word);
	else if (legacy && device->no_legacy[0])
		dvg_bus_fail(bus, DEVG_ERR_UNSUPPORTED,
			     "the module needs the legacy VGA ranges: %s", device->no_legacy);
	else if (space == DVG_SPACE_MEMORY && (legacy || index >= 0))
		access_memory(find_memory(device, address, bytes), bytes, write, word);
	else if (index >= 0)
		done = access_file(device->bars[index].fd, address - bus->bars[index].base, bytes,
				   write, word);
	else if (legacy)
		done = access_legacy_port(device, (uint16_t)address, bytes, write, word);
	if (!done)
		dvg_bus_fail(bus, dvg_status_of_errno(errno), "cannot reach port 0x%x: %s%s",
			     (unsigned)address, strerror(errno), advice_for(errno));
}

static uint32_t linux_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			   unsigned bytes)
{
	union word word = { .u32 = UINT32_MAX };

	if (!bus->status)
		access_any(device_of(bus), space, address, bytes, false, &word);
	return bytes == 4 ? word.u32 : bytes == 2 ? word.u16 : word.u8;
}

static void linux_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
			uint32_t value)
{
	union word word = { .u32 = value };

	if (bytes == 2)
		word.u16 = (uint16_t)value;
	else if (bytes == 1)
		word.u8 = (uint8_t)value;
	if (!bus->status)
		access_any(device_of(bus), space, address, bytes, true, &word);
}

static void *linux_map(struct dvg_bus *bus, uint64_t address, size_t bytes, bool *direct)
{
	void *const memory = find_memory(device_of(bus), address, bytes);

	*direct = true;
	if (memory)
		return memory;
	if (!dvg_pci_is_legacy(bus, DVG_SPACE_MEMORY, address, bytes))
		return dvg_pci_refuse_mapping(address, bytes);
	devg_error_set(DEVG_ERR_UNSUPPORTED, "cannot map the legacy VGA ranges: %s",
		       device_of(bus)->no_legacy);
	return NULL;
}

/* ---- The ROM ---- */

static devg_status linux_read_rom(struct dvg_bus *bus, uint8_t **rom, size_t *bytes)
{
	const struct linux_slot *const slot = &device_of(bus)->slot;
	char path[LINUX_PATH_BYTES];

	if (!dvg_linux_write_flag(slot, "rom", true))
		return devg_error_set(DEVG_ERR_NOT_FOUND, "pci:%s has no option ROM", slot->name);
	dvg_linux_path(slot, "rom", path);
	const devg_status status = dvg_file_read(path, DVG_PCI_MAX_ROM_BYTES, rom, bytes);

	dvg_linux_write_flag(slot, "rom", false);
	return status;
}

static bool linux_read_bios_data(struct dvg_bus *bus, uint8_t *data)
{
	const struct linux_bus *const device = device_of(bus);

	return ON_PC && device->rom_is_shadow &&
	       pread(device->vga_window.fd, data, BIOS_DATA_BYTES, 0) == BIOS_DATA_BYTES;
}

const struct dvg_bus_ops dvg_linux_ops = {
	.close = linux_close,
	.read = linux_read,
	.write = linux_write,
	.map = linux_map,
	.read_rom = linux_read_rom,
	.read_bios_data = linux_read_bios_data,
};
