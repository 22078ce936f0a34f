/* SPDX-License-Identifier: MIT */
/* Any VGA card, through the VESA BIOS Extensions in its own ROM. */
#include "vbe.h"

#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/vbios.h>
#include <graphics/vga.h>
#include <string.h>

enum {
	INTERRUPT_VIDEO = 0x10,

	VBE_GET_CONTROLLER = 0x4f00,
	VBE_GET_MODE_INFO = 0x4f01,
	VBE_SET_MODE = 0x4f02,
	VBE_GET_MODE = 0x4f03,
	VBE_LINE_LENGTH = 0x4f06,
	VBE_DISPLAY_START = 0x4f07,
	VBE_DAC_FORMAT = 0x4f08,
	VBE_PALETTE = 0x4f09,
	VBE_POWER = 0x4f10,
	VBE_DDC = 0x4f15,
	VBE_SUCCESS = 0x004f,

	MODE_IS_VBE = 0x0700,
	MODE_LINEAR = 0x4000,
	MODE_KEEP_MEMORY = 0x8000,
	DISPLAY_START_SET = 0,
	DISPLAY_START_GET = 1,
	LINE_LENGTH_SET_PIXELS = 0,
	LINE_LENGTH_GET = 1,
	POWER_SET = 1,
	DDC_READ_EDID = 1
};

#define EDID_BLOCK_BYTES 128
#define SEGMENT_BYTES 0x10000
#define FAR_START_BYTES 0x40000u /* beyond what the standard VGA registers can hold */

enum answer {
	BIOS_DONE,
	BIOS_REFUSED,
	BIOS_CRASHED
};

struct vesa {
	vbios_context_t *bios;
	struct vbe_controller controller;
	struct vbe_mode modes[VBE_MAX_MODES]; /* a mode's number in the table is its place here */
	size_t mode_count;
	const struct vbe_mode *mode;
	int virtual_width;
	uint32_t stride_bytes, offset;
	unsigned dac_bits, retraces;
	bool start_was_tried, start_works, palette_at_ports;
	disp_vga_console_t *console;
	uint16_t earlier_mode;
};

/* ES:DI is the transfer buffer. */
static enum answer call(const struct vesa *chip, vbios_regs_t *regs)
{
	const unsigned function = (unsigned)regs->eax;

	regs->es = (long)chip->bios->xfer_area_seg;
	regs->edi = (long)chip->bios->xfer_area_off;
	if (vbios_int(chip->bios, INTERRUPT_VIDEO, regs, VBIOS_TRANSBUF_MAX))
		return BIOS_CRASHED;
	if ((uint16_t)regs->eax == VBE_SUCCESS)
		return BIOS_DONE;
	devg_error_set(DEVG_ERR_UNSUPPORTED, "the BIOS answers VBE call 0x%04x with 0x%04x",
		       function, (uint16_t)regs->eax);
	return BIOS_REFUSED;
}

static uint8_t *cleared_buffer(const struct vesa *chip)
{
	return memset(chip->bios->xfer_area_ptr, 0, VBIOS_TRANSBUF_MAX);
}

static int bios_set_mode(const struct vesa *chip, unsigned number)
{
	vbios_regs_t regs = { .eax = VBE_SET_MODE, .ebx = (long)(number | MODE_KEEP_MEMORY) };

	return call(chip, &regs) ? -1 : 0;
}

/* Some BIOSes report success for a start that they cannot set, so it is read back. */
static bool bios_set_start(const struct vesa *chip, uint32_t offset)
{
	const uint32_t pixel_bytes = DISP_BYTES_PER_PIXEL(chip->mode->pixel_format);
	const uint32_t x = offset % chip->stride_bytes / pixel_bytes,
		       y = offset / chip->stride_bytes;
	vbios_regs_t set = {
		.eax = VBE_DISPLAY_START, .ebx = DISPLAY_START_SET, .ecx = (long)x, .edx = (long)y
	};
	vbios_regs_t get = { .eax = VBE_DISPLAY_START, .ebx = DISPLAY_START_GET };

	return !call(chip, &set) && !call(chip, &get) && (uint16_t)get.ecx == x &&
	       (uint16_t)get.edx == y;
}

/*
 * A BIOS that knows only the standard VGA registers reads a small start back, though the chip
 * ignores them in this mode. A far start or a long line gives it away.
 */
static void try_display_start(disp_adapter_t *adapter, struct vesa *chip)
{
	const uint32_t offset = (FAR_START_BYTES / chip->stride_bytes + 1) * chip->stride_bytes;
	vbios_regs_t length = { .eax = VBE_LINE_LENGTH, .ebx = LINE_LENGTH_GET };

	if (chip->start_was_tried || offset + (uint64_t)chip->stride_bytes * chip->mode->height >
					     (uint32_t)adapter->adapter_ram)
		return;
	chip->start_was_tried = true;
	if (call(chip, &length) || (uint16_t)length.ebx != chip->stride_bytes)
		return;
	chip->start_works = bios_set_start(chip, offset);
	bios_set_start(chip, 0);
}

