/* SPDX-License-Identifier: MIT */
/* The Versatile Express with its Cortex-A9 tile: qemu-system-arm -M vexpress-a9. */
#include "board.h"

#define UART_DATA 0x10009000
#define UART_FLAGS 0x10009018
#define UART_FULL 0x20u

static void put_char(char character)
{
	while (*reg(UART_FLAGS) & UART_FULL)
		continue;
	*reg(UART_DATA) = (uint8_t)character;
}

const struct board board = {
	.platform = "vexpress",
	.global_timer = 0x1e000200,
	.gic_cpu = 0x1e000100,
	.gic_distributor = 0x1e001000,
	.put_char = put_char,
};
