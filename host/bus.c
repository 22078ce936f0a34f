/* SPDX-License-Identifier: MIT */
/* What every host's buses share: the lasting failure, and the trace. */
#include "host/host.h"

void dvg_bus_fail(struct dvg_bus *bus, devg_status status, const char *format, ...)
{
	dvg_host_registry_lock();
	if (bus->status == DEVG_OK) {
		va_list arguments;

		va_start(arguments, format);
		devg_text_vformat(bus->failure, sizeof(bus->failure), format, arguments);
		va_end(arguments);
		bus->status = status;
	}
	dvg_host_registry_unlock();
}

devg_status dvg_bus_check(struct dvg_bus *bus)
{
	if (bus->ops->settle)
		bus->ops->settle(bus);
	const devg_status status = (devg_status)bus->status;

	return status ? devg_error_set(status, "%s", bus->failure) : DEVG_OK;
}

void dvg_bus_trace(const struct dvg_bus *bus, bool write, enum dvg_space space, uint64_t address,
		   unsigned bytes, uint32_t value)
{
	static const char *const space_names[] = { "mem", "port", "config" };
	char line[64];

	if (!bus->trace)
		return;
	devg_text_format(line, sizeof(line), "%s%u %s 0x%llx %s 0x%0*lx", write ? "write" : "read",
			 bytes * 8, space_names[space], (unsigned long long)address,
			 write ? "<-" : "->", (int)bytes * 2, (unsigned long)value);
	bus->trace(bus->trace_user, DEVG_LOG_TRACE, line);
}
