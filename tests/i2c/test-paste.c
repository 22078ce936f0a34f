/* SPDX-License-Identifier: MIT */
/* Pastes in seeded random layouts: the bytes come back exactly, or the user is told. */
#include "tests/support/harness.h"
#include "tools/edid/input.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK ((size_t)128)
#define MOST_BLOCKS 4
#define PICK(list) (list)[test_random(&seed) % (sizeof(list) / sizeof((list)[0]))]

struct edid {
	uint8_t data[2 * MOST_BLOCKS * BLOCK];
	size_t bytes;
};

struct layout {
	const char *prefix; /* '#' stands for any digit */
	const char *offset, *number, *separator;
	size_t row_bytes;
	bool has_text;
};

static uint64_t seed;
static char text[1 << 17];
static size_t length;
static struct edid found[4];
static char sources[4][32], warning[256];
static size_t found_count;

DEVG_PRINTF(1, 2) static void put(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	length += (size_t)vsnprintf(text + length, sizeof(text) - length, format, arguments);
	va_end(arguments);
	if (length >= sizeof(text))
		abort();
}

static void collect(const struct edid_input *input, void *user)
{
	(void)user;
	CU_ASSERT_FATAL(found_count < 4 && input->bytes <= sizeof(found[0].data));
	memcpy(found[found_count].data, input->data, input->bytes);
	found[found_count].bytes = input->bytes;
	snprintf(sources[found_count++], sizeof(sources[0]), "%s", input->source);
	if (input->warning)
		snprintf(warning, sizeof(warning), "%s", input->warning);
}

/* Reads the text from a buffer of its exact size, for the sanitizers' sake, and empties it. */
static devg_status parse(void)
{
	uint8_t *const copy = malloc(length + !length);

	if (!copy)
		abort();
	memcpy(copy, text, length);
	found_count = 0;
	warning[0] = '\0';
	const devg_status status = edid_visit_memory("paste", copy, length, collect, NULL);

	free(copy);
	length = 0;
	return status;
}

static bool was_found(size_t index, const struct edid *edid)
{
	const bool same = index < found_count && found[index].bytes == edid->bytes &&
			  memcmp(found[index].data, edid->data, edid->bytes) == 0;

	if (!same)
		printf("not read back (%s%s):\n%s\n", devg_error_message(), warning, text);
	return same;
}

static struct edid make_edid(size_t blocks)
{
	struct edid edid = { "\0\xff\xff\xff\xff\xff\xff", blocks * BLOCK };

	/* Many bytes are digits and spaces, so that a text column looks like more data. */
	for (size_t i = 8; i < edid.bytes; i++)
		edid.data[i] = test_random(&seed) % 3 ? (uint8_t)PICK("0123 ab ") :
							(uint8_t)test_random(&seed);
	edid.data[8] &= 0x7f;
	edid.data[18] = 1;
	edid.data[19] = 4;
	edid.data[126] = (uint8_t)(blocks - 1);
	for (uint8_t *block = edid.data; block < edid.data + edid.bytes; block += BLOCK) {
		block[0] = block == edid.data ? 0 : 0x70;
		block[BLOCK - 1] = 0;
		for (size_t i = 0; i < BLOCK - 1; i++)
			block[BLOCK - 1] -= block[i];
	}
	return edid;
}

static struct layout make_layout(void)
{
	static const char *const prefixes[] = { "",
						"\t\t",
						"> > ",
						"[   ##.######] \t[0#] BAD  ",
						"Dec ## ##:##:## cafe kernel: ",
						"Feb ## ##:##:## ## ",
						"2024-##-##T##:##:##.######+0#:00 box x[###]: ",
						"[ ##.###] (II) modeset(0): \t",
						"&gt;&nbsp;" };
	static const char *const offsets[] = { "", "", "%08x  ", "%04x: ", "%07o ", "%u | " };
	static const char *const spellings[][2] = {
		{ "%02x", " " }, { "%02X", " " },   { "%02x", "" },  { "0x%02x", ", " },
		{ "%u", ", " },	 { "%02X", "-" },   { "%02x", "," }, { "0x%x", "," },
		{ "%3u", " " },	 { "\\x%02x", "" },
	};
	static const size_t widths[] = { 8, 16, 16, 32, 64 };
	const char *const *const spelling = PICK(spellings);
	struct layout layout = { .number = spelling[0], .separator = spelling[1] };

