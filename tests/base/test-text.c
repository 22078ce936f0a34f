/* SPDX-License-Identifier: MIT */
#include "tests/support/harness.h"

#include <devg/host.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#define AGREES(...)                                                  \
	do {                                                         \
		char ours[96], theirs[96];                           \
		CHECK_EQUAL(devg_text_format(ours, 96, __VA_ARGS__), \
			    snprintf(theirs, 96, __VA_ARGS__));      \
		CU_ASSERT_STRING_EQUAL(ours, theirs);                \
	} while (0)

static void formats_as_the_c_library_does(void)
{
	AGREES("%d %d %i %u", INT_MIN, 0, 17, UINT_MAX);
	AGREES("%lld %llx %zu %ld", LLONG_MIN, ULLONG_MAX, (size_t)7, -3L);
	AGREES("[%5d] [%-5d] [%05d] [%.3d] [%*d]", -42, 42, -42, 7, -4, 1);
	AGREES("%#x %02X %o %c %%", 255u, 10u, 8u, 'z');
	AGREES("[%8s] [%-8s] [%.*s]", "ab", "cd", 2, "efgh");
}

static void cuts_long_text_and_terminates_it(void)
{
	char text[6];

	CHECK_EQUAL(devg_text_format(text, sizeof(text), "%s%d", "abc", 12345), 5);
	CU_ASSERT_STRING_EQUAL(text, "abc12");
}

static void stops_converting_at_an_unknown_conversion(void)
{
	char text[32];

	devg_text_format(text, sizeof(text), "%d %f %s", 1, 2.0, "x");
	CU_ASSERT_STRING_EQUAL(text, "1 %f %s");
}

static void a_message_can_wrap_the_one_before(void)
{
	devg_error_set(DEVG_ERR_IO, "inner");
	CHECK_FAILS(devg_error_set(DEVG_ERR_DRIVER, "outer: %s", devg_error_message()),
		    DEVG_ERR_DRIVER, "outer: inner");
}

TEST_MAIN(TEST(formats_as_the_c_library_does), TEST(cuts_long_text_and_terminates_it),
	  TEST(stops_converting_at_an_unknown_conversion), TEST(a_message_can_wrap_the_one_before))
