hosted_sources += host/qemu/bus.c host/qemu/capture.c host/qemu/fimd.c host/qemu/interrupts.c host/qemu/link.c \
	host/qemu/link.h host/qemu/machines.c host/qemu/machines.h host/qemu/memory.c \
	host/qemu/open.c host/qemu/pci.c host/qemu/process.c host/qemu/process.h host/qemu/qemu.h \
	host/qemu/raspi.c
