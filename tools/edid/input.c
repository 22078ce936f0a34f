/* SPDX-License-Identifier: MIT */
#include "tools/edid/input.h"

#include "tools/common/files.h"
#include "tools/common/linux-i2c.h"
#include "tools/paste/paste.h"

#include <devg/ddc.h>
#include <devg/devg.h>
#include <devg/edid.h>
#include <stdio.h>
#include <stdlib.h>

devg_status edid_visit_memory(const char *source, const uint8_t *data, size_t bytes,
			      edid_visitor *visit, void *user)
{
	char *text;

	if (!bytes)
		return devg_error_set(DEVG_ERR_BAD_DATA, "%s: is empty", source);
	devg_status status = paste_to_text(data, bytes, &text);

	if (status)
		return devg_error_set(status, "%s: %s", source, devg_error_message());
	if (text)
		status = paste_visit(source, text, visit, user);
	else
		visit(&(struct edid_input){ source, data, bytes, NULL }, user);
	free(text);
	return status;
}

devg_status edid_visit_file(const char *path, edid_visitor *visit, void *user)
{
	uint8_t *data;
	size_t bytes;
	devg_status status = file_read(path, EDID_INPUT_LIMIT_BYTES, &data, &bytes);

	if (!status)
		status = edid_visit_memory(path, data, bytes, visit, user);
	free(data);
	return status;
}

devg_status edid_visit_bus(const char *path, edid_visitor *visit, void *user)
{
	uint8_t edid[DEVG_MAX_EDID_BYTES];
	char warning[256];
	struct linux_i2c bus;
	struct edid_input input = { bus.path, edid, 0, NULL };
	devg_status status = linux_i2c_open(&bus, path);

	if (status)
		return status;
	status = devg_ddc_read_edid(linux_i2c_transfer, &bus, edid, sizeof(edid), &input.bytes);
	linux_i2c_close(&bus);
	if (status)
		return devg_error_set(status, "%s: %s", bus.path, devg_error_message());
	if (*devg_error_message()) {
		snprintf(warning, sizeof(warning), "the read stopped at block %zu: %s",
			 input.bytes / DEVG_EDID_BLOCK_BYTES, devg_error_message());
		input.warning = warning;
	}
	visit(&input, user);
	return DEVG_OK;
}
