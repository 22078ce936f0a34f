/* SPDX-License-Identifier: MIT */
/*
 * A target feeds any bytes to a parser and holds the result to that parser's promises. libfuzzer.c
 * drives the targets for `make fuzz`, and test-targets.c for `make check`.
 */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <devg/devg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef void fuzz_seed_fn(const void *data, size_t bytes);

struct fuzz_target {
	const char *name;
	/* Whether the parser took the input. A broken promise aborts. */
	bool (*run)(const uint8_t *data, size_t bytes);
	/* Gives inputs that the parser takes. */
	void (*make_seeds)(fuzz_seed_fn *add);
};

extern const struct fuzz_target fuzz_ddc, fuzz_edid, fuzz_edid_views, fuzz_memory_file,
	fuzz_options, fuzz_paste, fuzz_pio, fuzz_port, fuzz_provider, fuzz_requests, fuzz_rom,
	fuzz_tree, fuzz_udiprops;
extern const struct fuzz_target *const fuzz_targets[]; /* NULL ends it */

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, unsigned line);

/* ---- Input ---- */

struct fuzz_input {
	const uint8_t *data;
	size_t bytes;
};

/* Each takes from the front. What lies past the end reads as zeros. */
void fuzz_take_bytes(struct fuzz_input *input, void *to, size_t bytes);
uint32_t fuzz_take(struct fuzz_input *input, unsigned bytes); /* little-endian, up to 4 */

/* A byte as a number: mostly itself, but the highest stand for the edges of limits and types. */
uint32_t fuzz_widen(uint8_t byte);

/* Copies with no room to spare, so that a sanitizer sees a read past the end. Free them. */
uint8_t *fuzz_copy(const void *data, size_t bytes);
char *fuzz_copy_text(const void *data, size_t bytes);

void fuzz_add_texts(fuzz_seed_fn *add, const char *const *texts); /* NULL ends them */

/* ---- Output ---- */

/* Collects standard output and error, which must be safe for a terminal. Free the result. */
void fuzz_capture_begin(void);
char *fuzz_capture_end(void);

void fuzz_require_json(const char *text);

/* ---- The host ---- */

/* Time passes only in sleeps and waits, and by this much at each look at the clock. */
extern uint64_t fuzz_clock_tick_ns;

/* Opens the soft chip, which must never be driven in a way that its options rule out. */
struct devg_open_params fuzz_soft_params(const char *options);

#endif
