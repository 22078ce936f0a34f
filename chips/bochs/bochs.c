/* SPDX-License-Identifier: MIT */
/*
 * The Bochs display interface, which QEMU offers on top of a VGA and also by itself.
 *
 * The chip has a size, a depth and a start position, and no clock, so any timing will do. It has no
 * retrace either: the VGA's status bit flips on every read. The framework stands in for that, and
 * for the layers and the cursor.
 */
#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>
#include <graphics/vga.h>

/* ---- Registers ---- */

#define BAR_MEMORY 0
#define BAR_REGISTERS 2 /* older emulators lack it, and have ports only */

#define REG_EDID 0x000
#define REG_VGA 0x400
#define REG_DISPI 0x500
#define REG_BYTE_ORDER 0x604
#define REGISTER_BYTES 0x1000

#define PORT_DISPI_INDEX 0x1ce
#define PORT_DISPI_DATA 0x1cf

enum dispi {
	DISPI_ID,
	DISPI_XRES,
	DISPI_YRES,
	DISPI_BPP,
	DISPI_ENABLE,
	DISPI_BANK,
	DISPI_VIRT_WIDTH,
	DISPI_VIRT_HEIGHT, /* read-only */
	DISPI_X_OFFSET,
	DISPI_Y_OFFSET,
	DISPI_COUNT
};

#define ID_OLDEST 0xb0c4 /* the first with an 8-bit DAC */
#define ID_NEWEST 0xb0cf

#define ENABLE_DISPLAY 0x01
#define ENABLE_8BIT_DAC 0x20
#define ENABLE_LINEAR 0x40
#define ENABLE_KEEP_MEMORY 0x80

#define BYTE_ORDER_LITTLE 0x1e1e1e1e

#define PCI_CLASS 0x0a
#define PCI_CLASS_VGA 0x0300

#define MIN_SIZE 64
#define MAX_WIDTH 16000	 /* also the most that DISPI_X_OFFSET takes */
#define MAX_HEIGHT 12000 /* and DISPI_Y_OFFSET */
#define VGA_WIDTH_STEP 8 /* pixels, of the virtual width too */
#define VGA_START_STEP 4 /* bytes */
#define STRIDE_ALIGN (VGA_WIDTH_STEP * 4)
#define EDID_BLOCK_BYTES 128
#define EDID_BLOCKS 8

/* A mode's number is its place here. Without the VGA, only the first two exist. */
static const struct format {
	unsigned surface_format;
	uint16_t dispi_bpp;
} formats[] = {
	{ DISP_SURFACE_FORMAT_ARGB8888, 32 }, { DISP_SURFACE_FORMAT_RGB565, 16 },
	{ DISP_SURFACE_FORMAT_RGB888, 24 },   { DISP_SURFACE_FORMAT_ARGB1555, 15 },
	{ DISP_SURFACE_FORMAT_PAL8, 8 },
};

#define FORMATS_WITH_VGA (sizeof(formats) / sizeof(formats[0]))
#define FORMATS_WITHOUT_VGA 2

struct bochs {
	uintptr_t registers; /* 0 if there are only ports */
	uintptr_t vga;
	bool has_vga;
	unsigned vsync_counter;

	/* The current mode; all 0 before the first. */
	uint32_t pixel_bytes, stride_bytes, height;

	/* What fini puts back. */
	uint16_t saved_dispi[DISPI_COUNT];
	uint32_t saved_byte_order;
	disp_vga_console_t *saved_console;
};

/* ---- The chip ---- */

static uintptr_t dispi_select(const struct bochs *bochs, enum dispi index)
{
	if (bochs->registers)
		return bochs->registers + REG_DISPI + 2 * (uintptr_t)index;
	out16(PORT_DISPI_INDEX, (uint16_t)index);
	return PORT_DISPI_DATA;
}

static uint16_t dispi_read(const struct bochs *bochs, enum dispi index)
{
	return in16(dispi_select(bochs, index));
}

static void dispi_write(const struct bochs *bochs, enum dispi index, uint32_t value)
{
	out16(dispi_select(bochs, index), (uint16_t)value);
}

