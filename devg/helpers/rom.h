/* SPDX-License-Identifier: MIT */
/* Finding images in an option ROM. Any bytes at all may be given. */
#ifndef DEVG_HELPERS_ROM_H
#define DEVG_HELPERS_ROM_H

#include <devg/host.h>

/* The image with that PCI code type, or as much of it as is there. */
devg_status dvg_rom_find_image(const uint8_t *rom, size_t bytes, int code_type, size_t *offset,
			       size_t *length);

/*
 * The x86 image, which has to be whole, and has less than 128 KiB. One that firmware has `started`
 * may have written to itself, so its sum goes unchecked.
 */
devg_status dvg_rom_find_bios(const uint8_t *rom, size_t bytes, bool started, size_t *offset,
			      size_t *length);

#endif
