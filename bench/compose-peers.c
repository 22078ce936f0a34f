/* SPDX-License-Identifier: MIT */
/*
 * The benchmark's scenes, drawn with the fewest passes that each library allows. Both may read the
 * target back, as if it were ordinary memory. At most one layer of a scene is scaled.
 */
#include "bench/compose.h"

#include "layers/rect.h"

#include <libyuv.h>
#include <pixman.h>

struct rows {
	uint8_t *data;
	int stride;
};

static struct rows rows_at(const struct dvg_image *image, int32_t x, int32_t y)
{
	return (struct rows){ image->data[0] + (size_t)y * image->stride_bytes[0] +
				      (size_t)x * devg_format_bits(image->format) / 8,
			      (int)image->stride_bytes[0] };
}

static bool is_scaled(const struct dvg_layer *layer)
{
	return layer->source.width != layer->dest.width;
}

/* Converts the further rows of a video frame that the scaler will read for `part`. */
static void convert_video(const struct bench_scene *scene, const struct dvg_layer *layer,
			  struct devg_rect part, int32_t *rows_done)
{
	const struct dvg_image *const image = layer->image;
	const int32_t needed =
		(part.y + part.height - layer->dest.y) * layer->source.height / layer->dest.height +
		2;
	const int32_t first = *rows_done,
		      end = DVG_MIN(DVG_ROUND_UP(needed, 2), layer->source.height);
	const struct rows in = rows_at(image, 0, first);
	const int stride = 4 * layer->source.width;
	uint8_t *const out = scene->scratch[1].data[0] + (size_t)first * (size_t)stride;

	if (image->format == DEVG_FORMAT_YUY2)
		YUY2ToARGB(in.data, in.stride, out, stride, layer->source.width, end - first);
	else
		NV12ToARGB(in.data, in.stride,
			   image->data[1] + (size_t)first / 2 * image->stride_bytes[1],
			   (int)image->stride_bytes[1], out, stride, layer->source.width,
			   end - first);
	*rows_done = end;
}

/* `below` is what is there so far: `out` itself, or the opaque bottom layer, not yet copied. */
static void libyuv_layer(const struct bench_scene *scene, const struct bench_layer *layer,
			 struct devg_rect part, struct rows below, struct rows out)
{
	const struct dvg_layer *const ours = &layer->ours;
	const int32_t x = part.x - ours->dest.x, y = part.y - ours->dest.y;

	if (is_scaled(ours)) {
		ARGBScaleClip(scene->scratch[1].data[0], 4 * ours->source.width, ours->source.width,
			      ours->source.height, out.data - (ptrdiff_t)y * out.stride, out.stride,
			      ours->dest.width, ours->dest.height, x, y, part.width, part.height,
			      kFilterBilinear);
		return;
	}

	const struct rows in = rows_at(&layer->peer_image, x, y);

	if (layer->image.format == DEVG_FORMAT_RGB565) {
		const struct rows wide = rows_at(&scene->scratch[0], 0, 0);

		RGB565ToARGB(in.data, in.stride, wide.data, 4 * part.width, part.width,
			     part.height);
		ARGBInterpolate(below.data, below.stride, wide.data, 4 * part.width, out.data,
				out.stride, part.width, part.height, ours->m1);
	} else if (ours->blend) {
		ARGBBlend(in.data, in.stride, below.data, below.stride, out.data, out.stride,
			  part.width, part.height);
	} else {
		ARGBCopy(in.data, in.stride, out.data, out.stride, part.width, part.height);
	}
}

static struct rows moved(struct rows rows, int32_t x, int32_t y)
{
	return (struct rows){ rows.data + (ptrdiff_t)y * rows.stride + 4 * x, rows.stride };
}

static void libyuv_strip(const struct bench_scene *scene, struct devg_rect strip,
			 int32_t *rows_done)
{
	const bool packs = scene->target.format == DEVG_FORMAT_RGB565;
	const struct rows target = rows_at(&scene->target, 0, strip.y);
	const struct rows canvas = packs ? rows_at(&scene->scratch[0], 0, 0) : target;
	/* Blending straight from the bottom layer saves copying it. */
	const bool fuses = !is_scaled(&scene->layers[0].ours) &&
			   dvg_rect_contains(&scene->layers[1].ours.dest, &strip);

	for (size_t i = fuses; i < scene->count; i++) {
		const struct bench_layer *const layer = &scene->layers[i];
		const struct devg_rect part = dvg_rect_intersect(&layer->ours.dest, &strip);

		if (dvg_rect_is_empty(part))
			continue;

		const struct rows out = moved(canvas, part.x, part.y - strip.y);

		if (is_scaled(&layer->ours))
			convert_video(scene, &layer->ours, part, rows_done);
		libyuv_layer(scene, layer, part,
			     fuses && i == 1 ? rows_at(&scene->layers[0].image, 0, strip.y) : out,
			     out);
	}
	if (packs)
		ARGBToRGB565(canvas.data, canvas.stride, target.data, target.stride, strip.width,
			     strip.height);
}

