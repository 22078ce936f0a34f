/* SPDX-License-Identifier: MIT */
/*
 * FIMD's five windows, as layers. They do not scale, and lie in a fixed order with window 0 at the
 * back. The entries only check and note a change; layer_update_end gives the chip all of them, to
 * take up at one retrace.
 */
#include "exynos.h"

#define WORD_BYTES 4 /* a window starts on one, in memory and on the screen */
#define LONG_BURST_ROW_BYTES 512
#define OVER (DISP_BLEND_SRC_M1 | DISP_BLEND_DST_1mM1)
#define KEY_HIDES (DISP_CHROMA_OP_SRC_MATCH | DISP_CHROMA_OP_NO_DRAW)

/* The chip shows the top of each 64 bits first, so little-endian pixels are swapped. */
const struct exynos_format exynos_formats[FORMAT_COUNT] = {
	{ DISP_LAYER_FORMAT_ARGB8888, DISP_SURFACE_FORMAT_ARGB8888, 4,
	  WINCON_XRGB8888 | WINCON_SWAP_WORDS,
	  WINCON_ARGB8888 | WINCON_SWAP_WORDS | WINCON_PIXEL_ALPHA | WINCON_ALPHA_8_BITS, 0 },
	{ DISP_LAYER_FORMAT_RGB565, DISP_SURFACE_FORMAT_RGB565, 2,
	  WINCON_RGB565 | WINCON_SWAP_HALVES, 0, 0x070307 },
	{ DISP_LAYER_FORMAT_ARGB1555, DISP_SURFACE_FORMAT_ARGB1555, 2,
	  WINCON_ARGB1555 | WINCON_SWAP_HALVES,
	  WINCON_ARGB1555 | WINCON_SWAP_HALVES | WINCON_PIXEL_ALPHA, 0x070707 },
	/* Last, because only window 0 is given a palette. */
	{ DISP_LAYER_FORMAT_PAL8, DISP_SURFACE_FORMAT_PAL8, 1, WINCON_PAL8 | WINCON_SWAP_BYTES, 0,
	  0 },
};

static int format_count(int layer)
{
	return layer == 0 ? FORMAT_COUNT : FORMAT_COUNT - 1;
}

/* Whether the chip can fetch or place these pixels of an area of that size. */
static bool fits(const struct exynos_window *window, struct exynos_rect rect, int width, int height)
{
	if (!window->format || rect.x < 0 || rect.y < 0 || rect.width < 1 || rect.height < 1 ||
	    rect.width > width - rect.x || rect.height > height - rect.y ||
	    rect.width > MAX_WIDTH || rect.height > MAX_HEIGHT)
		return false;
	const int pixel_bytes = window->format->pixel_bytes, row_bytes = rect.width * pixel_bytes;

	return rect.x * pixel_bytes % WORD_BYTES == 0 && row_bytes % FETCH_BYTES == 0 &&
	       row_bytes >= MIN_ROW_BYTES;
}

static bool fits_surface(const struct exynos_window *window, struct exynos_rect source)
{
	return fits(window, source, window->surface_width, window->surface_height);
}

static bool can_show(const struct exynos *exynos, const struct exynos_window *window,
		     struct exynos_rect dest)
{
	return fits_surface(window, window->source) &&
	       fits(window, dest, exynos->width, exynos->height) &&
	       dest.width == window->source.width && dest.height == window->source.height;
}

/* ---- The chip ---- */

static void hw_place(uintptr_t fimd, unsigned w, const struct exynos_window *window)
{
	const struct exynos_rect source = window->source, dest = window->dest;
	const uint32_t row_bytes = (uint32_t)(source.width * window->format->pixel_bytes);
	const uint32_t start = window->address + (uint32_t)source.y * window->stride_bytes +
			       (uint32_t)(source.x * window->format->pixel_bytes);

	out32(fimd + VIDW_START(w), start);
	out32(fimd + VIDW_END(w), start + (uint32_t)source.height * window->stride_bytes);
	out32(fimd + VIDW_ROW(w), VIDW_ROW_BYTES(row_bytes, window->stride_bytes - row_bytes));
	out32(fimd + VIDOSD_TOP_LEFT(w), VIDOSD_POINT(dest.x, dest.y));
	out32(fimd + VIDOSD_BOTTOM_RIGHT(w),
	      VIDOSD_POINT(dest.x + dest.width - 1, dest.y + dest.height - 1));
	if (w < WINDOWS_WITH_PIXEL_COUNT)
		out32(fimd + VIDOSD_PIXELS(w), (uint32_t)(dest.width * dest.height));
}

