/* SPDX-License-Identifier: MIT */
/* A program that links allocations.c takes the place of the library's allocator, to watch it. */
#ifndef TESTS_ALLOCATIONS_H
#define TESTS_ALLOCATIONS_H

#include <stdatomic.h>

extern atomic_long test_allocations_made, test_allocations_live;

/* The allocation that brings test_allocations_made to this number fails. */
extern atomic_long test_allocation_to_fail;

#endif
