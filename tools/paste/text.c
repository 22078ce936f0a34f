/* SPDX-License-Identifier: MIT */
/* Undoes what editors, terminals, mailers and web pages do to text. No step makes it longer. */
#include "tools/paste/paste.h"

#include "base/util.h"

#include <stdlib.h>
#include <string.h>

#define ESCAPE 0x1b
#define LONGEST_TAG 512
#define NARROWEST_WRAP 20
#define WIDEST_WRAP 1024

/* ---- Characters ---- */

struct encoding {
	unsigned unit_bytes;
	bool big_endian;
};

static uint32_t unit_at(const uint8_t *data, struct encoding encoding)
{
	uint32_t unit = 0;

	if (encoding.unit_bytes == 1)
		return *data;
	for (unsigned i = 0; i < encoding.unit_bytes; i++)
		unit = unit << 8 | data[encoding.big_endian ? i : encoding.unit_bytes - 1 - i];
	return unit;
}

static bool is_plain(uint32_t code)
{
	return (code >= ' ' && code < 0x7f) || (code >= '\t' && code <= '\r') || code == ESCAPE;
}

/* Text has few control characters, where an EDID is full of small numbers and FF. */
static bool is_text_in(const uint8_t *data, size_t bytes, struct encoding encoding)
{
	const size_t units = bytes / encoding.unit_bytes;
	size_t plain = 0, controls = 0;

	for (size_t i = 0; i < units; i++) {
		const uint32_t unit = unit_at(data + i * encoding.unit_bytes, encoding);

		plain += is_plain(unit);
		controls += !is_plain(unit) && (unit < 0x80 || unit == 0xff);
	}
	if (encoding.unit_bytes == 1)
		return controls * 16 < units && plain;
	return controls * 16 < units && (plain * 2 > units || unit_at(data, encoding) == 0xfeff);
}

/* 0 for a character that takes no room. */
static char to_ascii(uint32_t code)
{
	if (code >= ' ' && code < 0x7f)
		return (char)code;
	if (code == '\t' || code == '\f' || code == 0xa0 || (code >= 0x2000 && code <= 0x200a) ||
	    code == 0x202f || code == 0x3000)
		return ' ';
	if (!code || code == 0xad || (code >= 0x200b && code <= 0x200f) || code == 0x2060 ||
	    code == 0xfeff)
		return 0;
	if (code == 0x85 || code == 0x2028 || code == 0x2029)
		return '\n';
	if (code == 0xd7) /* blogs set 0x00 with a multiplication sign */
		return 'x';
	if (code == 0x2018 || code == 0x2019 || code == 0x201c || code == 0x201d)
		return code < 0x201c ? '\'' : '"';
	return is_plain(code) ? (char)code : '?';
}

/* A byte that is not part of a UTF-8 sequence is read as Latin-1. */
static size_t utf8_at(const uint8_t *data, size_t bytes, uint32_t *code)
{
	const size_t length = data[0] < 0xc2 ? 1 : data[0] < 0xe0 ? 2 : data[0] < 0xf0 ? 3 : 4;
	uint32_t value = data[0] & (0xffu >> (length + 1));

	*code = data[0];
	if (length == 1 || length > bytes)
		return 1;
	for (size_t i = 1; i < length; i++) {
		if ((data[i] & 0xc0) != 0x80)
			return 1;
		value = value << 6 | (data[i] & 0x3fu);
	}
	*code = value;
	return length;
}

static void decode(const uint8_t *data, size_t bytes, struct encoding encoding, char *text)
{
	uint32_t previous = 0;

	for (size_t at = 0; at + encoding.unit_bytes <= bytes;) {
		uint32_t code = unit_at(data + at, encoding);

		if (encoding.unit_bytes == 1 && code >= 0x80)
			at += utf8_at(data + at, bytes - at, &code);
		else
			at += encoding.unit_bytes;
		const char c = to_ascii(code == '\r' ? '\n' : code);

		if (c && !(code == '\n' && previous == '\r'))
			*text++ = c;
		previous = code;
	}
	*text = '\0';
}

