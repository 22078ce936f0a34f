/* SPDX-License-Identifier: MIT */
/* The Cirrus Logic GD5446. */
#include "cirrus.h"

#include <graphics/crtc.h>
#include <graphics/disputil.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define MIB 0x100000u
#define MIRROR_BYTES 0x20
#define CURSOR_AREA_BYTES 0x4000 /* the chip looks for patterns in the last 16 KiB */
#define MIN_CLOCK_KHZ 14400

/* A mode's number is its place here. Memory bandwidth sets the clock limit of the deepest. */
static const struct format {
	unsigned pixel_format;
	uint8_t extended_mode, hidden_dac;
	unsigned max_clock_khz;
} formats[] = {
	{ DISP_SURFACE_FORMAT_ARGB8888, SR_EXTENDED_MODE_32BPP, HIDDEN_DAC_888, 64000 },
	{ DISP_SURFACE_FORMAT_RGB888, SR_EXTENDED_MODE_24BPP, HIDDEN_DAC_888, 85500 },
	{ DISP_SURFACE_FORMAT_RGB565, SR_EXTENDED_MODE_16BPP, HIDDEN_DAC_565, 85500 },
	{ DISP_SURFACE_FORMAT_ARGB1555, SR_EXTENDED_MODE_16BPP, HIDDEN_DAC_555, 85500 },
	{ DISP_SURFACE_FORMAT_PAL8, SR_EXTENDED_MODE_8BPP, HIDDEN_DAC_PALETTE, 85500 },
};

/* The extended registers that this driver changes, with the bits that it needs clear. */
static const struct {
	uint16_t group;
	uint8_t index, clear;
} borrowed[] = {
	{ VGA_SEQ, SR_CURSOR, 0xff },	      { VGA_SEQ, SR_CURSOR_PATTERN, 0xff },
	{ VGA_SEQ, SR_EXTENDED_MODE, 0 },     { VGA_SEQ, SR_VCLK3_NUMERATOR, 0 },
	{ VGA_SEQ, SR_VCLK3_DENOMINATOR, 0 }, { VGA_SEQ, SR_MCLK, SR_MCLK_AS_VCLK },
	{ VGA_GC, GR_BANK_0, 0xff },	      { VGA_GC, GR_BANK_1, 0xff },
	{ VGA_GC, GR_EXTENSIONS, 0xff },      { VGA_GC, GR_POWER, 0 },
	{ VGA_CRTC, CR_OVERFLOW_2, 0 },	      { VGA_CRTC, CR_DISPLAY, 0 },
	{ VGA_CRTC, CR_OVERLAY, 0 },
};

struct cirrus {
	uintptr_t vga;
	void *mirror; /* NULL on revision A, which has only the ports */
	unsigned retraces;
	uint8_t display; /* CR_DISPLAY without the start address */
	uint8_t *cursor_pattern;
	disp_cursor_t cursor;
	uint8_t cursor_control;
	/* What was there before the first mode. */
	disp_vga_console_t *console;
	uint8_t saved[COUNT(borrowed)], saved_hidden_dac, saved_lock;
};

static uint8_t read_seq(const struct cirrus *chip, uint8_t index)
{
	return disp_vga_read(chip->vga, VGA_SEQ, index);
}

static void write_seq(const struct cirrus *chip, uint8_t index, uint8_t value)
{
	disp_vga_write(chip->vga, VGA_SEQ, index, value);
}

static void write_crtc(const struct cirrus *chip, uint8_t index, uint8_t value)
{
	disp_vga_write(chip->vga, VGA_CRTC, index, value);
}

/* The access after four reads of the pixel mask reaches the hidden DAC register instead. */
static uintptr_t hidden_dac(const struct cirrus *chip)
{
	(void)in8(chip->vga + VGA_DAC_WRITE_INDEX); /* starts the count afresh */
	for (int i = 0; i < 4; i++)
		(void)in8(chip->vga + VGA_DAC_MASK);
	return chip->vga + VGA_DAC_MASK;
}

static uint32_t hw_memory_bytes(const struct cirrus *chip)
{
	const uint8_t dram = read_seq(chip, SR_DRAM), config = read_seq(chip, SR_CONFIG);

	if ((dram & SR_DRAM_64_BIT) != SR_DRAM_64_BIT)
		return MIB;
	const uint32_t bank_bytes = config & SR_CONFIG_SMALL_BANKS ? MIB : 2 * MIB;

	if (!(dram & SR_DRAM_TWO_BANKS))
		return bank_bytes;
	return bank_bytes + (config & SR_CONFIG_SMALL_SECOND_BANK ? MIB : bank_bytes);
}

