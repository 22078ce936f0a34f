/* SPDX-License-Identifier: MIT */
/* The properties of connectors. */
#include "udi-adapter/provider/provider.h"

#include <string.h>

#define DEFAULT_REFRESH_MHZ 60000
#define MAX_BLANKING 4095
#define MAX_CLOCK_KHZ (INT32_MAX / 1000)

#define INFO(member) offsetof(struct devg_display_info, member)
#define TIMING(member) offsetof(struct devg_timing, member)

/* From UDI_GFX_DEVG_PROP_MODE_FORMATS on. */
static const uint8_t info_members[] = {
	INFO(formats),	     INFO(stride_bytes), INFO(plane_count), INFO(cursor),
	INFO(retrace),	     INFO(flip),	 INFO(palette),	    INFO(gamma),
	INFO(dpms),	     INFO(edid),	 INFO(i2c),	    INFO(min_clock_khz),
	INFO(max_clock_khz), INFO(max_width),	 INFO(max_height),  INFO(width_step),
};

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

static struct devg_display_info display_info(const struct connector *connector)
{
	struct devg_display_info info = { .size = sizeof(info) };

	devg_display_get_info(connector->display, &info);
	return info;
}

/* ---- Which modes there are ---- */

static uint32_t candidate_formats(const struct connector *connector)
{
	const uint32_t wanted = connector->config.wanted_format;

	return wanted == NONE ? display_info(connector).formats : DEVG_FORMAT_BIT(wanted);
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
	uint32_t property; /* whose values go to `range`, if there is one */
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
	if (search->range)
		dvg_range_add_one(search->range, search->property == UDI_GFX_PROP_WIDTH ?
							 timing->width :
						 search->property == UDI_GFX_PROP_HEIGHT ?
							 timing->height :
							 timing->pixel_clock_khz * 1000);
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
	const struct devg_display_info info = display_info(connector);
	struct devg_timing timing;

	if (!info.width_step)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the chip has no mode of %ux%u",
				      (unsigned)width, (unsigned)height);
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
	uint32_t height = 512;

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

/* The last value that works between two numbers of steps. There are no gaps, so halving finds it.
 */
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

static void add_sizes(const struct connector *connector, uint32_t property, struct range *range)
{
	const uint32_t width = connector->config.mode.timing.width;
	const int32_t step = (int32_t)display_info(connector).width_step;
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

	if (status && search_modes(connector, &search))
		return set_size(connector, width, search.best.height);
	if (!status)
		return DEVG_OK;

	const struct trial trial = { connector, UDI_GFX_PROP_HEIGHT, width, 1 };
	const int32_t good = (int32_t)some_height(connector, width);
	return good ? set_size(connector, width,
			       (uint32_t)farthest(&trial, good, (int32_t)height)) :
		      status;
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
	bool is_alone = dvg_engine_get(connector, 0, UDI_GFX_PROP_STOCK_FORMAT) !=
			UDI_GFX_STOCK_FORMAT_UNKNOWN;
	for (uint32_t i = 1; i < ENGINES; i++)
		is_alone &=
			config->engines[i].value[STANDARD(ENABLE)] != UDI_GFX_PROP_ENABLE_ENABLED;
	if (!is_alone || choose_among(connector, DEVG_FORMAT_BIT(own), &timing, &config->mode))
		choose(connector, &timing, &config->mode);
}

/* ---- Properties ---- */

void dvg_connector_init(struct connector *connector)
{
	struct config *config = &connector->config;

	config->enable = UDI_GFX_PROP_ENABLE_DISABLED;
	config->power = DEVG_POWER_ON;
	config->wanted_format = NONE;
	config->mode = (struct mode){ .frames = 1 };
	if (choose(connector, NULL, &config->mode))
		devg_timing_find(640, 480, DEFAULT_REFRESH_MHZ, &config->mode.timing);
	dvg_engines_init(connector, UDI_GFX_PROP_ENABLE_DISABLED);
	config->engines[0].value[STANDARD(ENABLE)] = UDI_GFX_PROP_ENABLE_ENABLED;
	dvg_scene_show_damage(connector);
}

static bool read_derived(const struct connector *connector, uint32_t property, uint32_t *value)
{
	static const uint8_t sockets[] = { UDI_GFX_CONNECTOR_HIDDEN, UDI_GFX_CONNECTOR_VGA };
	const struct devg_display_info info = display_info(connector);
	const uint32_t row = property - UDI_GFX_DEVG_PROP_MODE_FORMATS;
	/* devg knows no sockets. An output that can ask for an EDID at least has one. */
	const bool has_socket = info.edid != DEVG_ABSENT;
	struct devg_device_info device = { .size = sizeof(device) };

	if (row < DVG_COUNT(info_members)) {
		*value = *(const uint32_t *)(const void *)((const char *)&info + info_members[row]);
	} else if (property == UDI_GFX_PROP_SIGNAL) {
		*value = has_socket ? UDI_GFX_SIGNAL_RGBHV : UDI_GFX_SIGNAL_INTEGRATED;
	} else if (property == UDI_GFX_PROP_CONNECTOR_TYPE) {
		*value = sockets[has_socket];
	} else if (property == UDI_GFX_DEVG_PROP_RETRACE_COUNT) {
		*value = devg_display_retrace_count(connector->display);
	} else if (property == UDI_GFX_DEVG_PROP_VIDEO_MEMORY_KIB) {
		devg_device_get_info(connector->provider->device, &device);
		*value = (uint32_t)(device.video_memory_bytes >> 10);
	} else {
		return false;
	}
	return true;
}

