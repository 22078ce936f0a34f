/* SPDX-License-Identifier: MIT */
/* The video capture table, for devices that can send a video input to a layer. */
#include <graphics/display.h>

#ifndef _GRAPHICS_VCAP_H_INCLUDED
#define _GRAPHICS_VCAP_H_INCLUDED

#ifdef __cplusplus
extern "C" {
#endif

/* How to treat interlaced input. */
#define DISP_VCAP_FLAG_WEAVE 0x1 /* interleave the two fields */
#define DISP_VCAP_FLAG_BOB 0x2	 /* stretch each field to a frame */
#define DISP_VCAP_FLAG_ODD_FRAMES_ONLY 0x4
#define DISP_VCAP_FLAG_EVEN_FRAMES_ONLY 0x8

typedef struct disp_vcap_props {
	unsigned flags; /* DISP_VCAP_FLAG_* */
	int input_source;
	int src_width, src_height;	    /* the incoming picture */
	int src_x1, src_y1, src_x2, src_y2; /* the part of it to keep */
	int dst_width, dst_height;	    /* what to scale that part to */
	int h_offset, v_offset;		    /* the timing of the signal */
	int h_total, v_total;
	intptr_t reserved[6];
} disp_vcap_props_t;

/* Each value runs from -128 to 127. */
typedef struct disp_vcap_adjust {
	int brightness, contrast, saturation, hue;
	intptr_t reserved[4];
} disp_vcap_adjust_t;

/* unit numbers the adapter's capture units, as in disp_layer_query_t.vcap_mask. */
typedef struct disp_vcapfuncs {
	int (*init)(disp_adapter_t *adapter, char *optstring);
	void (*fini)(disp_adapter_t *adapter);
	void (*module_info)(disp_adapter_t *adapter, disp_module_info_t *info);
	int (*set_props)(disp_adapter_t *adapter, int unit, disp_vcap_props_t *props);
	int (*set_adjustments)(disp_adapter_t *adapter, int unit, disp_vcap_adjust_t *adjust);
	/* Make the unit the source of a layer. */
	int (*bind_layer)(disp_adapter_t *adapter, int unit, int dispno, int layer_idx);
	/* Start or stop capturing. */
	int (*set_enabled)(disp_adapter_t *adapter, int unit, int enabled);
	void (*wait_vsync)(disp_adapter_t *adapter, int unit);
	int (*set_power_mode)(disp_adapter_t *adapter, int unit, pm_power_mode_t mode);
	void (*reserved[8])(void);
} disp_vcapfuncs_t;

/* Only a driver that can capture defines this. Fill funcs with DISP_ADD_FUNC. */
DISP_EXPORT int devg_get_vcapfuncs(disp_adapter_t *adapter, disp_vcapfuncs_t *funcs, int tabsize);
typedef int (*get_vcapfuncs_t)(disp_adapter_t *adapter, disp_vcapfuncs_t *funcs, int tabsize);

#ifdef __cplusplus
}
#endif

#endif /* _GRAPHICS_VCAP_H_INCLUDED */