static int hw_take_over(disp_adapter_t *adapter, struct cirrus *chip)
{
	chip->console = disp_vga_console_save(adapter, chip->vga);
	if (!chip->console)
		return -1;
	out8(chip->vga + VGA_MISC_WRITE, in8(chip->vga + VGA_MISC_READ) | VGA_MISC_COLOR);
	chip->saved_hidden_dac = in8(hidden_dac(chip));
	for (size_t i = 0; i < COUNT(borrowed); i++) {
		chip->saved[i] = disp_vga_read(chip->vga, borrowed[i].group, borrowed[i].index);
		if (chip->saved[i] & borrowed[i].clear)
			disp_vga_write(chip->vga, borrowed[i].group, borrowed[i].index,
				       chip->saved[i] & (uint8_t)~borrowed[i].clear);
	}
	disp_vga_set_packed(chip->vga);
	return 0;
}

static void hw_give_back(struct cirrus *chip)
{
	for (size_t i = 0; i < COUNT(borrowed); i++)
		disp_vga_write(chip->vga, borrowed[i].group, borrowed[i].index, chip->saved[i]);
	out8(hidden_dac(chip), chip->saved_hidden_dac);
	disp_vga_console_restore(chip->console);
}

static void hw_set_timing(struct cirrus *chip, const struct cirrus_timing *timing)
{
	write_seq(chip, SR_VCLK3_NUMERATOR, timing->numerator);
	write_seq(chip, SR_VCLK3_DENOMINATOR, timing->denominator);
	out8(chip->vga + VGA_MISC_WRITE, timing->misc);
	write_crtc(chip, CR_VSYNC_END, timing->crtc[CR_VSYNC_END]); /* unlocks the rest */
	for (size_t i = 0; i < sizeof(timing->crtc); i++)
		if (i != CR_VSYNC_END)
			write_crtc(chip, (uint8_t)i, timing->crtc[i]);
	write_crtc(chip, CR_OVERFLOW_2, timing->overflow_2);
	write_crtc(chip, CR_DISPLAY, timing->display);
	write_crtc(chip, CR_OVERLAY, 0);
	chip->display = timing->display;
}

static void hw_set_start(const struct cirrus *chip, uint32_t words)
{
	write_crtc(chip, CR_OVERLAY, (uint8_t)(words >> 12 & 0x80));
	write_crtc(chip, CR_DISPLAY,
		   (uint8_t)(chip->display | (words >> 15 & 0x0c) | (words >> 16 & 0x01)));
	write_crtc(chip, CR_START_HIGH, (uint8_t)(words >> 8));
	write_crtc(chip, CR_START_LOW, (uint8_t)words);
}

static void hw_set_power(const struct cirrus *chip, uint8_t syncs_off)
{
	disp_vga_write(chip->vga, VGA_GC, GR_POWER, syncs_off);
	if (syncs_off)
		disp_vga_video_off(chip->vga);
	else
		disp_vga_video_on(chip->vga);
}

/* A row is 8 bytes that choose the colour, then 8 that make the pixel opaque. */
static void hw_load_cursor(const struct cirrus *chip)
{
	for (int y = 0; y < DISP_CURSOR_SIZE; y++) {
		const disp_cursor_row_t row = disp_cursor_row(&chip->cursor, y);

		disp_cursor_store(chip->cursor_pattern + 16 * y, row.foreground);
		disp_cursor_store(chip->cursor_pattern + 16 * y + 8, row.opaque);
	}
}

/* The position takes effect when Y is written. */
static void hw_place_cursor(const struct cirrus *chip)
{
	const int x = chip->cursor.x, y = chip->cursor.y;

	write_seq(chip, (uint8_t)(x << 5 | SR_CURSOR_X), (uint8_t)(x >> 3));
	write_seq(chip, (uint8_t)(y << 5 | SR_CURSOR_Y), (uint8_t)(y >> 3));
}

static void hw_show_cursor(struct cirrus *chip, bool visible)
{
	chip->cursor_control = SR_CURSOR_64 | (visible ? SR_CURSOR_SHOW : 0);
	write_seq(chip, SR_CURSOR, chip->cursor_control);
}

static bool hw_in_retrace(disp_adapter_t *adapter)
{
	const struct cirrus *const chip = adapter->ms_ctx;

	return in8(chip->vga + VGA_STATUS) & VGA_STATUS_RETRACE;
}

