/* SPDX-License-Identifier: MIT */
/* The Radeon RV100's display registers, and what the files of its module share. */
#ifndef CHIPS_RADEON_H
#define CHIPS_RADEON_H

#include <graphics/crtc.h>
#include <graphics/disputil.h>
#include <graphics/ext.h>
#include <graphics/vga.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define CLOCK_CNTL_INDEX 0x008
#define CLOCK_CNTL_INDEX_WRITE (1u << 7)
#define CLOCK_CNTL_INDEX_DIV_SEL (3u << 8) /* which of four dividers is in use */
#define CLOCK_CNTL_DATA 0x00c
#define GEN_INT_CNTL 0x040
#define GEN_INT_STATUS 0x044 /* a 1 clears the bit */
#define GEN_INT_VBLANK (1u << 0)
#define CRTC_GEN_CNTL 0x050
#define CRTC_GEN_CNTL_FORMAT(code) ((uint32_t)(code) << 8)
#define CRTC_GEN_CNTL_CURSOR (1u << 16)
#define CRTC_GEN_CNTL_EXTENDED (1u << 24)
#define CRTC_GEN_CNTL_ENABLE (1u << 25)
#define CRTC_EXT_CNTL 0x054
#define CRTC_EXT_CNTL_LINEAR (1u << 3)
#define CRTC_EXT_CNTL_WIDE_COUNTER (1u << 6)
#define CRTC_EXT_CNTL_HSYNC_OFF (1u << 8)
#define CRTC_EXT_CNTL_VSYNC_OFF (1u << 9)
#define CRTC_EXT_CNTL_BLANK (1u << 10)
/* While the timing is in pieces, the monitor gets no syncs either. */
#define CRTC_EXT_CNTL_DARK (CRTC_EXT_CNTL_BLANK | CRTC_EXT_CNTL_HSYNC_OFF | CRTC_EXT_CNTL_VSYNC_OFF)
#define CRTC_EXT_CNTL_CRT_ON (1u << 15)
#define DAC_CNTL 0x058
#define DAC_CNTL_LEVELS 0x7u /* the board's output range and pedestal */
#define DAC_CNTL_8_BIT (1u << 8)
#define DAC_CNTL_VGA_PORTS (1u << 13)
#define DAC_CNTL_MASK (0xffu << 24)
#define GPIO_VGA_DDC 0x060
#define GPIO_DVI_DDC 0x064
#define GPIO_SDA_IN (1u << 8)
#define GPIO_SCL_IN (1u << 9)
#define GPIO_SDA_DRIVE (1u << 16)
#define GPIO_SCL_DRIVE (1u << 17)
#define DAC_CNTL2 0x07c
#define DAC_CNTL2_FROM_CRTC2 (1u << 0)
#define DAC_CNTL2_PALETTE_2 (1u << 5) /* the palette registers reach the second CRTC's */
#define PALETTE_INDEX 0x0b0
#define PALETTE_DATA 0x0b4
#define CONFIG_MEMSIZE 0x0f8
#define CONFIG_APER_SIZE 0x108 /* the BAR holds two apertures */
#define HOST_PATH_CNTL 0x130
#define HOST_PATH_CNTL_JOINED (1u << 23) /* the second goes on from the first, else repeats it */
#define MC_FB_LOCATION 0x148
#define CRTC_H_TOTAL_DISP 0x200
#define CRTC_H_SYNC 0x204
#define CRTC_V_TOTAL_DISP 0x208
#define CRTC_V_SYNC 0x20c
#define CRTC_SYNC_NEGATIVE (1u << 23)
#define CRTC_OFFSET 0x224
#define CRTC_OFFSET_CNTL 0x228
#define CRTC_PITCH 0x22c
#define OVR_WID_LEFT_RIGHT 0x234
#define OVR_WID_TOP_BOTTOM 0x238
#define DISPLAY_BASE_ADDR 0x23c
#define CUR_OFFSET 0x260
#define CUR_HORZ_VERT_POSN 0x264
#define CUR_HORZ_VERT_OFF 0x268
#define CUR_CLR0 0x26c
#define CUR_CLR1 0x270
#define GRPH_BUFFER_CNTL 0x2f0
#define GRPH_BUFFER_CNTL_FULL_SIZE (1u << 29)
#define OV0_SCALE_CNTL 0x420
#define SURFACE_CNTL 0xb00
#define SURFACE_CNTL_UNTILED (1u << 8)
#define DAC_MACRO_CNTL 0xd04
#define DAC_MACRO_CNTL_OFF (7u << 16) /* red, green and blue */
#define DISP_MERGE_CNTL 0xd60
#define DISP_MERGE_CNTL_RGB_OFFSET (1u << 8)

/* Behind CLOCK_CNTL_INDEX. */
#define PPLL_CNTL 0x02
#define PPLL_CNTL_RESET (1u << 0)
#define PPLL_CNTL_SLEEP (1u << 1)
#define PPLL_CNTL_GAIN(gain) ((uint32_t)(gain) << 11)
#define PPLL_CNTL_ATOMIC (3u << 16)
#define PPLL_REF_DIV 0x03
#define PPLL_REF_DIV_MASK 0x3ffu /* higher bits choose the reference, and are the board's */
#define PPLL_REF_DIV_UPDATE (1u << 15)
#define PPLL_DIV_3 0x07
#define VCLK_ECP_CNTL 0x08
#define VCLK_ECP_CNTL_FROM_PPLL 0x3u /* with both bits clear, from the bus clock */
#define HTOTAL_CNTL 0x09
#define MAX_POST_DIVIDER 12

/* The board's crystal and the range of the pixel PLL's oscillator. */
struct radeon_pll_limits {
	uint32_t reference_khz, min_vco_khz, max_vco_khz;
};

/* The pixel clock as register values. `select` is CLOCK_CNTL_INDEX_DIV_SEL. */
struct radeon_pll {
	uint32_t control, ref_div, div_3, source, htotal, select;
};

/* A mode as register values. */
struct radeon_timing {
	uint32_t h_total, h_sync, v_total, v_sync;
	struct radeon_pll pll;
};

/* What was on the chip before the first mode. */
struct radeon_saved;

/* From the tables of an x86 BIOS image, or the reference design's if it has none that are sane. */
struct radeon_pll_limits radeon_pll_read_limits(const uint8_t *rom, size_t bytes);

/* Changes the dividers, gain and source in *pll. False if the clock is out of reach. */
bool radeon_pll_compute(const struct radeon_pll_limits *limits, uint32_t clock_khz,
			struct radeon_pll *pll);

void radeon_pll_save(uintptr_t registers, struct radeon_pll *pll);
void radeon_pll_load(uintptr_t registers, const struct radeon_pll *pll);

/*
 * timing->pll comes in with what the chip has, as some of its bits are kept. Gives -1, with a
 * message, for what the registers cannot hold.
 */
int radeon_compute_timing(const disp_crtc_settings_t *settings,
			  const struct radeon_pll_limits *limits, struct radeon_timing *timing);

/* Sets up all that is the same in every mode, and reads *pll. NULL if memory runs out. */
struct radeon_saved *radeon_take_over(disp_adapter_t *adapter, uintptr_t registers,
				      struct radeon_pll *pll);

/* Frees `saved`. */
void radeon_give_back(disp_adapter_t *adapter, uintptr_t registers, struct radeon_saved *saved);

/* Bus 0 is the VGA connector's and bus 1 the DVI connector's. */
int radeon_ddc_find_bus(uintptr_t registers);
devg_status radeon_ddc_transfer(uintptr_t registers, int busno,
				const struct devg_i2c_message *messages, size_t count);

#endif
