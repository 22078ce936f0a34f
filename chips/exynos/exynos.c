/* SPDX-License-Identifier: MIT */
/*
 * FIMD0 of the Samsung Exynos 4210, on its parallel RGB output. It scans out of system memory, and
 * has no way to ask the panel what it is.
 */
#include "exynos.h"

#include <string.h>

#define FIMD_BASE 0x11c00000
#define FIMD_BYTES 0x2800
#define FRAME_IRQ 89 /* group 11 of the interrupt combiner, bit 1 */

/* What brings the clock to FIMD, and its picture to the pins. */
static const struct route {
	uint32_t address, mask, value;
} routes[ROUTE_COUNT] = {
	[ROUTE_SOURCE] = { 0x1003c234, 0xf, 0x6 },  /* CLK_SRC_LCD0: MPLL */
	[ROUTE_DIVISOR] = { 0x1003c534, 0xf, 0xf }, /* CLK_DIV_LCD0: as the mode needs */
	[ROUTE_UNMASK] = { 0x1003c334, 0x1, 0x1 },  /* CLK_SRC_MASK_LCD0 */
	[ROUTE_GATE] = { 0x1003c934, 0x1, 0x1 },    /* CLK_GATE_IP_LCD0 */
	[ROUTE_BYPASS] = { 0x10010210, 0x2, 0x2 },  /* LCDBLK_CFG: past the image enhancers */
};

/* Runs of registers, in an order in which they can be written back: what enables comes last. */
static const struct run {
	uint16_t first, last;
} saved_runs[] = {
	{ VIDCON1, VIDCON1 },
	{ VIDTCON0, VIDTCON2 },
	{ VIDOSD_TOP_LEFT(0), VIDOSD_PIXELS(0) },
	{ VIDOSD_TOP_LEFT(1), VIDOSD_ALPHA_HIGH(3) },
	{ VIDOSD_TOP_LEFT(4), VIDOSD_ALPHA_HIGH(4) },
	{ VIDW_START(0), VIDW_START(4) },
	{ VIDW_END(0), VIDW_END(4) },
	{ VIDW_ROW(0), VIDW_ROW(4) },
	{ KEYCON(1), KEY_ALPHA(4) },
	{ WINMAP(0), WINMAP(4) },
	{ WPALCON, WPALCON },
	{ VIDW_ALPHA_LOW(1, 0), BLENDEQ(4) },
	{ BLENDCON, BLENDCON },
	{ WINCON(0), SHADOWCON },
	{ VIDCON0, VIDCON0 },
};

/* ---- The chip ---- */

static void hw_route(const struct exynos *exynos, enum exynos_route route, uint32_t value)
{
	const uint32_t mask = routes[route].mask;

	out32(exynos->routes[route], (in32(exynos->routes[route]) & ~mask) | (value & mask));
}

static void hw_run(const struct exynos *exynos, bool on)
{
	out32(exynos->registers + VIDCON0, exynos->vidcon0 | (on ? VIDCON0_ENABLE : 0));
}

/* FIMD answers only once its gate is open. The clock itself stays as it is until a mode is set. */
static void hw_save(struct exynos *exynos)
{
	uint32_t *saved = exynos->saved;

	for (enum exynos_route route = 0; route < ROUTE_COUNT; route++)
		exynos->saved_routes[route] = in32(exynos->routes[route]);
	hw_route(exynos, ROUTE_GATE, routes[ROUTE_GATE].value);
	for (const struct run *run = saved_runs; run < saved_runs + COUNT(saved_runs); run++)
		for (unsigned offset = run->first; offset <= run->last; offset += 4)
			*saved++ = in32(exynos->registers + offset);
	exynos->saved_interrupts = in32(exynos->registers + VIDINTCON0);
}

static void hw_restore(const struct exynos *exynos)
{
	const uint32_t *saved = exynos->saved;

	if (exynos->width) {
		hw_run(exynos, false);
		for (const struct run *run = saved_runs; run < saved_runs + COUNT(saved_runs);
		     run++)
			for (unsigned offset = run->first; offset <= run->last; offset += 4)
				out32(exynos->registers + offset, *saved++);
	}
	out32(exynos->registers + VIDINTCON0, exynos->saved_interrupts);
	for (enum exynos_route route = 0; route < ROUTE_COUNT; route++)
		hw_route(exynos, route, exynos->saved_routes[route]);
}

