/* SPDX-License-Identifier: MIT */
/* Scrolls standard input over the device that DEVG_DEVICE names, such as qemu:cirrus, or soft. */
#include "terminal.h"

#include <stdio.h>

int main(void)
{
	struct vis_identifier identifier;
	struct terminal terminal;
	devg_visual *fb;
	char line[256];
	int failed = devg_visual_open(NULL, 0, &fb) || ioctl(fb, VIS_GETIDENTIFIER, &identifier) ||
		     terminal_start(&terminal, fb);

	if (!failed)
		printf("%s: %d rows of %d columns\n", identifier.name, terminal.rows,
		       terminal.columns);
	while (!failed && fgets(line, sizeof(line), stdin))
		failed = terminal_write(&terminal, line) != 0;
	if (failed)
		fprintf(stderr, "%s\n", devg_error_message());
	devg_visual_close(fb);
	return failed;
}
