core_sources += host/bus.c host/host.h
hosted_sources += host/posix/modules.c host/posix/os.c
hosted_sources += host/posix/arena.c host/posix/arena.h host/posix/buses.c host/posix/buses.h
hosted_sources += host/posix/debugger.c host/posix/debugger.h
hosted_sources += host/posix/files.c host/posix/files.h host/posix/interrupts.c \
	host/posix/interrupts.h host/posix/pci.c host/posix/pci.h host/posix/range.h \
	host/posix/thread.c host/posix/thread.h host/posix/trap-x86.c host/posix/trap.c \
	host/posix/trap.h
hosted_libs += $(ZYDIS_LIBS)
hosted_sources += host/soft/soft.c
hosted_sources += host/memory/capture.c host/memory/memory.c host/memory/memory.h \
	host/memory/polling.c host/memory/polling.h host/memory/registers.c host/memory/rules.c \
	host/memory/rules.h

include host/qemu/Makefile.inc
include host/linux/Makefile.inc
include host/bare/Makefile.inc
include tests/host/Makefile.inc
include tests/guest/Makefile.inc
