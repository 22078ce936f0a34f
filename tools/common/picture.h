/* SPDX-License-Identifier: MIT */
/* Pictures in memory and in PNG files. A failure leaves its cause in devg_error_message(). */
#ifndef TOOLS_COMMON_PICTURE_H
#define TOOLS_COMMON_PICTURE_H

#include <devg/devg.h>

/* The pixels are 0xAARRGGBB with straight alpha, `width` to a row. The owner frees them. */
struct picture {
	uint32_t width, height;
	uint32_t *pixels;
};

/* A clear picture. */
devg_status picture_create(uint32_t width, uint32_t height, struct picture *picture);

/* Takes the samples as they are stored: gamma and colour profile chunks are ignored. */
devg_status picture_read_png(const char *path, struct picture *picture);

/* Saves what the display scans out as a PNG, with file_write(). */
devg_status picture_save_screen(const char *path, devg_display *display);

/* A copy as a surface: xrgb8888 if every pixel is opaque, else argb8888. */
devg_status picture_to_surface(const struct picture *picture, devg_display *display,
			       devg_surface **surface);

#endif