static bool blends_by_pixel(const struct exynos_window *window)
{
	return window->uses_pixel_alpha && window->format->wincon_with_alpha;
}

/*
 * Alpha 0 is the whole window's, or that of pixels whose one bit is clear; alpha 1 is opaque. Each
 * is given for red, green and blue, and its two nibbles lie in different registers.
 */
static void hw_mix(uintptr_t fimd, unsigned w, const struct exynos_window *window)
{
	const uint32_t alpha = blends_by_pixel(window) ? 0 : UINT8_MAX - window->transparency;

	out32(fimd + VIDOSD_ALPHA_HIGH(w), (alpha >> 4) * 0x111000 | 0xfff);
	out32(fimd + VIDW_ALPHA_LOW(w, 0), (alpha & 0xf) * 0x010101);
	out32(fimd + VIDW_ALPHA_LOW(w, 1), 0x0f0f0f);
	out32(fimd + KEY_COLOR(w), window->key);
	out32(fimd + KEYCON(w),
	      window->keyed ? KEYCON_ENABLE | KEYCON_BLEND | window->format->key_ignored : 0);
}

static void hw_load(struct exynos *exynos, unsigned w)
{
	const struct exynos_window *const window = &exynos->windows[w];
	const struct exynos_format *const format = window->format;
	uint32_t wincon = 0;

	exynos->channels &= ~SHADOWCON_CHANNEL(w);
	if (window->enabled && can_show(exynos, window, window->dest)) {
		hw_place(exynos->registers, w, window);
		if (w != 0)
			hw_mix(exynos->registers, w, window);
		wincon = WINCON_ENABLE |
			 (blends_by_pixel(window) ? format->wincon_with_alpha : format->wincon);
		if (window->dest.width * format->pixel_bytes < LONG_BURST_ROW_BYTES)
			wincon |= WINCON_SHORT_BURSTS;
		exynos->channels |= SHADOWCON_CHANNEL(w);
	}
	out32(exynos->registers + WINCON(w), wincon);
}

static void hw_update(struct exynos *exynos, uint64_t windows)
{
	out32(exynos->registers + SHADOWCON, exynos->channels | SHADOWCON_HOLD_ALL);
	for (unsigned w = 0; w < WINDOW_COUNT; w++)
		if (windows >> w & 1)
			hw_load(exynos, w);
	out32(exynos->registers + SHADOWCON, exynos->channels);
}

void exynos_windows_reset(struct exynos *exynos)
{
	for (unsigned w = 0; w < WINDOW_COUNT; w++) {
		exynos->windows[w] = (struct exynos_window){ 0 };
		out32(exynos->registers + WINMAP(w), 0);
	}
	for (unsigned w = 1; w < WINDOW_COUNT; w++) {
		out32(exynos->registers + BLENDEQ(w), BLENDEQ_OVER);
		out32(exynos->registers + KEY_ALPHA(w), 0);
	}
	out32(exynos->registers + BLENDCON, BLENDCON_8_BITS);
	out32(exynos->registers + WPALCON, WPALCON_WINDOW_0_RGB888);
	hw_update(exynos, UINT64_MAX);
}

/* ---- The table's entries ---- */

static struct exynos_window *window_of(disp_adapter_t *adapter, int dispno, int layer)
{
	struct exynos *const exynos = adapter->ms_ctx;

	return dispno == 0 && layer >= 0 && layer < WINDOW_COUNT ? &exynos->windows[layer] : NULL;
}

static int query(disp_adapter_t *adapter, int dispno, int layer, int index,
		 disp_layer_query_t *info)
{
	if (!window_of(adapter, dispno, layer) || index < 0 || index >= format_count(layer))
		return -1;
	const struct exynos_format *const format = &exynos_formats[index];

	*info = (disp_layer_query_t){
		.size = info->size,
		.pixel_format = format->layer_format,
		.caps = DISP_LAYER_CAP_PAN_SOURCE | DISP_LAYER_CAP_PAN_DEST |
			DISP_LAYER_CAP_SIZE_DEST | DISP_LAYER_CAP_DISABLE |
			(layer ? DISP_LAYER_CAP_ALPHA_WITH_CHROMA : DISP_LAYER_CAP_MAIN_DISPLAY),
		.src_max_width = MAX_STRIDE_BYTES / format->pixel_bytes,
		.src_max_height = INT16_MAX,
		.src_max_viewport_width = MAX_WIDTH,
		.src_max_viewport_height = MAX_HEIGHT,
		.dst_max_width = MAX_WIDTH,
		.dst_max_height = MAX_HEIGHT,
		.dst_min_width = MIN_ROW_BYTES / format->pixel_bytes,
		.dst_min_height = 1,
		.max_scaleup_x = 1,
		.max_scaleup_y = 1,
		.max_scaledown_x = 1,
		.max_scaledown_y = 1,
		.order_mask = UINT64_C(1) << layer,
		.output_mask = 1,
	};
	if (layer == 0) /* nothing lies behind it */
		return 0;
	info->alpha_valid_flags = OVER | DISP_ALPHA_M1_GLOBAL |
				  (format->wincon_with_alpha ? DISP_ALPHA_M1_SRC_PIXEL_ALPHA : 0);
	info->chromakey_caps =
		DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE | DISP_LAYER_CHROMAKEY_CAP_SHOWTHROUGH;
	return 0;
}

