/* SPDX-License-Identifier: MIT */
#ifndef HOST_POSIX_FILES_H
#define HOST_POSIX_FILES_H

#include "host/host.h"

/* The whole file and a zero byte after it, from devg_host_alloc(). A failure names the file. */
devg_status dvg_file_read(const char *path, size_t max_bytes, uint8_t **data, size_t *bytes);

/* The status that stands for an errno value. */
devg_status dvg_status_of_errno(int error);

#endif
