/* SPDX-License-Identifier: MIT */
/*
 * Learning an engine's pixel format from its operator tree.
 *
 * Trees spell the same format in many ways, so this one is not matched against patterns but run.
 * The buffer is replaced by a single word, and clearing each of its bits in turn shows which colour
 * component that bit feeds. Three more runs confirm that the buffer is read row by row.
 *
 * Only the nodes that a run reaches are read, as a tree may carry others for its other formats.
 */
#include "udi-adapter/module/layout.h"

#define MOST_NODES 512
#define PROBE_INDEX 0xa5 /* a pixel that a palette has to be given unchanged */
#define OP(name) UDI_GFX_OPERATOR_##name
#define ALPHA UDI_GFX_COMPONENT_ALPHA

/* How many of an operator's arguments, from the first on, are nodes. */
static const uint8_t references[] = {
	[OP(RGB)] = 3,	  [OP(YUV)] = 3,    [OP(YIQ)] = 3,    [OP(I)] = 1,     [OP(ALPHA)] = 2,
	[OP(ADD)] = 2,	  [OP(SUB)] = 2,    [OP(MUL)] = 2,    [OP(DIV)] = 2,   [OP(MAD)] = 3,
	[OP(FRC)] = 3,	  [OP(SHR)] = 2,    [OP(SHL)] = 2,    [OP(ROR)] = 3,   [OP(ROL)] = 3,
	[OP(SAR)] = 3,	  [OP(SAL)] = 2,    [OP(AND)] = 2,    [OP(OR)] = 2,    [OP(NOT)] = 1,
	[OP(XOR)] = 2,	  [OP(NEG)] = 1,    [OP(SEG)] = 1,    [OP(RANGE)] = 3, [OP(ATTR)] = 1,
	[OP(SWITCH)] = 1, [OP(BUFFER)] = 2, [OP(DINPUT)] = 2,
};

/* What a node's value depends on, and whether it is a colour. */
enum trait {
	FROM_PLACE = 1,
	FROM_BUFFER = 2,
	COLOR = 4,
	COLOR_WITH_ALPHA = 8,
	ANY_COLOR = COLOR | COLOR_WITH_ALPHA
};

struct node {
	struct devg_udi_node code;
	uint32_t value;
	uint8_t traits;
	uint8_t run; /* the last one in which `value` was found */
	bool is_read;
};

enum {
	PIXELS,
	PALETTE /* a buffer that is indexed by the pixels */
};

/* What a BUFFER node was asked for in the last run, and what it gives. */
struct lookup {
	uint32_t buffer, entry, bits, word;
	uint8_t run;
};

struct tree {
	devg_udi *udi;
	uint32_t engine, count;
	devg_status status;
	uint8_t run;
	uint32_t x, y;
	struct lookup lookups[2];
	uint32_t color[DVG_UDI_CHANNELS]; /* the result of a run */
	struct node zero;		  /* what a reference of 0 gives, in place of the root */
	uint16_t path[MOST_NODES];	  /* from the root to the node in hand */
	struct node nodes[];
};

/* The first fault stands. */
static devg_status refuse(struct tree *tree, devg_status status, const char *why)
{
	if (!tree->status)
		tree->status = devg_error_set(status, "the operator tree of UDI engine %u %s",
					      (unsigned)tree->engine, why);
	return tree->status;
}

static void refuse_as_too_clever(struct tree *tree)
{
	refuse(tree, DEVG_ERR_UNSUPPORTED, "does more than show RGB pixels");
}

/* ---- Running the tree ---- */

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

static uint32_t shift_signed(uint32_t value, uint32_t count, uint32_t bits)
{
	const uint32_t fill = 0 - (right(value, bits - 1) & 1);

	return low_bits(right(low_bits(value ^ fill, bits), count) ^ fill, bits);
}

static uint32_t look_up(struct tree *tree, struct lookup *lookup, uint32_t buffer, uint32_t entry,
			uint32_t bits)
{
	if (lookup->run == tree->run &&
	    (lookup->buffer != buffer || lookup->entry != entry || lookup->bits != bits))
		refuse(tree, DEVG_ERR_UNSUPPORTED, "mixes several entries");
	*lookup = (struct lookup){ buffer, entry, bits, lookup->word, tree->run };
	return low_bits(lookup->word, bits);
}

/* The value of a node whose operands are a, b and c. `traits` are already theirs. */
static uint32_t operate(struct tree *tree, struct node *node, uint32_t a, uint32_t b, uint32_t c)
{
	switch (node->code.op) {
	case OP(RGB):
		tree->color[UDI_GFX_COMPONENT_RED] = a;
		tree->color[UDI_GFX_COMPONENT_GREEN] = b;
		tree->color[UDI_GFX_COMPONENT_BLUE] = c;
		node->traits = COLOR;
		return 0;
	case OP(ALPHA):
		tree->color[ALPHA] = b;
		node->traits = COLOR_WITH_ALPHA;
		return 0;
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
	case OP(SAR):
		return shift_signed(a, b, c);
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
		if (!node->run)
			tree->status = devg_udi_get(tree->udi, DEVG_UDI_ENGINE, tree->engine, a + b,
						    &node->value);
		return node->value;
	case OP(BUFFER): {
		const bool is_palette = node->traits & FROM_BUFFER;

		node->traits |= FROM_BUFFER;
		return look_up(tree, &tree->lookups[is_palette ? PALETTE : PIXELS], a, b, c);
	}
	/* The engine will have units of one pixel. */
	case OP(X):
	case OP(TX):
		node->traits = FROM_PLACE;
		return tree->x;
	case OP(Y):
	case OP(TY):
		node->traits = FROM_PLACE;
		return tree->y;
	case OP(TXOFF):
	case OP(TYOFF):
		return 0;
	default:
		refuse_as_too_clever(tree);
		return 0;
	}
}

