/* SPDX-License-Identifier: MIT */
#include "host/host.h"

#include <string.h>

const char *devg_error_message(void)
{
	return dvg_host_thread()->error;
}

devg_status devg_error_set(devg_status status, const char *format, ...)
{
	char message[DVG_MESSAGE_BYTES]; /* an argument may be the old message */
	va_list arguments;

	va_start(arguments, format);
	const size_t length = devg_text_vformat(message, sizeof(message), format, arguments);
	va_end(arguments);
	struct dvg_thread *const thread = dvg_host_thread();

	memcpy(thread->error, message, length + 1);
	thread->error_is_latest = true;
	return status;
}
