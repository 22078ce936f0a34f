/* SPDX-License-Identifier: MIT */
/* Talking to a monitor over any I2C bus: its EDID by E-DDC, and its controls by DDC/CI. */
#ifndef DEVG_DDC_H
#define DEVG_DDC_H

#include <devg/i2c.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Reads until two passes agree. *bytes is what was stored: whole blocks, as many as fit. If only
 * an extension fails, the blocks before it are stored, the result is DEVG_OK and the error message
 * names the cause; otherwise success leaves that message empty.
 */
devg_status devg_ddc_read_edid(devg_i2c_transfer_fn *transfer, void *bus, uint8_t *edid,
			       size_t capacity, size_t *bytes);

/*
 * The DDC/CI calls sleep for as long as the protocol gives the monitor, 40 ms or more, and retry a
 * few times. Make one at a time on a bus. A monitor without DDC/CI gives DEVG_ERR_NO_ACK, one that
 * stays busy DEVG_ERR_BUSY, and one whose replies stay garbled DEVG_ERR_BAD_DATA.
 */

/* `code` is an MCCS feature, such as 0x10 for brightness. DEVG_ERR_UNSUPPORTED if it is absent. */
devg_status devg_ddc_get_feature(devg_i2c_transfer_fn *transfer, void *bus, uint8_t code,
				 uint16_t *value, uint16_t *maximum);

/* The protocol has no reply to this: get the feature to learn whether the value was taken. */
devg_status devg_ddc_set_feature(devg_i2c_transfer_fn *transfer, void *bus, uint8_t code,
				 uint16_t value);

/* Stores the terminated capabilities string. DEVG_ERR_NO_MEMORY if it does not fit. */
devg_status devg_ddc_get_capabilities(devg_i2c_transfer_fn *transfer, void *bus, char *text,
				      size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
