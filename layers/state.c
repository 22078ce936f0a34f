/* SPDX-License-Identifier: MIT */
#include "layers/state.h"

#include "layers/rect.h"

#define KNOWN_FLAGS \
	(DEVG_LAYER_REPLICATE | DVG_LAYER_EDGES | DEVG_LAYER_HIDDEN | DEVG_LAYER_UNCHANGED)
#define FACTOR_BITS DEVG_FACTORS(0xf, 0xf)
#define M2_SHIFT 8 /* from a source of M1 to the same source of M2 */

static bool is_one_bit_or_none(uint32_t bits)
{
	return !(bits & (bits - 1));
}

static bool is_size(const struct devg_rect *rect)
{
	return (uint32_t)rect->width - 1 < DEVG_MAX_SIZE &&
	       (uint32_t)rect->height - 1 < DEVG_MAX_SIZE;
}

static devg_status refuse_rect(const char *name, const struct devg_rect *rect, const char *rule)
{
	return devg_error_set(DEVG_ERR_INVALID, "the %s viewport %ldx%ld at %ld,%ld %s", name,
			      (long)rect->width, (long)rect->height, (long)rect->x, (long)rect->y,
			      rule);
}

static devg_status check_viewports(struct dvg_layer *layer)
{
	static const char bad_size[] = "needs sides of 1 to 16384";
	const struct dvg_image *const image = layer->image;
	struct devg_rect *const source = &layer->source, *const dest = &layer->dest;

	_Static_assert(DEVG_MAX_SIZE == 16384, "the message states the limit");
	if (!source->x && !source->y && !source->width && !source->height) {
		source->width = (int32_t)image->width;
		source->height = (int32_t)image->height;
	}
	if (!dest->width && !dest->height) {
		dest->width = source->width;
		dest->height = source->height;
	}
	if (!is_size(source))
		return refuse_rect("source", source, bad_size);
	if ((uint32_t)source->x >= image->width || (uint32_t)source->y >= image->height)
		return refuse_rect("source", source, "starts outside the surface");
	if (!is_size(dest))
		return refuse_rect("destination", dest, bad_size);
	if (dest->x < -DVG_FARTHEST || dest->x > DVG_FARTHEST || dest->y < -DVG_FARTHEST ||
	    dest->y > DVG_FARTHEST)
		return refuse_rect("destination", dest, "is more than 2^20 pixels away");
	return DEVG_OK;
}

static bool is_blend(uint32_t blend)
{
	const uint32_t low_bits = blend & DVG_BLEND_IS_TEST ? DEVG_COMPARE_NOT_EQUAL : FACTOR_BITS;

	return !(blend & ~(DVG_M1_SOURCES | DVG_M2_SOURCES | DVG_BLEND_IS_TEST | low_bits)) &&
	       is_one_bit_or_none(blend & DVG_M1_SOURCES & ~DEVG_M1_GLOBAL) &&
	       is_one_bit_or_none(blend & DVG_M2_SOURCES & ~DEVG_M2_GLOBAL);
}

static bool is_key_mode(uint32_t mode)
{
	const uint32_t side = mode & ~(DEVG_KEY_SHOW | DEVG_KEY_HIDE), action = mode & ~side;

	return !mode || ((side == DEVG_KEY_SOURCE || side == DEVG_KEY_DEST) &&
			 (action == DEVG_KEY_SHOW || action == DEVG_KEY_HIDE));
}

