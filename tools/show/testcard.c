/* SPDX-License-Identifier: MIT */
/*
 * A backdrop with a grid, colour bars and ramps; a small YUV picture scaled up; two translucent
 * discs; and a caption. Each shows a fault of its own: a wrong stride, swapped channels, a lost
 * edge, a missing filter, a wrong blend or a wrong order.
 */
#include "tools/show/testcard.h"

#include "tools/show/paint.h"

#include <math.h>
#include <stdlib.h>

#define WHITE 0xffffffffu
#define VIDEO_WIDTH 64
#define VIDEO_HEIGHT 40

/* The card is laid out on a centred stage of 16 by 10 cells. */
struct stage {
	devg_display *display;
	uint32_t width, height;
	double left, top, cell;
};

static struct box on_stage(const struct stage *stage, double x, double y, double width,
			   double height)
{
	const double left = round(stage->left + x * stage->cell),
		     top = round(stage->top + y * stage->cell);

	return (struct box){ left, top,
			     fmax(round(stage->left + (x + width) * stage->cell) - left, 1),
			     fmax(round(stage->top + (y + height) * stage->cell) - top, 1) };
}

static struct devg_rect to_rect(struct box box)
{
	return (struct devg_rect){ (int32_t)box.x, (int32_t)box.y, (int32_t)box.width,
				   (int32_t)box.height };
}

static void paint_grid(const struct stage *stage, const struct picture *picture)
{
	const double width = stage->width, height = stage->height, step = fmax(stage->cell, 4);

	for (size_t y = 0; y < stage->height; y++) {
		const uint32_t shade = paint_mix(0xff1b2a49, 0xff090d18, (double)y / height);

		for (size_t x = 0; x < stage->width; x++)
			picture->pixels[y * stage->width + x] = shade;
	}
	for (int i = 0; fmod(stage->left, step) + i * step < width; i++)
		paint_box(picture,
			  (struct box){ round(fmod(stage->left, step) + i * step), 0, 1, height },
			  0, 0x1effffff);
	for (int i = 0; fmod(stage->top, step) + i * step < height; i++)
		paint_box(picture,
			  (struct box){ 0, round(fmod(stage->top, step) + i * step), width, 1 }, 0,
			  0x1effffff);
	paint_box(picture, (struct box){ 0, 0, width, 1 }, 0, WHITE);
	paint_box(picture, (struct box){ 0, height - 1, width, 1 }, 0, WHITE);
	paint_box(picture, (struct box){ 0, 0, 1, height }, 0, WHITE);
	paint_box(picture, (struct box){ width - 1, 0, 1, height }, 0, WHITE);
}

static void paint_bars(const struct stage *stage, const struct picture *picture)
{
	static const uint32_t bars[] = { 0xffbfbfbf, 0xffbfbf00, 0xff00bfbf, 0xff00bf00,
					 0xffbf00bf, 0xffbf0000, 0xff0000bf };
	static const uint32_t ramps[] = { 0xffff0000, 0xff00ff00, 0xff0000ff, WHITE };

	for (int i = 0; i < 7; i++)
		paint_box(picture, on_stage(stage, 1 + i, 3, 1, 4), 0, bars[i]);
	for (int i = 0; i < 4; i++) {
		const struct box ramp = on_stage(stage, 1, 7.4 + 0.4 * i, 14, 0.4);

		for (int x = 0; x < (int)ramp.width; x++)
			paint_box(picture, (struct box){ ramp.x + x, ramp.y, 1, ramp.height }, 0,
				  paint_mix(0xff000000, ramps[i], x / fmax(ramp.width - 1, 1)));
	}
}

/* Frees the picture. */
static devg_status to_layer(const struct stage *stage, struct picture *picture, struct box box,
			    struct devg_layer *layer)
{
	*layer = (struct devg_layer)DEVG_LAYER_INIT(NULL);
	layer->dest = to_rect(box);
	layer->blend = DEVG_BLEND_OVER;
	const devg_status status = picture_to_surface(picture, stage->display, &layer->surface);

	free(picture->pixels);
	return status;
}

static devg_status make_backdrop(const struct stage *stage, struct devg_layer *layer)
{
	struct picture picture;

	if (picture_create(stage->width, stage->height, &picture))
		return DEVG_ERR_NO_MEMORY;
	paint_grid(stage, &picture);
	paint_bars(stage, &picture);
	return to_layer(stage, &picture, (struct box){ 0, 0, stage->width, stage->height }, layer);
}

