/* SPDX-License-Identifier: MIT */
/* Samsung's board for the Exynos 4210: qemu-system-arm -M smdkc210 -smp 2. */
#include "board.h"

#define UART_STATUS 0x13800010
#define UART_EMPTY 0x2u
#define UART_DATA 0x13800020

#define COMBINER_ENABLE(irq) (0x10440000 + 16 * ((uintptr_t)(irq) / 32))
#define FIRST_COMBINER_ID 32 /* each group of 8 is one line of the GIC */

static void put_char(char character)
{
	while (!(*reg(UART_STATUS) & UART_EMPTY))
		continue;
	*reg(UART_DATA) = (uint8_t)character;
}

static int route_irq(int irq)
{
	*reg(COMBINER_ENABLE(irq)) = UINT32_C(1) << irq % 32;
	return FIRST_COMBINER_ID + irq / 8;
}

/*
 * ---- For QEMU only: a real board needs no `idle` ----
 *
 * The model has no frame clock. It ends a frame, and raises its interrupt, only when it is made to
 * draw, and then copies out only as many lines as its frontmost window has. So 60 times a second it
 * is made to draw every window, and then one clear window from top to bottom.
 */

#define FRAME_NS 16666667
#define FIMD(offset) reg(0x11c00000 + (offset))
#define SCREEN_SIZE FIMD(0x018)
#define WINDOW_CONTROL(w) FIMD(0x020 + 4 * (w))
#define SHADOW_CONTROL FIMD(0x034)
#define TOP_LEFT(w) FIMD(0x040 + 16 * (w))
#define BOTTOM_RIGHT(w) FIMD(0x044 + 16 * (w))
#define ROW_BYTES(w) FIMD(0x100 + 4 * (w))
#define KEY_CONTROL(w) FIMD(0x138 + 8 * (w))
#define SOLID_COLOR FIMD(0x180)
#define WINDOW_COUNT 5

static struct {
	volatile uint32_t *address;
	uint32_t value;
} borrowed[2 * WINDOW_COUNT + 3], *next_borrowed = borrowed;

static void borrow(volatile uint32_t *address, uint32_t value)
{
	next_borrowed->address = address;
	next_borrowed++->value = *address;
	*address = value;
}

static void draw(void)
{
	*SOLID_COLOR = 0x1000000;
	*SOLID_COLOR = 0;
}

static void copy_out(uintptr_t front)
{
	borrow(SHADOW_CONTROL, *SHADOW_CONTROL | 0x7c00);
	for (uintptr_t w = 0; w <= front; w++) {
		borrow(TOP_LEFT(w), w == front ? 0 : 1);
		borrow(BOTTOM_RIGHT(w), w == front ? *SCREEN_SIZE >> 11 : 0);
	}
	borrow(ROW_BYTES(front), 0);
	borrow(KEY_CONTROL(front), 0x2ffffff);
	draw();
	while (next_borrowed > borrowed) {
		next_borrowed--;
		*next_borrowed->address = next_borrowed->value;
	}
}

static void end_frame_if_due(void)
{
	static uint64_t due_ns;
	uintptr_t front = WINDOW_COUNT - 1;

	if (devg_host_time_ns() < due_ns)
		return;
	due_ns = devg_host_time_ns() + FRAME_NS;
	while (front && !(*WINDOW_CONTROL(front) & 1))
		front--;
	draw();
	if (front)
		copy_out(front);
}

static const struct devg_timing panel = { .pixel_clock_khz = 33333,
					  .width = 800,
					  .height = 480,
					  .h_front = 40,
					  .h_sync = 128,
					  .h_back = 88,
					  .v_front = 10,
					  .v_sync = 2,
					  .v_back = 34 };

const struct board board = {
	.platform = "exynos",
	.panel = &panel,
	.global_timer = 0x10500200,
	.gic_cpu = 0x10480000,
	.gic_distributor = 0x10490000,
	.put_char = put_char,
	.route_irq = route_irq,
	.idle = end_frame_if_due,
};
