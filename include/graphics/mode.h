/* SPDX-License-Identifier: MIT */
/*
 * The mode-setting table: modes, timings, layers, cursors and I2C.
 *
 * A driver is started with mode init, get_modelist and get_modeinfo, set_mode, then memory init,
 * memory reset and misc init. For a new mode the surfaces are freed, misc fini and memory fini run,
 * and the sequence resumes at set_mode. Mode fini is the last call of all.
 */
#include <graphics/display.h>

#ifndef _GRAPHICS_MODE_H_INCLUDED
#define _GRAPHICS_MODE_H_INCLUDED

#ifdef __cplusplus
extern "C" {
#endif

/* Modes */

/* A mode number, from 0 to 0x7fff. It means something only to the driver that listed it. */
typedef unsigned short disp_mode_t;

#define DISP_MODE_LISTEND ((disp_mode_t)~0)
#define DISP_MODE_NUM_REFRESH 6

/*
 * What get_modeinfo reports. A fixed mode has a set size and a few refresh rates, and the driver
 * knows its timing. A generic mode (DISP_MODE_GENERIC) is just a pixel format and limits; the
 * framework picks the size and passes a full timing to set_mode.
 */
typedef struct disp_mode_info {
	short size; /* sizeof(disp_mode_info_t) */
	disp_mode_t mode;
	int xres, yres;		  /* fixed modes only */
	unsigned pixel_format;	  /* DISP_SURFACE_FORMAT_* */
	unsigned flags;		  /* DISP_MODE_* */
	uintptr_t fb_addr;	  /* obsolete */
	int fb_stride;		  /* obsolete */
	unsigned fb_size;	  /* obsolete */
	unsigned crtc_start_gran; /* panning step in pixels; informative */
	unsigned caps;		  /* DISP_MCAP_* */
	union {
		struct {
			/* In Hz. A 0 follows the last rate when there is room for it. */
			short refresh[DISP_MODE_NUM_REFRESH];
		} fixed;
		/* A limit of 0 is no limit. */
		struct {
			/* Refresh rate in Hz. */
			int min_vfreq, max_vfreq;
			/* Line rate in kHz. The framework reads a limit above 1000 as Hz. */
			int min_hfreq, max_hfreq;
			/* In kHz. */
			int min_pixel_clock, max_pixel_clock;
			uint8_t h_granularity; /* xres is a multiple of this */
			uint8_t v_granularity; /* yres is a multiple of this */
			uint8_t sync_polarity; /* the DISP_SYNC_POLARITY_* preferred */
			uint8_t reserved;
		} generic;
	} u;
	int num_colors;		    /* palette entries, if indexed */
	unsigned crtc_pitch_gran;   /* informative */
	unsigned max_virtual_width; /* in pixels */
	unsigned max_virtual_height;
	unsigned reserved[2];
} disp_mode_info_t;

/* disp_mode_info_t.flags */
#define DISP_MODE_PANEL_DETECTED 0x00000004
#define DISP_MODE_FLAG_TVOUT_OVERSCAN 0x00000008
#define DISP_MODE_GENERIC 0x00020000	/* u.generic is valid, not u.fixed */
#define DISP_MODE_XY_SWAPPED 0x00100000 /* the picture is turned on its side */

/* disp_mode_info_t.caps. Most drivers report none: a table entry is better proof of a feature. */
#define DISP_MCAP_SET_DISPLAY_OFFSET 0x00000001
#define DISP_MCAP_VIRTUAL_PANNING 0x00000002
#define DISP_MCAP_DPMS_SUPPORTED 0x00000004
#define DISP_MCAP_TVOUT_ONLY 0x00000010
#define DISP_MCAP_TVOUT_WITH_MONITOR 0x00000020
#define DISP_MCAP_PANEL_ONLY 0x00000040
#define DISP_MCAP_PANEL_WITH_MONITOR 0x00000080
#define DISP_MCAP_TVOUT_NTSC 0x00010000
#define DISP_MCAP_TVOUT_PAL 0x00020000
#define DISP_MCAP_TVOUT_SECAM 0x00040000
#define DISP_MCAP_TVOUT_NTSC_JAPAN 0x00080000
#define DISP_MCAP_TVOUT_PAL_M 0x00100000
#define DISP_MCAP_TVOUT_PAL_N 0x00200000
#define DISP_MCAP_TVOUT_PAL_N_COMBO 0x00400000
#define DISP_MCAP_BACKLIGHT_CONTROL 0x00800000

/* The flags of set_mode, which are deprecated. Bits 7:0 select a TV standard. */
#define DISP_MODE_FLAG_TV_STANDARD(f) ((f)&0xff)
#define DISP_MODE_FLAG_TVOUT_NTSC 0
#define DISP_MODE_FLAG_TVOUT_PAL 1
#define DISP_MODE_FLAG_TVOUT_SECAM 2
#define DISP_MODE_FLAG_TVOUT_NTSC_JAPAN 3
#define DISP_MODE_FLAG_TVOUT_PAL_M 4
#define DISP_MODE_FLAG_TVOUT_PAL_N 5
#define DISP_MODE_FLAG_TVOUT_PAL_N_COMBO 6

#define DISP_MODE_FLAG_DONT_SWITCH 0x0100     /* leave the current output alone */
#define DISP_MODE_FLAG_DISABLE_MONITOR 0x0100 /* shares its bit with DONT_SWITCH */
#define DISP_MODE_FLAG_DISABLE_TVOUT 0x0200
#define DISP_MODE_FLAG_DISABLE_PANEL 0x0400
#define DISP_MODE_FLAG_DYNAMIC_SWITCH 0x1000 /* change nothing but the timing */

/*
 * A video timing. Horizontal values are in pixels, not character clocks, and vertical ones in
 * lines, of a whole frame if it is interlaced. Position 0 is the start of the visible area.
 */
typedef struct disp_crtc_settings {
	int xres, yres;
	int refresh;			      /* Hz */
	unsigned pixel_clock;		      /* kHz */
	uint8_t sync_polarity;		      /* DISP_SYNC_* */
	uint8_t h_granularity, v_granularity; /* as in disp_mode_info_t */
	uint8_t reserved0;
	int h_total, h_blank_start, h_blank_len;
	int reserved1, reserved2;
	int h_sync_start, h_sync_len;
	int v_total, v_blank_start, v_blank_len;
	int reserved3, reserved4;
	int v_sync_start, v_sync_len;
	unsigned flags; /* no bits are assigned */
	int h_freq;	/* line rate in kHz; pixel_clock / h_total is more exact */
	unsigned reserved[5];
} disp_crtc_settings_t;

/* sync_polarity. A pulse is negative unless its bit is set. */
#define DISP_SYNC_POLARITY_H_POS 1
#define DISP_SYNC_POLARITY_V_POS 2
#define DISP_SYNC_INTERLACED 4

#define DISP_SYNC_POLARITY_NN 0 /* -hsync -vsync */
#define DISP_SYNC_POLARITY_PN 1 /* +hsync -vsync */
#define DISP_SYNC_POLARITY_NP 2 /* -hsync +vsync */
#define DISP_SYNC_POLARITY_PP 3 /* +hsync +vsync */

/* For set_dpms_mode. There is no 3. */
#define DISP_DPMS_MODE_ON 0
#define DISP_DPMS_MODE_STANDBY 1
#define DISP_DPMS_MODE_SUSPEND 2
#define DISP_DPMS_MODE_OFF 4

/*
 * Commands for the devctl entry. Those of <graphics/extra/devctl.h> arrive through the same
 * parameter, so switch on (int)cmd.
 */
typedef enum {
	DISP_MODE_DEVCTL_SET_SYNC_SOURCE = 1,
	DISP_MODE_DEVCTL_UPDATE_DISPLAY_SETTINGS = 2,
#if defined(__ARM_SIZEOF_MINIMAL_ENUM) && __ARM_SIZEOF_MINIMAL_ENUM < 4
	/* Not a command: bare-metal ARM would fit the type in a byte and truncate DEVCTL_DDC. */
	DISP_MODE_DEVCTL_FORCE_INT_ = 0x7fffffff,
#endif
} disp_mode_devctl_t;

/* Layers */

/* What one layer can do in one format. Sizes are in pixels; beware that height precedes width. */
typedef struct {
	int size;			   /* set by the caller to sizeof this */
	unsigned pixel_format;		   /* DISP_LAYER_FORMAT_* */
	unsigned caps;			   /* DISP_LAYER_CAP_* */
	unsigned alpha_valid_flags;	   /* all usable DISP_ALPHA_*, DISP_BLEND_* */
	unsigned alpha_combinations;	   /* DISP_ALPHA_CAP_* */
	unsigned chromakey_caps;	   /* DISP_LAYER_CHROMAKEY_CAP_* */
	int src_max_height, src_max_width; /* the whole surface */
	int src_max_viewport_height, src_max_viewport_width;
	int dst_max_height, dst_max_width; /* the viewport on the display */
	int dst_min_height, dst_min_width;
	int max_scaleup_x, max_scaleup_y;     /* factors; 1, not 0, if it cannot scale */
	int max_scaledown_x, max_scaledown_y; /* divisors, likewise */
	uint64_t order_mask;		      /* depths it can take; bit 0 is rearmost */
	uint32_t output_mask;		      /* outputs that can show it */
	uint32_t vcap_mask;		      /* capture units that can be its source */
	uintptr_t reserved[7];
} disp_layer_query_t;

#define DISP_LAYER_CAP_FILTER 0x00000001	  /* scales with interpolation */
#define DISP_LAYER_CAP_SCALE_REPLICATE 0x00000002 /* scales by repeating pixels */
#define DISP_LAYER_CAP_PAN_SOURCE 0x00000004	  /* source viewport can move */
#define DISP_LAYER_CAP_SIZE_DEST 0x00000008	  /* any destination size */
#define DISP_LAYER_CAP_PAN_DEST 0x00000010	  /* destination viewport can move */
#define DISP_LAYER_CAP_EDGE_CLAMP 0x00000020
#define DISP_LAYER_CAP_EDGE_WRAP 0x00000040
#define DISP_LAYER_CAP_DISABLE 0x00000080 /* layer_disable works */
#define DISP_LAYER_CAP_SET_BRIGHTNESS 0x00000100
#define DISP_LAYER_CAP_SET_CONTRAST 0x00000200
#define DISP_LAYER_CAP_SET_SATURATION 0x00000400
#define DISP_LAYER_CAP_ALPHA_WITH_CHROMA 0x00000800 /* can key while it blends */
#define DISP_LAYER_CAP_BLEND_WITH_FRONT 0x00001000  /* is the blend's destination */
#define DISP_LAYER_CAP_PAN_DEST_NEGATIVE 0x00002000 /* may start off the top or left */
#define DISP_LAYER_CAP_SET_HUE 0x00004000
#define DISP_LAYER_CAP_MAIN_DISPLAY 0x80000000 /* what non-layer entries use */

/* SRC and DST name the pixel that is compared; SINGLE is a match on one colour. */
#define DISP_LAYER_CHROMAKEY_CAP_SRC_SINGLE 0x0001
#define DISP_LAYER_CHROMAKEY_CAP_SRC_RANGE 0x0002
#define DISP_LAYER_CHROMAKEY_CAP_SRC_MASK 0x0004
#define DISP_LAYER_CHROMAKEY_CAP_DST_SINGLE 0x0100
#define DISP_LAYER_CHROMAKEY_CAP_DST_RANGE 0x0200
#define DISP_LAYER_CHROMAKEY_CAP_DST_MASK 0x0400
#define DISP_LAYER_CHROMAKEY_CAP_SHOWTHROUGH 0x0800 /* transparent on a match */
#define DISP_LAYER_CHROMAKEY_CAP_BLOCK 0x1000	    /* opaque on a match */

/* For layer_set_flags. The edge flags say how to fill a viewport that the image does not cover. */
#define DISP_LAYER_FLAG_DISABLE_FILTERING 0x1
#define DISP_LAYER_FLAG_EDGE_CLAMP 0x2 /* extend the border pixels */
#define DISP_LAYER_FLAG_EDGE_WRAP 0x4  /* repeat the image */

/*
 * The table. dispno is a display of this adapter, and layer_idx a layer of that display.
 *
 * A driver shows surfaces either with set_display_offset or with the layer entries. Layer changes
 * come in batches, opened by layer_update_begin and closed by layer_update_end; layer_query is the
 * one that can be called at any time.
 */
typedef struct disp_modefuncs {
	/*
	 * Claim the device and set ms_ctx. Returns how many displays it has (0 is taken as one),
	 * or -1. optstring is NULL or the user's module options. QNX drivers take it as the path of
	 * a file of key=value options separated by commas.
	 */
	int (*init)(disp_adapter_t *adapter, char *optstring);
	/* Release all that init took. */
	void (*fini)(disp_adapter_t *adapter);
	void (*module_info)(disp_adapter_t *adapter, disp_module_info_t *info);

	/* Describe a listed mode. */
	int (*get_modeinfo)(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			    disp_mode_info_t *info);
	/*
	 * Skip the first index modes and store the next ones in list, which has room for size
	 * entries, with DISP_MODE_LISTEND after the last. Success is 0 however many were stored.
	 */
	int (*get_modelist)(disp_adapter_t *adapter, int dispno, disp_mode_t *list, int index,
			    int size);
	/*
	 * Program a mode and return the layers to their reset state. A generic mode takes its whole
	 * timing from settings; a fixed one needs only the refresh rate. surf and flags are
	 * deprecated, but neither pointer is ever NULL.
	 */
	int (*set_mode)(disp_adapter_t *adapter, int dispno, disp_mode_t mode,
			disp_crtc_settings_t *settings, disp_surface_t *surf, unsigned flags);
	void (*reserved)(void);

	/*
	 * Block until the next vertical retrace and see that vsync_counter[dispno] has advanced.
	 * The device lock is held on entry: release it with DISP_CALLBACK_UNLOCK while asleep.
	 */
	int (*wait_vsync)(disp_adapter_t *adapter, int dispno);
	void (*set_backlight_intensity)(disp_adapter_t *adapter, int dispno, int brightness);
	void (*restore_vga)(disp_adapter_t *adapter);
	/* mode is a DISP_DPMS_MODE_*. */
	int (*set_dpms_mode)(disp_adapter_t *adapter, int dispno, int mode);
	/* Scan out from a surface's offset. With wait_vsync set, also wait for the retrace. */
	int (*set_display_offset)(disp_adapter_t *adapter, int dispno, unsigned offset,
				  int wait_vsync);
	/* Load count colours, starting at entry index. Preferred to the misc table's entry. */
	int (*set_palette)(disp_adapter_t *adapter, int dispno, int index, int count,
			   disp_color_t *pal);
	/* Deprecated. */
	void (*set_scroll_position)(disp_adapter_t *adapter, int dispno, unsigned xoff,
				    unsigned yoff);

	/*
	 * Describe a layer in its fmt_idx'th format. Callers count layers and formats by raising
	 * each index until the call fails, so it must return -1 when either is out of range.
	 */
	int (*layer_query)(disp_adapter_t *adapter, int dispno, int layer_idx, int fmt_idx,
			   disp_layer_query_t *info);
	int (*layer_enable)(disp_adapter_t *adapter, int dispno, int layer_idx);
	int (*layer_disable)(disp_adapter_t *adapter, int dispno, int layer_idx);
	/* surf[0] is the image; a planar YUV format has its other planes in surf[1] and surf[2]. */
	int (*layer_set_surface)(disp_adapter_t *adapter, int dispno, int layer_idx,
				 unsigned layer_format, disp_surface_t *surf[]);
	/*
	 * The part of the surface to show, and where on the display it goes. Unequal sizes ask for
	 * scaling. Refuse a rectangle that breaks the limits given by layer_query.
	 */
	int (*layer_set_source_viewport)(disp_adapter_t *adapter, int dispno, int layer_idx, int x1,
					 int y1, int x2, int y2);
	int (*layer_set_dest_viewport)(disp_adapter_t *adapter, int dispno, int layer_idx, int x1,
				       int y1, int x2, int y2);
	/* m1 and m2, from 0 to 255, are the constants of DISP_ALPHA_M1_GLOBAL and _M2_GLOBAL. */
	int (*layer_set_blending)(disp_adapter_t *adapter, int dispno, int layer_idx,
				  unsigned alpha_mode, int m1, int m2);
	/* The key is color0; ignore color1 and mask. */
	int (*layer_set_chromakey)(disp_adapter_t *adapter, int dispno, int layer_idx,
				   unsigned chroma_mode, disp_color_t color0, disp_color_t color1,
				   disp_color_t mask);
	/* Each value runs from -128 to 127, and 0 leaves the picture as it is. */
	int (*layer_set_brightness)(disp_adapter_t *adapter, int dispno, int layer_idx, int value);
	int (*layer_set_saturation)(disp_adapter_t *adapter, int dispno, int layer_idx, int value);
	int (*layer_set_contrast)(disp_adapter_t *adapter, int dispno, int layer_idx, int value);
	/* Give the DISP_LAYER_FLAG_* bits in flag_mask the state they have in flag_values. */
	int (*layer_set_flags)(disp_adapter_t *adapter, int dispno, int layer_idx,
			       unsigned flag_mask, unsigned flag_values);
	/* Open a batch of changes. layer_mask is a set of 1 << layer_idx bits, not an index. */
	void (*layer_update_begin)(disp_adapter_t *adapter, int dispno, uint64_t layer_mask);
	/* Make the batch take effect. With wait_vsync set, also wait for the retrace. */
	void (*layer_update_end)(disp_adapter_t *adapter, int dispno, uint64_t layer_mask,
				 int wait_vsync);
	/*
	 * Hide the layer if possible, clear its flags, zero its colour adjustments and put it at
	 * the depth of its index. Viewports, blending and key may be left in any state, so callers
	 * set those before they enable it.
	 */
	void (*layer_reset)(disp_adapter_t *adapter, int dispno, int layer_idx);

	int (*set_power_mode)(disp_adapter_t *adapter, pm_power_mode_t mode);
	/* order[] names all of the display's layers, from the rearmost to the frontmost. */
	int (*layer_set_order)(disp_adapter_t *adapter, int dispno, unsigned order[]);

	/*
	 * Load a cursor from two 1-bit images, bit 7 leftmost, with rows bmp_stride bytes apart.
	 * Return -1 if the hardware cannot show it; the caller then has to draw it.
	 */
	int (*set_hw_cursor)(disp_adapter_t *adapter, int dispno, uint8_t *fg_bmp, uint8_t *bg_bmp,
			     unsigned fg_color, unsigned bg_color, int hotspot_x, int hotspot_y,
			     int size_x, int size_y, int bmp_stride);
	void (*enable_hw_cursor)(disp_adapter_t *adapter, int dispno);
	void (*disable_hw_cursor)(disp_adapter_t *adapter, int dispno);
	/* x and y locate the hotspot, so the image's corner can be off the display. */
	void (*set_hw_cursor_pos)(disp_adapter_t *adapter, int dispno, int x, int y);

	/*
	 * Transfers on the device's own I2C buses, such as DDC. slaveaddr has 7 bits and is not
	 * shifted. Any result of 0 or more is success. i2c_writeread writes first.
	 */
	int (*i2c_read)(disp_adapter_t *adapter, int busno, int slaveaddr, uint8_t *ibuf,
			int ibytes);
	int (*i2c_write)(disp_adapter_t *adapter, int busno, int slaveaddr, uint8_t *obuf,
			 int obytes);
	int (*i2c_writeread)(disp_adapter_t *adapter, int busno, int slaveaddr, uint8_t *obuf,
			     int obytes, uint8_t *ibuf, int ibytes);

	/* output_mask is numbered like the one from layer_query. */
	int (*layer_enable_outputs)(disp_adapter_t *adapter, int dispno, int layer_idx,
				    uint32_t output_mask);
	int (*set_cursor_index)(disp_adapter_t *adapter, int dispno, int cursor_idx);
	/* map has one byte of alpha for each pixel; DISP_ALPHA_M1_MAP and _M2_MAP read it. */
	int (*layer_set_alpha_map)(disp_adapter_t *adapter, int dispno, int layer_idx,
				   disp_surface_t *map);
	/* From -128 to 127. */
	int (*layer_set_hue)(disp_adapter_t *adapter, int dispno, int layer_idx, int value);
	int (*snapshot)(disp_adapter_t *adapter, int dispno, int output, int x1, int y1, int x2,
			int y2, disp_surface_t *surf);
	int (*set_external_chroma)(disp_adapter_t *adapter, int dispno, unsigned chroma_mode,
				   disp_color_t color0, disp_color_t color1, disp_color_t mask);
	/*
	 * Run a command on the nbytes at data_in. *out_buffer_size arrives as the room at data_out;
	 * replace it with the number of bytes written.
	 */
	int (*devctl)(disp_adapter_t *adapter, int dispno, disp_mode_devctl_t cmd, void *data_in,
		      int nbytes, void *data_out, int *out_buffer_size);
	int (*set_color_lut16)(disp_adapter_t *adapter, int dispno, const uint16_t *red,
			       const uint16_t *green, const uint16_t *blue);
	/* The CPU has drawn in this rectangle: push it out of the caches to the scan-out. */
	int (*layer_flushrect)(disp_adapter_t *adapter, int dispno, int layer_idx, int x1, int y1,
			       int x2, int y2);
	/* set_palette for a single layer. */
	int (*layer_set_palette)(disp_adapter_t *adapter, int dispno, int layer_idx, int index,
				 int count, disp_color_t *pal);
	void (*reserved1[1])(void);
} disp_modefuncs_t;

/*
 * Required of every driver: fill funcs with DISP_ADD_FUNC. This runs before init, when the device
 * ids are all that the adapter is sure to hold.
 */
DISP_EXPORT int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize);
typedef int (*get_modefuncs_t)(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize);

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_MODE_H_INCLUDED */
