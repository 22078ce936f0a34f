/* SPDX-License-Identifier: MIT */
#include "terminal.h"

#include "font.h"

#define TAB_COLUMNS 8

enum {
	PAPER,
	INK
};

static int draw_cell(const struct terminal *terminal, int row, int column, unsigned char character)
{
	uchar_t bits[CELL_HEIGHT][(CELL_WIDTH + 7) / 8] = { { 0 } };
	struct vis_display display = { .version = VIS_DISPLAY_VERSION,
				       .row = (screen_pos_t)(row * CELL_HEIGHT),
				       .col = (screen_pos_t)(column * CELL_WIDTH),
				       .width = CELL_WIDTH,
				       .height = CELL_HEIGHT,
				       .data = (uchar_t *)bits,
				       .fg_color = INK,
				       .bg_color = PAPER };

	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < CELL_WIDTH; x++)
			if (font_pixel(character, x / 2, y / 2 - 1))
				bits[y][x / 8] |= (uchar_t)(0x80 >> x % 8);
	return ioctl(terminal->fb, VIS_CONSDISPLAY, &display);
}

static int clear_row(const struct terminal *terminal, int row)
{
	for (int column = 0; column < terminal->columns; column++)
		if (draw_cell(terminal, row, column, ' '))
			return -1;
	return 0;
}

static int set_cursor(const struct terminal *terminal, short action)
{
	struct vis_conscursor cursor = { .version = VIS_CURSOR_VERSION,
					 .row = (screen_pos_t)(terminal->row * CELL_HEIGHT),
					 .col = (screen_pos_t)(terminal->column * CELL_WIDTH),
					 .width = CELL_WIDTH,
					 .height = CELL_HEIGHT,
					 .fg_color = INK,
					 .bg_color = PAPER,
					 .action = action };

	return ioctl(terminal->fb, VIS_CONSCURSOR, &cursor);
}

static int new_line(struct terminal *terminal)
{
	struct vis_copy scroll = { .version = VIS_COPY_VERSION,
				   .s_row = CELL_HEIGHT,
				   .e_row = (screen_pos_t)(terminal->rows * CELL_HEIGHT - 1),
				   .e_col = (screen_pos_t)(terminal->columns * CELL_WIDTH - 1),
				   .direction = VIS_COPY_FORWARD };

	terminal->column = 0;
	if (terminal->row < terminal->rows - 1) {
		terminal->row++;
		return 0;
	}
	return ioctl(terminal->fb, VIS_CONSCOPY, &scroll) ? -1 : clear_row(terminal, terminal->row);
}

static int put(struct terminal *terminal, unsigned char character)
{
	if (character == '\n')
		return new_line(terminal);
	if (character == '\t')
		terminal->column += TAB_COLUMNS - terminal->column % TAB_COLUMNS;
	else if (draw_cell(terminal, terminal->row, terminal->column++, character))
		return -1;
	return terminal->column < terminal->columns ? 0 : new_line(terminal);
}

int terminal_write(struct terminal *terminal, const char *text)
{
	if (set_cursor(terminal, VIS_HIDE_CURSOR))
		return -1;
	for (; *text; text++)
		if (put(terminal, (unsigned char)*text))
			return -1;
	return set_cursor(terminal, VIS_DISPLAY_CURSOR);
}

/* Amber on black, which is what a new console is filled with at every depth. */
int terminal_start(struct terminal *terminal, devg_visual *fb)
{
	uchar_t red[] = { 0, 0xff }, green[] = { 0, 0xb8 }, blue[] = { 0, 0 };
	struct vis_cmap colors = { PAPER, 2, red, green, blue };
	struct vis_devinit screen = { .version = VIS_CONS_REV };

	if (ioctl(fb, VIS_DEVINIT, &screen) || ioctl(fb, VIS_PUTCMAP, &colors))
		return -1;
	*terminal = (struct terminal){ .fb = fb,
				       .rows = screen.height / CELL_HEIGHT,
				       .columns = screen.width / CELL_WIDTH };
	return set_cursor(terminal, VIS_DISPLAY_CURSOR);
}
