/* SPDX-License-Identifier: MIT */
/*
 * Dumps that are rows of numbers. No tool's format is known here. The row with the header shows
 * the layout, and later rows are held against it:
 *
 *     Dec 20 10:02:11 box kernel: 00000000: 00 ff ff ff ff ff ff 00 24 d0  ........$.
 *     \------------- prefix -------------/ \----------- run -----------/  \- text -/
 *
 * A line whose prefix has the same shape has its data in the same place, whatever its time stamp
 * looks like. In any other line, data is a run too long for prose, or one that stands alone. If the
 * prefix ends in a number that counts bytes, it checks each row and measures each `*`.
 */
#include "tools/paste/numbers.h"

#include "base/util.h"

#include <string.h>

#define BLOCK_DIGITS (2 * PASTE_BLOCK_BYTES)
#define SURE_DIGITS 16 /* a run this long is not prose */
#define LONGEST_PREFIX 256
#define LONGEST_REPEAT_BYTES 32768

/* Other lines that may interrupt a dump. After a whole block, it has more likely just ended. */
#define STRAYS_IN_BLOCK 16
#define STRAYS_BETWEEN_BLOCKS 4

static const unsigned offset_radixes[] = { 16, 8, 10 };
#define EVERY_RADIX ((1u << DVG_COUNT(offset_radixes)) - 1)

struct rows {
	struct paste_style style;
	struct paste_dump *dump;
	size_t digits; /* taken so far */
	size_t count;
	struct paste_word first_prefix, last_prefix;
	size_t first_digits, last_digits;
	size_t most_digits; /* to a row: a limit keeps a text column out of the data */
	struct paste_word first_offset;
	unsigned radixes;     /* a bit for each of offset_radixes that has fitted every offset */
	unsigned stray_lines; /* since the last row */
	const char *star;     /* a `*` since the last row */
	const char *short_row;
	bool ended;
};

/* ---- Prefixes ---- */

static bool is_number(struct paste_word word)
{
	uint64_t value;

	return paste_parse_number(word, 16, &value);
}

static const char *skip_padding(const char *at, const char *end)
{
	while (at < end && (*at == ' ' || *at == '>'))
		at++;
	return at;
}

/*
 * Gives where the data would start if the line has the prefix's shape: the same punctuation, with
 * numbers for numbers and words for words. A line may end after the last word, as od's last does.
 */
static const char *match_prefix(struct paste_word prefix, const char *line, const char *end)
{
	const char *model = skip_padding(prefix.start, prefix.end);

	for (line = skip_padding(line, end); model < prefix.end;) {
		if (line == end || paste_is_break(*line))
			return paste_next_word(model, prefix.end).start == prefix.end ? line : NULL;
		if (paste_is_alnum(*model) && paste_is_alnum(*line)) {
			const struct paste_word wanted = paste_next_word(model, prefix.end);
			const struct paste_word found = paste_next_word(line, end);

			if (is_number(wanted) != is_number(found))
				return NULL;
			model = wanted.end;
			line = found.end;
		} else if (*model++ != *line++) {
			return NULL;
		}
		model = skip_padding(model, prefix.end);
		line = skip_padding(line, end);
	}
	return line;
}

/* The last word before `end`, unless it is the fraction of a time stamp. */
static struct paste_word offset_before(const char *start, const char *end)
{
	while (end > start && !paste_is_alnum(end[-1]))
		end--;
	struct paste_word word = { end, end };

	while (word.start > start && paste_is_alnum(word.start[-1]))
		word.start--;
	if (word.start > start && word.start[-1] == '.')
		word.start = word.end;
	return word;
}

static bool has_text_column(const char *at, const char *end)
{
	unsigned dots = 0;

	/* The header shows there as unprintable characters. */
	for (const char *const from = at; at < end && at < from + 32 && !paste_is_break(*at);
	     at++) {
		dots = strchr(".?x", *at) ? dots + 1 : 0;
		if (dots == 4)
			return true;
	}
	return false;
}

/* ---- Offsets ---- */

