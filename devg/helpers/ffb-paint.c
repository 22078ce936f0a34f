/* SPDX-License-Identifier: MIT */
/* Fills, copies and lines on linear surfaces of 8 to 32 bits a pixel. */
#include "devg/helpers/ffb.h"

#include <string.h>

/* Holds whole pixels of every size. Fills copy from it, as reading video memory back is slow. */
#define RUN_BYTES 192
#define LONGEST_SIDE 0x40000000 /* keeps the product of two lengths within 64 bits */

bool dvg_ffb_can_draw(unsigned format)
{
	const unsigned bits = DISP_BITS_PER_PIXEL(format);

	return bits && bits <= 32 && bits % 8 == 0 && !DISP_SURFACE_ISYUV(format);
}

static unsigned pixel_bytes(const disp_surface_t *surface)
{
	return DISP_BYTES_PER_PIXEL(surface->pixel_format);
}

static uint8_t *pixel_at(const disp_surface_t *surface, int64_t x, int64_t y)
{
	return (surface->ffb_vidptr ? surface->ffb_vidptr : surface->vidptr) +
	       (size_t)y * surface->stride + (size_t)x * pixel_bytes(surface);
}

static unsigned shift_of(const disp_surface_t *surface, unsigned byte)
{
	const unsigned bytes = pixel_bytes(surface);
	const bool reversed = surface->flags & DISP_SURFACE_BYTES_REVERSED && bytes != 3;

	return 8 * (reversed ? bytes - 1 - byte : byte);
}

static uint32_t load(const disp_surface_t *surface, const uint8_t *pixel)
{
	uint32_t value = 0;

	for (unsigned i = 0; i < pixel_bytes(surface); i++)
		value |= (uint32_t)pixel[i] << shift_of(surface, i);
	return value;
}

static void store(const disp_surface_t *surface, uint8_t *pixel, uint32_t value)
{
	for (unsigned i = 0; i < pixel_bytes(surface); i++)
		pixel[i] = (uint8_t)(value >> shift_of(surface, i));
}

static bool is_drawable(const disp_surface_t *surface)
{
	return surface && (surface->vidptr || surface->ffb_vidptr) &&
	       dvg_ffb_can_draw(surface->pixel_format);
}

/* The part of a box that lies on the surface; false if there is none. */
static bool clip(const disp_surface_t *surface, struct dvg_box *box)
{
	const int64_t right = DVG_MIN(box->x + box->width, surface->width);
	const int64_t bottom = DVG_MIN(box->y + box->height, surface->height);

	box->x = DVG_MAX(box->x, 0);
	box->y = DVG_MAX(box->y, 0);
	box->width = right - box->x;
	box->height = bottom - box->y;
	return box->width > 0 && box->height > 0;
}

/* Bit 4p + 2s + d of the code is the result for those bits of pattern, source and destination. */
static uint32_t combine(uint8_t rop3, uint32_t pattern, uint32_t source, uint32_t destination)
{
	uint32_t result = 0;

	for (unsigned term = 0; term < 8; term++)
		if (rop3 >> term & 1)
			result |= (term & 4 ? pattern : ~pattern) & (term & 2 ? source : ~source) &
				  (term & 1 ? destination : ~destination);
	return result;
}

static void put(const disp_surface_t *target, uint8_t *pixel, uint8_t rop3, uint32_t pattern,
		uint32_t source)
{
	if (rop3 == DVG_ROP_PATTERN || rop3 == DVG_ROP_SOURCE)
		store(target, pixel, rop3 == DVG_ROP_PATTERN ? pattern : source);
	else
		store(target, pixel, combine(rop3, pattern, source, load(target, pixel)));
}

static bool is_foreground(const struct dvg_paint *paint, const struct dvg_box *box, int64_t x,
			  int64_t y)
{
	if (!paint->bits)
		return true;
	const int64_t column = paint->first_bit + (paint->tile_rows ? x : x - box->x);
	const int64_t row = paint->first_row + (paint->tile_rows ? y : y - box->y);
	const uint8_t byte = paint->tile_rows ? paint->bits[row & (paint->tile_rows - 1)] :
						paint->bits[row * paint->bits_stride + column / 8];

	return byte & 0x80 >> (column & 7);
}

static void fill_solid(const disp_surface_t *target, const struct dvg_box *box, uint32_t color)
{
	const size_t row_bytes = (size_t)box->width * pixel_bytes(target);
	uint8_t run[RUN_BYTES];

	for (size_t i = 0; i < DVG_MIN(row_bytes, sizeof(run)); i += pixel_bytes(target))
		store(target, run + i, color);
	for (int64_t y = box->y; y < box->y + box->height; y++) {
		uint8_t *const row = pixel_at(target, box->x, y);

		for (size_t done = 0; done < row_bytes; done += sizeof(run))
			memcpy(row + done, run, DVG_MIN(sizeof(run), row_bytes - done));
	}
}

void dvg_ffb_fill(const disp_surface_t *target, struct dvg_box box, const struct dvg_paint *paint)
{
	struct dvg_box part = box;

	if (!is_drawable(target) || !clip(target, &part))
		return;
	if (!paint->bits && paint->rop3 == DVG_ROP_PATTERN) {
		fill_solid(target, &part, paint->foreground);
		return;
	}
	for (int64_t y = part.y; y < part.y + part.height; y++) {
		for (int64_t x = part.x; x < part.x + part.width; x++) {
			const bool set = is_foreground(paint, &box, x, y);
			const uint32_t color = set ? paint->foreground : paint->background;

			if (set || !paint->transparent)
				put(target, pixel_at(target, x, y), paint->rop3, color, color);
		}
	}
}

