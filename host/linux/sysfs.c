/* SPDX-License-Identifier: MIT */
/* What the kernel publishes about a PCI function, beyond what libpci reads. */
#include "host/linux/linux.h"
#include "host/posix/files.h"
#include "host/posix/range.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void dvg_linux_path(const struct linux_slot *slot, const char *file, char path[LINUX_PATH_BYTES])
{
	devg_text_format(path, LINUX_PATH_BYTES, "/sys/bus/pci/devices/%s/%s", slot->name, file);
}

int dvg_linux_open_file(const struct linux_slot *slot, const char *file, int flags)
{
	char path[LINUX_PATH_BYTES];

	dvg_linux_path(slot, file, path);
	return dvg_fd_avoid_stdio(open(path, flags | O_CLOEXEC));
}

bool dvg_linux_read_flag(const struct linux_slot *slot, const char *file)
{
	const int fd = dvg_linux_open_file(slot, file, O_RDONLY);
	char digit = '0';

	if (fd < 0)
		return false;
	const bool set = read(fd, &digit, 1) == 1 && digit != '0';

	close(fd);
	return set;
}

bool dvg_linux_write_flag(const struct linux_slot *slot, const char *file, bool value)
{
	const int fd = dvg_linux_open_file(slot, file, O_WRONLY);

	if (fd < 0)
		return false;
	/* Without the newline, "rom" takes a 0 for a 1. */
	const bool written = write(fd, value ? "1\n" : "0\n", 2) == 2;

	close(fd);
	return written;
}

bool dvg_linux_bound_driver(const struct linux_slot *slot, char name[LINUX_NAME_BYTES])
{
	char path[LINUX_PATH_BYTES], target[256] = "";

	dvg_linux_path(slot, "driver", path);
	if (readlink(path, target, sizeof(target) - 1) < 0)
		return false;
	const char *const slash = strrchr(target, '/');

	devg_text_format(name, LINUX_NAME_BYTES, "%s", slash ? slash + 1 : target);
	return true;
}

/* A line is "  fd000000-fdffffff : name", and is indented under the range that holds it. */
bool dvg_linux_memory_user(const struct linux_slot *slot, const struct dvg_bar *bar,
			   char name[LINUX_NAME_BYTES])
{
	FILE *const file = fopen("/proc/iomem", "re");
	size_t bar_indent = SIZE_MAX;
	bool found = false;
	char line[256];

	while (file && fgets(line, sizeof(line), file)) {
		char *rest;
		const size_t indent = strspn(line, " ");
		const uint64_t start = strtoull(line, &rest, 16);

		line[strcspn(line, "\n")] = '\0';
		rest = strstr(rest, " : ");
		if (!rest || !dvg_range_holds(bar->base, bar->bytes, start, 1))
			continue;
		if (strcmp(rest + 3, slot->name) == 0) {
			bar_indent = indent;
		} else if (indent > bar_indent && strcmp(rest + 3, "BOOTFB") != 0) {
			/* BOOTFB only marks the range; a driver that uses it is listed too. */
			devg_text_format(name, LINUX_NAME_BYTES, "%s", rest + 3);
			found = true;
		}
	}
	if (file)
		fclose(file);
	return found;
}
