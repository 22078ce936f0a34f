/* SPDX-License-Identifier: MIT */
/* UDI's string calls and formats, and udiprops.txt. */
#include "tests/support/harness.h"
#include "udi-adapter/env/props.h"

#include <devg/host.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define CHECK_FORMAT(expected, ...)                                                           \
	do {                                                                                  \
		char text[80];                                                                \
		CHECK_EQUAL(udi_snprintf(text, sizeof(text), __VA_ARGS__), strlen(expected)); \
		CU_ASSERT_STRING_EQUAL(text, expected);                                       \
	} while (0)

static void formats_are_those_of_udi(void)
{
	static const char bits[] = "%<0=Ready,~1=Idle,4-5=Speed:0=Low:1=High,8-15=Count>!";
	char small[4];

	CHECK_FORMAT("-5 4294967291 fffffffb 00AB", "%d %u %x %04X", -5, -5, -5, 0xab);
	CHECK_FORMAT("-1 255 -32768 2345", "%bd %bu %hd %hx", 0x1ff, 0x1ff, 0x8000, 0x12345);
	CHECK_FORMAT("[  ab|ab  |-007|x|%]", "[%4s|%-4s|%04i|%c|%%]", "ab", "ab", -7, 'x');
	CHECK_FORMAT("1f0 1234567890AB", "%p %A", (void *)0x1f0, UINT64_C(0x1234567890ab));
	CHECK_FORMAT("<Ready, Idle, Speed=High, Count=2A>!", bits, 0x2a11);
	CHECK_FORMAT("<Speed=3, Count=0>!", bits, 0x32);
	CHECK_FORMAT("[0|   -7|-7   |0  |  x]", "[%x|%5d|%-5d|%-3X|%3c]", 0, -7, -7, 0, 'x');
	CHECK_FORMAT("[00ab|0x|abc]", "[%04s|%02c|%02s]", "ab", 'x', "abc");
	CHECK_FORMAT("%n (null) %", "%n %s %", (char *)NULL);
	CHECK_EQUAL(udi_snprintf(small, sizeof(small), "%s%d", "ab", 123), 3);
	CU_ASSERT_STRING_EQUAL(small, "ab1");
	CHECK_EQUAL(udi_snprintf(NULL, 0, "x"), 0);
}

static void scramble(char *text, size_t length, const char *alphabet, uint64_t *seed)
{
	for (size_t i = 0; i < length; i++)
		text[i] = alphabet[test_random(seed) % strlen(alphabet)];
	text[length] = '\0';
}

static void any_format_stays_within_its_room(void)
{
	uint64_t seed = 3;

	for (unsigned i = 0; i < 20000; i++) {
		const size_t capacity = 1 + i % 24;
		char *const text = malloc(capacity), *const format = malloc(9);

		scramble(format, 8, "%%%<<>~-=:,019hbdX", &seed);
		const size_t length = udi_snprintf(text, capacity, format, i, i, i, i);

		CU_ASSERT(length < capacity && length == strlen(text));
		free(format);
		free(text);
	}
}

static void numbers_parse_as_with_strtoul(void)
{
	static const int bases[] = { 0, 8, 10, 16, 36 };
	uint64_t seed = 4;

	for (unsigned i = 0; i < 20000; i++) {
		const int base = bases[i % COUNT(bases)];
		char text[13], *ours, *theirs;

		scramble(text, i % sizeof(text), i % 3 ? "00123456789" : " +00179xXaFz@", &seed);
		const unsigned long long value = strtoull(text, &theirs, base);

		CHECK_EQUAL(udi_strtou32(text, &ours, base),
			    value > UINT32_MAX ? UINT32_MAX : value);
		CHECK_EQUAL(ours - text, theirs - text);
	}
	CHECK_EQUAL(udi_strtou32("-2", NULL, 10), 0xfffffffe);
}

