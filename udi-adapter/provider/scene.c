/* SPDX-License-Identifier: MIT */
/* Transactions: bringing a display into line with its connector's config, or changing nothing. */
#include "udi-adapter/provider/provider.h"

#include <string.h>

struct transaction {
	struct connector *connector;
	bool test;
	bool display_changed; /* so that a later failure has something to undo */
	bool cursor_visible;
	uint32_t composed;
};

/* Own images follow their engines. Memory dropped here is freed when the transaction succeeds. */
static void fit_images(struct config *config)
{
	if (!config->first_is_sized) {
		config->engines[0].value[STANDARD(WIDTH)] = config->mode.timing.width;
		config->engines[0].value[STANDARD(HEIGHT)] = config->mode.timing.height;
	}
	for (struct engine *engine = config->engines; engine < config->engines + ENGINES;
	     engine++) {
		struct image *own = &engine->own;
		const uint32_t width = engine->value[STANDARD(WIDTH)];
		const uint32_t height = engine->value[STANDARD(HEIGHT)];
		const devg_format format = (devg_format)engine->value[CUSTOM(FORMAT)];

		if (own->width != width || own->height != height || own->format != format)
			*own = (struct image){ .connector = own->connector,
					       .format = format,
					       .width = width,
					       .height = height,
					       .palette = own->palette };
	}
}

static devg_status refuse_cycles(const struct connector *connector)
{
	for (uint32_t i = 0; i < CURSOR; i++) {
		if (dvg_engine_reaches(connector,
				       connector->config.engines[i].value[STANDARD(INPUT)],
				       connector->first_engine + i))
			return devg_error_set(DEVG_ERR_INVALID,
					      "the inputs of engine %u form a cycle",
					      (unsigned)(connector->first_engine + i));
	}
	return DEVG_OK;
}

/* The display's palette waits in the cursor's image until there is a mode. See store_palette(). */
static devg_status load_palette(struct connector *connector)
{
	struct image *cursor = &connector->config.engines[CURSOR].own;
	const uint32_t *first = connector->config.engines[0].own.palette;
	const uint32_t *colors =
		first && connector->mode.format == DEVG_FORMAT_PAL8 ? first : cursor->palette;

	cursor->palette = NULL;
	return colors ? devg_display_set_palette(connector->display, 0, PALETTE_ENTRIES, colors) :
			DEVG_OK;
}

static devg_status set_mode(struct transaction *transaction)
{
	struct connector *connector = transaction->connector;
	const struct mode *mode = &connector->config.mode;
	const struct devg_mode_request request = { .size = sizeof(request),
						   .format = mode->format,
						   .timing = &mode->timing,
						   .virtual_width = mode->virtual_width,
						   .buffers = mode->frames };

	if (connector->has_mode && !connector->mode_is_stale &&
	    memcmp(mode, &connector->mode, sizeof(*mode)) == 0)
		return DEVG_OK;
	connector->mode_is_stale = false;
	const devg_status status = devg_display_set_mode(connector->display, &request);
	if (status)
		return status;
	transaction->display_changed = true;
	connector->mode = *mode;
	connector->has_mode = true;
	connector->scene_is_stale = true;
	connector->cursor_visible = false;
	connector->power = DEVG_POWER_ON;
	connector->layer_count = 0;
	return load_palette(connector);
}

/* Stores the enabled layer engines of the chain, front to back, and gives their number. */
static uint32_t walk_chain(struct transaction *transaction, uint8_t *chain)
{
	const struct connector *connector = transaction->connector;
	uint32_t count = 0;

	for (uint32_t number = connector->config.input; number != NONE;) {
		const uint32_t index = number - connector->first_engine;
		const struct engine *engine = &connector->config.engines[index];

		if (index == CURSOR)
			transaction->cursor_visible = is_enabled(engine);
		else if (is_enabled(engine))
			chain[count++] = (uint8_t)index;
		number = engine->value[STANDARD(INPUT)];
	}
	return count;
}

