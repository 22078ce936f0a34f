/* SPDX-License-Identifier: MIT */
/*
 * A connector's mode. devg judges a mode as a whole, while UDI sets it one property at a time and
 * wants a range for each. Ranges come from the listed modes and, on a chip that times freely, from
 * trying values.
 */
#include "udi-adapter/provider/provider.h"

#include <string.h>

#define DEFAULT_REFRESH_MHZ 60000
#define MAX_BLANKING 4095
#define MAX_CLOCK_KHZ (INT32_MAX / 1000) /* a range is signed, and in Hz */
#define FIRST_TRIED_HEIGHT 512
#define TRIED_WIDTH 320u

#define TIMING(member) offsetof(struct devg_timing, member)

/* From UDI_GFX_PROP_VGA_H_FRONT_PORCH on. */
static const uint8_t blanking_members[] = {
	TIMING(h_front), TIMING(h_back), TIMING(h_sync),
	TIMING(v_front), TIMING(v_back), TIMING(v_sync),
};

static int32_t *blanking_member(struct devg_timing *timing, uint32_t property)
{
	const uint32_t row = property - UDI_GFX_PROP_VGA_H_FRONT_PORCH;

	return row < DVG_COUNT(blanking_members) ?
		       (void *)((char *)timing + blanking_members[row]) :
		       NULL;
}

static uint32_t timing_flag(uint32_t property)
{
	return property == UDI_GFX_PROP_VGA_H_SYNC_POL	? DEVG_TIMING_H_POSITIVE :
	       property == UDI_GFX_PROP_VGA_V_SYNC_POL	? DEVG_TIMING_V_POSITIVE :
	       property == UDI_GFX_DEVG_PROP_INTERLACED ? DEVG_TIMING_INTERLACED :
							  0;
}

/* ---- Which modes there are ---- */

static uint32_t candidate_formats(const struct connector *connector)
{
	const uint32_t wanted = connector->config.wanted_format;

	return wanted == NONE ? dvg_connector_info(connector).formats : DEVG_FORMAT_BIT(wanted);
}

/* Completes `mode` with the first, and so the deepest, format in which the request can be met. */
static devg_status choose_among(const struct connector *connector, uint32_t formats,
				const struct devg_timing *timing, struct mode *mode)
{
	struct devg_mode_request request = { .size = sizeof(request),
					     .timing = timing,
					     .buffers = connector->config.mode.frames };
	struct devg_timing chosen;
	devg_status status = DEVG_ERR_NOT_FOUND;

	for (uint32_t format = 0; format <= DEVG_FORMAT_PAL8 && status; format++) {
		request.format = (devg_format)format;
		if (formats & DEVG_FORMAT_BIT(format))
			status = devg_display_choose_mode(connector->display, &request, &chosen);
	}
	if (!status)
		*mode = (struct mode){ chosen, request.format, request.buffers,
				       request.virtual_width };
	return status;
}

static devg_status choose(const struct connector *connector, const struct devg_timing *timing,
			  struct mode *mode)
{
	return choose_among(connector, candidate_formats(connector), timing, mode);
}

/* A search of the listed modes for those that agree with every member here that is not 0. */
struct search {
	uint32_t width, height, clock_khz;
	uint32_t property; /* whose values go to `range`, or 0 */
	struct range *range;
	struct devg_timing best;
};

static void visit_mode(void *user, const struct devg_timing *timing, enum devg_verdict verdict)
{
	struct search *search = user;

	/* UDI ranges describe the connector, and not what is plugged into it. */
	if ((verdict != DEVG_MODE_USABLE && verdict != DEVG_MODE_NOT_ON_MONITOR) ||
	    (search->width && timing->width != search->width) ||
	    (search->height && timing->height != search->height) ||
	    (search->clock_khz && timing->pixel_clock_khz != search->clock_khz))
		return;
	if (!search->best.width)
		search->best = *timing;
	if (search->property == UDI_GFX_PROP_WIDTH)
		dvg_range_add_one(search->range, timing->width);
	else if (search->property == UDI_GFX_PROP_HEIGHT)
		dvg_range_add_one(search->range, timing->height);
	else if (search->property == UDI_GFX_PROP_DOT_CLOCK)
		dvg_range_add_one(search->range, timing->pixel_clock_khz * 1000);
}

