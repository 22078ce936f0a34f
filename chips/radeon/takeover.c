/* SPDX-License-Identifier: MIT */
/* Taking the Radeon from firmware or an earlier driver, and giving it back. */
#include "radeon.h"

#define PCI_COMMAND 0x04
#define PCI_COMMAND_NO_INTERRUPT 0x400
#define ALL UINT32_MAX

/*
 * The registers that this driver changes, besides the two that turn the picture on, with the bits
 * that it clears and sets for every mode.
 */
static const struct {
	uint32_t offset, clear, set;
} borrowed[] = {
	{ CRTC_H_TOTAL_DISP, 0, 0 },
	{ CRTC_H_SYNC, 0, 0 },
	{ CRTC_V_TOTAL_DISP, 0, 0 },
	{ CRTC_V_SYNC, 0, 0 },
	{ CRTC_PITCH, 0, 0 },
	{ GRPH_BUFFER_CNTL, 0, 0 },
	{ DISPLAY_BASE_ADDR, 0, 0 },
	{ GEN_INT_CNTL, 0, 0 },
	{ CUR_OFFSET, 0, 0 },
	{ CUR_HORZ_VERT_POSN, 0, 0 },
	{ CUR_CLR0, 0, 0 },
	{ CUR_CLR1, 0, 0 },
	{ CUR_HORZ_VERT_OFF, ALL, 0 },
	{ CRTC_OFFSET, ALL, 0 },
	{ CRTC_OFFSET_CNTL, ALL, 0 }, /* no tiling; a new start waits for the retrace */
	{ OVR_WID_LEFT_RIGHT, ALL, 0 },
	{ OVR_WID_TOP_BOTTOM, ALL, 0 },
	{ OV0_SCALE_CNTL, ALL, 0 },
	{ SURFACE_CNTL, ALL, SURFACE_CNTL_UNTILED },
	{ DISP_MERGE_CNTL, DISP_MERGE_CNTL_RGB_OFFSET, 0 },
	/* With two monitors the DAC may be the second CRTC's, and with none it may be off. */
	{ DAC_CNTL2, DAC_CNTL2_FROM_CRTC2 | DAC_CNTL2_PALETTE_2, 0 },
	{ DAC_MACRO_CNTL, DAC_MACRO_CNTL_OFF, 0 },
	{ DAC_CNTL, ~DAC_CNTL_LEVELS, DAC_CNTL_8_BIT | DAC_CNTL_VGA_PORTS | DAC_CNTL_MASK },
};

struct radeon_saved {
	uint32_t values[COUNT(borrowed)], gen_cntl, ext_cntl;
	uint16_t pci_command;
	struct radeon_pll pll;
	disp_vga_console_t *console; /* NULL if the VGA ports are another card's */
};

/*
 * The chip sets the retrace flag whether or not it may interrupt, but QEMU's does only if it may.
 * Nobody serves the interrupt, so it is allowed only where PCI can keep it off the bus.
 */
static void start_retrace_flag(disp_adapter_t *adapter, uintptr_t registers, uint16_t command)
{
	command |= PCI_COMMAND_NO_INTERRUPT;
	disp_pci_write_config(adapter, PCI_COMMAND, 1, sizeof(command), &command);
	disp_pci_read_config(adapter, PCI_COMMAND, 1, sizeof(command), &command);
	out32(registers + GEN_INT_CNTL, command & PCI_COMMAND_NO_INTERRUPT ? GEN_INT_VBLANK : 0);
}

struct radeon_saved *radeon_take_over(disp_adapter_t *adapter, uintptr_t registers,
				      struct radeon_pll *pll)
{
	struct radeon_saved *const saved = devg_host_alloc(sizeof(*saved));

	if (!saved)
		return NULL;
	if (!disp_acquire_vga_resources(adapter)) {
		saved->console = disp_vga_console_save(adapter, DISP_VGA_PORTS);
		if (!saved->console) {
			disp_release_vga_resources(adapter);
			devg_host_free(saved);
			return NULL;
		}
	}
	saved->gen_cntl = in32(registers + CRTC_GEN_CNTL);
	saved->ext_cntl = in32(registers + CRTC_EXT_CNTL);
	disp_pci_read_config(adapter, PCI_COMMAND, 1, sizeof(saved->pci_command),
			     &saved->pci_command);
	radeon_pll_save(registers, &saved->pll);
	*pll = saved->pll;
	for (size_t i = 0; i < COUNT(borrowed); i++) {
		saved->values[i] = in32(registers + borrowed[i].offset);
		if (borrowed[i].clear)
			out32(registers + borrowed[i].offset,
			      (saved->values[i] & ~borrowed[i].clear) | borrowed[i].set);
	}
	out32(registers + DISPLAY_BASE_ADDR, in32(registers + MC_FB_LOCATION) << 16);
	start_retrace_flag(adapter, registers, saved->pci_command);
	return saved;
}

void radeon_give_back(disp_adapter_t *adapter, uintptr_t registers, struct radeon_saved *saved)
{
	out32(registers + CRTC_EXT_CNTL, saved->ext_cntl | CRTC_EXT_CNTL_DARK);
	for (size_t i = 0; i < COUNT(borrowed); i++)
		out32(registers + borrowed[i].offset, saved->values[i]);
	out32(registers + GEN_INT_STATUS, GEN_INT_VBLANK);
	disp_pci_write_config(adapter, PCI_COMMAND, 1, sizeof(saved->pci_command),
			      &saved->pci_command);
	radeon_pll_load(registers, &saved->pll);
	out32(registers + CRTC_GEN_CNTL, saved->gen_cntl);
	out32(registers + CRTC_EXT_CNTL, saved->ext_cntl);
	if (saved->console) {
		disp_vga_console_restore(saved->console);
		disp_release_vga_resources(adapter);
	}
	devg_host_free(saved);
}
