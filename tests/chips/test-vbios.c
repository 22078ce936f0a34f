/* SPDX-License-Identifier: MIT */
/* The machine that runs a video BIOS, on a card that only records what reaches it. */
#include "devg/context.h"
#include "devg/helpers/rom.h"
#include "devg/helpers/vbios.h"
#include "tests/chips/rom.h"
#include "tests/support/harness.h"

#define MEMORY_BAR 0xe0000000u
#define PORT_BAR 0xc000u
#define CARD 0x0118 /* bus 1, device 3 */

static struct {
	struct dvg_bus bus;
	struct dvg_context context;
	disp_adapter_t adapter;
	uint8_t rom[TEST_ROM_BYTES];
	size_t rom_bytes;
	uint32_t config[64];
	bool firmware_ran;
	unsigned own_accesses, stray_accesses;
} card;

static void count(enum dvg_space space, uint64_t address, unsigned bytes)
{
	const uint64_t end = address + bytes;
	const bool is_own = space == DVG_SPACE_PORT ?
				    (address >= 0x3b0 && end <= 0x3e0) ||
					    (address >= PORT_BAR && end <= PORT_BAR + 0x100) :
				    (address >= 0xa0000 && end <= 0xc0000) ||
					    (address >= MEMORY_BAR && end <= MEMORY_BAR + 0x100000);

	++*(is_own ? &card.own_accesses : &card.stray_accesses);
}

static uint32_t card_read(struct dvg_bus *bus, enum dvg_space space, uint64_t address,
			  unsigned bytes)
{
	(void)bus;
	if (space == DVG_SPACE_CONFIG)
		return card.config[address / 4] >> 8 * (address % 4) &
		       UINT32_MAX >> (32 - 8 * bytes);
	count(space, address, bytes);
	return 0x5a;
}

static void card_write(struct dvg_bus *bus, enum dvg_space space, uint64_t address, unsigned bytes,
		       uint32_t value)
{
	(void)bus;
	if (space == DVG_SPACE_CONFIG)
		card.config[address / 4] = value;
	else
		count(space, address, bytes);
}

static devg_status card_read_rom(struct dvg_bus *bus, uint8_t **rom, size_t *bytes)
{
	(void)bus;
	*bytes = card.rom_bytes;
	*rom = memcpy(devg_host_alloc(*bytes), card.rom, *bytes);
	return DEVG_OK;
}

/* Interrupt 0x10 leads to the ROM's code, and the BIOS data area says mode 7. */
static bool card_read_bios_data(struct dvg_bus *bus, uint8_t *data)
{
	(void)bus;
	memset(data, 0, DVG_PC_BIOS_DATA_BYTES);
	data[0x40] = TEST_ROM_CODE;
	data[0x43] = 0xc0;
	data[0x449] = 7;
	return card.firmware_ran;
}

static void insert_card(const void *code, size_t bytes)
{
	static const struct dvg_bus_ops ops = { .read = card_read,
						.write = card_write,
						.read_rom = card_read_rom,
						.read_bios_data = card_read_bios_data };

	memset(&card, 0, sizeof(card));
	card.bus.ops = &ops;
	card.bus.identity = (struct dvg_identity){ NULL, 0x5333, 0x8811, 0x0300 };
	card.bus.pci_bus = CARD >> 8;
	card.bus.pci_devfn = CARD & 0xff;
	card.bus.bars[0] = (struct dvg_bar){ MEMORY_BAR, 0x100000, false };
	card.bus.bars[1] = (struct dvg_bar){ PORT_BAR, 0x100, true };
	card.config[0] = 0x88115333;
	card.config[1] = 0x7;
	card.config[4] = MEMORY_BAR | 0x8;
	card.context.bus = &card.bus;
	card.adapter.callback_handle = &card.context;
	card.rom_bytes = TEST_ROM_BYTES;
	test_rom_begin(card.rom, code, bytes);
	test_rom_finish(card.rom);
}

/* The ROM's start-up code is a far return, and the code under test follows it. */
static int run(vbios_regs_t *regs, const void *code, size_t bytes)
{
	insert_card(CODE("\xcb"));
	memcpy(card.rom + TEST_ROM_CODE + 1, code, bytes);
	test_rom_finish(card.rom);
	CHECK_OK(vbios_register(&card.adapter, 0));
	dvg_pc_of(card.adapter.vbios)->max_instructions = 20000;
	const int result = vbios_call(card.adapter.vbios, 0xc000, TEST_ROM_CODE + 1, regs, 0);

	CHECK_EQUAL(card.config[1] & 4, 0); /* no bus master */
	vbios_unregister(card.adapter.vbios);
	return result;
}

static void damaged_roms_are_refused(void)
{
	insert_card(CODE("\xcb"));
	card.rom_bytes = 1000;
	CHECK_FAILS(vbios_register(&card.adapter, 0), -1, "truncated: 1000 of its 2048 bytes");
	card.rom_bytes = TEST_ROM_BYTES;
	card.rom[100] = 3;
	CHECK_FAILS(vbios_register(&card.adapter, 0), -1, "bad checksum: its bytes add up to 0x03");
	card.rom[0] = 0xff;
	CHECK_FAILS(vbios_register(&card.adapter, 0), -1, "55 aa");
	CU_ASSERT_PTR_NULL(card.adapter.vbios);
}

