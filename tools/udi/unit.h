/* SPDX-License-Identifier: MIT */
/* What a UDI gfx provider says of one connector or engine, as text and as JSON. */
#ifndef TOOLS_UDI_UNIT_H
#define TOOLS_UDI_UNIT_H

#include "tools/udi/names.h"

#define UNIT_MAX_PROPERTIES 128
#define UNIT_MAX_SEGMENTS 512
#define UNIT_MAX_NODES 4096
#define UNIT_MAX_BUFFERS 32

struct unit_property {
	/* A custom property that only the tree mentions has no name. */
	struct property_name names;
	uint32_t value;
	size_t segment_count;
	struct devg_udi_segment segments[UNIT_MAX_SEGMENTS];
};

struct unit {
	enum devg_udi_unit kind;
	uint32_t number;
	size_t property_count, node_count, buffer_count;
	struct unit_property properties[UNIT_MAX_PROPERTIES];
	struct devg_udi_node nodes[UNIT_MAX_NODES];
	struct {
		uint32_t index;
		struct devg_udi_buffer info;
	} buffers[UNIT_MAX_BUFFERS];
	char fault[96]; /* what is wrong with the tree, or empty */
};

/* `extended` says that the provider has the properties of <udi_gfx_devg.h>. */
devg_status unit_read(devg_udi *udi, enum devg_udi_unit kind, uint32_t number, bool extended,
		      struct unit *unit);

/* Given an `earlier` engine with the same tree, it prints only what differs from that. */
void unit_print_text(const struct unit *unit, const struct unit *earlier);
void unit_print_json(const struct unit *unit);

#endif
