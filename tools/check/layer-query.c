/* SPDX-License-Identifier: MIT */
/* Rules about what layer_query says, and about layers that do not exist. */
#include "tools/check/layer-setup.h"
#include "tools/check/rules.h"

void rule_layer_index(struct check *check)
{
	disp_layer_query_t info;

	if (!CHECK_HAS(check, layer_query))
		return;
	const int count = check_layer_count(check);
	const int indexes[] = CHECK_BAD_INDEXES(count);

	if (count < 0)
		check_fail_call(
			check,
			"succeeded, as did every layer before it; layers are counted by the first -1");
	for (size_t i = 0; count >= 0 && i < DVG_COUNT(indexes); i++)
		check_refuses(check, check_query(check, indexes[i], 0, &info),
			      "the display has %d layers", count);
}

void rule_format_index(struct check *check)
{
	disp_layer_query_t info;

	if (!CHECK_HAS(check, layer_query))
		return;
	const int layers = check_layer_count(check);

	if (layers <= 0)
		check_usable_layers(check); /* says why there is nothing to test */
	for (int layer = 0; layer < layers; layer++) {
		const int count = check_format_count(check, layer);
		const int indexes[] = CHECK_BAD_INDEXES(count);

		if (count < 0)
			check_fail_call(
				check,
				"succeeded, as did every fmt_idx before it; formats are counted by the first -1");
		for (size_t i = 0; count >= 0 && i < DVG_COUNT(indexes); i++)
			check_refuses(check, check_query(check, layer, indexes[i], &info),
				      "the layer has %d formats", count);
	}
}

