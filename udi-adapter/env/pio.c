/* SPDX-License-Identifier: MIT */
/* The PIO services. A list runs at once and to its end, which keeps every domain in order. */
#include "udi-adapter/env/pio.h"

#define LAST_START_LABEL 7

uint16_t *dvg_udi_pio_label(const struct dvg_udi_pio *pio, unsigned label)
{
	uint32_t slot = (label * UINT32_C(0x9e3779b1) >> 8) % pio->label_slots;

	while (pio->labels[slot] && pio->list[pio->labels[slot] - 1].operand != label)
		slot = (slot + 1) % pio->label_slots;
	return &pio->labels[slot];
}

/* Of two labels with one number, the first counts. */
static struct dvg_udi_pio *new_handle(devg_udi *env, udi_pio_trans_t *list, uint16_t count)
{
	uint32_t slots = 1;

	for (size_t i = 0; i < count; i++)
		slots += list[i].pio_op == UDI_PIO_LABEL ? 2 : 0;
	struct dvg_udi_pio *const pio =
		dvg_udi_new(env, DVG_UDI_PIO, sizeof(*pio) + slots * sizeof(*pio->labels));

	if (!pio)
		return NULL;
	pio->list = list;
	pio->count = count;
	pio->labels = (uint16_t *)(pio + 1);
	pio->label_slots = slots;
	for (uint16_t next = count; next; next--)
		if (list[next - 1].pio_op == UDI_PIO_LABEL)
			*dvg_udi_pio_label(pio, list[next - 1].operand) = next;
	return pio;
}

void udi_pio_map(udi_pio_map_call_t *callback, udi_cb_t *gcb, udi_ubit32_t regset_idx,
		 udi_ubit32_t base_offset, udi_ubit32_t length, udi_pio_trans_t *trans_list,
		 udi_ubit16_t list_length, udi_ubit16_t pio_attributes, udi_ubit32_t pace,
		 udi_index_t serialization_domain)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	struct dvg_udi_pio *const pio =
		block ? new_handle(env, trans_list, trans_list ? list_length : 0) : NULL;

	(void)serialization_domain;
	if (!pio)
		return;
	pio->run = dvg_udi_pio_run;
	pio->instance = env->running->instance;
	pio->regset = dvg_udi_bridge_regset(env, regset_idx);
	const size_t room =
		pio->regset ? pio->regset->bytes - DVG_MIN(base_offset, pio->regset->bytes) : 0;

	/* The call cannot fail, so a bad window is cut down and the accesses fail instead. */
	if (length && !pio->regset)
		dvg_udi_warn(pio->instance, "cannot map register set %u: %s", (unsigned)regset_idx,
			     devg_error_message());
	else if (length > room)
		dvg_udi_warn(pio->instance,
			     "maps 0x%x bytes at 0x%x of register set %u, which has 0x%zx",
			     (unsigned)length, (unsigned)base_offset, (unsigned)regset_idx,
			     pio->regset->bytes);
	pio->base = base_offset;
	pio->length = (uint32_t)DVG_MIN(length, room);
	pio->attributes = pio_attributes;
	pio->pace_us = pace;
	dvg_udi_hand_over(env, block, (udi_op_t *)callback, pio);
}

void udi_pio_unmap(udi_pio_handle_t pio_handle)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_pio *const pio =
		pio_handle ? dvg_udi_check(env, DVG_UDI_PIO, pio_handle, __func__) : NULL;

	if (!pio)
		return;
	if (pio->instance->abort_sequence == pio)
		pio->instance->abort_sequence = NULL;
	dvg_udi_delete(env, pio);
}

/* How many bytes lie at a driver's pointer, where the environment can tell. */
static size_t room_at(devg_udi *env, const struct dvg_udi_block *block, const void *pointer)
{
	const uintptr_t into_region = (uintptr_t)pointer - (uintptr_t)env->running->data;
	const uintptr_t into_scratch = (uintptr_t)pointer - (uintptr_t)block->scratch;

	if (into_region < env->running->data_bytes)
		return env->running->data_bytes - into_region;
	if (into_scratch < sizeof(block->scratch))
		return sizeof(block->scratch) - into_scratch;
	return dvg_udi_find(env, DVG_UDI_MEMORY, pointer) ? dvg_udi_object_bytes(pointer) :
							    SIZE_MAX;
}

