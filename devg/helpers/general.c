/* SPDX-License-Identifier: MIT */
/* A driver's life in the helper library, its messages and its delays. */
#include "devg/helpers/helpers.h"

#if __STDC_HOSTED__
#include <errno.h>
#include <stdio.h>
#include <string.h>
#endif

#define CONDITION_TIMEOUT_MS 5000
#define CONDITION_POLL_NS 100000
#define NS_PER_MS UINT64_C(1000000)

/* The framework has registered the device before its driver runs. */
int disp_register_adapter(disp_adapter_t *adapter)
{
	return dvg_context_of(adapter) ? 0 : -1;
}

int disp_unregister_adapter(disp_adapter_t *adapter)
{
	return disp_register_adapter(adapter);
}

void dvg_helpers_release(struct dvg_context *context)
{
	dvg_irqs_release(context);
	devg_host_free(context->linear);
	context->linear = NULL;
	devg_host_free(context->vga_font);
	context->vga_font = NULL;
	dvg_pools_release(context);
	dvg_mappings_release(context);
}

/* Declared apart, so that the format goes unchecked in drivers only. */
void disp_printf(disp_adapter_t *adapter, const char *fmt, ...) DEVG_PRINTF(2, 3);

void disp_printf(disp_adapter_t *adapter, const char *fmt, ...)
{
	va_list arguments;

	va_start(arguments, fmt);
#if __STDC_HOSTED__
	/* QNX drivers print clocks with %f, which the framework's own formatter lacks. */
	char line[DVG_MESSAGE_BYTES];

	if (vsnprintf(line, sizeof(line), fmt, arguments) >= 0)
		disp_log(adapter, DEVG_LOG_INFO, "%s", line);
#else
	dvg_context_log(dvg_context_of(adapter), DEVG_LOG_INFO, fmt, arguments);
#endif
	va_end(arguments);
}

void disp_perror(disp_adapter_t *adapter, char *what)
{
#if __STDC_HOSTED__
	disp_log(adapter, DEVG_LOG_ERROR, "%s: %s", what, strerror(errno));
#else
	disp_log(adapter, DEVG_LOG_ERROR, "%s failed", what);
#endif
}

void disp_usecspin(unsigned usecs)
{
	const uint64_t end_ns = devg_host_time_ns() + usecs * UINT64_C(1000);

	while (devg_host_time_ns() < end_ns)
		continue;
}

void disp_delay(unsigned msecs)
{
	devg_host_sleep_ns(msecs * NS_PER_MS);
}

void disp_wait_condition(disp_adapter_t *adapter, int (*check)(disp_adapter_t *, void *), void *arg)
{
	const uint64_t end_ns = devg_host_time_ns() + CONDITION_TIMEOUT_MS * NS_PER_MS;

	while (!check(adapter, arg)) {
		if (devg_host_time_ns() > end_ns) {
			disp_log(adapter, DEVG_LOG_ERROR, "disp_wait_condition gave up after %d ms",
				 CONDITION_TIMEOUT_MS);
			return;
		}
		devg_host_sleep_ns(CONDITION_POLL_NS);
	}
}
