/* SPDX-License-Identifier: MIT */
#include "layers/quantize.h"

#include "base/util.h"
#include "layers/pixel.h"

/* The slot that holds the colour, or else the empty one where it belongs. */
static uint16_t *find_slot(struct dvg_quantizer *quantizer, uint32_t color)
{
	size_t slot = color * 0x9e3779b1u >> (32 - DVG_QUANTIZER_SLOT_BITS);

	while (quantizer->exact[slot] && quantizer->colors[quantizer->exact[slot] - 1] != color)
		slot = (slot + 1) % DVG_COUNT(quantizer->exact);
	return &quantizer->exact[slot];
}

void dvg_quantizer_set(struct dvg_quantizer *quantizer, const uint32_t palette[256])
{
	memset(quantizer->exact, 0, sizeof(quantizer->exact));
	memset(quantizer->searched, 0, sizeof(quantizer->searched));
	for (uint16_t i = 0; i < 256; i++) {
		quantizer->colors[i] = palette[i] & DVG_COLOR;
		uint16_t *const slot = find_slot(quantizer, quantizer->colors[i]);

		if (!*slot)
			*slot = i + 1;
	}
}

static uint8_t search(const uint32_t colors[256], uint32_t color)
{
	uint32_t best = UINT32_MAX; /* the distance, and below it the entry */

	for (uint32_t i = 0; i < 256; i++) {
		const int32_t red = (int32_t)(colors[i] >> 16) - (int32_t)(color >> 16);
		const int32_t green = (uint8_t)(colors[i] >> 8) - (uint8_t)(color >> 8);
		const int32_t blue = (uint8_t)colors[i] - (uint8_t)color;
		const uint32_t rank = (uint32_t)(red * red + green * green + blue * blue) << 8 | i;

		best = DVG_MIN(best, rank);
	}
	return (uint8_t)best;
}

static uint8_t nearest(struct dvg_quantizer *quantizer, uint32_t color)
{
	const size_t cell = (color >> 9 & 0x7c00) | (color >> 6 & 0x03e0) | (color >> 3 & 0x001f);
	const uint8_t bit = (uint8_t)(1u << cell % 8);

	if (!(quantizer->searched[cell / 8] & bit)) {
		quantizer->searched[cell / 8] |= bit;
		quantizer->nearest[cell] = search(quantizer->colors, dvg_color_to_555(color));
	}
	return quantizer->nearest[cell];
}

void dvg_quantize(struct dvg_quantizer *quantizer, uint8_t *out, const uint8_t *in, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		const uint32_t color = dvg_pixel_get(in, i) & DVG_COLOR;
		const uint16_t found = *find_slot(quantizer, color);

		out[i] = found ? (uint8_t)(found - 1) : nearest(quantizer, color);
	}
}
