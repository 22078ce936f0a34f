/* SPDX-License-Identifier: MIT */
/*
 * The area is cut into bands of rows at the top and bottom edges of the layers, and each band into
 * spans at their left and right edges:
 *
 *	+---------------------------+
 *	|             0             |	Within a span the same layers show everywhere, so what is
 *	+------+----------+---------+	hidden behind an opaque one is dropped once for the band.
 *	|  0   |   0, 1   |    0    |
 *	+------+----+-----+----+----+	Rows are written from top to bottom and left to right, a
 *	|  0   |0, 1|    2     | 0  |	piece at a time. A piece goes through all its layers while
 *	+------+----+----------+----+	it is in the cache, and then to the target.
 */
#include "layers/compose.h"

#include "layers/blend.h"
#include "layers/pixel.h"
#include "layers/quantize.h"
#include "layers/rect.h"
#include "layers/sample.h"

/* Layers whose stretched rows are kept for reuse. Firmware would rather have the memory. */
#define KEPT_LAYERS (__STDC_HOSTED__ ? DVG_MAX_SCENE : 0)
#define KEPT_ARRAYS 3

/* An area this large would only push its own sources out of the cache. */
#define STREAMED_PIXELS (256 * 1024)

/* In a set of stages: no opaque one lies beneath them. */
#define ON_BLACK (1u << DVG_MAX_SCENE)

/* A layer that shows in the area, with all that can be worked out in advance. */
struct stage {
	struct devg_rect extent;
	struct dvg_sampler sampler;
	struct dvg_kept_rows kept;
	struct dvg_adjustment adjustment;
	struct dvg_blend blend;
	struct dvg_key key;
};

struct span {
	int32_t end;
	uint32_t stages; /* a bit for each that shows */
};

/* Part of a row, from `x` to before `end`, with the stages that show in it. */
struct piece {
	int32_t x, end;
	const struct span *span; /* the one that holds `x` */
	uint32_t anywhere, everywhere;
};

struct piece_buffers {
	uint8_t composed[4 * DVG_PIECE], source[4 * DVG_PIECE], extra[4 * DVG_PIECE];
	uint8_t black[4 * DVG_PIECE];
	struct dvg_sample_scratch scratch;
};

struct dvg_composer {
	const struct dvg_simd *simd, *target_simd;
	const uint8_t *gamma;
	struct dvg_quantizer *quantizer; /* for a PAL8 target */
	devg_format format;
	size_t pixel_bytes;
	size_t kept_pixels; /* the length of each array of kept rows */
	uint32_t *kept_memory;
	struct piece_buffers *buffers;
	size_t stage_count;
	struct stage stages[DVG_MAX_SCENE];
	struct span spans[2 * DVG_MAX_SCENE + 1];
};

struct dvg_composer *dvg_composer_create(devg_format target_format, uint32_t target_width)
{
	const size_t kept_pixels = DVG_ROUND_UP(target_width, DVG_CACHE_LINE / 4);
	const size_t kept_bytes = 4 * kept_pixels * KEPT_ARRAYS * KEPT_LAYERS;
	const bool indexed = target_format == DEVG_FORMAT_PAL8;
	struct dvg_composer *const composer =
		devg_host_alloc(sizeof(*composer) + DVG_CACHE_LINE + sizeof(struct piece_buffers) +
				kept_bytes + (indexed ? sizeof(struct dvg_quantizer) : 0));

	if (!composer)
		return NULL;

	uint8_t *const tail = (uint8_t *)(composer + 1);

	composer->buffers = (void *)(tail + -(uintptr_t)tail % DVG_CACHE_LINE);
	composer->kept_memory = (void *)(composer->buffers + 1);
	composer->kept_pixels = kept_pixels;
	if (indexed)
		composer->quantizer = (void *)(composer->kept_memory + kept_bytes / 4);
	composer->format = target_format;
	composer->pixel_bytes = devg_format_bits(target_format) / 8;
	composer->simd = dvg_simd_find();
	for (size_t i = 0; i < DVG_PIECE; i++)
		dvg_pixel_put(composer->buffers->black, i, DVG_OPAQUE);
	return composer;
}

void dvg_composer_destroy(struct dvg_composer *composer)
{
	devg_host_free(composer);
}

void dvg_composer_set_palette(struct dvg_composer *composer, const uint32_t palette[256])
{
	if (composer->quantizer)
		dvg_quantizer_set(composer->quantizer, palette);
}

