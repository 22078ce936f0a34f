/* SPDX-License-Identifier: MIT */
/* What the parsers ask of the file system. */
#include "tools/port/port.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

const char *port_real_path(const char *path)
{
	char real[PATH_MAX];

	return realpath(path, real) ? port_format("%s", real) : NULL;
}

bool port_exists(const char *folder, const char *name)
{
	return access(port_format("%s/%s", folder, name), F_OK) == 0;
}