static void enable_retrace(disp_adapter_t *adapter, bool on)
{
	const struct exynos *const exynos = adapter->ms_ctx;

	out32(exynos->registers + VIDINTCON0, on ? VIDINTCON0_AT_VSYNC : 0);
}

static bool acknowledge_retrace(disp_adapter_t *adapter)
{
	const struct exynos *const exynos = adapter->ms_ctx;
	const bool latched = in32(exynos->registers + VIDINTCON1) & VIDINTCON1_FRAME;

	if (latched)
		out32(exynos->registers + VIDINTCON1, VIDINTCON1_FRAME);
	return latched;
}

/* ---- Starting and stopping ---- */

static uintptr_t map(uint32_t address, size_t bytes)
{
	return (uintptr_t)disp_mmap_device_memory(address, bytes, DISP_PROT_REGISTERS, 0);
}

static bool map_all(struct exynos *exynos)
{
	exynos->registers = map(FIMD_BASE, FIMD_BYTES);
	for (enum exynos_route route = 0; route < ROUTE_COUNT; route++) {
		exynos->routes[route] = map(routes[route].address, sizeof(uint32_t));
		if (!exynos->routes[route])
			return false;
	}
	return exynos->registers;
}

static void release(disp_adapter_t *adapter)
{
	struct exynos *const exynos = adapter->ms_ctx;

	for (enum exynos_route route = 0; route < ROUTE_COUNT; route++)
		if (exynos->routes[route])
			disp_munmap_device_memory((void *)exynos->routes[route], sizeof(uint32_t));
	if (exynos->registers)
		disp_munmap_device_memory((void *)exynos->registers, FIMD_BYTES);
	disp_unregister_adapter(adapter);
	devg_host_free(exynos);
	adapter->ms_ctx = NULL;
}

static void exynos_fini(disp_adapter_t *adapter)
{
	const struct exynos *const exynos = adapter->ms_ctx;

	disp_retrace_destroy(exynos->retrace);
	hw_restore(exynos);
	release(adapter);
}

static int exynos_init(disp_adapter_t *adapter, char *options)
{
	static const disp_retrace_ops_t retrace_ops = { enable_retrace, acknowledge_retrace };
	const bool polls = options && *options;

	if (polls && strcmp(options, "retrace=poll") != 0) {
		devg_error_set(DEVG_ERR_INVALID, "the module's one option is retrace=poll");
		return -1;
	}
	struct exynos *const exynos = adapter->ms_ctx = devg_host_alloc(sizeof(*exynos));

	if (!exynos)
		return -1;
	if (disp_register_adapter(adapter) != 0 || !map_all(exynos)) {
		release(adapter);
		return -1;
	}
	hw_save(exynos);
	exynos->retrace = disp_retrace_create(adapter, polls ? -1 : FRAME_IRQ, &retrace_ops);
	if (!exynos->retrace) {
		exynos_fini(adapter);
		return -1;
	}
	return 1; /* display */
}

static void exynos_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	disp_describe_module(info, "Samsung Exynos 4210 FIMD", 1);
}

/* ---- Modes: one for each format ---- */

static int exynos_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			       int size)
{
	(void)adapter;
	return dispno == 0 ? disp_list_modes(FORMAT_COUNT, list, index, size) : -1;
}

static int exynos_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			       disp_mode_info_t *info)
{
	(void)adapter;
	if (dispno != 0 || mode >= FORMAT_COUNT)
		return -1;
	const struct exynos_format *const format = &exynos_formats[mode];

	disp_describe_generic_mode(info, mode, format->surface_format);
	info->caps = DISP_MCAP_VIRTUAL_PANNING | DISP_MCAP_DPMS_SUPPORTED;
	info->u.generic.min_pixel_clock = MIN_CLOCK_KHZ;
	info->u.generic.max_pixel_clock = MAX_CLOCK_KHZ;
	info->u.generic.h_granularity = (uint8_t)(FETCH_BYTES / format->pixel_bytes);
	info->max_virtual_width = (unsigned)(MAX_STRIDE_BYTES / format->pixel_bytes);
	info->max_virtual_height = MAX_HEIGHT;
	return 0;
}

