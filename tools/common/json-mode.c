/* SPDX-License-Identifier: MIT */
#include "tools/common/json-mode.h"

const char *cli_origin_name(const struct devg_timing *timing)
{
	static const char *const names[] = {
		[DEVG_ORIGIN_USER] = "user",	     [DEVG_ORIGIN_CHIP] = "chip",
		[DEVG_ORIGIN_DMT] = "dmt",	     [DEVG_ORIGIN_VIC] = "vic",
		[DEVG_ORIGIN_CVT] = "cvt",	     [DEVG_ORIGIN_GTF] = "gtf",
		[DEVG_ORIGIN_DETAILED] = "detailed", [DEVG_ORIGIN_LEGACY] = "legacy",
		[DEVG_ORIGIN_OVT] = "ovt",
	};

	return timing->origin < sizeof(names) / sizeof(names[0]) ? names[timing->origin] : "other";
}

void out_add_mode_members(json_object *object, const struct devg_timing *timing)
{
	out_add_int(object, "width", timing->width);
	out_add_int(object, "height", timing->height);
	out_add_bool(object, "interlaced", timing->flags & DEVG_TIMING_INTERLACED);
	out_add_thousandths(object, "refresh_hz", devg_timing_refresh_mhz(timing));
	out_add_int(object, "pixel_clock_khz", timing->pixel_clock_khz);
	out_add_int(object, "h_front", timing->h_front);
	out_add_int(object, "h_sync", timing->h_sync);
	out_add_int(object, "h_back", timing->h_back);
	out_add_int(object, "v_front", timing->v_front);
	out_add_int(object, "v_sync", timing->v_sync);
	out_add_int(object, "v_back", timing->v_back);
	out_add_bool(object, "h_positive", timing->flags & DEVG_TIMING_H_POSITIVE);
	out_add_bool(object, "v_positive", timing->flags & DEVG_TIMING_V_POSITIVE);
	out_add_bool(object, "preferred", timing->flags & DEVG_TIMING_PREFERRED);
	out_add_text(object, "origin", cli_origin_name(timing));
	if (timing->code)
		out_add_int(object, "code", timing->code);
}
