/* SPDX-License-Identifier: MIT */
#include "tests/fuzz/fuzz.h"

#include "base/util.h"
#include "tools/cli.h"

#include <json.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const struct fuzz_target *const fuzz_targets[] = {
	&fuzz_edid, &fuzz_edid_views, &fuzz_paste,   &fuzz_ddc,		&fuzz_udiprops, &fuzz_pio,
	&fuzz_tree, &fuzz_rom,	      &fuzz_options, &fuzz_memory_file, NULL,
};

void fuzz_fail(const char *condition, const char *file, unsigned line)
{
	dprintf(STDERR_FILENO, "%s:%u: does not hold: %s\n", file, line, condition);
	abort();
}

/* ---- Input ---- */

void fuzz_take_bytes(struct fuzz_input *input, void *to, size_t bytes)
{
	const size_t taken = DVG_MIN(bytes, input->bytes);

	if (!bytes)
		return;
	memset(to, 0, bytes);
	memcpy(to, input->data, taken);
	input->data += taken;
	input->bytes -= taken;
}

uint32_t fuzz_take(struct fuzz_input *input, unsigned bytes)
{
	uint32_t value = 0;

	for (unsigned i = 0; i < bytes && input->bytes; i++, input->bytes--)
		value |= (uint32_t)*input->data++ << 8 * i;
	return value;
}

uint8_t *fuzz_copy(const void *data, size_t bytes)
{
	uint8_t *const copy = malloc(bytes ? bytes : 1);

	REQUIRE(copy);
	return memcpy(copy, data, bytes);
}

char *fuzz_copy_text(const void *data, size_t bytes)
{
	char *const text = calloc(bytes + 1, 1);

	REQUIRE(text);
	return memcpy(text, data, bytes);
}

void fuzz_add_texts(fuzz_seed_fn *add, const char *const *texts)
{
	for (; *texts; texts++)
		add(*texts, strlen(*texts));
}

/* ---- Output ---- */

static struct {
	FILE *out, *error;
	char *text;
	size_t length;
} capture;

/* The GNU C library lets a program assign to its standard streams. */
void fuzz_capture_begin(void)
{
	capture.out = stdout;
	capture.error = stderr;
	stdout = stderr = open_memstream(&capture.text, &capture.length);
	REQUIRE(stdout);
}

char *fuzz_capture_end(void)
{
	REQUIRE(fclose(stdout) == 0);
	stdout = capture.out;
	stderr = capture.error;
	for (size_t at = 0, length; at < capture.length; at += length) {
		length = capture.text[at] == '\n' ? 1 : cli_printable_length(capture.text + at);
		REQUIRE(length);
	}
	return capture.text;
}

void fuzz_require_json(const char *text)
{
	json_tokener *const tokener = json_tokener_new();

	REQUIRE(tokener);
	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT | JSON_TOKENER_VALIDATE_UTF8);
	json_object *const object = json_tokener_parse_ex(tokener, text, (int)strlen(text));

	REQUIRE(json_object_is_type(object, json_type_object));
	REQUIRE(strcspn(text, "\n") + 1 == strlen(text));
	json_object_put(object);
	json_tokener_free(tokener);
}
