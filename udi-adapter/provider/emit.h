/* SPDX-License-Identifier: MIT */
/*
 * Arithmetic that yields operator nodes instead of values.
 *
 * No tree is stored. A request runs its description twice: once to count the nodes, and once to
 * catch the one that was asked for. Nodes are numbered downwards as they are emitted, so that the
 * last is the root, node 0, and every reference points to a higher number.
 */
#ifndef UDI_PROVIDER_EMIT_H
#define UDI_PROVIDER_EMIT_H

#include "udi-adapter/provider/provider.h"

#define OP(name) UDI_GFX_OPERATOR_##name
#define ZERO 0 /* the reference that is the value 0 */

typedef uint16_t ref;

struct emitter {
	ref last; /* the number of the node that was emitted last */
	uint32_t wanted;
	struct node *found; /* NULL while counting */
	uint32_t constant_count;
	int32_t constants[24]; /* the first few, which are shared */
	ref constant_nodes[24];
};

static inline ref emit(struct emitter *out, uint32_t op, uint32_t a, uint32_t b, uint32_t c)
{
	if (--out->last == out->wanted && out->found)
		*out->found = (struct node){ op, { a, b, c } };
	return out->last;
}

static inline ref constant(struct emitter *out, int32_t value)
{
	uint32_t i = 0;

	if (!value)
		return ZERO;
	while (i < out->constant_count && out->constants[i] != value)
		i++;
	if (i < out->constant_count)
		return out->constant_nodes[i];
	const ref node = emit(out, OP(CONST), (uint32_t)value, 0, 0);
	if (i < DVG_COUNT(out->constants)) {
		out->constants[i] = value;
		out->constant_nodes[out->constant_count++] = node;
	}
	return node;
}

static inline ref property(struct emitter *out, uint32_t number)
{
	return emit(out, OP(ATTR), ZERO, number, 0);
}

static inline ref plus(struct emitter *out, ref a, int32_t value)
{
	return value ? emit(out, OP(ADD), a, ZERO, (uint32_t)value) : a;
}

/* a * factor + c */
static inline ref scale(struct emitter *out, ref a, int32_t factor, ref c)
{
	return emit(out, OP(MAD), a, constant(out, factor), c);
}

static inline ref shift_right(struct emitter *out, ref a, uint32_t bits)
{
	return bits ? emit(out, OP(SHR), a, ZERO, bits) : a;
}

static inline ref field(struct emitter *out, ref a, uint32_t lowest, uint32_t bits)
{
	return emit(out, OP(SEG), a, lowest, bits);
}

static inline ref limit(struct emitter *out, ref a, int32_t highest)
{
	return emit(out, OP(RANGE), a, constant(out, highest), ZERO);
}

/* clamp(a >> bits), for an `a` of either sign */
static inline ref to_channel(struct emitter *out, ref a, uint32_t bits)
{
	return shift_right(out, limit(out, a, (256 << bits) - 1), bits);
}

static inline ref from(struct emitter *out, int32_t value, ref a)
{
	return emit(out, OP(SUB), constant(out, value), a, 0);
}

/* (a * b + c) / 255 */
static inline ref over_255(struct emitter *out, ref a, ref b, ref c)
{
	const ref sum = emit(out, OP(MAD), a, b, c);

	return emit(out, OP(DIV), sum, constant(out, 255), 0);
}

static inline ref multiply(struct emitter *out, ref a, ref b)
{
	return over_255(out, a, b, constant(out, 127));
}

/* 1 where a exceeds b, and 0 elsewhere */
static inline ref exceeds(struct emitter *out, ref a, ref b)
{
	return limit(out, emit(out, OP(SUB), a, b, 0), 1);
}

#endif
