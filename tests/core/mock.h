/* SPDX-License-Identifier: MIT */
/* A linked driver without layers, with the habits of real ones on request, that logs its calls. */
#ifndef TESTS_MOCK_H
#define TESTS_MOCK_H

#include "tests/support/device.h"

#include <graphics/ext.h>

#define MOCK_MEMORY_BYTES (4 << 20)

enum mock_list {
	MOCK_LIST_KEEPS_END_SLOT,
	MOCK_LIST_FILLS_PAGE,
	MOCK_LIST_IGNORES_SIZE,
	MOCK_LIST_IGNORES_INDEX,
	MOCK_LIST_HAS_NO_END,
	MOCK_LIST_HAS_16_BITS
};

struct mock {
	/* Set between mock_reset() and mock_open(). */
	int displays;
	int mode_count;	    /* mode N is fixed, 64 + N by 48, in xrgb8888; mode 0 is in pal8 */
	uint8_t width_step; /* if not 0, the modes are generic instead */
	int memory_bytes;   /* at most MOCK_MEMORY_BYTES */
	enum mock_list list;
	bool one_buffer, only_rules, misc_palette, mode_palette, has_retrace, retrace_is_dead;
	bool forgets_to_lock, waits_by_callback, has_devctl;

	/* Set at any time. */
	int bad_width; /* set_mode refuses it */
	bool refuses_modes, refuses_gamma;

	char calls[4096]; /* names with a space after each */
	char options[64];
	disp_crtc_settings_t settings;
	unsigned offsets[2], retraces[2], warnings;
	uint8_t *memory;
	void (*while_unlocked)(void);
};

extern struct mock mock;

void mock_reset(void);
devg_status mock_open(const char *options, devg_device **device);

/* A pixel as the mock chip scans it out. */
uint32_t mock_pixel(int display, uint32_t x);

#endif
