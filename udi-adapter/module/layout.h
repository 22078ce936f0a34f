/* SPDX-License-Identifier: MIT */
/* How an engine stores its pixels, as its stock format or its operator tree tells. */
#ifndef UDI_ADAPTER_LAYOUT_H
#define UDI_ADAPTER_LAYOUT_H

#include "udi-adapter/module/module.h"

#define DVG_UDI_CHANNELS 4 /* red, green, blue and alpha */

/* A little-endian word with a field for each channel. One that is missing has a width of 0. */
struct dvg_udi_layout {
	uint8_t bytes;
	uint8_t shift[DVG_UDI_CHANNELS], width[DVG_UDI_CHANNELS];
};

/* An engine's pixels: one buffer, row by row, of colours or of 8-bit indexes into a palette. */
struct dvg_udi_store {
	uint32_t buffer;
	uint32_t palette; /* a buffer, or DVG_UDI_NONE */
	uint32_t pitch;	  /* entries from one row to the next by the tree, or DVG_UDI_NONE */
	struct dvg_udi_layout colors; /* of a pixel, or of an entry of the palette */
};

/* layout.c */

/* That of a PAL8 surface is the layout of its colours, 0xAARRGGBB. */
const struct dvg_udi_layout *dvg_udi_format_layout(devg_format format);
/* NULL for a value that is no stock format of direct colour. */
const struct dvg_udi_layout *dvg_udi_stock_layout(uint32_t stock_format);
/* Whether words of `from` can be sent as they are. */
bool dvg_udi_layout_fits(const struct dvg_udi_layout *from, const struct dvg_udi_layout *to);
/* Stores one word of `from` as `to`. */
void dvg_udi_layout_store(const struct dvg_udi_layout *from, uint32_t word,
			  const struct dvg_udi_layout *to, uint8_t *bytes);
void dvg_udi_layout_convert(const struct dvg_udi_layout *from, const uint8_t *source,
			    const struct dvg_udi_layout *to, uint8_t *dest, size_t count);

/* tree.c */

/*
 * Reads the store from the engine's tree. DEVG_ERR_NOT_FOUND says that it has none,
 * DEVG_ERR_BAD_DATA that it is malformed, and DEVG_ERR_UNSUPPORTED that it is no plain picture.
 */
devg_status dvg_udi_tree_store(devg_udi *udi, uint32_t engine, struct dvg_udi_store *store);

#endif
