/* SPDX-License-Identifier: MIT */
/* Writes the hand-made EDIDs into the current folder, for the shell tests. */
#include "tests/modes/sample.h"

#include <stdbool.h>
#include <stdio.h>

static bool save(const char *path, struct sample sample)
{
	FILE *const file = fopen(path, "wb");
	const bool written = file && fwrite(sample.data, 1, sample.bytes, file) == sample.bytes;

	return file && fclose(file) == 0 && written;
}

int main(void)
{
	return !(save("monitor.bin", sample_monitor()) &&
		 save("television.bin", sample_television()) &&
		 save("displayid.bin", sample_displayid()) && save("vesa.bin", sample_vesa()));
}
