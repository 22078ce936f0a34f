/* SPDX-License-Identifier: MIT */
/* Putting what a rule finds into words. */
#include "tools/check/probe.h"

static bool is_known(const struct check_result *result, const char *message)
{
	for (unsigned i = 0; i < result->count; i++)
		if (strcmp(result->findings[i].message, message) == 0)
			return true;
	return false;
}

void check_result_add(struct check_result *result, enum check_verdict verdict, const char *entry,
		      const char *message)
{
	if ((verdict == VERDICT_SKIP && result->count) || is_known(result, message))
		return;
	if (result->verdict == VERDICT_SKIP)
		result->count = 0;
	/* The first failure is kept, even if warnings have taken all the room. */
	if (result->count == CHECK_MOST_FINDINGS) {
		result->omitted++;
		if (verdict <= result->verdict)
			return;
		result->count--;
	}
	struct check_finding *const finding = &result->findings[result->count];

	finding->verdict = verdict;
	devg_text_format(finding->entry, sizeof(finding->entry), "%s", entry);
	devg_text_format(finding->message, sizeof(finding->message), "%s", message);
	result->verdict = DVG_MAX(result->verdict, verdict);
	result->count++;
}

static void add(struct check *check, enum check_verdict verdict, const char *entry,
		const char *text)
{
	const int rule = check->record->running;

	if (rule != CHECK_NO_RULE)
		check_result_add(&check->record->results[rule], verdict, entry, text);
}

void check_note(struct check *check, enum check_verdict verdict, const char *format, ...)
{
	char text[CHECK_TEXT_BYTES];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	add(check, verdict, "", text);
}

void check_note_call(struct check *check, enum check_verdict verdict, const char *format, ...)
{
	char text[CHECK_TEXT_BYTES];
	const size_t length = devg_text_format(text, sizeof(text), "%s ", check->record->call);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text + length, sizeof(text) - length, format, arguments);
	va_end(arguments);
	add(check, verdict, check->record->entry, text);
}

bool check_expect(struct check *check, bool accepted, int result, const char *why, ...)
{
	const bool as_wanted = (result >= 0) == accepted;
	const bool said = result < 0 && *check->said;
	char reason[CHECK_TEXT_BYTES];
	va_list arguments;

	if (as_wanted && result >= -1)
		return true;
	va_start(arguments, why);
	vsnprintf(reason, sizeof(reason), why, arguments);
	va_end(arguments);
	check_note_call(check, as_wanted ? VERDICT_WARN : VERDICT_FAIL,
			"returned %d; expected %d, as %s%s%s", result, accepted ? 0 : -1, reason,
			said ? "; the module said: " : "", said ? check->said : "");
	return as_wanted;
}

bool check_status(struct check *check, devg_status status, const char *doing)
{
	if (status)
		check_fail(check, "%s: %s", doing, devg_error_message());
	return !status;
}

bool check_present(struct check *check, bool present, const char *entry)
{
	if (!present)
		check_skip(check, "the module has no %s", entry);
	return present;
}

bool check_has_failed(const struct check *check)
{
	return check->record->results[check->record->running].verdict == VERDICT_FAIL;
}

bool check_canary_lives(const void *memory, size_t bytes)
{
	for (const uint8_t *byte = memory; bytes; bytes--)
		if (*byte++ != CHECK_CANARY)
			return false;
	return true;
}
