/* SPDX-License-Identifier: MIT */
/* Option ROMs and their tables. Each parser is given the same bytes. */
#include "devg/helpers/rom.h"

#include "base/util.h"
#include "chips/radeon/radeon.h"
#include "chips/vesa/vbe.h"
#include "tests/fuzz/fuzz.h"

#include <devg/pixel.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_BYTES 512
#define MODE_AT 0x20 /* the mode's table overlaps what the controller's leaves unused */
#define LIST_AT 0x60
#define EFI_CODE 3

static bool find_images(const uint8_t *rom, size_t bytes)
{
	size_t offset, length;
	uint8_t sum = 0;

	if (dvg_rom_find_image(rom, bytes, EFI_CODE, &offset, &length) == DEVG_OK)
		REQUIRE(length && offset < bytes && length <= bytes - offset);
	if (dvg_rom_find_bios(rom, bytes, true, &offset, &length)) {
		REQUIRE(dvg_rom_find_bios(rom, bytes, false, &offset, &length) ==
			DEVG_ERR_BAD_DATA);
		return false;
	}
	REQUIRE(length && length < 128 * 1024 && offset < bytes && length <= bytes - offset);
	REQUIRE(rom[offset] == 0x55 && rom[offset + 1] == 0xaa);
	for (size_t i = 0; i < length; i++)
		sum += rom[offset + i];
	REQUIRE((dvg_rom_find_bios(rom, bytes, false, &offset, &length) == DEVG_OK) == !sum);
	return true;
}

/* Whatever limits a ROM states, the dividers give the clock from inside them. */
static void program_pll(const uint8_t *rom, size_t bytes)
{
	static const uint8_t post_dividers[] = { 1, 2, 4, 8, 3, 16, 6, 12 }; /* by their code */
	const struct radeon_pll_limits limits = radeon_pll_read_limits(rom, bytes);
	const uint32_t clock_khz = fuzz_take(&(struct fuzz_input){ rom + 3, bytes - 3 }, 3) >> 4;
	struct radeon_pll pll = { 0 };

	REQUIRE(limits.reference_khz && limits.min_vco_khz < limits.max_vco_khz);
	if (!radeon_pll_compute(&limits, clock_khz, &pll))
		return;
	REQUIRE(pll.ref_div && pll.ref_div <= PPLL_REF_DIV_MASK);
	const int64_t vco_khz = (int64_t)limits.reference_khz * (pll.div_3 & 0x7ff) / pll.ref_div;

	REQUIRE(vco_khz >= limits.min_vco_khz && vco_khz <= limits.max_vco_khz);
	REQUIRE(llabs(vco_khz / post_dividers[pll.div_3 >> 16] - clock_khz) <= clock_khz / 200);
}

static void parse_mode_list(const uint8_t *list, size_t bytes)
{
	uint16_t numbers[VBE_MAX_MODES];
	bool seen[0x800] = { false };
	size_t count;

	if (vesa_parse_mode_list(list, bytes, numbers, &count))
		return;
	REQUIRE(count < bytes / 2);
	for (size_t i = 0; i < count; i++) {
		REQUIRE(numbers[i] >= 0x100 && numbers[i] < 0x800 && !seen[numbers[i]]);
		seen[numbers[i]] = true;
	}
}

static bool parse_vbe(const uint8_t *data, size_t bytes)
{
	uint8_t table[VBE_CONTROLLER_BYTES], mode_table[VBE_MODE_BYTES];
	struct vbe_controller controller;
	struct vbe_mode mode;

	fuzz_take_bytes(&(struct fuzz_input){ data, bytes }, table, sizeof(table));
	memcpy(mode_table, table + MODE_AT, sizeof(mode_table));
	if (bytes >= LIST_AT)
		parse_mode_list(data + LIST_AT, bytes - LIST_AT);
	if (vesa_parse_controller(table, &controller) ||
	    !vesa_parse_mode(mode_table, &controller, &mode))
		return false;
	REQUIRE(mode.width && mode.height && DVG_MAX(mode.width, mode.height) <= DEVG_MAX_SIZE);
	REQUIRE(mode.width * DISP_BITS_PER_PIXEL(mode.pixel_format) <= 8u * mode.stride_bytes);
	REQUIRE((uint64_t)mode.stride_bytes * mode.height <= controller.memory_bytes);
	return true;
}

static bool run(const uint8_t *data, size_t bytes)
{
	const bool has_bios = find_images(data, bytes);

	if (bytes >= 3)
		program_pll(data, bytes);
	return parse_vbe(data, bytes) || has_bios;
}

static void make_seeds(fuzz_seed_fn *add)
{
	/* clang-format off */
	/* A BIOS from before PCI, with a Radeon's table. */
	static const uint8_t plain[BLOCK_BYTES] = {
		0x55, 0xaa, 1, 0x80, 0xde, 0x0f,
		[0x48] = 0x50, [0x80] = 0x90,             /* the way to the table */
		[0x9e] = 0x8c, 0x0a,                      /* 27 MHz */
		[0xa2] = 0xe0, 0x2e, [0xa6] = 0x40, 0x9c, /* 120 to 400 MHz */
	};
	/* An EFI image, and then the last one, for x86. */
	static const uint8_t chain[2][BLOCK_BYTES] = {
		{ 0x55, 0xaa, 1, [0x18] = 0x20, [0x20] = 'P', 'C', 'I', 'R', [0x30] = 1, [0x34] = EFI_CODE },
		{ 0x55, 0xaa, 1, [0x18] = 0x20, [0x20] = 'P', 'C', 'I', 'R', [0x30] = 1, [0x35] = 0x80 },
	};
	static const uint8_t vbe[] = {
		'V', 'E', 'S', 'A', 0, 3, [0x12] = 64,              /* VBE 3 with 4 MiB */
		[MODE_AT] = 0x9b, [MODE_AT + 0x11] = 4, 0, 2, 0, 1, /* 512x256 */
		[MODE_AT + 0x19] = 16, 0, 6,                        /* in RGB565 */
		[MODE_AT + 0x1f] = 5, 11, 6, 5, 5, 0,
		[MODE_AT + 0x2b] = 0xfd,
		[LIST_AT] = 0x01, 0x01, 0x11, 0x01, 0xff, 0xff,     /* two modes */
	};
	/* clang-format on */

	add(plain, sizeof(plain));
	add(chain, sizeof(chain));
	add(vbe, sizeof(vbe));
}

const struct fuzz_target fuzz_rom = { "rom", run, make_seeds };
