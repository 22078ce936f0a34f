/* SPDX-License-Identifier: MIT */
/* Telling the driver what a planned scene puts on each plane. */
#include "devg/display.h"
#include "layers/state.h"

#include <string.h>

#define BASE_FRAME (-1)

/* What one plane shows. */
struct content {
	const struct dvg_vmem *vmem, *map_vmem; /* no `vmem`: the plane is off */
	struct dvg_layer layer;
	int item; /* or BASE_FRAME */
	uint32_t palette_serial;
};

static struct content content_of(const devg_display *display, const struct dvg_scene *scene,
				 uint32_t plane)
{
	struct content content = { .item = BASE_FRAME };

	if (plane == display->hardware.base && scene->frame) {
		content.vmem = &scene->frame->vmem;
		content.layer.image = &scene->frame->image;
		content.layer.source = content.layer.dest = display->hardware.screen;
		content.palette_serial = scene->palette_serial;
	}
	for (size_t i = 0; i < scene->plan.count; i++) {
		const struct dvg_item *const item = &scene->items[i];

		if (scene->plan.places[i] != (int)plane)
			continue;
		content.vmem = &item->surface->vmem;
		content.layer = scene->plan.layers[i];
		content.map_vmem = content.layer.alpha_map ? &item->alpha_map->vmem : NULL;
		content.item = (int)i;
		content.palette_serial = item->palette_serial;
	}
	return content;
}

static bool is_same(const struct content *a, const struct content *b)
{
	return a->vmem == b->vmem &&
	       (!a->vmem || (a->map_vmem == b->map_vmem && a->palette_serial == b->palette_serial &&
			     dvg_layer_is_alike(&a->layer, &b->layer)));
}

