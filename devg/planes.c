/* SPDX-License-Identifier: MIT */
/* Learning what a display's hardware planes can do. */
#include "devg/display.h"

#include <string.h>

#define MOST_FORMATS 64 /* of one plane, as a driver may never end the list */
#define MOST_LAYERS 64	/* what a layer mask can hold */

static bool query(devg_display *display, uint32_t plane, int index, disp_layer_query_t *caps)
{
	*caps = (disp_layer_query_t){ .size = sizeof(*caps) };
	return DVG_CALL(display->device, mode.layer_query, display->index, (int)plane, index,
			caps) >= 0;
}

/* A capability counts only if the table has the entry to use it with. */
static void keep_usable(const disp_modefuncs_t *mode, disp_layer_query_t *caps)
{
	const struct {
		bool offered;
		unsigned caps;
	} needs[] = {
		{ mode->layer_enable && mode->layer_disable, DISP_LAYER_CAP_DISABLE },
		{ mode->layer_set_source_viewport, DISP_LAYER_CAP_PAN_SOURCE },
		{ mode->layer_set_source_viewport && mode->layer_set_dest_viewport,
		  DISP_LAYER_CAP_PAN_DEST | DISP_LAYER_CAP_SIZE_DEST | DISP_LAYER_CAP_FILTER |
			  DISP_LAYER_CAP_SCALE_REPLICATE },
		{ mode->layer_set_flags, DISP_LAYER_CAP_EDGE_CLAMP | DISP_LAYER_CAP_EDGE_WRAP },
		{ mode->layer_set_flags || !(caps->caps & DISP_LAYER_CAP_FILTER),
		  DISP_LAYER_CAP_SCALE_REPLICATE },
		{ mode->layer_set_brightness, DISP_LAYER_CAP_SET_BRIGHTNESS },
		{ mode->layer_set_contrast, DISP_LAYER_CAP_SET_CONTRAST },
		{ mode->layer_set_saturation, DISP_LAYER_CAP_SET_SATURATION },
		{ mode->layer_set_hue, DISP_LAYER_CAP_SET_HUE },
	};

	for (size_t i = 0; i < DVG_COUNT(needs); i++)
		if (!needs[i].offered)
			caps->caps &= ~needs[i].caps;
	if (!mode->layer_set_blending)
		caps->alpha_valid_flags = 0;
	if (!mode->layer_set_alpha_map)
		caps->alpha_valid_flags &= ~(unsigned)(DISP_ALPHA_M1_MAP | DISP_ALPHA_M2_MAP);
	if (!mode->layer_set_chromakey)
		caps->chromakey_caps = 0;
}

static devg_status query_plane(devg_display *display, uint32_t index)
{
	struct dvg_plane *const plane = &display->hardware.planes[index];
	disp_layer_query_t caps;
	int count = 0;

	while (count < MOST_FORMATS && query(display, index, count, &caps))
		count++;
	plane->formats = devg_host_alloc((size_t)count * sizeof(caps));
	if (!plane->formats)
		return DEVG_ERR_NO_MEMORY;
	for (int i = 0; i < count && query(display, index, i, &plane->formats[i]); i++) {
		keep_usable(&display->device->mode, &plane->formats[i]);
		plane->format_count++;
	}
	return DEVG_OK;
}

static bool holds(int32_t size, int limit)
{
	return limit <= 0 || size <= limit;
}

/* The main plane if it can show a whole frame, else the rearmost that can. False if none can. */
static bool choose_base(struct dvg_hardware *hardware)
{
	bool found = false;

	for (uint32_t i = 0; i < hardware->plane_count; i++) {
		const disp_layer_query_t *const caps =
			dvg_plane_caps(&hardware->planes[i], hardware->format);

		if (!caps || !holds(hardware->screen.width, caps->dst_max_width) ||
		    !holds(hardware->screen.height, caps->dst_max_height))
			continue;
		if (!found || (caps->caps & DISP_LAYER_CAP_MAIN_DISPLAY))
			hardware->base = i;
		if (caps->caps & DISP_LAYER_CAP_MAIN_DISPLAY)
			return true;
		found = true;
	}
	return found;
}

static devg_status query_layers(devg_display *display)
{
	const disp_modefuncs_t *const mode = &display->device->mode;
	struct dvg_hardware *const hardware = &display->hardware;
	disp_layer_query_t caps;
	uint32_t count = 0;

	if (!mode->layer_query || !mode->layer_set_surface)
		return DEVG_OK;
	while (count < MOST_LAYERS && query(display, count, 0, &caps))
		count++;
	hardware->plane_count = DVG_MIN(count, DVG_MAX_HW_PLANES);
	hardware->can_reorder = mode->layer_set_order && count <= DVG_MAX_HW_PLANES;
	for (uint32_t i = 0; i < hardware->plane_count; i++)
		if (query_plane(display, i))
			return DEVG_ERR_NO_MEMORY;
	return DEVG_OK;
}

/* set_display_offset is a plane that shows the mode's format from any place in a surface. */
static devg_status stand_in_plane(struct dvg_hardware *hardware)
{
	disp_layer_query_t *const caps = devg_host_alloc(sizeof(*caps));

	if (!caps)
		return DEVG_ERR_NO_MEMORY;
	caps->pixel_format = dvg_format_get(hardware->format)->layer_format;
	caps->caps = DISP_LAYER_CAP_PAN_SOURCE;
	hardware->planes[0] = (struct dvg_plane){ caps, 1 };
	hardware->plane_count = 1;
	return DEVG_OK;
}

devg_status dvg_planes_query(devg_display *display, devg_format format)
{
	struct dvg_hardware *const hardware = &display->hardware;

	dvg_planes_forget(display);
	hardware->format = format;
	hardware->screen = (struct devg_rect){ 0, 0, (int32_t)display->setting.timing.width,
					       (int32_t)display->setting.timing.height };
	devg_status status = query_layers(display);

	display->has_layers = !status && choose_base(hardware);
	display->can_flip = display->has_layers || display->device->mode.set_display_offset;
	if (display->has_layers)
		return DEVG_OK;
	dvg_planes_forget(display);
	return status ? status : stand_in_plane(hardware);
}

void dvg_planes_forget(devg_display *display)
{
	struct dvg_hardware *const hardware = &display->hardware;

	for (uint32_t i = 0; i < hardware->plane_count; i++)
		devg_host_free(hardware->planes[i].formats);
	memset(hardware->planes, 0, sizeof(hardware->planes));
	hardware->plane_count = hardware->base = 0;
	hardware->can_reorder = display->has_layers = false;
}

uint32_t dvg_planes_with_format(const devg_display *display, devg_format format)
{
	const struct dvg_hardware *const hardware = &display->hardware;
	uint32_t planes = 0;

	for (uint32_t i = hardware->base; i < hardware->plane_count; i++) {
		const struct dvg_plane *const plane = &hardware->planes[i];
		bool takes = dvg_plane_caps(plane, format);

		for (uint32_t j = 0; format == DEVG_FORMAT_A8 && j < plane->format_count; j++)
			takes = takes || (plane->formats[j].alpha_valid_flags &
					  (DISP_ALPHA_M1_MAP | DISP_ALPHA_M2_MAP));
		planes |= (uint32_t)takes << i;
	}
	return planes;
}
