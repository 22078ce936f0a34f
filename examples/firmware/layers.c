/* SPDX-License-Identifier: MIT */
/* Three layers and the cursor move over a backdrop: one with alpha, one faded, and one keyed. */
#include "demo.h"

#define SPRITE_SIZE 160
#define RADIUS (SPRITE_SIZE / 2)
#define MAGENTA_565 0xf81f

enum layer {
	BACKDROP,
	GLOW,
	PANE,
	RING,
	LAYER_COUNT
};

static struct devg_layer layers[LAYER_COUNT];

/* From 0 in the middle of a sprite to 256 on the largest circle in it. */
static uint32_t spread(uint32_t x, uint32_t y)
{
	const int32_t dx = (int32_t)x - RADIUS, dy = (int32_t)y - RADIUS;

	return (uint32_t)(dx * dx + dy * dy) * 256 / (RADIUS * RADIUS);
}

static uint32_t backdrop_pixel(uint32_t x, uint32_t y)
{
	return x % 64 && y % 64 ? (x / 8 & 0xff) << 16 | (y / 6 & 0xff) << 8 | 0x60 : 0xc0c0c0;
}

static uint32_t glow_pixel(uint32_t x, uint32_t y)
{
	return spread(x, y) < 256 ? (255 - spread(x, y)) << 24 | 0xffd040 : 0;
}

static uint32_t pane_pixel(uint32_t x, uint32_t y)
{
	return (x / 20 + y / 20) % 2 ? 0xffff : 0x04df;
}

static uint32_t ring_pixel(uint32_t x, uint32_t y)
{
	return spread(x, y) > 128 && spread(x, y) < 250 ? 0x07e8 : MAGENTA_565;
}

static const struct {
	devg_format format;
	uint32_t (*pixel)(uint32_t x, uint32_t y);
} images[LAYER_COUNT] = {
	[BACKDROP] = { DEVG_FORMAT_XRGB8888, backdrop_pixel },
	[GLOW] = { DEVG_FORMAT_ARGB8888, glow_pixel },
	[PANE] = { DEVG_FORMAT_RGB565, pane_pixel },
	[RING] = { DEVG_FORMAT_RGB565, ring_pixel },
};

static devg_status make_layer(devg_display *display, enum layer layer, uint32_t width,
			      uint32_t height)
{
	const uint32_t pixel_bytes = devg_format_bits(images[layer].format) / 8;
	struct devg_pixels pixels = { .size = sizeof(pixels) };
	devg_surface *surface;
	devg_status status = devg_surface_create(display, width, height, images[layer].format,
						 DEVG_MEMORY_ANY, &surface);

	if (!status)
		status = devg_surface_map(surface, &pixels);
	if (status)
		return status;
	for (uint32_t y = 0; y < height; y++) {
		uint8_t *byte = pixels.data[0] + (size_t)y * pixels.stride_bytes[0];

		for (uint32_t x = 0; x < width; x++)
			for (uint32_t i = 0, pixel = images[layer].pixel(x, y); i < pixel_bytes;
			     i++)
				*byte++ = (uint8_t)(pixel >> 8 * i);
	}
	layers[layer] = (struct devg_layer)DEVG_LAYER_INIT(surface);
	layers[layer].flags = DEVG_LAYER_UNCHANGED; /* they only ever move */
	return DEVG_OK;
}

devg_status demo_set_up(devg_display *display)
{
	struct devg_display_info info = { .size = sizeof(info) };
	devg_status status = devg_display_get_info(display, &info);

	if (!status)
		status = make_layer(display, BACKDROP, info.timing.width, info.timing.height);
	for (enum layer layer = GLOW; layer < LAYER_COUNT && !status; layer++)
		status = make_layer(display, layer, SPRITE_SIZE, SPRITE_SIZE);
	layers[GLOW].blend = layers[PANE].blend = DEVG_BLEND_OVER;
	layers[PANE].m1 = 120;
	layers[RING].key_mode = DEVG_KEY_SOURCE | DEVG_KEY_HIDE;
	layers[RING].key = 0xff00ff;
	if (!status)
		status = devg_display_set_cursor(display, NULL);
	return status ? status : devg_display_show_cursor(display, true);
}

devg_status demo_show_frame(devg_display *display, int32_t frame)
{
	const devg_status status = devg_display_move_cursor(display, 20 + 12 * frame, 9 * frame);

	layers[GLOW].dest = (struct devg_rect){ -80 + 10 * frame, 140, 0, 0 };
	layers[PANE].dest = (struct devg_rect){ 280, -100 + 10 * frame, 0, 0 };
	layers[RING].dest = (struct devg_rect){ 600 - 8 * frame, 400 - 5 * frame, 0, 0 };
	return status ? status : devg_display_commit(display, layers, LAYER_COUNT, 0);
}
