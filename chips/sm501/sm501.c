/* SPDX-License-Identifier: MIT */
/* The Silicon Motion SM501's CRT output. */
#include "sm501.h"

#include <graphics/crtc.h>

#define MIB 0x100000u
#define REGISTER_BYTES 0x81000
#define CURSOR_BYTES 1024
#define CURSOR_FOREGROUND 1u /* of a pixel's two bits; 0 is clear */
#define CURSOR_BACKGROUND 2u
#define CLOCK_SETTLE_MS 16
#define MIN_CLOCK_KHZ 12000
#define MAX_CLOCK_KHZ 135000

/* A mode's number is its place here, and is also the format's code in CRT_CONTROL. */
static const unsigned formats[] = { DISP_SURFACE_FORMAT_PAL8, DISP_SURFACE_FORMAT_RGB565,
				    DISP_SURFACE_FORMAT_ARGB8888 };

static const uint8_t memory_sizes_mib[8] = { 4, 8, 16, 32, 64, 2 };
static const uint32_t pll2_rates_khz[4] = { 336000, 288000, 240000, 192000 };

/* The registers that a mode changes, in the order in which they are given back. */
static const uint32_t borrowed[] = {
	CRT_H_TOTAL,	     CRT_H_SYNC,     CRT_V_TOTAL,	CRT_V_SYNC,
	CRT_FB_WIDTH,	     CRT_FB_ADDRESS, CRT_CURSOR_COLORS, CRT_CURSOR_ADDRESS,
	CRT_CURSOR_LOCATION, CRT_CONTROL,    MISC_CONTROL,	SYSTEM_CONTROL,
};

struct sm501 {
	uintptr_t registers;
	uint32_t gate, clock, pll2_khz;
	bool powered, active;
	uint8_t *cursor_pattern;
	uint32_t cursor_offset;
	disp_cursor_t cursor;
	uint32_t saved_gate, saved_clock, saved_gpio;
	uint8_t saved_i2c;
	uint32_t saved[COUNT(borrowed)], saved_palette[256];
};

static uint32_t read_reg(const struct sm501 *chip, uint32_t offset)
{
	return in32(chip->registers + offset);
}

static void write_reg(const struct sm501 *chip, uint32_t offset, uint32_t value)
{
	out32(chip->registers + offset, value);
}

static void clear_bits(const struct sm501 *chip, uint32_t offset, uint32_t bits)
{
	write_reg(chip, offset, read_reg(chip, offset) & ~bits);
}

/* The power mode in use must not be altered: set up the other one, and switch to it. */
static void hw_set_clocks(struct sm501 *chip, uint32_t gate, uint32_t clock)
{
	if (gate == chip->gate && clock == chip->clock)
		return;
	const uint32_t other = (read_reg(chip, POWER_MODE_CONTROL) & 3) == 1 ? 0 : 1;

	write_reg(chip, POWER_MODE_GATE(other), gate);
	write_reg(chip, POWER_MODE_CLOCK(other), clock);
	write_reg(chip, POWER_MODE_CONTROL, other);
	disp_delay(CLOCK_SETTLE_MS);
	chip->gate = gate;
	chip->clock = clock;
}

/* Enough to read the monitor, which disturbs no picture. */
static void hw_power_up(struct sm501 *chip)
{
	chip->gate = chip->saved_gate = read_reg(chip, CURRENT_GATE);
	chip->clock = chip->saved_clock = read_reg(chip, CURRENT_CLOCK);
	chip->pll2_khz = pll2_rates_khz[MISC_TIMING_PLL2(read_reg(chip, MISC_TIMING))];
	hw_set_clocks(chip, chip->gate | GATE_DISPLAY | GATE_I2C, chip->clock);
	chip->saved_gpio = read_reg(chip, GPIO_HIGH_CONTROL);
	write_reg(chip, GPIO_HIGH_CONTROL, chip->saved_gpio | GPIO_HIGH_CONTROL_I2C);
	chip->saved_i2c = in8(chip->registers + I2C_CONTROL);
	out8(chip->registers + I2C_CONTROL, I2C_CONTROL_ENABLE);
	chip->powered = true;
}

