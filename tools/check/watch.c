/* SPDX-License-Identifier: MIT */
/*
 * Watching every call into a module, the framework's and the rules' alike: which entry is running,
 * what it does with the device lock, and where it crashes.
 */
#include "tools/check/probe.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#define DEEPEST 16
#define LAYER "dispno layer_idx "
#define VIEWPORT LAYER "x1 y1 x2 y2"

/* The parameters after the adapter. A pointer is marked *, and a value to print in hex #. */
static const struct {
	const char *entry, *parameters;
} signatures[] = {
	{ "get_modeinfo", "dispno #mode *info" },
	{ "get_modelist", "dispno *list index size" },
	{ "set_mode", "dispno #mode *settings *surf flags" },
	{ "module_info", "*info" },
	{ "wait_vsync", "dispno" },
	{ "set_dpms_mode", "dispno mode" },
	{ "set_display_offset", "dispno #offset wait_vsync" },
	{ "set_palette", "dispno index count *pal" },
	{ "layer_query", LAYER "fmt_idx *info" },
	{ "layer_enable", LAYER },
	{ "layer_disable", LAYER },
	{ "layer_reset", LAYER },
	{ "layer_set_surface", LAYER "#layer_format *surf" },
	{ "layer_set_source_viewport", VIEWPORT },
	{ "layer_set_dest_viewport", VIEWPORT },
	{ "layer_set_blending", LAYER "#alpha_mode m1 m2" },
	{ "layer_set_chromakey", LAYER "#chroma_mode #color0" },
	{ "layer_set_brightness", LAYER "value" },
	{ "layer_set_contrast", LAYER "value" },
	{ "layer_set_saturation", LAYER "value" },
	{ "layer_set_hue", LAYER "value" },
	{ "layer_set_alpha_map", LAYER "*map" },
	{ "layer_set_flags", LAYER "#flag_mask #flag_values" },
	{ "layer_set_order", "dispno *order" },
	{ "layer_update_begin", "dispno #layer_mask" },
	{ "layer_update_end", "dispno #layer_mask wait_vsync" },
	{ "set_hw_cursor",
	  "dispno *fg_bmp *bg_bmp #fg_color #bg_color hotspot_x hotspot_y size_x size_y bmp_stride" },
	{ "enable_hw_cursor", "dispno" },
	{ "disable_hw_cursor", "dispno" },
	{ "set_hw_cursor_pos", "dispno x y" },
	{ "i2c_read", "busno #slaveaddr *ibuf ibytes" },
	{ "i2c_write", "busno #slaveaddr *obuf obytes" },
	{ "i2c_writeread", "busno #slaveaddr *obuf obytes *ibuf ibytes" },
	{ "mem.alloc_surface", "width height #format #sflags" },
	{ "mem.alloc_layer_surface",
	  "*dispno *layer_idx nlayers #format surface_index width height #sflags" },
	{ "mem.free_surface", "*surf" },
	{ "mem.mem_avail", "#sflags" },
	{ "mem.get_alloc_info", "width height #format #sflags" },
};

struct frame {
	struct check_module *module;
	char entry[CHECK_NAME_BYTES], call[CHECK_TEXT_BYTES];
	bool took_lock; /* for a call of a rule's own */
	void *outer;
};

/* Callbacks and signals come with no argument that could lead here. */
static struct {
	struct check *check;
	pthread_t thread;
	struct frame frames[DEEPEST];
	size_t depth;
} watch;

static const char *without(const char *prefix, const char *text)
{
	return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : text;
}

static const char *parameters_of(const char *entry)
{
	for (size_t i = 0; i < DVG_COUNT(signatures); i++)
		if (strcmp(signatures[i].entry, entry) == 0)
			return signatures[i].parameters;
	return strncmp(entry, "devg_get_", strlen("devg_get_")) == 0 ? "tabsize" : "";
}

static void describe_call(struct frame *frame, const intptr_t *arguments)
{
	const bool is_subject = frame->module == watch.check->subject;
	char *const text = frame->call;
	size_t length = devg_text_format(text, CHECK_TEXT_BYTES, "%s%s%s(",
					 is_subject ? "" : frame->module->name,
					 is_subject ? "" : "'s ", frame->entry);
	const char *rest = arguments ? parameters_of(frame->entry) : "";

	for (size_t i = 0; *rest; i++) {
		const char mark = *rest;
		const char *const name = rest + (mark == '*' || mark == '#');
		const size_t letters = strcspn(name, " ");

		length += devg_text_format(text + length, CHECK_TEXT_BYTES - length,
					   mark == '*' ? "%s%.*s" :
					   mark == '#' ? "%s%.*s=0x%x" :
							 "%s%.*s=%d",
					   i ? ", " : "", (int)letters, name, (int)arguments[i]);
		rest = name + letters + (name[letters] == ' ');
	}
	devg_text_format(text + length, CHECK_TEXT_BYTES - length, ")");
}

