/* SPDX-License-Identifier: MIT */
/* Small option ROMs for tests. */
#ifndef TESTS_CHIPS_ROM_H
#define TESTS_CHIPS_ROM_H

#include <stdint.h>
#include <string.h>

#define TEST_ROM_BYTES 2048
#define TEST_ROM_CODE 0x20 /* where the entry point jumps to */

/* Machine code in a string literal, as a pointer and a length. */
#define CODE(literal) (literal), sizeof(literal) - 1

static inline void test_rom_begin(uint8_t rom[TEST_ROM_BYTES], const void *code, size_t bytes)
{
	static const uint8_t header[] = { 0x55, 0xaa, TEST_ROM_BYTES / 512, 0xeb,
					  TEST_ROM_CODE - 5 };

	memset(rom, 0, TEST_ROM_BYTES);
	memcpy(rom, header, sizeof(header));
	memcpy(rom + TEST_ROM_CODE, code, bytes);
}

/* Sets the checksum. */
static inline void test_rom_finish(uint8_t rom[TEST_ROM_BYTES])
{
	rom[TEST_ROM_BYTES - 1] = 0;
	for (size_t i = 0; i < TEST_ROM_BYTES - 1; i++)
		rom[TEST_ROM_BYTES - 1] -= rom[i];
}

#endif