static void give_up(struct rows *rows, const char *where, const char *fault)
{
	rows->dump->suspect = where;
	rows->dump->fault = fault;
	rows->ended = true;
}

static bool is_complete(const struct rows *rows)
{
	return rows->digits % 2 == 0 &&
	       paste_is_complete(rows->dump->data, DVG_MIN(rows->digits / 2, rows->dump->capacity));
}

/* How many bytes the offset is past the first row's, or UINT64_MAX. */
static uint64_t distance(const struct rows *rows, struct paste_word offset, unsigned radix)
{
	uint64_t first, value;
	/* Two digits that do not start at 0 are more likely the seconds of a time stamp. */
	const bool is_short = rows->first_offset.end - rows->first_offset.start <= 2;

	if (!paste_parse_number(rows->first_offset, radix, &first) ||
	    (is_short ? first : first % 8) || !paste_parse_number(offset, radix, &value) ||
	    value < first)
		return UINT64_MAX;
	return value - first;
}

/* Some tools count from 0 again in each block or segment. */
static unsigned radixes_that_fit(const struct rows *rows, struct paste_word offset, unsigned tried)
{
	const size_t position = rows->digits / 2;
	unsigned fitting = 0;

	for (unsigned i = 0; i < DVG_COUNT(offset_radixes); i++) {
		const uint64_t bytes = distance(rows, offset, offset_radixes[i]);

		if (tried >> i & 1 && bytes <= position &&
		    (position - bytes) % PASTE_BLOCK_BYTES == 0 && (bytes || rows->count > 1))
			fitting |= 1u << i;
	}
	return fitting;
}

static void repeat_last_row(struct rows *rows, struct paste_word offset)
{
	struct paste_dump *const dump = rows->dump;
	const size_t row_bytes = rows->last_digits / 2, position = rows->digits / 2;

	for (unsigned i = 0; i < DVG_COUNT(offset_radixes); i++) {
		const uint64_t target = distance(rows, offset, offset_radixes[i]);

		if (!(rows->radixes >> i & 1) || !row_bytes || target <= position ||
		    target - position > LONGEST_REPEAT_BYTES || (target - position) % row_bytes)
			continue;
		for (size_t at = position; at < target && at < dump->capacity; at++)
			dump->data[at] = dump->data[at - row_bytes];
		rows->digits = 2 * (size_t)target;
		return;
	}
}

static void check_offset(struct rows *rows, struct paste_word offset)
{
	if (rows->count == 1) {
		rows->radixes = radixes_that_fit(rows, offset, EVERY_RADIX);
		return;
	}
	if (!rows->radixes)
		return;
	if (rows->star)
		repeat_last_row(rows, offset);
	rows->star = NULL;
	const unsigned fitting = radixes_that_fit(rows, offset, rows->radixes);

	if (fitting)
		rows->radixes = fitting;
	else if (is_complete(rows))
		rows->ended = true;
	else if (rows->short_row)
		give_up(rows, rows->short_row, "this row has too few bytes for the next offset");
	else
		give_up(rows, offset.start, "the offset does not follow from the row before");
}

/* ---- Rows ---- */

static struct paste_run read_run(const struct rows *rows, const char *start)
{
	const size_t room =
		2 * rows->dump->capacity - DVG_MIN(rows->digits, 2 * rows->dump->capacity);

	return paste_read_run(&rows->style, start, DVG_MIN(rows->most_digits, room), rows->dump,
			      rows->digits);
}

static void take_row(struct rows *rows, const char *line, struct paste_run run)
{
	if (rows->star) {
		give_up(rows, rows->star,
			"'*' stands for repeated rows, and no offset says how many (use od -v)");
		return;
	}
	if (!rows->dump->suspect)
		rows->dump->suspect = rows->short_row;
	rows->short_row = run.digits < rows->first_digits ? run.start : NULL;
	/* Each later line is held against the prefix, so one that is too long counts as none. */
	rows->last_prefix =
		(struct paste_word){ run.start - line > LONGEST_PREFIX ? run.start : line,
				     run.start };
	rows->last_digits = run.digits;
	rows->digits += run.digits;
	rows->count++;
	rows->stray_lines = 0;
	rows->dump->stop = run.end;
}

