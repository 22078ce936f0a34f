/* SPDX-License-Identifier: MIT */
/*
 * The child of devgctl check: one life of the device, with each rule run at its stage.
 *
 * The framework opens and closes the device as it would for an application. Rules about the tables
 * and the mode list run inside the opening, as soon as init has returned, because the framework
 * refuses a module that breaks them. The last two run inside the closing, while the hardware is
 * still there.
 */
#include "tools/check/rules.h"
#include "tools/check/screen.h"

#include <devg/udi.h>
#include <stdlib.h>
#include <unistd.h>

void check_give_up(struct check *check, const char *message)
{
	devg_text_format(check->record->error, sizeof(check->record->error), "%s", message);
	_exit(EXIT_FAILURE);
}

void *check_alloc(struct check *check, size_t bytes)
{
	void *const memory = calloc(1, bytes + 1);

	if (!memory)
		check_give_up(check, "out of memory");
	return memory;
}

static bool is_pending(const struct check *check, int rule)
{
	return !check->record->results[rule].done && !check->spoiled && !check->record->stop;
}

static int next_pending(const struct check *check, int rule)
{
	while (rule < check_rule_count && !is_pending(check, rule))
		rule++;
	return rule < check_rule_count ? rule : CHECK_NO_RULE;
}

static void begin_rule(struct check *check, int rule)
{
	check->record->running = rule;
	if (rule != CHECK_NO_RULE && check->plan->device.trace)
		fprintf(stderr, "check: rule %s\n", check_rules[rule].name);
}

static void end_rule(struct check *check)
{
	const int rule = check->record->running;

	check->record->running = CHECK_NO_RULE;
	if (rule == CHECK_NO_RULE)
		return;
	struct check_result *const result = &check->record->results[rule];

	check->spoiled = result->verdict == VERDICT_FAIL;
	result->done = true;
}

/*
 * Moves on to a stage that is one rule. If that is done or not wanted, the stage is gone through on
 * behalf of the next rule, which is blamed for what goes wrong.
 */
static void begin_stage(struct check *check, enum check_stage stage)
{
	int rule = 0;

	while (check_rules[rule].stage != stage)
		rule++;
	check->stage = stage;
	begin_rule(check, next_pending(check, rule));
}

static bool is_own_stage(const struct check *check)
{
	const int rule = check->record->running;

	return rule != CHECK_NO_RULE && check_rules[rule].stage == check->stage;
}

static void pass_stage(struct check *check)
{
	if (is_own_stage(check))
		end_rule(check);
}

/* No module is to blame for an emulator that has died, and none has passed on it. */
static void need_device(struct check *check)
{
	if (check->device && device_check(check->device) == DEVG_ERR_IO)
		check_give_up(check, devg_error_message());
}

static void run_rules(struct check *check, enum check_stage stage)
{
	bool fresh = true;

	check->stage = stage;
	for (int rule = 0; rule < check_rule_count; rule++) {
		if (check_rules[rule].stage != stage || !is_pending(check, rule))
			continue;
		begin_rule(check, rule);
		if (stage != STAGE_SHOWING || fresh ||
		    check_status(check, check_set_mode(check, check->format, 1),
				 "setting the mode again"))
			check_rules[rule].run(check);
		fresh = false;
		need_device(check);
		end_rule(check);
	}
}

/* Behind --via udi the rules call the udi module, and the chip's own is only watched. */
static void choose_subject(struct check *check, struct check_module *module)
{
	if (!*check->record->module)
		memcpy(check->record->module, module->name, sizeof(module->name));
	if (check->subject ||
	    (check->plan->device.via_udi && strcmp(module->name, devg_udi_module()->name) != 0))
		return;
	check->subject = module;
	check->mode = module->adapter->modefuncs;
	check->mem = module->adapter->memfuncs;
}

void check_on_entry(struct check *check, struct check_module *module, const struct devg_call *call)
{
	const intptr_t *const arguments = call->arguments;
	const bool is_init = strcmp(call->entry, "mode.init") == 0;

	choose_subject(check, module);
	if (is_init && arguments[0])
		module->options = strdup((const char *)arguments[0]);
	if (module != check->subject)
		return;
	if (is_init) {
		pass_stage(check);
		begin_stage(check, STAGE_INIT);
	} else if (strcmp(call->entry, "mode.set_mode") == 0) {
		check->current = (struct check_mode){ (disp_mode_t)arguments[1],
						      *(const disp_crtc_settings_t *)arguments[2],
						      *(const disp_surface_t *)arguments[3] };
		check->base_layer = -1;
	} else if (strcmp(call->entry, "mode.set_display_offset") == 0) {
		check->shown_offset = (unsigned)arguments[1];
	} else if (strcmp(call->entry, "mode.layer_set_surface") == 0 && check->base_layer < 0) {
		check->base_layer = (int)arguments[1];
		check->frame_format = (unsigned)arguments[2];
		check->frame = *(disp_surface_t **)arguments[3];
	}
}

