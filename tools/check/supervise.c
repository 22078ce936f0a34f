/* SPDX-License-Identifier: MIT */
/* The parent's side of devgctl check: it starts children, watches them and clears up. */
#include "base/util.h"
#include "tools/check/check.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define NS_PER_S UINT64_C(1000000000)
#define POLL_MS 20
#define LONGEST_TURN_NS (NS_PER_S / 4)
#define STARTING_S 20	  /* beyond the timeout, for time outside entries: QEMU starts there */
#define REPEATED_HANG_S 2 /* for a call that has hung before */
#define CLOSING_S 5	  /* for a child to close the device once its results no longer matter */
#define REAPING_TRIES 2000
#define LINE_BYTES 256

struct supervisor {
	const struct check_plan *plan;
	struct check_report *report;
	struct check_record *record;
	int reported; /* rules so far */
	/* The call in which each rule's child died, if one did. */
	char fatal_calls[CHECK_MOST_RULES][CHECK_TEXT_BYTES];

	bool has_strangers; /* children that will not end, such as the shell's >(tee log) */
	pid_t child;	    /* 0 if none is running */
	int output;	    /* the child's standard output and error */
	char line[LINE_BYTES], last_line[LINE_BYTES];
	size_t line_length;
	unsigned last_line_progress;
};

static volatile sig_atomic_t interrupted;

static void note_signal(int number)
{
	interrupted = number;
}

static void catch_signals(void (*handler)(int))
{
	device_catch_signals(handler, 0);
	sigaction(SIGPIPE, &(struct sigaction){ .sa_handler = handler }, NULL);
}

/* A module may have written anywhere in the record, so the parent uses none of it as it is. */
#define TERMINATED(text) ((text)[sizeof(text) - 1] = '\0', (text))

static enum check_verdict sound_verdict(enum check_verdict verdict)
{
	return (unsigned)verdict < VERDICT_COUNT ? verdict : VERDICT_FAIL;
}

static void make_sound(struct check_result *result)
{
	result->verdict = sound_verdict(result->verdict);
	result->count = DVG_MIN(result->count, CHECK_MOST_FINDINGS);
	for (unsigned i = 0; i < result->count; i++) {
		struct check_finding *const finding = &result->findings[i];

		finding->verdict = sound_verdict(finding->verdict);
		(void)TERMINATED(finding->entry);
		(void)TERMINATED(finding->message);
	}
}

/* A gate that was not asked for shows only if it stops the rest. */
static void report_finished(struct supervisor *self)
{
	struct check_record *const record = self->record;

	/* Until init has passed, it may yet turn out that nothing can be checked. */
	if (!record->results[check_rule_index("init")].done)
		return;
	for (; self->reported < check_rule_count; self->reported++) {
		const struct check_rule *const rule = &check_rules[self->reported];
		struct check_result *const result = &record->results[self->reported];

		/* A failed gate waits for close_gate(), which may excuse it. */
		if (!result->done ||
		    (self->child && check_is_gate(rule) && result->verdict == VERDICT_FAIL))
			return;
		make_sound(result);
		if (self->plan->selected[self->reported] ||
		    (check_is_gate(rule) && result->verdict == VERDICT_FAIL))
			check_report_rule(self->report, TERMINATED(record->module), rule, result);
	}
}

static void end_line(struct supervisor *self)
{
	self->line[self->line_length] = '\0';
	if (self->line_length) {
		memcpy(self->last_line, self->line, LINE_BYTES);
		self->last_line_progress = self->record->progress;
	}
	if (self->plan->device.trace) {
		cli_put_text(stderr, self->line);
		fputc('\n', stderr);
	}
	self->line_length = 0;
}

/* Waits that long for the child to print. False if it printed nothing. */
static bool read_output(struct supervisor *self, int wait_ms)
{
	struct pollfd output = { .fd = self->output, .events = POLLIN };
	char bytes[4096];

	if (poll(&output, 1, wait_ms) <= 0)
		return false;
	const ssize_t count = read(self->output, bytes, sizeof(bytes));

	if (count == 0) /* the child is on its way out, or has closed the pipe */
		poll(NULL, 0, 1);
	for (ssize_t i = 0; i < count; i++) {
		if (bytes[i] != '\n')
			self->line[self->line_length++] = bytes[i];
		if (bytes[i] == '\n' || self->line_length == LINE_BYTES - 1)
			end_line(self);
	}
	return count > 0;
}

/* A group of its own keeps the terminal's signals away, and holds whatever the module starts. */
static _Noreturn void become_child(const struct supervisor *self, pid_t parent, const int ends[2])
{
	const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);

	catch_signals(SIG_DFL);
	setpgid(0, 0);
	setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent ||
	    dup2(nothing, STDIN_FILENO) < 0 || dup2(ends[1], STDOUT_FILENO) < 0 ||
	    dup2(ends[1], STDERR_FILENO) < 0)
		_exit(EXIT_FAILURE);
	setvbuf(stdout, NULL, _IONBF, 0);
	check_session(self->plan, self->record);
}

