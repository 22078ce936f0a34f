graphicsinclude_HEADERS += include/graphics/crtc.h include/graphics/vga.h
core_sources += devg/helpers/crtc.c devg/helpers/crtc-cursor.c devg/helpers/crtc-retrace.c \
	devg/helpers/rom.c devg/helpers/rom.h \
	devg/helpers/vbios.c devg/helpers/vbios.h devg/helpers/vbios-bus.c \
	devg/helpers/vga.c devg/helpers/vga.h devg/helpers/vga-console.c
dist_man_MANS += man/devg-vesa.4

if HAVE_X86EMU
hosted_sources += devg/helpers/vbios-x86emu.c
hosted_libs += $(X86EMU_LIBS)

module_LTLIBRARIES += devg-vesa.la
devg_vesa_la_SOURCES = chips/vesa/vesa.c chips/vesa/bios.c chips/vesa/bios.h chips/vesa/vbe.c \
	chips/vesa/vbe.h
devg_vesa_la_CPPFLAGS = $(public_cppflags)
devg_vesa_la_LDFLAGS = $(module_ldflags)
devg_vesa_la_LIBADD = libdevg.la
else
core_sources += devg/helpers/vbios-no-cpu.c
endif
