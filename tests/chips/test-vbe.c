/* SPDX-License-Identifier: MIT */
/* The vesa module and a BIOS whose tables or code are nonsense. */
#include "chips/vesa/vbe.h"
#include "tests/chips/rom.h"
#include "tests/support/harness.h"

#include <devg/devg.h>
#include <unistd.h>

#define CONTROLLER 0x100
#define MODE 0x200
#define LIST 0x300

/* A BIOS that answers every VBE call with success and a table from the ROM. */
static void make_rom(uint8_t *rom)
{
	/* Version 2, a list at c000:0300, and 1 MiB. */
	static const uint8_t controller[] = { 'V', 'E',	 'S', 'A', 0, 2, [0x0f] = LIST >> 8,
					      0,   0xc0, 16 };
	/* 640x480 in 8 bits, at an address that is not the card's. */
	static const uint8_t mode[] = { 0x9b, [0x10] = 0x80, 2, 0x80, 2, 0xe0, 1, [0x19] = 8, 0,
					4,    [0x2b] = 0x01 };
	static const uint8_t list[] = { 0x01, 0x01, 0xff, 0xff };

	test_rom_begin(rom, CODE("\xc7\x06\x40\x00\x2b\x00" /* mov word [0x40], handler */
				 "\x8c\x0e\x42\x00"	    /* mov [0x42], cs */
				 "\xcb"			    /* retf */
				 "\x40\x88\xc4\x30\xc0\x96" /* handler: si = (al + 1) * 0x100 */
				 "\xb9\x00\x01"		    /* mov cx, 0x100 */
				 "\x2e\xf3\xa4"		    /* rep movsb from cs */
				 "\xb8\x4f\x00\xcf"));	    /* mov ax, 0x4f; iret */
	memcpy(rom + CONTROLLER, controller, sizeof(controller));
	memcpy(rom + MODE, mode, sizeof(mode));
	memcpy(rom + LIST, list, sizeof(list));
}

static devg_status open_with(uint8_t *rom)
{
	char path[] = "/tmp/devg-rom-XXXXXX", name[64];
	const int file = mkstemp(path);
	const struct devg_open_params params = { .size = sizeof(params),
						 .device = name,
						 .module = "vesa" };
	devg_device *device;

	test_rom_finish(rom);
	CHECK_EQUAL(write(file, rom, TEST_ROM_BYTES), TEST_ROM_BYTES);
	close(file);
	snprintf(name, sizeof(name), "qemu:vga,rom=%s", path);
	const devg_status status = devg_device_open(&params, &device);

	unlink(path);
	if (!status)
		devg_device_close(device);
	return status;
}

static void a_damaged_bios_is_a_clear_error(void)
{
	static const struct {
		uint16_t offset;
		uint8_t value;
		const char *message;
	} faults[] = {
		{ MODE + 0x2b, 0x01, "frame buffer at 0x1000000, which is not on the card" },
		{ CONTROLLER, 'X', "signature" },
		{ CONTROLLER + 0x05, 1, "VBE 1.0" },
		{ CONTROLLER + 0x12, 0, "no video memory" },
		{ CONTROLLER + 0x11, 0xa0, "list of modes has no end" },
		{ LIST + 2, 0, "list of modes has no end" },
		{ MODE + 0x11, 1, "no usable mode" }, /* rows shorter than the width */
		{ TEST_ROM_CODE, 0xcb, "does not serve interrupt 0x10" },
		{ TEST_ROM_CODE, 0xf4, "halted at c000:0020" },
		{ TEST_ROM_CODE + 0x0b, 0xf4, "halted at c000:002b" }, /* in the first VBE call */
	};
	uint8_t rom[TEST_ROM_BYTES];

	test_need_program("qemu-system-x86_64");
	for (size_t i = 0; i < sizeof(faults) / sizeof(faults[0]); i++) {
		make_rom(rom);
		rom[faults[i].offset] = faults[i].value;
		CHECK_FAILS(open_with(rom), DEVG_ERR_DRIVER, faults[i].message);
	}
}

static void every_mode_that_is_taken_fits_its_memory(void)
{
	uint8_t rom[TEST_ROM_BYTES];
	uint64_t seed = 1;
	int taken = 0;

	for (int round = 0; round < 20000; round++) {
		struct vbe_controller controller;
		struct vbe_mode mode;
		uint16_t numbers[VBE_MAX_MODES];
		size_t count;

		make_rom(rom);
		for (int i = 0; i < 12; i++)
			rom[CONTROLLER + test_random(&seed) % 3 * 0x100 +
			    test_random(&seed) % 0x40] = (uint8_t)test_random(&seed);
		if (vesa_parse_mode_list(rom + LIST, TEST_ROM_BYTES - LIST, numbers, &count) ==
		    DEVG_OK)
			while (count--)
				CU_ASSERT_FATAL(numbers[count] >= 0x100 && numbers[count] < 0x800);
		if (vesa_parse_controller(rom + CONTROLLER, &controller) ||
		    !vesa_parse_mode(rom + MODE, &controller, &mode))
			continue;
		taken++;
		CU_ASSERT_FATAL(mode.width * DISP_BITS_PER_PIXEL(mode.pixel_format) <=
				8u * mode.stride_bytes);
		CU_ASSERT_FATAL((uint64_t)mode.stride_bytes * mode.height <=
				controller.memory_bytes);
	}
	CU_ASSERT(taken > 1000);
}

TEST_MAIN(TEST(every_mode_that_is_taken_fits_its_memory), TEST(a_damaged_bios_is_a_clear_error))
