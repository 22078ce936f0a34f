/* SPDX-License-Identifier: MIT */
/* All that the compositor needs of a host, for cross-compiling it on its own. */
#include <devg/host.h>
#include <stdlib.h>

void *devg_host_alloc(size_t bytes)
{
	return calloc(1, bytes);
}

void devg_host_free(void *memory)
{
	free(memory);
}
