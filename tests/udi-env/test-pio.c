/* SPDX-License-Identifier: MIT */
/* PIO lists. What reached the device is read from the host's own trace. */
#include "tests/udi-env/lists.h"

static struct job {
	udi_ubit32_t regset, base, length, pace_us;
	udi_ubit16_t attributes, count;
	udi_index_t label;
	udi_pio_trans_t *list;
	udi_pio_handle_t handle;
	udi_buf_t *buf;
	void *memory;
} job;

static union {
	uint8_t bytes[64];
	uint16_t halves[32];
	uint32_t words[16];
	uint64_t longs[8];
} memory;

static void start(const char *rules, bool traces)
{
	rig_reset();
	rig.rules = rules;
	rig.open.flags = traces ? DEVG_OPEN_TRACE : 0;
	rig.params.timeout_ms = 100;
	rig_open();
	job = (struct job){ .length = 32, .attributes = UDI_PIO_LITTLE_ENDIAN, .memory = &memory };
	memset(&memory, 0, sizeof(memory));
}

static void mapped(udi_cb_t *gcb, udi_pio_handle_t handle)
{
	job.handle = handle;
	udi_pio_trans(rig_got_result, gcb, handle, job.label, job.buf, job.memory);
}

static void map_and_run(udi_cb_t *gcb)
{
	udi_pio_unmap(job.handle);
	udi_pio_map(mapped, gcb, job.regset, job.base, job.length, job.list, job.count,
		    job.attributes, job.pace_us, 0);
}

/* The list's result, or -1 for UDI_STAT_HW_PROBLEM. */
static int run(udi_pio_trans_t *list, size_t count)
{
	job.list = list;
	job.count = (udi_ubit16_t)count;
	rig.log[0] = '\0';
	rig.status = UINT32_MAX;
	CHECK_OK(rig_run(map_and_run));
	CU_ASSERT(rig.status == UDI_OK || rig.status == UDI_STAT_HW_PROBLEM);
	return rig.status ? -1 : (int)rig.result;
}

#define RUN(...) \
	run((udi_pio_trans_t[]){ __VA_ARGS__ }, COUNT(((udi_pio_trans_t[]){ __VA_ARGS__ })))

/* ---- The device ---- */

static void each_width_reaches_the_device_in_its_byte_order(void)
{
	start("", true);
	job.base = 0x100;
	memory.longs[0] = 0x1122334455667788;
	CHECK_EQUAL(RUN({ UDI_PIO_LOAD + UDI_PIO_MEM + R1, B8, R0 }, { UDI_PIO_OUT + R0, B1, 1 },
			{ UDI_PIO_OUT + R0, B2, 2 }, { UDI_PIO_OUT + R0, B8, 8 },
			{ UDI_PIO_IN + R2, B4, 0 }, { UDI_PIO_END, B2, R2 }),
		    0x8800);
	CHECK_LOGGED("0xfe000101 <- 0x88\n");
	CHECK_LOGGED("0xfe000102 <- 0x7788\n");
	CHECK_LOGGED("0xfe000108 <- 0x55667788\n");
	CHECK_LOGGED("0xfe00010c <- 0x11223344\n");
	job.attributes = UDI_PIO_BIG_ENDIAN;
	CHECK_EQUAL(RUN({ UDI_PIO_IN + UDI_PIO_MEM + R0, B8, 8 }, SET(R1, 0x1234),
			{ UDI_PIO_OUT + R1, B2, 0 }, END(7)),
		    7);
	CHECK_EQUAL(memory.longs[0], 0x8877665544332211);
	CHECK_LOGGED("0xfe000100 <- 0x3412");
}

static void ports_and_configuration_space_are_register_sets(void)
{
	start("", true);
	job.regset = RIG_BAR_PORTS;
	CHECK_EQUAL(RUN(SET(R0, 0xab), SET(R1, 5), { UDI_PIO_OUT_IND + R0, B1, R1 },
			{ UDI_PIO_IN_IND + R2, B1, R1 }, { UDI_PIO_END, B1, R2 }),
		    0xab);
	CHECK_LOGGED("0xc005 <- 0xab\n");
	job.regset = UDI_PCI_CONFIG_SPACE;
	job.length = 256;
	CHECK_EQUAL(RUN({ UDI_PIO_IN + R0, B2, 2 }, { UDI_PIO_OUT + R0, B2, 0x42 },
			{ UDI_PIO_IN + R1, B1, 0x43 }, { UDI_PIO_END, B2, R1 }),
		    0x10);
}

