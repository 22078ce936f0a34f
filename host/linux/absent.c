/* SPDX-License-Identifier: MIT */
/* Takes the place of this folder in a build without libpci. */
#include "host/posix/buses.h"

devg_status dvg_linux_open(const char *argument, uint32_t flags, struct dvg_bus **bus)
{
	(void)argument;
	(void)flags;
	(void)bus;
	return devg_error_set(
		DEVG_ERR_UNSUPPORTED,
		"pci: devices need devgkit built with libpci (on Debian, libpci-dev)");
}

devg_status dvg_linux_each(dvg_device_fn *visit, void *user)
{
	(void)visit;
	(void)user;
	return DEVG_OK;
}
