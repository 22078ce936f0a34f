/* SPDX-License-Identifier: MIT */
/*
 * What the chip sends to the monitor, worked out a pixel at a time from docs/pixels.md. It shares
 * no code with the framework's compositor, so that each checks the other.
 */
#include "soft.h"

#include <string.h>

enum channel {
	B,
	G,
	R,
	A,
	CHANNELS
};

struct pixel {
	int c[CHANNELS];
};

/* The taps of one axis, as coordinates in the surface. */
struct taps {
	bool covered;
	int first, second, fraction;
};

/* Columns x1 to x2 of a row of the screen, as far as they have been drawn, a byte to a channel. */
struct row {
	uint8_t *pixels;
	int x1, x2, y;
};

/* A layer on one row of the screen. */
struct view {
	const struct soft_layer *layer;
	const disp_color_t *display_palette;
	bool filtered, weighted, adjusted;
	struct taps y;
};

static int min(int a, int b)
{
	return a < b ? a : b;
}

static int max(int a, int b)
{
	return a > b ? a : b;
}

/* clamp(value >> shift) */
static int clamp(int value, int shift)
{
	return value < 0 ? 0 : min(value >> shift, 255);
}

static int mul(int a, int b)
{
	return (a * b + 127) / 255;
}

static struct pixel pixel_of(uint32_t argb)
{
	return (struct pixel){ { (uint8_t)argb, (uint8_t)(argb >> 8), (uint8_t)(argb >> 16),
				 (uint8_t)(argb >> 24) } };
}

static int place(int coordinate, int size, unsigned flags)
{
	if (coordinate < size)
		return coordinate;
	return flags & DISP_LAYER_FLAG_EDGE_WRAP ? coordinate % size : size - 1;
}

static inline struct taps find_taps(const struct view *view, struct soft_range source,
				    struct soft_range dest, int size, int screen)
{
	const unsigned flags = view->layer->flags;
	const int64_t i = (int64_t)screen - dest.start;

	if (i < 0 || i >= dest.length)
		return (struct taps){ .covered = false };

	const int centre = source.length == dest.length ?
				   (int)i * 128 + 64 :
				   (int)((2 * i + 1) * source.length * 64 / dest.length);
	const int nearest = centre >> 7;
	const int p = view->filtered ?
			      min(centre < 64 ? 0 : centre - 64, (source.length - 1) * 128) :
			      nearest * 128;

	return (struct taps){
		.covered = source.start + nearest < size ||
			   flags & (DISP_LAYER_FLAG_EDGE_CLAMP | DISP_LAYER_FLAG_EDGE_WRAP),
		.first = place(source.start + (p >> 7), size, flags),
		.second = place(source.start + (p >> 7) + 1, size, flags),
		.fraction = p & 127,
	};
}

static const uint8_t *sample(const struct soft_layer *layer, struct soft_samples where, int x,
			     int y)
{
	const struct soft_plane *const plane = &layer->planes[where.plane];

	return plane->pixels + (size_t)y * plane->stride_bytes + (size_t)x * where.step +
	       where.offset;
}

/* The low `bits` of a value, as a whole channel. */
static int expand(int value, int bits)
{
	value &= (1 << bits) - 1;
	return value << (8 - bits) | value >> (2 * bits - 8);
}

static struct pixel decode_yuv(const struct soft_layer *layer, const uint8_t *luma, int x, int y)
{
	const struct soft_format *const format = layer->format;
	const int u = *sample(layer, format->u, x >> format->x_shift, y >> format->y_shift);
	const int v = *sample(layer, format->v, x >> format->x_shift, y >> format->y_shift);
	const int light = *luma * 9539 >> 8;

	return (struct pixel){ {
		[R] = clamp(light + (v * 13075 >> 8) - 7117, 5),
		[G] = clamp(light - (u * 3209 >> 8) - (v * 6660 >> 8) + 4354, 5),
		[B] = clamp(light + (u * 16525 >> 8) - 8842, 5),
		[A] = format->layer_format == DISP_LAYER_FORMAT_AYUV ? luma[1] : 255,
	} };
}

