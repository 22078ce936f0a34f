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
#define DEVG_EDID_MAX_DEPTH 8 /* of parts within parts */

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
	struct devg_timing preferred; /* the first that is marked so */
};

/* Fills in the summary. For an unusable EDID the result is DEVG_ERR_BAD_DATA. */
devg_status devg_edid_summarize(const void *edid, size_t bytes, struct devg_edid_summary *summary);

/* The name of a bit of `audio_formats`, such as "AC-3"; NULL for one that is reserved. */
const char *devg_edid_audio_name(uint32_t format);

/*
 * The mode that a source with no limits of its own would choose. It is always sound: an unusable
 * EDID gives 1024x768.
 */
devg_status devg_edid_best_mode(const void *edid, size_t bytes, struct devg_timing *timing);

/* ---- Everything ---- */

/* What the visitor is given lasts until its callback returns. Later releases may add members. */

#define DEVG_EDID_MODE_NATIVE 0x1u
#define DEVG_EDID_MODE_ONLY_420 0x2u /* not to be sent as RGB */
#define DEVG_EDID_MODE_ALSO_420 0x4u
#define DEVG_EDID_MODE_STEREO 0x8u    /* not to be sent as a flat picture */
#define DEVG_EDID_MODE_DOUBTFUL 0x10u /* from a block that is damaged or not declared */
#define DEVG_EDID_MODE_FALLBACK 0x20u /* how a source that lacks CVT reads a standard timing */
#define DEVG_EDID_MODE_UNSOUND 0x40u  /* contradicts itself, or no monitor could show it */

struct devg_edid_mode {
	struct devg_timing timing; /* as stated, even if it contradicts itself */
	const char *list;	   /* what names it, such as "established" */
	uint32_t block, offset;	   /* the offset is within the block */
	uint32_t flags;		   /* DEVG_EDID_MODE_* */
	uint32_t width_mm, height_mm;
};

enum devg_edid_severity {
	DEVG_EDID_NOTE,	   /* odd, but allowed */
	DEVG_EDID_WARNING, /* a broken rule that loses nothing */
	DEVG_EDID_ERROR	   /* data is damaged or missing */
};

struct devg_edid_finding {
	const char *message;
	uint32_t severity; /* enum devg_edid_severity */
	uint32_t block, offset;
};

/* A block, a descriptor or a data block. Parts nest, and hold fields. */
struct devg_edid_part {
	const char *name;
	uint32_t block, offset, bytes;
};

enum devg_edid_type {
	DEVG_EDID_NUMBER, /* `value`, of which the last `decimals` digits are a fraction */
	DEVG_EDID_CODE,	  /* `value`, a number that reads best in hexadecimal */
	DEVG_EDID_FLAG,	  /* `value`, 0 or 1 */
	DEVG_EDID_TEXT,	  /* `text`, which may hold any byte */
	DEVG_EDID_SET,	  /* `names[N]` for each bit N of `value` */
	DEVG_EDID_LIST,	  /* `value` small numbers in `data` */
	DEVG_EDID_BYTES	  /* `value` bytes in `data`, whose layout is not public */
};

/*
 * A name occurs once in its part, and stays the same in later releases. Of the members from
 * `decimals` on, only those that the type names have a meaning.
 */
struct devg_edid_field {
	const char *name;
	const char *unit; /* or NULL */
	uint32_t type;	  /* enum devg_edid_type; skip one that you do not know */
	uint32_t decimals;
	int64_t value;
	const char *text;
	const char *const *names;
	const uint8_t *data;
};

/* Any callback may be NULL. The modes follow the last part, once for each mention. */
struct devg_edid_visitor {
	uint32_t size;
	void (*enter)(void *user, const struct devg_edid_part *part);
	void (*field)(void *user, const struct devg_edid_field *field);
	void (*leave)(void *user);
	void (*mode)(void *user, const struct devg_edid_mode *mode);
	void (*finding)(void *user, const struct devg_edid_finding *finding);
};

/*
 * Visits all that is sound, going on past any damage. `visitor` and `summary` may be NULL. An
 * unusable EDID gives one finding, and DEVG_ERR_BAD_DATA with the same message.
 */
devg_status devg_edid_decode(const void *edid, size_t bytes,
			     const struct devg_edid_visitor *visitor, void *user,
			     struct devg_edid_summary *summary);

/*
 * Mends an EDID in place so that it has no error, and lowers *bytes by the blocks that it drops.
 * A corrected checksum does not bring back the byte that was damaged. An unusable EDID is left as
 * it is, with DEVG_ERR_BAD_DATA.
 */
devg_status devg_edid_repair(void *edid, size_t *bytes);

#ifdef __cplusplus
}
#endif

#endif
