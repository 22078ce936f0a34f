/* SPDX-License-Identifier: MIT */
/*
 * Operator trees. The functions below follow the steps of docs/pixels.md, but where the compositor
 * would compute a value they emit the node that computes it, leaving out steps that change nothing.
 * The constants are those of that page.
 */
#include "udi-adapter/provider/emit.h"

#define ALPHA UDI_GFX_COMPONENT_ALPHA
#define CHANNELS 4
#define M1_SOURCES (DEVG_M1_SOURCE_ALPHA | DEVG_M1_DEST_ALPHA | DEVG_M1_MAP)
#define M2_SHIFT 8 /* from DEVG_M1_* to DEVG_M2_* */
#define FACTORS_MASK (DEVG_BLEND_TEST(0) | 0xffff)

struct tree {
	struct emitter out;
	struct devg_layer layer;
	const struct image *image, *map;
	bool is_own, is_filtered, is_weighted, needs_alpha;
	ref skip; /* 1 where the layer leaves the pixel alone; ZERO if that is nowhere */
};

struct axis {
	ref tap[2], fraction;
};

static void skip_where(struct tree *tree, ref condition)
{
	struct emitter *out = &tree->out;

	tree->skip = tree->skip ? emit(out, OP(OR), tree->skip, condition, 0) : condition;
}

/* ---- Position ---- */

static struct axis locate(struct tree *tree, uint32_t op, int32_t origin, int32_t source,
			  int32_t dest, int32_t size)
{
	struct emitter *out = &tree->out;
	const uint32_t flags = tree->layer.flags;
	const bool passes_edge = origin + source > size;
	ref position = emit(out, op, 0, 0, 0);
	uint32_t fraction_bits = 0;
	struct axis axis = { { ZERO, ZERO }, ZERO };

	if (source != dest || tree->is_filtered) {
		const ref odd = emit(out, OP(ADD), position, position, 1);
		const ref length = constant(out, source * 64);

		position = emit(out, OP(FRC), odd, length, constant(out, dest));
		fraction_bits = 7;
	}
	if (passes_edge && !(flags & (DEVG_LAYER_EDGE_CLAMP | DEVG_LAYER_EDGE_WRAP))) {
		const ref nearest = shift_right(out, position, fraction_bits);

		skip_where(tree, exceeds(out, nearest, constant(out, size - origin - 1)));
	}
	if (tree->is_filtered) {
		position = limit(out, plus(out, position, -64), (source - 1) * 128);
		axis.fraction = field(out, position, 0, 7);
	}
	position = shift_right(out, position, fraction_bits);
	for (int32_t i = 0; i <= tree->is_filtered; i++) {
		ref tap = plus(out, position, origin + i);

		if (passes_edge && flags & DEVG_LAYER_EDGE_WRAP)
			tap = scale(out, emit(out, OP(DIV), tap, constant(out, size), 0), -size,
				    tap);
		else if (passes_edge)
			tap = limit(out, tap, size - 1);
		axis.tap[i] = tap;
	}
	return axis;
}

/* ---- Decoding a tap ---- */

static ref fetch(struct tree *tree, const struct image *image, uint32_t part, ref x, ref y)
{
	struct emitter *out = &tree->out;
	const struct plane plane = dvg_image_plane(image, part);
	const bool is_map = image == tree->map;
	const ref width = tree->is_own && !is_map && !part && plane.width == image->width ?
				  property(out, UDI_GFX_PROP_WIDTH) :
				  constant(out, (int32_t)plane.width);
	const ref entry = emit(out, OP(MAD), y, width, x);
	const ref first =
		property(out, is_map ? UDI_GFX_DEVG_PROP_ALPHA_MAP : UDI_GFX_DEVG_PROP_IMAGE);

	return emit(out, OP(BUFFER), plus(out, first, (int32_t)part), entry, plane.bits);
}

