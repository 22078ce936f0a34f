/* SPDX-License-Identifier: MIT */
/* Device control. The only devices are the I2C buses of <hw/i2c.h>. */
#ifndef _DEVG_QNX_DEVCTL_H
#define _DEVG_QNX_DEVCTL_H

#include <sys/platform.h>

__BEGIN_DECLS

/* Both give 0 or an errno value. */
int devctl(int fd, int command, void *data, size_t bytes, int *info);
int devctlv(int fd, int command, int send_parts, int reply_parts, const struct iovec *send,
	    const struct iovec *reply, int *info);

__END_DECLS

#endif