static void hw_power_down(struct sm501 *chip)
{
	out8(chip->registers + I2C_CONTROL, chip->saved_i2c);
	write_reg(chip, GPIO_HIGH_CONTROL, chip->saved_gpio);
	hw_set_clocks(chip, chip->saved_gate, chip->saved_clock);
}

static void hw_take_over(struct sm501 *chip)
{
	for (size_t i = 0; i < COUNT(borrowed); i++)
		chip->saved[i] = read_reg(chip, borrowed[i]);
	for (uint32_t i = 0; i < COUNT(chip->saved_palette); i++)
		chip->saved_palette[i] = read_reg(chip, CRT_PALETTE + 4 * i);
	clear_bits(chip, MISC_CONTROL, MISC_CONTROL_DAC_OFF);
	clear_bits(chip, SYSTEM_CONTROL, SYSTEM_CONTROL_CRT_TRISTATE | SYSTEM_CONTROL_DPMS);
	chip->active = true;
}

/* The cursor goes home first, since the next mode may be too small for where it is. */
static void hw_stop(const struct sm501 *chip)
{
	write_reg(chip, CRT_CURSOR_LOCATION, 0);
	write_reg(chip, CRT_CURSOR_ADDRESS, chip->cursor_offset);
	write_reg(chip, CRT_CONTROL, CRT_CONTROL_OWN_DATA);
}

static void hw_load_palette(const struct sm501 *chip, uint32_t first, uint32_t count,
			    const uint32_t *colors)
{
	for (uint32_t i = 0; i < count; i++)
		write_reg(chip, CRT_PALETTE + 4 * (first + i), colors[i] & 0xffffff);
}

static void hw_give_back(const struct sm501 *chip)
{
	hw_stop(chip);
	hw_load_palette(chip, 0, COUNT(chip->saved_palette), chip->saved_palette);
	for (size_t i = 0; i < COUNT(borrowed); i++)
		write_reg(chip, borrowed[i], chip->saved[i]);
}

/* Four pixels to a byte, the leftmost in the low bits. */
static void hw_load_cursor(const struct sm501 *chip)
{
	uint8_t *pattern = chip->cursor_pattern;

	for (int y = 0; y < DISP_CURSOR_SIZE; y++) {
		const disp_cursor_row_t row = disp_cursor_row(&chip->cursor, y);
		unsigned byte = 0;

		for (int x = 0; x < DISP_CURSOR_SIZE; x++) {
			const uint64_t pixel = UINT64_C(1) << (DISP_CURSOR_SIZE - 1 - x);

			byte >>= 2;
			if (row.opaque & pixel)
				byte |= (row.foreground & pixel ? CURSOR_FOREGROUND :
								  CURSOR_BACKGROUND)
					<< 6;
			if (x % 4 == 3)
				*pattern++ = (uint8_t)byte;
		}
	}
}

static void hw_place_cursor(const struct sm501 *chip)
{
	write_reg(chip, CRT_CURSOR_LOCATION, (uint32_t)(chip->cursor.y << 16 | chip->cursor.x));
}

static void sm501_fini(disp_adapter_t *adapter)
{
	struct sm501 *const chip = adapter->ms_ctx;

	if (chip->active)
		hw_give_back(chip);
	if (chip->powered)
		hw_power_down(chip);
	disp_linear_detach(adapter);
	if (chip->registers)
		disp_munmap_device_memory((void *)chip->registers, REGISTER_BYTES);
	disp_pci_shutdown(adapter);
	disp_unregister_adapter(adapter);
	devg_host_free(chip);
	adapter->ms_ctx = NULL;
}

