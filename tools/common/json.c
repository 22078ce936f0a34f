/* SPDX-License-Identifier: MIT */
#include "tools/common/json.h"

#include "tools/common/cli.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Copying and looking up each key is a fifth of the time. */
#define KEY_IS_KEPT (JSON_C_OBJECT_ADD_KEY_IS_NEW | JSON_C_OBJECT_KEY_IS_CONSTANT)

static void require(bool allocated)
{
	if (!allocated)
		exit((int)cli_fail("out of memory"));
}

static json_object *attach(json_object *parent, const char *key, json_object *value)
{
	require((key ? json_object_object_add_ex(parent, key, value, KEY_IS_KEPT) :
		       json_object_array_add(parent, value)) == 0);
	return value;
}

static json_object *add(json_object *parent, const char *key, json_object *value)
{
	require(value);
	return attach(parent, key, value);
}

json_object *out_object(void)
{
	json_object *const object = json_object_new_object();

	require(object);
	return object;
}

json_object *out_add_object(json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_object());
}

json_object *out_add_array(json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_array());
}

void out_add_int(json_object *parent, const char *key, int64_t value)
{
	add(parent, key, json_object_new_int64(value));
}

void out_add_bool(json_object *parent, const char *key, bool value)
{
	add(parent, key, json_object_new_boolean(value));
}

void out_add_digits(json_object *parent, const char *key, const char *digits)
{
	add(parent, key, json_object_new_double_s(0, digits)); /* only the digits are printed */
}

void out_add_thousandths(json_object *parent, const char *key, int64_t value)
{
	char digits[32];

	snprintf(digits, sizeof(digits), "%s%" PRId64 ".%03" PRId64, value < 0 ? "-" : "",
		 imaxabs(value / 1000), imaxabs(value % 1000));
	out_add_digits(parent, key, digits);
}

static bool is_ascii(const char *text)
{
	while (*text && !(*text & 0x80))
		text++;
	return !*text;
}

void out_add_text(json_object *parent, const char *key, const char *text)
{
	if (!text) {
		attach(parent, key, NULL);
		return;
	}
	if (is_ascii(text)) {
		add(parent, key, json_object_new_string(text));
		return;
	}
	char *const clean = malloc(2 * strlen(text) + 1);
	char *end = clean;

	require(clean);
	while (*text) {
		const unsigned char byte = (unsigned char)*text;
		uint32_t code;
		const size_t length = cli_decode_utf8(text, &code);

		if (length) {
			end = mempcpy(end, text, length);
		} else {
			*end++ = (char)(0xc0 | byte >> 6);
			*end++ = (char)(0x80 | (byte & 0x3f));
		}
		text += length ? length : 1;
	}
	add(parent, key, json_object_new_string_len(clean, (int)(end - clean)));
	free(clean);
}

/* json-c leaves DEL, the C1 controls and the marks that reorder text raw. */
static void put_escaped(const char *text)
{
	for (;;) {
		const size_t plain = strcspn(text, "\x7f\xc2\xe2"); /* their first bytes */
		uint32_t code;

		fwrite(text, 1, plain, stdout);
		text += plain;
		if (!*text)
			return;
		const size_t length = cli_decode_utf8(text, &code);

		if (cli_printable_length(text))
			fwrite(text, 1, length, stdout);
		else
			printf("\\u%04x", (unsigned)code);
		text += length ? length : 1;
	}
}

void out_print(json_object *object)
{
	const char *const text = json_object_to_json_string_ext(
		object, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE);

	require(text);
	put_escaped(text);
	putchar('\n');
	json_object_put(object);
}
