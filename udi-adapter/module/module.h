/* SPDX-License-Identifier: MIT */
/*
 * UDI as devg: a disp_modefuncs_t driver over any gfx provider. It is two drivers, of which init
 * picks one by asking the provider for devgkit's extensions:
 *
 *	plain		standard requests alone. Surfaces are shadows in system memory, and what is
 *			drawn on those that are showing goes out as buffer writes.
 *	extended	mirrors the chip behind the provider. Surfaces are mappings of the
 *			provider's own, and a layer update is one atomic commit.
 */
#ifndef UDI_ADAPTER_MODULE_H
#define UDI_ADAPTER_MODULE_H

#define UDI_GFX_VERSION 0x101

#include "base/util.h"

#include <devg/udi.h>
#include <graphics/ext.h>
#include <string.h>
#include <udi_gfx.h>

#define DVG_UDI_NONE UINT32_MAX /* -1 as a property */
#define DVG_UDI_MODE_FORMATS (DEVG_FORMAT_PAL8 + 1)
#define DVG_UDI_PALETTE_SIZE 256

struct dvg_udi_mode {
	devg_format format;
	/* All 0 in a generic mode, which has the limits below instead. A limit of 0 is none. */
	struct devg_timing timing;
	uint32_t min_clock_khz, max_clock_khz, max_width, max_height, width_step;
};

struct dvg_udi_display {
	struct dvg_udi_mode *modes;
	size_t mode_count, mode_capacity;
	/* The mode that is set; the width is 0 if there is none. */
	devg_format format;
	uint32_t width, height, virtual_width;
	void *state; /* the plain or the extended driver's */
};

struct dvg_udi_module {
	devg_udi *udi;
	bool opened_udi;
	const struct dvg_udi_driver *driver;
	void *state;
	uint32_t engine_count, display_count;
	struct dvg_udi_display displays[DEVG_MAX_DISPLAYS];
	unsigned retrace_counts[DEVG_MAX_DISPLAYS];
};

struct dvg_udi_driver {
	const char *description;
	/* Lists each display's modes, and adds entries to the adapter's mode and memory tables. */
	devg_status (*start)(disp_adapter_t *adapter);
	void (*stop)(struct dvg_udi_module *module); /* after a failed start too */
	void (*get_extfuncs)(struct dvg_udi_module *module, devg_extfuncs_t *funcs);
	devg_status (*set_mode)(disp_adapter_t *adapter, int dispno, devg_format format,
				const struct devg_timing *timing);
};

extern const struct dvg_udi_driver dvg_udi_plain, dvg_udi_extended;

static inline struct dvg_udi_module *dvg_udi_module_of(const disp_adapter_t *adapter)
{
	return adapter->ms_ctx;
}

static inline struct dvg_udi_display *dvg_udi_display_of(const disp_adapter_t *adapter, int dispno)
{
	return &dvg_udi_module_of(adapter)->displays[dispno];
}

static inline bool dvg_udi_has_display(const disp_adapter_t *adapter, int dispno)
{
	return (uint32_t)dispno < dvg_udi_module_of(adapter)->display_count;
}

/* The result of a table entry. The framework finds the cause in the thread's error message. */
static inline int dvg_udi_result(devg_status status)
{
	return status ? -1 : 0;
}

static inline bool dvg_udi_is_in_palette(int first, int count)
{
	return first >= 0 && count >= 0 && count <= DVG_UDI_PALETTE_SIZE - first;
}

static inline struct devg_rect dvg_udi_corners(int x1, int y1, int x2, int y2)
{
	return (struct devg_rect){ x1, y1, x2 - x1 + 1, y2 - y1 + 1 };
}

/* module.c */

/* For a request whose failure nothing can report, or that has a fair default: logs the cause. */
void dvg_udi_tolerate(devg_status status);

/* modes.c */

/* Leaves out a fixed mode whose size and rate are there already. */
devg_status dvg_udi_add_mode(struct dvg_udi_display *display, const struct dvg_udi_mode *mode);
struct devg_timing dvg_udi_timing_of(const disp_crtc_settings_t *crtc);
void dvg_udi_add_mode_entries(disp_modefuncs_t *funcs, int tabsize);

/* formats.c */

unsigned dvg_udi_surface_format(devg_format format);
/* DEVG_FORMAT_RESERVED if there is none. The driver interface has one code for XRGB and ARGB. */
devg_format dvg_udi_format_of_layer(unsigned layer_format);
devg_format dvg_udi_format_of_surface(unsigned surface_format);
/* `formats` is a set of DEVG_FORMAT_BIT(). */
bool dvg_udi_has_layer_format(uint32_t formats, unsigned layer_format);
/*
 * Starts an answer of layer_query: the `index`th of the formats, limits that refuse no viewport,
 * and no scaling. False past the last format.
 */
bool dvg_udi_start_query(uint32_t formats, int index, disp_layer_query_t *info);
/* Stores the viewport between two corners, unless its size is beyond those limits. */
int dvg_udi_set_viewport(struct devg_rect *viewport, int x1, int y1, int x2, int y2);

#endif
