/* SPDX-License-Identifier: MIT */
/* Vendor commands for the devctl entry of the mode table. */
#ifndef _GRAPHICS_EXTRA_DEVCTL_H_INCLUDED
#define _GRAPHICS_EXTRA_DEVCTL_H_INCLUDED

#include <stdint.h>

/*
 * Fetch a monitor's EDID. The input is a devctl_ddc_t. A failed read is not reported in the entry's
 * result, which stays 0: the sign is an output of just 4 bytes, which hold an errno value.
 */
#define DEVCTL_DDC 0x1000

#define DEVCTL_DDC_MODE_DISPLAY 0 /* read from the display named by dispno */
#define DEVCTL_DDC_MODE_BUS 1	  /* read from the bus named in the request */

typedef struct devctl_ddc {
	uint8_t mode; /* DEVCTL_DDC_MODE_* */
	uint8_t bus;
} devctl_ddc_t;

typedef devctl_ddc_t devctl_ddc_request_t;

/* Ask what the hardware is showing. Input and output are each a whole devctl_display_mode_t. */
#define DEVCTL_DISPLAY_INFO 0x2000

/* request.mode: the part of the reply to fill. */
#define DEVCTL_DISPLAY_INFO_DISPLAYS 0
#define DEVCTL_DISPLAY_INFO_DISPLAY 1
#define DEVCTL_DISPLAY_INFO_LAYER 2

/* reply.display.interface */
#define DEVCTL_DISPLAY_INFO_IFACE_NONE 0
#define DEVCTL_DISPLAY_INFO_IFACE_VGA 1
#define DEVCTL_DISPLAY_INFO_IFACE_DVI 2
#define DEVCTL_DISPLAY_INFO_IFACE_HDMI 3
#define DEVCTL_DISPLAY_INFO_IFACE_DP 4
#define DEVCTL_DISPLAY_INFO_IFACE_LVDS 5
#define DEVCTL_DISPLAY_INFO_IFACE_eDP 6
#define DEVCTL_DISPLAY_INFO_IFACE_DSI 7

/* reply.status and the two state members. None is 0, so they are not truth values. */
#define DEVCTL_DISPLAY_INFO_STATUS_FAIL 0xa
#define DEVCTL_DISPLAY_INFO_STATUS_OK 0xb
#define DEVCTL_DISPLAY_INFO_STATE_OFF 0xa
#define DEVCTL_DISPLAY_INFO_STATE_ON 0xb

/* reply.layer.chroma_key.mode */
#define DEVCTL_DISPLAY_INFO_CHROMA_NONE 0
#define DEVCTL_DISPLAY_INFO_CHROMA_SRC 1
#define DEVCTL_DISPLAY_INFO_CHROMA_DST 2

typedef struct __attribute__((packed)) devctl_display_mode_request {
	uint8_t mode;
	uint8_t display;
	uint8_t layer;
	uint8_t unused;
} devctl_display_mode_request_t;

typedef struct __attribute__((packed)) devctl_display_mode_reply {
	uint8_t status;
	uint8_t displays; /* how many the adapter has */
	uint8_t unused[2];
	struct __attribute__((packed)) {
		uint8_t id, state, layers, unused;
		uint32_t width, height, refresh, interface;
	} display;
	struct __attribute__((packed)) {
		uint8_t id, state, unused[2];
		uint32_t sid, format, width, height, stride, x, y;
		uint64_t addr; /* physical address of the pixels */
		struct __attribute__((packed)) {
			struct __attribute__((packed)) {
				uint32_t x1, y1, x2, y2;
			} source, destination;
		} viewport;
		struct __attribute__((packed)) {
			uint32_t mode, color;
		} chroma_key;
	} layer;
} devctl_display_mode_reply_t;

typedef struct devctl_display_mode {
	devctl_display_mode_request_t request;
	devctl_display_mode_reply_t reply;
} devctl_display_mode_t;

#endif /* _GRAPHICS_EXTRA_DEVCTL_H_INCLUDED */
