/* SPDX-License-Identifier: MIT */
/* Any VGA card, through the VESA BIOS Extensions in its own ROM. */
#include "bios.h"

#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/vga.h>

#define FAR_START_BYTES 0x40000u /* beyond what the standard VGA registers can hold */

struct vesa {
	vbios_context_t *bios;
	struct vbe_card card; /* a mode's number in the table is its place there */
	const struct vbe_mode *mode;
	int virtual_width;
	uint32_t stride_bytes, offset;
	unsigned dac_bits, retraces;
	bool has_vga, start_was_tried, start_works, palette_at_ports;
	/* What fini puts back. */
	disp_vga_console_t *console;
	uint16_t earlier_mode;
};

static uint32_t pixel_bytes(const struct vesa *chip)
{
	return DISP_BYTES_PER_PIXEL(chip->mode->pixel_format);
}

static bool set_start(const struct vesa *chip, uint32_t offset)
{
	return vesa_bios_set_start(chip->bios, offset % chip->stride_bytes / pixel_bytes(chip),
				   offset / chip->stride_bytes);
}

static bool fits_memory(const disp_adapter_t *adapter, const struct vesa *chip, uint32_t offset,
			uint32_t stride_bytes)
{
	return offset + (uint64_t)stride_bytes * chip->mode->height <=
	       (uint32_t)adapter->adapter_ram;
}

/*
 * A BIOS that knows only the standard VGA registers reads a small start back, though the chip
 * ignores them in this mode. A far start or a long line gives it away.
 */
static void try_display_start(const disp_adapter_t *adapter, struct vesa *chip)
{
	const uint32_t offset = (FAR_START_BYTES / chip->stride_bytes + 1) * chip->stride_bytes;

	if (chip->start_was_tried || !fits_memory(adapter, chip, offset, chip->stride_bytes))
		return;
	chip->start_was_tried = true;
	if (vesa_bios_get_stride(chip->bios) != chip->stride_bytes)
		return;
	chip->start_works = set_start(chip, offset);
	set_start(chip, 0);
}

static int widen(const disp_adapter_t *adapter, struct vesa *chip, int width)
{
	const uint32_t stride_bytes =
		chip->start_works ? vesa_bios_set_width(chip->bios, width) : 0;

	if (stride_bytes < (uint32_t)width * pixel_bytes(chip) ||
	    !fits_memory(adapter, chip, 0, stride_bytes)) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the BIOS cannot set a virtual width of %d",
			       width);
		return -1;
	}
	chip->stride_bytes = stride_bytes;
	return 0;
}

static void prepare_palette(struct vesa *chip)
{
	const bool is_wide = chip->card.controller.has_8_bit_dac && vesa_bios_widen_dac(chip->bios);

	chip->dac_bits = is_wide ? 8 : 6;
	chip->palette_at_ports = vesa_bios_palette_is_at_ports(chip->bios);
}

static bool hw_in_retrace(disp_adapter_t *adapter)
{
	(void)adapter;
	return in8(VGA_STATUS) & VGA_STATUS_RETRACE;
}

/* As late as can be: the console is in use until the screen changes, and a copy would go stale. */
static int save_console(disp_adapter_t *adapter, struct vesa *chip)
{
	if (!chip->console)
		chip->console = disp_vga_console_save(adapter, DISP_VGA_PORTS);
	return chip->console ? 0 : -1;
}

static int attach_memory(disp_adapter_t *adapter, const struct vesa *chip)
{
	const uint32_t start = chip->card.modes[0].frame_buffer;
	const uint32_t bytes = chip->card.controller.memory_bytes;

	for (size_t i = 0; i < sizeof(adapter->bus.pci.base) / sizeof(adapter->bus.pci.base[0]);
	     i++) {
		const disp_paddr_t end = adapter->bus.pci.base[i] + adapter->bus.pci.apsize[i];

		if (start >= adapter->bus.pci.base[i] && start < end)
			return disp_linear_attach(
				adapter, start,
				bytes < end - start ? bytes : (uint32_t)(end - start), 4);
	}
	devg_error_set(DEVG_ERR_BAD_DATA,
		       "the BIOS puts the frame buffer at 0x%lx, which is not on the card",
		       (unsigned long)start);
	return -1;
}

