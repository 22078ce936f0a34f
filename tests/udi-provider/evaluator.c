/* SPDX-License-Identifier: MIT */
#define UDI_GFX_VERSION 0x101

#include "tests/udi-provider/evaluator.h"
#include "tests/support/harness.h"

#include <stdlib.h>
#include <string.h>
#include <udi_gfx.h>

#define OP(name) UDI_GFX_OPERATOR_##name
#define MAX_BUFFERS 8 /* of one engine */

struct buffer {
	uint32_t index;
	struct devg_udi_buffer info;
	uint8_t *data;
};

struct node {
	struct devg_udi_node code;
	uint32_t value;
	uint32_t pixel; /* for which `value` holds */
	bool busy;
};

/* A colour is a value too: 0xAARRGGBB. */
struct engine {
	devg_udi *udi;
	uint32_t number;
	struct node *nodes;
	uint32_t node_count;
	struct buffer buffers[MAX_BUFFERS];
	uint32_t buffer_count;
	uint32_t unit_width, unit_height;
	const uint32_t *input; /* the picture so far */
	uint32_t screen_width, screen_height;
	uint32_t pixel, x, y, behind;
	bool unsound;
};

static uint32_t get(const struct engine *engine, uint32_t property)
{
	uint32_t value = 0;

	CHECK_OK(devg_udi_get(engine->udi, DEVG_UDI_ENGINE, engine->number, property, &value));
	return value;
}

static const struct buffer *load_buffer(struct engine *engine, uint32_t index)
{
	for (uint32_t i = 0; i < engine->buffer_count; i++) {
		if (engine->buffers[i].index == index)
			return &engine->buffers[i];
	}
	CHECK_EQUAL(engine->buffer_count < MAX_BUFFERS, true);

	struct buffer *buffer = &engine->buffers[engine->buffer_count++];
	const struct devg_udi_buffer *info = &buffer->info;
	buffer->index = index;
	CHECK_OK(devg_udi_buffer_info(engine->udi, index, &buffer->info));
	CHECK_EQUAL(info->flags & UDI_GFX_BUFFER_INFO_FLAG_R, UDI_GFX_BUFFER_INFO_FLAG_R);
	CHECK_EQUAL(info->bits % 8, 0);

	const size_t row_bytes = (size_t)info->width * info->bits / 8;
	const struct devg_rect all = { 0, 0, (int32_t)info->width, (int32_t)info->height };
	buffer->data = malloc(row_bytes * info->height);
	CHECK_OK(
		devg_udi_buffer_read(engine->udi, index, &all, buffer->data, row_bytes, row_bytes));
	return buffer;
}

static uint32_t read_entry(struct engine *engine, uint32_t index, uint32_t entry, uint32_t bits)
{
	const struct buffer *buffer = load_buffer(engine, index);
	uint32_t value = 0;

	engine->unsound |= bits != buffer->info.bits;
	if (engine->unsound || entry >= buffer->info.width * buffer->info.height)
		return 0;
	for (uint32_t i = 0; i < bits / 8; i++)
		value |= (uint32_t)buffer->data[(size_t)entry * bits / 8 + i] << 8 * i;
	return value;
}

static uint32_t component(uint32_t color, uint32_t which)
{
	return color >> (which == UDI_GFX_COMPONENT_ALPHA ? 24 : 16 - 8 * which) & 0xff;
}

static uint32_t rgb(struct engine *engine, uint32_t red, uint32_t green, uint32_t blue)
{
	engine->unsound |= (red | green | blue) > 255;
	return 0xff000000 | red << 16 | green << 8 | blue;
}

static uint32_t left(uint32_t value, uint32_t bits)
{
	return bits < 32 ? value << bits : 0;
}

static uint32_t right(uint32_t value, uint32_t bits)
{
	return bits < 32 ? value >> bits : 0;
}

static uint32_t ones(uint32_t bits)
{
	return left(1, bits) - 1;
}

static uint32_t rotate_left(uint32_t value, uint32_t places, uint32_t bits)
{
	value &= ones(bits);
	return bits ? (left(value, places % bits) | right(value, bits - places % bits)) &
			       ones(bits) :
		      0;
}

static uint32_t divide(int64_t dividend, uint32_t divisor)
{
	return divisor ? (uint32_t)(dividend / (int32_t)divisor) : 0;
}

static uint32_t evaluate(struct engine *engine, uint32_t index);

