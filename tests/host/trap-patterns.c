/* SPDX-License-Identifier: MIT */
/* Mostly without volatile, as in real drivers, so that a compiler is free to be inventive. */
#include "tests/host/trap-patterns.h"

#include <string.h>

struct block {
	uint32_t words[100];
};

struct chip {
	volatile uint32_t control;
	volatile int16_t offset;
	volatile int8_t level;
	volatile uint8_t flags;
	volatile uint64_t address;
	struct {
		unsigned enable : 1, depth : 3, width : 12;
	} fields;
	uint32_t counter;
	float scale;
	uint32_t palette[64];
	uint16_t gamma[64];
	struct block first, second;
	uint8_t bytes[1024];
};

static uint64_t single_registers(struct chip *chip, uint32_t seven)
{
	uint64_t digest = chip->control + (uint64_t)(chip->offset * chip->level) + chip->flags;

	chip->control |= 0x80;
	chip->control &= ~seven;
	chip->offset = (int16_t)-seven;
	chip->flags ^= 0x55;
	chip->address += digest << 20;
	chip->fields.depth = seven & 7;
	chip->fields.width++;
	digest += chip->counter & 0x100 ? chip->fields.width : chip->fields.enable;
	chip->counter <<= seven;
	chip->scale = (float)chip->counter / 3;
	digest += __atomic_fetch_or(&chip->palette[0], seven, __ATOMIC_SEQ_CST);
	digest += __atomic_exchange_n(&chip->palette[1], seven, __ATOMIC_SEQ_CST);
	digest += __atomic_fetch_add(&chip->palette[2], seven, __ATOMIC_SEQ_CST);
	return digest + __builtin_bswap32(chip->palette[seven]) / (chip->palette[3] | 1);
}

static uint64_t arrays(struct chip *chip, size_t seven)
{
	uint64_t digest = 0;

	for (uint32_t i = 0; i < 64; i++) {
		digest += chip->palette[i];
		chip->palette[i] += i * 0x010101;
		chip->gamma[i] = (uint16_t)(i << 10);
	}
	chip->second = chip->first;
	chip->first = (struct block){ { 1 } };
	return digest + chip->second.words[seven];
}

/* With sizes that it cannot foresee, the compiler leaves these to the C library. */
static uint64_t library_calls(struct chip *chip, size_t seven)
{
	uint8_t copy[512];

	memcpy(copy, chip->bytes + 1, seven * 70);
	memset(chip->bytes + 3, 0, seven);
	memset(chip->bytes + 20, 0xff, seven * 3);
	memset(chip->bytes + 50, 0x5a, seven * 40);
	memcpy(chip->bytes + 400, copy, seven * 60);
	memmove(chip->bytes + 805, chip->bytes + 800, seven * 25);
	return copy[seven] + (memcmp(chip->bytes + 400, copy, seven * 60) == 0 ? 1000u : 0);
}

uint64_t trap_patterns(void *page, size_t seven)
{
	uint64_t digest = single_registers(page, (uint32_t)seven);

	digest = digest * 31 + arrays(page, seven);
	return digest * 31 + library_calls(page, seven);
}
