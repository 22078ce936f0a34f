/* SPDX-License-Identifier: MIT */
#include "udi-adapter/env/bridge.h"

#include "udi-adapter/env/props.h"

#include <graphics/disputil.h>

#define PCI_CONFIG_BYTES 256
#define PCI_BAR_0 0x10
#define PCI_BAR_PORT 0x1u
#define PCI_BAR_PREFETCHABLE 0x8u

/* The attributes that are fields of configuration space. The first five make up `identifier`. */
static const struct {
	const char *name;
	uint8_t offset, bytes;
} pci_fields[] = {
	{ "pci_vendor_id", 0x00, 2 },	 { "pci_device_id", 0x02, 2 },
	{ "pci_revision_id", 0x08, 1 },	 { "pci_subsystem_vendor_id", 0x2c, 2 },
	{ "pci_subsystem_id", 0x2e, 2 }, { "pci_base_class", 0x0b, 1 },
	{ "pci_baseclass", 0x0b, 1 },	 { "pci_sub_class", 0x0a, 1 },
	{ "pci_prog_if", 0x09, 1 },
};

static uint32_t read_config(disp_adapter_t *adapter, unsigned offset, unsigned bytes)
{
	uint32_t word = UINT32_MAX;

	disp_pci_read_config(adapter, offset & ~3u, 1, sizeof(word), &word);
	return word >> offset % 4 * 8 & UINT32_MAX >> (32 - bytes * 8);
}

static bool publish_number(struct dvg_udi_instance *child, const char *name, uint32_t value)
{
	udi_instance_attr_list_t entry = { "", UDI_ATTR32_INIT(value), 4, UDI_ATTR_UBIT32 };

	udi_strcpy(entry.attr_name, name);
	return dvg_udi_attribute_put(child, &entry, 0);
}

static bool publish_string(struct dvg_udi_instance *child, const char *name, const char *value)
{
	udi_instance_attr_list_t entry = { "", "", (uint8_t)(strlen(value) + 1), UDI_ATTR_STRING };

	udi_strcpy(entry.attr_name, name);
	udi_strcpy((char *)entry.attr_value, value);
	return dvg_udi_attribute_put(child, &entry, 0);
}

static bool publish_pci(disp_adapter_t *adapter, struct dvg_udi_instance *child)
{
	uint32_t values[DVG_COUNT(pci_fields)];
	unsigned bus = 0, devfn = 0;
	char identifier[24], address[8], slot[4];
	bool done = true;

	for (size_t i = 0; i < DVG_COUNT(pci_fields); i++) {
		values[i] = read_config(adapter, pci_fields[i].offset, pci_fields[i].bytes);
		done = done && publish_number(child, pci_fields[i].name, values[i]);
	}
	disp_pci_dev_find(values[1], values[0], 0, &bus, &devfn);
	udi_snprintf(identifier, sizeof(identifier), "%04X%04X%02X%04X%04X", values[0], values[1],
		     values[2], values[3], values[4]);
	udi_snprintf(address, sizeof(address), "%02X%02X%X", bus, devfn >> 3, devfn & 7);
	udi_snprintf(slot, sizeof(slot), "%02X", devfn >> 3);
	return done && publish_string(child, "bus_type", "pci") &&
	       publish_number(child, "pci_unit_address", bus << 8 | devfn) &&
	       publish_number(child, "pci_slot", devfn >> 3) &&
	       publish_string(child, "identifier", identifier) &&
	       publish_string(child, "address_locator", address) &&
	       publish_string(child, "physical_locator", slot);
}

/* How a "device" line compares with the device. */
struct match {
	unsigned equal; /* attributes, up to the first that differs */
	char differs[UDI_MAX_ATTR_NAMELEN];
	char unknown[UDI_MAX_ATTR_NAMELEN]; /* one that the bus lacks, taken for a misspelling */
};

static struct match compare_line(struct dvg_udi_instance *child, const char *tokens)
{
	struct match match = { 0 };

	while (*tokens && !*match.differs) {
		udi_instance_attr_list_t wanted;

		dvg_udi_props_attribute(&tokens, 0, &wanted);
		const udi_instance_attr_list_t *const found =
			dvg_udi_attribute_find(child, wanted.attr_name, 0);

		if (found && memcmp(found, &wanted, sizeof(wanted)) == 0)
			match.equal++;
		else
			udi_strcpy(found ? match.differs : match.unknown, wanted.attr_name);
	}
	/* A line made of unknown attributes alone does not match. */
	if (!match.equal && !*match.differs)
		udi_strcpy(match.differs, match.unknown);
	return match;
}

/* `differs` is empty if the driver has no "device" line. */
static devg_status refuse_device(struct dvg_udi_instance *child, const char *differs)
{
	const udi_instance_attr_list_t *const id = dvg_udi_attribute_find(child, "identifier", 0);
	const char *const ids = id ? (const char *)id->attr_value : NULL;
	char device[24] = "which is not PCI";

	if (ids)
		devg_text_format(device, sizeof(device), "PCI %.*s:%.*s", 4, ids, 4, ids + 4);
	return devg_error_set(
		DEVG_ERR_NOT_FOUND,
		"no device line of UDI driver %s matches this device, %s (%s%s); the option any-device binds it regardless",
		child->name, device, *differs ? "the nearest differs in " : "it has none", differs);
}

