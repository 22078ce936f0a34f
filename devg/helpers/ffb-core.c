/* SPDX-License-Identifier: MIT */
/* The software core table. Colours are pixel values in the format of the surface drawn on. */
#include "devg/helpers/ffb.h"

static const struct dvg_paint plain_copy = { .rop3 = DVG_ROP_SOURCE };

/* The CPU is never behind, and the entries keep no state. */
static void nothing_to_do(disp_draw_context_t *ctx)
{
	(void)ctx;
}

static int hw_idle(disp_adapter_t *adapter, void *unused)
{
	(void)adapter;
	(void)unused;
	return 1;
}

static void draw_solid_rect(disp_draw_context_t *ctx, disp_color_t color, int x1, int y1, int x2,
			    int y2)
{
	dvg_ffb_fill(ctx->dsurf, dvg_box_between(x1, y1, x2, y2),
		     &(struct dvg_paint){ .rop3 = DVG_ROP_PATTERN, .foreground = color });
}

static void draw_span(disp_draw_context_t *ctx, disp_color_t color, int x1, int x2, int y)
{
	draw_solid_rect(ctx, color, x1, y, x2, y);
}

static void draw_span_list(disp_draw_context_t *ctx, int count, disp_color_t color, int x1[],
			   int x2[], int y[])
{
	for (int i = 0; i < count; i++)
		draw_span(ctx, color, x1[i], x2[i], y[i]);
}

/* `background` is NULL for a transparent pattern. */
static struct dvg_paint two_colors(const uint8_t *bits, disp_color_t foreground,
				   const disp_color_t *background)
{
	return (struct dvg_paint){ .rop3 = DVG_ROP_PATTERN,
				   .foreground = foreground,
				   .background = background ? *background : 0,
				   .bits = bits,
				   .transparent = !background };
}

/* The pattern's top bit falls on x1. */
static void pattern_line(disp_draw_context_t *ctx, struct dvg_paint paint, int x1, int x2, int y)
{
	paint.tile_rows = 1;
	paint.first_bit = (int)((0u - (unsigned)x1) % 8);
	dvg_ffb_fill(ctx->dsurf, dvg_box_between(x1, y, x2, y), &paint);
}

static void draw_line_pat8x1(disp_draw_context_t *ctx, disp_color_t fg, disp_color_t bg, int x1,
			     int x2, int y, uint8_t pat)
{
	pattern_line(ctx, two_colors(&pat, fg, &bg), x1, x2, y);
}

static void draw_line_trans8x1(disp_draw_context_t *ctx, disp_color_t color, int x1, int x2, int y,
			       uint8_t pat)
{
	pattern_line(ctx, two_colors(&pat, color, NULL), x1, x2, y);
}

static void pattern_rect(disp_draw_context_t *ctx, struct dvg_paint paint, struct dvg_box box)
{
	paint.tile_rows = 8;
	paint.first_bit = ctx->pat_xoff;
	paint.first_row = ctx->pat_yoff;
	dvg_ffb_fill(ctx->dsurf, box, &paint);
}

static void draw_rect_pat8x8(disp_draw_context_t *ctx, disp_color_t fg, disp_color_t bg, int x1,
			     int y1, int x2, int y2)
{
	pattern_rect(ctx, two_colors(ctx->pat, fg, &bg), dvg_box_between(x1, y1, x2, y2));
}

static void draw_rect_trans8x8(disp_draw_context_t *ctx, disp_color_t color, int x1, int y1, int x2,
			       int y2)
{
	pattern_rect(ctx, two_colors(ctx->pat, color, NULL), dvg_box_between(x1, y1, x2, y2));
}

static void draw_bitmap(disp_draw_context_t *ctx, uint8_t *bits, int stride, int first_bit,
			disp_color_t fg, disp_color_t bg, int transparent, int dx, int dy,
			int width, int height)
{
	struct dvg_paint paint = two_colors(bits, fg, transparent ? NULL : &bg);

	paint.bits_stride = stride;
	paint.first_bit = first_bit;
	dvg_ffb_fill(ctx->dsurf, (struct dvg_box){ dx, dy, width, height }, &paint);
}

void ffb_core_blit2(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst, int sx,
		    int sy, int dx, int dy, int width, int height)
{
	(void)ctx;
	dvg_ffb_copy(src, (struct dvg_box){ sx, sy, width, height }, dst,
		     (struct dvg_box){ dx, dy, width, height }, &plain_copy);
}

static void blit1(disp_draw_context_t *ctx, int sx, int sy, int dx, int dy, int width, int height)
{
	ffb_core_blit2(ctx, ctx->dsurf, ctx->dsurf, sx, sy, dx, dy, width, height);
}

static void scaled_blit(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst, int sx1,
			int sy1, int sx2, int sy2, int dx1, int dy1, int dx2, int dy2)
{
	(void)ctx;
	dvg_ffb_copy(src, dvg_box_between(sx1, sy1, sx2, sy2), dst,
		     dvg_box_between(dx1, dy1, dx2, dy2), &plain_copy);
}

static void draw_line(disp_draw_context_t *ctx, disp_color_t color, int x1, int y1, int x2, int y2,
		      unsigned flags)
{
	(void)flags;
	dvg_ffb_line(ctx->dsurf, x1, y1, x2, y2,
		     &(struct dvg_paint){ .rop3 = DVG_ROP_PATTERN, .foreground = color });
}

int ffb_get_corefuncs(disp_adapter_t *adapter, unsigned format, disp_draw_corefuncs_t *funcs,
		      int tabsize)
{
	(void)adapter;
	if (!dvg_ffb_can_draw(format)) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "no software drawing in format 0x%x", format);
		return -1;
	}
#define ADD(entry, function) DISP_ADD_FUNC(disp_draw_corefuncs_t, funcs, entry, function, tabsize)
	ADD(wait_idle, nothing_to_do);
	ADD(hw_idle, hw_idle);
	ADD(draw_span, draw_span);
	ADD(draw_span_list, draw_span_list);
	ADD(draw_solid_rect, draw_solid_rect);
	ADD(draw_line_pat8x1, draw_line_pat8x1);
	ADD(draw_line_trans8x1, draw_line_trans8x1);
	ADD(draw_rect_pat8x8, draw_rect_pat8x8);
	ADD(draw_rect_trans8x8, draw_rect_trans8x8);
	ADD(blit1, blit1);
	ADD(blit2, ffb_core_blit2);
	ADD(draw_bitmap, draw_bitmap);
	ADD(update_draw_surface, nothing_to_do);
	ADD(update_pattern, nothing_to_do);
	ADD(scaled_blit, scaled_blit);
	ADD(draw_line, draw_line);
	ADD(update_transform, nothing_to_do);
	ADD(update_clipping, nothing_to_do);
	return 0;
}

int ffb_get_2d_caps(disp_adapter_t *adapter, disp_surface_t *surf, disp_2d_caps_t *caps)
{
	(void)adapter;
	if (surf && !dvg_ffb_can_draw(surf->pixel_format))
		return -1;
	*caps = (disp_2d_caps_t){
		.size = sizeof(*caps), .min_stride = 1, .max_stride = INT32_MAX, .stride_gran = 1
	};
	return 0;
}