	layout.prefix = PICK(prefixes);
	layout.offset = PICK(offsets);
	layout.row_bytes = PICK(widths);
	layout.has_text = *layout.offset && test_random(&seed) % 2;
	return layout;
}

#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* layouts are formats */

static void put_row(const struct layout *layout, const struct edid *edid, size_t at)
{
	for (const char *c = layout->prefix; *c; c++)
		put("%c", *c == '#' ? (char)('0' + test_random(&seed) % 10) : *c);
	put(layout->offset, (unsigned)at);
	for (size_t i = at; i < at + layout->row_bytes; i++) {
		put("%s", i > at ? layout->separator : "");
		put(layout->number, edid->data[i]);
	}
	for (size_t i = at; layout->has_text && i < at + layout->row_bytes; i++)
		put("%s%c", i > at ? "" : "  ",
		    edid->data[i] >= ' ' && edid->data[i] < 0x7f ? edid->data[i] : '.');
	put("\n");
}

static void put_rows(const struct layout *layout, const struct edid *edid, size_t from, size_t to)
{
	for (size_t at = from; at < to; at += layout->row_bytes)
		put_row(layout, edid, at);
}

static void put_prose(void)
{
	static const char *const lines[] = {
		"",
		"```\n",
		"My 27 inch monitor has a bad face, 00 of 10.\n",
		"20 be ad\n",
		"[ 21.402] (II) modeset(0): Printing 12 modes\n",
		"It must start 00 ff ff ff ff ff ff 00, I read.\nSo:\n"
	};

	put("%s", PICK(lines));
}

static void widen(bool big_endian)
{
	for (size_t i = length; i--;) {
		text[2 * i + big_endian] = text[i];
		text[2 * i + !big_endian] = 0;
	}
	length *= 2;
}

static void reads_any_layout_of_several_monitors(void)
{
	seed = 1;
	for (int round = 0; round < 1500; round++) {
		const size_t count = 1 + test_random(&seed) % 3;
		struct edid edids[3];

		for (size_t i = 0; i < count; i++) {
			const struct layout layout = make_layout();

			edids[i] = make_edid(1 + test_random(&seed) % MOST_BLOCKS);
			if (round % 5 == 0)
				edids[i].data[test_random(&seed) % 8] ^= 0x21;
			put_prose();
			put_rows(&layout, &edids[i], 0, edids[i].bytes);
			put_prose();
		}
		if (round % 7 == 0)
			widen(round % 2);
		const devg_status status = parse();

		for (size_t i = 0; i < count; i++)
			CU_ASSERT_FATAL(was_found(i, &edids[i]));
		CU_ASSERT_FATAL(!status && found_count == count && !*warning);
	}
}

static void steps_over_other_log_lines(void)
{
	seed = 2;
	for (int round = 0; round < 500; round++) {
		const struct layout layout = make_layout();
		const struct edid edid = make_edid(2);

		for (size_t at = 0; at < edid.bytes; at += layout.row_bytes) {
			put_row(&layout, &edid, at);
			if (at && test_random(&seed) % 4 == 0)
				put("[ 21.402] usb 1-2: new device 03 at 10:20\n");
		}
		parse();
		CU_ASSERT_FATAL(was_found(0, &edid));
	}
}

static void a_lost_or_doubled_row_is_never_silent(void)
{
	seed = 3;
	for (int round = 0; round < 1500; round++) {
		const struct layout layout = make_layout();
		const struct edid edid = make_edid(2);
		const size_t step = layout.row_bytes;
		const size_t at = step * (1 + test_random(&seed) % (edid.bytes / step - 2));

		put_rows(&layout, &edid, 0, round % 2 ? at : at + step);
		put_rows(&layout, &edid, round % 2 ? at + step : at, edid.bytes);
		if (parse()) {
			CHECK_EQUAL(found_count, 0);
			CU_ASSERT(strstr(devg_error_message(), "paste: line ") != NULL);
		} else if (!*warning) {
			CU_ASSERT_FATAL(was_found(0, &edid));
		}
	}
}

/* Whatever is done to the text, a dump that claims to be sound has come from it. */
static void mangled_text_gives_whole_blocks_or_an_error(void)
{
	seed = 4;
	for (int round = 0; round < 3000; round++) {
		const struct layout layout = make_layout();
		const struct edid edid = make_edid(2);

		put_rows(&layout, &edid, 0, edid.bytes);
		for (int i = 0; i < 4; i++)
			text[test_random(&seed) % length] = PICK("\n*\"'\\<&=:-/ 0fx\x1b\xc3");
		length -= round % 2 ? test_random(&seed) % length : 0;
		const devg_status status = parse();

		CU_ASSERT(status ? strncmp(devg_error_message(), "paste: ", 7) == 0 :
				   found_count > 0);
		if (found_count && memcmp(found[0].data, text, 8) != 0) /* not taken for binary */
			CHECK_EQUAL(found[0].bytes % BLOCK, 0);
	}
}

