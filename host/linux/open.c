/* SPDX-License-Identifier: MIT */
/* Finds display functions, and takes one only when nothing else has it. */
#include "base/util.h"
#include "host/linux/linux.h"
#include "host/posix/buses.h"
#include "host/posix/files.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <pci/pci.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define CLASS_OLD_VGA 0x0001
#define SHADOW_ROM_ADDRESS 0xc0000
#define FACTS (PCI_FILL_IDENT | PCI_FILL_CLASS)
#define RESOURCES (PCI_FILL_IRQ | PCI_FILL_BASES | PCI_FILL_SIZES | PCI_FILL_ROM_BASE)

struct address {
	unsigned long domain, bus, device, function;
};

/* ---- libpci ---- */

/* Its error handler may not return, and by default ends the process. */
static _Thread_local jmp_buf libpci_escape;

static __attribute__((noreturn)) DEVG_PRINTF(1, 2) void on_libpci_error(char *format, ...)
{
	char text[DVG_MESSAGE_BYTES];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	devg_error_set(DEVG_ERR_IO, "libpci: %s", text);
	longjmp(libpci_escape, 1);
}

static void on_libpci_warning(char *format, ...)
{
	(void)format;
}

/* Runs `work` with libpci started. It uses sysfs only, and never the configuration ports. */
static devg_status with_libpci(void (*work)(struct pci_access *, void *), void *argument)
{
	struct pci_access *const access = pci_alloc();

	access->method = PCI_ACCESS_SYS_BUS_PCI;
	access->error = on_libpci_error;
	access->warning = on_libpci_warning;
	if (setjmp(libpci_escape)) {
		pci_cleanup(access);
		return DEVG_ERR_IO;
	}
	pci_init(access);
	work(access, argument);
	pci_cleanup(access);
	return DEVG_OK;
}

static bool is_display(struct dvg_identity identity)
{
	return identity.pci_class >> 8 == PCI_BASE_CLASS_DISPLAY;
}

static struct dvg_identity identity_of(const struct pci_dev *function)
{
	const uint16_t pci_class = function->device_class == CLASS_OLD_VGA ? PCI_CLASS_DISPLAY_VGA :
									     function->device_class;

	return (struct dvg_identity){ NULL, function->vendor_id, function->device_id, pci_class };
}

static struct linux_slot slot_at(struct address address)
{
	struct linux_slot slot;

	devg_text_format(slot.name, sizeof(slot.name), "%04lx:%02lx:%02lx.%lx", address.domain,
			 address.bus, address.device, address.function);
	return slot;
}

/* ---- Listing ---- */

struct visitor {
	dvg_device_fn *visit;
	void *user;
};

static void list_function(struct pci_dev *function, const struct visitor *visitor)
{
	const struct linux_slot slot = slot_at((struct address){
		(unsigned)function->domain, function->bus, function->dev, function->func });
	const struct dvg_identity identity = identity_of(function);
	char name[32], description[256], holder[LINUX_NAME_BYTES];
	struct devg_listing entry = { .size = sizeof(entry), .name = name };

	devg_text_format(name, sizeof(name), "pci:%s", slot.name);
	entry.description = pci_lookup_name(function->access, description, sizeof(description),
					    PCI_LOOKUP_VENDOR | PCI_LOOKUP_DEVICE,
					    function->vendor_id, function->device_id);
	if (dvg_linux_bound_driver(&slot, holder))
		entry.holder = holder;
	visitor->visit(visitor->user, &entry, &identity);
}

static uint64_t order_of(const struct pci_dev *function)
{
	return (uint64_t)function->domain << 16 |
	       (uint64_t)(function->bus << 8 | function->dev << 3 | function->func);
}

/* libpci has the functions in no order. */
static struct pci_dev *next_display(struct pci_access *access, const struct pci_dev *after)
{
	struct pci_dev *next = NULL;

	for (struct pci_dev *function = access->devices; function; function = function->next) {
		pci_fill_info(function, FACTS);
		if (is_display(identity_of(function)) &&
		    (!after || order_of(function) > order_of(after)) &&
		    (!next || order_of(function) < order_of(next)))
			next = function;
	}
	return next;
}

static void list_displays(struct pci_access *access, void *visitor)
{
	pci_scan_bus(access);
	for (struct pci_dev *function = NULL; (function = next_display(access, function));)
		list_function(function, visitor);
}

devg_status dvg_linux_each(dvg_device_fn *visit, void *user)
{
	if (access("/sys/bus/pci/devices", R_OK) != 0)
		return DEVG_OK;
	return with_libpci(list_displays, &(struct visitor){ visit, user });
}

/* ---- Opening ---- */

static bool take_field(const char **text, unsigned long max, char end, unsigned long *value)
{
	char *rest;

	if (!isxdigit((uint8_t) * *text))
		return false;
	*value = strtoul(*text, &rest, 16);
	*text = rest + 1;
	return *rest == end && *value <= max;
}

static bool parse_address(const char *text, struct address *address)
{
	*address = (struct address){ 0 };
	if (strchr(text, ':') != strrchr(text, ':') &&
	    !take_field(&text, INT32_MAX, ':', &address->domain))
		return false;
	return take_field(&text, 0xff, ':', &address->bus) &&
	       take_field(&text, 0x1f, '.', &address->device) &&
	       take_field(&text, 7, '\0', &address->function);
}

struct lookup {
	struct linux_bus *device;
	struct address address;
};