static struct node *follow(struct tree *tree, uint32_t reference)
{
	if (reference >= tree->count)
		refuse(tree, DEVG_ERR_BAD_DATA, "refers to a node past its end");
	return reference && !tree->status ? &tree->nodes[reference] : &tree->zero;
}

/* Finds the node's value, or else gives a node whose value is needed first. */
static struct node *evaluate(struct tree *tree, struct node *node)
{
	const uint32_t op = node->code.op;
	uint32_t operands[3];

	memcpy(operands, node->code.arg, sizeof(operands));
	node->traits = 0;
	for (unsigned i = 0; i < references[op]; i++) {
		struct node *const used = follow(tree, operands[i]);

		if (used->run != tree->run)
			return used;
		if ((used->traits & ANY_COLOR) != (op == OP(ALPHA) && i == 0 ? COLOR : 0))
			refuse_as_too_clever(tree);
		operands[i] = used->value;
		node->traits |= used->traits;
	}
	if (op == OP(SWITCH)) {
		/* Properties may choose a format, but pixels may not. */
		if (node->traits)
			refuse_as_too_clever(tree);
		struct node *const chosen =
			follow(tree, operands[2] ? operands[1] + operands[0] % operands[2] : 0);

		if (chosen->run != tree->run)
			return chosen;
		node->value = chosen->value;
		node->traits = chosen->traits;
	} else if (!tree->status) {
		node->value = operate(tree, node, operands[0], operands[1], operands[2]);
	}
	node->run = tree->run;
	return NULL;
}

static devg_status read_node(struct tree *tree, uint32_t index)
{
	struct node *const node = &tree->nodes[index];

	if (node->is_read)
		return DEVG_OK;
	node->is_read = true;
	tree->status = devg_udi_operator(tree->udi, tree->engine, index, &node->code);
	if (node->code.op >= DVG_COUNT(references))
		refuse(tree, DEVG_ERR_BAD_DATA, "has an unknown operator");
	return tree->status;
}

/* Depth first, without recursion. Only a cycle makes a path that is longer than the tree. */
static void run(struct tree *tree)
{
	tree->zero.run = ++tree->run;
	tree->path[0] = 0;
	for (uint32_t depth = 1;
	     depth && !tree->status && !read_node(tree, tree->path[depth - 1]);) {
		const struct node *const next = evaluate(tree, &tree->nodes[tree->path[depth - 1]]);

		if (!next)
			depth--;
		else if (depth == tree->count)
			refuse(tree, DEVG_ERR_BAD_DATA, "has a cycle");
		else
			tree->path[depth++] = (uint16_t)(next - tree->nodes);
	}
}

/* ---- Learning from the runs ---- */

/* Each channel must come from one run of bits that feeds nothing else, and grow with it. */
static bool find_fields(struct tree *tree, struct lookup *colors, struct dvg_udi_layout *layout)
{
	uint32_t full[DVG_UDI_CHANNELS];

	colors->word = UINT32_MAX;
	run(tree);
	memcpy(full, tree->color, sizeof(full));
	for (uint32_t bit = 0; bit < colors->bits; bit++) {
		bool taken = false;

		colors->word = ~(UINT32_C(1) << bit);
		run(tree);
		for (unsigned channel = 0; channel < DVG_UDI_CHANNELS; channel++) {
			if (tree->color[channel] == full[channel])
				continue;
			if (!layout->width[channel])
				layout->shift[channel] = (uint8_t)bit;
			if (taken || tree->color[channel] > full[channel] ||
			    layout->shift[channel] + layout->width[channel]++ != (int)bit)
				return false;
			taken = true;
		}
	}
	layout->bytes = (uint8_t)DVG_DIV_UP(colors->bits, 8);
	return layout->width[0] && layout->width[1] && layout->width[2];
}

static uint32_t entry_at(struct tree *tree, uint32_t x, uint32_t y)
{
	tree->x = x;
	tree->y = y;
	run(tree);
	return tree->lookups[PIXELS].entry;
}

static devg_status find_store(struct tree *tree, struct dvg_udi_store *store)
{
	struct lookup *const pixels = &tree->lookups[PIXELS], *const palette =
								      &tree->lookups[PALETTE];

	pixels->word = PROBE_INDEX;
	const uint32_t pitch = entry_at(tree, 0, 1);
	struct lookup *const colors = palette->run ? palette : pixels;

	*store = (struct dvg_udi_store){ .buffer = pixels->buffer,
					 .palette = palette->run ? palette->buffer : DVG_UDI_NONE,
					 .pitch = pitch };
	if (!(tree->nodes[0].traits & ANY_COLOR) || !pixels->run)
		return refuse(tree, DEVG_ERR_UNSUPPORTED, "does not make RGB of a buffer");
	if (palette->run && (pixels->bits != 8 || palette->entry != PROBE_INDEX))
		return refuse(tree, DEVG_ERR_UNSUPPORTED, "has a palette without 8-bit indexes");
	if (entry_at(tree, 0, 0) != 0 || entry_at(tree, 5, 3) != 3 * pitch + 5)
		return refuse(tree, DEVG_ERR_UNSUPPORTED, "does not read its buffer row by row");
	if (colors->bits > 32 || !find_fields(tree, colors, &store->colors))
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
	status = find_store(tree, store);
	devg_host_free(tree);
	return status;
}
