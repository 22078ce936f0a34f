/* SPDX-License-Identifier: MIT */
/*
 * The table of everything that a driver can hold a pointer to, and plain memory.
 *
 * Each bucket is a digital search tree: the next bit of an address's hash chooses the child at each
 * level. That keeps the depth logarithmic with no rebalancing, and with no table that has to grow.
 */
#include "udi-adapter/env/env.h"

/* Lies just before the address that the driver sees. */
struct dvg_udi_object {
	_Alignas(max_align_t) struct dvg_udi_object *children[2]; /* a spare has only the first */
	size_t bytes;
	enum dvg_udi_kind kind;
};

static const char *const kind_names[] = {
	[DVG_UDI_BLOCK] = "control block", [DVG_UDI_BUFFER] = "buffer",
	[DVG_UDI_MEMORY] = "allocation",   [DVG_UDI_END] = "channel",
	[DVG_UDI_PIO] = "PIO handle",
};

/* The link to the object at that address, or else the empty one where it would go. */
static struct dvg_udi_object **link_to(devg_udi *env, const void *pointer)
{
	uint32_t hash = (uint32_t)((uintptr_t)pointer >> 3) * UINT32_C(0x9e3779b1);
	struct dvg_udi_object **link = &env->live[hash >> (32 - DVG_UDI_BUCKET_BITS)];

	for (hash <<= DVG_UDI_BUCKET_BITS; *link && *link + 1 != pointer; hash <<= 1)
		link = &(*link)->children[hash >> 31];
	return link;
}

static void *publish(devg_udi *env, struct dvg_udi_object *object)
{
	*link_to(env, object + 1) = object;
	return object + 1;
}

/* Any leaf below an object may take its place, as their hashes start alike. */
static void withdraw(devg_udi *env, struct dvg_udi_object *object)
{
	struct dvg_udi_object **const link = link_to(env, object + 1), **to_leaf = link;
	struct dvg_udi_object *leaf = object;

	while (leaf->children[0] || leaf->children[1]) {
		to_leaf = &leaf->children[!leaf->children[0]];
		leaf = *to_leaf;
	}
	*to_leaf = NULL;
	if (leaf == object)
		return;
	memcpy(leaf->children, object->children, sizeof(leaf->children));
	memset(object->children, 0, sizeof(object->children));
	*link = leaf;
}

static void destroy(struct dvg_udi_object *object)
{
	void *const payload = object + 1;

	if (object->kind == DVG_UDI_BUFFER)
		devg_host_free(((struct dvg_udi_buffer *)payload)->data);
	if (object->kind == DVG_UDI_END)
		devg_host_free(((struct dvg_udi_end *)payload)->own_context);
	devg_host_free(object);
}

/* A root with a second child is rotated until it has none, so that no stack is needed. */
static void destroy_trees(struct dvg_udi_object **roots, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		while (roots[i]) {
			struct dvg_udi_object *const root = roots[i];
			struct dvg_udi_object *const second = root->children[1];

			roots[i] = second ? second : root->children[0];
			if (second) {
				root->children[1] = second->children[0];
				second->children[0] = root;
			} else {
				destroy(root);
			}
		}
	}
}

void *dvg_udi_allocate(devg_udi *env, size_t bytes, size_t extra_bytes)
{
	void *memory = NULL;

	if (bytes <= DVG_UDI_MAX_ALLOC)
		memory = devg_host_alloc(bytes + extra_bytes);
	if (bytes <= DVG_UDI_MAX_ALLOC && !memory) {
		destroy_trees(env->spare, DVG_COUNT(env->spare));
		memory = devg_host_alloc(bytes + extra_bytes);
	}
	if (!memory)
		dvg_udi_out_of_memory(env, bytes);
	return memory;
}

void *dvg_udi_new(devg_udi *env, enum dvg_udi_kind kind, size_t bytes)
{
	struct dvg_udi_object *const object = dvg_udi_allocate(env, bytes, sizeof(*object));

	if (!object)
		return NULL;
	object->bytes = bytes;
	object->kind = kind;
	return publish(env, object);
}

void *dvg_udi_reuse(devg_udi *env, enum dvg_udi_kind kind)
{
	struct dvg_udi_object *const object = env->spare[kind];

	if (!object)
		return NULL;
	env->spare[kind] = object->children[0];
	object->children[0] = NULL;
	return publish(env, object);
}

void *dvg_udi_find(devg_udi *env, enum dvg_udi_kind kind, const void *pointer)
{
	struct dvg_udi_object *const object = env ? *link_to(env, pointer) : NULL;

	return object && object->kind == kind ? object + 1 : NULL;
}

void *dvg_udi_check(devg_udi *env, enum dvg_udi_kind kind, const void *pointer, const char *call)
{
	void *const object = dvg_udi_find(env, kind, pointer);

	if (!object)
		dvg_udi_fail(env, "called %s with %p, which is not a live %s", call, pointer,
			     kind_names[kind]);
	return object;
}

size_t dvg_udi_object_bytes(const void *object)
{
	return ((const struct dvg_udi_object *)object)[-1].bytes;
}

void dvg_udi_delete(devg_udi *env, void *pointer)
{
	struct dvg_udi_object *const object = (struct dvg_udi_object *)pointer - 1;

	withdraw(env, object);
	if (object->kind >= DVG_COUNT(env->spare)) {
		destroy(object);
		return;
	}
	object->children[0] = env->spare[object->kind];
	env->spare[object->kind] = object;
}

void dvg_udi_delete_all(devg_udi *env)
{
	destroy_trees(env->live, DVG_COUNT(env->live));
	destroy_trees(env->spare, DVG_COUNT(env->spare));
}

void udi_mem_alloc(udi_mem_alloc_call_t *callback, udi_cb_t *gcb, udi_size_t size,
		   udi_ubit8_t flags)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);

	(void)flags; /* all memory is zeroed and movable */
	if (block)
		dvg_udi_hand_over(env, block, (udi_op_t *)callback,
				  dvg_udi_new(env, DVG_UDI_MEMORY, size));
}

void udi_mem_free(void *target_mem)
{
	devg_udi *const env = dvg_udi_current();

	if (target_mem && dvg_udi_check(env, DVG_UDI_MEMORY, target_mem, __func__))
		dvg_udi_delete(env, target_mem);
}