static void fetch_yuv(struct tree *tree, ref luma, ref x, ref y, ref yuv[3])
{
	struct emitter *out = &tree->out;
	const struct image *image = tree->image;
	const devg_format format = image->format;

	if (format == DEVG_FORMAT_AYUV) {
		for (uint32_t i = 0; i < 3; i++)
			yuv[i] = field(out, luma, 16 - 8 * i, 8);
	} else if (format < DEVG_FORMAT_AYUV) {
		/* An entry is a pixel's Y with the U or the V of its pair. */
		const uint32_t y_bit =
			format == DEVG_FORMAT_UYVY || format == DEVG_FORMAT_VYUY ? 8 : 0;
		const bool v_first = format >= DEVG_FORMAT_YVYU;
		const ref odd = emit(out, OP(OR), x, ZERO, 1);

		yuv[0] = field(out, luma, y_bit, 8);
		yuv[1 + v_first] =
			field(out, fetch(tree, image, 0, plus(out, odd, -1), y), 8 - y_bit, 8);
		yuv[2 - v_first] = field(out, fetch(tree, image, 0, odd, y), 8 - y_bit, 8);
	} else {
		const uint32_t across = format == DEVG_FORMAT_YUV410 ? 2 : 1;

		x = shift_right(out, x, across);
		y = shift_right(out, y, format == DEVG_FORMAT_YUV422 ? 0 : across);
		const ref chroma = fetch(tree, image, 1, x, y);
		yuv[0] = luma;
		yuv[1] = format == DEVG_FORMAT_NV12 ? field(out, chroma, 0, 8) : chroma;
		yuv[2] = format == DEVG_FORMAT_NV12 ? field(out, chroma, 8, 8) :
						      fetch(tree, image, 2, x, y);
	}
}

/* UDI's own YUV operator is full range, so the conversion is spelled out. */
static void convert_yuv(struct tree *tree, const ref yuv[3], ref color[3])
{
	struct emitter *out = &tree->out;
	static const int16_t terms[3][3] = { { 0, 13075, -7117 },
					     { -3209, -6660, 4354 },
					     { 16525, 0, -8842 } };
	const ref luma = shift_right(out, scale(out, yuv[0], 9539, ZERO), 8);

	for (uint32_t c = 0; c < 3; c++) {
		ref sum = plus(out, luma, terms[c][2]);

		for (uint32_t i = 0; i < 2; i++) {
			const int32_t weight = terms[c][i];

			if (weight) {
				const ref term =
					scale(out, yuv[1 + i], DVG_MAX(weight, -weight), ZERO);

				sum = emit(out, weight < 0 ? OP(SUB) : OP(ADD), sum,
					   shift_right(out, term, 8), 0);
			}
		}
		color[c] = to_channel(out, sum, 5);
	}
}

static uint32_t channel_bits(devg_format format, uint32_t channel)
{
	if (format == DEVG_FORMAT_RGB565 && channel == UDI_GFX_COMPONENT_GREEN)
		return 6;
	return format == DEVG_FORMAT_RGB565 || format == DEVG_FORMAT_ARGB1555 ? 5 : 8;
}

static void unpack_rgb(struct tree *tree, ref word, ref color[3])
{
	struct emitter *out = &tree->out;
	uint32_t lowest = 0;

	for (uint32_t c = 3; c--;) {
		const uint32_t bits = channel_bits(tree->image->format, c);

		color[c] = field(out, word, lowest, bits);
		/* Two copies side by side, of which the top 8 bits remain. */
		if (bits < 8)
			color[c] = shift_right(out, scale(out, color[c], (1 << bits) + 1, ZERO),
					       2 * bits - 8);
		lowest += bits;
	}
}

/* Gives the entry as it is stored. */
static ref decode(struct tree *tree, ref x, ref y, ref color[CHANNELS])
{
	struct emitter *out = &tree->out;
	const devg_format format = tree->image->format;
	const ref entry = fetch(tree, tree->image, 0, x, y);
	ref word = entry;

	if (format == DEVG_FORMAT_PAL8)
		word = emit(out, OP(BUFFER), property(out, UDI_GFX_DEVG_PROP_PALETTE), entry, 32);
	if (format >= DEVG_FORMAT_YUY2) {
		ref yuv[3];

		fetch_yuv(tree, entry, x, y, yuv);
		convert_yuv(tree, yuv, color);
	} else {
		unpack_rgb(tree, word, color);
	}
	if (!tree->needs_alpha)
		color[ALPHA] = ZERO;
	else if (format == DEVG_FORMAT_ARGB1555)
		color[ALPHA] = scale(out, field(out, word, 15, 1), 255, ZERO);
	else if (format == DEVG_FORMAT_PAL8 || format == DEVG_FORMAT_ARGB8888 ||
		 format == DEVG_FORMAT_AYUV)
		color[ALPHA] = field(out, word, 24, 8);
	else
		color[ALPHA] = constant(out, 255);
	return entry;
}