static const char *find_fault(const struct dvg_layer *layer)
{
	const struct dvg_image *const image = layer->image, *const map = layer->alpha_map;
	const bool keys_index =
		(layer->key_mode & DEVG_KEY_SOURCE) && image->format == DEVG_FORMAT_PAL8;

	if (image->format == DEVG_FORMAT_A8)
		return "an a8 surface can only be an alpha map";
#ifdef DEVG_WITHOUT_YUV
	if (dvg_format_get(image->format)->is_yuv)
		return "this build has no YUV formats";
#endif
	if (layer->flags & ~KNOWN_FLAGS)
		return "it has unknown flags";
	if ((layer->flags & DVG_LAYER_EDGES) == DVG_LAYER_EDGES)
		return "an edge cannot both clamp and wrap";
	if (!is_blend(layer->blend))
		return "the blend mode has unknown bits, or two sources for one multiplier";
	if ((layer->blend & DVG_BLEND_READS_MAP) && !map)
		return "the blend mode reads an alpha map, and there is none";
	if (map && (map->format != DEVG_FORMAT_A8 || map->width < image->width ||
		    map->height < image->height))
		return "the alpha map must be a8, and as large as the surface";
	if (!is_key_mode(layer->key_mode))
		return "the key mode needs one of SOURCE and DEST, and one of SHOW and HIDE";
	if (keys_index && layer->key > UINT8_MAX)
		return "the source key of a pal8 surface is an index, at most 255";
	return NULL;
}

devg_status dvg_layer_check(const struct devg_layer *asked, const struct dvg_image *image,
			    const struct dvg_image *alpha_map, struct dvg_layer *layer)
{
	*layer = (struct dvg_layer){
		.image = image,
		.alpha_map = alpha_map,
		.source = asked->source,
		.dest = asked->dest,
		.flags = asked->flags,
		.blend = asked->blend,
		.key_mode = asked->key_mode,
		.key = asked->key & 0xffffffu,
		.m1 = asked->m1,
		.m2 = asked->m2,
		.brightness = asked->brightness,
		.contrast = asked->contrast,
		.saturation = asked->saturation,
		.hue = asked->hue,
	};
	const char *const fault = find_fault(layer);

	return fault ? devg_error_set(DEVG_ERR_INVALID, "%s", fault) : check_viewports(layer);
}

bool dvg_layer_is_scaled(const struct dvg_layer *layer)
{
	return layer->source.width != layer->dest.width ||
	       layer->source.height != layer->dest.height;
}

bool dvg_layer_is_adjusted(const struct dvg_layer *layer)
{
	return layer->brightness || layer->contrast || layer->saturation || layer->hue;
}

bool dvg_layer_reads_dest_alpha(const struct dvg_layer *layer)
{
	return layer->blend & DVG_BLEND_READS_DEST_ALPHA;
}

bool dvg_layer_overhangs(const struct dvg_layer *layer)
{
	return (uint32_t)(layer->source.x + layer->source.width) > layer->image->width ||
	       (uint32_t)(layer->source.y + layer->source.height) > layer->image->height;
}

bool dvg_layer_is_opaque(const struct dvg_layer *layer)
{
	return !layer->blend && !layer->key_mode &&
	       ((layer->flags & DVG_LAYER_EDGES) || !dvg_layer_overhangs(layer));
}

/* Leaves one source where two say no more. `shift` is 0 for M1 and M2_SHIFT for M2. */
static void simplify_multiplier(struct dvg_layer *layer, unsigned shift, uint8_t *global)
{
	uint32_t sources = layer->blend >> shift & DVG_M1_SOURCES;

	if (!(sources & DEVG_M1_GLOBAL))
		*global = UINT8_MAX;
	if ((sources & DEVG_M1_SOURCE_ALPHA) && !dvg_image_has_alpha(layer->image))
		sources = DEVG_M1_GLOBAL;
	if (sources != DEVG_M1_GLOBAL && *global == UINT8_MAX)
		sources &= ~DEVG_M1_GLOBAL;
	layer->blend = (layer->blend & ~(DVG_M1_SOURCES << shift)) | sources << shift;
}

/* False if the blend leaves the destination as it was. */
static bool simplify_blend(struct dvg_layer *layer, bool keep_alpha)
{
	simplify_multiplier(layer, 0, &layer->m1);
	simplify_multiplier(layer, M2_SHIFT, &layer->m2);
	if (!(layer->blend & DVG_BLEND_READS_MAP))
		layer->alpha_map = NULL;
	const uint32_t factors = layer->blend & (DVG_BLEND_IS_TEST | FACTOR_BITS);
	const bool is_over = factors == DEVG_FACTORS(DEVG_FACTOR_M1, DEVG_FACTOR_INV_M1);

	if (keep_alpha ||
	    !(is_over || factors == DEVG_FACTORS(DEVG_FACTOR_ONE, DEVG_FACTOR_INV_M1)))
		return true;
	if ((layer->blend & DVG_M1_SOURCES) == DEVG_M1_GLOBAL && layer->m1 == UINT8_MAX)
		layer->blend = 0;
	return !is_over || layer->m1;
}

