/* SPDX-License-Identifier: MIT */
/* The ATI Radeon RV100 (7000 and VE): its first CRTC, on the primary DAC. */
#include "radeon.h"

#include <string.h>

#define REGISTER_BYTES 0x1000
#define STRIDE_ALIGN_BYTES 64
#define CURSOR_BYTES 1024
#define MAX_PITCH (0x7ffu * 8)
#define MAX_FIFO_REQUESTS 0x5cu /* of 16 bytes each */
#define MAX_START_LINE 12000u	/* QEMU's limit */
#define OUTPUT_ON (CRTC_EXT_CNTL_LINEAR | CRTC_EXT_CNTL_WIDE_COUNTER | CRTC_EXT_CNTL_CRT_ON)

/* A mode's number is its place here. */
static const struct {
	unsigned pixel_format;
	uint8_t code;
} formats[] = {
	{ DISP_SURFACE_FORMAT_ARGB8888, 6 },
	{ DISP_SURFACE_FORMAT_RGB565, 4 },
	{ DISP_SURFACE_FORMAT_ARGB1555, 3 },
	{ DISP_SURFACE_FORMAT_PAL8, 2 },
};

struct radeon {
	uintptr_t registers;
	struct radeon_pll_limits limits;
	struct radeon_saved *saved; /* NULL before the first mode */
	disp_retrace_t *retrace;
	struct radeon_pll pll;
	uint32_t gen_cntl, ext_cntl;
	uint32_t stride_bytes, pixel_bytes, offset;
	int ddc_bus; /* -1 until it is first needed */
	bool has_ramp;
	uint8_t *cursor_pattern;
	uint32_t cursor_offset;
	disp_cursor_t cursor;
};

static uint32_t read_reg(const struct radeon *chip, uint32_t offset)
{
	return in32(chip->registers + offset);
}

static void write_reg(const struct radeon *chip, uint32_t offset, uint32_t value)
{
	out32(chip->registers + offset, value);
}

/* As much of the memory as the CPU can reach. */
static uint32_t hw_memory_bytes(const struct radeon *chip, uint64_t bar_bytes)
{
	const unsigned apertures = read_reg(chip, HOST_PATH_CNTL) & HOST_PATH_CNTL_JOINED ? 2 : 1;
	const uint64_t aperture_bytes = (uint64_t)read_reg(chip, CONFIG_APER_SIZE) * apertures;
	const uint64_t reach =
		aperture_bytes && aperture_bytes < bar_bytes ? aperture_bytes : bar_bytes;
	const uint32_t bytes = read_reg(chip, CONFIG_MEMSIZE);

	return bytes < reach ? bytes : (uint32_t)reach;
}

/* The flag runs from the first mode on, and is only polled. */
static void enable_retrace(disp_adapter_t *adapter, bool on)
{
	(void)adapter;
	(void)on;
}

static bool acknowledge_retrace(disp_adapter_t *adapter)
{
	const bool latched = read_reg(adapter->ms_ctx, GEN_INT_STATUS) & GEN_INT_VBLANK;

	if (latched)
		write_reg(adapter->ms_ctx, GEN_INT_STATUS, GEN_INT_VBLANK);
	return latched;
}

static void hw_set_timing(const struct radeon *chip, const struct radeon_timing *timing)
{
	write_reg(chip, CRTC_H_TOTAL_DISP, timing->h_total);
	write_reg(chip, CRTC_H_SYNC, timing->h_sync);
	write_reg(chip, CRTC_V_TOTAL_DISP, timing->v_total);
	write_reg(chip, CRTC_V_SYNC, timing->v_sync);
}

/* Locking takes a tenth of a second, so the PLL is left alone if it is right already. */
static void hw_set_clock(struct radeon *chip, const struct radeon_pll *pll)
{
	if (memcmp(pll, &chip->pll, sizeof(*pll)) != 0)
		radeon_pll_load(chip->registers, pll);
	chip->pll = *pll;
}

/* Gives whether it had to be written. */
static bool hw_set_start(struct radeon *chip, uint32_t offset)
{
	if (offset == chip->offset)
		return false;
	write_reg(chip, CRTC_OFFSET, offset);
	chip->offset = offset;
	return true;
}

