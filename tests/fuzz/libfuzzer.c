/* SPDX-License-Identifier: MIT */
/* One program for all targets. FUZZ_TARGET names one, and its seeds are written to ./seeds. */
#include "tests/fuzz/fuzz.h"
#include "tools/common/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

int LLVMFuzzerInitialize(const int *argc, char **const *argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t bytes);

static const struct fuzz_target *const *target = fuzz_targets;

static void write_seed(const void *data, size_t bytes)
{
	static unsigned count;
	char path[32];

	snprintf(path, sizeof(path), "seeds/%u", count++);
	REQUIRE(file_write(path, data, bytes) == DEVG_OK);
}

int LLVMFuzzerInitialize(const int *argc, char **const *argv)
{
	const char *const name = getenv("FUZZ_TARGET");

	(void)argc, (void)argv;
	for (; *target && (!name || strcmp(name, (*target)->name) != 0); target++)
		if (!name)
			puts((*target)->name);
	if (!name)
		exit(EXIT_SUCCESS);
	if (!*target) {
		fprintf(stderr, "there is no target '%s'\n", name);
		exit(EXIT_FAILURE);
	}
	mkdir("seeds", 0777);
	(*target)->make_seeds(write_seed);
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t bytes)
{
	(*target)->run(data, bytes);
	return 0;
}