static void an_unaligned_access_needs_its_attribute(void)
{
	start("value 0xfe000000 0x44332211\n", false);
	CHECK_EQUAL(RUN({ UDI_PIO_IN + R0, B2, 1 }, { UDI_PIO_END, B2, R0 }), -1);
	CHECK_LOGGED("unaligned");
	job.attributes |= UDI_PIO_UNALIGNED;
	CHECK_EQUAL(RUN({ UDI_PIO_IN + R0, B2, 1 }, { UDI_PIO_END, B2, R0 }), 0x3322);
}

static void a_list_polls_with_skips_and_branches(void)
{
	start("sequence 0xfe000004 0 0 0 0x8000\n", false);
	job.label = 2;
	CHECK_EQUAL(RUN(END(99), LABEL(2), SET(R1, 0), LABEL(300), { UDI_PIO_ADD_IMM + R1, B2, 1 },
			{ UDI_PIO_IN + R0, B2, 4 }, { UDI_PIO_CSKIP + R0, B2, UDI_PIO_NEG },
			{ UDI_PIO_BRANCH, 0, 300 }, { UDI_PIO_END, B2, R1 }),
		    4);
}

static void each_condition_looks_at_its_own_width(void)
{
	static const struct {
		udi_ubit16_t value, condition;
		udi_ubit8_t size;
		bool skips;
	} cases[] = {
		{ 0x100, UDI_PIO_Z, B1, true },	  { 0x100, UDI_PIO_Z, B2, false },
		{ 0x100, UDI_PIO_NZ, B2, true },  { 0, UDI_PIO_NZ, B8, false },
		{ 0x80, UDI_PIO_NEG, B1, true },  { 0x8000, UDI_PIO_NEG, B4, false },
		{ 0x80, UDI_PIO_NNEG, B2, true }, { 0x8000, UDI_PIO_NNEG, B2, false },
	};

	start("", false);
	for (size_t i = 0; i < COUNT(cases); i++)
		CHECK_EQUAL(RUN(SET(R0, cases[i].value),
				{ UDI_PIO_CSKIP + R0, cases[i].size, cases[i].condition }, END(0),
				END(1)),
			    cases[i].skips);
}

static void waits_take_their_time_and_syncs_read(void)
{
	start("", true);
	const uint64_t start_ns = devg_host_time_ns();

	job.pace_us = 3000;
	CHECK_EQUAL(RUN({ UDI_PIO_DELAY, 0, 5000 }, { UDI_PIO_BARRIER, 0, 0 },
			{ UDI_PIO_DEBUG, 0, UDI_PIO_TRACE_OPS1 }, END(1)),
		    1);
	CHECK_EQUAL(RUN({ UDI_PIO_SYNC, B4, 0x10 }, END(1)), 1);
	CHECK_LOGGED("0xfe000010 ->");
	CHECK_EQUAL(RUN({ UDI_PIO_SYNC_OUT, B1, 0x11 }, END(1)), 1);
	CHECK_LOGGED("0xfe000011 ->");
	CU_ASSERT(devg_host_time_ns() - start_ns >= 11000000);
}

/* ---- Repeats and memory ---- */

static void repeats_follow_their_strides(void)
{
	start("", false);
	for (uint8_t i = 0; i < 8; i++)
		memory.bytes[i] = i + 1;
	CHECK_EQUAL(
		RUN(SET(R0, 0), SET(R1, 1), SET(R2, 3),
		    { UDI_PIO_REP_OUT_IND, B1, UDI_PIO_REP_ARGS(UDI_PIO_MEM, R0, 2, R1, 3, R2) },
		    SET(R3, 0xee), SET(R1, 2), SET(R2, 2),
		    { UDI_PIO_REP_OUT_IND, B1, UDI_PIO_REP_ARGS(UDI_PIO_DIRECT, R3, 1, R1, 1, R2) },
		    SET(R0, 16), SET(R1, 0), SET(R2, 10),
		    { UDI_PIO_REP_IN_IND, B1, UDI_PIO_REP_ARGS(UDI_PIO_MEM, R0, 1, R1, 1, R2) },
		    { UDI_PIO_ADD + R0, B2, R2 }, { UDI_PIO_END, B2, R0 }),
		26);
	CHECK_EQUAL(memcmp(memory.bytes + 16, "\0\1\xee\xee\0\3\0\0\0\5", 10), 0);
}

static void make_buffer(udi_cb_t *gcb)
{
	UDI_BUF_ALLOC(rig_got_buffer, gcb, "abcdefgh", 8, UDI_NULL_BUF_PATH);
}

static void read_buffer(udi_cb_t *gcb)
{
	(void)gcb;
	udi_buf_read(rig.pointer, 0, ((udi_buf_t *)rig.pointer)->buf_size, &memory);
}

