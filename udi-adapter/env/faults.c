/* SPDX-License-Identifier: MIT */
/* What the environment says and does when a driver breaks a rule. */
#include "udi-adapter/env/pio.h"

static const struct {
	const char *name;
	devg_status meaning;
} statuses[] = {
	[UDI_STAT_NOT_SUPPORTED] = { "NOT_SUPPORTED", DEVG_ERR_UNSUPPORTED },
	[UDI_STAT_NOT_UNDERSTOOD] = { "NOT_UNDERSTOOD", DEVG_ERR_INVALID },
	[UDI_STAT_INVALID_STATE] = { "INVALID_STATE", DEVG_ERR_INVALID },
	[UDI_STAT_MISTAKEN_IDENTITY] = { "MISTAKEN_IDENTITY", DEVG_ERR_INVALID },
	[UDI_STAT_ABORTED] = { "ABORTED", DEVG_ERR_DRIVER },
	[UDI_STAT_TIMEOUT] = { "TIMEOUT", DEVG_ERR_TIMEOUT },
	[UDI_STAT_BUSY] = { "BUSY", DEVG_ERR_BUSY },
	[UDI_STAT_RESOURCE_UNAVAIL] = { "RESOURCE_UNAVAIL", DEVG_ERR_NO_MEMORY },
	[UDI_STAT_HW_PROBLEM] = { "HW_PROBLEM", DEVG_ERR_IO },
	[UDI_STAT_NOT_RESPONDING] = { "NOT_RESPONDING", DEVG_ERR_IO },
	[UDI_STAT_DATA_UNDERRUN] = { "DATA_UNDERRUN", DEVG_ERR_BAD_DATA },
	[UDI_STAT_DATA_OVERRUN] = { "DATA_OVERRUN", DEVG_ERR_BAD_DATA },
	[UDI_STAT_DATA_ERROR] = { "DATA_ERROR", DEVG_ERR_BAD_DATA },
	[UDI_STAT_PARENT_DRV_ERROR] = { "PARENT_DRV_ERROR", DEVG_ERR_DRIVER },
	[UDI_STAT_CANNOT_BIND] = { "CANNOT_BIND", DEVG_ERR_DRIVER },
	[UDI_STAT_CANNOT_BIND_EXCL] = { "CANNOT_BIND_EXCL", DEVG_ERR_BUSY },
	[UDI_STAT_TOO_MANY_PARENTS] = { "TOO_MANY_PARENTS", DEVG_ERR_DRIVER },
	[UDI_STAT_BAD_PARENT_TYPE] = { "BAD_PARENT_TYPE", DEVG_ERR_DRIVER },
	[UDI_STAT_TERMINATED] = { "TERMINATED", DEVG_ERR_DRIVER },
	[UDI_STAT_ATTR_MISMATCH] = { "ATTR_MISMATCH", DEVG_ERR_DRIVER },
};

devg_status dvg_udi_refused(const struct dvg_udi_instance *instance, const char *what,
			    udi_status_t status)
{
	const unsigned code = status & UDI_STATUS_CODE_MASK;

	if (!code || code >= DVG_COUNT(statuses))
		return devg_error_set(DEVG_ERR_DRIVER, "UDI driver %s refused %s: status 0x%x",
				      instance->name, what, code);
	return devg_error_set(statuses[code].meaning, "UDI driver %s refused %s: UDI_STAT_%s",
			      instance->name, what, statuses[code].name);
}