static uint32_t convert(const disp_surface_t *surface, const disp_surface_t *indexed, unsigned to,
			uint32_t value)
{
	return dvg_color_convert(indexed->palette,
				 (uint32_t)DVG_MAX(indexed->palette_valid_entries, 0),
				 surface->pixel_format, to, value);
}

/* A key is 0xRRGGBB, of which only the bits that the surface keeps can count, or an index. */
static bool matches_key(const disp_surface_t *surface, uint32_t value, uint32_t key)
{
	if (pixel_bytes(surface) == 1)
		return value == key;
	key = dvg_color_convert(NULL, 0, DISP_SURFACE_FORMAT_RGB888, surface->pixel_format, key);
	return !((convert(surface, surface, DISP_SURFACE_FORMAT_RGB888, value) ^
		  convert(surface, surface, DISP_SURFACE_FORMAT_RGB888, key)) &
		 0xffffff);
}

static void copy_pixel(const disp_surface_t *source, const uint8_t *from,
		       const disp_surface_t *target, uint8_t *to, const struct dvg_paint *paint)
{
	const uint32_t value = load(source, from);

	if (paint->chroma_mode) {
		const bool match =
			paint->chroma_mode & DISP_CHROMA_OP_DST_MATCH ?
				matches_key(target, load(target, to), paint->chroma_key) :
				matches_key(source, value, paint->chroma_key);

		if (match != !!(paint->chroma_mode & DISP_CHROMA_OP_DRAW))
			return;
	}
	put(target, to, paint->rop3, paint->foreground,
	    convert(source, pixel_bytes(source) == 1 ? source : target, target->pixel_format,
		    value));
}

/* The position in a source span whose pixel lies under the centre of a target pixel. */
static int64_t sample(int64_t position, int64_t to_length, int64_t from_length)
{
	return to_length == from_length ? position :
					  (2 * position + 1) * from_length / (2 * to_length);
}

static void copy_row(const disp_surface_t *source, const struct dvg_box *from, int64_t from_y,
		     const disp_surface_t *target, const struct dvg_box *to, struct dvg_box row,
		     const struct dvg_paint *paint)
{
	if (from->width == to->width && source->pixel_format == target->pixel_format &&
	    shift_of(source, 0) == shift_of(target, 0) && paint->rop3 == DVG_ROP_SOURCE &&
	    !paint->chroma_mode) {
		struct dvg_box part = { from->x + row.x - to->x, from_y, row.width, 1 };

		if (clip(source, &part))
			memmove(pixel_at(target, to->x + part.x - from->x, row.y),
				pixel_at(source, part.x, from_y),
				(size_t)part.width * pixel_bytes(source));
		return;
	}
	for (int64_t i = 0; i < row.width; i++) {
		const int64_t x = row.x + (to->x > from->x ? row.width - 1 - i : i);
		const int64_t from_x = from->x + sample(x - to->x, to->width, from->width);

		if (from_x >= 0 && from_x < source->width)
			copy_pixel(source, pixel_at(source, from_x, from_y), target,
				   pixel_at(target, x, row.y), paint);
	}
}

static bool is_sane(const struct dvg_box *box)
{
	return box->width > 0 && box->height > 0 && box->width <= LONGEST_SIDE &&
	       box->height <= LONGEST_SIDE;
}

void dvg_ffb_copy(const disp_surface_t *source, struct dvg_box from, const disp_surface_t *target,
		  struct dvg_box to, const struct dvg_paint *paint)
{
	struct dvg_box part = to;

	if (!is_drawable(source) || !is_drawable(target) || !is_sane(&from) || !is_sane(&to) ||
	    !clip(target, &part))
		return;
	for (int64_t i = 0; i < part.height; i++) {
		/* Away from the overlap, so that no pixel is overwritten before it is read. */
		const int64_t y = part.y + (to.y > from.y ? part.height - 1 - i : i);
		const int64_t from_y = from.y + sample(y - to.y, to.height, from.height);

		if (from_y >= 0 && from_y < source->height)
			copy_row(source, &from, from_y, target, &to,
				 (struct dvg_box){ part.x, y, part.width, 1 }, paint);
	}
}

void dvg_ffb_line(const disp_surface_t *target, int x1, int y1, int x2, int y2,
		  const struct dvg_paint *paint)
{
	const int64_t dx = (int64_t)x2 - x1, dy = (int64_t)y2 - y1;
	const int64_t width = DVG_MAX(dx, -dx), height = DVG_MAX(dy, -dy);
	const bool steep = height > width;
	const int64_t major = steep ? height : width, minor = steep ? width : height;
	const int64_t start = steep ? y1 : x1, end = steep ? y2 : x2;

	if (!is_drawable(target) || major > LONGEST_SIDE)
		return;
	const int64_t last =
		DVG_MIN(DVG_MAX(start, end), (steep ? target->height : target->width) - 1);

	/* Only steps that can reach the surface are taken, however long the line is. */
	for (int64_t along = DVG_MAX(DVG_MIN(start, end), 0); along <= last; along++) {
		const int64_t steps = DVG_MAX(along - start, start - along);
		const int64_t rise = major ? (2 * steps * minor + major) / (2 * major) : 0;
		const int64_t across = (steep ? x1 : y1) + ((steep ? dx : dy) < 0 ? -rise : rise);

		dvg_ffb_fill(
			target,
			(struct dvg_box){ steep ? across : along, steep ? along : across, 1, 1 },
			paint);
	}
}