/* Only the BIOS can undo what it did to the chip's extended registers. */
static void give_back(struct vesa *chip)
{
	if (chip->earlier_mode & VBE_MODE_IS_EXTENDED)
		vesa_bios_set_mode(chip->bios, chip->earlier_mode);
	else if (chip->mode)
		vbios_set_text_mode3(chip->bios);
	disp_vga_console_restore(chip->console);
}

static void vesa_fini(disp_adapter_t *adapter)
{
	struct vesa *const chip = adapter->ms_ctx;

	if (chip->console)
		give_back(chip);
	if (chip->has_vga)
		disp_release_vga_resources(adapter);
	disp_linear_detach(adapter);
	vbios_unregister(chip->bios);
	disp_pci_shutdown(adapter);
	disp_unregister_adapter(adapter);
	devg_host_free(chip);
	adapter->ms_ctx = NULL;
	adapter->vsync_counter = NULL;
}

static int attach(disp_adapter_t *adapter, struct vesa *chip)
{
	if (vbios_register(adapter, 0))
		return -1;
	chip->bios = adapter->vbios;
	if (disp_register_adapter(adapter) || disp_pci_init(adapter, DISP_PCI_INIT_BASES) ||
	    disp_acquire_vga_resources(adapter))
		return -1;
	chip->has_vga = true;
	if (!vesa_bios_is_running(chip->bios) && save_console(adapter, chip))
		return -1;
	return vesa_bios_read_card(chip->bios, &chip->card) ? -1 : attach_memory(adapter, chip);
}

static int vesa_init(disp_adapter_t *adapter, char *options)
{
	struct vesa *const chip = devg_host_alloc(sizeof(*chip));

	if (options && *options)
		disp_log(adapter, DEVG_LOG_WARNING,
			 "module vesa takes no options, and ignores them");
	if (!chip)
		return -1;
	adapter->ms_ctx = chip;
	adapter->vsync_counter = &chip->retraces;
	if (attach(adapter, chip)) {
		vesa_fini(adapter);
		return -1;
	}
	return 1;
}

static void vesa_module_info(disp_adapter_t *adapter, disp_module_info_t *info)
{
	(void)adapter;
	disp_describe_module(info, "VESA BIOS Extensions 2 and 3", 1);
}

static int vesa_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			     int size)
{
	const struct vesa *const chip = adapter->ms_ctx;

	return dispno ? -1 : disp_list_modes(chip->card.mode_count, list, index, size);
}

static int vesa_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     disp_mode_info_t *info)
{
	const struct vesa *const chip = adapter->ms_ctx;

	if (dispno || mode >= chip->card.mode_count)
		return -1;
	const struct vbe_mode *const listed = &chip->card.modes[mode];

	*info = (disp_mode_info_t){
		.size = sizeof(*info),
		.mode = mode,
		.xres = listed->width,
		.yres = listed->height,
		.pixel_format = listed->pixel_format,
		.u.fixed.refresh = { 60 }, /* VBE does not tell */
		.num_colors = listed->pixel_format == DISP_SURFACE_FORMAT_PAL8 ? 256 : 0,
	};
	return 0;
}

static int vesa_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			 disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct vesa *const chip = adapter->ms_ctx;

	(void)settings, (void)flags;
	if (dispno || mode >= chip->card.mode_count || save_console(adapter, chip))
		return -1;
	if (!chip->mode)
		chip->earlier_mode = vesa_bios_get_mode(chip->bios);
	chip->mode = &chip->card.modes[mode];
	chip->stride_bytes = chip->mode->stride_bytes;
	chip->virtual_width =
		surface->width > chip->mode->width ? surface->width : chip->mode->width;
	chip->offset = 0;
	if (vesa_bios_set_mode(chip->bios, chip->mode->number | VBE_MODE_LINEAR))
		return -1;
	try_display_start(adapter, chip);
	if (chip->virtual_width > chip->mode->width && widen(adapter, chip, chip->virtual_width))
		return -1;
	chip->dac_bits = 0;
	if (chip->mode->pixel_format == DISP_SURFACE_FORMAT_PAL8)
		prepare_palette(chip);
	surface->stride = chip->stride_bytes;
	return 0;
}

