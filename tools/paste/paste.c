/* SPDX-License-Identifier: MIT */
/*
 * The EDIDs in pasted text. Each dump is read in the form that its header shows, up to the next
 * header at most, which keeps the time linear. Then its length and checksums decide how much of it
 * can be trusted.
 */
#include "tools/paste/paste.h"

#include "base/util.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DUMP_LIMIT_BYTES ((size_t)1 << 20)
#define MENTION_BYTES 16 /* anything shorter is prose that quotes the header */
#define MESSAGE_BYTES 256

/* An EDID, kept until it is known which reading of the text is the better. */
struct found {
	struct found *next;
	size_t line;
	char *warning; /* or NULL */
	size_t bytes;
	uint8_t data[];
};

struct scan {
	const char *counted;
	size_t line; /* of `counted` */

	struct found *first, *last;
	size_t edids;

	size_t sound_blocks, doubts, failures, total_bytes;
	char failure[MESSAGE_BYTES];
	bool lacked_memory;
};

/* ---- Keeping EDIDs ---- */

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

static void free_all(struct scan *scan)
{
	for (struct found *found = scan->first, *next; found; found = next) {
		next = found->next;
		free(found->warning);
		free(found);
	}
}

static void keep(struct scan *scan, size_t line, const uint8_t *data, size_t bytes,
		 const char *warning)
{
	const size_t sound_blocks = count_sound_blocks(data, bytes);
	struct found *const found = malloc(sizeof(*found) + bytes);

	scan->sound_blocks += sound_blocks;
	scan->doubts += warning || sound_blocks < bytes / PASTE_BLOCK_BYTES;
	if (!found) {
		scan->lacked_memory = true;
		return;
	}
	*found = (struct found){ .line = line, .bytes = bytes };
	memcpy(found->data, data, bytes);
	if (warning) {
		found->warning = strdup(warning);
		scan->lacked_memory |= !found->warning;
	}
	*(scan->last ? &scan->last->next : &scan->first) = found;
	scan->last = found;
	scan->edids++;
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
	char cause[MESSAGE_BYTES];

	if (bytes % PASTE_BLOCK_BYTES == 0 && !dump->fault) {
		keep(scan, line, data, bytes, NULL);
		return;
	}
	if (paste_is_complete(data, sound_bytes) && bytes - sound_bytes < PASTE_BLOCK_BYTES) {
		/* A few numbers come from the prose that follows, but a whole row is odd. */
		snprintf(cause, sizeof(cause),
			 "line %zu: the dump has %zu bytes after its last block", line,
			 bytes - sound_bytes);
		keep(scan, line, data, sound_bytes,
		     bytes - sound_bytes >= PASTE_HEADER_BYTES ? cause : NULL);
		return;
	}
	explain(scan, dump, line, bytes, bytes - sound_bytes >= PASTE_BLOCK_BYTES, cause,
		sizeof(cause));
	if (sound_bytes) {
		keep(scan, line, data, sound_bytes, cause);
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
		if (!paste_starts_edid(dump->data + at, PASTE_BLOCK_BYTES) ||
		    memcmp(dump->data + at, dump->data + first, PASTE_BLOCK_BYTES) == 0)
			continue;
		keep(scan, line, dump->data + first, at - first, NULL);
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

/* `buffers` has room for two dumps. */
static void run_scan(struct scan *scan, const char *text, uint8_t *buffers)
{
	struct paste_finder finder = paste_finder_for(text);
	struct paste_dump held = { buffers, .capacity = DUMP_LIMIT_BYTES, .stop = text };
	struct paste_dump next = { buffers + DUMP_LIMIT_BYTES, .capacity = DUMP_LIMIT_BYTES };
	const char *held_start = NULL;

	scan->counted = text;
	scan->line = 1;
	for (struct paste_header header = paste_next_header(&finder, text); header.form;) {
		const struct paste_header following =
			paste_take_dump(&finder, &header, held.stop, &next);

		scan->total_bytes += next.bytes;
		if (next.bytes == DUMP_LIMIT_BYTES || scan->total_bytes > EDID_INPUT_LIMIT_BYTES) {
			snprintf(
				scan->failure, sizeof(scan->failure),
				"line %zu: over the limit of %zu MiB for a dump or %zu MiB for all",
				line_of(scan, header.start), DUMP_LIMIT_BYTES >> 20,
				EDID_INPUT_LIMIT_BYTES >> 20);
			scan->failures++;
			break;
		}
		if (!is_repeat(&held, held_start, &next, header.start)) {
			if (held.bytes)
				split_and_judge(scan, &held, held_start);
			held.bytes = 0;
			held_start = header.start;
		}
		memcpy(held.data + held.bytes, next.data, next.bytes);
		held = (struct paste_dump){ held.data,	   held.bytes + next.bytes,
					    held.capacity, next.stop,
					    next.fault,	   next.suspect };
		header = following;
	}
	if (held.bytes)
		split_and_judge(scan, &held, held_start);
}

/* ---- The result ---- */

static void visit_all(const struct scan *scan, const char *source, edid_visitor *visit, void *user)
{
	const bool names_lines = scan->edids + scan->failures > 1;
	size_t line = 0, place_in_line = 0;

	for (const struct found *found = scan->first; found; found = found->next) {
		char name[4096];
		const struct edid_input input = { names_lines ? name : source, found->data,
						  found->bytes, found->warning };

		place_in_line = found->line == line ? place_in_line + 1 : 1;
		line = found->line;
		if (place_in_line > 1)
			snprintf(name, sizeof(name), "%s:%zu#%zu", source, line, place_in_line);
		else
			snprintf(name, sizeof(name), "%s:%zu", source, line);
		visit(&input, user);
	}
}

static devg_status conclude(const struct scan *scan, const char *source)
{
	if (scan->lacked_memory)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "%s: out of memory", source);
	if (scan->failures > 1)
		return devg_error_set(DEVG_ERR_BAD_DATA, "%s: %s (%zu dumps are unreadable)",
				      source, scan->failure, scan->failures);
	if (scan->edids && !scan->failures)
		return DEVG_OK;
	return devg_error_set(DEVG_ERR_BAD_DATA, "%s: %s", source,
			      *scan->failure ?
				      scan->failure :
				      "no EDID in this text: nothing in it starts with the "
				      "header, 00 ff ff ff ff ff ff 00, in a known form");
}

devg_status paste_visit(const char *source, const char *text, edid_visitor *visit, void *user)
{
	uint8_t *const buffers = malloc(2 * DUMP_LIMIT_BYTES);
	struct scan plain = { 0 }, joined = { 0 };

	if (!buffers)
		return devg_error_set(DEVG_ERR_NO_MEMORY, "%s: out of memory", source);
	run_scan(&plain, text, buffers);

	/* Joining lines is a guess, so it has to earn its place with checksums. */
	char *const unwrapped =
		!plain.edids || plain.doubts || plain.failures ? paste_unwrap(text) : NULL;

	if (unwrapped)
		run_scan(&joined, unwrapped, buffers);
	free(unwrapped);
	free(buffers);
	const bool joining_helps = joined.sound_blocks > plain.sound_blocks &&
				   joined.edids >= plain.edids && !joined.doubts;
	const struct scan *const best = joining_helps ? &joined : &plain;

	visit_all(best, source, visit, user);
	const devg_status status = conclude(best, source);

	free_all(&plain);
	free_all(&joined);
	return status;
}
