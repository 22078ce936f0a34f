/* SPDX-License-Identifier: MIT */
/*
 * From a checked draft to the screen: plan it, compose what has changed, and program the planes. If
 * the driver refuses what layer_query allowed, the old scene is put back and the plan is made again
 * without that choice.
 */
#include "devg/display.h"
#include "layers/state.h"

#include <string.h>

/* The index that the draft's item had in the scene, or -1. */
static int index_before(const devg_display *display, size_t index)
{
	const struct dvg_scene *const scene = display->scene;

	if (index == display->draft->count)
		return scene->plan.count > scene->count ? (int)scene->count : -1;
	return index < scene->count ? (int)index : -1;
}

static void add_cursor(devg_display *display)
{
	const struct dvg_cursor *const cursor = &display->cursor;
	struct dvg_scene *const draft = display->draft;

	draft->plan.count = draft->count;
	if (!cursor->surface || !cursor->visible)
		return;
	draft->items[draft->plan.count++] = (struct dvg_item){
		.layer = { .image = &cursor->surface->image,
			   .source = dvg_image_rect(&cursor->surface->image),
			   .dest = dvg_cursor_rect(cursor->image, cursor->x, cursor->y),
			   .blend = DEVG_BLEND_OVER,
			   .m1 = UINT8_MAX },
		.surface = cursor->surface,
		.unchanged = true,
	};
}

/* What the driver refused stays refused while the layer stays as it is. */
static void inherit_refusals(devg_display *display)
{
	struct dvg_scene *const draft = display->draft;

	for (size_t i = 0; i < draft->plan.count; i++) {
		struct dvg_item *const item = &draft->items[i];
		const int before = index_before(display, i);
		const struct dvg_item *const old = &display->scene->items[before < 0 ? 0 : before];

		item->refused = before >= 0 && old->surface == item->surface &&
						dvg_layer_is_alike(&old->layer, &item->layer) ?
					old->refused :
					0;
	}
}

static uint32_t allowed_planes(const devg_display *display, const struct dvg_item *item)
{
	const devg_surface *const surface = item->surface;
	const struct dvg_image *const image = &surface->image;
	const bool shares_palette =
		!surface->palette && display->hardware.format == DEVG_FORMAT_PAL8;
	uint32_t planes = surface->vmem.plane_mask & ~item->refused;

	if (!surface->vmem.blocks[0].surface || dvg_gamma_is_in_software(display))
		return 0;
	if (image->format == DEVG_FORMAT_PAL8 && !shares_palette &&
	    !(display->has_layers && display->device->mode.layer_set_palette))
		return 0;
	if (!display->has_layers)
		return image->stride_bytes[0] == display->stride_bytes && !item->refused;
	if (item->layer.blend & DVG_BLEND_READS_MAP)
		planes &= item->alpha_map->vmem.plane_mask;
	return planes;
}

static void make_plan(devg_display *display)
{
	struct dvg_scene *const draft = display->draft;
	const uint32_t hide = dvg_power_needs_black(display) ? DEVG_LAYER_HIDDEN : 0;

	draft->palette_serial =
		display->hardware.format == DEVG_FORMAT_PAL8 ? display->palette_serial : 0;
	for (size_t i = 0; i < draft->plan.count; i++) {
		struct dvg_item *const item = &draft->items[i];
		const devg_surface *const surface = item->surface;

		item->palette_serial = surface->image.format != DEVG_FORMAT_PAL8 ? 0 :
				       surface->palette ? surface->palette_serial :
							  display->palette_serial;
		draft->plan.layers[i] = item->layer;
		draft->plan.layers[i].flags |= hide;
		draft->plan.allowed[i] = allowed_planes(display, item);
	}
	dvg_plan(&display->hardware, &draft->plan);
}

static bool has_same_images(const struct dvg_item *a, const struct dvg_item *b)
{
	return a->surface == b->surface && a->alpha_map == b->alpha_map;
}

static void add_damage(devg_display *display, const struct devg_rect *area)
{
	const struct devg_rect visible = dvg_rect_intersect(area, &display->hardware.screen);

	dvg_damage_add(&display->draft->damage, &visible);
}

/* For a layer that is composed as before, damages what was drawn on it. False for any other. */
static bool damage_drawing(devg_display *display, size_t index, int before)
{
	const struct dvg_scene *const scene = display->scene, *const draft = display->draft;
	const struct dvg_item *const item = &draft->items[index];
	const struct dvg_layer *const layer = &draft->plan.layers[index];

	if (scene->plan.places[before] != DEVG_PLACE_COMPOSED ||
	    scene->items[before].palette_serial != item->palette_serial ||
	    !dvg_layer_is_alike(&scene->plan.layers[before], layer))
		return false;
	if (!item->damage_count &&
	    !(item->unchanged && has_same_images(&scene->items[before], item)))
		add_damage(display, &layer->dest);
	for (uint32_t i = 0; i < item->damage_count; i++) {
		const struct devg_rect area = dvg_layer_project(layer, &item->damage[i]);

		add_damage(display, &area);
	}
	return true;
}

static void find_damage(devg_display *display)
{
	const struct dvg_plan *const old = &display->scene->plan;
	const struct dvg_plan *const new = &display->draft->plan;
	uint32_t stayed = 0;

	display->draft->damage.count = 0;
	for (size_t i = 0; i < new->count; i++) {
		const int before = index_before(display, i);

		if (new->places[i] != DEVG_PLACE_COMPOSED)
			continue;
		if (before >= 0 && damage_drawing(display, i, before))
			stayed |= UINT32_C(1) << before;
		else
			add_damage(display, &new->layers[i].dest);
	}
	for (size_t i = 0; i < old->count; i++)
		if (old->places[i] == DEVG_PLACE_COMPOSED && !(stayed >> i & 1))
			add_damage(display, &old->layers[i].dest);
}