/* Deeper calls share the last frame. Only a module that recurses without end gets there. */
static struct frame *top(void)
{
	return &watch.frames[DVG_MIN(watch.depth, DEEPEST) - 1];
}

static void publish(const struct frame *frame)
{
	struct check_record *const record = watch.check->record;

	memcpy(record->entry, frame->entry, sizeof(record->entry));
	memcpy(record->call, frame->call, sizeof(record->call));
}

static struct frame *push(struct check_module *module, const char *entry, const intptr_t *arguments)
{
	struct check_record *const record = watch.check->record;

	if (watch.depth++ == 0)
		record->progress++;
	struct frame *const frame = top();

	frame->module = module;
	devg_text_format(frame->entry, sizeof(frame->entry), "%s",
			 without("context.", without("mode.", entry)));
	describe_call(frame, arguments);
	publish(frame);
	record->in_entry = true;
	watch.check->said[0] = '\0';
	return frame;
}

/* Goes to the rule about the lock, whichever is running. After that rule, to the running one. */
static void fail_lock_rule(const char *name, const char *text)
{
	struct check_record *const record = watch.check->record;
	const int rule = check_rule_index(name);
	const struct frame *const frame = top();
	char message[CHECK_TEXT_BYTES];

	devg_text_format(message, sizeof(message), "%s %s", frame->call, text);
	struct check_result *const result = &record->results[rule];

	if (result->done) {
		if (watch.check->plan->selected[rule] && !result->count)
			check_fail_call(watch.check, "%s", text);
		return;
	}
	for (unsigned i = 0; i < result->count; i++)
		if (strcmp(result->findings[i].entry, frame->entry) == 0)
			return;
	check_result_add(result, VERDICT_FAIL, frame->entry, message);
}

static void pop(intptr_t result)
{
	struct check_record *const record = watch.check->record;
	struct check_module *const module = top()->module;

	publish(top());
	if (module->unlocked && strcmp(top()->entry, "wait_vsync") == 0)
		fail_lock_rule(
			"relock",
			"returned with the device unlocked; send DISP_CALLBACK_LOCK on every way out, a timeout's too");
	module->unlocked = false;
	watch.check->result = result;
	if (--watch.depth) {
		publish(top());
		return;
	}
	record->in_entry = false;
	record->progress++;
}

static void watch_lock(struct check_module *module, bool unlocks)
{
	const char *const entry = top()->entry;

	/* These run in a client on QNX, which does not hold the lock to begin with. */
	if (strstr(entry, "tach_external"))
		return;
	if (unlocks && strcmp(entry, "wait_vsync") != 0)
		fail_lock_rule(
			"unlock",
			"sent DISP_CALLBACK_UNLOCK, which only wait_vsync may; to wait for a retrace, send DISP_CALLBACK_WAIT_VSYNC");
	else if (unlocks && module->unlocked)
		fail_lock_rule("relock", "unlocked the device twice");
	else if (!unlocks && !module->unlocked)
		fail_lock_rule(
			"relock",
			"sent DISP_CALLBACK_LOCK with the device locked, as it is in every entry; on QNX that never returns");
	module->unlocked = unlocks;
	watch.check->unlock_count += unlocks;
}

static void *serve_callback(void *handle, unsigned command, void *data)
{
	struct check_module *module = watch.check->modules;

	while (module->before_init.callback_handle != handle)
		if (++module == watch.check->modules + watch.check->module_count)
			return NULL;
	/* A thread of the module's own takes the lock as any client does. */
	if ((command == DISP_CALLBACK_LOCK || command == DISP_CALLBACK_UNLOCK) &&
	    pthread_equal(pthread_self(), watch.thread) && watch.depth && top()->module == module)
		watch_lock(module, command == DISP_CALLBACK_UNLOCK);
	return module->callback(handle, command, data);
}

/* An adapter that is restarted opens a new device behind it, which takes the old one's place. */
static struct check_module *find_room(struct check *check, const char *name)
{
	for (size_t i = 0; check->stage == STAGE_CLOSED && i < check->module_count; i++)
		if (&check->modules[i] != check->subject &&
		    strcmp(check->modules[i].name, name) == 0)
			return &check->modules[i];
	if (check->module_count == CHECK_MOST_MODULES)
		check_give_up(check, "the module opens too many devices of its own");
	return &check->modules[check->module_count++];
}

static struct check_module *meet(struct check *check, const struct devg_call *call)
{
	const bool is_first_call = call->entry && strcmp(call->entry, "devg_get_modefuncs") == 0;

