/* SPDX-License-Identifier: MIT */
/*
 * Learning an engine's pixel format from its operator tree.
 *
 * Trees spell the same format in many ways, so this one is not matched against patterns but run.
 * The buffer is replaced by a single word, and clearing each of its bits in turn shows which colour
 * component that bit feeds. Two more runs confirm that the buffer is read row by row.
 */
#include "udi-adapter/module/layout.h"

#define MOST_NODES 512
#define OP(name) UDI_GFX_OPERATOR_##name
#define ALPHA UDI_GFX_COMPONENT_ALPHA

/* Bit N is set if argument N of the operator is a node. */
static const uint8_t node_arguments[] = {
	[OP(RGB)] = 7,	  [OP(YUV)] = 7,    [OP(YIQ)] = 7,    [OP(I)] = 1,     [OP(ALPHA)] = 3,
	[OP(ADD)] = 3,	  [OP(SUB)] = 3,    [OP(MUL)] = 3,    [OP(DIV)] = 3,   [OP(MAD)] = 7,
	[OP(FRC)] = 7,	  [OP(SHR)] = 3,    [OP(SHL)] = 3,    [OP(ROR)] = 7,   [OP(ROL)] = 7,
	[OP(SAR)] = 7,	  [OP(SAL)] = 3,    [OP(AND)] = 3,    [OP(OR)] = 3,    [OP(NOT)] = 1,
	[OP(XOR)] = 3,	  [OP(NEG)] = 1,    [OP(SEG)] = 1,    [OP(RANGE)] = 7, [OP(ATTR)] = 1,
	[OP(SWITCH)] = 1, [OP(BUFFER)] = 3, [OP(DINPUT)] = 3,
};

struct node {
	struct devg_udi_node is;
	uint32_t value;
	bool ordered, from_buffer, is_used, is_read;
};

struct tree {
	devg_udi *udi;
	uint32_t engine, count;
	devg_status status;
	uint32_t x, y, word, index;	    /* what a run is given */
	const struct node *pixel, *palette; /* the BUFFER nodes */
	uint16_t order[MOST_NODES];	    /* each node after those that it uses */
	struct node nodes[];
};

static devg_status refuse(const struct tree *tree, devg_status status, const char *why)
{
	return devg_error_set(status, "the operator tree of UDI engine %u %s",
			      (unsigned)tree->engine, why);
}

/* A reference of 0 is the value 0, and not the root. */
static const struct node *argument(const struct tree *tree, const struct node *node, unsigned index)
{
	const uint32_t number = node->is.arg[index];

	return node_arguments[node->is.op] >> index & 1 && number ? &tree->nodes[number] : NULL;
}

static uint32_t operand(const struct tree *tree, const struct node *node, unsigned index)
{
	if (!(node_arguments[node->is.op] >> index & 1))
		return node->is.arg[index];
	return argument(tree, node, index) ? argument(tree, node, index)->value : 0;
}

static devg_status read_nodes(struct tree *tree)
{
	for (uint32_t i = 0; i < tree->count; i++) {
		struct devg_udi_node *const node = &tree->nodes[i].is;
		const devg_status status = devg_udi_operator(tree->udi, tree->engine, i, node);

		if (status)
			return status;
		if (node->op >= DVG_COUNT(node_arguments))
			return refuse(tree, DEVG_ERR_BAD_DATA, "has an unknown operator");
		for (unsigned j = 0; j < DVG_COUNT(node->arg); j++)
			if (node_arguments[node->op] >> j & 1 && node->arg[j] >= tree->count)
				return refuse(tree, DEVG_ERR_BAD_DATA,
					      "refers to a node past its end");
	}
	return DEVG_OK;
}

/* Puts a node in order if all that it uses is. Otherwise gives the first of those that is not. */
static const struct node *try_order(struct tree *tree, struct node *node)
{
	bool from_buffer = false;

	for (unsigned i = 0; i < DVG_COUNT(node->is.arg); i++) {
		const struct node *const used = argument(tree, node, i);

		if (used && !used->ordered)
			return used;
		from_buffer |= used && used->from_buffer;
	}
	node->ordered = true;
	node->from_buffer = from_buffer || node->is.op == OP(BUFFER);
	return NULL;
}

/* Depth first. The path lies in the free end of `order`, which only a cycle can overfill. */
static devg_status sort_nodes(struct tree *tree)
{
	uint32_t done = 0, top = tree->count;

	for (uint32_t i = tree->count; i--;) {
		for (const struct node *next = tree->nodes[i].ordered ? NULL : &tree->nodes[i];
		     next || top < tree->count;) {
			if (next && top == done)
				return refuse(tree, DEVG_ERR_BAD_DATA, "has a cycle");
			if (next)
				tree->order[--top] = (uint16_t)(next - tree->nodes);
			next = try_order(tree, &tree->nodes[tree->order[top]]);
			if (!next)
				tree->order[done++] = tree->order[top++];
		}
	}
	return DEVG_OK;
}

