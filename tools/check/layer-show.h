/* SPDX-License-Identifier: MIT */
/* Putting the test picture on a layer, and saying what the screen should then be. */
#ifndef TOOLS_CHECK_LAYER_SHOW_H
#define TOOLS_CHECK_LAYER_SHOW_H

#include "tools/check/layer-setup.h"

#define CHECK_OPAQUE 255

/* Makes the call, or whatever else, in an update of its own. */
#define CHECK_UPDATE(check, layer, call)                              \
	do {                                                          \
		check_begin_update(check, CHECK_BIT((layer)->index)); \
		call;                                                 \
		check_end_update(check, CHECK_BIT((layer)->index));   \
	} while (0)

/* Whether the framework's frame lies behind the layer. */
bool check_is_overlay(const struct check *check, const struct check_layer *layer);

/* An emulator's dump may keep old pixels where no layer lies, so the rearmost has to stay put. */
bool check_may_uncover(const struct check *check, const struct check_layer *layer);
bool check_can_hide(const struct check *check, const struct check_layer *layer);

void check_paint_layer(struct check *check, const struct check_layer *layer, uint32_t alpha);

/* Expects the picture at that alpha, less the colour `key`, which may be CHECK_ANY_COLOR. */
void check_expect_layer(struct check *check, const struct check_layer *layer, uint32_t alpha,
			uint32_t key);

/* Enables it and expects it, opaque. A refusal gives false, and is for the rules about caps. */
bool check_show_layer(struct check *check, struct check_layer *layer);

/* Fails the rule unless the screen is as expected, and names the viewports. */
bool check_layer_shows(struct check *check, const struct check_layer *layer);

/* Whether the layer's picture is where it was put, whatever is around it. Reports nothing. */
bool check_still_shows(struct check *check, const struct check_layer *layer);

/*
 * Shows each layer that the frame does not cover, and visits it outside any update. Only the rule
 * that judges the showing itself takes every format.
 */
void check_each_shown_layer(struct check *check, check_layer_fn *visit, bool judges_showing,
			    const char *lack);

#endif
