/* SPDX-License-Identifier: MIT */
/* What differs between the two boards, and what their common processor offers. */
#ifndef BOARD_H
#define BOARD_H

#include <devg/bare.h>
#include <devg/timing.h>

struct board {
	const char *platform;
	const struct devg_timing *panel; /* NULL if there is a monitor to ask */
	uintptr_t global_timer, gic_cpu, gic_distributor;
	void (*put_char)(char character);
	/* Leads a module's interrupt to the GIC, and gives its number there; may be NULL. */
	int (*route_irq)(int irq);
	void (*idle)(void); /* called over and over while the processor waits; may be NULL */
};

extern const struct board board;

static inline volatile uint32_t *reg(uintptr_t address)
{
	return (volatile uint32_t *)address;
}

/* Starts the processor's MMU, timer and interrupts, and then the library. */
devg_status cpu_start(void);

void cpu_print(const char *format, ...) DEVG_PRINTF(1, 2); /* one line */
unsigned cpu_interrupt_count(void);
size_t cpu_peak_stack_bytes(void);

/* For start.S. */
void cpu_interrupt(void);
void cpu_fault(void);

#endif