static void cirrus_fini(disp_adapter_t *adapter)
{
	struct cirrus *const chip = adapter->ms_ctx;

	if (chip->console)
		hw_give_back(chip);
	if (chip->saved_lock)
		write_seq(chip, SR_UNLOCK, chip->saved_lock);
	disp_linear_detach(adapter);
	if (chip->mirror)
		disp_munmap_device_memory(chip->mirror, MIRROR_BYTES);
	disp_pci_shutdown(adapter);
	disp_unregister_adapter(adapter);
	devg_host_free(chip);
	adapter->ms_ctx = NULL;
	adapter->vsync_counter = NULL;
}

static int attach(disp_adapter_t *adapter, struct cirrus *chip)
{
	uint32_t cursor_offset;

	if (disp_register_adapter(adapter) || disp_pci_init(adapter, DISP_PCI_INIT_BASES))
		return -1;
	if (adapter->bus.pci.apsize[1]) {
		chip->mirror = disp_mmap_device_memory(adapter->bus.pci.base[1], MIRROR_BYTES,
						       DISP_PROT_REGISTERS, 0);
		if (!chip->mirror)
			return -1;
		chip->vga = DISP_VGA_MIRROR(chip->mirror);
	} else if (disp_acquire_vga_resources(adapter)) {
		return -1;
	}
	chip->saved_lock = read_seq(chip, SR_UNLOCK);
	write_seq(chip, SR_UNLOCK, SR_UNLOCK_KEY);
	if (read_seq(chip, SR_UNLOCK) != SR_UNLOCK_KEY) {
		devg_error_set(DEVG_ERR_NOT_FOUND, "the chip does not unlock as a Cirrus does");
		return -1;
	}
	if (disp_linear_attach(adapter, adapter->bus.pci.base[0], hw_memory_bytes(chip), 8))
		return -1;
	chip->cursor_pattern = disp_linear_reserve(adapter, CURSOR_AREA_BYTES, &cursor_offset);
	return chip->cursor_pattern ? 0 : -1;
}

static int cirrus_init(disp_adapter_t *adapter, char *options)
{
	struct cirrus *const chip = devg_host_alloc(sizeof(*chip));

	if (options && *options)
		disp_log(adapter, DEVG_LOG_WARNING,
			 "module cirrus takes no options, and ignores them");
	if (!chip)
		return -1;
	adapter->ms_ctx = chip;
	adapter->vsync_counter = &chip->retraces;
	if (attach(adapter, chip)) {
		cirrus_fini(adapter);
		return -1;
	}
	return 1;
}

static void cirrus_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	disp_describe_module(info, "Cirrus Logic GD5446", 1);
}

static int cirrus_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			       int size)
{
	(void)adapter;
	return dispno ? -1 : disp_list_modes(COUNT(formats), list, index, size);
}

static int cirrus_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			       disp_mode_info_t *info)
{
	(void)adapter;
	if (dispno || mode >= COUNT(formats))
		return -1;
	disp_describe_generic_mode(info, mode, formats[mode].pixel_format);
	info->caps =
		DISP_MCAP_SET_DISPLAY_OFFSET | DISP_MCAP_VIRTUAL_PANNING | DISP_MCAP_DPMS_SUPPORTED;
	info->u.generic.h_granularity = 8;
	info->u.generic.min_pixel_clock = MIN_CLOCK_KHZ;
	info->u.generic.max_pixel_clock = (int)formats[mode].max_clock_khz;
	info->max_virtual_width =
		CIRRUS_MAX_STRIDE_BYTES / DISP_BYTES_PER_PIXEL(info->pixel_format);
	return 0;
}

/* Gives the stride, or 0 for a mode that the chip cannot show. */
static uint32_t plan_mode(disp_adapter_t *adapter, disp_mode_t mode,
			  const disp_crtc_settings_t *settings, int width,
			  struct cirrus_timing *timing)
{
	if (mode >= COUNT(formats) || settings->pixel_clock > formats[mode].max_clock_khz)
		return 0;
	const uint32_t stride_bytes =
		disp_linear_stride(adapter, width > settings->xres ? width : settings->xres,
				   formats[mode].pixel_format);

	return cirrus_compute_timing(settings, stride_bytes, timing) ? 0 : stride_bytes;
}

static int cirrus_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     const disp_crtc_settings_t *settings)
{
	struct cirrus_timing timing;

	(void)dispno;
	return plan_mode(adapter, mode, settings, 0, &timing) ? 0 : -1;
}

