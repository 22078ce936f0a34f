/* SPDX-License-Identifier: MIT */
/* The describers of CTA-861 data blocks that cta.c calls, or that call each other. */
#ifndef MODES_EDID_CTA_H
#define MODES_EDID_CTA_H

#include "modes/edid/describe.h"

/* cta.c: the two luminances that an HDR block codes in a byte each, in 0.0001 cd/m2. */
uint32_t dvg_cta_max_luminance(uint8_t code);
uint32_t dvg_cta_min_luminance(uint8_t max_code, uint8_t code);

/* cta-audio.c */
extern const struct dvg_bits dvg_cta_speakers[], dvg_cta_room[];
void dvg_describe_audio(struct dvg_decoder *decoder, const struct dvg_data_block *block);
void dvg_describe_hdmi_audio(struct dvg_decoder *decoder, const struct dvg_data_block *block);
void dvg_describe_speaker_locations(struct dvg_decoder *decoder,
				    const struct dvg_data_block *block);

/* cta-hdmi.c. Each takes the block from its OUI on. */
void dvg_describe_hdmi(struct dvg_decoder *decoder, const struct dvg_data_block *block);
void dvg_describe_hdmi_forum(struct dvg_decoder *decoder, const struct dvg_data_block *block);

/* cta-vendor.c: the type of a vendor block of any of the three tags, or NULL if it is unknown. */
const struct dvg_block_type *dvg_cta_vendor_type(const struct dvg_data_block *block);

#endif
