/* SPDX-License-Identifier: MIT */
/* Text that may hold dumps of EDIDs. */
#include "base/util.h"
#include "tests/fuzz/fuzz.h"
#include "tests/modes/sample.h"
#include "tools/edid/input.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct reading {
	const uint8_t *input;
	size_t visits;
};

static void on_edid(const struct edid_input *edid, void *user)
{
	struct reading *const reading = user;
	const bool is_binary = edid->data == reading->input;

	REQUIRE(strncmp(edid->source, "paste", strlen("paste")) == 0);
	REQUIRE(edid->bytes && (is_binary || edid->bytes % SAMPLE_BLOCK == 0));
	REQUIRE(!edid->warning || strncmp(edid->warning, "line ", strlen("line ")) == 0);
	free(fuzz_copy(edid->data, edid->bytes));
	reading->visits++;
}

static bool run(const uint8_t *data, size_t bytes)
{
	struct reading reading = { data, 0 };
	const devg_status status = edid_visit_memory("paste", data, bytes, on_edid, &reading);

	REQUIRE(status ? status == DEVG_ERR_BAD_DATA : reading.visits > 0);
	REQUIRE(!status || strncmp(devg_error_message(), "paste: ", strlen("paste: ")) == 0);
	return !status;
}

/* ---- Seeds ---- */

enum offsets {
	NO_OFFSETS,
	HEX_OFFSETS,
	OCTAL_OFFSETS
};

static const struct style {
	const char *opening, *row_start, *byte_start, *byte_end, *row_end;
	unsigned radix, row_bytes;
	enum offsets offsets;
} styles[] = {
	{ "EDID:\n", "\t\t", "", "", "\n", 16, 16, NO_OFFSETS },
	{ "", "[  5.1] drm: ", " ", "", "  |........|\r\n", 16, 16, HEX_OFFSETS },
	{ "", "", " ", "", "\n", 8, 16, OCTAL_OFFSETS },
	{ "u8 edid[] = {\n", "", "0x", ", ", "/* row */\n", 16, 8, NO_OFFSETS },
	{ "[", "", "(byte)", ",", "", 10, 32, NO_OFFSETS },
	{ "b'", "", "\\x", "", "", 16, 32, NO_OFFSETS },
	{ "\"", "", "\\", "", "\"\n\"", 8, 16, NO_OFFSETS },
	{ "\"EDID\"=hex:", "  ", "", ",", "\\\r\n", 16, 32, NO_OFFSETS },
	{ "<pre>", "&gt;&#32;", "", "&nbsp;", "<br/>", 16, 16, NO_OFFSETS },
	{ "quoted-printable\n\n", "\033[1m", "", "=20", "\n", 16, 16, NO_OFFSETS },
	{ "{\"log\":\"", "\\t", "", " ", "\\n", 16, 16, NO_OFFSETS },
};

static void write_rows(FILE *file, const struct style *style, const struct sample *sample)
{
	fputs(style->opening, file);
	for (unsigned at = 0; at < sample->bytes; at += style->row_bytes) {
		fputs(style->row_start, file);
		if (style->offsets)
			fprintf(file, style->offsets == HEX_OFFSETS ? "%08x:" : "%07o", at);
		for (unsigned i = at; i < at + style->row_bytes; i++)
			fprintf(file,
				style->radix == 16 ? "%s%02x%s" :
				style->radix == 8  ? "%s%03o%s" :
						     "%s%u%s",
				style->byte_start, sample->data[i], style->byte_end);
		fputs(style->row_end, file);
	}
}

static void write_base64(FILE *file, const struct sample *sample)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

	for (size_t bit = 0; bit < 8 * sample->bytes; bit += 6) {
		const unsigned pair =
			(unsigned)sample->data[bit / 8] << 8 | sample->data[bit / 8 + 1];

		fprintf(file, "%c%s", digits[pair >> (10 - bit % 8) & 63],
			bit / 6 % 76 == 75 ? "\n" : "");
	}
}

static void write_intel_hex(FILE *file, const struct sample *sample)
{
	for (unsigned at = 0; at < sample->bytes; at += 16) {
		unsigned sum = 16 + (at >> 8) + at;

		fprintf(file, ":10%04X00", at);
		for (unsigned i = at; i < at + 16; sum += sample->data[i++])
			fprintf(file, "%02X", sample->data[i]);
		fprintf(file, "%02X\n", -sum & 0xff);
	}
}

/* As hexdump does: little-endian words, and a star for rows that repeat. */
static void write_words(FILE *file, const struct sample *sample)
{
	bool starred = false;

	for (const uint8_t *row = sample->data; row < sample->data + sample->bytes; row += 16) {
		const bool repeats = row > sample->data && memcmp(row, row - 16, 16) == 0;

		if (!repeats)
			fprintf(file, "%07tx", row - sample->data);
		for (unsigned i = 0; i < 16 && !repeats; i += 2)
			fprintf(file, " %02x%02x", row[i + 1], row[i]);
		fputs(!repeats ? "\n" : starred ? "" : "*\n", file);
		starred = repeats;
	}
}

static void add_with_utf16(fuzz_seed_fn *add, const char *text, size_t length)
{
	uint8_t *const wide = calloc(length, 2);

	REQUIRE(wide);
	for (size_t i = 0; i < length; i++)
		wide[2 * i] = (uint8_t)text[i];
	add(text, length);
	add(wide, 2 * length);
	free(wide);
}

static void make_seeds(fuzz_seed_fn *add)
{
	static void (*const writers[])(
		FILE *, const struct sample *) = { write_base64, write_intel_hex, write_words };
	struct sample sample = sample_monitor();

	sample_add_cta(&sample, "42 10 04", "");
	for (size_t i = 0; i < DVG_COUNT(styles) + DVG_COUNT(writers); i++) {
		char *text;
		size_t length;
		FILE *const file = open_memstream(&text, &length);

		REQUIRE(file);
		if (i < DVG_COUNT(styles))
			write_rows(file, &styles[i], &sample);
		else
			writers[i - DVG_COUNT(styles)](file, &sample);
		fclose(file);
		if (i)
			add(text, length);
		else
			add_with_utf16(add, text, length);
		free(text);
	}
}

const struct fuzz_target fuzz_paste = { "paste", run, make_seeds };
