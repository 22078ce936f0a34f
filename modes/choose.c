/* SPDX-License-Identifier: MIT */
/*
 * Choosing a mode. Candidates come in rounds, each tried only if the one before gave nothing
 * usable:
 *
 *   no size asked for:  what the monitor lists, then the safe modes and the chip's fixed ones
 *   a size asked for:   what the monitor lists, then customary timings inside its limits
 *
 * Nothing is stored: each candidate gets a score, and the EDID is walked again when needed.
 */
#include "modes/choose.h"

#include "base/sort.h"
#include "base/util.h"
#include "modes/edid/walk.h"

#define USUAL_MHZ 60000u
#define FLICKER_FREE_MHZ 85000u
#define DMT_640X480 0x04

static const uint8_t safe_dmts[] = { 0x10, 0x09, DMT_640X480 }; /* 1024x768, 800x600 */

enum trust {
	TRUST_GUESSED,
	TRUST_SAFE,
	TRUST_DOUBTFUL, /* listed, but in a damaged extension */
	TRUST_LISTED
};

struct search {
	const struct dvg_mode_sources *sources;
	uint32_t width, height, refresh_mhz; /* what was asked for, or 0 */

	struct dvg_edid_limits limits;
	size_t listed_count;
	uint32_t panel_width, panel_height; /* of the largest preferred mode, or 0 */
	uint32_t ideal_mhz;
	uint32_t detailed_clock_khz; /* the fastest of any detailed timing */

	struct dvg_mode best; /* its score is 0 while there is no candidate */
	uint32_t offers;

	/* NULL if only the best is wanted. Otherwise it puts each candidate into `list`. */
	void (*keep)(struct search *search, const struct dvg_mode *mode, enum trust trust);
	struct dvg_mode *list;
	size_t count, capacity;
};

/* Panels state syncs that are empty or run past the line. Keep the total, and so the rate. */
static void mend_axis(int32_t *front, int32_t *sync, int32_t *back)
{
	const int32_t blank = *front + *sync + *back;

	if (blank < 1)
		return;
	*front = DVG_MIN(*front, blank - 1);
	*sync = DVG_MIN(DVG_MAX(*sync, 1), blank - *front);
	*back = blank - *front - *sync;
}

/* The timing to send for a listed mode. False if there is none that could show a picture. */
static bool take_listed(const struct devg_edid_mode *mode, struct devg_timing *timing)
{
	*timing = mode->timing;
	if (timing->origin == DEVG_ORIGIN_DETAILED) {
		mend_axis(&timing->h_front, &timing->h_sync, &timing->h_back);
		mend_axis(&timing->v_front, &timing->v_sync, &timing->v_back);
	}
	return dvg_timing_is_plausible(timing);
}

/* One tile's timing fills only part of the panel, unless the base block itself asks for it. */
static bool is_tile(const struct search *search, const struct devg_edid_mode *mode)
{
	return mode->block && mode->timing.width == search->limits.tile_width &&
	       mode->timing.height == search->limits.tile_height;
}

static void survey_mode(void *user, const struct devg_edid_mode *mode)
{
	struct search *const search = user;
	struct devg_timing timing;

	search->listed_count++;
	if (mode->timing.origin != DEVG_ORIGIN_DETAILED || !take_listed(mode, &timing))
		return;
	search->detailed_clock_khz = DVG_MAX(search->detailed_clock_khz, timing.pixel_clock_khz);
	if (!(timing.flags & DEVG_TIMING_PREFERRED) || is_tile(search, mode) ||
	    timing.width * timing.height <= search->panel_width * search->panel_height)
		return;
	search->panel_width = timing.width;
	search->panel_height = timing.height;
	/* An analog monitor that prefers a high rate is a CRT, which flickers at 60 Hz. */
	if (!(search->sources->edid[EDID_INPUT] & EDID_INPUT_DIGITAL)) {
		const uint32_t rate = devg_timing_refresh_mhz(&timing);

		search->ideal_mhz = DVG_MIN(DVG_MAX(rate, USUAL_MHZ), FLICKER_FREE_MHZ);
	}
}