/* YUV and YIQ are left out: their rounding is not defined, so no exact tree can use them. */
static uint32_t operate(struct engine *engine, uint32_t op, uint32_t a, uint32_t b, uint32_t c)
{
	switch (op) {
	case OP(RGB):
		return rgb(engine, a, b, c);
	case OP(I):
		return rgb(engine, a, a, a);
	case OP(ALPHA):
		engine->unsound |= b > 255;
		return (a & 0xffffff) | b << 24;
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
		return c ? rotate_left(a, c - b % c, c) : 0;
	case OP(ROL):
		return rotate_left(a, b, c);
	case OP(SAR):
		return right(a & ones(c), b) |
		       (right(a, c - 1) & 1 ? ones(c) & ~right(ones(c), b) : 0);
	case OP(SAL):
		return left(a, b + c) | (a & 1 ? ones(b + c) : 0);
	case OP(AND):
		return a & b;
	case OP(OR):
		return a | b | c;
	case OP(NOT):
		return ~a;
	case OP(XOR):
		return a ^ b ^ c;
	case OP(NEG):
		return -a;
	case OP(SEG):
		return right(a, b) & ones(c);
	case OP(RANGE):
		return (int32_t)a > (int32_t)b ? b : (int32_t)a < (int32_t)c ? c : a;
	case OP(CONST):
		return a;
	case OP(ATTR):
		return get(engine, a + b);
	case OP(SWITCH):
		return c ? evaluate(engine, b + a % c) : 0;
	case OP(BUFFER):
		return read_entry(engine, a, b, c);
	case OP(X):
		return engine->x;
	case OP(Y):
		return engine->y;
	case OP(TX):
		return engine->x / engine->unit_width;
	case OP(TY):
		return engine->y / engine->unit_height;
	case OP(TXOFF):
		return engine->x % engine->unit_width;
	case OP(TYOFF):
		return engine->y % engine->unit_height;
	case OP(INPUT):
		return component(engine->behind, a);
	case OP(DINPUT):
		return a < engine->screen_width && b < engine->screen_height ?
			       component(engine->input[b * engine->screen_width + a], c) :
			       0;
	default:
		engine->unsound = true;
		return 0;
	}
}

/* How many of an operator's arguments, from the first on, refer to nodes. */
static uint32_t references(uint32_t op)
{
	static const uint8_t counts[] = {
		[OP(RGB)] = 3,	  [OP(I)] = 1,	    [OP(ALPHA)] = 2, [OP(ADD)] = 2,
		[OP(SUB)] = 2,	  [OP(MUL)] = 2,    [OP(DIV)] = 2,   [OP(MAD)] = 3,
		[OP(FRC)] = 3,	  [OP(SHR)] = 2,    [OP(SHL)] = 2,   [OP(ROR)] = 3,
		[OP(ROL)] = 3,	  [OP(SAR)] = 3,    [OP(SAL)] = 2,   [OP(AND)] = 2,
		[OP(OR)] = 2,	  [OP(NOT)] = 1,    [OP(XOR)] = 2,   [OP(NEG)] = 1,
		[OP(SEG)] = 1,	  [OP(RANGE)] = 3,  [OP(ATTR)] = 1,  [OP(SWITCH)] = 1,
		[OP(BUFFER)] = 2, [OP(DINPUT)] = 2,
	};

	return op < sizeof(counts) ? counts[op] : 0;
}

static uint32_t evaluate(struct engine *engine, uint32_t index)
{
	if (index >= engine->node_count || engine->nodes[index].busy) {
		engine->unsound = true;
		return 0;
	}
	struct node *node = &engine->nodes[index];
	const struct devg_udi_node *code = &node->code;
	const bool is_fixed = code->op == OP(ATTR) && !code->arg[0] && node->pixel;
	uint32_t operands[3];

	if (node->pixel == engine->pixel || is_fixed)
		return node->value;
	node->busy = true;
	for (uint32_t i = 0; i < 3; i++)
		operands[i] = i < references(code->op) && code->arg[i] ?
				      evaluate(engine, code->arg[i]) :
				      code->arg[i];
	node->value = operate(engine, code->op, operands[0], operands[1], operands[2]);
	node->pixel = engine->pixel;
	node->busy = false;
	return node->value;
}

