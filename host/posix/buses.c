/* SPDX-License-Identifier: MIT */
/* From a device's name to the host that opens it. */
#include "host/posix/buses.h"

#include "base/util.h"

#include <string.h>

static const struct kind {
	const char *name;
	devg_status (*open)(const char *argument, uint32_t flags, struct dvg_bus **bus);
	devg_status (*each)(dvg_device_fn *visit, void *user);
} kinds[] = {
	{ "soft", dvg_soft_open, dvg_soft_each },
	{ "pci", dvg_linux_open, dvg_linux_each },
	{ "qemu", dvg_qemu_open, dvg_qemu_each },
	{ "memory", dvg_memory_open, NULL }, /* no module matches it, so it is not listed */
};

devg_status dvg_host_bus_open(const char *device, uint32_t flags, struct dvg_bus **bus)
{
	const char *const name = device ? device : "soft";
	const size_t length = strcspn(name, ":");
	const char *const argument = name[length] ? name + length + 1 : NULL;

	*bus = NULL;
	for (size_t i = 0; i < DVG_COUNT(kinds); i++)
		if (strlen(kinds[i].name) == length && strncmp(kinds[i].name, name, length) == 0)
			return kinds[i].open(argument, flags, bus);
	return devg_error_set(
		DEVG_ERR_NOT_FOUND,
		"no device '%.*s'; there are soft, qemu:MODEL, pci:[DDDD:]BB:DD.F and "
		"memory[:FILE]",
		100, name);
}

devg_status dvg_host_each_device(dvg_device_fn *visit, void *user)
{
	devg_status status = DEVG_OK;

	for (size_t i = 0; i < DVG_COUNT(kinds) && status == DEVG_OK; i++)
		if (kinds[i].each)
			status = kinds[i].each(visit, user);
	return status;
}
