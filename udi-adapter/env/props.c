/* SPDX-License-Identifier: MIT */
#include "udi-adapter/env/props.h"

#include "base/util.h"

#include <devg/host.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define LONGEST_LINE 511
#define DEEPEST_MESSAGE 3 /* of those embedded with \m */
#define MOST_EMBEDDED 32  /* in all, as empty ones never fill the text */

/*
 * Each keyword, and then its arguments: an (i)ndex, a (m)essage number, a (v)ersion, a (w)ord, or
 * for the rest of the line (a)ttributes or anything (*).
 */
static const char grammar[] =
	"properties_version v\0supplier m\0contact m\0name m\0shortname w\0release w*\0"
	"requires wv\0module w\0region i*\0meta iw\0parent_bind_ops iiii\0child_bind_ops iii\0"
	"internal_bind_ops iiiii\0device mia\0enumerates mwwia\0message m*\0disaster_message m*\0"
	"locale w\0message_file w\0readable_file w\0multi_parent \0pio_serialization_limit i\0"
	"nonsharable_interrupt m*\0custom wwwwww*\0config_choices m*\0provides wv*\0symbols *\0"
	"category m\0source_files *\0compile_options *\0source_requires wv\0";

static size_t token_length(const char *tokens)
{
	return strcspn(tokens, " ");
}

void dvg_udi_props_skip(const char **tokens, unsigned count)
{
	while (count--) {
		*tokens += token_length(*tokens);
		*tokens += **tokens == ' ';
	}
}

static bool token_is(const char *tokens, const char *word)
{
	const size_t length = token_length(word);

	return token_length(tokens) == length && strncmp(tokens, word, length) == 0;
}

