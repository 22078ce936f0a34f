/* SPDX-License-Identifier: MIT */
#include <CUnit/CUnit.h>
