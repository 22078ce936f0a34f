/* SPDX-License-Identifier: MIT */
/* The software context table, which obeys the context's colour, raster operation and key. */
#include "devg/helpers/ffb.h"

/* A context that was only zeroed copies, so 0 does not stand for the all-black operation. */
static struct dvg_paint paint_of(const disp_draw_context_t *ctx, uint8_t plain_rop3)
{
	return (struct dvg_paint){ .rop3 = ctx->rop3 ? (uint8_t)ctx->rop3 : plain_rop3,
				   .foreground = ctx->fgcolor,
				   .chroma_mode = ctx->chroma_mode,
				   .chroma_key = ctx->chroma_color0 };
}

/* Every entry reads the context afresh. */
static void update(disp_draw_context_t *ctx)
{
	(void)ctx;
}

static void fill(disp_draw_context_t *ctx, struct dvg_box box)
{
	const struct dvg_paint paint = paint_of(ctx, DVG_ROP_PATTERN);

	dvg_ffb_fill(ctx->dsurf, box, &paint);
}

static void draw_rect(disp_draw_context_t *ctx, unsigned x1, unsigned y1, unsigned x2, unsigned y2)
{
	fill(ctx, dvg_box_between(x1, y1, x2, y2));
}

static void draw_span(disp_draw_context_t *ctx, unsigned x1, unsigned x2, unsigned y)
{
	draw_rect(ctx, x1, y, x2, y);
}

static void draw_span_list(disp_draw_context_t *ctx, int count, int x1[], int x2[], int y[])
{
	for (int i = 0; i < count; i++)
		fill(ctx, dvg_box_between(x1[i], y[i], x2[i], y[i]));
}

static void blit(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst, unsigned sx,
		 unsigned sy, unsigned dx, unsigned dy, unsigned width, unsigned height)
{
	const struct dvg_paint paint = paint_of(ctx, DVG_ROP_SOURCE);

	dvg_ffb_copy(src, (struct dvg_box){ sx, sy, width, height }, dst,
		     (struct dvg_box){ dx, dy, width, height }, &paint);
}

static void scaled_blit(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst, int sx1,
			int sy1, int sx2, int sy2, int dx1, int dy1, int dx2, int dy2)
{
	const struct dvg_paint paint = paint_of(ctx, DVG_ROP_SOURCE);

	dvg_ffb_copy(src, dvg_box_between(sx1, sy1, sx2, sy2), dst,
		     dvg_box_between(dx1, dy1, dx2, dy2), &paint);
}

static void draw_line(disp_draw_context_t *ctx, int x1, int y1, int x2, int y2, unsigned flags)
{
	const struct dvg_paint paint = paint_of(ctx, DVG_ROP_PATTERN);

	(void)flags;
	dvg_ffb_line(ctx->dsurf, x1, y1, x2, y2, &paint);
}

int ffb_get_contextfuncs(disp_adapter_t *adapter, disp_draw_contextfuncs_t *funcs, int tabsize)
{
	(void)adapter;
#define ADD(entry, function) \
	DISP_ADD_FUNC(disp_draw_contextfuncs_t, funcs, entry, function, tabsize)
	ADD(draw_span, draw_span);
	ADD(draw_span_list, draw_span_list);
	ADD(draw_rect, draw_rect);
	ADD(blit, blit);
	ADD(update_general, update);
	ADD(update_color, update);
	ADD(update_rop3, update);
	ADD(update_chroma, update);
	ADD(scaled_blit, scaled_blit);
	ADD(draw_line, draw_line);
	ADD(update_line, update);
	return 0;
}
