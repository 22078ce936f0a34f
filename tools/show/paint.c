/* SPDX-License-Identifier: MIT */
#include "tools/show/paint.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define GLYPH_WIDTH 4.0
#define GLYPH_HEIGHT 6.0
#define GLYPH_ADVANCE 5.7
#define STROKE_RADIUS 0.36

/* Strokes on a grid of 5 by 7 points: two digits a point, x then y, and a space lifts the pen. */
static const char *const glyphs[128] = {
	['0'] = "103041453616050110 2323",
	['1'] = "112026 1636",
	['2'] = "01103041420506 0646",
	['3'] = "011030414233 23334445361605",
	['4'] = "3630030444",
	['5'] = "400002324345361605",
	['6'] = "301001051636454433 3303",
	['7'] = "00404126",
	['8'] = "13020110304142331304051636454433",
	['9'] = "163645413010010213 1343",
	['A'] = "0602204246 0444",
	['B'] = "0333424130000636454433",
	['C'] = "4130100105163645",
	['D'] = "00304145360600",
	['E'] = "40000646 0333",
	['F'] = "400006 0333",
	['G'] = "41301001051636454323",
	['H'] = "0006 4046 0343",
	['I'] = "1030 2026 1636",
	['J'] = "4045361605",
	['K'] = "0006 401303 1346",
	['L'] = "000646",
	['M'] = "0600234046",
	['N'] = "06004640",
	['O'] = "103041453616050110",
	['P'] = "06003041423303",
	['Q'] = "103041453616050110 2446",
	['R'] = "06003041423303 2346",
	['S'] = "413010010213334445361605",
	['T'] = "0040 2026",
	['U'] = "000516364540",
	['V'] = "002640",
	['W'] = "0016233640",
	['X'] = "0046 4006",
	['Y'] = "002340 2326",
	['Z'] = "00400646",
	['.'] = "2626",
	[','] = "2516",
	[':'] = "2222 2525",
	['-'] = "1333",
	['/'] = "3016",
	['('] = "30212536",
	[')'] = "10212516",
	['+'] = "0343 2125",
	['_'] = "0646",
	['@'] = "4424224244 42413010010516 1636",
};

static double unit(double value)
{
	return fmin(fmax(value, 0), 1);
}

uint32_t paint_mix(uint32_t from, uint32_t to, double part)
{
	uint32_t mixed = 0;

	for (unsigned shift = 0; shift < 32; shift += 8)
		mixed |= (uint32_t)((from >> shift & 0xff) * (1 - part) +
				    (to >> shift & 0xff) * part + 0.5)
			 << shift;
	return mixed;
}

/* `depth` is how far inside the shape the pixel's centre is. */
static void cover(uint32_t *pixel, uint32_t color, double depth)
{
	const double alpha = unit(depth + 0.5) * (color >> 24) / 255;
	const double total = alpha + (1 - alpha) * (*pixel >> 24) / 255;

	if (alpha > 0)
		*pixel = (paint_mix(*pixel, color, alpha / total) & 0xffffff) |
			 (uint32_t)(total * 255 + 0.5) << 24;
}

static struct devg_rect pixels_of(const struct picture *picture, struct box box)
{
	const int32_t x = (int32_t)fmax(box.x, 0), y = (int32_t)fmax(box.y, 0);

	return (struct devg_rect){ x, y, (int32_t)fmin(ceil(box.x + box.width), picture->width) - x,
				   (int32_t)fmin(ceil(box.y + box.height), picture->height) - y };
}

void paint_box(const struct picture *picture, struct box box, double radius, uint32_t color)
{
	const struct devg_rect area = pixels_of(picture, box);

	for (int32_t y = area.y; y < area.y + area.height; y++) {
		const double dy = fabs(y + 0.5 - box.y - box.height / 2) - box.height / 2 + radius;

		for (int32_t x = area.x; x < area.x + area.width; x++) {
			const double dx =
				fabs(x + 0.5 - box.x - box.width / 2) - box.width / 2 + radius;

			cover(&picture->pixels[(size_t)y * picture->width + (size_t)x], color,
			      radius - (dx > 0 && dy > 0 ? sqrt(dx * dx + dy * dy) : fmax(dx, dy)));
		}
	}
}

static double distance_to_glyph(const char *strokes, double x, double y)
{
	double nearest = INFINITY;

	for (const char *from = strokes; from[0] && from[2]; from += from[2] == ' ' ? 3 : 2) {
		if (from[2] == ' ')
			continue;
		const double px = x - (from[0] - '0'), py = y - (from[1] - '0');
		const double dx = from[2] - from[0], dy = from[3] - from[1];
		const double along = unit((px * dx + py * dy) / fmax(dx * dx + dy * dy, 1));

		nearest = fmin(nearest, hypot(px - along * dx, py - along * dy));
	}
	return nearest;
}

static void paint_glyph(const struct picture *picture, const char *strokes, double left, double top,
			double scale, uint32_t color)
{
	const double radius = fmax(STROKE_RADIUS * scale, 0.5), margin = radius + 1;
	const struct devg_rect area =
		pixels_of(picture, (struct box){ left - margin, top - margin,
						 GLYPH_WIDTH * scale + 2 * margin,
						 GLYPH_HEIGHT * scale + 2 * margin });

	for (int32_t y = area.y; y < area.y + area.height; y++)
		for (int32_t x = area.x; x < area.x + area.width; x++)
			cover(&picture->pixels[(size_t)y * picture->width + (size_t)x], color,
			      radius - scale * distance_to_glyph(strokes, (x + 0.5 - left) / scale,
								 (y + 0.5 - top) / scale));
}

void paint_text(const struct picture *picture, struct box box, const char *text, uint32_t color)
{
	const double length = ((double)strlen(text) - 1) * GLYPH_ADVANCE + GLYPH_WIDTH;
	const double scale = fmin(box.height / GLYPH_HEIGHT, box.width / length);
	const double left = box.x + (box.width - length * scale) / 2;
	const double top = box.y + (box.height - GLYPH_HEIGHT * scale) / 2;

	for (size_t i = 0; text[i]; i++) {
		const unsigned char letter = (unsigned char)toupper((unsigned char)text[i]);

		if (letter < sizeof(glyphs) / sizeof(glyphs[0]) && glyphs[letter])
			paint_glyph(picture, glyphs[letter],
				    left + (double)i * GLYPH_ADVANCE * scale, top, scale, color);
	}
}
