/* SPDX-License-Identifier: MIT */
/*
 * The processor that runs a video BIOS: libx86emu.
 *
 * The library cannot be stopped inside an instruction, and one with a repeat prefix may go on for
 * four billion rounds. So a run is abandoned by longjmp(), past which the library holds nothing.
 */
#include "devg/helpers/vbios.h"

#include <setjmp.h>
#include <x86emu.h>

#define MAX_INSTRUCTION_BYTES 15
#define STEPS_PER_CLOCK_CHECK 256
#define INTERRUPT_SYSTEM 0x15
#define INTERRUPT_PCI_BIOS 0x1a
#define OPCODE_AAM 0xd4
#define OPCODE_GROUP_3 0xf7
#define GROUP_3_IDIV 7

struct run {
	struct dvg_pc *pc;
	uint32_t steps;
	uint64_t deadline_ns;
	volatile devg_status status;
	jmp_buf abandon;
};

static _Noreturn void abandon(x86emu_t *cpu, devg_status status, const char *deed)
{
	struct run *const run = cpu->_private;

	run->status = devg_error_set(status, "the video BIOS %s at %04x:%04x", deed,
				     cpu->x86.saved_cs, (unsigned)cpu->x86.saved_eip);
	longjmp(run->abandon, 1);
}

static void spend_step(x86emu_t *cpu)
{
	struct run *const run = cpu->_private;

	if (++run->steps > run->pc->max_instructions)
		abandon(cpu, DEVG_ERR_TIMEOUT, "used up its instruction budget, looping");
	if (run->steps % STEPS_PER_CLOCK_CHECK)
		return;
	if (devg_host_time_ns() > run->deadline_ns)
		abandon(cpu, DEVG_ERR_TIMEOUT, "used up its time budget, looping");
	if (run->pc->bus->status)
		abandon(cpu, DEVG_ERR_IO, "lost its card");
}

static bool is_prefix(uint8_t byte)
{
	return (byte & 0xe7) == 0x26 || (byte & 0xfc) == 0x64 || byte == 0xf0 ||
	       (byte & 0xfe) == 0xf2;
}

/*
 * The library does these two divisions on the host's processor before it sees that they overflow,
 * which would kill the process. `operand` is the byte after the opcode.
 */
static bool division_would_trap(const x86emu_regs_t *x86, uint8_t operand)
{
	unsigned at = 0;

	while (at < x86->instr_len && is_prefix(x86->instr_buf[at]))
		at++;
	if (at + 1 != x86->instr_len)
		return false;
	if (x86->instr_buf[at] == OPCODE_AAM)
		return operand == 0;
	if (x86->instr_buf[at] != OPCODE_GROUP_3 || (operand >> 3 & 7) != GROUP_3_IDIV)
		return false;
	if (x86->mode & _MODE_DATA32)
		return x86->R_EDX == 0x80000000 && x86->R_EAX == 0;
	return x86->R_DX == 0x8000 && x86->R_AX == 0;
}

static uint32_t fetch(x86emu_t *cpu, uint32_t address, unsigned bytes)
{
	const struct run *const run = cpu->_private;

	if (!dvg_pc_is_memory(address, bytes))
		abandon(cpu, DEVG_ERR_BAD_DATA, "jumped out of memory");
	/* Endless prefixes would overrun the library's disassembly buffer. */
	if (cpu->x86.instr_len >= MAX_INSTRUCTION_BYTES)
		abandon(cpu, DEVG_ERR_BAD_DATA, "has an overlong instruction");
	const uint32_t code = dvg_pc_read(run->pc, DVG_SPACE_MEMORY, address, bytes);

	if (division_would_trap(&cpu->x86, (uint8_t)code))
		abandon(cpu, DEVG_ERR_BAD_DATA, "took a division fault");
	if (cpu->x86.instr_len == 0)
		spend_step(cpu);
	return code;
}

static unsigned on_access(x86emu_t *cpu, u32 address, u32 *value, unsigned type)
{
	const struct run *const run = cpu->_private;
	const unsigned width = type & 0xff, kind = type & ~0xffu;
	const unsigned bytes = width == X86EMU_MEMIO_32 ? 4 : width == X86EMU_MEMIO_16 ? 2 : 1;
	const enum dvg_space space = kind == X86EMU_MEMIO_I || kind == X86EMU_MEMIO_O ?
					     DVG_SPACE_PORT :
					     DVG_SPACE_MEMORY;

	if (kind == X86EMU_MEMIO_X) {
		*value = fetch(cpu, address, bytes);
		return 0;
	}
	spend_step(cpu);
	if (kind == X86EMU_MEMIO_W || kind == X86EMU_MEMIO_O)
		dvg_pc_write(run->pc, space, address, bytes, *value);
	else
		*value = dvg_pc_read(run->pc, space, address, bytes);
	return 0;
}

