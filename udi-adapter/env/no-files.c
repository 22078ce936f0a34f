/* SPDX-License-Identifier: MIT */
/* Firmware has no files: its UDI drivers are linked in. */
#include "udi-adapter/env/env.h"

static devg_status refuse(const char *path)
{
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "%s: this platform has no files", path);
}

devg_status dvg_udi_start_file(devg_udi *env, struct devg_open_params *open,
			       const struct devg_udi_driver *driver)
{
	(void)env, (void)open;
	return refuse(driver->path);
}

devg_status dvg_udi_load_file(struct dvg_udi_instance *instance, const char *path)
{
	(void)instance;
	return refuse(path);
}

devg_status dvg_udi_read_properties(const char *path, char **text)
{
	*text = NULL;
	return refuse(path);
}