static inline struct pixel decode(const struct view *view, int x, int y)
{
	const struct soft_layer *const layer = view->layer;
	const uint8_t *const at = sample(layer, layer->format->main, x, y);
	const int word =
		layer->format->main.step == 2 && !layer->format->u.step ? at[0] | at[1] << 8 : 0;

	switch (layer->format->layer_format) {
	case DISP_LAYER_FORMAT_ARGB8888:
		return (struct pixel){ { at[0], at[1], at[2],
					 layer->ignores_alpha ? 255 : at[3] } };
	case DISP_LAYER_FORMAT_RGB888:
		return (struct pixel){ { at[0], at[1], at[2], 255 } };
	case DISP_LAYER_FORMAT_RGB565:
		return (struct pixel){ { expand(word, 5), expand(word >> 5, 6),
					 expand(word >> 11, 5), 255 } };
	case DISP_LAYER_FORMAT_ARGB1555:
		return (struct pixel){ { expand(word, 5), expand(word >> 5, 5),
					 expand(word >> 10, 5),
					 layer->ignores_alpha || word >> 15 ? 255 : 0 } };
	case DISP_LAYER_FORMAT_PAL8:
		return pixel_of(layer->has_palette ? layer->palette[*at] :
						     view->display_palette[*at] | 0xff000000u);
	default:
		return decode_yuv(layer, at, x, y);
	}
}

static int sine(int h)
{
	h = (h + 256) % 256;

	const int t = h % 128 * (128 - h % 128);

	return (h >= 128 ? -4096 : 4096) * t / (20480 - t);
}

static struct pixel adjust(struct pixel in, const int controls[SOFT_CONTROL_COUNT])
{
	const int contrast = 128 + controls[SOFT_CONTRAST];
	const int gain = contrast * (128 + controls[SOFT_SATURATION]);
	const int kc = gain * sine(controls[SOFT_HUE] + 64) / 16384;
	const int ks = gain * sine(controls[SOFT_HUE]) / 16384;
	const int luma = (77 * in.c[R] + 150 * in.c[G] + 29 * in.c[B] + 128) >> 8;
	const int r = in.c[R] - luma, g = in.c[G] - luma, b = in.c[B] - luma;
	const int base = (luma - 128) * contrast * 2048 +
			 (128 + controls[SOFT_BRIGHTNESS]) * 262144 + 131072;

	return (struct pixel){ {
		[R] = clamp(base + 256 * r * kc + 203 * b * ks, 18),
		[G] = clamp(base + 256 * g * kc + (63 * r - 103 * b) * ks, 18),
		[B] = clamp(base + 256 * b * kc - 324 * r * ks, 18),
		[A] = in.c[A],
	} };
}

static inline struct pixel read_tap(const struct view *view, int x, int y)
{
	struct pixel tap = decode(view, x, y);

	if (view->adjusted)
		tap = adjust(tap, view->layer->controls);
	for (int i = B; view->weighted && i <= R; i++)
		tap.c[i] = mul(tap.c[i], tap.c[A]);
	return tap;
}

static int mix(int a, int b, int fraction)
{
	return (a * (128 - fraction) + b * fraction + 64) >> 7;
}

static int filter(int top_left, int top_right, int bottom_left, int bottom_right, struct taps x,
		  struct taps y)
{
	return mix(mix(top_left, top_right, x.fraction), mix(bottom_left, bottom_right, x.fraction),
		   y.fraction);
}

static struct pixel read_source(const struct view *view, struct taps x)
{
	struct pixel source = read_tap(view, x.first, view->y.first);

	if (!view->filtered)
		return source;

	const struct pixel right = read_tap(view, x.second, view->y.first);
	const struct pixel under = read_tap(view, x.first, view->y.second);
	const struct pixel across = read_tap(view, x.second, view->y.second);

	for (int i = 0; i < CHANNELS; i++)
		source.c[i] = filter(source.c[i], right.c[i], under.c[i], across.c[i], x, view->y);
	return source;
}

/* Where a map is missing or too small, it reads as opaque. */
static int read_map_tap(const struct soft_plane *map, int x, int y)
{
	if (!map->owner || x >= map->owner->width || y >= map->owner->height)
		return 255;
	return map->pixels[(size_t)y * map->stride_bytes + (size_t)x];
}

static int read_map(const struct soft_plane *map, struct taps x, struct taps y)
{
	return filter(read_map_tap(map, x.first, y.first), read_map_tap(map, x.second, y.first),
		      read_map_tap(map, x.first, y.second), read_map_tap(map, x.second, y.second),
		      x, y);
}

