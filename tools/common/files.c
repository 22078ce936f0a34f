/* SPDX-License-Identifier: MIT */
#include "tools/common/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_READ_BYTES 4096
#define SHOWN_PATH_BYTES 260 /* leaves a message room for the cause */
#define MOST_LINKS 40
#define DRAFT_NAME ".devgctl-XXXXXX"

devg_status file_fail(devg_status status, const char *path, const char *cause)
{
	const size_t length = strlen(path);

	if (length > SHOWN_PATH_BYTES)
		return devg_error_set(status, "...%s: %s", path + length - SHOWN_PATH_BYTES, cause);
	return devg_error_set(status, "%s: %s", length ? path : "''", cause);
}

devg_status file_fail_errno(const char *path, int error)
{
	return file_fail(error == ENOENT ? DEVG_ERR_NOT_FOUND :
			 error == EACCES ? DEVG_ERR_PERMISSION :
			 error == ENOMEM ? DEVG_ERR_NO_MEMORY :
					   DEVG_ERR_IO,
			 path, strerror(error));
}

static devg_status read_all(int fd, const char *name, size_t limit_bytes, uint8_t **data,
			    size_t *bytes)
{
	size_t capacity = 0;

	for (;;) {
		if (*bytes > limit_bytes) {
			devg_error_set(DEVG_ERR_INVALID, "larger than the limit of %zu KiB",
				       limit_bytes / 1024);
			return file_fail(DEVG_ERR_INVALID, name, devg_error_message());
		}
		if (*bytes == capacity) {
			capacity = capacity ? capacity * 2 : FIRST_READ_BYTES;
			if (capacity > limit_bytes)
				capacity = limit_bytes + 1;
			uint8_t *const grown = realloc(*data, capacity + 1);

			if (!grown)
				return file_fail_errno(name, ENOMEM);
			*data = grown;
		}
		const ssize_t count = read(fd, *data + *bytes, capacity - *bytes);

		if (count < 0 && errno != EINTR)
			return file_fail_errno(name, errno);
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
		return file_fail_errno(path, errno);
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

/* Replaces the last part of a path. Gives an errno value. */
static int set_last_name(char path[PATH_MAX], const char *name)
{
	const char *const slash = strrchr(path, '/');
	const size_t kept = slash && *name != '/' ? (size_t)(slash + 1 - path) : 0;
	const size_t bytes = strlen(name) + 1;

	if (kept + bytes > PATH_MAX)
		return ENAMETOOLONG;
	memcpy(path + kept, name, bytes);
	return 0;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX])
{
	char link[PATH_MAX];

	*target = '\0';
	for (int count = 0; count <= MOST_LINKS; count++, path = link) {
		if (set_last_name(target, path))
			return ENAMETOOLONG;
		const ssize_t length = readlink(target, link, sizeof(link) - 1);

		if (length < 0)
			return 0;
		link[length] = '\0';
	}
	return ELOOP;
}

/* `old` describes the file that is there, if one is. */
static int replace(const char *path, const struct stat *old, const void *data, size_t bytes)
{
	char target[PATH_MAX], draft[PATH_MAX];
	const mode_t mask = umask(0);

	umask(mask);
	int error = old && access(path, W_OK) ? errno : follow_links(path, target);

	if (!error)
		error = set_last_name(memcpy(draft, target, sizeof(draft)), DRAFT_NAME);
	if (error)
		return error;
	const int fd = mkostemp(draft, O_CLOEXEC);

	if (fd < 0)
		return errno;
	if (old)
		(void)!fchown(fd, old->st_uid, old->st_gid); /* only root can give a file away */
	fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask);
	error = write_and_close(fd, data, bytes);
	if (!error && rename(draft, target))
		error = errno;
	if (error)
		unlink(draft);
	return error;
}

bool file_is_standard_output(const char *path)
{
	struct stat file, output;

	return strcmp(path, "-") == 0 ||
	       (stat(path, &file) == 0 && fstat(STDOUT_FILENO, &output) == 0 &&
		file.st_dev == output.st_dev && file.st_ino == output.st_ino);
}

devg_status file_write(const char *path, const void *data, size_t bytes)
{
	struct stat old;
	int error;

	if (file_is_standard_output(path)) {
		path = strcmp(path, "-") == 0 ? "standard output" : path;
		fflush(stdout);
		error = write_and_close(dup(STDOUT_FILENO), data, bytes);
	} else if (stat(path, &old)) {
		/* Any other failure may be a link that the kernel forbids following. */
		error = errno == ENOENT ? replace(path, NULL, data, bytes) : errno;
	} else if (S_ISREG(old.st_mode) && old.st_nlink) {
		error = replace(path, &old, data, bytes);
	} else {
		/* A device, a pipe, or a file that has no name but /dev/fd/N. */
		error = write_and_close(open(path, O_WRONLY | O_TRUNC | O_CLOEXEC), data, bytes);
	}
	return error ? file_fail_errno(path, error) : DEVG_OK;
}
