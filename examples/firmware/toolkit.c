/* SPDX-License-Identifier: MIT */
/* Uses flush.c as a toolkit would: redraws what a moving box changes, through a small buffer. */
#include "demo.h"
#include "flush.h"

#define BUFFER_PIXELS 4096
#define BOX_SIZE 100
#define BLUE_565 0x001f
#define YELLOW_565 0xffe0

static struct flush flush;

static struct devg_rect box_at(int32_t frame)
{
	return (struct devg_rect){ 15 * frame, 11 * frame, BOX_SIZE, BOX_SIZE };
}

static devg_status redraw(struct devg_rect area, struct devg_rect box, bool is_last)
{
	static uint16_t buffer[BUFFER_PIXELS];
	const int32_t rows = BUFFER_PIXELS / area.width, bottom = area.y + area.height;
	devg_status status = DEVG_OK;

	for (; area.y < bottom && !status; area.y += rows) {
		area.height = rows < bottom - area.y ? rows : bottom - area.y;
		for (int32_t i = 0; i < area.width * area.height; i++) {
			const int32_t x = area.x + i % area.width - box.x;
			const int32_t y = area.y + i / area.width - box.y;
			const bool in_box = x >= 0 && x < box.width && y >= 0 && y < box.height;

			buffer[i] = in_box ? YELLOW_565 : BLUE_565;
		}
		status = flush_area(&flush, area, buffer, is_last && area.y + rows >= bottom);
	}
	return status;
}

devg_status demo_set_up(devg_display *display)
{
	return flush_start(&flush, display, DEVG_FORMAT_RGB565);
}

devg_status demo_show_frame(devg_display *display, int32_t frame)
{
	const struct devg_rect screen = { 0, 0, (int32_t)flush.screen.width,
					  (int32_t)flush.screen.height };
	const devg_status status = redraw(frame ? box_at(frame - 1) : screen, box_at(frame), false);

	(void)display;
	return status ? status : redraw(box_at(frame), box_at(frame), true);
}
