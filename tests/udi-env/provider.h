/* SPDX-License-Identifier: MIT */
/* A gfx provider of another make, which a test describes in tables. It naks nothing. */
#ifndef TESTS_UDI_ENV_PROVIDER_H
#define TESTS_UDI_ENV_PROVIDER_H

#include "tests/udi-env/rig.h"

#define FOREIGN_ENGINES 3
#define FOREIGN_PROPERTIES 34
#define FOREIGN_NODES 20
#define FOREIGN_PALETTE FOREIGN_ENGINES /* the other buffers have their engine's number */
#define FOREIGN_SIDE 128		/* of every buffer but that one */

struct foreign_unit {
	uint32_t values[FOREIGN_PROPERTIES];
	udi_gfx_range_segment_t ranges[FOREIGN_PROPERTIES][2];
	struct devg_udi_node tree[FOREIGN_NODES];
};

struct foreign_buffer {
	uint32_t entry_bytes;
	uint8_t bytes[FOREIGN_SIDE * FOREIGN_SIDE * 4];
};

extern struct foreign {
	struct foreign_unit connector, second_connector, engines[FOREIGN_ENGINES];
	bool has_second_connector;
	struct foreign_buffer buffers[FOREIGN_ENGINES + 1];
	/* Called after a property of the connector is set, if not NULL. */
	void (*connector_changed)(void);
	size_t entries_written;
} foreign;

/* Resets the rig to a connector of 64 by 48 pixels, fed by engine 0, which has no format yet. */
void foreign_reset(void);
void foreign_allow(struct foreign_unit *unit, uint32_t property, uint32_t value, int32_t first,
		   int32_t last);
/* Gives an engine a tree that takes these fields, red first, from words of `bytes`. */
void foreign_describe(uint32_t engine, uint32_t bytes, const uint8_t shifts[4],
		      const uint8_t widths[4]);
/* Turns that tree into one that looks the words up in the palette. */
void foreign_add_palette(uint32_t engine);
uint32_t foreign_entry(uint32_t buffer, uint32_t x, uint32_t y);
devg_status foreign_open(devg_device **device);

#endif
