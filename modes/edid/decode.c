/* SPDX-License-Identifier: MIT */
#include "modes/edid/layout.h"

#include "base/util.h"

devg_status devg_edid_summarize(const void *edid, size_t bytes, struct devg_edid_summary *summary)
{
	const uint8_t *const base = edid;
	struct devg_edid_summary found = { 0 };

	if (!dvg_edid_blocks_present(base, bytes))
		return devg_error_set(DEVG_ERR_BAD_DATA, "this is not an EDID");
	for (int i = 0; i < 3; i++)
		found.manufacturer[i] =
			(char)('@' + ((base[8] << 8 | base[9]) >> (10 - 5 * i) & 31));
	found.product_code = dvg_le16(base + EDID_PRODUCT);
	for (const uint8_t *at = base + EDID_DESCRIPTORS; at < base + EDID_EXTENSIONS; at += 18)
		if (!dvg_descriptor_is_timing(at) && at[3] == EDID_NAME)
			for (int i = 0; i < 13 && at[5 + i] != '\n'; i++)
				found.name[i] = (char)at[5 + i];
	return dvg_sized_export(summary, &found, sizeof(found), "devg_edid_summary");
}
