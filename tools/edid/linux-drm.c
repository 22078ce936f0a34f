/* SPDX-License-Identifier: MIT */
#include "tools/edid/linux-drm.h"

#include "tools/common/files.h"

#include <dirent.h>
#include <glob.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ATTRIBUTE_LIMIT_BYTES 65536

struct survey {
	const char *folder;
	edid_visitor *visit;
	void *user;
	unsigned visited;
	const char *silent; /* a connector that has a monitor but no EDID */
	devg_status status;
	char failure[PATH_MAX];
};

/* Connectors are named like card0-HDMI-A-1. */
static int is_connector(const struct dirent *entry)
{
	return strncmp(entry->d_name, "card", 4) == 0 && strchr(entry->d_name, '-');
}

static devg_status read_attribute(const struct survey *survey, const char *connector,
				  const char *name, uint8_t **data, size_t *bytes)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s/%s", survey->folder, connector, name);
	return file_read(path, ATTRIBUTE_LIMIT_BYTES, data, bytes);
}

static bool has_status(const struct survey *survey, const char *connector, const char *wanted)
{
	uint8_t *text;
	size_t bytes;
	const bool has = !read_attribute(survey, connector, "status", &text, &bytes) &&
			 strncmp((const char *)text, wanted, strlen(wanted)) == 0;

	free(text);
	return has;
}

static void visit_connector(struct survey *survey, const char *connector)
{
	uint8_t *edid;
	size_t bytes;

	/* Some drivers keep the last monitor's EDID, and some never get past "unknown". */
	if (has_status(survey, connector, "disconnected"))
		return;
	const devg_status status = read_attribute(survey, connector, "edid", &edid, &bytes);

	if (status && status != DEVG_ERR_NOT_FOUND) {
		survey->status = status;
		snprintf(survey->failure, sizeof(survey->failure), "%s", devg_error_message());
	} else if (!status && bytes) {
		survey->visit(&(struct edid_input){ connector, edid, bytes, NULL }, survey->user);
		survey->visited++;
	} else if (has_status(survey, connector, "connected")) {
		survey->silent = connector;
	}
	free(edid);
}

static devg_status conclude(const struct survey *survey)
{
	if (survey->status)
		return devg_error_set(survey->status, "%s", survey->failure);
	if (survey->visited)
		return DEVG_OK;
	if (survey->silent)
		return devg_error_set(DEVG_ERR_NOT_FOUND,
				      "%s is connected, but the kernel has no EDID for it; "
				      "--bus reads a monitor directly",
				      survey->silent);
	return devg_error_set(DEVG_ERR_NOT_FOUND,
			      "%s lists no connected monitor; name a file, a --bus or a --device",
			      survey->folder);
}

devg_status linux_drm_visit(const char *folder, edid_visitor *visit, void *user)
{
	struct survey survey = { .folder = folder, .visit = visit, .user = user };
	struct dirent **entries = NULL;
	const int count = scandir(folder, &entries, is_connector, versionsort);

	for (int i = 0; i < count; i++)
		visit_connector(&survey, entries[i]->d_name);
	const devg_status status = conclude(&survey);

	for (int i = 0; i < count; i++)
		free(entries[i]);
	free(entries);
	return status;
}

devg_status edid_visit_connected(edid_visitor *visit, void *user)
{
	return linux_drm_visit(LINUX_DRM_FOLDER, visit, user);
}

devg_status linux_drm_find_bus(const char *folder, const char *connector, char *path,
			       size_t capacity)
{
	/* DisplayPort's own adapter comes first: there the ddc link may be that of a dongle. */
	static const char *const places[] = { "i2c-[0-9]*", "ddc/i2c-dev/i2c-[0-9]*" };
	const char *const card = strncmp(connector, "card", 4) == 0 ? "" : "card[0-9]-";

	for (size_t i = 0; i < sizeof(places) / sizeof(places[0]); i++) {
		char pattern[PATH_MAX];
		glob_t found = { 0 };

		snprintf(pattern, sizeof(pattern), "%s/%s%s/%s", folder, card, connector,
			 places[i]);
		const size_t count = glob(pattern, 0, NULL, &found) ? 0 : found.gl_pathc;

		if (count == 1)
			snprintf(path, capacity, "/dev%s", strrchr(found.gl_pathv[0], '/'));
		globfree(&found);
		if (count == 1)
			return DEVG_OK;
		if (count)
			return devg_error_set(DEVG_ERR_INVALID,
					      "%s: several cards have it; name one, as in card0-%s",
					      connector, connector);
	}
	return devg_error_set(DEVG_ERR_NOT_FOUND,
			      "%s: no connector of that name in %s has an I2C bus (is the i2c-dev "
			      "module loaded?)",
			      connector, folder);
}
