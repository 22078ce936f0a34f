/* SPDX-License-Identifier: MIT */
/* Whole files in and out. A failure leaves its cause, with the path, in devg_error_message(). */
#ifndef TOOLS_COMMON_FILES_H
#define TOOLS_COMMON_FILES_H

#include <devg/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* "-" is standard input. The caller frees *data, which has a NUL after its last byte. */
devg_status file_read(const char *path, size_t limit_bytes, uint8_t **data, size_t *bytes);

/* A file is replaced whole, or left as it was. A link is followed, and "-" is standard output. */
devg_status file_write(const char *path, const void *data, size_t bytes);

/* Whether the path is "-", or another name for where standard output goes. */
bool file_is_standard_output(const char *path);

/* Both record "PATH: CAUSE". A long path loses its start, so that the cause always fits. */
devg_status file_fail(devg_status status, const char *path, const char *cause);
devg_status file_fail_errno(const char *path, int error);

#endif
