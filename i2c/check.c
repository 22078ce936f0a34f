/* SPDX-License-Identifier: MIT */
#include "i2c/edid.h"

#define HIGHEST_ADDRESS 0x7f
#define LAST_EEPROM_ADDRESS 0x57 /* an EEPROM may answer at all eight settings of its pins */

devg_status dvg_i2c_check_messages(const struct devg_i2c_message *messages, size_t count)
{
	if (!messages || !count)
		return devg_error_set(DEVG_ERR_INVALID, "an I2C transfer needs a message");
	for (const struct devg_i2c_message *part = messages; part < messages + count; part++) {
		if (part->address > HIGHEST_ADDRESS)
			return devg_error_set(DEVG_ERR_INVALID,
					      "I2C address 0x%02x has more than 7 bits",
					      part->address);
		if (part->flags & ~DEVG_I2C_READ)
			return devg_error_set(DEVG_ERR_INVALID, "unknown I2C flags 0x%02x",
					      part->flags);
		if (part->length && !part->data)
			return devg_error_set(DEVG_ERR_INVALID, "an I2C message has no buffer");
		/* The target would be left driving its first bit, which can block the stop. */
		if (part->flags & DEVG_I2C_READ && !part->length)
			return devg_error_set(DEVG_ERR_INVALID, "an I2C read needs a byte or more");
	}
	return DEVG_OK;
}

devg_status dvg_i2c_check_transfer(const struct devg_i2c_message *messages, size_t count)
{
	const devg_status status = dvg_i2c_check_messages(messages, count);

	for (size_t i = 0; i < count && !status; i++) {
		const struct devg_i2c_message *const part = &messages[i];

		/* The first byte sets the offset, and any more would be stored. */
		if (part->address >= DVG_EDID_ADDRESS && part->address <= LAST_EEPROM_ADDRESS &&
		    !(part->flags & DEVG_I2C_READ) && part->length > 1)
			return devg_error_set(
				DEVG_ERR_PERMISSION,
				"a write to I2C address 0x%02x could alter the monitor's EEPROM",
				part->address);
	}
	return status;
}