static void the_x86_image_is_found_behind_another(void)
{
	static const uint8_t efi[] = { 0x55, 0xaa, [0x18] = 0x20, [0x20] = 'P', 'C',
				       'I',  'R',  [0x30] = 1,	  [0x34] = 3 };
	uint8_t rom[512 + TEST_ROM_BYTES] = { 0 };
	size_t offset, length;

	memcpy(rom, efi, sizeof(efi));
	CHECK_FAILS(dvg_rom_find_bios(rom, sizeof(rom), false, &offset, &length), DEVG_ERR_BAD_DATA,
		    "x86");
	test_rom_begin(rom + 512, CODE("PCIR"));
	rom[512 + 0x18] = TEST_ROM_CODE;
	rom[512 + TEST_ROM_CODE + 0x10] = TEST_ROM_BYTES / 512;
	test_rom_finish(rom + 512);
	CHECK_OK(dvg_rom_find_bios(rom, sizeof(rom), false, &offset, &length));
	CHECK_EQUAL(offset, 512);
	CHECK_EQUAL(length, TEST_ROM_BYTES);

	for (uint64_t seed = 1, round = 0; round < 20000; round++) {
		const size_t bytes = 1 + test_random(&seed) % sizeof(rom);
		uint8_t *const copy = memcpy(malloc(bytes), rom, bytes);

		for (int i = 0; i < 3; i++)
			copy[(test_random(&seed) & 0x23f) % bytes] =
				(uint8_t)test_random(&seed) % 8;
		if (dvg_rom_find_bios(copy, bytes, true, &offset, &length) == DEVG_OK)
			CU_ASSERT_FATAL(length && offset + length <= bytes && copy[offset] == 0x55);
		free(copy);
	}
}

static void code_that_goes_wrong_is_stopped_and_named(void)
{
	static const struct {
		const char *code;
		size_t bytes;
		const char *message;
	} cases[] = {
		{ CODE("\xeb\xfe"), "instruction budget, looping at c000:0021" },
		/* rep stosb, four billion times */
		{ CODE("\x66\x83\xc9\xff\x66\xbf\x00\x00\x00\x01\x67\xf3\xaa"),
		  "instruction budget" },
		{ CODE("\xf4"), "halted" },
		{ CODE("\x0f\x0b"), "invalid instruction" },
		{ CODE("\xea\x00\x00\x00\xa0"), "jumped out of memory" },
		{ CODE("\xf6\xf3"), "division fault" },			/* div bl */
		{ CODE("\xd4\x00"), "division fault" },			/* aam 0 */
		{ CODE("\xba\x00\x80\x4b\xf7\xfb"), "division fault" }, /* -2^31 / -1 */
		{ CODE("\x66\xba\x00\x00\x00\x80\x66\x4b\x66\xf7\xfb"),
		  "division fault" }, /* -2^63 / -1 */
		{ CODE("\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\xf0\x90"),
		  "overlong" },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++)
		CHECK_FAILS(run(&(vbios_regs_t){ 0 }, cases[i].code, cases[i].bytes), -1,
			    cases[i].message);
}

static void slow_code_runs_out_of_time(void)
{
	insert_card(CODE("\xeb\xfe"));
	CHECK_OK(vbios_register(&card.adapter, 0));
	dvg_pc_of(card.adapter.vbios)->max_time_ms = 1;
	CHECK_FAILS(vbios_set_text_mode3(card.adapter.vbios), -1, "time budget");
	vbios_unregister(card.adapter.vbios);
}

static void only_the_cards_own_ranges_are_reached(void)
{
	static const struct {
		bool is_port, is_own;
		uint32_t address;
	} cases[] = {
		{ true, true, 0x3d4 },
		{ true, true, PORT_BAR + 0xfe },
		{ true, false, PORT_BAR + 0xff },
		{ true, false, 0x3df },
		{ true, false, 0x1ce },
		{ true, false, 0x70 },
		{ false, true, 0xb8000 },
		{ false, true, MEMORY_BAR },
		{ false, false, MEMORY_BAR - 1 },
		{ false, false, 0x200000 },
		{ false, false, 0xffffffff },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		vbios_regs_t regs = { .edx = (long)cases[i].address };

		/* Writes a word to the port or address in EDX, and reads one back. */
		CHECK_OK(cases[i].is_port ? run(&regs, CODE("\xef\xed\xcb")) :
					    run(&regs, CODE("\x67\x89\x02\x67\x8b\x02\xcb")));
		CHECK_EQUAL(regs.eax, cases[i].is_own ? 0x5a : 0xffff);
		CHECK_EQUAL(card.own_accesses, cases[i].is_own ? 2 : 0);
		CHECK_EQUAL(card.stray_accesses, 0);
	}
}