/* The column numbers that some tools print above each block. */
static bool is_ruler(const struct rows *rows, struct paste_run run)
{
	const uint8_t *const bytes = rows->dump->data + rows->digits / 2;

	if (rows->digits % BLOCK_DIGITS || run.digits < SURE_DIGITS ||
	    rows->digits + SURE_DIGITS > 2 * rows->dump->capacity)
		return false;
	for (unsigned i = 1; i < SURE_DIGITS / 2; i++)
		if (bytes[i] != bytes[0] + i)
			return false;
	return bytes[0] <= 1;
}

/* `is_placed` says that the run is where data is expected. */
static bool is_row(const struct rows *rows, struct paste_run run, bool is_placed)
{
	const char *const after = skip_padding(run.end, rows->style.end);
	const bool prose_follows = after < rows->style.end && paste_is_alnum(*after);
	const bool ends_block = (rows->digits + run.digits) % BLOCK_DIGITS == 0;
	const bool is_full = run.digits >= DVG_MIN(rows->first_digits, SURE_DIGITS);

	if (!run.digits || is_ruler(rows, run))
		return false;
	if (is_complete(rows))
		return (is_placed || run.digits >= DVG_MAX(rows->first_digits, SURE_DIGITS)) &&
		       is_full && !rows->stray_lines;
	if (run.digits >= SURE_DIGITS || rows->digits + run.digits >= 2 * rows->dump->capacity)
		return true;
	if (rows->stray_lines && rows->digits % BLOCK_DIGITS == 0 && !is_full)
		return false;
	return is_placed && (ends_block || !prose_follows || run.digits == rows->most_digits);
}

/* Whether a run has its line to itself, but for a label before it or a remark after it. */
static bool stands_alone(const struct rows *rows, const char *line, struct paste_run run,
			 bool is_first_word)
{
	const struct paste_word next = paste_next_word(run.end, rows->style.end);
	const char *before = run.start;

	if (is_first_word) {
		for (const char *at = run.end; at < next.start; at++)
			if (strchr("/#;", *at))
				return true;
		return next.start == next.end || (rows->digits + run.digits) % BLOCK_DIGITS == 0;
	}
	while (before > line && before[-1] == ' ')
		before--;
	return before < run.start && before[-1] == ':' && next.start == next.end &&
	       !rows->stray_lines && rows->digits % BLOCK_DIGITS;
}

/* Each of the three below gives where it stopped if it took the line, or else NULL. */

static const char *take_by_prefix(struct rows *rows, struct paste_word prefix, const char *line)
{
	const char *start = match_prefix(prefix, line, rows->style.end);

	if (!start || paste_next_word(prefix.start, prefix.end).start == prefix.end)
		return NULL;
	start += start < rows->style.end && *start == '-'; /* a sign belongs to the data */
	const bool is_bare = start == rows->style.end || paste_is_break(*start);

	if (!is_bare && (!paste_is_alnum(*start) || !is_row(rows, read_run(rows, start), true)))
		return NULL;
	if (prefix.start == rows->first_prefix.start && (!is_bare || rows->star))
		check_offset(rows, offset_before(line, start));
	if (is_bare || rows->ended)
		return start;
	const struct paste_run run = read_run(rows, start); /* a repeat may have moved its place */

	take_row(rows, line, run);
	return run.end;
}

/* Past a row's end, only a long run counts: the line breaks of the paste may have been lost. */
static const char *take_by_search(struct rows *rows, const char *line, bool is_line_start)
{
	const char *const end = rows->style.end;
	struct paste_word word = paste_next_word(line, end);

	for (bool is_first = true; word.start < word.end; is_first = false) {
		const struct paste_run run = read_run(rows, word.start);
		const bool is_placed = is_line_start && stands_alone(rows, line, run, is_first);

		if (is_row(rows, run, is_placed)) {
			take_row(rows, line, run);
			return run.end;
		}
		word = paste_next_word(DVG_MAX(run.end, word.end), end);
	}
	return NULL;
}

