/* SPDX-License-Identifier: MIT */
/*
 * The ARM PL111 of a Versatile Express with the Cortex-A9 tile, and the SiI9022 that it feeds.
 *
 * The controller shows one image from system memory, with no gap between its rows. The pixel clock
 * and the way to the transmitter belong to the motherboard.
 */
#include "sii9022.h"

#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* ---- Registers ---- */

enum block {
	BLOCK_CLCD,
	BLOCK_I2C,
	BLOCK_SYSTEM,
	BLOCK_COUNT
};

static const uint32_t block_addresses[BLOCK_COUNT] = { 0x10020000, 0x10016000, 0x10000000 };
#define BLOCK_BYTES 0x1000
#define CLCD_IRQ 76

#define CLCD_HORIZONTAL 0x000
#define CLCD_VERTICAL 0x004
#define CLCD_SIGNALS 0x008
#define SIGNALS_VSYNC_LOW 0x0000800u
#define SIGNALS_HSYNC_LOW 0x0001000u
#define SIGNALS_UNDIVIDED 0x4000000u
#define CLCD_LINE_END 0x00c
#define CLCD_BASE 0x010
#define CLCD_CONTROL 0x018
#define CONTROL_ENABLE 0x001u
#define CONTROL_DEPTH(code) ((code) << 1)
#define CONTROL_TFT 0x020u
#define CONTROL_BLUE_LOW 0x100u
#define CONTROL_POWER 0x800u
#define CLCD_IRQ_MASK 0x01c
#define CLCD_IRQ_LATCHED 0x020
#define CLCD_IRQ_CLEAR 0x028
#define IRQ_BASE_TAKEN 0x4u /* at each vertical sync */
#define CLCD_PALETTE 0x200  /* two colours a word */
#define CLCD_PART 0xfe0
#define PART_PL111 0x11

#define I2C_LINES 0x0 /* writing raises them */
#define I2C_LOWER 0x4
#define I2C_SCL 0x1u
#define I2C_SDA 0x2u
#define I2C_HALF_PERIOD_NS 5000

#define SYS_CFGDATA 0xa0
#define SYS_CFGCTRL 0xa4
#define CFGCTRL_WRITE 0xc0000000u
#define CFGCTRL_START_WRITE(function, site, device) \
	(CFGCTRL_WRITE | (function) << 20 | (site) << 16 | (device))
#define SITE_MOTHERBOARD 0
#define SITE_TILE 1
#define SETTING_PIXEL_CLOCK CFGCTRL_START_WRITE(1, SITE_TILE, 1)
#define SETTING_VIDEO_SOURCE CFGCTRL_START_WRITE(7, SITE_MOTHERBOARD, 0)
#define SYS_CFGSTAT 0xa8
#define CFGSTAT_DONE 0x1u
#define CFGSTAT_FAILED 0x2u
#define SETTING_TIMEOUT_MS 500

#define WIDTH_STEP 16
#define MAX_SIZE 1024
#define MAX_INTERVAL 256
#define MAX_V_SYNC 64
#define MIN_CLOCK_KHZ 25000 /* the transmitter's */
#define MAX_CLOCK_KHZ 80000 /* the oscillator's */
#define BASE_ALIGN 8

/* A mode's number is its place here. */
static const struct format {
	unsigned surface_format;
	uint32_t control;
} formats[] = {
	{ DISP_SURFACE_FORMAT_ARGB8888, CONTROL_DEPTH(5) | CONTROL_BLUE_LOW },
	{ DISP_SURFACE_FORMAT_RGB565, CONTROL_DEPTH(6) | CONTROL_BLUE_LOW },
	{ DISP_SURFACE_FORMAT_PAL8, CONTROL_DEPTH(3) },
};

struct pl111 {
	uintptr_t blocks[BLOCK_COUNT];
	struct sii9022 transmitter;
	disp_retrace_t *retrace;
	uint32_t control; /* without enable and power; 0 before the first mode */
	bool has_image, saves_power;
};

/* ---- The chip and the board ---- */

static uintptr_t clcd(const struct pl111 *pl111, unsigned offset)
{
	return pl111->blocks[BLOCK_CLCD] + offset;
}

/* Until it has an image, the controller would fetch from wherever its base happens to point. */
static devg_status hw_update_power(struct pl111 *pl111)
{
	const bool on = pl111->has_image && !pl111->saves_power;

	out32(clcd(pl111, CLCD_CONTROL),
	      pl111->control | (on ? CONTROL_ENABLE | CONTROL_POWER : 0));
	return pl111_sii9022_set_power(&pl111->transmitter, on);
}

