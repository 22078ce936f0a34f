/* SPDX-License-Identifier: MIT */
#include "udi-adapter/env/options.h"

#include <string.h>

static bool has_prefix(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool item_is(const char *item, const char *word)
{
	return has_prefix(item, word) && strcspn(item, ",") == strlen(word);
}

/* False if the item is not the adapter's. */
static bool take(const char *item, struct dvg_udi_options *options)
{
	if (item_is(item, "strict"))
		options->flags |= DEVG_UDI_STRICT;
	else if (item_is(item, "any-device"))
		options->flags |= DEVG_UDI_ANY_DEVICE;
	else if (item_is(item, "extensions=off") || item_is(item, "extensions=on"))
		options->plain = item_is(item, "extensions=off");
	else
		return false;
	return true;
}

devg_status dvg_udi_options_parse(const char *text, struct dvg_udi_options *options)
{
	char *const others = devg_host_alloc(text ? strlen(text) + 1 : 1);
	size_t used = 0;

	memset(options, 0, sizeof(*options));
	if (!others)
		return DEVG_ERR_NO_MEMORY;
	for (size_t length; text && *text; text += length + (text[length] == ',')) {
		length = strcspn(text, ",");
		if (has_prefix(text, "driver=")) {
			options->driver = text + strlen("driver=");
			break;
		}
		if (!length || take(text, options))
			continue;
		if (has_prefix(text, "extensions=")) {
			devg_host_free(others);
			return devg_error_set(DEVG_ERR_INVALID, "%.*s: extensions are on or off",
					      (int)length, text);
		}
		if (used)
			others[used++] = ',';
		memcpy(others + used, text, length);
		used += length;
	}
	if (used)
		options->others = others;
	else
		devg_host_free(others);
	return DEVG_OK;
}
