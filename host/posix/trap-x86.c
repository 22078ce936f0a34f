/* SPDX-License-Identifier: MIT */
/*
 * Carries out an x86-64 instruction whose memory operand is a register of an emulated chip.
 *
 * Nothing here knows what instructions do. A copy runs on the processor itself, with the operand
 * turned to a buffer, and is followed by a load that faults again:
 *
 *     driver:  or %eax, 8(%rbx)   -- fault: read the register into the buffer
 *     detour:  or %eax, buffer
 *              mov guard, %al     -- fault: write the buffer to the register
 *     driver:  the next instruction
 *
 * So flags, vector registers and every operation come out right. The chip's pages never become
 * accessible, which keeps other threads safe, and nothing single-steps, which leaves SIGTRAP to
 * debuggers. Only string instructions, whose operands cannot be turned, are interpreted.
 */
#include "host/posix/trap.h"

#if DVG_TRAP_DECODES

#include "host/posix/debugger.h"

#include <Zydis/Zydis.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

#define PAGE_BYTES ((size_t)4096)
#define MAX_OPERAND_BYTES 64
#define DIRECTION_FLAG 0x400
#define OPCODE_BREAKPOINT 0xcc

struct instruction {
	ZydisDecodedInstruction head;
	ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
	/*
	 * A debugger that steps over a fault waits at the instruction for the handler to return.
	 * We never return there, so it has to be given control afterwards.
	 */
	bool has_breakpoint;
};

struct detour {
	uint8_t code[PAGE_BYTES];
	uint8_t guard[PAGE_BYTES];
	uint8_t buffer[MAX_OPERAND_BYTES];
	/*
	 * A masked store runs twice, over zeros and then over ones. The bytes that come out the
	 * same are those that it writes.
	 */
	uint8_t first_result[MAX_OPERAND_BYTES];
	bool masked, repeated;
	bool writes, has_breakpoint;
	uintptr_t pointer;
	size_t bytes;
	greg_t resume;
	struct detour *outer; /* one that a signal handler interrupted */
};

static _Thread_local struct detour *current;

static greg_t *registers_of(void *signal_context)
{
	return ((ucontext_t *)signal_context)->uc_mcontext.gregs;
}

/* Optimised code addresses through these where the source keeps a pointer in an `unsigned`. */
static bool is_narrow(ZydisRegister name)
{
	return ZydisRegisterGetClass(name) == ZYDIS_REGCLASS_GPR32;
}

static uintptr_t value_of(const greg_t *registers, ZydisRegister name)
{
	static const int slots[] = { REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP,
				     REG_RSI, REG_RDI, REG_R8,	REG_R9,	 REG_R10, REG_R11,
				     REG_R12, REG_R13, REG_R14, REG_R15 };

	if (ZydisRegisterGetClass(name) != ZYDIS_REGCLASS_GPR64 && !is_narrow(name))
		return 0;
	return (uintptr_t)registers[slots[ZydisRegisterGetId(name)]];
}

static uintptr_t address_of(const greg_t *registers, const ZydisDecodedOperandMem *operand)
{
	const uintptr_t sum = value_of(registers, operand->base) +
			      value_of(registers, operand->index) * operand->scale +
			      (uintptr_t)operand->disp.value;

	return is_narrow(operand->base) || is_narrow(operand->index) ? (uint32_t)sum : sum;
}

static bool refuse(const struct instruction *instruction)
{
	devg_error_set(DEVG_ERR_UNSUPPORTED, "its '%s' instruction cannot be forwarded",
		       ZydisMnemonicGetString(instruction->head.mnemonic));
	return false;
}

/* ---- String instructions ---- */

