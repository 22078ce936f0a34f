/* SPDX-License-Identifier: MIT */
/* There is no drawing engine, so the software library does it all. */
#include "raspi.h"

int devg_get_miscfuncs(disp_adapter_t *adapter, disp_draw_miscfuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_draw_miscfuncs_t, funcs, module_info, raspi_module_info, tabsize);
	DISP_ADD_FUNC(disp_draw_miscfuncs_t, funcs, get_2d_caps, ffb_get_2d_caps, tabsize);
	DISP_ADD_FUNC(disp_draw_miscfuncs_t, funcs, get_corefuncs_sw, ffb_get_corefuncs, tabsize);
	DISP_ADD_FUNC(disp_draw_miscfuncs_t, funcs, get_contextfuncs_sw, ffb_get_contextfuncs,
		      tabsize);
	return 0;
}

int devg_get_corefuncs(disp_adapter_t *adapter, unsigned format, disp_draw_corefuncs_t *funcs,
		       int tabsize)
{
	return ffb_get_corefuncs(adapter, format, funcs, tabsize);
}

int devg_get_contextfuncs(disp_adapter_t *adapter, disp_draw_contextfuncs_t *funcs, int tabsize)
{
	return ffb_get_contextfuncs(adapter, funcs, tabsize);
}