/* Enabling the display resets the registers that follow DISPI_ENABLE, so they go last. */
static void hw_load(const struct bochs *bochs, const uint16_t values[DISPI_COUNT])
{
	dispi_write(bochs, DISPI_ENABLE, 0);
	for (enum dispi index = DISPI_XRES; index < DISPI_COUNT; index++)
		if (index != DISPI_VIRT_HEIGHT)
			dispi_write(bochs, index, values[index]);
}

static int hw_probe(const struct bochs *bochs)
{
	const unsigned id = dispi_read(bochs, DISPI_ID);

	if (id >= ID_OLDEST && id <= ID_NEWEST)
		return 0;
	devg_error_set(DEVG_ERR_UNSUPPORTED,
		       "no Bochs display interface answers: its version reads 0x%04x", id);
	return -1;
}

/* Not before the first mode: until then the console is in use, and a copy would go stale. */
static int hw_take_over(disp_adapter_t *adapter, struct bochs *bochs)
{
	for (enum dispi index = DISPI_XRES; index < DISPI_COUNT; index++)
		bochs->saved_dispi[index] = dispi_read(bochs, index);
	if (bochs->saved_dispi[DISPI_ENABLE] & ENABLE_DISPLAY)
		bochs->saved_dispi[DISPI_ENABLE] |= ENABLE_KEEP_MEMORY;
	if (bochs->has_vga) {
		bochs->saved_console = disp_vga_console_save(adapter, bochs->vga);
		if (!bochs->saved_console)
			return -1;
		out8(bochs->vga + VGA_MISC_WRITE, VGA_MISC_COLOR | VGA_MISC_RAM_ENABLE);
		disp_vga_set_packed(bochs->vga);
		disp_vga_write(bochs->vga, VGA_SEQ, VGA_SEQ_CLOCKING, VGA_SEQ_CLOCKING_8_DOTS);
	}
	if (bochs->registers) {
		bochs->saved_byte_order = in32(bochs->registers + REG_BYTE_ORDER);
		out32(bochs->registers + REG_BYTE_ORDER, BYTE_ORDER_LITTLE);
	}
	return 0;
}

static void hw_give_back(const struct bochs *bochs)
{
	if (bochs->registers)
		out32(bochs->registers + REG_BYTE_ORDER, bochs->saved_byte_order);
	hw_load(bochs, bochs->saved_dispi);
	disp_vga_console_restore(bochs->saved_console);
}

/* ---- Starting and stopping ---- */

static bool is_vga(disp_adapter_t *adapter)
{
	uint16_t pci_class = 0;

	disp_pci_read_config(adapter, PCI_CLASS, 1, sizeof(pci_class), &pci_class);
	return pci_class == PCI_CLASS_VGA;
}

static int attach(disp_adapter_t *adapter, struct bochs *bochs)
{
	const disp_paddr_t *const base = adapter->bus.pci.base;
	const disp_paddr_t *const bytes = adapter->bus.pci.apsize;

	if (disp_pci_init(adapter, DISP_PCI_INIT_BASES) != 0)
		return -1;
	bochs->has_vga = is_vga(adapter);
	bochs->vga = DISP_VGA_PORTS;
	if (bytes[BAR_REGISTERS] == REGISTER_BYTES) {
		bochs->registers = (uintptr_t)disp_mmap_device_memory(
			base[BAR_REGISTERS], REGISTER_BYTES, DISP_PROT_REGISTERS, 0);
		if (!bochs->registers)
			return -1;
		bochs->vga = DISP_VGA_MIRROR(bochs->registers + REG_VGA);
	}
	if (disp_linear_attach(adapter, base[BAR_MEMORY], (uint32_t)bytes[BAR_MEMORY],
			       STRIDE_ALIGN) != 0)
		return -1;
	return hw_probe(bochs);
}

/* Undoes as much of attach() as succeeded. */
static void detach(disp_adapter_t *adapter, struct bochs *bochs)
{
	disp_linear_detach(adapter);
	if (bochs->registers)
		disp_munmap_device_memory((void *)bochs->registers, REGISTER_BYTES);
	disp_pci_shutdown(adapter);
	disp_unregister_adapter(adapter);
	devg_host_free(bochs);
}

