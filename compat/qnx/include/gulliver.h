/* SPDX-License-Identifier: MIT */
/* Byte order. */
#ifndef _DEVG_QNX_GULLIVER_H
#define _DEVG_QNX_GULLIVER_H

#include <sys/platform.h>

#define ENDIAN_RET16(value) __builtin_bswap16(value)
#define ENDIAN_RET32(value) __builtin_bswap32(value)
#define ENDIAN_RET64(value) __builtin_bswap64(value)
#define ENDIAN_SWAP16(pointer) (*(uint16_t *)(pointer) = ENDIAN_RET16(*(uint16_t *)(pointer)))
#define ENDIAN_SWAP32(pointer) (*(uint32_t *)(pointer) = ENDIAN_RET32(*(uint32_t *)(pointer)))

#ifdef __BIGENDIAN__
#define ENDIAN_LE16(value) ENDIAN_RET16(value)
#define ENDIAN_LE32(value) ENDIAN_RET32(value)
#define ENDIAN_LE64(value) ENDIAN_RET64(value)
#define ENDIAN_BE16(value) (value)
#define ENDIAN_BE32(value) (value)
#define ENDIAN_BE64(value) (value)
#else
#define ENDIAN_LE16(value) (value)
#define ENDIAN_LE32(value) (value)
#define ENDIAN_LE64(value) (value)
#define ENDIAN_BE16(value) ENDIAN_RET16(value)
#define ENDIAN_BE32(value) ENDIAN_RET32(value)
#define ENDIAN_BE64(value) ENDIAN_RET64(value)
#endif

#endif