static bool search_modes(const struct connector *connector, struct search *search)
{
	const uint32_t formats = candidate_formats(connector);

	for (uint32_t format = 0; format <= DEVG_FORMAT_PAL8; format++) {
		if (formats & DEVG_FORMAT_BIT(format) && (search->range || !search->best.width))
			devg_display_list_modes(connector->display, (devg_format)format, visit_mode,
						search);
	}
	return search->best.width != 0;
}

/* For a chip that times freely: 60 Hz, or as near to that as its clock goes. */
static devg_status invent(const struct connector *connector, uint32_t width, uint32_t height,
			  struct mode *mode)
{
	const struct devg_display_info info = dvg_connector_info(connector);
	struct devg_timing timing;

	if (!info.width_step)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the chip has no mode of %ux%u",
				      (unsigned)width, (unsigned)height);
	/* The formulas make no sound timing of a tiny size, so it borrows that of 320x200. */
	const devg_status status = devg_timing_find(DVG_MAX(width, 320), DVG_MAX(height, 200),
						    DEFAULT_REFRESH_MHZ, &timing);
	if (status)
		return status;
	if (timing.width != width || timing.height != height)
		timing.origin = timing.code = 0;
	timing.width = width;
	timing.height = height;
	timing.pixel_clock_khz = DVG_MAX(timing.pixel_clock_khz, info.min_clock_khz);
	timing.pixel_clock_khz = DVG_MIN(timing.pixel_clock_khz,
					 info.max_clock_khz ? info.max_clock_khz : MAX_CLOCK_KHZ);
	return choose(connector, &timing, mode);
}

/* Some height that goes with a width on a chip that times freely, or 0. */
static uint32_t some_height(const struct connector *connector, uint32_t width)
{
	struct mode mode;
	uint32_t height = FIRST_TRIED_HEIGHT;

	while (height && invent(connector, width, height, &mode))
		height /= 2;
	return height;
}

/* One property of a mode on such a chip, counted in steps. `width` is for the sake of HEIGHT. */
struct trial {
	const struct connector *connector;
	uint32_t property, width;
	int32_t step;
};

static bool works(const struct trial *trial, uint32_t value)
{
	struct mode mode = trial->connector->config.mode;
	struct devg_timing timing = mode.timing;
	int32_t *blanking = blanking_member(&timing, trial->property);

	if (trial->property == UDI_GFX_PROP_WIDTH)
		return some_height(trial->connector, value) != 0;
	if (trial->property == UDI_GFX_PROP_HEIGHT)
		return !invent(trial->connector, trial->width, value, &mode);
	if (blanking)
		*blanking = (int32_t)value;
	else
		timing.pixel_clock_khz = value / 1000;
	return !choose(trial->connector, &timing, &mode);
}

/* The last value that works, from `good` steps towards `bad`. Values are taken to have no gaps. */
static int32_t farthest(const struct trial *trial, int32_t good, int32_t bad)
{
	for (int32_t middle; (middle = good + (bad - good) / 2) != good;) {
		if (works(trial, (uint32_t)(middle * trial->step)))
			good = middle;
		else
			bad = middle;
	}
	return good * trial->step;
}

/* Adds the run of values around `value` that work, within `least` and `most`. */
static void add_run(const struct trial *trial, uint32_t value, int32_t least, int32_t most,
		    struct range *range)
{
	const int32_t good = (int32_t)value / trial->step;

	if (good >= least && works(trial, (uint32_t)(good * trial->step)))
		dvg_range_add(range, farthest(trial, good, least - 1),
			      farthest(trial, good, most / trial->step + 1), trial->step);
}

/* devg tells the step of the format that is showing, and a deeper one may take finer steps. */
static uint32_t find_width_step(const struct connector *connector)
{
	const struct devg_display_info info = dvg_connector_info(connector);

	for (uint32_t step = 1; step < info.width_step && info.format != DEVG_FORMAT_XRGB8888;
	     step++)
		if (info.width_step % step == 0 &&
		    some_height(connector, DVG_ROUND_UP(TRIED_WIDTH, info.width_step) + step))
			return step;
	return info.width_step;
}

static void add_sizes(const struct connector *connector, uint32_t property, struct range *range)
{
	const uint32_t width = connector->config.mode.timing.width;
	const int32_t step = (int32_t)find_width_step(connector);
	const bool is_width = property == UDI_GFX_PROP_WIDTH;
	const struct trial trial = { connector, property, width, is_width ? step : 1 };
	struct search search = { .width = is_width ? 0 : width,
				 .property = property,
				 .range = range };

	if (step)
		add_run(&trial, is_width ? width : some_height(connector, width), 1, DEVG_MAX_SIZE,
			range);
	search_modes(connector, &search);
}