/* Reaps those that have ended. */
static bool any_child_lives(void)
{
	pid_t ended;

	while ((ended = waitpid(-1, NULL, WNOHANG)) > 0)
		continue;
	return ended == 0;
}

static bool start_child(struct supervisor *self)
{
	struct check_record *const record = self->record;
	const pid_t parent = getpid();
	int ends[2];

	record->running = CHECK_NO_RULE;
	record->in_entry = false;
	record->entry[0] = record->call[0] = record->crash_site[0] = self->last_line[0] = '\0';
	if (pipe2(ends, O_CLOEXEC))
		return false;
	self->has_strangers = any_child_lives();
	cli_flush();
	self->child = fork();
	if (self->child == 0)
		become_child(self, parent, ends);
	close(ends[1]);
	self->output = ends[0];
	if (self->child < 0)
		close(ends[0]);
	return self->child > 0;
}

/* The earlier rule whose child died in the call that is in the record. */
static int find_fatal_call(const struct supervisor *self)
{
	for (int i = 0; i < check_rule_count; i++)
		if (*self->fatal_calls[i] &&
		    strncmp(self->fatal_calls[i], self->record->call, CHECK_TEXT_BYTES) == 0)
			return i;
	return CHECK_NO_RULE;
}

static int32_t patience_s(const struct supervisor *self)
{
	const int32_t timeout_s = self->plan->timeout_s;

	if (interrupted)
		return CLOSING_S;
	if (!self->record->in_entry)
		return timeout_s + STARTING_S;
	if (find_fatal_call(self) != CHECK_NO_RULE)
		return DVG_MIN(timeout_s, REPEATED_HANG_S);
	return self->record->running == CHECK_NO_RULE ? DVG_MIN(timeout_s, CLOSING_S) : timeout_s;
}

/* Leaves the child to be reaped, so that its number still stands for its group. */
static bool has_ended(pid_t child)
{
	siginfo_t end = { 0 };

	return waitid(P_PID, (id_t)child, &end, WEXITED | WNOHANG | WNOWAIT) || end.si_pid;
}

/*
 * False if the child stalled instead. A pager may hold this process up, and so a child that prints
 * too; a long turn of the loop therefore counts as a short one.
 */
static bool await_end(struct supervisor *self)
{
	struct check_record *const record = self->record;
	unsigned progress = record->progress;
	uint64_t before_ns = devg_host_time_ns(), stalled_ns = 0;

	while (!has_ended(self->child)) {
		read_output(self, POLL_MS);
		record->stop = interrupted;
		if (!interrupted)
			report_finished(self);
		const uint64_t now_ns = devg_host_time_ns();
		const unsigned latest = record->progress;

		stalled_ns += DVG_MIN(now_ns - before_ns, LONGEST_TURN_NS);
		if (latest != progress)
			stalled_ns = 0;
		before_ns = now_ns;
		progress = latest;
		if (stalled_ns > (uint64_t)patience_s(self) * NS_PER_S)
			return false;
	}
	return true;
}

/* An emulator dies with the child, and then falls to this process to reap. */
static int reap(struct supervisor *self)
{
	int status = 0;

	kill(-self->child, SIGKILL);
	kill(self->child, SIGKILL);
	while (waitpid(self->child, &status, 0) < 0 && errno == EINTR)
		continue;
	for (int i = 0; i < REAPING_TRIES && any_child_lives() && !self->has_strangers; i++)
		poll(NULL, 0, 1);
	for (int i = 0; i < REAPING_TRIES && read_output(self, 0); i++)
		continue;
	if (self->line_length)
		end_line(self);
	close(self->output);
	self->child = 0;
	return status;
}

static void describe_death(struct supervisor *self, bool ended, int status, char *text)
{
	struct check_record *const record = self->record;
	const bool spoke = *self->last_line && !self->plan->device.trace &&
			   self->last_line_progress == record->progress;
	char how[CHECK_TEXT_BYTES];

	if (!ended)
		devg_text_format(how, sizeof(how),
				 "hung for %d s; every wait for the hardware needs a time limit",
				 (int)patience_s(self));
	else if (WIFSIGNALED(status))
		devg_text_format(how, sizeof(how), "crashed with signal %d (%s)%s",
				 WTERMSIG(status), strsignal(WTERMSIG(status)),
				 TERMINATED(record->crash_site));
	else
		devg_text_format(how, sizeof(how), "exited with status %d; an entry has to return",
				 WEXITSTATUS(status));
	devg_text_format(text, CHECK_TEXT_BYTES, "%s%s%s %s%s%s",
			 record->in_entry ? "" :
			 *record->call	  ? "after " :
					    "while loading",
			 TERMINATED(record->call), record->in_entry ? "" : ", the process", how,
			 spoke ? "; it last printed: " : "", spoke ? self->last_line : "");
}

