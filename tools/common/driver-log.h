/* SPDX-License-Identifier: MIT */
/* What a driver said before a command failed. Its last line alone is often just "it failed". */
#ifndef TOOLS_COMMON_DRIVER_LOG_H
#define TOOLS_COMMON_DRIVER_LOG_H

/* From any thread. */
void driver_log_keep(const char *line);

/* Prints the latest lines, if there are more than the one that the failure's message quotes. */
void driver_log_replay(void);

/* Makes a crash say what to do next, unless something else, such as a sanitizer, will. */
void driver_log_explain_crashes(void);

#endif