/* clang-format off */
#define CAP(name, entry) \
	{ info->caps & DISP_LAYER_CAP_##name, mode->entry, "DISP_LAYER_CAP_" #name, #entry }
/* clang-format on */

static void judge_entries(struct check *check, const disp_layer_query_t *info)
{
	const disp_modefuncs_t *const mode = check->mode;
	const struct {
		bool claimed, present;
		const char *claim, *entry;
	} claims[] = {
		CAP(DISABLE, layer_disable),
		CAP(PAN_SOURCE, layer_set_source_viewport),
		CAP(PAN_DEST, layer_set_dest_viewport),
		CAP(SIZE_DEST, layer_set_dest_viewport),
		CAP(EDGE_CLAMP, layer_set_flags),
		CAP(EDGE_WRAP, layer_set_flags),
		CAP(SET_BRIGHTNESS, layer_set_brightness),
		CAP(SET_CONTRAST, layer_set_contrast),
		CAP(SET_SATURATION, layer_set_saturation),
		CAP(SET_HUE, layer_set_hue),
		{ info->alpha_valid_flags, mode->layer_set_blending, "alpha_valid_flags",
		  "layer_set_blending" },
		{ info->alpha_valid_flags & (DISP_ALPHA_M1_MAP | DISP_ALPHA_M2_MAP),
		  mode->layer_set_alpha_map, "a DISP_ALPHA_*_MAP", "layer_set_alpha_map" },
		{ info->chromakey_caps, mode->layer_set_chromakey, "chromakey_caps",
		  "layer_set_chromakey" },
	};

	for (size_t i = 0; i < DVG_COUNT(claims); i++)
		if (claims[i].claimed && !claims[i].present)
			check_fail_call(check, "gave %s, but the table has no %s", claims[i].claim,
					claims[i].entry);
}

static void judge_limits(struct check *check, int layer, const disp_layer_query_t *info)
{
	if (info->dst_min_width > check_within(info->dst_min_width, info->dst_max_width) ||
	    info->dst_min_height > check_within(info->dst_min_height, info->dst_max_height))
		check_fail_call(check, "gave a least destination of %dx%d and a greatest of %dx%d",
				info->dst_min_width, info->dst_min_height, info->dst_max_width,
				info->dst_max_height);
	if (info->src_max_width < 1 || info->src_max_height < 1 ||
	    info->src_max_viewport_width < 1 || info->src_max_viewport_height < 1 ||
	    info->dst_max_width < 1 || info->dst_max_height < 1)
		check_warn(
			check,
			"layer_query leaves a src_max_* or dst_max_* limit of layer %d at 0, which is taken as no limit",
			layer);
	if (info->max_scaleup_x < 1 || info->max_scaleup_y < 1 || info->max_scaledown_x < 1 ||
	    info->max_scaledown_y < 1)
		check_warn(
			check,
			"layer_query leaves a max_scale* ratio of layer %d below 1; a layer that cannot scale has 1",
			layer);
	if (check->mode->layer_set_order && !(info->order_mask & CHECK_BIT(layer)))
		check_warn(
			check,
			"layer_query leaves layer %d's initial depth, bit %d, out of its order_mask",
			layer, layer);
}

static void judge_layer(struct check *check, int layer)
{
	const int count = check_format_count(check, layer);
	unsigned formats[CHECK_MOST_FORMATS];

	for (int format = 0; format < count; format++) {
		struct {
			disp_layer_query_t info;
			uint8_t canary[CHECK_CANARY_BYTES];
		} room;

		memset(room.canary, CHECK_CANARY, sizeof(room.canary));
		check_query(check, layer, format, &room.info);
		formats[format] = room.info.pixel_format;
		if (!check_canary_lives(room.canary, sizeof(room.canary)))
			check_fail_call(check, "wrote past the structure");
		if (!check_layer_format(formats[format]))
			check_fail_call(
				check,
				"gave the pixel_format 0x%x; expected a DISP_LAYER_FORMAT_*, which is not a surface format",
				formats[format]);
		for (int earlier = 0; earlier < format; earlier++)
			if (formats[earlier] == formats[format])
				check_warn_call(check, "gave the same format as fmt_idx %d",
						earlier);
		judge_entries(check, &room.info);
		judge_limits(check, layer, &room.info);
	}
}

void rule_layer_query(struct check *check)
{
	const int count = check_usable_layers(check);

	for (int layer = 0; layer < count; layer++)
		judge_layer(check, layer);
}

/* Apart from the two indexes, the arguments are ones that layer 0 takes. */
static void try_entries(struct check *check, struct check_layer *layer, int dispno, int index,
			const char *why)
{
	const int right = layer->dest.width - 1, bottom = layer->dest.height - 1;

#define REFUSES(entry, ...)          \
	(void)(check->mode->entry && \
	       check_refuses(check, CALL(check, mode, entry, dispno, __VA_ARGS__), "%s", why))
	if (layer->planes[0])
		REFUSES(layer_set_surface, index, layer->format->layer, layer->planes);
	REFUSES(layer_set_source_viewport, index, 0, 0, right, bottom);
	REFUSES(layer_set_dest_viewport, index, 0, 0, right, bottom);
	REFUSES(layer_set_blending, index, 0, 255, 255);
	REFUSES(layer_set_chromakey, index, 0, 0, 0, 0);
	REFUSES(layer_set_brightness, index, 0);
	REFUSES(layer_set_contrast, index, 0);
	REFUSES(layer_set_saturation, index, 0);
	REFUSES(layer_set_hue, index, 0);
	REFUSES(layer_set_flags, index, 0, 0);
	if (layer->planes[0])
		REFUSES(layer_set_alpha_map, index, layer->planes[0]);
	REFUSES(layer_enable, index);
	REFUSES(layer_disable, index);
#undef REFUSES
}

void check_layer_refusals(struct check *check, int dispno, int index, const char *why)
{
	struct check_layer layer;

	if (!check->mode->layer_query || !check_layer_find(check, 0, 0, &layer))
		return;
	check_layer_alloc(check, &layer);
	check_begin_update(check, CHECK_BIT(0));
	try_entries(check, &layer, dispno, index, why);
	check_end_update(check, CHECK_BIT(0));
	check_layer_free(check, &layer);
}

void rule_bad_layer(struct check *check)
{
	const int count = check_usable_layers(check);
	const int indexes[] = CHECK_BAD_INDEXES(count);
	char why[CHECK_NAME_BYTES];

	devg_text_format(why, sizeof(why), "the layers are numbered from 0 to %d", count - 1);
	for (size_t i = 0; count && i < DVG_COUNT(indexes) && !check_has_failed(check); i++)
		check_layer_refusals(check, check->dispno, indexes[i], why);
}