static int bochs_init(disp_adapter_t *adapter, char *options)
{
	if (options && *options) {
		devg_error_set(DEVG_ERR_INVALID, "the module takes no options");
		return -1;
	}
	struct bochs *const bochs = devg_host_alloc(sizeof(*bochs));

	if (!bochs)
		return -1;
	if (disp_register_adapter(adapter) != 0 || attach(adapter, bochs) != 0) {
		detach(adapter, bochs);
		return -1;
	}
	adapter->ms_ctx = bochs;
	adapter->vsync_counter = &bochs->vsync_counter;
	return 1; /* display */
}

static void bochs_fini(disp_adapter_t *adapter)
{
	struct bochs *const bochs = adapter->ms_ctx;

	if (bochs->stride_bytes)
		hw_give_back(bochs);
	detach(adapter, bochs);
	adapter->ms_ctx = NULL;
	adapter->vsync_counter = NULL;
}

static void bochs_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	disp_describe_module(info, "Bochs display interface (QEMU VGA, bochs-display)", 1);
}

/* ---- Modes ---- */

static size_t mode_count(const struct bochs *bochs, int dispno)
{
	if (dispno != 0)
		return 0;
	return bochs->has_vga ? FORMATS_WITH_VGA : FORMATS_WITHOUT_VGA;
}

static uint8_t width_step(const struct bochs *bochs)
{
	return bochs->has_vga ? VGA_WIDTH_STEP : 1;
}

static int bochs_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			      int size)
{
	if (dispno != 0)
		return -1;
	return disp_list_modes(mode_count(adapter->ms_ctx, dispno), list, index, size);
}

static int bochs_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			      disp_mode_info_t *info)
{
	const struct bochs *const bochs = adapter->ms_ctx;

	if (mode >= mode_count(bochs, dispno))
		return -1;
	disp_describe_generic_mode(info, mode, formats[mode].surface_format);
	info->caps = DISP_MCAP_SET_DISPLAY_OFFSET | DISP_MCAP_VIRTUAL_PANNING |
		     (bochs->has_vga ? DISP_MCAP_DPMS_SUPPORTED : 0);
	info->u.generic.h_granularity = width_step(bochs);
	info->max_virtual_width = MAX_WIDTH;
	info->max_virtual_height = MAX_HEIGHT;
	return 0;
}

static int bochs_check_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			    const disp_crtc_settings_t *settings)
{
	const struct bochs *const bochs = adapter->ms_ctx;

	if (mode >= mode_count(bochs, dispno) || settings->sync_polarity & DISP_SYNC_INTERLACED)
		return -1;
	if (settings->xres >= MIN_SIZE && settings->xres <= MAX_WIDTH &&
	    settings->yres >= MIN_SIZE && settings->yres <= MAX_HEIGHT)
		return settings->xres % width_step(bochs) == 0 ? 0 : -1;
	devg_error_set(DEVG_ERR_UNSUPPORTED, "its screen is 64x64 to 16000x12000");
	return -1;
}

static bool fits_memory(const disp_adapter_t *adapter, uint32_t offset, uint32_t stride_bytes,
			uint32_t height)
{
	return offset + (uint64_t)stride_bytes * height <= (uint64_t)adapter->adapter_ram;
}

/* `surface` has the virtual width, and gets the stride that the chip will use for it. */
static int bochs_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			  disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct bochs *const bochs = adapter->ms_ctx;

	(void)flags;
	if (bochs_check_mode(adapter, dispno, mode, settings) != 0)
		return -1;
	const unsigned format = formats[mode].surface_format;
	const int width = surface->width > settings->xres ? surface->width : settings->xres;
	const uint32_t pixel_bytes = DISP_BYTES_PER_PIXEL(format);
	const uint32_t stride_bytes = disp_linear_stride(adapter, width, format);

	if (width > MAX_WIDTH || !fits_memory(adapter, 0, stride_bytes, (uint32_t)settings->yres))
		return -1;
	const uint16_t values[DISPI_COUNT] = {
		[DISPI_XRES] = (uint16_t)settings->xres,
		[DISPI_YRES] = (uint16_t)settings->yres,
		[DISPI_BPP] = formats[mode].dispi_bpp,
		[DISPI_ENABLE] =
			ENABLE_DISPLAY | ENABLE_LINEAR | ENABLE_8BIT_DAC | ENABLE_KEEP_MEMORY,
		[DISPI_VIRT_WIDTH] = (uint16_t)(stride_bytes / pixel_bytes),
	};

	if (!bochs->stride_bytes && hw_take_over(adapter, bochs) != 0)
		return -1;
	hw_load(bochs, values);
	if (bochs->has_vga)
		disp_vga_video_on(bochs->vga);
	bochs->pixel_bytes = pixel_bytes;
	bochs->stride_bytes = surface->stride = stride_bytes;
	bochs->height = (uint32_t)settings->yres;
	return 0;
}

