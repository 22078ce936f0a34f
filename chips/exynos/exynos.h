/* SPDX-License-Identifier: MIT */
/* FIMD, the display controller of the Exynos 4210: its registers, and what the files share. */
#ifndef EXYNOS_H
#define EXYNOS_H

#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define VIDCON0 0x000
#define VIDCON0_ENABLE 0x3u /* at once, and frame by frame */
#define VIDCON0_DIVIDE 0x10u
#define VIDCON0_DIVISOR(n) (((n)-1) << 6)
#define VIDCON1 0x004
#define VIDCON1_VSYNC_LOW 0x020u
#define VIDCON1_HSYNC_LOW 0x040u
#define VIDCON1_CLOCK_RUNS 0x200u /* through an underrun */
#define VIDTCON0 0x010		  /* vertical */
#define VIDTCON1 0x014		  /* horizontal */
#define VIDTCON_BLANK(back, front, sync) (((back)-1) << 16 | ((front)-1) << 8 | ((sync)-1))
#define VIDTCON2 0x018
#define VIDTCON2_SIZE(width, height) (((height)-1) << 11 | ((width)-1))

#define WINCON(w) (0x020 + 4 * (w))
#define WINCON_ENABLE 0x00001u
#define WINCON_ALPHA_8_BITS 0x00002u /* with the next; else one bit picks alpha 0 or alpha 1 */
#define WINCON_PIXEL_ALPHA 0x00040u
#define WINCON_PAL8 (0x3u << 2)
#define WINCON_RGB565 (0x5u << 2)
#define WINCON_ARGB1555 (0x6u << 2)
#define WINCON_XRGB8888 (0xbu << 2)
#define WINCON_ARGB8888 (0xdu << 2)
#define WINCON_SHORT_BURSTS 0x00400u
#define WINCON_SWAP_WORDS 0x08000u
#define WINCON_SWAP_HALVES 0x10000u
#define WINCON_SWAP_BYTES 0x20000u

#define SHADOWCON 0x034
#define SHADOWCON_CHANNEL(w) (1u << (w))
#define SHADOWCON_HOLD_ALL 0x7c00u /* no window takes up its new registers */

#define VIDOSD_TOP_LEFT(w) (0x040 + 16 * (w))
#define VIDOSD_BOTTOM_RIGHT(w) (0x044 + 16 * (w))
#define VIDOSD_POINT(x, y) ((uint32_t)(x) << 11 | (uint32_t)(y))
#define VIDOSD_ALPHA_HIGH(w) (0x048 + 16 * (w))		  /* windows 1 to 4 */
#define VIDOSD_PIXELS(w) ((w) ? 0x04c + 16 * (w) : 0x048) /* windows 0 to 2 */
#define WINDOWS_WITH_PIXEL_COUNT 3
#define VIDW_START(w) (0x0a0 + 8 * (w))
#define VIDW_END(w) (0x0d0 + 8 * (w))
#define VIDW_ROW(w) (0x100 + 4 * (w))
#define VIDW_ROW_BYTES(shown, skipped) ((skipped) << 13 | (shown))
#define VIDW_ALPHA_LOW(w, which) (0x21c + 8 * (w) + 4 * (which))

#define VIDINTCON0 0x130
#define VIDINTCON0_AT_VSYNC 0x9001u
#define VIDINTCON1 0x134
#define VIDINTCON1_FRAME 0x2u

#define KEYCON(w) (0x138 + 8 * (w)) /* windows 1 to 4; the low 24 bits are not compared */
#define KEYCON_ENABLE 0x2000000u
#define KEYCON_BLEND 0x4000000u /* a match takes KEY_ALPHA, and the rest blends as ever */
#define KEY_COLOR(w) (0x13c + 8 * (w))
#define KEY_ALPHA(w) (0x15c + 4 * (w))
#define WINMAP(w) (0x180 + 4 * (w))
#define WPALCON 0x1a0
#define WPALCON_WINDOW_0_RGB888 0x001u
#define WPALCON_CPU_ACCESS 0x200u
#define BLENDEQ(w) (0x240 + 4 * (w)) /* windows 1 to 4 */
#define BLENDEQ_OVER 0xc2u
#define BLENDCON 0x260
#define BLENDCON_8_BITS 0x1u
#define PALETTE 0x2400 /* of window 0 */

#define WINDOW_COUNT 5
#define FETCH_BYTES 8	 /* a row, shown or whole, is a multiple of this */
#define MIN_ROW_BYTES 32 /* one short burst */
#define MAX_STRIDE_BYTES 8192
#define MAX_WIDTH 2040 /* keeps the row of any format within 13 bits */
#define MAX_HEIGHT 2048

#define SOURCE_CLOCK_KHZ 800000 /* MPLL, as boot loaders leave it */
#define MIN_CLOCK_KHZ 1000
#define MAX_CLOCK_KHZ 160000

struct exynos_format {
	unsigned layer_format, surface_format;
	int pixel_bytes;
	uint32_t wincon, wincon_with_alpha; /* the second is 0 if pixels have none */
	uint32_t key_ignored;		    /* the bits of 0xRRGGBB that it lacks */
};

#define FORMAT_COUNT 4
extern const struct exynos_format exynos_formats[FORMAT_COUNT];

struct exynos_rect {
	int x, y, width, height;
};

struct exynos_window {
	const struct exynos_format *format; /* NULL until it has a surface */
	uint32_t address, stride_bytes;
	int surface_width, surface_height;
	struct exynos_rect source, dest;
	bool enabled, uses_pixel_alpha, keyed;
	uint8_t transparency; /* 255 less the global alpha */
	uint32_t key;
};

/* The clock unit's registers that the module changes, and the system's one. */
enum exynos_route {
	ROUTE_SOURCE,
	ROUTE_DIVISOR,
	ROUTE_UNMASK,
	ROUTE_GATE,
	ROUTE_BYPASS,
	ROUTE_COUNT
};

#define SAVED_COUNT 128 /* more than saved_runs[] has */

struct exynos {
	uintptr_t registers, routes[ROUTE_COUNT];
	disp_retrace_t *retrace;
	int width, height; /* 0 before the first mode */
	uint32_t vidcon0;  /* without the enable bits */
	uint32_t channels;
	struct exynos_window windows[WINDOW_COUNT];
	/* What fini puts back. */
	uint32_t saved_routes[ROUTE_COUNT], saved[SAVED_COUNT], saved_interrupts;
};

struct exynos_timing {
	uint32_t source_divisor; /* in the clock unit */
	uint32_t vidcon0, vidcon1, vidtcon[3];
};

/* False, with the reason in devg_error_message(), for a timing that the chip cannot make. */
bool exynos_timing_compute(const disp_crtc_settings_t *settings, struct exynos_timing *timing);

void exynos_windows_reset(struct exynos *exynos);
void exynos_windows_add_funcs(disp_modefuncs_t *funcs, int tabsize);

#endif
