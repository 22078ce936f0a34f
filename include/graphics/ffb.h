/* SPDX-License-Identifier: MIT */
/*
 * Software drawing on linear frame buffers, for whatever a driver does not accelerate.
 *
 * It takes RGB and indexed surfaces of 8 to 32 bits a pixel, and clips to them. Colours are pixel
 * values in the format of the surface drawn on. The context table obeys fgcolor, rop3 (0 copies)
 * and, in blits, the chroma key. Polygons, wide lines and blending are not provided: those entries
 * stay NULL, and the alpha members of the context are ignored.
 */
#ifndef _GRAPHICS_FFB_H_INCLUDED
#define _GRAPHICS_FFB_H_INCLUDED

#include <graphics/display.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

/*
 * Fill a table with the software entries. The signatures are those of devg_get_corefuncs and
 * devg_get_contextfuncs, which can simply forward here.
 */
int ffb_get_corefuncs(disp_adapter_t *adapter, unsigned format, disp_draw_corefuncs_t *funcs,
		      int tabsize);
int ffb_get_contextfuncs(disp_adapter_t *adapter, disp_draw_contextfuncs_t *funcs, int tabsize);

/* A get_2d_caps entry for a driver that draws in software. */
int ffb_get_2d_caps(disp_adapter_t *adapter, disp_surface_t *surf, disp_2d_caps_t *caps);

/* The software blit2, for an accelerated one to fall back on. */
void ffb_core_blit2(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst, int sx,
		    int sy, int dx, int dy, int width, int height);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_FFB_H_INCLUDED */