/* Calls a layer entry of `display` and `plane`. Its name is the result if it refuses, else NULL. */
#define REFUSAL(entry, ...)                                                                \
	(DVG_CALL(display->device, mode.entry, display->index, plane, ##__VA_ARGS__) < 0 ? \
		 #entry :                                                                  \
		 NULL)

static const char *set_image(devg_display *display, int plane, const struct content *content)
{
	const disp_modefuncs_t *const mode = &display->device->mode;
	const struct dvg_image *const image = content->layer.image;
	const struct devg_rect source = content->layer.source, dest = content->layer.dest;
	disp_surface_t *surfaces[DEVG_MAX_PLANES];

	for (size_t i = 0; i < DEVG_MAX_PLANES; i++)
		surfaces[i] = content->vmem->blocks[i].surface;
	const char *refusal =
		REFUSAL(layer_set_surface, dvg_format_get(image->format)->layer_format, surfaces);

	if (!refusal && mode->layer_set_source_viewport)
		refusal = REFUSAL(layer_set_source_viewport, source.x, source.y,
				  source.x + source.width - 1, source.y + source.height - 1);
	if (!refusal && mode->layer_set_dest_viewport)
		refusal = REFUSAL(layer_set_dest_viewport, dest.x, dest.y, dest.x + dest.width - 1,
				  dest.y + dest.height - 1);
	if (refusal || image->format != DEVG_FORMAT_PAL8 || !mode->layer_set_palette)
		return refusal;
	const bool is_shared =
		image->palette == display->palette && display->hardware.format == DEVG_FORMAT_PAL8;

	refusal = REFUSAL(
		layer_set_palette, 0, DVG_PALETTE_SIZE,
		(disp_color_t *)(is_shared ? dvg_palette_for_chip(display) : image->palette));
	return is_shared ? NULL : refusal; /* set_palette has loaded that one */
}

static const char *set_mixing(devg_display *display, int plane, const struct content *content,
			      const disp_layer_query_t *caps)
{
	const struct dvg_layer *const layer = &content->layer;
	const unsigned flag_mask =
		(caps->caps & DISP_LAYER_CAP_SCALE_REPLICATE ? DISP_LAYER_FLAG_DISABLE_FILTERING :
							       0u) |
		(caps->caps & DISP_LAYER_CAP_EDGE_CLAMP ? DISP_LAYER_FLAG_EDGE_CLAMP : 0u) |
		(caps->caps & DISP_LAYER_CAP_EDGE_WRAP ? DISP_LAYER_FLAG_EDGE_WRAP : 0u);
	const char *refusal = NULL;

	if (content->map_vmem)
		refusal = REFUSAL(layer_set_alpha_map, content->map_vmem->blocks[0].surface);
	if (!refusal && caps->alpha_valid_flags)
		refusal = REFUSAL(layer_set_blending, layer->blend, layer->m1, layer->m2);
	if (!refusal && caps->chromakey_caps)
		refusal = REFUSAL(layer_set_chromakey, layer->key_mode, layer->key, 0, 0);
	if (!refusal && flag_mask && display->device->mode.layer_set_flags)
		refusal = REFUSAL(layer_set_flags, flag_mask, layer->flags & flag_mask);
	if (!refusal && (caps->caps & DISP_LAYER_CAP_SET_BRIGHTNESS))
		refusal = REFUSAL(layer_set_brightness, layer->brightness);
	if (!refusal && (caps->caps & DISP_LAYER_CAP_SET_CONTRAST))
		refusal = REFUSAL(layer_set_contrast, layer->contrast);
	if (!refusal && (caps->caps & DISP_LAYER_CAP_SET_SATURATION))
		refusal = REFUSAL(layer_set_saturation, layer->saturation);
	if (!refusal && (caps->caps & DISP_LAYER_CAP_SET_HUE))
		refusal = REFUSAL(layer_set_hue, layer->hue);
	return refusal;
}

static bool is_plain(const struct dvg_layer *layer)
{
	return !layer->blend && !layer->key_mode && !layer->flags && !dvg_layer_is_adjusted(layer);
}

/* `before` is what the plane has now. The result names the entry that refused, if one did. */
static const char *set_plane(devg_display *display, int plane, const struct content *content,
			     const struct content *before)
{
	if (!content->vmem)
		return display->device->mode.layer_disable ? REFUSAL(layer_disable) : NULL;
	const disp_layer_query_t *const caps =
		dvg_plane_caps(&display->hardware.planes[plane], content->layer.image->format);
	const char *refusal = set_image(display, plane, content);

	if (refusal)
		return refusal;
	refusal = set_mixing(display, plane, content, caps);
	/* Some drivers refuse even to turn off what was never on. */
	if (refusal && !(is_plain(&content->layer) && is_plain(&before->layer) &&
			 plane == (int)display->hardware.base))
		return refusal;
	refusal = display->device->mode.layer_enable ? REFUSAL(layer_enable) : NULL;
	/* A plane that is always on refuses to be enabled. */
	return caps->caps & DISP_LAYER_CAP_DISABLE ? refusal : NULL;
}

static bool set_order(devg_display *display, const struct dvg_plan *plan)
{
	unsigned order[DVG_MAX_HW_PLANES];

	for (size_t i = 0; i < DVG_MAX_HW_PLANES; i++)
		order[i] = plan->order[i];
	return DVG_CALL(display->device, mode.layer_set_order, display->index, order) >= 0;
}

static void begin_update(devg_display *display, uint64_t planes)
{
	if (display->device->mode.layer_update_begin)
		DVG_DO(display->device, mode.layer_update_begin, display->index, planes);
}

/* The framework waits for the retrace itself, once it has let go of the display. */
static void end_update(devg_display *display, uint64_t planes)
{
	if (display->device->mode.layer_update_end)
		DVG_DO(display->device, mode.layer_update_end, display->index, planes, 0);
}

static uint32_t all_planes(const devg_display *display)
{
	return (UINT32_C(1) << display->hardware.plane_count) - 1;
}

static uint32_t changed_planes(const devg_display *display)
{
	uint32_t planes = 0;

	for (uint32_t i = 0; i < display->hardware.plane_count; i++) {
		const struct content before = content_of(display, display->scene, i);
		const struct content after = content_of(display, display->draft, i);

		planes |= (uint32_t)!is_same(&before, &after) << i;
	}
	return planes;
}

/* Takes `planes` from one scene to the other. *done gains each plane that was touched. */
static devg_status change_planes(devg_display *display, const struct dvg_scene *from,
				 const struct dvg_scene *to, uint32_t planes, uint32_t *done,
				 enum dvg_blame *blame)
{
	for (uint32_t i = 0; planes >> i; i++) {
		if (!(planes >> i & 1))
			continue;
		const struct content before = content_of(display, from, i);
		const struct content after = content_of(display, to, i);
		const char *const refusal = set_plane(display, (int)i, &after, &before);

		*done |= UINT32_C(1) << i;
		if (!refusal || !blame)
			continue;
		if (after.item != BASE_FRAME) {
			display->draft->items[after.item].refused |= UINT32_C(1) << i;
			*blame = DVG_BLAME_PLAN;
		}
		return dvg_driver_failed(display->device, refusal);
	}
	return DEVG_OK;
}

static devg_status program_layers(devg_display *display, enum dvg_blame *blame)
{
	const struct dvg_scene *const scene = display->scene, *const draft = display->draft;
	const bool reorders = memcmp(scene->plan.order, draft->plan.order, DVG_MAX_HW_PLANES) != 0;
	const uint32_t changed = changed_planes(display);
	const uint32_t bracket = reorders ? all_planes(display) : changed;
	uint32_t done = 0;

	if (!bracket)
		return DEVG_OK;
	begin_update(display, bracket);
	devg_status status = change_planes(display, scene, draft, changed, &done, blame);

	if (!status && reorders && !set_order(display, &draft->plan)) {
		status = dvg_driver_failed(display->device, "layer_set_order");
		if (display->hardware.can_reorder)
			*blame = DVG_BLAME_PLAN;
		display->hardware.can_reorder = false;
	}
	/* Still inside the update, so a chip that latches never shows the attempt. */
	if (status)
		change_planes(display, draft, scene, done, &done, NULL);
	end_update(display, bracket);
	return status;
}

static devg_status program_offset(devg_display *display, enum dvg_blame *blame)
{
	devg_device *const device = display->device;
	const struct content before = content_of(display, display->scene, 0);
	const struct content after = content_of(display, display->draft, 0);
	const struct dvg_layer *const layer = &after.layer;

	if (!after.vmem)
		return DEVG_OK;
	const uint32_t offset =
		after.vmem->blocks[0].surface->offset +
		(uint32_t)layer->source.y * layer->image->stride_bytes[0] +
		dvg_format_row_bytes(layer->image->format, 0, (uint32_t)layer->source.x);

	if (before.vmem && offset == display->shown_offset)
		return DEVG_OK;
	if (device->mode.set_display_offset &&
	    DVG_CALL(device, mode.set_display_offset, display->index, offset, 0) >= 0) {
		display->shown_offset = offset;
		return DEVG_OK;
	}
	/* With no way to be told another, the chip shows the first frame, wherever that lies. */
	if (!device->mode.set_display_offset && !before.vmem && after.item == BASE_FRAME)
		display->shown_offset = offset;
	/* A chip that refuses to move its picture shows the start of its memory. */
	if (offset == display->shown_offset) {
		display->can_flip = false;
		return DEVG_OK;
	}
	if (after.item != BASE_FRAME) {
		display->draft->items[after.item].refused = 1;
		*blame = DVG_BLAME_PLAN;
	} else if (display->can_flip && display->scene->frame) {
		display->can_flip = false;
		*blame = DVG_BLAME_PLAN;
	}
	if (!device->mode.set_display_offset)
		return dvg_driver_broke(device, "it has neither layers nor set_display_offset");
	return dvg_driver_failed(device, "set_display_offset");
}

devg_status dvg_program(devg_display *display, enum dvg_blame *blame)
{
	*blame = DVG_BLAME_DRIVER;
	return display->has_layers ? program_layers(display, blame) :
				     program_offset(display, blame);
}

void dvg_planes_reset(devg_display *display)
{
	const disp_modefuncs_t *const mode = &display->device->mode;

	if (!display->has_layers)
		return;
	begin_update(display, all_planes(display));
	for (int plane = 0; plane < (int)display->hardware.plane_count; plane++) {
		if (mode->layer_reset)
			DVG_DO(display->device, mode.layer_reset, display->index, plane);
		else if (mode->layer_disable)
			(void)REFUSAL(layer_disable);
	}
	end_update(display, all_planes(display));
}
