/* SPDX-License-Identifier: MIT */
#include "tools/common/picture.h"

#include "tools/common/files.h"

#include <endian.h>
#include <errno.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIGNATURE_BYTES 8

devg_status picture_create(uint32_t width, uint32_t height, struct picture *picture)
{
	*picture = (struct picture){ 0 };
	if (!width || !height)
		return devg_error_set(DEVG_ERR_INVALID, "a picture of %ux%u is empty", width,
				      height);
	*picture =
		(struct picture){ width, height, calloc((size_t)width * height, sizeof(uint32_t)) };
	return picture->pixels ? DEVG_OK :
				 devg_error_set(DEVG_ERR_NO_MEMORY,
						"out of memory for a %ux%u picture", width, height);
}

static void on_error(png_structp png, png_const_charp message)
{
	FILE *const file = png_get_io_ptr(png);

	if (file && feof(file))
		message = "the PNG is cut short";
	else if (file && ferror(file))
		message = strerror(errno);
	devg_error_set(DEVG_ERR_BAD_DATA, "%s", message);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
	(void)png;
	(void)message;
}

static devg_status decode(png_structp png, png_infop info, struct picture *picture)
{
	if (setjmp(png_jmpbuf(png)))
		return DEVG_ERR_BAD_DATA;
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Skips all but the pixels, palette and tRNS. Compressed text could unpack to gigabytes. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(png, info);
	const uint32_t width = png_get_image_width(png, info),
		       height = png_get_image_height(png, info);

	if (width > DEVG_MAX_SIZE || height > DEVG_MAX_SIZE)
		return devg_error_set(DEVG_ERR_INVALID,
				      "%ux%u is over the limit of %d pixels a side", width, height,
				      DEVG_MAX_SIZE);
	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	png_set_bgr(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
#else
	png_set_swap_alpha(png);
	png_set_add_alpha(png, 0xff, PNG_FILLER_BEFORE);
#endif
	const int passes = png_set_interlace_handling(png);

	png_read_update_info(png, info);
	if (picture_create(width, height, picture))
		return DEVG_ERR_NO_MEMORY;
	for (size_t row = 0; row < (size_t)passes * height; row++)
		png_read_row(png, (png_bytep)(picture->pixels + row % height * width), NULL);
	png_read_end(png, NULL);
	return DEVG_OK;
}

static devg_status read_stream(FILE *file, struct picture *picture)
{
	png_byte signature[SIGNATURE_BYTES];

	if (fread(signature, 1, sizeof(signature), file) != sizeof(signature) ||
	    png_sig_cmp(signature, 0, sizeof(signature)))
		return devg_error_set(DEVG_ERR_BAD_DATA, "%s",
				      ferror(file) ? strerror(errno) : "not a PNG file");
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
	png_infop info = png ? png_create_info_struct(png) : NULL;
	devg_status status = devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory");

	if (info) {
		png_init_io(png, file);
		png_set_sig_bytes(png, sizeof(signature));
		status = decode(png, info, picture);
	}
	png_destroy_read_struct(&png, &info, NULL);
	return status;
}

devg_status picture_read_png(const char *path, struct picture *picture)
{
	const bool is_input = strcmp(path, "-") == 0;
	FILE *const file = is_input ? stdin : fopen(path, "rbe");

	*picture = (struct picture){ 0 };
	if (!file)
		return file_fail_errno(path, errno);
	const devg_status status = read_stream(file, picture);

	if (!is_input)
		fclose(file);
	if (!status)
		return DEVG_OK;
	free(picture->pixels);
	picture->pixels = NULL;
	return file_fail(status, is_input ? "standard input" : path, devg_error_message());
}

static devg_status encode(png_structp png, png_infop info, const struct picture *picture)
{
	if (setjmp(png_jmpbuf(png)))
		return DEVG_ERR_IO;
	png_set_IHDR(png, info, picture->width, picture->height, 8, PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	/* Screens compress well without the slow default search. */
	png_set_filter(png, 0, PNG_FILTER_UP);
	png_set_compression_level(png, 3);
	png_write_info(png, info);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	png_set_bgr(png);
	png_set_filler(png, 0, PNG_FILLER_AFTER);
#else
	png_set_filler(png, 0, PNG_FILLER_BEFORE);
#endif
	for (size_t y = 0; y < picture->height; y++)
		png_write_row(png, (png_const_bytep)(picture->pixels + y * picture->width));
	png_write_end(png, NULL);
	return DEVG_OK;
}

static devg_status write_png(const char *path, const struct picture *picture)
{
	char *data = NULL;
	size_t bytes = 0;
	FILE *const memory = open_memstream(&data, &bytes);
	png_structp png =
		png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
	png_infop info = png ? png_create_info_struct(png) : NULL;
	devg_status status = devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory");

	if (memory && info) {
		png_init_io(png, memory);
		status = encode(png, info, picture);
	}
	png_destroy_write_struct(&png, &info);
	if (memory && fclose(memory) && !status)
		status = DEVG_ERR_NO_MEMORY;
	status = status ? file_fail(status, path, devg_error_message()) :
			  file_write(path, data, bytes);
	free(data);
	return status;
}

devg_status picture_to_surface(const struct picture *picture, devg_display *display,
			       devg_surface **surface)
{
	struct devg_pixels to = { .size = sizeof(to) };
	uint32_t common = UINT32_MAX;

	for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
		common &= picture->pixels[i];
	devg_status status = devg_surface_create(display, picture->width, picture->height,
						 common >> 24 == 0xff ? DEVG_FORMAT_XRGB8888 :
									DEVG_FORMAT_ARGB8888,
						 DEVG_MEMORY_ANY, surface);

	if (!status)
		status = devg_surface_map(*surface, &to);
	for (size_t y = 0; !status && y < picture->height; y++) {
		for (size_t x = 0; x < picture->width; x++) {
			const uint32_t pixel = htole32(picture->pixels[y * picture->width + x]);

			memcpy(to.data[0] + y * to.stride_bytes[0] + x * sizeof(pixel), &pixel,
			       sizeof(pixel));
		}
	}
	return status;
}

devg_status picture_save_screen(const char *path, devg_display *display)
{
	struct devg_display_info info = { .size = sizeof(info) };
	struct picture picture = { 0 };
	devg_status status = devg_display_get_info(display, &info);

	if (!status && !info.timing.width)
		status = devg_error_set(DEVG_ERR_INVALID, "no mode is set, so there is no picture");
	if (!status)
		status = picture_create(info.timing.width, info.timing.height, &picture);
	if (!status)
		status = devg_display_capture(display, picture.pixels, picture.width,
					      picture.height);
	if (!status)
		status = write_png(path, &picture);
	free(picture.pixels);
	return status;
}
