/* SPDX-License-Identifier: MIT */
/* How `devgctl port` reads C. */
#include "tests/support/harness.h"
#include "tools/port/port.h"

static struct port_file scanned(const char *text)
{
	struct port_file file = { 0 };

	port_scan_text(&file, text, strlen(text));
	return file;
}

static bool defines(const char *text)
{
	struct port_file file = scanned(text);

	return port_defines(&file, "it");
}

static void definitions_are_told_from_mentions(void)
{
	CU_ASSERT(defines("int\r\nit(int (*f)(void))\r\n{\r\n}\r\n"));
	CU_ASSERT(defines("it(a) int a; {}"));
	CU_ASSERT(defines("static int a;\nunsigned it[4];"));
	CU_ASSERT(defines("#if 0\n#ifdef A\n#else\n#endif\n#else\nint it = 1;\n#endif\n"));
	CU_ASSERT(defines(
		"void f() {\n#if A\nif (a) {\n#else\nif (b) {\n#endif\n\t}\n}\nint it() {}"));
	CU_ASSERT(defines("#ifdef __cplusplus\nextern \"C\" {\n#endif\nint a = 1, it;"));
	CU_ASSERT_FALSE(defines("struct it; void (*hook)(void) = it; int *place = &it, b;"));
	CU_ASSERT_FALSE(defines("int it(void); int it(void) __attribute__((pure));"));
	CU_ASSERT_FALSE(defines("static int it(void) {} extern int it; typedef int it;"));
	CU_ASSERT_FALSE(defines("void f(int it) { int it = 1; it(); }"));
	CU_ASSERT_FALSE(
		defines("/* int it() {} */ // \\\nint it() {}\nchar *s = \"\\\" it() {}\";"));
	CU_ASSERT_FALSE(
		defines("#define M \\\r\n int it() {}\n#if 0\nit's\nint it() {}\n#endif\n"));
	port_free_all();
}

/* Each "here" is followed by the number of its line; each "never" is where it must not be seen. */
static void words_keep_their_lines_among_any_filler(void)
{
	static const char *const fillers[] = { "\n",
					       "\r\n",
					       " /* never\n\" */ ",
					       "// never /*\n",
					       " \"never // \\\"\" ",
					       " '\"' ",
					       "\\\n",
					       " 0x1never ",
					       "\n#if 0\nnever's\n#endif\n",
					       "\n# include <never>\n" };
	uint64_t seed = 11;

	for (int round = 0; round < 200; round++) {
		const char *text = "";
		const struct port_token *token;
		unsigned line = 1, words = 0;

		for (int i = 0; i < 20; i++) {
			const char *const filler = fillers[test_random(&seed) % DVG_COUNT(fillers)];

			for (const char *at = filler; *at; at++)
				line += *at == '\n';
			text = port_format("%s%s here%u ", text, filler, line);
		}
		const struct port_file file = scanned(text);

		PORT_EACH (token, file.tokens) {
			words += token->kind == PORT_NAME && strncmp(token->text, "here", 4) == 0;
			if (token->kind == PORT_NAME)
				CU_ASSERT_STRING_EQUAL(token->text,
						       port_format("here%u", token->line));
		}
		CHECK_EQUAL(words, 20);
		port_free_all();
	}
}

static void a_set_keeps_its_order_as_it_grows_and_shrinks(void)
{
	struct port_list set = { 0 };

	for (unsigned i = 0; i < 200; i++)
		CHECK_EQUAL(port_add_text(&set, port_format("%u", i % 100)), i < 100);
	port_keep_texts(&set, 40);
	CU_ASSERT(port_add_text(&set, "99"));
	for (unsigned i = 0; i < 100; i++)
		CHECK_EQUAL(port_text_number(&set, port_format("%u", i)), i < 40  ? i + 1 :
									  i == 99 ? 41 :
										    0);
	port_free_all();
}

TEST_MAIN(TEST(definitions_are_told_from_mentions), TEST(words_keep_their_lines_among_any_filler),
	  TEST(a_set_keeps_its_order_as_it_grows_and_shrinks))
