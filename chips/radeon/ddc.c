/* SPDX-License-Identifier: MIT */
/* The Radeon's DDC lines. A line is pulled low by driving its output, which is always 0. */
#include "radeon.h"

#define EDID_ADDRESS 0x50
#define HALF_PERIOD_NS 5000

static const uint32_t gpio_registers[] = { GPIO_VGA_DDC, GPIO_DVI_DDC };

struct pins {
	uintptr_t gpio;
	uint32_t driven;
};

static void set_line(struct pins *pins, uint32_t drive, bool high)
{
	pins->driven = high ? pins->driven & ~drive : pins->driven | drive;
	out32(pins->gpio, pins->driven);
}

static void set_scl(void *pins, bool high)
{
	set_line(pins, GPIO_SCL_DRIVE, high);
}

static void set_sda(void *pins, bool high)
{
	set_line(pins, GPIO_SDA_DRIVE, high);
}

static bool get_scl(void *pins)
{
	return in32(((const struct pins *)pins)->gpio) & GPIO_SCL_IN;
}

static bool get_sda(void *pins)
{
	return in32(((const struct pins *)pins)->gpio) & GPIO_SDA_IN;
}

devg_status radeon_ddc_transfer(uintptr_t registers, int busno,
				const struct devg_i2c_message *messages, size_t count)
{
	if (busno < 0 || (size_t)busno >= COUNT(gpio_registers))
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the Radeon has no I2C bus %d", busno);
	struct pins pins = { .gpio = registers + gpio_registers[busno] };
	const disp_i2c_lines_t lines = {
		&pins, set_scl, set_sda, get_scl, get_sda, HALF_PERIOD_NS
	};

	return disp_i2c_bitbang(&lines, messages, count);
}

/* The VGA connector's, if a monitor answers there. Unwired pins read low and are not waited on. */
int radeon_ddc_find_bus(uintptr_t registers)
{
	uint8_t byte;
	const struct devg_i2c_message probe = { EDID_ADDRESS, DEVG_I2C_READ, 1, &byte };
	const bool wired = in32(registers + GPIO_VGA_DDC) & GPIO_SCL_IN;

	return wired && radeon_ddc_transfer(registers, 0, &probe, 1) == DEVG_OK ? 0 : 1;
}
