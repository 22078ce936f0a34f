/* SPDX-License-Identifier: MIT */
/* The properties of engines. */
#include "udi-adapter/provider/provider.h"

#define FAR (1 << 20) /* how far off screen an engine can be */
#define INITIAL_SIZE 64
#define LAYER_FLAGS (DEVG_LAYER_REPLICATE | DEVG_LAYER_EDGE_WRAP)

/* The plain ranges. A slot that is left out has just its initial value, or is a special case. */
static const struct limit {
	int32_t first, last;
} limits[SLOTS] = {
	[STANDARD(ENABLE)] = { 0, UDI_GFX_PROP_ENABLE_RESET },
	[STANDARD(WIDTH)] = { 1, DEVG_MAX_SIZE },
	[STANDARD(HEIGHT)] = { 1, DEVG_MAX_SIZE },
	[STANDARD(TRANSLATEX)] = { -FAR, FAR },
	[STANDARD(TRANSLATEY)] = { -FAR, FAR },
	[CUSTOM(FORMAT)] = { 0, DEVG_FORMAT_ARGB8888 },
	[CUSTOM(SOURCE_X)] = { 0, DEVG_MAX_SIZE - 1 },
	[CUSTOM(SOURCE_Y)] = { 0, DEVG_MAX_SIZE - 1 },
	[CUSTOM(SOURCE_WIDTH)] = { 0, DEVG_MAX_SIZE },
	[CUSTOM(SOURCE_HEIGHT)] = { 0, DEVG_MAX_SIZE },
	[CUSTOM(FLAGS)] = { 0, LAYER_FLAGS },
	[CUSTOM(BLEND)] = { 0, 0x1fffffff },
	[CUSTOM(M1)] = { 0, 255 },
	[CUSTOM(M2)] = { 0, 255 },
	[CUSTOM(KEY)] = { 0, 0xffffff },
	[CUSTOM(BRIGHTNESS)] = { -128, 127 },
	[CUSTOM(CONTRAST)] = { -128, 127 },
	[CUSTOM(SATURATION)] = { -128, 127 },
	[CUSTOM(HUE)] = { -128, 127 },
};

/* By devg_format. */
static const uint8_t stock_formats[] = {
	UDI_GFX_STOCK_FORMAT_B8G8R8X8, UDI_GFX_STOCK_FORMAT_B8G8R8, UDI_GFX_STOCK_FORMAT_B5G6R5,
	UDI_GFX_STOCK_FORMAT_B5G5R5X1, UDI_GFX_STOCK_FORMAT_N8,
};

static bool is_stored(uint32_t property)
{
	return property <= UDI_GFX_PROP_TRANSLATEY ||
	       (property >= UDI_GFX_PROP_CUSTOM && property <= UDI_GFX_DEVG_PROP_HUE);
}

/* The value of one of our own slots in a plain framebuffer, or in the cursor. */
static uint32_t plain_value(const struct connector *connector, uint32_t index, uint32_t slot)
{
	switch (slot) {
	case CUSTOM(IMAGE):
		return (connector->first_engine + index) * UDI_GFX_DEVG_IMAGE_PARTS;
	case CUSTOM(FORMAT):
		return index == CURSOR ? DEVG_FORMAT_ARGB8888 : DEVG_FORMAT_XRGB8888;
	case CUSTOM(BLEND):
		return index == CURSOR ? DEVG_BLEND_OVER : 0;
	case CUSTOM(M1):
	case CUSTOM(M2):
		return 255;
	case CUSTOM(ALPHA_MAP):
		return NONE;
	default:
		return 0;
	}
}

static void make_plain(struct connector *connector, uint32_t index)
{
	for (uint32_t slot = CUSTOM(IMAGE); slot < SLOTS; slot++)
		connector->config.engines[index].value[slot] = plain_value(connector, index, slot);
}

static void reset(struct connector *connector, uint32_t index)
{
	struct engine *engine = &connector->config.engines[index];
	const uint32_t input = engine->value[STANDARD(INPUT)];

	*engine = (struct engine){ .value = { [STANDARD(INPUT)] = input,
					      [STANDARD(WIDTH)] = INITIAL_SIZE,
					      [STANDARD(HEIGHT)] = INITIAL_SIZE,
					      [STANDARD(UNIT_WIDTH)] = 1,
					      [STANDARD(UNIT_HEIGHT)] = 1 },
				   .own.connector = connector };
	make_plain(connector, index);
	if (index == 0)
		connector->config.first_is_sized = false;
}

void dvg_engines_init(struct connector *connector, uint32_t enable)
{
	uint32_t behind = NONE;

	for (uint32_t index = 0; index < ENGINES; index++) {
		uint32_t *value = connector->config.engines[index].value;

		reset(connector, index);
		value[STANDARD(ENABLE)] = enable;
		value[STANDARD(INPUT)] = behind;
		behind = connector->first_engine + index;
	}
	connector->config.input = behind;
	connector->scene_is_stale = true;
}

