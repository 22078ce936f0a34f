/* SPDX-License-Identifier: MIT */
#include "devg/module.h"

#include "base/util.h"

#include <string.h>

#define HAS_FILES __STDC_HOSTED__

enum fit {
	FIT_NONE,
	FIT_CLASS,
	FIT_EXACT
};

struct search {
	const char *name;
	const struct dvg_identity *identity;
	struct dvg_module *found;
	enum fit fit;
	devg_status status;
	bool passed_over; /* a file that did not load */
};

static enum fit fit_of(const devg_match_t *row, const struct dvg_identity *identity)
{
	enum fit fit = FIT_NONE;

	for (; row && (row->platform || row->pci_vendor || row->pci_class); row++) {
		if (row->platform || identity->platform) {
			if (row->platform && identity->platform &&
			    strcmp(row->platform, identity->platform) == 0)
				return FIT_EXACT;
		} else if (row->pci_vendor) {
			if (row->pci_vendor == identity->pci_vendor &&
			    row->pci_device == identity->pci_device)
				return FIT_EXACT;
		} else if (row->pci_class == identity->pci_class) {
			fit = FIT_CLASS;
		}
	}
	return fit;
}

void dvg_module_unload(struct dvg_module *module)
{
	devg_host_library_close(module->library);
	memset(module, 0, sizeof(*module));
}

devg_status dvg_module_load_file(struct dvg_module *module, const char *name, const char *path)
{
	struct devg_module *const entries = &module->entries;
	const devg_status status = devg_host_library_open(path, &module->library);

	if (status)
		return devg_error_set(status, "module %s: %s", name, devg_error_message());
	devg_library *const library = module->library;

	devg_text_format(module->name, sizeof(module->name), "%s", name);
	entries->get_modefuncs = devg_host_library_symbol(library, "devg_get_modefuncs");
	entries->get_memfuncs = devg_host_library_symbol(library, "devg_get_memfuncs");
	entries->get_miscfuncs = devg_host_library_symbol(library, "devg_get_miscfuncs");
	entries->get_extfuncs = devg_host_library_symbol(library, "devg_get_extfuncs");
	entries->match_table = devg_host_library_symbol(library, "devg_match_table");
	entries->shmem_size = devg_host_library_symbol(library, "devg_shmem_size");
	if (entries->get_modefuncs)
		return DEVG_OK;
	const bool is_udi = devg_host_library_symbol(library, "udi_init_info");

	dvg_module_unload(module);
	return devg_error_set(DEVG_ERR_DRIVER, "module %s: %s does not export devg_get_modefuncs%s",
			      name, path,
			      is_udi ? "; it is a UDI driver, so put udi: before its path" : "");
}

static bool ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

static devg_status load_path(struct dvg_module *module, const char *path)
{
	const char *file = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
	char name[DVG_NAME_BYTES];

	if (strncmp(file, "devg-", strlen("devg-")) == 0)
		file += strlen("devg-");
	devg_text_format(name, sizeof(name), "%.*s",
			 (int)(strlen(file) - (ends_with(file, ".so") ? strlen(".so") : 0)), file);
	return dvg_module_load_file(module, name, path);
}

static bool try_name(void *user, const char *name, const char *path)
{
	struct search *const search = user;

	if (strcmp(name, search->name) != 0)
		return false;
	search->status = dvg_module_load_file(search->found, name, path);
	return true;
}

/* A file that does not load is passed over: devg_list_modules() reports it. */
static bool try_match(void *user, const char *name, const char *path)
{
	struct search *const search = user;
	struct dvg_module module = { 0 };

	if (dvg_module_load_file(&module, name, path)) {
		search->passed_over = true;
		return false;
	}
	const enum fit fit = fit_of(module.entries.match_table, search->identity);

	if (fit > search->fit) {
		dvg_module_unload(search->found);
		*search->found = module;
		search->fit = fit;
	} else {
		dvg_module_unload(&module);
	}
	return search->fit == FIT_EXACT;
}

static devg_status search_linked(struct search *search, const struct devg_module *const *linked)
{
	for (; linked && *linked; linked++) {
		struct devg_module entries;
		const devg_status status =
			dvg_sized_import(&entries, sizeof(entries), *linked, "devg_module");

		if (status)
			return status;
		if (!entries.name || !entries.get_modefuncs)
			return devg_error_set(DEVG_ERR_INVALID,
					      "a linked module lacks its name or get_modefuncs");
		const enum fit fit = !search->name ? fit_of(entries.match_table, search->identity) :
				     strcmp(search->name, entries.name) == 0 ? FIT_EXACT :
									       FIT_NONE;

		if (fit > search->fit) {
			search->fit = fit;
			search->found->entries = entries;
			devg_text_format(search->found->name, DVG_NAME_BYTES, "%s", entries.name);
		}
	}
	return DEVG_OK;
}

/* A file that did not load may have been the one, so its message is passed on. */
static devg_status no_match(const struct dvg_identity *identity, bool passed_over)
{
	const char *const joint = passed_over ? "; " : "";
	const char *const cause = passed_over ? devg_error_message() : "";

	if (identity->platform)
		return devg_error_set(DEVG_ERR_NOT_FOUND,
				      "no module matches the platform %s: name one%s%s",
				      identity->platform, joint, cause);
	return devg_error_set(DEVG_ERR_NOT_FOUND,
			      "no module matches the PCI device %04x:%04x: name one%s%s",
			      identity->pci_vendor, identity->pci_device, joint, cause);
}

devg_status dvg_module_load(struct dvg_module *module, const char *wanted,
			    const struct devg_module *const *linked,
			    const struct dvg_identity *identity)
{
	struct search search = { wanted, identity, module, FIT_NONE, DEVG_OK, false };

	if (HAS_FILES && wanted && (strchr(wanted, '/') || ends_with(wanted, ".so")))
		return load_path(module, wanted);
	search.status = search_linked(&search, linked);
	if (search.status || search.fit == FIT_EXACT ||
	    (HAS_FILES && dvg_host_each_module(wanted ? try_name : try_match, &search)) ||
	    search.fit)
		return search.status;
	if (wanted && !HAS_FILES)
		return devg_error_set(DEVG_ERR_NOT_FOUND, "module %s is not linked in", wanted);
	if (wanted)
		return devg_error_set(
			DEVG_ERR_NOT_FOUND,
			"module %s: no devg-%s.so is installed or in DEVG_MODULE_PATH", wanted,
			wanted);
	return no_match(identity, HAS_FILES && search.passed_over);
}