static bool key_matches(const struct view *view, struct taps x, struct pixel behind)
{
	const struct soft_layer *const layer = view->layer;
	const unsigned format = layer->format->layer_format;
	struct pixel key = pixel_of(layer->key), compared = behind;

	if (layer->chroma_mode & DISP_CHROMA_OP_SRC_MATCH) {
		if (format == DISP_LAYER_FORMAT_PAL8)
			return *sample(layer, layer->format->main, x.first, view->y.first) ==
			       key.c[B];
		compared = decode(view, x.first, view->y.first);
		if (format == DISP_LAYER_FORMAT_RGB565 || format == DISP_LAYER_FORMAT_ARGB1555) {
			for (int i = B; i <= R; i++) {
				const int bits =
					i == G && format == DISP_LAYER_FORMAT_RGB565 ? 6 : 5;

				key.c[i] = expand(key.c[i] >> (8 - bits), bits);
			}
		}
	}
	return key.c[R] == compared.c[R] && key.c[G] == compared.c[G] && key.c[B] == compared.c[B];
}

static bool passes_test(unsigned test, int m1, int m2)
{
	const bool results[] = {
		[DISP_TEST_NEVER] = false,	    [DISP_TEST_ALWAYS] = true,
		[DISP_TEST_LESS_THAN] = m1 < m2,    [DISP_TEST_LESS_THAN_OR_EQUAL] = m1 <= m2,
		[DISP_TEST_EQUAL] = m1 == m2,	    [DISP_TEST_GREATER_THAN_OR_EQUAL] = m1 >= m2,
		[DISP_TEST_GREATER_THAN] = m2 < m1, [DISP_TEST_NOT_EQUAL] = m1 != m2,
	};

	return results[test];
}

/* `code` is a DISP_BLEND_DST_* value. The alpha of `other` is the multiplier that stands for it. */
static inline struct pixel factor(unsigned code, int m1, int m2, struct pixel other)
{
	int color = 0, alpha = 0;

	switch (code) {
	case DISP_BLEND_DST_S:
		return other;
	case DISP_BLEND_DST_1mS:
		return (struct pixel){ { 255 - other.c[B], 255 - other.c[G], 255 - other.c[R],
					 255 - other.c[A] } };
	/* clang-format off */
	case DISP_BLEND_DST_1:      color = 255;      alpha = 255;      break;
	case DISP_BLEND_DST_M1:     color = m1;       alpha = m1;       break;
	case DISP_BLEND_DST_A0M1:   color = m1;       alpha = 0;        break;
	case DISP_BLEND_DST_A1M1:   color = m1;       alpha = 255;      break;
	case DISP_BLEND_DST_1mM1:   color = 255 - m1; alpha = 255 - m1; break;
	case DISP_BLEND_DST_1mA0M1: color = 255 - m1; alpha = 255;      break;
	case DISP_BLEND_DST_1mA1M1: color = 255 - m1; alpha = 0;        break;
	case DISP_BLEND_DST_M2:     color = m2;       alpha = m2;       break;
	case DISP_BLEND_DST_A0M2:   color = m2;       alpha = 0;        break;
	case DISP_BLEND_DST_A1M2:   color = m2;       alpha = 255;      break;
	case DISP_BLEND_DST_1mM2:   color = 255 - m2; alpha = 255 - m2; break;
	case DISP_BLEND_DST_1mA0M2: color = 255 - m2; alpha = 255;      break;
	case DISP_BLEND_DST_1mA1M2: color = 255 - m2; alpha = 0;        break;
	default: break;
		/* clang-format on */
	}
	return (struct pixel){ { color, color, color, alpha } };
}

/* `origin` is a DISP_ALPHA_M1_* value. */
static int multiplier(const struct view *view, unsigned origin, int global, struct taps x,
		      int source_alpha, int dest_alpha)
{
	switch (origin) {
	case DISP_ALPHA_M1_SRC_PIXEL_ALPHA:
		return source_alpha;
	case DISP_ALPHA_M1_DST_PIXEL_ALPHA:
		return dest_alpha;
	case DISP_ALPHA_M1_GLOBAL:
		return global;
	case DISP_ALPHA_M1_MAP:
		return read_map(&view->layer->map, x, view->y);
	default:
		return 255;
	}
}

