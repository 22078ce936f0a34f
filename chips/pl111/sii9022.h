/* SPDX-License-Identifier: MIT */
/* The Silicon Image SiI9022 HDMI transmitter, on any bit-banged I2C bus. */
#ifndef PL111_SII9022_H
#define PL111_SII9022_H

#include <graphics/ext.h>

struct sii9022 {
	disp_i2c_lines_t lines;
	uint8_t control; /* as last written: it cannot be read while the monitor has the bus */
};

/* Set `lines` first. Leaves the output as it is. */
devg_status pl111_sii9022_start(struct sii9022 *sii);

devg_status pl111_sii9022_set_mode(struct sii9022 *sii, const disp_crtc_settings_t *settings);
devg_status pl111_sii9022_set_power(struct sii9022 *sii, bool on);

/* A transfer on the monitor's bus, which the transmitter joins to its own meanwhile. */
devg_status pl111_sii9022_ddc(struct sii9022 *sii, const struct devg_i2c_message *messages,
			      size_t count);

#endif