/* One fault fails one rule, however many others meet it. */
static void blame(struct supervisor *self, int rule, bool ended, int status)
{
	struct check_record *const record = self->record;
	struct check_result *const result = &record->results[rule];
	const int earlier = find_fatal_call(self);
	char text[CHECK_TEXT_BYTES];

	make_sound(result);
	if (earlier == CHECK_NO_RULE) {
		describe_death(self, ended, status, text);
		memcpy(self->fatal_calls[rule], record->call, CHECK_TEXT_BYTES);
	} else {
		devg_text_format(text, sizeof(text), "%s does not return; see %s",
				 TERMINATED(record->entry), check_rules[earlier].name);
	}
	check_result_add(result, earlier == CHECK_NO_RULE ? VERDICT_FAIL : VERDICT_SKIP,
			 TERMINATED(record->entry), text);
	result->done = true;
}

static bool any_failed_before(const struct check_record *record, int rule)
{
	while (rule-- > 0)
		if (record->results[rule].verdict == VERDICT_FAIL)
			return true;
	return false;
}

/* Skips what lies behind a gate that did not pass. */
static void close_gate(struct check_record *record, int gate)
{
	struct check_result *const result = &record->results[gate];
	char text[CHECK_TEXT_BYTES];

	devg_text_format(text, sizeof(text), "needs the rule %s to pass", check_rules[gate].name);
	for (int i = gate + 1; i < check_rule_count; i++) {
		if (!record->results[i].done)
			check_result_add(&record->results[i], VERDICT_SKIP, "", text);
		record->results[i].done = true;
	}
	/* The framework's refusal of a mode list that has failed already is no second fault. */
	if (check_rules[gate].stage == STAGE_OPEN && any_failed_before(record, gate)) {
		result->verdict = result->findings[0].verdict = VERDICT_SKIP;
		result->count = 1;
	}
}

static int count_done(const struct check_record *record)
{
	int count = 0;

	for (int i = 0; i < check_rule_count; i++)
		count += record->results[i].done;
	return count;
}

static enum cli_exit run_child(struct supervisor *self)
{
	struct check_record *const record = self->record;
	const int done_before = count_done(record);

	if (!start_child(self))
		return cli_fail("cannot start a process: %s", strerror(errno));
	const bool ended = await_end(self);
	const int status = reap(self), rule = record->running;

	if (interrupted == SIGPIPE)
		return CLI_FAILED; /* main() says why */
	if (interrupted)
		return cli_fail("stopped by signal %d (%s)", (int)interrupted,
				strsignal(interrupted));
	if (*record->error)
		return cli_fail("%s", TERMINATED(record->error));
	if (rule >= 0 && rule < check_rule_count && !record->results[rule].done)
		blame(self, rule, ended, status);
	for (int i = 0; i < check_rule_count; i++) {
		const enum check_verdict verdict = record->results[i].verdict;

		if (check_is_gate(&check_rules[i]) &&
		    (verdict == VERDICT_FAIL || verdict == VERDICT_SKIP))
			close_gate(record, i);
	}
	report_finished(self);
	return count_done(record) > done_before ? CLI_DONE :
						  cli_fail("the child process ran no rule");
}

/* What is neither selected nor a gate on the way to a selected rule counts as done. */
static void leave_out_rules(const struct check_plan *plan, struct check_record *record)
{
	bool later_selected = false;

	for (int i = check_rule_count; i-- > 0;) {
		later_selected |= plan->selected[i];
		record->results[i].done =
			check_is_gate(&check_rules[i]) ? !later_selected : !plan->selected[i];
	}
}

enum cli_exit check_supervise(const struct check_plan *plan, struct check_report *report,
			      int *display_count)
{
	struct supervisor self = { .plan = plan, .report = report };
	enum cli_exit result = CLI_DONE;

	self.record = mmap(NULL, sizeof(*self.record), PROT_READ | PROT_WRITE,
			   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (self.record == MAP_FAILED)
		return cli_fail("out of memory");
	leave_out_rules(plan, self.record);
	prctl(PR_SET_CHILD_SUBREAPER, 1);
	signal(SIGCHLD, SIG_DFL);
	catch_signals(note_signal);
	while (!result && self.reported < check_rule_count)
		result = run_child(&self);
	*display_count = DVG_MIN(self.record->display_count, DEVG_MAX_DISPLAYS);
	munmap(self.record, sizeof(*self.record));
	return result;
}