static int vesa_wait_vsync(disp_adapter_t *adapter, int dispno)
{
	return dispno ? -1 : disp_poll_retrace(adapter, dispno, hw_in_retrace);
}

static int vesa_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				   int wait_vsync)
{
	struct vesa *const chip = adapter->ms_ctx;

	if (dispno)
		return -1;
	if (offset != chip->offset) {
		/* Chips count the start in 4 bytes, and a BIOS rounds without saying so. */
		if (!chip->start_works || offset % 4 ||
		    offset % chip->stride_bytes % pixel_bytes(chip))
			return -1;
		if (!set_start(chip, offset)) {
			set_start(chip, chip->offset);
			return -1;
		}
		chip->offset = offset;
	}
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

/* Some BIOSes only note the state, so the screen is blanked too. */
static int vesa_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	const struct vesa *const chip = adapter->ms_ctx;

	if (dispno || !disp_dpms_is_mode(mode) || vesa_bios_set_power(chip->bios, mode))
		return -1;
	if (mode == DISP_DPMS_MODE_ON)
		disp_vga_video_on(DISP_VGA_PORTS);
	else
		disp_vga_video_off(DISP_VGA_PORTS);
	return 0;
}

static int vesa_set_palette(disp_adapter_t *adapter, int dispno, int index, int count,
			    disp_color_t *colors)
{
	const struct vesa *const chip = adapter->ms_ctx;

	if (dispno || index < 0 || count < 0 || count > 256 - index)
		return -1;
	if (!chip->dac_bits)
		return 0;
	if (!chip->palette_at_ports)
		return vesa_bios_set_palette(chip->bios, index, count, colors, chip->dac_bits);
	disp_vga_set_palette(DISP_VGA_PORTS, index, count, colors, chip->dac_bits);
	return 0;
}

static devg_status vesa_read_edid(disp_adapter_t *adapter, int dispno, unsigned block,
				  uint8_t data[EDID_BLOCK_BYTES])
{
	const struct vesa *const chip = adapter->ms_ctx;

	(void)dispno;
	return vesa_bios_read_edid(chip->bios, block, data);
}

/* The BIOS chooses the stride, so a surface as wide as the screen is given that one. */
static disp_surface_t *vesa_alloc_surface(disp_adapter_t *adapter, int width, int height,
					  unsigned format, unsigned flags, unsigned hints)
{
	const struct vesa *const chip = adapter->ms_ctx;
	disp_memfuncs_t linear = { 0 };

	disp_linear_get_memfuncs(adapter, &linear, sizeof(linear));
	if (!chip->mode || width != chip->virtual_width || format != chip->mode->pixel_format)
		return linear.alloc_surface(adapter, width, height, format, flags, hints);
	disp_surface_t *const surface = linear.alloc_surface(
		adapter, (int)chip->stride_bytes, height, DISP_SURFACE_FORMAT_BYTES, flags, hints);

	if (surface) {
		surface->pixel_format = format;
		surface->width = width;
		surface->stride = chip->stride_bytes;
	}
	return surface;
}

const devg_match_t devg_match_table[] = { { .pci_class = 0x0300 }, { 0 } };

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, vesa_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, vesa_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, vesa_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, vesa_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, vesa_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, vesa_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, vesa_set_display_offset,
		      tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_palette, vesa_set_palette, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, wait_vsync, vesa_wait_vsync, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_dpms_mode, vesa_set_dpms_mode, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	disp_linear_get_memfuncs(adapter, funcs, tabsize);
	DISP_ADD_FUNC(disp_memfuncs_t, funcs, alloc_surface, vesa_alloc_surface, tabsize);
	return 0;
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(devg_extfuncs_t, funcs, read_edid, vesa_read_edid, tabsize);
	return 0;
}
