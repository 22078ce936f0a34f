/* SPDX-License-Identifier: MIT */
#include "tools/show/layer.h"

#include "base/util.h"
#include "tools/common/cli.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FARTHEST (1 << 20)
#define PALETTE_SIZE 256

static const struct setting {
	const char *name;
	size_t offset;
	int32_t lowest, highest;
} settings[] = {
	{ "x", offsetof(struct show_layer, x), -FARTHEST, FARTHEST },
	{ "y", offsetof(struct show_layer, y), -FARTHEST, FARTHEST },
	{ "w", offsetof(struct show_layer, width), 1, DEVG_MAX_SIZE },
	{ "h", offsetof(struct show_layer, height), 1, DEVG_MAX_SIZE },
	{ "alpha", offsetof(struct show_layer, alpha), 0, UINT8_MAX },
};

static bool take_key(const char *value, struct show_layer *layer)
{
	const char *digits = value;

	if (*digits == '#')
		digits++;
	else if (strncasecmp(digits, "0x", 2) == 0)
		digits += 2;
	if (strlen(digits) != 6 || strspn(digits, "0123456789abcdefABCDEF") != 6) {
		cli_usage_error("a layer's key is six hex digits, RRGGBB, not '%s'", value);
		return false;
	}
	layer->key = (int32_t)strtol(digits, NULL, 16);
	return true;
}

static bool take_setting(const char *name, const char *value, struct show_layer *layer)
{
	if (strcmp(name, "key") == 0)
		return take_key(value, layer);
	for (size_t i = 0; i < DVG_COUNT(settings); i++) {
		const struct setting *const setting = &settings[i];

		if (strcmp(name, setting->name) != 0)
			continue;
		if (cli_parse_int(value, setting->lowest, setting->highest,
				  (int32_t *)((char *)layer + setting->offset)))
			return true;
		cli_usage_error("a layer's %s is a number from %d to %d, not '%s'", name,
				setting->lowest, setting->highest, value);
		return false;
	}
	cli_usage_error("a layer takes x, y, w, h, alpha and key, not '%s'", name);
	return false;
}

/* Settings are cut off only until a file is named, so a name may hold commas and equals signs. */
bool show_layer_parse(char *text, struct show_layer *layer)
{
	const char *const end = text + strlen(text);

	*layer = (struct show_layer){ .path = text, .alpha = UINT8_MAX, .key = -1 };
	for (char *comma; access(text, F_OK) && (comma = strrchr(text, ',')) && strchr(comma, '=');)
		*comma = '\0';
	for (char *rest = text + strlen(text); rest < end; rest += strlen(rest)) {
		rest++;
		const char *const name = strsep(&rest, "=");

		if (!take_setting(name, rest, layer))
			return false;
	}
	if (!*text)
		cli_usage_error("--layer needs the name of a PNG file");
	return *text;
}

devg_status show_layer_make(const struct show_layer *wanted, devg_display *display,
			    struct devg_layer *layer)
{
	*layer = (struct devg_layer)DEVG_LAYER_INIT(NULL);
	layer->dest =
		(struct devg_rect){ wanted->x, wanted->y,
				    wanted->width ? wanted->width : (int32_t)wanted->picture.width,
				    wanted->height ? wanted->height :
						     (int32_t)wanted->picture.height };
	layer->blend = DEVG_BLEND_OVER;
	layer->m1 = (uint8_t)wanted->alpha;
	if (wanted->key >= 0) {
		layer->key_mode = DEVG_KEY_SOURCE | DEVG_KEY_HIDE;
		layer->key = (uint32_t)wanted->key;
	}
	return picture_to_surface(&wanted->picture, display, &layer->surface);
}

struct palette {
	uint32_t colors[PALETTE_SIZE];
	uint32_t count;
};

static bool add_color(struct palette *palette, uint32_t color)
{
	for (uint32_t i = 0; i < palette->count; i++)
		if (palette->colors[i] == color)
			return true;
	if (palette->count == PALETTE_SIZE)
		return false;
	palette->colors[palette->count++] = color;
	return true;
}

static bool add_picture(struct palette *palette, const struct picture *picture)
{
	const uint32_t *const pixels = picture->pixels;

	for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
		if (pixels[i] >> 24 && (!i || pixels[i] != pixels[i - 1]) &&
		    !add_color(palette, pixels[i] & 0xffffff))
			return false;
	return true;
}

devg_status show_layers_fit_palette(const struct show_layer *layers, size_t count, bool with_cursor,
				    devg_display *display)
{
	struct palette palette = { .count = 0 };
	uint32_t standard[PALETTE_SIZE];

	for (size_t i = 0; i < count; i++)
		if (!add_picture(&palette, &layers[i].picture))
			return DEVG_OK;
	add_color(&palette, 0);
	if (with_cursor)
		add_color(&palette, 0xffffff);
	const devg_status status = devg_display_get_palette(display, 0, PALETTE_SIZE, standard);

	if (status)
		return status;
	/* The room left goes to an even sample of the standard colours, for blends and filters. */
	const uint32_t room = PALETTE_SIZE - palette.count;

	for (uint32_t i = 0; i < room; i++)
		palette.colors[palette.count++] = standard[i * PALETTE_SIZE / room];
	return devg_display_set_palette(display, 0, PALETTE_SIZE, palette.colors);
}
