/* SPDX-License-Identifier: MIT */
#include "tests/support/harness.h"

#include <CUnit/Basic.h>
#include <devg/error.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXIT_SKIPPED 77 /* as Automake reads it */

static bool is_chosen(const char *name, int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		if (strstr(name, argv[i]))
			return true;
	return argc < 2;
}

int test_main(const struct test_case *cases, size_t count, int argc, char **argv)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	if (CU_initialize_registry() != CUE_SUCCESS)
		return EXIT_FAILURE;
	CU_pSuite suite = CU_add_suite(argv[0], NULL, NULL);

	for (size_t i = 0; i < count; i++)
		if (is_chosen(cases[i].name, argc, argv))
			CU_add_test(suite, cases[i].name, cases[i].run);
	CU_basic_set_mode(CU_BRM_VERBOSE);
	CU_basic_run_tests();
	const bool passed = CU_get_number_of_failures() == 0 && CU_get_number_of_asserts() > 0;

	CU_cleanup_registry();
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

void test_skip(const char *reason)
{
	const bool in_ci = getenv("CI");

	printf("%s: %s\n", in_ci ? "FAILED, as CI skips nothing" : "SKIPPED", reason);
	exit(in_ci || CU_get_number_of_failures() ? EXIT_FAILURE : EXIT_SKIPPED);
}

void test_need_program(const char *name)
{
	char text[PATH_MAX];

	for (const char *rest = getenv("PATH"); rest && *rest;) {
		const size_t length = strcspn(rest, ":");

		snprintf(text, sizeof(text), "%.*s/%s", (int)length, rest, name);
		if (access(text, X_OK) == 0)
			return;
		rest += length + (rest[length] == ':');
	}
	snprintf(text, sizeof(text), "%s is not installed", name);
	test_skip(text);
}

uint32_t test_random(uint64_t *state)
{
	*state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (uint32_t)((*state ^ *state >> 29) * UINT64_C(0xbf58476d1ce4e5b9) >> 32);
}

void test_check_status(int status, int expected, const char *words, const char *call,
		       const char *file, unsigned line)
{
	const bool passed = status == expected && strstr(devg_error_message(), words);
	char text[1024] = "";

	if (!passed)
		snprintf(text, sizeof(text), "%s gave %d \"%s\", not %d \"%s\"", call, status,
			 status ? devg_error_message() : "", expected, words);
	CU_assertImplementation(passed, line, text, file, "", expected == 0);
}

void test_check_equal(long long actual, long long expected, const char *expression,
		      const char *file, unsigned line)
{
	char text[512] = "";

	if (actual != expected)
		snprintf(text, sizeof(text), "%s is %lld (0x%llx), not %lld (0x%llx)", expression,
			 actual, actual, expected, expected);
	CU_assertImplementation(actual == expected, line, text, file, "", CU_FALSE);
}