static int enable(disp_adapter_t *adapter, int dispno, int layer)
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);

	if (!window || !can_show(adapter->ms_ctx, window, window->dest))
		return -1;
	window->enabled = true;
	return 0;
}

static int disable(disp_adapter_t *adapter, int dispno, int layer)
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);

	if (!window)
		return -1;
	window->enabled = false;
	return 0;
}

static void reset(disp_adapter_t *adapter, int dispno, int layer)
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);

	if (window)
		*window = (struct exynos_window){ 0 };
}

static int set_surface(disp_adapter_t *adapter, int dispno, int layer, unsigned layer_format,
		       disp_surface_t *surfaces[])
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);
	const disp_surface_t *const surface = surfaces[0];
	int index = 0;

	while (index < format_count(layer) && exynos_formats[index].layer_format != layer_format)
		index++;
	if (!window || index == format_count(layer) || surface->paddr > UINT32_MAX ||
	    (surface->paddr | surface->stride) % FETCH_BYTES || surface->stride > MAX_STRIDE_BYTES)
		return -1;
	window->format = &exynos_formats[index];
	window->address = (uint32_t)surface->paddr;
	window->stride_bytes = surface->stride;
	window->surface_width = surface->width;
	window->surface_height = surface->height;
	return 0;
}

static int set_source_viewport(disp_adapter_t *adapter, int dispno, int layer, int x1, int y1,
			       int x2, int y2)
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);
	const struct exynos_rect source = { x1, y1, x2 - x1 + 1, y2 - y1 + 1 };

	if (!window || !fits_surface(window, source))
		return -1;
	window->source = source;
	return 0;
}

static int set_dest_viewport(disp_adapter_t *adapter, int dispno, int layer, int x1, int y1, int x2,
			     int y2)
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);
	const struct exynos_rect dest = { x1, y1, x2 - x1 + 1, y2 - y1 + 1 };

	if (!window || !can_show(adapter->ms_ctx, window, dest))
		return -1;
	window->dest = dest;
	return 0;
}

static int set_blending(disp_adapter_t *adapter, int dispno, int layer, unsigned mode, int m1,
			int m2)
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);
	const bool is_global = mode == (OVER | DISP_ALPHA_M1_GLOBAL) && m1 >= 0 && m1 <= UINT8_MAX;
	const bool by_pixel = mode == (OVER | DISP_ALPHA_M1_SRC_PIXEL_ALPHA) && window &&
			      (!window->format || window->format->wincon_with_alpha);

	(void)m2;
	if (!window || (mode && (layer == 0 || !(is_global || by_pixel))))
		return -1;
	window->uses_pixel_alpha = by_pixel;
	window->transparency = is_global ? (uint8_t)(UINT8_MAX - m1) : 0;
	return 0;
}

static int set_chromakey(disp_adapter_t *adapter, int dispno, int layer, unsigned mode,
			 disp_color_t color0, disp_color_t color1, disp_color_t mask)
{
	struct exynos_window *const window = window_of(adapter, dispno, layer);

	(void)color1;
	(void)mask;
	if (!window || (mode && (layer == 0 || mode != KEY_HIDES)))
		return -1;
	window->keyed = mode;
	window->key = color0 & 0xffffff;
	return 0;
}

static void update_begin(disp_adapter_t *adapter, int dispno, uint64_t layers)
{
	(void)adapter;
	(void)dispno;
	(void)layers;
}

static void update_end(disp_adapter_t *adapter, int dispno, uint64_t layers, int wait_vsync)
{
	if (dispno != 0)
		return;
	hw_update(adapter->ms_ctx, layers);
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
}

void exynos_windows_add_funcs(disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_query, query, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_enable, enable, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_disable, disable, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_reset, reset, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_set_surface, set_surface, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_set_source_viewport, set_source_viewport,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_set_dest_viewport, set_dest_viewport, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_set_blending, set_blending, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_set_chromakey, set_chromakey, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_update_begin, update_begin, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, layer_update_end, update_end, tabsize);
}