void dvg_composer_set_gamma(struct dvg_composer *composer, const uint8_t *ramps)
{
	composer->gamma = ramps;
}

void dvg_composer_use_plain_c(struct dvg_composer *composer)
{
	composer->simd = NULL;
}

static void keep_rows(const struct dvg_composer *composer, struct stage *stage)
{
	const size_t length = composer->kept_pixels;
	uint32_t *const arrays =
		composer->kept_memory + (size_t)(stage - composer->stages) * KEPT_ARRAYS * length;

	stage->kept = (struct dvg_kept_rows){
		.taps = arrays,
		.rows = { (uint8_t *)(arrays + length), (uint8_t *)(arrays + 2 * length) },
	};
	stage->sampler.kept = &stage->kept;
}

static void prepare_stage(const struct dvg_composer *composer, struct stage *stage,
			  const struct dvg_layer *layer, bool keep_alpha)
{
	const bool filtered = dvg_layer_is_filtered(layer);

	stage->blend = dvg_blend_of(layer, filtered, keep_alpha);
	stage->key = dvg_key_of(layer);
	stage->sampler = (struct dvg_sampler){
		.simd = composer->simd,
		.scratch = &composer->buffers->scratch,
		.layer = layer,
		.image = layer->image,
		.palette = layer->image->format == DEVG_FORMAT_PAL8 ? layer->image->palette : NULL,
		.filtered = filtered,
		.premultiply = stage->blend.weighted,
		.needs_alpha = keep_alpha,
	};
	if (layer->brightness || layer->contrast || layer->saturation || layer->hue) {
		stage->adjustment = dvg_adjustment_of(layer);
		stage->sampler.adjustment = &stage->adjustment;
	}
	if (KEPT_LAYERS && layer->source.width != layer->dest.width)
		keep_rows(composer, stage);
}

/* Prefetches are best spread over a blend, which can do so if it reads the surface itself. */
static void prefetch_next_rows(struct stage *stage)
{
	struct dvg_sampler *const sampler = &stage->sampler;
	const struct dvg_layer *const layer = sampler->layer;
	const size_t rows = (size_t)DVG_MAX(layer->source.height / layer->dest.height, 1);
	const size_t ahead_bytes = rows * layer->image->stride_bytes[0];

	if (layer->image->format == DEVG_FORMAT_ARGB8888 && stage->blend.kind != DVG_BLEND_COPY &&
	    !sampler->kept && !sampler->filtered && !sampler->adjustment)
		stage->blend.ahead_bytes = ahead_bytes;
	else
		sampler->ahead_bytes = ahead_bytes;
	sampler->pixel_bytes = dvg_format_get(layer->image->format)->bits / 8;
}

/*
 * The CPU's own prefetching is best while it does nothing but run along wide rows. It cannot jump
 * to the next row of a narrow area, and it leaves the memory idle during decoding and scaling.
 */
static void plan_prefetching(struct dvg_composer *composer, struct devg_rect area)
{
	bool helps = area.width < DVG_PIECE / 2;

	for (size_t i = 0; i < composer->stage_count; i++) {
		const struct dvg_sampler *const sampler = &composer->stages[i].sampler;

		helps |= sampler->kept || dvg_format_get(sampler->image->format)->is_yuv;
	}
	for (size_t i = 0; helps && i < composer->stage_count; i++)
		prefetch_next_rows(&composer->stages[i]);
}

static void prepare_scene(struct dvg_composer *composer, const struct dvg_layer *const layers[],
			  size_t count, struct devg_rect area)
{
	bool keep_alpha = false;

	for (size_t i = 0; i < count; i++)
		keep_alpha |= (layers[i]->blend & DVG_BLEND_READS_DEST_ALPHA) != 0;
	composer->stage_count = 0;
	for (size_t i = 0; i < count; i++) {
		struct stage *const stage = &composer->stages[composer->stage_count];
		const struct devg_rect extent = dvg_layer_extent(layers[i]);

		stage->extent = dvg_rect_intersect(&extent, &area);
		if (dvg_rect_is_empty(stage->extent) || layers[i]->flags & DEVG_LAYER_HIDDEN)
			continue;
		prepare_stage(composer, stage, layers[i], keep_alpha);
		composer->stage_count++;
	}
	if (DVG_HAVE_SIMD)
		plan_prefetching(composer, area);
}

/* Whether `at` is within a range, after lowering `*end` to the range's next edge beyond `at`. */
static bool is_within(int32_t at, int32_t start, int32_t length, int32_t *end)
{
	const int32_t edge = at < start ? start : start + length;

	if (edge > at && edge < *end)
		*end = edge;
	return at >= start && at < start + length;
}

