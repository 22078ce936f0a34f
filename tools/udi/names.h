/* SPDX-License-Identifier: MIT */
/* The names of UDI gfx properties, values and operators. */
#ifndef TOOLS_UDI_NAMES_H
#define TOOLS_UDI_NAMES_H

#define UDI_GFX_VERSION 0x101

#include <devg/udi.h>
#include <udi_gfx_devg.h>

struct property_name {
	const char *name;
	uint32_t number;
	bool is_hex;
	const char *values; /* the names of 0, 1, 2 and so on, each followed by a space; or NULL */
};

const char *unit_kind_name(enum devg_udi_unit kind);

/* Ends at a row without a name. The custom properties are those of devgkit's provider. */
const struct property_name *property_names(enum devg_udi_unit kind);

/* Stores the name of a value, or gives false. */
bool property_value_name(const struct property_name *property, uint32_t value, char name[32]);

struct operator_name {
	const char *name;
	const char *arguments; /* a letter each: n for a node, k for a plain number */
};

/* NULL for an unknown operator. */
const struct operator_name *operator_name(uint32_t op);

#endif
