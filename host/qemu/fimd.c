/* SPDX-License-Identifier: MIT */
/*
 * Brings the screen of QEMU's Exynos FIMD up to date, which the model does not do by itself.
 *
 * It blends its windows into a buffer of its own, but only lines whose memory was written, so a
 * window that moved leaves a trail. And it copies only as many lines of that buffer to the screen
 * as the frontmost window has. So it is made to draw everything, and then to draw once more with
 * one clear window from top to bottom and no other, which copies the whole of the first picture.
 */
#include "host/qemu/link.h"

#define FIMD 0x11c00000u
#define VIDTCON2 0x018
#define WINCON(w) (0x020 + 4 * (w))
#define WINCON_ENABLE 0x1u
#define SHADOWCON 0x034
#define SHADOWCON_HOLD_ALL 0x7c00u /* the model then keeps each window's memory mapped as it is */
#define TOP_LEFT(w) (0x040 + 16 * (w))
#define BOTTOM_RIGHT(w) (0x044 + 16 * (w))
#define ROW_BYTES(w) (0x100 + 4 * (w))
#define KEYCON(w) (0x138 + 8 * (w))
#define KEYCON_HIDE_ALL 0x2ffffffu
#define WINMAP0 0x180
#define WINMAP_ON 0x1000000u
#define WINDOW_COUNT 5

struct borrowed {
	struct qemu_link *link;
	size_t count;
	struct {
		uint32_t offset, value;
	} registers[2 * WINDOW_COUNT + 3];
};

static uint32_t get(struct qemu_link *link, uint32_t offset)
{
	return dvg_qemu_read(link, DVG_SPACE_MEMORY, FIMD + offset, 4);
}

static void set(struct qemu_link *link, uint32_t offset, uint32_t value)
{
	dvg_qemu_write(link, DVG_SPACE_MEMORY, FIMD + offset, 4, value);
}

static void borrow(struct borrowed *borrowed, uint32_t offset, uint32_t value)
{
	borrowed->registers[borrowed->count].offset = offset;
	borrowed->registers[borrowed->count++].value = get(borrowed->link, offset);
	set(borrowed->link, offset, value);
}

/* The model draws every line of every window whenever this bit changes. */
static void draw(struct qemu_link *link)
{
	const uint32_t map = get(link, WINMAP0);

	set(link, WINMAP0, map ^ WINMAP_ON);
	set(link, WINMAP0, map);
}

void dvg_qemu_fimd_refresh(struct qemu_link *link)
{
	struct borrowed borrowed = { .link = link };
	uint32_t front = WINDOW_COUNT - 1;

	draw(link);
	while (front && !(get(link, WINCON(front)) & WINCON_ENABLE))
		front--;
	if (!front || !(get(link, WINCON(0)) & WINCON_ENABLE))
		return;
	borrow(&borrowed, SHADOWCON, get(link, SHADOWCON) | SHADOWCON_HOLD_ALL);
	for (uint32_t w = 0; w <= front; w++) {
		borrow(&borrowed, TOP_LEFT(w), w == front ? 0 : 1);
		borrow(&borrowed, BOTTOM_RIGHT(w), w == front ? get(link, VIDTCON2) >> 11 : 0);
	}
	borrow(&borrowed, ROW_BYTES(front), 0);
	borrow(&borrowed, KEYCON(front), KEYCON_HIDE_ALL);
	draw(link);
	while (borrowed.count--)
		set(link, borrowed.registers[borrowed.count].offset,
		    borrowed.registers[borrowed.count].value);
}