static bool interpret_string(greg_t *registers, const struct instruction *instruction)
{
	const uint8_t opcode = instruction->head.opcode & 0xfe;
	const bool moves = opcode == 0xa4, stores = opcode == 0xaa;
	const bool repeats = instruction->head.attributes & ZYDIS_ATTRIB_HAS_REP;
	const size_t bytes = instruction->head.operand_width / 8;
	const greg_t step = registers[REG_EFL] & DIRECTION_FLAG ? -(greg_t)bytes : (greg_t)bytes;
	uint8_t element[sizeof(greg_t)];

	if (!moves && !stores)
		return refuse(instruction);
	memcpy(element, &registers[REG_RAX], sizeof(element));
	do {
		if (moves) {
			dvg_trap_load((uintptr_t)registers[REG_RSI], element, bytes);
			registers[REG_RSI] += step;
		}
		dvg_trap_store((uintptr_t)registers[REG_RDI], element, bytes);
		registers[REG_RDI] += step;
	} while (repeats && --registers[REG_RCX]);
	registers[REG_RIP] += instruction->head.length;
	if (instruction->has_breakpoint)
		dvg_debugger_stop_on_return();
	return true;
}

/* ---- Everything else ---- */

/* The index of the written-out memory operand that holds the pointer, or -1. */
static int find_operand(const greg_t *registers, const struct instruction *instruction,
			uintptr_t pointer)
{
	for (int i = 0; i < instruction->head.operand_count_visible; i++) {
		const ZydisDecodedOperand *const operand = &instruction->operands[i];
		const size_t bytes = operand->size / 8;

		if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY &&
		    operand->mem.type == ZYDIS_MEMOP_TYPE_MEM && bytes <= MAX_OPERAND_BYTES &&
		    pointer - address_of(registers, &operand->mem) < bytes)
			return i;
	}
	return -1;
}

static bool write_code(struct detour *detour, const struct instruction *instruction)
{
	static const uint8_t load_al[] = { 0x8a, 0x05 }; /* and a distance from the next byte */
	ZydisEncoderRequest request;
	ZyanUSize length = ZYDIS_MAX_INSTRUCTION_LENGTH;

	if (ZYAN_FAILED(ZydisEncoderDecodedInstructionToEncoderRequest(
		    &instruction->head, instruction->operands,
		    instruction->head.operand_count_visible, &request)))
		return false;
	int index = 0;

	for (; request.operands[index].type != ZYDIS_OPERAND_TYPE_MEMORY; index++)
		if (index + 1 >= request.operand_count)
			return false;
	request.address_size_hint = ZYDIS_ADDRESS_SIZE_HINT_NONE;
	request.operands[index].mem.base = ZYDIS_REGISTER_RIP;
	request.operands[index].mem.index = ZYDIS_REGISTER_NONE;
	request.operands[index].mem.scale = 0;
	request.operands[index].mem.displacement = (ZyanI64)detour->buffer;
	if (ZYAN_FAILED(ZydisEncoderEncodeInstructionAbsolute(&request, detour->code, &length,
							      (ZyanU64)detour->code)))
		return false;
	const int32_t distance = (int32_t)(PAGE_BYTES - length - sizeof(load_al) - sizeof(int32_t));

	memcpy(detour->code + length, load_al, sizeof(load_al));
	memcpy(detour->code + length + sizeof(load_al), &distance, sizeof(distance));
	return true;
}