/* ---- Markup ---- */

/* Gives the length of the markup at `text`, or 0, and the character it stands for, or 0. */
typedef size_t markup_fn(const char *text, char *meaning);

static void rewrite(char *text, char introducer, markup_fn *match)
{
	char *out = strchr(text, introducer);

	if (!out)
		return;
	for (const char *in = out; *in;) {
		char meaning = 0;
		const size_t length = *in == introducer ? match(in, &meaning) : 0;

		if (!length)
			meaning = *in;
		if (meaning)
			*out++ = meaning;
		in += length ? length : 1;
	}
	*out = '\0';
}

struct spelling {
	const char *text;
	char meaning;
};

static size_t match_spelling(const struct spelling *table, const char *text, char *meaning)
{
	for (; table->text; table++) {
		if (strncasecmp(text, table->text, strlen(table->text)) == 0) {
			*meaning = table->meaning;
			return strlen(table->text);
		}
	}
	return 0;
}

static size_t match_colour(const char *text, char *meaning)
{
	const size_t length = text[1] == '[' ? 2 + strspn(text + 2, "0123456789;:?") : 1;

	*meaning = 0;
	return length + (length > 1 && paste_is_alnum(text[length]));
}

static size_t match_quoted_printable(const char *text, char *meaning)
{
	if (text[1] == '\n')
		return 2;
	if (paste_digit(text[1]) > 15 || paste_digit(text[2]) > 15)
		return 0;
	const unsigned code = paste_digit(text[1]) << 4 | paste_digit(text[2]);

	*meaning = code == 0xc2 || code == '\r' ? 0 : to_ascii(code); /* C2 A0 is a hard space */
	return 3;
}

/* Only known tags go, because ioreg and device trees put data in angle brackets. */
static size_t match_tag(const char *text, char *meaning)
{
	static const struct spelling tags[] = {
		{ "br", PASTE_SOFT_BREAK },
		{ "p", PASTE_SOFT_BREAK },
		{ "div", PASTE_SOFT_BREAK },
		{ "tr", PASTE_SOFT_BREAK },
		{ "li", PASTE_SOFT_BREAK },
		{ "pre", PASTE_SOFT_BREAK },
		{ "td", ' ' },
		{ "code", ' ' },
		{ "tt", ' ' },
		{ "span", 0 },
		{ "font", 0 },
		{ "wbr", 0 },
		{ "strong", 0 },
		{ "em", 0 },
		{ "b", 0 },
		{ "i", 0 },
		{ NULL, 0 },
	};
	const size_t name = text[1] == '/' ? 2 : 1;

	for (const struct spelling *tag = tags; tag->text; tag++) {
		size_t end = name + strlen(tag->text);

		if (strncasecmp(text + name, tag->text, end - name) != 0 ||
		    paste_is_alnum(text[end]))
			continue;
		while (end < LONGEST_TAG && text[end] && !strchr("<>\n", text[end]))
			end++;
		*meaning = tag->meaning;
		return text[end] == '>' ? end + 1 : 0;
	}
	return 0;
}

static size_t match_entity(const char *text, char *meaning)
{
	static const struct spelling names[] = {
		{ "&nbsp;", ' ' },  { "&amp;nbsp;", ' ' }, { "&ensp;", ' ' },  { "&emsp;", ' ' },
		{ "&tab;", ' ' },   { "&lt;", '<' },	   { "&gt;", '>' },    { "&quot;", '"' },
		{ "&apos;", '\'' }, { "&amp;", '&' },	   { "&times;", 'x' }, { NULL, 0 },
	};

	if (text[1] != '#')
		return match_spelling(names, text, meaning);
	const unsigned radix = (text[2] | 0x20) == 'x' ? 16 : 10;
	size_t end = radix == 16 ? 3 : 2;
	uint32_t code = 0;

	for (; end < 9 && paste_digit(text[end]) < radix; end++)
		code = code * radix + paste_digit(text[end]);
	*meaning = code == '\n' || code == '\r' ? PASTE_SOFT_BREAK : to_ascii(code);
	return text[end] == ';' ? end + 1 : 0;
}

