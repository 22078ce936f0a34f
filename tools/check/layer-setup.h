/* SPDX-License-Identifier: MIT */
/* Counting layers, giving one an image to be tested with, and programming it. */
#ifndef TOOLS_CHECK_LAYER_SETUP_H
#define TOOLS_CHECK_LAYER_SETUP_H

#include "tools/check/screen.h"

#define CHECK_BLEND_OVER (DISP_BLEND_SRC_M1 | DISP_BLEND_DST_1mM1)
#define CHECK_MOST_LAYERS 64
#define CHECK_MOST_FORMATS 64
#define CHECK_BIT(layer) (UINT64_C(1) << (layer))
#define CHECK_ALL_BITS(count) (UINT64_MAX >> (CHECK_MOST_LAYERS - (count)))

struct check_layer_format {
	const char *name;
	unsigned layer, surface; /* its number in each of the two series */
	int planes;
	devg_format paint; /* DEVG_FORMAT_RESERVED if the test picture cannot be drawn in it */
};

/* One layer in one of its formats, with an image. */
struct check_layer {
	int index;
	disp_layer_query_t info;
	const struct check_layer_format *format;
	disp_surface_t *planes[DEVG_MAX_PLANES];
	disp_surface_t own; /* what planes[0] is if the driver leaves allocation to its caller */
	void *own_memory;
	struct devg_rect source, dest;
};

static inline bool check_has_cap(const struct check_layer *layer, unsigned cap)
{
	return layer->info.caps & cap;
}

static inline bool check_layer_scales(const struct check_layer *layer)
{
	return layer->info.caps & (DISP_LAYER_CAP_FILTER | DISP_LAYER_CAP_SCALE_REPLICATE);
}

/* NULL for a number that is no DISP_LAYER_FORMAT_*. */
const struct check_layer_format *check_layer_format(unsigned number);

int check_query(struct check *check, int layer, int format, disp_layer_query_t *info);

/* Each is -1 if layer_query never refuses. */
int check_layer_count(struct check *check);
int check_format_count(struct check *check, int layer);

/* The number of layers, or 0 after skipping the rule. */
int check_usable_layers(struct check *check);

void check_begin_update(struct check *check, uint64_t layers);
void check_end_update(struct check *check, uint64_t layers);

/* The lesser of the two, where a limit of 0 is none. */
int check_within(int value, int limit);

/* Starts `layer` afresh. False if there is no such format, or it has no name. */
bool check_layer_find(struct check *check, int index, int format, struct check_layer *layer);

/* Gives it an image and viewports. False if there is no memory for it. */
bool check_layer_alloc(struct check *check, struct check_layer *layer);
void check_layer_free(struct check *check, struct check_layer *layer);

/* These belong inside an update. A viewport counts as set if the table has no entry for it. */
int check_set_surface(struct check *check, struct check_layer *layer);
int check_set_source(struct check *check, const struct check_layer *layer, struct devg_rect area);
int check_set_dest(struct check *check, const struct check_layer *layer, struct devg_rect area);
bool check_layer_load(struct check *check, struct check_layer *layer); /* all three, and opaque */
void check_layer_hide(struct check *check, const struct check_layer *layer);

#define CHECK_ADJUSTMENT_COUNT 4

extern const struct check_adjustment {
	const char *entry;
	size_t slot; /* its offset in the mode table */
	unsigned cap;
	const char *cap_name;
} check_adjustments[CHECK_ADJUSTMENT_COUNT];

/* False if the table lacks the entry. */
bool check_adjust(struct check *check, const struct check_layer *layer,
		  const struct check_adjustment *adjustment, int value, int *result);

/* Sets the initial order of `count` layers, but with two of them exchanged. */
int check_swap_layers(struct check *check, int count, int a, int b);

/* Gives whether it found anything to test. */
typedef bool check_layer_fn(struct check *check, struct check_layer *layer);

/*
 * Visits each layer in each format, allocated and inside an update. Skips the rule with `lack` if
 * nothing was tested.
 */
void check_each_layer(struct check *check, check_layer_fn *visit, const char *lack);

#endif