static devg_status hw_configure_board(const struct pl111 *pl111, uint32_t setting, uint32_t value)
{
	const uintptr_t system = pl111->blocks[BLOCK_SYSTEM];
	uint32_t state = 0;

	out32(system + SYS_CFGSTAT, 0);
	out32(system + SYS_CFGDATA, value);
	out32(system + SYS_CFGCTRL, setting);
	for (int ms = 0; ms < SETTING_TIMEOUT_MS; ms++) {
		state = in32(system + SYS_CFGSTAT) & (CFGSTAT_DONE | CFGSTAT_FAILED);
		if (state)
			break;
		disp_delay(1);
	}
	if (state == CFGSTAT_DONE)
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_IO, "the motherboard did not set the %s",
			      setting == SETTING_PIXEL_CLOCK ? "pixel clock" : "video source");
}

static void set_line(const struct pl111 *pl111, uint32_t line, bool high)
{
	out32(pl111->blocks[BLOCK_I2C] + (high ? I2C_LINES : I2C_LOWER), line);
}

static void set_scl(void *pl111, bool high)
{
	set_line(pl111, I2C_SCL, high);
}

static void set_sda(void *pl111, bool high)
{
	set_line(pl111, I2C_SDA, high);
}

static bool get_scl(void *pl111)
{
	return in32(((const struct pl111 *)pl111)->blocks[BLOCK_I2C] + I2C_LINES) & I2C_SCL;
}

static bool get_sda(void *pl111)
{
	return in32(((const struct pl111 *)pl111)->blocks[BLOCK_I2C] + I2C_LINES) & I2C_SDA;
}

static void enable_retrace(disp_adapter_t *adapter, bool on)
{
	out32(clcd(adapter->ms_ctx, CLCD_IRQ_MASK), on ? IRQ_BASE_TAKEN : 0);
}

static bool acknowledge_retrace(disp_adapter_t *adapter)
{
	const bool latched = in32(clcd(adapter->ms_ctx, CLCD_IRQ_LATCHED)) & IRQ_BASE_TAKEN;

	if (latched)
		out32(clcd(adapter->ms_ctx, CLCD_IRQ_CLEAR), IRQ_BASE_TAKEN);
	return latched;
}

/* ---- Starting and stopping ---- */

static bool attach(disp_adapter_t *adapter, struct pl111 *pl111, int irq)
{
	static const disp_retrace_ops_t retrace_ops = { enable_retrace, acknowledge_retrace };

	for (enum block block = 0; block < BLOCK_COUNT; block++) {
		pl111->blocks[block] = (uintptr_t)disp_mmap_device_memory(
			block_addresses[block], BLOCK_BYTES, DISP_PROT_REGISTERS, 0);
		if (!pl111->blocks[block])
			return false;
	}
	if ((uint8_t)in32(clcd(pl111, CLCD_PART)) != PART_PL111) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "no PL111 answers at 0x%lx",
			       (unsigned long)block_addresses[BLOCK_CLCD]);
		return false;
	}
	pl111->transmitter.lines =
		(disp_i2c_lines_t){ pl111, set_scl, set_sda, get_scl, get_sda, I2C_HALF_PERIOD_NS };
	if (pl111_sii9022_start(&pl111->transmitter) != DEVG_OK)
		return false;
	pl111->retrace = disp_retrace_create(adapter, irq, &retrace_ops);
	return pl111->retrace;
}

/* Also undoes as much of attach() as succeeded. The image is about to be freed, so output stops. */
static void pl111_fini(disp_adapter_t *adapter)
{
	struct pl111 *const pl111 = adapter->ms_ctx;

	disp_retrace_destroy(pl111->retrace);
	pl111->has_image = false;
	if (pl111->control)
		hw_update_power(pl111);
	for (enum block block = 0; block < BLOCK_COUNT && pl111->blocks[block]; block++)
		disp_munmap_device_memory((void *)pl111->blocks[block], BLOCK_BYTES);
	disp_unregister_adapter(adapter);
	devg_host_free(pl111);
	adapter->ms_ctx = NULL;
}

