/* SPDX-License-Identifier: MIT */
/* Instance attributes. They last as long as the instance, whatever their prefix says. */
#include "udi-adapter/env/env.h"

/* A tree in which each bit of a name's hash in turn chooses the branch. */
struct dvg_udi_attribute {
	struct dvg_udi_attribute *branches[2];
	udi_ubit32_t child_id;
	udi_instance_attr_list_t entry;
};

static struct dvg_udi_attribute **link_to(struct dvg_udi_instance *instance, const char *name,
					  udi_ubit32_t child_id)
{
	struct dvg_udi_attribute **link = &instance->attributes;
	const bool is_childs = *name == '@';
	uint32_t hash = is_childs ? child_id : 0;

	for (const char *c = name; *c; c++)
		hash = (hash ^ (uint8_t)*c) * UINT32_C(0x9e3779b1);
	for (; *link && (strcmp((*link)->entry.attr_name, name) != 0 ||
			 (is_childs && (*link)->child_id != child_id));
	     hash <<= 1)
		link = &(*link)->branches[hash >> 31];
	return link;
}

const udi_instance_attr_list_t *dvg_udi_attribute_find(struct dvg_udi_instance *instance,
						       const char *name, udi_ubit32_t child_id)
{
	const struct dvg_udi_attribute *const attribute = *link_to(instance, name, child_id);

	return attribute && attribute->entry.attr_type != UDI_ATTR_NONE ? &attribute->entry : NULL;
}

bool dvg_udi_attribute_put(struct dvg_udi_instance *instance, const udi_instance_attr_list_t *entry,
			   udi_ubit32_t child_id)
{
	struct dvg_udi_attribute **const link = link_to(instance, entry->attr_name, child_id);

	if (!*link)
		*link = devg_host_alloc(sizeof(**link));
	if (!*link)
		return false;
	(*link)->child_id = child_id;
	(*link)->entry = *entry;
	return true;
}

void dvg_udi_attributes_free(struct dvg_udi_instance *instance)
{
	while (instance->attributes) {
		struct dvg_udi_attribute *const attribute = instance->attributes;
		struct dvg_udi_attribute *const left = attribute->branches[0];

		/* Turning the tree until its root has one branch needs no stack. */
		instance->attributes = left ? left : attribute->branches[1];
		if (left) {
			attribute->branches[0] = left->branches[1];
			left->branches[1] = attribute;
		} else {
			devg_host_free(attribute);
		}
	}
}

void udi_instance_attr_get(udi_instance_attr_get_call_t *callback, udi_cb_t *gcb,
			   const char *attr_name, udi_ubit32_t child_ID, void *attr_value,
			   udi_size_t attr_length)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);

	if (!block)
		return;
	const udi_instance_attr_list_t *const entry =
		dvg_udi_attribute_find(env->running->instance, attr_name, child_ID);
	const size_t bytes = entry && attr_value ? DVG_MIN(attr_length, entry->attr_length) : 0;

	/* A list keeps a number little-endian, but this call gives a udi_ubit32_t. */
	if (bytes == sizeof(udi_ubit32_t) && entry->attr_type == UDI_ATTR_UBIT32)
		memcpy(attr_value, &(udi_ubit32_t){ UDI_ATTR32_GET(entry->attr_value) }, bytes);
	else if (bytes)
		memcpy(attr_value, entry->attr_value, bytes);
	if (bytes && entry->attr_type == UDI_ATTR_STRING)
		((char *)attr_value)[bytes - 1] = '\0';
	block->args[0] = entry ? entry->attr_type : UDI_ATTR_NONE;
	block->args[1] = entry ? entry->attr_length : 0;
	dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_U8_SIZE, NULL);
}

static udi_status_t store(struct dvg_udi_instance *instance, const char *name,
			  udi_ubit32_t child_id, const void *value, size_t bytes, udi_ubit8_t type)
{
	udi_instance_attr_list_t entry = { .attr_length = (udi_ubit8_t)bytes, .attr_type = type };
	udi_ubit32_t number;

	if (strlen(name) >= sizeof(entry.attr_name) || bytes > sizeof(entry.attr_value) ||
	    type >= UDI_ATTR_FILE || (bytes && !value))
		return UDI_STAT_NOT_SUPPORTED;
	udi_strcpy(entry.attr_name, name);
	if (type == UDI_ATTR_UBIT32 && bytes == sizeof(number)) {
		memcpy(&number, value, sizeof(number));
		UDI_ATTR32_SET(entry.attr_value, number)
	} else if (bytes) {
		memcpy(entry.attr_value, value, bytes);
	}
	return dvg_udi_attribute_put(instance, &entry, child_id) ? UDI_OK :
								   UDI_STAT_RESOURCE_UNAVAIL;
}

void udi_instance_attr_set(udi_instance_attr_set_call_t *callback, udi_cb_t *gcb,
			   const char *attr_name, udi_ubit32_t child_ID, const void *attr_value,
			   udi_size_t attr_length, udi_ubit8_t attr_type)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);

	if (!block)
		return;
	block->args[0] = store(env->running->instance, attr_name, child_ID, attr_value, attr_length,
			       attr_type);
	dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_U32, NULL);
}
