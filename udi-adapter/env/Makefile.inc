udi_sources += \
	udi-adapter/env/attributes.c udi-adapter/env/blocks.c udi-adapter/env/bridge.c \
	udi-adapter/env/bridge.h udi-adapter/env/buffers.c udi-adapter/env/channels.c \
	udi-adapter/env/env.h udi-adapter/env/faults.c udi-adapter/env/format.c \
	udi-adapter/env/instances.c udi-adapter/env/interrupts.c udi-adapter/env/logging.c \
	udi-adapter/env/management.c udi-adapter/env/native.c udi-adapter/env/objects.c \
	udi-adapter/env/operations.c udi-adapter/env/operations.h udi-adapter/env/options.c \
	udi-adapter/env/options.h udi-adapter/env/pio-machine.c udi-adapter/env/pio.c \
	udi-adapter/env/pio.h udi-adapter/env/props.c udi-adapter/env/props.h \
	udi-adapter/env/requests.c udi-adapter/env/schedule.c udi-adapter/env/session.c \
	udi-adapter/env/strings.c udi-adapter/env/timers.c

if HOSTED
udi_host_sources = udi-adapter/env/files.c
udi_host_libs = -ldl
else
udi_host_sources = udi-adapter/env/no-files.c
endif
include tests/udi-env/Makefile.inc
