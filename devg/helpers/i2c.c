/* SPDX-License-Identifier: MIT */
/* The mode table's three I2C entries, for a module that has the general i2c_transfer. */
#include "devg/context.h"

static bool fill(struct devg_i2c_message *message, int address, uint8_t flags, uint8_t *data,
		 int bytes)
{
	*message = (struct devg_i2c_message){ (uint8_t)address, flags, (uint16_t)bytes, data };
	if (address >= 0 && address <= 0x7f && bytes >= 0 && bytes <= UINT16_MAX)
		return true;
	devg_error_set(DEVG_ERR_INVALID, "no I2C message has address %d and %d bytes", address,
		       bytes);
	return false;
}

static int transfer(disp_adapter_t *adapter, int busno, const struct devg_i2c_message *messages,
		    size_t count)
{
	const struct dvg_context *const context = dvg_context_of(adapter);

	if (!context || !context->ext.i2c_transfer) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the module has no i2c_transfer entry");
		return -1;
	}
	return context->ext.i2c_transfer(adapter, busno, messages, count) ? -1 : 0;
}

static int i2c_read(disp_adapter_t *adapter, int busno, int slaveaddr, uint8_t *ibuf, int ibytes)
{
	struct devg_i2c_message message;

	if (!fill(&message, slaveaddr, DEVG_I2C_READ, ibuf, ibytes))
		return -1;
	return transfer(adapter, busno, &message, 1);
}

static int i2c_write(disp_adapter_t *adapter, int busno, int slaveaddr, uint8_t *obuf, int obytes)
{
	struct devg_i2c_message message;

	if (!fill(&message, slaveaddr, 0, obuf, obytes))
		return -1;
	return transfer(adapter, busno, &message, 1);
}

static int i2c_writeread(disp_adapter_t *adapter, int busno, int slaveaddr, uint8_t *obuf,
			 int obytes, uint8_t *ibuf, int ibytes)
{
	struct devg_i2c_message messages[2];

	if (!fill(&messages[0], slaveaddr, 0, obuf, obytes) ||
	    !fill(&messages[1], slaveaddr, DEVG_I2C_READ, ibuf, ibytes))
		return -1;
	return transfer(adapter, busno, messages, 2);
}

void disp_i2c_add_funcs(disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, i2c_read, i2c_read, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, i2c_write, i2c_write, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, i2c_writeread, i2c_writeread, tabsize);
}
