/* SPDX-License-Identifier: MIT */
#include "host/posix/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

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

int dvg_fd_avoid_stdio(int fd)
{
	if (fd < 0 || fd > STDERR_FILENO)
		return fd;
	const int moved = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);

	close(fd);
	return moved;
}

static devg_status fail_memfd(void)
{
	return devg_error_set(DEVG_ERR_IO, "cannot make a file in memory: %s", strerror(errno));
}

devg_status dvg_memfd_resize(int fd, uint64_t bytes)
{
	struct rlimit limit;

	/* The kernel's own refusal is a signal that kills. */
	if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
	    bytes > limit.rlim_cur)
		return devg_error_set(DEVG_ERR_NO_MEMORY,
				      "the device needs a sparse file of %llu KiB in memory; "
				      "lift the limit with 'ulimit -f unlimited'",
				      (unsigned long long)(bytes >> 10));
	return ftruncate(fd, (off_t)bytes) == 0 ? DEVG_OK : fail_memfd();
}

devg_status dvg_memfd_create(const char *name, uint64_t bytes, int *fd)
{
	*fd = dvg_fd_avoid_stdio(memfd_create(name, MFD_CLOEXEC));
	if (*fd < 0)
		return fail_memfd();
	const devg_status status = dvg_memfd_resize(*fd, bytes);

	if (status) {
		close(*fd);
		*fd = -1;
	}
	return status;
}
