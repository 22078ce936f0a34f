/* SPDX-License-Identifier: MIT */
/* Palettes and gamma. */
#include "devg/display.h"

#include <string.h>

#define CHANNELS 3
#define CUBE_SIDE 6
#define CUBE_COLORS (CUBE_SIDE * CUBE_SIDE * CUBE_SIDE)
#define GREYS (DVG_PALETTE_SIZE - CUBE_COLORS)

struct dvg_gamma {
	uint16_t ramps[CHANNELS][DVG_PALETTE_SIZE];
	/* For a chip without gamma of its own. */
	uint8_t levels[CHANNELS][DVG_PALETTE_SIZE];
	uint32_t palette[DVG_PALETTE_SIZE];
};

/* A colour cube that starts with black, and then greys between the cube's own. */
void dvg_palette_init(devg_display *display)
{
	const uint32_t step = UINT8_MAX / (CUBE_SIDE - 1);

	for (uint32_t i = 0; i < CUBE_COLORS; i++)
		display->palette[i] = DVG_OPAQUE | i / (CUBE_SIDE * CUBE_SIDE) * step << 16 |
				      i / CUBE_SIDE % CUBE_SIDE * step << 8 | i % CUBE_SIDE * step;
	for (uint32_t i = CUBE_COLORS; i < DVG_PALETTE_SIZE; i++)
		display->palette[i] =
			DVG_OPAQUE | (i - CUBE_COLORS + 1) * UINT8_MAX / (GREYS + 1) * 0x010101u;
}

bool dvg_gamma_is_in_software(const devg_display *display)
{
	return display->gamma && !display->gamma_on_chip;
}

static bool is_indexed(const devg_display *display)
{
	return display->hardware.format == DEVG_FORMAT_PAL8;
}

const uint32_t *dvg_palette_for_chip(const devg_display *display)
{
	return dvg_gamma_is_in_software(display) ? display->gamma->palette : display->palette;
}

static void apply_gamma_to_palette(devg_display *display)
{
	struct dvg_gamma *const gamma = display->gamma;

	for (size_t i = 0; i < DVG_PALETTE_SIZE; i++) {
		gamma->palette[i] = DVG_OPAQUE;
		for (unsigned channel = 0, shift = 16; channel < CHANNELS; channel++, shift -= 8) {
			const uint8_t level = (uint8_t)(display->palette[i] >> shift);

			gamma->palette[i] |= (uint32_t)gamma->levels[channel][level] << shift;
		}
	}
}

/* In a direct colour mode a chip's palette is its gamma table, and is left alone. */
static devg_status load_palette(devg_display *display, uint32_t first, uint32_t count)
{
	devg_device *const device = display->device;
	int result = 0;

	if (!is_indexed(display))
		return DEVG_OK;
	if (display->gamma)
		apply_gamma_to_palette(display);
	disp_color_t *const colors = (disp_color_t *)dvg_palette_for_chip(display) + first;

	if (device->mode.set_palette)
		result = DVG_CALL(device, mode.set_palette, display->index, (int)first, (int)count,
				  colors);
	else if (device->misc.set_palette)
		result = DVG_CALL(device, misc.set_palette, (int)first, (int)count, colors);
	else if (!display->has_layers || !device->mode.layer_set_palette)
		return devg_error_set(DEVG_ERR_UNSUPPORTED,
				      "module %s has no entry to set a palette",
				      device->module.name);
	if (result < 0)
		return dvg_driver_failed(device, "set_palette");
	dvg_composer_set_palette(display->composer, display->palette);
	return DEVG_OK;
}

devg_status dvg_color_load(devg_display *display)
{
	devg_device *const device = display->device;
	const struct dvg_gamma *const gamma = display->gamma;

	if (gamma && device->mode.set_color_lut16) {
		const bool refused =
			DVG_CALL(device, mode.set_color_lut16, display->index, gamma->ramps[0],
				 gamma->ramps[1], gamma->ramps[2]) < 0;

		/* Software cannot stand in while the chip still applies an earlier ramp. */
		if (refused && display->gamma_on_chip)
			return dvg_driver_failed(device, "set_color_lut16");
		display->gamma_refused = refused;
		display->gamma_on_chip = !refused;
	}
	const bool is_composed = gamma && !display->gamma_on_chip && !is_indexed(display);

	dvg_composer_set_gamma(display->composer, is_composed ? gamma->levels[0] : NULL);
	return load_palette(display, 0, DVG_PALETTE_SIZE);
}

static devg_status check_range(uint32_t first, uint32_t count, const uint32_t *colors)
{
	if (first > DVG_PALETTE_SIZE || count > DVG_PALETTE_SIZE - first)
		return devg_error_set(DEVG_ERR_INVALID,
				      "%lu colours from index %lu do not fit a palette of %d",
				      (unsigned long)count, (unsigned long)first, DVG_PALETTE_SIZE);
	return colors ? DEVG_OK : dvg_null("the array of colours");
}

