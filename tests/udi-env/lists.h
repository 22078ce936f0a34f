/* SPDX-License-Identifier: MIT */
/* Shorthand for PIO lists. */
#ifndef TESTS_UDI_ENV_LISTS_H
#define TESTS_UDI_ENV_LISTS_H

#include "tests/udi-env/rig.h"

#define R0 UDI_PIO_R0
#define R1 UDI_PIO_R1
#define R2 UDI_PIO_R2
#define R3 UDI_PIO_R3
#define B1 UDI_PIO_1BYTE
#define B2 UDI_PIO_2BYTE
#define B4 UDI_PIO_4BYTE
#define B8 UDI_PIO_8BYTE
#define SET(r, value)                             \
	{                                         \
		UDI_PIO_LOAD_IMM + (r), B2, value \
	}
#define END(value)                         \
	{                                  \
		UDI_PIO_END_IMM, B2, value \
	}
#define LABEL(number)                    \
	{                                \
		UDI_PIO_LABEL, 0, number \
	}

#endif
