/* SPDX-License-Identifier: MIT */
/* A test program is a list of functions given to TEST_MAIN. Arguments pick tests by name. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include <CUnit/CUnit.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct test_case {
	const char *name;
	void (*run)(void);
};

#define TEST(function)              \
	{                           \
#function, function \
	}

#define TEST_MAIN(...)                                                                 \
	int main(int argc, char **argv)                                                \
	{                                                                              \
		static const struct test_case cases[] = { __VA_ARGS__ };               \
		return test_main(cases, sizeof(cases) / sizeof(cases[0]), argc, argv); \
	}

int test_main(const struct test_case *cases, size_t count, int argc, char **argv);

/* Ends the program as skipped, saying why. Where CI is set, that is a failure. */
_Noreturn void test_skip(const char *reason);

/* Skips unless the program is on the PATH. */
void test_need_program(const char *name);

/* A repeatable pseudo-random sequence; any seed will do. */
uint32_t test_random(uint64_t *state);

/* CHECK_OK ends the test unless a call gives DEVG_OK, and shows the error message. */
#define CHECK_OK(call) test_check_status((call), 0, "", #call, __FILE__, __LINE__)
/* CHECK_FAILS wants that status, and a message that holds `words`. */
#define CHECK_FAILS(call, status, words) \
	test_check_status((call), (status), (words), #call, __FILE__, __LINE__)
/* CHECK_EQUAL compares integers and shows both. */
#define CHECK_EQUAL(actual, expected) \
	test_check_equal((long long)(actual), (long long)(expected), #actual, __FILE__, __LINE__)

void test_check_status(int status, int expected, const char *words, const char *call,
		       const char *file, unsigned line);
void test_check_equal(long long actual, long long expected, const char *expression,
		      const char *file, unsigned line);

#endif