/* ---- Adjusting a tap ---- */

static int32_t sine(int32_t angle)
{
	const int32_t half = (int32_t)((uint32_t)angle & 127);
	const int32_t t = half * (128 - half);
	const int32_t value = 4096 * t / (20480 - t);

	return (uint32_t)angle & 128 ? -value : value;
}

static void adjust(struct tree *tree, ref color[3])
{
	struct emitter *out = &tree->out;
	const struct devg_layer *layer = &tree->layer;
	const int32_t contrast = 128 + layer->contrast;
	const int32_t gain = contrast * (128 + layer->saturation);
	const int32_t kc = gain * sine(layer->hue + 64) / 16384;
	const int32_t ks = gain * sine(layer->hue) / 16384;
	static const uint8_t luma_weights[3] = { 77, 150, 29 };
	/* How much of the red and of the blue difference the hue turns into each channel. */
	static const int16_t turns[3][2] = { { 0, 203 }, { 63, -103 }, { -324, 0 } };
	ref luma = constant(out, 128), difference[3];

	for (uint32_t c = 0; c < 3; c++)
		luma = scale(out, color[c], luma_weights[c], luma);
	luma = shift_right(out, luma, 8);
	for (uint32_t c = 0; c < 3; c++)
		difference[c] = emit(out, OP(SUB), color[c], luma, 0);
	const ref base = plus(out, scale(out, luma, contrast * 2048, ZERO),
			      (128 + layer->brightness - contrast) * 262144 + 131072);
	for (uint32_t c = 0; c < 3; c++) {
		ref sum = scale(out, difference[c], 256 * kc, base);

		for (uint32_t i = 0; i < 2; i++) {
			if (turns[c][i] && ks)
				sum = scale(out, difference[2 * i], turns[c][i] * ks, sum);
		}
		color[c] = to_channel(out, sum, 18);
	}
}

/* ---- Keys ---- */

static ref join(struct tree *tree, const ref color[3])
{
	struct emitter *out = &tree->out;

	return scale(out, scale(out, color[0], 256, color[1]), 256, color[2]);
}

static void apply_key(struct tree *tree, ref value, uint32_t key)
{
	struct emitter *out = &tree->out;
	const ref differs = limit(out, emit(out, OP(XOR), value, ZERO, key), 1);

	skip_where(tree, tree->layer.key_mode & DEVG_KEY_SHOW ? differs : from(out, 1, differs));
}

static void apply_source_key(struct tree *tree, ref entry, const ref color[3])
{
	const devg_format format = tree->image->format;
	uint32_t key = 0;

	if (format == DEVG_FORMAT_PAL8) {
		apply_key(tree, entry, tree->layer.key & 0xff);
		return;
	}
	for (uint32_t c = 0; c < 3; c++) {
		const uint32_t bits = channel_bits(format, c);
		const uint32_t kept = tree->layer.key >> (16 - 8 * c) & 0xff & (0xff00U >> bits);

		key = key << 8 | kept | kept >> bits;
	}
	apply_key(tree, join(tree, color), key);
}

/* ---- Filtering ---- */

#define MAP CHANNELS /* the alpha map travels through the filter as a fifth channel */

static void read_tap(struct tree *tree, ref x, ref y, ref color[CHANNELS + 1])
{
	struct emitter *out = &tree->out;
	const struct devg_layer *layer = &tree->layer;
	const ref entry = decode(tree, x, y, color);

	if (layer->key_mode & DEVG_KEY_SOURCE)
		apply_source_key(tree, entry, color);
	if (layer->brightness || layer->contrast || layer->saturation || layer->hue)
		adjust(tree, color);
	for (uint32_t c = 0; c < 3 && tree->is_weighted; c++)
		color[c] = multiply(out, color[c], color[ALPHA]);
	color[MAP] = tree->map ? fetch(tree, tree->map, 0, x, y) : ZERO;
}

static void mix(struct tree *tree, ref a[CHANNELS + 1], const ref b[CHANNELS + 1], ref fraction)
{
	struct emitter *out = &tree->out;
	const ref rest = from(out, 128, fraction);

	for (uint32_t c = 0; c <= MAP; c++) {
		if (a[c] != b[c]) {
			const ref part = emit(out, OP(MAD), a[c], rest, constant(out, 64));

			a[c] = shift_right(out, emit(out, OP(MAD), b[c], fraction, part), 7);
		}
	}
}

