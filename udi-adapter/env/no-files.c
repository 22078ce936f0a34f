/* SPDX-License-Identifier: MIT */
/* Firmware has no files: its UDI drivers are linked in. */
#include "udi-adapter/env/env.h"

devg_status dvg_udi_open_library(const char *path, devg_library **library)
{
	return devg_host_library_open(path, library);
}

devg_status dvg_udi_read_properties(const char *path, char **text)
{
	*text = NULL;
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "%s: this platform has no files", path);
}
