/* SPDX-License-Identifier: MIT */
/*
 * A driver for the frame buffer that the Raspberry Pi's firmware sets up on request. It is written
 * as for QNX and uses nothing of devgkit's own, to show `devgctl port` at work:
 *
 *   devgctl port examples/raspi -o out
 *   devgctl show --device qemu:raspi --module out/devg-raspi.so --screenshot card.png
 */
#ifndef RASPI_H
#define RASPI_H

#include <graphics/display.h>
#include <graphics/disputil.h>
#include <graphics/ffb.h>
#include <sys/slog.h>
#include <sys/slogcodes.h>

#define RASPI_REG(block, offset) (*(volatile uint32_t *)((uint8_t *)(block) + (offset)))

typedef struct raspi_context {
	/* From the options file. */
	unsigned peripheral_base, xres, yres;

	void *mailbox;
	volatile uint32_t *message;

	/* The frame buffer of the current mode, which holds two screens. */
	uint8_t *vidptr;
	unsigned vidbase, vidsize, stride, format;

	unsigned vsync_counter;
} raspi_context_t;

/* options.c */
int raspi_read_options(raspi_context_t *raspi, const char *filename);

/* mailbox.c */
int raspi_mailbox_open(raspi_context_t *raspi);
void raspi_mailbox_close(raspi_context_t *raspi);
int raspi_set_framebuffer(raspi_context_t *raspi, unsigned bits, unsigned format);
int raspi_set_first_line(raspi_context_t *raspi, unsigned line);

/* mode.c */
int raspi_init(disp_adapter_t *adapter, char *optstring);
void raspi_fini(disp_adapter_t *adapter);
void raspi_module_info(disp_adapter_t *adapter, disp_module_info_t *info);
int raspi_get_modelist(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index, int size);
int raspi_get_modeinfo(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		       disp_mode_info_t *info);
int raspi_set_mode(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
		   disp_crtc_settings_t *settings, disp_surface_t *surf, unsigned flags);
int raspi_set_display_offset(disp_adapter_t *adapter, int dispno, unsigned offset, int wait_vsync);

#endif
