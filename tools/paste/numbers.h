/* SPDX-License-Identifier: MIT */
/* Words, and runs of words that spell bytes, within one line of a paste. */
#ifndef TOOLS_PASTE_NUMBERS_H
#define TOOLS_PASTE_NUMBERS_H

#include "tools/paste/paste.h"

/* Letters and digits. An empty one marks the end of the line. */
struct paste_word {
	const char *start, *end;
};

static inline struct paste_word paste_next_word(const char *at, const char *end)
{
	while (at < end && !paste_is_alnum(*at) && !paste_is_break(*at))
		at++;
	struct paste_word word = { at, at };

	while (word.end < end && paste_is_alnum(*word.end))
		word.end++;
	return word;
}

/* Reads a word of at most 64 bits, with or without 0x. */
bool paste_parse_number(struct paste_word word, unsigned radix, uint64_t *value);

/* What one look at a word shows, which rules out most notations. */
struct paste_shape {
	size_t digits;
	unsigned least_radix; /* over 16 if it is no number */
	bool is_marked;	      /* as hex, or by a suffix of source code */
};

struct paste_shape paste_shape_of(struct paste_word word);

static inline bool paste_may_spell(const struct paste_notation *notation, struct paste_shape shape)
{
	if (shape.is_marked)
		return shape.least_radix <= 16 && notation->radix >= 10;
	return shape.least_radix <= notation->radix &&
	       (!notation->unit_bytes ||
		(shape.digits >= notation->fewest_digits && shape.digits <= notation->most_digits));
}

/* What the first numbers of a dump show about the rest. */
struct paste_style {
	const struct paste_notation *notation;
	const char *end;	     /* of the span */
	struct paste_word separator; /* what lies between the first two numbers */
	size_t group_digits;	     /* that make a word of free-running hex surely data */
};

struct paste_style paste_learn_style(const struct paste_notation *notation,
				     const struct paste_span *span);

/* Counts are in hex digits, two to a byte, because a wrapped line can end inside a byte. */
struct paste_run {
	const char *start, *end;
	size_t digits;
};

/*
 * Takes the numbers from `start` on, until something else comes or it has `most_digits`. It stores
 * them in `dump` from digit number `position` on, but does not count them there.
 */
struct paste_run paste_read_run(const struct paste_style *style, const char *start,
				size_t most_digits, struct paste_dump *dump, size_t position);

#endif
