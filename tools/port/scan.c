/* SPDX-License-Identifier: MIT */
/* Reads C source as words. It needs no headers, so it also works on code that will not compile. */
#include "tools/port/port.h"

#include "tools/common/files.h"

#include <ctype.h>
#include <stdlib.h>

#define LARGEST_SOURCE_BYTES (16u << 20)

struct scanner {
	const char *at, *end, *line_start;
	uint32_t line;
	bool in_directive, line_is_empty;
	unsigned skipped_levels; /* of conditionals, from the #if 0 inwards */
	struct port_list *tokens;
};

static bool looking_at(const struct scanner *scanner, const char *text)
{
	return (size_t)(scanner->end - scanner->at) >= strlen(text) &&
	       memcmp(scanner->at, text, strlen(text)) == 0;
}

static void advance(struct scanner *scanner, size_t count)
{
	for (; count && scanner->at < scanner->end; count--) {
		if (*scanner->at++ == '\n') {
			scanner->line++;
			scanner->line_start = scanner->at;
		}
	}
}

static bool skip_splice(struct scanner *scanner)
{
	const size_t length = looking_at(scanner, "\\\n")   ? 2 :
			      looking_at(scanner, "\\\r\n") ? 3 :
							      0;

	advance(scanner, length);
	return length;
}

static bool at_line_end(const struct scanner *scanner)
{
	return scanner->at == scanner->end || *scanner->at == '\n';
}

/* Stops at the end of the logical line. */
static void skip_blanks(struct scanner *scanner)
{
	while (!at_line_end(scanner)) {
		if (looking_at(scanner, "/*")) {
			advance(scanner, 2);
			while (scanner->at < scanner->end && !looking_at(scanner, "*/"))
				advance(scanner, 1);
			advance(scanner, 2);
		} else if (looking_at(scanner, "//")) {
			while (!at_line_end(scanner))
				if (!skip_splice(scanner))
					advance(scanner, 1);
		} else if (!isgraph((unsigned char)*scanner->at)) {
			advance(scanner, 1);
		} else if (!skip_splice(scanner)) {
			return;
		}
	}
}

static size_t word_length(const struct scanner *scanner)
{
	const char *end = scanner->at;

	while (end < scanner->end && (isalnum((unsigned char)*end) || *end == '_'))
		end++;
	return (size_t)(end - scanner->at);
}

static bool take_word(struct scanner *scanner, const char *word)
{
	const bool found = word_length(scanner) == strlen(word) && looking_at(scanner, word);

	advance(scanner, found ? strlen(word) : 0);
	skip_blanks(scanner);
	return found;
}

static void emit(const struct scanner *scanner, enum port_token_kind kind, const char *text,
		 size_t length)
{
	if (scanner->skipped_levels)
		return;
	struct port_token *const token = port_alloc(sizeof(*token) + length + 1);

	*token =
		(struct port_token){ kind, scanner->line, scanner->in_directive,
				     text == scanner->line_start, memcpy(token + 1, text, length) };
	port_append(scanner->tokens, token);
}

/* An unclosed quote, as in the apostrophe of a skipped remark, ends with its line. */
static void take_quoted(struct scanner *scanner, enum port_token_kind kind, char closing)
{
	advance(scanner, 1);
	const char *const start = scanner->at;

	while (!at_line_end(scanner) && *scanner->at != closing)
		if (!skip_splice(scanner))
			advance(scanner, kind == PORT_STRING && *scanner->at == '\\' ? 2 : 1);
	if (closing != '\'')
		emit(scanner, kind, start, (size_t)(scanner->at - start));
	advance(scanner, !at_line_end(scanner));
}

static void take_directive(struct scanner *scanner)
{
	scanner->in_directive = true;
	advance(scanner, 1);
	skip_blanks(scanner);
	if (take_word(scanner, "include")) {
		if (looking_at(scanner, "<") || looking_at(scanner, "\""))
			take_quoted(scanner, PORT_HEADER, *scanner->at == '<' ? '>' : '"');
	} else if (!scanner->skipped_levels) {
		if (take_word(scanner, "if") && take_word(scanner, "0") && at_line_end(scanner))
			scanner->skipped_levels = 1;
	} else if (looking_at(scanner, "if")) {
		scanner->skipped_levels++;
	} else if (take_word(scanner, "endif") ||
		   (scanner->skipped_levels == 1 &&
		    (take_word(scanner, "else") || take_word(scanner, "elif")))) {
		scanner->skipped_levels--;
	}
}