/* A critical point of 0 puts the display first always. No other client needs the memory. */
static void hw_set_fetch(const struct radeon *chip, int width)
{
	const uint32_t pitch = chip->stride_bytes / chip->pixel_bytes / 8;
	const uint32_t line = (uint32_t)width * chip->pixel_bytes / 16;
	const uint32_t requests = line < MAX_FIFO_REQUESTS ? line : MAX_FIFO_REQUESTS;

	write_reg(chip, CRTC_PITCH, pitch << 16 | pitch);
	write_reg(chip, GRPH_BUFFER_CNTL, GRPH_BUFFER_CNTL_FULL_SIZE | requests << 8 | requests);
}

/* Direct colour goes through the palette too. */
static void hw_load_ramp(struct radeon *chip)
{
	write_reg(chip, PALETTE_INDEX, 0);
	for (uint32_t level = 0; level < 256; level++)
		write_reg(chip, PALETTE_DATA, level * 0x010101);
	chip->has_ramp = true;
}

static void hw_set_output(struct radeon *chip, uint32_t off_bits)
{
	chip->ext_cntl = OUTPUT_ON | off_bits;
	write_reg(chip, CRTC_EXT_CNTL, chip->ext_cntl);
}

/* A row is 8 bytes that make the pixel clear, then 8 that choose the colour. */
static void hw_load_cursor(const struct radeon *chip)
{
	for (int y = 0; y < DISP_CURSOR_SIZE; y++) {
		const disp_cursor_row_t row = disp_cursor_row(&chip->cursor, y);

		disp_cursor_store(chip->cursor_pattern + 16 * y, ~row.opaque);
		disp_cursor_store(chip->cursor_pattern + 16 * y + 8, row.foreground);
	}
}

static void hw_place_cursor(const struct radeon *chip)
{
	write_reg(chip, CUR_HORZ_VERT_POSN, (uint32_t)(chip->cursor.x << 16 | chip->cursor.y));
}

static void radeon_fini(disp_adapter_t *adapter)
{
	struct radeon *const chip = adapter->ms_ctx;

	disp_retrace_destroy(chip->retrace);
	if (chip->saved)
		radeon_give_back(adapter, chip->registers, chip->saved);
	disp_linear_detach(adapter);
	if (chip->registers)
		disp_munmap_device_memory((void *)chip->registers, REGISTER_BYTES);
	disp_pci_shutdown(adapter);
	disp_unregister_adapter(adapter);
	devg_host_free(chip);
	adapter->ms_ctx = NULL;
}

static int attach(disp_adapter_t *adapter, struct radeon *chip)
{
	static const disp_retrace_ops_t retrace_ops = { enable_retrace, acknowledge_retrace };
	int rom_bytes = 0;

	if (disp_register_adapter(adapter) || disp_pci_init(adapter, DISP_PCI_INIT_BASES))
		return -1;
	chip->registers = (uintptr_t)disp_mmap_device_memory(
		adapter->bus.pci.base[2], REGISTER_BYTES, DISP_PROT_REGISTERS, 0);
	if (!chip->registers)
		return -1;
	const uint32_t memory_bytes = hw_memory_bytes(chip, adapter->bus.pci.apsize[0]);

	if (!memory_bytes) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "no firmware has set up the card's memory");
		return -1;
	}
	if (disp_linear_attach(adapter, adapter->bus.pci.base[0], memory_bytes, STRIDE_ALIGN_BYTES))
		return -1;
	char *const rom = disp_get_rom_image(adapter, 0, &rom_bytes, 0, 0);

	chip->limits = radeon_pll_read_limits((const uint8_t *)rom, (size_t)rom_bytes);
	devg_host_free(rom);
	chip->cursor_pattern = disp_linear_reserve(adapter, CURSOR_BYTES, &chip->cursor_offset);
	if (!chip->cursor_pattern)
		return -1;
	chip->retrace = disp_retrace_create(adapter, -1, &retrace_ops);
	return chip->retrace ? 0 : -1;
}

static int radeon_init(disp_adapter_t *adapter, char *options)
{
	struct radeon *const chip = devg_host_alloc(sizeof(*chip));

	if (options && *options)
		disp_log(adapter, DEVG_LOG_WARNING,
			 "module radeon takes no options, and ignores them");
	if (!chip)
		return -1;
	adapter->ms_ctx = chip;
	chip->ddc_bus = -1;
	if (attach(adapter, chip)) {
		radeon_fini(adapter);
		return -1;
	}
	return 1;
}

