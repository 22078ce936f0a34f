/* SPDX-License-Identifier: MIT */
/* Finding the module for a device, and loading it. */
#ifndef DEVG_MODULE_H
#define DEVG_MODULE_H

#include "host/host.h"

#include <graphics/ext.h>

#define DVG_NAME_BYTES 64

struct dvg_module {
	struct devg_module entries;
	devg_library *library; /* NULL for a linked module */
	char name[DVG_NAME_BYTES];
};

/* `wanted` is a name, a path, or NULL for the best match. `linked` may be NULL. */
devg_status dvg_module_load(struct dvg_module *module, const char *wanted,
			    const struct devg_module *const *linked,
			    const struct dvg_identity *identity);
devg_status dvg_module_load_file(struct dvg_module *module, const char *name, const char *path);
void dvg_module_unload(struct dvg_module *module);

#endif