/* A tree may carry nodes that only its other formats need. */
static void mark_used(struct tree *tree)
{
	tree->nodes[0].is_used = true;
	for (uint32_t i = tree->count; i--;) {
		const struct node *const node = &tree->nodes[tree->order[i]];

		for (unsigned j = 0; j < DVG_COUNT(node->is.arg) && node->is_used; j++)
			if (argument(tree, node, j))
				tree->nodes[node->is.arg[j]].is_used = true;
	}
}

static uint32_t low_bits(uint32_t value, uint32_t count)
{
	return count < 32 ? value & ((UINT32_C(1) << count) - 1) : value;
}

static uint32_t right(uint32_t value, uint32_t count)
{
	return count < 32 ? value >> count : 0;
}

static uint32_t left(uint32_t value, uint32_t count)
{
	return count < 32 ? value << count : 0;
}

static uint32_t divide(int64_t dividend, uint32_t divisor)
{
	return divisor ? (uint32_t)(dividend / (int32_t)divisor) : 0;
}

static uint32_t rotate_right(uint32_t value, uint32_t count, uint32_t bits)
{
	value = low_bits(value, bits);
	return low_bits(right(value, count) | left(value, bits - count), bits);
}

/* Notes the pixels' buffer, or the palette, which is a buffer indexed by them. */
static uint32_t read_buffer(struct tree *tree, const struct node *node)
{
	const bool is_palette = argument(tree, node, 1) && argument(tree, node, 1)->from_buffer;
	const struct node **const first = is_palette ? &tree->palette : &tree->pixel;

	if (!*first)
		*first = node;
	for (unsigned i = 0; i < DVG_COUNT(node->is.arg); i++)
		if (operand(tree, node, i) != operand(tree, *first, i))
			tree->status = refuse(tree, DEVG_ERR_UNSUPPORTED, "mixes several entries");
	return low_bits(is_palette || !tree->index ? tree->word : tree->index, node->is.arg[2]);
}

static uint32_t read_property(struct tree *tree, struct node *node, uint32_t property)
{
	if (!node->is_read && !tree->status)
		tree->status = devg_udi_get(tree->udi, DEVG_UDI_ENGINE, tree->engine, property,
					    &node->value);
	node->is_read = true;
	return node->value;
}

static uint32_t evaluate(struct tree *tree, struct node *node)
{
	const uint32_t a = operand(tree, node, 0), b = operand(tree, node, 1);
	const uint32_t c = operand(tree, node, 2);

	switch (node->is.op) {
	case OP(RGB):
	case OP(ALPHA):
		return 0; /* component() reads their arguments */
	case OP(ADD):
		return a + b + c;
	case OP(SUB):
		return a - b - c;
	case OP(MUL):
		return a * b;
	case OP(DIV):
		return divide((int32_t)a, b);
	case OP(MAD):
		return a * b + c;
	case OP(FRC):
		return divide((int64_t)(int32_t)a * (int32_t)b, c);
	case OP(SHR):
		return right(a, b + c);
	case OP(SHL):
		return left(a, b + c);
	case OP(ROR):
		return c ? rotate_right(a, b % c, c) : 0;
	case OP(ROL):
		return c ? rotate_right(a, c - b % c, c) : 0;
	case OP(SAL):
		return left(a, b + c) | low_bits(0 - (a & 1), b + c);
	case OP(AND):
		return a & b;
	case OP(OR):
		return a | b | c;
	case OP(NOT):
		return ~a;
	case OP(XOR):
		return a ^ b ^ c;
	case OP(NEG):
		return 0 - a;
	case OP(SEG):
		return low_bits(right(a, b), c);
	case OP(RANGE):
		return (int32_t)a > (int32_t)b ? b : (int32_t)a < (int32_t)c ? c : a;
	case OP(CONST):
		return a;
	case OP(ATTR):
		return read_property(tree, node, a + b);
	case OP(BUFFER):
		return read_buffer(tree, node);
	case OP(X):
	case OP(TX):
		return tree->x;
	case OP(Y):
	case OP(TY):
		return tree->y;
	default:
		tree->status = refuse(tree, DEVG_ERR_UNSUPPORTED, "does more than show RGB pixels");
		return 0;
	}
}

static void run(struct tree *tree)
{
	for (uint32_t i = 0; i < tree->count && !tree->status; i++) {
		struct node *const node = &tree->nodes[tree->order[i]];

		if (node->is_used)
			node->value = evaluate(tree, node);
	}
}

