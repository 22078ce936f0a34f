/* SPDX-License-Identifier: MIT */
/*
 * The interpreter of PIO transaction lists. Registers are arrays of bytes, least significant first,
 * so that one loop serves all six widths on either byte order.
 */
#include "udi-adapter/env/pio.h"

#include <graphics/disputil.h>
#include <graphics/inout.h>

#define REGISTERS 8
#define REGISTER_BYTES 32
#define MOST_STEPS (UINT32_C(1) << 24)
#define TICKS_PER_CLOCK_READ 1024
#define HOST_IS_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

/* The fields of pio_op. */
#define OP_REGISTER 0x07u
#define OP_MODE 0x18u
#define OP_MOVE 0x60u

struct machine {
	const struct dvg_udi_pio *pio;
	const struct dvg_udi_pio_memory *memory;
	uint8_t registers[REGISTERS][REGISTER_BYTES];
	size_t next;	/* entry */
	unsigned bytes; /* the width of the present one */
	uint32_t ticks;
	uint64_t deadline_ns;
	const char *problem; /* completes "a PIO list that ..." */
	bool ended;
	udi_ubit16_t result;
};

static bool stop(struct machine *m, const char *problem)
{
	if (!m->problem)
		m->problem = problem;
	return false;
}

/* Reads the clock only now and then, unless time has just been spent. */
static bool in_time(struct machine *m, bool waited)
{
	if (++m->ticks % TICKS_PER_CLOCK_READ && !waited)
		return true;
	const uint64_t now_ns = devg_host_time_ns();

	if (!m->deadline_ns)
		m->deadline_ns = now_ns + m->pio->instance->env->timeout_ms * DVG_UDI_NS_PER_MS;
	return now_ns < m->deadline_ns || stop(m, "does not end");
}

static bool delay(struct machine *m, uint32_t us)
{
	const uint64_t longest_ns = m->pio->instance->env->timeout_ms * DVG_UDI_NS_PER_MS;

	devg_host_sleep_ns(DVG_MIN(us * UINT64_C(1000), longest_ns));
	return in_time(m, true);
}

static uint32_t low_word(const uint8_t *value)
{
	return UDI_ATTR32_GET(value);
}

static void copy(uint8_t *to, const uint8_t *from, unsigned bytes, bool reversed)
{
	for (unsigned i = 0; i < bytes; i++)
		to[i] = from[reversed ? bytes - 1 - i : i];
}

/* Clears what lies above the present width. */
static void cut(const struct machine *m, uint8_t *value)
{
	memset(value + m->bytes, 0, REGISTER_BYTES - m->bytes);
}

/* ---- The device ---- */

static uint32_t read_unit(const struct dvg_udi_regset *set, uint32_t offset, unsigned bytes)
{
	uint32_t word = UINT32_MAX;

	if (!set->config_of)
		return bytes == 1 ? in8(set->handle + offset) :
		       bytes == 2 ? in16(set->handle + offset) :
				    in32(set->handle + offset);
	disp_pci_read_config(set->config_of, offset & ~3u, 1, sizeof(word), &word);
	return word >> offset % 4 * 8;
}

static void write_unit(const struct dvg_udi_regset *set, uint32_t offset, unsigned bytes,
		       uint32_t word)
{
	if (set->config_of)
		disp_pci_write_config(set->config_of, offset, 1, bytes,
				      (uint8_t *)&word + (HOST_IS_BIG_ENDIAN ? 4 - bytes : 0));
	else if (bytes == 1)
		out8(set->handle + offset, (uint8_t)word);
	else if (bytes == 2)
		out16(set->handle + offset, (uint16_t)word);
	else
		out32(set->handle + offset, word);
}

/* Checks `count` accesses, `step` bytes apart. */
static bool check_device(struct machine *m, uint32_t offset, uint32_t count, unsigned step)
{
	const struct dvg_udi_pio *const pio = m->pio;

	if (offset + (uint64_t)(count - 1) * step + m->bytes > pio->length)
		return stop(m, "reaches outside its window");
	if (offset % m->bytes && !(pio->attributes & UDI_PIO_UNALIGNED))
		return stop(m, "makes an unaligned access without UDI_PIO_UNALIGNED");
	if (m->bytes > 1 && !(pio->attributes & (UDI_PIO_BIG_ENDIAN | UDI_PIO_LITTLE_ENDIAN)))
		return stop(m, "moves more than a byte without giving the device's byte order");
	return true;
}