static size_t match_json_escape(const char *text, char *meaning)
{
	static const struct spelling escapes[] = {
		{ "\\r\\n", PASTE_SOFT_BREAK },
		{ "\\n", PASTE_SOFT_BREAK },
		{ "\\t", ' ' },
		{ "\\/", '/' },
		{ "\\u002b", '+' },
		{ "\\u003d", '=' },
		{ "\\u003c", '<' },
		{ "\\u003e", '>' },
		{ NULL, 0 },
	};

	return match_spelling(escapes, text, meaning);
}

/* A tab as syslog and as `cat -A` show it, and Java's cast. */
static size_t match_filler(const char *text, char *meaning)
{
	static const struct spelling fillers[] = {
		{ "#011", ' ' }, { "^I", ' ' }, { "(byte)", ' ' }, { NULL, 0 }
	};

	return match_spelling(fillers, text, meaning);
}

static void strip_markup(char *text)
{
	rewrite(text, ESCAPE, match_colour);
	if (strchr(text, '=') && strcasestr(text, "quoted-printable"))
		rewrite(text, '=', match_quoted_printable);
	/* In a string literal, \n and ^I are bytes of the EDID, and so may <b> be. */
	const bool has_literal = strstr(text, "\\xff\\xff") || strstr(text, "\\xFF\\xFF") ||
				 strstr(text, "\\377\\377");

	if (!has_literal || strstr(text, "</"))
		rewrite(text, '<', match_tag);
	rewrite(text, '&', match_entity);
	if (has_literal)
		return;
	rewrite(text, '\\', match_json_escape);
	for (const char *introducer = "#^("; *introducer; introducer++)
		rewrite(text, *introducer, match_filler);
}

devg_status paste_to_text(const uint8_t *data, size_t bytes, char **text)
{
	static const struct encoding encodings[] = {
		{ 1, false }, { 2, false }, { 2, true }, { 4, false }, { 4, true },
	};

	*text = NULL;
	if (bytes >= PASTE_HEADER_BYTES &&
	    paste_header_faults(data, bytes) <= PASTE_MOST_HEADER_FAULTS)
		return DEVG_OK;
	for (size_t i = 0; i < DVG_COUNT(encodings); i++) {
		if (!is_text_in(data, bytes, encodings[i]))
			continue;
		*text = malloc(bytes + 1);
		if (!*text)
			return devg_error_set(DEVG_ERR_NO_MEMORY, "out of memory");
		decode(data, bytes, encodings[i], *text);
		strip_markup(*text);
		break;
	}
	return DEVG_OK;
}

/* ---- Wrapped lines ---- */

/* The line length that holds the most text, or 0. */
static size_t wrap_column(const char *text)
{
	size_t held[WIDEST_WRAP + 1] = { 0 }, best = 0;

	while (*text) {
		const size_t length = strcspn(text, "\n");

		if (length >= NARROWEST_WRAP && length <= WIDEST_WRAP) {
			held[length] += length;
			if (held[length] > held[best])
				best = length;
		}
		text += length + (text[length] == '\n');
	}
	return best;
}

char *paste_unwrap(const char *text)
{
	const size_t column = wrap_column(text);
	char *const joined = column ? malloc(strlen(text) + 1) : NULL;
	char *out = joined;
	size_t owed_breaks = 0; /* put back after the joined line, to keep line numbers */

	if (!joined)
		return NULL;
	while (*text) {
		const size_t length = strcspn(text, "\n");

		out = mempcpy(out, text, length);
		text += length;
		if (*text) {
			text++;
			owed_breaks++;
		}
		for (; length != column && owed_breaks; owed_breaks--)
			*out++ = '\n';
	}
	*out = '\0';
	return joined;
}