static uint32_t over(uint32_t color, uint32_t behind)
{
	const uint32_t alpha = color >> 24;
	uint32_t result = 0xff;

	for (uint32_t i = 0; i < 3; i++)
		result = result << 8 |
			 (component(color, i) * alpha + component(behind, i) * (255 - alpha) +
			  127) / 255;
	return result;
}

static int64_t modulo(int64_t value, int64_t size)
{
	return (value % size + size) % size;
}

/* Applies CLIP. False where the engine defers to its input. */
static bool place(struct engine *engine, int64_t x, int64_t y, int64_t width, int64_t height,
		  uint32_t clip)
{
	if (clip == UDI_GFX_CLIP_INPUT && (x < 0 || y < 0 || x >= width || y >= height))
		return false;
	if (clip == UDI_GFX_CLIP_CARRY_X)
		y += (x - modulo(x, width)) / width;
	if (clip == UDI_GFX_CLIP_CARRY_Y)
		x += (y - modulo(y, height)) / height;
	engine->x = (uint32_t)modulo(x, width);
	engine->y = (uint32_t)modulo(y, height);
	return true;
}

static void draw(struct engine *engine, uint32_t *pixels)
{
	const int64_t left_edge = (int32_t)get(engine, UDI_GFX_PROP_TRANSLATEX);
	const int64_t top_edge = (int32_t)get(engine, UDI_GFX_PROP_TRANSLATEY);
	const uint32_t width = get(engine, UDI_GFX_PROP_WIDTH);
	const uint32_t height = get(engine, UDI_GFX_PROP_HEIGHT);
	const uint32_t clip = get(engine, UDI_GFX_PROP_CLIP);

	for (uint32_t y = 0; y < engine->screen_height; y++) {
		for (uint32_t x = 0; x < engine->screen_width; x++, pixels++) {
			if (!place(engine, x - left_edge, y - top_edge, width, height, clip))
				continue;
			engine->pixel++;
			engine->behind = *pixels;
			*pixels = over(evaluate(engine, 0), *pixels);
		}
	}
}

static void render(devg_udi *udi, uint32_t number, uint32_t depth, uint32_t *pixels, uint32_t width,
		   uint32_t height)
{
	const size_t count = (size_t)width * height;
	struct engine engine = {
		.udi = udi, .number = number, .screen_width = width, .screen_height = height
	};

	CHECK_EQUAL(depth < 256, true);
	if (number == UINT32_MAX) {
		for (size_t i = 0; i < count; i++)
			pixels[i] = 0xff000000;
		return;
	}
	render(udi, get(&engine, UDI_GFX_PROP_INPUT), depth + 1, pixels, width, height);
	if (get(&engine, UDI_GFX_PROP_ENABLE) != UDI_GFX_PROP_ENABLE_ENABLED)
		return;

	CHECK_EQUAL(get(&engine, UDI_GFX_PROP_COLOR_BITS), 8);
	engine.unit_width = get(&engine, UDI_GFX_PROP_UNIT_WIDTH);
	engine.unit_height = get(&engine, UDI_GFX_PROP_UNIT_HEIGHT);
	engine.node_count = get(&engine, UDI_GFX_PROP_OPERATOR_COUNT);
	engine.nodes = calloc(engine.node_count, sizeof(*engine.nodes));
	for (uint32_t i = 0; i < engine.node_count; i++)
		CHECK_OK(devg_udi_operator(udi, number, i, &engine.nodes[i].code));
	uint32_t *input = memcpy(malloc(count * sizeof(*pixels)), pixels, count * sizeof(*pixels));
	engine.input = input;
	draw(&engine, pixels);
	for (uint32_t i = 0; i < engine.buffer_count; i++)
		free(engine.buffers[i].data);
	free(input);
	free(engine.nodes);
	CHECK_EQUAL(engine.unsound, false);
}

void evaluate_connector(devg_udi *udi, uint32_t connector, uint32_t *pixels, uint32_t width,
			uint32_t height)
{
	uint32_t enable = 0, input = UINT32_MAX;

	CHECK_OK(devg_udi_get(udi, DEVG_UDI_CONNECTOR, connector, UDI_GFX_PROP_ENABLE, &enable));
	if (enable == UDI_GFX_PROP_ENABLE_ENABLED)
		CHECK_OK(devg_udi_get(udi, DEVG_UDI_CONNECTOR, connector, UDI_GFX_PROP_INPUT,
				      &input));
	render(udi, input, 0, pixels, width, height);
}
