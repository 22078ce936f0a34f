/* SPDX-License-Identifier: MIT */
/* The parts of the paste reader. paste.c explains how they work together. */
#ifndef TOOLS_PASTE_PASTE_H
#define TOOLS_PASTE_PASTE_H

#include "tools/edid/input.h"

#include <stdbool.h>

#define PASTE_BLOCK_BYTES 128
#define PASTE_HEADER_BYTES 8
#define PASTE_MOST_HEADER_FAULTS 2

/* ---- text.c ---- */

/* A line break that markup or an escape stood for. It does not count in line numbers. */
#define PASTE_SOFT_BREAK '\v'

/*
 * Gives terminated ASCII without markup, which the caller frees; other characters become '?'.
 * *text is NULL if the data is binary.
 */
devg_status paste_to_text(const uint8_t *data, size_t bytes, char **text);

/* A copy with the lines joined that a terminal or mailer seems to have cut, or NULL. */
char *paste_unwrap(const char *text);

static inline bool paste_is_break(char c)
{
	return c == '\n' || c == PASTE_SOFT_BREAK;
}

static inline const char *paste_line_end(const char *at, const char *end)
{
	while (at < end && !paste_is_break(*at))
		at++;
	return at;
}

static inline bool paste_is_alnum(char c)
{
	return (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/* 16 for what is no digit in any radix that is read. */
static inline unsigned paste_digit(char c)
{
	if (c >= '0' && c <= '9')
		return (unsigned)(c - '0');
	return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (unsigned)((c | 0x20) - 'a' + 10) : 16;
}

/* ---- The readers: rows.c and strings.c ---- */

/* Where a dump starts. A reader looks at nothing before `floor` and takes nothing from `end` on. */
struct paste_span {
	const char *floor, *start, *end;
};

struct paste_dump {
	uint8_t *data;
	size_t bytes, capacity; /* reading ends when it is full */
	const char *stop;	/* just after the last byte's text */
	const char *fault;	/* why reading could not go on, or NULL */
	const char *suspect;	/* where, or else the first place that looked irregular, or NULL */
};

static inline void paste_put(struct paste_dump *dump, unsigned byte)
{
	if (dump->bytes < dump->capacity)
		dump->data[dump->bytes++] = (uint8_t)byte;
}

/* How numbers are spelled. */
struct paste_notation {
	uint8_t radix;
	uint8_t unit_bytes; /* to a number; 0 for hex digits in words of any length */
	uint8_t fewest_digits, most_digits;
	bool little_endian;
};

void paste_read_rows(const struct paste_notation *notation, const struct paste_span *span,
		     struct paste_dump *dump);

/* A quick look at the first row alone: false if no header can start here in this notation. */
bool paste_row_may_start(const struct paste_notation *notation, const struct paste_span *span);

/* Each reads nothing unless the span starts in its form. */
void paste_read_base64(const struct paste_span *span, struct paste_dump *dump);
void paste_read_literal(const struct paste_span *span, struct paste_dump *dump);
void paste_read_intel_hex(const struct paste_span *span, struct paste_dump *dump);

/* ---- headers.c ---- */

/* How many of the first bytes, up to eight, differ from the EDID header. */
unsigned paste_header_faults(const uint8_t *data, size_t bytes);

/* Whether the data is whole blocks, and as many as its first declares. */
bool paste_is_complete(const uint8_t *data, size_t bytes);

/* Whether the data starts with a header, or with a damaged one that the next bytes vouch for. */
bool paste_starts_edid(const uint8_t *data, size_t bytes);

struct paste_header {
	const char *start, *end;
	const struct paste_form *form; /* NULL if there is no header */
	unsigned faults;
};

struct paste_finder {
	const char *text, *end;
	const char *hint; /* the next place that may be inside a header */
};

struct paste_finder paste_finder_for(const char *text);

/* The first header from `at` on. Calls on one finder go forward through the text. */
struct paste_header paste_next_header(struct paste_finder *finder, const char *at);

/*
 * Reads the dump at a header into dump->data, looking at nothing before `floor`. It ends at the
 * next header at the latest, which is the result.
 */
struct paste_header paste_take_dump(struct paste_finder *finder, const struct paste_header *header,
				    const char *floor, struct paste_dump *dump);

/* ---- paste.c ---- */

devg_status paste_visit(const char *source, const char *text, edid_visitor *visit, void *user);

#endif
