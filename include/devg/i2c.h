/* SPDX-License-Identifier: MIT */
/* I2C transfers, as applications, the framework and modules all describe them. */
#ifndef DEVG_I2C_H
#define DEVG_I2C_H

#include <devg/error.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DEVG_I2C_READ 0x1u

/* One part of a transfer. Parts are joined by repeated starts, and a stop follows the last. */
struct devg_i2c_message {
	uint8_t address; /* 7 bits, not shifted */
	uint8_t flags;	 /* DEVG_I2C_READ, or 0 to write */
	uint16_t length;
	uint8_t *data;
};

/*
 * Carries out one transfer. DEVG_ERR_NO_ACK says that nothing answered, and DEVG_ERR_UNSUPPORTED
 * that the controller cannot make a transfer of this shape.
 */
typedef devg_status devg_i2c_transfer_fn(void *bus, const struct devg_i2c_message *messages,
					 size_t count);

#ifdef __cplusplus
}
#endif

#endif
