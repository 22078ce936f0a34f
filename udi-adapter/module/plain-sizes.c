/* SPDX-License-Identifier: MIT */
/*
 * Modes from ranges. The range of HEIGHT is known only for the WIDTH that is set, so the heights
 * are read once, at the start, with the connector off if it can be: for each width that stands
 * alone, and for some widths of each run. Other widths borrow from the next wider.
 */
#include "udi-adapter/module/plain.h"

#define USUAL_REFRESH_MHZ 60000
#define LONGEST_LIST 8 /* a longer run of sizes makes a generic mode */

static const uint16_t sample_widths[] = { 640, 800, 1024, 1280, 1600, 1920, 2560, 3840 };

static uint32_t run_length(const struct devg_udi_segment *segment)
{
	const int32_t last = DVG_MIN(segment->last, DEVG_MAX_SIZE);

	if (segment->first < 1 || last < segment->first || segment->step < 1)
		return 0;
	return (uint32_t)((last - segment->first) / segment->step + 1);
}

static uint32_t nth(const struct devg_udi_segment *segment, uint32_t index)
{
	return (uint32_t)segment->first + index * (uint32_t)segment->step;
}

/* A width that the connector refuses after all is left out. */
static devg_status sample(const struct plain_unit *connector, struct plain_display *display,
			  uint32_t width)
{
	struct plain_heights **link = &display->heights;

	while (*link && (*link)->width < width)
		link = &(*link)->next;
	if ((*link && (*link)->width == width) || dvg_udi_put(connector, UDI_GFX_PROP_WIDTH, width))
		return DEVG_OK;
	const struct plain_range *const range = dvg_udi_range_of(connector, UDI_GFX_PROP_HEIGHT);
	const size_t bytes = range->count * sizeof(*range->segments);
	struct plain_heights *const heights = devg_host_alloc(sizeof(*heights) + bytes);

	if (!heights)
		return DEVG_ERR_NO_MEMORY;
	heights->width = width;
	heights->count = range->count;
	memcpy(heights->segments, range->segments, bytes);
	heights->next = *link;
	*link = heights;
	return DEVG_OK;
}

static devg_status sample_run(const struct plain_unit *connector, struct plain_display *display,
			      const struct devg_udi_segment *run)
{
	const uint32_t length = run_length(run);
	devg_status status = DEVG_OK;

	for (uint32_t i = length > LONGEST_LIST ? length - 1 : 0; i < length && !status; i++)
		status = sample(connector, display, nth(run, i));
	for (size_t i = 0; i < DVG_COUNT(sample_widths) && !status; i++)
		if (dvg_udi_segments_hold(run, 1, sample_widths[i]))
			status = sample(connector, display, sample_widths[i]);
	return status;
}

/* Leaves the connector as it was. */
static devg_status sample_all(const struct plain_unit *connector, struct plain_display *display)
{
	const uint32_t enable = dvg_udi_value_of(connector, UDI_GFX_PROP_ENABLE);
	const uint32_t width = dvg_udi_value_of(connector, UDI_GFX_PROP_WIDTH);
	const uint32_t height = dvg_udi_value_of(connector, UDI_GFX_PROP_HEIGHT);
	uint32_t timing[PLAIN_TIMING_VALUES];

	for (uint32_t i = 0; i < PLAIN_TIMING_VALUES; i++)
		timing[i] = dvg_udi_value_of(connector, UDI_GFX_PROP_VGA_H_FRONT_PORCH + i);
	devg_status status =
		dvg_udi_offer(connector, UDI_GFX_PROP_ENABLE, UDI_GFX_PROP_ENABLE_DISABLED);

	for (size_t i = 0; i < display->widths.count && !status; i++)
		status = sample_run(connector, display, &display->widths.segments[i]);
	dvg_udi_offer(connector, UDI_GFX_PROP_WIDTH, width);
	dvg_udi_offer(connector, UDI_GFX_PROP_HEIGHT, height);
	dvg_udi_offer_timing(connector, timing);
	const devg_status enabled = dvg_udi_offer(connector, UDI_GFX_PROP_ENABLE, enable);

	return status ? status : enabled;
}

