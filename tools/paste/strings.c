/* SPDX-License-Identifier: MIT */
/* Dumps that are not rows of numbers: base64, string literals and Intel HEX records. */
#include "tools/paste/paste.h"

#include "base/util.h"

#include <string.h>

#define WIDEST_GAP 200	      /* between two pieces of a dump: a line break and a log prefix */
#define SURE_BASE64_LENGTH 20 /* longer than the words of a log prefix */
#define HEADER_BASE64_LENGTH 11
#define INTEL_FRAME_BYTES 5 /* count, address, type and checksum */

/* ---- Base64, with either alphabet ---- */

static int sextet(char c)
{
	if (c >= 'A' && c <= 'Z')
		return c - 'A';
	if (c >= 'a' && c <= 'z')
		return c - 'a' + 26;
	if (c >= '0' && c <= '9')
		return c - '0' + 52;
	return c == '+' || c == '-' ? 62 : c == '/' || c == '_' ? 63 : -1;
}

/* Counts no further than what would fill the dump. */
static size_t base64_length(const char *text, const char *end, const struct paste_dump *dump)
{
	size_t length = 0;

	while (text + length < end && length < 2 * dump->capacity + SURE_BASE64_LENGTH &&
	       sextet(text[length]) >= 0)
		length++;
	return length;
}

/* The header is "AP///////wA", and two wrong bytes leave three of those slashes. */
static bool may_be_header(const char *text, const char *end)
{
	unsigned slashes = 0;

	for (const char *at = text; at < end && at < text + HEADER_BASE64_LENGTH; at++)
		slashes += *at == '/' || *at == '_';
	return slashes >= 3;
}

void paste_read_base64(const struct paste_span *span, struct paste_dump *dump)
{
	if (!may_be_header(span->start, span->end))
		return;
	const size_t first_length = base64_length(span->start, span->end, dump);
	size_t previous_length = first_length;
	unsigned bits = 0, bit_count = 0;

	if (first_length < 4)
		return;
	for (const char *at = span->start;
	     at < span->end && at - dump->stop < WIDEST_GAP && dump->bytes < dump->capacity;) {
		const size_t length = base64_length(at, span->end, dump);
		const size_t bytes = dump->bytes + (bit_count + length * 6) / 8;
		const char *const after = at + length;
		const bool is_last_piece = length && bytes % PASTE_BLOCK_BYTES == 0;

		if (length < DVG_MIN(first_length, SURE_BASE64_LENGTH) && !is_last_piece) {
			at += length ? length : 1;
			continue;
		}
		if (paste_is_complete(dump->data, dump->bytes) && length != previous_length)
			return;
		for (; at < after; at++) {
			bits = (bits << 6 | (unsigned)sextet(*at)) & 0xffff;
			bit_count += 6;
			if (bit_count >= 8) {
				bit_count -= 8;
				paste_put(dump, bits >> bit_count);
			}
		}
		dump->stop = after;
		previous_length = length;
		if (*after == '=' && dump->bytes % PASTE_BLOCK_BYTES == 0)
			return;
	}
}

/* ---- String literals, where printable bytes stand for themselves ---- */

static const char *read_escape(const char *at, struct paste_dump *dump)
{
	static const char letters[] = "abtnvfr";
	const bool is_hex = *at == 'x';
	const unsigned radix = is_hex ? 16 : 8;
	const char *const letter = strchr(letters, *at);
	const char *digit = at + is_hex;
	unsigned value = 0;

	for (; digit < at + 3 && paste_digit(*digit) < radix; digit++)
		value = value * radix + paste_digit(*digit);
	if (digit > at) {
		paste_put(dump, value);
		return digit;
	}
	if (*at != '\n')
		paste_put(dump, letter ? '\a' + (unsigned)(letter - letters) : (uint8_t)*at);
	return at + 1;
}

/* Gives the opening quote of a literal that continues the one before `at`, or NULL. */
static const char *next_literal(const char *at, const char *end)
{
	for (const char *const from = at; at < end && at - from < WIDEST_GAP; at++) {
		if (*at == '"' || *at == '\'')
			return at;
		if (!strchr(" \n+.,\\>b", *at))
			break;
	}
	return NULL;
}

void paste_read_literal(const struct paste_span *span, struct paste_dump *dump)
{
	/* A span starts at a word, which here is the first escape without its backslash. */
	if (span->start - span->floor < 2 || span->start[-1] != '\\' ||
	    !strchr("\"'", span->start[-2]))
		return;
	for (const char *quote = span->start - 2; quote;) {
		const char *at = quote + 1;

		while (at < span->end && *at != *quote && !paste_is_break(*at) &&
		       dump->bytes < dump->capacity) {
			if (*at == '\\' && at + 1 < span->end)
				at = read_escape(at + 1, dump);
			else
				paste_put(dump, (uint8_t)*at++);
		}
		dump->stop = DVG_MIN(at, span->end);
		if (at >= span->end || *at != *quote || paste_is_complete(dump->data, dump->bytes))
			return;
		quote = next_literal(at + 1, span->end);
	}
}

/* ---- Intel HEX, as EEPROM programmers save it ---- */

/* Gives the length of the record, or 0 if it is not a sound one. */
static size_t read_record(const char *at, uint8_t record[INTEL_FRAME_BYTES + UINT8_MAX])
{
	size_t count = 0;
	unsigned sum = 0;

	for (; count < INTEL_FRAME_BYTES + (count ? record[0] : 0u); count++, at += 2) {
		if (paste_digit(at[0]) > 15 || paste_digit(at[1]) > 15)
			return 0;
		record[count] = (uint8_t)(paste_digit(at[0]) << 4 | paste_digit(at[1]));
		sum += record[count];
	}
	return sum % 256 || paste_is_alnum(*at) ? 0 : count;
}

void paste_read_intel_hex(const struct paste_span *span, struct paste_dump *dump)
{
	uint8_t record[INTEL_FRAME_BYTES + UINT8_MAX];
	size_t base = 0;

	for (const char *at = span->start;
	     at > span->floor && at < span->end && at[-1] == ':' && dump->bytes < dump->capacity;) {
		const size_t count = read_record(at, record);

		if (count <= INTEL_FRAME_BYTES || record[3] != 0) /* only type 0 holds data */
			return;
		const size_t address = (size_t)(record[1] << 8 | record[2]);

		if (!dump->bytes)
			base = address;
		if (address != base + dump->bytes) {
			dump->fault = "the record's address does not follow from the one before";
			dump->suspect = at;
			return;
		}
		for (unsigned i = 0; i < record[0]; i++)
			paste_put(dump, record[4 + i]);
		dump->stop = at + 2 * count;
		for (at = dump->stop; at < span->end && !paste_is_alnum(*at);)
			at++;
	}
}