static void a_buffer_grows_whether_or_not_accesses_are_merged(void)
{
	static const udi_ubit16_t attributes[] = { UDI_PIO_STRICTORDER, UDI_PIO_MERGING_OK };

	for (size_t i = 0; i < COUNT(attributes); i++) {
		start("", false);
		CHECK_OK(rig_run(make_buffer));
		job.buf = rig.pointer;
		job.regset = RIG_BAR_MEMORY;
		job.attributes |= attributes[i];
		CHECK_EQUAL(RUN(SET(R0, 0), SET(R1, 4), SET(R2, 4),
				{ UDI_PIO_REP_OUT_IND, B2,
				  UDI_PIO_REP_ARGS(UDI_PIO_BUF, R0, 1, R1, 1, R2) },
				SET(R0, 10), SET(R1, 6), SET(R2, 2),
				{ UDI_PIO_REP_IN_IND, B2,
				  UDI_PIO_REP_ARGS(UDI_PIO_BUF, R0, 1, R1, 1, R2) },
				END(0)),
			    0);
		CHECK_OK(rig_run(read_buffer));
		CHECK_EQUAL(job.buf->buf_size, 14);
		CHECK_EQUAL(memcmp(memory.bytes, "abcdefgh\0\0cdef", 14), 0);
	}
}

static void scratch_and_registers_are_places_too(void)
{
	start("", false);
	CHECK_EQUAL(RUN(SET(R0, 0x1234), SET(R1, 3998),
			{ UDI_PIO_STORE + UDI_PIO_SCRATCH + R1, B2, R0 },
			{ UDI_PIO_LOAD + UDI_PIO_SCRATCH + R1, B2, R2 },
			{ UDI_PIO_STORE + UDI_PIO_DIRECT + R3, B1, R2 }, { UDI_PIO_END, B2, R3 }),
		    0x34);
	CHECK_EQUAL(((uint16_t *)rig.bus_cb->scratch)[1999], 0x1234);
}

/* ---- Arithmetic, against C's own ---- */

static uint64_t compute(unsigned op, uint64_t a, uint64_t b, uint16_t operand)
{
	const uint64_t results[] = { a << operand % 64,
				     a >> operand % 64,
				     a & b,
				     a & operand,
				     a | b,
				     a | operand,
				     a ^ b,
				     a + b,
				     a + (uint64_t)(int16_t)operand,
				     a - b };

	return results[(op - UDI_PIO_SHIFT_LEFT) / 8];
}

static void arithmetic_is_cut_to_the_width(void)
{
	uint64_t seed = 1;

	start("", false);
	for (unsigned i = 0; i < 4000; i++) {
		const udi_ubit8_t op = (udi_ubit8_t)(UDI_PIO_SHIFT_LEFT + 8 * (i % 10));
		const udi_ubit8_t size = (udi_ubit8_t)(test_random(&seed) % 4);
		const uint64_t mask = UINT64_MAX >> (64 - (8 << size));
		const bool is_immediate =
			op == UDI_PIO_AND_IMM || op == UDI_PIO_OR_IMM || op == UDI_PIO_ADD_IMM;
		const uint16_t operand = op <= UDI_PIO_SHIFT_RIGHT ?
						 (uint16_t)(test_random(&seed) % 33) :
					 is_immediate ? (uint16_t)test_random(&seed) :
							R1;

		for (size_t j = 0; j < 4; j++)
			memory.words[j] = test_random(&seed);
		CHECK_EQUAL(RUN({ UDI_PIO_LOAD + UDI_PIO_MEM + R2, B8, R0 }, SET(R2, 8),
				{ UDI_PIO_LOAD + UDI_PIO_MEM + R2, B8, R1 }, { op, size, operand },
				SET(R2, 16), { UDI_PIO_STORE + UDI_PIO_MEM + R2, B8, R0 }, END(0)),
			    0);
		CHECK_EQUAL(memory.longs[2],
			    compute(op, memory.longs[0] & mask, memory.longs[1], operand) & mask);
	}
}