bool dvg_engine_reaches(const struct connector *connector, uint32_t from, uint32_t target)
{
	for (uint32_t steps = 0; from != NONE; steps++) {
		if (from == target || steps == ENGINES)
			return true;
		from = connector->config.engines[from - connector->first_engine]
			       .value[STANDARD(INPUT)];
	}
	return false;
}

struct image *dvg_engine_layer(struct connector *connector, uint32_t index,
			       struct devg_layer *layer)
{
	const uint32_t *value = connector->config.engines[index].value;
	const int32_t *number = (const int32_t *)value;

	*layer = (struct devg_layer){
		.size = sizeof(*layer),
		.flags = value[CUSTOM(FLAGS)],
		.source = { number[CUSTOM(SOURCE_X)], number[CUSTOM(SOURCE_Y)],
			    number[CUSTOM(SOURCE_WIDTH)], number[CUSTOM(SOURCE_HEIGHT)] },
		.dest = { number[STANDARD(TRANSLATEX)], number[STANDARD(TRANSLATEY)],
			  number[STANDARD(WIDTH)], number[STANDARD(HEIGHT)] },
		.blend = value[CUSTOM(BLEND)],
		.m1 = (uint8_t)value[CUSTOM(M1)],
		.m2 = (uint8_t)value[CUSTOM(M2)],
		.key_mode = value[CUSTOM(KEY_MODE)],
		.key = value[CUSTOM(KEY)],
		.brightness = (int8_t)number[CUSTOM(BRIGHTNESS)],
		.contrast = (int8_t)number[CUSTOM(CONTRAST)],
		.saturation = (int8_t)number[CUSTOM(SATURATION)],
		.hue = (int8_t)number[CUSTOM(HUE)],
	};
	if (!layer->source.width)
		layer->source.width = layer->dest.width;
	if (!layer->source.height)
		layer->source.height = layer->dest.height;
	return dvg_image_find(connector->provider, value[CUSTOM(IMAGE)]);
}

static uint32_t stock_format(const struct connector *connector, uint32_t index)
{
	const uint32_t *value = connector->config.engines[index].value;

	for (uint32_t slot = CUSTOM(IMAGE); slot < SLOTS; slot++) {
		if (slot != CUSTOM(FORMAT) && value[slot] != plain_value(connector, index, slot))
			return UDI_GFX_STOCK_FORMAT_UNKNOWN;
	}
	return value[CUSTOM(FORMAT)] < DVG_COUNT(stock_formats) ?
		       stock_formats[value[CUSTOM(FORMAT)]] :
		       UDI_GFX_STOCK_FORMAT_UNKNOWN;
}

static uint32_t placement(const struct connector *connector, uint32_t index)
{
	struct devg_layer layer = { .size = sizeof(layer) };

	for (uint32_t depth = 0; depth < connector->layer_count; depth++) {
		if (connector->layers[depth].engine == index &&
		    !devg_display_get_layer(connector->display, depth, &layer))
			return (uint32_t)layer.placement;
	}
	return (uint32_t)DEVG_PLACE_HIDDEN;
}

static uint32_t plane_member(const struct connector *connector, uint32_t index, uint32_t property)
{
	struct devg_plane_info plane = { .size = sizeof(plane) };

	if (devg_display_get_plane(connector->display, index, &plane))
		return 0;
	const uint32_t members[] = { plane.formats, plane.features, plane.max_width,
				     plane.max_height };
	return members[property - UDI_GFX_DEVG_PROP_PLANE_FORMATS];
}

/* False if there is no such property. */
static bool read_property(struct connector *connector, uint32_t index, uint32_t property,
			  uint32_t *result)
{
	const uint32_t *value = connector->config.engines[index].value;
	const bool is_layer = index != CURSOR;

	if (property == UDI_GFX_DEVG_PROP_PALETTE)
		*result = value[CUSTOM(IMAGE)] + UDI_GFX_DEVG_PALETTE_PART;
	else if (property == UDI_GFX_DEVG_PROP_FORMAT)
		*result = dvg_image_find(connector->provider, value[CUSTOM(IMAGE)])->format;
	else if (is_stored(property))
		*result = value[SLOT(property)];
	else if (property == UDI_GFX_PROP_COLOR_BITS)
		*result = 8;
	else if (property == UDI_GFX_PROP_STOCK_FORMAT)
		*result = stock_format(connector, index);
	else if (property == UDI_GFX_PROP_OPERATOR_COUNT)
		*result = dvg_tree_node(connector, index, NONE, NULL);
	else if (is_layer && property == UDI_GFX_DEVG_PROP_PLACEMENT)
		*result = placement(connector, index);
	else if (is_layer && property >= UDI_GFX_DEVG_PROP_PLANE_FORMATS &&
		 property <= UDI_GFX_DEVG_PROP_PLANE_MAX_HEIGHT)
		*result = plane_member(connector, index, property);
	else
		return false;
	return true;
}

uint32_t dvg_engine_get(struct connector *connector, uint32_t index, uint32_t property)
{
	uint32_t value = 0;

	read_property(connector, index, property, &value);
	return value;
}

