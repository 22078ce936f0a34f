/* SPDX-License-Identifier: MIT */
#include "tools/common/cli.h"

#include <ctype.h>
#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#define HIGHEST_REFRESH_HZ 2000

static const char *command_name = "";

void cli_set_command(const char *name)
{
	command_name = name;
}

size_t cli_decode_utf8(const char *text, uint32_t *code)
{
	static const uint32_t lowest[] = { 0, 0, 0x80, 0x800, 0x10000 }; /* for each length */
	const unsigned char *const bytes = (const unsigned char *)text;
	const size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;

	*code = length == 1 ? bytes[0] : bytes[0] & (0xffu >> (length + 1));
	if ((bytes[0] & 0xc0) == 0x80 || bytes[0] > 0xf4)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3fu);
	}
	const bool is_surrogate = *code >= 0xd800 && *code <= 0xdfff;

	return *code < lowest[length] || *code > 0x10ffff || is_surrogate ? 0 : length;
}

size_t cli_printable_length(const char *text)
{
	uint32_t code;
	const size_t length = cli_decode_utf8(text, &code);
	const bool is_control = code < 0x20 || (code >= 0x7f && code < 0xa0);
	const bool reorders_text =
		(code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);

	return is_control || reorders_text ? 0 : length;
}

/* In runs, because standard error takes a system call for each write. */
void cli_put_text(FILE *stream, const char *text)
{
	while (*text) {
		const char *const start = text;

		for (size_t length; (length = cli_printable_length(text));)
			text += length;
		fwrite(start, 1, (size_t)(text - start), stream);
		if (*text)
			fprintf(stream, "\\x%02x", (unsigned char)*text++);
	}
}

/* The stream remembers only that a write has failed, and not why. */
int cli_flush(void)
{
	static atomic_int first_error;

	if (fflush(stdout) && !first_error)
		first_error = errno;
	return !first_error && ferror(stdout) ? EIO : first_error;
}

DEVG_PRINTF(1, 0) static void report(const char *format, va_list arguments)
{
	char line[2048];

	vsnprintf(line, sizeof(line), format, arguments);
	cli_flush();
	flockfile(stderr);
	fprintf(stderr, "devgctl%s%s: ", *command_name ? " " : "", command_name);
	cli_put_text(stderr, line);
	fputc('\n', stderr);
	funlockfile(stderr);
}

void cli_warn(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report(format, arguments);
	va_end(arguments);
}

enum cli_exit cli_fail(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report(format, arguments);
	va_end(arguments);
	return CLI_FAILED;
}

enum cli_exit cli_fail_library(void)
{
	return cli_fail("%s", devg_error_message());
}

enum cli_exit cli_usage_error(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	report(format, arguments);
	va_end(arguments);
	fprintf(stderr, "Try 'devgctl%s%s --help'.\n", *command_name ? " " : "", command_name);
	return CLI_USAGE;
}

int cli_next_option(int argc, char **argv, const char *short_options, const struct option *options)
{
	const int first = optind;
	char letters[64];

	snprintf(letters, sizeof(letters), ":h%s", short_options);
	const int option = getopt_long(argc, argv, letters, options, NULL);

	if (option != ':' && option != '?')
		return option;
	/* In the middle of a group of letters, optind has not moved on. */
	const char *const word = argv[optind - 1];
	const bool is_long = optind > first && strncmp(word, "--", 2) == 0;

	if (option == ':')
		cli_usage_error("%s needs a value", word);
	else if (!is_long)
		cli_usage_error("unknown option -%c", optopt);
	else if (optopt)
		cli_usage_error("%.*s takes no value", (int)strcspn(word, "="), word);
	else
		cli_usage_error("unknown or ambiguous option %s", word);
	return '?';
}

bool cli_parse_int(const char *text, int32_t lowest, int32_t highest, int32_t *value)
{
	char *end;

	errno = 0;
	const long long number = strtoll(text, &end, strncasecmp(text, "0x", 2) == 0 ? 16 : 10);

	if (errno || end == text || *end || number < lowest || number > highest)
		return false;
	*value = (int32_t)number;
	return true;
}

static bool parse_side(const char **text, uint32_t *pixels)
{
	char *end;

	if (!isdigit((unsigned char)**text))
		return false;
	const unsigned long number = strtoul(*text, &end, 10);

	*text = end;
	*pixels = (uint32_t)number;
	return number >= 1 && number <= DEVG_MAX_SIZE;
}

bool cli_parse_mode(const char *text, uint32_t *width, uint32_t *height, uint32_t *refresh_mhz)
{
	char *end;

	*refresh_mhz = 0;
	if (!parse_side(&text, width) || tolower((unsigned char)*text++) != 'x' ||
	    !parse_side(&text, height))
		return false;
	if (!*text)
		return true;
	if (*text++ != '@' || !isdigit((unsigned char)*text))
		return false;
	const double hz = strtod(text, &end);

	if ((*end && strcasecmp(end, "hz") != 0) || hz < 1 || hz > HIGHEST_REFRESH_HZ)
		return false;
	*refresh_mhz = (uint32_t)(hz * 1000 + 0.5);
	return true;
}