/* The best listed mode of that size, or else one made to measure. */
static devg_status set_size(struct connector *connector, uint32_t width, uint32_t height)
{
	struct search search = { .width = width, .height = height };

	return search_modes(connector, &search) ?
		       choose(connector, &search.best, &connector->config.mode) :
		       invent(connector, width, height, &connector->config.mode);
}

/* Keeps the height if it can, and otherwise takes that of a listed mode, or the nearest. */
static devg_status set_width(struct connector *connector, uint32_t width)
{
	const uint32_t height = connector->config.mode.timing.height;
	const devg_status status = set_size(connector, width, height);
	struct search search = { .width = width };

	if (!status)
		return DEVG_OK;
	if (search_modes(connector, &search))
		return set_size(connector, width, search.best.height);

	const struct trial trial = { connector, UDI_GFX_PROP_HEIGHT, width, 1 };
	const int32_t good = (int32_t)some_height(connector, width);
	return good ? set_size(connector, width,
			       (uint32_t)farthest(&trial, good, (int32_t)height)) :
		      status;
}

/* ---- The automatic format ---- */

static bool first_engine_fills_screen(const struct connector *connector)
{
	const struct config *config = &connector->config;
	const int32_t *number = (const int32_t *)config->engines[0].value;
	const int32_t x = number[STANDARD(TRANSLATEX)], y = number[STANDARD(TRANSLATEY)];

	return is_enabled(&config->engines[0]) &&
	       dvg_engine_reaches(connector, config->input, connector->first_engine) && x <= 0 &&
	       y <= 0 && x + number[STANDARD(WIDTH)] >= (int32_t)config->mode.timing.width &&
	       y + number[STANDARD(HEIGHT)] >= (int32_t)config->mode.timing.height;
}

static bool is_lone_framebuffer(struct connector *connector)
{
	const uint32_t stock = dvg_engine_get(connector, 0, UDI_GFX_PROP_STOCK_FORMAT);

	for (uint32_t i = 1; i < ENGINES; i++) {
		if (is_enabled(&connector->config.engines[i]))
			return false;
	}
	/* A palette may have no black for the rest of the screen. */
	if (stock == UDI_GFX_STOCK_FORMAT_N8)
		return first_engine_fills_screen(connector);
	return stock != UDI_GFX_STOCK_FORMAT_UNKNOWN;
}

/*
 * Unless a client has named the mode's format, a lone framebuffer is scanned out in its own. Any
 * other scene gets the deepest, as no operator tree could tell what a shallow frame rounds away.
 * A deep mode is kept while the framebuffer keeps its format, so that a blinking cursor or overlay
 * costs one mode switch at most.
 */
void dvg_connector_fit_format(struct connector *connector, const struct config *before)
{
	struct config *config = &connector->config;
	const devg_format own = config->engines[0].own.format;
	const bool is_settled = before->enable == UDI_GFX_PROP_ENABLE_ENABLED &&
				before->wanted_format == NONE &&
				before->engines[0].own.format == own &&
				memcmp(&before->mode, &config->mode, sizeof(config->mode)) == 0;
	const struct devg_timing timing = config->mode.timing;

	if (config->wanted_format != NONE ||
	    (is_settled && config->mode.format <= DEVG_FORMAT_RGB888))
		return;
	if (!is_lone_framebuffer(connector) ||
	    choose_among(connector, DEVG_FORMAT_BIT(own), &timing, &config->mode))
		choose(connector, &timing, &config->mode);
}

/* ---- Properties ---- */

void dvg_connector_init_mode(struct connector *connector)
{
	struct config *config = &connector->config;

	config->wanted_format = NONE;
	config->mode = (struct mode){ .frames = 1 };
	if (choose(connector, NULL, &config->mode))
		devg_timing_find(640, 480, DEFAULT_REFRESH_MHZ, &config->mode.timing);
}

