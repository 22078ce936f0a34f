/* SPDX-License-Identifier: MIT */
/* The basic types and return codes of BeOS, as far as a graphics card driver needs them. */
#ifndef DEVG_BE_SUPPORT_DEFS_H
#define DEVG_BE_SUPPORT_DEFS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int8_t int8;
typedef uint8_t uint8;
typedef int16_t int16;
typedef uint16_t uint16;
typedef int32_t int32;
typedef uint32_t uint32;
typedef unsigned char uchar;
typedef int32 status_t;

#define B_OK 0
#define B_NO_ERROR B_OK
#define B_ERROR (-1)

#endif