static void walk(struct search *search, dvg_walk_fn *visit)
{
	struct dvg_edid_limits limits;

	dvg_edid_walk(search->sources->edid, search->sources->edid_bytes, visit, search, &limits);
	search->limits = limits;
}

static void survey(struct search *search)
{
	/* A tile's size may follow its timing, which the first pass then takes for the panel. */
	for (int pass = 0; pass == 0 || (pass == 1 && search->limits.tile_width); pass++) {
		search->listed_count = search->panel_width = search->panel_height = 0;
		search->ideal_mhz = USUAL_MHZ;
		walk(search, survey_mode);
	}
}

static bool exceeds(uint32_t value, uint32_t limit)
{
	return limit && value > limit;
}

static bool is_within_limits(const struct search *search, const struct devg_timing *timing)
{
	const struct dvg_range *const range = &search->limits.range;
	const uint32_t line_khz = timing->pixel_clock_khz / (uint32_t)dvg_timing_h_total(timing);

	if (timing->origin == DEVG_ORIGIN_DMT && timing->code == DMT_640X480)
		return true; /* which every monitor takes, whatever it says */
	return !dvg_is_outside(devg_timing_refresh_mhz(timing) / 1000, range->min_hz,
			       range->max_hz) &&
	       !dvg_is_outside(line_khz, range->min_line_khz, range->max_line_khz) &&
	       !exceeds(timing->pixel_clock_khz, range->max_clock_khz) &&
	       !exceeds(timing->pixel_clock_khz, search->limits.max_tmds_khz);
}

/* A clock limit that the monitor's own detailed timings break is too low by at least that much. */
static bool is_too_fast(const struct search *search, const struct devg_timing *timing,
			uint32_t limit_khz)
{
	return exceeds(timing->pixel_clock_khz, limit_khz) &&
	       timing->pixel_clock_khz > search->detailed_clock_khz;
}

/* The area, which counts two and a half times if the shape is within 1% of the panel's. */
static uint32_t weighted_area(const struct search *search, const struct devg_timing *timing)
{
	const uint32_t across = timing->width * search->panel_height;
	const uint32_t down = timing->height * search->panel_width;
	const uint32_t area = timing->width * timing->height;

	return dvg_distance(across, down) <= across / 100 ? area * 5 / 2 : area;
}

/* From 0 to 0xfff, in steps of 0.25 Hz. Too slow is worse than too fast. */
static uint32_t rate_merit(const struct search *search, const struct devg_timing *timing)
{
	const uint32_t rate = devg_timing_refresh_mhz(timing);
	const uint32_t ideal = search->refresh_mhz ? search->refresh_mhz : search->ideal_mhz;
	const uint32_t miss = dvg_distance(rate, ideal) / 250;
	const uint32_t penalty = rate + 1000 < ideal ? 8 * miss : miss;

	return 0xfff - DVG_MIN(penalty, 0xfff);
}

/* The criteria, weightiest first. Of two equal scores the earlier candidate wins. */
static uint64_t score(const struct search *search, const struct dvg_mode *mode, enum trust trust)
{
	const struct devg_timing *const timing = &mode->timing;
	const bool fits_panel = !exceeds(timing->width, search->panel_width) &&
				!exceeds(timing->height, search->panel_height);
	const bool is_preferred = timing->flags & DEVG_TIMING_PREFERRED;
	uint64_t value = 1;

	value = value << 1 | (mode->verdict == DEVG_MODE_USABLE);
	value = value << 2 | trust;
	value = value << 1 | is_preferred;
	value = value << 1 | !(timing->flags & DEVG_TIMING_INTERLACED);
	value = value << 1 | fits_panel;
	value = value << 1 | !is_too_fast(search, timing, search->limits.range.max_clock_khz);
	value = value << 30 | weighted_area(search, timing);
	value = value << 12 | (is_preferred ? 0 : rate_merit(search, timing));
	value = value << 1 | (timing->origin == DEVG_ORIGIN_DETAILED);
	return value << 1 | (timing->origin != DEVG_ORIGIN_GTF);
}

