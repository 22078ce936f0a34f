/* SPDX-License-Identifier: MIT */
/*
 * A whole driver, for QEMU's bochs-display. The framework adds layers, a cursor and timing.
 *
 *   cc -shared -fPIC -o devg-minimal.so minimal.c $(pkg-config --cflags --libs devgkit)
 *   devgctl show --device qemu:bochs-display --module ./devg-minimal.so --screenshot card.png
 */
#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>

/* Registers in BAR 2. */
#define REG_VGA_ATTRIBUTE 0x400
#define REG_XRES 0x502
#define REG_YRES 0x504
#define REG_BPP 0x506
#define REG_ENABLE 0x508
#define REG_VIRT_WIDTH 0x50c
#define REG_Y_OFFSET 0x512
#define REGISTER_BYTES 0x1000

#define ENABLE_LINEAR 0x41
#define VGA_VIDEO_ON 0x20

static int init(disp_adapter_t *adapter, char *options)
{
	(void)options;
	if (disp_pci_init(adapter, DISP_PCI_INIT_BASES) ||
	    disp_linear_attach(adapter, adapter->bus.pci.base[0],
			       (uint32_t)adapter->bus.pci.apsize[0], 4))
		return -1;
	adapter->ms_ctx = disp_mmap_device_memory(adapter->bus.pci.base[2], REGISTER_BYTES,
						  DISP_PROT_REGISTERS, 0);
	return adapter->ms_ctx ? 1 : -1; /* the number of displays */
}

static void fini(disp_adapter_t *adapter)
{
	out16((uintptr_t)adapter->ms_ctx + REG_ENABLE, 0);
	disp_munmap_device_memory(adapter->ms_ctx, REGISTER_BYTES);
	disp_linear_detach(adapter);
	disp_pci_shutdown(adapter);
}

static int get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index, int size)
{
	(void)adapter;
	return dispno ? -1 : disp_list_modes(1, list, index, size);
}

/* A generic mode fixes the pixel format, and leaves the size and timing to the framework. */
static int get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			disp_mode_info_t *info)
{
	(void)adapter;
	disp_describe_generic_mode(info, mode, DISP_SURFACE_FORMAT_ARGB8888);
	return dispno || mode ? -1 : 0;
}

static int set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		    disp_crtc_settings_t *settings, disp_surface_t *surface, unsigned flags)
{
	const uintptr_t registers = (uintptr_t)adapter->ms_ctx;

	(void)flags;
	if (dispno || mode)
		return -1;
	out16(registers + REG_XRES, (uint16_t)settings->xres);
	out16(registers + REG_YRES, (uint16_t)settings->yres);
	out16(registers + REG_BPP, 32);
	out16(registers + REG_ENABLE, ENABLE_LINEAR);
	out16(registers + REG_VIRT_WIDTH, (uint16_t)surface->width);
	out16(registers + REG_Y_OFFSET, 0);
	out8(registers + REG_VGA_ATTRIBUTE, VGA_VIDEO_ON); /* QEMU's VGA has the same PCI ids */
	return 0;
}

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	(void)adapter;
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, set_mode, tabsize);
	return 0;
}

int devg_get_memfuncs(disp_adapter_t *adapter, disp_memfuncs_t *funcs, int tabsize)
{
	return disp_linear_get_memfuncs(adapter, funcs, tabsize);
}

const devg_match_t devg_match_table[] = { { .pci_vendor = 0x1234, .pci_device = 0x1111 }, { 0 } };
