/* SPDX-License-Identifier: MIT */
/*
 * The machine in which a video BIOS runs: a real-mode PC with a megabyte of memory of its own, no
 * system BIOS, and one card. Nothing that the ROM does leads anywhere but to that card.
 */
#ifndef DEVG_HELPERS_VBIOS_H
#define DEVG_HELPERS_VBIOS_H

#include "host/host.h"

#include <graphics/vbios.h>

/* Every real-mode address, and a whole segment after the last. */
#define DVG_PC_MEMORY_BYTES 0x120000u
#define DVG_PC_BIOS_DATA_BYTES 0x500u
/* In segment 0, as under real firmware: SeaBIOS takes flat addresses to count from its stack's. */
#define DVG_PC_STACK_TOP 0x7c00u
#define DVG_PC_TRANSFER_SEGMENT 0x2000u
#define DVG_PC_ROM_SEGMENT 0xc000u
/* Unclaimed interrupts lead to an iret in this segment, and calls return to a hlt after it. */
#define DVG_PC_SYSTEM_SEGMENT 0xf000u
#define DVG_PC_IRET_OFFSET 0xff53u
#define DVG_PC_HALT_OFFSET 0xff54u

/* Some ROMs search only the first buses for their card, so it answers at 00:02.0 too. */
#define DVG_PC_CARD 0x0010u

#define DVG_PC_FLAG_CARRY 0x1

struct dvg_pc {
	struct dvg_bus *bus;
	uint8_t *memory;
	struct x86emu_s *cpu;
	/* The budget of one call. Each round of a string instruction counts as an instruction. */
	uint32_t max_instructions, max_time_ms;
	uint32_t config_address; /* port 0xcf8 */
	uint8_t bars_being_sized;
	uint16_t timer;
	bool timer_high_byte_next;
};

/* ---- The bus, as the ROM sees it ---- */

uint32_t dvg_pc_read(struct dvg_pc *pc, enum dvg_space space, uint32_t address, unsigned bytes);
void dvg_pc_write(struct dvg_pc *pc, enum dvg_space space, uint32_t address, unsigned bytes,
		  uint32_t value);
bool dvg_pc_is_memory(uint32_t address, unsigned bytes);

/* Serves interrupt 0x1a. */
void dvg_pc_pci_bios(struct dvg_pc *pc, vbios_regs_t *regs);

/* ---- The processor ---- */

devg_status dvg_pc_cpu_create(struct dvg_pc *pc);
void dvg_pc_cpu_destroy(struct dvg_pc *pc);

/* Runs from regs->cs:eip until the hlt at DVG_PC_HALT_OFFSET, a fault or the end of the budget. */
devg_status dvg_pc_run(struct dvg_pc *pc, vbios_regs_t *regs);

/* The machine behind a context. */
struct dvg_pc *dvg_pc_of(vbios_context_t *context);

#endif
