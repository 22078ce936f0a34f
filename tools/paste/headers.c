/* SPDX-License-Identifier: MIT */
/*
 * Finds where dumps start. Every EDID starts with the same eight bytes, so the way those are
 * spelled gives away the form of the dump: its radix, word size and byte order.
 */
#include "tools/paste/numbers.h"

#include "base/util.h"

#include <string.h>

#define MAKER_BYTE 8
#define VERSION_BYTE 18
#define EXTENSION_COUNT 126
#define PROBE_BYTES (VERSION_BYTE + 6)
#define PROBE_LENGTH 2048 /* of text, for that many bytes */
#define HINT_REACH 160	  /* from a header's start to its first FF */

struct paste_form {
	struct paste_notation notation;
	void (*read)(const struct paste_span *span, struct paste_dump *dump); /* NULL for rows */
};

/* In the order that they are tried. */
static const struct paste_form forms[] = {
	{ .read = paste_read_literal },
	{ .read = paste_read_intel_hex },
	{ .notation = { 16, 1, 2, 2, false } },
	{ .notation = { 16, 1, 1, 2, false } },
	{ .notation = { 10, 1, 1, 3, false } }, /* and 0xff */
	{ .notation = { 16, 2, 4, 4, false } },
	{ .notation = { 16, 2, 4, 4, true } }, /* hexdump, od -x */
	{ .notation = { 16, 4, 8, 8, false } },
	{ .notation = { 16, 4, 8, 8, true } }, /* xxd -e */
	{ .notation = { 16, 0, 0, 0, false } },
	{ .notation = { 8, 1, 1, 3, false } }, /* od -b */
	{ .notation = { 8, 2, 6, 7, true } },  /* od */
	{ .notation = { 10, 2, 1, 5, true } }, /* od -d */
	{ .notation = { 2, 1, 8, 8, false } }, /* xxd -b */
	{ .read = paste_read_base64 },
};

/* ---- What an EDID looks like ---- */

unsigned paste_header_faults(const uint8_t *data, size_t bytes)
{
	unsigned faults = 0;

	for (size_t i = 0; i < bytes && i < PASTE_HEADER_BYTES; i++)
		faults += data[i] != (i == 0 || i == PASTE_HEADER_BYTES - 1 ? 0x00 : 0xff);
	return faults;
}

bool paste_is_complete(const uint8_t *data, size_t bytes)
{
	if (!bytes || bytes % PASTE_BLOCK_BYTES)
		return false;
	const uint8_t *const cta = data + PASTE_BLOCK_BYTES;
	/* HF-EEODB, which overrides the count, is the first data block of the first extension. */
	const bool has_override =
		bytes > PASTE_BLOCK_BYTES && cta[0] == 0x02 && cta[4] >> 5 == 7 && cta[5] == 0x78;

	return bytes / PASTE_BLOCK_BYTES > (has_override ? cta[6] : data[EXTENSION_COUNT]);
}

static bool has_version(const uint8_t *version)
{
	return version[0] == 1 && version[1] <= 4;
}

/* A damaged header needs a maker and a version after it, and is not a sound one a byte early. */
bool paste_starts_edid(const uint8_t *data, size_t bytes)
{
	const unsigned faults = paste_header_faults(data, bytes);

	if (bytes < PROBE_BYTES || !faults)
		return bytes >= PASTE_HEADER_BYTES && !faults;
	return faults <= PASTE_MOST_HEADER_FAULTS && (!data[0] || !data[7]) &&
	       data[MAKER_BYTE] != 0xff && has_version(data + VERSION_BYTE) &&
	       paste_header_faults(data + 1, bytes - 1);
}

/* ---- Reading a dump ---- */

/* The header and the checksums are the same in swapped 64-bit words, but the version moves. */
static void unswap_long_words(const struct paste_span *span, struct paste_dump *dump)
{
	uint8_t *const data = dump->data;
	size_t digits = 0;

	while (digits <= 18 && paste_is_alnum(span->start[digits]))
		digits++;
	if (digits != (span->start[1] == 'x' ? 18 : 16) || dump->bytes < PROBE_BYTES ||
	    has_version(data + VERSION_BYTE) || !has_version((uint8_t[]){ data[21], data[20] }))
		return;
	for (uint8_t *word = data; word + 8 <= data + dump->bytes; word += 8) {
		for (unsigned i = 0; i < 4; i++) {
			const uint8_t byte = word[i];

			word[i] = word[7 - i];
			word[7 - i] = byte;
		}
	}
}

static void read_dump(const struct paste_form *form, const struct paste_span *span,
		      struct paste_dump *dump)
{
	*dump = (struct paste_dump){ .data = dump->data,
				     .capacity = dump->capacity,
				     .stop = span->start };
	if (form->read) {
		form->read(span, dump);
		return;
	}
	paste_read_rows(&form->notation, span, dump);
	if (!form->notation.unit_bytes)
		unswap_long_words(span, dump);
}

/* ---- Finding a header ---- */

/* `od -c` ends the header with "377  \0", as if in octal, but shows later bytes as characters. */
static bool is_od_characters(const char *start, const char *end)
{
	return memmem(start, (size_t)(end - start), "377  \\0", strlen("377  \\0"));
}

