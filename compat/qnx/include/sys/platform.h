/* SPDX-License-Identifier: MIT */
/* QNX's own spellings of basic types and of the byte order. */
#ifndef _DEVG_QNX_SYS_PLATFORM_H
#define _DEVG_QNX_SYS_PLATFORM_H

#include <stdint.h>
#include <sys/types.h>
#include <sys/uio.h>

#ifndef __BEGIN_DECLS
#ifdef __cplusplus
#define __BEGIN_DECLS extern "C" {
#define __END_DECLS }
#else
#define __BEGIN_DECLS
#define __END_DECLS
#endif
#endif

#define __SRCVERSION(text)
#define _NTO_VERSION 650
#define __PAGESIZE 4096
#define __INT_BITS__ 32
#define __LONG_BITS__ (8 * __SIZEOF_LONG__)
#define __PTR_BITS__ (8 * __SIZEOF_POINTER__)

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define __BIGENDIAN__ 1
#else
#define __LITTLEENDIAN__ 1
#endif

typedef uint8_t _Uint8t, _uint8, uchar_t;
typedef uint16_t _Uint16t, _uint16, ushort_t;
typedef uint32_t _Uint32t, _uint32, uint_t, ulong_t, paddr_t, paddr32_t;
typedef uint64_t _Uint64t, _uint64, paddr64_t;
typedef int8_t _Int8t, _int8;
typedef int16_t _Int16t, _int16;
typedef int32_t _Int32t, _int32;
typedef int64_t _Int64t, _int64;
typedef uintptr_t _Uintptrt;
typedef intptr_t _Intptrt;

typedef struct iovec iov_t;

#define SETIOV(iov, addr, len) ((iov)->iov_base = (void *)(addr), (iov)->iov_len = (len))
#define GETIOVBASE(iov) ((iov)->iov_base)
#define GETIOVLEN(iov) ((iov)->iov_len)

#endif