/* Only an unscaled layer can be cut without moving its samples. */
static void clip(struct dvg_layer *layer, const struct devg_rect *screen)
{
	const int32_t x_offset = layer->source.x - layer->dest.x;
	const int32_t y_offset = layer->source.y - layer->dest.y;
	const struct devg_rect whole = dvg_image_rect(layer->image);
	const struct devg_rect present = dvg_rect_intersect(&layer->source, &whole);
	const struct devg_rect window = { x_offset, y_offset, screen->width, screen->height };

	layer->source = layer->dest = dvg_rect_intersect(&present, &window);
	layer->dest.x -= x_offset;
	layer->dest.y -= y_offset;
}

bool dvg_layer_simplify(struct dvg_layer *layer, const struct devg_rect *screen, bool keep_alpha)
{
	const bool hidden = layer->flags & DEVG_LAYER_HIDDEN;

	layer->flags &= dvg_layer_overhangs(layer) ? DEVG_LAYER_REPLICATE | DVG_LAYER_EDGES :
						     DEVG_LAYER_REPLICATE;
	if (layer->key_mode & DEVG_KEY_SOURCE) /* a filter would smear the key */
		layer->flags |= DEVG_LAYER_REPLICATE;
	if (!dvg_layer_is_scaled(layer)) {
		layer->flags &= DVG_LAYER_EDGES;
		if (!layer->flags)
			clip(layer, screen);
	}
	if (!layer->key_mode)
		layer->key = 0;
	return simplify_blend(layer, keep_alpha) && !hidden &&
	       dvg_rect_overlaps(&layer->dest, screen);
}

bool dvg_layer_is_alike(const struct dvg_layer *a, const struct dvg_layer *b)
{
	return a->image->format == b->image->format && a->image->width == b->image->width &&
	       a->image->height == b->image->height && dvg_rect_equal(&a->source, &b->source) &&
	       dvg_rect_equal(&a->dest, &b->dest) && a->flags == b->flags && a->blend == b->blend &&
	       a->m1 == b->m1 && a->m2 == b->m2 && a->key_mode == b->key_mode && a->key == b->key &&
	       a->brightness == b->brightness && a->contrast == b->contrast &&
	       a->saturation == b->saturation && a->hue == b->hue;
}

/* Maps [*start, *start + *length) of the image along one axis, rounding outward. */
static void project_axis(int32_t *start, int32_t *length, int32_t reach, int32_t source_start,
			 int32_t source_length, int32_t dest_start, int32_t dest_length)
{
	const int32_t first = DVG_MAX(*start - reach - source_start, 0);
	const int32_t end = DVG_MIN(*start + *length + reach - source_start, source_length);

	*start = first * dest_length / source_length;
	*length = DVG_DIV_UP(end * dest_length, source_length) - *start;
	*start += dest_start;
}

struct devg_rect dvg_layer_project(const struct dvg_layer *layer, const struct devg_rect *drawn)
{
	const struct dvg_format *const format = dvg_format_get(layer->image->format);
	/* A filter reads neighbours, and a chroma sample serves several pixels. */
	const int32_t reach = ((dvg_layer_is_scaled(layer) ? 3 : 1) << format->x_shift) - 1;
	const struct devg_rect whole = dvg_image_rect(layer->image);
	struct devg_rect area = dvg_rect_intersect(drawn, &whole);

	if (dvg_rect_is_empty(area))
		return area;
	if (layer->flags & DVG_LAYER_EDGES)
		return layer->dest;
	project_axis(&area.x, &area.width, reach, layer->source.x, layer->source.width,
		     layer->dest.x, layer->dest.width);
	project_axis(&area.y, &area.height, reach, layer->source.y, layer->source.height,
		     layer->dest.y, layer->dest.height);
	return dvg_rect_intersect(&area, &layer->dest);
}