static bool is_better(const void *user, const void *left, const void *right)
{
	const struct dvg_mode *const a = left, *const b = right;

	(void)user;
	return a->score != b->score ? a->score > b->score : a->place < b->place;
}

/* A chip's fixed mode stands for any timing of its size and rate. */
static struct dvg_mode *find_size_and_rate(const struct search *search,
					   const struct devg_timing *timing)
{
	struct dvg_mode *found = NULL;

	for (struct dvg_mode *entry = search->list; entry < search->list + search->count; entry++)
		if (entry->timing.width == timing->width &&
		    entry->timing.height == timing->height &&
		    !((entry->timing.flags ^ timing->flags) & DEVG_TIMING_INTERLACED) &&
		    dvg_rates_match(devg_timing_refresh_mhz(&entry->timing),
				    devg_timing_refresh_mhz(timing)) &&
		    (!found || is_better(NULL, entry, found)))
			found = entry;
	return found;
}

/* The link to the entry of this signal, or else the empty one at the end of its chain. */
static uint32_t *find_signal(const struct search *search, const struct devg_timing *timing)
{
	const uint32_t hash = (timing->pixel_clock_khz * 31 + timing->width) * 31 + timing->height;
	uint32_t *link = &search->list[hash % search->capacity].chain;

	while (*link && !dvg_timing_is_same(&search->list[*link - 1].timing, timing))
		link = &search->list[*link - 1].next;
	return link;
}

/* Adds a mode that is new, or puts it in the place of the same one if it is better. */
static void keep(struct search *search, const struct dvg_mode *mode, enum trust trust)
{
	uint32_t *const link = find_signal(search, &mode->timing);
	struct dvg_mode *entry = *link ? &search->list[*link - 1] : NULL;

	if (trust == TRUST_GUESSED)
		entry = find_size_and_rate(search, &mode->timing);
	if (!entry && search->count < search->capacity) {
		entry = &search->list[search->count++];
		*link = (uint32_t)search->count;
	}
	if (entry && mode->score > entry->score)
		memcpy(entry, mode, offsetof(struct dvg_mode, chain));
}

static void offer(struct search *search, const struct devg_timing *timing, enum trust trust,
		  enum devg_verdict monitor_verdict)
{
	struct dvg_mode mode = { *timing, monitor_verdict, .place = search->offers++ };

	if (search->width && (timing->width != search->width || timing->height != search->height))
		return;
	if (search->refresh_mhz &&
	    !dvg_rates_match(devg_timing_refresh_mhz(timing), search->refresh_mhz))
		return;
	if (mode.verdict == DEVG_MODE_USABLE)
		mode.verdict = search->sources->judge(search->sources->chip, timing);
	mode.score = score(search, &mode, trust);
	if (mode.score > search->best.score)
		search->best = mode;
	if (search->keep)
		search->keep(search, &mode, trust);
}

static void offer_listed(void *user, const struct devg_edid_mode *mode)
{
	struct search *const search = user;
	struct devg_timing timing;
	enum devg_verdict verdict = DEVG_MODE_USABLE;
	const bool is_doubtful = mode->block && (mode->flags & DEVG_EDID_MODE_DOUBTFUL);

	if (!take_listed(mode, &timing))
		verdict = DEVG_MODE_UNSOUND;
	else if ((mode->flags & (DEVG_EDID_MODE_ONLY_420 | DEVG_EDID_MODE_STEREO)) ||
		 is_too_fast(search, &timing, search->limits.max_tmds_khz))
		verdict = DEVG_MODE_NOT_ON_MONITOR;
	if (is_tile(search, mode))
		timing.flags &= ~DEVG_TIMING_PREFERRED;
	offer(search, &timing, is_doubtful ? TRUST_DOUBTFUL : TRUST_LISTED, verdict);
}

static bool has_usable(const struct search *search)
{
	return search->best.score && search->best.verdict == DEVG_MODE_USABLE;
}

