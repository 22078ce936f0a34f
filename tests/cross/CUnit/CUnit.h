/* SPDX-License-Identifier: MIT */
/* As much of CUnit as the tests use, for processors that have no package of it. */
#ifndef TESTS_CROSS_CUNIT_H
#define TESTS_CROSS_CUNIT_H

#include <math.h>
#include <stdio.h>
#include <string.h>

#define CU_FALSE 0
#define CU_TRUE 1
#define CUE_SUCCESS 0
#define CU_BRM_VERBOSE 2

typedef struct CU_Test {
	const char *pName;
	void (*run)(void);
} * CU_pTest;

typedef struct CU_Suite *CU_pSuite;

int CU_initialize_registry(void);
void CU_cleanup_registry(void);
CU_pSuite CU_add_suite(const char *name, int (*start)(void), int (*end)(void));
CU_pTest CU_add_test(CU_pSuite suite, const char *name, void (*run)(void));
void CU_basic_set_mode(int mode);
int CU_basic_run_tests(void);
CU_pTest CU_get_current_test(void);
unsigned CU_get_number_of_asserts(void);
unsigned CU_get_number_of_failures(void);
int CU_assertImplementation(int passed, unsigned line, const char *text, const char *file,
			    const char *function, int is_fatal);

#define CU_CHECK_(condition, is_fatal) \
	CU_assertImplementation(!!(condition), __LINE__, #condition, __FILE__, "", is_fatal)

#define CU_ASSERT(condition) CU_CHECK_(condition, CU_FALSE)
#define CU_ASSERT_FATAL(condition) CU_CHECK_(condition, CU_TRUE)
#define CU_ASSERT_TRUE(condition) CU_ASSERT(condition)
#define CU_ASSERT_FALSE(condition) CU_ASSERT(!(condition))
#define CU_ASSERT_EQUAL(a, b) CU_ASSERT((a) == (b))
#define CU_ASSERT_NOT_EQUAL(a, b) CU_ASSERT((a) != (b))
#define CU_ASSERT_EQUAL_FATAL(a, b) CU_ASSERT_FATAL((a) == (b))
#define CU_ASSERT_DOUBLE_EQUAL(a, b, margin) CU_ASSERT(fabs((double)(a) - (b)) <= (margin))
#define CU_ASSERT_PTR_EQUAL(a, b) CU_ASSERT((const void *)(a) == (const void *)(b))
#define CU_ASSERT_PTR_NULL(pointer) CU_ASSERT_PTR_EQUAL(pointer, NULL)
#define CU_ASSERT_PTR_NOT_NULL(pointer) CU_ASSERT((const void *)(pointer) != NULL)
#define CU_ASSERT_PTR_NOT_NULL_FATAL(pointer) CU_ASSERT_FATAL((const void *)(pointer) != NULL)
#define CU_ASSERT_STRING_EQUAL(a, b) CU_ASSERT(strcmp((const char *)(a), (const char *)(b)) == 0)
#define CU_FAIL(text) CU_assertImplementation(CU_FALSE, __LINE__, #text, __FILE__, "", CU_FALSE)

#endif
