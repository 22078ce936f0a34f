/* SPDX-License-Identifier: MIT */
#include "host/posix/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

devg_status dvg_status_of_errno(int error)
{
	if (error == ENOENT)
		return DEVG_ERR_NOT_FOUND;
	return error == EACCES || error == EPERM ? DEVG_ERR_PERMISSION : DEVG_ERR_IO;
}

static devg_status fail(const char *path)
{
	return devg_error_set(dvg_status_of_errno(errno), "%s: %s", path, strerror(errno));
}

devg_status dvg_file_read(const char *path, size_t max_bytes, uint8_t **data, size_t *bytes)
{
	FILE *const file = fopen(path, "rbe");

	if (!file)
		return fail(path);
	/* Pipes and sysfs files do not tell their size, and untouched pages cost nothing. */
	uint8_t *const buffer = devg_host_alloc(max_bytes + 1);
	devg_status status = buffer ? DEVG_OK : DEVG_ERR_NO_MEMORY;

	*bytes = buffer ? fread(buffer, 1, max_bytes + 1, file) : 0;
	if (ferror(file))
		status = fail(path);
	else if (*bytes > max_bytes)
		status = devg_error_set(DEVG_ERR_BAD_DATA, "%s: larger than the limit of %zu KiB",
					path, max_bytes >> 10);
	fclose(file);
	if (status)
		devg_host_free(buffer);
	else
		*data = buffer;
	return status;
}
