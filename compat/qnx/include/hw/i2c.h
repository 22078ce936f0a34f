/* SPDX-License-Identifier: MIT */
/* Commands for /dev/i2cN. Each structure is followed by the bytes sent or received. */
#ifndef _DEVG_QNX_HW_I2C_H
#define _DEVG_QNX_HW_I2C_H

#include <devctl.h>

#define I2C_ADDRFMT_10BIT 1
#define I2C_ADDRFMT_7BIT 2

#define I2C_SPEED_STANDARD 100000
#define I2C_SPEED_FAST 400000

#define DCMD_I2C_SET_BUS_SPEED ((int)0x80040502) /* a uint32_t in bit/s */
#define DCMD_I2C_SEND ((int)0x80100505)
#define DCMD_I2C_RECV ((int)0xc0100506)
#define DCMD_I2C_SENDRECV ((int)0xc0140507) /* the reply overwrites what was sent */
#define DCMD_I2C_LOCK 0x508
#define DCMD_I2C_UNLOCK 0x509

typedef struct {
	uint32_t addr; /* not shifted */
	uint32_t fmt;
} i2c_addr_t;

typedef struct {
	i2c_addr_t slave;
	uint32_t len, stop;
} i2c_send_t, i2c_recv_t;

typedef struct {
	i2c_addr_t slave;
	uint32_t send_len, recv_len, stop;
} i2c_sendrecv_t;

#endif
