/* SPDX-License-Identifier: MIT */
/* What drivers log and trace. */
#include "udi-adapter/env/env.h"
#include "udi-adapter/env/props.h"

static void say(devg_udi *env, devg_log_level level, const char *format, va_list arguments)
{
	char text[DVG_UDI_TEXT_BYTES];

	udi_vsnprintf(text, sizeof(text), format, arguments);
	dvg_udi_log(env, level, "%s: %s", env ? env->running->instance->name : "udi", text);
}

static void say_message(devg_udi *env, devg_log_level level, udi_ubit32_t number, va_list arguments)
{
	struct dvg_udi_instance *const instance = env->running->instance;
	char format[DVG_UDI_TEXT_BYTES];

	if (dvg_udi_props_message(instance->props, number, format, sizeof(format)))
		say(env, level, format, arguments);
	else
		dvg_udi_warn(instance, "logged message %u, which its properties lack",
			     (unsigned)number);
}

void udi_log_write(udi_log_write_call_t *callback, udi_cb_t *gcb, udi_trevent_t trace_event,
		   udi_ubit8_t severity, udi_index_t meta_idx, udi_status_t original_status,
		   udi_ubit32_t msgnum, ...)
{
	devg_udi *const env = dvg_udi_current();
	struct dvg_udi_block *const block = dvg_udi_block_take(env, gcb, __func__);
	const devg_log_level level = severity <= UDI_LOG_ERROR	 ? DEVG_LOG_ERROR :
				     severity == UDI_LOG_WARNING ? DEVG_LOG_WARNING :
								   DEVG_LOG_INFO;
	va_list arguments;

	(void)trace_event;
	(void)meta_idx;
	if (!block)
		return;
	va_start(arguments, msgnum);
	say_message(env, level, msgnum, arguments);
	va_end(arguments);
	block->args[0] = original_status;
	dvg_udi_call_back(env, block, (udi_op_t *)callback, DVG_UDI_U32, NULL);
}

void udi_trace_write(udi_init_context_t *init_context, udi_trevent_t trace_event,
		     udi_index_t meta_idx, udi_ubit32_t msgnum, ...)
{
	devg_udi *const env = dvg_udi_current();
	va_list arguments;

	(void)init_context;
	(void)trace_event;
	(void)meta_idx;
	if (!env || !env->tracing)
		return;
	va_start(arguments, msgnum);
	say_message(env, DEVG_LOG_TRACE, msgnum, arguments);
	va_end(arguments);
}

void udi_debug_printf(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(dvg_udi_current(), DEVG_LOG_INFO, format, arguments);
	va_end(arguments);
}

void udi_debug_break(udi_init_context_t *init_context, const char *message)
{
	devg_udi *const env = dvg_udi_current();

	(void)init_context;
	if (env)
		dvg_udi_warn(env->running->instance, "asked for a debugger: %s",
			     message ? message : "");
}
