/* SPDX-License-Identifier: MIT */
/* PIO lists. Eight bytes choose the mapping, and each four after them are an entry. */
#include "tests/fuzz/fuzz.h"
#include "tests/udi-env/rig.h"
#include "udi-adapter/env/bridge.h"

#include <stdlib.h>

#define WATCHED_BYTES 1024 /* of the device's memory; every window lies well inside them */
#define MARGIN_BYTES 256
#define FILLER 0xa5
#define MEMORY_BYTES 96
#define TIMEOUT_MS 8 /* with the tick below, a list that loops runs some 8000 steps */
#define TICK_NS 1000000

static struct {
	udi_ubit32_t regset, base, length, pace_us;
	udi_ubit16_t attributes, count;
	udi_index_t label;
	bool has_buffer, has_memory;
	struct udi_pio_trans_entry *list;
	udi_pio_handle_t handle;
	udi_buf_t *buffer;
	void *memory;
	uint8_t *device;
} job;

static void on_result(udi_cb_t *gcb, udi_buf_t *buffer, udi_status_t status, udi_ubit16_t result)
{
	REQUIRE(status == UDI_OK || (status == UDI_STAT_HW_PROBLEM && !result));
	REQUIRE(!status || strstr(rig.log, "has a PIO list that"));
	udi_buf_free(job.has_buffer ? buffer : job.buffer);
	udi_mem_free(job.memory);
	udi_pio_unmap(job.handle);
	rig_got_status(gcb, status);
}

static void on_mapped(udi_cb_t *gcb, udi_pio_handle_t handle)
{
	job.handle = handle;
	job.device = (uint8_t *)dvg_udi_bridge_regset(rig.udi, RIG_BAR_MEMORY)->handle;
	memset(job.device, FILLER, WATCHED_BYTES);
	memset(gcb->scratch, 0, UDI_MAX_SCRATCH);
	fuzz_clock_tick_ns = TICK_NS;
	udi_pio_trans(on_result, gcb, handle, job.label, job.has_buffer ? job.buffer : NULL,
		      job.has_memory ? job.memory : NULL);
	fuzz_clock_tick_ns = 0;
}

static void on_buffer(udi_cb_t *gcb, udi_buf_t *buffer)
{
	job.buffer = buffer;
	udi_pio_map(on_mapped, gcb, job.regset, job.base, job.length, job.list, job.count,
		    job.attributes, job.pace_us, 0);
}

static void on_memory(udi_cb_t *gcb, void *memory)
{
	job.memory = memory;
	UDI_BUF_ALLOC(on_buffer, gcb, memory, MEMORY_BYTES, UDI_NULL_BUF_PATH);
}

static void begin(udi_cb_t *gcb)
{
	udi_mem_alloc(on_memory, gcb, MEMORY_BYTES, UDI_MEM_MOVABLE);
}

static void take_job(struct fuzz_input *input)
{
	static const udi_ubit32_t regsets[] = { RIG_BAR_MEMORY, RIG_BAR_REGISTERS, RIG_BAR_PORTS,
						UDI_PCI_CONFIG_SPACE, 5 };
	const uint32_t lacks = fuzz_take(input, 1);

	job.has_buffer = !(lacks & 1);
	job.has_memory = !(lacks & 2);
	job.regset = regsets[fuzz_take(input, 1) % COUNT(regsets)];
	job.base = fuzz_take(input, 1) + (job.regset == RIG_BAR_MEMORY ? MARGIN_BYTES : 0);
	job.length = fuzz_take(input, 1);
	job.attributes = (udi_ubit16_t)fuzz_take(input, 2);
	job.pace_us = fuzz_take(input, 1);
	job.label = (udi_index_t)fuzz_take(input, 1);
	job.count = (udi_ubit16_t)(input->bytes / 4);
	job.list = calloc(job.count ? job.count : 1, sizeof(*job.list));
	REQUIRE(job.list);
	for (size_t i = 0; i < job.count; i++) {
		job.list[i].pio_op = (udi_ubit8_t)fuzz_take(input, 1);
		job.list[i].tran_size = (udi_ubit8_t)fuzz_take(input, 1) % 8;
		job.list[i].operand = (udi_ubit16_t)fuzz_take(input, 2);
	}
}

