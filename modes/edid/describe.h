/* SPDX-License-Identifier: MIT */
/* What the files of the descriptive decoder share: its state, and ways to hand over a result. */
#ifndef MODES_EDID_DESCRIBE_H
#define MODES_EDID_DESCRIBE_H

#include "base/util.h"
#include "modes/edid/layout.h"

struct dvg_size_mm {
	uint32_t width, height;
};

struct dvg_decoder {
	const uint8_t *edid;
	struct devg_edid_visitor visitor; /* no callback is NULL */
	void *user;
	struct devg_edid_summary summary;

	/* Gathered for the checks that span blocks. */
	const uint8_t *range_limits;
	const uint8_t *first_cta, *map_420, *hdmi;
	uint32_t svd_count, last_420_svd;
	uint32_t seen_cta_blocks;      /* a bit for each row of the table in cta.c */
	uint8_t seen_vics[2][256 / 8]; /* ordinary, and 4:2:0 only */
	bool has_displayid, has_video_capability, size_counts_5_cm;
	struct dvg_size_mm timing_size, displayid_size;
};

/* ---- Fields as data ---- */

/* A run of bits, counted from the lowest of a byte into the bytes that follow. */
struct dvg_bits {
	const char *name; /* NULL ends a table */
	const char *unit;
	const char *const *names; /* of a choice or set; a NULL among them is a reserved value */
	uint32_t mask;
	uint16_t gaps; /* the bits of a set whose name is NULL */
	uint8_t offset, shift, more_bytes, name_count;
	uint8_t type; /* enum devg_edid_type; a text without `names` is a version in two nibbles */
	bool zero_is_unstated;
	/* A number is (bits + bias) * scale / 2^fraction_bits, where a scale of 0 counts as 1. */
	uint8_t decimals, fraction_bits;
	int16_t bias;
	uint16_t scale;
};

#define BITS(byte, low, width)                                                   \
	.offset = (byte), .shift = (low), .more_bytes = ((low) + (width)-1) / 8, \
	.mask = 0xffffffffu >> (32 - (width))
#define BYTE(byte) BITS(byte, 0, 8)
#define WORD(byte) BITS(byte, 0, 16)
#define NAMED(array) .names = (array), .name_count = DVG_COUNT(array)
#define NAMES(...) NAMED(((const char *const[]){ __VA_ARGS__ }))

#define NUMBER(label, ...)                                             \
	{                                                              \
		.name = (label), .type = DEVG_EDID_NUMBER, __VA_ARGS__ \
	}
#define STATED(label, ...)                                                                       \
	{                                                                                        \
		.name = (label), .type = DEVG_EDID_NUMBER, .zero_is_unstated = true, __VA_ARGS__ \
	}
#define CODE(label, ...)                                             \
	{                                                            \
		.name = (label), .type = DEVG_EDID_CODE, __VA_ARGS__ \
	}
#define FLAG(label, byte, bit)                                              \
	{                                                                   \
		.name = (label), .type = DEVG_EDID_FLAG, BITS(byte, bit, 1) \
	}
#define CHOICE(label, ...)                                           \
	{                                                            \
		.name = (label), .type = DEVG_EDID_TEXT, __VA_ARGS__ \
	}
#define SET(label, ...)                                             \
	{                                                           \
		.name = (label), .type = DEVG_EDID_SET, __VA_ARGS__ \
	}
#define VERSION_NIBBLES(label, byte)                                \
	{                                                           \
		.name = (label), .type = DEVG_EDID_TEXT, BYTE(byte) \
	}
#define END_OF_FIELDS        \
	{                    \
		.name = NULL \
	}

/* One kind of data block. `fields` are put before `describe` is called, and either may be NULL. */
struct dvg_block_type {
	const char *name;
	const struct dvg_bits *fields;
	void (*describe)(struct dvg_decoder *decoder, const struct dvg_data_block *block);
	uint32_t tag; /* or an OUI */
	uint8_t least_bytes;
	bool only_once;
};

/* ---- Handing over ---- */