static int pl111_init(disp_adapter_t *adapter, char *options)
{
	const bool polls = options && *options;

	if (polls && strcmp(options, "retrace=poll") != 0) {
		devg_error_set(DEVG_ERR_INVALID, "the module's one option is retrace=poll");
		return -1;
	}
	adapter->ms_ctx = devg_host_alloc(sizeof(struct pl111));
	if (!adapter->ms_ctx)
		return -1;
	if (disp_register_adapter(adapter) != 0 ||
	    !attach(adapter, adapter->ms_ctx, polls ? -1 : CLCD_IRQ)) {
		pl111_fini(adapter);
		return -1;
	}
	return 1; /* display */
}

static void pl111_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	disp_describe_module(info, "ARM PL111 and SiI9022 on Versatile Express", 1);
}

/* ---- Modes ---- */

static int pl111_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			      int size)
{
	(void)adapter;
	return dispno == 0 ? disp_list_modes(COUNT(formats), list, index, size) : -1;
}

static int pl111_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			      disp_mode_info_t *info)
{
	(void)adapter;
	if (dispno != 0 || mode >= COUNT(formats))
		return -1;
	disp_describe_generic_mode(info, mode, formats[mode].surface_format);
	info->caps = DISP_MCAP_SET_DISPLAY_OFFSET | DISP_MCAP_DPMS_SUPPORTED;
	info->u.generic.min_pixel_clock = MIN_CLOCK_KHZ;
	info->u.generic.max_pixel_clock = MAX_CLOCK_KHZ;
	info->u.generic.h_granularity = WIDTH_STEP;
	info->max_virtual_width = info->max_virtual_height = MAX_SIZE;
	return 0;
}

static bool within(int value, int least, int most)
{
	return value >= least && value <= most;
}

static uint32_t timing_fields(int back, int front, int sync_and_size)
{
	return (uint32_t)back << 24 | (uint32_t)(front << 16 | sync_and_size);
}

/* Fills in the three timing registers. Vertical porches are the only lengths not stored less 1. */
static int plan_mode(int dispno, disp_mode_t mode, const disp_crtc_settings_t *settings,
		     uint32_t timing[3])
{
	const int h_front = settings->h_sync_start - settings->xres, h_sync = settings->h_sync_len;
	const int v_front = settings->v_sync_start - settings->yres, v_sync = settings->v_sync_len;
	const int h_back = settings->h_total - settings->h_sync_start - h_sync;
	const int v_back = settings->v_total - settings->v_sync_start - v_sync;

	if (dispno != 0 || mode >= COUNT(formats) || settings->xres % WIDTH_STEP ||
	    !within(settings->xres, WIDTH_STEP, MAX_SIZE) || !within(settings->yres, 1, MAX_SIZE) ||
	    settings->pixel_clock < MIN_CLOCK_KHZ || settings->pixel_clock > MAX_CLOCK_KHZ ||
	    settings->sync_polarity & DISP_SYNC_INTERLACED)
		return -1;
	if (!within(h_front, 1, MAX_INTERVAL) || !within(h_sync, 1, MAX_INTERVAL) ||
	    !within(h_back, 1, MAX_INTERVAL) || !within(v_front, 0, MAX_INTERVAL - 1) ||
	    !within(v_sync, 1, MAX_V_SYNC) || !within(v_back, 0, MAX_INTERVAL - 1)) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "a porch or a sync pulse is out of its range");
		return -1;
	}
	timing[0] = timing_fields(h_back - 1, h_front - 1,
				  (h_sync - 1) << 8 | (settings->xres / WIDTH_STEP - 1) << 2);
	timing[1] = timing_fields(v_back, v_front, (v_sync - 1) << 10 | (settings->yres - 1));
	timing[2] = SIGNALS_UNDIVIDED | (uint32_t)(settings->xres - 1) << 16 |
		    (settings->sync_polarity & DISP_SYNC_POLARITY_H_POS ? 0 : SIGNALS_HSYNC_LOW) |
		    (settings->sync_polarity & DISP_SYNC_POLARITY_V_POS ? 0 : SIGNALS_VSYNC_LOW);
	return 0;
}

static int pl111_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			    const disp_crtc_settings_t *settings)
{
	uint32_t timing[3];

	(void)adapter;
	return plan_mode(dispno, mode, settings, timing);
}

