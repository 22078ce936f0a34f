/* SPDX-License-Identifier: MIT */
/*
 * The places that EDIDs come from. Each call visits every EDID that it can read. It fails, with the
 * source and the cause in devg_error_message(), if there is none or if one could not be read; the
 * others have been visited even so.
 */
#ifndef TOOLS_EDID_INPUT_H
#define TOOLS_EDID_INPUT_H

#include <devg/error.h>
#include <stddef.h>
#include <stdint.h>

#define EDID_INPUT_LIMIT_BYTES ((size_t)64 << 20)

/* Valid during the visit only. */
struct edid_input {
	const char *source; /* a path or a connector; PATH:LINE for one of several in a paste */
	const uint8_t *data;
	size_t bytes;
	const char *warning; /* what the user should know about the reading, or NULL */
};

typedef void edid_visitor(const struct edid_input *input, void *user);

/* Binary data is passed on whole, even if damaged. Text is searched for dumps. */
devg_status edid_visit_memory(const char *source, const uint8_t *data, size_t bytes,
			      edid_visitor *visit, void *user);

/* The same for a file, where "-" is standard input. */
devg_status edid_visit_file(const char *path, edid_visitor *visit, void *user);

/* The monitor on /dev/i2c-N, which may be given as N or as a connector such as DP-1. */
devg_status edid_visit_bus(const char *path, edid_visitor *visit, void *user);

/* Every connected monitor that Linux publishes in sysfs. Touches no bus and needs no privilege. */
devg_status edid_visit_connected(edid_visitor *visit, void *user);

#endif
