/* SPDX-License-Identifier: MIT */
/* The public face of the tables and formulas, and what holds for any timing. */
#include "modes/timing.h"

#include "modes/choose.h"

#include <string.h>

#define LONGEST_TOTAL 0xfffff
#define SLOWEST_MHZ 10000u
#define SMALLEST_SIDE 64

uint32_t devg_timing_refresh_mhz(const struct devg_timing *timing)
{
	const int64_t pixels = dvg_timing_h_total(timing);
	const int64_t half_lines = dvg_timing_half_lines(timing);

	if (pixels <= 0 || pixels > LONGEST_TOTAL || half_lines <= 0 || half_lines > LONGEST_TOTAL)
		return 0;
	const uint64_t length = (uint64_t)(pixels * half_lines);
	const uint64_t rate = (timing->pixel_clock_khz * UINT64_C(2000000) + length / 2) / length;

	return rate > UINT32_MAX ? UINT32_MAX : (uint32_t)rate;
}

static inline bool axis_is_sound(uint32_t active, int32_t front, int32_t sync, int32_t back)
{
	return active && active <= DEVG_MAX_SIZE && front >= 0 && sync > 0 && back >= 0 &&
	       (int64_t)active + front + sync + back <= UINT16_MAX;
}

static inline bool has_sound_axes(const struct devg_timing *timing)
{
	return axis_is_sound(timing->width, timing->h_front, timing->h_sync, timing->h_back) &&
	       axis_is_sound(timing->height, timing->v_front, timing->v_sync, timing->v_back);
}

bool dvg_timing_is_sound(const struct devg_timing *timing)
{
	return has_sound_axes(timing) && devg_timing_refresh_mhz(timing);
}

bool dvg_timing_is_plausible(const struct devg_timing *timing)
{
	const uint32_t rate = devg_timing_refresh_mhz(timing);

	return has_sound_axes(timing) && timing->width >= SMALLEST_SIDE &&
	       timing->height >= SMALLEST_SIDE && rate >= SLOWEST_MHZ &&
	       rate <= DEVG_MAX_REFRESH_MHZ;
}

bool dvg_timing_is_same(const struct devg_timing *a, const struct devg_timing *b)
{
	return !((a->flags ^ b->flags) & ~DEVG_TIMING_PREFERRED) &&
	       memcmp(a, b, offsetof(struct devg_timing, flags)) == 0;
}

/* Steps through DMT, then the VICs, for progressive timings of one size. *cursor starts at 0. */
static bool next_listed(uint32_t *cursor, uint32_t width, uint32_t height,
			struct devg_timing *timing)
{
	while (++*cursor <= DVG_LAST_DMT + DVG_LAST_VIC) {
		const bool exists = dvg_timing_dmt(*cursor, timing) ||
				    dvg_timing_vic(*cursor - DVG_LAST_DMT, timing);

		if (exists && timing->width == width && timing->height == height &&
		    !(timing->flags & DEVG_TIMING_INTERLACED))
			return true;
	}
	return false;
}

devg_status devg_timing_dmt(uint32_t id, struct devg_timing *timing)
{
	if (dvg_timing_dmt(id, timing))
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_NOT_FOUND, "there is no DMT 0x%02lx: ids run from 1 to 0x%x",
			      (unsigned long)id, DVG_LAST_DMT);
}

devg_status devg_timing_vic(uint32_t vic, struct devg_timing *timing)
{
	if (dvg_timing_vic(vic, timing))
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_NOT_FOUND,
			      "there is no VIC %lu: codes run from 1 to 127 and from 193 to %d",
			      (unsigned long)vic, DVG_LAST_VIC);
}

bool dvg_formula_is_in_range(const struct dvg_formula *formula)
{
	return formula->width >= 8 && formula->width <= DEVG_MAX_SIZE && formula->height >= 8 &&
	       formula->height <= DEVG_MAX_SIZE && formula->refresh_mhz >= 1000 &&
	       formula->refresh_mhz <= DEVG_MAX_REFRESH_MHZ;
}

static devg_status refuse(const char *name, const struct dvg_formula *formula)
{
	if (dvg_formula_is_in_range(formula))
		return devg_error_set(DEVG_ERR_INVALID, "%s has no timing for that size and rate",
				      name);
	return devg_error_set(DEVG_ERR_INVALID,
			      "%s takes sides of 8 to %d pixels and rates of 1 to %u Hz", name,
			      DEVG_MAX_SIZE, DEVG_MAX_REFRESH_MHZ / 1000);
}

devg_status devg_timing_cvt(uint32_t width, uint32_t height, uint32_t refresh_mhz,
			    enum devg_cvt_blanking blanking, uint32_t flags,
			    struct devg_timing *timing)
{
	static const uint16_t options[] = {
		[DEVG_CVT_REDUCED_V2] = DEVG_CVT_VIDEO_RATE,
		[DEVG_CVT_REDUCED_V3] = DEVG_CVT_WIDE_BLANK | DEVG_CVT_EARLY_VSYNC,
	};
	const struct dvg_formula formula = { width, height, refresh_mhz, flags, blanking, 0, 0 };

	if ((unsigned)blanking > DEVG_CVT_REDUCED_V3 ||
	    (flags & ~(DEVG_TIMING_INTERLACED | options[blanking])))
		return devg_error_set(DEVG_ERR_INVALID, "CVT has no such blanking with such flags");
	return dvg_timing_cvt(&formula, timing) ? DEVG_OK : refuse("CVT", &formula);
}

devg_status devg_timing_gtf(uint32_t width, uint32_t height, uint32_t refresh_mhz, uint32_t flags,
			    struct devg_timing *timing)
{
	const struct dvg_formula formula = {
		.width = width, .height = height, .refresh_mhz = refresh_mhz, .flags = flags
	};

	if (flags & ~DEVG_TIMING_INTERLACED)
		return devg_error_set(DEVG_ERR_INVALID, "GTF takes no flag but interlace");
	return dvg_timing_gtf(&formula, timing) ? DEVG_OK : refuse("GTF", &formula);
}

devg_status devg_timing_ovt(uint32_t width, uint32_t height, uint32_t refresh_hz,
			    struct devg_timing *timing)
{
	const struct dvg_formula formula = {
		.width = width,
		.height = height,
		.refresh_mhz = refresh_hz <= UINT32_MAX / 1000 ? refresh_hz * 1000 : 0,
	};

	return dvg_timing_ovt(&formula, timing) ? DEVG_OK : refuse("OVT", &formula);
}

/* DMT lists some sizes twice at one rate, and every monitor takes the one with full blanking. */
static bool is_more_customary(const struct devg_timing *timing, const struct devg_timing *than)
{
	return !than->width || (timing->origin == DEVG_ORIGIN_DMT &&
				dvg_timing_h_total(timing) > dvg_timing_h_total(than));
}

devg_status devg_timing_find(uint32_t width, uint32_t height, uint32_t refresh_mhz,
			     struct devg_timing *timing)
{
	struct devg_timing listed, best = { 0 };

	for (uint32_t cursor = 0; next_listed(&cursor, width, height, &listed);)
		if (dvg_rates_match(devg_timing_refresh_mhz(&listed), refresh_mhz) &&
		    is_more_customary(&listed, &best))
			best = listed;
	if (!best.width)
		return devg_timing_cvt(width, height, refresh_mhz, DEVG_CVT_STANDARD, 0, timing);
	*timing = best;
	return DEVG_OK;
}
