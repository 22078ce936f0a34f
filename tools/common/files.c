/* SPDX-License-Identifier: MIT */
#include "tools/common/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_READ_BYTES 4096

static devg_status fail(const char *path, int error)
{
	return devg_error_set(error == ENOENT ? DEVG_ERR_NOT_FOUND :
			      error == EACCES ? DEVG_ERR_PERMISSION :
			      error == ENOMEM ? DEVG_ERR_NO_MEMORY :
						DEVG_ERR_IO,
			      "%s: %s", path, strerror(error));
}

static devg_status read_all(int fd, const char *name, size_t limit_bytes, uint8_t **data,
			    size_t *bytes)
{
	size_t capacity = 0;

	for (;;) {
		if (*bytes > limit_bytes)
			return devg_error_set(DEVG_ERR_INVALID,
					      "%s: larger than the limit of %zu KiB", name,
					      limit_bytes / 1024);
		if (*bytes == capacity) {
			capacity = capacity ? capacity * 2 : FIRST_READ_BYTES;
			if (capacity > limit_bytes)
				capacity = limit_bytes + 1;
			uint8_t *const grown = realloc(*data, capacity + 1);

			if (!grown)
				return fail(name, ENOMEM);
			*data = grown;
		}
		const ssize_t count = read(fd, *data + *bytes, capacity - *bytes);

		if (count < 0 && errno != EINTR)
			return fail(name, errno);
		if (count == 0) {
			(*data)[*bytes] = 0;
			return DEVG_OK;
		}
		*bytes += count > 0 ? (size_t)count : 0;
	}
}

devg_status file_read(const char *path, size_t limit_bytes, uint8_t **data, size_t *bytes)
{
	const bool is_input = strcmp(path, "-") == 0;
	const int fd = is_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);

	*data = NULL;
	*bytes = 0;
	if (fd < 0)
		return fail(path, errno);
	const devg_status status =
		read_all(fd, is_input ? "standard input" : path, limit_bytes, data, bytes);

	if (!is_input)
		close(fd);
	if (status) {
		free(*data);
		*data = NULL;
	}
	return status;
}

/* Closes the descriptor, and gives an errno value. */
static int write_and_close(int fd, const uint8_t *data, size_t bytes)
{
	int error = 0;

	if (fd < 0)
		return errno;
	while (bytes && !error) {
		const ssize_t count = write(fd, data, bytes);

		if (count >= 0) {
			data += count;
			bytes -= (size_t)count;
		} else if (errno != EINTR) {
			error = errno;
		}
	}
	return close(fd) && !error ? errno : error;
}

static int replace(const char *path, const struct stat *old, const void *data, size_t bytes)
{
	char target[PATH_MAX], draft[PATH_MAX + 8];
	const mode_t mask = umask(0);

	umask(mask);
	if (old && access(path, W_OK))
		return errno;
	if (!old || !realpath(path, target))
		snprintf(target, sizeof(target), "%s", path);
	snprintf(draft, sizeof(draft), "%s.XXXXXX", target);
	const int fd = mkostemp(draft, O_CLOEXEC);

	if (fd < 0)
		return errno;
	fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask);
	int error = write_and_close(fd, data, bytes);

	if (!error && rename(draft, target))
		error = errno;
	if (error)
		unlink(draft);
	return error;
}

devg_status file_write(const char *path, const void *data, size_t bytes)
{
	struct stat old;
	int error;

	if (strcmp(path, "-") == 0) {
		fflush(stdout);
		error = write_and_close(dup(STDOUT_FILENO), data, bytes);
	} else if (stat(path, &old)) {
		error = replace(path, NULL, data, bytes);
	} else if (S_ISREG(old.st_mode)) {
		error = replace(path, &old, data, bytes);
	} else {
		error = write_and_close(open(path, O_WRONLY | O_CLOEXEC), data, bytes);
	}
	return error ? fail(path, error) : DEVG_OK;
}