static int attach(disp_adapter_t *adapter, struct sm501 *chip)
{
	if (disp_register_adapter(adapter) || disp_pci_init(adapter, DISP_PCI_INIT_BASES))
		return -1;
	chip->registers = (uintptr_t)disp_mmap_device_memory(
		adapter->bus.pci.base[1], REGISTER_BYTES, DISP_PROT_REGISTERS, 0);
	if (!chip->registers)
		return -1;
	const uint32_t id = read_reg(chip, DEVICE_ID);
	const uint32_t memory_bytes =
		memory_sizes_mib[DRAM_CONTROL_SIZE(read_reg(chip, DRAM_CONTROL))] * MIB;

	if (id >> 16 != 0x0501 || !memory_bytes) {
		devg_error_set(DEVG_ERR_NOT_FOUND, "no working SM501 answers: the id is 0x%08lx",
			       (unsigned long)id);
		return -1;
	}
	if (disp_linear_attach(adapter, adapter->bus.pci.base[0], memory_bytes, ALIGN_BYTES))
		return -1;
	chip->cursor_pattern = disp_linear_reserve(adapter, CURSOR_BYTES, &chip->cursor_offset);
	return chip->cursor_pattern ? 0 : -1;
}

static int sm501_init(disp_adapter_t *adapter, char *options)
{
	struct sm501 *const chip = devg_host_alloc(sizeof(*chip));

	if (options && *options)
		disp_log(adapter, DEVG_LOG_WARNING,
			 "module sm501 takes no options, and ignores them");
	if (!chip)
		return -1;
	adapter->ms_ctx = chip;
	if (attach(adapter, chip)) {
		sm501_fini(adapter);
		return -1;
	}
	hw_power_up(chip);
	return 1;
}

static void sm501_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	disp_describe_module(info, "Silicon Motion SM501", 1);
}

static int sm501_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			      int size)
{
	(void)adapter;
	return dispno ? -1 : disp_list_modes(COUNT(formats), list, index, size);
}

/* QEMU takes the stride to be the width, so rows are never padded, and never wider than shown. */
static int width_step(disp_mode_t mode)
{
	return ALIGN_BYTES / (int)DISP_BYTES_PER_PIXEL(formats[mode]);
}

static int sm501_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			      disp_mode_info_t *info)
{
	(void)adapter;
	if (dispno || mode >= COUNT(formats))
		return -1;
	disp_describe_generic_mode(info, mode, formats[mode]);
	info->caps = DISP_MCAP_SET_DISPLAY_OFFSET;
	info->u.generic.h_granularity = (uint8_t)width_step(mode);
	info->u.generic.min_pixel_clock = MIN_CLOCK_KHZ;
	info->u.generic.max_pixel_clock = MAX_CLOCK_KHZ;
	return 0;
}

static int plan_mode(const struct sm501 *chip, disp_mode_t mode,
		     const disp_crtc_settings_t *settings, struct sm501_timing *timing)
{
	if (mode >= COUNT(formats) || settings->xres % width_step(mode) ||
	    settings->pixel_clock > MAX_CLOCK_KHZ)
		return -1;
	return sm501_compute_timing(settings, chip->pll2_khz, timing);
}

static int sm501_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			    const disp_crtc_settings_t *settings)
{
	struct sm501_timing timing;

	(void)dispno;
	return plan_mode(adapter->ms_ctx, mode, settings, &timing);
}

static int sm501_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			  disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct sm501 *const chip = adapter->ms_ctx;
	struct sm501_timing timing;

	(void)flags;
	if (dispno || plan_mode(chip, mode, settings, &timing))
		return -1;
	if (surface->width > settings->xres) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "a virtual width is not supported");
		return -1;
	}
	if (!chip->active)
		hw_take_over(chip);
	surface->stride = disp_linear_stride(adapter, settings->xres, formats[mode]);
	chip->cursor.screen_width = settings->xres;
	chip->cursor.screen_height = settings->yres;

	hw_stop(chip);
	hw_set_clocks(chip, chip->gate, (chip->clock & ~CLOCK_CRT_MASK) | timing.clock);
	write_reg(chip, CRT_H_TOTAL, timing.h_total);
	write_reg(chip, CRT_H_SYNC, timing.h_sync);
	write_reg(chip, CRT_V_TOTAL, timing.v_total);
	write_reg(chip, CRT_V_SYNC, timing.v_sync);
	write_reg(chip, CRT_FB_WIDTH, surface->stride << 16 | surface->stride);
	write_reg(chip, CRT_FB_ADDRESS, CRT_FB_ADDRESS_FLIP);
	write_reg(chip, CRT_CONTROL,
		  CRT_CONTROL_PLANE | CRT_CONTROL_TIMING | CRT_CONTROL_OWN_DATA |
			  CRT_CONTROL_FIFO_3 | timing.polarity | mode);
	return 0;
}