static bool run(const uint8_t *data, size_t bytes)
{
	take_job(&(struct fuzz_input){ data, bytes });
	rig_reset();
	rig.params.timeout_ms = TIMEOUT_MS;
	rig.rules = "framebuffer 0xfd000000 rgb565\n"; /* which spares it the cost of traps */
	REQUIRE(rig_try_open() == DEVG_OK);
	const devg_status status = rig_run(begin);

	/* A list may grow its buffer past what the host has. */
	REQUIRE(status ? status == DEVG_ERR_NO_MEMORY : rig.calls == 1);
	for (size_t i = 0; i < WATCHED_BYTES; i++)
		REQUIRE(job.device[i] == FILLER ||
			(job.regset == RIG_BAR_MEMORY && i - job.base < job.length));
	rig_close();
	free(job.list);
	return !status && rig.status == UDI_OK;
}

#define MAPPING(attributes, label) 0, 0, 0, 128, (attributes) % 256, (attributes) / 256, 0, (label)
#define ENTRY(op, size, operand) (op), UDI_PIO_##size, (operand) % 256, (operand) / 256

static void make_seeds(fuzz_seed_fn *add)
{
	static const uint8_t moves[] = {
		MAPPING(UDI_PIO_BIG_ENDIAN | UDI_PIO_UNALIGNED, 0),
		ENTRY(UDI_PIO_IN + UDI_PIO_MEM, 32BYTE, 3),
		ENTRY(UDI_PIO_LOAD + UDI_PIO_BUF, 8BYTE, UDI_PIO_R1),
		ENTRY(UDI_PIO_STORE + UDI_PIO_SCRATCH, 4BYTE, UDI_PIO_R1),
		ENTRY(UDI_PIO_OUT_IND + UDI_PIO_R1, 2BYTE, UDI_PIO_R2),
		ENTRY(UDI_PIO_SYNC, 1BYTE, 0),
		ENTRY(UDI_PIO_END, 2BYTE, UDI_PIO_R1),
	};
	static const uint8_t loop[] = {
		MAPPING(UDI_PIO_LITTLE_ENDIAN, 0),
		ENTRY(UDI_PIO_LOAD_IMM, 4BYTE, 5),
		ENTRY(UDI_PIO_LOAD_IMM, 4BYTE, 0),
		ENTRY(UDI_PIO_LABEL, 1BYTE, 1),
		ENTRY(UDI_PIO_SHIFT_LEFT + UDI_PIO_R1, 16BYTE, 9),
		ENTRY(UDI_PIO_ADD_IMM, 4BYTE, 0xffff),
		ENTRY(UDI_PIO_DELAY, 1BYTE, 10),
		ENTRY(UDI_PIO_CSKIP, 4BYTE, UDI_PIO_Z),
		ENTRY(UDI_PIO_BRANCH, 1BYTE, 1),
		ENTRY(UDI_PIO_END_IMM, 2BYTE, 7),
	};
	static const uint8_t repeat[] = {
		MAPPING(UDI_PIO_LITTLE_ENDIAN | UDI_PIO_MERGING_OK, 2),
		ENTRY(UDI_PIO_LABEL, 1BYTE, 2),
		ENTRY(UDI_PIO_LOAD_IMM + UDI_PIO_R2, 2BYTE, 16),
		ENTRY(UDI_PIO_REP_OUT_IND, 4BYTE, UDI_PIO_REP_ARGS(UDI_PIO_MEM, 0, 1, 1, 1, 2)),
		ENTRY(UDI_PIO_REP_IN_IND, 4BYTE, UDI_PIO_REP_ARGS(UDI_PIO_BUF, 0, 2, 1, 0, 2)),
		ENTRY(UDI_PIO_END_IMM, 2BYTE, 0),
	};

	add(moves, sizeof(moves));
	add(loop, sizeof(loop));
	add(repeat, sizeof(repeat));
}

const struct fuzz_target fuzz_pio = { "pio", run, make_seeds };