static void sample(struct tree *tree, ref color[CHANNELS + 1])
{
	const struct devg_rect *source = &tree->layer.source, *dest = &tree->layer.dest;
	const struct axis x = locate(tree, OP(X), source->x, source->width, dest->width,
				     (int32_t)tree->image->width);
	const struct axis y = locate(tree, OP(Y), source->y, source->height, dest->height,
				     (int32_t)tree->image->height);
	ref right[CHANNELS + 1], lower[CHANNELS + 1];

	read_tap(tree, x.tap[0], y.tap[0], color);
	if (!tree->is_filtered)
		return;
	read_tap(tree, x.tap[1], y.tap[0], right);
	mix(tree, color, right, x.fraction);
	read_tap(tree, x.tap[0], y.tap[1], lower);
	read_tap(tree, x.tap[1], y.tap[1], right);
	mix(tree, lower, right, x.fraction);
	mix(tree, color, lower, y.fraction);
}

/* ---- Blending ---- */

static ref behind(struct tree *tree, uint32_t channel)
{
	struct emitter *out = &tree->out;

	return emit(out, OP(INPUT), channel, 0, 0);
}

/* M1 if `which` is 0, and M2 if it is 1. */
static ref multiplier(struct tree *tree, const ref color[CHANNELS + 1], uint32_t which)
{
	struct emitter *out = &tree->out;
	const uint32_t mode = tree->layer.blend >> which * M2_SHIFT;
	const int32_t global = !(mode & DEVG_M1_GLOBAL) ? 255 :
			       which			? tree->layer.m2 :
							  tree->layer.m1;
	ref value;

	if (mode & DEVG_M1_SOURCE_ALPHA)
		value = color[ALPHA];
	else if (mode & DEVG_M1_DEST_ALPHA)
		value = behind(tree, ALPHA);
	else if (mode & DEVG_M1_MAP)
		value = color[MAP];
	else
		return constant(out, global);
	return global == 255 ? value : multiply(out, value, constant(out, global));
}

static ref factor(struct tree *tree, uint32_t name, const ref multipliers[2], ref other)
{
	struct emitter *out = &tree->out;
	/* On colour a factor is one of these four, or with INVERSE 255 less that. */
	enum {
		M1,
		M2,
		OTHER,
		NOTHING,
		INVERSE
	};
	static const uint8_t meanings[16] = {
		[DEVG_FACTOR_ZERO] = NOTHING, [DEVG_FACTOR_ONE] = INVERSE | NOTHING,
		[DEVG_FACTOR_OTHER] = OTHER,  [DEVG_FACTOR_INV_OTHER] = INVERSE | OTHER,
		[DEVG_FACTOR_M1] = M1,	      [DEVG_FACTOR_INV_M1] = INVERSE | M1,
		[DEVG_FACTOR_M1_A0] = M1,     [DEVG_FACTOR_INV_M1_A0] = INVERSE | M1,
		[DEVG_FACTOR_M1_A1] = M1,     [DEVG_FACTOR_INV_M1_A1] = INVERSE | M1,
		[DEVG_FACTOR_M2] = M2,	      [DEVG_FACTOR_INV_M2] = INVERSE | M2,
		[DEVG_FACTOR_M2_A0] = M2,     [DEVG_FACTOR_INV_M2_A0] = INVERSE | M2,
		[DEVG_FACTOR_M2_A1] = M2,     [DEVG_FACTOR_INV_M2_A1] = INVERSE | M2,
	};
	const ref values[] = { multipliers[0], multipliers[1], other, ZERO };
	const uint32_t meaning = meanings[name % 16];

	return meaning & INVERSE ? from(out, 255, values[meaning % INVERSE]) : values[meaning];
}

static void blend(struct tree *tree, ref color[CHANNELS + 1], const ref multipliers[2])
{
	struct emitter *out = &tree->out;
	const uint32_t mode = tree->layer.blend;

	for (uint32_t c = 0; c < 3; c++) {
		const ref dest = behind(tree, c);
		const ref dest_factor = factor(tree, mode, multipliers, color[c]);
		const ref rest = emit(out, OP(MAD), dest, dest_factor, constant(out, 127));
		const ref source_factor =
			tree->is_weighted ?
				constant(out, mode & DEVG_M1_GLOBAL ? tree->layer.m1 : 255) :
				factor(tree, mode >> 8, multipliers, dest);

		color[c] = limit(out, over_255(out, color[c], source_factor, rest), 255);
	}
}

