/* SPDX-License-Identifier: MIT */
/* Whole files in and out. A failure leaves its cause, with the path, in devg_error_message(). */
#ifndef TOOLS_COMMON_FILES_H
#define TOOLS_COMMON_FILES_H

#include <devg/error.h>
#include <stddef.h>
#include <stdint.h>

/* "-" is standard input. The caller frees *data, which has a NUL after its last byte. */
devg_status file_read(const char *path, size_t limit_bytes, uint8_t **data, size_t *bytes);

/* "-" is standard output. A file is replaced whole, or left as it was. */
devg_status file_write(const char *path, const void *data, size_t bytes);

#endif
