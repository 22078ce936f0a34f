/* SPDX-License-Identifier: MIT */
/* A unit as text and as JSON. */
#include "tools/common/json.h"
#include "tools/udi/unit.h"

#include <stdio.h>
#include <string.h>

#define RANGE_COLUMN 42
#define LINE_WIDTH 72 /* past which no further segment starts */

static int print_number(const struct unit_property *property, int32_t value)
{
	return property->names.is_hex ? printf("%#x", (unsigned)value) : printf("%d", value);
}

static int print_range_segment(const struct unit_property *property,
			       const struct devg_udi_segment *segment)
{
	int length = print_number(property, segment->first);

	if (segment->last == segment->first)
		return length;
	length += printf("..");
	length += print_number(property, segment->last);
	return length + (segment->step == 1 ? 0 : printf(" by %d", segment->step));
}

static bool is_fixed(const struct unit_property *property)
{
	const struct devg_udi_segment *only = &property->segments[0];

	return property->segment_count == 1 && only->first == only->last &&
	       only->first == (int32_t)property->value;
}

static void print_property(const struct unit_property *property)
{
	char name[32];
	int column = property->names.name ? printf("  %-19s", property->names.name) :
					    printf("  %-19u", property->names.number);

	column += print_number(property, (int32_t)property->value);
	if (property_value_name(&property->names, property->value, name))
		column += printf(" (%s)", name);
	if (!property->segment_count)
		printf("%*sno range", RANGE_COLUMN - column, "");
	for (size_t i = 0; i < property->segment_count && !is_fixed(property); i++) {
		if (i)
			column += printf(",");
		if (column > LINE_WIDTH) {
			putchar('\n');
			column = 0;
		}
		column += printf("%*s", column < RANGE_COLUMN ? RANGE_COLUMN - column : 1, "");
		column += print_range_segment(property, &property->segments[i]);
	}
	putchar('\n');
}

static void print_node(const struct unit *unit, size_t index)
{
	const struct devg_udi_node *node = &unit->nodes[index];
	const struct operator_name *names = operator_name(node->op);
	const char *arguments = names ? names->arguments : "kkk";

	if (names)
		printf("  %5zu  %s", index, names->name);
	else
		printf("  %5zu  operator %u", index, node->op);
	for (size_t i = 0; arguments[i]; i++)
		printf("%s%s%d", i ? ", " : " ", arguments[i] == 'n' && node->arg[i] ? "@" : "",
		       (int32_t)node->arg[i]);
	for (size_t i = 0; i < unit->property_count && node->op == UDI_GFX_OPERATOR_ATTR; i++) {
		const struct property_name *property = &unit->properties[i].names;

		if (!node->arg[0] && property->number == node->arg[1] && property->name)
			printf(" (%s)", property->name);
	}
	putchar('\n');
}

static bool are_alike(const struct unit *a, const struct unit *b)
{
	if (!b || a->kind != DEVG_UDI_ENGINE || b->kind != DEVG_UDI_ENGINE ||
	    a->node_count != b->node_count || a->property_count != b->property_count ||
	    memcmp(a->nodes, b->nodes, a->node_count * sizeof(a->nodes[0])) != 0)
		return false;
	for (size_t i = 0; i < a->property_count; i++) {
		if (a->properties[i].names.number != b->properties[i].names.number)
			return false;
	}
	return true;
}

static bool differ(const struct unit_property *a, const struct unit_property *b)
{
	return a->value != b->value || a->segment_count != b->segment_count ||
	       memcmp(a->segments, b->segments, a->segment_count * sizeof(a->segments[0])) != 0;
}

void unit_print_text(const struct unit *unit, const struct unit *earlier)
{
	const bool is_brief = are_alike(unit, earlier);

	if (is_brief)
		printf("engine %u: like engine %u, but\n", unit->number, earlier->number);
	else
		printf("%s %u\n", unit_kind_name(unit->kind), unit->number);
	for (size_t i = 0; i < unit->property_count; i++) {
		if (!is_brief || differ(&unit->properties[i], &earlier->properties[i]))
			print_property(&unit->properties[i]);
	}
	for (size_t i = 0; i < unit->buffer_count; i++) {
		const struct devg_udi_buffer *info = &unit->buffers[i].info;

		printf("  buffer %u: %ux%u entries of %u bits%s%s\n", unit->buffers[i].index,
		       info->width, info->height, info->bits,
		       info->flags & UDI_GFX_BUFFER_INFO_FLAG_R ? ", readable" : "",
		       info->flags & UDI_GFX_BUFFER_INFO_FLAG_W ? ", writable" : "");
	}
	if (unit->node_count && !is_brief)
		puts("  operator tree:");
	for (size_t i = 0; i < unit->node_count && !is_brief; i++)
		print_node(unit, i);
	if (unit->fault[0])
		printf("  fault: %s\n", unit->fault);
}

static void add_property(json_object *properties, const struct unit_property *property)
{
	json_object *object = out_add_object(properties, NULL);
	char name[32];

	out_add_int(object, "number", property->names.number);
	out_add_text(object, "name", property->names.name);
	out_add_int(object, "value", (int32_t)property->value);
	out_add_text(object, "meaning",
		     property_value_name(&property->names, property->value, name) ? name : NULL);
	json_object *range = out_add_array(object, "range");
	for (size_t i = 0; i < property->segment_count; i++) {
		json_object *segment = out_add_object(range, NULL);

		out_add_int(segment, "first", property->segments[i].first);
		out_add_int(segment, "last", property->segments[i].last);
		out_add_int(segment, "step", property->segments[i].step);
	}
}

static void add_engine(json_object *object, const struct unit *unit)
{
	json_object *buffers = out_add_array(object, "buffers");
	json_object *tree = out_add_array(object, "tree");

	for (size_t i = 0; i < unit->buffer_count; i++) {
		json_object *buffer = out_add_object(buffers, NULL);

		out_add_int(buffer, "index", unit->buffers[i].index);
		out_add_int(buffer, "width", unit->buffers[i].info.width);
		out_add_int(buffer, "height", unit->buffers[i].info.height);
		out_add_int(buffer, "bits", unit->buffers[i].info.bits);
		out_add_int(buffer, "flags", unit->buffers[i].info.flags);
	}
	for (size_t i = 0; i < unit->node_count; i++) {
		const struct operator_name *names = operator_name(unit->nodes[i].op);
		json_object *node = out_add_object(tree, NULL);

		out_add_int(node, "op", unit->nodes[i].op);
		out_add_text(node, "name", names ? names->name : NULL);
		json_object *arguments = out_add_array(node, "args");
		for (size_t a = 0; a < 3; a++)
			out_add_int(arguments, NULL, (int32_t)unit->nodes[i].arg[a]);
	}
	out_add_text(object, "fault", unit->fault[0] ? unit->fault : NULL);
}

void unit_print_json(const struct unit *unit)
{
	json_object *object = out_object();

	out_add_text(object, "kind", unit_kind_name(unit->kind));
	out_add_int(object, "index", unit->number);
	json_object *properties = out_add_array(object, "properties");
	for (size_t i = 0; i < unit->property_count; i++)
		add_property(properties, &unit->properties[i]);
	if (unit->kind == DEVG_UDI_ENGINE)
		add_engine(object, unit);
	out_print(object);
}