static void take_token(struct scanner *scanner)
{
	const char first = *scanner->at;
	const size_t length = word_length(scanner);

	if (first == '#' && scanner->line_is_empty) {
		take_directive(scanner);
	} else if (first == '"' || first == '\'') {
		take_quoted(scanner, PORT_STRING, first);
	} else {
		if (!isdigit((unsigned char)first))
			emit(scanner, length ? PORT_NAME : PORT_MARK, scanner->at,
			     DVG_MAX(length, 1));
		advance(scanner, DVG_MAX(length, 1));
	}
	scanner->line_is_empty = false;
}

bool port_token_is(const struct port_list *tokens, size_t index, const char *text)
{
	const struct port_token *const token = index < tokens->count ? tokens->items[index] : NULL;

	return token && (token->kind == PORT_NAME || token->kind == PORT_MARK) &&
	       strcmp(token->text, text) == 0;
}

static bool is_one_of(const struct port_list *tokens, size_t index, const char *marks)
{
	const struct port_token *const token = index < tokens->count ? tokens->items[index] : NULL;

	return token && token->kind == PORT_MARK && strchr(marks, *token->text);
}

/* How deep in brackets the source is after a token. The braces of extern "C" do not count. */
static int depth_after(const struct port_list *tokens, size_t index, int depth)
{
	const struct port_token *const token = tokens->items[index];

	if (token->in_directive)
		return depth;
	if (is_one_of(tokens, index, "{("))
		return depth + !(index >= 2 && port_token_is(tokens, index - 2, "extern") &&
				 ((const struct port_token *)tokens->items[index - 1])->kind ==
					 PORT_STRING);
	/* Conditional code can leave braces unbalanced; one in the first column rights that. */
	if (token->starts_line && is_one_of(tokens, index, "}"))
		return 0;
	return depth - (depth && is_one_of(tokens, index, "})"));
}

/* Whether the file-scope name at `index` gets a body or storage, and is not merely declared. */
static bool is_definition(const struct port_list *tokens, size_t index, bool is_extern)
{
	int depth = 0;

	if (port_token_is(tokens, index - 1, "struct") || port_token_is(tokens, index - 1, "union"))
		return false;
	if (!port_token_is(tokens, ++index, "("))
		return !is_extern && is_one_of(tokens, index, "=;,[");
	do
		depth = depth_after(tokens, index, depth);
	while (++index < tokens->count && depth);
	return index < tokens->count && !is_one_of(tokens, index, ";,") &&
	       !port_token_is(tokens, index, "__attribute__");
}

static void list_definitions(struct port_file *file)
{
	const struct port_list *const tokens = &file->tokens;
	bool is_private = false, is_extern = false, in_initializer = false;
	int depth = 0;

	for (size_t i = 0; i < tokens->count; i++) {
		const struct port_token *const token = tokens->items[i];

		depth = depth_after(tokens, i, depth);
		if (depth || token->in_directive)
			continue;
		if (is_one_of(tokens, i, ";{}"))
			is_private = is_extern = false;
		if (is_one_of(tokens, i, "=;,}"))
			in_initializer = is_one_of(tokens, i, "=");
		is_private |=
			port_token_is(tokens, i, "static") || port_token_is(tokens, i, "typedef");
		is_extern |= port_token_is(tokens, i, "extern");
		if (!is_private && !in_initializer && token->kind == PORT_NAME &&
		    is_definition(tokens, i, is_extern))
			port_add_text(&file->definitions, token->text);
	}
}

void port_scan_text(struct port_file *file, const char *text, size_t bytes)
{
	struct scanner scanner = { .at = text,
				   .end = text + bytes,
				   .line_start = text,
				   .line = 1,
				   .line_is_empty = true,
				   .tokens = &file->tokens };

	for (skip_blanks(&scanner); scanner.at < scanner.end; skip_blanks(&scanner)) {
		if (at_line_end(&scanner)) {
			advance(&scanner, 1);
			scanner.in_directive = false;
			scanner.line_is_empty = true;
		} else {
			take_token(&scanner);
		}
	}
	list_definitions(file);
	file->is_scanned = true;
}

/* With `word`, leaves a file that lacks it unscanned. One that cannot be read is the compiler's. */
static void scan_file(struct port_file *file, const char *word)
{
	uint8_t *text;
	size_t bytes;

	if (file->is_scanned || file_read(file->path, LARGEST_SOURCE_BYTES, &text, &bytes))
		return;
	if (!word || memmem(text, bytes, word, strlen(word)))
		port_scan_text(file, (const char *)text, bytes);
	free(text);
}

const struct port_list *port_tokens(struct port_file *file)
{
	scan_file(file, NULL);
	return &file->tokens;
}

bool port_defines(struct port_file *file, const char *name)
{
	scan_file(file, name);
	return port_has_text(&file->definitions, name);
}

bool port_any_defines(const struct port_list *files, const char *name)
{
	struct port_file *file;

	PORT_EACH (file, *files)
		if (port_defines(file, name))
			return true;
	return false;
}
