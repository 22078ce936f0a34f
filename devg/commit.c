/* SPDX-License-Identifier: MIT */
/* The application's side of a scene: checking it whole, committing it, and reading it back. */
#include "devg/display.h"
#include "layers/state.h"

#define COMMIT_FLAGS (DEVG_COMMIT_TEST | DEVG_COMMIT_NO_WAIT | DEVG_COMMIT_IMMEDIATE)

static bool is_near(int32_t value)
{
	return value >= -DVG_FARTHEST && value <= DVG_FARTHEST;
}

static devg_status check_damage(const struct devg_layer *layer)
{
	if (layer->damage_count && !layer->damage)
		return dvg_null("its damage list");
	for (uint32_t i = 0; i < layer->damage_count; i++) {
		const struct devg_rect area = layer->damage[i];

		if (!is_near(area.x) || !is_near(area.y) || (uint32_t)area.width > DVG_FARTHEST ||
		    (uint32_t)area.height > DVG_FARTHEST)
			return devg_error_set(
				DEVG_ERR_INVALID,
				"damage rectangle %lu is negative or beyond 2^20 pixels",
				(unsigned long)i);
	}
	return DEVG_OK;
}

static devg_status check_layer(const devg_display *display, const void *asked,
			       struct dvg_item *item)
{
	struct devg_layer layer;
	devg_status status = dvg_sized_import(&layer, sizeof(layer), asked, "devg_layer");

	if (status)
		return status;
	if (!layer.surface)
		return dvg_null("its surface");
	if (layer.surface->display != display ||
	    (layer.alpha_map && layer.alpha_map->display != display))
		return devg_error_set(DEVG_ERR_INVALID, "its surface is another display's");
	*item = (struct dvg_item){
		.surface = layer.surface,
		.alpha_map = layer.alpha_map,
		.unchanged = layer.flags & DEVG_LAYER_UNCHANGED,
		.damage_count = layer.damage_count,
		.damage = layer.damage,
	};
	layer.flags &= ~DEVG_LAYER_UNCHANGED;
	status = check_damage(&layer);
	return status ? status :
			dvg_layer_check(&layer, &layer.surface->image,
					layer.alpha_map ? &layer.alpha_map->image : NULL,
					&item->layer);
}

/* The caller's array has the stride of the caller's release. */
static struct devg_layer *layer_at(struct devg_layer *layers, size_t index)
{
	return (struct devg_layer *)((uint8_t *)layers + index * layers->size);
}

static devg_status check_scene(devg_display *display, struct devg_layer *layers, size_t count)
{
	if (count > DEVG_MAX_LAYERS)
		return devg_error_set(DEVG_ERR_INVALID, "a scene has at most %d layers, not %zu",
				      DEVG_MAX_LAYERS, count);
	if (count && !layers)
		return dvg_null("the array of layers");
	for (size_t i = 0; i < count; i++) {
		const struct devg_layer *const layer = layer_at(layers, i);
		const devg_status status =
			layer->size != layers->size ||
					layer->size < offsetof(struct devg_layer, reserved) ?
				devg_error_set(DEVG_ERR_INVALID,
					       "its size is %lu: start from DEVG_LAYER_INIT",
					       (unsigned long)layer->size) :
				check_layer(display, layer, &display->draft->items[i]);

		if (status)
			return devg_error_set(status, "layer %zu: %s", i, devg_error_message());
	}
	display->draft->count = count;
	return DEVG_OK;
}

static devg_status commit(devg_display *display, struct devg_layer *layers, size_t count,
			  uint32_t flags)
{
	devg_status status = dvg_display_lock(display);

	if (status)
		return status;
	const struct dvg_scene *const planned = display->draft;

	status = check_scene(display, layers, count);
	if (!status)
		status = dvg_present(display, flags);
	for (size_t i = 0; !status && i < count; i++)
		layer_at(layers, i)->placement = planned->plan.places[i];
	return dvg_display_unlock(display, status);
}

devg_status devg_display_commit(devg_display *display, struct devg_layer *layers, size_t count,
				uint32_t flags)
{
	if (flags & ~COMMIT_FLAGS)
		return devg_error_set(DEVG_ERR_INVALID, "unknown commit flags 0x%lx",
				      (unsigned long)flags);
	devg_status status =
		commit(display, layers, count,
		       flags & DEVG_COMMIT_IMMEDIATE ? flags : flags | DVG_COMMIT_IF_FREE);

	/*
	 * Wait for a free frame without the lock, so that the cursor can move. If another thread
	 * takes that frame, the second attempt waits with the lock, and so cannot starve.
	 */
	if (status == DEVG_ERR_BUSY) {
		status = devg_display_wait_retrace(display);
		if (!status)
			status = commit(display, layers, count, flags);
	}
	return status || flags ? status : devg_display_wait_retrace(display);
}

devg_status devg_display_flip(devg_display *display, devg_surface *surface, int32_t x, int32_t y,
			      uint32_t flags)
{
	struct devg_layer layer = DEVG_LAYER_INIT(surface);

	if (!surface)
		return dvg_null("the surface");
	if ((uint32_t)x >= surface->image.width || (uint32_t)y >= surface->image.height)
		return devg_error_set(DEVG_ERR_INVALID, "%ld,%ld is outside the surface", (long)x,
				      (long)y);
	layer.dest.x = -x;
	layer.dest.y = -y;
	return devg_display_commit(display, &layer, 1, flags);
}

devg_status devg_display_get_layer(devg_display *display, uint32_t index, struct devg_layer *layer)
{
	const devg_status status = dvg_display_lock(display);

	if (status)
		return status;
	if (index >= display->scene->count)
		return dvg_display_unlock(display, devg_error_set(DEVG_ERR_NOT_FOUND,
								  "the scene has no layer %lu",
								  (unsigned long)index));
	const struct dvg_item *const item = &display->scene->items[index];
	const struct devg_layer ours = {
		.flags = item->layer.flags,
		.surface = item->surface,
		.source = item->layer.source,
		.dest = item->layer.dest,
		.blend = item->layer.blend,
		.m1 = item->layer.m1,
		.m2 = item->layer.m2,
		.alpha_map = item->alpha_map,
		.key_mode = item->layer.key_mode,
		.key = item->layer.key,
		.brightness = item->layer.brightness,
		.contrast = item->layer.contrast,
		.saturation = item->layer.saturation,
		.hue = item->layer.hue,
		.placement = display->scene->plan.places[index],
	};

	return dvg_display_unlock(display,
				  dvg_sized_export(layer, &ours, sizeof(ours), "devg_layer"));
}