/* Finds the form in which a header starts here, best of all a sound one. */
static struct paste_header probe(const struct paste_finder *finder, const char *start)
{
	const struct paste_span span = { finder->text, start,
					 start + DVG_MIN(finder->end - start, PROBE_LENGTH) };
	const struct paste_word first = paste_next_word(start, span.end);
	const struct paste_shape shape = paste_shape_of(first);
	struct paste_header damaged = { start, start, NULL, PASTE_HEADER_BYTES };
	uint8_t data[PROBE_BYTES];

	for (const struct paste_form *form = forms; form < forms + DVG_COUNT(forms); form++) {
		struct paste_dump dump = { .data = data, .capacity = PASTE_HEADER_BYTES };

		if (!form->read && (!paste_may_spell(&form->notation, shape) ||
				    !paste_row_may_start(&form->notation, &span)))
			continue;
		read_dump(form, &span, &dump);
		if (dump.bytes < PASTE_HEADER_BYTES || is_od_characters(start, dump.stop))
			continue;
		const struct paste_header header = { start, dump.stop, form,
						     paste_header_faults(data, dump.bytes) };

		if (!header.faults)
			return header;
		if (damaged.form || header.faults > PASTE_MOST_HEADER_FAULTS)
			continue;
		dump.capacity = PROBE_BYTES;
		read_dump(form, &span, &dump);
		if (paste_starts_edid(data, dump.bytes))
			damaged = header;
	}
	return damaged;
}

static inline bool spells_ff(const char *at)
{
	switch (*at) {
	case 'f':
	case 'F':
	case '7': /* octal */
	case '5': /* decimal */
	case '/': /* base64 */
	case '_':
		return at[1] == *at;
	case '1': /* binary */
		return strncmp(at, "11111111", 8) == 0;
	default:
		return *at == '-' && at[1] == '1' && !paste_is_alnum(at[2]);
	}
}

/* Even a damaged header has three FF close together, which spares most text the probe. */
static const char *next_hint(const char *at)
{
	const char *last = NULL, *before_last = NULL;

	for (; *at; at++) {
		if (!spells_ff(at))
			continue;
		if (before_last && at - before_last < HINT_REACH)
			return before_last;
		before_last = last;
		last = at;
	}
	return at;
}

/* Whether FF is spelled in the word that starts here or in the next two, or on the next lines. */
static bool leads_to_ff(const char *start)
{
	unsigned words = 0;
	bool is_alone = false; /* on its line, so that a prefix may come before the next byte */

	for (const char *at = start; *at && at < start + HINT_REACH && (words < 3 || is_alone);
	     at++) {
		if (spells_ff(at))
			return true;
		if (words == 1 && paste_is_break(*at))
			is_alone = true;
		words += paste_is_alnum(at[0]) && !paste_is_alnum(at[1]);
	}
	return false;
}

/* Whether the word is FF and so is the one before it on its line, as in a blank EEPROM. */
static bool continues_ff(const char *text, const char *start, const char *end)
{
	const struct paste_word word = paste_next_word(start, end);
	const size_t length = (size_t)(word.end - start);
	const char *before = start;

	while (before > text && (before[-1] == ' ' || before[-1] == ','))
		before--;
	return length >= 2 && spells_ff(word.end - 2) && (start[0] != '0' || start[1] == 'x') &&
	       (size_t)(before - text) >= length && memcmp(before - length, start, length) == 0;
}

struct paste_finder paste_finder_for(const char *text)
{
	return (struct paste_finder){ text, text + strlen(text), next_hint(text) };
}

/* A damaged header yields to a better one that it overlaps. */
struct paste_header paste_next_header(struct paste_finder *finder, const char *at)
{
	struct paste_header damaged = { finder->end, finder->end, NULL, PASTE_HEADER_BYTES };

	for (; at < damaged.end; at++) {
		if (!paste_is_alnum(*at) || (at > finder->text && paste_is_alnum(at[-1])))
			continue;
		if (finder->hint < at)
			finder->hint = next_hint(at);
		if (finder->hint == finder->end)
			break;
		if (finder->hint - at > HINT_REACH) {
			at = finder->hint - HINT_REACH - 1;
			continue;
		}
		if (continues_ff(finder->text, at, finder->end) || !leads_to_ff(at))
			continue;
		const struct paste_header header = probe(finder, at);

		if (!header.faults)
			return header;
		if (header.faults < damaged.faults)
			damaged = header;
	}
	return damaged;
}

struct paste_header paste_take_dump(struct paste_finder *finder, const struct paste_header *header,
				    const char *floor, struct paste_dump *dump)
{
	/* A literal says where it ends, and a header inside it would be read in the wrong form. */
	if (header->form->read == paste_read_literal) {
		read_dump(header->form, &(struct paste_span){ floor, header->start, finder->end },
			  dump);
		return paste_next_header(finder, DVG_MAX(dump->stop, header->end));
	}
	const struct paste_header following = paste_next_header(finder, header->end);

	read_dump(header->form, &(struct paste_span){ floor, header->start, following.start },
		  dump);
	return following;
}