static struct image *image_of(struct connector *connector, uint32_t index, uint32_t slot)
{
	return dvg_image_find(connector->provider, connector->config.engines[index].value[slot]);
}

static devg_status build_layer(struct connector *connector, uint32_t index, uint32_t depth)
{
	struct devg_layer *layer = &connector->provider->layers[depth];
	struct image *image = dvg_engine_layer(connector, index, layer);
	const struct image *map = image_of(connector, index, CUSTOM(ALPHA_MAP));
	const devg_status status = dvg_image_make_surface(image);

	layer->surface = image->surface;
	layer->alpha_map = map ? map->surface : NULL;
	/* Damage counts from what this depth showed last, so it says nothing of a newcomer. */
	if (depth < connector->layer_count && connector->layers[depth].surface == layer->surface &&
	    connector->layers[depth].alpha_map == layer->alpha_map && !(map && map->damage_count)) {
		layer->damage = image->damage;
		layer->damage_count = image->damage_count;
		if (!image->damage_count)
			layer->flags |= DEVG_LAYER_UNCHANGED;
	}
	if (!(layer->flags & DEVG_LAYER_UNCHANGED))
		connector->scene_is_stale = true;
	return status;
}

static void note_layers(struct connector *connector, const uint8_t *chain, uint32_t count)
{
	for (uint32_t depth = 0; depth < count; depth++) {
		const uint32_t index = chain[count - 1 - depth];
		const struct devg_layer *layer = &connector->provider->layers[depth];
		struct image *map = image_of(connector, index, CUSTOM(ALPHA_MAP));

		connector->layers[depth] =
			(struct shown_layer){ layer->surface, layer->alpha_map, index };
		image_of(connector, index, CUSTOM(IMAGE))->damage_count = 0;
		if (map)
			map->damage_count = 0;
	}
	connector->layer_count = count;
	connector->scene_is_stale = false;
}

/* Without a commit, the display knows where the layers are: a cursor may have moved them. */
static void note_placements(struct transaction *transaction, const uint8_t *chain, uint32_t count)
{
	for (uint32_t depth = 0; depth < count; depth++) {
		struct devg_layer *layer = &transaction->connector->provider->layers[depth];

		if (!transaction->test && !transaction->display_changed)
			devg_display_get_layer(transaction->connector->display, depth, layer);
		if (layer->placement == DEVG_PLACE_COMPOSED)
			transaction->composed |= UINT32_C(1) << chain[count - 1 - depth];
	}
}

static devg_status show_layers(struct transaction *transaction)
{
	struct connector *connector = transaction->connector;
	struct devg_layer *layers = connector->provider->layers;
	uint8_t chain[DEVG_MAX_LAYERS];
	const uint32_t count = walk_chain(transaction, chain);
	devg_status status = DEVG_OK;

	for (uint32_t depth = 0; depth < count && !status; depth++)
		status = build_layer(connector, chain[count - 1 - depth], depth);
	/* A region may not sleep, so a client that minds tearing waits for the retrace itself. */
	if (!status && (transaction->test || connector->scene_is_stale))
		status = devg_display_commit(connector->display, layers, count,
					     transaction->test ? DEVG_COMMIT_TEST :
								 DEVG_COMMIT_IMMEDIATE);
	if (status)
		return status;
	if (!transaction->test && connector->scene_is_stale) {
		transaction->display_changed = true;
		note_layers(connector, chain, count);
	}
	note_placements(transaction, chain, count);
	return DEVG_OK;
}

static devg_status load_cursor(struct connector *connector, struct image *image)
{
	struct devg_pixels pixels;
	devg_status status = dvg_image_map(image, &pixels);
	const struct devg_cursor cursor = { .size = sizeof(cursor),
					    .width = image->width,
					    .height = image->height,
					    .stride_bytes = pixels.stride_bytes[0],
					    .argb = (const void *)pixels.data[0] };

	if (!status)
		status = devg_display_set_cursor(connector->display, &cursor);
	if (!status)
		image->damage_count = 0;
	return status;
}

