include chips/soft/Makefile.inc
include chips/bochs/Makefile.inc
include chips/cirrus/Makefile.inc
include chips/radeon/Makefile.inc
include chips/sm501/Makefile.inc
include chips/vesa/Makefile.inc
include chips/exynos/Makefile.inc
include chips/pl111/Makefile.inc
include tests/chips/Makefile.inc

# The part of the helper library that serves these modules.
graphicsinclude_HEADERS += include/graphics/crtc.h include/graphics/vga.h
core_sources += devg/helpers/crtc.c devg/helpers/crtc-cursor.c devg/helpers/crtc-retrace.c \
	devg/helpers/rom.c devg/helpers/rom.h \
	devg/helpers/vbios.c devg/helpers/vbios.h devg/helpers/vbios-bus.c \
	devg/helpers/vga.c devg/helpers/vga.h devg/helpers/vga-console.c
if HAVE_X86EMU
hosted_sources += devg/helpers/vbios-x86emu.c
hosted_libs += $(X86EMU_LIBS)
else
core_sources += devg/helpers/vbios-no-cpu.c
endif
