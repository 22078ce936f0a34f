/* SPDX-License-Identifier: MIT */
/* What firmware lacks: threads, an environment, module files, and a way to find devices. */
#include "host/host.h"

devg_status dvg_host_task_start(void (*run)(void *), void *argument, struct dvg_task **task)
{
	(void)run;
	(void)argument;
	*task = NULL;
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "the library starts no tasks in firmware");
}

void dvg_host_task_join(struct dvg_task *task)
{
	(void)task;
}

bool dvg_host_each_module(dvg_module_file_fn *visit, void *user)
{
	(void)visit;
	(void)user;
	return false;
}

devg_status dvg_host_each_device(dvg_device_fn *visit, void *user)
{
	(void)visit;
	(void)user;
	return DEVG_OK;
}

const char *devg_host_getenv(const char *name)
{
	(void)name;
	return NULL;
}

devg_status devg_host_library_open(const char *path, devg_library **library)
{
	*library = NULL;
	return devg_error_set(DEVG_ERR_UNSUPPORTED, "%s: firmware loads no files", path);
}

void *devg_host_library_symbol(devg_library *library, const char *name)
{
	(void)library;
	(void)name;
	return NULL;
}

void devg_host_library_close(devg_library *library)
{
	(void)library;
}