static void the_string_calls_behave_like_their_namesakes(void)
{
	char text[16];

	udi_memset(text, '#', sizeof(text));
	CU_ASSERT_STRING_EQUAL(udi_strncat(udi_strcat(udi_strcpy(text, "ab"), "ca"), "bde", 2),
			       "abcabd");
	CU_ASSERT(udi_strchr(text, 'b') == text + 1 && udi_strrchr(text, 'b') == text + 4);
	CU_ASSERT(udi_memchr(text, 'c', 3) == text + 2 && udi_strlen(text) == 6);
	CU_ASSERT_STRING_EQUAL(udi_memcpy(udi_memmove(text + 1, text, 7), "x", 1), "xbcabd");
	CU_ASSERT_STRING_EQUAL(udi_strncpy(text, "pq", 4), "pq");
	CU_ASSERT_STRING_EQUAL(udi_strncpy_rtrim(text, "a b   c", 5), "a b");
	/* A difference of 256 or more would be lost in the 8-bit result. */
	CHECK_EQUAL(udi_strcmp("\x01", "\xff"), -1);
	CHECK_EQUAL(udi_strncmp("ab", "ac", 1), 0);
	CHECK_EQUAL(udi_memcmp("\x81", "\x01", 1), 1);
	udi_strcpy(text, "abc-def-");
	udi_endian_swap(text, text, 3, 4, 2);
	CU_ASSERT_STRING_EQUAL(text, "cba-fed-");
}

/* ---- Properties ---- */

static char skips[512];
static unsigned skip_count;

static void note_skip(void *user, unsigned line, const char *declaration, const char *why)
{
	(void)user, (void)declaration;
	skip_count++;
	snprintf(skips + strlen(skips), sizeof(skips) - strlen(skips), "%u: %s\n", line, why);
}

static char *parse(const char *text)
{
	skips[0] = '\0';
	skip_count = 0;
	return dvg_udi_props_parse(text, note_skip, NULL);
}

static void lines_are_joined_and_stripped(void)
{
	static const char expected[] = "meta 1 udi_gfx\0message 7 a b\\\\\0multi_parent\0"
				       "message 8 \\m7\\_\\H\\p\\m8\0";
	char *const props = parse("  meta\t1 \\\r\n udi_gfx # note\r\n\n#\nmessage 7 a   b\\\\\n"
				  "multi_parent\nmessage 8 \\m7\\_\\H\\p\\m8");
	uint8_t metas[DVG_UDI_META_INDEXES];
	char text[8];

	CHECK_EQUAL(memcmp(props, expected, sizeof(expected)), 0);
	dvg_udi_props_metas(props, metas);
	CU_ASSERT(metas[1] == DVG_UDI_META_GFX && metas[2] == DVG_UDI_META_NONE);
	CU_ASSERT(dvg_udi_props_message(props, 8, text, sizeof(text)));
	CU_ASSERT_STRING_EQUAL(text, "a b\\ #\n");
	CU_ASSERT_FALSE(dvg_udi_props_message(props, 9, text, sizeof(text)));
	CU_ASSERT_STRING_EQUAL(skips, "");
	devg_host_free(props);
}

static void a_byte_order_mark_and_blanks_after_a_backslash_do_no_harm(void)
{
	static const char expected[] = "device 1 1 a ubit32 1 b ubit32 2\0name 3\0";
	char *const props = parse("\xef\xbb\xbf"
				  "device 1 1 \\ \t\n a ubit32 1 \\ # first\r\n"
				  "b ubit32 2 # last \\\nname 3\rbad");

	CHECK_EQUAL(memcmp(props, expected, sizeof(expected)), 0);
	CU_ASSERT_STRING_EQUAL(skips, "5: the keyword is unknown\n");
	devg_host_free(props);
}

#define EIGHT(text) text text text text text text text text

static void a_message_embeds_32_others_at_most(void)
{
	char *const props = parse("message 2\nmessage 1 " EIGHT("\\m2\\m2\\m2\\m2") "\\m2");
	char text[8];

	CU_ASSERT(dvg_udi_props_message(props, 1, text, sizeof(text)));
	CU_ASSERT_STRING_EQUAL(text, "\\m2");
	devg_host_free(props);
}

