/* SPDX-License-Identifier: MIT */
/* The layouts that have names, and converting pixels from one layout to another. */
#include "udi-adapter/module/layout.h"

static const struct dvg_udi_layout stock_layouts[] = {
	[UDI_GFX_STOCK_FORMAT_R8G8B8X8] = { 4, { 0, 8, 16 }, { 8, 8, 8 } },
	[UDI_GFX_STOCK_FORMAT_B8G8R8X8] = { 4, { 16, 8, 0 }, { 8, 8, 8 } },
	[UDI_GFX_STOCK_FORMAT_R8G8B8] = { 3, { 0, 8, 16 }, { 8, 8, 8 } },
	[UDI_GFX_STOCK_FORMAT_B8G8R8] = { 3, { 16, 8, 0 }, { 8, 8, 8 } },
	[UDI_GFX_STOCK_FORMAT_R5G6B5] = { 2, { 0, 5, 11 }, { 5, 6, 5 } },
	[UDI_GFX_STOCK_FORMAT_B5G6R5] = { 2, { 11, 5, 0 }, { 5, 6, 5 } },
	[UDI_GFX_STOCK_FORMAT_R5G5B5X1] = { 2, { 0, 5, 10 }, { 5, 5, 5 } },
	[UDI_GFX_STOCK_FORMAT_B5G5R5X1] = { 2, { 10, 5, 0 }, { 5, 5, 5 } },
};

const struct dvg_udi_layout *dvg_udi_stock_layout(uint32_t stock_format)
{
	return stock_format && stock_format < DVG_COUNT(stock_layouts) ?
		       &stock_layouts[stock_format] :
		       NULL;
}

const struct dvg_udi_layout *dvg_udi_format_layout(devg_format format)
{
	static const struct dvg_udi_layout with_alpha = { 4, { 16, 8, 0, 24 }, { 8, 8, 8, 8 } };

	/* The stock formats with blue lowest are the even ones, in the order of devg_format. */
	return format < DEVG_FORMAT_PAL8 ? &stock_layouts[2 * format + 2] : &with_alpha;
}

bool dvg_udi_layout_fits(const struct dvg_udi_layout *from, const struct dvg_udi_layout *to)
{
	for (size_t i = 0; i < DVG_UDI_CHANNELS; i++)
		if (to->width[i] &&
		    (from->width[i] != to->width[i] || from->shift[i] != to->shift[i]))
			return false;
	return from->bytes == to->bytes;
}

/* A field, repeated down to fill 32 bits. A missing one is full, as alpha must be. */
static uint32_t level_of(const struct dvg_udi_layout *layout, size_t channel, uint32_t word)
{
	unsigned width = layout->width[channel];

	if (!width)
		return UINT32_MAX;
	uint32_t level = word >> layout->shift[channel] << (32 - width);

	for (; width < 32; width *= 2)
		level |= level >> width;
	return level;
}

void dvg_udi_layout_store(const struct dvg_udi_layout *from, uint32_t word,
			  const struct dvg_udi_layout *to, uint8_t *bytes)
{
	uint32_t result = 0;

	for (size_t i = 0; i < DVG_UDI_CHANNELS; i++)
		if (to->width[i])
			result |= level_of(from, i, word) >> (32 - to->width[i]) << to->shift[i];
	for (size_t i = 0; i < to->bytes; i++, result >>= 8)
		bytes[i] = (uint8_t)result;
}

void dvg_udi_layout_convert(const struct dvg_udi_layout *from, const uint8_t *source,
			    const struct dvg_udi_layout *to, uint8_t *dest, size_t count)
{
	for (; count; count--, source += from->bytes, dest += to->bytes) {
		uint32_t word = 0;

		for (size_t i = from->bytes; i--;)
			word = word << 8 | source[i];
		dvg_udi_layout_store(from, word, to, dest);
	}
}