	for (size_t i = check->module_count; !is_first_call && i-- > 0;)
		if (check->modules[i].adapter == call->adapter)
			return &check->modules[i];
	struct check_module *const module = find_room(check, call->module_name);

	free(module->options);
	*module = (struct check_module){ .symbols = *call->module,
					 .adapter = call->adapter,
					 .callback = call->adapter->callback };
	devg_text_format(module->name, sizeof(module->name), "%s", call->module_name);
	call->adapter->callback = serve_callback;
	module->before_init = *call->adapter;
	return module;
}

static void observe(void *user, const struct devg_call *call)
{
	struct check *const check = user;
	struct check_module *const module = meet(check, call);
	char entry[CHECK_NAME_BYTES];

	if (call->entry) {
		check_on_entry(check, module, call);
		push(module, call->entry, call->arguments);
		return;
	}
	memcpy(entry, top()->entry, sizeof(entry));
	pop(call->result);
	check_on_return(check, module, entry, watch.depth);
}

void check_call_begin(struct check *check, struct check_module *module, const char *entry,
		      const intptr_t *arguments)
{
	struct frame *const frame = push(module, entry, arguments);

	/* At the other stages a rule runs inside a call of the framework's, which has the lock. */
	frame->took_lock = check->stage == STAGE_SHOWING;
	if (frame->took_lock)
		module->callback(module->before_init.callback_handle, DISP_CALLBACK_LOCK, NULL);
	frame->outer = disp_enter(module->adapter);
	if (check->plan->device.trace)
		fprintf(stderr, "check: %s\n", frame->call);
	devg_error_set(DEVG_OK, "%s", "");
}

intptr_t check_call_end(struct check *check, intptr_t result)
{
	const struct frame *const frame = top();
	const struct check_module *const module = frame->module;

	if (!*check->said)
		devg_text_format(check->said, sizeof(check->said), "%s", devg_error_message());
	disp_leave(frame->outer);
	module->callback(module->before_init.callback_handle,
			 frame->took_lock ? DISP_CALLBACK_UNLOCK : DISP_CALLBACK_LOCK, NULL);
	pop(result);
	return result;
}

devg_extfuncs_t check_extensions(struct check *check)
{
	const struct check_module *const subject = check->subject;
	devg_extfuncs_t ext = { 0 };

	if (subject->symbols.get_extfuncs) {
		CHECK_BEGIN(check, "devg_get_extfuncs", sizeof(ext));
		check_call_end(check,
			       subject->symbols.get_extfuncs(subject->adapter, &ext, sizeof(ext)));
	}
	return ext;
}

static const void *file_of(const void *address, Dl_info *place)
{
	return dladdr(address, place) ? place->dli_fbase : NULL;
}

/* The innermost return address that lies in the file of a module. */
static size_t describe_site(char *text, size_t capacity)
{
	void *addresses[64];
	const int count = backtrace(addresses, DVG_COUNT(addresses));
	Dl_info place;

	for (int i = 0; i < count; i++) {
		for (size_t j = 0; j < watch.check->module_count; j++) {
			const char *const file =
				file_of(watch.check->modules[j].symbols.get_modefuncs, &place);

			if (file && file == file_of(addresses[i], &place))
				return devg_text_format(
					text, capacity, " in %s+0x%zx", basename(place.dli_fname),
					(size_t)((const char *)addresses[i] - file));
		}
	}
	return 0;
}

/* The process is lost already, so calls that are unsafe in a handler risk only the detail. */
static void note_crash(int number, siginfo_t *info, void *context)
{
	char *const text = watch.check->record->crash_site;
	size_t length = describe_site(text, CHECK_TEXT_BYTES);

	(void)context;
	if ((number == SIGSEGV || number == SIGBUS) && info->si_code > 0)
		length += devg_text_format(text + length, CHECK_TEXT_BYTES - length,
					   ", touching address 0x%zx", (size_t)info->si_addr);
	if (!pthread_equal(pthread_self(), watch.thread))
		devg_text_format(text + length, CHECK_TEXT_BYTES - length,
				 ", on another thread, such as an interrupt handler's");
	signal(number, SIG_DFL);
	raise(number);
}

void check_watch(struct check *check)
{
	static const int signals[] = { SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT };
	const struct sigaction action = { .sa_sigaction = note_crash,
					  .sa_flags = (int)(SA_SIGINFO | SA_RESETHAND) };
	void *address;

	watch.check = check;
	watch.thread = pthread_self();
	backtrace(&address, 1); /* loads the unwinder while that is safe */
	for (size_t i = 0; i < DVG_COUNT(signals); i++)
		sigaction(signals[i], &action, NULL);
	devg_observe_calls(observe, check);
}