static int bios_widen(disp_adapter_t *adapter, struct vesa *chip, int width)
{
	vbios_regs_t regs = { .eax = VBE_LINE_LENGTH, .ebx = LINE_LENGTH_SET_PIXELS };
	const uint32_t row_bytes = (uint32_t)width * DISP_BYTES_PER_PIXEL(chip->mode->pixel_format);

	/* BIOSes round down to the chip's step, which is at most 8 pixels. */
	regs.ecx = (width + 7) / 8 * 8;
	if (!chip->start_works || call(chip, &regs) || (uint16_t)regs.ebx < row_bytes ||
	    (uint16_t)regs.ebx * (uint32_t)chip->mode->height > (uint32_t)adapter->adapter_ram) {
		devg_error_set(DEVG_ERR_UNSUPPORTED, "the BIOS cannot set a virtual width of %d",
			       width);
		return -1;
	}
	chip->stride_bytes = (uint16_t)regs.ebx;
	return 0;
}

static unsigned bios_widen_dac(const struct vesa *chip)
{
	vbios_regs_t regs = { .eax = VBE_DAC_FORMAT, .ebx = 8 << 8 };

	return chip->controller.has_8_bit_dac && !call(chip, &regs) &&
			       (uint8_t)(regs.ebx >> 8) == 8 ?
		       8 :
		       6;
}

/*
 * BIOSes disagree on the order of a palette entry's bytes, or lack the call. So it is used only on
 * a card whose palette is not behind the VGA ports, which shows when the call leaves those alone.
 */
static bool is_palette_at_ports(const struct vesa *chip)
{
	const disp_color_t black = 0;
	vbios_regs_t regs = { .eax = VBE_PALETTE, .ecx = 1 };

	disp_vga_set_palette(DISP_VGA_PORTS, 0, 1, &black, 6);
	memset(cleared_buffer(chip), 1, 4);
	if (call(chip, &regs))
		return true;
	out8(VGA_DAC_READ_INDEX, 0);
	return in8(VGA_DAC_DATA) == 1;
}

static bool hw_in_retrace(disp_adapter_t *adapter)
{
	(void)adapter;
	return in8(VGA_STATUS) & VGA_STATUS_RETRACE;
}

static int read_modes(struct vesa *chip)
{
	vbios_regs_t regs = { .eax = VBE_GET_CONTROLLER };
	uint16_t numbers[VBE_MAX_MODES];
	size_t count;

	memcpy(cleared_buffer(chip), "VBE2",
	       4); /* NOLINT(bugprone-not-null-terminated-result): a tag */
	if (call(chip, &regs) ||
	    vesa_parse_controller(chip->bios->xfer_area_ptr, &chip->controller))
		return -1;
	const uint8_t *const list = vbios_get_realptr(chip->bios, chip->controller.modes_segment,
						      chip->controller.modes_offset);

	if (vesa_parse_mode_list(list, list ? SEGMENT_BYTES : 0, numbers, &count))
		return -1;
	for (size_t i = 0; i < count; i++) {
		struct vbe_mode *const mode = &chip->modes[chip->mode_count];
		const uint8_t *const table = cleared_buffer(chip);

		regs = (vbios_regs_t){ .eax = VBE_GET_MODE_INFO, .ecx = numbers[i] };
		mode->number = numbers[i];
		const enum answer answer = call(chip, &regs);

		if (answer == BIOS_CRASHED)
			return -1;
		/* A list may name modes that the card lacks. */
		if (answer == BIOS_DONE && vesa_parse_mode(table, &chip->controller, mode) &&
		    mode->frame_buffer == chip->modes[0].frame_buffer)
			chip->mode_count++;
	}
	if (!chip->mode_count)
		devg_error_set(DEVG_ERR_BAD_DATA,
			       "the BIOS lists no usable mode with a linear frame buffer");
	return chip->mode_count ? 0 : -1;
}

static int attach_memory(disp_adapter_t *adapter, const struct vesa *chip)
{
	const uint32_t start = chip->modes[0].frame_buffer, bytes = chip->controller.memory_bytes;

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
	if (chip->earlier_mode & MODE_IS_VBE)
		bios_set_mode(chip, chip->earlier_mode);
	else if (chip->mode)
		vbios_set_text_mode3(chip->bios);
	disp_vga_console_restore(chip->console);
}

static void vesa_fini(disp_adapter_t *adapter)
{
	struct vesa *const chip = adapter->ms_ctx;

	if (chip->console) {
		give_back(chip);
		disp_release_vga_resources(adapter);
	}
	disp_linear_detach(adapter);
	vbios_unregister(chip->bios);
	disp_pci_shutdown(adapter);
	disp_unregister_adapter(adapter);
	devg_host_free(chip);
	adapter->ms_ctx = NULL;
	adapter->vsync_counter = NULL;
}