void dvg_udi_log(devg_udi *env, devg_log_level level, const char *format, ...)
{
	char line[DVG_UDI_TEXT_BYTES];
	va_list arguments;

	va_start(arguments, format);
	size_t length = devg_text_vformat(line, sizeof(line), format, arguments);
	va_end(arguments);
	if (!env || !env->log) {
		disp_log(env ? env->adapter : NULL, level, "%s", line);
		return;
	}
	while (length && line[length - 1] == '\n')
		line[--length] = '\0';
	for (char *c = line; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = *c == '\n' || *c == '\t' ? ' ' : '?';
	env->log(env->log_user, level, line);
}

/* Keeps a fault for the waiting thread, which has room for one. Further ones are logged. */
static void record(struct dvg_udi_instance *instance, devg_status status, const char *text)
{
	devg_udi *const env = instance->env;

	if (env->fault) {
		dvg_udi_log(env, DEVG_LOG_WARNING, "UDI driver %s %s", instance->name, text);
		return;
	}
	env->fault = status;
	devg_text_format(env->fault_text, sizeof(env->fault_text), "UDI driver %s %s",
			 instance->name, text);
}

DEVG_PRINTF(3, 0)
static void kill(struct dvg_udi_instance *instance, devg_status status, const char *format,
		 va_list arguments)
{
	if (instance->death)
		return;
	instance->death = status;
	devg_text_vformat(instance->cause, sizeof(instance->cause), format, arguments);
	dvg_udi_pio_abort(instance);
	record(instance, status, instance->cause);
}

void dvg_udi_kill(struct dvg_udi_instance *instance, devg_status status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	kill(instance, status, format, arguments);
	va_end(arguments);
}

DEVG_PRINTF(3, 0)
static void complain(struct dvg_udi_instance *instance, bool fails, const char *format,
		     va_list arguments)
{
	char text[DVG_UDI_TEXT_BYTES];

	if (instance->death || instance->env->flags & DEVG_UDI_STRICT) {
		kill(instance, DEVG_ERR_DRIVER, format, arguments);
		return;
	}
	devg_text_vformat(text, sizeof(text), format, arguments);
	if (fails)
		record(instance, DEVG_ERR_DRIVER, text);
	else
		dvg_udi_log(instance->env, DEVG_LOG_WARNING, "UDI driver %s %s", instance->name,
			    text);
}

void dvg_udi_warn(struct dvg_udi_instance *instance, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	complain(instance, false, format, arguments);
	va_end(arguments);
}

void dvg_udi_fail(devg_udi *env, const char *format, ...)
{
	va_list arguments;

	if (!env) {
		dvg_udi_log(NULL, DEVG_LOG_WARNING, "ignored a UDI call from outside every region");
		return;
	}
	va_start(arguments, format);
	complain(env->running ? env->running->instance : &env->provider, true, format, arguments);
	va_end(arguments);
}

/* UDI has no way to tell a driver, whose callback simply never comes. */
void dvg_udi_out_of_memory(devg_udi *env, size_t bytes)
{
	const bool is_legal = bytes <= DVG_UDI_MAX_ALLOC;

	devg_error_set(DEVG_ERR_NO_MEMORY, "%sasked for %zu bytes, which is more than %s",
		       env->running ? "" : "the UDI environment ", bytes,
		       is_legal ? "is free" : "max_legal_alloc");
	if (env->running && is_legal)
		record(env->running->instance, DEVG_ERR_NO_MEMORY, devg_error_message());
	else if (env->running)
		dvg_udi_kill(env->running->instance, DEVG_ERR_DRIVER, "%s", devg_error_message());
}

devg_status dvg_udi_take_fault(devg_udi *env)
{
	const devg_status status = env->fault;

	env->fault = DEVG_OK;
	return status ? devg_error_set(status, "%s", env->fault_text) : DEVG_OK;
}

devg_status dvg_udi_alive(const struct dvg_udi_instance *instance)
{
	if (!instance->death)
		return DEVG_OK;
	return devg_error_set(instance->death, "UDI driver %s was stopped: it %s", instance->name,
			      instance->cause);
}

void(udi_assert)(udi_boolean_t expr)
{
	devg_udi *const env = dvg_udi_current();

	if (expr)
		return;
	if (!env) {
		dvg_udi_fail(NULL, "failed an assertion");
		return;
	}
	dvg_udi_kill(env->running->instance, DEVG_ERR_DRIVER, "failed an assertion");
	/* The code that follows an assertion relies on it. */
	dvg_udi_escape(env);
}
