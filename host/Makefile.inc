core_sources += host/bus.c host/host.h
hosted_sources += host/posix/modules.c host/posix/os.c
hosted_sources += host/posix/arena.c host/posix/arena.h host/posix/buses.c host/posix/buses.h
hosted_sources += host/soft/soft.c

include host/qemu/Makefile.inc
include host/linux/Makefile.inc
include host/bare/Makefile.inc