static devg_status check_match(devg_udi *env, struct dvg_udi_instance *child)
{
	struct match nearest = { 0 };

	for (const char *at = NULL; (at = dvg_udi_props_next(child->props, "device", at));) {
		dvg_udi_props_skip(&at, 2);
		const struct match match = compare_line(child, at);

		if (!*match.differs) {
			if (*match.unknown)
				dvg_udi_warn(child,
					     "matches devices on '%s', which the bus does not have",
					     match.unknown);
			return dvg_udi_take_fault(env);
		}
		if (match.equal >= nearest.equal)
			nearest = match;
	}
	return env->flags & DEVG_UDI_ANY_DEVICE ? DEVG_OK : refuse_device(child, nearest.differs);
}

static devg_status open_bridge(devg_udi *env, struct dvg_udi_instance *child)
{
	struct dvg_udi_bridge *const bridge = devg_host_alloc(sizeof(*bridge));

	if (!bridge)
		return DEVG_ERR_NO_MEMORY;
	env->bridge = bridge;
	env->bus = &dvg_udi_bridge_bus;
	UDI_QUEUE_INIT(&bridge->spare_events);
	bridge->config.config_of = env->adapter;
	bridge->config.bytes = PCI_CONFIG_BYTES;
	bridge->is_pci = env->adapter && disp_pci_init(env->adapter, DISP_PCI_INIT_ALL) == 0;
	if (!(bridge->is_pci ? publish_pci(env->adapter, child) :
			       publish_string(child, "bus_type", "system")))
		return DEVG_ERR_NO_MEMORY;
	return check_match(env, child);
}

static void close_bridge(devg_udi *env)
{
	struct dvg_udi_bridge *const bridge = env->bridge;

	dvg_udi_interrupts_detach(env);
	for (struct dvg_udi_regset *bar = bridge->bars; bar < bridge->bars + DVG_UDI_BARS; bar++)
		if (bar->bytes && !bar->is_port)
			disp_munmap_device_memory((void *)bar->handle, bar->bytes);
	if (bridge->is_pci)
		disp_pci_shutdown(env->adapter);
	devg_host_free(bridge);
	env->bridge = NULL;
	env->bus = NULL;
}

static bool map_bar(disp_adapter_t *adapter, unsigned index, struct dvg_udi_regset *bar)
{
	const uint32_t type = read_config(adapter, PCI_BAR_0 + 4 * index, 4);
	const disp_paddr_t base = adapter->bus.pci.base[index];
	/* A window is named by 32-bit offsets. */
	const size_t bytes = (size_t)DVG_MIN(adapter->bus.pci.apsize[index], UINT32_MAX);

	bar->is_port = type & PCI_BAR_PORT;
	bar->is_memory = !bar->is_port && type & PCI_BAR_PREFETCHABLE;
	bar->handle = (uintptr_t)base;
	if (!bar->is_port)
		bar->handle = (uintptr_t)disp_mmap_device_memory(
			base, bytes,
			DISP_PROT_READ | DISP_PROT_WRITE | (bar->is_memory ? 0 : DISP_PROT_NOCACHE),
			bar->is_memory ? DISP_MAP_WRITECOMBINE : 0);
	bar->bytes = bar->handle ? bytes : 0;
	return bar->handle;
}

const struct dvg_udi_regset *dvg_udi_bridge_regset(devg_udi *env, uint32_t index)
{
	struct dvg_udi_bridge *const bridge = env->bridge;

	if (!bridge || !bridge->bound || env->running->instance != &env->provider) {
		devg_error_set(DEVG_ERR_DRIVER, "it is not bound to a bus");
		return NULL;
	}
	if (bridge->is_pci && index == UDI_PCI_CONFIG_SPACE)
		return &bridge->config;
	if (!bridge->is_pci || index >= DVG_UDI_BARS || !env->adapter->bus.pci.apsize[index]) {
		devg_error_set(DEVG_ERR_DRIVER, "the device has no such set");
		return NULL;
	}
	struct dvg_udi_regset *const bar = &bridge->bars[index];

	return bar->bytes || map_bar(env->adapter, index, bar) ? bar : NULL;
}

static void receive(devg_udi *env, struct dvg_udi_block *block)
{
	struct dvg_udi_end *const device = block->target->peer;

	if (!device) {
		dvg_udi_block_discard(env, block);
	} else if (block->op == DVG_OP_bus_bind_req) {
		env->bridge->bound = true;
		block->args[0] = env->bridge->is_pci ? UDI_DMA_LITTLE_ENDIAN : UDI_DMA_ANY_ENDIAN;
		block->args[1] = UDI_OK;
		dvg_udi_post(env, block, DVG_OP_bus_bind_ack, device);
	} else if (block->op == DVG_OP_bus_unbind_req) {
		dvg_udi_interrupts_detach(env);
		env->bridge->bound = false;
		dvg_udi_post(env, block, DVG_OP_bus_unbind_ack, device);
	} else {
		dvg_udi_interrupts_receive(env, block);
	}
}

const struct dvg_udi_bus dvg_udi_bridge_bus = { open_bridge, close_bridge, receive,
						dvg_udi_interrupts_poll };

void udi_dma_constraints_free(udi_dma_constraints_t constraints)
{
	(void)constraints; /* the handle in the bind ack stands for nothing */
}