static const char *take_line(struct rows *rows, const char *line)
{
	const char *stop = take_by_prefix(rows, rows->first_prefix, line);

	/* Among rows with offsets, a line without one can only be the rest of a wrapped row. */
	if (stop || (rows->radixes && !rows->short_row))
		return stop;
	stop = take_by_prefix(rows, rows->last_prefix, line);
	return stop ? stop : take_by_search(rows, line, true);
}

static void skip_line(struct rows *rows, const char *line)
{
	const char *const end = paste_line_end(line, rows->style.end);
	const char *const star = memchr(line, '*', (size_t)(end - line));
	const char *const mark = skip_padding(line, end);
	const unsigned patience =
		rows->digits % BLOCK_DIGITS ? STRAYS_IN_BLOCK : STRAYS_BETWEEN_BLOCKS;
	/* In a comment of C, every line starts with a star. */
	const bool is_lone_star =
		star == mark && skip_padding(star + 1, end) == end &&
		*skip_padding(rows->first_prefix.start, rows->first_prefix.end) != '*';

	/* With offsets, the next one shows whether a star among other things meant a repeat. */
	if (star && (rows->radixes || is_lone_star))
		rows->star = star;
	else if (paste_next_word(line, end).start < end)
		rows->ended = ++rows->stray_lines > patience || is_complete(rows);
}

static void take_first_row(struct rows *rows, const struct paste_span *span)
{
	const struct paste_run run = read_run(rows, span->start);
	const char *line = span->start;

	while (line > span->floor && span->start - line < LONGEST_PREFIX &&
	       !paste_is_break(line[-1]))
		line--;
	take_row(rows, line, run);
	rows->first_prefix = rows->last_prefix;
	rows->first_offset = offset_before(line, span->start);
	rows->first_digits = run.digits;
	if (has_text_column(run.end, span->end))
		rows->most_digits = run.digits;
}

void paste_read_rows(const struct paste_notation *notation, const struct paste_span *span,
		     struct paste_dump *dump)
{
	struct rows rows = { .style = paste_learn_style(notation, span),
			     .dump = dump,
			     .most_digits = SIZE_MAX };

	take_first_row(&rows, span);
	for (const char *at = dump->stop;
	     at < span->end && !rows.ended && rows.digits < 2 * dump->capacity;) {
		const bool is_line_start = paste_is_break(*at);
		const bool may_be_joined = !rows.radixes && rows.first_digits >= SURE_DIGITS;
		const char *const stop = is_line_start	? take_line(&rows, ++at) :
					 !may_be_joined ? NULL :
							  take_by_search(&rows, at, false);

		if (!stop && is_line_start)
			skip_line(&rows, at);
		at = stop ? stop : paste_line_end(at, span->end);
	}
	dump->bytes = DVG_MIN(rows.digits / 2, dump->capacity);
}

bool paste_row_may_start(const struct paste_notation *notation, const struct paste_span *span)
{
	uint8_t header[PASTE_HEADER_BYTES];
	struct paste_dump dump = { .data = header, .capacity = sizeof(header) };
	const struct paste_style style = paste_learn_style(notation, span);
	const struct paste_run run =
		paste_read_run(&style, span->start, 2 * sizeof(header), &dump, 0);
	const size_t bytes = run.digits / 2;

	if (!notation->unit_bytes && style.group_digits <= 4) /* these are separate numbers */
		return false;
	if (bytes >= sizeof(header))
		return paste_header_faults(header, bytes) <= PASTE_MOST_HEADER_FAULTS &&
		       (!header[0] || !header[7]);
	if (!bytes || paste_header_faults(header, bytes) > 1)
		return false;
	/* A row may be narrower than the header. */
	const struct paste_word next = paste_next_word(run.end, span->end);

	return bytes > 2 || next.start == next.end;
}
