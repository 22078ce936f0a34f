/* SPDX-License-Identifier: MIT */
/* Timings inside the library. A call that gives false leaves no error message. */
#ifndef MODES_TIMING_H
#define MODES_TIMING_H

#include <devg/timing.h>
#include <stdbool.h>

#define DVG_LAST_DMT 0x58
/* Codes 128 to 192 are not VICs: an EDID uses them to mark VICs 1 to 64 as native. */
#define DVG_LAST_LOW_VIC 127
#define DVG_FIRST_HIGH_VIC 193
#define DVG_LAST_VIC 219

enum dvg_legacy_timing {
	DVG_IBM_720X400_70,
	DVG_IBM_720X400_88,
	DVG_APPLE_640X480,
	DVG_APPLE_832X624,
	DVG_APPLE_1152X870
};

/* What a formula is asked for. Zero is the default of every member after the rate. */
struct dvg_formula {
	uint32_t width, height, refresh_mhz;
	uint32_t flags; /* DEVG_TIMING_INTERLACED and DEVG_CVT_* */
	enum devg_cvt_blanking blanking;
	uint32_t h_blank, v_blank_us; /* of reduced blanking version 3 */
};

static inline bool dvg_vic_exists(uint32_t vic)
{
	return (vic && vic <= DVG_LAST_LOW_VIC) ||
	       (vic >= DVG_FIRST_HIGH_VIC && vic <= DVG_LAST_VIC);
}

bool dvg_timing_dmt(uint32_t id, struct devg_timing *timing);
bool dvg_timing_vic(uint32_t vic, struct devg_timing *timing);
void dvg_timing_legacy(enum dvg_legacy_timing which, struct devg_timing *timing);
uint32_t dvg_dmt_of_standard_code(uint32_t code); /* 0 if there is none */

bool dvg_formula_is_in_range(const struct dvg_formula *formula);
bool dvg_timing_cvt(const struct dvg_formula *formula, struct devg_timing *timing);
bool dvg_timing_gtf(const struct dvg_formula *formula, struct devg_timing *timing);
bool dvg_timing_ovt(const struct dvg_formula *formula, struct devg_timing *timing);

/* Whether a timing is sound, and of a size and rate at which a monitor could show a picture. */
bool dvg_timing_is_plausible(const struct devg_timing *timing);

/* Whether two are the same signal, wherever each came from. */
bool dvg_timing_is_same(const struct devg_timing *a, const struct devg_timing *b);

static inline int64_t dvg_timing_h_total(const struct devg_timing *timing)
{
	return (int64_t)timing->width + timing->h_front + timing->h_sync + timing->h_back;
}

/* The length of a field. */
static inline int64_t dvg_timing_half_lines(const struct devg_timing *timing)
{
	const int64_t blank = (int64_t)timing->v_front + timing->v_sync + timing->v_back;

	if (!(timing->flags & DEVG_TIMING_INTERLACED))
		return 2 * (timing->height + blank);
	return (timing->height & ~1u) + 2 * blank + !(timing->flags & DEVG_TIMING_WHOLE_LINES);
}

static inline uint32_t dvg_distance(uint32_t a, uint32_t b)
{
	return a > b ? a - b : b - a;
}

/* Rates are named loosely: the "72 Hz" of DMT is 72.8, and the "67 Hz" of Apple 66.7. */
static inline bool dvg_rates_match(uint32_t a_mhz, uint32_t b_mhz)
{
	return dvg_distance(a_mhz, b_mhz) < 900;
}

#endif