/* False if there is no such property. */
static bool read_property(struct connector *connector, uint32_t property, uint32_t *value)
{
	struct config *config = &connector->config;
	struct devg_timing *timing = &config->mode.timing;
	const int32_t *blanking = blanking_member(timing, property);
	const uint32_t cursor = connector->first_engine + CURSOR;
	const uint32_t plain[][2] = {
		{ UDI_GFX_PROP_ENABLE, config->enable },
		{ UDI_GFX_PROP_INPUT, config->input },
		{ UDI_GFX_PROP_WIDTH, timing->width },
		{ UDI_GFX_PROP_HEIGHT, timing->height },
		{ UDI_GFX_PROP_CLIP, UDI_GFX_CLIP_INPUT },
		{ UDI_GFX_PROP_DOT_CLOCK, timing->pixel_clock_khz * 1000 },
		{ UDI_GFX_DEVG_PROP_MAGIC, UDI_GFX_DEVG_MAGIC },
		{ UDI_GFX_DEVG_PROP_MODE_FORMAT, config->mode.format },
		{ UDI_GFX_DEVG_PROP_FRAMES, config->mode.frames },
		{ UDI_GFX_DEVG_PROP_POWER, config->power },
		{ UDI_GFX_DEVG_PROP_FIRST_ENGINE, connector->first_engine },
		{ UDI_GFX_DEVG_PROP_CURSOR_ENGINE, cursor },
		{ UDI_GFX_DEVG_PROP_DISPLAY_PALETTE,
		  cursor * UDI_GFX_DEVG_IMAGE_PARTS + UDI_GFX_DEVG_PALETTE_PART },
	};

	for (size_t i = 0; i < DVG_COUNT(plain); i++) {
		if (plain[i][0] == property) {
			*value = plain[i][1];
			return true;
		}
	}
	if (blanking)
		*value = (uint32_t)*blanking;
	else if (timing_flag(property))
		*value = (timing->flags & timing_flag(property)) != 0;
	else
		return read_derived(connector, property, value);
	return true;
}

uint32_t dvg_connector_get(struct connector *connector, uint32_t property)
{
	uint32_t value = 0;

	read_property(connector, property, &value);
	return value;
}

static void add_timing_values(struct connector *connector, uint32_t property, struct range *range)
{
	const struct devg_display_info info = display_info(connector);
	struct devg_timing timing = connector->config.mode.timing;
	struct search search = { timing.width, timing.height, .property = property,
				 .range = range };
	struct trial trial = { connector, property, 0, 1 };
	struct mode mode;

	if (!info.width_step) {
		if (property == UDI_GFX_PROP_DOT_CLOCK)
			search_modes(connector, &search);
	} else if (property == UDI_GFX_PROP_DOT_CLOCK) {
		/* The limits hold for any timing, but are those of one format: others may go
		 * faster. */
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

void dvg_connector_range(struct connector *connector, uint32_t property, struct range *range)
{
	const int32_t first = (int32_t)connector->first_engine;
	uint32_t value;

	if (!read_property(connector, property, &value))
		return;
	switch (property) {
	case UDI_GFX_PROP_ENABLE:
		dvg_range_add(range, 0, UDI_GFX_PROP_ENABLE_RESET, 1);
		break;
	case UDI_GFX_PROP_INPUT:
		dvg_range_add_one(range, NONE);
		dvg_range_add(range, first, first + CURSOR, 1);
		break;
	case UDI_GFX_PROP_WIDTH:
	case UDI_GFX_PROP_HEIGHT:
		add_sizes(connector, property, range);
		break;
	case UDI_GFX_DEVG_PROP_MODE_FORMAT:
		dvg_range_add_one(range, NONE);
		for (uint32_t format = 0; format <= DEVG_FORMAT_PAL8; format++) {
			if (display_info(connector).formats & DEVG_FORMAT_BIT(format))
				dvg_range_add_one(range, format);
		}
		break;
	case UDI_GFX_DEVG_PROP_FRAMES:
		dvg_range_add(range, 1, 3, 1);
		break;
	case UDI_GFX_DEVG_PROP_POWER:
		dvg_range_add(range, DEVG_POWER_ON, DEVG_POWER_SUSPEND, 1);
		dvg_range_add_one(range, DEVG_POWER_OFF);
		break;
	default:
		add_timing_values(connector, property, range);
	}
	dvg_range_add_one(range, value);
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
	else if (!display_info(connector).width_step && search_modes(connector, &search))
		timing = search.best;
	else
		timing.pixel_clock_khz = value / 1000;
	return choose(connector, &timing, &connector->config.mode);
}

static devg_status change_mode(struct connector *connector, uint32_t property, uint32_t value)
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

devg_status dvg_connector_set(struct connector *connector, uint32_t property, uint32_t value)
{
	struct config *config = &connector->config;
	struct range range = { .probe = (int32_t)value };

	dvg_connector_range(connector, property, &range);
	devg_status status = dvg_range_verdict(&range, property);
	if (status || (value == dvg_connector_get(connector, property) &&
		       property != UDI_GFX_DEVG_PROP_MODE_FORMAT))
		return status;

	if (property == UDI_GFX_PROP_ENABLE) {
		config->enable = value;
		for (uint32_t i = 0; i < ENGINES && value == UDI_GFX_PROP_ENABLE_RESET; i++)
			config->engines[i].own = (struct image){ .connector = connector };
	} else if (property == UDI_GFX_PROP_INPUT) {
		config->input = value;
		connector->scene_is_stale = true;
	} else if (property == UDI_GFX_DEVG_PROP_POWER) {
		config->power = value;
	} else {
		status = change_mode(connector, property, value);
	}
	/* The property is there, so a mode that the chip lacks is a bad value. */
	return status == DEVG_ERR_UNSUPPORTED ? DEVG_ERR_INVALID : status;
}
