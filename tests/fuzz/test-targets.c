/* SPDX-License-Identifier: MIT */
/* Each fuzz target on its seeds, and on repeatable mutations of them. */
#include "base/util.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUTANTS 1200 /* for each target */
#define MOST_SEEDS 32
#define MOST_BYTES 4096

struct input {
	uint8_t data[MOST_BYTES];
	size_t bytes;
};

static struct input seeds[MOST_SEEDS];
static size_t seed_count;

static void keep_seed(const void *data, size_t bytes)
{
	REQUIRE(seed_count < MOST_SEEDS && bytes && bytes <= MOST_BYTES);
	memcpy(seeds[seed_count].data, data, bytes);
	seeds[seed_count++].bytes = bytes;
}

/* Replaces a few bytes by a few others: random ones, or a piece of any seed. */
static void mutate(struct input *input, uint64_t *state)
{
	const struct input *const donor = &seeds[test_random(state) % seed_count];
	const size_t from = test_random(state) % donor->bytes;
	const size_t at = test_random(state) % (input->bytes + 1);
	const size_t wanted = 1u << test_random(state) % 6;
	const uint32_t kind = test_random(state) % 8;
	const size_t added = kind < 4 ? 1 : kind < 7 ? DVG_MIN(wanted, donor->bytes - from) : 0;
	const size_t removed = DVG_MIN(kind == 7 ? wanted * wanted :
				       kind == 6 ? 0 :
						   added,
				       input->bytes - at);

	if (input->bytes + added - removed > MOST_BYTES)
		return;
	memmove(input->data + at + added, input->data + at + removed, input->bytes - at - removed);
	memcpy(input->data + at, donor->data + from, added);
	if (kind < 3)
		input->data[at] = (uint8_t)test_random(state);
	input->bytes += added - removed;
}

static bool run(const struct fuzz_target *target, const struct input *input)
{
	uint8_t *const exact = fuzz_copy(input->data, input->bytes);
	const bool taken = target->run(exact, input->bytes);

	free(exact);
	return taken;
}

static void load_seeds(const struct fuzz_target *target)
{
	printf("\n    %s", target->name);
	fflush(stdout);
	seed_count = 0;
	target->make_seeds(keep_seed);
	REQUIRE(seed_count);
}

static void every_seed_is_taken(void)
{
	for (const struct fuzz_target *const *target = fuzz_targets; *target; target++) {
		load_seeds(*target);
		for (size_t i = 0; i < seed_count; i++) {
			const bool taken = run(*target, &seeds[i]);

			if (!taken)
				printf(" refuses seed %zu", i);
			CU_ASSERT(taken);
		}
	}
}

static void promises_hold_for_input_that_is_taken_and_refused(void)
{
	for (const struct fuzz_target *const *target = fuzz_targets; *target; target++) {
		uint64_t state = 1;
		size_t taken = 0;

		load_seeds(*target);
		for (size_t i = 0; i < MUTANTS; i++) {
			struct input mutant = seeds[i % seed_count];

			for (uint32_t count = 1u << test_random(&state) % 4; count; count--)
				mutate(&mutant, &state);
			taken += run(*target, &mutant);
		}
		printf(" takes %zu of %d", taken, MUTANTS);
		CU_ASSERT(taken > MUTANTS / 50 && taken < MUTANTS);
	}
}

TEST_MAIN(TEST(every_seed_is_taken), TEST(promises_hold_for_input_that_is_taken_and_refused))
