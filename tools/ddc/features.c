/* SPDX-License-Identifier: MIT */
#include "tools/ddc/features.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Names ---- */

static const struct ddc_choice inputs[] = {
	{ 0x01, "vga-1" },
	{ 0x02, "vga-2" },
	{ 0x03, "dvi-1" },
	{ 0x04, "dvi-2" },
	{ 0x05, "composite-1" },
	{ 0x06, "composite-2" },
	{ 0x07, "s-video-1" },
	{ 0x08, "s-video-2" },
	{ 0x09, "tuner-1" },
	{ 0x0a, "tuner-2" },
	{ 0x0b, "tuner-3" },
	{ 0x0c, "component-1" },
	{ 0x0d, "component-2" },
	{ 0x0e, "component-3" },
	{ 0x0f, "dp-1" },
	{ 0x10, "dp-2" },
	{ 0x11, "hdmi-1" },
	{ 0x12, "hdmi-2" },
	{ 0, NULL },
};

static const struct ddc_choice power_modes[] = {
	{ 1, "on" },  { 2, "standby" },	 { 3, "suspend" },
	{ 4, "off" }, { 5, "hard-off" }, { 0, NULL },
};

static const struct ddc_choice color_presets[] = {
	{ 0x01, "srgb" },   { 0x02, "native" }, { 0x03, "4000k" },  { 0x04, "5000k" },
	{ 0x05, "6500k" },  { 0x06, "7500k" },	{ 0x07, "8200k" },  { 0x08, "9300k" },
	{ 0x09, "10000k" }, { 0x0a, "11500k" }, { 0x0b, "user-1" }, { 0x0c, "user-2" },
	{ 0x0d, "user-3" }, { 0, NULL },
};

static const struct ddc_choice mute_states[] = { { 1, "on" }, { 2, "off" }, { 0, NULL } };
static const struct ddc_choice menu_states[] = { { 1, "off" }, { 2, "on" }, { 0, NULL } };

const struct ddc_feature ddc_features[] = {
	{ 0x10, DDC_LEVEL, "brightness", NULL },
	{ 0x12, DDC_LEVEL, "contrast", NULL },
	{ 0x14, DDC_CHOICE, "color-preset", color_presets },
	{ 0x16, DDC_LEVEL, "red-gain", NULL },
	{ 0x18, DDC_LEVEL, "green-gain", NULL },
	{ 0x1a, DDC_LEVEL, "blue-gain", NULL },
	{ 0x60, DDC_SWITCH, "input", inputs },
	{ 0x62, DDC_LEVEL, "volume", NULL },
	{ 0x6c, DDC_LEVEL, "red-black-level", NULL },
	{ 0x6e, DDC_LEVEL, "green-black-level", NULL },
	{ 0x70, DDC_LEVEL, "blue-black-level", NULL },
	{ 0x87, DDC_LEVEL, "sharpness", NULL },
	{ 0x8a, DDC_LEVEL, "saturation", NULL },
	{ 0x8d, DDC_CHOICE, "mute", mute_states },
	{ 0x90, DDC_LEVEL, "hue", NULL },
	{ 0xca, DDC_CHOICE, "menu", menu_states },
	{ 0xd6, DDC_SWITCH, "power", power_modes },
	{ 0, DDC_RAW, NULL, NULL },
};

static bool is_name(const char *text, const char *name)
{
	for (;; text++, name++) {
		text += *text == '-';
		name += *name == '-';
		if (tolower((unsigned char)*text) != *name || !*name)
			return !*text && !*name;
	}
}

/* Reads one or two hex digits. */
static uint8_t take_code(const char **text)
{
	char digits[3] = { *(*text)++ };

	if (isxdigit((unsigned char)**text))
		digits[1] = *(*text)++;
	return (uint8_t)strtoul(digits, NULL, 16);
}

struct ddc_feature ddc_feature_of(uint8_t code)
{
	for (const struct ddc_feature *feature = ddc_features; feature->name; feature++)
		if (feature->code == code)
			return *feature;
	return (struct ddc_feature){ code, DDC_RAW, NULL, NULL };
}

bool ddc_find_feature(const char *text, struct ddc_feature *feature)
{
	/* A bare 10 is brightness to some tools and 0x0a to others, so the 0x is needed. */
	if (strncasecmp(text, "0x", 2) == 0 && isxdigit((unsigned char)text[2])) {
		text += 2;
		*feature = ddc_feature_of(take_code(&text));
		return !*text;
	}
	for (const struct ddc_feature *known = ddc_features; known->name; known++) {
		if (is_name(text, known->name)) {
			*feature = *known;
			return true;
		}
	}
	return false;
}

bool ddc_find_choice(const struct ddc_feature *feature, const char *text, uint16_t *value)
{
	for (const struct ddc_choice *choice = feature->choices; choice && choice->name; choice++) {
		if (is_name(text, choice->name)) {
			*value = choice->value;
			return true;
		}
	}
	return false;
}

const char *ddc_choice_name(const struct ddc_feature *feature, unsigned value)
{
	for (const struct ddc_choice *choice = feature->choices; choice && choice->name; choice++)
		if (choice->value == value)
			return choice->name;
	return NULL;
}

/* ---- The capabilities string: (key(value)key(value)...), often with a bracket missing ---- */

/* Gives the bracket that closes the value which starts at `text`, or the end. */
static const char *end_of_value(const char *text)
{
	for (size_t depth = 0; *text && (*text != ')' || depth); text++)
		depth = depth + (*text == '(') - (*text == ')');
	return text;
}

/* Codes, each perhaps with its choices in brackets. Some monitors leave out the spaces. */
static void parse_features(const char *text, const char *end, struct ddc_capabilities *capabilities)
{
	size_t depth = 0;
	uint8_t feature = 0;

	while (text < end) {
		if (!isxdigit((unsigned char)*text)) {
			depth = depth + (*text == '(') - (*text == ')');
			text++;
			continue;
		}
		const uint8_t code = take_code(&text);

		if (depth == 0) {
			feature = code;
			capabilities->has_feature[feature] = true;
		} else if (depth == 1) {
			capabilities->has_choice[feature][code] = true;
		}
	}
}

static bool is_key(const char *key, size_t length, const char *name)
{
	return strlen(name) == length && strncasecmp(key, name, length) == 0;
}

static char *text_member(struct ddc_capabilities *capabilities, const char *key, size_t length)
{
	if (is_key(key, length, "type"))
		return capabilities->type;
	if (is_key(key, length, "model"))
		return capabilities->model;
	return is_key(key, length, "mccs_ver") ? capabilities->mccs_version : NULL;
}

bool ddc_parse_capabilities(const char *text, struct ddc_capabilities *capabilities)
{
	bool has_list = false;

	memset(capabilities, 0, sizeof(*capabilities));
	while (*text) {
		const char *const key = text;
		const size_t length = strcspn(key, "() ");

		text += length + strspn(key + length, " ");
		if (!length || *text != '(') {
			text += text == key;
			continue;
		}
		const char *const value = text + 1;
		char *const member = text_member(capabilities, key, length);

		text = end_of_value(value);
		if (member)
			snprintf(member, sizeof(capabilities->model), "%.*s", (int)(text - value),
				 value);
		if (is_key(key, length, "vcp")) {
			parse_features(value, text, capabilities);
			has_list = true;
		}
	}
	return has_list;
}
