/* SPDX-License-Identifier: MIT */
/* What the rules of devgctl check work with. All of it runs in the child process. */
#ifndef TOOLS_CHECK_PROBE_H
#define TOOLS_CHECK_PROBE_H

#include "base/util.h"
#include "tools/check/check.h"

#include <devg/inspect.h>
#include <string.h>

#define CHECK_MOST_MODULES 4 /* on one device, with adapters between them */
#define CHECK_CANARY 0xa5    /* fills memory that the module must leave alone */
#define CHECK_CANARY_BYTES 512
#define CHECK_CPU_FLAGS (DISP_SURFACE_CPU_LINEAR_READABLE | DISP_SURFACE_CPU_LINEAR_WRITEABLE)
#define CHECK_SHOWN_FLAGS (DISP_SURFACE_DISPLAYABLE | CHECK_CPU_FLAGS)

struct check_module {
	char name[CHECK_NAME_BYTES];
	struct devg_module symbols;
	disp_adapter_t *adapter;
	void *(*callback)(void *handle, unsigned command, void *data); /* the framework's */
	disp_adapter_t before_init;
	char *options;
	int init_result;
	bool unlocked;
};

/* The arguments of the framework's latest set_mode. */
struct check_mode {
	disp_mode_t number;
	disp_crtc_settings_t settings;
	disp_surface_t surface;
};

struct check {
	const struct check_plan *plan;
	struct check_record *record;
	enum check_stage stage;
	bool spoiled; /* a rule has failed, so the module's state is not to be trusted */

	struct check_module modules[CHECK_MOST_MODULES];
	size_t module_count;
	struct check_module *subject; /* the one whose tables the rules call */
	disp_modefuncs_t *mode;
	disp_memfuncs_t *mem;
	int dispno, display_count;

	intptr_t result;	     /* of the call in the record */
	char said[CHECK_TEXT_BYTES]; /* the last line that it logged */
	unsigned unlock_count;

	devg_device *device;
	devg_display *display;
	devg_format format;
	struct devg_timing timing;
	int width, height;
	struct check_mode current;
	unsigned shown_offset; /* what the framework last gave set_display_offset */
	int base_layer;	       /* shows the framework's frame; -1 if no layer does */
	unsigned frame_format;
	disp_surface_t *frame; /* what that layer was given */

	uint32_t *expected, *seen;
	bool snapshot_asked, snapshot_failed;
};

/* ---- Calling the module: watch.c ---- */

void check_watch(struct check *check);
void check_call_begin(struct check *check, struct check_module *module, const char *entry,
		      const intptr_t *arguments);
intptr_t check_call_end(struct check *check, intptr_t result);

/*
 * CALL(check, mode, set_mode, arguments after the adapter) calls an entry that gives an int, GET
 * one that gives a pointer, and DO one that gives nothing. The arguments are evaluated twice.
 */
