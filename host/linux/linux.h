/* SPDX-License-Identifier: MIT */
/* A real PCI function, found by libpci and reached through sysfs. Shared by this folder. */
#ifndef HOST_LINUX_LINUX_H
#define HOST_LINUX_LINUX_H

#include "host/host.h"

#define LINUX_NAME_BYTES 64
#define LINUX_PATH_BYTES 128

/* As sysfs spells it: "0000:00:02.0". */
struct linux_slot {
	char name[24];
};

/* A BAR or a legacy range: mapped if it is memory, and a file to read and write if it is ports. */
struct linux_range {
	int fd;
	uint8_t *pages;
	size_t mapped_bytes;
	uint8_t *start; /* within `pages` */
};

struct linux_bus {
	struct dvg_bus bus;
	struct linux_slot slot;
	int lock_fd, config_fd;
	bool enabled_by_us;
	bool rom_is_shadow;
	struct linux_range bars[DVG_PCI_BARS];
	struct linux_range vga_window, vga_ports;
	char no_legacy[160]; /* why those two are out of reach, or empty */
};

/* sysfs.c: the files in the function's folder. Those that give -1 or false set errno. */
void dvg_linux_path(const struct linux_slot *slot, const char *file, char path[LINUX_PATH_BYTES]);
int dvg_linux_open_file(const struct linux_slot *slot, const char *file, int flags);
bool dvg_linux_read_flag(const struct linux_slot *slot, const char *file);
bool dvg_linux_write_flag(const struct linux_slot *slot, const char *file, bool value);
bool dvg_linux_bound_driver(const struct linux_slot *slot, char name[LINUX_NAME_BYTES]);

/* Finds what else has claimed part of a BAR, such as the firmware's frame buffer. Needs root. */
bool dvg_linux_memory_user(const struct linux_slot *slot, const struct dvg_bar *bar,
			   char name[LINUX_NAME_BYTES]);

/* access.c */
extern const struct dvg_bus_ops dvg_linux_ops;
devg_status dvg_linux_open_ranges(struct linux_bus *device);

#endif
