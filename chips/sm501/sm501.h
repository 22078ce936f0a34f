/* SPDX-License-Identifier: MIT */
/* The Silicon Motion SM501's registers, and what the files of its module share. */
#ifndef CHIPS_SM501_H
#define CHIPS_SM501_H

#include <graphics/disputil.h>
#include <graphics/ext.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define SYSTEM_CONTROL 0x00000
#define SYSTEM_CONTROL_CRT_TRISTATE (1u << 2)
#define SYSTEM_CONTROL_DPMS (3u << 30)
#define MISC_CONTROL 0x00004
#define MISC_CONTROL_DAC_OFF (1u << 12)
#define GPIO_HIGH_CONTROL 0x0000c
#define GPIO_HIGH_CONTROL_I2C (3u << 14) /* pins 46 and 47 */
#define DRAM_CONTROL 0x00010
#define DRAM_CONTROL_SIZE(value) ((value) >> 13 & 7)
#define CURRENT_GATE 0x00038
#define GATE_DISPLAY (1u << 2)
#define GATE_I2C (1u << 6)
#define CURRENT_CLOCK 0x0003c
#define CLOCK_CRT(code) ((uint32_t)(code) << 16)
#define CLOCK_CRT_MASK CLOCK_CRT(0xff)
#define CLOCK_BY_3 0x08 /* bits 2:0 divide further, by a power of two */
#define CLOCK_FROM_PLL2 0x10
#define POWER_MODE_GATE(mode) (0x00040 + 8 * (mode))
#define POWER_MODE_CLOCK(mode) (0x00044 + 8 * (mode))
#define POWER_MODE_CONTROL 0x00054
#define DEVICE_ID 0x00060
#define MISC_TIMING 0x00068
#define MISC_TIMING_PLL2(value) ((value) >> 4 & 3)

/* Bytes, unlike the rest. */
#define I2C_BYTE_COUNT 0x10040
#define I2C_CONTROL 0x10041
#define I2C_CONTROL_ENABLE 0x01
#define I2C_CONTROL_START 0x04 /* clearing it sends the stop */
#define I2C_STATUS 0x10042     /* writing 0 clears it */
#define I2C_STATUS_ACK 0x02
#define I2C_STATUS_ERROR 0x04
#define I2C_STATUS_DONE 0x08
#define I2C_ADDRESS 0x10043
#define I2C_DATA 0x10044
#define I2C_DATA_BYTES 16

#define CRT_CONTROL 0x80200
#define CRT_CONTROL_PLANE (1u << 2)
#define CRT_CONTROL_TIMING (1u << 8)
#define CRT_CONTROL_OWN_DATA (1u << 9) /* rather than the panel's */
#define CRT_CONTROL_HSYNC_NEGATIVE (1u << 12)
#define CRT_CONTROL_VSYNC_NEGATIVE (1u << 13)
#define CRT_CONTROL_FIFO_3 (1u << 16) /* refill once three slots are free */
#define CRT_FB_ADDRESS 0x80204
#define CRT_FB_ADDRESS_FLIP (1u << 31) /* at the next retrace */
#define CRT_FB_WIDTH 0x80208
#define CRT_H_TOTAL 0x8020c
#define CRT_H_SYNC 0x80210
#define CRT_V_TOTAL 0x80214
#define CRT_V_SYNC 0x80218
#define CRT_CURSOR_ADDRESS 0x80230
#define CRT_CURSOR_ADDRESS_SHOW (1u << 31)
#define CRT_CURSOR_LOCATION 0x80234
#define CRT_CURSOR_COLORS 0x80238
#define CRT_PALETTE 0x80c00

#define ALIGN_BYTES 16 /* of every address and width in video memory */

/* A mode as register values. */
struct sm501_timing {
	uint32_t clock, h_total, h_sync, v_total, v_sync, polarity;
};

/* Gives -1, with a message, for what the chip cannot time. */
int sm501_compute_timing(const disp_crtc_settings_t *settings, uint32_t pll2_khz,
			 struct sm501_timing *timing);

devg_status sm501_i2c_run(uintptr_t registers, const struct devg_i2c_message *messages,
			  size_t count);

#endif