/* An access wider than the bus's is split, and an unaligned one goes byte by byte. */
static bool access_device(struct machine *m, bool write, uint32_t offset, uint8_t *value)
{
	const struct dvg_udi_pio *const pio = m->pio;
	const bool reversed = pio->attributes & UDI_PIO_BIG_ENDIAN;
	uint8_t wire[REGISTER_BYTES + 3] = { 0 };
	unsigned unit = DVG_MIN(m->bytes, 4u);

	if (!check_device(m, offset, 1, 0))
		return false;
	offset += pio->base;
	unit = offset % unit ? 1 : unit;
	if (write)
		copy(wire, value, m->bytes, reversed);
	for (unsigned i = 0; i < m->bytes; i += unit) {
		if (write)
			write_unit(pio->regset, offset + i, unit, low_word(wire + i));
		else
			UDI_ATTR32_SET(wire + i, read_unit(pio->regset, offset + i, unit))
	}
	if (!write)
		copy(value, wire, m->bytes, reversed);
	return !pio->pace_us || delay(m, pio->pace_us);
}

/* ---- Memory ---- */

/* Where a span of scratch, memory or the buffer lies for writing. A buffer grows to hold it. */
static uint8_t *span_of(struct machine *m, unsigned mode, uint64_t offset, uint64_t bytes)
{
	const struct dvg_udi_pio_memory *const memory = m->memory;
	struct dvg_udi_buffer *const buffer = memory->buffer;
	uint8_t *start = mode == UDI_PIO_MEM ? memory->memory : memory->scratch;
	size_t limit = mode == UDI_PIO_MEM ? memory->memory_bytes : UDI_MAX_SCRATCH;

	if (mode == UDI_PIO_BUF) {
		limit = DVG_UDI_MAX_ALLOC;
		if (buffer && offset + bytes <= limit &&
		    !dvg_udi_buffer_resize(m->pio->instance->env, buffer,
					   DVG_MAX((size_t)(offset + bytes), buffer->bytes)))
			limit = 0;
		start = buffer ? buffer->data : NULL;
	}
	if (!start)
		stop(m, mode == UDI_PIO_BUF ? "needs a buffer" : "needs a mem_ptr");
	else if (offset + bytes > limit)
		stop(m, "reaches past the end of its memory");
	return m->problem ? NULL : start + offset;
}

/* Moves bytes as they are, between `data` and scratch, memory or the buffer. */
static bool access_memory(struct machine *m, bool write, unsigned mode, uint64_t offset,
			  size_t bytes, uint8_t *data)
{
	const struct dvg_udi_buffer *const buffer = m->memory->buffer;

	if (mode == UDI_PIO_BUF && buffer && !write) {
		if (offset + bytes > buffer->bytes)
			return stop(m, "reads past the end of its buffer");
		dvg_udi_buffer_read(buffer, (size_t)offset, bytes, data);
		return true;
	}
	uint8_t *const span = span_of(m, mode, offset, bytes);

	if (span)
		memcpy(write ? span : data, write ? data : span, bytes);
	return span;
}

/* The "place" of an entry: a register, or the memory `skip` bytes past the offset that it holds. */
static bool access_place(struct machine *m, bool write, unsigned place, uint64_t skip,
			 uint8_t *value)
{
	uint8_t *const named = m->registers[place & OP_REGISTER];
	uint8_t host[REGISTER_BYTES] = { 0 };

	if ((place & OP_MODE) == UDI_PIO_DIRECT) {
		memmove(write ? named : value, write ? value : named, m->bytes);
		if (write)
			cut(m, named);
		return true;
	}
	if (write)
		copy(host, value, m->bytes, HOST_IS_BIG_ENDIAN);
	if (!access_memory(m, write, place & OP_MODE, low_word(named) + skip, m->bytes, host))
		return false;
	if (!write)
		copy(value, host, m->bytes, HOST_IS_BIG_ENDIAN);
	return true;
}

/* ---- Instructions ---- */

static bool transfer(struct machine *m, bool out, unsigned place, uint64_t skip, uint32_t offset)
{
	uint8_t value[REGISTER_BYTES];

	if (out)
		return access_place(m, false, place, skip, value) &&
		       access_device(m, true, offset, value);
	return access_device(m, false, offset, value) && access_place(m, true, place, skip, value);
}

/* Whether a run of accesses may be one memcpy(), which is what makes a frame buffer fast. */
static bool may_merge(const struct machine *m)
{
	const struct dvg_udi_pio *const pio = m->pio;
	const bool is_big_endian = pio->attributes & UDI_PIO_BIG_ENDIAN;
	const bool swaps = m->bytes > 1 && is_big_endian != HOST_IS_BIG_ENDIAN;

	return pio->regset->is_memory && !swaps && !pio->pace_us &&
	       pio->attributes &
		       (UDI_PIO_MERGING_OK | UDI_PIO_LOADCACHING_OK | UDI_PIO_STORECACHING_OK);
}