static void radeon_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	disp_describe_module(info, "ATI Radeon RV100", 1);
}

static int radeon_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			       int size)
{
	(void)adapter;
	return dispno ? -1 : disp_list_modes(COUNT(formats), list, index, size);
}

static int radeon_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			       disp_mode_info_t *info)
{
	const struct radeon *const chip = adapter->ms_ctx;

	if (dispno || mode >= COUNT(formats))
		return -1;
	disp_describe_generic_mode(info, mode, formats[mode].pixel_format);
	info->caps =
		DISP_MCAP_SET_DISPLAY_OFFSET | DISP_MCAP_VIRTUAL_PANNING | DISP_MCAP_DPMS_SUPPORTED;
	info->u.generic.h_granularity = 8;
	info->u.generic.min_pixel_clock = (int)chip->limits.min_vco_khz / MAX_POST_DIVIDER + 1;
	info->u.generic.max_pixel_clock = (int)chip->limits.max_vco_khz;
	info->max_virtual_width = MAX_PITCH / STRIDE_ALIGN_BYTES * STRIDE_ALIGN_BYTES;
	return 0;
}

static int radeon_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     const disp_crtc_settings_t *settings)
{
	const struct radeon *const chip = adapter->ms_ctx;
	struct radeon_timing timing = { 0 };

	if (dispno || mode >= COUNT(formats))
		return -1;
	return radeon_compute_timing(settings, &chip->limits, &timing);
}

static int take_over(disp_adapter_t *adapter, struct radeon *chip)
{
	chip->saved = radeon_take_over(adapter, chip->registers, &chip->pll);
	if (!chip->saved)
		return -1;
	write_reg(chip, CUR_OFFSET, chip->cursor_offset);
	return 0;
}

static int radeon_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			   disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct radeon *const chip = adapter->ms_ctx;
	const int width = surface->width > settings->xres ? surface->width : settings->xres;

	(void)flags;
	if (radeon_check_mode(adapter, dispno, mode, settings))
		return -1;
	const unsigned format = formats[mode].pixel_format;
	const uint32_t stride_bytes = disp_linear_stride(adapter, width, format);

	if (!stride_bytes || stride_bytes / DISP_BYTES_PER_PIXEL(format) > MAX_PITCH ||
	    (!chip->saved && take_over(adapter, chip)))
		return -1;
	struct radeon_timing timing = { .pll = chip->pll };

	radeon_compute_timing(settings, &chip->limits, &timing);
	chip->stride_bytes = surface->stride = stride_bytes;
	chip->pixel_bytes = DISP_BYTES_PER_PIXEL(format);
	chip->cursor.screen_width = settings->xres;
	chip->cursor.screen_height = settings->yres;
	chip->gen_cntl = CRTC_GEN_CNTL_EXTENDED | CRTC_GEN_CNTL_ENABLE |
			 CRTC_GEN_CNTL_FORMAT(formats[mode].code);

	hw_set_output(chip, CRTC_EXT_CNTL_DARK);
	hw_set_timing(chip, &timing);
	hw_set_fetch(chip, settings->xres);
	hw_set_start(chip, 0);
	write_reg(chip, CRTC_GEN_CNTL, chip->gen_cntl);
	hw_set_clock(chip, &timing.pll);
	if (format != DISP_SURFACE_FORMAT_PAL8 && !chip->has_ramp)
		hw_load_ramp(chip);
	hw_set_output(chip, 0);
	return 0;
}

static int radeon_wait_vsync(disp_adapter_t *adapter, int dispno)
{
	const struct radeon *const chip = adapter->ms_ctx;

	return dispno ? -1 : disp_retrace_wait(chip->retrace);
}