static void describe_function(struct pci_access *access, void *argument)
{
	const struct lookup *const lookup = argument;
	const struct address *const at = &lookup->address;
	struct dvg_bus *const bus = &lookup->device->bus;
	struct pci_dev *const function = pci_get_dev(access, (int)at->domain, (int)at->bus,
						     (int)at->device, (int)at->function);

	pci_fill_info(function, FACTS | RESOURCES);
	bus->identity = identity_of(function);
	bus->pci_bus = function->bus;
	bus->pci_devfn = (uint8_t)(function->dev << 3 | function->func);
	bus->irq = function->irq > 0 ? function->irq : -1;
	for (unsigned i = 0; i < DVG_PCI_BARS; i++) {
		const bool is_port = function->base_addr[i] & PCI_BASE_ADDRESS_SPACE_IO;
		const uint64_t base =
			function->base_addr[i] & (is_port ? PCI_ADDR_IO_MASK : PCI_ADDR_MEM_MASK);

		if (base)
			bus->bars[i] = (struct dvg_bar){ base, function->size[i], is_port };
	}
	lookup->device->rom_is_shadow =
		(function->rom_base_addr & PCI_ROM_ADDRESS_MASK) == SHADOW_ROM_ADDRESS;
	pci_free_dev(function);
}

static devg_status check_unclaimed(const struct linux_bus *device)
{
	const char *const slot = device->slot.name;
	char holder[LINUX_NAME_BYTES];

	if (!is_display(device->bus.identity))
		return devg_error_set(
			DEVG_ERR_UNSUPPORTED,
			"pci:%s is of class %04x, not a display; --force takes it anyway", slot,
			device->bus.identity.pci_class);
	/* The stub is there only to keep other drivers away. */
	if (dvg_linux_bound_driver(&device->slot, holder) && strcmp(holder, "pci-stub") != 0)
		return devg_error_set(
			DEVG_ERR_BUSY,
			"the kernel driver %s holds pci:%s; release it with 'echo %s > "
			"/sys/bus/pci/drivers/%s/unbind', or use --force",
			holder, slot, slot, holder);
	for (unsigned i = 0; i < DVG_PCI_BARS; i++)
		if (!device->bus.bars[i].is_port &&
		    dvg_linux_memory_user(&device->slot, &device->bus.bars[i], holder))
			return devg_error_set(
				DEVG_ERR_BUSY,
				"the kernel's frame buffer %s holds the memory of pci:%s; "
				"unbind it under /sys/bus/platform/drivers, or use --force",
				holder, slot);
	return DEVG_OK;
}

/* The lock is on a file that only root can open, and the kernel drops it however we end. */
static devg_status take_lock(struct linux_bus *device)
{
	const char *const slot = device->slot.name;
	unsigned bar = 0;
	char file[16];

	while (bar < DVG_PCI_BARS && !device->bus.bars[bar].bytes)
		bar++;
	if (bar == DVG_PCI_BARS)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "pci:%s has no BAR with an address",
				      slot);
	devg_text_format(file, sizeof(file), "resource%u", bar);
	device->lock_fd = dvg_linux_open_file(&device->slot, file, O_RDWR);
	if (device->lock_fd < 0)
		return devg_error_set(dvg_status_of_errno(errno),
				      "cannot open pci:%s: %s; run as root", slot, strerror(errno));
	if (flock(device->lock_fd, LOCK_EX | LOCK_NB) != 0)
		return devg_error_set(DEVG_ERR_BUSY,
				      "pci:%s is in use by another devgkit program; end that first",
				      slot);
	return DEVG_OK;
}

static devg_status take(struct linux_bus *device, struct address address, uint32_t flags)
{
	char path[LINUX_PATH_BYTES];

	dvg_linux_path(&device->slot, "", path);
	if (access(path, F_OK) != 0)
		return devg_error_set(DEVG_ERR_NOT_FOUND,
				      "no device pci:%s; 'devgctl list' shows the displays",
				      device->slot.name);
	devg_status status = with_libpci(describe_function, &(struct lookup){ device, address });

	if (!status && !(flags & DEVG_OPEN_FORCE))
		status = check_unclaimed(device);
	if (!status)
		status = take_lock(device);
	if (status)
		return status;
	/* This wakes the function, and has it decode its BARs. */
	if (!dvg_linux_read_flag(&device->slot, "enable"))
		device->enabled_by_us = dvg_linux_write_flag(&device->slot, "enable", true);
	return dvg_linux_open_ranges(device);
}

devg_status dvg_linux_open(const char *argument, uint32_t flags, struct dvg_bus **bus)
{
	struct address address;

	if (!argument || !parse_address(argument, &address))
		return devg_error_set(
			DEVG_ERR_INVALID,
			"a PCI device is named pci:[DDDD:]BB:DD.F, such as pci:00:02.0");
	struct linux_bus *const device = devg_host_alloc(sizeof(*device));

	if (!device)
		return DEVG_ERR_NO_MEMORY;
	device->bus.ops = &dvg_linux_ops;
	device->slot = slot_at(address);
	device->lock_fd = device->config_fd = device->vga_window.fd = device->vga_ports.fd = -1;
	for (unsigned i = 0; i < DVG_PCI_BARS; i++)
		device->bars[i].fd = -1;
	const devg_status status = take(device, address, flags);

	if (status)
		dvg_linux_ops.close(&device->bus);
	else
		*bus = &device->bus;
	return status;
}