static bool hides_what_is_behind(const struct stage *stage)
{
	return stage->blend.kind == DVG_BLEND_COPY && !stage->sampler.layer->key_mode;
}

static struct span plan_span(const struct dvg_composer *composer, uint32_t candidates, int32_t x,
			     int32_t end)
{
	struct span span = { end, ON_BLACK };

	for (size_t i = composer->stage_count; i--;) {
		const struct stage *const stage = &composer->stages[i];

		if (!(candidates >> i & 1) ||
		    !is_within(x, stage->extent.x, stage->extent.width, &span.end))
			continue;
		span.stages |= 1u << i;
		if (hides_what_is_behind(stage)) {
			span.stages &= ~ON_BLACK;
			break;
		}
	}
	return span;
}

/* Fills in the spans of the band that `*band` starts, and cuts it down. Gives the stages used. */
static uint32_t plan_band(struct dvg_composer *composer, struct devg_rect *band)
{
	const int32_t right = band->x + band->width;
	int32_t bottom = band->y + band->height;
	uint32_t candidates = 0, used = 0;
	struct span *span = composer->spans;

	for (size_t i = 0; i < composer->stage_count; i++) {
		const struct devg_rect *const extent = &composer->stages[i].extent;

		if (is_within(band->y, extent->y, extent->height, &bottom))
			candidates |= 1u << i;
	}
	band->height = bottom - band->y;
	for (int32_t x = band->x; x < right; x = span++->end) {
		*span = plan_span(composer, candidates, x, right);
		used |= span->stages;
	}
	return used & ~ON_BLACK;
}

/* Reads the stage's own image or its alpha map, without palette or adjustments. */
static const uint8_t *read_raw(const struct stage *stage, const struct dvg_image *image,
			       uint8_t *buffer, int32_t x, size_t count)
{
	struct dvg_sampler raw = stage->sampler;

	raw.image = image;
	raw.palette = NULL;
	raw.adjustment = NULL;
	raw.kept = NULL;
	raw.ready = NULL;
	raw.premultiply = false;
	raw.ahead_bytes = 0;
	return dvg_sampler_read(&raw, buffer, x, count);
}

/* Lays a stage over `below`. The result is in `out`, unless it is the layer's own pixels. */
static const uint8_t *apply_stage(const struct dvg_composer *composer, const struct stage *stage,
				  const struct dvg_simd *blender, uint8_t *out,
				  const uint8_t *below, int32_t x, size_t count)
{
	struct piece_buffers *const buffers = composer->buffers;
	const struct dvg_sampler *const sampler = &stage->sampler;
	const struct dvg_layer *const layer = sampler->layer;

	if (hides_what_is_behind(stage))
		return dvg_sampler_read(sampler, out, x, count);

	const uint8_t *source = dvg_sampler_read(sampler, buffers->source, x, count);
	const uint8_t *compared = layer->key_mode & DEVG_KEY_SOURCE ? source : below;

	if (stage->blend.kind != DVG_BLEND_COPY) {
		uint8_t *const blended = layer->key_mode ? buffers->extra : out;
		const uint8_t *map = buffers->black;

		if (layer->blend & DVG_BLEND_READS_MAP)
			map = read_raw(stage, layer->alpha_map, buffers->extra, x, count);
		dvg_blend(blender, blended, source, below, map, count, &stage->blend);
		source = blended;
	}
	if (!layer->key_mode)
		return out;
	if (layer->key_mode & DEVG_KEY_SOURCE && (sampler->palette || sampler->adjustment))
		compared = read_raw(stage, layer->image,
				    source == buffers->extra ? buffers->source : buffers->extra, x,
				    count);
	dvg_key(composer->simd, out, source, below, compared, count, &stage->key);
	return out;
}

/* Whether the stage's result is already what the target wants. */
static bool writes_target(const struct dvg_composer *composer, const struct stage *stage)
{
	return composer->format == DEVG_FORMAT_XRGB8888 && !composer->gamma &&
	       stage->blend.kind != DVG_BLEND_COPY && stage->blend.alpha_or &&
	       !stage->sampler.layer->key_mode;
}

