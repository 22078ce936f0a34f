/* SPDX-License-Identifier: MIT */
#include "layers/convert.h"

#include "layers/pixel.h"

static uint32_t get16(const uint8_t *pixels, size_t index)
{
	return pixels[2 * index] | (uint32_t)pixels[2 * index + 1] << 8;
}

static void put16(uint8_t *pixels, size_t index, uint32_t value)
{
	pixels[2 * index] = (uint8_t)value;
	pixels[2 * index + 1] = (uint8_t)(value >> 8);
}

static uint32_t from_rgb565(uint32_t pixel)
{
	return DVG_OPAQUE | dvg_color_to_565((pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 |
					     (pixel & 0x001f) << 3);
}

static uint32_t from_argb1555(uint32_t pixel)
{
	return (pixel & 0x8000 ? DVG_OPAQUE : 0) |
	       dvg_color_to_555((pixel & 0x7c00) << 9 | (pixel & 0x03e0) << 6 |
				(pixel & 0x001f) << 3);
}

static void decode_rgb(uint8_t *out, const struct dvg_row *row, size_t i, size_t count)
{
	const uint8_t *const in = row->pixels;
	const uint32_t *const palette = row->palette;
	const uint32_t alpha = row->format == DEVG_FORMAT_XRGB8888 ? DVG_OPAQUE : 0;

	switch (row->format) {
	case DEVG_FORMAT_XRGB8888:
	case DEVG_FORMAT_ARGB8888:
		for (; i < count; i++)
			dvg_pixel_put(out, i, dvg_pixel_get(in, i) | alpha);
		break;
	case DEVG_FORMAT_RGB888:
		for (; i < count; i++)
			dvg_pixel_put(out, i,
				      DVG_OPAQUE | (uint32_t)in[3 * i + 2] << 16 |
					      get16(in + 3 * i, 0));
		break;
	case DEVG_FORMAT_RGB565:
		for (; i < count; i++)
			dvg_pixel_put(out, i, from_rgb565(get16(in, i)));
		break;
	case DEVG_FORMAT_ARGB1555:
		for (; i < count; i++)
			dvg_pixel_put(out, i, from_argb1555(get16(in, i)));
		break;
	default:
		for (; i < count; i++)
			dvg_pixel_put(out, i, palette ? palette[in[i]] : in[i] * 0x01010101u);
	}
}

#ifndef DEVG_WITHOUT_YUV

/* Offsets count from the sample's own plane, and steps are the bytes to the next sample. */
static const struct yuv_layout {
	uint8_t y_offset, u_offset, v_offset, y_step, chroma_step;
} yuv_layouts[DVG_FORMAT_COUNT] = {
	[DEVG_FORMAT_YUY2] = { 0, 1, 3, 2, 4 },	  [DEVG_FORMAT_UYVY] = { 1, 0, 2, 2, 4 },
	[DEVG_FORMAT_YVYU] = { 0, 3, 1, 2, 4 },	  [DEVG_FORMAT_VYUY] = { 1, 2, 0, 2, 4 },
	[DEVG_FORMAT_AYUV] = { 2, 1, 0, 4, 4 },	  [DEVG_FORMAT_NV12] = { 0, 0, 1, 1, 2 },
	[DEVG_FORMAT_YUV420] = { 0, 0, 0, 1, 1 }, [DEVG_FORMAT_YUV422] = { 0, 0, 0, 1, 1 },
	[DEVG_FORMAT_YUV410] = { 0, 0, 0, 1, 1 },
};

static uint32_t from_yuv(int32_t y, int32_t u, int32_t v)
{
	const int32_t luma = y * DVG_YUV_Y_GAIN >> 8;
	const int32_t red = luma + (v * DVG_YUV_V_TO_RED >> 8) + DVG_YUV_RED_OFFSET;
	const int32_t green = luma - (u * DVG_YUV_U_TO_GREEN >> 8) - (v * DVG_YUV_V_TO_GREEN >> 8) +
			      DVG_YUV_GREEN_OFFSET;
	const int32_t blue = luma + (u * DVG_YUV_U_TO_BLUE >> 8) + DVG_YUV_BLUE_OFFSET;

	return dvg_channel_clamp(red, DVG_YUV_FRACTION_BITS) << 16 |
	       dvg_channel_clamp(green, DVG_YUV_FRACTION_BITS) << 8 |
	       dvg_channel_clamp(blue, DVG_YUV_FRACTION_BITS);
}

/* Decodes pixels `first` to `end` of the row, the first of them to the start of `out`. */
static void decode_yuv_run(uint8_t *out, struct dvg_row row, struct dvg_format info, size_t first,
			   size_t end)
{
	const struct yuv_layout layout = yuv_layouts[row.format];

	for (size_t i = first; i < end; i++) {
		const size_t chroma = (i >> info.x_shift) * layout.chroma_step;
		const uint32_t alpha = info.has_alpha ? row.pixels[4 * i + 3] : 255;

		dvg_pixel_put(out, i - first,
			      alpha << 24 | from_yuv(row.y[i * layout.y_step], row.u[chroma],
						     row.v[chroma]));
	}
}

/* The start of the chroma block that holds the pixel. */
static struct dvg_row find_yuv(const struct dvg_image *image, const struct dvg_format *info,
			       size_t x, size_t y)
{
	const struct yuv_layout *const layout = &yuv_layouts[image->format];
	const size_t u_plane = info->planes > 1, v_plane = info->planes - 1u;
	const size_t block = x >> info->x_shift, chroma_y = y >> info->y_shift;
	const size_t chroma = block * layout->chroma_step;
	const uint8_t *const pixels = image->data[0] + y * image->stride_bytes[0] +
				      (block << info->x_shift) * layout->y_step;

	return (struct dvg_row){
		.format = image->format,
		.pixels = pixels,
		.y = pixels + layout->y_offset,
		.u = image->data[u_plane] + chroma_y * image->stride_bytes[u_plane] + chroma +
		     layout->u_offset,
		.v = image->data[v_plane] + chroma_y * image->stride_bytes[v_plane] + chroma +
		     layout->v_offset,
	};
}

static void decode_yuv(const struct dvg_simd *simd, uint8_t *out, const struct dvg_image *image,
		       const struct dvg_format *info, size_t x, size_t y, size_t count)
{
	const size_t block = (size_t)1 << info->x_shift;

	while (count) {
		const struct dvg_row row = find_yuv(image, info, x, y);
		const size_t skip = x & (block - 1);
		const size_t run = skip && block - skip < count ? block - skip : count;
		const size_t done = skip ? 0 : DVG_SIMD(simd, decode, out, &row, run);

		decode_yuv_run(out + 4 * done, row, *info, skip + done, skip + run);
		out += 4 * run;
		x += run;
		count -= run;
	}
}

#endif

void dvg_decode(const struct dvg_simd *simd, uint8_t *out, const struct dvg_image *image,
		const uint32_t *palette, uint32_t x, uint32_t y, size_t count)
{
	const struct dvg_format *const info = dvg_format_get(image->format);

#ifndef DEVG_WITHOUT_YUV
	if (info->is_yuv) {
		decode_yuv(simd, out, image, info, x, y, count);
		return;
	}
#endif
	const struct dvg_row row = {
		.format = image->format,
		.pixels = image->data[0] + (size_t)y * image->stride_bytes[0] + x * info->bits / 8,
		.palette = palette,
	};

	decode_rgb(out, &row, DVG_SIMD(simd, decode, out, &row, count), count);
}

void dvg_copy(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count)
{
	const struct dvg_row row = { .format = DEVG_FORMAT_ARGB8888, .pixels = in };

	decode_rgb(out, &row, DVG_SIMD(simd, decode, out, &row, count), count);
}

/* Bhaskara's approximation, good to 0.002. A turn is 256, and the result 1024 at its peak. */
static int32_t sine(int32_t angle)
{
	const int32_t half = (int32_t)((uint32_t)angle & 127), arch = half * (128 - half);
	const int32_t size = 4096 * arch / (20480 - arch);

	return (uint32_t)angle & 128 ? -size : size;
}

struct dvg_adjustment dvg_adjustment_of(const struct dvg_layer *layer)
{
	const int32_t one = 1 << DVG_ADJUST_FRACTION_BITS;
	const int32_t luma_gain = (128 + layer->contrast) * (one / 128);
	const int32_t color_gain = (128 + layer->contrast) * (128 + layer->saturation);

	return (struct dvg_adjustment){
		.luma_gain = luma_gain,
		.offset = (128 + layer->brightness) * one + one / 2 - 128 * luma_gain,
		.cosine = color_gain * sine(layer->hue + 64) / (128 * 128),
		.sine = color_gain * sine(layer->hue) / (128 * 128),
	};
}

static uint32_t adjust_channel(const struct dvg_adjustment *by, int32_t luma, int32_t difference,
			       int32_t turned)
{
	return dvg_channel_clamp(by->offset + luma * by->luma_gain + 256 * difference * by->cosine +
					 turned * by->sine,
				 DVG_ADJUST_FRACTION_BITS);
}

void dvg_adjust(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count,
		const struct dvg_adjustment *adjustment)
{
	const struct dvg_adjustment by = *adjustment;

	for (size_t i = DVG_SIMD(simd, adjust, out, in, count, adjustment); i < count; i++) {
		const uint8_t *const pixel = in + 4 * i;
		const int32_t luma = (DVG_LUMA_RED * pixel[2] + DVG_LUMA_GREEN * pixel[1] +
				      DVG_LUMA_BLUE * pixel[0] + 128) >>
				     8;
		const int32_t r = pixel[2] - luma, g = pixel[1] - luma, b = pixel[0] - luma;
		const uint32_t red = adjust_channel(&by, luma, r, DVG_TURN_BLUE_TO_RED * b);
		const uint32_t green = adjust_channel(
			&by, luma, g, DVG_TURN_RED_TO_GREEN * r + DVG_TURN_BLUE_TO_GREEN * b);
		const uint32_t blue = adjust_channel(&by, luma, b, DVG_TURN_RED_TO_BLUE * r);

		dvg_pixel_put(out, i, (uint32_t)pixel[3] << 24 | red << 16 | green << 8 | blue);
	}
}

void dvg_premultiply(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count)
{
	for (size_t i = DVG_SIMD(simd, premultiply, out, in, count); i < count; i++) {
		const uint32_t pixel = dvg_pixel_get(in, i);

		dvg_pixel_put(out, i, dvg_pixel_scale(pixel | DVG_OPAQUE, pixel >> 24));
	}
}

void dvg_apply_gamma(uint8_t *out, const uint8_t *in, size_t count, const uint8_t *ramps)
{
	for (size_t i = 0; i < count; i++) {
		const uint8_t *const pixel = in + 4 * i;

		dvg_pixel_put(out, i,
			      (uint32_t)ramps[pixel[2]] << 16 |
				      (uint32_t)ramps[256 + pixel[1]] << 8 | ramps[512 + pixel[0]]);
	}
}

static uint32_t to_rgb565(uint32_t pixel)
{
	return (pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) | (pixel >> 3 & 0x001f);
}

static uint32_t to_argb1555(uint32_t pixel)
{
	return 0x8000 | (pixel >> 9 & 0x7c00) | (pixel >> 6 & 0x03e0) | (pixel >> 3 & 0x001f);
}

void dvg_pack(const struct dvg_simd *simd, uint8_t *out, const uint8_t *in, size_t count,
	      devg_format format)
{
	size_t i = DVG_SIMD(simd, pack, out, in, count, format);

	switch (format) {
	case DEVG_FORMAT_RGB888:
		for (; i < count; i++)
			__builtin_memcpy(out + 3 * i, in + 4 * i, 3);
		break;
	case DEVG_FORMAT_RGB565:
		for (; i < count; i++)
			put16(out, i, to_rgb565(dvg_pixel_get(in, i)));
		break;
	case DEVG_FORMAT_ARGB1555:
		for (; i < count; i++)
			put16(out, i, to_argb1555(dvg_pixel_get(in, i)));
		break;
	default:
		for (; i < count; i++)
			dvg_pixel_put(out, i, dvg_pixel_get(in, i) | DVG_OPAQUE);
	}
}
