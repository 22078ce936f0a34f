/* SPDX-License-Identifier: MIT */
/* The option string, which says what kind of chip to be. */
#include "soft.h"

#include <string.h>

#define LAYER_PREFIX "layer"
#define MAX_MEMORY_KIB (2047 * 1024) /* adapter_ram is an int */

#define ALPHA_ORIGIN(kind) (DISP_ALPHA_M1_##kind | DISP_ALPHA_M2_##kind)
#define OVER_FACTORS (DISP_BLEND_SRC_M1 | DISP_BLEND_DST_1mM1)
#define ALL_FACTORS (DISP_BLEND_SRC_1mA0M2 | DISP_BLEND_DST_1mA0M2)

/* A piece of the option string. */
struct text {
	const char *start;
	size_t length;
};

struct word {
	const char *name;
	uint32_t bits;
};

static const struct word scale_words[] = {
	{ "filter", DISP_LAYER_CAP_FILTER },
	{ "replicate", DISP_LAYER_CAP_SCALE_REPLICATE },
	{ 0 },
};

static const struct word adjust_words[] = {
	{ "brightness", DISP_LAYER_CAP_SET_BRIGHTNESS },
	{ "contrast", DISP_LAYER_CAP_SET_CONTRAST },
	{ "saturation", DISP_LAYER_CAP_SET_SATURATION },
	{ "hue", DISP_LAYER_CAP_SET_HUE },
	{ 0 },
};

static const struct word edge_words[] = {
	{ "clamp", DISP_LAYER_CAP_EDGE_CLAMP },
	{ "wrap", DISP_LAYER_CAP_EDGE_WRAP },
	{ 0 },
};

static const struct word viewport_words[] = {
	{ "pan", DISP_LAYER_CAP_PAN_SOURCE },
	{ "move", DISP_LAYER_CAP_PAN_DEST },
	{ "resize", DISP_LAYER_CAP_SIZE_DEST },
	{ "off-screen", DISP_LAYER_CAP_PAN_DEST | DISP_LAYER_CAP_PAN_DEST_NEGATIVE },
	{ 0 },
};

static const struct word blend_words[] = {
	{ "source", ALPHA_ORIGIN(SRC_PIXEL_ALPHA) | OVER_FACTORS },
	{ "dest", ALPHA_ORIGIN(DST_PIXEL_ALPHA) | OVER_FACTORS },
	{ "global", ALPHA_ORIGIN(GLOBAL) | OVER_FACTORS },
	{ "map", ALPHA_ORIGIN(MAP) | OVER_FACTORS },
	{ "factors", ALL_FACTORS },
	{ "test", DISP_ALPHA_TEST | DISP_TEST_NOT_EQUAL },
	{ 0 },
};

static const struct word key_words[] = {
	{ "source", DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE },
	{ "dest", DISP_LAYER_CHROMAKEY_CAP_DST_SINGLE },
	{ "hide", DISP_LAYER_CHROMAKEY_CAP_SHOWTHROUGH },
	{ "show", DISP_LAYER_CHROMAKEY_CAP_BLOCK },
	{ 0 },
};

static const struct word call_words[] = {
	{ "enable", SOFT_CALL_ENABLE },
	{ "surface", SOFT_CALL_SURFACE },
	{ "source", SOFT_CALL_SOURCE },
	{ "dest", SOFT_CALL_DEST },
	{ "scale", SOFT_CALL_SCALE },
	{ "blend", SOFT_CALL_BLEND },
	{ "map", SOFT_CALL_MAP },
	{ "key", SOFT_CALL_KEY },
	{ "adjust", SOFT_CALL_ADJUST },
	{ "flags", SOFT_CALL_FLAGS },
	{ "palette", SOFT_CALL_PALETTE },
	{ "order", SOFT_CALL_ORDER },
	{ 0 },
};

enum value_kind {
	NUMBER,
	WORDS,	/* "all", "none", or some of `words` joined by '+' */
	FORMATS /* the same, with the names of soft_formats */
};

/* Any initial value of a list stands for all of it. */
struct option {
	const char *name;
	size_t offset;
	enum value_kind kind;
	uint32_t initial, least, most;
	const struct word *words;
};

#define CHIP(member) offsetof(struct soft_config, member)
#define LAYER(member) offsetof(struct soft_limits, member)

