/* SPDX-License-Identifier: MIT */
/*
 * Decoding what a monitor says about itself: EDID 1.0 to 1.4 with its CTA-861, DisplayID, VTB and
 * block map extensions. Any bytes may be given. Nothing here allocates, prints or keeps state.
 */
#ifndef DEVG_EDID_H
#define DEVG_EDID_H

#include <devg/error.h>
#include <devg/timing.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DEVG_EDID_BLOCK_BYTES 128

/* ---- The summary ---- */

enum devg_edid_status {
	DEVG_EDID_OK,	   /* whole, though it may break rules that harm nothing */
	DEVG_EDID_DAMAGED, /* there is a finding of DEVG_EDID_ERROR; the rest was decoded */
	DEVG_EDID_UNUSABLE
};

enum devg_edid_size {
	DEVG_EDID_SIZE_UNKNOWN,
	DEVG_EDID_SIZE_TRUSTED,
	DEVG_EDID_SIZE_PLACEHOLDER,  /* an aspect ratio or a stock figure, such as 160 x 90 cm */
	DEVG_EDID_SIZE_CONTRADICTORY /* the EDID's sizes disagree */
};

#define DEVG_EDID_DIGITAL 0x1u
#define DEVG_EDID_HDMI 0x2u
#define DEVG_EDID_DISPLAYPORT 0x4u
#define DEVG_EDID_DVI 0x8u
#define DEVG_EDID_MODEL_YEAR 0x10u /* `year` is the model's, not that of manufacture */
#define DEVG_EDID_YCBCR444 0x20u
#define DEVG_EDID_YCBCR422 0x40u
#define DEVG_EDID_YCBCR420 0x80u
#define DEVG_EDID_SRGB 0x100u
#define DEVG_EDID_BT2020 0x200u
#define DEVG_EDID_DCI_P3 0x400u
#define DEVG_EDID_HDR10 0x800u
#define DEVG_EDID_HLG 0x1000u
#define DEVG_EDID_HDR10_PLUS 0x2000u
#define DEVG_EDID_DOLBY_VISION 0x4000u
#define DEVG_EDID_FREESYNC 0x8000u
#define DEVG_EDID_HDMI_VRR 0x10000u
#define DEVG_EDID_ADAPTIVE_SYNC 0x20000u
#define DEVG_EDID_LOW_LATENCY 0x40000u
#define DEVG_EDID_DSC 0x80000u
#define DEVG_EDID_BASIC_AUDIO 0x100000u
#define DEVG_EDID_NON_DESKTOP 0x200000u /* a headset or the like */

/* Set `size` to sizeof the structure. What the EDID does not state is zero or empty. */
struct devg_edid_summary {
	uint32_t size;
	uint32_t status;   /* enum devg_edid_status */
	uint32_t blocks;   /* how many were decoded */
	uint32_t features; /* DEVG_EDID_DIGITAL and its kin */
	char manufacturer[4];
	uint32_t product_code, serial_number;
	/* The monitor's own bytes, which may be anything but NUL. `text` is its free text. */
	char name[32], serial[16], text[64];
	uint32_t version, revision, year, week;
	uint32_t bits_per_color;
	uint32_t size_kind; /* enum devg_edid_size; draw a DPI from a trusted size only */
	uint32_t width_mm, height_mm;
	uint32_t min_refresh_hz, max_refresh_hz, min_line_khz, max_line_khz, max_clock_khz;
	uint32_t max_tmds_khz, max_frl_gbps;
	uint32_t min_variable_hz, max_variable_hz;
	uint32_t max_luminance, min_luminance; /* in 0.0001 cd/m2 */
	uint32_t audio_formats; /* bit N for CTA format N; 16 + N for extended type N */
	uint32_t audio_channels;
	uint32_t tile_columns, tile_rows, tile_width, tile_height;
	struct devg_timing best; /* what a source with no limits of its own would choose */
};

/* Fills in the summary. For an unusable EDID the result is DEVG_ERR_BAD_DATA. */
devg_status devg_edid_summarize(const void *edid, size_t bytes, struct devg_edid_summary *summary);

/* ---- Everything ---- */

#define DEVG_EDID_MODE_NATIVE 0x1u
#define DEVG_EDID_MODE_ONLY_420 0x2u /* not to be sent as RGB */
#define DEVG_EDID_MODE_ALSO_420 0x4u
#define DEVG_EDID_MODE_STEREO 0x8u    /* not to be sent as a flat picture */
#define DEVG_EDID_MODE_DOUBTFUL 0x10u /* from a block that is damaged or not declared */
#define DEVG_EDID_MODE_FALLBACK 0x20u /* how a source that lacks CVT reads a standard timing */

struct devg_edid_mode {
	struct devg_timing timing; /* as stated, even if it contradicts itself */
	const char *list;	   /* what names it, such as "established" */
	uint32_t block, offset;	   /* the offset is within the block */
	uint32_t flags;		   /* DEVG_EDID_MODE_* */
	uint32_t width_mm, height_mm;
};

#ifdef __cplusplus
}
#endif

#endif
