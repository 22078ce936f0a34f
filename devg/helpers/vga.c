/* SPDX-License-Identifier: MIT */
/* The standard VGA registers, and a card's share of the legacy ranges. */
#include "devg/helpers/vga.h"

#include "devg/context.h"

#include <string.h>

enum {
	SEQ_RESET = 0x00,
	SEQ_RESET_SYNCHRONOUS = 0x01,
	CRTC_VSYNC_END = 0x11,
	CRTC_VSYNC_END_PROTECT = 0x80,
	ATTR_MODE = 0x10,
	PCI_COMMAND = 0x04,
	PCI_COMMAND_IO = 0x1,
	PCI_COMMAND_MEMORY = 0x2,
	PCI_CLASS_OLD_VGA = 0x0001,
	PCI_CLASS_VGA = 0x0300
};

static void read_group(uintptr_t vga, unsigned group, uint8_t *values, size_t count)
{
	for (size_t i = 0; i < count; i++)
		values[i] = disp_vga_read(vga, group, (uint8_t)i);
}

static void write_group(uintptr_t vga, unsigned group, const uint8_t *values, size_t count)
{
	for (size_t i = 0; i < count; i++)
		disp_vga_write(vga, group, (uint8_t)i, values[i]);
}

static void write_attributes(uintptr_t vga, uint8_t first, const uint8_t *values, size_t count)
{
	(void)in8(vga + VGA_STATUS);
	for (size_t i = 0; i < count; i++) {
		out8(vga + VGA_ATTR, (uint8_t)(first + i));
		out8(vga + VGA_ATTR, values[i]);
	}
}

void dvg_vga_read_dac(uintptr_t vga, uint8_t *channels, size_t count)
{
	out8(vga + VGA_DAC_READ_INDEX, 0);
	for (size_t i = 0; i < count; i++)
		channels[i] = in8(vga + VGA_DAC_DATA);
}

void dvg_vga_write_dac(uintptr_t vga, const uint8_t *channels, size_t count)
{
	out8(vga + VGA_DAC_WRITE_INDEX, 0);
	for (size_t i = 0; i < count; i++)
		out8(vga + VGA_DAC_DATA, channels[i]);
}

void dvg_vga_read_registers(uintptr_t vga, disp_vga_state_t *state)
{
	memset(state, 0, sizeof(*state));
	state->misc_out = in8(vga + VGA_MISC_READ);
	out8(vga + VGA_MISC_WRITE, state->misc_out | VGA_MISC_COLOR);
	read_group(vga, VGA_SEQ, state->seq, sizeof(state->seq));
	read_group(vga, VGA_CRTC, state->crtc, sizeof(state->crtc));
	read_group(vga, VGA_GC, state->gc, sizeof(state->gc));
	for (size_t i = 0; i < sizeof(state->attr); i++) {
		(void)in8(vga + VGA_STATUS);
		out8(vga + VGA_ATTR, (uint8_t)i);
		state->attr[i] = in8(vga + VGA_ATTR_READ);
	}
	disp_vga_video_on(vga);
	out8(vga + VGA_MISC_WRITE, state->misc_out);
}

void dvg_vga_write_registers(uintptr_t vga, const disp_vga_state_t *state)
{
	/* Changing the clock while the sequencer runs can corrupt video memory. */
	disp_vga_write(vga, VGA_SEQ, SEQ_RESET, SEQ_RESET_SYNCHRONOUS);
	out8(vga + VGA_MISC_WRITE, state->misc_out | VGA_MISC_COLOR);
	for (size_t i = sizeof(state->seq); i-- > 0;)
		disp_vga_write(vga, VGA_SEQ, (uint8_t)i, state->seq[i]);
	disp_vga_write(vga, VGA_CRTC, CRTC_VSYNC_END,
		       state->crtc[CRTC_VSYNC_END] & (uint8_t)~CRTC_VSYNC_END_PROTECT);
	write_group(vga, VGA_CRTC, state->crtc, sizeof(state->crtc));
	write_group(vga, VGA_GC, state->gc, sizeof(state->gc));
	write_attributes(vga, 0, state->attr, sizeof(state->attr));
	out8(vga + VGA_ATTR, VGA_ATTR_VIDEO_ON);
	out8(vga + VGA_MISC_WRITE, state->misc_out);
}

void disp_vga_save_state(disp_adapter_t *adapter, disp_vga_state_t *state)
{
	(void)adapter;
	dvg_vga_read_registers(DISP_VGA_PORTS, state);
	dvg_vga_read_dac(DISP_VGA_PORTS, state->pal, sizeof(state->pal));
}