static void load_general(x86emu_regs_t *x86, const vbios_regs_t *regs)
{
	x86->R_EAX = (u32)regs->eax;
	x86->R_EBX = (u32)regs->ebx;
	x86->R_ECX = (u32)regs->ecx;
	x86->R_EDX = (u32)regs->edx;
	x86->R_ESI = (u32)regs->esi;
	x86->R_EDI = (u32)regs->edi;
	x86->R_EBP = (u32)regs->ebp;
	x86->R_EFLG = (u32)regs->efl | F_ALWAYS_ON;
}

static void store_general(const x86emu_regs_t *x86, vbios_regs_t *regs)
{
	regs->eax = (long)x86->R_EAX;
	regs->ebx = (long)x86->R_EBX;
	regs->ecx = (long)x86->R_ECX;
	regs->edx = (long)x86->R_EDX;
	regs->esi = (long)x86->R_ESI;
	regs->edi = (long)x86->R_EDI;
	regs->ebp = (long)x86->R_EBP;
	regs->efl = (long)x86->R_EFLG;
}

/* Gives 1 if the interrupt is dealt with, and 0 to follow its vector. */
static int on_interrupt(x86emu_t *cpu, u8 number, unsigned type)
{
	const struct run *const run = cpu->_private;
	vbios_regs_t regs;

	if ((type & 0xff) == INTR_TYPE_FAULT || type & INTR_MODE_RESTART)
		abandon(cpu, DEVG_ERR_BAD_DATA,
			number == 0 ? "took a division fault" :
			number == 6 ? "has an invalid instruction" :
				      "took a protection fault");
	if (number != INTERRUPT_PCI_BIOS && number != INTERRUPT_SYSTEM)
		return 0;
	store_general(&cpu->x86, &regs);
	if (number == INTERRUPT_PCI_BIOS) {
		dvg_pc_pci_bios(run->pc, &regs);
	} else {
		regs.eax = (regs.eax & ~0xff00L) | 0x8600; /* no such service */
		regs.efl |= DVG_PC_FLAG_CARRY;
	}
	load_general(&cpu->x86, &regs);
	return 1;
}

/* Firmware starts a ROM with 4 GiB segment limits, and ROMs use them to reach their BARs. */
static void load_segment(x86emu_t *cpu, unsigned index, long selector)
{
	x86emu_set_seg_register(cpu, &cpu->x86.seg[index], (u16)selector);
	if (index != R_CS_INDEX)
		cpu->x86.seg[index].limit = UINT32_MAX;
}

devg_status dvg_pc_run(struct dvg_pc *pc, vbios_regs_t *regs)
{
	x86emu_t *const cpu = pc->cpu;
	struct run run = { .pc = pc,
			   .deadline_ns =
				   devg_host_time_ns() + pc->max_time_ms * UINT64_C(1000000) };

	x86emu_reset(cpu);
	load_general(&cpu->x86, regs);
	load_segment(cpu, R_CS_INDEX, regs->cs);
	load_segment(cpu, R_SS_INDEX, regs->ss);
	load_segment(cpu, R_DS_INDEX, regs->ds);
	load_segment(cpu, R_ES_INDEX, regs->es);
	load_segment(cpu, R_FS_INDEX, regs->fs);
	load_segment(cpu, R_GS_INDEX, regs->gs);
	cpu->x86.R_EIP = (u16)regs->eip;
	cpu->x86.R_ESP = (u16)regs->esp;
	cpu->_private = &run;
	if (setjmp(run.abandon))
		return run.status;
	x86emu_run(cpu, 0);
	if (cpu->x86.saved_cs != DVG_PC_SYSTEM_SEGMENT || cpu->x86.saved_eip != DVG_PC_HALT_OFFSET)
		abandon(cpu, DEVG_ERR_BAD_DATA, "halted");
	store_general(&cpu->x86, regs);
	regs->ds = cpu->x86.R_DS;
	regs->es = cpu->x86.R_ES;
	regs->fs = cpu->x86.R_FS;
	regs->gs = cpu->x86.R_GS;
	return DEVG_OK;
}

devg_status dvg_pc_cpu_create(struct dvg_pc *pc)
{
	/* No permissions: the library's own ports are the host's, and must stay shut. */
	pc->cpu = x86emu_new(0, 0);
	if (!pc->cpu)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory for the x86 emulator");
	x86emu_set_memio_handler(pc->cpu, on_access);
	x86emu_set_intr_handler(pc->cpu, on_interrupt);
	return DEVG_OK;
}

void dvg_pc_cpu_destroy(struct dvg_pc *pc)
{
	if (pc->cpu)
		x86emu_done(pc->cpu);
}
