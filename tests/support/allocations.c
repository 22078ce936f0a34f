/* SPDX-License-Identifier: MIT */
#include "tests/support/allocations.h"

#include <devg/host.h>
#include <stdlib.h>

atomic_long test_allocations_made, test_allocations_live, test_allocation_to_fail;

void *devg_host_alloc(size_t bytes)
{
	if (++test_allocations_made == test_allocation_to_fail) {
		devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory for %zu bytes", bytes);
		return NULL;
	}
	test_allocations_live++;
	return calloc(1, bytes ? bytes : 1);
}

void devg_host_free(void *memory)
{
	test_allocations_live -= memory != NULL;
	free(memory);
}