static int radeon_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				     int wait_vsync)
{
	struct radeon *const chip = adapter->ms_ctx;
	const uint64_t frame_bytes =
		(uint64_t)chip->stride_bytes * (uint32_t)chip->cursor.screen_height;

	if (dispno || !chip->saved || offset % 8 || offset / chip->stride_bytes > MAX_START_LINE ||
	    offset + frame_bytes > (uint32_t)adapter->adapter_ram)
		return -1;
	/* The second write is for QEMU, which takes up a new start only then. */
	if (hw_set_start(chip, offset))
		write_reg(chip, CRTC_EXT_CNTL, chip->ext_cntl);
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

static int radeon_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	if (dispno || !disp_dpms_is_mode(mode))
		return -1;
	hw_set_output(adapter->ms_ctx,
		      (mode != DISP_DPMS_MODE_ON ? CRTC_EXT_CNTL_BLANK : 0) |
			      (disp_dpms_stops_hsync(mode) ? CRTC_EXT_CNTL_HSYNC_OFF : 0) |
			      (disp_dpms_stops_vsync(mode) ? CRTC_EXT_CNTL_VSYNC_OFF : 0));
	return 0;
}

static int radeon_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			      disp_color_t *colors)
{
	struct radeon *const chip = adapter->ms_ctx;

	if (dispno || index < 0 || count < 0 || count > 256 - index)
		return -1;
	if (chip->pixel_bytes != 1)
		return 0; /* the palette holds the ramp */
	chip->has_ramp = false;
	write_reg(chip, PALETTE_INDEX, (uint32_t)index);
	for (int i = 0; i < count; i++)
		write_reg(chip, PALETTE_DATA, colors[i] & 0xffffff);
	return 0;
}

static int radeon_set_hw_cursor(disp_adapter_t *adapter, int dispno, uint8_t *fg_bmp,
				uint8_t *bg_bmp, unsigned fg_color, unsigned bg_color,
				int hotspot_x, int hotspot_y, int size_x, int size_y,
				int bmp_stride)
{
	struct radeon *const chip = adapter->ms_ctx;

	if (dispno || disp_cursor_set(&chip->cursor, fg_bmp, bg_bmp, hotspot_x, hotspot_y, size_x,
				      size_y, bmp_stride))
		return -1;
	hw_load_cursor(chip);
	write_reg(chip, CUR_CLR0, bg_color & 0xffffff);
	write_reg(chip, CUR_CLR1, fg_color & 0xffffff);
	hw_place_cursor(chip);
	return 0;
}

static void radeon_enable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	const struct radeon *const chip = adapter->ms_ctx;

	(void)dispno;
	write_reg(chip, CRTC_GEN_CNTL, chip->gen_cntl | CRTC_GEN_CNTL_CURSOR);
}

static void radeon_disable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	const struct radeon *const chip = adapter->ms_ctx;

	(void)dispno;
	write_reg(chip, CRTC_GEN_CNTL, chip->gen_cntl);
}

static void radeon_set_hw_cursor_pos(disp_adapter_t *adapter, int dispno, int x, int y)
{
	struct radeon *const chip = adapter->ms_ctx;

	(void)dispno;
	if (disp_cursor_move(&chip->cursor, x, y))
		hw_load_cursor(chip);
	hw_place_cursor(chip);
}

static int radeon_ddc_bus(disp_adapter_t *adapter, int dispno)
{
	struct radeon *const chip = adapter->ms_ctx;

	(void)dispno;
	if (chip->ddc_bus < 0)
		chip->ddc_bus = radeon_ddc_find_bus(chip->registers);
	return chip->ddc_bus;
}

static devg_status radeon_i2c_transfer(disp_adapter_t *adapter, int busno,
				       const struct devg_i2c_message *messages, size_t count)
{
	const struct radeon *const chip = adapter->ms_ctx;

	return radeon_ddc_transfer(chip->registers, busno, messages, count);
}

const devg_match_t devg_match_table[] = {
	{ .pci_vendor = 0x1002, .pci_device = 0x5159 },
	{ .pci_vendor = 0x1002, .pci_device = 0x515a },
	{ 0 },
};

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, radeon_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, radeon_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, radeon_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, radeon_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, radeon_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, radeon_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, radeon_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, radeon_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, wait_vsync, radeon_wait_vsync, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_dpms_mode, radeon_set_dpms_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor, radeon_set_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, enable_hw_cursor, radeon_enable_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, disable_hw_cursor, radeon_disable_hw_cursor,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor_pos, radeon_set_hw_cursor_pos,
		      tabsize);
	disp_i2c_add_funcs(funcs, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	return disp_linear_get_memfuncs(adapter, funcs, tabsize);
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, check_mode, radeon_check_mode, tabsize);
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, ddc_bus, radeon_ddc_bus, tabsize);
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, i2c_transfer, radeon_i2c_transfer, tabsize);
	return 0;
}
