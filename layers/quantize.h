/* SPDX-License-Identifier: MIT */
/* Finds the palette entry for a colour. */
#ifndef LAYERS_QUANTIZE_H
#define LAYERS_QUANTIZE_H

#include <stddef.h>
#include <stdint.h>

#define DVG_QUANTIZER_SLOT_BITS 11
#define DVG_QUANTIZER_CELLS (32 * 32 * 32)

struct dvg_quantizer {
	uint32_t colors[256];
	uint16_t exact[1 << DVG_QUANTIZER_SLOT_BITS]; /* a hash table of entry + 1 */
	/* The entry nearest to each colour of 5 bits a channel, searched for on first use. */
	uint8_t nearest[DVG_QUANTIZER_CELLS];
	uint8_t searched[DVG_QUANTIZER_CELLS / 8];
};

void dvg_quantizer_set(struct dvg_quantizer *quantizer, const uint32_t palette[256]);
void dvg_quantize(struct dvg_quantizer *quantizer, uint8_t *out, const uint8_t *in, size_t count);

#endif