void disp_vga_restore_state(disp_adapter_t *adapter, disp_vga_state_t *state)
{
	(void)adapter;
	dvg_vga_write_registers(DISP_VGA_PORTS, state);
	dvg_vga_write_dac(DISP_VGA_PORTS, state->pal, sizeof(state->pal));
}

void disp_vga_set_palette(uintptr_t vga, int index, int count, const disp_color_t *colors,
			  unsigned bits)
{
	out8(vga + VGA_DAC_WRITE_INDEX, (uint8_t)index);
	for (int i = 0; i < count; i++) {
		out8(vga + VGA_DAC_DATA, (uint8_t)(DISP_TRUE_RED(colors[i]) >> (8 - bits)));
		out8(vga + VGA_DAC_DATA, (uint8_t)(DISP_TRUE_GREEN(colors[i]) >> (8 - bits)));
		out8(vga + VGA_DAC_DATA, (uint8_t)(DISP_TRUE_BLUE(colors[i]) >> (8 - bits)));
	}
}

void disp_vga_set_packed(uintptr_t vga)
{
	/* 8-dot clock; all four planes, chained. */
	static const uint8_t sequencer[] = { 0x03, 0x01 | VGA_SEQ_CLOCKING_SCREEN_OFF, 0x0f, 0x00,
					     0x0e };
	/* Writes pass unchanged; the 256-colour shift mode; graphics at 0xa0000. */
	static const uint8_t graphics[] = { 0x00, 0x00, 0x00, 0x00, 0x00, 0x40, 0x05, 0x0f, 0xff };
	/* Graphics mode, no border, all planes, no panning. Packed pixels bypass the rest. */
	static const uint8_t attributes[] = { 0x01, 0x00, 0x0f, 0x00 };

	write_group(vga, VGA_SEQ, sequencer, sizeof(sequencer));
	write_group(vga, VGA_GC, graphics, sizeof(graphics));
	write_attributes(vga, ATTR_MODE, attributes, sizeof(attributes));
	out8(vga + VGA_ATTR, VGA_ATTR_VIDEO_ON);
	out8(vga + VGA_DAC_MASK, 0xff);
}

/* The bus of a VGA-compatible PCI function, or NULL with a message. */
static struct dvg_bus *vga_bus(disp_adapter_t *adapter)
{
	const struct dvg_context *const context = dvg_context_of(adapter);
	const uint16_t class = context ? context->bus->identity.pci_class : 0;

	if (class == PCI_CLASS_VGA || class == PCI_CLASS_OLD_VGA)
		return context->bus;
	devg_error_set(DEVG_ERR_UNSUPPORTED, "the device is not VGA-compatible");
	return NULL;
}

/* A card keeps the legacy ranges while it is open, if the host routes them to it at all. */
int disp_acquire_vga_resources(disp_adapter_t *adapter)
{
	void *const window = vga_bus(adapter) ?
				     disp_mmap_device_memory(DVG_VGA_WINDOW, DVG_VGA_WINDOW_BYTES,
							     DISP_PROT_READ, 0) :
				     NULL;

	if (!window)
		return -1;
	disp_munmap_device_memory(window, DVG_VGA_WINDOW_BYTES);
	return 0;
}

int disp_release_vga_resources(disp_adapter_t *adapter)
{
	return vga_bus(adapter) ? 0 : -1;
}

/* A driver sees a machine in which its card is the only one, and so the primary. */
int disp_get_primary_vga(disp_adapter_t *adapter, int *bus, int *devfunc)
{
	const struct dvg_bus *const own = vga_bus(adapter);

	if (!own)
		return -1;
	*bus = own->pci_bus;
	*devfunc = own->pci_devfn;
	return 0;
}

int disp_primary_active(disp_adapter_t *adapter, int io_active, int mem_active)
{
	return disp_device_active(adapter, io_active, mem_active);
}

int disp_device_active(disp_adapter_t *adapter, int io_active, int mem_active)
{
	uint16_t command;

	if (disp_pci_read_config(adapter, PCI_COMMAND, 1, sizeof(command), &command))
		return -1;
	command &= (uint16_t) ~(PCI_COMMAND_IO | PCI_COMMAND_MEMORY);
	command |= (io_active ? PCI_COMMAND_IO : 0) | (mem_active ? PCI_COMMAND_MEMORY : 0);
	return disp_pci_write_config(adapter, PCI_COMMAND, 1, sizeof(command), &command) ? -1 : 0;
}