/* A damage list says nothing of a surface that is new to the layer, so all of that is flushed. */
static devg_status flush_layer(devg_display *display, size_t index)
{
	const struct dvg_scene *const scene = display->scene, *const draft = display->draft;
	const struct dvg_item *const item = &draft->items[index];
	const int before = index_before(display, index), plane = draft->plan.places[index];
	const bool stays =
		before >= 0 && scene->plan.places[before] == plane &&
		has_same_images(&scene->items[before], item) &&
		!scene->plan.layers[before].alpha_map == !draft->plan.layers[index].alpha_map;
	const bool is_listed = stays && (item->unchanged || item->damage_count);
	const struct devg_rect whole = dvg_image_rect(&item->surface->image);
	devg_status status = DEVG_OK;

	for (uint32_t i = 0; i < (is_listed ? item->damage_count : 1) && !status; i++) {
		const struct devg_rect area =
			dvg_rect_intersect(is_listed ? &item->damage[i] : &whole, &whole);

		status = dvg_flush(display, &item->surface->image, &item->surface->vmem,
				   stays ? plane : -1, &area);
		if (!status && draft->plan.layers[index].alpha_map)
			status = dvg_flush(display, &item->alpha_map->image, &item->alpha_map->vmem,
					   -1, &area);
	}
	return status;
}

static void hold_surfaces(struct dvg_scene *scene)
{
	for (size_t i = 0; i < scene->plan.count; i++) {
		struct dvg_item *const item = &scene->items[i];

		item->surface->references++;
		if (item->alpha_map)
			item->alpha_map->references++;
		item->unchanged = true;
		item->damage_count = 0;
		item->damage = NULL;
	}
}

static void release(devg_surface *surface, int place, uint64_t now_ns)
{
	if (surface && place >= 0)
		surface->retired_ns = now_ns;
	dvg_surface_unref(surface);
}

static void adopt_draft(devg_display *display)
{
	struct dvg_scene *const old = display->scene;
	const uint64_t now_ns = devg_host_time_ns();

	if (old->frame && old->frame != display->draft->frame)
		old->frame->retired_ns = now_ns;
	hold_surfaces(display->draft);
	for (size_t i = 0; i < old->plan.count; i++) {
		release(old->items[i].surface, old->plan.places[i], now_ns);
		release(old->items[i].alpha_map, old->plan.places[i], now_ns);
	}
	old->count = old->plan.count = 0;
	display->scene = display->draft;
	display->draft = old;
}

static devg_status show_draft(devg_display *display, uint32_t flags, enum dvg_blame *blame)
{
	struct dvg_scene *const draft = display->draft;

	find_damage(display);
	draft->frame = NULL;
	*blame = DVG_BLAME_DRIVER;
	if ((flags & DVG_COMMIT_IF_FREE) && draft->plan.composes && draft->damage.count &&
	    dvg_frames_are_busy(display))
		return DEVG_ERR_BUSY;
	for (size_t i = 0; i < draft->damage.count; i++)
		dvg_frames_damage(display, &draft->damage.rects[i]);
	devg_status status = draft->plan.composes ? dvg_frames_compose(display, flags) : DEVG_OK;
	struct dvg_context *const outer = dvg_driver_enter(display->device);

	for (size_t i = 0; i < draft->plan.count && !status; i++)
		if (draft->plan.places[i] >= 0)
			status = flush_layer(display, i);
	if (!status)
		status = dvg_program(display, blame);
	if (!status)
		adopt_draft(display);
	else if (draft->frame)
		dvg_damage_add(&draft->frame->damage, &display->hardware.screen);
	dvg_driver_leave(display->device, outer);
	return status;
}

/* A single buffer has been drawn on by the time a commit fails. */
static void repaint(devg_display *display)
{
	*display->draft = *display->scene;
	dvg_frames_compose(display, DVG_COMMIT_IN_PLACE | DEVG_COMMIT_IMMEDIATE);
}

devg_status dvg_present(devg_display *display, uint32_t flags)
{
	enum dvg_blame blame = DVG_BLAME_PLAN;
	devg_status status = DEVG_OK;
	bool drew_on_screen = false;

	add_cursor(display);
	inherit_refusals(display);
	if (flags & DEVG_COMMIT_TEST) {
		make_plan(display);
		if (display->draft->plan.composes && !display->frame_count)
			return dvg_frames_test(display);
		return DEVG_OK;
	}
	/* Each round rules out one more choice, so this ends. */
	while (blame == DVG_BLAME_PLAN) {
		make_plan(display);
		status = show_draft(display, flags, &blame);
		if (!status)
			return DEVG_OK;
		drew_on_screen |=
			display->draft->frame && display->draft->frame == display->scene->frame;
	}
	if (drew_on_screen)
		repaint(display);
	return status;
}

devg_status dvg_present_again(devg_display *display, uint32_t flags)
{
	const struct dvg_scene *const scene = display->scene;

	display->draft->count = scene->count;
	memcpy(display->draft->items, scene->items, scene->count * sizeof(*scene->items));
	return dvg_present(display, flags | DEVG_COMMIT_IMMEDIATE);
}

void dvg_scene_unplace(devg_display *display)
{
	struct dvg_scene *const scene = display->scene;

	for (size_t i = 0; i < DVG_MAX_SCENE; i++) {
		scene->plan.places[i] = DEVG_PLACE_HIDDEN;
		scene->items[i].refused = 0;
	}
	for (uint8_t i = 0; i < DVG_MAX_HW_PLANES; i++)
		scene->plan.order[i] = i;
	scene->frame = NULL;
	display->shown_offset = 0;
}