static void repeat(struct machine *m, bool out, unsigned operand)
{
	static const uint8_t strides[] = { 0, 1, 2, 4 };
	const unsigned place = operand & (OP_MODE | OP_REGISTER);
	const unsigned memory_step = strides[operand >> 5 & 3] * m->bytes;
	const unsigned device_step = strides[operand >> 10 & 3] * m->bytes;
	const uint32_t offset = low_word(m->registers[operand >> 7 & OP_REGISTER]);
	const uint32_t count = low_word(m->registers[operand >> 13]);

	if (!count || !check_device(m, offset, count, device_step))
		return;
	if (place & OP_MODE && memory_step == m->bytes && device_step == m->bytes && may_merge(m)) {
		access_memory(m, !out, place & OP_MODE, low_word(m->registers[place & OP_REGISTER]),
			      (size_t)count * m->bytes,
			      (uint8_t *)m->pio->regset->handle + m->pio->base + offset);
		return;
	}
	for (uint32_t i = 0; i < count; i++)
		if (!transfer(m, out, place, (uint64_t)i * memory_step, offset + i * device_step) ||
		    !in_time(m, false))
			return;
}

static uint8_t *register_named(struct machine *m, unsigned operand)
{
	if (operand >= REGISTERS)
		stop(m, "names a register above R7");
	return m->registers[operand % REGISTERS];
}

static void move(struct machine *m, udi_pio_trans_t *entry)
{
	const unsigned kind = entry->pio_op & OP_MOVE;

	if (kind == UDI_PIO_IN || kind == UDI_PIO_OUT) {
		transfer(m, kind == UDI_PIO_OUT, entry->pio_op, 0, entry->operand);
		return;
	}
	uint8_t *const other = register_named(m, entry->operand);

	if (!m->problem && access_place(m, kind == UDI_PIO_STORE, entry->pio_op, 0, other) &&
	    kind == UDI_PIO_LOAD)
		cut(m, other);
}

/* How many entries make up the instruction that starts with this one. */
static size_t entries_of(udi_pio_trans_t *entry)
{
	const bool is_load = (entry->pio_op & ~OP_REGISTER) == UDI_PIO_LOAD_IMM;

	return is_load && entry->tran_size > UDI_PIO_2BYTE && entry->tran_size <= UDI_PIO_32BYTE ?
		       (size_t)1 << (entry->tran_size - 1) :
		       1;
}

static void load_immediate(struct machine *m, udi_pio_trans_t *entry, uint8_t *value)
{
	const size_t count = entries_of(entry);

	for (size_t i = 0; i < count; i++) {
		if (m->next + i > m->pio->count || entry[i].pio_op != entry->pio_op) {
			stop(m, "lacks part of a wide UDI_PIO_LOAD_IMM");
			return;
		}
		value[2 * i] = (uint8_t)entry[i].operand;
		value[2 * i + 1] = (uint8_t)(entry[i].operand >> 8);
	}
	m->next += count - 1;
}

static void skip_if(struct machine *m, const uint8_t *value, unsigned condition)
{
	static const uint8_t zero[REGISTER_BYTES];
	const bool holds = condition & UDI_PIO_NEG ? value[m->bytes - 1] >> 7 :
						     memcmp(value, zero, m->bytes) == 0;

	if (condition > UDI_PIO_NNEG)
		stop(m, "has an unknown condition");
	else if (holds != (condition & 1) && m->next < m->pio->count)
		m->next += entries_of(&m->pio->list[m->next]);
}

/* Byte `index` of the value, with zeros on both sides of it. */
static unsigned byte_or_zero(const struct machine *m, const uint8_t *value, unsigned index)
{
	return index < m->bytes ? value[index] : 0;
}

static void shift(struct machine *m, bool left, uint8_t *value, unsigned count)
{
	uint8_t old[REGISTER_BYTES];

	if (count > 32)
		stop(m, "shifts by more than 32 bits");
	memcpy(old, value, sizeof(old));
	for (unsigned i = 0; i < m->bytes; i++) {
		const unsigned low = left ? i - count / 8 - 1 : i + count / 8;
		const unsigned high = byte_or_zero(m, old, low + 1);
		const unsigned pair = high << 8 | byte_or_zero(m, old, low);

		value[i] = (uint8_t)(pair >> (left ? 8 - count % 8 : count % 8));
	}
}

