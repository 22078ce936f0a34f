/* SPDX-License-Identifier: MIT */
/* The port of devgkit to a Cortex-A9 with no operating system: one task, and one interrupt. */
#include "board.h"

#define TIMER_LOW 0x0
#define TIMER_HIGH 0x4
#define TIMER_CONTROL 0x8
#define TIMER_TICK_NS 10 /* QEMU's; on a real board, two of the processor's cycles */

#define GIC_CONTROL 0x000 /* in both of its parts */
#define GIC_PRIORITY_MASK 0x004
#define GIC_ACKNOWLEDGE 0x00c
#define GIC_END 0x010
#define GIC_ENABLE 0x100
#define GIC_DISABLE 0x180
#define GIC_TARGETS 0x800
#define GIC_ID_MASK 0x3ff

#define SECTION_SHIFT 20
#define SECTION_COUNT 4096
#define SECTION_DEVICE 0x0c16u
#define SECTION_UNCACHED_RAM 0x1c02u

#define STACK_PAINT 0x5afe57acu

/* From image.ld. */
extern uint32_t stack_start[], stack_end[], page_table[];
extern uint8_t ram_start[], arena_start[], arena_end[];

static struct {
	void (*volatile handler)(void *);
	void *area;
	unsigned id;
	volatile unsigned count;
} line;

/* ---- The port's entries ---- */

static uint64_t time_ns(void)
{
	uint32_t high, low;

	do {
		high = *reg(board.global_timer + TIMER_HIGH);
		low = *reg(board.global_timer + TIMER_LOW);
	} while (high != *reg(board.global_timer + TIMER_HIGH));
	return ((uint64_t)high << 32 | low) * TIMER_TICK_NS;
}

static void sleep_ns(uint64_t duration_ns)
{
	const uint64_t end_ns = time_ns() + duration_ns;

	do {
		if (board.idle)
			board.idle();
	} while (time_ns() < end_ns);
}

static uintptr_t critical_enter(void)
{
	uintptr_t status;

	__asm__ volatile("mrs %0, cpsr; cpsid i" : "=r"(status) : : "memory");
	return status;
}

static void critical_leave(uintptr_t status)
{
	__asm__ volatile("msr cpsr_c, %0" : : "r"(status) : "memory");
}

static void set_gic_bit(uintptr_t bank)
{
	reg(board.gic_distributor + bank)[line.id / 32] = UINT32_C(1) << line.id % 32;
}

static bool irq_attach(int irq, void (*handler)(void *), void *area)
{
	if (line.handler)
		return false;
	line.id = (unsigned)(board.route_irq ? board.route_irq(irq) : irq);
	line.area = area;
	line.handler = handler;
	reg(board.gic_distributor + GIC_TARGETS)[line.id / 4] |= UINT32_C(1) << line.id % 4 * 8;
	set_gic_bit(GIC_ENABLE);
	return true;
}

static void irq_detach(int irq)
{
	(void)irq;
	set_gic_bit(GIC_DISABLE);
	line.handler = NULL;
}

/* The caches are off, which leaves the write buffer. */
static void cache_clean(const void *memory, size_t bytes)
{
	(void)memory;
	(void)bytes;
	__asm__ volatile("dsb" : : : "memory");
}

static void put_line(const char *text)
{
	while (*text)
		board.put_char(*text++);
	board.put_char('\n');
}

static void log_line(devg_log_level level, const char *text)
{
	(void)level;
	put_line(text);
}

/* ---- The processor ---- */

void cpu_interrupt(void)
{
	const uint32_t cause = *reg(board.gic_cpu + GIC_ACKNOWLEDGE);

	if ((cause & GIC_ID_MASK) == line.id && line.handler) {
		line.count++;
		line.handler(line.area);
	}
	*reg(board.gic_cpu + GIC_END) = cause;
}

void cpu_fault(void)
{
	put_line("failed: the processor took an exception");
}

/* Every address maps to itself. Without the MMU, the C library's unaligned accesses would fault. */
static void start_mmu(void)
{
	uint32_t control;

	for (uintptr_t i = 0; i < SECTION_COUNT; i++) {
		const uintptr_t address = i << SECTION_SHIFT;
		const bool is_ram =
			address >= (uintptr_t)ram_start && address < (uintptr_t)arena_end;

		page_table[i] =
			(uint32_t)address | (is_ram ? SECTION_UNCACHED_RAM : SECTION_DEVICE);
	}
	__asm__ volatile("mcr p15, 0, %0, c2, c0, 0" : : "r"(page_table) : "memory");
	__asm__ volatile("mcr p15, 0, %0, c3, c0, 0" : : "r"(1)); /* domain 0 obeys the table */
	__asm__ volatile("mcr p15, 0, %0, c8, c7, 0; dsb" : : "r"(0)); /* empties the TLB */
	__asm__ volatile("mrc p15, 0, %0, c1, c0, 0" : "=r"(control));
	__asm__ volatile("mcr p15, 0, %0, c1, c0, 0; isb" : : "r"(control | 1) : "memory");
}

static void paint_stack(void)
{
	uint32_t *top;

	__asm__ volatile("mov %0, sp" : "=r"(top));
	for (volatile uint32_t *word = stack_start; word < top; word++)
		*word = STACK_PAINT;
}

devg_status cpu_start(void)
{
	const struct devg_bare_port port = {
		.size = sizeof(port),
		.arena = arena_start,
		.arena_bytes = (uintptr_t)arena_end - (uintptr_t)arena_start,
		.time_ns = time_ns,
		.sleep_ns = sleep_ns,
		.critical_enter = critical_enter,
		.critical_leave = critical_leave,
		.irq_attach = irq_attach,
		.irq_detach = irq_detach,
		.cache_clean = cache_clean,
		.log = log_line,
	};

	paint_stack();
	start_mmu();
	*reg(board.global_timer + TIMER_CONTROL) = 1;
	*reg(board.gic_distributor + GIC_CONTROL) = 1;
	*reg(board.gic_cpu + GIC_PRIORITY_MASK) = 0xff;
	*reg(board.gic_cpu + GIC_CONTROL) = 1;
	__asm__ volatile("cpsie i");
	return devg_bare_start(&port);
}

void cpu_print(const char *format, ...)
{
	char text[200];
	va_list arguments;

	va_start(arguments, format);
	devg_text_vformat(text, sizeof(text), format, arguments);
	va_end(arguments);
	put_line(text);
}

unsigned cpu_interrupt_count(void)
{
	return line.count;
}

size_t cpu_peak_stack_bytes(void)
{
	const uint32_t *word = stack_start;

	while (*word == STACK_PAINT)
		word++;
	return (uintptr_t)stack_end - (uintptr_t)word;
}