static int sm501_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				    int wait_vsync)
{
	if (dispno || offset % ALIGN_BYTES || offset >= (unsigned)adapter->adapter_ram)
		return -1;
	write_reg(adapter->ms_ctx, CRT_FB_ADDRESS, CRT_FB_ADDRESS_FLIP | offset);
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

static int sm501_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			     disp_color_t *colors)
{
	if (dispno || index < 0 || count < 0 || count > 256 - index)
		return -1;
	hw_load_palette(adapter->ms_ctx, (uint32_t)index, (uint32_t)count, colors);
	return 0;
}

static uint32_t rgb565(unsigned color)
{
	return (color >> 8 & 0xf800) | (color >> 5 & 0x07e0) | (color >> 3 & 0x001f);
}

static int sm501_set_hw_cursor(disp_adapter_t *adapter, int dispno, uint8_t *fg_bmp,
			       uint8_t *bg_bmp, unsigned fg_color, unsigned bg_color, int hotspot_x,
			       int hotspot_y, int size_x, int size_y, int bmp_stride)
{
	struct sm501 *const chip = adapter->ms_ctx;

	if (dispno || disp_cursor_set(&chip->cursor, fg_bmp, bg_bmp, hotspot_x, hotspot_y, size_x,
				      size_y, bmp_stride))
		return -1;
	hw_load_cursor(chip);
	write_reg(chip, CRT_CURSOR_COLORS, rgb565(bg_color) << 16 | rgb565(fg_color));
	hw_place_cursor(chip);
	return 0;
}

static void sm501_enable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	const struct sm501 *const chip = adapter->ms_ctx;

	(void)dispno;
	write_reg(chip, CRT_CURSOR_ADDRESS, CRT_CURSOR_ADDRESS_SHOW | chip->cursor_offset);
}

static void sm501_disable_hw_cursor(disp_adapter_t *adapter, int dispno)
{
	const struct sm501 *const chip = adapter->ms_ctx;

	(void)dispno;
	write_reg(chip, CRT_CURSOR_ADDRESS, chip->cursor_offset);
}

static void sm501_set_hw_cursor_pos(disp_adapter_t *adapter, int dispno, int x, int y)
{
	struct sm501 *const chip = adapter->ms_ctx;

	(void)dispno;
	if (disp_cursor_move(&chip->cursor, x, y))
		hw_load_cursor(chip);
	hw_place_cursor(chip);
}

static devg_status sm501_i2c_transfer(disp_adapter_t *adapter, int busno,
				      const struct devg_i2c_message *messages, size_t count)
{
	const struct sm501 *const chip = adapter->ms_ctx;

	if (busno != 0)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the SM501 has no I2C bus %d", busno);
	return sm501_i2c_run(chip->registers, messages, count);
}

const devg_match_t devg_match_table[] = { { .pci_vendor = 0x126f, .pci_device = 0x0501 }, { 0 } };

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, sm501_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, sm501_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, sm501_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, sm501_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, sm501_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, sm501_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, sm501_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, sm501_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor, sm501_set_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, enable_hw_cursor, sm501_enable_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, disable_hw_cursor, sm501_disable_hw_cursor, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_hw_cursor_pos, sm501_set_hw_cursor_pos, tabsize);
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
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, check_mode, sm501_check_mode, tabsize);
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, i2c_transfer, sm501_i2c_transfer, tabsize);
	return 0;
}
