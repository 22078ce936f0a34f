/* SPDX-License-Identifier: MIT */
/* The state of the child of devgctl check, and how a rule calls the module and reports. */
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
	bool snapshot_asked, snapshot_failed; /* in the latest capture */
	bool has_witness;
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
/* clang-format off */
#define CHECK_BAD_INDEXES(count) { (count), -1, 256 }
/* clang-format on */

#endif
