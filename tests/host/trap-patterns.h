/* SPDX-License-Identifier: MIT */
#ifndef TESTS_HOST_TRAP_PATTERNS_H
#define TESTS_HOST_TRAP_PATTERNS_H

#include <stddef.h>
#include <stdint.h>

#define TRAP_PATTERN_BYTES 4096

/* Does to a page what drivers do to registers, and gives a digest of all that it read. */
uint64_t trap_patterns(void *page, size_t seven);

#endif