void udi_pio_trans(udi_pio_trans_call_t *callback, udi_cb_t *gcb, udi_pio_handle_t pio_handle,
		   udi_index_t start_label, udi_buf_t *buf, void *mem_ptr)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	const struct dvg_udi_pio *const pio =
		block ? dvg_udi_check(env, DVG_UDI_PIO, pio_handle, __func__) : NULL;
	udi_ubit16_t result = 0;

	if (!pio)
		return;
	struct dvg_udi_buffer *const buffer = buf ? dvg_udi_buffer_take(env, buf, __func__) : NULL;
	const struct dvg_udi_pio_memory memory = { block->scratch, buffer, mem_ptr,
						   room_at(env, block, mem_ptr) };

	if (buf && !buffer)
		return;
	if (start_label > LAST_START_LABEL)
		dvg_udi_warn(pio->instance, "starts a PIO list at label %u, which is above %u",
			     start_label, LAST_START_LABEL);
	block->args[0] = pio->instance->death ? UDI_STAT_HW_PROBLEM :
						pio->run(pio, start_label, &memory, &result);
	block->args[1] = result;
	dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_POINTER_U32_U16, buf);
}

void udi_pio_probe(udi_pio_probe_call_t *callback, udi_cb_t *gcb, udi_pio_handle_t pio_handle,
		   void *mem_ptr, udi_ubit32_t pio_offset, udi_ubit8_t tran_size,
		   udi_ubit8_t direction)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	const struct dvg_udi_pio *const pio =
		block ? dvg_udi_check(env, DVG_UDI_PIO, pio_handle, __func__) : NULL;
	udi_pio_trans_t list[] = {
		{ (direction & UDI_PIO_OUT) + UDI_PIO_MEM + UDI_PIO_R0, tran_size, 0 },
		{ UDI_PIO_END_IMM, UDI_PIO_2BYTE, 0 },
	};
	udi_ubit16_t result;

	if (!pio)
		return;
	const struct dvg_udi_pio_memory memory = { .memory = mem_ptr,
						   .memory_bytes = room_at(env, block, mem_ptr) };
	struct dvg_udi_pio probe = *pio;

	pio_offset = DVG_MIN(pio_offset, probe.length);
	probe.base += pio_offset;
	probe.length -= pio_offset;
	probe.list = list;
	probe.count = DVG_COUNT(list);
	block->args[0] = pio->run(&probe, 0, &memory, &result);
	dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_U32, NULL);
}

udi_ubit32_t udi_pio_atomic_sizes(udi_pio_handle_t pio_handle)
{
	const struct dvg_udi_pio *const pio =
		dvg_udi_check(dvg_udi_current(), DVG_UDI_PIO, pio_handle, __func__);

	if (!pio || pio->attributes & UDI_PIO_UNALIGNED)
		return 0;
	return 1u << UDI_PIO_1BYTE | 1u << UDI_PIO_2BYTE | 1u << UDI_PIO_4BYTE;
}

udi_ubit32_t udi_pio_atmic_sizes(udi_pio_handle_t pio_handle)
{
	return udi_pio_atomic_sizes(pio_handle);
}

void udi_pio_abort_sequence(udi_pio_handle_t pio_handle, udi_size_t scratch_requirement)
{
	struct dvg_udi_pio *const pio =
		dvg_udi_check(dvg_udi_current(), DVG_UDI_PIO, pio_handle, __func__);

	(void)scratch_requirement; /* it gets the most that is legal */
	if (pio)
		pio->instance->abort_sequence = pio;
}

void dvg_udi_pio_abort(struct dvg_udi_instance *instance)
{
	const struct dvg_udi_pio *const pio = instance->abort_sequence;
	udi_ubit16_t result;

	if (!pio)
		return;
	const struct dvg_udi_pio_memory memory = { .scratch = devg_host_alloc(UDI_MAX_SCRATCH) };

	instance->abort_sequence = NULL;
	pio->run(pio, 0, &memory, &result);
	devg_host_free(memory.scratch);
}
