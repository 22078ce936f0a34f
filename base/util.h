/* SPDX-License-Identifier: MIT */
/* Small things that every folder of the library needs. */
#ifndef BASE_UTIL_H
#define BASE_UTIL_H

#include <devg/error.h>
#include <stddef.h>

#define DVG_OPAQUE 0xff000000u /* the alpha of a 0xAARRGGBB colour */

#define DVG_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define DVG_MIN(a, b) ((a) < (b) ? (a) : (b))
#define DVG_MAX(a, b) ((a) > (b) ? (a) : (b))
#define DVG_DIV_UP(value, unit) (((value) + (unit)-1) / (unit))
#define DVG_ROUND_UP(value, unit) (DVG_DIV_UP(value, unit) * (unit))

/*
 * Copy a size-tagged structure from and to a caller built against any release. Members that one
 * side lacks read as zero; setting one that this release does not know is refused.
 */
devg_status dvg_sized_import(void *ours, size_t our_bytes, const void *theirs, const char *type);
devg_status dvg_sized_export(void *theirs, const void *ours, size_t our_bytes, const char *type);

#endif
