/* SPDX-License-Identifier: MIT */
/*
 * A text console comes back as it was. The module below plays the firmware: it has the card's BIOS
 * set up a text mode and write to it. Then it lends the card to the module under test.
 */
#include "tests/support/harness.h"

#include <devg/devg.h>
#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>
#include <graphics/vbios.h>
#include <string.h>

#define WIDTH 720
#define HEIGHT 400

static const char *borrower;

static int call_bios(disp_adapter_t *adapter, long ax, long bx, long cx, long dx)
{
	vbios_regs_t regs = { .eax = ax, .ebx = bx, .ecx = cx, .edx = dx };

	return vbios_int(adapter->vbios, 0x10, &regs, 0);
}

static int firmware_init(disp_adapter_t *adapter, char *options)
{
	(void)options;
	return vbios_register(adapter, 0) || disp_pci_init(adapter, DISP_PCI_INIT_BASES) ? -1 : 1;
}

static void firmware_fini(disp_adapter_t *adapter)
{
	vbios_unregister(adapter->vbios);
}

static int firmware_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
				 int size)
{
	(void)adapter, (void)dispno;
	return disp_list_modes(1, list, index, size);
}

static int firmware_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
				 disp_mode_info_t *info)
{
	(void)adapter, (void)dispno, (void)mode;
	info->xres = WIDTH;
	info->yres = HEIGHT;
	info->pixel_format = DISP_SURFACE_FORMAT_ARGB8888;
	return 0;
}

/* The glyph and the colour are the test's own, so that no BIOS can put them back by itself. */
static int firmware_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			     disp_crtc_settings_t *settings, disp_surface_t *surface,
			     unsigned flags)
{
	char glyph[32] = "a pattern of my own";

	(void)dispno, (void)mode, (void)settings, (void)surface, (void)flags;
	if (vbios_set_text_mode3(adapter->vbios) ||
	    call_bios(adapter, 0x0100, 0, 0x2000, 0) ||	     /* no blinking cursor */
	    call_bios(adapter, 0x1010, 1, 0x1e2d, 0x0f00) || /* colour 1 */
	    call_bios(adapter, 0x0900 | 'Q', 0x1e, 200, 0))  /* 200 letters */
		return -1;
	return disp_vgafont_load(glyph, 1, 'Q');
}

static int firmware_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset,
				       int wait_vsync)
{
	(void)adapter, (void)dispno, (void)offset, (void)wait_vsync;
	return 0;
}

static void draw_all_over(devg_display *display)
{
	const struct devg_mode_request request = {
		.size = sizeof(request), .format = DEVG_FORMAT_PAL8, .width = 640, .height = 480
	};
	struct devg_pixels pixels = { .size = sizeof(pixels) };
	devg_surface *surface;

	CHECK_OK(devg_display_set_mode(display, &request));
	CHECK_OK(devg_surface_create(display, 640, 480, DEVG_FORMAT_PAL8, DEVG_MEMORY_VIDEO,
				     &surface));
	CHECK_OK(devg_surface_map(surface, &pixels));
	memset(pixels.data[0], 0x55, (size_t)pixels.stride_bytes[0] * pixels.height);
	CHECK_OK(devg_display_flip(display, surface, 0, 0, 0));
	CHECK_OK(devg_display_set_cursor(display, NULL));
	CHECK_OK(devg_display_show_cursor(display, true));
	CHECK_OK(devg_display_set_power(display, DEVG_POWER_OFF));
}

/* Only from inside an entry can a second module be opened on the same card. */
static int firmware_lend_card(disp_adapter_t *adapter, int dispno, int mode)
{
	const struct devg_open_params params = { .size = sizeof(params),
						 .device = "inherit",
						 .module = borrower };
	devg_device *device;
	devg_display *display;

	(void)adapter, (void)dispno, (void)mode;
	CHECK_OK(devg_device_open(&params, &device));
	CHECK_OK(devg_device_get_display(device, 0, &display));
	draw_all_over(display);
	devg_device_close(device);
	return 0;
}

static int firmware_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter, (void)tabsize;
	funcs->init = firmware_init;
	funcs->fini = firmware_fini;
	funcs->get_modelist = firmware_get_modelist;
	funcs->get_modeinfo = firmware_get_modeinfo;
	funcs->set_mode = firmware_set_mode;
	funcs->set_display_offset = firmware_set_display_offset;
	funcs->set_dpms_mode = firmware_lend_card;
	return 0;
}

static void check_console(const char *name, const char *module)
{
	static const struct devg_module firmware = { .size = sizeof(firmware),
						     .name = "firmware",
						     .get_modefuncs = firmware_get_modefuncs };
	static const struct devg_module *const modules[] = { &firmware, NULL };
	static uint32_t before[WIDTH * HEIGHT], after[WIDTH * HEIGHT];
	const struct devg_open_params params = { .size = sizeof(params),
						 .device = name,
						 .module = "firmware",
						 .linked_modules = modules };
	devg_device *device;
	devg_display *display;
	size_t paper = 0;

	test_need_program("qemu-system-x86_64");
	borrower = module;
	CHECK_OK(devg_device_open(&params, &device));
	CHECK_OK(devg_device_get_display(device, 0, &display));
	CHECK_OK(devg_display_set_mode(display, NULL));
	CHECK_OK(devg_display_capture(display, before, WIDTH, HEIGHT));
	for (size_t i = 0; i < WIDTH * HEIGHT; i++)
		paper += (before[i] & 0xfcfcfc) == 0x3c78b4;
	CU_ASSERT(paper > 200 * 9 * 4 && paper < 200 * 9 * 16);
	CHECK_OK(devg_display_set_power(display, DEVG_POWER_STANDBY));
	CHECK_OK(devg_display_capture(display, after, WIDTH, HEIGHT));
	CU_ASSERT(memcmp(before, after, sizeof(before)) == 0);
	devg_device_close(device);
}

static void bochs_gives_the_console_back(void)
{
	check_console("qemu:vga", "bochs");
}

static void cirrus_gives_the_console_back(void)
{
	check_console("qemu:cirrus", "cirrus");
}

static void radeon_gives_the_console_back(void)
{
	check_console("qemu:radeon", "radeon");
}

static void vesa_gives_the_console_back(void)
{
	check_console("qemu:vga", "vesa");
}

TEST_MAIN(TEST(bochs_gives_the_console_back), TEST(cirrus_gives_the_console_back),
	  TEST(radeon_gives_the_console_back), TEST(vesa_gives_the_console_back))