/* The node that makes the colour, or NULL if the root is neither RGB nor RGB with an alpha. */
static const struct node *color_node(const struct tree *tree)
{
	const struct node *const node =
		tree->nodes->is.op == OP(ALPHA) ? argument(tree, tree->nodes, 0) : tree->nodes;

	return node && node->is.op == OP(RGB) ? node : NULL;
}

static uint32_t component(const struct tree *tree, unsigned channel)
{
	if (channel != ALPHA)
		return operand(tree, color_node(tree), channel);
	return tree->nodes->is.op == OP(ALPHA) ? operand(tree, tree->nodes, 1) : 0;
}

/* Each channel must come from one run of bits that feeds nothing else, and grow with it. */
static bool find_fields(struct tree *tree, uint32_t bits, struct dvg_udi_layout *layout)
{
	uint32_t full[DVG_UDI_CHANNELS];

	tree->word = UINT32_MAX;
	run(tree);
	for (unsigned channel = 0; channel < DVG_UDI_CHANNELS; channel++)
		full[channel] = component(tree, channel);
	for (uint32_t bit = 0; bit < bits; bit++) {
		bool taken = false;

		tree->word = ~(UINT32_C(1) << bit);
		run(tree);
		for (unsigned channel = 0; channel < DVG_UDI_CHANNELS; channel++) {
			if (component(tree, channel) == full[channel])
				continue;
			if (!layout->width[channel])
				layout->shift[channel] = (uint8_t)bit;
			if (taken || component(tree, channel) > full[channel] ||
			    layout->shift[channel] + layout->width[channel]++ != (int)bit)
				return false;
			taken = true;
		}
	}
	layout->bytes = (uint8_t)DVG_DIV_UP(bits, 8);
	return layout->width[0] && layout->width[1] && layout->width[2];
}

static uint32_t entry_at(struct tree *tree, uint32_t x, uint32_t y)
{
	tree->x = x;
	tree->y = y;
	run(tree);
	return operand(tree, tree->pixel, 1);
}

static devg_status find_store(struct tree *tree, struct dvg_udi_store *store)
{
	const uint32_t probe_index = 0xa5;

	mark_used(tree);
	tree->index = probe_index;
	run(tree);
	if (tree->status)
		return tree->status;
	if (!color_node(tree) || !tree->pixel)
		return refuse(tree, DEVG_ERR_UNSUPPORTED, "does not make RGB of a buffer");
	const uint32_t bits = (tree->palette ? tree->palette : tree->pixel)->is.arg[2];

	if (tree->palette &&
	    (tree->pixel->is.arg[2] != 8 || operand(tree, tree->palette, 1) != probe_index))
		return refuse(tree, DEVG_ERR_UNSUPPORTED, "has a palette without 8-bit indexes");
	tree->index = tree->palette ? probe_index : 0;
	*store =
		(struct dvg_udi_store){ .buffer = operand(tree, tree->pixel, 0),
					.palette = tree->palette ? operand(tree, tree->palette, 0) :
								   DVG_UDI_NONE };
	const uint32_t pitch = entry_at(tree, 0, 1);

	if (entry_at(tree, 0, 0) != 0 || entry_at(tree, 5, 3) != 3 * pitch + 5)
		return refuse(tree, DEVG_ERR_UNSUPPORTED, "does not read its buffer row by row");
	if (bits > 32 || !find_fields(tree, bits, &store->colors))
		return refuse(tree, DEVG_ERR_UNSUPPORTED,
			      "has no plain red, green and blue fields");
	return tree->status;
}

devg_status dvg_udi_tree_store(devg_udi *udi, uint32_t engine, struct dvg_udi_store *store)
{
	uint32_t count;
	devg_status status =
		devg_udi_get(udi, DEVG_UDI_ENGINE, engine, UDI_GFX_PROP_OPERATOR_COUNT, &count);

	if (status)
		return status;
	if (!count || count > MOST_NODES)
		return devg_error_set(count ? DEVG_ERR_UNSUPPORTED : DEVG_ERR_NOT_FOUND,
				      "UDI engine %u has %u operators; from 1 to %d are understood",
				      (unsigned)engine, (unsigned)count, MOST_NODES);
	struct tree *const tree = devg_host_alloc(sizeof(*tree) + count * sizeof(*tree->nodes));

	if (!tree)
		return DEVG_ERR_NO_MEMORY;
	tree->udi = udi;
	tree->engine = engine;
	tree->count = count;
	status = read_nodes(tree);
	if (!status)
		status = sort_nodes(tree);
	if (!status)
		status = find_store(tree, store);
	devg_host_free(tree);
	return status;
}