static const struct layout plain = { "", "", "%02x", " ", 16, false };

static void names_the_cause_and_the_line(void)
{
	const struct layout offsets = { "", "%04x: ", "%02x", " ", 16, true };
	const struct edid edid = make_edid(2);

	put("Hello.\n");
	CHECK_FAILS(parse(), DEVG_ERR_BAD_DATA, "no EDID in this text");
	CHECK_FAILS(parse(), DEVG_ERR_BAD_DATA, "is empty");
	put("EDID:\n");
	put_rows(&plain, &edid, 0, 96);
	CHECK_FAILS(parse(), DEVG_ERR_BAD_DATA, "line 2: the dump is cut short: block 0 has 96");
	put_rows(&offsets, &edid, 0, 48);
	put_rows(&offsets, &edid, 64, 256);
	CHECK_FAILS(parse(), DEVG_ERR_BAD_DATA, "line 4: the offset does not follow");
	put_rows(&plain, &edid, 0, 48);
	put("*\n");
	put_rows(&plain, &edid, 64, 256);
	CHECK_FAILS(parse(), DEVG_ERR_BAD_DATA, "line 4: '*' stands for repeated rows");
	put_rows(&plain, &edid, 0, 256);
	text[2 * 48 + 37] = 'O';
	CHECK_FAILS(parse(), DEVG_ERR_BAD_DATA, "line 3: this row is short or has a typo");
}

static void keeps_what_is_sound(void)
{
	struct edid edid = make_edid(2);

	put_rows(&plain, &edid, 0, 256);
	put("and\n");
	put_rows(&plain, &edid, 0, 32);
	CHECK_FAILS(parse(), DEVG_ERR_BAD_DATA, "line 18: the dump is cut short");
	CU_ASSERT(was_found(0, &edid));
	CU_ASSERT_STRING_EQUAL(sources[0], "paste:1");
	put_rows(&plain, &edid, 0, 160);
	CHECK_OK(parse());
	edid.bytes = BLOCK;
	CU_ASSERT(was_found(0, &edid));
	CU_ASSERT(strstr(warning, "block 1 has 32 of its 128 bytes") != NULL);
	CU_ASSERT_STRING_EQUAL(sources[0], "paste");
}

static void a_dump_stored_twice_is_one_edid(void)
{
	struct edid edid = make_edid(2);

	memcpy(edid.data + edid.bytes, edid.data, edid.bytes);
	edid.bytes *= 2;
	put_rows(&plain, &edid, 0, edid.bytes);
	CHECK_OK(parse());
	CU_ASSERT(was_found(0, &edid) && found_count == 1);
}

static void a_string_literal_may_hold_what_looks_like_markup(void)
{
	static const char bytes[] = "^I#011<b>";
	struct edid edid = make_edid(1);

	memcpy(edid.data + 20, bytes, strlen(bytes));
	put("b'");
	for (size_t i = 0; i < edid.bytes; i++)
		put(i >= 20 && i < 20 + strlen(bytes) ? "%c" : "\\x%02x", edid.data[i]);
	put("'\n");
	CHECK_OK(parse());
	CU_ASSERT(was_found(0, &edid));
}

static void passes_binary_data_on_whole(void)
{
	for (size_t lost = 0; lost < 3; lost++) {
		struct edid edid = make_edid(2);

		edid.bytes -= 5 * lost;
		memset(edid.data, 0xff, lost == 2 ? edid.bytes : 8 * lost);
		memcpy(text, edid.data, edid.bytes);
		length = edid.bytes;
		CHECK_OK(parse());
		CU_ASSERT(was_found(0, &edid));
	}
}

TEST_MAIN(TEST(reads_any_layout_of_several_monitors), TEST(steps_over_other_log_lines),
	  TEST(a_lost_or_doubled_row_is_never_silent),
	  TEST(mangled_text_gives_whole_blocks_or_an_error), TEST(names_the_cause_and_the_line),
	  TEST(keeps_what_is_sound), TEST(a_dump_stored_twice_is_one_edid),
	  TEST(a_string_literal_may_hold_what_looks_like_markup), TEST(passes_binary_data_on_whole))
