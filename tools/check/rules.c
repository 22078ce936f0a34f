/* SPDX-License-Identifier: MIT */
/* The rules of devgctl check, in the order in which they run. */
#include "tools/check/rules.h"

#define WHOLE_DEVICE true
#define EACH_DISPLAY false

const struct check_rule check_rules[] = {
	{ "tables", STAGE_TABLES, NULL, "the tables have the entries that are required",
	  WHOLE_DEVICE },
	{ "init", STAGE_INIT, rule_init, "init returns the number of displays", WHOLE_DEVICE },

	{ "tabsize", STAGE_STARTED, rule_tabsize, "no table is written past tabsize",
	  WHOLE_DEVICE },
	{ "entry-sets", STAGE_STARTED, rule_entry_sets,
	  "entries that need each other come together", WHOLE_DEVICE },
	{ "module-info", STAGE_STARTED, rule_module_info, "module_info describes the module",
	  WHOLE_DEVICE },
	{ "list-end", STAGE_STARTED, rule_list_end, "the mode list ends with DISP_MODE_LISTEND",
	  EACH_DISPLAY },
	{ "list-numbers", STAGE_STARTED, rule_list_numbers,
	  "mode numbers have 15 bits, and are unique", EACH_DISPLAY },
	{ "list-stable", STAGE_STARTED, rule_list_stable, "the mode list is the same each time",
	  EACH_DISPLAY },
	{ "list-size", STAGE_STARTED, rule_list_size, "get_modelist writes at most size entries",
	  EACH_DISPLAY },
	{ "list-paging", STAGE_STARTED, rule_list_paging, "the mode list can be read in pages",
	  EACH_DISPLAY },
	{ "mode-info", STAGE_STARTED, rule_mode_info, "get_modeinfo describes each listed mode",
	  EACH_DISPLAY },

	{ "open", STAGE_OPEN, NULL, "the framework takes the module", WHOLE_DEVICE },
	{ "set-mode", STAGE_MODE, rule_set_mode, "a mode can be set and given a frame",
	  EACH_DISPLAY },

	{ "every-mode", STAGE_SHOWING, rule_every_mode, "listed modes can be set, in each format",
	  EACH_DISPLAY },
	{ "mode-caps", STAGE_SHOWING, rule_mode_caps, "a mode's caps have their entries",
	  EACH_DISPLAY },
	{ "bad-mode", STAGE_SHOWING, rule_bad_mode, "a mode that is not listed is refused",
	  EACH_DISPLAY },
	{ "bad-display", STAGE_SHOWING, rule_bad_display,
	  "a display that does not exist is refused", WHOLE_DEVICE },

	/* Ahead of the rules that wait for a retrace in passing. */
	{ "retrace-counter", STAGE_SHOWING, rule_retrace_counter,
	  "wait_vsync raises the display's counter", EACH_DISPLAY },
	{ "retrace-wait", STAGE_SHOWING, rule_retrace_wait, "wait_vsync waits", EACH_DISPLAY },
	{ "flip-wait", STAGE_SHOWING, rule_flip_wait,
	  "flips and updates wait for the retrace when asked", EACH_DISPLAY },

	{ "surface-alloc", STAGE_SHOWING, rule_surface_alloc,
	  "a surface has the size, format and flags asked for", WHOLE_DEVICE },
	{ "surface-overlap", STAGE_SHOWING, rule_surface_overlap, "surfaces share no memory",
	  WHOLE_DEVICE },
	{ "surface-free", STAGE_SHOWING, rule_surface_free, "free_surface gives the memory back",
	  WHOLE_DEVICE },
	{ "alloc-info", STAGE_SHOWING, rule_alloc_info,
	  "get_alloc_info states rules that can be met", WHOLE_DEVICE },

	{ "layer-index", STAGE_SHOWING, rule_layer_index,
	  "layer_query refuses a layer that does not exist", EACH_DISPLAY },
	{ "format-index", STAGE_SHOWING, rule_format_index,
	  "layer_query refuses a format index past the last", EACH_DISPLAY },
	{ "layer-query", STAGE_SHOWING, rule_layer_query,
	  "layer_query gives sound formats, caps and limits", EACH_DISPLAY },
	{ "bad-layer", STAGE_SHOWING, rule_bad_layer,
	  "the other entries refuse a layer that does not exist", EACH_DISPLAY },
	{ "layer-formats", STAGE_SHOWING, rule_layer_formats,
	  "a layer takes the formats that it lists, and no other", EACH_DISPLAY },
	{ "layer-enable", STAGE_SHOWING, rule_layer_enable, "enabling and disabling match the caps",
	  EACH_DISPLAY },
	{ "layer-source", STAGE_SHOWING, rule_layer_source,
	  "source viewports match the caps and limits", EACH_DISPLAY },
	{ "layer-dest", STAGE_SHOWING, rule_layer_dest,
	  "destination viewports match the caps and limits", EACH_DISPLAY },
	{ "layer-scaling", STAGE_SHOWING, rule_layer_scaling, "scaling matches the limits",
	  EACH_DISPLAY },
	{ "layer-blending", STAGE_SHOWING, rule_layer_blending,
	  "blending and alpha maps match alpha_valid_flags", EACH_DISPLAY },
	{ "layer-chromakey", STAGE_SHOWING, rule_layer_chromakey, "keying matches chromakey_caps",
	  EACH_DISPLAY },
	{ "layer-adjust", STAGE_SHOWING, rule_layer_adjust,
	  "brightness, contrast, saturation and hue match the caps", EACH_DISPLAY },
	{ "layer-flags", STAGE_SHOWING, rule_layer_flags, "layer_set_flags matches the caps",
	  EACH_DISPLAY },
	{ "layer-order", STAGE_SHOWING, rule_layer_order, "layer_set_order matches order_mask",
	  EACH_DISPLAY },
	{ "layer-update", STAGE_SHOWING, rule_layer_update,
	  "changes show at layer_update_end, not before", EACH_DISPLAY },
	{ "layer-reset", STAGE_SHOWING, rule_layer_reset, "layer_reset restores the initial state",
	  EACH_DISPLAY },
	{ "layer-modeswitch", STAGE_SHOWING, rule_layer_modeswitch,
	  "set_mode restores the initial state of layers", EACH_DISPLAY },

	{ "dpms", STAGE_SHOWING, rule_dpms,
	  "the DPMS modes are 0, 1, 2 and 4, and the picture returns", EACH_DISPLAY },
	{ "palette", STAGE_SHOWING, rule_palette, "an indexed mode has a palette that can be set",
	  EACH_DISPLAY },
	{ "cursor-size", STAGE_SHOWING, rule_cursor_size, "a cursor that is too big is refused",
	  EACH_DISPLAY },
	{ "i2c", STAGE_SHOWING, rule_i2c,
	  "I2C transfers agree, stay in their buffers and report failure", EACH_DISPLAY },

	{ "pixels-formats", STAGE_SHOWING, rule_pixels_formats,
	  "a picture shows in each direct-colour format", EACH_DISPLAY },
	{ "pixels-palette", STAGE_SHOWING, rule_pixels_palette,
	  "set_palette changes the entries named, and no other", EACH_DISPLAY },
	{ "pixels-flip", STAGE_SHOWING, rule_pixels_flip, "a flip shows the other frame",
	  EACH_DISPLAY },
	{ "pixels-cursor", STAGE_SHOWING, rule_pixels_cursor,
	  "the cursor shows whole, at its hotspot, and hides", EACH_DISPLAY },
	{ "pixels-layers", STAGE_SHOWING, rule_pixels_layers,
	  "layers show, move, pan, scale and hide", EACH_DISPLAY },
	{ "pixels-blending", STAGE_SHOWING, rule_pixels_blending, "layers blend", EACH_DISPLAY },
	{ "pixels-chromakey", STAGE_SHOWING, rule_pixels_chromakey, "a source key hides its colour",
	  EACH_DISPLAY },
	{ "pixels-adjust", STAGE_SHOWING, rule_pixels_adjust,
	  "colour adjustments change the picture", EACH_DISPLAY },
	{ "pixels-order", STAGE_SHOWING, rule_pixels_order, "layers show in the order that was set",
	  EACH_DISPLAY },

	/* These two watch every call of the rules above. */
	{ "unlock", STAGE_SHOWING, rule_unlock, "only wait_vsync unlocks the device",
	  EACH_DISPLAY },
	{ "relock", STAGE_SHOWING, rule_relock, "each unlock is followed by one lock",
	  EACH_DISPLAY },

	{ "fini", STAGE_CLOSING, NULL, "fini leaves nothing mapped, allocated or attached",
	  WHOLE_DEVICE },
	{ "restart", STAGE_CLOSED, NULL, "init works again after fini, and nothing piles up",
	  WHOLE_DEVICE },
};

const int check_rule_count = DVG_COUNT(check_rules);

_Static_assert(DVG_COUNT(check_rules) <= CHECK_MOST_RULES, "the record has room for every rule");

bool check_is_gate(const struct check_rule *rule)
{
	return rule->stage != STAGE_STARTED && rule->stage < STAGE_SHOWING;
}

int check_rule_index(const char *name)
{
	for (int i = 0; i < check_rule_count; i++)
		if (strcmp(check_rules[i].name, name) == 0)
			return i;
	return CHECK_NO_RULE;
}