static int pl111_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			  disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct pl111 *const pl111 = adapter->ms_ctx;
	uint32_t timing[3];

	(void)flags;
	if (plan_mode(dispno, mode, settings, timing) != 0)
		return -1;
	if (surface->width > settings->xres) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the PL111 has no virtual width");
		return -1;
	}
	pl111->control = CONTROL_TFT | formats[mode].control;
	pl111->has_image = pl111->saves_power = false;
	if (hw_update_power(pl111) ||
	    hw_configure_board(pl111, SETTING_PIXEL_CLOCK, settings->pixel_clock * 1000) ||
	    hw_configure_board(pl111, SETTING_VIDEO_SOURCE, SITE_TILE))
		return -1;
	out32(clcd(pl111, CLCD_HORIZONTAL), timing[0]);
	out32(clcd(pl111, CLCD_VERTICAL), timing[1]);
	out32(clcd(pl111, CLCD_SIGNALS), timing[2]);
	out32(clcd(pl111, CLCD_LINE_END), 0);
	return pl111_sii9022_set_mode(&pl111->transmitter, settings) ? -1 : 0;
}

/* ---- The picture ---- */

/* The offset of a surface in system memory is its address. */
static int pl111_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				    int wait_vsync)
{
	struct pl111 *const pl111 = adapter->ms_ctx;

	if (dispno != 0 || !pl111->control || offset % BASE_ALIGN)
		return -1;
	out32(clcd(pl111, CLCD_BASE), offset);
	if (!pl111->has_image) {
		pl111->has_image = true;
		if (hw_update_power(pl111))
			return -1;
	}
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

static int pl111_wait_vsync(disp_adapter_t *adapter, int dispno)
{
	const struct pl111 *const pl111 = adapter->ms_ctx;

	return dispno == 0 ? disp_retrace_wait(pl111->retrace) : -1;
}

/* An entry has 5 bits a channel, with red lowest. */
static int pl111_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			     disp_color_t *colors)
{
	if (dispno != 0 || index < 0 || count < 0 || count > 256 - index)
		return -1;
	for (int i = 0; i < count; i++) {
		const uintptr_t pair =
			clcd(adapter->ms_ctx, CLCD_PALETTE + 4 * (unsigned)((index + i) / 2));
		const unsigned shift = (index + i) % 2 ? 16 : 0;
		const uint32_t entry = (colors[i] >> 19 & 0x1f) | (colors[i] >> 11 & 0x1f) << 5 |
				       (colors[i] >> 3 & 0x1f) << 10;

		out32(pair, (in32(pair) & ~(UINT32_C(0xffff) << shift)) | entry << shift);
	}
	return 0;
}

/* A digital link is on or off, so the three saving states are one. */
static int pl111_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	struct pl111 *const pl111 = adapter->ms_ctx;

	if (dispno != 0 || !pl111->control || !disp_dpms_is_mode(mode))
		return -1;
	pl111->saves_power = mode != DISP_DPMS_MODE_ON;
	return hw_update_power(pl111) ? -1 : 0;
}

static int pl111_get_alloc_info(disp_adapter_t *adapter, int width, int height, unsigned format,
				unsigned surface_flags, unsigned hints, disp_alloc_info_t *info)
{
	(void)adapter;
	(void)height;
	(void)hints;
	info->start_align = BASE_ALIGN;
	info->min_stride = info->max_stride = (unsigned)width * DISP_BYTES_PER_PIXEL(format);
	info->stride_gran = 1;
	info->prot_flags = DISP_PROT_READ | DISP_PROT_WRITE;
	info->map_flags = DISP_MAP_PHYS;
	info->surface_flags = surface_flags;
	return 0;
}

/* ---- The monitor ---- */

static devg_status pl111_i2c_transfer(disp_adapter_t *adapter, int busno,
				      const struct devg_i2c_message *messages, size_t count)
{
	struct pl111 *const pl111 = adapter->ms_ctx;

	if (busno != 0)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the board has no I2C bus %d", busno);
	return pl111_sii9022_ddc(&pl111->transmitter, messages, count);
}

/* ---- What the module exports ---- */

const devg_match_t devg_match_table[] = { { .platform = "vexpress" }, { 0 } };

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, pl111_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, pl111_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, pl111_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, pl111_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, pl111_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, pl111_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, wait_vsync, pl111_wait_vsync, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, pl111_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, pl111_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_dpms_mode, pl111_set_dpms_mode, tabsize);
	disp_i2c_add_funcs(funcs, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, get_alloc_info, pl111_get_alloc_info, tabsize);
	return 0;
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, check_mode, pl111_check_mode, tabsize);
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, i2c_transfer, pl111_i2c_transfer, tabsize);
	return 0;
}
