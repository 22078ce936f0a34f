/* SPDX-License-Identifier: MIT */
/* Memory, lists and paths for `devgctl port`. */
#include "tools/port/port.h"

#include <ctype.h>
#include <stdlib.h>

#define FIRST_CAPACITY 16

struct chunk {
	struct chunk *next;
	max_align_t data[];
};

static struct chunk *chunks;

void port_out_of_memory(void)
{
	exit((int)cli_fail("out of memory"));
}

void *port_alloc(size_t bytes)
{
	struct chunk *const chunk = calloc(1, sizeof(*chunk) + bytes);

	if (!chunk)
		port_out_of_memory();
	chunk->next = chunks;
	chunks = chunk;
	return chunk->data;
}

void port_free_all(void)
{
	while (chunks) {
		struct chunk *const next = chunks->next;

		free(chunks);
		chunks = next;
	}
}

char *port_vformat(const char *format, va_list arguments)
{
	char *text;

	if (vasprintf(&text, format, arguments) < 0)
		port_out_of_memory();
	const size_t bytes = strlen(text) + 1;
	char *const kept = memcpy(port_alloc(bytes), text, bytes);

	free(text);
	return kept;
}

char *port_format(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	char *const text = port_vformat(format, arguments);

	va_end(arguments);
	return text;
}

void port_append(struct port_list *list, const void *item)
{
	if (list->count == list->capacity) {
		list->capacity = DVG_MAX(2 * list->capacity, FIRST_CAPACITY);
		void **const items = port_alloc(list->capacity * sizeof(*items));

		if (list->count)
			memcpy(items, list->items, list->count * sizeof(*items));
		list->items = items;
	}
	list->items[list->count++] = (void *)item;
}

bool port_has_item(const struct port_list *list, const void *item)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->items[i] == item)
			return true;
	return false;
}

uint32_t port_hash(const char *text, size_t bytes)
{
	uint32_t hash = 2166136261u;

	for (size_t i = 0; i < bytes; i++)
		hash = (hash ^ (uint8_t)text[i]) * 16777619u;
	return hash;
}

/* The slot that holds the text's number, or the empty one that would. */
static size_t *slot_of(const struct port_list *set, const char *text)
{
	for (size_t at = port_hash(text, strlen(text));; at++) {
		size_t *const slot = &set->slots[at % (2 * set->capacity)];

		if (!*slot || strcmp(set->items[*slot - 1], text) == 0)
			return slot;
	}
}

size_t port_text_number(const struct port_list *set, const char *text)
{
	return set->count ? *slot_of(set, text) : 0;
}

bool port_has_text(const struct port_list *set, const char *text)
{
	return port_text_number(set, text) != 0;
}

void port_keep_texts(struct port_list *set, size_t count)
{
	set->count = count;
	set->slots = port_alloc(2 * set->capacity * sizeof(*set->slots));
	for (size_t i = 0; i < count; i++)
		*slot_of(set, set->items[i]) = i + 1;
}

bool port_add_text(struct port_list *set, const char *text)
{
	const bool grows = set->count == set->capacity;

	if (port_has_text(set, text))
		return false;
	port_append(set, text);
	if (grows)
		port_keep_texts(set, set->count);
	else
		*slot_of(set, text) = set->count;
	return true;
}

const char *port_join(const struct port_list *texts)
{
	const char *text;
	size_t bytes = 1;

	PORT_EACH (text, *texts)
		bytes += strlen(text);
	char *const whole = port_alloc(bytes), *end = whole;

	PORT_EACH (text, *texts)
		end = stpcpy(end, text);
	return whole;
}

bool port_ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

const char *port_name_of(const char *path)
{
	const char *const slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

const char *port_folder_of(const char *path)
{
	return port_format("%.*s", (int)DVG_MAX(port_name_of(path) - path - 1, 1), path);
}

const char *port_path_within(const char *folder, const char *path)
{
	const size_t length = strcmp(folder, "/") == 0 ? 0 : strlen(folder);

	return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

bool port_is_define(const char *text)
{
	const char *rest = text;

	while (isalnum((unsigned char)*rest) || *rest == '_')
		rest++;
	if (rest == text || isdigit((unsigned char)*text) ||
	    (*rest && *rest != '=' && *rest != '('))
		return false;
	while (*rest && !iscntrl((unsigned char)*rest))
		rest++;
	return !*rest;
}

const char *port_expand(const char *text, const char *const values[][2], size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct port_list pieces = { 0 };

		for (const char *at; (at = strstr(text, values[i][0]));
		     text = at + strlen(values[i][0])) {
			const size_t bytes = (size_t)(at - text);

			port_append(&pieces, memcpy(port_alloc(bytes + 1), text, bytes));
			port_append(&pieces, values[i][1]);
		}
		if (pieces.count) {
			port_append(&pieces, text);
			text = port_join(&pieces);
		}
	}
	return text;
}