static struct devg_rect strip_at(const struct bench_scene *scene, int32_t y, int32_t rows)
{
	return dvg_rect_intersect(&scene->screen,
				  &(struct devg_rect){ 0, y, scene->screen.width, rows });
}

void bench_libyuv(const struct bench_scene *scene, int32_t strip_rows)
{
	int32_t rows_done = 0;

	for (int32_t y = 0; y < scene->screen.height; y += strip_rows)
		libyuv_strip(scene, strip_at(scene, y, strip_rows), &rows_done);
}

static pixman_image_t *wrap(const struct dvg_image *image)
{
	const pixman_format_code_t format = image->format == DEVG_FORMAT_ARGB8888 ?
						    PIXMAN_a8r8g8b8 :
					    image->format == DEVG_FORMAT_RGB565 ? PIXMAN_r5g6b5 :
										  PIXMAN_x8r8g8b8;

	return pixman_image_create_bits(format, (int)image->width, (int)image->height,
					(void *)image->data[0], (int)image->stride_bytes[0]);
}

/* pixman has no fast path for YUV, and no NV12 at all, so libyuv converts the video for it. */
static pixman_image_t *pixman_source(const struct bench_scene *scene,
				     const struct bench_layer *layer)
{
	const struct dvg_layer *const ours = &layer->ours;
	struct dvg_image converted = layer->image;
	pixman_transform_t scale;
	int32_t rows_done = 0;

	if (!is_scaled(ours))
		return wrap(&layer->peer_image);
	convert_video(scene, ours, ours->dest, &rows_done);
	converted.format = DEVG_FORMAT_ARGB8888;
	converted.data[0] = scene->scratch[1].data[0];
	converted.stride_bytes[0] = 4 * converted.width;

	pixman_image_t *const image = wrap(&converted);

	pixman_transform_init_scale(&scale,
				    pixman_int_to_fixed(ours->source.width) / ours->dest.width,
				    pixman_int_to_fixed(ours->source.height) / ours->dest.height);
	pixman_image_set_transform(image, &scale);
	pixman_image_set_filter(image, PIXMAN_FILTER_BILINEAR, NULL, 0);
	pixman_image_set_repeat(image, PIXMAN_REPEAT_PAD);
	return image;
}

void bench_pixman(const struct bench_scene *scene, int32_t strip_rows)
{
	pixman_image_t *const target = wrap(&scene->target);
	pixman_image_t *sources[BENCH_MAX_LAYERS], *masks[BENCH_MAX_LAYERS];
	const size_t count = scene->count;

	for (size_t i = 0; i < count; i++) {
		const pixman_color_t fade = { .alpha = (uint16_t)(scene->layers[i].ours.m1 * 257) };

		sources[i] = pixman_source(scene, &scene->layers[i]);
		masks[i] = fade.alpha < 0xffff ? pixman_image_create_solid_fill(&fade) : NULL;
	}
	for (int32_t y = 0; y < scene->screen.height; y += strip_rows) {
		for (size_t i = 0; i < count; i++) {
			const struct dvg_layer *const layer = &scene->layers[i].ours;
			const struct devg_rect strip = strip_at(scene, y, strip_rows);
			const struct devg_rect part = dvg_rect_intersect(&layer->dest, &strip);

			if (!dvg_rect_is_empty(part))
				pixman_image_composite32(
					layer->blend ? PIXMAN_OP_OVER : PIXMAN_OP_SRC, sources[i],
					masks[i], target, part.x - layer->dest.x,
					part.y - layer->dest.y, 0, 0, part.x, part.y, part.width,
					part.height);
		}
	}
	for (size_t i = 0; i < count; i++) {
		pixman_image_unref(sources[i]);
		if (masks[i])
			pixman_image_unref(masks[i]);
	}
	pixman_image_unref(target);
}