/* ---- The picture ---- */

/* The chip takes the start as a position in one tall image that fills its memory. */
static int bochs_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				    int wait_vsync)
{
	const struct bochs *const bochs = adapter->ms_ctx;

	if (dispno != 0 || !bochs->stride_bytes || offset % bochs->pixel_bytes != 0 ||
	    (bochs->has_vga && offset % VGA_START_STEP != 0) ||
	    offset / bochs->stride_bytes > MAX_HEIGHT ||
	    !fits_memory(adapter, offset, bochs->stride_bytes, bochs->height))
		return -1;
	dispi_write(bochs, DISPI_X_OFFSET, offset % bochs->stride_bytes / bochs->pixel_bytes);
	dispi_write(bochs, DISPI_Y_OFFSET, offset / bochs->stride_bytes);
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

static int bochs_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			     disp_color_t *colors)
{
	const struct bochs *const bochs = adapter->ms_ctx;

	if (dispno != 0 || !bochs->has_vga || index < 0 || count < 0 || count > 256 - index)
		return -1;
	disp_vga_set_palette(bochs->vga, index, count, colors, 8);
	return 0;
}

/* There are no sync signals to stop, so each saving state blanks. */
static int bochs_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	const struct bochs *const bochs = adapter->ms_ctx;

	if (dispno != 0 || !bochs->has_vga || !disp_dpms_is_mode(mode))
		return -1;
	if (mode == DISP_DPMS_MODE_ON)
		disp_vga_video_on(bochs->vga);
	else
		disp_vga_video_off(bochs->vga);
	return 0;
}

/* ---- The monitor ---- */

static devg_status bochs_read_edid(disp_adapter_t *adapter, int dispno, unsigned block,
				   uint8_t data[EDID_BLOCK_BYTES])
{
	const struct bochs *const bochs = adapter->ms_ctx;
	const uintptr_t edid = bochs->registers + REG_EDID;

	if (dispno != 0 || block >= EDID_BLOCKS)
		return devg_error_set(DEVG_ERR_INVALID, "display %d has no EDID block %u", dispno,
				      block);
	if (in32(edid) != 0xffffff00) /* how every EDID begins */
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the emulator offers no EDID");
	for (unsigned at = 0; at < EDID_BLOCK_BYTES; at += 4) {
		const uint32_t word = in32(edid + block * EDID_BLOCK_BYTES + at);

		for (unsigned byte = 0; byte < 4; byte++)
			data[at + byte] = (uint8_t)(word >> 8 * byte);
	}
	return DEVG_OK;
}

/* ---- What the module exports ---- */

const devg_match_t devg_match_table[] = { { .pci_vendor = 0x1234, .pci_device = 0x1111 }, { 0 } };

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, bochs_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, bochs_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, bochs_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, bochs_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, bochs_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, bochs_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, bochs_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, bochs_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_dpms_mode, bochs_set_dpms_mode, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	return disp_linear_get_memfuncs(adapter, funcs, tabsize);
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	const struct bochs *const bochs = adapter->ms_ctx;

	DISP_ADD_FUNC(devg_extfuncs_t, funcs, check_mode, bochs_check_mode, tabsize);
	if (bochs->registers)
		DISP_ADD_FUNC(devg_extfuncs_t, funcs, read_edid, bochs_read_edid, tabsize);
	return 0;
}