static void a_carry_crosses_all_32_bytes(void)
{
	start("", false);
	CHECK_EQUAL(RUN({ UDI_PIO_LOAD_IMM + R0, B4, 0x5678 },
			{ UDI_PIO_LOAD_IMM + R0, B4, 0x1234 },
			{ UDI_PIO_STORE + UDI_PIO_MEM + R3, B4, R0 },
			{ UDI_PIO_SUB + R1, UDI_PIO_32BYTE, R0 }, SET(R3, 32),
			{ UDI_PIO_STORE + UDI_PIO_MEM + R3, UDI_PIO_32BYTE, R1 },
			{ UDI_PIO_ADD + R1, UDI_PIO_32BYTE, R0 },
			{ UDI_PIO_CSKIP + R1, UDI_PIO_32BYTE, UDI_PIO_Z }, END(0), END(1)),
		    1);
	CHECK_EQUAL(memory.words[0], 0x12345678);
	CU_ASSERT(memory.longs[5] == UINT64_MAX && memory.longs[6] == UINT64_MAX);
}

/* ---- Bad lists ---- */

static void a_bad_list_ends_with_a_hardware_problem(void)
{
	static const struct {
		struct udi_pio_trans_entry list[3];
		const char *words;
	} cases[] = {
		{ { { UDI_PIO_IN, B4, 32 } }, "reaches outside its window" },
		{ { SET(R2, 33),
		    { UDI_PIO_REP_IN_IND, B1, UDI_PIO_REP_ARGS(0, R0, 0, R1, 1, R2) } },
		  "outside its window" },
		{ { { UDI_PIO_BRANCH, 0, 9 } }, "no such label" },
		{ { LABEL(1), { UDI_PIO_BRANCH, 0, 1 } }, "does not end" },
		{ { LABEL(1), { UDI_PIO_DELAY, 0, 60000 }, { UDI_PIO_BRANCH, 0, 1 } },
		  "does not end" },
		{ { LABEL(1), LABEL(2), LABEL(3) }, "runs past its last entry" },
		{ { { UDI_PIO_OUT + UDI_PIO_BUF, B1, 0 } }, "needs a buffer" },
		{ { { UDI_PIO_IN + UDI_PIO_MEM, B1, 0 } }, "needs a mem_ptr" },
		{ { SET(R0, 3999), { UDI_PIO_IN + UDI_PIO_SCRATCH, B2, 0 } },
		  "past the end of its memory" },
		{ { { 0xfa, 0, 0 } }, "unknown opcode" },
		{ { { UDI_PIO_IN, 6, 0 } }, "unknown tran_size" },
		{ { { UDI_PIO_CSKIP, B1, 4 } }, "unknown condition" },
		{ { { UDI_PIO_ADD, B1, 8 } }, "above R7" },
		{ { { UDI_PIO_SHIFT_LEFT, B8, 33 } }, "more than 32 bits" },
		{ { { UDI_PIO_LOAD_IMM, B4, 0 }, END(0) }, "lacks part of a wide" },
	};

	start("", false);
	job.memory = NULL;
	for (size_t i = 0; i < COUNT(cases); i++) {
		CHECK_EQUAL(run(cases[i].list, COUNT(cases[i].list)), -1);
		CHECK_LOGGED(cases[i].words);
	}
	job.attributes = UDI_PIO_NEVERSWAP;
	CHECK_EQUAL(RUN({ UDI_PIO_IN, B2, 0 }, END(0)), -1);
	CHECK_LOGGED("byte order");
	job.label = 3;
	CHECK_EQUAL(RUN(END(0)), -1);
	CHECK_LOGGED("no such label (from label 3");
}

static void a_bad_window_is_cut_down(void)
{
	start("", false);
	job.base = 4088;
	CHECK_EQUAL(RUN({ UDI_PIO_IN, B4, 4 }, END(0)), 0);
	CHECK_LOGGED("maps 0x20 bytes at 0xff8 of register set 0, which has 0x1000");
	CHECK_EQUAL(RUN({ UDI_PIO_IN, B4, 8 }, END(0)), -1);
	job.regset = UDI_PCI_BAR_5;
	CHECK_EQUAL(RUN({ UDI_PIO_IN, B1, 0 }, END(0)), -1);
	CHECK_LOGGED("cannot map register set 5");
	job.length = 0; /* as for a list that only computes */
	CHECK_EQUAL(RUN(END(6)), 6);
	CHECK_QUIET();
}

static void a_list_with_a_wild_buffer_does_not_run(void)
{
	static udi_pio_trans_t list[] = { SET(R0, 0xdead), { UDI_PIO_OUT + R0, B2, 6 }, END(0) };

	start("", true);
	job.list = list;
	job.count = COUNT(list);
	job.buf = (udi_buf_t *)&memory;
	CHECK_FAILS(rig_run(map_and_run), DEVG_ERR_DRIVER, "not a live buffer");
	CU_ASSERT_PTR_NULL(strstr(rig.log, "<- 0xdead"));
}

