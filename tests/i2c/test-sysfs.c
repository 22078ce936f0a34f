/* SPDX-License-Identifier: MIT */
/* The reading of /sys/class/drm, on a copy of its layout. */
#include "tests/support/harness.h"
#include "tools/common/files.h"
#include "tools/edid/linux-drm.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static char folder[64], visits[256];

static void make_folder(void)
{
	snprintf(folder, sizeof(folder), "test-sysfs.XXXXXX");
	CU_ASSERT_FATAL(mkdtemp(folder) != NULL);
	visits[0] = '\0';
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *walk)
{
	(void)file, (void)type, (void)walk;
	return remove(path);
}

static void remove_folder(void)
{
	CHECK_EQUAL(nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

static void make_file(const char *name, const char *text)
{
	char path[256];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
	CHECK_OK(file_write(path, text, strlen(text)));
}

static void note_visit(const struct edid_input *input, void *user)
{
	char *const log = user;

	snprintf(log + strlen(log), sizeof(visits) - strlen(log), "%s=%.*s ", input->source,
		 (int)input->bytes, (const char *)input->data);
}

static void visits_connected_monitors_in_order(void)
{
	make_folder();
	CHECK_FAILS(linux_drm_visit(folder, note_visit, visits), DEVG_ERR_NOT_FOUND,
		    "no connected monitor");
	make_file("card0-VGA-1/status", "connected\n");
	make_file("card0-VGA-1/edid", "");
	make_file("card0-DP-3/status", "disconnected\n");
	make_file("card0-DP-3/edid", "stale");
	CHECK_FAILS(linux_drm_visit(folder, note_visit, visits), DEVG_ERR_NOT_FOUND,
		    "card0-VGA-1 is connected, but");
	make_file("card0-DP-10/status", "connected\n");
	make_file("card0-DP-10/edid", "ten");
	make_file("card0-DP-2/status", "unknown\n");
	make_file("card0-DP-2/edid", "two");
	CHECK_OK(linux_drm_visit(folder, note_visit, visits));
	CU_ASSERT_STRING_EQUAL(visits, "card0-DP-2=two card0-DP-10=ten ");
	remove_folder();
}

static void finds_the_bus_of_a_connector(void)
{
	char path[64];

	make_folder();
	make_file("card0-DP-1/i2c-12/name", "");
	make_file("card0-DP-1/ddc/i2c-dev/i2c-3/name", "");
	make_file("card0-HDMI-A-1/ddc/i2c-dev/i2c-4/name", "");
	make_file("card1-HDMI-A-1/ddc/i2c-dev/i2c-5/name", "");
	CHECK_OK(linux_drm_find_bus(folder, "DP-1", path, sizeof(path)));
	CU_ASSERT_STRING_EQUAL(path, "/dev/i2c-12");
	CHECK_OK(linux_drm_find_bus(folder, "card1-HDMI-A-1", path, sizeof(path)));
	CU_ASSERT_STRING_EQUAL(path, "/dev/i2c-5");
	CHECK_FAILS(linux_drm_find_bus(folder, "HDMI-A-1", path, sizeof(path)), DEVG_ERR_INVALID,
		    "several cards");
	CHECK_FAILS(linux_drm_find_bus(folder, "A-1", path, sizeof(path)), DEVG_ERR_NOT_FOUND,
		    "no connector");
	remove_folder();
}

TEST_MAIN(TEST(visits_connected_monitors_in_order), TEST(finds_the_bus_of_a_connector))
