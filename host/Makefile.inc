core_sources += host/bus.c host/host.h
hosted_sources += host/posix/modules.c host/posix/os.c

include host/qemu/Makefile.inc
include host/linux/Makefile.inc
include host/bare/Makefile.inc
