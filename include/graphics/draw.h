/* SPDX-License-Identifier: MIT */
/*
 * The 2D drawing tables: core, context and misc.
 *
 * The usual driver fills the core and context tables from <graphics/ffb.h> and then replaces the
 * entries that its hardware speeds up, if any.
 */
#include <graphics/display.h>

#ifndef _GRAPHICS_DRAW_H_INCLUDED
#define _GRAPHICS_DRAW_H_INCLUDED

#include <graphics/vmem.h>

#ifdef __cplusplus
extern "C" {
#endif

struct disp_draw_contextfuncs;
struct disp_draw_corefuncs;
struct disp_nl_accessfuncs;

/* Drawing state. After changing part of it, the caller runs the matching update_* entry. */
typedef struct disp_draw_context {
	int size; /* sizeof(disp_draw_context_t) */
	disp_adapter_t *adapter;
	void *gd_ctx;			    /* the driver's, as in the adapter */
	struct disp_draw_corefuncs *cfuncs; /* from devg_get_corefuncs */
	unsigned flags;
	disp_color_t fgcolor, bgcolor;

	/* Software versions, for requests that the hardware cannot serve. */
	struct disp_draw_corefuncs *corefuncs_sw;
	struct disp_draw_contextfuncs *ctxfuncs_sw;

	uint8_t *pat; /* an 8x8 fill pattern */
	unsigned short pat_xoff, pat_yoff;
	unsigned short pattern_format;
	unsigned short rop3; /* ternary raster operation */

	unsigned short chroma_mode; /* DISP_CHROMA_OP_* */
	disp_color_t chroma_color0, chroma_color1, chroma_mask;

	unsigned alpha_mode; /* DISP_ALPHA_* and DISP_BLEND_* */
	unsigned s_alpha;    /* the constant for DISP_ALPHA_M1_GLOBAL */
	unsigned d_alpha;    /* the constant for DISP_ALPHA_M2_GLOBAL */
	unsigned alpha_map_xoff, alpha_map_yoff;
	disp_surface_t *alpha_map;

	disp_surface_t *dsurf;		 /* the surface being drawn on */
	unsigned char *sysram_workspace; /* temporary storage for the driver */
	int sysram_workspace_size;
	unsigned plane_mask;

	/* Pixels on all four edges are inside the clip. */
	int clip_left, clip_top, clip_right, clip_bottom;
	int reserved0, reserved1, reserved2, reserved3;

	unsigned char *palette_lut;
	disp_color_t *dest_palette;
	int dest_palette_size;

	disp_fx_t xform_matrix[4];
	int xlate_x, xlate_y;

	unsigned line_flags;
	int line_join;
	uint32_t line_pat;
	int line_repeat, line_initial_offset, cap_style, poly_fill;

	disp_surface_t *dst_alpha_map;
	unsigned dst_alpha_map_xoff, dst_alpha_map_yoff;
	uintptr_t reserved[5];
} disp_draw_context_t;

/* Simple operations, with the colours passed in. There is a table for each surface format. */
typedef struct disp_draw_corefuncs {
	/* Block until the engine has finished, so that the CPU may touch the pixels. */
	void (*wait_idle)(disp_draw_context_t *ctx);
	int (*hw_idle)(disp_adapter_t *adapter, void *unused);

	void (*draw_span)(disp_draw_context_t *ctx, disp_color_t color, int x1, int x2, int y);
	void (*draw_span_list)(disp_draw_context_t *ctx, int count, disp_color_t color, int x1[],
			       int x2[], int y[]);
	void (*draw_solid_rect)(disp_draw_context_t *ctx, disp_color_t color, int x1, int y1,
				int x2, int y2);

	/* Pattern fills. A 0 bit is painted in bg by the pat entries and skipped by trans. */
	void (*draw_line_pat8x1)(disp_draw_context_t *ctx, disp_color_t fg, disp_color_t bg, int x1,
				 int x2, int y, uint8_t pat);
	void (*draw_line_trans8x1)(disp_draw_context_t *ctx, disp_color_t color, int x1, int x2,
				   int y, uint8_t pat);
	void (*draw_rect_pat8x8)(disp_draw_context_t *ctx, disp_color_t fg, disp_color_t bg, int x1,
				 int y1, int x2, int y2);
	void (*draw_rect_trans8x8)(disp_draw_context_t *ctx, disp_color_t color, int x1, int y1,
				   int x2, int y2);

	/* blit1 copies within ctx->dsurf, and blit2 from one surface to another. */
	void (*blit1)(disp_draw_context_t *ctx, int sx, int sy, int dx, int dy, int width,
		      int height);
	void (*blit2)(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst, int sx,
		      int sy, int dx, int dy, int width, int height);
	/* Expand a 1-bit image to two colours. */
	void (*draw_bitmap)(disp_draw_context_t *ctx, uint8_t *bits, int stride, int first_bit,
			    disp_color_t fg, disp_color_t bg, int transparent, int dx, int dy,
			    int width, int height);

	void (*update_draw_surface)(disp_draw_context_t *ctx);
	void (*update_pattern)(disp_draw_context_t *ctx);
	void (*scaled_blit)(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst,
			    int sx1, int sy1, int sx2, int sy2, int dx1, int dy1, int dx2, int dy2);
	void (*draw_line)(disp_draw_context_t *ctx, disp_color_t color, int x1, int y1, int x2,
			  int y2, unsigned flags);
	int (*fill_poly)(disp_draw_context_t *ctx, disp_color_t color, disp_point_t *points,
			 int count, unsigned flags);
	int (*get_bresenham_params)(disp_draw_context_t *ctx, int x1, int y1, int x2, int y2,
				    int *error, int *major, int *minor);
	void (*update_transform)(disp_draw_context_t *ctx);
	void (*update_clipping)(disp_draw_context_t *ctx);
	void (*blend_pixels)(disp_draw_context_t *ctx, disp_color_t color, int x[], int y[],
			     uint8_t alpha[], int count);
	struct disp_nl_accessfuncs *(*get_nlfuncs)(disp_draw_context_t *ctx, disp_surface_t *surf);
	void (*reserved[8])(void);
} disp_draw_corefuncs_t;

/* Operations that obey the colours, raster operation, key and blending in ctx, in any format. */
typedef struct disp_draw_contextfuncs {
	void (*draw_span)(disp_draw_context_t *ctx, unsigned x1, unsigned x2, unsigned y);
	void (*draw_span_list)(disp_draw_context_t *ctx, int count, int x1[], int x2[], int y[]);
	void (*draw_rect)(disp_draw_context_t *ctx, unsigned x1, unsigned y1, unsigned x2,
			  unsigned y2);
	void (*blit)(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst,
		     unsigned sx, unsigned sy, unsigned dx, unsigned dy, unsigned width,
		     unsigned height);
	void (*update_general)(disp_draw_context_t *ctx);
	void (*update_color)(disp_draw_context_t *ctx);
	void (*update_rop3)(disp_draw_context_t *ctx);
	void (*update_chroma)(disp_draw_context_t *ctx);
	void (*update_alpha)(disp_draw_context_t *ctx);
	void (*scaled_blit)(disp_draw_context_t *ctx, disp_surface_t *src, disp_surface_t *dst,
			    int sx1, int sy1, int sx2, int sy2, int dx1, int dy1, int dx2, int dy2);
	void (*update_planemask)(disp_draw_context_t *ctx);
	void (*draw_line)(disp_draw_context_t *ctx, int x1, int y1, int x2, int y2, unsigned flags);
	int (*fill_poly)(disp_draw_context_t *ctx, disp_point_t *points, int count, unsigned flags);
	int (*draw_polyline)(disp_draw_context_t *ctx, disp_point_t *points, int count, int width,
			     unsigned flags);
	void (*update_line)(disp_draw_context_t *ctx);
	void (*blend_pixels)(disp_draw_context_t *ctx, int x[], int y[], uint8_t alpha[],
			     int count);
	void (*reserved[8])(void);
} disp_draw_contextfuncs_t;

/* What get_2d_caps reports about drawing on a surface. */
typedef struct disp_2d_caps {
	int size; /* sizeof(disp_2d_caps_t) */
	unsigned accel_flags, flags;
	int min_stride, max_stride, stride_gran;
	unsigned poly_flags, poly_max_points;
} disp_2d_caps_t;

typedef enum {
	DISP_DRAW_DEVCTL_STATS = 1,
} disp_draw_devctl_t;

/* Setting up and looking after the drawing engine. */
typedef struct disp_draw_miscfuncs {
	/* Runs after the memory table's init and reset. optstring is as for the mode table's. */
	int (*init)(disp_adapter_t *adapter, char *optstring);
	void (*fini)(disp_adapter_t *adapter);
	void (*module_info)(disp_adapter_t *adapter, disp_module_info_t *info);

	/* Like their namesakes in the mode table, which new drivers should fill, less dispno. */
	int (*set_palette)(disp_adapter_t *adapter, int index, int count, disp_color_t *pal);
	int (*set_hw_cursor)(disp_adapter_t *adapter, uint8_t *fg_bmp, uint8_t *bg_bmp,
			     unsigned fg_color, unsigned bg_color, int hotspot_x, int hotspot_y,
			     int size_x, int size_y, int bmp_stride);
	void (*enable_hw_cursor)(disp_adapter_t *adapter);
	void (*disable_hw_cursor)(disp_adapter_t *adapter);
	void (*set_hw_cursor_pos)(disp_adapter_t *adapter, int x, int y);

	void (*flushrect)(disp_draw_context_t *ctx, int x1, int y1, int x2, int y2);
	int (*service_msg)(disp_draw_context_t *ctx, void *data_in, int nbytes, void *data_out,
			   int out_size);
	int (*get_2d_caps)(disp_adapter_t *adapter, disp_surface_t *surf, disp_2d_caps_t *caps);

	/* The unaccelerated tables; normally ffb_get_corefuncs and ffb_get_contextfuncs. */
	int (*get_corefuncs_sw)(disp_adapter_t *adapter, unsigned format,
				disp_draw_corefuncs_t *funcs, int tabsize);
	int (*get_contextfuncs_sw)(disp_adapter_t *adapter, disp_draw_contextfuncs_t *funcs,
				   int tabsize);

	int (*set_power_mode)(disp_adapter_t *adapter, pm_power_mode_t mode);
	int (*end_of_draw)(disp_adapter_t *adapter);
	/*
	 * Prepare a client process to draw. aper[] is the list from query_apertures, with vaddr
	 * filled in. This adapter is not the one that init saw: only the callback, the bus type,
	 * the ids and shmem are valid, so whatever the client needs has to be kept in shmem.
	 */
	int (*attach_external)(disp_adapter_t *adapter, disp_aperture_t aper[]);
	int (*detach_external)(disp_adapter_t *adapter);
	/* Bring the engine back to a usable state. */
	int (*recover)(disp_adapter_t *adapter);
	/* Block until all queued drawing is complete. */
	int (*wait_idle)(disp_adapter_t *adapter);
	int (*devctl)(disp_adapter_t *adapter, disp_draw_devctl_t cmd, void *data_in, int nbytes,
		      void *data_out, int *out_size);
	/* Notice that a client process has gone. */
#if __STDC_HOSTED__
	int (*terminate_notify)(disp_adapter_t *adapter, pid_t pid);
#else
	int (*terminate_notify)(disp_adapter_t *adapter, int pid);
#endif
	void (*set_memory_zone)(disp_adapter_t *adapter, int zone);
	void (*reserved[6])(void);
} disp_draw_miscfuncs_t;

/*
 * Required of every driver: fill funcs with DISP_ADD_FUNC. The misc table is fetched before any
 * init. The core table is fetched afterwards, once for each DISP_SURFACE_FORMAT_* in use.
 */
DISP_EXPORT int devg_get_miscfuncs(disp_adapter_t *adapter, disp_draw_miscfuncs_t *funcs,
				   int tabsize);
DISP_EXPORT int devg_get_corefuncs(disp_adapter_t *adapter, unsigned pixel_format,
				   disp_draw_corefuncs_t *funcs, int tabsize);
DISP_EXPORT int devg_get_contextfuncs(disp_adapter_t *adapter, disp_draw_contextfuncs_t *funcs,
				      int tabsize);

typedef int (*get_miscfuncs_t)(disp_adapter_t *adapter, disp_draw_miscfuncs_t *funcs, int tabsize);
typedef int (*get_corefuncs_t)(disp_adapter_t *adapter, unsigned pixel_format,
			       disp_draw_corefuncs_t *funcs, int tabsize);
typedef int (*get_contextfuncs_t)(disp_adapter_t *adapter, disp_draw_contextfuncs_t *funcs,
				  int tabsize);

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_DRAW_H_INCLUDED */
