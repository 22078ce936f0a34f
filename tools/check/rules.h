/* SPDX-License-Identifier: MIT */
/* The rules of devgctl check. rules.c puts them in order. */
#ifndef TOOLS_CHECK_RULES_H
#define TOOLS_CHECK_RULES_H

#include "tools/check/probe.h"

typedef void check_rule_fn(struct check *check);

/* life.c */
check_rule_fn rule_init, rule_tabsize, rule_entry_sets, rule_module_info;
void check_holdings(struct check *check, const struct check_module *module);
void check_restart(struct check *check, struct check_module *module);

/* modes.c */
check_rule_fn rule_list_end, rule_list_numbers, rule_list_stable, rule_list_size, rule_list_paging,
	rule_mode_info, rule_mode_caps, rule_set_mode, rule_every_mode, rule_bad_mode,
	rule_bad_display;

/* layer-query.c */
check_rule_fn rule_layer_index, rule_format_index, rule_layer_query, rule_bad_layer;
void check_layer_refusals(struct check *check, int dispno, int index, const char *why);

/* layer-caps.c */
check_rule_fn rule_layer_formats, rule_layer_enable, rule_layer_source, rule_layer_dest,
	rule_layer_scaling, rule_layer_blending, rule_layer_chromakey, rule_layer_adjust,
	rule_layer_flags, rule_layer_order;

/* layer-pixels.c */
check_rule_fn rule_layer_update, rule_layer_reset, rule_layer_modeswitch, rule_pixels_layers,
	rule_pixels_blending, rule_pixels_chromakey, rule_pixels_adjust, rule_pixels_order;

/* memory.c */
check_rule_fn rule_surface_alloc, rule_surface_overlap, rule_surface_free, rule_alloc_info;

/* retrace.c */
check_rule_fn rule_retrace_counter, rule_retrace_wait, rule_flip_wait, rule_unlock, rule_relock;

/* cursor.c and i2c.c */
check_rule_fn rule_cursor_size, rule_pixels_cursor, rule_i2c;

/* pixels.c */
check_rule_fn rule_dpms, rule_palette, rule_pixels_formats, rule_pixels_palette, rule_pixels_flip;

#endif