/* A hidden cursor is loaded too once written, so that CURSOR_SUPPORT speaks of its image. */
static devg_status show_cursor(const struct transaction *transaction)
{
	struct connector *connector = transaction->connector;
	struct engine *engine = &connector->config.engines[CURSOR];
	const int32_t x = (int32_t)engine->value[STANDARD(TRANSLATEX)];
	const int32_t y = (int32_t)engine->value[STANDARD(TRANSLATEY)];
	const bool visible = transaction->cursor_visible;
	const bool appears = visible && !connector->cursor_visible;
	devg_status status = DEVG_OK;

	if (appears || (engine->own.staging ? engine->own.damage_count != 0 : visible))
		status = load_cursor(connector, &engine->own);
	if (!status && visible && (appears || x != connector->cursor_x || y != connector->cursor_y))
		status = devg_display_move_cursor(connector->display, x, y);
	if (!status && visible != connector->cursor_visible)
		status = devg_display_show_cursor(connector->display, visible);
	if (status)
		return status;
	connector->cursor_visible = visible;
	connector->cursor_x = x;
	connector->cursor_y = y;
	return DEVG_OK;
}

static devg_status set_power(struct connector *connector, uint32_t power)
{
	if (!connector->has_mode || power == connector->power)
		return DEVG_OK;
	const devg_status status =
		devg_display_set_power(connector->display, (enum devg_power)power);
	if (!status)
		connector->power = power;
	return status;
}

/* The scene of a connector in reset is emptied, so that its surfaces really go. */
static devg_status switch_off(struct connector *connector)
{
	devg_status status = set_power(connector, DEVG_POWER_OFF);

	connector->scene_is_stale = true;
	if (!status && connector->config.enable == UDI_GFX_PROP_ENABLE_RESET &&
	    connector->layer_count) {
		status = devg_display_commit(connector->display, NULL, 0, DEVG_COMMIT_IMMEDIATE);
		connector->layer_count = 0;
	}
	return status;
}

static devg_status apply(struct transaction *transaction)
{
	struct connector *connector = transaction->connector;

	if (connector->config.enable != UDI_GFX_PROP_ENABLE_ENABLED)
		return transaction->test ? DEVG_OK : switch_off(connector);
	if (transaction->test)
		return show_layers(transaction);

	devg_status status = set_mode(transaction);
	if (!status)
		status = show_layers(transaction);
	if (!status)
		status = show_cursor(transaction);
	return status ? status : set_power(connector, connector->config.power);
}

static void release_images(struct config *config, const struct config *keep)
{
	for (uint32_t i = 0; i < ENGINES; i++)
		dvg_image_release(&config->engines[i].own, &keep->engines[i].own);
}

void dvg_scene_begin(struct connector *connector)
{
	connector->provider->saved = connector->config;
}

static void roll_back(struct connector *connector, devg_status status, bool display_changed)
{
	struct config *saved = &connector->provider->saved;
	struct transaction undo = { .connector = connector };
	char cause[160];

	release_images(&connector->config, saved);
	connector->config = *saved;
	if (!display_changed)
		return;
	devg_text_format(cause, sizeof(cause), "%s", devg_error_message());
	connector->scene_is_stale = true;
	connector->layer_count = 0;
	apply(&undo);
	release_images(saved, &connector->config);
	devg_error_set(status, "%s", cause);
}

devg_status dvg_scene_finish(struct connector *connector, devg_status status, bool test,
			     uint32_t *composed)
{
	struct transaction transaction = { .connector = connector, .test = test };

	if (!status)
		status = refuse_cycles(connector);
	if (!status) {
		fit_images(&connector->config);
		dvg_connector_fit_format(connector, &connector->provider->saved);
		status = apply(&transaction);
	}
	if (status || test)
		roll_back(connector, status, transaction.display_changed);
	else
		release_images(&connector->provider->saved, &connector->config);
	if (composed)
		*composed = transaction.composed;
	return status;
}

devg_status dvg_scene_show_damage(struct connector *connector)
{
	dvg_scene_begin(connector);
	return dvg_scene_finish(connector, DEVG_OK, false, NULL);
}