/* Images that follow one another share a segment. */
static void add_images(struct connector *connector, bool alpha_maps, struct range *range)
{
	const provider *state = connector->provider;
	const int32_t step = UDI_GFX_DEVG_IMAGE_PARTS;
	int32_t number = (int32_t)state->connector_count * ENGINES * step, first = number;

	for (uint32_t i = 0; i <= state->created_count; i++, number += step) {
		const struct image *image = i < state->created_count ? state->created[i] : NULL;

		if (image && image->connector == connector &&
		    (image->format == DEVG_FORMAT_A8) == alpha_maps)
			continue;
		if (first < number)
			dvg_range_add(range, first, number - step, step);
		first = number + step;
	}
}

/* What a layer takes beyond its row of `limits`. */
static void add_layer_values(struct connector *connector, uint32_t index, uint32_t property,
			     struct range *range)
{
	switch (property) {
	case UDI_GFX_PROP_STOCK_FORMAT:
		for (size_t i = 0; i < DVG_COUNT(stock_formats); i++)
			dvg_range_add_one(range, stock_formats[i]);
		break;
	case UDI_GFX_DEVG_PROP_IMAGE:
	case UDI_GFX_DEVG_PROP_ALPHA_MAP:
		dvg_range_add_one(range, plain_value(connector, index, SLOT(property)));
		add_images(connector, property == UDI_GFX_DEVG_PROP_ALPHA_MAP, range);
		break;
	case UDI_GFX_DEVG_PROP_FORMAT:
		dvg_range_add(range, DEVG_FORMAT_YUY2, LAST_FORMAT, 1);
		break;
	case UDI_GFX_DEVG_PROP_KEY_MODE:
		dvg_range_add_one(range, 0);
		dvg_range_add(range, DEVG_KEY_SHOW | DEVG_KEY_SOURCE, DEVG_KEY_SHOW | DEVG_KEY_DEST,
			      1);
		dvg_range_add(range, DEVG_KEY_HIDE | DEVG_KEY_SOURCE, DEVG_KEY_HIDE | DEVG_KEY_DEST,
			      1);
		break;
	default:
		break;
	}
}

/* In the midst of a commit, inputs may form a cycle that a later setting breaks again. */
static void add_inputs(const struct connector *connector, uint32_t index, bool cycles,
		       struct range *range)
{
	const uint32_t first = connector->first_engine;

	dvg_range_add_one(range, NONE);
	for (uint32_t input = first; input < first + CURSOR; input++) {
		if (cycles || !dvg_engine_reaches(connector, input, first + index))
			dvg_range_add_one(range, input);
	}
}

static void describe(struct connector *connector, uint32_t index, uint32_t property, bool cycles,
		     struct range *range)
{
	uint32_t value;

	if (!read_property(connector, index, property, &value))
		return;
	if (property == UDI_GFX_PROP_INPUT)
		add_inputs(connector, index, cycles, range);
	if (is_stored(property) && (index != CURSOR || property < UDI_GFX_PROP_CUSTOM)) {
		struct limit limit = limits[SLOT(property)];

		if (index == CURSOR && limit.last == DEVG_MAX_SIZE)
			limit.last = DEVG_MAX_CURSOR_SIZE;
		if (limit.last)
			dvg_range_add(range, limit.first, limit.last, 1);
	}
	if (index != CURSOR)
		add_layer_values(connector, index, property, range);
	dvg_range_add_one(range, value);
}

void dvg_engine_range(struct connector *connector, uint32_t index, uint32_t property,
		      struct range *range)
{
	describe(connector, index, property, false, range);
}

static void set_stock_format(struct connector *connector, uint32_t index, uint32_t stock)
{
	for (uint32_t format = 0; format < DVG_COUNT(stock_formats); format++) {
		if (stock_formats[format] == stock) {
			make_plain(connector, index);
			connector->config.engines[index].value[CUSTOM(FORMAT)] = format;
		}
	}
}

devg_status dvg_engine_set(struct connector *connector, uint32_t index, uint32_t property,
			   uint32_t value)
{
	struct range range = { .probe = (int32_t)value };

	describe(connector, index, property, true, &range);
	const devg_status status = dvg_range_verdict(&range, property);
	if (status)
		return status;

	if (property == UDI_GFX_PROP_STOCK_FORMAT)
		set_stock_format(connector, index, value);
	if (property == UDI_GFX_PROP_ENABLE && value == UDI_GFX_PROP_ENABLE_RESET)
		reset(connector, index);
	if (is_stored(property) && property != UDI_GFX_DEVG_PROP_PALETTE)
		connector->config.engines[index].value[SLOT(property)] = value;
	if (index == 0 && (property == UDI_GFX_PROP_WIDTH || property == UDI_GFX_PROP_HEIGHT))
		connector->config.first_is_sized = true;
	if (index != CURSOR || property == UDI_GFX_PROP_INPUT)
		connector->scene_is_stale = true;
	return DEVG_OK;
}