/* Applies a stage where it shows, to a piece that is in the `composed` buffer. */
static void apply_in_spans(const struct dvg_composer *composer, unsigned index,
			   const struct piece *piece)
{
	const struct span *span = piece->span;

	for (int32_t x = piece->x; x < piece->end; x = span++->end) {
		if (!(span->stages >> index & 1))
			continue;
		while (span->end < piece->end && span[1].stages >> index & 1)
			span++;

		const size_t count = (size_t)(DVG_MIN(span->end, piece->end) - x);
		uint8_t *const out = composer->buffers->composed + 4 * (x - piece->x);
		const uint8_t *const result = apply_stage(composer, &composer->stages[index],
							  composer->simd, out, out, x, count);

		if (result != out)
			dvg_copy(composer->simd, out, result, count);
	}
}

static void write_target(const struct dvg_composer *composer, uint8_t *target,
			 const uint8_t *pixels, size_t count)
{
	if (composer->gamma) {
		dvg_apply_gamma(composer->buffers->composed, pixels, count, composer->gamma);
		pixels = composer->buffers->composed;
	}
	if (composer->quantizer)
		dvg_quantize(composer->quantizer, target, pixels, count);
	else
		dvg_pack(composer->target_simd, target, pixels, count, composer->format);
}

static void compose_piece(const struct dvg_composer *composer, uint8_t *target,
			  const struct piece *piece)
{
	const size_t count = (size_t)(piece->end - piece->x);
	uint8_t *const composed = composer->buffers->composed;
	const uint8_t *pixels = piece->anywhere & ON_BLACK ? composer->buffers->black : composed;

	for (uint32_t rest = piece->anywhere & ~ON_BLACK; rest; rest &= rest - 1) {
		const unsigned index = (unsigned)__builtin_ctz(rest);
		const struct stage *const stage = &composer->stages[index];

		if (!(piece->everywhere >> index & 1)) {
			if (pixels != composed)
				dvg_copy(composer->simd, composed, pixels, count);
			pixels = composed;
			apply_in_spans(composer, index, piece);
		} else if (rest >> index == 1 && writes_target(composer, stage)) {
			apply_stage(composer, stage, composer->target_simd, target, pixels,
				    piece->x, count);
			return;
		} else {
			pixels = apply_stage(composer, stage, composer->simd, composed, pixels,
					     piece->x, count);
		}
	}
	write_target(composer, target, pixels, count);
}

static struct piece piece_of(const struct span *span, int32_t x, int32_t end)
{
	while (span->end <= x)
		span++;

	struct piece piece = { x, end, span, span->stages, span->stages };

	while (span++->end < end) {
		piece.anywhere |= span->stages;
		piece.everywhere &= span->stages;
	}
	return piece;
}

static void compose_row(const struct dvg_composer *composer, uint8_t *row, int32_t x, int32_t right)
{
	const size_t pixel_bytes = composer->pixel_bytes;
	const size_t to_next_line = -(uintptr_t)(row + (size_t)x * pixel_bytes) % DVG_CACHE_LINE;
	/* A short first piece lets the rest start on cache lines, which streaming needs. */
	const size_t head = composer->target_simd != composer->simd && pixel_bytes % 2 == 0 ?
				    to_next_line / pixel_bytes :
				    0;

	for (int32_t length = head ? (int32_t)head : DVG_PIECE; x < right;
	     x += length, length = DVG_PIECE) {
		const struct piece piece = piece_of(composer->spans, x, DVG_MIN(x + length, right));

		compose_piece(composer, row + (size_t)x * pixel_bytes, &piece);
	}
}

void dvg_compose(struct dvg_composer *composer, const struct dvg_image *target,
		 const struct dvg_layer *const layers[], size_t count, struct devg_rect area)
{
	const bool streams = DVG_HAVE_SIMD && composer->simd && composer->simd->streaming &&
			     area.width * area.height >= STREAMED_PIXELS;

	composer->target_simd = streams ? composer->simd->streaming : composer->simd;
	prepare_scene(composer, layers, count, area);
	while (!dvg_rect_is_empty(area)) {
		struct devg_rect band = area;
		const uint32_t used = plan_band(composer, &band);

		for (int32_t y = band.y; y < band.y + band.height; y++) {
			for (uint32_t rest = used; rest; rest &= rest - 1)
				dvg_sampler_seek(&composer->stages[__builtin_ctz(rest)].sampler, y,
						 y > band.y);
			compose_row(composer, target->data[0] + (size_t)y * target->stride_bytes[0],
				    band.x, band.x + band.width);
		}
		area.y += band.height;
		area.height -= band.height;
	}
	if (streams)
		composer->target_simd->finish();
}