static void test_alpha(struct tree *tree, const ref multipliers[2])
{
	struct emitter *out = &tree->out;
	/* The outcomes in which each enum devg_comparison fails. */
	enum {
		LESS = 1,
		EQUAL = 2,
		GREATER = 4
	};
	static const uint8_t fails[8] = { LESS | EQUAL | GREATER, 0,	EQUAL | GREATER, GREATER,
					  LESS | GREATER,	  LESS, LESS | EQUAL,	 EQUAL };
	const ref outcome =
		limit(out, emit(out, OP(SUB), multipliers[0], multipliers[1], (uint32_t)-1), 2);
	const ref bits =
		emit(out, OP(SHR), constant(out, fails[tree->layer.blend % 8]), outcome, 0);

	skip_where(tree, field(out, bits, 0, 1));
}

static bool is_ordinary_blend(uint32_t mode)
{
	return (mode & FACTORS_MASK) == DEVG_FACTORS(DEVG_FACTOR_M1, DEVG_FACTOR_INV_M1);
}

static void describe(struct tree *tree)
{
	struct emitter *out = &tree->out;
	const uint32_t mode = tree->layer.blend;
	/* The ALPHA operator does the ordinary blend, and shows a client what the engine is for. */
	const bool uses_operator = is_ordinary_blend(mode) && !tree->is_weighted;
	ref color[CHANNELS + 1], opacity = ZERO;

	tree->skip = ZERO;
	sample(tree, color);
	if (tree->layer.key_mode & DEVG_KEY_DEST) {
		ref dest[3];

		for (uint32_t c = 0; c < 3; c++)
			dest[c] = behind(tree, c);
		apply_key(tree, join(tree, dest), tree->layer.key);
	}
	if (uses_operator) {
		opacity = multiplier(tree, color, 0);
	} else if (mode) {
		ref multipliers[2];

		for (uint32_t i = 0; i < 2; i++)
			multipliers[i] = multiplier(tree, color, i);
		if (mode & DEVG_BLEND_TEST(0))
			test_alpha(tree, multipliers);
		else
			blend(tree, color, multipliers);
	}
	if (tree->skip) {
		const ref shown = from(out, 1, tree->skip);

		opacity =
			emit(out, OP(MUL), shown, uses_operator ? opacity : constant(out, 255), 0);
	}
	const ref rgb = emit(out, OP(RGB), color[0], color[1], color[2]);
	if (uses_operator || tree->skip)
		emit(out, OP(ALPHA), rgb, opacity, 0);
}

uint32_t dvg_tree_node(struct connector *connector, uint32_t index, uint32_t wanted,
		       struct node *node)
{
	const struct engine *engine = &connector->config.engines[index];
	struct tree tree = { .out.last = UINT16_MAX };
	const struct devg_layer *layer = &tree.layer;

	tree.image = dvg_engine_layer(connector, index, &tree.layer);
	if (layer->blend & (DEVG_M1_MAP | DEVG_M2_MAP))
		tree.map = dvg_image_find(connector->provider, engine->value[CUSTOM(ALPHA_MAP)]);
	tree.is_own = tree.image == &engine->own;
	tree.needs_alpha = layer->blend & (DEVG_M1_SOURCE_ALPHA | DEVG_M2_SOURCE_ALPHA);
	tree.is_filtered = (layer->source.width != layer->dest.width ||
			    layer->source.height != layer->dest.height) &&
			   !(layer->flags & DEVG_LAYER_REPLICATE) &&
			   !(layer->key_mode & DEVG_KEY_SOURCE);
	tree.is_weighted = tree.is_filtered && is_ordinary_blend(layer->blend) &&
			   (layer->blend & M1_SOURCES) == DEVG_M1_SOURCE_ALPHA;

	describe(&tree);
	const uint32_t count = UINT16_MAX - tree.out.last;
	if (wanted < count) {
		tree.out = (struct emitter){ .last = (ref)count, .wanted = wanted, .found = node };
		describe(&tree);
	}
	return count;
}
