/* SPDX-License-Identifier: MIT */
/* Conversion of one colour between surface formats. */
#include "devg/helpers/helpers.h"

#define PALETTE_ENTRIES 256

enum channel {
	BLUE,
	GREEN,
	RED,
	ALPHA,
	CHANNELS
};

static const struct layout {
	uint32_t format;
	struct {
		uint8_t shift, bits;
	} channels[CHANNELS];
} layouts[] = {
	{ DISP_SURFACE_FORMAT_ARGB8888, { { 0, 8 }, { 8, 8 }, { 16, 8 }, { 24, 8 } } },
	{ DISP_SURFACE_FORMAT_RGBA8888, { { 8, 8 }, { 16, 8 }, { 24, 8 }, { 0, 8 } } },
	{ DISP_SURFACE_FORMAT_RGB888, { { 0, 8 }, { 8, 8 }, { 16, 8 }, { 0, 0 } } },
	{ DISP_SURFACE_FORMAT_RGB565, { { 0, 5 }, { 5, 6 }, { 11, 5 }, { 0, 0 } } },
	{ DISP_SURFACE_FORMAT_RGB556, { { 0, 6 }, { 6, 5 }, { 11, 5 }, { 0, 0 } } },
	{ DISP_SURFACE_FORMAT_ARGB1555, { { 0, 5 }, { 5, 5 }, { 10, 5 }, { 15, 1 } } },
};

static const struct layout *layout_of(unsigned format)
{
	for (size_t i = 0; i < DVG_COUNT(layouts); i++)
		if (layouts[i].format == format)
			return &layouts[i];
	return NULL;
}

/* Repeats the bits, so that the brightest value stays the brightest. An absent alpha is opaque. */
static uint32_t widen(uint32_t value, unsigned bits)
{
	if (!bits)
		return 0xff;
	value = (value & ((1u << bits) - 1)) << (8 - bits);
	for (; bits < 8; bits *= 2)
		value |= value >> bits;
	return value;
}

static uint32_t unpack(const struct layout *layout, uint32_t pixel)
{
	uint32_t argb = 0;

	for (unsigned i = 0; i < CHANNELS; i++)
		argb |= widen(pixel >> layout->channels[i].shift, layout->channels[i].bits)
			<< 8 * i;
	return argb;
}

static uint32_t pack(const struct layout *layout, uint32_t argb)
{
	uint32_t pixel = 0;

	for (unsigned i = 0; i < CHANNELS; i++)
		pixel |= (argb >> 8 * i & 0xff) >> (8 - layout->channels[i].bits)
							   << layout->channels[i].shift;
	return pixel;
}

static uint32_t nearest_index(const disp_color_t *palette, uint32_t entries, uint32_t argb)
{
	uint32_t best = 0;
	int least = INT32_MAX;

	for (uint32_t index = 0; index < entries && least; index++) {
		int distance = 0;

		for (unsigned i = BLUE; i <= RED; i++) {
			const int step =
				(uint8_t)(palette[index] >> 8 * i) - (uint8_t)(argb >> 8 * i);

			distance += step * step;
		}
		if (distance < least) {
			least = distance;
			best = index;
		}
	}
	return best;
}

uint32_t dvg_color_convert(const disp_color_t *palette, uint32_t entries, unsigned from,
			   unsigned to, uint32_t color)
{
	const struct layout *const source = layout_of(from), *const target = layout_of(to);

	if (from == to)
		return color;
	if (source && target)
		return pack(target, unpack(source, color));
	if (source && palette && to == DISP_SURFACE_FORMAT_PAL8)
		return nearest_index(palette, entries, unpack(source, color));
	if (target && palette && from == DISP_SURFACE_FORMAT_PAL8)
		return pack(target, 0xff000000u | (color < entries ? palette[color] : 0));
	return color;
}

disp_color_t disp_color_translate(disp_color_t *palette, unsigned from, unsigned to,
				  disp_color_t color)
{
	return dvg_color_convert(palette, PALETTE_ENTRIES, from, to, color);
}