static void after_init(struct check *check)
{
	check->display_count = DVG_MAX(check->subject->init_result, 1);
	if (check->dispno >= check->display_count)
		return; /* the framework will say so */
	if (check->display_count <= DEVG_MAX_DISPLAYS)
		check->record->display_count = check->display_count;
	if (is_own_stage(check))
		rule_init(check);
	pass_stage(check);
	run_rules(check, STAGE_STARTED);
	begin_stage(check, STAGE_OPEN);
}

/* A module that an adapter has given data to cannot be started on its own. */
static void after_fini(struct check *check, struct check_module *module, size_t depth)
{
	if (is_own_stage(check))
		check_holdings(check, module);
	if (depth || disp_module_data(module->adapter))
		return;
	pass_stage(check);
	begin_stage(check, STAGE_CLOSED);
	if (is_own_stage(check))
		check_restart(check, module);
}

void check_on_return(struct check *check, struct check_module *module, const char *entry,
		     size_t depth)
{
	if (strcmp(entry, "init") == 0) {
		module->init_result = (int)check->result;
		if (module == check->subject && module->init_result >= 0)
			after_init(check);
	} else if (strcmp(entry, "fini") == 0 && check->stage == STAGE_CLOSING) {
		after_fini(check, module, depth);
	} else if (strcmp(entry, "snapshot") == 0) {
		check->snapshot_asked = true;
		check->snapshot_failed |= check->result < 0;
	}
}

/* Rules provoke a module's complaints, so those show only in findings and in the trace. */
static void log_line(void *user, devg_log_level level, const char *line)
{
	struct check *const check = user;

	if (level != DEVG_LOG_TRACE && gettid() == getpid())
		devg_text_format(check->said, sizeof(check->said), "%s", line);
	if (check->plan->device.trace)
		fprintf(stderr, "%s: %s\n", level == DEVG_LOG_TRACE ? "trace" : "driver", line);
}

/* An init that declines has broken no rule: the device or the options may be the wrong ones. */
static bool is_modules_fault(const struct check *check, devg_status status)
{
	for (size_t i = 0; i < check->module_count; i++)
		if (check->modules[i].init_result < 0)
			return false;
	return status == DEVG_ERR_DRIVER && check->module_count;
}

static bool open_device(struct check *check)
{
	struct devg_open_params params = check->plan->params;

	params.log = log_line;
	params.log_user = check;
	begin_stage(check, STAGE_TABLES);
	devg_status status =
		(check->plan->device.via_udi ? devg_udi_device_open :
					       devg_device_open)(&params, &check->device);

	if (!status)
		status = devg_device_get_display(check->device, (uint32_t)check->dispno,
						 &check->display);
	if (status && !check->spoiled && !is_modules_fault(check, status)) {
		devg_device_close(check->device);
		check_give_up(check, devg_error_message());
	}
	if (!status) {
		pass_stage(check);
		return true;
	}
	check_fail(check, "%s", devg_error_message());
	end_rule(check);
	return false;
}

static void close_device(struct check *check)
{
	begin_stage(check, STAGE_CLOSING);
	if (is_own_stage(check) && !check->mode->fini)
		check_warn(check, "the module has no fini, so the hardware stays as it is");
	devg_device_close(check->device);
	if (check->stage == STAGE_CLOSING) {
		pass_stage(check);
		begin_stage(check, STAGE_CLOSED);
		check_skip(check, "the module has no fini, or an adapter starts it");
	}
	end_rule(check);
}

void check_session(const struct check_plan *plan, struct check_record *record)
{
	struct check check = { .plan = plan, .record = record, .dispno = plan->device.display };

	check_watch(&check);
	if (!open_device(&check))
		_exit(EXIT_SUCCESS);
	begin_stage(&check, STAGE_MODE);
	if (record->running != CHECK_NO_RULE) {
		rule_set_mode(&check);
		need_device(&check);
		if (check.width)
			pass_stage(&check);
		else
			end_rule(&check);
	}
	run_rules(&check, STAGE_SHOWING);
	close_device(&check);
	_exit(EXIT_SUCCESS);
}
