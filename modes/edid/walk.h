/* SPDX-License-Identifier: MIT */
/*
 * The mode walker: every timing that an EDID names, and the limits that bear on choosing one. It
 * describes nothing, so that firmware can link it alone. DEVG_WITHOUT_EDID_EXTENSIONS confines it
 * to the base block.
 */
#ifndef MODES_EDID_WALK_H
#define MODES_EDID_WALK_H

#include "modes/edid/layout.h"
#include "modes/timing.h"

struct dvg_edid_limits {
	struct dvg_range range;		  /* without any pair that contradicts itself */
	uint32_t max_tmds_khz;		  /* of an HDMI input that has no faster kind of link */
	uint32_t tile_width, tile_height; /* of a panel that has several tiles */
};

/* Limits are whole numbers, so a rate that rounds either way into the range is inside it. */
static inline bool dvg_is_outside(uint32_t rounded_down, uint32_t least, uint32_t most)
{
	return rounded_down + 1 < least || (rounded_down > most && most);
}

typedef void dvg_walk_fn(void *user, const struct devg_edid_mode *mode);

/* Visits the modes in the order of their bytes. `limits` is whole only once the walk has ended. */
void dvg_edid_walk(const uint8_t *edid, size_t bytes, dvg_walk_fn *visit, void *user,
		   struct dvg_edid_limits *limits);

/* ---- Shared by the walker's files ---- */

struct dvg_walk {
	const uint8_t *edid;
	dvg_walk_fn *visit;
	void *user;
	struct dvg_edid_limits *limits;
	uint32_t block_flags;	 /* DEVG_EDID_MODE_* of every mode in the present block */
	bool standard_is_cvt;	 /* of the standard timings that DMT does not claim */
	bool next_is_preferred;	 /* of the detailed timings */
	struct dvg_span map_420; /* a bit for each short video descriptor; empty means all */
	size_t svd_count;
	struct devg_edid_mode mode; /* the one being put together */
};

/* Hands over walk->mode, whose timing was read at `at`. */
static inline void dvg_walk_emit(struct dvg_walk *walk, const char *list, const uint8_t *at,
				 uint32_t flags)
{
	const uint32_t position = (uint32_t)(at - walk->edid);

	walk->mode.list = list;
	walk->mode.block = position / EDID_BLOCK;
	walk->mode.offset = position % EDID_BLOCK;
	walk->mode.flags = flags | walk->block_flags;
	walk->visit(walk->user, &walk->mode);
}

void dvg_walk_descriptor(struct dvg_walk *walk, const uint8_t *descriptor);
void dvg_walk_standard(struct dvg_walk *walk, const uint8_t *codes, size_t count);
void dvg_walk_cvt_codes(struct dvg_walk *walk, const uint8_t *codes, size_t count);

void dvg_walk_find_420_map(struct dvg_walk *walk, size_t blocks);
void dvg_walk_cta(struct dvg_walk *walk, const uint8_t *block);
void dvg_walk_cta_blocks(struct dvg_walk *walk, struct dvg_span span);
void dvg_walk_hdmi_vic(struct dvg_walk *walk, const char *list, const uint8_t *at, uint32_t code);

void dvg_walk_displayid(struct dvg_walk *walk, const uint8_t *extension);
/* `revision` is the second byte of a DisplayID data block's header. */
void dvg_walk_displayid_timings(struct dvg_walk *walk, const struct dvg_data_block *block,
				unsigned revision);

#endif