/* The window lies in the middle of the video memory, and the rest of that must stay zero. */
static void no_list_leaves_its_window_or_its_memory(void)
{
	static const uint8_t zeros[64];
	struct udi_pio_trans_entry list[12];
	uint64_t seed = 2;
	unsigned finished = 0;

	start("", false);
	job.regset = RIG_BAR_MEMORY;
	job.base = 32;
	job.memory = ((struct rig_region *)rig.bus_cb->context)->data;
	for (unsigned i = 0; i < 3000; i++) {
		for (size_t j = 0; j < COUNT(list); j++) {
			list[j].pio_op = (udi_ubit8_t)test_random(&seed);
			list[j].tran_size = (udi_ubit8_t)(test_random(&seed) % (i % 8 ? 2 : 7));
			list[j].operand = (udi_ubit16_t)(test_random(&seed) % (j % 6 == 5 ? 65536 :
									       i % 2	  ? 4 :
											    40));
			if (list[j].pio_op == UDI_PIO_DELAY || list[j].pio_op == UDI_PIO_BRANCH)
				list[j].pio_op = UDI_PIO_REP_OUT_IND;
		}
		list[i % COUNT(list)] = (struct udi_pio_trans_entry)END(0);
		job.attributes = UDI_PIO_LITTLE_ENDIAN | UDI_PIO_UNALIGNED |
				 (i % 3 ? UDI_PIO_MERGING_OK : 0);
		finished += run(list, COUNT(list)) >= 0;
	}
	CU_ASSERT(finished > 300);
	job.memory = &memory;
	job.base = 0;
	job.length = 96;
	CHECK_EQUAL(RUN({ UDI_PIO_IN + UDI_PIO_MEM, UDI_PIO_32BYTE, 0 }, SET(R0, 32),
			{ UDI_PIO_IN + UDI_PIO_MEM, UDI_PIO_32BYTE, 64 }, END(0)),
		    0);
	CHECK_EQUAL(memcmp(memory.bytes, zeros, sizeof(zeros)), 0);
}

/* ---- The other services ---- */

static void probe(udi_cb_t *gcb)
{
	CHECK_EQUAL(udi_pio_atomic_sizes(job.handle), 7);
	CHECK_EQUAL(udi_pio_atmic_sizes(job.handle), 7);
	udi_pio_probe(rig_got_status, gcb, job.handle, &memory, job.base, B4, UDI_PIO_IN);
}

static void a_probe_makes_one_access(void)
{
	start("value 0xfe000008 0xcafe0123\n", false);
	RUN(END(0));
	job.base = 8;
	CHECK_OK(rig_run(probe));
	CHECK_EQUAL(rig.status, UDI_OK);
	CHECK_EQUAL(memory.words[0], 0xcafe0123);
	job.base = 32;
	CHECK_OK(rig_run(probe));
	CHECK_EQUAL(rig.status, UDI_STAT_HW_PROBLEM);
}

static void die(udi_cb_t *gcb)
{
	(void)gcb;
	udi_pio_abort_sequence(job.handle, 0);
	udi_assert(FALSE);
}

static void the_abort_sequence_runs_when_the_driver_is_killed(void)
{
	static udi_pio_trans_t list[] = {
		SET(R0, 0xdead), { UDI_PIO_OUT + R0, B2, 6 }, LABEL(1), END(0)
	};

	start("", true);
	job.label = 1;
	run(list, COUNT(list));
	CU_ASSERT_PTR_NULL(strstr(rig.log, "0xdead"));
	CHECK_FAILS(rig_run(die), DEVG_ERR_DRIVER, "assertion");
	CHECK_LOGGED("0xfe000006 <- 0xdead");
}

TEST_MAIN(TEST(each_width_reaches_the_device_in_its_byte_order),
	  TEST(ports_and_configuration_space_are_register_sets),
	  TEST(an_unaligned_access_needs_its_attribute), TEST(a_list_polls_with_skips_and_branches),
	  TEST(each_condition_looks_at_its_own_width), TEST(waits_take_their_time_and_syncs_read),
	  TEST(repeats_follow_their_strides),
	  TEST(a_buffer_grows_whether_or_not_accesses_are_merged),
	  TEST(scratch_and_registers_are_places_too), TEST(arithmetic_is_cut_to_the_width),
	  TEST(a_carry_crosses_all_32_bytes), TEST(a_bad_list_ends_with_a_hardware_problem),
	  TEST(a_bad_window_is_cut_down), TEST(a_list_with_a_wild_buffer_does_not_run),
	  TEST(no_list_leaves_its_window_or_its_memory), TEST(a_probe_makes_one_access),
	  TEST(the_abort_sequence_runs_when_the_driver_is_killed))
