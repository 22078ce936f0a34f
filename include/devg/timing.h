/* SPDX-License-Identifier: MIT */
/* Video timings: the standard tables and the VESA formulas, in integer arithmetic. */
#ifndef DEVG_TIMING_H
#define DEVG_TIMING_H

#include <devg/error.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DEVG_TIMING_H_POSITIVE 0x1u
#define DEVG_TIMING_V_POSITIVE 0x2u
#define DEVG_TIMING_INTERLACED 0x4u
#define DEVG_TIMING_PREFERRED 0x8u /* the monitor's own choice */
/* Interlaced without the half line that each field otherwise adds, as in VIC 39. */
#define DEVG_TIMING_WHOLE_LINES 0x10u

/* Where a timing comes from. Later releases may add values. */
enum devg_timing_origin {
	DEVG_ORIGIN_USER,
	DEVG_ORIGIN_CHIP, /* a fixed mode of the module */
	DEVG_ORIGIN_DMT,
	DEVG_ORIGIN_VIC,
	DEVG_ORIGIN_CVT,
	DEVG_ORIGIN_GTF,
	DEVG_ORIGIN_DETAILED,
	DEVG_ORIGIN_LEGACY, /* an IBM or Apple timing that predates DMT */
	DEVG_ORIGIN_OVT
};

/*
 * A plain value whose size never changes. `height` is that of the frame; the vertical porches and
 * sync of an interlaced timing are those of one field. Borders count as porch.
 */
struct devg_timing {
	uint32_t pixel_clock_khz;
	uint32_t width, height;
	int32_t h_front, h_sync, h_back;
	int32_t v_front, v_sync, v_back;
	uint32_t flags;	 /* DEVG_TIMING_* */
	uint16_t origin; /* enum devg_timing_origin */
	uint16_t code;	 /* the DMT id or VIC, or 0 */
	uint32_t reserved;
};

enum devg_cvt_blanking {
	DEVG_CVT_STANDARD,
	DEVG_CVT_REDUCED_V1,
	DEVG_CVT_REDUCED_V2,
	DEVG_CVT_REDUCED_V3
};

#define DEVG_CVT_VIDEO_RATE 0x100u  /* version 2 only: 1000/1001 of the rate */
#define DEVG_CVT_WIDE_BLANK 0x200u  /* version 3 only: 160 pixels of blanking in place of 80 */
#define DEVG_CVT_EARLY_VSYNC 0x400u /* version 3 only */

/* The formulas take sides of 8 to DEVG_MAX_SIZE pixels, and rates from 1 Hz up to this. */
#define DEVG_MAX_REFRESH_MHZ 1000000u

/* The field rate in millihertz, rounded; 0 for a timing that has no length. */
uint32_t devg_timing_refresh_mhz(const struct devg_timing *timing);

devg_status devg_timing_dmt(uint32_t id, struct devg_timing *timing);
devg_status devg_timing_vic(uint32_t vic, struct devg_timing *timing);

/*
 * `flags` takes DEVG_TIMING_INTERLACED and, for CVT, DEVG_CVT_*. The result is the formula's own:
 * GTF rounds the width to 8 pixels, and gives negative porches for very low line rates.
 */
devg_status devg_timing_cvt(uint32_t width, uint32_t height, uint32_t refresh_mhz,
			    enum devg_cvt_blanking blanking, uint32_t flags,
			    struct devg_timing *timing);
devg_status devg_timing_gtf(uint32_t width, uint32_t height, uint32_t refresh_mhz, uint32_t flags,
			    struct devg_timing *timing);

/* The Optimized Video Timing of CTA-861, which knows whole rates only. */
devg_status devg_timing_ovt(uint32_t width, uint32_t height, uint32_t refresh_hz,
			    struct devg_timing *timing);

/* The customary timing for a size and rate: the DMT entry, else the CTA one, else CVT. */
devg_status devg_timing_find(uint32_t width, uint32_t height, uint32_t refresh_mhz,
			     struct devg_timing *timing);

#ifdef __cplusplus
}
#endif

#endif