static inline void dvg_enter(struct dvg_decoder *decoder, const char *name, const uint8_t *at,
			     size_t bytes)
{
	const uint32_t position = (uint32_t)(at - decoder->edid);
	const struct devg_edid_part part = { name, position / EDID_BLOCK, position % EDID_BLOCK,
					     (uint32_t)bytes };

	decoder->visitor.enter(decoder->user, &part);
}

static inline void dvg_leave(struct dvg_decoder *decoder)
{
	decoder->visitor.leave(decoder->user);
}

/* Puts each field of the table that lies within `bytes`. */
void dvg_put_fields(struct dvg_decoder *decoder, const struct dvg_bits *table, const uint8_t *data,
		    size_t bytes);
void dvg_put_number(struct dvg_decoder *decoder, const char *name, int64_t value, uint32_t decimals,
		    const char *unit);
void dvg_put_text(struct dvg_decoder *decoder, const char *name, const char *text);
void dvg_put_oui(struct dvg_decoder *decoder, uint32_t oui);
void dvg_put_list(struct dvg_decoder *decoder, const char *name, const uint8_t *data, size_t count);
void dvg_put_bytes(struct dvg_decoder *decoder, const char *name, const uint8_t *data,
		   size_t bytes);

/* Copies text that ends at a newline, a NUL or `bytes`, without its trailing spaces. */
void dvg_copy_text(char *text, size_t capacity, const uint8_t *data, size_t bytes);

/* The row for a tag, or NULL. */
const struct dvg_block_type *dvg_find_type(const struct dvg_block_type *types, size_t count,
					   uint32_t tag);

/* Describes a block inside its part, or puts its bytes if it is too short for its type. */
void dvg_put_block(struct dvg_decoder *decoder, const struct dvg_block_type *type,
		   const struct dvg_data_block *block);

void dvg_report(struct dvg_decoder *decoder, enum devg_edid_severity severity, const uint8_t *at,
		const char *message);
void dvg_reportf(struct dvg_decoder *decoder, enum devg_edid_severity severity, const uint8_t *at,
		 const char *format, ...) DEVG_PRINTF(4, 5);

static inline void dvg_warn_if(struct dvg_decoder *decoder, bool broken, const uint8_t *at,
			       const char *message)
{
	if (broken)
		dvg_report(decoder, DEVG_EDID_WARNING, at, message);
}

static inline void dvg_feature_if(struct dvg_decoder *decoder, bool present, uint32_t feature)
{
	if (present)
		decoder->summary.features |= feature;
}

/* Widens the summary's range of variable refresh. */
void dvg_note_variable_refresh(struct dvg_decoder *decoder, uint32_t feature, uint32_t min_hz,
			       uint32_t max_hz);

static inline void dvg_note_depth(struct dvg_decoder *decoder, uint32_t bits)
{
	decoder->summary.bits_per_color = DVG_MAX(decoder->summary.bits_per_color, bits);
}

/* ---- A file a standard ---- */

void dvg_describe_base(struct dvg_decoder *decoder);
void dvg_describe_descriptor(struct dvg_decoder *decoder, const uint8_t *descriptor);
void dvg_check_standard_timings(struct dvg_decoder *decoder, const uint8_t *codes, size_t count);

void dvg_describe_cta(struct dvg_decoder *decoder, const uint8_t *block);
void dvg_describe_cta_blocks(struct dvg_decoder *decoder, struct dvg_span span);
void dvg_check_cta(struct dvg_decoder *decoder); /* after the last block */

void dvg_describe_displayid(struct dvg_decoder *decoder, const uint8_t *extension);

void dvg_describe_vtb(struct dvg_decoder *decoder, const uint8_t *block);
void dvg_describe_di_ext(struct dvg_decoder *decoder, const uint8_t *block);

/* Visits the modes, and checks them and the image size against the rest. */
void dvg_describe_modes(struct dvg_decoder *decoder, size_t bytes);
void dvg_settle_size(struct dvg_decoder *decoder);

#endif