static const struct option chip_options[] = {
	{ "displays", CHIP(displays), NUMBER, SOFT_MAX_DISPLAYS, 1, SOFT_MAX_DISPLAYS, NULL },
	{ "layers", CHIP(layers), NUMBER, 4, 0, SOFT_MAX_LAYERS, NULL },
	{ "cursor", CHIP(cursor), NUMBER, 64, 0, SOFT_MAX_CURSOR, NULL },
	{ "argb-cursor", CHIP(argb_cursor), NUMBER, 1, 0, 1, NULL },
	{ "retrace", CHIP(retrace), NUMBER, 1, 0, 1, NULL },
	{ "retrace-hz", CHIP(retrace_hz), NUMBER, 0, 0, 1000000, NULL },
	{ "gamma", CHIP(gamma), NUMBER, 1, 0, 1, NULL },
	{ "dpms", CHIP(dpms), NUMBER, 1, 0, 1, NULL },
	{ "flip", CHIP(flip), NUMBER, 1, 0, 1, NULL },
	{ "memory-kib", CHIP(memory_kib), NUMBER, 0, 0, MAX_MEMORY_KIB, NULL },
	{ "slow-memory", CHIP(slow_memory), NUMBER, 0, 0, 1, NULL },
	{ "fixed-modes", CHIP(fixed_modes), NUMBER, 0, 0, 1, NULL },
	{ "interlace", CHIP(interlace), NUMBER, 1, 0, 1, NULL },
	{ "max-clock-khz", CHIP(max_clock_khz), NUMBER, SOFT_MAX_CLOCK_KHZ, 1, SOFT_MAX_CLOCK_KHZ,
	  NULL },
	{ 0 },
};

static const struct option layer_options[] = {
	{ "formats", LAYER(formats), FORMATS, 1, 0, 0, NULL },
	{ "scale", LAYER(scale), WORDS, 1, 0, 0, scale_words },
	{ "adjust", LAYER(adjust), WORDS, 1, 0, 0, adjust_words },
	{ "edges", LAYER(edges), WORDS, 1, 0, 0, edge_words },
	{ "viewport", LAYER(viewport), WORDS, 1, 0, 0, viewport_words },
	{ "blend", LAYER(blend), WORDS, 1, 0, 0, blend_words },
	{ "keys", LAYER(keys), WORDS, 1, 0, 0, key_words },
	{ "refuse", LAYER(refuse), WORDS, 0, 0, 0, call_words },
	{ "key-with-blend", LAYER(key_with_blend), NUMBER, 1, 0, 1, NULL },
	{ "order", LAYER(order), NUMBER, 1, 0, 1, NULL },
	{ "disable", LAYER(disable), NUMBER, 1, 0, 1, NULL },
	{ "max-upscale", LAYER(max_upscale), NUMBER, SOFT_MAX_SIZE, 1, SOFT_MAX_SIZE, NULL },
	{ "max-downscale", LAYER(max_downscale), NUMBER, SOFT_MAX_SIZE, 1, SOFT_MAX_SIZE, NULL },
	{ "min-width", LAYER(min_width), NUMBER, 1, 1, SOFT_MAX_SIZE, NULL },
	{ "min-height", LAYER(min_height), NUMBER, 1, 1, SOFT_MAX_SIZE, NULL },
	{ "max-width", LAYER(max_width), NUMBER, SOFT_MAX_SIZE, 1, SOFT_MAX_SIZE, NULL },
	{ "max-height", LAYER(max_height), NUMBER, SOFT_MAX_SIZE, 1, SOFT_MAX_SIZE, NULL },
	{ 0 },
};

static bool is(struct text text, const char *name)
{
	return strlen(name) == text.length && memcmp(text.start, name, text.length) == 0;
}

/* Takes what comes before the separator, and the separator itself, off the front of `rest`. */
static struct text take(struct text *rest, char separator)
{
	const char *const end = memchr(rest->start, separator, rest->length);
	const struct text front = { rest->start, end ? (size_t)(end - rest->start) : rest->length };
	const size_t taken = end ? front.length + 1 : front.length;

	rest->start += taken;
	rest->length -= taken;
	return front;
}

static bool parse_number(struct text text, uint32_t most, uint32_t *value)
{
	*value = 0;
	for (size_t i = 0; i < text.length; i++) {
		if (text.start[i] < '0' || text.start[i] > '9')
			return false;
		*value = *value * 10 + (uint32_t)(text.start[i] - '0');
		if (*value > most)
			return false;
	}
	return text.length > 0;
}

