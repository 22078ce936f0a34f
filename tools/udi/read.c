/* SPDX-License-Identifier: MIT */
/* Asks a provider all about one unit. The provider may be anyone's, and so wrong. */
#include "tools/udi/unit.h"

#include <stdio.h>

#define MAX_INDEX_DEPTH 8 /* of the part of a tree that computes a buffer's index */

static devg_status add_property(devg_udi *udi, struct unit *unit, struct property_name names,
				bool even_without_range)
{
	for (size_t i = 0; i < unit->property_count; i++) {
		if (unit->properties[i].names.number == names.number)
			return DEVG_OK;
	}
	if (unit->property_count == UNIT_MAX_PROPERTIES)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "more than %d properties",
				      UNIT_MAX_PROPERTIES);

	struct unit_property *property = &unit->properties[unit->property_count];
	property->names = names;
	devg_status status =
		devg_udi_range(udi, unit->kind, unit->number, names.number, property->segments,
			       UNIT_MAX_SEGMENTS, &property->segment_count);
	if (!status && property->segment_count > UNIT_MAX_SEGMENTS)
		status = devg_error_set(DEVG_ERR_UNSUPPORTED,
					"the range of property %u has more than %d segments",
					names.number, UNIT_MAX_SEGMENTS);
	if (!status)
		status =
			devg_udi_get(udi, unit->kind, unit->number, names.number, &property->value);
	/* Some providers give a property a value but no range. */
	if (!status && (property->segment_count || property->value || even_without_range))
		unit->property_count++;
	return status;
}

static bool find_value(const struct unit *unit, uint32_t number, uint32_t *value)
{
	for (size_t i = 0; i < unit->property_count; i++) {
		if (unit->properties[i].names.number == number) {
			*value = unit->properties[i].value;
			return true;
		}
	}
	return false;
}

/* The value of a reference, if it is the same for every pixel. */
static bool fixed_value(const struct unit *unit, uint32_t reference, int depth, uint32_t *value)
{
	uint32_t a, b;

	*value = 0;
	if (!reference || reference >= unit->node_count || depth == MAX_INDEX_DEPTH)
		return !reference;

	const struct devg_udi_node *node = &unit->nodes[reference];
	if (node->op == UDI_GFX_OPERATOR_CONST) {
		*value = node->arg[0];
		return true;
	}
	if (!fixed_value(unit, node->arg[0], depth + 1, &a))
		return false;
	if (node->op == UDI_GFX_OPERATOR_ATTR)
		return find_value(unit, a + node->arg[1], value);
	if (node->op != UDI_GFX_OPERATOR_ADD || !fixed_value(unit, node->arg[1], depth + 1, &b))
		return false;
	*value = a + b + node->arg[2];
	return true;
}

static devg_status add_buffer(devg_udi *udi, struct unit *unit, uint32_t index)
{
	for (size_t i = 0; i < unit->buffer_count; i++) {
		if (unit->buffers[i].index == index)
			return DEVG_OK;
	}
	if (unit->buffer_count == UNIT_MAX_BUFFERS)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "more than %d buffers",
				      UNIT_MAX_BUFFERS);
	unit->buffers[unit->buffer_count].index = index;
	return devg_udi_buffer_info(udi, index, &unit->buffers[unit->buffer_count++].info);
}

enum mark {
	UNSEEN,
	ON_PATH,
	SOUND
};

static void check_node(struct unit *unit, uint32_t index, uint8_t *marks);

static void check_reference(struct unit *unit, uint32_t from, uint32_t to, uint8_t *marks)
{
	if (to >= unit->node_count)
		snprintf(unit->fault, sizeof(unit->fault),
			 "node %u refers to node %u, which is past the end", from, to);
	else if (to && marks[to] == ON_PATH)
		snprintf(unit->fault, sizeof(unit->fault), "node %u depends on itself", to);
	else if (to && marks[to] == UNSEEN)
		check_node(unit, to, marks);
}

/* Notes the first fault at or below a node. */
static void check_node(struct unit *unit, uint32_t index, uint8_t *marks)
{
	const struct devg_udi_node *node = &unit->nodes[index];
	const struct operator_name *names = operator_name(node->op);

	if (!names) {
		snprintf(unit->fault, sizeof(unit->fault), "node %u has an unknown operator",
			 index);
		return;
	}
	marks[index] = ON_PATH;
	for (size_t i = 0; names->arguments[i] == 'n' && !unit->fault[0]; i++)
		check_reference(unit, index, node->arg[i], marks);
	/* A SWITCH has a first node to choose from, and their number. */
	for (uint32_t i = 0;
	     node->op == UDI_GFX_OPERATOR_SWITCH && i < node->arg[2] && !unit->fault[0]; i++)
		check_reference(unit, index, node->arg[1] + i, marks);
	marks[index] = SOUND;
}

static devg_status read_tree(devg_udi *udi, struct unit *unit)
{
	uint8_t marks[UNIT_MAX_NODES] = { UNSEEN };
	uint32_t count = 0, index;
	devg_status status = DEVG_OK;

	find_value(unit, UDI_GFX_PROP_OPERATOR_COUNT, &count);
	if (count > UNIT_MAX_NODES)
		return devg_error_set(DEVG_ERR_UNSUPPORTED, "a tree of %u nodes; the limit is %d",
				      count, UNIT_MAX_NODES);
	unit->node_count = count;
	for (uint32_t i = 0; i < count && !status; i++) {
		const struct devg_udi_node *node = &unit->nodes[i];

		status = devg_udi_operator(udi, unit->number, i, &unit->nodes[i]);
		if (!status && node->op == UDI_GFX_OPERATOR_ATTR && !node->arg[0])
			status = add_property(
				udi, unit, (struct property_name){ .number = node->arg[1] }, true);
	}
	for (uint32_t i = 0; i < count && !status; i++) {
		if (unit->nodes[i].op == UDI_GFX_OPERATOR_BUFFER &&
		    fixed_value(unit, unit->nodes[i].arg[0], 0, &index))
			status = add_buffer(udi, unit, index);
	}
	if (!status && count)
		check_node(unit, 0, marks);
	return status;
}

devg_status unit_read(devg_udi *udi, enum devg_udi_unit kind, uint32_t number, bool extended,
		      struct unit *unit)
{
	devg_status status = DEVG_OK;

	unit->kind = kind;
	unit->number = number;
	unit->property_count = unit->node_count = unit->buffer_count = 0;
	unit->fault[0] = '\0';
	for (const struct property_name *names = property_names(kind); names->name && !status;
	     names++) {
		if (extended || names->number < UDI_GFX_PROP_CUSTOM)
			status = add_property(udi, unit, *names, false);
	}
	return status || kind != DEVG_UDI_ENGINE ? status : read_tree(udi, unit);
}
