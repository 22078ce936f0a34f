/* SPDX-License-Identifier: MIT */
/*
 * What the drivers of simple display controllers share: the mode list, the search for a retrace,
 * and a two-colour cursor that can leave the screen on any side. An addition of devgkit's.
 */
#ifndef DEVG_GRAPHICS_CRTC_H
#define DEVG_GRAPHICS_CRTC_H

#include <graphics/display.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* For mapping registers with disp_mmap_device_memory(). */
#define DISP_PROT_REGISTERS (DISP_PROT_READ | DISP_PROT_WRITE | DISP_PROT_NOCACHE)

static inline bool disp_dpms_is_mode(int mode)
{
	return mode == DISP_DPMS_MODE_ON || mode == DISP_DPMS_MODE_STANDBY ||
	       mode == DISP_DPMS_MODE_SUSPEND || mode == DISP_DPMS_MODE_OFF;
}

/* `mode` is a DISP_DPMS_MODE_*. */
static inline bool disp_dpms_stops_hsync(int mode)
{
	return mode == DISP_DPMS_MODE_STANDBY || mode == DISP_DPMS_MODE_OFF;
}

static inline bool disp_dpms_stops_vsync(int mode)
{
	return mode == DISP_DPMS_MODE_SUSPEND || mode == DISP_DPMS_MODE_OFF;
}

#define DISP_CURSOR_SIZE 64

/*
 * A cursor for hardware whose position cannot be negative. Over the top or left edge, the position
 * stops at 0 and the image is cut instead. Start from all zeros, and set the screen's size.
 */
typedef struct disp_cursor {
	int screen_width, screen_height;
	int x, y; /* for the position registers; always on the screen */
	/* The rest is the library's. */
	int pointer_x, pointer_y, hot_x, hot_y, cut_x, cut_y;
	uint64_t opaque[DISP_CURSOR_SIZE], foreground[DISP_CURSOR_SIZE];
} disp_cursor_t;

/* The leftmost pixel is the top bit. An opaque pixel that is not foreground is background. */
typedef struct disp_cursor_row {
	uint64_t opaque, foreground;
} disp_cursor_row_t;

/* The retrace of a chip with one display, which stays latched until it is acknowledged. */
typedef struct disp_retrace disp_retrace_t;

typedef struct disp_retrace_ops {
	void (*enable)(disp_adapter_t *adapter, bool on); /* its interrupt */
	/* Clears the latch, and says if it was set. Runs in the interrupt handler too. */
	bool (*acknowledge)(disp_adapter_t *adapter);
} disp_retrace_ops_t;

#pragma GCC visibility push(default)

/* Takes the arguments of set_hw_cursor. Gives -1, and changes nothing, if the image is too big. */
int disp_cursor_set(disp_cursor_t *cursor, const uint8_t *fg_bmp, const uint8_t *bg_bmp,
		    int hotspot_x, int hotspot_y, int size_x, int size_y, int bmp_stride);

/* Places the hotspot. True if the cut changed, so that the rows have to be loaded again. */
bool disp_cursor_move(disp_cursor_t *cursor, int x, int y);

/* Row `y` of the image as it is cut now. */
disp_cursor_row_t disp_cursor_row(const disp_cursor_t *cursor, int y);

/* Stores 64 pixels of one bit in 8 bytes, leftmost first. */
void disp_cursor_store(uint8_t *bytes, uint64_t pixels);

/* The whole of get_modelist, for modes that are numbered from 0 to count - 1. */
int disp_list_modes(size_t count, disp_mode_t *list, int index, int size);

/* The start of get_modeinfo: a generic mode with no limits and no capabilities yet. */
void disp_describe_generic_mode(disp_mode_info_t *info, disp_mode_t mode, unsigned pixel_format);

/* The whole of module_info. */
void disp_describe_module(disp_module_info_t *info, const char *description, uint8_t revision);

/*
 * The whole of wait_vsync, for a chip whose status only says whether it is in a retrace now. Spins,
 * with the device unlocked between reads, and raises the adapter's counter when one begins. A
 * status that never changes, or that changes faster than any display refreshes, gives -1.
 */
int disp_poll_retrace(disp_adapter_t *adapter, int dispno, bool (*in_retrace)(disp_adapter_t *));

/*
 * For init. Gives the adapter its counter, or is NULL. The latch is polled if `irq` is -1 or the
 * host has no such interrupt. `ops` must last until destroy, which takes NULL too.
 */
disp_retrace_t *disp_retrace_create(disp_adapter_t *adapter, int irq,
				    const disp_retrace_ops_t *ops);
void disp_retrace_destroy(disp_retrace_t *retrace);

/* The whole of wait_vsync. The interrupt is on only while somebody waits. */
int disp_retrace_wait(disp_retrace_t *retrace);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
