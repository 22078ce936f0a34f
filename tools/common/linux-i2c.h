/* SPDX-License-Identifier: MIT */
/* A Linux /dev/i2c-N as a devg_i2c_transfer_fn. */
#ifndef TOOLS_COMMON_LINUX_I2C_H
#define TOOLS_COMMON_LINUX_I2C_H

#include <devg/i2c.h>
#include <limits.h>

struct linux_i2c {
	char path[PATH_MAX];
	int fd;
	unsigned long functions; /* I2C_FUNC_* */
};

/* `name` is a path, a number or a connector. Waits a few seconds if the bus is locked. */
devg_status linux_i2c_open(struct linux_i2c *bus, const char *name);
void linux_i2c_close(struct linux_i2c *bus);

/* An SMBus-only adapter can read the first two blocks of an EDID, and no more. */
devg_i2c_transfer_fn linux_i2c_transfer;

#endif