static void offer_unlisted(struct search *search, const struct devg_timing *timing,
			   enum trust trust)
{
	if (dvg_timing_is_sound(timing))
		offer(search, timing, trust,
		      is_within_limits(search, timing) ? DEVG_MODE_USABLE :
							 DEVG_MODE_NOT_ON_MONITOR);
}

static bool has_panel_size(const struct search *search, const struct devg_timing *timing)
{
	return timing->width == search->panel_width && timing->height == search->panel_height;
}

static void offer_fixed(struct search *search)
{
	for (size_t i = 0; i < search->sources->fixed_count; i++)
		offer_unlisted(search, &search->sources->fixed[i], TRUST_GUESSED);
}

/* A chip with fixed modes often has the panel's own size at a rate that the panel does not list. */
static void offer_fixed_of_panel_size(struct search *search)
{
	if (has_usable(search) && has_panel_size(search, &search->best.timing))
		return;
	for (size_t i = 0; i < search->sources->fixed_count; i++)
		if (has_panel_size(search, &search->sources->fixed[i]))
			offer_unlisted(search, &search->sources->fixed[i], TRUST_LISTED);
}

static void offer_safe(struct search *search)
{
	struct devg_timing timing;

	for (size_t i = 0; i < DVG_COUNT(safe_dmts); i++)
		if (dvg_timing_dmt(safe_dmts[i], &timing))
			offer_unlisted(search, &timing, TRUST_SAFE);
}

/* The clock steps of CVT can leave a small mode far from its rate. */
static void offer_if_at(struct search *search, const struct devg_timing *timing,
			uint32_t refresh_mhz)
{
	if (dvg_rates_match(devg_timing_refresh_mhz(timing), refresh_mhz))
		offer_unlisted(search, timing, TRUST_GUESSED);
}

/* Full blanking first, since a CRT needs it; less blanking lowers the clock. */
static void offer_customary_at(struct search *search, uint32_t refresh_mhz)
{
	struct dvg_formula formula = { .width = search->width,
				       .height = search->height,
				       .refresh_mhz = refresh_mhz };
	struct devg_timing timing;

	if (!has_usable(search) &&
	    devg_timing_find(search->width, search->height, refresh_mhz, &timing) == DEVG_OK)
		offer_if_at(search, &timing, refresh_mhz);
	for (; formula.blanking <= DEVG_CVT_REDUCED_V2 && !has_usable(search); formula.blanking++)
		if (dvg_timing_cvt(&formula, &timing))
			offer_if_at(search, &timing, refresh_mhz);
}

static void offer_customary(struct search *search)
{
	static const uint8_t rates_hz[] = { 60, 75, 70, 85, 50, 100, 120, 144, 30, 24 };
	const struct dvg_range *const range = &search->limits.range;

	if (search->refresh_mhz) {
		offer_customary_at(search, search->refresh_mhz);
		return;
	}
	for (size_t i = 0; i < DVG_COUNT(rates_hz); i++)
		offer_customary_at(search, rates_hz[i] * 1000u);
	/* A narrow range of line rates may leave only an unusual field rate. */
	for (uint32_t hz = DVG_MAX(range->min_hz, 24); hz <= range->max_hz; hz++)
		offer_customary_at(search, hz * 1000);
}

static void offer_fallbacks(struct search *search)
{
	offer_fixed_of_panel_size(search);
	if (has_usable(search))
		return;
	offer_safe(search);
	offer_fixed(search);
}

size_t dvg_modes_list(const struct dvg_mode_sources *sources, struct dvg_mode *modes,
		      size_t capacity)
{
	struct search search = {
		.sources = sources, .keep = keep, .list = modes, .capacity = capacity
	};
	struct dvg_mode spare;
	const struct dvg_sort sort = { modes, &spare, sizeof(spare), is_better, NULL };

	survey(&search);
	if (!capacity)
		return search.listed_count + DVG_COUNT(safe_dmts) + sources->fixed_count;
	memset(modes, 0, capacity * sizeof(*modes));
	walk(&search, offer_listed);
	offer_fallbacks(&search);
	/* Stated limits vouch for a fixed mode that the monitor does not list. */
	for (size_t i = 0; i < sources->fixed_count; i++) {
		if (search.limits.range.max_hz)
			offer_unlisted(&search, &sources->fixed[i], TRUST_GUESSED);
		else
			offer(&search, &sources->fixed[i], TRUST_GUESSED, DEVG_MODE_NOT_ON_MONITOR);
	}
	dvg_sort(&sort, search.count);
	return search.count;
}

