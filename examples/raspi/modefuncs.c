/* SPDX-License-Identifier: MIT */
#include "raspi.h"

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, init, raspi_init, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, fini, raspi_fini, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, module_info, raspi_module_info, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modelist, raspi_get_modelist, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, get_modeinfo, raspi_get_modeinfo, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_mode, raspi_set_mode, tabsize);
	DISP_ADD_FUNC(disp_modefuncs_t, funcs, set_display_offset, raspi_set_display_offset,
		      tabsize);
	return 0;
}