static bool plan_mode(int dispno, disp_mode_t mode, const disp_crtc_settings_t *settings,
		      struct exynos_timing *timing)
{
	return dispno == 0 && mode < FORMAT_COUNT && exynos_timing_compute(settings, timing) &&
	       settings->xres * exynos_formats[mode].pixel_bytes % FETCH_BYTES == 0;
}

static int exynos_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     const disp_crtc_settings_t *settings)
{
	struct exynos_timing timing;

	(void)adapter;
	return plan_mode(dispno, mode, settings, &timing) ? 0 : -1;
}

static int exynos_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			   disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct exynos *const exynos = adapter->ms_ctx;
	struct exynos_timing timing;

	(void)surface;
	(void)flags;
	if (!plan_mode(dispno, mode, settings, &timing))
		return -1;
	exynos->vidcon0 = timing.vidcon0;
	exynos->width = settings->xres;
	exynos->height = settings->yres;
	hw_run(exynos, false);
	for (enum exynos_route route = 0; route < ROUTE_COUNT; route++)
		hw_route(exynos, route,
			 route == ROUTE_DIVISOR ? timing.source_divisor - 1 : routes[route].value);
	out32(exynos->registers + VIDCON1, timing.vidcon1);
	out32(exynos->registers + VIDTCON0, timing.vidtcon[0]);
	out32(exynos->registers + VIDTCON1, timing.vidtcon[1]);
	out32(exynos->registers + VIDTCON2, timing.vidtcon[2]);
	exynos_windows_reset(exynos);
	hw_run(exynos, true);
	return 0;
}

/* ---- The picture ---- */

static int exynos_wait_vsync(disp_adapter_t *adapter, int dispno)
{
	const struct exynos *const exynos = adapter->ms_ctx;

	return dispno == 0 ? disp_retrace_wait(exynos->retrace) : -1;
}

static int exynos_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			      disp_color_t *colors)
{
	const struct exynos *const exynos = adapter->ms_ctx;

	if (dispno != 0 || index < 0 || count < 0 || count > 256 - index)
		return -1;
	out32(exynos->registers + WPALCON, WPALCON_WINDOW_0_RGB888 | WPALCON_CPU_ACCESS);
	for (int i = 0; i < count; i++)
		out32(exynos->registers + PALETTE + 4 * (uintptr_t)(index + i),
		      colors[i] & 0xffffff);
	out32(exynos->registers + WPALCON, WPALCON_WINDOW_0_RGB888);
	return 0;
}

/* The sync signals stop only together, so the three saving states are one. */
static int exynos_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	const struct exynos *const exynos = adapter->ms_ctx;

	if (dispno != 0 || !exynos->width || !disp_dpms_is_mode(mode))
		return -1;
	hw_run(exynos, mode == DISP_DPMS_MODE_ON);
	return 0;
}

static int exynos_get_alloc_info(disp_adapter_t *adapter, int width, int height, unsigned format,
				 unsigned surface_flags, unsigned hints, disp_alloc_info_t *info)
{
	(void)adapter;
	(void)width;
	(void)height;
	(void)format;
	(void)hints;
	info->start_align = info->stride_gran = FETCH_BYTES;
	info->prot_flags = DISP_PROT_READ | DISP_PROT_WRITE;
	info->map_flags = DISP_MAP_PHYS;
	info->surface_flags = surface_flags;
	return 0;
}

/* ---- What the module exports ---- */

const devg_match_t devg_match_table[] = { { .platform = "exynos" }, { 0 } };

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, exynos_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, exynos_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, exynos_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, exynos_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, exynos_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, exynos_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, wait_vsync, exynos_wait_vsync, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, exynos_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_dpms_mode, exynos_set_dpms_mode, tabsize);
	exynos_windows_add_funcs(funcs, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, get_alloc_info, exynos_get_alloc_info, tabsize);
	return 0;
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, check_mode, exynos_check_mode, tabsize);
	return 0;
}
