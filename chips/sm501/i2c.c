/* SPDX-License-Identifier: MIT */
/*
 * The SM501's I2C controller. It moves 1 to 16 bytes between a start and a stop, and has no
 * repeated start. An EEPROM does not mind, because it keeps its place from one read to the next.
 */
#include "sm501.h"

#define EDID_ADDRESS 0x50
#define POLL_US 100
#define MAX_POLLS 500 /* 16 bytes take 1.6 ms at 100 kHz */

static devg_status wait_until_done(uintptr_t registers, uint8_t address)
{
	uint8_t status = in8(registers + I2C_STATUS);

	for (int i = 0; i < MAX_POLLS && !(status & (I2C_STATUS_DONE | I2C_STATUS_ERROR)); i++) {
		disp_usecspin(POLL_US);
		status = in8(registers + I2C_STATUS);
	}
	if ((status & (I2C_STATUS_DONE | I2C_STATUS_ERROR)) == I2C_STATUS_DONE)
		return DEVG_OK;
	if (status & I2C_STATUS_ERROR || !(status & I2C_STATUS_ACK))
		return devg_error_set(DEVG_ERR_NO_ACK, "nothing answers at I2C address 0x%02x",
				      address);
	return devg_error_set(DEVG_ERR_TIMEOUT, "the I2C transfer to 0x%02x did not end", address);
}

static devg_status run_burst(uintptr_t registers, uint8_t address, bool read, uint8_t *data,
			     unsigned bytes)
{
	out8(registers + I2C_STATUS, 0);
	out8(registers + I2C_ADDRESS, (uint8_t)(address << 1 | read));
	out8(registers + I2C_BYTE_COUNT, (uint8_t)(bytes - 1));
	for (unsigned i = 0; !read && i < bytes; i++)
		out8(registers + I2C_DATA + i, data[i]);
	out8(registers + I2C_CONTROL, I2C_CONTROL_ENABLE | I2C_CONTROL_START);
	const devg_status status = wait_until_done(registers, address);

	for (unsigned i = 0; read && !status && i < bytes; i++)
		data[i] = in8(registers + I2C_DATA + i);
	out8(registers + I2C_CONTROL, I2C_CONTROL_ENABLE);
	return status;
}

static bool can_run(const struct devg_i2c_message *message, size_t count)
{
	const bool is_eeprom = message->address == EDID_ADDRESS;

	if (!message->length || (count > 1 && !is_eeprom))
		return false;
	return message->length <= I2C_DATA_BYTES || (is_eeprom && message->flags & DEVG_I2C_READ);
}

devg_status sm501_i2c_run(uintptr_t registers, const struct devg_i2c_message *messages,
			  size_t count)
{
	devg_status status = DEVG_OK;

	for (size_t i = 0; i < count; i++)
		if (!can_run(&messages[i], count))
			return devg_error_set(DEVG_ERR_UNSUPPORTED,
					      "the SM501's I2C controller moves 1 to 16 bytes at a "
					      "time, and has no repeated start");
	for (const struct devg_i2c_message *message = messages; message < messages + count;
	     message++) {
		for (unsigned done = 0; !status && done < message->length; done += I2C_DATA_BYTES) {
			const unsigned left = message->length - done;

			status = run_burst(registers, message->address,
					   message->flags & DEVG_I2C_READ, message->data + done,
					   left < I2C_DATA_BYTES ? left : I2C_DATA_BYTES);
		}
	}
	return status;
}
