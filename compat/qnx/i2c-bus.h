/* SPDX-License-Identifier: MIT */
/* The simulated bus behind /dev/i2cN: a monitor, and 256 byte-wide registers at other addresses. */
#ifndef COMPAT_QNX_I2C_BUS_H
#define COMPAT_QNX_I2C_BUS_H

#include "compat/qnx/qnx.h"

struct dvg_qnx_bus;

/* NULL, with a message, if memory ran out or `presets` is malformed. Release it with free(). */
struct dvg_qnx_bus *dvg_qnx_bus_create(const char *presets);

/* Attaches the current device's monitor. */
void dvg_qnx_bus_plug(struct dvg_qnx_bus *bus);

/* False if nothing acknowledged. Without `stop` the transfer goes on with the next message. */
bool dvg_qnx_bus_transfer(struct dvg_qnx_bus *bus, const struct devg_i2c_message *message,
			  bool stop);

#endif
