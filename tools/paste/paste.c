/* SPDX-License-Identifier: MIT */
/*
 * Finds the EDIDs in pasted text. Every EDID starts with the same eight bytes, so the way those are
 * spelled gives away the form of the dump: its radix, word size and byte order. Each dump is read
 * in that form, up to the next header at most, which keeps the time linear. Then its length and
 * checksums decide how much of it can be trusted.
 */
#include "tools/paste/paste.h"

#include "base/util.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DUMP_LIMIT_BYTES ((size_t)1 << 20)
#define MAKER_BYTE 8
#define VERSION_BYTE 18
#define EXTENSION_COUNT 126
#define PROBE_BYTES (VERSION_BYTE + 6)
#define PROBE_LENGTH 2048 /* of text, for that many bytes */
#define HINT_REACH 160	  /* from a header's start to its first FF */
#define MENTION_BYTES 16  /* anything shorter is prose that quotes the header */

/* In the order that they are tried. */
static const struct form {
	struct paste_notation notation;
	void (*read)(const struct paste_span *span, struct paste_dump *dump); /* NULL for rows */
} forms[] = {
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

/* A header in the text. */
struct anchor {
	const char *start, *end;
	const struct form *form; /* NULL if there is no header */
	unsigned faults;
};

struct scan {
	const char *source, *text, *end;
	const char *hint; /* the next place that may be inside a header */
	const char *counted;
	size_t line; /* of `counted` */

	edid_visitor *visit; /* NULL in a trial run */
	void *user;
	bool names_lines;
	size_t visited_line, visits_in_line;

	size_t edids, sound_blocks, doubts, failures, total_bytes;
	char failure[256];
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
static bool starts_edid(const uint8_t *data, size_t bytes)
{
	const unsigned faults = paste_header_faults(data, bytes);

	if (bytes < PROBE_BYTES || !faults)
		return bytes >= PASTE_HEADER_BYTES && !faults;
	return faults <= 2 && (!data[0] || !data[7]) && data[MAKER_BYTE] != 0xff &&
	       has_version(data + VERSION_BYTE) && paste_header_faults(data + 1, bytes - 1);
}

static size_t count_sound_blocks(const uint8_t *data, size_t bytes)
{
	uint8_t sum = 0;

	for (size_t i = 0; i < bytes; i++) {
		sum += data[i];
		if ((i + 1) % PASTE_BLOCK_BYTES == 0 && sum)
			return i / PASTE_BLOCK_BYTES;
	}
	return bytes / PASTE_BLOCK_BYTES;
}

/* ---- Finding and reading dumps ---- */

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

static void read_dump(const struct form *form, const struct paste_span *span,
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

/* Finds the form in which a header starts here, best of all a sound one. */
static struct anchor probe(const struct scan *scan, const char *start)
{
	const struct paste_span span = { scan->text, start,
					 start + DVG_MIN(scan->end - start, PROBE_LENGTH) };
	struct anchor damaged = { start, start, NULL, PASTE_HEADER_BYTES };
	uint8_t data[PROBE_BYTES];

	for (const struct form *form = forms; form < forms + DVG_COUNT(forms); form++) {
		struct paste_dump dump = { .data = data, .capacity = PASTE_HEADER_BYTES };

		if (!form->read && !paste_row_may_start(&form->notation, &span))
			continue;
		read_dump(form, &span, &dump);
		const struct anchor anchor = { start, dump.stop, form,
					       paste_header_faults(data, dump.bytes) };

		if (dump.bytes < PASTE_HEADER_BYTES)
			continue;
		if (!anchor.faults)
			return anchor;
		if (damaged.form || anchor.faults > 2)
			continue;
		dump.capacity = PROBE_BYTES;
		read_dump(form, &span, &dump);
		if (starts_edid(data, dump.bytes))
			damaged = anchor;
	}
	return damaged;
}

static bool spells_ff(const char *at)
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

/* Looks at each word from `at` on. A damaged header yields to a better one that it overlaps. */
static struct anchor next_anchor(struct scan *scan, const char *at)
{
	struct anchor damaged = { scan->end, scan->end, NULL, PASTE_HEADER_BYTES };

	for (; at < damaged.end; at++) {
		if (scan->hint < at)
			scan->hint = next_hint(at);
		if (scan->hint == scan->end)
			break;
		if (scan->hint - at > HINT_REACH || !paste_is_alnum(*at) ||
		    (at > scan->text && paste_is_alnum(at[-1])) || !leads_to_ff(at))
			continue;
		const struct anchor anchor = probe(scan, at);

		if (!anchor.faults)
			return anchor;
		if (anchor.faults < damaged.faults)
			damaged = anchor;
	}
	return damaged;
}

/* ---- Judging dumps ---- */

static size_t line_of(struct scan *scan, const char *at)
{
	for (; scan->counted < at; scan->counted++)
		scan->line += *scan->counted == '\n';
	while (scan->counted > at)
		scan->line -= *--scan->counted == '\n';
	return scan->line;
}

static void deliver(struct scan *scan, size_t line, const uint8_t *data, size_t bytes,
		    const char *warning)
{
	char source[4096];

	scan->edids++;
	scan->sound_blocks += count_sound_blocks(data, bytes);
	scan->doubts += warning || count_sound_blocks(data, bytes) < bytes / PASTE_BLOCK_BYTES;
	scan->visits_in_line = line == scan->visited_line ? scan->visits_in_line + 1 : 1;
	scan->visited_line = line;
	if (!scan->visit)
		return;
	if (scan->visits_in_line > 1)
		snprintf(source, sizeof(source), "%s:%zu#%zu", scan->source, line,
			 scan->visits_in_line);
	else
		snprintf(source, sizeof(source), "%s:%zu", scan->source, line);
	scan->visit(&(struct edid_input){ scan->names_lines ? source : scan->source, data, bytes,
					  warning },
		    scan->user);
}

static void explain(struct scan *scan, const struct paste_dump *dump, size_t line, size_t bytes,
		    bool is_shifted, char *text, size_t capacity)
{
	const size_t suspect_line = dump->suspect ? line_of(scan, dump->suspect) : 0;

	if (dump->fault)
		snprintf(text, capacity, "line %zu: %s", suspect_line, dump->fault);
	else if (dump->suspect)
		snprintf(text, capacity,
			 "line %zu: this row is short or has a typo, so the dump from line %zu has "
			 "%zu bytes, which are not whole blocks of 128",
			 suspect_line, line, bytes);
	else if (is_shifted)
		snprintf(
			text, capacity,
			"line %zu: the dump has %zu bytes, which are not whole blocks of 128, and a "
			"wrong checksum: rows were lost or added",
			line, bytes);
	else
		snprintf(text, capacity,
			 "line %zu: the dump is cut short: block %zu has %zu of its 128 bytes",
			 line, bytes / PASTE_BLOCK_BYTES, bytes % PASTE_BLOCK_BYTES);
}

/*
 * Whole blocks are passed on whatever their checksums, since monitors have wrong ones. With a
 * ragged end, a wrong checksum more likely means that bytes are out of place, so only sound blocks
 * are.
 */
static void judge(struct scan *scan, const struct paste_dump *dump, size_t line,
		  const uint8_t *data, size_t bytes)
{
	const size_t sound_bytes = count_sound_blocks(data, bytes) * PASTE_BLOCK_BYTES;
	char cause[sizeof(scan->failure)];

	if (bytes % PASTE_BLOCK_BYTES == 0 && !dump->fault) {
		deliver(scan, line, data, bytes, NULL);
		return;
	}
	if (paste_is_complete(data, sound_bytes) && bytes - sound_bytes < PASTE_BLOCK_BYTES) {
		/* A few numbers come from the prose that follows, but a whole row is odd. */
		snprintf(cause, sizeof(cause),
			 "line %zu: the dump has %zu bytes after its last block", line,
			 bytes - sound_bytes);
		deliver(scan, line, data, sound_bytes,
			bytes - sound_bytes >= PASTE_HEADER_BYTES ? cause : NULL);
		return;
	}
	explain(scan, dump, line, bytes, bytes - sound_bytes >= PASTE_BLOCK_BYTES, cause,
		sizeof(cause));
	if (sound_bytes) {
		deliver(scan, line, data, sound_bytes, cause);
		return;
	}
	if (!scan->failures)
		memcpy(scan->failure, cause, sizeof(cause));
	scan->failures += bytes >= MENTION_BYTES;
}

/* One dump can hold several monitors, as when their files were joined and then encoded. */
static void split_and_judge(struct scan *scan, const struct paste_dump *dump, const char *start)
{
	const size_t line = line_of(scan, start);
	size_t first = 0;

	for (size_t at = PASTE_BLOCK_BYTES; at + PASTE_BLOCK_BYTES <= dump->bytes;
	     at += PASTE_BLOCK_BYTES) {
		if (!starts_edid(dump->data + at, PASTE_BLOCK_BYTES) ||
		    memcmp(dump->data + at, dump->data + first, PASTE_BLOCK_BYTES) == 0)
			continue;
		deliver(scan, line, dump->data + first, at - first, NULL);
		first = at;
	}
	judge(scan, dump, line, dump->data + first, dump->bytes - first);
}

/* From the end, as repeats keep adding to the text and its first line may be long. */
static bool has_break(const char *start, const char *end)
{
	while (end > start && !paste_is_break(end[-1]))
		end--;
	return end > start;
}

/* Many real dumps repeat their first block. That is one faulty EDID, as it is in a binary file. */
static bool is_repeat(const struct paste_dump *held, const char *held_start,
		      const struct paste_dump *next, const char *next_start)
{
	size_t breaks = 0;

	if (!held->bytes || held->bytes % PASTE_BLOCK_BYTES || held->fault ||
	    next->bytes < PASTE_BLOCK_BYTES || held->bytes + next->bytes > held->capacity ||
	    memcmp(held->data, next->data, PASTE_BLOCK_BYTES) != 0)
		return false;
	for (const char *at = held->stop; at < next_start; at++)
		breaks += paste_is_break(*at);
	if (!breaks)
		return next_start - held->stop <= 2;
	return has_break(held_start, held->stop) &&
	       breaks <= (paste_is_complete(held->data, held->bytes) ? 1u : 2u);
}

static void run_scan(struct scan *scan, uint8_t *buffers)
{
	struct paste_dump held = { buffers, .capacity = DUMP_LIMIT_BYTES, .stop = scan->text };
	struct paste_dump next = { buffers + DUMP_LIMIT_BYTES, .capacity = DUMP_LIMIT_BYTES };
	const char *held_start = NULL;

	scan->end = scan->text + strlen(scan->text);
	scan->counted = scan->text;
	scan->hint = next_hint(scan->text);
	scan->line = 1;
	for (struct anchor anchor = next_anchor(scan, scan->text); anchor.form;) {
		const struct anchor following = next_anchor(scan, anchor.end);

		read_dump(anchor.form,
			  &(struct paste_span){ held.stop, anchor.start, following.start }, &next);
		scan->total_bytes += next.bytes;
		if (next.bytes == DUMP_LIMIT_BYTES || scan->total_bytes > EDID_INPUT_LIMIT_BYTES) {
			snprintf(
				scan->failure, sizeof(scan->failure),
				"line %zu: over the limit of %zu MiB for a dump or %zu MiB for all",
				line_of(scan, anchor.start), DUMP_LIMIT_BYTES >> 20,
				EDID_INPUT_LIMIT_BYTES >> 20);
			scan->failures++;
			break;
		}
		if (!is_repeat(&held, held_start, &next, anchor.start)) {
			if (held.bytes)
				split_and_judge(scan, &held, held_start);
			held.bytes = 0;
			held_start = anchor.start;
		}
		memcpy(held.data + held.bytes, next.data, next.bytes);
		held = (struct paste_dump){ held.data,	   held.bytes + next.bytes,
					    held.capacity, next.stop,
					    next.fault,	   next.suspect };
		anchor = following;
	}
	if (held.bytes)
		split_and_judge(scan, &held, held_start);
}

static devg_status conclude(const struct scan *scan)
{
	if (scan->failures > 1)
		return devg_error_set(DEVG_ERR_BAD_DATA, "%s: %s (%zu dumps are unreadable)",
				      scan->source, scan->failure, scan->failures);
	if (scan->edids && !scan->failures)
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_BAD_DATA, "%s: %s", scan->source,
			      *scan->failure ?
				      scan->failure :
				      "no EDID in this text: nothing in it starts with the "
				      "header, 00 ff ff ff ff ff ff 00, in a known form");
}

devg_status paste_visit(const char *source, const char *text, edid_visitor *visit, void *user)
{
	uint8_t *const buffers = malloc(2 * DUMP_LIMIT_BYTES);
	struct scan best = { .source = source, .text = text };

	if (!buffers)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "%s: out of memory", source);
	run_scan(&best, buffers);

	/* Joining lines is a guess, so it has to earn its place with checksums. */
	char *const unwrapped =
		!best.edids || best.doubts || best.failures ? paste_unwrap(text) : NULL;
	struct scan trial = { .source = source, .text = unwrapped };

	if (unwrapped)
		run_scan(&trial, buffers);
	if (trial.sound_blocks > best.sound_blocks && trial.edids >= best.edids && !trial.doubts)
		best = trial;
	struct scan final = { .source = source,
			      .text = best.text,
			      .visit = visit,
			      .user = user,
			      .names_lines = best.edids + best.failures > 1 };

	if (best.edids)
		run_scan(&final, buffers);
	free(unwrapped);
	free(buffers);
	return conclude(&best);
}
