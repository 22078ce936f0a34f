/* SPDX-License-Identifier: MIT */
/* devg-udi.so, which lets the loader find the module that is in libdevg-udi. */
#include <devg/udi.h>
#include <graphics/ext.h>

int devg_get_modefuncs(disp_adapter_t *adapter, disp_modefuncs_t *funcs, int tabsize)
{
	return devg_udi_module()->get_modefuncs(adapter, funcs, tabsize);
}

int devg_get_extfuncs(disp_adapter_t *adapter, devg_extfuncs_t *funcs, int tabsize)
{
	return devg_udi_module()->get_extfuncs(adapter, funcs, tabsize);
}