/* Writes a register through ports 0xcf8 and 0xcfc, and gives what it then reads as. */
static uint32_t write_config(uint32_t function, uint32_t offset, uint32_t value)
{
	vbios_regs_t regs = { .eax = (long)(0x80000000 | function << 8 | offset),
			      .ebx = (long)value };

	CHECK_OK(run(&regs, CODE("\xba\xf8\x0c\x66\xef\xb2\xfc\x66\x93\x66\xef\x66\xed\xcb")));
	return (uint32_t)regs.eax;
}

static void configuration_is_the_cards_alone_and_cannot_move_it(void)
{
	CHECK_EQUAL(write_config(CARD, 0x40, 0x1234), 0x1234);
	CHECK_EQUAL(write_config(CARD + 1, 0x40, 0x1234), UINT32_MAX);
	CHECK_EQUAL(card.config[0x40 / 4], 0);
	CHECK_EQUAL(write_config(CARD, 0x10, 0x1000), MEMORY_BAR | 0x8);
	CHECK_EQUAL(write_config(CARD, 0x10, UINT32_MAX), 0xfff00008);
	CHECK_EQUAL(card.config[4], MEMORY_BAR | 0x8);
	CHECK_EQUAL(write_config(CARD, 0x04, 0x7), 0x3);
	CHECK_EQUAL(card.config[1], 0x7); /* as it was, once the ROM is gone */
}

static void the_pci_bios_knows_one_card(void)
{
	vbios_regs_t find = { .eax = 0xb102, .ecx = 0x8811, .edx = 0x5333 };
	vbios_regs_t bridge = { .eax = 0xb102, .ecx = 0x1237, .edx = 0x8086 };
	vbios_regs_t read = { .eax = 0xb109, .ebx = CARD, .edi = 2 };

	CHECK_OK(run(&find, CODE("\xcd\x1a\xcb")));
	CHECK_EQUAL(find.ebx, DVG_PC_CARD);
	CHECK_EQUAL(find.efl & 1, 0);
	CHECK_OK(run(&bridge, CODE("\xcd\x1a\xcb")));
	CHECK_EQUAL(bridge.eax >> 8, 0x86);
	CHECK_EQUAL(bridge.efl & 1, 1);
	CHECK_OK(run(&read, CODE("\xcd\x1a\xcb")));
	CHECK_EQUAL(read.ecx, 0x8811);
}

static void a_bios_that_firmware_started_is_not_started_again(void)
{
	vbios_regs_t regs = { 0 };

	insert_card(
		CODE("\x02\x06\x49\x04\xfe\x06\x49\x04\xcf")); /* add al, [0x449]; inc it; iret */
	card.firmware_ran = true;
	card.rom[100] = 1; /* it has written to itself */
	CHECK_OK(vbios_register(&card.adapter, 0));
	CHECK_OK(vbios_int(card.adapter.vbios, 0x10, &regs, 0));
	CHECK_EQUAL(regs.eax, 7);
	CHECK_FAILS(vbios_int(card.adapter.vbios, 0x42, &regs, 0), -1,
		    "does not serve interrupt 0x42");
	CHECK_FAILS(vbios_int(card.adapter.vbios, 0x10, &regs, 4096), -1, "transfer buffer");
	CU_ASSERT_PTR_NULL(vbios_get_realptr(card.adapter.vbios, 0xa000, 0));
	vbios_unregister(card.adapter.vbios);
}

static void random_code_stays_on_its_card(void)
{
	const char *const rounds = getenv("DEVG_TEST_ROUNDS");
	unsigned own_accesses = 0;
	uint64_t seed = 1;

	for (long round = rounds ? strtol(rounds, NULL, 10) : 1000; round > 0; round--) {
		vbios_regs_t regs = { .ecx = test_random(&seed) % 256, .edx = 0x3c0, .es = 0xa000 };
		uint8_t code[256];

		for (size_t i = 0; i < sizeof(code); i++)
			code[i] = (uint8_t)test_random(&seed);
		devg_error_set(DEVG_ERR_INVALID, "no reason was given");
		if (run(&regs, code, sizeof(code)))
			CU_ASSERT_FATAL(strstr(devg_error_message(), "the video BIOS ") != NULL);
		CHECK_EQUAL(card.stray_accesses, 0);
		CHECK_EQUAL(card.config[4], MEMORY_BAR | 0x8);
		own_accesses += card.own_accesses;
	}
	CU_ASSERT(own_accesses > 0);
}

TEST_MAIN(TEST(damaged_roms_are_refused), TEST(the_x86_image_is_found_behind_another),
	  TEST(code_that_goes_wrong_is_stopped_and_named), TEST(slow_code_runs_out_of_time),
	  TEST(only_the_cards_own_ranges_are_reached),
	  TEST(configuration_is_the_cards_alone_and_cannot_move_it),
	  TEST(the_pci_bios_knows_one_card),
	  TEST(a_bios_that_firmware_started_is_not_started_again),
	  TEST(random_code_stays_on_its_card))
