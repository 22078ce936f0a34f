/* SPDX-License-Identifier: MIT */
/* The stand-in for CUnit: one suite, whose tests run in order. */
#include "CUnit/CUnit.h"

#include <setjmp.h>
#include <stdlib.h>

#define MAX_TESTS 256

static struct CU_Suite {
	struct CU_Test tests[MAX_TESTS];
	size_t count, current;
	unsigned asserts, failures;
	jmp_buf end_of_test;
} only;

int CU_initialize_registry(void)
{
	return CUE_SUCCESS;
}

void CU_cleanup_registry(void)
{
	only.count = 0;
}

CU_pSuite CU_add_suite(const char *name, int (*start)(void), int (*end)(void))
{
	if (start || end)
		abort();
	printf("%s\n", name);
	return &only;
}

CU_pTest CU_add_test(CU_pSuite suite, const char *name, void (*run)(void))
{
	if (suite->count == MAX_TESTS)
		abort();
	suite->tests[suite->count] = (struct CU_Test){ name, run };
	return &suite->tests[suite->count++];
}

void CU_basic_set_mode(int mode)
{
	(void)mode;
}

int CU_basic_run_tests(void)
{
	for (only.current = 0; only.current < only.count; only.current++) {
		printf("  %s\n", only.tests[only.current].pName);
		if (!setjmp(only.end_of_test))
			only.tests[only.current].run();
	}
	printf("%zu tests, %u assertions, %u failed\n", only.count, only.asserts, only.failures);
	return CUE_SUCCESS;
}

CU_pTest CU_get_current_test(void)
{
	return &only.tests[only.current];
}

unsigned CU_get_number_of_asserts(void)
{
	return only.asserts;
}

unsigned CU_get_number_of_failures(void)
{
	return only.failures;
}

int CU_assertImplementation(int passed, unsigned line, const char *text, const char *file,
			    const char *function, int is_fatal)
{
	(void)function;
	only.asserts++;
	if (passed)
		return CU_TRUE;
	only.failures++;
	printf("    FAILED at %s:%u: %s\n", file, line, text);
	if (is_fatal)
		longjmp(only.end_of_test, 1);
	return CU_FALSE;
}