static struct pixel combine(struct pixel source, struct pixel source_factor, struct pixel dest,
			    struct pixel dest_factor)
{
	for (int i = 0; i < CHANNELS; i++)
		dest.c[i] = min((source.c[i] * source_factor.c[i] + dest.c[i] * dest_factor.c[i] +
				 127) / 255,
				255);
	return dest;
}

static struct pixel blend(const struct view *view, struct taps x, struct pixel source,
			  struct pixel dest)
{
	const struct soft_layer *const layer = view->layer;
	const unsigned mode = layer->alpha_mode;
	const int m1 =
		multiplier(view, DISP_ALPHA_M1_ORIGIN(mode), layer->m1, x, source.c[A], dest.c[A]);
	const int m2 = multiplier(view, DISP_ALPHA_M2_ORIGIN(mode) >> 8, layer->m2, x, source.c[A],
				  dest.c[A]);

	if (mode & DISP_ALPHA_TEST)
		return passes_test(DISP_TEST_GET(mode), m1, m2) ? source : dest;

	const unsigned source_code =
		view->weighted ? DISP_BLEND_DST_1 : DISP_BLEND_SRC_GET(mode) >> 8;
	const struct pixel seen_by_source = { { dest.c[B], dest.c[G], dest.c[R], m2 } };
	const struct pixel seen_by_dest = { { source.c[B], source.c[G], source.c[R], m1 } };

	return combine(source, factor(source_code, m1, m2, seen_by_source), dest,
		       factor(DISP_BLEND_DST_GET(mode), m1, m2, seen_by_dest));
}

static struct pixel draw_layer(const struct view *view, int screen_x, struct pixel dest)
{
	const struct soft_layer *const layer = view->layer;
	const struct taps x =
		find_taps(view, layer->source.x, layer->dest.x, layer->width, screen_x);

	if (!x.covered)
		return dest;
	if (layer->chroma_mode &&
	    key_matches(view, x, dest) != !!(layer->chroma_mode & DISP_CHROMA_OP_DRAW))
		return dest;

	const struct pixel source = read_source(view, x);

	return layer->alpha_mode ? blend(view, x, source, dest) : source;
}

static struct pixel load(const uint8_t *at)
{
	return (struct pixel){ { at[B], at[G], at[R], at[A] } };
}

static void store(uint8_t *at, struct pixel pixel)
{
	for (int i = 0; i < CHANNELS; i++)
		at[i] = (uint8_t)pixel.c[i];
}

static uint8_t *pixel_at(const struct row *row, int x)
{
	return row->pixels + (size_t)(x - row->x1) * CHANNELS;
}

/* The part of a row that lies in a range. It is empty if x2 is less than x1. */
static struct row part_of(const struct row *row, int64_t start, int length)
{
	if (start > row->x2 || start + length <= row->x1)
		return (struct row){ .x2 = -1 };

	const int x1 = max((int)start, row->x1);

	return (struct row){ pixel_at(row, x1), x1, min((int)start + length - 1, row->x2), row->y };
}

/* Most pixels of most screens come from a layer whose bytes need only be copied. */
static bool is_verbatim(const struct view *view)
{
	const struct soft_layer *const layer = view->layer;

	return layer->format->layer_format == DISP_LAYER_FORMAT_ARGB8888 && !view->filtered &&
	       !view->adjusted && !layer->alpha_mode && !layer->chroma_mode &&
	       layer->source.x.length == layer->dest.x.length &&
	       layer->source.x.start + layer->source.x.length <= layer->width;
}

static void scan_layer(const struct view *view, const struct row *row)
{
	const struct soft_layer *const layer = view->layer;
	const struct row part = part_of(row, layer->dest.x.start, layer->dest.x.length);

	if (!view->y.covered || part.x2 < part.x1)
		return;
	if (!is_verbatim(view)) {
		for (int x = part.x1; x <= part.x2; x++)
			store(pixel_at(&part, x), draw_layer(view, x, load(pixel_at(&part, x))));
		return;
	}

	const int first = layer->source.x.start + part.x1 - layer->dest.x.start;

	memcpy(part.pixels, sample(layer, layer->format->main, first, view->y.first),
	       (size_t)(part.x2 - part.x1 + 1) * CHANNELS);
	for (int x = part.x1; layer->ignores_alpha && x <= part.x2; x++)
		pixel_at(&part, x)[A] = 255;
}