static struct detour *create_detour(const struct instruction *instruction)
{
	struct detour *const detour = mmap(NULL, sizeof(*detour), PROT_READ | PROT_WRITE,
					   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (detour != MAP_FAILED && !write_code(detour, instruction))
		refuse(instruction);
	else if (detour == MAP_FAILED || mprotect(detour->guard, PAGE_BYTES, PROT_NONE) != 0 ||
		 mprotect(detour->code, PAGE_BYTES, PROT_READ | PROT_EXEC) != 0)
		devg_error_set(DEVG_ERR_PERMISSION, "no executable page can be had: %s",
			       strerror(errno));
	else
		return detour;
	if (detour != MAP_FAILED)
		munmap(detour, sizeof(*detour));
	return NULL;
}

static bool take_detour(greg_t *registers, const struct instruction *instruction, uintptr_t pointer)
{
	const int index = find_operand(registers, instruction, pointer);

	if (index < 0 || instruction->head.meta.branch_type != ZYDIS_BRANCH_TYPE_NONE)
		return refuse(instruction);
	const ZydisDecodedOperand *const operand = &instruction->operands[index];
	const bool reads = operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ;
	struct detour *const detour = create_detour(instruction);

	if (!detour)
		return false;
	detour->pointer = address_of(registers, &operand->mem);
	detour->bytes = operand->size / 8;
	detour->writes = operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE;
	/* Any vector store may have a mask, and repeating one does no harm. */
	detour->masked = detour->writes && !reads && detour->bytes > sizeof(uint64_t);
	detour->has_breakpoint = instruction->has_breakpoint;
	detour->resume = registers[REG_RIP] + instruction->head.length;
	if (reads)
		dvg_trap_load(detour->pointer, detour->buffer, detour->bytes);
	detour->outer = current;
	current = detour;
	registers[REG_RIP] = (greg_t)detour->code;
	return true;
}

static bool decode(uintptr_t address, struct instruction *instruction)
{
	uint8_t original[ZYDIS_MAX_INSTRUCTION_LENGTH] = { 0 };
	const uint8_t *code = (const uint8_t *)address;
	ZydisDecoder decoder;

	if (dvg_trap_covers(address))
		return false;
	instruction->has_breakpoint = code[0] == OPCODE_BREAKPOINT;
	if (instruction->has_breakpoint &&
	    dvg_debugger_read_code(address, original, sizeof(original)))
		code = original;
	ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
	return ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder, code, sizeof(original),
						   &instruction->head, instruction->operands));
}

bool dvg_trap_begin(void *signal_context, uintptr_t pointer)
{
	greg_t *const registers = registers_of(signal_context);
	struct instruction instruction;

	if (!decode((uintptr_t)registers[REG_RIP], &instruction)) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "its instruction cannot be decoded");
		return false;
	}
	if (instruction.head.meta.category == ZYDIS_CATEGORY_STRINGOP)
		return interpret_string(registers, &instruction);
	return take_detour(registers, &instruction, pointer);
}

static void store_written_bytes(const struct detour *detour)
{
	for (size_t start = 0, end; start < detour->bytes; start = end + 1) {
		for (end = start; end < detour->bytes; end++)
			if (detour->masked && detour->buffer[end] != detour->first_result[end])
				break;
		dvg_trap_store(detour->pointer + start, detour->buffer + start, end - start);
	}
}

bool dvg_trap_finish(void *signal_context, uintptr_t pointer)
{
	greg_t *const registers = registers_of(signal_context);
	struct detour *const detour = current;

	if (!detour || pointer != (uintptr_t)detour->guard)
		return false;
	if (detour->masked && !detour->repeated) {
		memcpy(detour->first_result, detour->buffer, detour->bytes);
		memset(detour->buffer, 0xff, detour->bytes);
		detour->repeated = true;
		registers[REG_RIP] = (greg_t)detour->code;
		return true;
	}
	current = detour->outer;
	if (detour->writes)
		store_written_bytes(detour);
	registers[REG_RIP] = detour->resume;
	if (detour->has_breakpoint)
		dvg_debugger_stop_on_return();
	munmap(detour, sizeof(*detour));
	return true;
}

#else

bool dvg_trap_begin(void *signal_context, uintptr_t pointer)
{
	(void)signal_context;
	(void)pointer;
	devg_error_set(DEVG_ERR_UNSUPPORTED,
		       "forwarding that needs devgkit built for x86-64 with Zydis (on Debian, "
		       "libzydis-dev); in32() and out32() work in every build");
	return false;
}

bool dvg_trap_finish(void *signal_context, uintptr_t pointer)
{
	(void)signal_context;
	(void)pointer;
	return false;
}

#endif
