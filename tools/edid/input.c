/* SPDX-License-Identifier: MIT */
#include "tools/edid/input.h"

#include "tools/common/files.h"
#include "tools/paste/paste.h"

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
