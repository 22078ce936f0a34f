/* SPDX-License-Identifier: MIT */
/* Register access; in8() and its kin are little-endian here, as on the usual QNX targets. */
#ifndef _DEVG_QNX_HW_INOUT_H
#define _DEVG_QNX_HW_INOUT_H

#include <graphics/inout.h>

#define inle16 in16
#define inle32 in32
#define outle16 out16
#define outle32 out32
#define inbe16(handle) __builtin_bswap16(in16(handle))
#define inbe32(handle) __builtin_bswap32(in32(handle))
#define outbe16(handle, value) out16(handle, __builtin_bswap16(value))
#define outbe32(handle, value) out32(handle, __builtin_bswap32(value))

#endif
