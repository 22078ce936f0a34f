/* SPDX-License-Identifier: MIT */
#include "tests/fuzz/fuzz.h"

#include "base/util.h"
#include "tools/common/cli.h"

#include <graphics/ext.h>
#include <json.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const struct fuzz_target *const fuzz_targets[] = {
	&fuzz_edid,    &fuzz_edid_views,  &fuzz_paste,	  &fuzz_ddc,	  &fuzz_udiprops,
	&fuzz_pio,     &fuzz_tree,	  &fuzz_requests, &fuzz_provider, &fuzz_rom,
	&fuzz_options, &fuzz_memory_file, &fuzz_port,	  NULL,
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

uint32_t fuzz_widen(uint8_t byte)
{
	static const uint32_t edges[] = {
		UINT32_MAX,
		-2u,
		-9u,
		-64u,
		-16384u,
		-(1u << 20),
		0x80000000,
		0x80000001,
		INT32_MAX,
		0x7ffffff0,
		0x40000000,
		0x1000000,
		(1u << 20) + 1,
		1u << 20,
		0x10000,
		0xffff,
		0xff00,
		16385,
		16384,
		16383,
		4096,
		1024,
		640,
		513,
		512,
		480,
		256,
		255,
	};
	const size_t from_top = UINT8_MAX - byte;

	return from_top < DVG_COUNT(edges) ? edges[from_top] : byte;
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

/* ---- The soft chip ---- */

DEVG_LINK_MODULE(soft);

static void on_log(void *user, devg_log_level level, const char *line)
{
	(void)user;
	REQUIRE(level != DEVG_LOG_WARNING || !strstr(line, "the soft chip was given"));
}

struct devg_open_params fuzz_soft_params(const char *options)
{
	static const struct devg_module *const modules[] = { &soft_module, NULL };

	return (struct devg_open_params){ .size = sizeof(struct devg_open_params),
					  .module_options = options,
					  .linked_modules = modules,
					  .log = on_log };
}
