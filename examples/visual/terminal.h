/* SPDX-License-Identifier: MIT */
/* A scrolling text console on the VISUAL ioctls. Each call gives 0, or -1 with errno set. */
#ifndef TERMINAL_H
#define TERMINAL_H

#include <sys/visual_io.h>

/* The font at twice its size, and a margin. */
#define CELL_WIDTH 12
#define CELL_HEIGHT 20

struct terminal {
	devg_visual *fb;
	int rows, columns, row, column;
};

int terminal_start(struct terminal *terminal, devg_visual *fb);
int terminal_write(struct terminal *terminal, const char *text);

#endif