static void combine(struct machine *m, unsigned opcode, uint8_t *value, unsigned operand)
{
	const bool is_immediate =
		opcode == UDI_PIO_AND_IMM || opcode == UDI_PIO_OR_IMM || opcode == UDI_PIO_ADD_IMM;
	uint8_t immediate[REGISTER_BYTES];
	const uint8_t *const other = is_immediate ? immediate : register_named(m, operand);
	unsigned carry = opcode == UDI_PIO_SUB;

	memset(immediate, opcode == UDI_PIO_ADD_IMM && operand >> 15 ? 0xff : 0, sizeof(immediate));
	immediate[0] = (uint8_t)operand;
	immediate[1] = (uint8_t)(operand >> 8);
	for (unsigned i = 0; i < m->bytes; i++) {
		if (opcode <= UDI_PIO_AND_IMM) {
			value[i] &= other[i];
		} else if (opcode <= UDI_PIO_OR_IMM) {
			value[i] |= other[i];
		} else if (opcode == UDI_PIO_XOR) {
			value[i] ^= other[i];
		} else {
			carry += (unsigned)value[i] +
				 (opcode == UDI_PIO_SUB ? other[i] ^ 0xffu : other[i]);
			value[i] = (uint8_t)carry;
			carry >>= 8;
		}
	}
}

static void compute(struct machine *m, udi_pio_trans_t *entry)
{
	const unsigned opcode = entry->pio_op & ~OP_REGISTER;
	uint8_t *const value = m->registers[entry->pio_op & OP_REGISTER];

	if (opcode == UDI_PIO_CSKIP) {
		skip_if(m, value, entry->operand);
	} else if (opcode == UDI_PIO_IN_IND || opcode == UDI_PIO_OUT_IND) {
		const uint32_t offset = low_word(register_named(m, entry->operand));

		if (!m->problem)
			transfer(m, opcode == UDI_PIO_OUT_IND, entry->pio_op & OP_REGISTER, 0,
				 offset);
	} else {
		if (opcode == UDI_PIO_LOAD_IMM)
			load_immediate(m, entry, value);
		else if (opcode <= UDI_PIO_SHIFT_RIGHT)
			shift(m, opcode == UDI_PIO_SHIFT_LEFT, value, entry->operand);
		else
			combine(m, opcode, value, entry->operand);
		cut(m, value);
	}
}

static void go_to(struct machine *m, unsigned label)
{
	const uint16_t next = *dvg_udi_pio_label(m->pio, label);

	if (next)
		m->next = next;
	else
		stop(m, "has no such label");
}

static void control(struct machine *m, udi_pio_trans_t *entry)
{
	uint8_t value[REGISTER_BYTES] = { 0 };

	switch (entry->pio_op) {
	case UDI_PIO_BRANCH:
		go_to(m, entry->operand);
		break;
	case UDI_PIO_REP_IN_IND:
	case UDI_PIO_REP_OUT_IND:
		repeat(m, entry->pio_op == UDI_PIO_REP_OUT_IND, entry->operand);
		break;
	case UDI_PIO_DELAY:
		delay(m, entry->operand);
		break;
	case UDI_PIO_SYNC:
	case UDI_PIO_SYNC_OUT:
		/* A read pushes posted writes ahead of it. */
		access_device(m, false, entry->operand, value);
		break;
	case UDI_PIO_BARRIER:
		__atomic_thread_fence(__ATOMIC_SEQ_CST);
		break;
	case UDI_PIO_LABEL:
	case UDI_PIO_DEBUG:
		break;
	case UDI_PIO_END:
		memcpy(value, register_named(m, entry->operand), m->bytes);
		m->result = (udi_ubit16_t)low_word(value);
		m->ended = true;
		break;
	case UDI_PIO_END_IMM:
		m->result = entry->operand;
		m->ended = true;
		break;
	default:
		stop(m, "has an unknown opcode");
	}
}

static void step(struct machine *m)
{
	if (m->next >= m->pio->count) {
		stop(m, "runs past its last entry");
		return;
	}
	udi_pio_trans_t *const entry = &m->pio->list[m->next++];

	if (entry->tran_size > UDI_PIO_32BYTE) {
		stop(m, "has an unknown tran_size");
		return;
	}
	m->bytes = 1u << entry->tran_size;
	if (entry->pio_op < UDI_PIO_LOAD_IMM)
		move(m, entry);
	else if (entry->pio_op < UDI_PIO_BRANCH)
		compute(m, entry);
	else
		control(m, entry);
}

udi_status_t dvg_udi_pio_run(const struct dvg_udi_pio *pio, udi_index_t label,
			     const struct dvg_udi_pio_memory *memory, udi_ubit16_t *result)
{
	struct machine m = { .pio = pio, .memory = memory };

	if (label)
		go_to(&m, label);
	for (uint32_t steps = 0; !m.ended && !m.problem && in_time(&m, false); steps++) {
		if (steps == MOST_STEPS)
			stop(&m, "does not end");
		else
			step(&m);
	}
	__atomic_thread_fence(__ATOMIC_SEQ_CST);
	*result = m.problem ? 0 : m.result;
	if (!m.problem)
		return UDI_OK;
	dvg_udi_warn(pio->instance, "has a PIO list that %s (from label %u, at entry %zu)",
		     m.problem, label, m.next ? m.next - 1 : 0);
	return UDI_STAT_HW_PROBLEM;
}