static void a_bad_line_is_left_out_with_its_number_and_reason(void)
{
	char text[1024];

	snprintf(text, sizeof(text),
		 "metta 1 x\nmeta \\\n256 x\nmeta 1\nname 1 2\ndevice 1 1 a ubit32 4294967296\n"
		 "device 1 1 size 0x400\nmessage 1 %0*d\nname 3\n",
		 510, 0);
	char *const props = parse(text);

	CU_ASSERT_STRING_EQUAL(skips, "1: the keyword is unknown\n"
				      "2: a number is malformed or too large\n"
				      "4: an argument is missing\n"
				      "5: it has too many arguments\n"
				      "6: an attribute is not a name, a type and a value\n"
				      "7: an attribute is not a name, a type and a value\n"
				      "8: it is too long\n");
	CHECK_EQUAL(memcmp(props, "name 3\0", 8), 0);
	devg_host_free(props);
}

static void attributes_have_four_types(void)
{
	static const udi_instance_attr_list_t expected[] = {
		{ "s", "a b", 4, UDI_ATTR_STRING },
		{ "n", { 0xff, 0xff, 0xff, 0xff }, 4, UDI_ATTR_UBIT32 },
		{ "x", { 0x34, 0x12 }, 4, UDI_ATTR_UBIT32 },
		{ "b", { 1 }, 1, UDI_ATTR_BOOLEAN },
		{ "a", { 0x0a, 0xff }, 2, UDI_ATTR_ARRAY8 },
	};
	const char *tokens =
		"s string a\\_b n ubit32 4294967295 x ubit32 0x1234 b boolean t a array 0aFF";
	udi_instance_attr_list_t attribute;

	for (size_t i = 0; i < COUNT(expected); i++) {
		CU_ASSERT(dvg_udi_props_attribute(&tokens, 0, &attribute));
		CHECK_EQUAL(memcmp(&attribute, &expected[i], sizeof(attribute)), 0);
	}
}

/* As text, which the caller frees. Joining an empty line keeps a last backslash as it is. */
static char *unparse(const char *props)
{
	char *const text = calloc(1, 4096);

	for (; *props; props += strlen(props) + 1)
		snprintf(text + strlen(text), 4096 - strlen(text), "%s \\\n\n", props);
	return text;
}

static void whatever_is_kept_parses_again_unchanged(void)
{
	static const char *const pieces[] = {
		"\nmessage 1 ", "\nmeta ",   "\ndevice 1 1 ",
		"\ncustom ",	"a ubit32 ", "b string ",
		"c array ",	"1 ",	     "0x",
		"ff",		" ",	     "\\",
		"\\m1",		"\\m",	     "\n",
		"\r",		"#",	     "\xff",
	};
	uint64_t seed = 5;
	size_t kept = 0;

	for (unsigned i = 0; i < 20000; i++) {
		char source[512] = "", message[32];

		for (unsigned j = 0; j < i % 24; j++)
			udi_strcat(source, pieces[test_random(&seed) % COUNT(pieces)]);
		char *const exact = strdup(source), *const props = parse(exact);
		char *const text = unparse(props), *const again = parse(text);
		char *const text_again = unparse(again);

		CHECK_EQUAL(skip_count, 0);
		CU_ASSERT_STRING_EQUAL(text, text_again);
		if (dvg_udi_props_message(props, 1, message, sizeof(message)))
			kept += strlen(message) < sizeof(message);
		free(text_again);
		free(text);
		free(exact);
		devg_host_free(again);
		devg_host_free(props);
	}
	CU_ASSERT(kept > 1000);
}

TEST_MAIN(TEST(formats_are_those_of_udi), TEST(any_format_stays_within_its_room),
	  TEST(numbers_parse_as_with_strtoul), TEST(the_string_calls_behave_like_their_namesakes),
	  TEST(lines_are_joined_and_stripped),
	  TEST(a_byte_order_mark_and_blanks_after_a_backslash_do_no_harm),
	  TEST(a_message_embeds_32_others_at_most),
	  TEST(a_bad_line_is_left_out_with_its_number_and_reason), TEST(attributes_have_four_types),
	  TEST(whatever_is_kept_parses_again_unchanged))