static int cirrus_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			   disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct cirrus *const chip = adapter->ms_ctx;
	struct cirrus_timing timing;
	const uint32_t stride_bytes = plan_mode(adapter, mode, settings, surface->width, &timing);

	(void)flags;
	if (dispno || !stride_bytes || (!chip->console && hw_take_over(adapter, chip)))
		return -1;
	write_seq(chip, VGA_SEQ_CLOCKING, VGA_SEQ_CLOCKING_8_DOTS | VGA_SEQ_CLOCKING_SCREEN_OFF);
	hw_show_cursor(chip, false);
	hw_set_timing(chip, &timing);
	write_seq(chip, SR_EXTENDED_MODE, formats[mode].extended_mode);
	out8(hidden_dac(chip), formats[mode].hidden_dac);
	write_seq(chip, VGA_SEQ_CLOCKING, VGA_SEQ_CLOCKING_8_DOTS);
	hw_set_power(chip, 0);
	chip->cursor.screen_width = settings->xres;
	chip->cursor.screen_height = settings->yres;
	surface->stride = stride_bytes;
	return 0;
}

static int cirrus_wait_vsync(disp_adapter_t *adapter, int dispno)
{
	return dispno ? -1 : disp_poll_retrace(adapter, dispno, hw_in_retrace);
}

static int cirrus_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				     int wait_vsync)
{
	if (dispno || offset % 4 || offset >= (unsigned)adapter->adapter_ram)
		return -1;
	hw_set_start(adapter->ms_ctx, offset / 4);
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

static int cirrus_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	if (dispno || !disp_dpms_is_mode(mode))
		return -1;
	hw_set_power(adapter->ms_ctx,
		     (disp_dpms_stops_hsync(mode) ? GR_POWER_HSYNC_OFF : 0) |
			     (disp_dpms_stops_vsync(mode) ? GR_POWER_VSYNC_OFF : 0));
	return 0;
}

static int cirrus_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			      disp_color_t *colors)
{
	const struct cirrus *const chip = adapter->ms_ctx;

	if (dispno || index < 0 || count < 0 || count > 256 - index)
		return -1;
	disp_vga_set_palette(chip->vga, index, count, colors, 6);
	return 0;
}

static int cirrus_set_hw_cursor(disp_adapter_t *adapter, int dispno, uint8_t *fg_bmp,
				uint8_t *bg_bmp, unsigned fg_color, unsigned bg_color,
				int hotspot_x, int hotspot_y, int size_x, int size_y,
				int bmp_stride)
{
	struct cirrus *const chip = adapter->ms_ctx;
	const disp_color_t foreground = fg_color, background = bg_color;

	if (dispno || disp_cursor_set(&chip->cursor, fg_bmp, bg_bmp, hotspot_x, hotspot_y, size_x,
				      size_y, bmp_stride))
		return -1;
	write_seq(chip, SR_CURSOR, chip->cursor_control | SR_CURSOR_COLORS);
	disp_vga_set_palette(chip->vga, CURSOR_COLOR_FOREGROUND, 1, &foreground, 6);
	disp_vga_set_palette(chip->vga, CURSOR_COLOR_BACKGROUND, 1, &background, 6);
	write_seq(chip, SR_CURSOR, chip->cursor_control);
	hw_load_cursor(chip);
	hw_place_cursor(chip);
	return 0;
}

static void cirrus_enable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	(void)dispno;
	hw_show_cursor(adapter->ms_ctx, true);
}

static void cirrus_disable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	(void)dispno;
	hw_show_cursor(adapter->ms_ctx, false);
}

static void cirrus_set_hw_cursor_pos(disp_adapter_t *adapter, int dispno, int x, int y)
{
	struct cirrus *const chip = adapter->ms_ctx;

	(void)dispno;
	if (disp_cursor_move(&chip->cursor, x, y))
		hw_load_cursor(chip);
	hw_place_cursor(chip);
}

const devg_match_t devg_match_table[] = { { .pci_vendor = 0x1013, .pci_device = 0x00b8 }, { 0 } };

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, cirrus_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, cirrus_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, cirrus_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, cirrus_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, cirrus_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, cirrus_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, cirrus_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, cirrus_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, wait_vsync, cirrus_wait_vsync, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_dpms_mode, cirrus_set_dpms_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor, cirrus_set_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, enable_hw_cursor, cirrus_enable_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, disable_hw_cursor, cirrus_disable_hw_cursor,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor_pos, cirrus_set_hw_cursor_pos,
		      tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	return disp_linear_get_memfuncs(adapter, funcs, tabsize);
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, check_mode, cirrus_check_mode, tabsize);
	return 0;
}