const char *devg_verdict_text(enum devg_verdict verdict)
{
	static const char *const reasons[] = {
		[DEVG_MODE_USABLE] = "usable",
		[DEVG_MODE_NOT_ON_CHIP] = "the chip has no such mode",
		[DEVG_MODE_NEEDS_MEMORY] = "there is too little video memory",
		[DEVG_MODE_CLOCK_TOO_HIGH] = "the pixel clock is too high for the chip",
		[DEVG_MODE_CLOCK_TOO_LOW] = "the pixel clock is too low for the chip",
		[DEVG_MODE_NO_INTERLACE] = "the chip cannot interlace",
		[DEVG_MODE_NOT_ON_MONITOR] = "it is outside the monitor's limits",
		[DEVG_MODE_UNSOUND] = "there is no sound timing for it",
	};

	return (unsigned)verdict < DVG_COUNT(reasons) ? reasons[verdict] : "unknown";
}

static devg_status explain_refusal(const struct search *search)
{
	const enum devg_verdict verdict =
		search->best.score ? search->best.verdict : DEVG_MODE_UNSOUND;
	const devg_status status =
		verdict == DEVG_MODE_NEEDS_MEMORY ? DEVG_ERR_NO_MEMORY : DEVG_ERR_NOT_FOUND;
	const struct dvg_range *const range = &search->limits.range;
	const struct devg_timing *const best = &search->best.timing;
	char rate[24] = "", limits[64] = "";

	if (search->refresh_mhz)
		devg_text_format(rate, sizeof(rate), " at %u Hz",
				 (unsigned)(search->refresh_mhz + 500) / 1000);
	if (verdict == DEVG_MODE_NOT_ON_MONITOR && range->max_hz)
		devg_text_format(limits, sizeof(limits), " (%u-%u Hz, %u-%u kHz, %u MHz)",
				 (unsigned)range->min_hz, (unsigned)range->max_hz,
				 (unsigned)range->min_line_khz, (unsigned)range->max_line_khz,
				 (unsigned)range->max_clock_khz / 1000);
	return devg_error_set(status, "%s %ux%u%s: %s%s",
			      search->width ? "cannot show" : "no mode is usable, such as",
			      (unsigned)(search->width ? search->width : best->width),
			      (unsigned)(search->width ? search->height : best->height), rate,
			      devg_verdict_text(verdict), limits);
}

devg_status dvg_modes_choose(const struct dvg_mode_sources *sources, uint32_t width,
			     uint32_t height, uint32_t refresh_mhz, struct devg_timing *timing)
{
	struct search search = {
		.sources = sources, .width = width, .height = height, .refresh_mhz = refresh_mhz
	};

	if (!width != !height)
		return devg_error_set(DEVG_ERR_INVALID, "a mode needs both a width and a height");
	survey(&search);
	walk(&search, offer_listed);
	offer_fallbacks(&search);
	if (width)
		offer_customary(&search);
	if (!has_usable(&search))
		return explain_refusal(&search);
	*timing = search.best.timing;
	return DEVG_OK;
}

static enum devg_verdict take_any(void *chip, const struct devg_timing *timing)
{
	(void)chip;
	(void)timing;
	return DEVG_MODE_USABLE;
}

devg_status devg_edid_best_mode(const void *edid, size_t bytes, struct devg_timing *timing)
{
	const struct dvg_mode_sources sources = { .edid = edid,
						  .edid_bytes = bytes,
						  .judge = take_any };

	return dvg_modes_choose(&sources, 0, 0, 0, timing);
}
