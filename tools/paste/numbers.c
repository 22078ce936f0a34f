/* SPDX-License-Identifier: MIT */
#include "tools/paste/numbers.h"

#include "base/util.h"

#include <string.h>

#define BLOCK_DIGITS (2 * PASTE_BLOCK_BYTES)
#define HALF_ROW_DIGITS 16
#define LONGEST_SEPARATOR 16
#define LONGEST_COMMENT 120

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

/* Strips the u of C or the u8 of Rust. */
static bool strip_suffix(struct paste_word *word)
{
	if (length_of(*word) > 2 && word->end[-2] == 'u' && word->end[-1] == '8')
		word->end -= 2;
	else if (length_of(*word) > 1 && (word->end[-1] | 0x20) == 'u')
		word->end--;
	else
		return false;
	return true;
}

struct paste_shape paste_shape_of(struct paste_word word)
{
	const bool has_suffix = strip_suffix(&word), is_hex = strip_hex_mark(&word);
	struct paste_shape shape = { length_of(word), 0, has_suffix || is_hex };

	for (const char *digit = word.start; digit < word.end && shape.least_radix <= 16; digit++)
		shape.least_radix = DVG_MAX(shape.least_radix, paste_digit(*digit) + 1);
	return shape;
}

static bool parse_digits(struct paste_word word, unsigned radix, uint64_t *value)
{
	*value = 0;
	if (!length_of(word) || length_of(word) > 16)
		return false;
	for (const char *at = word.start; at < word.end; at++) {
		const unsigned digit = paste_digit(*at);

		if (digit >= radix)
			return false;
		*value = *value * radix + digit;
	}
	return true;
}

bool paste_parse_number(struct paste_word word, unsigned radix, uint64_t *value)
{
	const bool is_hex = strip_hex_mark(&word);

	return parse_digits(word, is_hex ? 16 : radix, value);
}

/* One number of a notation with a fixed unit. */
static bool parse_unit(const struct paste_notation *notation, struct paste_word word,
		       bool follows_minus, uint64_t *value)
{
	const bool is_decimal_byte = notation->radix == 10 && notation->unit_bytes == 1;

	strip_suffix(&word);
	if (strip_hex_mark(&word)) {
		/* Marked bytes belong to the decimal notation, as source code mixes the two. */
		if (notation->radix != (notation->unit_bytes == 1 ? 10 : 16) ||
		    !parse_digits(word, 16, value))
			return false;
	} else if (length_of(word) < notation->fewest_digits ||
		   length_of(word) > notation->most_digits ||
		   !parse_digits(word, notation->radix, value)) {
		return false;
	} else if (follows_minus && is_decimal_byte && *value) {
		*value = *value <= 128 ? 256 - *value : UINT64_MAX;
	}
	return *value >> (8 * notation->unit_bytes) == 0;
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
			bool follows_minus, struct paste_dump *dump, size_t position)
{
	const unsigned bytes = notation->unit_bytes;
	uint64_t value;

	if (!parse_unit(notation, word, follows_minus, &value))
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

		if (after_comment != at) {
			at = after_comment;
			continue;
		}
		if (paste_is_alnum(*at))
			return at;
		if (*at != ' ' && *at != ',' &&
		    !(run->digits == HALF_ROW_DIGITS && strchr("-|?", *at)) &&
		    !memchr(style->separator.start, *at, length_of(style->separator)))
			break;
		at++;
	}
	return NULL;
}

/* Where groups do not divide a row, as in `xxd -g3`, a short one comes before the text column. */
static bool is_last_group(const struct paste_style *style, const struct paste_run *run,
			  struct paste_word word)
{
	return style->group_digits < HALF_ROW_DIGITS && word.start == run->end + 1 &&
	       length_of(word) % 2 == 0 && word.end[0] == ' ' && word.end[1] == ' ';
}

struct paste_run paste_read_run(const struct paste_style *style, const char *start,
				size_t most_digits, struct paste_dump *dump, size_t position)
{
	struct paste_run run = { start, start, 0 };

	for (const char *at = start; at && run.digits < most_digits;) {
		const struct paste_word word = paste_next_word(at, style->end);
		const size_t place = position + run.digits;
		/* A dump's first word is not looked behind: it may be the first of the text. */
		const bool follows_minus = place && at[-1] == '-' && !paste_is_alnum(at[-2]);
		size_t digits;

		if (style->notation->unit_bytes)
			digits = take_unit(style->notation, word, follows_minus, dump, place);
		else if (!run.digits || is_last_group(style, &run, word))
			digits = take_free_hex(word, 1, dump, place);
		else
			digits = take_free_hex(word, style->group_digits, dump, place);
		if (!digits)
			break;
		run.digits += digits;
		run.end = word.end;
		/* A short word of free-running hex is an offset or the end of a row. */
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