static devg_status store_palette(devg_display *display, uint32_t first, uint32_t count,
				 const uint32_t *colors)
{
	for (uint32_t i = 0; i < count; i++)
		display->palette[first + i] = colors[i] | DVG_OPAQUE;
	display->palette_serial = ++display->last_serial;
	if (!display->setting.chip_mode)
		return DEVG_OK;
	struct dvg_context *const outer = dvg_driver_enter(display->device);
	const devg_status status = load_palette(display, first, count);

	dvg_driver_leave(display->device, outer);
	if (status)
		return status;
	/* A composed index is right only for the palette that it was chosen from. */
	if (is_indexed(display))
		dvg_frames_damage(display, &display->hardware.screen);
	/* With no frame and no scene, the screen is the application's first surface. */
	return display->frame_count || display->scene->count ?
		       dvg_present_again(display, DVG_COMMIT_IN_PLACE) :
		       DEVG_OK;
}

devg_status devg_display_set_palette(devg_display *display, uint32_t first, uint32_t count,
				     const uint32_t *colors)
{
	devg_status status = display ? check_range(first, count, colors) : dvg_null("the display");

	if (status)
		return status;
	devg_host_lock(display->lock);
	if (count) {
		memcpy(display->palette_before, display->palette + first, count * sizeof(*colors));
		status = store_palette(display, first, count, colors);
	}
	if (status)
		store_palette(display, first, count, display->palette_before);
	return dvg_display_unlock(display, status);
}

devg_status devg_display_get_palette(devg_display *display, uint32_t first, uint32_t count,
				     uint32_t *colors)
{
	const devg_status status =
		display ? check_range(first, count, colors) : dvg_null("the display");

	if (status)
		return status;
	devg_host_lock(display->lock);
	for (uint32_t i = 0; i < count; i++)
		colors[i] = display->palette[first + i] & ~DVG_OPAQUE;
	devg_host_unlock(display->lock);
	return DEVG_OK;
}

devg_status devg_surface_set_palette(devg_surface *surface, uint32_t first, uint32_t count,
				     const uint32_t *colors)
{
	const devg_status status =
		surface ? check_range(first, count, colors) : dvg_null("the surface");

	if (status)
		return status;
	if (surface->image.format != DEVG_FORMAT_PAL8)
		return devg_error_set(DEVG_ERR_INVALID, "a %s surface has no palette",
				      devg_format_name(surface->image.format));
	devg_display *const display = surface->display;

	devg_host_lock(display->lock);
	uint32_t *const palette =
		surface->palette ? surface->palette : devg_host_alloc(sizeof(display->palette));

	if (palette) {
		memmove(palette, surface->image.palette, sizeof(display->palette));
		memcpy(palette + first, colors, count * sizeof(*colors));
		surface->image.palette = surface->palette = palette;
		surface->palette_serial = ++display->last_serial;
	}
	devg_host_unlock(display->lock);
	return palette ? DEVG_OK : DEVG_ERR_NO_MEMORY;
}

/* NULL ramps are the identity. Gives whether the result is. */
static bool fill_gamma(struct dvg_gamma *gamma, const uint16_t *red, const uint16_t *green,
		       const uint16_t *blue)
{
	const uint16_t *const ramps[CHANNELS] = { red, green, blue };
	bool is_identity = true;

	for (size_t channel = 0; channel < CHANNELS; channel++) {
		for (size_t i = 0; i < DVG_PALETTE_SIZE; i++) {
			const uint16_t same = (uint16_t)(i * 0x101);

			gamma->ramps[channel][i] = ramps[channel] ? ramps[channel][i] : same;
			gamma->levels[channel][i] = (uint8_t)(gamma->ramps[channel][i] >> 8);
			is_identity = is_identity && gamma->ramps[channel][i] == same;
		}
	}
	return is_identity;
}

/* The identity is loaded like any other, and then forgotten so that it costs nothing. */
static devg_status use_gamma(devg_display *display, struct dvg_gamma *gamma, bool is_identity)
{
	const bool was_composed = dvg_gamma_is_in_software(display);
	struct dvg_context *const outer = dvg_driver_enter(display->device);

	display->gamma = gamma;
	devg_status status = dvg_color_load(display);

	if (is_identity && !status) {
		display->gamma = NULL;
		display->gamma_on_chip = false;
		dvg_composer_set_gamma(display->composer, NULL);
	}
	const bool is_composed = dvg_gamma_is_in_software(display);

	if (!status && was_composed != is_composed)
		status = dvg_cursor_load(display);
	dvg_driver_leave(display->device, outer);
	if (status || !(was_composed || is_composed))
		return status;
	display->palette_serial = ++display->last_serial;
	dvg_frames_damage(display, &display->hardware.screen);
	return dvg_present_again(display, 0);
}

devg_status devg_display_set_gamma(devg_display *display, const uint16_t *red,
				   const uint16_t *green, const uint16_t *blue)
{
	if (!red != !green || !red != !blue)
		return devg_error_set(DEVG_ERR_INVALID, "gamma needs all three ramps, or none");
	devg_status status = dvg_display_lock(display);

	if (status)
		return status;
	struct dvg_gamma *const before = display->gamma;
	struct dvg_gamma *const gamma = devg_host_alloc(sizeof(*gamma));

	if (!gamma)
		return dvg_display_unlock(display, DEVG_ERR_NO_MEMORY);
	status = use_gamma(display, gamma, fill_gamma(gamma, red, green, blue));
	if (status && before)
		use_gamma(display, before, false);
	else if (status) /* the chip may have taken the ramps before something else failed */
		use_gamma(display, gamma, fill_gamma(gamma, NULL, NULL, NULL));
	if (display->gamma != before)
		devg_host_free(before);
	if (display->gamma != gamma)
		devg_host_free(gamma);
	return dvg_display_unlock(display, status);
}
