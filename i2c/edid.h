/* SPDX-License-Identifier: MIT */
/* Reading an EDID, with the retries and checks that real monitors need. */
#ifndef I2C_EDID_H
#define I2C_EDID_H

#include <devg/ddc.h>
#include <stdbool.h>

#define DVG_EDID_ADDRESS 0x50

typedef devg_status dvg_edid_block_fn(void *source, unsigned block, uint8_t data[128]);

/* As devg_ddc_read_edid(), for a chip that hands over whole blocks. */
devg_status dvg_edid_read_blocks(dvg_edid_block_fn *read, void *source, uint8_t *edid,
				 size_t capacity, size_t *bytes);

/* Both refuse a malformed transfer; the second also one that could write a monitor's EEPROM. */
devg_status dvg_i2c_check_messages(const struct devg_i2c_message *messages, size_t count);
devg_status dvg_i2c_check_transfer(const struct devg_i2c_message *messages, size_t count);

#endif