static void scan_cursor(const struct soft_cursor *cursor, const struct row *row)
{
	const int64_t left = (int64_t)cursor->x - cursor->hot_x;
	const int64_t y = (int64_t)row->y - cursor->y + cursor->hot_y;
	const struct row part = part_of(row, left, cursor->width);

	if (!cursor->visible || y < 0 || y >= cursor->height)
		return;
	for (int x = part.x1; x <= part.x2; x++) {
		const struct pixel source = pixel_of(cursor->pixels[y * cursor->width + x - left]);
		const struct pixel dest = load(pixel_at(&part, x));

		store(pixel_at(&part, x),
		      combine(source, factor(DISP_BLEND_DST_M1, source.c[A], 0, dest), dest,
			      factor(DISP_BLEND_DST_1mM1, source.c[A], 0, source)));
	}
}

static struct view view_of(const struct soft_chip *chip, const struct soft_display *display,
			   unsigned index, int y)
{
	const unsigned over =
		DISP_ALPHA_M1_SRC_PIXEL_ALPHA | DISP_BLEND_SRC_M1 | DISP_BLEND_DST_1mM1;
	const struct soft_layer *const layer = &display->shown.layers[index];
	struct view view = { .layer = layer, .display_palette = display->palette };

	if (!layer->enabled || !layer->format || !layer->source.x.length)
		return view;
	view.filtered = (layer->source.x.length != layer->dest.x.length ||
			 layer->source.y.length != layer->dest.y.length) &&
			chip->limits[index].scale & DISP_LAYER_CAP_FILTER &&
			!(layer->flags & DISP_LAYER_FLAG_DISABLE_FILTERING) &&
			!(layer->chroma_mode & DISP_CHROMA_OP_SRC_MATCH);
	view.weighted = view.filtered &&
			layer->alpha_mode - DISP_ALPHA_M2_ORIGIN(layer->alpha_mode) == over;
	for (size_t i = 0; i < SOFT_CONTROL_COUNT; i++)
		view.adjusted |= layer->controls[i] != 0;
	view.y = find_taps(&view, layer->source.y, layer->dest.y, layer->height, y);
	return view;
}

static void fill_black(const struct row *row)
{
	static const uint8_t black[CHANNELS] = { [A] = 255 };
	uint8_t *const end = pixel_at(row, row->x2 + 1);

	for (uint8_t *at = row->pixels; at < end; at += CHANNELS)
		memcpy(at, black, CHANNELS);
}

static void scan_row(const struct soft_chip *chip, const struct soft_display *display,
		     const struct row *row)
{
	uint8_t *const end = pixel_at(row, row->x2 + 1);

	fill_black(row);
	if (display->dpms_mode != DISP_DPMS_MODE_ON)
		return;
	for (size_t depth = 0; depth < SOFT_MAX_LAYERS; depth++) {
		const struct view view =
			view_of(chip, display, display->shown.order[depth], row->y);

		scan_layer(&view, row);
	}
	scan_cursor(&display->cursor, row);
	for (uint8_t *at = row->pixels; at < end; at += CHANNELS) {
		at[R] = display->gamma[0][at[R]];
		at[G] = display->gamma[1][at[G]];
		at[B] = display->gamma[2][at[B]];
		at[A] = 255;
	}
}

int soft_snapshot(disp_adapter_t *adapter, int dispno, int output, int x1, int y1, int x2, int y2,
		  disp_surface_t *surf)
{
	const struct soft_display *const display = soft_display_of(adapter, dispno);

	if (!display)
		return -1;
	if (output != 0 || x1 < 0 || x2 < x1 || x2 >= display->width || y1 < 0 || y2 < y1 ||
	    y2 >= display->height)
		return soft_misuse(adapter, "a snapshot of something that is not on the screen");
	if (surf->pixel_format != DISP_SURFACE_FORMAT_ARGB8888 || surf->width <= x2 - x1 ||
	    surf->height <= y2 - y1)
		return soft_misuse(adapter, "a snapshot surface that is too small or not ARGB8888");
	for (int y = y1; y <= y2; y++) {
		const struct row row = { surf->vidptr + (size_t)(y - y1) * surf->stride, x1, x2,
					 y };

		scan_row(soft_chip_of(adapter), display, &row);
	}
	return 0;
}
