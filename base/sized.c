/* SPDX-License-Identifier: MIT */
#include "base/util.h"

#include <stdint.h>
#include <string.h>

#define LARGEST_STRUCTURE 4096 /* a larger size was never set */

static devg_status read_size(const void *theirs, const char *type, size_t *bytes)
{
	uint32_t size;

	if (!theirs)
		return devg_error_set(DEVG_ERR_INVALID, "the struct %s is NULL", type);
	memcpy(&size, theirs, sizeof(size));
	if (size < 2 * sizeof(size) || size > LARGEST_STRUCTURE || size % sizeof(size))
		return devg_error_set(DEVG_ERR_INVALID,
				      "struct %s has size %lu: set it to sizeof the structure",
				      type, (unsigned long)size);
	*bytes = size;
	return DEVG_OK;
}

devg_status dvg_sized_import(void *ours, size_t our_bytes, const void *theirs, const char *type)
{
	size_t bytes = 0;
	const devg_status status = read_size(theirs, type, &bytes);

	memset(ours, 0, our_bytes);
	if (status)
		return status;
	for (size_t i = our_bytes; i < bytes; i++)
		if (((const uint8_t *)theirs)[i])
			return devg_error_set(DEVG_ERR_UNSUPPORTED,
					      "struct %s sets a member of a later release", type);
	memcpy(ours, theirs, DVG_MIN(bytes, our_bytes));
	return DEVG_OK;
}

devg_status dvg_sized_export(void *theirs, const void *ours, size_t our_bytes, const char *type)
{
	const size_t tag = sizeof(uint32_t);
	size_t bytes = 0;
	const devg_status status = read_size(theirs, type, &bytes);

	if (status)
		return status;
	memset((uint8_t *)theirs + tag, 0, bytes - tag);
	memcpy((uint8_t *)theirs + tag, (const uint8_t *)ours + tag,
	       DVG_MIN(bytes, our_bytes) - tag);
	return DEVG_OK;
}
