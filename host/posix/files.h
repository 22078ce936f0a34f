/* SPDX-License-Identifier: MIT */
#ifndef HOST_POSIX_FILES_H
#define HOST_POSIX_FILES_H

#include "host/host.h"

/* The whole file and a zero byte after it, from devg_host_alloc(). A failure names the file. */
devg_status dvg_file_read(const char *path, size_t max_bytes, uint8_t **data, size_t *bytes);

/*
 * Moves a new descriptor above the standard three. In a program that runs with one of those closed,
 * what it prints would otherwise go into a device. Gives -1, with errno, for -1 or on failure.
 */
int dvg_fd_avoid_stdio(int fd);

/* A sparse file in memory. On failure *fd is -1. */
devg_status dvg_memfd_create(const char *name, uint64_t bytes, int *fd);
devg_status dvg_memfd_resize(int fd, uint64_t bytes);

/* The status that stands for an errno value. */
devg_status dvg_status_of_errno(int error);

#endif
