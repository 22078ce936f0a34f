/* SPDX-License-Identifier: MIT */
/* What the subcommands share: exit statuses, messages and the parsing of arguments. */
#ifndef TOOLS_COMMON_CLI_H
#define TOOLS_COMMON_CLI_H

#include <devg/devg.h>
#include <getopt.h>
#include <stdio.h>

enum cli_exit {
	CLI_DONE = 0,
	CLI_FAILED = 1,
	CLI_USAGE = 2,
	CLI_FAULTY = 3 /* done, but the thing examined is faulty */
};

/* Names the running subcommand in messages. */
void cli_set_command(const char *name);

/* Each prints one line to standard error, made safe for a terminal. */
void cli_warn(const char *format, ...) DEVG_PRINTF(1, 2);
enum cli_exit cli_fail(const char *format, ...) DEVG_PRINTF(1, 2);
enum cli_exit cli_fail_library(void); /* with devg_error_message() */
enum cli_exit cli_usage_error(const char *format, ...) DEVG_PRINTF(1, 2);

/* Prints outside text with control characters and broken UTF-8 as \xNN. */
void cli_put_text(FILE *stream, const char *text);

/* The length of the UTF-8 character at `text`, or 0 if it is broken. */
size_t cli_decode_utf8(const char *text, uint32_t *code);

/* The same, but 0 also for a character that a terminal would act on. */
size_t cli_printable_length(const char *text);

/* Flushes standard output. Gives 0, or the errno value of the first write that ever failed. */
int cli_flush(void);

/*
 * getopt_long() with -h for 'h' and any further short options. A wrong option is reported here and
 * gives '?', for which the caller returns CLI_USAGE.
 */
int cli_next_option(int argc, char **argv, const char *short_options, const struct option *options);

/* A whole number in a range, decimal or 0x. False leaves *value alone. */
bool cli_parse_int(const char *text, int32_t lowest, int32_t highest, int32_t *value);

/* WxH or WxH@HZ, where the rate may have decimals and is 0 if absent. */
bool cli_parse_mode(const char *text, uint32_t *width, uint32_t *height, uint32_t *refresh_mhz);

#endif