/* The plane of colour differences, with rings of brightness. */
static devg_status make_video(const struct stage *stage, struct devg_layer *layer)
{
	struct devg_pixels pixels = { .size = sizeof(pixels) };

	*layer = (struct devg_layer)DEVG_LAYER_INIT(NULL);
	layer->dest = to_rect(on_stage(stage, 8.4, 3, 6.6, 4));
	devg_status status =
		devg_surface_create(stage->display, VIDEO_WIDTH, VIDEO_HEIGHT, DEVG_FORMAT_AYUV,
				    DEVG_MEMORY_ANY, &layer->surface);

	if (!status)
		status = devg_surface_map(layer->surface, &pixels);
	for (uint32_t y = 0; !status && y < VIDEO_HEIGHT; y++) {
		for (uint32_t x = 0; x < VIDEO_WIDTH; x++) {
			uint8_t *const vuya = pixels.data[0] + y * pixels.stride_bytes[0] + x * 4;

			vuya[0] = (uint8_t)(208 - 160 * y / VIDEO_HEIGHT);
			vuya[1] = (uint8_t)(48 + 160 * x / VIDEO_WIDTH);
			vuya[2] = (uint8_t)(132 + 22 * cos(hypot(x - 31.5, y - 19.5) * 0.6));
			vuya[3] = UINT8_MAX;
		}
	}
	return status;
}

static devg_status make_disc(const struct stage *stage, struct box box, uint32_t color,
			     struct devg_layer *layer)
{
	struct picture picture;

	box.height = box.width;
	if (picture_create((uint32_t)box.width, (uint32_t)box.height, &picture))
		return DEVG_ERR_NO_MEMORY;
	paint_box(&picture, (struct box){ 0, 0, box.width, box.height }, box.width / 2, color);
	return to_layer(stage, &picture, box, layer);
}

static devg_status make_caption(const struct stage *stage, const char *const captions[2],
				struct devg_layer *layer)
{
	const struct box box = on_stage(stage, 1, 0.7, 14, 1.9);
	const double cell = stage->cell;
	struct picture picture;

	if (picture_create((uint32_t)box.width, (uint32_t)box.height, &picture))
		return DEVG_ERR_NO_MEMORY;
	paint_box(&picture, (struct box){ 0, 0, box.width, box.height }, cell / 4, 0xb8040710);
	paint_text(&picture, (struct box){ cell * 0.5, cell * 0.55, cell * 4.4, cell * 0.8 },
		   "devgkit", WHITE);
	for (int i = 0; i < 2; i++)
		paint_text(
			&picture,
			(struct box){ cell * 5.6, cell * (0.5 + 0.58 * i), cell * 8, cell * 0.3 },
			captions[i], i ? 0xff9db4d8 : 0xffffd166);
	return to_layer(stage, &picture, box, layer);
}

devg_status testcard_make(devg_display *display, const char *const captions[2],
			  struct devg_layer layers[TESTCARD_LAYERS], int32_t *cursor_x,
			  int32_t *cursor_y)
{
	struct devg_display_info info = { .size = sizeof(info) };
	devg_status status = devg_display_get_info(display, &info);
	const uint32_t width = info.timing.width, height = info.timing.height;
	const double cell = fmin(width / 16.0, height / 10.0);
	const struct stage stage = {
		display, width, height, (width - 16 * cell) / 2, (height - 10 * cell) / 2, cell
	};

	*cursor_x = (int32_t)on_stage(&stage, 13, 5.4, 0, 0).x;
	*cursor_y = (int32_t)on_stage(&stage, 13, 5.4, 0, 0).y;
	if (!status)
		status = make_backdrop(&stage, &layers[0]);
	if (!status)
		status = make_video(&stage, &layers[1]);
	if (!status)
		status = make_disc(&stage, on_stage(&stage, 5.9, 3.6, 2.8, 2.8), 0x90ffffff,
				   &layers[2]);
	if (!status)
		status = make_disc(&stage, on_stage(&stage, 7.7, 3.6, 2.8, 2.8), 0x90101830,
				   &layers[3]);
	return status ? status : make_caption(&stage, captions, &layers[4]);
}
