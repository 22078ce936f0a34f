/* SPDX-License-Identifier: MIT */
/* The SiI9022, through its TPI registers. It sends DVI, which HDMI monitors take too. */
#include "sii9022.h"

#define ADDRESS 0x39

#define REG_VIDEO 0x00
#define VIDEO_BUS_24_BITS 0x60 /* one pixel a clock, none repeated */
#define VIDEO_RGB 0x00
#define REG_CONTROL 0x1a
#define CONTROL_DDC_GRANTED 0x02
#define CONTROL_DDC_REQUEST 0x04
#define CONTROL_DDC (CONTROL_DDC_REQUEST | CONTROL_DDC_GRANTED)
#define CONTROL_OUTPUT_OFF 0x10
#define REG_ID 0x1b
#define ID_SII9022 0xb0
#define REG_POWER 0x1e
#define POWER_D0 0x00
#define REG_TPI_ENABLE 0xc7

#define DDC_TRIES 50
#define DDC_RETRY_NS 1000000

static devg_status send(const struct sii9022 *sii, uint8_t *bytes, uint16_t count)
{
	const struct devg_i2c_message message = { ADDRESS, 0, count, bytes };

	return disp_i2c_bitbang(&sii->lines, &message, 1);
}

static devg_status write_register(const struct sii9022 *sii, uint8_t index, unsigned value)
{
	uint8_t bytes[] = { index, (uint8_t)value };

	return send(sii, bytes, sizeof(bytes));
}

static devg_status read_register(const struct sii9022 *sii, uint8_t index, uint8_t *value)
{
	const struct devg_i2c_message messages[] = { { ADDRESS, 0, 1, &index },
						     { ADDRESS, DEVG_I2C_READ, 1, value } };

	return disp_i2c_bitbang(&sii->lines, messages, 2);
}

devg_status pl111_sii9022_start(struct sii9022 *sii)
{
	uint8_t id = 0;
	devg_status status = write_register(sii, REG_TPI_ENABLE, 0);

	if (!status)
		status = read_register(sii, REG_ID, &id);
	if (!status)
		status = read_register(sii, REG_CONTROL, &sii->control);
	if (status)
		return devg_error_set(status, "no SiI9022 transmitter: %s", devg_error_message());
	sii->control &= (uint8_t)~CONTROL_DDC;
	if (id != ID_SII9022)
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "the transmitter is no SiI9022: its id reads 0x%02x", id);
	return DEVG_OK;
}

devg_status pl111_sii9022_set_power(struct sii9022 *sii, bool on)
{
	sii->control = on ? 0 : CONTROL_OUTPUT_OFF;
	return write_register(sii, REG_CONTROL, sii->control);
}

devg_status pl111_sii9022_set_mode(struct sii9022 *sii, const disp_crtc_settings_t *settings)
{
	const int words[] = { (int)(settings->pixel_clock / 10), settings->refresh,
			      settings->h_total, settings->v_total };
	uint8_t bytes[] = { REG_VIDEO, [9] = VIDEO_BUS_24_BITS, VIDEO_RGB, VIDEO_RGB };

	for (size_t i = 0; i < sizeof(words) / sizeof(words[0]); i++) {
		bytes[1 + 2 * i] = (uint8_t)words[i];
		bytes[2 + 2 * i] = (uint8_t)(words[i] >> 8);
	}
	const devg_status status = write_register(sii, REG_POWER, POWER_D0);

	return status ? status : send(sii, bytes, sizeof(bytes));
}

/*
 * Asks for the monitor's bus or gives it back, until the transmitter agrees. One that has the buses
 * joined does not acknowledge the write that parts them, so a failed transfer is tried again too.
 */
static devg_status negotiate_ddc(const struct sii9022 *sii, bool wanted)
{
	for (int tries = 0; tries < DDC_TRIES; tries++) {
		uint8_t control = 0;

		if (!write_register(sii, REG_CONTROL,
				    sii->control | (wanted ? CONTROL_DDC_REQUEST : 0u)) &&
		    !read_register(sii, REG_CONTROL, &control) &&
		    (control & CONTROL_DDC) == (wanted ? CONTROL_DDC : 0))
			return DEVG_OK;
		devg_host_sleep_ns(DDC_RETRY_NS);
	}
	return devg_error_set(DEVG_ERR_TIMEOUT, "the SiI9022 does not %s the monitor's bus",
			      wanted ? "grant" : "take back");
}

devg_status pl111_sii9022_ddc(struct sii9022 *sii, const struct devg_i2c_message *messages,
			      size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (messages[i].address == ADDRESS)
			return devg_error_set(DEVG_ERR_PERMISSION,
					      "I2C address 0x%02x is the transmitter's", ADDRESS);
	devg_status status = negotiate_ddc(sii, true);

	if (!status)
		status = write_register(sii, REG_CONTROL, sii->control | CONTROL_DDC);
	if (!status)
		status = disp_i2c_bitbang(&sii->lines, messages, count);
	const devg_status parted = negotiate_ddc(sii, false);

	return parted ? parted : status;
}
