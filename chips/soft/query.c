/* SPDX-License-Identifier: MIT */
/* What the layers advertise. */
#include "soft.h"

#define ALL_COMBINATIONS                                                   \
	(DISP_ALPHA_CAP_SPP_WITH_GLOBAL | DISP_ALPHA_CAP_GLOBAL_WITH_DPP | \
	 DISP_ALPHA_CAP_SPP_WITH_DPP | DISP_ALPHA_CAP_GLOBAL_WITH_GLOBAL)

static unsigned caps_of(const struct soft_limits *limits)
{
	return limits->scale | limits->adjust | limits->edges | limits->viewport |
	       (limits->disable ? DISP_LAYER_CAP_DISABLE : 0u) |
	       (limits->key_with_blend ? DISP_LAYER_CAP_ALPHA_WITH_CHROMA : 0u);
}

static const struct soft_format *nth_format(uint32_t formats, int index)
{
	for (size_t i = 0; i < SOFT_FORMAT_COUNT; i++)
		if (formats >> i & 1 && index-- == 0)
			return &soft_formats[i];
	return NULL;
}

/* A layer that can change depth can go wherever another such layer could. */
uint64_t soft_depths_of(const struct soft_chip *chip, unsigned index)
{
	uint64_t depths = UINT64_C(1) << index;

	for (unsigned i = 0; i < chip->config.layers; i++)
		if (chip->limits[index].order && chip->limits[i].order)
			depths |= UINT64_C(1) << i;
	return depths;
}

int soft_layer_query(disp_adapter_t *adapter, int dispno, int layer_idx, int fmt_idx,
		     disp_layer_query_t *info)
{
	const struct soft_chip *const chip = soft_chip_of(adapter);

	if (!soft_display_of(adapter, dispno) || (unsigned)layer_idx >= chip->config.layers ||
	    fmt_idx < 0)
		return -1;

	const struct soft_limits *const limits = &chip->limits[layer_idx];
	const struct soft_format *const format = nth_format(limits->formats, fmt_idx);
	const int up = limits->scale ? (int)limits->max_upscale : 1;
	const int down = limits->scale ? (int)limits->max_downscale : 1;

	if (!format)
		return -1;
	*info = (disp_layer_query_t){
		.size = sizeof(*info),
		.pixel_format = format->layer_format,
		.caps = caps_of(limits) | (layer_idx == 0 ? DISP_LAYER_CAP_MAIN_DISPLAY : 0),
		.alpha_valid_flags = limits->blend,
		.alpha_combinations = limits->blend ? ALL_COMBINATIONS : 0,
		.chromakey_caps = limits->keys,
		.src_max_width = (int)limits->max_width,
		.src_max_height = (int)limits->max_height,
		.src_max_viewport_width = (int)limits->max_width,
		.src_max_viewport_height = (int)limits->max_height,
		.dst_max_width = (int)limits->max_width,
		.dst_max_height = (int)limits->max_height,
		.dst_min_width = (int)limits->min_width,
		.dst_min_height = (int)limits->min_height,
		.max_scaleup_x = up,
		.max_scaleup_y = up,
		.max_scaledown_x = down,
		.max_scaledown_y = down,
		.order_mask = soft_depths_of(chip, (unsigned)layer_idx),
		.output_mask = 1,
	};
	return 0;
}