/* Adds the mode in each format that the frame buffer takes. */
static devg_status add_mode(struct dvg_udi_display *display, struct dvg_udi_mode *mode)
{
	const struct plain_layer *const base = ((struct plain_display *)display->state)->layers;
	devg_status status = DEVG_OK;

	for (mode->format = 0; mode->format < DVG_UDI_MODE_FORMATS && !status; mode->format++)
		if (base->routes[mode->format].exists)
			status = dvg_udi_add_mode(display, mode);
	return status;
}

/* Ranges give no rate, so it is taken to be the usual one. */
static devg_status add_fixed_mode(struct dvg_udi_display *display, uint32_t width, uint32_t height)
{
	struct dvg_udi_mode mode = { 0 };

	if (devg_timing_find(width, height, USUAL_REFRESH_MHZ, &mode.timing) ||
	    mode.timing.width != width)
		mode.timing = (struct devg_timing){
			.pixel_clock_khz =
				(uint32_t)((uint64_t)width * height * USUAL_REFRESH_MHZ / 1000000 +
					   1),
			.width = width,
			.height = height
		};
	return add_mode(display, &mode);
}

/* Lists the short runs of heights, and widens `generic` to take in the long ones. */
static devg_status add_heights(struct dvg_udi_display *display, const struct plain_heights *heights,
			       bool is_one_of_many, struct dvg_udi_mode *generic)
{
	devg_status status = DEVG_OK;

	for (size_t i = 0; i < heights->count && !status; i++) {
		const struct devg_udi_segment *const run = &heights->segments[i];
		const uint32_t length = run_length(run);

		if (length > LONGEST_LIST || (length && is_one_of_many)) {
			generic->max_width = heights->width;
			generic->max_height = DVG_MAX(generic->max_height, nth(run, length - 1));
		}
		for (uint32_t j = 0; j < length && length <= LONGEST_LIST && !status; j++)
			status = add_fixed_mode(display, heights->width, nth(run, j));
	}
	return status;
}

/* A clock that is missing or fixed is the provider's business, and limits nothing here. */
static void find_clock_limits(const struct plain_unit *connector, struct dvg_udi_mode *generic)
{
	const struct plain_range *const range = dvg_udi_range_of(connector, UDI_GFX_PROP_DOT_CLOCK);

	for (size_t i = 0; i < range->count; i++)
		if (range->segments[i].last > DVG_MAX(range->segments[i].first, 0))
			generic->max_clock_khz = DVG_MAX(generic->max_clock_khz,
							 (uint32_t)range->segments[i].last / 1000);
}

devg_status dvg_udi_find_modes(disp_adapter_t *adapter, int dispno)
{
	const struct plain_unit connector = plain_connector(adapter, dispno);
	struct plain_display *const display = plain_display_of(adapter, dispno);
	struct dvg_udi_mode generic = { 0 };
	bool has_many_widths = false;

	find_clock_limits(&connector, &generic);
	display->widths = *dvg_udi_range_of(&connector, UDI_GFX_PROP_WIDTH);
	for (size_t i = 0; i < display->widths.count; i++)
		has_many_widths |= run_length(&display->widths.segments[i]) > LONGEST_LIST;
	devg_status status = sample_all(&connector, display);

	for (const struct plain_heights *at = display->heights; at && !status; at = at->next)
		status = add_heights(dvg_udi_display_of(adapter, dispno), at, has_many_widths,
				     &generic);
	if (!status && generic.max_width)
		status = add_mode(dvg_udi_display_of(adapter, dispno), &generic);
	if (!status && !dvg_udi_display_of(adapter, dispno)->mode_count)
		return devg_error_set(DEVG_ERR_BAD_DATA,
				      "UDI connector %d has no size in its WIDTH and HEIGHT ranges",
				      dispno);
	return status;
}

int dvg_udi_check_size(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		       const disp_crtc_settings_t *settings)
{
	const struct plain_display *const display = plain_display_of(adapter, dispno);
	const struct plain_heights *heights = display->heights;
	const uint32_t width = (uint32_t)settings->xres;

	(void)mode;
	while (heights && heights->width < width)
		heights = heights->next;
	if (!heights || settings->sync_polarity & DISP_SYNC_INTERLACED ||
	    !dvg_udi_segments_hold(display->widths.segments, display->widths.count, width))
		return -1;
	return dvg_udi_segments_hold(heights->segments, heights->count, (uint32_t)settings->yres) ?
		       0 :
		       -1;
}