#define CALL(check, table, entry, ...) ((int)CHECK_INVOKE(check, table, entry, __VA_ARGS__))
#define GET(check, table, entry, ...) ((void *)CHECK_INVOKE(check, table, entry, __VA_ARGS__))
#define DO(check, table, entry, ...)                                    \
	(CHECK_BEGIN(check, #table "." #entry, __VA_ARGS__),            \
	 (check)->table->entry((check)->subject->adapter, __VA_ARGS__), \
	 (void)check_call_end(check, 0))

#define CHECK_INVOKE(check, table, entry, ...)               \
	(CHECK_BEGIN(check, #table "." #entry, __VA_ARGS__), \
	 check_call_end(check,                               \
			(intptr_t)(check)->table->entry((check)->subject->adapter, __VA_ARGS__)))
#define CHECK_BEGIN(check, name, ...)                   \
	check_call_begin(check, (check)->subject, name, \
			 CHECK_TEN(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0))
#define CHECK_TEN(a, b, c, d, e, f, g, h, i, j, ...)                                     \
	((const intptr_t[]){ (intptr_t)(a), (intptr_t)(b), (intptr_t)(c), (intptr_t)(d), \
			     (intptr_t)(e), (intptr_t)(f), (intptr_t)(g), (intptr_t)(h), \
			     (intptr_t)(i), (intptr_t)(j) })

/* The subject's table of devgkit's own entries. */
devg_extfuncs_t check_extensions(struct check *check);

/* ---- The course of a session: session.c ---- */

/* The watcher's news of the framework's calls. `depth` counts the entries around this one. */
void check_on_entry(struct check *check, struct check_module *module, const struct devg_call *call);
void check_on_return(struct check *check, struct check_module *module, const char *entry,
		     size_t depth);

/* Ends the child, and the command with status 1, for what is not the module's fault. */
_Noreturn void check_give_up(struct check *check, const char *message);
void *check_alloc(struct check *check, size_t bytes); /* zeroed, for free() */

/* ---- Findings: findings.c ---- */

/* The "call" forms begin with the latest call, and go on with the text. */
void check_note(struct check *check, enum check_verdict verdict, const char *format, ...)
	DEVG_PRINTF(3, 4);
void check_note_call(struct check *check, enum check_verdict verdict, const char *format, ...)
	DEVG_PRINTF(3, 4);
#define check_fail(check, ...) check_note(check, VERDICT_FAIL, __VA_ARGS__)
#define check_warn(check, ...) check_note(check, VERDICT_WARN, __VA_ARGS__)
#define check_skip(check, ...) check_note(check, VERDICT_SKIP, __VA_ARGS__)
#define check_fail_call(check, ...) check_note_call(check, VERDICT_FAIL, __VA_ARGS__)
#define check_warn_call(check, ...) check_note_call(check, VERDICT_WARN, __VA_ARGS__)

/* Fails the rule unless the latest call's result is as wanted, and says whether it was. */
bool check_expect(struct check *check, bool accepted, int result, const char *why, ...)
	DEVG_PRINTF(4, 5);
#define check_accepts(check, ...) check_expect(check, true, __VA_ARGS__)
#define check_refuses(check, ...) check_expect(check, false, __VA_ARGS__)

/* For a call of the application interface: fails the rule with the framework's message. */
bool check_status(struct check *check, devg_status status, const char *doing);

/* Skips the rule if the mode table lacks the entry. */
#define CHECK_HAS(check, entry) check_present(check, (check)->mode->entry, #entry)
bool check_present(struct check *check, bool present, const char *entry);

bool check_has_failed(const struct check *check);
bool check_canary_lives(const void *memory, size_t bytes);

/* Indexes that are wrong where there are `count`. The last is right if cut to 8 bits. */
#define CHECK_BAD_INDEXES(count) \
	{                        \
		(count), -1, 256 \
	}

/* ---- The screen: screen.c ---- */

#define CHECK_ANY_COLOR UINT32_MAX
#define CHECK_BACKGROUND 0x204060u

/* A small mode in that format, through the framework. */
devg_status check_set_mode(struct check *check, devg_format format, uint32_t buffers);

/* The usable timings, best first, in memory for free(). */
size_t check_timings(struct check *check, devg_format format, struct devg_timing **timings);

/* Whether the device gives a dump or the module a snapshot. */
bool check_has_witness(struct check *check);
bool check_sees_only_frame(const struct check *check); /* no layers, cursor or palette */

/* Both skip the rule if nothing but the framework's own read-back could say what is shown. */
bool check_can_see(struct check *check);
bool check_can_see_planes(struct check *check);

/* The colour of the test picture, which is made of square cells. */
#define CHECK_CELL 16
uint32_t check_pattern(int x, int y);
void check_store_pixel(uint8_t *row, int x, devg_format format, uint32_t argb);

/* Has the framework compose and show `expected`. */
bool check_show_expected(struct check *check, devg_format format);
bool check_show_background(struct check *check);
bool check_frame_shows(struct check *check); /* the background; else skips the rule */
void check_expect_fill(struct check *check, uint32_t color);
void check_expect_pixel(struct check *check, int x, int y, uint32_t color);

bool check_capture(struct check *check);	/* into `seen` */
bool check_screen_matches(struct check *check); /* captures, and reports nothing */
bool check_colors_match(uint32_t a, uint32_t b);

/* Captures, and fails the rule unless the screen is as expected. The text says what was done. */
bool check_screen(struct check *check, const char *after, ...) DEVG_PRINTF(2, 3);

/* ---- Layers: layer-setup.c ---- */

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

/* Runs inside an update of the layer, and gives whether it found anything to test. */
typedef bool check_layer_fn(struct check *check, struct check_layer *layer);

/* Visits each layer in each format, allocated. Skips the rule with `lack` if nothing was tested. */
void check_each_layer(struct check *check, check_layer_fn *visit, const char *lack);

/* ---- Layer settings: layer-caps.c ---- */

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

/* ---- The rules ---- */

typedef void check_rule_fn(struct check *check);

check_rule_fn rule_init, rule_tabsize, rule_entry_sets, rule_module_info;
void check_holdings(struct check *check, const struct check_module *module);
void check_restart(struct check *check, struct check_module *module);

check_rule_fn rule_list_end, rule_list_numbers, rule_list_stable, rule_list_size, rule_list_paging,
	rule_mode_info, rule_mode_caps, rule_set_mode, rule_every_mode, rule_bad_mode,
	rule_bad_display;

check_rule_fn rule_layer_index, rule_format_index, rule_layer_query, rule_bad_layer;
void check_layer_refusals(struct check *check, int dispno, int index, const char *why);

check_rule_fn rule_layer_formats, rule_layer_enable, rule_layer_source, rule_layer_dest,
	rule_layer_scaling, rule_layer_blending, rule_layer_chromakey, rule_layer_adjust,
	rule_layer_flags, rule_layer_order;

check_rule_fn rule_layer_update, rule_layer_reset, rule_layer_modeswitch, rule_pixels_layers,
	rule_pixels_blending, rule_pixels_chromakey, rule_pixels_adjust, rule_pixels_order;

check_rule_fn rule_surface_alloc, rule_surface_overlap, rule_surface_free, rule_alloc_info;
check_rule_fn rule_retrace_counter, rule_retrace_wait, rule_flip_wait, rule_unlock, rule_relock;
check_rule_fn rule_cursor_size, rule_pixels_cursor, rule_i2c;
check_rule_fn rule_dpms, rule_palette, rule_pixels_formats, rule_pixels_palette, rule_pixels_flip;

#endif
