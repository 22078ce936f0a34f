/* SPDX-License-Identifier: MIT */
#include "tools/paste/numbers.h"

#include "base/util.h"

#include <string.h>

#define BLOCK_DIGITS (2 * PASTE_BLOCK_BYTES)
#define HALF_ROW_DIGITS 16
#define LONGEST_SEPARATOR 16
#define LONGEST_COMMENT 120

struct paste_word paste_next_word(const char *at, const char *end)
{
	while (at < end && !paste_is_alnum(*at) && !paste_is_break(*at))
		at++;
	struct paste_word word = { at, at };

	while (word.end < end && paste_is_alnum(*word.end))
		word.end++;
	return word;
}

static size_t length_of(struct paste_word word)
{
	return (size_t)(word.end - word.start);
}

/* Strips what marks a word as hex: 0x, the x of \x, or a final h. */
static bool strip_hex_mark(struct paste_word *word)
{
	if (length_of(*word) > 2 && word->start[0] == '0' && (word->start[1] | 0x20) == 'x')
		word->start += 2;
	else if (length_of(*word) > 1 && word->start[0] == 'x')
		word->start++;
	else if (length_of(*word) > 2 && (word->end[-1] | 0x20) == 'h')
		word->end--;
	else
		return false;
	return true;
}

static bool is_in_radix(struct paste_word word, unsigned radix)
{
	for (const char *digit = word.start; digit < word.end; digit++)
		if (paste_digit(*digit) >= radix)
			return false;
	return word.start < word.end;
}

bool paste_parse_number(struct paste_word word, unsigned radix, uint64_t *value)
{
	if (strip_hex_mark(&word))
		radix = 16;
	*value = 0;
	if (length_of(word) > 16 || !is_in_radix(word, radix))
		return false;
	for (const char *digit = word.start; digit < word.end; digit++)
		*value = *value * radix + paste_digit(*digit);
	return true;
}

/* One number of a notation with a fixed unit. */
static bool parse_unit(const struct paste_notation *notation, struct paste_word word,
		       bool is_negative, uint64_t *value)
{
	if (length_of(word) > 2 && strncmp(word.end - 2, "u8", 2) == 0)
		word.end -= 2;
	else if (length_of(word) > 1 && (word.end[-1] | 0x20) == 'u')
		word.end--;
	struct paste_word digits = word;

	if (strip_hex_mark(&digits)) {
		/* Marked bytes belong to the decimal notation, as source code mixes the two. */
		if (notation->radix != (notation->unit_bytes == 1 ? 10 : 16))
			return false;
	} else if (length_of(word) < notation->fewest_digits ||
		   length_of(word) > notation->most_digits) {
		return false;
	}
	if (!paste_parse_number(word, notation->radix, value))
		return false;
	if (is_negative && notation->radix == 10 && notation->unit_bytes == 1 && *value)
		*value = *value <= 128 ? 256 - *value : UINT64_MAX;
	return notation->unit_bytes == 8 || *value >> (8 * notation->unit_bytes) == 0;
}

static void store_digit(struct paste_dump *dump, size_t position, unsigned digit)
{
	if (position / 2 >= dump->capacity)
		return;
	uint8_t *const byte = &dump->data[position / 2];

	*byte = (uint8_t)(position % 2 ? (*byte & 0xf0u) | digit : digit << 4);
}

/* The two below give how many digits the word was worth, or 0 if it is not data. */

static size_t take_unit(const struct paste_notation *notation, struct paste_word word,
			bool is_negative, struct paste_dump *dump, size_t position)
{
	const unsigned bytes = notation->unit_bytes;
	uint64_t value;

	if (!parse_unit(notation, word, is_negative, &value))
		return 0;
	for (unsigned i = 0; i < bytes; i++) {
		const uint64_t byte = value >> 8 * (notation->little_endian ? i : bytes - 1 - i);

		store_digit(dump, position + 2 * i, byte >> 4 & 0xf);
		store_digit(dump, position + 2 * i + 1, byte & 0xf);
	}
	return 2 * bytes;
}

static size_t take_free_hex(struct paste_word word, size_t fewest_digits, struct paste_dump *dump,
			    size_t position)
{
	strip_hex_mark(&word);
	const size_t digits = length_of(word);

	if (!is_in_radix(word, 16) ||
	    (digits < fewest_digits && (position + digits) % BLOCK_DIGITS))
		return 0;
	for (size_t i = 0; i < digits; i++)
		store_digit(dump, position + i, paste_digit(word.start[i]));
	return digits;
}

static const char *skip_comment(const char *at, const char *end)
{
	if (at[0] != '/' || at[1] != '*')
		return at;
	for (const char *close = at + 2;
	     close + 1 < end && close < at + LONGEST_COMMENT && !paste_is_break(*close); close++)
		if (close[0] == '*' && close[1] == '/')
			return close + 2;
	return at;
}

/* Gives the start of the next word if only separators lie before it, or NULL. */
static const char *skip_separator(const struct paste_style *style, const struct paste_run *run)
{
	for (const char *at = run->end; at < style->end;) {
		const char *const after_comment = skip_comment(at, style->end);
		const bool divides_row = run->digits == HALF_ROW_DIGITS && strchr("-|?", *at);

		if (after_comment != at) {
			at = after_comment;
			continue;
		}
		if (paste_is_alnum(*at))
			return at;
		if (*at != ' ' && *at != ',' && !divides_row &&
		    !memchr(style->separator.start, *at, length_of(style->separator)))
			break;
		at++;
	}
	return NULL;
}

struct paste_run paste_read_run(const struct paste_style *style, const char *start,
				size_t most_digits, struct paste_dump *dump, size_t position)
{
	struct paste_run run = { start, start, 0 };

	for (const char *at = start; at && run.digits < most_digits;) {
		const struct paste_word word = paste_next_word(at, style->end);
		const size_t place = position + run.digits;
		/* A dump's first word is not looked behind: it may be the first of the text. */
		const bool is_negative = place && at[-1] == '-' && !paste_is_alnum(at[-2]);
		const size_t digits =
			style->notation->unit_bytes ?
				take_unit(style->notation, word, is_negative, dump, place) :
				take_free_hex(word, run.digits ? style->group_digits : 1, dump,
					      place);

		if (!digits)
			break;
		run.digits += digits;
		run.end = word.end;
		/* A short word of free-running hex is an offset or a line's end, never its start.
		 */
		if (!style->notation->unit_bytes && digits < style->group_digits)
			break;
		at = skip_separator(style, &run);
	}
	return run;
}

struct paste_style paste_learn_style(const struct paste_notation *notation,
				     const struct paste_span *span)
{
	const struct paste_word first = paste_next_word(span->start, span->end);
	const struct paste_word second = paste_next_word(first.end, span->end);
	struct paste_style style = { notation,
				     span->end,
				     { first.end, second.start },
				     DVG_MIN(length_of(first), HALF_ROW_DIGITS) };

	if (!length_of(second) || length_of(style.separator) > LONGEST_SEPARATOR ||
	    length_of(first) >= HALF_ROW_DIGITS)
		style.separator.end = style.separator.start;
	return style;
}
