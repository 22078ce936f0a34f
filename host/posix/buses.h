/* SPDX-License-Identifier: MIT */
/*
 * The kinds of device on a hosted system. An open call gets what follows the colon of the device's
 * name, or NULL if there is no colon.
 */
#ifndef HOST_POSIX_BUSES_H
#define HOST_POSIX_BUSES_H

#include "host/host.h"

devg_status dvg_soft_open(const char *argument, uint32_t flags, struct dvg_bus **bus);
devg_status dvg_soft_each(dvg_device_fn *visit, void *user);

devg_status dvg_qemu_open(const char *argument, uint32_t flags, struct dvg_bus **bus);
devg_status dvg_qemu_each(dvg_device_fn *visit, void *user);

devg_status dvg_linux_open(const char *argument, uint32_t flags, struct dvg_bus **bus);
devg_status dvg_linux_each(dvg_device_fn *visit, void *user);

devg_status dvg_memory_open(const char *argument, uint32_t flags, struct dvg_bus **bus);

#endif