/* Decimal, or hexadecimal after 0x. */
static bool take_number(const char **tokens, uint32_t *number)
{
	const bool hex = (*tokens)[0] == '0' && ((*tokens)[1] == 'x' || (*tokens)[1] == 'X');
	const char *digits = *tokens + (hex ? 2 : 0);
	size_t length = token_length(digits);

	dvg_udi_props_skip(tokens, 1);
	if (!length || strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789") != length)
		return false;
	*number = udi_strtou32(digits, NULL, hex ? 16 : 10);
	for (; *digits == '0'; digits++)
		length--;
	return hex ? length <= 8 : *number < UINT32_MAX || token_is(digits, "4294967295");
}

uint32_t dvg_udi_props_number(const char **tokens)
{
	uint32_t number = 0;

	take_number(tokens, &number);
	return number;
}

/* Takes one character of a string or message, which may be an escape. */
static char take_character(const char **at)
{
	static const char escapes[] = "_H\\p", meanings[] = " #\\\n";
	const char *const escape = **at == '\\' && (*at)[1] ? strchr(escapes, (*at)[1]) : NULL;

	*at += escape ? 2 : 1;
	if (escape)
		return meanings[escape - escapes];
	return (*at)[-1];
}

static bool take_string(const char *token, udi_instance_attr_list_t *attribute)
{
	while (*token && *token != ' ') {
		if (attribute->attr_length == UDI_MAX_ATTR_SIZE - 1)
			return false;
		attribute->attr_value[attribute->attr_length++] = (uint8_t)take_character(&token);
	}
	attribute->attr_length++;
	return true;
}

static bool take_array(const char *token, udi_instance_attr_list_t *attribute)
{
	const size_t length = token_length(token);

	if (length % 2 || length > 2 * UDI_MAX_ATTR_SIZE ||
	    strspn(token, "0123456789abcdefABCDEF") != length)
		return false;
	for (size_t i = 0; i < length; i += 2) {
		const char pair[] = { token[i], token[i + 1], '\0' };

		attribute->attr_value[attribute->attr_length++] =
			(uint8_t)udi_strtou32(pair, NULL, 16);
	}
	return true;
}

static bool take_value(const char *type, const char *token, udi_instance_attr_list_t *attribute)
{
	uint32_t number;

	if (token_is(type, "string")) {
		attribute->attr_type = UDI_ATTR_STRING;
		return take_string(token, attribute);
	}
	if (token_is(type, "array")) {
		attribute->attr_type = UDI_ATTR_ARRAY8;
		return take_array(token, attribute);
	}
	if (token_is(type, "boolean")) {
		attribute->attr_type = UDI_ATTR_BOOLEAN;
		attribute->attr_length = 1;
		attribute->attr_value[0] = *token == 'T' || *token == 't';
		return token_length(token) == 1 && strchr("TtFf", *token);
	}
	if (!token_is(type, "ubit32") || !take_number(&token, &number))
		return false;
	attribute->attr_type = UDI_ATTR_UBIT32;
	attribute->attr_length = 4;
	UDI_ATTR32_SET(attribute->attr_value, number)
	return true;
}

bool dvg_udi_props_attribute(const char **tokens, unsigned between,
			     udi_instance_attr_list_t *attribute)
{
	const size_t name_length = token_length(*tokens);

	memset(attribute, 0, sizeof(*attribute));
	if (name_length >= UDI_MAX_ATTR_NAMELEN)
		return false;
	memcpy(attribute->attr_name, *tokens, name_length);
	dvg_udi_props_skip(tokens, 1 + between);
	const char *const type = *tokens;

	dvg_udi_props_skip(tokens, 1);
	const char *const value = *tokens;

	dvg_udi_props_skip(tokens, 1);
	return *value && take_value(type, value, attribute);
}

static const char *check_argument(const char **tokens, char kind)
{
	udi_instance_attr_list_t attribute;
	uint32_t number;

	if (kind == '*')
		*tokens += strlen(*tokens);
	else if (kind == 'a') {
		while (**tokens)
			if (!dvg_udi_props_attribute(tokens, 0, &attribute))
				return "an attribute is not a name, a type and a value";
	} else if (!**tokens)
		return "an argument is missing";
	else if (kind == 'w')
		dvg_udi_props_skip(tokens, 1);
	else if (!take_number(tokens, &number) || number > (kind == 'i' ? UINT8_MAX : UINT16_MAX))
		return "a number is malformed or too large";
	return NULL;
}

/* What is wrong with a declaration, or NULL. */
static const char *check(const char *tokens)
{
	const char *rule = grammar;

	if (strlen(tokens) > LONGEST_LINE)
		return "it is too long";
	while (*rule && !token_is(tokens, rule))
		rule += strlen(rule) + 1;
	if (!*rule)
		return "the keyword is unknown";
	dvg_udi_props_skip(&tokens, 1);
	for (dvg_udi_props_skip(&rule, 1); *rule; rule++) {
		const char *const problem = check_argument(&tokens, *rule);

		if (problem)
			return problem;
	}
	return *tokens ? "it has too many arguments" : NULL;
}

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

/* Copies one declaration, which is never longer than its source. Gives the text after it. */
static const char *copy_declaration(const char *text, char *to, unsigned *line)
{
	const char *const start = to;

	for (bool goes_on = true; goes_on; ++*line) {
		const char *end = text + strcspn(text, "#\r\n");

		while (end > text && is_blank(end[-1]))
			end--;
		goes_on = end > text && end[-1] == '\\' && (end - 1 == text || end[-2] != '\\');
		for (end -= goes_on; text < end; text++) {
			if (!is_blank(*text))
				*to++ = *text;
			else if (to != start && to[-1] != ' ')
				*to++ = ' ';
		}
		text += strcspn(text, "\r\n");
		text += strspn(text, "\r");
		text += *text == '\n';
	}
	to -= to != start && to[-1] == ' ';
	*to = '\0';
	return text;
}

char *dvg_udi_props_parse(const char *text, dvg_udi_skip_fn *skipped, void *user)
{
	char *const props = devg_host_alloc(strlen(text) + 2);
	char *to = props;

	if (!props)
		return NULL;
	if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
		text += strlen(BYTE_ORDER_MARK);
	for (unsigned line = 1; *text; *to = '\0') {
		const unsigned first_line = line;

		text = copy_declaration(text, to, &line);
		const char *const problem = *to ? check(to) : NULL;

		if (problem)
			skipped(user, first_line, to, problem);
		else if (*to)
			to += strlen(to) + 1;
	}
	return props;
}

const char *dvg_udi_props_next(const char *props, const char *keyword, const char *after)
{
	for (const char *at = after ? after + strlen(after) + 1 : props; *at;
	     at += strlen(at) + 1) {
		if (token_is(at, keyword)) {
			dvg_udi_props_skip(&at, 1);
			return at;
		}
	}
	return NULL;
}

/* What follows the number in the first declaration that has this keyword and number. */
static const char *find_numbered(const char *props, const char *keyword, uint32_t number)
{
	for (const char *at = NULL; (at = dvg_udi_props_next(props, keyword, at));)
		if (dvg_udi_props_number(&at) == number)
			return at;
	return NULL;
}

void dvg_udi_props_metas(const char *props, uint8_t metas[DVG_UDI_META_INDEXES])
{
	memset(metas, DVG_UDI_META_NONE, DVG_UDI_META_INDEXES);
	for (const char *at = NULL; (at = dvg_udi_props_next(props, "meta", at));) {
		uint8_t *const meta = &metas[dvg_udi_props_number(&at)];

		if (*meta == DVG_UDI_META_NONE)
			*meta = token_is(at, "udi_gfx")	   ? DVG_UDI_META_GFX :
				token_is(at, "udi_bridge") ? DVG_UDI_META_BRIDGE :
							     DVG_UDI_META_OTHER;
	}
}

static const char *find_message(const char *props, uint32_t number)
{
	const char *const text = find_numbered(props, "message", number);

	return text ? text : find_numbered(props, "disaster_message", number);
}

bool dvg_udi_props_message(const char *props, uint32_t number, char *text, size_t capacity)
{
	const char *stack[DEEPEST_MESSAGE + 1] = { find_message(props, number) };
	size_t depth = 0, length = 0, embedded = 0;

	if (!stack[0])
		return false;
	while (length + 1 < capacity && (*stack[depth] || depth)) {
		const char *const at = stack[depth];
		char *end;

		if (!*at) {
			depth--;
		} else if (at[0] == '\\' && at[1] == 'm' && depth < DEEPEST_MESSAGE &&
			   embedded++ < MOST_EMBEDDED) {
			const char *const inner =
				find_message(props, udi_strtou32(at + 2, &end, 10));

			stack[depth] = end;
			stack[++depth] = inner ? inner : "?";
		} else {
			text[length++] = take_character(&stack[depth]);
		}
	}
	text[length] = '\0';
	return true;
}
