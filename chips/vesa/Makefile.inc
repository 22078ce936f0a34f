if HAVE_X86EMU
module_LTLIBRARIES += devg-vesa.la
devg_vesa_la_SOURCES = chips/vesa/vesa.c chips/vesa/bios.c chips/vesa/bios.h chips/vesa/vbe.c \
	chips/vesa/vbe.h
devg_vesa_la_CPPFLAGS = $(public_cppflags)
devg_vesa_la_LDFLAGS = $(module_ldflags)
devg_vesa_la_LIBADD = libdevg.la
endif