static struct word word_at(const struct option *option, size_t index)
{
	if (option->kind == WORDS)
		return option->words[index];
	return (struct word){ index < SOFT_FORMAT_COUNT ? soft_formats[index].name : NULL,
			      1u << index };
}

/* 0 for a word that is not on the option's list. */
static uint32_t bits_of(const struct option *option, struct text text)
{
	uint32_t bits = 0;

	for (size_t i = 0; word_at(option, i).name; i++)
		if (is(text, "all") || is(text, word_at(option, i).name))
			bits |= word_at(option, i).bits;
	return bits;
}

static int parse_value(disp_adapter_t *adapter, const struct option *option, struct text text,
		       uint32_t *value)
{
	if (option->kind == NUMBER) {
		if (parse_number(text, option->most, value) && *value >= option->least)
			return 0;
		disp_printf(adapter, "%s takes a number from %u to %u", option->name,
			    (unsigned)option->least, (unsigned)option->most);
		return -1;
	}
	*value = 0;
	do {
		const struct text word = take(&text, '+');

		if (!bits_of(option, word) && !is(word, "none")) {
			disp_printf(adapter, "%s does not take '%.*s'; see devg-soft(4)",
				    option->name, (int)word.length, word.start);
			return -1;
		}
		*value |= bits_of(option, word);
	} while (text.length);
	return 0;
}

static uint32_t *member(void *structure, const struct option *option)
{
	return (uint32_t *)structure + option->offset / sizeof(uint32_t);
}

static void set_defaults(void *structure, const struct option *options)
{
	const struct text all = { "all", strlen("all") };

	for (const struct option *option = options; option->name; option++)
		*member(structure, option) = option->kind != NUMBER && option->initial ?
						     bits_of(option, all) :
						     option->initial;
}

static const struct option *find_option(const struct option *options, struct text key)
{
	while (options->name && !is(key, options->name))
		options++;
	return options->name ? options : NULL;
}

/* Takes "layerN." off a key, and gives the set of layers that the rest of it is for. */
static uint32_t take_layers(struct text *key)
{
	const size_t prefix = strlen(LAYER_PREFIX);
	uint32_t index;

	if (key->length <= prefix || memcmp(key->start, LAYER_PREFIX, prefix) != 0)
		return UINT32_MAX;

	struct text rest = { key->start + prefix, key->length - prefix };

	if (!parse_number(take(&rest, '.'), SOFT_MAX_LAYERS - 1, &index))
		return UINT32_MAX;
	*key = rest;
	return 1u << index;
}

static int configure_monitors(disp_adapter_t *adapter, struct text item)
{
	struct soft_chip *const chip = soft_chip_of(adapter);

	for (size_t i = 0; i < SOFT_MAX_DISPLAYS; i++) {
		if (soft_monitor_option(&chip->displays[i].monitor, item.start, item.length)) {
			disp_printf(adapter, "%s; see devg-soft(4)", devg_error_message());
			return -1;
		}
	}
	return 0;
}

static int configure_one(disp_adapter_t *adapter, struct text item)
{
	struct soft_chip *const chip = soft_chip_of(adapter);
	struct text text = item;
	struct text key = take(&text, '=');
	const struct option *option = find_option(chip_options, key);

	if (option)
		return parse_value(adapter, option, text, member(&chip->config, option));

	const uint32_t layers = take_layers(&key);

	option = find_option(layer_options, key);
	if (!option)
		return configure_monitors(adapter, item);
	for (size_t i = 0; i < SOFT_MAX_LAYERS; i++)
		if (layers >> i & 1 &&
		    parse_value(adapter, option, text, member(&chip->limits[i], option)) < 0)
			return -1;
	return 0;
}

int soft_configure(disp_adapter_t *adapter, const char *options)
{
	struct soft_chip *const chip = soft_chip_of(adapter);
	struct text rest = { options, options ? strlen(options) : 0 };

	set_defaults(&chip->config, chip_options);
	for (size_t i = 0; i < SOFT_MAX_LAYERS; i++)
		set_defaults(&chip->limits[i], layer_options);
	while (rest.length) {
		const struct text item = take(&rest, ',');

		if (item.length && configure_one(adapter, item) < 0)
			return -1;
	}
	return 0;
}
