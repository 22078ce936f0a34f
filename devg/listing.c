/* SPDX-License-Identifier: MIT */
/* Listing devices and installed modules, without running any module's code. */
#include "devg/device.h"

#include <string.h>

struct lister {
	devg_listing_fn *visit;
	void *user;
	const char *name, *first_path;
	bool is_first;
};

static bool find_first(void *user, const char *name, const char *path)
{
	struct lister *const lister = user;

	lister->is_first = strcmp(path, lister->first_path) == 0;
	return strcmp(name, lister->name) == 0;
}

static void describe_matches(const devg_match_t *row, char *text, size_t capacity)
{
	size_t length = 0;

	for (; row && (row->platform || row->pci_vendor || row->pci_class); row++) {
		length +=
			devg_text_format(text + length, capacity - length, length ? ", " : "for ");
		char *const end = text + length;

		if (row->platform)
			length += devg_text_format(end, capacity - length, "%s", row->platform);
		else if (row->pci_vendor)
			length += devg_text_format(end, capacity - length, "PCI %04x:%04x",
						   row->pci_vendor, row->pci_device);
		else
			length += devg_text_format(end, capacity - length, "PCI class %04x",
						   row->pci_class);
	}
}

static bool list_module(void *user, const char *name, const char *path)
{
	struct lister *const lister = user;
	struct dvg_module module = { 0 };
	char text[DVG_MESSAGE_BYTES] = "";
	struct devg_listing entry = { sizeof(entry), name, "", .path = path };

	lister->name = name;
	lister->first_path = path;
	dvg_host_each_module(find_first, lister);
	if (!lister->is_first) {
		entry.problem = "an earlier folder has a module of this name";
	} else if (dvg_module_load_file(&module, name, path)) {
		devg_text_format(text, sizeof(text), "%s", devg_error_message());
		entry.problem = text;
	} else {
		describe_matches(module.entries.match_table, text, sizeof(text));
		entry.description = text;
	}
	dvg_module_unload(&module);
	lister->visit(lister->user, &entry);
	return false;
}

devg_status devg_list_modules(devg_listing_fn *visit, void *user)
{
	struct lister lister = { .visit = visit, .user = user };

	if (!visit)
		return dvg_null("the callback");
	dvg_host_each_module(list_module, &lister);
	return DEVG_OK;
}

static void list_device(void *user, const struct devg_listing *entry,
			const struct dvg_identity *identity)
{
	const struct lister *const lister = user;
	struct devg_listing matched = *entry;
	struct dvg_module module = { 0 };

	matched.module = dvg_module_load(&module, NULL, NULL, identity) ? NULL : module.name;
	lister->visit(lister->user, &matched);
	dvg_module_unload(&module);
}

devg_status devg_list_devices(devg_listing_fn *visit, void *user)
{
	struct lister lister = { .visit = visit, .user = user };

	if (!visit)
		return dvg_null("the callback");
	return dvg_host_each_device(list_device, &lister);
}