bool dvg_connector_read_mode(struct connector *connector, uint32_t property, uint32_t *value)
{
	struct mode *mode = &connector->config.mode;
	const int32_t *blanking = blanking_member(&mode->timing, property);

	if (blanking)
		*value = (uint32_t)*blanking;
	else if (timing_flag(property))
		*value = (mode->timing.flags & timing_flag(property)) != 0;
	else if (property == UDI_GFX_PROP_WIDTH)
		*value = mode->timing.width;
	else if (property == UDI_GFX_PROP_HEIGHT)
		*value = mode->timing.height;
	else if (property == UDI_GFX_PROP_DOT_CLOCK)
		*value = mode->timing.pixel_clock_khz * 1000;
	else if (property == UDI_GFX_DEVG_PROP_MODE_FORMAT)
		*value = mode->format;
	else if (property == UDI_GFX_DEVG_PROP_FRAMES)
		*value = mode->frames;
	else
		return false;
	return true;
}

static void add_timing_values(struct connector *connector, uint32_t property, struct range *range)
{
	const struct devg_display_info info = dvg_connector_info(connector);
	struct devg_timing timing = connector->config.mode.timing;
	struct search search = { timing.width, timing.height, .property = property,
				 .range = range };
	struct trial trial = { connector, property, 0, 1 };
	struct mode mode;

	if (!info.width_step) {
		if (property == UDI_GFX_PROP_DOT_CLOCK)
			search_modes(connector, &search);
	} else if (property == UDI_GFX_PROP_DOT_CLOCK) {
		/* The limit is that of one format, and others may go faster. */
		const uint32_t limit = info.max_clock_khz ? info.max_clock_khz : MAX_CLOCK_KHZ;
		const int32_t good =
			(int32_t)DVG_MIN(DVG_MAX(limit, timing.pixel_clock_khz), MAX_CLOCK_KHZ);

		trial.step = 1000;
		dvg_range_add(range, (int32_t)DVG_MAX(info.min_clock_khz, 1) * 1000,
			      farthest(&trial, good, MAX_CLOCK_KHZ + 1), 1000);
	} else if (blanking_member(&timing, property)) {
		add_run(&trial, dvg_connector_get(connector, property), 0, MAX_BLANKING, range);
	} else if (timing_flag(property)) {
		timing.flags ^= timing_flag(property);
		if (!choose(connector, &timing, &mode))
			dvg_range_add(range, 0, 1, 1);
	}
}

void dvg_connector_mode_range(struct connector *connector, uint32_t property, struct range *range)
{
	switch (property) {
	case UDI_GFX_PROP_WIDTH:
	case UDI_GFX_PROP_HEIGHT:
		add_sizes(connector, property, range);
		break;
	case UDI_GFX_DEVG_PROP_MODE_FORMAT:
		dvg_range_add_one(range, NONE);
		for (uint32_t format = 0; format <= DEVG_FORMAT_PAL8; format++) {
			if (dvg_connector_info(connector).formats & DEVG_FORMAT_BIT(format))
				dvg_range_add_one(range, format);
		}
		break;
	case UDI_GFX_DEVG_PROP_FRAMES:
		dvg_range_add(range, 1, 3, 1);
		break;
	default:
		add_timing_values(connector, property, range);
	}
}

/* On a chip with fixed modes the clock picks one of them, with its whole timing. */
static devg_status set_timing(struct connector *connector, uint32_t property, uint32_t value)
{
	struct devg_timing timing = connector->config.mode.timing;
	struct search search = { timing.width, timing.height, .clock_khz = value / 1000 };
	int32_t *blanking = blanking_member(&timing, property);

	timing.origin = timing.code = 0;
	timing.flags &= ~DEVG_TIMING_PREFERRED;
	if (blanking)
		*blanking = (int32_t)value;
	else if (property != UDI_GFX_PROP_DOT_CLOCK)
		timing.flags ^= timing_flag(property);
	else if (!dvg_connector_info(connector).width_step && search_modes(connector, &search))
		timing = search.best;
	else
		timing.pixel_clock_khz = value / 1000;
	return choose(connector, &timing, &connector->config.mode);
}

devg_status dvg_connector_change_mode(struct connector *connector, uint32_t property,
				      uint32_t value)
{
	struct config *config = &connector->config;

	if (property == UDI_GFX_PROP_WIDTH)
		return set_width(connector, value);
	if (property == UDI_GFX_PROP_HEIGHT)
		return set_size(connector, config->mode.timing.width, value);
	if (property == UDI_GFX_DEVG_PROP_MODE_FORMAT)
		config->wanted_format = value;
	else if (property == UDI_GFX_DEVG_PROP_FRAMES)
		config->mode.frames = value;
	else
		return set_timing(connector, property, value);
	return choose(connector, &config->mode.timing, &config->mode);
}
