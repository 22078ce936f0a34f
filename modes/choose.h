/* SPDX-License-Identifier: MIT */
/* Choosing the mode that a monitor and a chip both take. Nothing here allocates. */
#ifndef MODES_CHOOSE_H
#define MODES_CHOOSE_H

#include <devg/devg.h>

struct dvg_mode_sources {
	const uint8_t *edid; /* NULL or unusable: only safe modes are offered */
	size_t edid_bytes;
	/* The chip's fixed modes, with customary timings. Empty for a chip that times freely. */
	const struct devg_timing *fixed;
	size_t fixed_count;
	/* Whether chip and video memory take a sound timing. A fixed mode goes by size and rate. */
	enum devg_verdict (*judge)(void *chip, const struct devg_timing *timing);
	void *chip;
};

struct dvg_mode {
	struct devg_timing timing;
	enum devg_verdict verdict;
	uint64_t score; /* the higher the better */
	uint32_t place; /* among the candidates, which settles a tie */
	/* The list is its own hash table. Each link is an index plus one, or 0. */
	uint32_t chain, next;
};

/* Whether a timing is self-consistent and within DEVG_MAX_SIZE. */
bool dvg_timing_is_sound(const struct devg_timing *timing);

/*
 * Stores each distinct mode: usable ones first, best first. Gives how many were stored or, with
 * a capacity of 0, the one that it needs to lose none.
 */
size_t dvg_modes_list(const struct dvg_mode_sources *sources, struct dvg_mode *modes,
		      size_t capacity);

/*
 * The best usable mode; 0 by 0 and a rate of 0 leave that choice open. A size that the monitor does
 * not list gets a customary timing, inside the monitor's range limits if it states any. A failure
 * says which side refused, and why.
 */
devg_status dvg_modes_choose(const struct dvg_mode_sources *sources, uint32_t width,
			     uint32_t height, uint32_t refresh_mhz, struct devg_timing *timing);

#endif