/* The console is saved before the first call, which may run the ROM's start-up code. */
static int attach(disp_adapter_t *adapter, struct vesa *chip)
{
	if (vbios_register(adapter, 0))
		return -1;
	chip->bios = adapter->vbios;
	if (disp_register_adapter(adapter) || disp_pci_init(adapter, DISP_PCI_INIT_BASES) ||
	    disp_acquire_vga_resources(adapter))
		return -1;
	chip->console = disp_vga_console_save(adapter, DISP_VGA_PORTS);
	return !chip->console || read_modes(chip) ? -1 : attach_memory(adapter, chip);
}

static int vesa_init(disp_adapter_t *adapter, char *options)
{
	struct vesa *const chip = devg_host_alloc(sizeof(*chip));

	(void)options;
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

	return dispno ? -1 : disp_list_modes(chip->mode_count, list, index, size);
}

static int vesa_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     disp_mode_info_t *info)
{
	const struct vesa *const chip = adapter->ms_ctx;

	if (dispno || mode >= chip->mode_count)
		return -1;
	*info = (disp_mode_info_t){
		.size = sizeof(*info),
		.mode = mode,
		.xres = chip->modes[mode].width,
		.yres = chip->modes[mode].height,
		.pixel_format = chip->modes[mode].pixel_format,
		.u.fixed.refresh = { 60 }, /* VBE does not tell */
		.num_colors = chip->modes[mode].pixel_format == DISP_SURFACE_FORMAT_PAL8 ? 256 : 0,
	};
	return 0;
}

static int vesa_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			 disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	struct vesa *const chip = adapter->ms_ctx;
	vbios_regs_t earlier = { .eax = VBE_GET_MODE };

	(void)settings, (void)flags;
	if (dispno || mode >= chip->mode_count)
		return -1;
	if (!chip->mode && !call(chip, &earlier))
		chip->earlier_mode = (uint16_t)earlier.ebx;
	chip->mode = &chip->modes[mode];
	chip->stride_bytes = chip->mode->stride_bytes;
	chip->virtual_width =
		surface->width > chip->mode->width ? surface->width : chip->mode->width;
	chip->offset = 0;
	if (bios_set_mode(chip, chip->mode->number | MODE_LINEAR))
		return -1;
	try_display_start(adapter, chip);
	if (chip->virtual_width > chip->mode->width &&
	    bios_widen(adapter, chip, chip->virtual_width))
		return -1;
	chip->dac_bits =
		chip->mode->pixel_format == DISP_SURFACE_FORMAT_PAL8 ? bios_widen_dac(chip) : 0;
	chip->palette_at_ports = chip->dac_bits && is_palette_at_ports(chip);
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
		    offset % chip->stride_bytes % DISP_BYTES_PER_PIXEL(chip->mode->pixel_format))
			return -1;
		if (!bios_set_start(chip, offset)) {
			bios_set_start(chip, chip->offset);
			return -1;
		}
		chip->offset = offset;
	}
	if (wait_vsync)
		adapter->callback(adapter->callback_handle, DISP_CALLBACK_WAIT_VSYNC, &dispno);
	return 0;
}

/* The DPMS states have VBE's numbers. Some BIOSes only note the state, so the screen is blanked
 * too. */
static int vesa_set_dpms_mode(disp_adapter_t *adapter, int dispno, int mode)
{
	vbios_regs_t regs = { .eax = VBE_POWER, .ebx = mode << 8 | POWER_SET };

	if (dispno || !disp_dpms_is_mode(mode))
		return -1;
	if (call(adapter->ms_ctx, &regs))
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
	vbios_regs_t regs = { .eax = VBE_PALETTE, .ecx = count, .edx = index };
	uint8_t *const entries = cleared_buffer(chip);

	if (dispno || index < 0 || count > 256 - index)
		return -1;
	if (!chip->dac_bits)
		return 0;
	if (chip->palette_at_ports) {
		disp_vga_set_palette(DISP_VGA_PORTS, index, count, colors, chip->dac_bits);
		return 0;
	}
	for (int i = 0; i < count; i++)
		for (int channel = 0; channel < 3; channel++) /* blue first */
			entries[4 * i + channel] = (uint8_t)((colors[i] >> 8 * channel & 0xff) >>
							     (8 - chip->dac_bits));
	return call(chip, &regs) ? -1 : 0;
}

/* Some BIOSes report success and deliver nothing. */
static devg_status vesa_read_edid(disp_adapter_t *adapter, int dispno, unsigned block,
				  uint8_t data[EDID_BLOCK_BYTES])
{
	static const uint8_t nothing[EDID_BLOCK_BYTES];
	const struct vesa *const chip = adapter->ms_ctx;
	vbios_regs_t regs = { .eax = VBE_DDC, .ebx = DDC_READ_EDID, .edx = (long)block };
	const uint8_t *const reply = cleared_buffer(chip);

	(void)dispno;
	if (call(chip, &regs) || memcmp(reply, nothing, sizeof(nothing)) == 0)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "the BIOS gives no EDID block %u", block);
	memcpy(data, reply, EDID_BLOCK_BYTES);
	return DEVG_OK;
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
